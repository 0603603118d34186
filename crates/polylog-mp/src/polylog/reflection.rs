//! The expansion about z = 1, for |1 − z| < 1. With t = 1 − z and μ = log z,
//!
//! ```text
//! Li_n(z) = Σ_{j=0}^{n−2} μ^j / j! · (ζ(n−j) − S_(n−1−j)(t)) + μ^(n−1) / (n−1)! · Li_1(z),
//! ```
//!
//! which extends Euler's reflection formula for Li_2. It is Taylor's formula in μ with the integral
//! remainder, expanded by the binomial theorem into Nielsen's polylogarithms
//!
//! ```text
//! S_l(t) = ∫_0^t (−log(1 − s))^l / l! ds / s = Σ t^k / (k² k_2 ⋯ k_l) over k > k_2 > … > k_l ≥ 1.
//! ```
//!
//! Unlike the series in μ alone, it needs no Bernoulli numbers.

use super::exponential::{Exponential, significant_terms};
use super::series::terms_needed;
use super::{Orders, Point};
use crate::complex::ComplexBall;
use crate::error::Error;
use crate::magnitude::Magnitude;
use crate::rectangular::{self, Recurrence, Shape, whole_tiles};
use crate::tile::{Divisor, Sum, Tile};
use crate::{cost, zeta};

/// The sums S_l / t for l from 1 to `levels`, each over the terms whose last k_l is at least the current k.
struct Nielsen {
    levels: usize,
    terms: usize,
    bits: u32,
}

impl Nielsen {
    fn new(orders: &Orders, modulus: Magnitude, bits: u32) -> Option<Self> {
        let slack = u32::try_from(modulus.geometric_sum().bits())
            .ok()
            .filter(|&slack| slack < 8)?;
        let terms = terms_needed(modulus, 0, bits + slack)?;
        Some(Self {
            levels: *orders.end() as usize - 1,
            terms,
            bits,
        })
    }
}

/// The n − j that the formula needs, if only the first `count` of the μ^j / j! matter.
fn zeta_arguments(orders: &Orders, count: u32) -> Orders {
    (orders.start() + 1).saturating_sub(count).max(2)..=*orders.end()
}

pub(super) fn cost(orders: &Orders, point: &Point, bits: u32) -> Option<f64> {
    let modulus = point.complement.upper();
    let series = Nielsen::new(orders, modulus, bits)?
        .shape()
        .cost(bits, point.z.is_real());
    let (count, _) = significant_terms(modulus, orders.end() - 2, bits);
    let products = 8.0 * f64::from(count) * orders.clone().count() as f64;
    let zetas = zeta::cost(zeta_arguments(orders, count), bits);
    Some(
        series
            + zetas
            + 2.0 * cost::logarithm(bits, point.z.is_real())
            + products * cost::product(bits),
    )
}

pub(super) fn evaluate(
    orders: Orders,
    point: &Point,
    bits: u32,
) -> Result<Option<Vec<ComplexBall>>, Error> {
    let bits = bits + orders.end().ilog2() + 8;
    let modulus = point.complement.upper();
    let Some(series) = Nielsen::new(&orders, modulus, bits) else {
        return Ok(None);
    };
    let Some(sums) = rectangular::sum(&series, &point.complement, bits) else {
        return Ok(None);
    };
    // The sum of 1 / (k_2 ⋯ k_l) is at most Π_{i<k} (1 + 1/i) = k, so no coefficient exceeds 1.
    let tail = modulus.pow(series.terms) * modulus.geometric_sum();
    let nielsen: Vec<_> = sums
        .into_iter()
        .map(|sum| sum.widened(tail, point.z.is_real()) * &point.complement)
        .collect();

    let log = point.log(bits);
    let singular = point.li1_times(&log, bits);
    let powers = Exponential::new(&log, orders.end() - 2, bits);
    let arguments = zeta_arguments(&orders, powers.count());
    let zetas: Vec<ComplexBall> = zeta::values(arguments.clone(), bits)?
        .into_iter()
        .map(Into::into)
        .collect();
    let value = |order: u32| {
        // |S_l(t)| ≤ S_l(1) = ζ(l+1), so these constants are below 2 ζ(2) < 4.
        let constant = |m: u32| &zetas[(m - arguments.start()) as usize] - &nielsen[m as usize - 2];
        let regular = powers.sum(0..order - 1, |j, term| constant(order - j) * term);
        regular + powers.term(order - 2) * &singular / (order - 1)
    };
    Ok(Some(orders.map(value).collect()))
}

impl Recurrence for Nielsen {
    fn shape(&self) -> Shape {
        Shape {
            terms: self.terms,
            sums: self.levels,
            additive: false,
            degree: 0,
            // An error in one sum reaches another times some Σ 1 / (k_2 ⋯ k_l) ≤ N.
            gain: Magnitude::count(whole_tiles(self.terms)) * (2 * self.levels + 1),
            step_cost: 2.2 * self.levels as f64 * cost::pass(self.bits / 2),
        }
    }

    fn step(&self, first: usize, terms: &mut Tile, _: &mut Tile, sums: &mut [Sum]) {
        let (running, last) = sums.split_at_mut(self.levels - 1);
        Divisor::new(first, 1, 2).divide(terms);
        let divisor = Divisor::new(first, 1, 1);
        for sum in running {
            terms.accumulate::<false>(sum);
            terms.divide_running_sums(&divisor);
        }
        terms.add_to(&mut last[0], u32::MAX);
    }
}
