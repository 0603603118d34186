//! Numbers that are cut off after so many decimal places.

use std::fmt;
use std::str::FromStr;

use malachite::base::num::arithmetic::traits::{Pow, UnsignedAbs};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Natural, Rational};

use crate::decimal::{Decimal, DecimalError};

pub(crate) fn power_of_ten(places: usize) -> Integer {
    Integer::from(10).pow(places as u64)
}

/// Bits enough to resolve `places` decimal places, with some to spare.
pub(crate) fn bits_for(places: usize) -> i64 {
    (places as f64 * std::f64::consts::LOG2_10) as i64 + 32
}

/// A real number, cut off after some decimal places. It is displayed with all of them, and keeps the
/// sign of a negative number even if they are all 0.
///
/// ```
/// let measure = "x^2 - x - 1".parse::<poly_z::Polynomial>()?.mahler_measure(3)?;
/// assert_eq!((measure.to_string().as_str(), measure.to_f64()), ("1.618", 1.618));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Truncated {
    is_negative: bool,
    /// The absolute value, times 10^`places`.
    digits: Natural,
    places: usize,
}

impl Truncated {
    /// `scaled`/10^`places`.
    pub(crate) fn new(scaled: Integer, places: usize) -> Self {
        Self {
            is_negative: scaled < 0,
            digits: scaled.unsigned_abs(),
            places,
        }
    }

    pub(crate) fn negated(&self) -> Self {
        Self {
            is_negative: !self.is_negative,
            ..self.clone()
        }
    }

    /// Whether it has a minus sign.
    pub fn is_negative(&self) -> bool {
        self.is_negative
    }

    /// Its exact value.
    pub fn value(&self) -> Rational {
        let scaled = Integer::from_sign_and_abs_ref(!self.is_negative, &self.digits);
        Rational::from_integers(scaled, power_of_ten(self.places))
    }

    /// The nearest `f64` that is finite.
    pub fn to_f64(&self) -> f64 {
        f64::rounding_from(self.value(), RoundingMode::Nearest).0
    }
}

impl fmt::Display for Truncated {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = self.digits.to_string();
        let digits = "0".repeat((self.places + 1).saturating_sub(digits.len())) + &digits;
        let (whole, fraction) = digits.split_at(digits.len() - self.places);
        let sign = if self.is_negative { "-" } else { "" };
        let point = if self.places > 0 { "." } else { "" };
        formatter.pad(&format!("{sign}{whole}{point}{fraction}"))
    }
}

/// Reads a decimal, with as many places as it is written with.
impl FromStr for Truncated {
    type Err = DecimalError;

    fn from_str(text: &str) -> Result<Self, DecimalError> {
        let decimal: Decimal = text.parse()?;
        let places = decimal.exponent().min(0).unsigned_abs() as usize;
        let scaled = decimal.value() * Rational::from(power_of_ten(places));
        Ok(Self {
            is_negative: decimal.is_negative(),
            digits: scaled.into_numerator(),
            places,
        })
    }
}

impl From<&Truncated> for Decimal {
    fn from(number: &Truncated) -> Self {
        Self::with_places(number.is_negative, &number.digits, number.places)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_displayed_is_read_back() {
        for (scaled, places, text) in [
            (-1250, 3, "-1.250"),
            (7, 3, "0.007"),
            (0, 2, "0.00"),
            (42, 0, "42"),
        ] {
            let number = Truncated::new(Integer::from(scaled), places);
            assert_eq!(number.to_string(), text);
            assert_eq!(text.parse().as_ref(), Ok(&number));
            assert_eq!(text.parse(), Ok(Decimal::from(&number)));
            assert_eq!(number.to_f64(), text.parse::<f64>().unwrap());
        }
        assert!("one".parse::<Truncated>().is_err());
    }
}
