//! Bases whose rows differ in length by more than an `f64` can span.
//!
//! Such a basis is cut by walls into blocks of similar rows, and each block is multiplied by a
//! power of two (its lift) that brings it level with the next. As long as no row crosses a wall,
//! a transformation of the lifted basis is also a unimodular transformation of the true one.

use super::grid::exponent;

/// A row this many bits longer than an earlier one of its block starts a new block.
const BUILD: f64 = 12.0;
/// The walls no longer fit once a row is this many bits longer than an earlier one of its block,
/// or this many bits shorter than its lifted neighbour across a wall.
const REBUILD: i64 = 20;
/// Lifted rows must stay within this many bits of each other, for their squares to be `f64`.
const MAX_SPREAD: i64 = 200;

pub struct Walls {
    /// log2 of each row's factor; never increasing.
    pub lifts: Vec<i64>,
    /// Whether a wall stands before each row.
    pub walled: Vec<bool>,
}

impl Walls {
    /// Walls for a basis with these log2 |b*_i|.
    pub fn build(profile: &[f64]) -> Self {
        let mut lifts = vec![0; profile.len()];
        let mut walled = vec![false; profile.len()];
        let mut shortest = f64::INFINITY;
        for (k, &length) in profile.iter().enumerate() {
            if length - shortest > BUILD {
                walled[k] = true;
                lifts[..k]
                    .iter_mut()
                    .for_each(|lift| *lift += (length - shortest) as i64);
                shortest = length;
            }
            shortest = shortest.min(length);
        }
        Self { lifts, walled }
    }

    #[cfg(test)]
    pub fn none(rows: usize) -> Self {
        Self {
            lifts: vec![0; rows],
            walled: vec![false; rows],
        }
    }

    /// Whether these walls still suit a lifted, reduced basis with these |b*_i|².
    #[inline(always)]
    pub fn fit(&self, squares: &[f64]) -> bool {
        let first = exponent(squares[0]) / 2;
        let (mut previous, mut shortest) = (first, first);
        for (k, &square) in squares.iter().enumerate() {
            let length = exponent(square) / 2;
            if self.walled[k] {
                // Beyond the step in the lifts, the true rows are due for an exchange.
                if previous - length > REBUILD.min(self.lifts[k - 1] - self.lifts[k] + 2) {
                    return false;
                }
                shortest = length;
            }
            if length - shortest > REBUILD || (length - first).abs() > MAX_SPREAD {
                return false;
            }
            (previous, shortest) = (length, shortest.min(length));
        }
        true
    }
}
