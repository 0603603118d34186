//! The digamma function at a fraction r/q between 0 and 1, by Gauss's theorem:
//!
//! ```text
//! −ψ(r/q) − γ = log 2q + (π/2) cot(πr/q) − 2 Σ cos(2πkr/q) log sin(πk/q),   0 < k < q/2.
//! ```

use crate::ball::Ball;
use crate::complex::ComplexBall;
use crate::error::Error;
use crate::{cost, threads};

/// Beyond this q, the logarithms take longer than the series.
pub(super) const MAX_MODULUS: u32 = 48;

/// −ψ(`residue`/`modulus`) − γ, which is more than 1/`modulus`, to about `bits` bits.
pub(super) fn digamma_sum(residue: u32, modulus: u32, bits: u32) -> Result<Ball, Error> {
    let cost = f64::from(modulus) * cost::logarithm(bits, true);
    cost::check(cost)?;
    // A product of rectangles loses less than a bit.
    let bits = bits + modulus + 16;
    let pi = Ball::pi(bits);
    let angle = &pi / modulus;
    let step = ComplexBall {
        re: angle.cos(),
        im: angle.sin(),
    };
    let powers = std::iter::successors(Some(ComplexBall::integer(1, bits)), |z| Some(z * &step));
    let powers = Vec::from_iter(powers.take(modulus as usize / 2 + 1));
    // The angle πk/q, brought into the first quadrant. Its sine keeps its size.
    let folded = |k: u32| &powers[(k % modulus).min(modulus - k % modulus) as usize];

    let cotangent = &folded(residue).re / &folded(residue).im;
    let sign = if 2 * residue < modulus { 1 } else { -1 };
    let first = Ball::rounded(bits, 2 * modulus).ln() + cotangent * &pi * sign / 2;
    let term = |k: usize| {
        let cosine = folded(k as u32 * residue).im.pow(2) * -2 + 1;
        cosine * powers[k].im.ln() * 2
    };
    let range = 1..modulus.div_ceil(2) as usize;
    let terms = threads::map(cost::worth_threads(cost), range, term);
    Ok(terms.iter().fold(first, |sum, term| sum - term))
}
