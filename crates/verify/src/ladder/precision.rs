//! How many bits a check works with. These choices affect how much is proven, never its truth.

use std::f64::consts::{LN_2, LOG2_10, PI};

use polylog_mp::Ball;

use super::identity::Identity;
use crate::error::CheckError;
use crate::limits::MAX_DIGITS;

/// By default, the smallest part of an identity is checked to this many digits of its own.
const SPARE_DIGITS: f64 = 100.0;

/// The precisions of one evaluation, as bits after the point.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    /// For the difference of the two sides.
    pub result: u32,
    /// For each sum of polylogarithms.
    pub sums: u32,
    /// For the base.
    pub base: u32,
}

/// Chooses precisions for one identity.
pub(super) struct Planner<'a> {
    identity: &'a Identity,
    /// log α.
    log: f64,
}

impl<'a> Planner<'a> {
    pub(super) fn new(identity: &'a Identity, base: &Ball) -> Self {
        Self {
            identity,
            log: base.ln().mid().to_f64(),
        }
    }

    /// Enough for `digits` places, both in the ladder as written and in its coprime integers.
    pub(super) fn for_digits(&self, digits: u32) -> Precision {
        let scale = &self.identity.scale;
        let shrinkage = scale
            .denom()
            .significant_bits()
            .saturating_sub(scale.numer().significant_bits());
        self.for_bits((f64::from(digits) * LOG2_10) as u32 + shrinkage + 12)
    }

    pub(super) fn for_bits(&self, result: u32) -> Precision {
        let Identity {
            order,
            height,
            indices,
            ..
        } = self.identity;
        let drops = f64::from(self.identity.sums() - 1);
        // Sums are multiplied by up to ℓ^i, weights by k^i, and the logarithms' by max(π, ℓ)^n.
        let sums = result + (drops * self.log.max(1.0).log2() + (drops + 1.0).log2()) as u32;
        let largest = f64::from(indices.last().copied().unwrap_or(1));
        let magnified = drops * largest.log2() + f64::from(*order) * self.log.max(PI).log2();
        Precision {
            result,
            sums,
            base: sums + height + magnified as u32 + 128,
        }
    }

    /// The places that show up a false part of the identity, however small its terms are.
    ///
    /// The terms from the index k on, if they number t, can be made to cancel in the first t − 1
    /// terms of their series, which leaves about α^(−kt) / t^n. The smallest product of π and ℓ is
    /// ℓ^n. Long coefficients can buy as many digits again as they have.
    pub(super) fn revealing_digits(&self) -> Result<u32, CheckError> {
        let Identity {
            order,
            height,
            indices,
            ..
        } = self.identity;
        let reach = indices
            .iter()
            .rev()
            .zip(1..)
            .map(|(&index, count)| u64::from(index) * count)
            .max();
        let per_order = (indices.len() as f64 + 2.0).max(self.log.recip()).log2();
        let bits = reach.unwrap_or(0) as f64 * self.log / LN_2 + f64::from(*order) * per_order;
        let digits = ((bits + f64::from(*height)) / LOG2_10 + SPARE_DIGITS) as u64;
        u32::try_from(digits)
            .ok()
            .filter(|&digits| digits <= MAX_DIGITS)
            .ok_or(CheckError::TermsTooSmall(digits))
    }
}
