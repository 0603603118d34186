//! Li_(−n)(z) = Σ k^n z^k, for a small z. The terms may rise steeply before they fall.

use super::Point;
use crate::ball::Ball;
use crate::complex::ComplexBall;
use crate::cost;
use crate::magnitude::Magnitude;

/// Another method is better long before this many terms.
const MAX_TERMS: u32 = 1 << 16;

/// How many terms to sum, and a bound on the rest.
fn truncation(n: u32, modulus: Magnitude, bits: u32) -> Option<(u32, Magnitude)> {
    if modulus.bits() >= 0 {
        return None;
    }
    let term = |k: u32| Magnitude::count(k as usize).pow(n as usize) * modulus.pow(k as usize);
    let mut largest = modulus;
    (2..MAX_TERMS).find_map(|k| {
        // The ratio (1 + 1/k)^n ρ of one term to the last only falls from here on.
        let growth = Magnitude::ONE + Magnitude::inverse_power(k as usize, 1);
        let rest = term(k) * (growth.pow(n as usize) * modulus).geometric_sum();
        largest = largest.max(term(k));
        (rest < largest.shifted(-i64::from(bits))).then_some((k - 1, rest))
    })
}

pub(super) fn cost(n: u32, point: &Point, bits: u32) -> Option<f64> {
    // At a low order, counting the terms would take longer than the Eulerian polynomial.
    let (terms, _) = (n >= 16).then(|| truncation(n, point.z.upper(), bits))??;
    Some(f64::from(terms * (8 + 2 * n.ilog2())) * cost::product(bits + terms))
}

pub(super) fn evaluate(n: u32, point: &Point, bits: u32) -> ComplexBall {
    let (terms, rest) = truncation(n, point.z.upper(), bits).unwrap_or((0, Magnitude::INFINITY));
    // A rectangle can grow by √2 in each product.
    let bits = bits + terms / 2 + n.ilog2() + 16;
    let z = point.z.with_prec(bits);
    let sum = (1..=terms)
        .rev()
        .fold(ComplexBall::integer(0, bits), |sum, k| {
            (sum + Ball::rounded(bits, k).pow(n)) * &z
        });
    sum.widened(rest, false)
}
