//! How accurate a decimal is taken to be, and the guesses behind that.
//!
//! A decimal is right to a unit in its last place, with two exceptions. A short one beside a long
//! one is more likely exact. And one that is the print of a double is no better than the double.
//! Likewise, a float that ends in many zero bits is exact, or comes from a lower precision.

use std::f64::consts::LOG10_2;

use formula_mp::convert::{decimal_error, decimal_value};
use formula_mp::poly_z::decimal::{Accuracy, Decimal};
use formula_mp::{Ball, ComplexBall, Constant, Formula, Number};
use pslq_engine::Value;
use rayon::prelude::*;
use rug::{Float, Integer, Rational};

use super::Item;
use super::item::Binary;
use crate::Error;

/// A decimal of at most `SHORT` digits may be exact beside one of at least `LONG` and twice as many.
const SHORT: usize = 9;
const LONG: usize = 15;
/// Such a decimal with at most this many digits before its final zeros is hardly a measurement.
const ROUND: usize = 4;
/// As one part of a complex number whose other part is long, it may have only this many.
const PLAIN: usize = 2;
/// A double is taken to be right to this many units in its last bit.
const DOUBLE_UNITS: u32 = 4;
/// A double that ends in this many zero bits is a round number, however many digits are written.
const ROUND_BITS: u32 = 20;
/// Such a float is hardly a measurement if it has at most this many bits, which are about [`ROUND`]
/// digits, or is an integer of at most the second number of bits.
const SHORT_BITS: u32 = 14;
const INTEGER_BITS: i32 = 40;
/// With more digits than these, a decimal is not the print of a double by chance.
const CHANCE_DIGITS: usize = 22;
/// Beside measured numbers, a formula gets this many more digits than they have.
const SPARE_DIGITS: u32 = 12;

#[derive(Clone, Copy, PartialEq)]
enum Guess {
    Exact,
    Double,
    /// A float has this many bits, and not those of its precision.
    Bits(u32),
}

impl Guess {
    fn sentence(self, subject: &str) -> String {
        match self {
            Self::Exact => format!("{subject} is taken as exact, since it is short."),
            Self::Double => format!(
                "{subject} is taken as a double, right to {DOUBLE_UNITS} units in its last bit."
            ),
            Self::Bits(bits) => format!("{subject} is taken to have a precision of {bits} bits."),
        }
    }
}

fn is_binary_fraction(decimal: &Decimal) -> bool {
    decimal.exponent() <= 0 && decimal_value(decimal).denom().is_power_of_two()
}

/// Whether the decimal says by how many units it may be off, as Sage's `1.41?12` does.
fn is_error_stated(decimal: &Decimal) -> bool {
    matches!(decimal.accuracy(), Accuracy::Units(2..))
}

/// The bits of the longer part, without its final zeros.
pub(super) fn used_bits(re: &Float, im: &Float) -> u32 {
    let used = |x: &Float| {
        let (mantissa, _) = x.to_integer_exp()?;
        Some(mantissa.significant_bits() - mantissa.find_one(0)?)
    };
    used(re).max(used(im)).unwrap_or(0)
}

/// One set of guesses about the decimals of some items.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Reading {
    /// The most digits of any decimal.
    longest: usize,
    /// A short decimal is exact if it has at most this many digits before its final zeros.
    exact_up_to: usize,
    /// It must also have at most [`PLAIN`] such digits, or be a binary fraction.
    only_plain: bool,
    /// A decimal may be a double if it has at least this many digits.
    doubles_from: usize,
    /// An error that is not stated, but follows from the last place, is taken this many times.
    widening: u32,
}

impl Reading {
    /// The reading with the largest errors that is plausible. A bound under it is the safest.
    pub(crate) fn cautious(items: &[Item]) -> Self {
        Self {
            longest: items.iter().filter_map(Item::digits).max().unwrap_or(0),
            exact_up_to: ROUND,
            only_plain: false,
            doubles_from: LONG,
            widening: 1,
        }
    }

    /// The same guesses, with each error that is not stated taken `widening` times.
    pub(super) fn widened(self, widening: u32) -> Self {
        Self { widening, ..self }
    }

    /// The readings that differ from this one on these items: with all short decimals exact, and
    /// with no double that may be one by chance.
    pub(crate) fn bolder(self, items: &[Item]) -> Vec<Self> {
        let all_exact = Self {
            exact_up_to: SHORT,
            ..self
        };
        let no_doubles = Self {
            doubles_from: CHANCE_DIGITS,
            ..self
        };
        let both = Self {
            exact_up_to: SHORT,
            ..no_doubles
        };
        let differs = |other: &Self| {
            let differ = |item: &Item| self.guesses(item).ne(other.guesses(item));
            items.iter().any(differ)
        };
        match (differs(&all_exact), differs(&no_doubles)) {
            (true, true) => vec![all_exact, no_doubles, both],
            (true, false) => vec![all_exact],
            (false, true) => vec![no_doubles],
            (false, false) => Vec::new(),
        }
    }

