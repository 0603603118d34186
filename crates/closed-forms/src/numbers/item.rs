//! One number of a search.

use std::f64::consts::LOG10_2;
use std::str::FromStr;
use std::sync::OnceLock;

use formula_mp::{Ball, ComplexBall, Constant, Decimal, Formula, ReadError};
use rug::Float;

/// A number or a formula. A decimal in it is as accurate as it is written.
#[derive(Clone, Debug)]
pub struct Item {
    /// That of a binary number is made only when it is asked for.
    formula: OnceLock<Formula>,
    binary: Option<Binary>,
    name: Option<String>,
    label: Option<String>,
    /// The most digits of a decimal in it.
    digits: Option<usize>,
    /// Whether no guess that it is exact may be made.
    is_as_written: bool,
}

/// A number that was not written, but computed by another program.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Binary {
    Ball(ComplexBall),
    /// Its two parts, and the bits with which it was computed.
    Float([Float; 2], u32),
}

/// A floating-point number is taken to be right to all but this many of its bits.
const LOST_BITS: u32 = 3;

impl Binary {
    /// The ball. That of a float is for `bits` bits if they are given, and else for its precision.
    pub(crate) fn ball(&self, bits: Option<u32>) -> ComplexBall {
        self.widened_ball(bits, 1)
    }

    /// The same, with the error of a float taken `widening` times.
    pub(super) fn widened_ball(&self, bits: Option<u32>, widening: u32) -> ComplexBall {
        let ([re, im], precision) = match self {
            Self::Ball(ball) => return ball.clone(),
            Self::Float(parts, precision) => (parts, bits.unwrap_or(*precision)),
        };
        let size = re.get_exp().max(im.get_exp()).unwrap_or(0);
        let error = Float::with_val(u32::BITS, widening) << size >> precision << LOST_BITS;
        let im_error = if im.is_zero() {
            Float::new(2)
        } else {
            error.clone()
        };
        ComplexBall {
            re: Ball::new(re.clone(), error),
            im: Ball::new(im.clone(), im_error),
        }
    }
}

impl PartialEq for Item {
    fn eq(&self, other: &Self) -> bool {
        (&self.binary, &self.name) == (&other.binary, &other.name)
            && self.formula() == other.formula()
    }
}

impl From<Formula> for Item {
    fn from(formula: Formula) -> Self {
        Self {
            digits: formula.written_digits(),
            formula: formula.into(),
            binary: None,
            name: None,
            label: None,
            is_as_written: false,
        }
    }
}

impl FromStr for Item {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        text.parse::<Formula>().map(Self::from)
    }
}

/// A part of a ball as a formula: a fraction, with its error if it has one.
fn part_formula(part: &Ball) -> Formula {
    let [mid, error] = [part.mid(), &part.rad()].map(|x| x.to_rational().unwrap_or_default());
    Formula::within(mid, error)
}

fn ball_formula(ball: &ComplexBall) -> Formula {
    if ball.is_real() {
        return part_formula(&ball.re);
    }
    part_formula(&ball.re) + part_formula(&ball.im) * Constant::I.into()
}

impl Item {
    fn binary(binary: Binary, bits: i64) -> Self {
        Self {
            formula: OnceLock::new(),
            binary: Some(binary),
            name: None,
            label: None,
            digits: Some(((bits as f64 * LOG10_2) as usize).max(1)),
            is_as_written: false,
        }
    }

    /// A number that is known to lie in `ball`. It is exact if the radius is zero.
    ///
    /// # Errors
    /// If the ball is not finite.
    pub fn ball(ball: ComplexBall) -> Result<Self, crate::Error> {
        if !ball.is_finite() {
            return Err(pslq_engine::Error::NotFinite.into());
        }
        let Some(error) = ball.re.rad().get_exp().max(ball.im.rad().get_exp()) else {
            return Ok(ball_formula(&ball).into());
        };
        let size = ball.re.mid().get_exp().max(ball.im.mid().get_exp());
        let bits = i64::from(size.unwrap_or(0)) - i64::from(error);
        Ok(Self::binary(Binary::Ball(ball), bits))
    }

    /// A floating-point number that was computed with `precision` bits, and is right to all but the
    /// last three. One that has far fewer bits is guessed to be exact, or to come from a lower
    /// precision. One that has more is also tried with all of them.
    ///
    /// # Errors
    /// If a part is not finite.
    pub fn float(re: Float, im: Float, precision: u32) -> Result<Self, crate::Error> {
        if !re.is_finite() || !im.is_finite() {
            return Err(pslq_engine::Error::NotFinite.into());
        }
        if re.is_zero() && im.is_zero() {
            return Ok(Formula::from(0).into());
        }
        let bits = precision.max(super::accuracy::used_bits(&re, &im));
        Ok(Self::binary(
            Binary::Float([re, im], precision),
            bits.into(),
        ))
    }

    /// Gives a measured number the name by which results call it, in place of `x1`, `x2`, ….
    pub(crate) fn named(self, name: &str) -> Self {
        Self {
            name: Some(name.to_owned()),
            ..self
        }
    }

    /// The same item under a label, which is any text.
    pub fn labelled(self, label: &str) -> Self {
        Self {
            label: Some(label.to_owned()),
            ..self
        }
    }

    /// What the user calls it, as `zeta(5,3)` in `zeta(5,3) = 0.0377`.
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    /// What was written. For a ball or a float, it is the midpoint with its error.
    pub fn formula(&self) -> &Formula {
        let ball = || self.binary.as_ref().map(|binary| binary.ball(None));
        (self.formula).get_or_init(|| ball_formula(&ball().expect("an item is one or the other")))
    }

    /// The most significant digits of a decimal in it; `None` if its value can be had to any number.
    pub fn digits(&self) -> Option<usize> {
        self.digits
    }

    /// The items as numbers with errors, to at most `digits` digits, for a search of one's own.
    ///
    /// # Errors
    /// A formula has no value.
    pub fn values(items: &[Self], digits: u32) -> Result<Vec<pslq_engine::Value>, crate::Error> {
        super::Reading::cautious(items).values(items, Some(digits))
    }

    /// The same item, with no short decimal in it taken as exact.
    pub(crate) fn as_written(&self) -> Self {
        Self {
            is_as_written: true,
            ..self.clone()
        }
    }

    pub(crate) fn is_as_written(&self) -> bool {
        self.is_as_written
    }

    pub(crate) fn as_binary(&self) -> Option<&Binary> {
        self.binary.as_ref()
    }

    /// The formula, unless the item is a binary number.
    pub(crate) fn written(&self) -> Option<&Formula> {
        self.binary.is_none().then(|| self.formula())
    }

    pub(crate) fn decimals(&self) -> Vec<&Decimal> {
        self.written().map(Formula::decimals).unwrap_or_default()
    }

    /// What a result calls the item at `position`, which counts from 0: a formula stands for itself.
    pub(crate) fn term(&self, position: usize) -> Formula {
        match (&self.digits, &self.name) {
            (None, _) => self.formula().clone(),
            (_, Some(name)) => Formula::symbol(name),
            (_, None) => Formula::symbol(&format!("x{}", position + 1)),
        }
    }
}
