//! A row of a published list of Salem numbers or Mahler measures.

use crate::Error;
use crate::read::plain_signs;
use formula_mp::convert::{decimal_error, decimal_value};
use poly_z::Polynomial;
use poly_z::decimal::Decimal;
use poly_z::malachite::Integer;

/// `[*] [rank] degree root coefficients…` of a Salem list, or `degree measure outside
/// coefficients…` of a list of Mahler measures. The coefficients are the first half of a palindrome.
pub(crate) struct PublishedRow {
    degree: usize,
    /// The root or the measure.
    size: Decimal,
    integers: Vec<Integer>,
}

impl PublishedRow {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let text = plain_signs(text);
        let words: Vec<&str> = text
            .trim_start_matches(['*', ' '])
            .split([' ', '*'])
            .filter(|word| !word.is_empty())
            .collect();
        let decimal = |word: &str| {
            let decimal = word.parse::<Decimal>().ok();
            decimal.filter(|decimal| word.contains('.') && decimal.exponent() < 0)
        };
        let position = words
            .iter()
            .position(|word| decimal(word).is_some())
            .filter(|position| (1..=2).contains(position))?;
        if position == 2 {
            words[0]
                .trim_end_matches(['.', ')', ':'])
                .parse::<u32>()
                .ok()?;
        }
        Some(Self {
            degree: words[position - 1].parse().ok()?,
            size: decimal(words[position])?,
            integers: words[position + 1..]
                .iter()
                .map(|word| word.parse().ok())
                .collect::<Option<_>>()?,
        })
    }

    /// The polynomial as it is listed.
    pub(crate) fn polynomial(&self) -> Result<Polynomial, Error> {
        let (degree, count) = (self.degree, self.integers.len());
        let half = degree / 2 + 1;
        if degree % 2 == 1 || !(half..=half + 1).contains(&count) {
            return Err(Error::Input(format!(
                "a row of a published list needs an even degree d and d/2 + 1 coefficients; \
                 this has degree {degree} and {count} integers"
            )));
        }
        let first_half = self.integers[count - half..].iter();
        Ok(Polynomial::from_coefficients(
            first_half.clone().chain(first_half.rev().skip(1)).cloned(),
        ))
    }

    /// Refuses a row whose root or measure does not fit its coefficients. A Salem number is the
    /// measure of its polynomial.
    pub(crate) fn check(&self, polynomial: &Polynomial) -> Result<(), Error> {
        let measure = polynomial.mahler_measure(12)?;
        let (listed, ours) = (decimal_value(&self.size).to_f64(), measure.to_f64());
        let unit = decimal_error(&self.size).to_f64().max(1e-12);
        if (ours - listed).abs() <= 1.5 * unit * listed {
            return Ok(());
        }
        let size = &self.size;
        Err(Error::Input(format!(
            "the row gives {size}, but the Mahler measure of its polynomial is {measure}"
        )))
    }
}
