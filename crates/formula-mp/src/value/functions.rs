//! Powers and the elementary functions, with their principal values.
//!
//! On a cut, log and the roots are continuous from above. The inverse functions follow from their
//! usual expressions in those, which gives the values of Mathematica and mpmath.

use polylog_mp::{Ball, ComplexBall};
use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use super::arithmetic::{Fault, Outcome, Precision, Value};
use crate::tree::Function;

/// A longer power or factorial is not worked out exactly.
pub(super) const MAX_EXACT_BITS: u64 = 1 << 23;

/// e to a higher power is beyond the range of MPFR.
const MAX_EXPONENT: f64 = 7.44e8;
/// This far from the real axis, sine and cosine near the end of MPFR's range, while their quotient is
/// close to ±i.
const FAR: f64 = 1e8;

impl Precision {
    pub(super) fn call(self, function: Function, z: &Value) -> Outcome {
        use Function::*;
        let one = &Value::real(1);
        let of = |function| self.call(function, z);
        let turned = |function| self.call(function, &z.clone().times_i());
        Ok(match function {
            Sqrt => self.sqrt(z)?,
            Cbrt => self.power(z, &Value::real((1, 3)))?,
            Exp => self.exp(z)?,
            Log => self.log(z)?,
            Sin => match z.angle() {
                Some(t) => self.cos_pi(Rational::from((1, 2)) - t),
                None => Value::Ball(self.ball(z).sin()),
            },
            Cos => match z.angle() {
                Some(t) => self.cos_pi(t.clone()),
                None => Value::Ball(self.ball(z).cos()),
            },
            Tan | Cot if self.is_far(&z.im()) => {
                let tangent = -self.far_tanh(&z.clone().times_i())?.times_i();
                if function == Tan {
                    tangent
                } else {
                    self.divide(one, &tangent)?
                }
            }
            Tan => self.divide(&of(Sin)?, &of(Cos)?)?,
            Cot => self.divide(&of(Cos)?, &of(Sin)?)?,
            Sec => self.divide(one, &of(Cos)?)?,
            Csc => self.divide(one, &of(Sin)?)?,
            Sinh => -turned(Sin)?.times_i(),
            Cosh => turned(Cos)?,
            Tanh if z.is_real() => self.ball(z).re.tanh().into(),
            Tanh => -turned(Tan)?.times_i(),
            Coth if self.is_far(&z.re()) => self.divide(one, &of(Tanh)?)?,
            Coth => self.divide(&of(Cosh)?, &of(Sinh)?)?,
            Asin => self.angle_of(&self.cathetus(z)?, z)?,
            Acos => self.angle_of(z, &self.cathetus(z)?)?,
            Atan if z.is_real() => self.angle_of(one, z)?,
            Atan => -turned(Atanh)?.times_i(),
            Acot if z.is_zero() => Value::pi_times((1, 2)),
            Acot => self.call(Atan, &self.divide(one, z)?)?,
            Acoth if z.is_zero() => Value::pi_times((1, 2)).times_i(),
            Asec | Acsc | Asech | Acsch | Acoth => {
                let outer = function.of_reciprocal().expect("it is one of those");
                self.call(outer, &self.divide(one, z)?)?
            }
            Asinh => self.log(&self.add(z, &self.cathetus(&z.clone().times_i())?))?,
            Acosh => {
                let roots = [self.add(z, one), self.subtract(z, one)].map(|w| self.sqrt(&w));
                let [first, second] = roots;
                self.log(&self.add(z, &self.multiply(&first?, &second?)))?
            }
            Atanh => {
                let logs = (
                    self.log(&self.add(one, z))?,
                    self.log(&self.subtract(one, z))?,
                );
                self.multiply(&self.subtract(&logs.0, &logs.1), &Value::real((1, 2)))
            }
            Gamma => self.gamma(z, self.0)?,
            Abs => match z {
                Value::Exact(x) if x.im == 0 => {
                    Value::exact(x.re.clone().abs(), 0.into(), x.times_pi)
                }
                Value::Exact(x) if !x.times_pi => self.sqrt(&self.multiply(z, &z.conj()))?,
                _ => self.ball(z).abs().into(),
            },
            Arg => self.arg(z)?,
            Re => z.re(),
            Im => z.im(),
            Conj => z.conj(),
        })
    }

