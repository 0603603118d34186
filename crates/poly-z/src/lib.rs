//! Integer polynomials, their factors and real roots, and the fields they define.

mod base;
mod cyclotomic;
mod decimal;
mod division;
mod factor;
mod field;
mod isolate;
pub mod limits;
mod modular;
mod parse;
mod polynomial;
mod real_root;
mod resultant;

pub use base::{Base, BaseError, Suggestions};
pub use field::FieldElement;
pub use limits::LimitError;
pub use malachite;
pub use parse::{ParseError, ParseErrorKind};
pub use polynomial::Polynomial;
pub use real_root::RealRoot;
