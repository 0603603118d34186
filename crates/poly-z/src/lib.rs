#![doc = include_str!("../README.md")]

mod base;
mod complex;
mod cyclotomic;
pub mod decimal;
mod division;
mod factor;
mod field;
mod horner;
mod isolate;
pub mod limits;
mod mahler;
mod modular;
mod parse;
mod places;
mod polynomial;
mod real_root;
mod resultant;
mod salem;
mod trace;
mod tree;
// Shared with `formula-mp`, and no part of the interface.
#[doc(hidden)]
pub mod typography;
mod unit_circle;

pub use base::{Base, BaseError, Suggestions};
pub use complex::ComplexRoot;
pub use field::{FieldElement, StemField};
pub use limits::LimitError;
pub use malachite;
pub use parse::{ParseError, ParseErrorKind};
pub use places::Truncated;
pub use polynomial::Polynomial;
pub use real_root::RealRoot;
pub use salem::{SalemError, salem_numbers};
pub use tree::{Tree, TreeError};
pub use work_observer;