    fn sqrt(self, z: &Value) -> Outcome {
        self.power(z, &Value::real((1, 2)))
    }

    fn is_far(self, x: &Value) -> bool {
        *self.ball(x).re.mid().as_abs() > FAR
    }

    /// tanh z = (1 − e^−2z) / (1 + e^−2z), taken on the side where the power is small.
    fn far_tanh(self, z: &Value) -> Outcome {
        if self.ball(z).re.mid().is_sign_negative() {
            return Ok(-self.far_tanh(&-z.clone())?);
        }
        let (one, power) = (
            Value::real(1),
            self.exp(&self.multiply(z, &Value::real(-2)))?,
        );
        self.divide(&self.subtract(&one, &power), &self.add(&one, &power))
    }

    /// √(1 − z²).
    fn cathetus(self, z: &Value) -> Outcome {
        self.sqrt(&self.subtract(&Value::real(1), &self.multiply(z, z)))
    }

    /// −i log(x + iy), where x² + y² = 1 unless both are real.
    fn angle_of(self, x: &Value, y: &Value) -> Outcome {
        let point = self.add(x, &y.clone().times_i());
        if x.is_real() && y.is_real() {
            self.arg(&point)
        } else {
            Ok(-self.log(&point)?.times_i())
        }
    }

    /// cos(tπ), exactly if it is rational.
    fn cos_pi(self, t: Rational) -> Value {
        let turns: Rational = t / 2;
        let t: Rational = (turns.clone() - turns.round()).abs() * 2;
        let rational_values = [(0, 2), (2, 1), (3, 0), (4, -1), (6, -2)];
        match rational_values
            .iter()
            .find(|(sixths, _)| t == Rational::from((*sixths, 6)))
        {
            Some(&(_, halves)) => Value::real((halves, 2)),
            None => self.ball(&Value::pi_times(t)).re.cos().into(),
        }
    }

    pub(super) fn exp(self, z: &Value) -> Outcome {
        if let Some(t) = (-z.clone().times_i()).angle() {
            let sine = self.cos_pi(Rational::from((1, 2)) - t);
            return Ok(self.add(&self.cos_pi(t.clone()), &sine.times_i()));
        }
        let z = self.ball(z);
        if z.re.mid().clone() - z.re.rad() > MAX_EXPONENT {
            Err(Fault::TooLarge)
        } else {
            Ok(Value::Ball(z.exp()))
        }
    }

    /// The ball of a number that is on one side of the negative axis, or exactly on it.
    fn off_the_cut(self, z: &Value) -> Result<ComplexBall, Fault> {
        match self.ball(z) {
            _ if z.is_zero() => Err(Fault::Pole),
            z if z.contains_zero() => Err(Fault::Near("a branch point")),
            z if !z.is_real() && z.im.contains_zero() && !z.re.is_positive() => {
                Err(Fault::Near("a point of the branch cut"))
            }
            z => Ok(z),
        }
    }

    fn arg(self, z: &Value) -> Outcome {
        if z.is_zero() {
            return Err(Fault::Domain("zero has no argument"));
        }
        let ball = self.off_the_cut(z)?;
        let is_diagonal = matches!(z, Value::Exact(z) if *z.re.as_abs() == *z.im.as_abs());
        let angle = ball.arg();
        Ok(if ball.is_real() || ball.re.is_zero() || is_diagonal {
            let quarters = (angle.mid().to_f64() / std::f64::consts::FRAC_PI_4).round();
            Value::pi_times((quarters as i32, 4))
        } else {
            angle.into()
        })
    }

    fn log(self, z: &Value) -> Outcome {
        let size = self.off_the_cut(z)?.abs().ln();
        Ok(self.add(&size.into(), &self.arg(z)?.times_i()))
    }

