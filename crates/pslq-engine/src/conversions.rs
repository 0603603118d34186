//! A [`Value`] from a double or from text.

use crate::{Error, MAX_DIGITS, Value};
use rug::ops::Pow;
use rug::{Integer, Rational};
use std::str::FromStr;

/// A double that was computed is taken to be right to this many units in its last bit.
const DOUBLE_UNITS: u32 = 4;

/// A double that is right to four units in its last bit. A zero is exact.
///
/// ```
/// use pslq_engine::{Outcome, Value, find_relation};
///
/// let logs = [Value::try_from(2f64.ln())?, Value::try_from(8f64.ln())?];
/// let Outcome::Found(relation) = find_relation(&logs)? else { panic!() };
/// assert_eq!(relation.coefficients, [3, -1]);
/// # Ok::<(), pslq_engine::Error>(())
/// ```
impl TryFrom<f64> for Value {
    type Error = Error;

    fn try_from(number: f64) -> Result<Self, Error> {
        let exactly = |x: f64| Rational::from_f64(x).ok_or(Error::NotFinite);
        if number == 0.0 {
            return Ok(Self::exact(0));
        }
        // Below a power of two, the step down is half of the last bit.
        let odd = f64::from_bits(number.abs().to_bits() | 1);
        let last_bit = exactly(odd - odd.next_down())?;
        Self::within(exactly(number)?, &(last_bit * DOUBLE_UNITS))
    }
}

/// An integer or a fraction, which is exact, or a decimal with a point, which is right to one unit in its
/// last place. An integer or a decimal may have an exponent.
///
/// ```
/// use pslq_engine::Value;
///
/// assert_eq!("-22/7".parse(), Ok(Value::exact((-22, 7))));
/// assert_eq!("1.50e3".parse(), Value::within(1500, &10.into()));
/// ```
impl FromStr for Value {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        if let Some((above, below)) = text.split_once('/') {
            let (above, below) = (integer(above.trim())?, integer(below.trim())?);
            return match below == 0 {
                true => Err(Error::NotFinite),
                false => Ok(Self::exact((above, below))),
            };
        }
        let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, places) = digits.split_once('.').unwrap_or((digits, ""));
        if places.starts_with(['+', '-']) {
            return Err(Error::NotANumber);
        }
        let multiple = integer(&format!("{whole}{places}"))?;
        let last_place = (integer(exponent)? - places.len()).to_i32();
        let last_place = last_place.filter(|place| place.unsigned_abs() <= MAX_DIGITS);
        let unit = Rational::from(10).pow(last_place.ok_or(Error::TooManyDigits)?);
        match digits.contains('.') {
            true => Self::within(unit.clone() * multiple, &unit),
            false => Ok(Self::exact(unit * multiple)),
        }
    }
}

/// rug's own reader passes over spaces, which would join two numbers.
fn integer(text: &str) -> Result<Integer, Error> {
    let is_plain = text
        .bytes()
        .all(|c| c.is_ascii_digit() || c == b'+' || c == b'-');
    text.parse()
        .ok()
        .filter(|_| is_plain)
        .ok_or(Error::NotANumber)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_double_is_right_to_four_units_in_its_last_bit() {
        for (number, last_bit) in [(1.0, -52), (-0.75, -53), (f64::MAX, 971), (5e-324, -1074)] {
            let error = Rational::from(4) << last_bit;
            assert_eq!(
                number.try_into(),
                Value::within(Rational::from_f64(number).unwrap(), &error)
            );
        }
        assert_eq!((-0.0).try_into(), Ok(Value::exact(0)));
        for number in [f64::NAN, f64::INFINITY] {
            assert_eq!(Value::try_from(number), Err(Error::NotFinite));
        }
    }

    #[test]
    fn text_is_as_accurate_as_it_is_written() {
        let within = |mid: (i32, i32), places: i32| Value::within(mid, &(1, places).into());
        for (text, expected) in [
            (" -0.250\n", within((-1, 4), 1000)),
            ("+.5", within((1, 2), 10)),
            ("2.E-2", within((1, 50), 100)),
            ("3e2", Ok(Value::exact(300))),
            ("6 / -4", Ok(Value::exact((-3, 2)))),
            ("1/0", Err(Error::NotFinite)),
            ("1.5e99999999999", Err(Error::TooManyDigits)),
        ] {
            assert_eq!(text.parse(), expected, "{text}");
        }
        for text in [
            "", ".", "-", ".-5", "1.2.3", "1 2", "1,5", "1e", "e5", "nan", "1.5/2", "1-2",
        ] {
            assert_eq!(text.parse::<Value>(), Err(Error::NotANumber), "{text}");
        }
    }
}
