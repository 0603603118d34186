//! Passes at rising precision, until the ball is narrow enough.

use std::collections::HashMap;

use poly_z::decimal::{Accuracy, Decimal};
use polylog_mp::{ComplexBall, Digits, digits_for_bits};
use rug::Rational;

use super::arithmetic::{Value, bits_for, exponents};
use super::pass::{Errors, Pass, Seen, Spread, is_at_floor};
use crate::convert::decimal_error;
use crate::error::Error;
use crate::tree::Formula;

// These choose how long to try, and never what is claimed.

/// The bits that a first pass has beyond those wanted.
pub(super) const GUARD_BITS: u32 = 48;
/// A long evaluation is first tried with this many bits, so that a fault shows at once.
const GLANCE_BITS: u32 = 128;
/// This many bits may always cancel, and twice as many more as the numbers are large or long.
const FREE_BITS: u32 = 1 << 13;
/// No more bits may cancel than this, divided by the formula's cost.
const WORK_BITS: u32 = 1 << 22;

/// The value of a formula.
#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    /// The real and the imaginary part, exactly.
    Exact(Rational, Rational),
    /// A rectangle that contains the value.
    Enclosed(ComplexBall),
}

/// The error that a result is to have, in bits.
#[derive(Clone, Copy)]
pub(super) enum Goal {
    /// Below its own modulus.
    Relative(u32),
    /// After the point.
    Absolute(u32),
}

pub(super) struct Reached {
    pub value: Value,
    pub bits: u32,
    /// Whether a number was inexact.
    pub inexact: bool,
    /// The first part that was too small for MPFR's range.
    underflow: Option<Formula>,
    /// Each part, if the pass was watching.
    pub seen: HashMap<Formula, Seen>,
}

impl Reached {
    /// The ball, unless it may contain zero only because a part was too small for MPFR's range.
    pub(super) fn to_ball(&self) -> Result<ComplexBall, Error> {
        let ball = self.value.to_ball(self.bits);
        match &self.underflow {
            Some(part) if ball.contains_zero() && !self.value.is_zero() => Err(too_small(part)),
            _ => Ok(ball),
        }
    }
}

fn too_small(part: &Formula) -> Error {
    Error::Polylog(part.excerpt(), polylog_mp::Error::TooSmall)
}

/// Only a decimal that is marked as inexact, by `...` or `?`, has an error.
pub(super) fn marked_error(decimal: &Decimal) -> Spread {
    match decimal.accuracy() {
        Accuracy::Units(_) => Spread::within(decimal_error(decimal)),
        _ => Spread::default(),
    }
}

/// Whether each part of the rectangle is exact, or as narrow as MPFR's range allows.
fn is_narrowest(ball: &ComplexBall) -> bool {
    let mut parts = [&ball.re, &ball.im].into_iter();
    parts.all(|part| part.rad().is_zero() || is_at_floor(part))
}

impl Formula {
    /// The value, right to `digits` digits of its modulus.
    ///
    /// A decimal is exact, unless it is marked as in `1.41...`, `1.41?` or `1.41 +/- 0.01`.
    ///
    /// ```
    /// let formula: formula_mp::Formula = "exp(pi*sqrt(163)) - 640320^3 - 744".parse()?;
    /// assert_eq!(formula.evaluate(5)?.to_string(), "-7.4993e-13");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// At a pole; past a [limit](crate::limits); and if the value cannot be told from zero, or an
    /// argument from a singularity. At least 2000 digits may cancel before that is said.
    pub fn evaluate(&self, digits: u32) -> Result<Digits, Error> {
        if digits == 0 {
            return Err(Error::Digits);
        }
        let reached = self.reach(Goal::Relative(bits_for(digits)?), &marked_error)?;
        let ball = reached.value.to_ball(reached.bits);
        if let Some(value) = Digits::new(&ball, digits) {
            return Ok(value);
        }
        let (error, size) = exponents(&ball);
        if reached.inexact {
            let good = digits_for_bits((size - error).max(0) as u32);
            let can_show = |digits: &u32| Digits::new(&ball, *digits).is_some();
            let most = (good.saturating_sub(5)..=good).rfind(can_show);
            Err(Error::Inexact(most.unwrap_or(0)))
        } else if ball.contains_zero() && error < 0 {
            Err(Error::NearZero(digits_for_bits((-error - 1) as u32).into()))
        } else {
            Err(Error::Cancellation)
        }
    }

    /// The value, if each decimal is within the error that `errors` gives for it.
    ///
    /// It has `digits` digits of its modulus, unless those errors allow only fewer, or it cannot be
    /// told from zero. The radius says what was reached.
    ///
    /// # Errors
    /// As for [`evaluate`](Self::evaluate), except for a value that is near zero.
    pub fn enclose(
        &self,
        digits: u32,
        errors: &dyn Fn(&Decimal) -> Rational,
    ) -> Result<Number, Error> {
        let errors = |decimal: &Decimal| Spread::within(errors(decimal));
        let reached = self.reach(Goal::Relative(bits_for(digits)?), &errors)?;
        Ok(match reached.value {
            Value::Exact(exact) if !exact.times_pi => Number::Exact(exact.re, exact.im),
            value => Number::Enclosed(value.to_ball(reached.bits)),
        })
    }

