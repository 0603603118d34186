//! The inversion formula, for |z| > 1. With L = log(−z) and η(s) = (1 − 2^(1−s)) ζ(s),
//!
//! ```text
//! Li_n(z) = −(−1)^n Li_n(1/z) − Σ 2 η(n−j) L^j / j!   over 0 ≤ j ≤ n with n − j even.
//! ```
//!
//! In this form no term exceeds e^π |z|. The usual one, with a Bernoulli polynomial in
//! log z / 2πi, cancels badly at high orders.

use super::exponential::{Exponential, significant_terms};
use super::{Orders, Point, higher_orders};
use crate::complex::ComplexBall;
use crate::error::Error;
use crate::magnitude::Magnitude;
use crate::{cost, zeta};

/// The even n − j that the formula needs, if only the first `count` of the L^j / j! matter.
fn eta_arguments(orders: &Orders, count: u32) -> impl Iterator<Item = u32> + Clone + use<> {
    ((orders.start() + 1)
        .saturating_sub(count)
        .next_multiple_of(2)..=*orders.end())
        .step_by(2)
}

/// The cost apart from Li_n(1/z).
pub(super) fn cost(orders: &Orders, point: &Point, bits: u32) -> f64 {
    let log = Magnitude::from_f64(point.z.upper().log2() * std::f64::consts::LN_2 + 3.0);
    let (count, _) = significant_terms(log, *orders.end(), bits);
    let products = f64::from(count) * (8 + 2 * orders.clone().count()) as f64;
    zeta::cost(eta_arguments(orders, count), bits)
        + cost::logarithm(bits, point.z.is_real())
        + products * cost::product(bits)
}

pub(super) fn evaluate(
    orders: Orders,
    point: &Point,
    bits: u32,
) -> Result<Vec<ComplexBall>, Error> {
    let inner = higher_orders(
        orders.clone(),
        &point.reciprocal(point.z.re.prec()),
        bits + 2,
    )?;
    let bits = bits + orders.end().ilog2() + 16;
    let log = (-point.z.with_prec(bits)).ln();
    cost::check_storage(
        significant_terms(log.upper(), *orders.end(), bits).0 as usize,
        bits,
    )?;
    let powers = Exponential::new(&log, *orders.end(), bits);
    let arguments = eta_arguments(&orders, powers.count());
    let first = arguments.clone().next().unwrap_or(0);
    let etas = zeta::alternating(arguments, bits)?;
    let value = |(order, inner): (u32, ComplexBall)| {
        let weighted = |j: u32, term: &ComplexBall| {
            term.map(|part| part * &etas[(order - j - first) as usize / 2])
        };
        let polynomial = powers
            .sum((order % 2..=order).step_by(2), weighted)
            .map(|part| part.shifted(1));
        if order.is_multiple_of(2) {
            -inner - &polynomial
        } else {
            inner - &polynomial
        }
    };
    Ok(orders.zip(inner).map(value).collect())
}
