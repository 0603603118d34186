#![doc = include_str!("../README.md")]

mod algdep;
mod candidate;
mod complex;
mod conversions;
mod dependencies;
mod echelon;
mod error;
mod fit;
mod gaps;
mod lattice;
mod matrix;
mod outcome;
mod palindromic;
mod plausible;
mod problem;
mod reduction;
mod rounder;
mod run;
mod search;
mod state;
mod tolerance;
mod value;

pub use algdep::has_root;
pub use candidate::{Candidate, is_relation};
pub use dependencies::Dependencies;
pub use echelon::{Echelon, SparseRow};
pub use error::{Error, MAX_DIGITS, MAX_DIMENSION, MAX_TOTAL_DIGITS};
pub use fit::{Doubt, FitState, Fits, Fitted};
pub use lattice::{lll, saturate};
pub use matrix::make_primitive;
pub use outcome::{Bound, Outcome, Reason, Relation, RelationBasis};
pub use plausible::{PLAUSIBLE_EVIDENCE, plausible_polynomial, plausible_relation};
pub use rug;
pub use search::{MIN_EVIDENCE, Search};
pub use state::State;
pub use tolerance::within_tolerance;
pub use value::Value;
pub use work_observer;

/// Looks for integers m, not all zero, with Σ m_i · values_i = 0.
///
/// Finding n coefficients of h digits takes a little more than n·h good digits. [`Search`] has
/// the options.
///
/// # Errors
/// Fewer than two numbers, or more numbers or digits than [`MAX_DIMENSION`] and [`MAX_DIGITS`].
pub fn find_relation(values: &[Value]) -> Result<Outcome, Error> {
    Search::new().find(values)
}
