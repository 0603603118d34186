//! Values that stay exact as long as they can, and their arithmetic.

use std::ops::Neg;

use polylog_mp::{Ball, ComplexBall, bits_for_digits};
use rug::Rational;

use crate::error::Error;
use crate::limits::MAX_DIGITS;

/// (re + i im), or that times π. With these, sin π is 0 and tan(π/2) is a pole.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Exact {
    pub re: Rational,
    pub im: Rational,
    /// False for zero.
    pub times_pi: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Value {
    Exact(Exact),
    Ball(ComplexBall),
}

/// Why an operation has no result. The pass adds the place.
pub(super) enum Fault {
    Pole,
    TooLarge,
    Domain(&'static str),
    /// At this precision, the argument cannot be told from the thing named.
    Near(&'static str),
    /// At this precision, the argument is too wide.
    Wide,
    Gamma,
    Polylog(polylog_mp::Error),
}

pub(super) type Outcome = Result<Value, Fault>;

impl From<Ball> for Value {
    fn from(ball: Ball) -> Self {
        Self::Ball(ball.into())
    }
}

impl Neg for Value {
    type Output = Self;

    fn neg(self) -> Self {
        match self {
            Self::Exact(z) => Self::exact(-z.re, -z.im, z.times_pi),
            Self::Ball(ball) => Self::Ball(-ball),
        }
    }
}

impl Value {
    pub(super) fn exact(re: Rational, im: Rational, times_pi: bool) -> Self {
        let times_pi = times_pi && (re != 0 || im != 0);
        Self::Exact(Exact { re, im, times_pi })
    }

    pub(super) fn real(value: impl Into<Rational>) -> Self {
        Self::exact(value.into(), Rational::new(), false)
    }

    pub(super) fn pi_times(value: impl Into<Rational>) -> Self {
        Self::exact(value.into(), Rational::new(), true)
    }

    /// The value, if it is a real fraction.
    pub(super) fn rational(&self) -> Option<&Rational> {
        match self {
            Self::Exact(z) if z.im == 0 && !z.times_pi => Some(&z.re),
            _ => None,
        }
    }

    /// t, if the value is tπ for a real fraction t.
    pub(super) fn angle(&self) -> Option<&Rational> {
        match self {
            Self::Exact(z) if z.im == 0 && (z.times_pi || z.re == 0) => Some(&z.re),
            _ => None,
        }
    }

    pub(super) fn is_zero(&self) -> bool {
        match self {
            Self::Exact(z) => z.re == 0 && z.im == 0,
            Self::Ball(ball) => ball.re.is_zero() && ball.im.is_zero(),
        }
    }

    pub(super) fn is_real(&self) -> bool {
        match self {
            Self::Exact(z) => z.im == 0,
            Self::Ball(ball) => ball.is_real(),
        }
    }

    /// The bits that an exact value takes to write.
    pub(super) fn length(&self) -> u32 {
        let bits = |x: &Rational| x.numer().significant_bits() + x.denom().significant_bits();
        match self {
            Self::Exact(z) => bits(&z.re) + bits(&z.im),
            Self::Ball(_) => 0,
        }
    }

    pub(super) fn to_ball(&self, bits: u32) -> ComplexBall {
        match self {
            Self::Ball(ball) => ball.clone(),
            Self::Exact(z) => {
                let ball = ComplexBall::from_rationals(&z.re, &z.im, bits);
                if z.times_pi {
                    ball * Ball::pi(bits)
                } else {
                    ball
                }
            }
        }
    }

    pub(super) fn times_i(self) -> Self {
        match self {
            Self::Exact(z) => Self::exact(-z.im, z.re, z.times_pi),
            Self::Ball(z) => Self::Ball(ComplexBall {
                re: -z.im,
                im: z.re,
            }),
        }
    }

    pub(super) fn re(&self) -> Self {
        match self {
            Self::Exact(z) => Self::exact(z.re.clone(), Rational::new(), z.times_pi),
            Self::Ball(z) => z.re.clone().into(),
        }
    }

    pub(super) fn im(&self) -> Self {
        -self.clone().times_i().re()
    }

    pub(super) fn conj(&self) -> Self {
        match self {
            Self::Exact(z) => Self::exact(z.re.clone(), -z.im.clone(), z.times_pi),
            Self::Ball(z) => Self::Ball(z.conj()),
        }
    }
}

/// The bits to which a value of so many digits is enclosed.
pub(super) fn bits_for(digits: u32) -> Result<u32, Error> {
    if digits > MAX_DIGITS {
        return Err(Error::Digits);
    }
    Ok(bits_for_digits(digits) + 12)
}

/// An e with radius < 2^e, and one with 2^e ≤ the modulus of the midpoint; very negative for zero.
pub(super) fn exponents(ball: &ComplexBall) -> (i64, i64) {
    let exponent = |x: &rug::Float| x.get_exp().map_or(i64::from(i32::MIN), i64::from);
    (
        exponent(&ball.re.rad()).max(exponent(&ball.im.rad())) + 1,
        exponent(ball.re.mid()).max(exponent(ball.im.mid())) - 1,
    )
}

/// The precision in bits at which a value that is not exact is computed.
#[derive(Clone, Copy)]
pub(super) struct Precision(pub u32);

impl Precision {
    pub(super) fn ball(self, value: &Value) -> ComplexBall {
        value.to_ball(self.0)
    }

    pub(super) fn add(self, left: &Value, right: &Value) -> Value {
        match (left, right) {
            _ if left.is_zero() => right.clone(),
            _ if right.is_zero() => left.clone(),
            (Value::Exact(a), Value::Exact(b)) if a.times_pi == b.times_pi => {
                Value::exact((&a.re + &b.re).into(), (&a.im + &b.im).into(), a.times_pi)
            }
            _ => Value::Ball(self.ball(left) + &self.ball(right)),
        }
    }

    pub(super) fn subtract(self, left: &Value, right: &Value) -> Value {
        self.add(left, &-right.clone())
    }

    pub(super) fn multiply(self, left: &Value, right: &Value) -> Value {
        match (left, right) {
            _ if left.is_zero() || right.is_zero() => Value::real(0),
            (Value::Exact(z), real) | (real, Value::Exact(z)) if let Some(x) = real.rational() => {
                Value::exact((&z.re * x).into(), (&z.im * x).into(), z.times_pi)
            }
            (Value::Exact(a), Value::Exact(b)) if !(a.times_pi && b.times_pi) => Value::exact(
                a.re.clone() * &b.re - a.im.clone() * &b.im,
                a.re.clone() * &b.im + a.im.clone() * &b.re,
                a.times_pi || b.times_pi,
            ),
            _ => Value::Ball(self.ball(left) * &self.ball(right)),
        }
    }

    pub(super) fn divide(self, left: &Value, right: &Value) -> Outcome {
        match (left, right) {
            _ if right.is_zero() => Err(Fault::Pole),
            (Value::Exact(a), Value::Exact(b)) if a.times_pi && b.times_pi => {
                let plain = |z: &Exact| Value::exact(z.re.clone(), z.im.clone(), false);
                self.divide(&plain(a), &plain(b))
            }
            (_, Value::Exact(b)) if !b.times_pi => {
                let reciprocal = if b.im == 0 {
                    Value::real(b.re.clone().recip())
                } else {
                    let norm = b.re.clone().square() + b.im.clone().square();
                    Value::exact(b.re.clone() / &norm, -b.im.clone() / norm, false)
                };
                Ok(self.multiply(left, &reciprocal))
            }
            _ => match self.ball(right) {
                divisor if divisor.contains_zero() => Err(Fault::Near("a pole")),
                divisor => Ok(self.multiply(left, &Value::Ball(divisor.recip()))),
            },
        }
    }
}
