//! Ladder files, and their numerical check.

mod check;
mod error;
mod file;
mod identity;
mod precision;
mod stored;

pub use check::{Check, State, verify};
pub use error::LadderError;
pub use file::{Function, LadderFile};
pub use stored::read_ladders;
