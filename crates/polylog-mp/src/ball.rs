//! Real numbers with error bounds.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::float::{Constant, Round, exp_min, prec_max};
use rug::ops::AssignRound;
use rug::{Float, Integer, Rational};

use crate::magnitude::Magnitude;

/// A real number known to lie within a radius of a midpoint.
///
/// The result of an operation contains every value that the operation takes on its operands, and
/// has the greater of their precisions. Where there is no such interval, as in a division by a
/// ball around zero, the radius is infinite.
///
/// `+`, `-`, `*` and `/` take balls by value or by reference, and so do `+=` and its like. The right
/// operand may be any [machine integer](crate::MachineInteger), the left an `i32`, and either an
/// [`Integer`]. An integer is exact, and the result has the precision of the ball.
///
/// ```
/// use polylog_mp::{Ball, rug::Rational};
///
/// let third = Ball::from_rational(&Rational::from((1, 3)), 100);
/// let difference = 3 * &third - 1;
/// assert!(difference.contains_zero() && difference.rad() < 1e-29);
///
/// let mut sum = Ball::pi(100).pow(2) / 6;
/// sum -= polylog_mp::zeta(2, 100).unwrap();
/// assert!(sum.contains_zero());
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Ball {
    mid: Float,
    rad: Magnitude,
}

impl Ball {
    /// The ball of the numbers within |`rad`| of `mid`.
    pub fn new(mid: Float, rad: Float) -> Self {
        Self::around(mid, Magnitude::above(&rad))
    }

    /// A ball around `value`, with a midpoint of `bits` bits.
    pub fn from_rational(value: &Rational, bits: u32) -> Self {
        Self::rounded(bits, value)
    }

    /// π, with a midpoint of `bits` bits.
    pub fn pi(bits: u32) -> Self {
        Self::rounded(bits, Constant::Pi)
    }

    /// The midpoint.
    pub fn mid(&self) -> &Float {
        &self.mid
    }

    /// The radius.
    pub fn rad(&self) -> Float {
        self.rad.to_float()
    }

    /// Whether the midpoint and the radius are both finite.
    pub fn is_finite(&self) -> bool {
        self.rad.is_finite()
    }

    /// Whether zero lies in the ball. If not, the number is proven to differ from zero.
    pub fn contains_zero(&self) -> bool {
        if Magnitude::below(&self.mid) > self.rad {
            return false;
        }
        !self.is_finite() || self.mid.cmp_abs(&self.rad()) != Some(Ordering::Greater)
    }

    /// A bound on the absolute value of every number in the ball.
    pub fn abs_bound(&self) -> Float {
        self.upper().to_float()
    }

    /// The natural logarithm.
    pub fn ln(&self) -> Self {
        // The slope is at most 1 / min x.
        Self::rounded(self.prec(), self.mid.ln_ref()).widened(self.rad / self.lower())
    }

    /// The power with the given exponent, by repeated squaring.
    pub fn pow(&self, exponent: u32) -> Self {
        power::<Self>(self, exponent).unwrap_or_else(|| Self::rounded(self.prec(), 1))
    }

    pub(crate) fn around(mid: Float, rad: Magnitude) -> Self {
        let rad = if mid.is_finite() {
            rad
        } else {
            Magnitude::INFINITY
        };
        Self { mid, rad }
    }

    /// A ball around anything that MPFR rounds correctly.
    pub(crate) fn rounded<T>(bits: u32, value: T) -> Self
    where
        Float: AssignRound<T, Round = Round, Ordering = Ordering>,
    {
        let bits = bits.clamp(2, prec_max());
        let (mid, direction) = Float::with_val_round(bits, value, Round::Nearest);
        if direction == Ordering::Equal {
            return Self::around(mid, Magnitude::ZERO);
        }
        // One unit in the last place, or the least float if the result may have underflowed.
        let last_place = mid
            .get_exp()
            .map_or(i64::MIN, |top| i64::from(top) - i64::from(bits));
        Self::around(
            mid,
            Magnitude::power_of_two(last_place.max(exp_min().into())),
        )
    }

