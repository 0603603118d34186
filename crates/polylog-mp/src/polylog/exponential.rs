//! The terms x^j / j!, against which the reflection and inversion formulas sum their constants.

use crate::complex::ComplexBall;
use crate::magnitude::Magnitude;

pub(super) struct Exponential {
    terms: Vec<ComplexBall>,
    /// A bound on the sum of the moduli of all the later terms that can be asked for.
    rest: Magnitude,
}

/// How many of the terms up to j = `highest` exceed 2^-`bits`, and a bound on the others' sum.
pub(super) fn significant_terms(modulus: Magnitude, highest: u32, bits: u32) -> (u32, Magnitude) {
    let mut term = Magnitude::ONE;
    for j in 1..=highest {
        let ratio = modulus * Magnitude::inverse_power(j as usize, 1);
        term = term * ratio;
        // From here on the terms fall by more than half each.
        if ratio.bits() < 0 && term.bits() < -i64::from(bits) {
            return (j, term.shifted(1));
        }
    }
    (highest + 1, Magnitude::ZERO)
}

impl Exponential {
    pub(super) fn new(x: &ComplexBall, highest: u32, bits: u32) -> Self {
        let (count, rest) = significant_terms(x.upper(), highest, bits);
        let mut terms = vec![ComplexBall::integer(1, bits)];
        for j in 1..count {
            terms.push(&terms[j as usize - 1] * x / j);
        }
        Self { terms, rest }
    }

    /// The number of terms that are kept.
    pub(super) fn count(&self) -> u32 {
        self.terms.len() as u32
    }

    pub(super) fn term(&self, j: u32) -> ComplexBall {
        let negligible = || ComplexBall::integer(0, 2).widened(self.rest, false);
        self.terms
            .get(j as usize)
            .cloned()
            .unwrap_or_else(negligible)
    }

    /// The sum over `indices` of `weighted`(j, x^j / j!), which multiplies by at most 4 in modulus.
    /// It is called only for the terms that are kept, and `indices` must ascend.
    pub(super) fn sum(
        &self,
        indices: impl Iterator<Item = u32>,
        weighted: impl Fn(u32, &ComplexBall) -> ComplexBall,
    ) -> ComplexBall {
        let zero = ComplexBall::integer(0, 2).widened(self.rest.shifted(2), false);
        let kept = indices.take_while(|&j| j < self.count());
        kept.fold(zero, |sum, j| sum + &weighted(j, &self.terms[j as usize]))
    }
}
