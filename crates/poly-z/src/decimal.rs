//! One number in decimal, as people and other programs write it.

use std::fmt;
use std::ops::Neg;
use std::str::FromStr;

use malachite::base::num::arithmetic::traits::Pow;
use malachite::{Integer, Rational};

/// The most digits of one number, and the largest decimal exponent.
pub const MAX_DIGITS: usize = 1_000_000;

/// The most digits, and the largest exponent, of a decimal that only picks out a root.
pub(crate) const MAX_ROOT_DIGITS: usize = 20_000;

/// The digits that Mathematica's bare mark, as in ``1.5` ``, stands for.
const MACHINE_DIGITS: i64 = 15;

/// ± digits · 10^exponent, not yet multiplied out, with what its writing says about its error.
///
/// ```
/// use poly_z::decimal::{Accuracy, Decimal};
///
/// let number: Decimal = "−1.250 E-2".parse()?;
/// assert_eq!((number.digits(), number.exponent()), ("1250", -5));
/// assert_eq!(number.accuracy(), Accuracy::LastPlace);
/// assert_eq!(number.value().to_string(), "-1/80");
/// # Ok::<(), poly_z::decimal::DecimalError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Decimal {
    negative: bool,
    digits: String,
    exponent: i64,
    accuracy: Accuracy,
}

/// What the way of writing a number says about its error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Accuracy {
    /// An integer, such as `12` or `1e6`.
    Exact,
    /// A plain decimal. If it is not meant to be exact, it is right to a unit in its last place.
    LastPlace,
    /// Marked as inexact, by at most this many units in the last place: `1.41...`, or Sage's
    /// `1.41?` and `1.41?12`.
    Units(u32),
    /// Mathematica's ``1.5`30``: right to this many significant digits.
    Significant(i64),
    /// Mathematica's ```1.5``30```: right to this many places after the point.
    Places(i64),
}

/// Why text is no decimal. Each message describes its variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum DecimalError {
    #[error("this is not a number")]
    NotANumber,
    #[error("a number has more digits than the limit of {MAX_DIGITS}")]
    TooManyDigits,
    #[error("an exponent or a mark of precision is beyond the limit of {MAX_DIGITS}")]
    ExponentTooLarge,
}

impl Decimal {
    /// Reads the number at the start of `text`, and returns the rest. The exponent may follow `e`,
    /// Fortran's `D` or Mathematica's `*^`, after a space as in PARI/GP.
    ///
    /// # Errors
    /// If no number stands there, or one past [`MAX_DIGITS`].
    pub fn scan(text: &str) -> Result<(Self, &str), DecimalError> {
        Self::scan_with(text, &[])
    }

    fn scan_with<'a>(text: &'a str, markers: &[&str]) -> Result<(Self, &'a str), DecimalError> {
        let (negative, rest) = sign(text);
        let (whole, mut rest) = digits(rest);
        let (mut places, mut accuracy) = ("", Accuracy::Exact);
        if let Some(after) = rest.strip_prefix('.').filter(|_| !rest.starts_with("...")) {
            ((places, rest), accuracy) = (digits(after), Accuracy::LastPlace);
        }
        match whole.len() + places.len() {
            0 => return Err(DecimalError::NotANumber),
            count if count > MAX_DIGITS + 1 => return Err(DecimalError::TooManyDigits),
            _ => {}
        }
        if let Some((marked, after)) = mark(rest, !places.is_empty())? {
            (accuracy, rest) = (marked, after);
        }
        let spaced = rest.trim_start_matches(' ');
        let mut markers = ["e", "E", "d", "D", "*^"].iter().chain(markers);
        let mut exponent = 0;
        if let Some((negative, after)) = markers.find_map(|m| spaced.strip_prefix(m)).map(sign)
            && let (size, after) = digits(after)
            && !size.is_empty()
        {
            exponent = bounded(size)? * if negative { -1 } else { 1 };
            if accuracy == Accuracy::Exact && exponent < 0 {
                accuracy = Accuracy::LastPlace;
            }
            rest = after;
        }
        let number = Self {
            negative,
            digits: [whole, places].concat().trim_start_matches('0').to_owned(),
            exponent: exponent - places.len() as i64,
            accuracy,
        };
        Ok((number, rest))
    }

    /// ±`scaled`/10^`places`, as if it were written out.
    pub(crate) fn with_places(negative: bool, scaled: &malachite::Natural, places: usize) -> Self {
        Self {
            negative,
            digits: scaled.to_string().trim_start_matches('0').to_owned(),
            exponent: -(places as i64),
            accuracy: if places == 0 {
                Accuracy::Exact
            } else {
                Accuracy::LastPlace
            },
        }
    }

    /// Whether a minus sign was written.
    pub fn is_negative(&self) -> bool {
        self.negative
    }

    /// The significant digits: all but the leading zeros. Zero has none.
    pub fn digits(&self) -> &str {
        &self.digits
    }

    /// The last digit is worth 10^exponent.
    pub fn exponent(&self) -> i64 {
        self.exponent
    }

    /// What the writing says about the error.
    pub fn accuracy(&self) -> Accuracy {
        self.accuracy
    }

    /// The same digits, without a mark of accuracy.
    pub fn unmarked(&self) -> Self {
        let accuracy = match self.accuracy {
            Accuracy::Exact => Accuracy::Exact,
            _ => Accuracy::LastPlace,
        };
        Self {
            accuracy,
            ..self.clone()
        }
    }

    /// The same digits, marked as inexact as by `...`.
    pub fn marked(&self) -> Self {
        Self {
            accuracy: Accuracy::Units(1),
            ..self.clone()
        }
    }

    /// The number as written.
    pub fn value(&self) -> Rational {
        let size = Rational::from(self.digits.parse::<Integer>().unwrap_or_default());
        let size = size * Rational::from(10).pow(self.exponent);
        if self.negative { -size } else { size }
    }
}

