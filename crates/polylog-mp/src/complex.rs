//! Complex numbers with error bounds.

use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::{Float, Rational};

use crate::ball::{Ball, power};
use crate::magnitude::Magnitude;

/// A number with a larger binary exponent is scaled before it is squared. Soundness does not need
/// it, but MPFR's exponents end at ±2^30.
const MAX_SQUARED_EXPONENT: i32 = 1 << 28;

/// A complex number known to lie in a rectangle.
///
/// A real number has an imaginary part of exactly zero, which is how a point on a branch cut is
/// told from the points beside it.
///
/// It has the operators of a [`Ball`], and the other operand may also be one.
///
/// ```
/// use polylog_mp::{Ball, ComplexBall};
///
/// let z = ComplexBall::from_rationals(&1.into(), &2.into(), 100);
/// let square = (&z - 1) * (&z - 1) / 4;
/// assert!((square * Ball::pi(100) + Ball::pi(100)).contains_zero());
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct ComplexBall {
    /// The real part.
    pub re: Ball,
    /// The imaginary part.
    pub im: Ball,
}

impl From<Ball> for ComplexBall {
    fn from(re: Ball) -> Self {
        Self {
            im: Ball::rounded(re.prec(), 0),
            re,
        }
    }
}

impl ComplexBall {
    /// A rectangle around `re` + i `im`, with midpoints of `bits` bits.
    pub fn from_rationals(re: &Rational, im: &Rational, bits: u32) -> Self {
        Self {
            re: Ball::from_rational(re, bits),
            im: Ball::from_rational(im, bits),
        }
    }

    /// Whether both parts are finite.
    pub fn is_finite(&self) -> bool {
        self.re.is_finite() && self.im.is_finite()
    }

    /// Whether zero lies in the rectangle.
    pub fn contains_zero(&self) -> bool {
        self.re.contains_zero() && self.im.contains_zero()
    }

    pub(crate) fn integer(value: i32, bits: u32) -> Self {
        Ball::rounded(bits, value).into()
    }

