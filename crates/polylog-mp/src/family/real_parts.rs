//! Re Li_n(ζ x^−k) for roots of unity ζ of order 1, 2, 3, 4 or 6, from the family of x.
//!
//! For those, Re ζ^r depends only on which of 2, 3, 4 and 6 divide r. If 2 Re ζ^r is the sum of c_d over the
//! divisors d of r, then 2 Re Li_n(ζy) = Σ c_d Li_n(y^d) / d^n.
//!
//! The points come as balls, so their form is only guessed. The result is sound all the same: a value is
//! widened by the distance from the point to ζ x^−k, times the bound 1/(1 − |z|) on the slope of Li_n.

use std::collections::BTreeSet;

use super::Family;
use crate::ball::Ball;
use crate::complex::ComplexBall;
use crate::magnitude::Magnitude;
use crate::polylog::short;

/// Beyond this precision, a point on its own has quicker methods than a series.
const MAX_BITS: u32 = 1 << 16;
/// The series is shared by no fewer points than this, and only if they times log₂ x are at least that.
const FEWEST_POINTS: usize = 8;
const LEAST_GAIN: f64 = 4.0;
/// The distance of a point from its guess may exceed its own error by so many bits.
const SLACK_BITS: i64 = 16;

/// A point that is taken for ζ x^−k, or for its conjugate.
struct Guess {
    index: u32,
    /// Each d with its c_d.
    weights: &'static [(u32, i64)],
    /// A bound on what the guess changes in Li_n.
    error: Magnitude,
}

/// Re Li_`order` at those of the `points` that can share one series, each to about `bits` bits of its point.
///
/// They are the powers of the largest modulus below 1, times roots of unity of order 1, 2, 3, 4 or 6. Any
/// other gets `None`, and so do all if [`polylog_ball`](crate::polylog_ball) would be as quick.
///
/// ```
/// use polylog_mp::{ComplexBall, polylog_ball, shared_real_parts};
///
/// let z = ComplexBall::from_rationals(&0.into(), &(2, 3).into(), 3000);
/// let points = Vec::from_iter((1..=12).map(|k| z.pow(k)));
/// let values = shared_real_parts(5, &points, 3000);
/// let last = values[11].as_ref().unwrap();
/// assert!((last - &polylog_ball(5, &points[11], 3000)?.re).contains_zero());
/// # Ok::<(), polylog_mp::Error>(())
/// ```
pub fn shared_real_parts(order: u32, points: &[ComplexBall], bits: u32) -> Vec<Option<Ball>> {
    try_to_share(order, points, bits).unwrap_or_else(|| vec![None; points.len()])
}

fn try_to_share(order: u32, points: &[ComplexBall], bits: u32) -> Option<Vec<Option<Ball>>> {
    if bits <= short::MAX_BITS || bits > MAX_BITS || points.len() < FEWEST_POINTS {
        return None;
    }
    let inside = points.iter().filter(|z| is_inside(z));
    let largest = inside.max_by(|a, b| a.upper().log2().total_cmp(&b.upper().log2()))?;
    let base = largest.with_prec(bits + 64).abs().recip();
    let base = Ball::around(base.mid().clone(), Magnitude::ZERO);
    let ratio = base.recip();
    let guesses = Vec::from_iter(points.iter().map(|z| guess(z, &ratio, bits)));
    let (count, step) = (guesses.iter().flatten().count(), -ratio.upper().log2());
    if count < FEWEST_POINTS || count as f64 * step < LEAST_GAIN {
        return None;
    }

    let mut indices = BTreeSet::new();
    let mut last = 0;
    for guess in guesses.iter().flatten() {
        indices.extend(guess.weights.iter().map(|(d, _)| d * guess.index));
        last = last.max(guess.index);
    }
    let indices = Vec::from_iter(indices);
    let places = bits + (f64::from(last) * step) as u32 + 8;
    let values = Family::new(&base, &indices)
        .ok()?
        .polylogs(order, places)
        .ok()?;
    let real_part = |guess: Guess| {
        let mut sum = Ball::rounded(places, 0);
        for &(d, weight) in guess.weights {
            let value = &values[indices.partition_point(|&index| index < d * guess.index)];
            sum += value * weight / Ball::rounded(places, d).pow(order);
        }
        sum.shifted(-1).widened(guess.error)
    };
    Some(guesses.into_iter().map(|one| one.map(real_part)).collect())
}

fn is_inside(z: &ComplexBall) -> bool {
    z.upper() < Magnitude::ONE && !z.contains_zero()
}

/// `None` if z is not close to ζ `ratio`^k, or is so small that it would lengthen the series.
fn guess(z: &ComplexBall, ratio: &Ball, bits: u32) -> Option<Guess> {
    let zeros = -z.upper().log2();
    let index = (zeros / -ratio.upper().log2()).round();
    if !is_inside(z) || zeros > f64::from(bits / 4) || !(1.0..1e6).contains(&index) {
        return None;
    }
    let modulus = ratio.pow(index as u32);
    let cosine = z.re.with_prec(53) / &modulus.with_prec(53);
    let trace = (2.0 * cosine.mid().to_f64()).round() as i64;
    let weights: &[(u32, i64)] = match trace {
        2 => &[(1, 2)],
        1 => &[(1, 1), (2, -2), (3, -3), (6, 6)],
        0 => &[(2, -2), (4, 4)],
        -1 => &[(1, -1), (3, 3)],
        -2 => &[(1, -2), (2, 4)],
        _ => return None,
    };
    let half = modulus.shifted(-1);
    let im = match 4 - trace * trace {
        0 => Ball::rounded(2, 0),
        square => Ball::rounded(modulus.prec(), square).sqrt() * &half,
    };
    let distance = (&z.re - &half * trace).upper() + (z.im.abs() - &im).upper();
    let own_error = z.error() + modulus.upper().shifted(-i64::from(bits));
    (distance <= own_error.shifted(SLACK_BITS)).then(|| Guess {
        index: index as u32,
        weights,
        error: distance * z.upper().max(modulus.upper()).geometric_sum(),
    })
}
