//! Polylogarithms whose functional equations have no products of logarithms.

use rug::Rational;

use super::{Point, higher_orders};
use crate::ball::Ball;
use crate::complex::ComplexBall;
use crate::error::{Error, check_bits, check_range};
use crate::zeta::bernoulli;

/// Rogers' polylogarithm, with about `bits` bits after the point or of the largest term:
///
/// ```text
/// L_n(z) = Σ_{r=1}^{n} (1 − δ_(r,1) / n) (−log|z|)^(n−r) / (n−r)! · Li_r(z)
/// ```
///
/// It is real for real z ≤ 1, with L_n(0) = 0 and L_n(1) = ζ(n). It costs about as much as
/// [`polylogs_up_to`](super::polylogs_up_to).
///
/// ```
/// use polylog_mp::{ComplexBall, rogers};
///
/// let half = ComplexBall::from_rationals(&(1, 2).into(), &0.into(), 64);
/// let value = rogers(2, &half, 100)?; // π²/12
/// assert!((value.re.mid().to_f64() - 0.8224670334241132).abs() < 1e-15);
/// # Ok::<(), polylog_mp::Error>(())
/// ```
///
/// # Errors
///
/// If the order is not from 2 to 4096, if `z` is not finite or is an inexact zero, and past the
/// limits on the bits and the work.
pub fn rogers(order: u32, z: &ComplexBall, bits: u32) -> Result<ComplexBall, Error> {
    let (point, bits) = prepare(order, z, bits)?;
    let mut coefficients = vec![Rational::from(1)];
    for j in 1..order {
        coefficients.push(-coefficients[j as usize - 1].clone() / j);
    }
    coefficients[order as usize - 1] *= Rational::from((order - 1, order));
    combine(&coefficients, &point, bits)
}

/// Zagier's single-valued polylogarithm, with about `bits` bits after the point:
///
/// ```text
/// P_n(z) = Re or Im of Σ_{j=0}^{n−1} 2^j B_j / j! · log^j|z| · Li_(n−j)(z)
/// ```
///
/// The real part is taken for odd n and the imaginary part for even n, and B_1 = −1/2. It is
/// continuous in the whole plane, and P_2 is the Bloch–Wigner function. The cost and the errors are
/// those of [`rogers`].
///
/// ```
/// use polylog_mp::{ComplexBall, single_valued};
///
/// let i = ComplexBall::from_rationals(&0.into(), &1.into(), 64);
/// let catalan = single_valued(2, &i, 100)?;
/// assert!((catalan.mid().to_f64() - 0.915965594177219).abs() < 1e-15);
/// # Ok::<(), polylog_mp::Error>(())
/// ```
pub fn single_valued(order: u32, z: &ComplexBall, bits: u32) -> Result<Ball, Error> {
    let (mut point, bits) = prepare(order, z, bits)?;
    // P_n(1/z) = (−1)^(n−1) P_n(z), which keeps the sum off the cut.
    let inverted = point.is_outside_circle();
    if inverted {
        point = point.reciprocal(point.z.re.prec());
    }
    // 2^j B_j / j! = −2 (−1)^(j/2) ζ(j) / π^j for even j.
    let ratios = bernoulli::ratios((order - 1) / 2);
    let coefficient = |j: usize| match j % 4 {
        0 => Rational::from(&ratios[j / 2] * -2),
        2 => Rational::from(&ratios[j / 2] * 2),
        _ => Rational::from(if j == 1 { -1 } else { 0 }),
    };
    let coefficients: Vec<_> = (0..order as usize).map(coefficient).collect();
    let value = combine(&coefficients, &point, bits)?;
    Ok(match (order.is_multiple_of(2), inverted) {
        (false, _) => value.re,
        (true, false) => value.im,
        (true, true) => -value.im,
    })
}

fn prepare(order: u32, z: &ComplexBall, bits: u32) -> Result<(Point, u32), Error> {
    check_bits(bits)?;
    check_range("order", order, 2, bernoulli::MAX_INDEX)?;
    // The terms can cancel, by as much as the factors log^j|z| / π^j or log^j|z| / j! reach.
    let log = if z.is_zero() {
        0.0
    } else {
        z.upper().log2().abs()
    };
    let bits = bits
        + (f64::from(order - 1) * (log / 2.0).clamp(1.0, 1e9).log2()) as u32
        + order.ilog2()
        + 4;
    Ok((Point::new(z, bits)?, bits))
}

/// Σ `coefficients`\[j\] log^j|z| Li_(n−j)(z), where n ≥ 2 is the number of coefficients.
fn combine(coefficients: &[Rational], point: &Point, bits: u32) -> Result<ComplexBall, Error> {
    if point.z.is_zero() {
        return Ok(point.z.clone());
    }
    let log = point.z.norm().ln().shifted(-1);
    let values = higher_orders(2..=coefficients.len() as u32, point, bits)?;
    let weighted = |value: &ComplexBall, coefficient| {
        value.map(|part| part * &Ball::from_rational(coefficient, bits))
    };
    // Horner's rule in log|z|, whose first product is finite at z = 1 although Li_1 is not.
    let last = coefficients.len() - 1;
    let mut sum = weighted(
        &point.li1_times(&log.clone().into(), bits),
        &coefficients[last],
    );
    for (j, value) in (0..last).rev().zip(&values) {
        sum += &weighted(value, &coefficients[j]);
        if j > 0 {
            sum = sum.map(|part| part * &log);
        }
    }
    if sum.is_finite() {
        Ok(sum)
    } else {
        Err(Error::Unbounded)
    }
}
