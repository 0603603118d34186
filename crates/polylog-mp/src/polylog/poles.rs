//! Li_(−n)(e^μ) = n! Σ (2πik − μ)^(−n−1) over all integers k, which is short when n is large.

use rug::Float;

use super::Point;
use crate::ball::Ball;
use crate::complex::ComplexBall;
use crate::cost;
use crate::magnitude::Magnitude;

/// The K at which the terms with |k| > K have fallen to 2^-`bits` of the largest.
fn reach(n: u32, point: &Point, bits: u32) -> Option<u32> {
    let log_modulus = point.z.lower().log2().abs() * std::f64::consts::LN_2 + 0.4;
    let decay = (f64::from(bits + 24) / f64::from(n + 1)).exp2();
    let reach = (log_modulus.hypot(std::f64::consts::PI) * decay / std::f64::consts::TAU).ceil();
    (reach < 1e6).then_some(reach as u32)
}

pub(super) fn cost(n: u32, point: &Point, bits: u32) -> Option<f64> {
    let products = f64::from(2 * reach(n, point, bits)? + 1) * f64::from(12 * n.ilog2() + 12);
    Some(
        products * cost::product(bits + 64)
            + cost::logarithm(bits, false)
            + 4.0 * f64::from(n) * cost::addition(bits),
    )
}

pub(super) fn evaluate(n: u32, point: &Point, bits: u32) -> ComplexBall {
    let reach = reach(n, point, bits).unwrap_or(1);
    let bits = bits + 2 * n.ilog2() + reach.ilog2() + 8;
    let pi = Ball::pi(bits);
    // Any logarithm will do, so take one whose cut is far from z.
    let mut log;
    if point.z.re.is_negative() {
        log = (-point.z.with_prec(bits)).ln();
        log.im += &pi;
    } else {
        log = point.log(bits);
    }
    let term = |k: i64| {
        ComplexBall {
            re: -log.re.clone(),
            im: &pi * (2 * k) - &log.im,
        }
        .recip()
        .pow(n + 1)
    };
    let sum = (1..=reach.into()).fold(term(0), |sum, k| sum + &term(k) + &term(-k));

    // As |Im μ| ≤ 2π, the k-th pole is at least 2π (|k| − 1) away. With s = n + 1 ≥ 2, the rest is
    // at most 2 Σ_{k≥K} (2πk)^-s ≤ 2 (K + 1) / (2πK)^s.
    let nearest = Magnitude::ONE / (&pi * (2 * i64::from(reach))).lower();
    let rest = nearest.pow(n as usize + 1) * (2 * reach as usize + 2);
    let factorial = Ball::rounded(bits, Float::factorial(n));
    sum.widened(rest, false).map(|part| part * &factorial)
}
