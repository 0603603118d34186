//! A constant as the OEIS gives it: a list of its digits, or a b-file with one digit a line.
//!
//! The *offset* of the list is the number of digits before the point, and is also the first index
//! of the b-file.

use super::Expect;
use crate::Item;
use poly_z::decimal::Decimal;

/// A shorter list of digits is more likely a list of small integers.
const MIN_DIGITS: usize = 8;

/// The one number that the text gives in either way, if it does.
///
/// # Errors
/// If a list of digits has no offset, or an offset has no list of digits.
pub(super) fn constant(text: &str, expect: Expect) -> Result<Option<Item>, String> {
    let Some((above, below)) = text.split_once("OFFSET") else {
        if expect == Expect::One
            && digit_list(text).is_some_and(|digits| digits.len() >= MIN_DIGITS)
        {
            return Err(
                "a list of digits does not say where the point is; add the line `OFFSET n`, \
                 where n is the number of digits before it"
                    .into(),
            );
        }
        return Ok(b_file(text));
    };
    // On the OEIS's page, the offset is on the next line.
    let below = below.trim_start_matches([':', ' ', '\n']);
    let (offset, below) = below.split_once('\n').unwrap_or((below, ""));
    let offset = offset
        .split(',')
        .next()
        .and_then(|first| first.trim().parse().ok());
    let digits = digit_list(&format!("{above}\n{below}")).filter(|digits| !digits.is_empty());
    match digits
        .zip(offset)
        .and_then(|(digits, offset)| item(&digits, offset))
    {
        Some(item) => Ok(Some(item)),
        None => Err(format!(
            "line {}: `OFFSET` needs an integer after it, and nothing else but a list of digits",
            above.matches('\n').count() + 1
        )),
    }
}

fn item(digits: &str, offset: i64) -> Option<Item> {
    let decimal: Decimal = format!("0.{digits}...e{offset}").parse().ok()?;
    Some(formula_mp::Formula::from(decimal).into())
}

fn is_digit(text: &str) -> bool {
    text.len() == 1 && text.starts_with(|c: char| c.is_ascii_digit())
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

/// `None` unless every line is the next index and a digit.
fn b_file(text: &str) -> Option<Item> {
    let (mut digits, mut offset) = (String::new(), None);
    for line in lines(text) {
        let (index, digit) = line.split_once(' ')?;
        let index: i64 = index.parse().ok()?;
        let expected = offset
            .get_or_insert(index)
            .checked_add(digits.len() as i64)?;
        digits += Some(digit.trim()).filter(|digit| is_digit(digit) && index == expected)?;
    }
    item(&digits, offset.filter(|_| digits.len() >= MIN_DIGITS)?)
}

/// `None` unless the text is digits with commas between them.
fn digit_list(text: &str) -> Option<String> {
    let mut digits = String::new();
    for line in lines(text) {
        // The links that the page has after the last digit.
        let line = line.split_once("(list;").map_or(line, |(list, _)| list);
        let list = line.trim_matches(['[', ']', '{', '}', ',', '.', '…', ' ']);
        for digit in list.split_terminator(',').map(str::trim) {
            digits += Some(digit).filter(|digit| is_digit(digit))?;
        }
    }
    Some(digits)
}
