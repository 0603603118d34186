//! The defining series ζ(n) = Σ 1 / k^n, for an n that is large beside the precision.

use rug::Integer;

use crate::ball::Ball;
use crate::fixed::ulp;
use crate::magnitude::Magnitude;
use crate::polylog::series::terms_needed;

/// How many terms give `bits` bits, if that is a practical number.
pub(super) fn terms(n: u32, bits: u32) -> Option<usize> {
    terms_needed(Magnitude::ONE, n - 1, bits + 1)
}

pub(super) fn zeta(n: u32, terms: usize, bits: u32) -> Ball {
    // Each quotient is within 1 ulp. The terms from the N-th on come to at most
    // 1 / N^n + ∫_N^∞ dt / t^n ≤ 2 / N^(n−1).
    let scale = bits + terms.ilog2() + 2;
    let one = Integer::from(1) << scale;
    let sum: Integer = (1..terms as u32)
        .map(|k| &one / Integer::from(Integer::u_pow_u(k, n)))
        .sum();
    Ball::from_fixed(
        &sum,
        scale,
        ulp(scale) * terms + Magnitude::inverse_power(terms, n - 1).shifted(1),
    )
}
