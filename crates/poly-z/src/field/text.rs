//! Elements of a field as text, in the form that PARI/GP prints.

use std::fmt;

use malachite::base::num::arithmetic::traits::{DivExact, DivisibleBy, Gcd, LcmAssign};
use malachite::{Integer, Natural};

use super::{FieldElement, StemField};
use crate::Polynomial;

impl StemField {
    /// Reads an element as it is displayed, which is also how PARI/GP prints it: a sum of terms
    /// such as `3/2*x^2`, of degrees below that of P. Any other text gives `None`.
    pub fn read(&self, text: &str) -> Option<FieldElement<'_>> {
        let text = text.trim();
        let (mut is_negative, mut rest) = match text.strip_prefix('-') {
            Some(rest) => (true, rest),
            None => (false, text.strip_prefix('+').unwrap_or(text)),
        };
        let degree = self.0.degree();
        let mut terms = Vec::with_capacity(degree);
        let mut denominator = Natural::from(1u8);
        loop {
            let end = rest.bytes().position(|byte| matches!(byte, b'+' | b'-'));
            let (above, below, power) = read_term(&rest[..end.unwrap_or(rest.len())])?;
            if below == 0u8 || power >= degree {
                return None;
            }
            if !(&denominator).divisible_by(&below) {
                denominator.lcm_assign(&below);
            }
            terms.push((
                Integer::from_sign_and_abs(!is_negative, above),
                below,
                power,
            ));
            let Some(end) = end else { break };
            (is_negative, rest) = (rest[end..].starts_with('-'), &rest[end + 1..]);
        }
        let mut coefficients = vec![Integer::from(0); degree];
        for (mut above, below, power) in terms {
            if below != denominator {
                above *= Integer::from((&denominator).div_exact(below));
            }
            coefficients[power] += above;
        }
        let numerator = Polynomial::from_coefficients(coefficients);
        Some(FieldElement::new(&self.0, numerator, denominator.into()))
    }
}

/// The numerator, the denominator and the power of x in a term with no sign.
fn read_term(term: &str) -> Option<(Natural, Natural, usize)> {
    let (fraction, power) = match term.trim().split_once('x') {
        None => (term, 0),
        Some((before, after)) => (
            match before {
                "" => "1",
                _ => before.strip_suffix('*')?,
            },
            match after {
                "" => 1,
                _ => after.strip_prefix('^')?.parse().ok()?,
            },
        ),
    };
    let (above, below) = fraction.split_once('/').unwrap_or((fraction, "1"));
    Some((read_number(above)?, read_number(below)?, power))
}

fn read_number(digits: &str) -> Option<Natural> {
    let digits = digits.trim();
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let small = digits.parse::<u128>().map(Natural::from);
    small.or_else(|_| digits.parse()).ok()
}

fn write_number(formatter: &mut fmt::Formatter<'_>, n: &Natural) -> fmt::Result {
    match u128::try_from(n) {
        Ok(small) => write!(formatter, "{small}"),
        Err(_) => write!(formatter, "{n}"),
    }
}

/// Writes a/b in lowest terms.
fn write_fraction(formatter: &mut fmt::Formatter<'_>, a: &Natural, b: &Natural) -> fmt::Result {
    if *b == 1u8 {
        return write_number(formatter, a);
    }
    let common = (a % b).gcd(b);
    if common != 1u8 {
        return write_fraction(formatter, &a.div_exact(&common), &b.div_exact(&common));
    }
    write_number(formatter, a)?;
    formatter.write_str("/")?;
    write_number(formatter, b)
}

/// A polynomial in `x` with fractions as its coefficients, the highest power first.
impl fmt::Display for FieldElement<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_zero() {
            return formatter.write_str("0");
        }
        let terms = self.numerator.coefficients().iter().enumerate().rev();
        for (position, (power, c)) in terms.filter(|(_, c)| **c != 0).enumerate() {
            formatter.write_str(match (position, *c < 0) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            })?;
            if power > 0 && c.unsigned_abs_ref() == self.denominator() {
                formatter.write_str("x")?;
            } else {
                write_fraction(formatter, c.unsigned_abs_ref(), self.denominator())?;
                formatter.write_str(if power > 0 { "*x" } else { "" })?;
            }
            if power > 1 {
                write!(formatter, "^{power}")?;
            }
        }
        Ok(())
    }
}
