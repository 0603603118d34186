//! One real number, as people and other programs write it.

use super::excerpt;
use rug::ops::Pow;
use rug::{Integer, Rational};

/// The most digits of one number, and the largest decimal exponent.
pub const MAX_DIGITS: usize = 1_000_000;

/// mantissa · 10^exponent / denominator, not yet multiplied out.
#[derive(Clone, Debug, PartialEq)]
pub struct Literal {
    negative: bool,
    /// Without leading zeros; empty for zero.
    mantissa: String,
    exponent: i64,
    denominator: Option<String>,
    pub accuracy: Accuracy,
}

/// What the way of writing says about the error.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Accuracy {
    /// An integer or a fraction.
    Exact,
    /// A decimal: one unit in the last place.
    LastPlace,
    /// Mathematica's `` `p ``: this many significant digits.
    Significant(i64),
    /// Mathematica's ``` ``a ```: this many places after the point.
    Places(i64),
}

impl Literal {
    /// Reads a whole text as one number.
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = plain_signs(text);
        match Self::scan(text.trim())? {
            (literal, "") => Ok(literal),
            _ => Err(not_a_number(&text)),
        }
    }

    /// Reads the number at the start of `text`, and returns the rest.
    pub fn scan(text: &str) -> Result<(Self, &str), String> {
        let (negative, rest) = sign(text);
        let (whole, rest) = digits(rest);
        let (fraction, mut rest) = rest
            .strip_prefix('.')
            .map(digits)
            .map_or((None, rest), |(found, rest)| (Some(found), rest));
        let places = fraction.unwrap_or("");
        if whole.is_empty() && places.is_empty() {
            return Err(not_a_number(text));
        }
        let mut accuracy = if fraction.is_some() {
            Accuracy::LastPlace
        } else {
            Accuracy::Exact
        };
        if let Some(marked) = rest.strip_prefix('`') {
            let absolute = marked.strip_prefix('`');
            let (count, after) = digits(absolute.unwrap_or(marked));
            // A bare mark is a machine number.
            let count = if count.is_empty() {
                15
            } else {
                bounded(count, "precision mark")?
            };
            accuracy = if absolute.is_some() {
                Accuracy::Places(count)
            } else {
                Accuracy::Significant(count)
            };
            rest = after
                .strip_prefix('.')
                .map_or(after, |after| digits(after).1);
        }
        let mut exponent = 0;
        let mut denominator = None;
        // PARI sets its exponent off with a space.
        let spaced = rest.trim_start_matches(' ');
        let marker = ["e", "E", "d", "D", "*^", "*10^", "×10^", "× 10^"]
            .into_iter()
            .find_map(|marker| spaced.strip_prefix(marker));
        if let Some((negative, after)) = marker.map(sign)
            && let (size, after) = digits(after)
            && !size.is_empty()
        {
            exponent = bounded(size, "exponent")? * if negative { -1 } else { 1 };
            if accuracy == Accuracy::Exact && exponent < 0 {
                accuracy = Accuracy::LastPlace;
            }
            rest = after;
        } else if let Some(after) = spaced.strip_prefix('/')
            && let (below, after) = digits(after.trim_start_matches(' '))
            && !below.is_empty()
            && accuracy == Accuracy::Exact
        {
            if below.bytes().all(|digit| digit == b'0') {
                return Err(format!("{} has a zero denominator", excerpt(text)));
            }
            (denominator, rest) = (Some(below.to_owned()), after);
        }
        if whole.len() + places.len() > MAX_DIGITS + 1
            || denominator
                .as_ref()
                .is_some_and(|below| below.len() > MAX_DIGITS)
        {
            return Err(format!(
                "{} has more digits than the limit of {MAX_DIGITS}",
                excerpt(text)
            ));
        }
        let mantissa = [whole, places].concat().trim_start_matches('0').to_owned();
        Ok((
            Self {
                negative,
                mantissa,
                exponent: exponent - places.len() as i64,
                denominator,
                accuracy,
            },
            rest,
        ))
    }

    pub fn significant_digits(&self) -> usize {
        self.mantissa.len()
    }

    /// The number as written, taken as exact.
    pub fn value(&self) -> Rational {
        let integer = |digits: &str| digits.parse::<Integer>().unwrap_or_default();
        let numerator = integer(&self.mantissa) * if self.negative { -1 } else { 1 };
        power_of_ten(self.exponent) * numerator
            / self
                .denominator
                .as_deref()
                .map_or(Integer::from(1), integer)
    }

    /// A bound on the error that the way of writing implies.
    pub fn error(&self) -> Rational {
        match self.accuracy {
            Accuracy::Exact => Rational::new(),
            Accuracy::LastPlace => power_of_ten(self.exponent),
            Accuracy::Significant(digits) => {
                power_of_ten(self.exponent + self.mantissa.len() as i64 - digits)
            }
            Accuracy::Places(places) => power_of_ten(-places),
        }
    }
}

/// With the typographic minus signs and spaces replaced by those of ASCII.
pub fn plain_signs(text: &str) -> String {
    if text.is_ascii()
        && !text
            .bytes()
            .any(|byte| byte == b'\t' || (11..=13).contains(&byte))
    {
        return text.to_owned();
    }
    let plain = |c: char| match c {
        '−' | '–' | '‐' | '‑' => '-',
        c if c.is_whitespace() && c != '\n' => ' ',
        c => c,
    };
    text.chars().map(plain).collect()
}

pub fn not_a_number(text: &str) -> String {
    let word = String::from_iter(sign(text.trim()).1.chars().take(3)).to_lowercase();
    if ["nan", "inf", "∞", "oo"]
        .iter()
        .any(|name| word.starts_with(name))
    {
        format!("{} is not a finite number", excerpt(text))
    } else {
        format!(
            "{} is not a number; write an integer, a fraction or a decimal",
            excerpt(text)
        )
    }
}

/// Whether a minus sign starts the text, and what follows any sign.
pub fn sign(text: &str) -> (bool, &str) {
    (
        text.starts_with('-'),
        text.strip_prefix(['-', '+']).unwrap_or(text),
    )
}

fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

fn bounded(digits: &str, what: &str) -> Result<i64, String> {
    let value = digits
        .parse()
        .ok()
        .filter(|&value| value <= MAX_DIGITS as i64);
    value.ok_or_else(|| {
        format!(
            "the {what} {} is beyond the limit of {MAX_DIGITS}",
            excerpt(digits)
        )
    })
}

fn power_of_ten(exponent: i64) -> Rational {
    Rational::from(10).pow(exponent as i32)
}
