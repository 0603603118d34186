//! The words in a list of numbers: the titles above it, and the labels of its lines.

use super::cells::{self, cells};
use crate::read::{Lines, excerpt, plain_signs, table, title};
use formula_mp::{Formula, ReadErrorKind};

const MAX_TITLES: usize = 5;

/// The words that a first line may be a misspelling of.
const NAMES: [&str; 10] = [
    "catalan",
    "euler",
    "eulergamma",
    "goldenratio",
    "phi",
    "nan",
    "inf",
    "infinity",
    "indeterminate",
    "undefined",
];

/// Removes the titles, the header and any layout from the top of `lines`, and gives all but the layout.
///
/// # Errors
/// If a line may be a title or a number.
pub(super) fn take_titles(lines: &mut Lines) -> Result<Lines, String> {
    let (mut titles, mut taken) = (Lines::new(), 0);
    while let Some((number, line)) = lines.get(taken).filter(|_| titles.len() < MAX_TITLES) {
        let next = lines.get(taken + 1).map_or("", |(_, next)| next);
        let is_header = table::is_header(line, next);
        if is_header || is_title(line).map_err(|cause| format!("line {number}: {cause}"))? {
            titles.push((*number, line.clone()));
        } else if !title::is_layout(line) {
            break;
        }
        taken += 1;
        if is_header {
            break;
        }
    }
    lines.drain(..taken);
    Ok(titles)
}

fn is_title(line: &str) -> Result<bool, String> {
    if line.len() > title::MAX_LENGTH {
        return Ok(false);
    }
    let line = plain_signs(line);
    let line = table::unquoted(line.trim_end_matches([',', ';', ' ']));
    let is_known = |word: &str| !is_new_name(word);
    let is_prose = |text: &str| title::is_title(text, &NAMES, is_known);
    let layout = cells::Layout {
        is_alone: true,
        most: pslq_engine::MAX_DIMENSION,
    };
    let is_readable = |text: &str| cells::read((text, 1), layout, 0, &mut |_, _| Ok(())).is_ok();
    let (label, value) = split_label(line);
    let Some(label) = label.filter(|_| !value.is_empty()) else {
        return Ok(is_prose(value) && !is_readable(value));
    };
    if title::is_date(value) {
        return Ok(is_prose(label));
    }
    let has_colon = title::split_label(line).is_some_and(|(_, rest)| rest == value);
    if !is_readable(value) {
        return Ok(is_prose(if has_colon { line } else { value }));
    }
    // As in `Digits: 50`, or `Results for n = 5`.
    let may_be_title = is_prose(label) && (has_colon || label.contains(' '));
    if may_be_title
        && !title::has_mathematics(value, is_known)
        && !value.starts_with(char::is_lowercase)
    {
        return Err(format!(
            "{} may be a title or a number; put `#` before a title, or write the number alone",
            excerpt(line)
        ));
    }
    Ok(false)
}

/// The label of a line, as in `%1 = …`, `Out[3]= …`, `t = …` or `result: …`, and the rest.
pub(super) fn split_label(line: &str) -> (Option<&str>, &str) {
    let is_label = |label: &str| {
        label
            .trim_start()
            .starts_with(|c: char| c.is_alphabetic() || c == '%')
            && label.matches(['(', '[']).count() == label.matches([')', ']']).count()
            && !label.contains("where")
            && !label.contains(" with ")
    };
    // A label is dropped, so it must not hide a number of the list.
    let hides_nothing = |(label, _): &(&str, &str)| {
        cells(label).count() == 1
            && !title::has_long_decimal(label.split(['(', '[']).next().unwrap_or(label))
    };
    let before_sign = line.split_once('=').filter(|(label, _)| is_label(label));
    match before_sign
        .or_else(|| title::split_label(line))
        .filter(hides_nothing)
    {
        Some((label, rest)) => (Some(label.trim().trim_end_matches(':').trim()), rest.trim()),
        None => (None, line.trim()),
    }
}

pub(super) fn is_new_name(word: &str) -> bool {
    let is_unknown = |error: formula_mp::ReadError| {
        matches!(
            error.kind(),
            ReadErrorKind::UnknownName { .. } | ReadErrorKind::Undefined(_)
        )
    };
    word.chars().all(|c| c.is_alphanumeric() || c == '_')
        && word.parse::<Formula>().is_err_and(is_unknown)
}