impl Neg for Decimal {
    type Output = Self;

    fn neg(mut self) -> Self {
        self.negative ^= true;
        self
    }
}

/// Writes the same digits with the same accuracy.
impl fmt::Display for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = if self.digits.is_empty() {
            "0"
        } else {
            &self.digits
        };
        let whole = digits.len() as i64 + self.exponent;
        let (mantissa, exponent) = match self.accuracy {
            Accuracy::Exact => (digits.to_owned(), self.exponent),
            _ if self.exponent > 0 || whole < -5 => {
                (format!("{}.{}", &digits[..1], &digits[1..]), whole - 1)
            }
            _ if whole > 0 => {
                let (whole, places) = digits.split_at(whole as usize);
                (format!("{whole}.{places}"), 0)
            }
            _ => (format!("0.{}{digits}", "0".repeat(-whole as usize)), 0),
        };
        let sign = if self.negative { "-" } else { "" };
        let short = mantissa.trim_end_matches('.');
        match self.accuracy {
            Accuracy::Exact | Accuracy::LastPlace => write!(formatter, "{sign}{mantissa}"),
            Accuracy::Units(1) => write!(formatter, "{sign}{short}..."),
            Accuracy::Units(count) => write!(formatter, "{sign}{mantissa}?{count}"),
            Accuracy::Significant(count) => write!(formatter, "{sign}{mantissa}`{count}"),
            Accuracy::Places(count) => write!(formatter, "{sign}{mantissa}``{count}"),
        }?;
        match exponent {
            0 => Ok(()),
            _ => write!(formatter, "e{exponent}"),
        }
    }
}

/// Reads a whole text as one number. Since nothing else can be meant, the exponent may also be
/// written `*10^` or `×10^`.
impl FromStr for Decimal {
    type Err = DecimalError;

    fn from_str(text: &str) -> Result<Self, DecimalError> {
        match Self::scan_with(text.trim(), &["*10^", "×10^", "× 10^"])? {
            (number, "") => Ok(number),
            _ => Err(DecimalError::NotANumber),
        }
    }
}

/// Whether this is the hyphen of ASCII, or one of the dashes that typesetting puts in its place.
pub fn is_minus(character: char) -> bool {
    matches!(character, '-' | '−' | '‐' | '‑' | '‒' | '–' | '—' | '－')
}

/// Whether a minus sign starts the text, and what follows any sign.
pub fn sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(is_minus) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// A decimal that picks out a root, such as `1.247`, `1,247`, `1.247…` or `8e-1`.
pub(crate) fn of_root(text: &str) -> Option<Decimal> {
    let number: Decimal = text.replace(',', ".").parse().ok()?;
    let size = (number.digits.len() as u64).max(number.exponent.unsigned_abs());
    (size <= MAX_ROOT_DIGITS as u64).then_some(number)
}

/// Its value.
pub(crate) fn read(text: &str) -> Option<Rational> {
    of_root(text).map(|number| number.value())
}