    /// The reading for the decimals of one item.
    fn on(self, item: &Item) -> Self {
        // The long part of `1.414 + 0.8660254037844386*i` cannot bear out a guess about the other.
        let has_i =
            |term: &Formula| (term.factors().iter()).any(|factor| factor.0 == Constant::I.into());
        let is_mixed = item.decimals().len() > 1
            && item.digits() >= Some(LONG)
            && item.formula().terms().into_iter().any(has_i);
        Self {
            exact_up_to: if item.is_as_written() {
                0
            } else {
                self.exact_up_to
            },
            only_plain: is_mixed,
            ..self
        }
    }

    fn guess(self, decimal: &Decimal) -> Option<Guess> {
        let digits = decimal.digits();
        let significant = digits.trim_end_matches('0').len();
        let is_short = digits.len() <= SHORT
            && self.longest >= LONG.max(2 * digits.len())
            && significant <= self.exact_up_to
            && (!self.only_plain || significant <= PLAIN || is_binary_fraction(decimal));
        match decimal.accuracy() {
            Accuracy::LastPlace if digits.is_empty() || is_short => Some(Guess::Exact),
            Accuracy::LastPlace | Accuracy::Significant(LONG_MARK)
                if digits.len() >= self.doubles_from && double_error(decimal).is_some() =>
            {
                Some(Guess::Double)
            }
            _ => None,
        }
    }

    fn guess_float(self, item: &Item) -> Option<Guess> {
        let Binary::Float([re, im], precision) = item.as_binary()? else {
            return None;
        };
        let used = used_bits(re, im);
        if used > *precision {
            return (self.doubles_from == CHANCE_DIGITS).then_some(Guess::Bits(used));
        }
        if used + ROUND_BITS > *precision {
            return None;
        }
        let is_integer = |x: &Float| x.is_integer() && x.get_exp() <= Some(INTEGER_BITS);
        if used <= SHORT_BITS
            || self.on(item).exact_up_to == SHORT
            || is_integer(re) && is_integer(im)
        {
            return Some(Guess::Exact);
        }
        let usual = [f32::MANTISSA_DIGITS, f64::MANTISSA_DIGITS];
        let bits = usual.into_iter().find(|&bits| used <= bits).unwrap_or(used);
        (bits < *precision).then_some(Guess::Bits(bits))
    }

    /// The guess on each decimal of an item, and that on the item if it is a float.
    fn guesses(self, item: &Item) -> impl Iterator<Item = Option<Guess>> {
        let decimals = item.decimals().into_iter();
        let on_float = item.as_binary().map(|_| self.guess_float(item));
        (decimals.map(move |decimal| self.on(item).guess(decimal))).chain(on_float)
    }

    pub(crate) fn error(self, decimal: &Decimal) -> Rational {
        match self.guess(decimal) {
            Some(Guess::Exact) => Rational::new(),
            Some(Guess::Double) => double_error(decimal).unwrap_or_default(),
            _ if is_error_stated(decimal) => decimal_error(decimal),
            _ => decimal_error(decimal) * self.widening,
        }
    }

    /// Whether the item has a decimal or is a float that is taken to be exact.
    pub(crate) fn guesses_exact(self, item: &Item) -> bool {
        self.guesses(item).any(|guess| guess == Some(Guess::Exact))
    }

    /// Whether the item is exact by a guess that [`Item::as_written`] takes back.
    pub(crate) fn rests_on_guess(self, item: &Item) -> bool {
        let withdrawn = Self {
            exact_up_to: 0,
            ..self
        };
        self.guesses(item).ne(withdrawn.guesses(item))
    }

    /// Whether such a guess may well be wrong. It hardly is for `1.0` or `0.25`, whose denominators are
    /// powers of two, but it may be for `1.414`.
    pub(crate) fn is_doubtful(self, item: &Item) -> bool {
        let is_guessed = |decimal: &&Decimal| self.on(item).guess(decimal) == Some(Guess::Exact);
        !item
            .decimals()
            .into_iter()
            .filter(is_guessed)
            .all(is_binary_fraction)
    }

