//! Labelled numbers that share a line or a pair of brackets: rules of Mathematica, a JSON object, a dict of
//! Python, or `a = 1.5, b = 2.5`.

use super::cells::{self, Layout};
use super::top::{ASSIGNMENTS, labelled, split_label};
use crate::Item;
use crate::read::{Lines, excerpt, plain_signs};

/// Brackets around the whole are opened this deep.
const MAX_DEPTH: usize = 3;

/// The items of the `lines`, or `None` if they are not of this kind.
pub(super) fn read(lines: &Lines, most: usize) -> Option<Result<Vec<Item>, String>> {
    if !may_be_mapping(lines) {
        return None;
    }
    // Mathematica's terminal marks a line that goes on from the last.
    let text = plain_signs(&super::joined(lines)).replace("\n>", "\n");
    let whole = text.trim().trim_end_matches([';', ':']);
    let inside = opened(whole).or_else(|| opened(split_label(whole).1));
    let body = inside.unwrap_or(whole);
    let mut line = 1 + text[..text.find(body)?].matches('\n').count();
    let ends: &[char] = if inside.is_some() {
        &[',', ';']
    } else {
        &[',', ';', '\n']
    };
    let (mut entries, mut start) = (Vec::new(), 0);
    let marks = outside(body).filter(|(_, c)| ends.contains(c));
    for end in marks.map(|(at, _)| at).chain([body.len()]) {
        let piece = body[start..end].trim_start();
        line += body[start.saturating_sub(1)..end - piece.len()]
            .matches('\n')
            .count();
        // The comma before it may be a decimal mark.
        if start > 0
            && body[start..].starts_with(|c: char| c.is_ascii_digit())
            && body[..start].ends_with(',')
        {
            return None;
        }
        entries.extend((!piece.is_empty()).then(|| (line, split(piece))));
        line += piece.matches('\n').count();
        start = end + 1;
    }
    let lines = Vec::from_iter(
        entries
            .iter()
            .filter(|(_, (label, _))| label.is_some())
            .map(|entry| entry.0),
    );
    let shares_line = lines.windows(2).any(|pair| pair[0] == pair[1]);
    let is_mapping = !lines.is_empty() && (inside.is_some() || shares_line);
    (is_mapping && entries.len() <= most).then(|| entries.into_iter().map(item).collect())
}

/// Whether a bracket ends some line, or two entries may share one. This is far quicker than reading long numbers.
fn may_be_mapping(lines: &Lines) -> bool {
    let is_end = |c: char| c.is_whitespace() || [',', ';', ':'].contains(&c);
    let mut bare = lines.iter().map(|(_, line)| line.trim_end_matches(is_end));
    bare.any(|line| line.ends_with(['}', ']', '>']) || line.contains(',') || line.contains(';'))
}

/// What stands in the brackets that hold all of `text`.
fn opened(text: &str) -> Option<&str> {
    let once = |text: &str| {
        if text.len() >= 4 && text.starts_with("<|") && text.ends_with("|>") {
            return Some(2..text.len() - 2);
        }
        let is_whole = text.len() >= 2 && outside(text).next().is_none();
        (is_whole && text.starts_with(['{', '[']) && text.ends_with(['}', ']']))
            .then(|| 1..text.len() - 1)
    };
    let mut inside = text[once(text)?].trim();
    for _ in 1..MAX_DEPTH {
        inside = once(inside).map_or(inside, |range| inside[range].trim());
    }
    Some(inside)
}

/// The characters that stand in no brackets and no quotes, with their positions.
fn outside(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut depth, mut quote, mut last) = (0usize, None, ' ');
    text.char_indices().filter(move |&(_, c)| {
        let before = std::mem::replace(&mut last, c);
        match (quote, c) {
            (Some(open), _) => quote = (c != open).then_some(open),
            // After a letter it is a prime.
            (None, '"' | '\'') if !before.is_alphanumeric() => quote = Some(c),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            (None, _) => return depth == 0,
        }
        false
    })
}

fn unquoted(text: &str) -> &str {
    let text = text.trim();
    let inside = |quote: char| text.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(text)
}

/// The label of an entry, and its value.
fn split(entry: &str) -> (Option<&str>, &str) {
    let at_sign = |(at, _): (usize, char)| {
        let mut signs = ASSIGNMENTS.into_iter().chain([":"]);
        let value = signs.find_map(|sign| entry[at..].strip_prefix(sign))?;
        Some((unquoted(&entry[..at]), unquoted(value)))
    };
    match outside(entry).find_map(at_sign) {
        Some((label, value)) if super::top::may_be_label(label) => (Some(label), value),
        _ => (None, entry.trim()),
    }
}

fn item((line, (label, value)): (usize, (Option<&str>, &str))) -> Result<Item, String> {
    let layout = Layout {
        is_alone: true,
        most: 1,
    };
    let mut found = Vec::new();
    cells::read(
        (&value.replace('\n', " "), line),
        layout,
        0,
        &mut |_, formula| {
            found.push(formula);
            Ok(())
        },
    )?;
    match found.pop().filter(|_| found.is_empty()) {
        Some(formula) => Ok(labelled(formula.into(), label)),
        None => Err(format!(
            "line {line}: {} is not one number",
            excerpt(label.unwrap_or(value))
        )),
    }
}
