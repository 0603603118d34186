//! The words in a list of numbers: the titles above it, and the labels of its lines.

use super::cells::{cells, is_readable};
use crate::Item;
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

/// What stands between a label and its value. One that begins another comes after it.
pub(super) const ASSIGNMENTS: [&str; 7] = [":=", "==", "=>", "=", "->", ":>", "→"];

/// Whether a text hides no number or definition of a list.
pub(super) fn may_be_label(label: &str) -> bool {
    !label.is_empty()
        && !label.contains("where")
        && !label.contains(" with ")
        && !title::has_long_decimal(label.split(['(', '[']).next().unwrap_or(label))
}

/// The label of a line, as in `%1 = …`, `Out[3]= …`, `t := …`, `t -> …` or `result: …`, and the rest.
pub(super) fn split_label(line: &str) -> (Option<&str>, &str) {
    let is_label = |label: &str| {
        label
            .trim_start()
            .starts_with(|c: char| c.is_alphabetic() || c == '%')
            && label.matches(['(', '[']).count() == label.matches([')', ']']).count()
    };
    let at_sign = |(at, _)| {
        let rest = |sign| line[at..].strip_prefix(sign);
        Some((&line[..at], ASSIGNMENTS.into_iter().find_map(rest)?))
    };
    let before_sign = line.match_indices([':', '=', '-', '→']).find_map(at_sign);
    match (before_sign.filter(|(label, _)| is_label(label) && may_be_label(label)))
        .or_else(|| title::split_label(line))
        .filter(|(label, _)| cells(label).count() == 1)
    {
        // Maple ends a statement with a colon.
        Some((label, rest)) => (Some(label.trim()), rest.trim().trim_end_matches(':')),
        None => (None, line.trim()),
    }
}

/// A label that is a new name, with or without indices, also stands for the item in a relation.
pub(super) fn labelled(item: Item, label: Option<&str>) -> Item {
    match label {
        Some(label) if is_new_name(label) || is_indexed(label) => item.named(label).labelled(label),
        Some(label) => item.labelled(label),
        None => item,
    }
}

/// Whether a label is like `Z(5,3)` or `MZV[5,3]`, and is neither a formula nor a prompt.
fn is_indexed(label: &str) -> bool {
    let Some((head, indices)) = label.split_once(['(', '[']) else {
        return false;
    };
    let is_index = |c: char| c.is_alphanumeric() || ",; -{}".contains(c);
    let indices = indices.strip_suffix([')', ']']);
    !["", "In", "Out"].contains(&head)
        && head.chars().all(char::is_alphanumeric)
        && indices.is_some_and(|indices| indices.chars().all(is_index))
        && !is_readable(label)
}

fn is_new_name(word: &str) -> bool {
    let is_unknown = |error: formula_mp::ReadError| {
        matches!(
            error.kind(),
            ReadErrorKind::UnknownName { .. } | ReadErrorKind::Undefined(_)
        )
    };
    word.chars().all(|c| c.is_alphanumeric() || c == '_')
        && word.parse::<Formula>().is_err_and(is_unknown)
}