    /// The number `value` / 2^`scale`, with the given radius.
    pub(crate) fn from_fixed(value: &Integer, scale: u32, rad: Magnitude) -> Self {
        let bits = value.significant_bits().max(scale).max(2);
        Self::around(Float::with_val(bits, value) >> scale, rad)
    }

    pub(crate) fn prec(&self) -> u32 {
        self.mid.prec()
    }

    /// The same number with a midpoint of `bits` bits.
    pub(crate) fn with_prec(&self, bits: u32) -> Self {
        Self::rounded(bits, &self.mid).widened(self.rad)
    }

    pub(crate) fn error(&self) -> Magnitude {
        self.rad
    }

    pub(crate) fn widened(mut self, error: Magnitude) -> Self {
        self.rad = self.rad + error;
        self
    }

    /// Whether the ball is the single point zero.
    pub fn is_zero(&self) -> bool {
        self.mid.is_zero() && self.rad.is_zero()
    }

    /// Whether every number in the ball is above zero.
    pub fn is_positive(&self) -> bool {
        self.mid > 0 && !self.lower().is_zero()
    }

    /// Whether every number in the ball is below zero.
    pub fn is_negative(&self) -> bool {
        self.mid < 0 && !self.lower().is_zero()
    }

    /// At least max |x|.
    pub(crate) fn upper(&self) -> Magnitude {
        Magnitude::above(&self.mid) + self.rad
    }

    /// At most min |x|.
    pub(crate) fn lower(&self) -> Magnitude {
        Magnitude::below(&self.mid).minus_down(self.rad)
    }

    /// The product with 2^`shift`.
    pub(crate) fn shifted(&self, shift: i32) -> Self {
        Self::rounded(self.prec(), &self.mid << shift).widened(self.rad.shifted(shift.into()))
    }

    pub(crate) fn recip(&self) -> Self {
        Self::rounded(2, 1) / self
    }

    /// The square root. It is infinite unless the ball is positive.
    pub fn sqrt(&self) -> Self {
        // |√x − √m| = |x − m| / (√x + √m) ≤ r / √m.
        let root = Self::rounded(self.prec(), self.mid.sqrt_ref());
        let error = self.rad / root.lower();
        root.widened(if self.is_positive() {
            error
        } else {
            Magnitude::INFINITY
        })
    }

    /// log(1 + x), with a small relative error when x is small.
    pub(crate) fn ln_1p(&self) -> Self {
        let error = self.rad / (self + 1).lower();
        Self::rounded(self.prec(), self.mid.ln_1p_ref()).widened(error)
    }
}

/// `base`^`exponent` by repeated squaring, or `None` for the exponent 0.
pub(crate) fn power<T: Clone>(base: &T, exponent: u32) -> Option<T>
where
    for<'a> &'a T: Mul<Output = T>,
{
    let step = |power: T, bit: u32| {
        let square = &power * &power;
        if exponent >> bit & 1 == 1 {
            &square * base
        } else {
            square
        }
    };
    Some(
        (0..exponent.checked_ilog2()?)
            .rev()
            .fold(base.clone(), step),
    )
}

impl Neg for Ball {
    type Output = Ball;

    fn neg(self) -> Ball {
        Ball {
            mid: -self.mid,
            rad: self.rad,
        }
    }
}

/// Implements an operator, given how far the operands' radii can move its result.
macro_rules! operator {
    ($name:ident, $method:ident, |$left:ident, $right:ident| $error:expr) => {
        impl $name<&Ball> for &Ball {
            type Output = Ball;

            #[allow(clippy::suspicious_arithmetic_impl, reason = "errors always add")]
            fn $method(self, $right: &Ball) -> Ball {
                let $left = self;
                let bits = $left.prec().max($right.prec());
                Ball::rounded(bits, $name::$method(&$left.mid, &$right.mid)).widened($error)
            }
        }
    };
}

operator!(Add, add, |left, right| left.rad + right.rad);
operator!(Sub, sub, |left, right| left.rad + right.rad);
// xy − ab = (x − a) y + a (y − b).
operator!(Mul, mul, |left, right| left.rad * right.upper()
    + Magnitude::above(&left.mid) * right.rad);
