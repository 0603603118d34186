//! Block scaling (as in Ryan and Heninger 2023), for rows that differ in length by more than an
//! `f64` can span.
//!
//! The basis is cut into blocks of similar rows, and each block is multiplied by a power of two, its
//! *lift*, that brings it level with the next. As long as no row leaves its block, a transformation
//! of the lifted basis is also a unimodular transformation of the true one. The three thresholds
//! affect only progress: they keep the multiples of a size reduction within an `f64`.

use super::arithmetic::grid::exponent;

/// A row this many bits longer than an earlier one of its block starts a new block.
const SPLIT_RISE: f64 = 12.0;
/// The scaling no longer fits once a row is this many bits longer than an earlier one of its block,
/// or this many bits shorter than its lifted neighbour in the block before.
const MAX_RISE: i64 = 20;
/// Lifted rows must stay within this many bits of each other, for their squares to be `f64`.
const MAX_SPREAD: i64 = 200;

pub(super) struct BlockScaling {
    /// log2 of each row's factor; never increasing.
    pub lifts: Vec<i64>,
    /// Whether each row is the first of a new block.
    pub starts: Vec<bool>,
}

impl BlockScaling {
    /// For a basis with these log2 |b*_i|.
    pub(super) fn build(profile: &[f64]) -> Self {
        let mut lifts = vec![0; profile.len()];
        let mut starts = vec![false; profile.len()];
        let mut shortest = f64::INFINITY;
        for (k, &length) in profile.iter().enumerate() {
            if length - shortest > SPLIT_RISE {
                starts[k] = true;
                lifts[..k]
                    .iter_mut()
                    .for_each(|lift| *lift += (length - shortest) as i64);
                shortest = length;
            }
            shortest = shortest.min(length);
        }
        Self { lifts, starts }
    }

    /// Whether this scaling still suits a lifted, reduced basis with these |b*_i|².
    #[inline(always)]
    pub(super) fn fits(&self, squares: &[f64]) -> bool {
        let first = exponent(squares[0]) / 2;
        let (mut previous, mut shortest) = (first, first);
        for (k, &square) in squares.iter().enumerate() {
            let length = exponent(square) / 2;
            if self.starts[k] {
                // Beyond the step in the lifts, the true rows are due for an exchange.
                if previous - length > MAX_RISE.min(self.lifts[k - 1] - self.lifts[k] + 2) {
                    return false;
                }
                shortest = length;
            }
            if length - shortest > MAX_RISE || (length - first).abs() > MAX_SPREAD {
                return false;
            }
            (previous, shortest) = (length, shortest.min(length));
        }
        true
    }
}