    /// A rectangle around the value with a radius below 10^−`places`, unless marked decimals or
    /// the limit on work allow only a wider one. It also goes far enough to show the smallest
    /// term of the formula, within that limit.
    ///
    /// # Errors
    /// As for [`enclose`](Self::enclose), and if the rectangle contains zero while a part of the
    /// formula is too small for MPFR's range.
    pub fn enclose_to_places(&self, places: u32) -> Result<ComplexBall, Error> {
        let goal = Goal::Absolute(bits_for(places)?);
        self.reach(goal, &marked_error)?.to_ball()
    }

    /// The real and imaginary parts, if exact arithmetic shows them to be fractions.
    pub fn exact(&self) -> Option<(Rational, Rational)> {
        self.exact_with(&marked_error)
    }

    pub(super) fn exact_with(&self, errors: Errors<'_>) -> Option<(Rational, Rational)> {
        match Pass::new(GLANCE_BITS, errors).value(self) {
            Ok(Value::Exact(exact)) if !exact.times_pi => Some((exact.re, exact.im)),
            _ => None,
        }
    }

    /// The value, if exact arithmetic shows it to be a real fraction.
    pub fn rational(&self) -> Option<Rational> {
        self.exact().and_then(|(re, im)| (im == 0).then_some(re))
    }

    /// The best value that the limit on work allows.
    pub(super) fn reach(&self, goal: Goal, errors: Errors<'_>) -> Result<Reached, Error> {
        let (Goal::Relative(wanted) | Goal::Absolute(wanted)) = goal;
        let pass = |bits| Pass::new(bits, errors).aiming_at(wanted);
        let spare = match goal {
            Goal::Absolute(_) => self.spare_for_places(wanted, errors)?,
            _ if wanted > 8 * GLANCE_BITS => self.raise(GLANCE_BITS, GUARD_BITS, pass, |_| 0)?.1,
            _ => GUARD_BITS,
        };
        let missing = |ball: &ComplexBall| {
            let (error, size) = exponents(ball);
            match goal {
                Goal::Absolute(_) => error + i64::from(wanted),
                Goal::Relative(_) if error < i64::from(i32::MIN) + 2 => 0,
                Goal::Relative(_) if ball.contains_zero() => i64::MAX,
                Goal::Relative(_) => error + i64::from(wanted) - size,
            }
        };
        Ok(self.raise(wanted, spare, pass, missing)?.0)
    }

    /// The bits to add to those after the point, so that the largest and the smallest term show.
    pub(super) fn spare_for_places(&self, wanted: u32, errors: Errors<'_>) -> Result<u32, Error> {
        let pass = |bits| Pass::new(bits, errors).aiming_at(wanted);
        let (_, lost, span) = self.raise(GLANCE_BITS, GUARD_BITS, pass, |_| 0)?;
        Ok(lost.max(span.min(self.most_spare()) + GUARD_BITS))
    }

    fn most_spare(&self) -> u32 {
        (WORK_BITS / self.cost().max(4)).max(FREE_BITS)
    }

    /// Adds spare bits until none are `missing`. Also gives the spare bits of the last pass, and
    /// the bits between 1 and the largest or smallest number in it.
    pub(super) fn raise<'a>(
        &self,
        wanted: u32,
        mut spare: u32,
        new_pass: impl Fn(u32) -> Pass<'a>,
        missing: impl Fn(&ComplexBall) -> i64,
    ) -> Result<(Reached, u32, u32), Error> {
        let mut last_error = None;
        loop {
            let bits = wanted + spare;
            let mut pass = new_pass(bits);
            let result = pass.value(self);
            let allowed = FREE_BITS.saturating_add(pass.span.max(pass.length).saturating_mul(2));
            let most = allowed.min(self.most_spare()).max(wanted);
            let is_last = spare >= most;
            let more = match result {
                Ok(value) => {
                    let (missing, error) = match &value {
                        Value::Ball(ball) => (missing(ball), Some(exponents(ball).0)),
                        Value::Exact(_) => (0, None),
                    };
                    // More bits do not help once the errors of the numbers themselves are all.
                    let is_stuck = pass.inexact && error >= last_error.map(|last| last - 1);
                    // Nor do they help once the error is the least float.
                    if missing > 0
                        && let (Some(part), Value::Ball(ball)) = (&pass.underflow, &value)
                        && (is_last && !pass.inexact || is_narrowest(ball))
                    {
                        return Err(too_small(part));
                    }
                    if missing <= 0 || is_last || is_stuck && last_error.is_some() {
                        let reached = Reached {
                            value,
                            bits,
                            inexact: pass.inexact,
                            underflow: pass.underflow,
                            seen: pass.seen.unwrap_or_default(),
                        };
                        return Ok((reached, spare, pass.span));
                    }
                    last_error = error;
                    if pass.inexact {
                        i64::from(spare)
                    } else {
                        missing
                    }
                }
                Err(Error::Indistinct(..) | Error::Cancellation) if !is_last => i64::MAX,
                Err(Error::Indistinct(..) | Error::Cancellation)
                    if let Some(part) = &pass.underflow =>
                {
                    return Err(too_small(part));
                }
                Err(error) => return Err(error),
            };
            // The spare bits grow by a half at least, so the passes are few even if none of them helps.
            spare += more.clamp(i64::from(spare / 2), 3 * i64::from(spare)) as u32 + GUARD_BITS;
            spare = spare.min(most);
        }
    }
}
