//! ζ(n) in nearly linear time, by binary splitting of the accelerated alternating series.
//!
//! Let c_i be the coefficients of the Chebyshev polynomial T_N(1 + 2x), and d = T_N(3) their sum. Cohen,
//! Rodriguez Villegas and Zagier (Experimental Math. 9, 2000, Proposition 1) show that
//!
//! ```text
//! η(n) = (1 − 2^(1−n)) ζ(n) = (1/d) Σ_{k=1}^{N} (−1)^(k−1) (c_k + … + c_N) / k^n
//! ```
//!
//! within 1/d, which is 2.54 bits a term. Blocks of terms are summed exactly. Their denominators are
//! least common multiples, which are far shorter than products.

use std::ops::Range;

use rug::{Assign, Integer};

use crate::ball::Ball;
use crate::fixed::Fixed;
use crate::magnitude::Magnitude;
use crate::product::Multiplier;
use crate::{cost, threads};

/// Up to this many terms, a run cancels the common factors in its ratio of the c_i. Longer ones
/// save less than their gcd costs. Both limits are estimates, and affect only speed.
const CANCELLED_TERMS: u32 = 512;
/// Likewise for the denominators k, times the square of the order.
const SHARED_TERMS: u32 = 200;
const LEAF: usize = 12;

/// log2(3 + √8) exceeds 2.543.
fn terms(bits: u32) -> u32 {
    (f64::from(bits + 24) / 2.543) as u32 + 1
}

/// The terms of a block, whose sum is then about as long as the result.
fn block_terms(n: u32, bits: u32) -> u32 {
    (bits / (6 * n + 20)).max(1)
}

pub(super) fn cost(n: u32, bits: u32) -> f64 {
    let (terms, block) = (terms(bits), block_terms(n, bits));
    let blocks = f64::from(terms.div_ceil(block));
    600.0 * f64::from(terms)
        + 2.3 * blocks * f64::from(block.ilog2() + 10) * cost::long_product(bits)
}

/// For the k from a to b, in units of c_(a−1): c_b is `above` / `below`, and the c_k add up to
/// `sum` / `below`. Σ ±1/k^n is `harmonic` / `base`^n. The terms of η, with their sums of the c_i
/// cut off at b, add up to `weighted` / (`below` · `base`^n).
struct Run {
    above: Integer,
    below: Integer,
    sum: Integer,
    base: Integer,
    harmonic: Integer,
    weighted: Integer,
}

/// Divides two numbers by their gcd.
fn cancel(left: &mut Integer, right: &mut Integer) {
    let common = Integer::from(left.gcd_ref(right));
    left.div_exact_mut(&common);
    right.div_exact_mut(&common);
}

/// A short run, term by term.
fn leaf(n: u32, terms: u32, run: Range<u32>) -> Run {
    let [mut above, mut below, mut base, mut denominator] = [1; 4].map(Integer::from);
    let [mut sum, mut harmonic, mut weighted, mut power]: [Integer; 4] = Default::default();
    for k in run {
        power.assign(Integer::u_pow_u(k, n));
        let (k, terms) = (u64::from(k), u64::from(terms));
        let divisor = k * (2 * k - 1);
        above *= 2 * (terms + k - 1) * (terms - k + 1);
        below *= divisor;
        sum = sum * divisor + &above;
        harmonic *= &power;
        harmonic = if k % 2 == 1 {
            harmonic + &denominator
        } else {
            harmonic - &denominator
        };
        weighted = weighted * divisor * &power + &above * &harmonic;
        denominator *= &power;
        base *= k;
    }
    Run {
        above,
        below,
        sum,
        base,
        harmonic,
        weighted,
    }
}

