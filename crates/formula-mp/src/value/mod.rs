//! The value of a formula: passes at rising precision, until the ball is narrow enough.

mod arithmetic;
mod evaluator;
mod functions;
mod gamma;
mod pass;
mod polylogs;

use std::f64::consts::{LOG2_10, LOG10_2};

use poly_z::decimal::{Accuracy, Decimal};
use polylog_mp::{ComplexBall, Digits};
use rug::Rational;

use crate::convert::decimal_error;
use crate::error::Error;
use crate::limits::MAX_DIGITS;
use crate::tree::Formula;
use arithmetic::Value;
pub use evaluator::Evaluator;
use pass::{Errors, Pass};

// These choose how long to try, and never what is claimed.

/// The bits that a first pass has beyond those wanted.
const GUARD_BITS: u32 = 48;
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
enum Goal {
    /// Below its own modulus.
    Relative(u32),
    /// After the point.
    Absolute(u32),
}

struct Reached {
    value: Value,
    bits: u32,
    /// Whether a number was inexact.
    inexact: bool,
}

/// Only a decimal that is marked as inexact, by `...` or `?`, has an error.
fn marked_error(decimal: &Decimal) -> Rational {
    match decimal.accuracy() {
        Accuracy::Units(_) => decimal_error(decimal),
        _ => Rational::new(),
    }
}

fn bits_for(digits: u32) -> Result<u32, Error> {
    let bits = (f64::from(digits) * LOG2_10) as u32 + 12;
    (digits <= MAX_DIGITS).then_some(bits).ok_or(Error::Digits)
}

/// An e with radius < 2^e, and one with 2^e ≤ the modulus of the midpoint; very negative for zero.
fn exponents(ball: &ComplexBall) -> (i64, i64) {
    let exponent = |x: &rug::Float| x.get_exp().map_or(i64::from(i32::MIN), i64::from);
    (
        exponent(&ball.re.rad()).max(exponent(&ball.im.rad())) + 1,
        exponent(ball.re.mid()).max(exponent(ball.im.mid())) - 1,
    )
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
        let wanted = (digits > 0).then_some(bits_for(digits)?);
        let reached = self.reach(Goal::Relative(wanted.ok_or(Error::Digits)?), &marked_error)?;
        let ball = reached.value.to_ball(reached.bits);
        let (error, size) = exponents(&ball);
        Digits::new(&ball, digits).ok_or_else(|| match reached.inexact {
            true => {
                let good = ((size - error) as f64 * LOG10_2) as u32;
                let shown = |digits: &u32| Digits::new(&ball, *digits).is_some();
                Error::Inexact((good.saturating_sub(5)..=good).rfind(shown).unwrap_or(0))
            }
            false if ball.contains_zero() && error < 0 => {
                Error::NearZero((-(error + 1) as f64 * LOG10_2) as i64)
            }
            false => Error::Cancellation,
        })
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
        let reached = self.reach(Goal::Relative(bits_for(digits)?), errors)?;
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
    /// As for [`enclose`](Self::enclose).
    pub fn enclose_to_places(&self, places: u32) -> Result<ComplexBall, Error> {
        let reached = self.reach(Goal::Absolute(bits_for(places)?), &marked_error)?;
        Ok(reached.value.to_ball(reached.bits))
    }

    /// The real and imaginary parts, if exact arithmetic shows them to be fractions.
    pub fn exact(&self) -> Option<(Rational, Rational)> {
        self.exact_with(&marked_error)
    }

    fn exact_with(&self, errors: Errors<'_>) -> Option<(Rational, Rational)> {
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
    fn reach(&self, goal: Goal, errors: Errors<'_>) -> Result<Reached, Error> {
        let (Goal::Relative(wanted) | Goal::Absolute(wanted)) = goal;
        let mut spare = GUARD_BITS;
        if wanted > 8 * GLANCE_BITS || matches!(goal, Goal::Absolute(_)) {
            let (_, lost, span) = self.raise(GLANCE_BITS, spare, errors, |_| 0)?;
            spare = lost;
            if matches!(goal, Goal::Absolute(_)) {
                spare = spare.max(span.min(self.most_spare()) + GUARD_BITS);
            }
        }
        let missing = |ball: &ComplexBall| {
            let (error, size) = exponents(ball);
            match goal {
                Goal::Absolute(_) => error + i64::from(wanted),
                Goal::Relative(_) if error < i64::from(i32::MIN) + 2 => 0,
                Goal::Relative(_) if ball.contains_zero() => i64::MAX,
                Goal::Relative(_) => error + i64::from(wanted) - size,
            }
        };
        Ok(self.raise(wanted, spare, errors, missing)?.0)
    }

    fn most_spare(&self) -> u32 {
        (WORK_BITS / self.cost().max(4)).max(FREE_BITS)
    }

    /// Adds spare bits until none are `missing`. Also gives the spare bits of the last pass, and
    /// the bits between 1 and the largest or smallest number in it.
    fn raise(
        &self,
        wanted: u32,
        mut spare: u32,
        errors: Errors<'_>,
        missing: impl Fn(&ComplexBall) -> i64,
    ) -> Result<(Reached, u32, u32), Error> {
        let mut last_error = None;
        loop {
            let bits = wanted + spare;
            let mut pass = Pass::new(bits, errors);
            let result = pass.value(self);
            let allowed = FREE_BITS.saturating_add(pass.span.max(pass.length).saturating_mul(2));
            let is_last = spare >= allowed.min(self.most_spare()).max(wanted);
            let more = match result {
                Ok(value) => {
                    let (missing, error) = match &value {
                        Value::Ball(ball) => (missing(ball), Some(exponents(ball).0)),
                        Value::Exact(_) => (0, None),
                    };
                    // More bits do not help once the errors of the numbers themselves are all.
                    let is_stuck = pass.inexact && error >= last_error.map(|last| last - 1);
                    if missing <= 0 || is_last || is_stuck && last_error.is_some() {
                        let inexact = pass.inexact;
                        return Ok((
                            Reached {
                                value,
                                bits,
                                inexact,
                            },
                            spare,
                            pass.span,
                        ));
                    }
                    last_error = error;
                    if pass.inexact {
                        i64::from(spare)
                    } else {
                        missing
                    }
                }
                Err(Error::Indistinct(..) | Error::Cancellation) if !is_last => i64::MAX,
                Err(error) => return Err(error),
            };
            spare += more.min(3 * i64::from(spare)) as u32 + GUARD_BITS;
            spare = spare.min(allowed.min(self.most_spare()).max(wanted));
        }
    }
}
