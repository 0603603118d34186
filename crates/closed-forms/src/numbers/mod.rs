//! Relations among numbers as people have them: decimals, doubles and formulas.

mod accuracy;
mod finder;
mod item;
mod json;
mod last_digits;
mod plausible;

pub(crate) use accuracy::{Reading, to_value};
pub use finder::{Finder, Finding, Sought};
pub use item::Item;
pub use json::approximate;
pub use last_digits::Agreement;
pub(crate) use last_digits::{LENIENT_EVIDENCE, Verdict, may_hold_leniently};
pub use plausible::Plausible;
