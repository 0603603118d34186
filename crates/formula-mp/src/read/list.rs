//! The numbers and bullets of a list of equations.
//!
//! `3)` and `•` can only be labels. `(3)` may also be a factor, and `-` a sign. Such a mark is a label
//! if the items beside it show that, and is otherwise refused.

use std::ops::Range;

use poly_z::decimal::is_minus;

use crate::error::{ReadError, ReadErrorKind};

const BULLETS: &str = "•◦‣▪●·";
#[rustfmt::skip]
const ROMAN: [&str; 20] = [
    "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x",
    "xi", "xii", "xiii", "xiv", "xv", "xvi", "xvii", "xviii", "xix", "xx",
];

/// What a mark may be other than a label.
#[derive(Clone, Copy, PartialEq)]
enum Doubt {
    None,
    /// It is as likely to be a factor or a sign.
    Even,
    /// It is a factor, unless the lines count 1, 2.
    Slight,
}

/// The start of a line, if it may be a label.
struct Mark<'a> {
    bytes: Range<usize>,
    /// The bullet, or the sign after the number.
    style: char,
    /// Empty for a bullet.
    number: &'a str,
    doubt: Doubt,
}

/// The text with `;` and spaces in the place of each label.
pub(super) fn without_labels(text: &str) -> Result<String, ReadError> {
    let marks = marks(text);
    let is_sure_bullet = |mark: &&Mark<'_>| mark.number.is_empty() && mark.doubt == Doubt::None;
    let mut bullets = Vec::from_iter(marks.iter().filter(is_sure_bullet).map(|mark| mark.style));
    bullets.sort_unstable();
    let (mut kept, mut done) = (String::with_capacity(text.len()), 0);
    for (position, mark) in marks.iter().enumerate() {
        let counts_on = marks[..position].last().is_some_and(|m| m.precedes(mark))
            || marks.get(position + 1).is_some_and(|m| mark.precedes(m));
        match mark.doubt {
            Doubt::None => {}
            Doubt::Even if counts_on || bullets.binary_search(&mark.style).is_ok() => {}
            Doubt::Slight if !(counts_on && mark.number == "1") => continue,
            _ => return Err(ReadError::new(text, mark.refusal(), mark.bytes.start)),
        }
        kept += &text[done..mark.bytes.start];
        kept.push(';');
        kept.extend(text[mark.bytes.clone()].chars().skip(1).map(|_| ' '));
        done = mark.bytes.end;
    }
    Ok(kept + &text[done..])
}

impl Mark<'_> {
    /// Whether `next` has the same style and the next number.
    fn precedes(&self, next: &Self) -> bool {
        let [(section, own), (next_section, other)] =
            [self, next].map(|mark| mark.number.rsplit_once('.').unwrap_or(("", mark.number)));
        let mut pairs = ordinals(own).into_iter().zip(ordinals(other));
        (self.style, section) == (next.style, next_section)
            && section != "0"
            && pairs.any(|pair| matches!(pair, (Some(own), Some(other)) if own + 1 == other))
    }

    fn refusal(&self) -> ReadErrorKind {
        ReadErrorKind::TwoReadings(match self.number {
            "" if is_minus(self.style) => {
                "a bullet, or a minus sign; leave a bullet out or make it `*`, or put the sign \
                 right before its term"
            }
            "" => {
                "a bullet, or more of the line above; leave a bullet out, or indent a line that \
                 goes on"
            }
            _ => {
                "the number of an item, or a factor; write `1)` for an item, or `*` after a factor"
            }
        })
    }
}

/// The position that a label stands for: in digits, as a letter, and as a Roman numeral.
fn ordinals(label: &str) -> [Option<usize>; 3] {
    let letter = match label.as_bytes() {
        [letter] if letter.is_ascii_alphabetic() => Some(usize::from(*letter)),
        _ => None,
    };
    let roman = ROMAN.iter().position(|r| r.eq_ignore_ascii_case(label));
    [label.parse::<u16>().ok().map(usize::from), letter, roman]
}

