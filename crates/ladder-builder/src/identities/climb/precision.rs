//! The digits with which the search of a rung starts.
//!
//! A search among r independent numbers, at D digits, finds their relations with the other numbers
//! and bounds the norm of any further one. That bound has about (D − overhead)/r digits. The
//! *overhead* is what goes into finding the relations and confirming them. So a rung decides how
//! many digits its bound must have, and works back to D.
//!
//! Soundness needs none of the constants here: a search adds digits until its bound is as long as is
//! asked, and that bound is reported. They are guesses that let most rungs succeed at the first try.

use super::result::Identities;
use crate::identities::logarithms::Subspace;
use crate::rung::{CONFIRMING_DIGITS, Plan, decimal_length, expected_height};

/// The bound must have this many times the digits that the rung's coefficients are expected to have…
const BOUND_FACTOR: f64 = 1.5;
/// …and this many more.
const BOUND_MARGIN: f64 = 4.0;
/// The overhead follows the coefficients, whose length grows by less than this factor from one order
/// of a long climb to the next.
const OVERHEAD_GROWTH: f64 = 1.3;
/// log10 2, rounded up.
const DIGITS_PER_BIT: f64 = 0.31;

/// Where a search starts, and when it may end.
pub(super) struct Precision {
    pub plan: Plan,
    /// The least digits of its bound.
    pub bound_digits: f64,
}

impl Identities<'_> {
    /// For a search at `order` among so many `constants` and the basis of the `candidates`.
    pub(super) fn precision(
        &self,
        order: u32,
        constants: usize,
        candidates: &Subspace,
    ) -> Precision {
        // The independent values are at most the rank of a K-group of the field, which is at most
        // its degree. They are likely to be as many as at the orders below.
        let most_rank = constants + candidates.dimension().clamp(1, self.points.degree);
        let rank = self.rank().clamp(constants + 1, most_rank);

        let bound_digits = BOUND_FACTOR * expected_height(&self.rungs, rank) + BOUND_MARGIN;
        let for_bound = rank as f64 * bound_digits;
        let for_smallest_term = 2.0 * self.zeros_of_smallest_point(candidates);
        let least_overhead = f64::from(2 * CONFIRMING_DIGITS + order);
        let likely_overhead = OVERHEAD_GROWTH * self.last_overhead(rank).min(bound_digits);
        let plan = Plan {
            order,
            digits: for_bound.max(for_smallest_term) + least_overhead.max(likely_overhead),
            ranks: rank..=most_rank,
        };
        Precision { plan, bound_digits }
    }

    /// About how many zeros follow the decimal point in the smallest point that the `candidates` use.
    /// Its height tells that.
    fn zeros_of_smallest_point(&self, candidates: &Subspace) -> f64 {
        let points = &self.points.points;
        let used = (0..points.len()).filter(|&x| candidates.uses(x));
        let largest_height = used.map(|x| points[x].height).fold(0.0, f64::max);
        largest_height * DIGITS_PER_BIT / self.points.degree as f64
    }

    /// The overhead of the last rung, if it had this `rank`; 0 if it had no bound.
    fn last_overhead(&self, rank: usize) -> f64 {
        let Some(rung) = self.rungs.last() else {
            return 0.0;
        };
        rung.bound.as_ref().map_or(0.0, |bound| {
            f64::from(rung.digits) - rank as f64 * f64::from(decimal_length(bound))
        })
    }
}