/// What follows the dots at the start of `text`. They stand apart, or at the height of an operator,
/// only after decimal places: after an integer they would leave out terms.
fn after_dots(text: &str, has_places: bool) -> Option<&str> {
    fn after<'a>(text: &'a str, starts: &[&str]) -> Option<&'a str> {
        starts.iter().find_map(|start| text.strip_prefix(start))
    }
    let low = ["...", "…", "\\ldots", "\\dots"];
    if !has_places {
        return after(text, &low);
    }
    let text = text.trim_start_matches([' ', '\u{a0}', '\u{2009}', '\u{202f}', '~']);
    let text = after(text, &["\\,", "\\;", "\\ "]).map_or(text, str::trim_start);
    after(text, &low).or_else(|| after(text, &["\\cdots", "⋯"]))
}

/// The mark of accuracy at the start of `text`, and what follows it.
fn mark(text: &str, has_places: bool) -> Result<Option<(Accuracy, &str)>, DecimalError> {
    let count_or = |count: &str, default| match count {
        "" => Ok(default),
        count => bounded(count),
    };
    if let Some(rest) = after_dots(text, has_places) {
        return Ok(Some((Accuracy::Units(1), rest)));
    }
    if let Some((count, rest)) = text.strip_prefix('?').map(digits) {
        return Ok(Some((Accuracy::Units(count_or(count, 1)? as u32), rest)));
    }
    let Some(marked) = text.strip_prefix('`') else {
        return Ok(None);
    };
    let absolute = marked.strip_prefix('`');
    let (count, rest) = digits(absolute.unwrap_or(marked));
    let count = count_or(count, MACHINE_DIGITS)?;
    let accuracy = match absolute {
        Some(_) => Accuracy::Places(count),
        None => Accuracy::Significant(count),
    };
    let rest = rest.strip_prefix('.').map_or(rest, |rest| digits(rest).1);
    Ok(Some((accuracy, rest)))
}

fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

fn bounded(digits: &str) -> Result<i64, DecimalError> {
    let value = digits.parse().ok();
    let value = value.filter(|&value| value <= MAX_DIGITS as i64);
    value.ok_or(DecimalError::ExponentTooLarge)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_way_of_writing_gives_its_value_and_its_accuracy() {
        for (text, value, accuracy) in [
            ("12", "12", Accuracy::Exact),
            ("1e3", "1000", Accuracy::Exact),
            ("0.00", "0", Accuracy::LastPlace),
            ("1.0e-9", "1/1000000000", Accuracy::LastPlace),
            ("1.2e5", "120000", Accuracy::LastPlace),
            ("5e−1", "1/2", Accuracy::LastPlace),
            ("–.50", "-1/2", Accuracy::LastPlace),
            ("+2.5D1", "25", Accuracy::LastPlace),
            ("2.5 × 10^-1", "1/4", Accuracy::LastPlace),
            ("1.25...", "5/4", Accuracy::Units(1)),
            ("1.25 ...", "5/4", Accuracy::Units(1)),
            (r"1.25\,\cdots", "5/4", Accuracy::Units(1)),
            ("125…", "125", Accuracy::Units(1)),
            ("1.25?e2", "125", Accuracy::Units(1)),
            ("1.25?17", "5/4", Accuracy::Units(17)),
            ("1.25`4.3*^1", "25/2", Accuracy::Significant(4)),
            ("1.25``2", "5/4", Accuracy::Places(2)),
        ] {
            let number: Decimal = text.parse().unwrap();
            let found = (number.value().to_string(), number.accuracy());
            assert_eq!(found, (value.into(), accuracy), "{text}");
            assert_eq!(number.to_string().parse(), Ok(number), "{text}");
        }
    }

    #[test]
    fn a_product_with_a_power_of_ten_is_one_number_only_when_it_stands_alone() {
        assert_eq!(Decimal::scan("3*10^2").unwrap().1, "*10^2");
        assert_eq!("3*10^2".parse::<Decimal>().unwrap().value(), 300);
    }

    #[test]
    fn refusals() {
        for text in ["", ".", "-", "1.2.3", "e5", "1e", "1 2"] {
            assert_eq!(text.parse::<Decimal>(), Err(DecimalError::NotANumber));
        }
        let huge = "1e1000001".parse::<Decimal>();
        assert_eq!(huge, Err(DecimalError::ExponentTooLarge));
    }
}