// x/y − a/b = ((x − a) − (a/b)(y − b)) / y.
operator!(Div, div, |left, right| {
    let quotient = Magnitude::above(&left.mid) / Magnitude::below(&right.mid);
    (left.rad + quotient * right.rad) / right.lower()
});

/// Writes `[mid +/- radius]`, an interval that contains the ball, without digits that the radius
/// makes meaningless. A precision such as `{:.10}` limits the digits further.
///
/// ```
/// let pi = polylog_mp::Ball::pi(100);
/// assert_eq!(format!("{pi:.5}"), "[3.1416 +/- 1.01e-4]");
/// ```
impl std::fmt::Display for Ball {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (mid, radius) = (self.mid(), self.rad());
        let good = match (mid.get_exp(), radius.get_exp()) {
            (Some(size), Some(error)) => {
                (i64::from(size) - i64::from(error)).clamp(0, mid.prec().into())
            }
            _ => mid.prec().into(),
        };
        let digits = (good as usize * 3 / 10 + 1)
            .min(formatter.precision().unwrap_or(usize::MAX))
            .max(1);
        let mut radius = Float::with_val_round(32, &radius, Round::Up).0;
        if let (_, _, Some(exponent)) = mid.to_sign_string_exp(10, Some(digits)) {
            // A unit in the last digit that is shown.
            let power = Float::i_pow_u(10, exponent.abs_diff(digits as i32));
            let unit = if exponent < digits as i32 {
                Float::with_val_round(32, power, Round::Down).0.recip()
            } else {
                Float::with_val_round(32, power, Round::Up).0
            };
            radius = (radius + unit) * 1.001;
        }
        let radius = radius.to_string_radix_round(10, Some(3), Round::Up);
        write!(
            formatter,
            "[{} +/- {radius}]",
            mid.to_string_radix(10, Some(digits))
        )
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng, rngs::SmallRng};

    use super::*;

    /// A wide ball of low precision, and one of its two ends as a precise point.
    fn ball_and_end(rng: &mut SmallRng) -> (Ball, Ball) {
        let mid = Float::with_val(20, rng.random_range(-3.0..3.0));
        let rad = Float::with_val(20, rng.random::<f64>()) >> rng.random_range(0..30);
        let end = Float::with_val(300, &rad) * [-1, 1][rng.random_range(0..2)] + &mid;
        (Ball::new(mid, rad), Ball::rounded(300, end))
    }

    #[test]
    fn results_contain_the_values_at_the_ends() {
        let operations: [fn(&Ball, &Ball) -> Ball; 17] = [
            |left, right| left + right,
            |left, right| left - right,
            |left, right| left * right,
            |left, right| left / right,
            |ball, _| ball.ln(),
            |ball, _| ball.ln_1p(),
            |ball, _| ball.exp(),
            |ball, _| ball.sqrt(),
            |ball, _| ball.sin(),
            |ball, _| ball.cos(),
            |ball, _| ball.sinh(),
            |ball, _| ball.cosh(),
            |ball, _| ball.tanh(),
            |ball, _| ball.abs(),
            |ball, _| ball.pow(7),
            |ball, _| ball * -9 + 2,
            |ball, _| (ball / 7).shifted(3),
        ];
        let mut rng = SmallRng::seed_from_u64(2);
        for (number, operation) in operations.iter().enumerate() {
            let mut finite = 0;
            for _ in 0..1000 {
                let (left, right) = (ball_and_end(&mut rng), ball_and_end(&mut rng));
                let (wide, point) = (operation(&left.0, &right.0), operation(&left.1, &right.1));
                if wide.is_finite() {
                    finite += 1;
                    assert!(
                        point.is_finite() && (point - &wide).contains_zero(),
                        "{number}"
                    );
                }
            }
            assert!(finite > 400, "{number}");
        }
    }

    #[test]
    fn underflow_and_overflow_are_covered() {
        let tiny = Ball::rounded(53, 0.5).pow(u32::MAX);
        assert!(tiny.mid().is_zero() && tiny.rad() > 0);
        assert!(!Ball::rounded(53, 2).pow(u32::MAX).is_finite());
    }
}
