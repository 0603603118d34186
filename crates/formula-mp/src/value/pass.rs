//! One walk through a formula, at one precision.

use std::collections::HashMap;
use std::convert::Infallible;

use poly_z::decimal::{Accuracy, Decimal};
use polylog_mp::{Ball, ComplexBall};
use rug::float::{self, Round};
use rug::{Float, Integer, Rational};

use super::arithmetic::{Fault, Outcome, Precision, Value, exponents};
use super::functions::MAX_EXACT_BITS;
use crate::convert::{decimal_value, to_rug};
use crate::derived::Locus;
use crate::error::Error;
use crate::memo::{Memo, remembered};
use crate::tree::{Constant, Formula, Function, Node, Root};

/// The bits of all the long exact values of one pass. Beyond them, such values become balls.
const EXACT_WORK: u64 = 8 * MAX_EXACT_BITS;
/// An exact value of at most this many bits costs no more than a ball.
const SHORT_BITS: u32 = 1 << 14;

/// A radius within this many bits of the least float has met the end of MPFR's range.
const FLOOR_BITS: i32 = 16;

/// What is known of the number that a decimal stands for.
#[derive(Default)]
pub(super) struct Spread {
    /// From the decimal to the middle of the interval.
    pub shift: Rational,
    pub radius: Rational,
}

impl Spread {
    pub(super) fn within(radius: Rational) -> Self {
        Self {
            shift: Rational::new(),
            radius,
        }
    }
}

/// Gives the error of each decimal.
pub(super) type Errors<'a> = &'a dyn Fn(&Decimal) -> Spread;

/// Whether no precision can make this ball much narrower, as no float is smaller than its radius.
pub(super) fn is_at_floor(ball: &Ball) -> bool {
    let exponent = ball.rad().get_exp();
    exponent.is_some_and(|exponent| exponent <= float::exp_min() + FLOOR_BITS)
}

/// A thread keeps the values of roots up to this many bits.
const MOST_KEPT_BITS: u32 = 1 << 14;

/// The value of `root`, which `formula` is. The equations of one field ask for the same few again and again.
fn root_value(formula: &Formula, root: &Root, bits: u32) -> ComplexBall {
    thread_local!(static VALUES: Memo<(Formula, u32), ComplexBall> = Memo::default());
    let find = || root.location.enclose(&root.minimal, bits);
    if bits > MOST_KEPT_BITS {
        return find();
    }
    let Ok(ball) = remembered(&VALUES, (formula.clone(), bits), || {
        Ok::<_, Infallible>(find())
    });
    ball
}

/// What a pass saw of one part.
#[derive(Clone, Copy)]
pub(super) struct Seen {
    /// About log₂ of the modulus, unless the ball contains zero. It is −∞ for an exact zero.
    pub size: Option<f64>,
    pub re: f64,
    pub im: f64,
    /// The bits that it takes to write, if it is exact.
    pub length: Option<u32>,
}

impl Seen {
    pub(super) fn of(value: &Value) -> Self {
        let ball = match value {
            Value::Ball(ball) => ball,
            exact => &exact.to_ball(32),
        };
        let size = if value.is_zero() {
            Some(f64::NEG_INFINITY)
        } else {
            (!ball.contains_zero()).then(|| exponents(ball).1 as f64)
        };
        Self {
            size,
            re: ball.re.mid().to_f64(),
            im: ball.im.mid().to_f64(),
            length: matches!(value, Value::Exact(_)).then(|| value.length()),
        }
    }
}

pub(super) struct Pass<'a> {
    precision: Precision,
    /// The bits that were asked for, to which the limits apply.
    wanted: u32,
    errors: Errors<'a>,
    /// Each part so far, if the pass is watching.
    pub seen: Option<HashMap<Formula, Seen>>,
    /// A part that is written twice is evaluated once.
    pub known: HashMap<Formula, Value>,
    exact_work: u64,
    /// The most bits between 1 and any value so far.
    pub span: u32,
    /// The most bits in any exact value so far.
    pub length: u32,
    /// Whether any number so far had an error of its own.
    pub inexact: bool,
    /// The first part whose error was too small for MPFR's range.
    pub underflow: Option<Formula>,
}

impl<'a> Pass<'a> {
    pub(super) fn new(bits: u32, errors: Errors<'a>) -> Self {
        Self {
            precision: Precision(bits),
            wanted: 0,
            errors,
            seen: None,
            known: HashMap::new(),
            exact_work: 0,
            span: 0,
            length: 0,
            inexact: false,
            underflow: None,
        }
    }

