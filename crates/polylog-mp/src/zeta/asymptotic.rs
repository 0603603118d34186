//! Hurwitz's ζ(n, a) for a large a, by the formula of Euler and Maclaurin (DLMF 25.11.43, 5.11.2):
//!
//! ```text
//! ζ(n, a) ~ a^(1−n) (1/(n − 1) + 1/(2a) + Σ B_2j/(2j)! · n (n + 1) ⋯ (n + 2j − 2)/a^2j),   j ≥ 1.
//! ```
//!
//! The even derivatives of x^−n are all positive, so the error is below the first term that is left out.

use std::f64::consts::TAU;

use rug::Rational;

use super::bernoulli::{MAX_INDEX, ratios};
use crate::ball::Ball;
use crate::error::Error;

/// ζ(`n`, `a`) to about `bits` bits, for a > 1. At n = 1 it is −ψ(a), with −log a for the first term.
pub(super) fn hurwitz(n: u32, a: &Rational, bits: u32) -> Result<Ball, Error> {
    let bits = bits + 40;
    let a = Ball::from_rational(a, bits);
    let count = terms(n, a.with_prec(64).ln().mid().to_f64(), bits).ok_or(Error::PastLimit(
        "so many digits are past the limit for an argument above 10000",
    ))?;
    let inverse = a.recip();
    let first = match n {
        1 => -a.ln(),
        _ => Ball::from_rational(&(1, n - 1).into(), bits),
    };
    let mut sum = first + &inverse.shifted(-1);
    // B_2j/(2j)! is −2 (−1/4)^j ζ(2j)/π^2j.
    let step = -(&inverse * &inverse).shifted(-2);
    let mut factor = &step * (-2 * i64::from(n));
    for (j, ratio) in (1..).zip(&ratios(count)[1..]) {
        let term = &factor * &Ball::from_rational(ratio, bits);
        sum = if j < count {
            sum + &term
        } else {
            sum.widened(term.upper())
        };
        factor *= &step * ((n + 2 * j - 1) * (n + 2 * j));
    }
    Ok(sum * &inverse.pow(n - 1))
}

/// The first j whose term is below 2^−`bits`, if the table of Bernoulli numbers goes so far.
fn terms(n: u32, log_a: f64, bits: u32) -> Option<u32> {
    let log_step = -2.0 * (log_a + TAU.ln());
    let mut log_term = f64::from(4 * n).ln() + log_step;
    (1..=MAX_INDEX / 2).find(|j| {
        let is_small = log_term < -f64::from(bits) * std::f64::consts::LN_2;
        log_term += 2.0 * f64::from(n + 2 * j).ln() + log_step;
        is_small
    })
}
