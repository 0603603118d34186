//! A real number together with how well it is known.

use crate::matrix::log2;
use crate::{Error, MAX_DIGITS};
use rug::{Float, Integer, Rational};

/// A real number known to lie within some error of a rational midpoint.
///
/// The error decides which relations a search accepts and which bound it claims, so it must not
/// be understated. Each value has its own.
#[derive(Clone, Debug, PartialEq)]
pub struct Value {
    pub(crate) mid: Rational,
    /// log2 of the error; −∞ for an exact number.
    pub(crate) log_error: f64,
}

impl Value {
    /// An integer or a fraction, without error.
    pub fn exact(number: impl Into<Rational>) -> Self {
        Self {
            mid: number.into(),
            log_error: f64::NEG_INFINITY,
        }
    }

    /// A number within `error` of `mid`.
    ///
    /// # Errors
    /// [`Error::NotFinite`] for a negative error.
    pub fn within(mid: impl Into<Rational>, error: &Rational) -> Result<Self, Error> {
        if *error < 0 {
            return Err(Error::NotFinite);
        }
        Ok(Self {
            mid: mid.into(),
            log_error: log2(error.numer()) - log2(error.denom()),
        })
    }

    /// A number within `error` of the float `mid`.
    ///
    /// # Errors
    /// [`Error::NotFinite`] for NaN, an infinity or a negative error, and
    /// [`Error::TooManyDigits`] for an exponent beyond the limit.
    pub fn ball(mid: &Float, error: &Float) -> Result<Self, Error> {
        Self::within(to_rational(mid)?, &to_rational(error)?)
    }

    /// A float that is right to one unit in its last place. A zero is exact.
    ///
    /// # Errors
    /// As for [`Value::ball`].
    pub fn from_float(number: &Float) -> Result<Self, Error> {
        let last_place = |exponent| f64::from(exponent) - f64::from(number.prec());
        Ok(Self {
            mid: to_rational(number)?,
            log_error: number.get_exp().map_or(f64::NEG_INFINITY, last_place),
        })
    }

    /// Whether the error is zero.
    pub fn is_exact(&self) -> bool {
        self.log_error == f64::NEG_INFINITY
    }

    /// log2 |mid|.
    pub(crate) fn log_size(&self) -> f64 {
        log2(self.mid.numer()) - log2(self.mid.denom())
    }

    /// The nearest integer to mid · scale.
    pub(crate) fn scaled(&self, scale: &Integer, shift: isize) -> Integer {
        let (mut numer, mut denom) = (
            Integer::from(self.mid.numer() * scale),
            self.mid.denom().clone(),
        );
        if denom.is_power_of_two() {
            let shift = shift + 1 - (denom.significant_bits() - 1) as isize;
            return ((numer << shift) + 1u32) >> 1u32;
        }
        *(if shift < 0 { &mut denom } else { &mut numer }) <<= shift.unsigned_abs();
        numer.div_rem_round(denom).0
    }
}

/// Refuses numbers that span more than `MAX_DIGITS`.
pub(crate) fn check_span(bits: f64) -> Result<(), Error> {
    if bits > f64::from(MAX_DIGITS) * std::f64::consts::LOG2_10 {
        Err(Error::TooManyDigits)
    } else {
        Ok(())
    }
}

fn to_rational(number: &Float) -> Result<Rational, Error> {
    check_span(f64::from(number.get_exp().unwrap_or(0)).abs())?;
    number.to_rational().ok_or(Error::NotFinite)
}
