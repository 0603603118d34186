//! Relations among numbers as people have them: decimals, doubles and formulas.

mod accuracy;
mod finder;
mod item;
mod json;
mod plausible;
mod tolerance;

pub(crate) use accuracy::{Reading, to_value};
pub use finder::{Finder, Finding, Sought};
pub use item::Item;
pub use json::approximate;
pub use plausible::Plausible;
pub use tolerance::within_tolerance;
