//! Files of numbers and lists of fields, as people and other programs save them.

pub(crate) mod field_list;
#[cfg(test)]
#[path = "../../../closed-forms/src/read/mutations.rs"]
mod mutations;
mod text;

use closed_forms::read::{Lines, missing, table, title};
pub(crate) use closed_forms::read::{excerpt, plain_signs};
pub use field_list::Entry;
#[cfg(test)]
pub(crate) use mutations::mutations;
pub use text::Text;
pub(crate) use text::read_limited;
