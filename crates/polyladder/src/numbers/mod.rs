//! Relations among numbers as people have them: decimals, doubles and formulas.

mod accuracy;
mod finder;
mod item;
mod json;
mod plausible;
mod tolerance;

pub(crate) use accuracy::{Reading, to_value};
#[cfg(feature = "command")]
pub(crate) use finder::Sought;
pub use finder::{Finder, Finding, irreducible_factors};
pub use item::Item;
pub use plausible::Plausible;
pub use tolerance::within_tolerance;
