//! ζ(3) in nearly linear time, by binary splitting of Amdeberhan and Zeilberger's series
//!
//! ```text
//! 64 ζ(3) = Σ_{k≥0} (205 k² + 250 k + 77) t_k,   t_0 = 1,   t_k = −k⁵ / (32 (2k + 1)⁵) · t_(k−1).
//! ```

use std::ops::Range;

use rug::Integer;
use rug::ops::Pow;

use crate::ball::Ball;
use crate::magnitude::Magnitude;
use crate::product::Multiplier;
use crate::{cost, threads};

fn terms(bits: u32) -> u32 {
    (bits + 2 * bits.ilog2()) / 10 + 2
}

pub(super) fn cost(bits: u32) -> f64 {
    run_cost(terms(bits))
}

fn run_cost(terms: u32) -> f64 {
    let levels = terms.ilog2();
    200.0 * f64::from(terms) + f64::from(levels) * cost::long_product(terms * 5 * (levels + 2))
}

pub(super) fn zeta(bits: u32) -> Ball {
    let terms = terms(bits);
    let Run { sum, below, .. } = split(1..terms, &Multiplier::default());
    // The terms alternate and shrink, and |t_N| ≤ 2^(−10 N). So the rest is below 532 N² 2^(−10 N).
    let tail = (Magnitude::count(terms as usize).pow(2) * 532).shifted(-10 * i64::from(terms));
    let [sum, below] = [sum, below].map(|part| Ball::rounded(bits + 8, part));
    (sum / below + 77).widened(tail).shifted(-6)
}

/// For the k from a to b: t_b / t_(a−1) is `above` / `below`, and the terms add up to
/// t_(a−1) · `sum` / `below`.
struct Run {
    above: Integer,
    below: Integer,
    sum: Integer,
}

fn split(run: Range<u32>, multiplier: &Multiplier) -> Run {
    if run.len() == 1 {
        let k = u64::from(run.start);
        let above = -Integer::from(k).pow(5);
        return Run {
            sum: above.clone() * (205 * k * k + 250 * k + 77),
            below: Integer::from(2 * k + 1).pow(5) << 5,
            above,
        };
    }
    let middle = run.start.midpoint(run.end);
    let parallel = cost::worth_threads(run_cost(run.end - run.start));
    let (left, right) = threads::join(
        parallel,
        || split(run.start..middle, multiplier),
        || split(middle..run.end, multiplier),
    );
    let ([sum], [above, below]) = threads::join(
        parallel,
        || multiplier.sums_of([&[(&left.sum, &right.below), (&left.above, &right.sum)]]),
        || {
            [(&left.above, &right.above), (&left.below, &right.below)]
                .map(|(a, b)| multiplier.product(a, b))
        },
    );
    Run { above, below, sum }
}
