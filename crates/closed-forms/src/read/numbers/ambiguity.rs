//! Lists that could be misread without anyone noticing. Each line comes with its number.

use super::Expect;
use crate::read::{Lines, excerpt};
use poly_z::decimal::sign;

/// A list that is cut short would otherwise pass for a shorter list.
pub(super) fn check_brackets(lines: &[(usize, String)]) -> Result<(), String> {
    let (mut depth, mut outermost) = (0usize, 0);
    for (number, line) in lines {
        for byte in line.bytes() {
            if matches!(byte, b'[' | b'{' | b'(') {
                outermost = if depth == 0 { *number } else { outermost };
                depth += 1;
            } else if matches!(byte, b']' | b'}' | b')') {
                depth = depth.checked_sub(1).ok_or_else(|| {
                    format!("line {number}: `{}` closes no bracket", char::from(byte))
                })?;
            }
        }
    }
    if depth > 0 {
        return Err(format!(
            "line {outermost}: a bracket is never closed; is the list cut short?"
        ));
    }
    Ok(())
}

/// A long decimal that an editor broke into lines would otherwise pass for several numbers.
pub(super) fn check_wrapping(lines: &[(usize, String)]) -> Result<(), String> {
    for ((_, above), (number, line)) in lines.iter().zip(lines.iter().skip(1)) {
        let only_digits = line.len() > 1 && line.bytes().all(|c| c.is_ascii_digit());
        let unfinished = above.contains('.') && above.ends_with(|c: char| c.is_ascii_digit());
        if only_digits
            && unfinished
            && (line.starts_with('0') || line.len() >= 50 && line.len() == above.len())
        {
            return Err(format!(
                "line {number} looks like more digits of the line above; \
                 end that line with a backslash, or write this integer as a fraction"
            ));
        }
    }
    Ok(())
}

/// The lines with points for their decimal commas. A comma within brackets is never one.
pub(super) fn with_decimal_points(
    lines: &[(usize, String)],
    expect: Expect,
) -> Result<Lines, String> {
    let mut depth = 0usize;
    let is_bare = |(_, line): &&(usize, String)| {
        let (opened, closed) = (
            line.matches(['[', '{', '(']).count(),
            line.matches([']', '}', ')']).count(),
        );
        let is_bare = depth + opened == 0;
        depth = (depth + opened).saturating_sub(closed);
        is_bare
    };
    let bare: Vec<_> = lines.iter().filter(is_bare).collect();
    let is_lone_list = expect != Expect::One && lines.len() == 1;
    let replaces = has_decimal_commas(&bare, is_lone_list)?;
    let pointed = |(number, line): &(usize, String)| match replaces
        && bare.binary_search_by_key(number, |bare| bare.0).is_ok()
    {
        true => (*number, line.replace(',', ".")),
        false => (*number, line.clone()),
    };
    Ok(lines.iter().map(pointed).collect())
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|c| c.is_ascii_digit())
}

/// Whether the commas of a number may group its digits, as in `1,234`.
pub fn could_be_thousands(cell: &str) -> bool {
    let mut groups = sign(cell).1.split('.').next().unwrap_or("").split(',');
    let leads = groups
        .next()
        .is_some_and(|first| is_digits(first) && first.len() <= 3 && !first.starts_with('0'));
    leads
        && groups.clone().next().is_some()
        && groups.all(|group| is_digits(group) && group.len() == 3)
}

/// Whether the commas are decimal marks, or an error where they could be read in two ways.
fn has_decimal_commas(lines: &[&(usize, String)], is_lone_list: bool) -> Result<bool, String> {
    let cells = || {
        lines.iter().flat_map(|(number, line)| {
            line.split([';', ' '])
                .filter(|cell| !cell.is_empty())
                .map(move |cell| (*number, cell))
        })
    };
    let could_be_decimal = |cell: &str| {
        let starts_with_digit = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
        cell.split_once(',').is_some_and(|(whole, rest)| {
            is_digits(sign(whole).1) && starts_with_digit(rest) && !rest.contains([',', '.', '/'])
        })
    };
    if is_lone_list && cells().nth(1).is_none() {
        return Ok(false);
    }
    let Some((number, cell)) =
        cells().find(|(_, cell)| could_be_decimal(cell) || could_be_thousands(cell))
    else {
        return Ok(false);
    };
    let with_comma = || {
        cells()
            .map(|(_, cell)| cell)
            .filter(|cell| cell.contains(','))
    };
    if with_comma().all(could_be_decimal)
        && !with_comma().all(could_be_thousands)
        && cells().all(|(_, cell)| !cell.contains('.'))
    {
        return Ok(true);
    }
    Err(format!(
        "line {number}: the comma in {} may mark decimals, group thousands or part two numbers; \
         use a decimal point, and one number a line",
        excerpt(cell)
    ))
}