fn split(n: u32, terms: u32, run: Range<u32>, multiplier: &Multiplier) -> Run {
    if run.len() <= LEAF {
        return leaf(n, terms, run);
    }
    let (middle, length) = (run.start.midpoint(run.end), run.end - run.start);
    let (mut left, mut right) = (
        split(n, terms, run.start..middle, multiplier),
        split(n, terms, middle..run.end, multiplier),
    );
    if length <= CANCELLED_TERMS {
        cancel(&mut left.above, &mut right.below);
    }
    let mut own = left.base.clone();
    if length / n / n <= SHARED_TERMS {
        cancel(&mut own, &mut right.base);
    }
    let [left_factor, right_factor] = [&right.base, &own].map(|base| multiplier.power(base, n));
    let [later, sum, above, below] = multiplier.sums_of([
        &[(&right.sum, &left.above)],
        &[(&left.sum, &right.below)],
        &[(&left.above, &right.above)],
        &[(&left.below, &right.below)],
    ]);
    let [earlier, factor, harmonic] = multiplier.sums_of([
        &[(&left.weighted, &right.below), (&left.harmonic, &later)],
        &[(&right_factor, &left.above)],
        &[
            (&left.harmonic, &left_factor),
            (&right.harmonic, &right_factor),
        ],
    ]);
    let [weighted] = multiplier.sums_of([&[(&earlier, &left_factor), (&right.weighted, &factor)]]);
    Run {
        weighted,
        harmonic,
        sum: sum + later,
        above,
        below,
        base: multiplier.product(&left.base, &right.base),
    }
}

/// T_N(3), by T_(2m) = 2 T_m² − 1 and T_(2m+1) = 2 T_m T_(m+1) − 3.
fn chebyshev(terms: u32) -> Integer {
    let mut pair = [Integer::from(1), Integer::from(3)];
    for bit in (0..=terms.ilog2())
        .rev()
        .map(|place| (terms >> place) as usize % 2)
    {
        pair[1 - bit] = Integer::from(&pair[0] * &pair[1]) * 2 - 3;
        pair[bit] = Integer::from(pair[bit].square_ref()) * 2 - 1;
    }
    std::mem::take(&mut pair[0])
}

pub(super) fn zeta(n: u32, bits: u32) -> Ball {
    let (terms, size) = (terms(bits), block_terms(n, bits));
    let (whole, blocks) = (chebyshev(terms), terms.div_ceil(size) as usize);
    // The last c_i so far, the sum of those after it, and the terms so far. The c_i are integers.
    let (mut last, mut rest, mut total) = (Integer::from(1), whole.clone() - 1, Integer::new());
    let multiplier = Multiplier::default();
    let produce = |block: usize| {
        // The pipeline counts down.
        let first = (blocks - 1 - block) as u32 * size + 1;
        let run = split(n, terms, first..(first + size).min(terms + 1), &multiplier);
        (multiplier.power(&run.base, n), run)
    };
    let consume = |_, (denominator, run): (Integer, Run)| {
        let shares = [run.sum, run.weighted, run.above].map(Fixed::from);
        let shares = multiplier.multiples(&shares, &std::mem::take(&mut last).into());
        // The quotients are integers, which three more bits show.
        let mut shares = multiplier
            .quotients(&shares, &run.below.into(), 3)
            .into_iter();
        let [sum, weighted, next] =
            [(); 3].map(|()| (shares.next().unwrap_or_default().re + 4u8) >> 3u32);
        rest -= sum;
        let numerator = weighted + multiplier.product(&rest, &run.harmonic);
        total += &multiplier.quotients(&[numerator.into()], &denominator.into(), 0)[0].re;
        last = next;
    };
    threads::pipeline(
        cost::worth_threads(cost(n, bits)),
        0..blocks,
        produce,
        consume,
    );
    // Each block is rounded by less than two units, and the series errs by less than one.
    let total = Ball::rounded(bits + 8, total).widened(Magnitude::count(2 * blocks + 1));
    let factor = (Integer::from(1) << (n - 1)) - 1u8;
    (total / &Ball::rounded(bits + 8, whole * factor)).shifted(n as i32 - 1)
}

#[cfg(test)]
mod tests {
    use rug::Float;

    #[test]
    fn it_encloses_the_value_of_mpfr() {
        for (n, bits) in [
            (2, 1),
            (3, 64),
            (5, 5000),
            (7, 3001),
            (17, 4000),
            (101, 900),
        ] {
            let ball = super::zeta(n, bits);
            let error = Float::with_val(bits + 100, Float::zeta_u(n)) - ball.mid();
            assert!(error.abs() <= ball.rad() && ball.rad() << bits < 1, "{n}");
        }
    }
}
