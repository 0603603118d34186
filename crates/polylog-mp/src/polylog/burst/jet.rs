//! Power series in η, cut off after a few terms, with coefficients in fixed point.

use rug::Integer;

use crate::fixed::{Fixed, ulp};
use crate::magnitude::Magnitude;
use crate::product::Multiplier;

/// The pairs whose products add up to the coefficient of η^`power` in a product of series.
pub(super) fn convolution<'a>(
    left: &'a [Fixed],
    right: &'a [Fixed],
    power: usize,
) -> Vec<(&'a Fixed, &'a Fixed)> {
    left.iter().zip(right[..=power].iter().rev()).collect()
}

/// Multiplies a series by η + k.
pub(super) fn rise(series: &mut [Fixed], k: i64) {
    for j in (0..series.len()).rev() {
        let (lower, own) = series.split_at_mut(j);
        own[0].re *= k;
        own[0].im *= k;
        if let Some(lower) = lower.last() {
            own[0] += lower;
        }
    }
}

/// At least the sum of the moduli of some Gaussian integers.
pub(super) fn weight<'a>(numbers: impl IntoIterator<Item = &'a Fixed>) -> Magnitude {
    numbers
        .into_iter()
        .fold(Magnitude::ZERO, |sum, z| sum + z.upper(0))
}

pub(super) struct Jet {
    pub terms: Vec<Fixed>,
    pub scale: u32,
    /// A bound on the error of each term.
    pub error: Magnitude,
}

impl Jet {
    pub(super) fn zero(length: usize) -> Self {
        Self {
            terms: vec![Fixed::default(); length],
            scale: 0,
            error: Magnitude::ZERO,
        }
    }

    pub(super) fn plus(mut self, other: &Self) -> Self {
        for (own, other) in self.terms.iter_mut().zip(&other.terms) {
            *own += other;
        }
        self.error = self.error + other.error;
        self
    }

    /// The product with a series on the same scale.
    pub(super) fn times(&self, other: &Self, multiplier: &Multiplier) -> Self {
        let sums = (0..self.terms.len()).map(|power| convolution(&self.terms, &other.terms, power));
        let products = multiplier.complex_sums(&Vec::from_iter(sums));
        let size = |jet: &Self| weight(&jet.terms) * ulp(self.scale) + jet.error * jet.terms.len();
        Self {
            terms: Vec::from_iter(
                products
                    .into_iter()
                    .map(|z| z.shifted(-i64::from(self.scale))),
            ),
            scale: self.scale,
            error: size(self) * other.error + size(other) * self.error + ulp(self.scale) * 2,
        }
    }

    /// e^(η `exponent`), for a number that is within `error`.
    pub(super) fn exponential(
        exponent: Fixed,
        mut error: Magnitude,
        like: &Self,
        multiplier: &Multiplier,
    ) -> Self {
        let (scale, first_error) = (like.scale, error);
        let size = exponent.upper(scale) + error;
        let (mut terms, mut last_error) = (vec![Fixed::one(scale), exponent], error);
        for j in 2..like.terms.len() {
            let Fixed { re, im } = multiplier
                .complex_product(&terms[j - 1], &terms[1])
                .shifted(-i64::from(scale));
            last_error =
                size * last_error + terms[j - 1].upper(scale) * first_error + ulp(scale) * 4;
            error = error.max(last_error);
            terms.push(Fixed {
                re: re / Integer::from(j),
                im: im / Integer::from(j),
            });
        }
        Self {
            terms,
            scale,
            error,
        }
    }
}
