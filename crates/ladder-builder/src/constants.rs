//! The real numbers that the searches run on, in fixed point with error bounds.

use crate::Error;
use formula_mp::convert::root_ball;
use poly_z::Base;
use polylog_mp::{Ball, Family};
use pslq_engine::Value;
use rayon::prelude::*;
use rug::float::Round;
use rug::ops::Pow;
use rug::{Float, Integer, Rational};

/// Bits that absorb the rounding errors of a short computation.
const GUARD_BITS: u32 = 64;

/// The fewest bits that show the last of so many places.
pub(crate) fn bits_to_resolve(digits: u32) -> u32 {
    polylog_mp::bits_for_digits(digits) + 1
}

/// log2 of the base, rounded up. It may be too large for an `f64` itself.
pub(crate) fn log2_base(base: &Base) -> f64 {
    root_ball(base.as_real_root(), 64)
        .abs_bound()
        .log2()
        .to_f64()
}

/// Numbers times 2^bits, as integers, each with a bound on its error.
pub(crate) struct Constants {
    mids: Vec<Integer>,
    errors: Vec<Integer>,
    bits: u32,
}

impl Constants {
    pub(crate) fn new(balls: &[Ball], bits: u32) -> Result<Self, Error> {
        let fixed = |x: Float| {
            (x << bits)
                .to_integer_round(Round::Up)
                .map(|(x, _)| x)
                .ok_or(pslq_engine::Error::NotFinite)
        };
        let mids = balls
            .iter()
            .map(|ball| fixed(ball.mid().clone()))
            .collect::<Result<_, _>>()?;
        let errors = balls
            .iter()
            .map(|ball| fixed(ball.rad()).map(|error| error + 1))
            .collect::<Result<_, _>>()?;
        Ok(Self { mids, errors, bits })
    }

    /// log(1 − α^−k) for each index k, and then log α.
    pub(crate) fn logarithms(base: &Base, indices: &[u32], bits: u32) -> Result<Self, Error> {
        let alpha = root_ball(base.as_real_root(), bits + GUARD_BITS);
        let one = Ball::from_rational(Rational::ONE, bits + GUARD_BITS);
        let inverse = &one / &alpha;
        let mut balls: Vec<Ball> = indices
            .par_iter()
            .map(|&k| (&one - &inverse.pow(k)).ln())
            .collect();
        balls.push(alpha.ln());
        Self::new(&balls, bits)
    }

    /// What the entries of a ladder stand for at order n: Li_n(α^−k)/k^(n−1) for each index k,
    /// then (2π)^2j/(2j)! · (−log α)^(n−2j)/(n−2j)! for 2j ≤ n, and at an odd order ζ(n).
    pub(crate) fn at_order(
        base: &Base,
        indices: &[u32],
        order: u32,
        bits: u32,
    ) -> Result<Self, Error> {
        let precision = bits + GUARD_BITS + 8 * order;
        let alpha = root_ball(base.as_real_root(), precision);
        let exact = |n: Integer| Ball::from_rational(&n.into(), precision);
        let polylogs = || -> Result<Vec<Ball>, Error> {
            let values = Family::new(&alpha, indices)?.polylogs(order, bits)?;
            Ok(values
                .into_iter()
                .zip(indices)
                .map(|(value, &k)| value / &exact(Integer::from(k).pow(order - 1)))
                .collect())
        };
        let others = || -> Result<Vec<Ball>, Error> {
            let (minus_log, two_pi) = (-alpha.ln(), Ball::pi(precision) * &exact(2.into()));
            let divided_power = |x: &Ball, m: u32| x.pow(m) / &exact(Integer::factorial(m).into());
            let products = (0..=order)
                .step_by(2)
                .map(|m| divided_power(&two_pi, m) * &divided_power(&minus_log, order - m));
            let zeta = (order % 2 == 1)
                .then(|| polylog_mp::zeta(order, bits))
                .transpose()?;
            Ok(products.chain(zeta).collect())
        };
        let (polylogs, others) = rayon::join(polylogs, others);
        Self::new(&[polylogs?, others?].concat(), bits)
    }

    /// Σ row_i · constant_i / divisor, for a positive divisor.
    pub(crate) fn combine(&self, row: &[Integer], divisor: &Integer) -> Result<Value, Error> {
        let (sum, error) = self.sum_and_error(row);
        self.value(sum / divisor, error / divisor + 2)
    }

    /// Whether Σ row_i · constant_i is zero to within its error.
    pub(crate) fn annihilated_by(&self, row: &[Integer]) -> bool {
        let (sum, error) = self.sum_and_error(row);
        sum.abs() <= error
    }

    fn sum_and_error(&self, row: &[Integer]) -> (Integer, Integer) {
        let (mut sum, mut error) = (Integer::new(), Integer::new());
        for ((factor, mid), bound) in row.iter().zip(&self.mids).zip(&self.errors) {
            sum += factor * mid;
            error += &*factor.as_abs() * bound;
        }
        (sum, error)
    }

    /// Each constant alone.
    pub(crate) fn values(&self) -> Result<Vec<Value>, Error> {
        let pairs = self.mids.iter().zip(&self.errors);
        pairs
            .map(|(mid, error)| self.value(mid.clone(), error.clone()))
            .collect()
    }

    /// The last constant alone.
    pub(crate) fn last(&self) -> Result<Value, Error> {
        let last = self.mids.len() - 1;
        self.value(self.mids[last].clone(), self.errors[last].clone())
    }

    fn value(&self, mid: Integer, error: Integer) -> Result<Value, Error> {
        Ok(Value::within(
            Rational::from(mid) >> self.bits,
            &(Rational::from(error) >> self.bits),
        )?)
    }
}