    pub(super) fn aiming_at(self, wanted: u32) -> Self {
        Self { wanted, ..self }
    }

    /// A pass that keeps the size of each part.
    pub(super) fn watching(self) -> Self {
        let seen = Some(HashMap::new());
        Self { seen, ..self }
    }

    pub(super) fn value(&mut self, formula: &Formula) -> Result<Value, Error> {
        let value = self.known_or_new(formula)?;
        if let Some(seen) = &mut self.seen {
            seen.entry(formula.clone())
                .or_insert_with(|| Seen::of(&value));
        }
        Ok(value)
    }

    fn known_or_new(&mut self, formula: &Formula) -> Result<Value, Error> {
        if let Some(value) = self.known.get(formula) {
            return Ok(value.clone());
        }
        let outcome = self.operate(formula)?;
        let value = outcome
            .and_then(|value| self.admit(value))
            .map_err(|fault| {
                let place = formula.excerpt();
                match fault {
                    Fault::Pole => Error::Pole(place),
                    Fault::TooLarge => Error::TooLarge(place),
                    Fault::Domain(cause) => Error::Domain(place, cause),
                    Fault::Near(what) => Error::Indistinct(place, what),
                    Fault::Wide if self.inexact => Error::Inexact(0),
                    Fault::Wide => Error::Cancellation,
                    Fault::Gamma => Error::Gamma(place),
                    Fault::Polylog(error) => Error::Polylog(place, error),
                }
            })?;
        if let Value::Ball(ball) = &value
            && self.underflow.is_none()
            && (is_at_floor(&ball.re) || is_at_floor(&ball.im))
        {
            self.underflow = Some(formula.clone());
        }
        if formula.cost() > 0 && !matches!(formula.node(), Node::Sum(_) | Node::Product(_))
            || matches!(
                formula.node(),
                Node::Name(..) | Node::Constant(Constant::Phi)
            )
        {
            self.known.insert(formula.clone(), value.clone());
        }
        Ok(value)
    }

    /// Refuses a value that is not finite, and keeps account of the others.
    fn admit(&mut self, mut value: Value) -> Outcome {
        let length = value.length();
        self.length = self.length.max(length);
        if length > SHORT_BITS {
            self.exact_work += u64::from(length);
            if self.is_tired() {
                value = Value::Ball(self.precision.ball(&value));
            }
        }
        let ball = match &value {
            Value::Ball(ball) => ball,
            Value::Exact(exact) => {
                let size = |x: &Rational| {
                    x.numer()
                        .significant_bits()
                        .abs_diff(x.denom().significant_bits())
                };
                self.span = self.span.max(size(&exact.re)).max(size(&exact.im));
                return Ok(value);
            }
        };
        if !ball.is_finite() {
            let overflowed = ball.re.mid().is_infinite() || ball.im.mid().is_infinite();
            let is_huge = exponents(ball).1 > i64::from(float::exp_max() / 2);
            return Err(if overflowed || is_huge {
                Fault::TooLarge
            } else {
                Fault::Wide
            });
        }
        if !ball.contains_zero() {
            self.span = self.span.max(exponents(ball).1.unsigned_abs() as u32);
        }
        Ok(value)
    }

    fn is_tired(&self) -> bool {
        self.exact_work > EXACT_WORK
    }

