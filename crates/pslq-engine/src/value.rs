//! A number together with how well it is known.

use crate::matrix::{log2, log2_sum};
use crate::{Error, MAX_DIGITS, MAX_TOTAL_DIGITS};
use rug::ops::Pow;
use rug::{Complex, Float, Integer, Rational};
use std::f64::consts::LOG10_2;

/// A real or complex number, each part known to lie within some error of a rational midpoint.
///
/// The error decides which relations a search accepts and which bound it claims, so it must not
/// be understated. Each value has its own.
#[derive(Clone, Debug, PartialEq)]
pub struct Value {
    pub(crate) mid: Rational,
    /// log2 of the error; −∞ for an exact number.
    pub(crate) log_error: f64,
    /// The error, unless it is 2^`log_error` to all that matters.
    error: Option<Rational>,
    pub(crate) imaginary: Option<Box<Value>>,
}

impl Value {
    pub(crate) fn new(mid: Rational, log_error: f64) -> Self {
        Self {
            mid,
            log_error,
            error: None,
            imaginary: None,
        }
    }

    /// An integer or a fraction, without error.
    pub fn exact(number: impl Into<Rational>) -> Self {
        Self::new(number.into(), f64::NEG_INFINITY)
    }

    /// A number within `error` of `mid`.
    ///
    /// # Errors
    /// [`Error::NotFinite`] for a negative error.
    pub fn within(mid: impl Into<Rational>, error: &Rational) -> Result<Self, Error> {
        if *error < 0 {
            return Err(Error::NotFinite);
        }
        let is_plain =
            *error == 0 || error.numer().is_power_of_two() && error.denom().is_power_of_two();
        Ok(Self {
            error: (!is_plain).then(|| error.clone()),
            ..Self::new(mid.into(), log2(error.numer()) - log2(error.denom()))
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
        let log_error = number.get_exp().map_or(f64::NEG_INFINITY, last_place);
        Ok(Self::new(to_rational(number)?, log_error))
    }

    /// The number whose two parts are the real parts of these. A relation among complex numbers
    /// holds for both parts, and takes as many digits to find as one among real numbers.
    ///
    /// ```
    /// use pslq_engine::{Outcome, Value, find_relation};
    ///
    /// let gaussian = [(1, 2), (3, -1), (5, 3)].map(|(re, im)| Value::complex(Value::exact(re), Value::exact(im)));
    /// let Outcome::Found(relation) = find_relation(&gaussian)? else { panic!() };
    /// assert_eq!(relation.coefficients, [2, 1, -1]);
    /// # Ok::<(), pslq_engine::Error>(())
    /// ```
    pub fn complex(re: Self, mut im: Self) -> Self {
        im.imaginary = None;
        Self {
            imaginary: (!im.is_exact() || im.mid != 0).then(|| Box::new(im)),
            ..re
        }
    }

    /// The same number, with no more than `digits` significant digits trusted. What is exact
    /// stays so.
    pub fn trusted_to(&self, digits: u32) -> Self {
        let Some(top) = self.decimal_length().filter(|_| !self.is_exact()) else {
            return self.clone();
        };
        // A finer unit is below any error that a search takes.
        let place = (top - i64::from(digits)).max(-2 * i64::from(MAX_DIGITS));
        let unit = Rational::from(10).pow(place as i32);
        let [re, im] = self.parts().map(|part| {
            let coarser = Self::within(part.mid.clone(), &unit).ok();
            let is_coarser = |other: &Self| !part.is_exact() && other.log_error > part.log_error;
            coarser.filter(is_coarser).unwrap_or(part)
        });
        Self::complex(re, im)
    }

    /// Whether the error is zero.
    pub fn is_exact(&self) -> bool {
        self.log_radius() == f64::NEG_INFINITY
    }

    pub(crate) fn is_real(&self) -> bool {
        self.imaginary.is_none()
    }

    /// The real and the imaginary part.
    pub(crate) fn parts(&self) -> [Self; 2] {
        let mut re = self.clone();
        let im = re.imaginary.take().map_or(Self::exact(0), |im| *im);
        [re, im]
    }

    /// The error of the real part, not rounded up.
    pub(crate) fn error(&self) -> Rational {
        self.error.clone().unwrap_or_else(|| match self.log_error {
            f64::NEG_INFINITY => Rational::new(),
            exponent => Rational::from(1) << (exponent + 1e-9).floor() as i32,
        })
    }

    /// log2 |mid| of the real part.
    pub(crate) fn log_size(&self) -> f64 {
        log2(self.mid.numer()) - log2(self.mid.denom())
    }

    /// log2 of the modulus of the midpoint.
    pub(crate) fn log_modulus(&self) -> f64 {
        self.imaginary.as_ref().map_or(self.log_size(), |im| {
            log2_sum([2.0 * self.log_size(), 2.0 * im.log_size()].into_iter()) / 2.0
        })
    }

    /// log2 of the sum of the errors of the parts.
    pub(crate) fn log_radius(&self) -> f64 {
        let sum = |im: &Self| log2_sum([self.log_error, im.log_error].into_iter());
        self.imaginary.as_deref().map_or(self.log_error, sum)
    }

    /// log2 of the modulus over the error; +∞ for an exact number.
    pub(crate) fn good_bits(&self) -> f64 {
        match self.is_exact() {
            true => f64::INFINITY,
            false => self.log_modulus() - self.log_radius(),
        }
    }

    pub(crate) fn times_power_of_two(&self, exponent: i32) -> Self {
        let [re, im] = self.parts().map(|part| Self {
            mid: part.mid << exponent,
            log_error: part.log_error + f64::from(exponent),
            error: part.error.map(|error| error << exponent),
            imaginary: None,
        });
        Self::complex(re, im)
    }

    /// The midpoint, rounded to `bits` bits.
    pub(crate) fn to_complex(&self, bits: u32) -> Complex {
        let im = self.imaginary.as_ref().map_or(Rational::ZERO, |im| &im.mid);
        Complex::with_val(bits, (&self.mid, im))
    }

    /// The k with 10^(k−1) ≤ |larger part| < 10^k.
    fn decimal_length(&self) -> Option<i64> {
        let parts = self.parts().map(|part| part.mid.abs());
        let larger = parts.into_iter().max().filter(|size| *size != 0)?;
        let nearest = ((log2(larger.numer()) - log2(larger.denom())) * LOG10_2).round() as i32;
        Some(i64::from(nearest) + i64::from(larger >= Rational::from(10).pow(nearest)))
    }

    /// The most significant digits whose last place is worth at least 2^`log_error`.
    pub(crate) fn digits_at(&self, log_error: f64) -> u32 {
        (self.decimal_length().unwrap_or(0) as f64 - log_error * LOG10_2 + 1e-7) as u32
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

/// Refuses `count` numbers that span more than `MAX_DIGITS`, or `MAX_TOTAL_DIGITS` in all.
pub(crate) fn check_spans(count: usize, bits: f64) -> Result<(), Error> {
    check_span(bits)?;
    if count as f64 * bits * LOG10_2 > f64::from(MAX_TOTAL_DIGITS) {
        return Err(Error::TooManyDigitsInAll);
    }
    Ok(())
}

pub(crate) fn to_rational(number: &Float) -> Result<Rational, Error> {
    check_span(f64::from(number.get_exp().unwrap_or(0)).abs())?;
    number.to_rational().ok_or(Error::NotFinite)
}
