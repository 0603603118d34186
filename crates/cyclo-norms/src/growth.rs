//! A proven bound on how fast norms grow.

use malachite::Natural;
use malachite::base::num::logic::traits::SignificantBits;
use poly_z::{Base, Polynomial};

/// Root squarings: each halves the slack of the bound, which starts below d bits.
const MAX_SQUARINGS: u32 = 6;
/// Past this many bits the slack no longer matters.
const ENOUGH_BITS: u64 = 2048;

/// An upper bound on the Mahler measure M = ∏ max(1, |σα|), over the conjugates σα.
#[derive(Clone, Copy)]
pub(crate) struct Growth {
    /// M^(2^`squarings`) < 2^`bits`.
    bits: u64,
    squarings: u32,
    degree: u64,
}

impl Growth {
    /// Graeffe's step P(x)·P(−x) = ±Q(x²) squares M, and M is at most the sum of the absolute
    /// values of the coefficients.
    pub(crate) fn of(base: &Base) -> Self {
        let mut polynomial = base.minimal_polynomial().clone();
        let mut squarings = 0;
        loop {
            let length: Natural = polynomial
                .coefficients()
                .iter()
                .map(|c| c.unsigned_abs_ref())
                .sum();
            let bits = length.significant_bits();
            if squarings == MAX_SQUARINGS || bits > ENOUGH_BITS {
                return Self {
                    bits,
                    squarings,
                    degree: base.degree() as u64,
                };
            }
            let even = &polynomial * &polynomial.negate_variable();
            polynomial =
                Polynomial::from_coefficients(even.coefficients().iter().step_by(2).cloned());
            squarings += 1;
        }
    }

    /// An n with M^`exponent` ≤ 2^n, for an exponent of at most 110 bits.
    pub(crate) fn power_bits(self, exponent: u128) -> u128 {
        (exponent * u128::from(self.bits)).div_ceil(1 << self.squarings)
    }

    /// An n with |N(α^k − 1)| ≤ 2^d M^k ≤ 2^n. N_k divides that norm, so it is within the bound too.
    pub(crate) fn norm_bits(self, index: u32) -> u64 {
        self.degree + self.power_bits(index.into()) as u64
    }
}
