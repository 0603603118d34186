//! Polylogarithms, zeta values and L-values, from `polylog-mp`.

use polylog_mp::{Error, digits_for_bits};

use super::arithmetic::{Fault, Outcome, Precision, Value};
use crate::tree::{LValue, Polylog};

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        match error {
            Error::Pole => Self::Pole,
            Error::Unbounded | Error::NotFinite => Self::Wide,
            other => Self::Polylog(other),
        }
    }
}

impl Precision {
    fn digits(self) -> u32 {
        digits_for_bits(self.0).min(polylog_mp::MAX_DIGITS)
    }

    pub(super) fn zeta(self, n: i32) -> Outcome {
        Ok(match u32::try_from(n) {
            Ok(n) => polylog_mp::zeta(n, self.0)?.into(),
            Err(_) => Value::Ball(polylog_mp::zeta_digits(n, self.digits())?.ball().clone()),
        })
    }

    pub(super) fn l_value(self, kind: LValue, order: i32, argument: &Value) -> Outcome {
        let fraction = argument.rational();
        let fraction = fraction.ok_or(Fault::Domain(
            "this function is computed only at exact fractions",
        ))?;
        let value = match kind {
            LValue::Hurwitz => polylog_mp::hurwitz(order, fraction, self.0),
            LValue::Polygamma => polylog_mp::polygamma(order, fraction, self.0),
            LValue::Dirichlet => {
                if !fraction.is_integer() {
                    return Err(Error::NotFundamental.into());
                }
                let too_large = Error::PastLimit("the discriminant must be from -10000 to 10000");
                polylog_mp::dirichlet(fraction.numer().to_i32().ok_or(too_large)?, order, self.0)
            }
        };
        Ok(value?.into())
    }

    pub(super) fn polylog(self, kind: Polylog, order: i32, z: &Value) -> Outcome {
        match kind {
            Polylog::Li => self.li(order, z),
            Polylog::Rogers => {
                let order = u32::try_from(order).ok().filter(|&order| order >= 2);
                let order = order.ok_or(Fault::Domain("Rogers' function starts at order 2"))?;
                Ok(Value::Ball(polylog_mp::rogers(
                    order,
                    &self.off_li_cut(z)?,
                    self.0,
                )?))
            }
            Polylog::Clausen if order < 1 || !z.is_real() => Err(Fault::Domain(
                "Clausen's function takes a positive order and a real angle",
            )),
            Polylog::Clausen => {
                let value = self.li(order, &self.exp(&z.clone().times_i())?)?;
                Ok(if order % 2 == 0 {
                    value.im()
                } else {
                    value.re()
                })
            }
        }
    }

    fn li(self, order: i32, z: &Value) -> Outcome {
        if let Value::Exact(z) = z
            && !z.times_pi
        {
            return match polylog_mp::polylog(order, &z.re, &z.im, self.digits()) {
                Err(Error::Unbounded) => Err(Fault::TooLarge),
                value => Ok(Value::Ball(value?.ball().clone())),
            };
        }
        let z = if order > 0 {
            self.off_li_cut(z)?
        } else {
            self.ball(z)
        };
        let near_one = (&z - 1).contains_zero();
        match polylog_mp::polylog_ball(order, &z, self.0) {
            Err(Error::Pole) => Err(Fault::Near("the singularity at 1")),
            Err(Error::Unbounded) if near_one => Err(Fault::Near("the branch point 1")),
            value => Ok(Value::Ball(value?)),
        }
    }

    /// The ball of a number that is on one side of the cut z > 1, or exactly on it.
    fn off_li_cut(self, z: &Value) -> Result<polylog_mp::ComplexBall, Fault> {
        let beyond = self.ball(&self.subtract(z, &Value::real(1)));
        if !beyond.is_real() && beyond.im.contains_zero() && beyond.re.is_positive() {
            Err(Fault::Near("a point of the branch cut"))
        } else {
            Ok(self.ball(z))
        }
    }
}
