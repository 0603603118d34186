//! Decimal text, in and out.

use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::conversion::traits::FromSciString;
use malachite::{Integer, Rational};

/// The most characters, and the largest exponent, in a decimal that is read.
const MAX_DIGITS: usize = 20_000;

pub(crate) fn power_of_ten(places: usize) -> Integer {
    Integer::from(10).pow(places as u64)
}

/// Bits enough to resolve `places` decimal places, with some to spare.
pub(crate) fn bits_for(places: usize) -> i64 {
    (places as f64 * std::f64::consts::LOG2_10) as i64 + 32
}

/// `scaled`/10^`places`, written out in full.
pub(crate) fn write(scaled: &Integer, places: usize) -> String {
    let digits = scaled.unsigned_abs_ref().to_string();
    let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let sign = if *scaled < 0 { "-" } else { "" };
    let point = if places > 0 { "." } else { "" };
    format!("{sign}{whole}{point}{fraction}")
}

/// The exact value of text such as `1.247`, `1,247`, `1.247…` or `8e-1`.
pub(crate) fn read(text: &str) -> Option<Rational> {
    let text = text.trim().trim_end_matches("...").trim_end_matches('…');
    let text = text.replace('−', "-").replace(',', ".");
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
    let exponent = exponent.parse::<isize>().ok()?.unsigned_abs();
    let digits = mantissa
        .strip_prefix(['+', '-'])
        .unwrap_or(mantissa)
        .replacen('.', "", 1);
    let plain = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    (plain && text.len().max(exponent) <= MAX_DIGITS).then(|| Rational::from_sci_string(&text))?
}
