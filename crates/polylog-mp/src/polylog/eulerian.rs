//! Li_(−n)(z) = z A_n(z) / (1 − z)^(n+1), with the Eulerian polynomial A_n. Nothing is truncated.

use rug::Integer;

use super::Point;
use crate::ball::Ball;
use crate::complex::ComplexBall;
use crate::cost;

/// The coefficients of A_n take n² log n bits, and are not made beyond this n.
const MAX_DEGREE: u32 = 1 << 14;

pub(super) fn cost(n: u32, bits: u32) -> Option<f64> {
    let table = || f64::from(n * n) * cost::addition(n * n.ilog2() / 2);
    (n <= MAX_DEGREE).then(|| table() + 8.0 * f64::from(n) * cost::product(bits + n))
}

/// The first half of the coefficients of A_n, which read the same from either end.
fn eulerian_numbers(n: u32) -> Vec<Integer> {
    // A(m, k) = (k + 1) A(m−1, k) + (m − k) A(m−1, k−1).
    let mut row = vec![Integer::from(1)];
    for m in 3..=n {
        if m % 2 == 1 {
            row.push(row[row.len() - 1].clone());
        }
        for k in (1..row.len()).rev() {
            let (before, rest) = row.split_at_mut(k);
            rest[0] *= k as u32 + 1;
            rest[0] += &before[k - 1] * (m - k as u32);
        }
    }
    row
}

pub(super) fn evaluate(n: u32, point: &Point, bits: u32) -> ComplexBall {
    // Off the positive axis the terms cancel, by up to (π/2)^n away from the zeros.
    let bits = bits + n + 16;
    let (z, numbers) = (point.z.with_prec(bits), eulerian_numbers(n));
    let numerator = (0..n).fold(ComplexBall::integer(0, bits), |sum, k| {
        (sum + Ball::rounded(bits, &numbers[k.min(n - 1 - k) as usize])) * &z
    });
    numerator * &point.complement.with_prec(bits).recip().pow(n + 1)
}