    /// Whether the imaginary part is exactly zero.
    pub fn is_real(&self) -> bool {
        self.im.is_zero()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    pub(crate) fn is_minus_one(&self) -> bool {
        self.is_real() && *self.re.mid() == -1 && self.re.error().is_zero()
    }

    pub(crate) fn prec(&self) -> u32 {
        self.re.prec().max(self.im.prec())
    }

    pub(crate) fn with_re(&self, re: Ball) -> Self {
        let im = self.im.clone();
        Self { re, im }
    }

    pub(crate) fn with_prec(&self, bits: u32) -> Self {
        self.map(|part| part.with_prec(bits))
    }

    /// Applies a real-linear map to both parts.
    pub(crate) fn map(&self, linear: impl Fn(&Ball) -> Ball) -> Self {
        Self {
            re: linear(&self.re),
            im: linear(&self.im),
        }
    }

    /// At least max |z|.
    pub(crate) fn upper(&self) -> Magnitude {
        self.re.upper().hypot(self.im.upper())
    }

    /// At most min |z|, and no less than 70% of it.
    pub(crate) fn lower(&self) -> Magnitude {
        self.re.lower().max(self.im.lower())
    }

    /// At least the distance from the midpoint to any corner.
    pub(crate) fn error(&self) -> Magnitude {
        self.re.error() + self.im.error()
    }

    /// Adds `error` to the radii, but keeps the number real if it is known to be.
    pub(crate) fn widened(self, error: Magnitude, real: bool) -> Self {
        let re = self.re.widened(error);
        if real {
            re.into()
        } else {
            Self {
                re,
                im: self.im.widened(error),
            }
        }
    }

    /// |z|².
    pub(crate) fn norm(&self) -> Ball {
        &self.re * &self.re + &(&self.im * &self.im)
    }

    /// (w, k) with z = 4^k w and w near 1 in size, if |z|² might be outside MPFR's range.
    fn rescaled(&self) -> Option<(Self, i32)> {
        let exponent = self.re.mid().get_exp().max(self.im.mid().get_exp())?;
        let half = exponent / 2;
        (exponent.abs() > MAX_SQUARED_EXPONENT)
            .then(|| (self.map(|part| part.shifted(-2 * half)), half))
    }

    /// 1 / z. It is infinite if the rectangle comes near zero.
    pub fn recip(&self) -> Self {
        if self.is_real() {
            return self.re.recip().into();
        }
        if let Some((scaled, half)) = self.rescaled() {
            return scaled.recip().map(|part| part.shifted(-2 * half));
        }
        let scale = self.norm().recip();
        Self {
            re: &self.re * &scale,
            im: -(&self.im * &scale),
        }
    }

    /// The power with the given exponent, by repeated squaring.
    pub fn pow(&self, exponent: u32) -> Self {
        if self.is_real() {
            return self.re.pow(exponent).into();
        }
        power::<Self>(self, exponent).unwrap_or_else(|| Self::integer(1, self.re.prec()))
    }

    /// The principal root, which is i√−x for a negative x. It is infinite if the rectangle contains
    /// zero or straddles the negative axis.
    pub fn sqrt(&self) -> Self {
        if self.is_real() && self.re.is_negative() {
            return Self {
                re: self.im.clone(),
                im: self.re.abs().sqrt(),
            };
        }
        if self.is_real() {
            return self.re.sqrt().into();
        }
        if let Some((scaled, half)) = self.rescaled() {
            return scaled.sqrt().map(|part| part.shifted(half));
        }
        // The larger part is √((|z| + |x|) / 2), and the product of the parts is y / 2.
        let modulus = self.norm().sqrt();
        if self.re.mid().is_sign_positive() {
            let re = (modulus + &self.re).shifted(-1).sqrt();
            return Self {
                im: self.im.shifted(-1) / &re,
                re,
            };
        }
        let mut im = (modulus - &self.re).shifted(-1).sqrt();
        if self.im.lower().is_zero() {
            im = im.widened(Magnitude::INFINITY);
        } else if !self.im.is_positive() {
            im = -im;
        }
        Self {
            re: self.im.shifted(-1) / &im,
            im,
        }
    }

    /// The principal logarithm, whose imaginary part is π on the negative axis.
    pub fn ln(&self) -> Self {
        let re = match self.rescaled() {
            Some(_) => self.abs().ln(),
            None => self.norm().ln().shifted(-1),
        };
        Self { re, im: self.arg() }
    }

    /// log(1 + z), with a small relative error, for |z| < 1.
    pub(crate) fn ln_1p(&self) -> Self {
        let re = (self.norm() + &self.re.shifted(1)).ln_1p().shifted(-1);
        Self {
            re,
            im: (self + 1).arg(),
        }
    }

    /// The argument, from −π to π. It is π on the negative axis.
    pub fn arg(&self) -> Ball {
        let bits = self.prec();
        if self.is_real() && !self.re.lower().is_zero() {
            return if self.re.is_positive() {
                Ball::rounded(bits, 0)
            } else {
                Ball::pi(bits)
            };
        }
        if self.im.lower().is_zero() && !self.re.is_positive() {
            // The rectangle meets the cut, on whose sides the argument is π and −π.
            return Ball::around(Float::new(bits), Magnitude::count(4));
        }
        // d arg z = (x dy − y dx) / |z|².
        let change = self.re.upper() * self.im.error() + self.im.upper() * self.re.error();
        let error = change / self.lower() / self.lower();
        Ball::rounded(bits, self.im.mid().atan2_ref(self.re.mid())).widened(error)
    }
}

impl Neg for ComplexBall {
    type Output = Self;

    fn neg(self) -> Self {
        Self {
            re: -self.re,
            im: -self.im,
        }
    }
}

/// Implements an operator, given the two parts of its result.
macro_rules! operator {
    ($name:ident, $method:ident, |$left:ident, $right:ident| $parts:expr) => {
        impl $name<&ComplexBall> for &ComplexBall {
            type Output = ComplexBall;

            fn $method(self, $right: &ComplexBall) -> ComplexBall {
                let $left = self;
                let (re, im) = $parts;
                ComplexBall { re, im }
            }
        }
    };
}

operator!(Add, add, |left, right| (
    &left.re + &right.re,
    &left.im + &right.im
));
operator!(Sub, sub, |left, right| (
    &left.re - &right.re,
    &left.im - &right.im
));
operator!(Mul, mul, |left, right| match (left, right) {
    (z, real) | (real, z) if real.is_real() => (&z.re * &real.re, &z.im * &real.re),
    _ => (
        &left.re * &right.re - &(&left.im * &right.im),
        &left.re * &right.im + &(&left.im * &right.re)
    ),
});

impl Div<&ComplexBall> for &ComplexBall {
    type Output = ComplexBall;

    #[allow(clippy::suspicious_arithmetic_impl, reason = "it is the reciprocal")]
    fn div(self, divisor: &ComplexBall) -> ComplexBall {
        if divisor.is_real() {
            self.map(|part| part / &divisor.re)
        } else {
            self * divisor.recip()
        }
    }
}