/// The marks of the lines with which a statement can start.
fn marks(text: &str) -> Vec<Mark<'_>> {
    let mut marks = Vec::<Mark<'_>>::new();
    // What the lines so far leave open: brackets and LaTeX's mathematics, and the last statement.
    let (mut depth, mut in_dollars) = (0usize, false);
    let (mut is_first, mut is_complete, mut has_sign) = (true, true, false);
    for whole in text.lines().filter(|line| !line.trim().is_empty()) {
        let mut line = whole.trim();
        if depth == 0 && !in_dollars && is_complete {
            let start = line.as_ptr().addr() - text.as_ptr().addr();
            let is_indented = whole.starts_with(char::is_whitespace);
            let last_style = marks.last().map(|mark| mark.style);
            let bullet = || bullet(line, is_first, is_indented, last_style);
            if let Some(mut mark) = numbered(line).or_else(bullet) {
                line = &line[mark.bytes.end..];
                mark.bytes = start..start + mark.bytes.end;
                marks.push(mark);
                has_sign = false;
            }
        }
        depth += line.matches(['(', '[', '{']).count() + line.matches(r"\begin").count();
        let closed = line.matches([')', ']', '}']).count() + line.matches(r"\end").count();
        depth = depth.saturating_sub(closed);
        in_dollars ^= line.replace("$$", "$").matches('$').count() % 2 == 1;
        has_sign |= has_relation(line);
        is_first = line.ends_with(';');
        let goes_on = line.ends_with(|c| "+*/^=≈".contains(c) || is_minus(c));
        is_complete = is_first || has_sign && !goes_on;
        has_sign &= !is_first;
    }
    marks
}

/// Whether a line has the sign of an equation before any definitions.
fn has_relation(line: &str) -> bool {
    let before = |text: &'_ str, word| text.find(word).unwrap_or(text.len());
    let line = &line[..before(line, "where").min(before(line, "with"))];
    line.contains(['=', '≈', '≟']) || line.contains(r"\approx")
}

fn bullet(
    line: &str,
    is_first: bool,
    is_indented: bool,
    last_style: Option<char>,
) -> Option<Mark<'static>> {
    let style = line.chars().next()?;
    let after = &line[style.len_utf8()..];
    let (item, goes_on_list) = (after.trim_start(), last_style == Some(style));
    let is_spaced = after.starts_with(char::is_whitespace);
    let is_item = is_first || has_relation(item) || goes_on_list && !is_indented;
    let doubt = match style {
        _ if !is_item => return None,
        _ if is_minus(style) && is_spaced => {
            // No sign stands outside LaTeX's mathematics, or before another sign.
            if item.starts_with(|c| c == '$' || is_minus(c)) || item.starts_with(r"\(") {
                Doubt::None
            } else {
                Doubt::Even
            }
        }
        '*' | '+' | '·' if !is_spaced => return None,
        '*' | '+' | '·' if !is_first && !goes_on_list && is_indented => return None,
        '*' | '+' | '·' if !is_first => Doubt::Even,
        _ if "*+".contains(style) || BULLETS.contains(style) => Doubt::None,
        _ => return None,
    };
    Some(Mark {
        bytes: 0..style.len_utf8(),
        style,
        number: "",
        doubt,
    })
}

/// A mark such as `2.`, `3)`, `(iv)`, `[5]` or `(2.1)`.
fn numbered(line: &str) -> Option<Mark<'_>> {
    let inside = line.strip_prefix(['(', '[']).unwrap_or(line);
    let is_bracketed = inside.len() < line.len();
    let length = inside.find(|c: char| !c.is_ascii_alphanumeric() && c != '.')?;
    let mut number = inside[..length].trim_end_matches('.');
    if let Some((digits, rest)) = number.split_once('.')
        && rest.starts_with(|c: char| c.is_ascii_alphabetic())
    {
        // `2.Li` has no space after its point, but `2.e3` and `2.j` are numbers.
        rest.chars().nth(1).filter(char::is_ascii_alphabetic)?;
        number = digits;
    }
    if !number.split('.').all(|part| ordinals(part) != [None; 3]) {
        return None;
    }
    let style = inside[number.len()..].chars().next()?;
    let after = &inside[number.len() + style.len_utf8()..];
    let item = after.trim_start();
    let is_spaced = after.starts_with(char::is_whitespace);
    let is_digits = number.starts_with(|c: char| c.is_ascii_digit());
    let has_minus = item.starts_with(is_minus);
    let has_operator = item.starts_with(|c| "+*/^=≈!.×·⋅".contains(c))
        || [r"\cdot", r"\times", r"\approx", "- ("]
            .iter()
            .any(|operator| item.starts_with(operator));
    let doubt = match style {
        ')' if !is_bracketed => Doubt::None,
        _ if has_operator || item.is_empty() => return None,
        ')' | ']' if is_bracketed && has_minus && !is_spaced => return None,
        ')' | ']' if is_bracketed => Doubt::Even,
        _ if is_bracketed => return None,
        ':' => Doubt::None,
        '.' if has_minus && !is_spaced => return None,
        // Mathematica writes `2. Log[2]` and `2. Pi` for products.
        '.' if has_minus || !is_spaced || item.contains("==") => Doubt::Even,
        '.' => Doubt::None,
        '\t' if is_digits => Doubt::Even,
        ' ' if is_digits && !has_minus => Doubt::Slight,
        _ => return None,
    };
    Some(Mark {
        bytes: 0..line.len() - after.len(),
        style,
        number,
        doubt,
    })
}