    /// The outer error is that of a part; the inner one is this node's own.
    fn operate(&mut self, formula: &Formula) -> Result<Outcome, Error> {
        let precision = self.precision;
        Ok(match formula.node() {
            Node::Integer(integer) => Ok(Value::real(integer)),
            Node::Decimal(decimal) => self.decimal(decimal),
            Node::Interval(mid, error) => {
                let exact = |part: &Formula| part.exact_with(&|_| Spread::default());
                let ((re, im), (error, _)) = exact(mid).zip(exact(error)).unwrap_or_default();
                Ok(self.widened(Value::exact(re, im, false), &error))
            }
            Node::Constant(constant) => self.constant(*constant),
            Node::Name(_, Some(value)) => Ok(self.value(value)?),
            Node::Name(_, None) => Err(Fault::Domain("the name has no value")),
            Node::Sum(parts) | Node::Product(parts) => return self.fold(formula, parts),
            Node::Power(base, exponent) if *base.node() == Node::Constant(Constant::E) => {
                precision.exp(&self.value(exponent)?)
            }
            Node::Power(base, exponent) => {
                let (base, exponent) = (self.value(base)?, self.value(exponent)?);
                precision.power(&self.eased(base), &exponent)
            }
            Node::Factorial(part) => {
                let next = precision.add(&self.value(part)?, &Value::real(1));
                precision.gamma(&self.eased(next), self.wanted)
            }
            Node::Call(Function::Gamma, part) => {
                let argument = self.value(part)?;
                precision.gamma(&self.eased(argument), self.wanted)
            }
            Node::Call(function, part) => {
                let argument = self.value(part)?;
                precision.call(*function, &self.eased(argument))
            }
            Node::Surd(part, n) => precision.surd(&self.value(part)?, *n),
            Node::Zeta(n) => precision.zeta(*n),
            Node::Polylog(kind, n, part) => precision.polylog(*kind, *n, &self.value(part)?),
            Node::Derived(kind, n, part) => {
                let z = self.value(part)?;
                let locus = match z.is_zero() {
                    true => Locus::Zero,
                    false => Locus::new(z.rational(), z.is_real()),
                };
                Ok(self.value(&kind.expansion(*n, part, locus))?)
            }
            Node::LValue(kind, n, part) => precision.l_value(*kind, *n, &self.value(part)?),
            Node::Root(root) => Ok(match root.minimal.coefficients() {
                [constant, leading] => Value::real((-to_rug(constant), to_rug(leading))),
                _ => Value::Ball(root_value(formula, root, precision.0)),
            }),
        })
    }

    /// An argument from which a long exact value could grow, as a ball once there were enough.
    fn eased(&self, value: Value) -> Value {
        if self.is_tired() {
            Value::Ball(self.precision.ball(&value))
        } else {
            value
        }
    }

    fn fold(&mut self, whole: &Formula, parts: &[(bool, Formula)]) -> Result<Outcome, Error> {
        let (precision, is_sum) = (self.precision, matches!(whole.node(), Node::Sum(_)));
        let mut total = Value::real(i32::from(!is_sum));
        for (inverse, part) in parts {
            let part = self.value(part)?;
            let next = match (is_sum, inverse) {
                (true, false) => Ok(precision.add(&total, &part)),
                (true, true) => Ok(precision.subtract(&total, &part)),
                (false, false) => Ok(precision.multiply(&total, &part)),
                (false, true) => precision.divide(&total, &part),
            };
            match next.and_then(|value| self.admit(value)) {
                Ok(value) => total = value,
                fault => return Ok(fault),
            }
        }
        Ok(Ok(total))
    }

    fn decimal(&mut self, decimal: &Decimal) -> Outcome {
        let value = if self.is_tired() {
            let digits = Value::real(decimal.digits().parse::<Integer>().unwrap_or_default());
            let ten = self.eased(Value::real(10));
            let scale = self
                .precision
                .power(&ten, &Value::real(decimal.exponent()))?;
            self.precision.multiply(&digits, &scale)
        } else {
            Value::real(decimal_value(decimal))
        };
        if decimal.accuracy() == Accuracy::Exact {
            return Ok(value);
        }
        let Spread { shift, radius } = (self.errors)(decimal);
        let middle = self.precision.add(&value, &Value::real(shift));
        Ok(self.widened(middle, &radius))
    }

    fn widened(&mut self, value: Value, error: &Rational) -> Value {
        if *error == 0 {
            return value;
        }
        self.inexact = true;
        self.length = self.length.max(value.length());
        let radius = Float::with_val_round(32, error, Round::AwayZero).0;
        let blur = Ball::new(Float::new(2), radius);
        let ComplexBall { re, im } = self.precision.ball(&value);
        Value::Ball(ComplexBall {
            re: re + &blur,
            im: if im.is_zero() { im } else { im + &blur },
        })
    }

    fn constant(&self, constant: Constant) -> Outcome {
        let (precision, one) = (self.precision, Value::real(1));
        Ok(match constant {
            Constant::Pi => Value::pi_times(1),
            Constant::E => precision.exp(&one)?,
            Constant::I => one.times_i(),
            Constant::Phi => {
                let root = precision.call(Function::Sqrt, &Value::real((5, 4)))?;
                precision.add(&root, &Value::real((1, 2)))
            }
            Constant::Euler => precision.constant(float::Constant::Euler),
            Constant::Catalan => precision.constant(float::Constant::Catalan),
        })
    }
}
