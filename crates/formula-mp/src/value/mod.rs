//! The value of a formula.
//!
//! `arithmetic`, `functions`, `gamma` and `polylogs` have the operations, `pass` walks a formula at one
//! precision, and `driver` repeats that. The others build on those.

mod arithmetic;
mod decimals;
mod driver;
mod evaluator;
mod functions;
mod gamma;
mod parts;
mod pass;
mod polylogs;
mod scales;
mod together;

pub use driver::Number;
pub use evaluator::Evaluator;