    pub(super) fn power(self, base: &Value, exponent: &Value) -> Outcome {
        match exponent.rational() {
            Some(n) if n.is_integer() => self.integer_power(base, n.numer()),
            _ if base.is_zero() => match self.ball(exponent).re {
                re if re.is_positive() => Ok(Value::real(0)),
                re if re.is_negative() => Err(Fault::Pole),
                _ => Err(Fault::Domain("0 has only powers with a positive real part")),
            },
            Some(t) if base.is_real() && self.off_the_cut(base)?.re.is_negative() => {
                let turn = self.exp(&Value::pi_times(t.clone()).times_i())?;
                Ok(self.multiply(&self.power(&-base.clone(), exponent)?, &turn))
            }
            Some(t) if let Some(root) = base.rational().and_then(|x| exact_root(x, t.denom())) => {
                self.integer_power(&Value::real(root), t.numer())
            }
            Some(t) if *t.denom() == 2 => {
                self.integer_power(&Value::Ball(self.off_the_cut(base)?.sqrt()), t.numer())
            }
            _ => self.exp(&self.multiply(exponent, &self.log(base)?)),
        }
    }

    /// The root of odd degree `n` that is real for a real number.
    pub(super) fn surd(self, z: &Value, n: u32) -> Outcome {
        let exponent = Value::real((1, n));
        if z.is_real() && self.ball(z).re.is_negative() {
            Ok(-self.power(&-z.clone(), &exponent)?)
        } else {
            self.power(z, &exponent)
        }
    }

    fn integer_power(self, base: &Value, n: &Integer) -> Outcome {
        if n.is_negative() {
            return self.integer_power(&self.divide(&Value::real(1), base)?, &n.clone().abs());
        }
        if *n == 0 || *n == 1 || base.is_zero() {
            return Ok(if *n == 0 {
                Value::real(1)
            } else {
                base.clone()
            });
        }
        let is_fraction = matches!(base, Value::Exact(z) if !z.times_pi);
        let is_unit = matches!(base, Value::Exact(z) if is_fraction && z.re.is_integer()
            && z.im.is_integer() && z.re.clone().abs() + z.im.clone().abs() == 1);
        let count = if is_unit {
            Some(n.mod_u(4))
        } else {
            n.to_u32()
        };
        let is_short =
            |count: u32| u64::from(count) * u64::from(base.length() - 2) <= MAX_EXACT_BITS;
        match (count, base.rational()) {
            (Some(count), Some(x)) if is_short(count) => Ok(Value::real(x.clone().pow(count))),
            (Some(count), None) if is_fraction && is_short(count.saturating_mul(8)) => {
                let step = |power: Value, bit: u32| {
                    let square = self.multiply(&power, &power);
                    if count >> bit & 1 == 1 {
                        self.multiply(&square, base)
                    } else {
                        square
                    }
                };
                Ok((0..32).rev().fold(Value::real(1), step))
            }
            (Some(count), _) => {
                let ball = base.to_ball(self.0 + 32);
                let size = Float::with_val(64, ball.abs().mid().ln_ref()) * count;
                if size > MAX_EXPONENT && !ball.contains_zero() {
                    Err(Fault::TooLarge)
                } else {
                    Ok(Value::Ball(ball.pow(count)))
                }
            }
            _ if base.is_real() && self.ball(base).re.is_negative() => {
                let size = self.integer_power(&-base.clone(), n)?;
                Ok(if n.is_odd() { -size } else { size })
            }
            _ => self.exp(&self.multiply(&Value::real(n), &self.log(base)?)),
        }
    }

    /// A ball around a constant that MPFR rounds to nearest.
    pub(super) fn constant(self, constant: rug::float::Constant) -> Value {
        rounded(Float::with_val(self.0, constant)).into()
    }
}

/// The numbers within a unit in the last place of `mid`.
pub(super) fn rounded(mid: Float) -> Ball {
    let radius = Float::with_val(32, &mid) >> (mid.prec() - 2);
    Ball::new(mid, radius)
}

/// The positive `degree`-th root of a positive fraction, if that is a fraction.
fn exact_root(x: &Rational, degree: &Integer) -> Option<Rational> {
    let root = |n: &Integer| {
        let degree = degree
            .to_u32()
            .filter(|&degree| degree <= n.significant_bits());
        let Some(degree) = degree else {
            return (*n == 1).then(|| n.clone());
        };
        let (root, rest) = n.clone().root_rem(Integer::new(), degree);
        (rest == 0).then_some(root)
    };
    Some((root(x.numer())?, root(x.denom())?).into())
}