    /// Whether the item has digits that can bear out a relation, or refute it.
    pub(crate) fn is_measured(self, item: &Item) -> bool {
        let is_inexact = |decimal: &Decimal| {
            decimal.accuracy() != Accuracy::Exact
                && self.on(item).guess(decimal) != Some(Guess::Exact)
        };
        match item.as_binary() {
            Some(_) => self.guess_float(item) != Some(Guess::Exact),
            None => item.decimals().into_iter().any(is_inexact),
        }
    }

    /// If a relation has no measured item, but some that are exact by a guess, it only restates the
    /// guess. This is the position of the longest of those.
    pub(crate) fn restated_guess(self, items: &[Item], coefficients: &[Integer]) -> Option<usize> {
        let used = (0..items.len()).filter(|&i| coefficients[i] != 0);
        let guessed = used.clone().filter(|&i| self.rests_on_guess(&items[i]));
        let longest = guessed.max_by_key(|&i| items[i].digits())?;
        (!used.clone().any(|i| self.is_measured(&items[i]))).then_some(longest)
    }

    /// A sentence on each guess.
    pub(crate) fn assumed(self, items: &[Item]) -> Vec<String> {
        let mut sentences = Vec::new();
        for (position, item) in items.iter().enumerate() {
            let term = || item.term(position).to_string();
            sentences.extend(self.guess_float(item).map(|guess| guess.sentence(&term())));
            for decimal in item.decimals() {
                let subject = || match item.formula().as_decimal() {
                    Some(_) => term(),
                    None => format!("In {}, the decimal {decimal}", term()),
                };
                sentences.extend(
                    self.on(item)
                        .guess(decimal)
                        .map(|guess| guess.sentence(&subject())),
                );
            }
        }
        sentences
    }

    /// The value of a formula, to `digits` digits if its decimals have that many.
    pub(crate) fn enclose(self, formula: &Formula, digits: u32) -> Result<Number, Error> {
        Ok(formula.enclose(digits, &|decimal| self.error(decimal))?)
    }

    /// The same for an item.
    pub(crate) fn number(self, item: &Item, digits: u32) -> Result<Number, Error> {
        let exact = |part: &Float| part.to_rational().unwrap_or_default();
        Ok(match (item.as_binary(), self.guess_float(item)) {
            (None, _) => self.on(item).enclose(item.formula(), digits)?,
            (Some(Binary::Float([re, im], _)), Some(Guess::Exact)) => {
                Number::Exact(exact(re), exact(im))
            }
            (Some(binary), Some(Guess::Bits(bits))) => {
                Number::Enclosed(binary.widened_ball(Some(bits), self.widening))
            }
            (Some(binary), _) => Number::Enclosed(binary.widened_ball(None, self.widening)),
        })
    }

    /// The values of the items, with at most `limit` digits of each trusted. If none is measured,
    /// the limit is also how far they are evaluated.
    pub(crate) fn values(self, items: &[Item], limit: Option<u32>) -> Result<Vec<Value>, Error> {
        let needed = match (self.longest as u32, limit) {
            (0, Some(limit)) => limit,
            (longest, _) => longest.min(limit.unwrap_or(u32::MAX)) + SPARE_DIGITS,
        };
        let as_decimal = |item: &Item| item.written()?.as_decimal();
        let evaluate = |digits| {
            let is_formula = |item: &&Item| item.written().is_some() && as_decimal(item).is_none();
            let numbers = items
                .iter()
                .filter(is_formula)
                .map(|item| self.number(item, digits));
            numbers.collect::<Result<Vec<_>, _>>()
        };
        let mut numbers = evaluate(needed + 1)?;
        // Large formulas that cancel down to a small measured number need its places.
        if let Some(largest) = numbers.iter().filter_map(decimal_length).max()
            && let Some(smallest) = items.iter().filter_map(measured_length).min()
            && largest - smallest > i64::from(SPARE_DIGITS / 2)
            && limit.is_none()
        {
            numbers = evaluate(needed + (largest - smallest).min(4 * i64::from(needed)) as u32)?;
        }
        let mut numbers = numbers.into_iter();
        let read = |item: &Item| {
            let decimal = as_decimal(item)?;
            Some(Value::within(
                decimal_value(&decimal),
                &self.on(item).error(&decimal),
            ))
        };
        let decimals = if items.len() < MANY_DECIMALS {
            Vec::from_iter(items.iter().map(read))
        } else {
            Vec::from_par_iter(items.par_iter().map(read))
        };
        let value = |(item, decimal): (&Item, Option<Result<Value, _>>)| {
            let value = match decimal {
                Some(value) => value?,
                None if item.as_binary().is_some() => to_value(&self.number(item, needed)?)?,
                None => to_value(&numbers.next().expect("each formula has its number"))?,
            };
            Ok(match limit {
                Some(limit) => value.trusted_to(limit),
                None => value,
            })
        };
        items.iter().zip(decimals).map(value).collect()
    }
}

/// From so many items on, the decimals are read side by side. It is an estimate.
const MANY_DECIMALS: usize = 100;
/// The digits of Mathematica's machine numbers, which are doubles.
const LONG_MARK: i64 = LONG as i64;

/// About the number of digits before the point of a number that is not exact.
fn decimal_length(number: &Number) -> Option<i64> {
    let Number::Enclosed(ComplexBall { re, im }) = number else {
        return None;
    };
    let exponent = re.mid().get_exp().max(im.mid().get_exp())?;
    Some((f64::from(exponent) * LOG10_2) as i64)
}

/// The same for an item that is a decimal or a binary number.
fn measured_length(item: &Item) -> Option<i64> {
    if let Some(binary) = item.as_binary() {
        return decimal_length(&Number::Enclosed(binary.ball(None)));
    }
    let decimal = item.formula().as_decimal()?;
    let length = decimal.digits().len() as i64;
    (length > 0).then(|| decimal.exponent() + length)
}

pub(crate) fn to_value(number: &Number) -> Result<Value, Error> {
    let part = |part: &Ball| Value::ball(part.mid(), &part.rad());
    Ok(match number {
        Number::Exact(re, im) => Value::complex(Value::exact(re), Value::exact(im)),
        Number::Enclosed(ball) => Value::complex(part(&ball.re)?, part(&ball.im)?),
    })
}

/// The error of a decimal that is the print of a double, if that is more than it seems to have.
///
/// Any 16 digits are the shortest print of some double, or nearly. More digits are the print of one
/// only if it rounds to them.
fn double_error(decimal: &Decimal) -> Option<Rational> {
    // No double has over 767 significant digits.
    if decimal.digits().trim_end_matches('0').len() > 767 || decimal.exponent().abs() > 1100 {
        return None;
    }
    let (value, unit) = (decimal_value(decimal), decimal_error(decimal));
    let double = Float::with_val(f64::MANTISSA_DIGITS, &value);
    let bits = Some(double.to_f64())
        .filter(|double| double.is_normal())?
        .to_bits();
    let distance = (double.to_rational()? - value).abs();
    let is_print = decimal.digits().len() <= 16 || distance.clone() * 2 <= unit;
    let last_bit = Rational::from(1) << (double.get_exp()? - f64::MANTISSA_DIGITS as i32);
    let error = last_bit * DOUBLE_UNITS + distance;
    (is_print && bits.trailing_zeros() < ROUND_BITS && error > unit).then_some(error)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_double_is_known_however_it_is_printed() {
        let root = 7f64.sqrt();
        let prints = [
            format!("{root}"),
            format!("{root:.18e}"),
            format!("{root:.60}"),
        ];
        for text in prints {
            let error = double_error(&text.parse().unwrap()).unwrap().to_f64();
            assert!(
                (4.0..4.6).contains(&(error / (2.0 * f64::EPSILON))),
                "{text}"
            );
        }
        for text in [
            "2.645751311064590591",
            "1.0000000000000000000000000",
            "0.866025403784439",
        ] {
            assert_eq!(double_error(&text.parse().unwrap()), None, "{text}");
        }
    }

    #[test]
    fn only_a_short_decimal_beside_a_long_one_is_exact() {
        let exact = |texts: &[&str]| {
            let items: Vec<Item> = texts.iter().map(|text| text.parse().unwrap()).collect();
            let cautious = Reading::cautious(&items);
            let readings = [cautious].into_iter().chain(cautious.bolder(&items));
            let count = |r: Reading| items.iter().filter(|item| r.guesses_exact(item)).count();
            readings.map(count).collect::<Vec<_>>()
        };
        let long = "1.41421356237309504880168872";
        assert_eq!(
            exact(&["1.0", long, "0.5*pi", "1.41421356237", "0.5..."]),
            [2]
        );
        assert_eq!(exact(&["3.14159265", "1.00000000", long]), [1, 2]);
        for (short, count) in [("1.414", 0), ("0.5", 1), ("0.375", 1), ("1.2", 1)] {
            for text in [format!("{short} + {long}*i"), format!("{long} - {short}i")] {
                assert_eq!(exact(&[&text]), [count], "{text}");
            }
        }
        assert_eq!(exact(&["3.14", "2.72", "0.000", "pi"]), [1]);
    }
}
