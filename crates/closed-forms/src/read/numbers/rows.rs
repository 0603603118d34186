//! A table with a column of names and a column of values.

use super::cells::is_readable;
use crate::read::table::{self, DELIMITERS, grid, is_index_name, is_integer, is_remark_name};
use crate::read::title::has_long_decimal;
use crate::read::{Lines, excerpt, plain_signs};

/// If the `lines` are such a table, leaves only its values there, and gives its names. A line moves to or from
/// the `titles` where the table shows that it is a header or a row.
///
/// # Errors
/// If a name has no value.
pub(super) fn take_names(titles: &mut Lines, lines: &mut Lines) -> Result<Option<Lines>, String> {
    let all = [&titles[..], lines].concat();
    let mut delimiters = DELIMITERS.into_iter().chain([' ']);
    let Some((start, pairs)) = delimiters.find_map(|mark| pairs(&all, titles.len(), mark)) else {
        return Ok(None);
    };
    let mut names = Lines::new();
    (*titles, *lines) = (all[..start].to_vec(), Lines::new());
    for (&(number, _), [name, value]) in all[start..].iter().zip(pairs) {
        match (name.is_empty(), value.is_empty()) {
            (true, true) => continue,
            (false, true) => return Err(format!("line {number}: {} has no value", excerpt(&name))),
            (false, false) => names.push((number, name)),
            (true, false) => {}
        }
        lines.push((number, value));
    }
    Ok(Some(names))
}

fn is_decimal(cell: &str) -> bool {
    plain_signs(cell.trim())
        .parse::<poly_z::decimal::Decimal>()
        .is_ok()
}

fn split(line: &str, delimiter: char) -> Option<Vec<String>> {
    if delimiter != ' ' {
        return line
            .contains(delimiter)
            .then(|| grid(&[line], delimiter)?.pop())?;
    }
    // Spaces also make products and prose, so only a long decimal is a value here.
    let (name, value) = line.trim().split_once(' ')?;
    let cells = || {
        [name, value]
            .map(|cell| table::unquoted(cell).to_owned())
            .into()
    };
    (is_decimal(value) && has_long_decimal(value)).then(cells)
}

/// The position of the first row, which is near `start`, and the name and the value of each.
fn pairs(all: &Lines, mut start: usize, delimiter: char) -> Option<(usize, Vec<[String; 2]>)> {
    let cells = |i: usize| split(&all.get(i)?.1, delimiter);
    let is_header = |cells: &Vec<String>| {
        let has_no_value = cells.len() > 1 && !cells.iter().any(|cell| is_readable(cell));
        has_no_value || matches!(&cells[..], [name, value] if is_index_name(name) && value == "0")
    };
    // A first row such as `one,1` looks like prose.
    let is_row = |cells: &Vec<String>| matches!(&cells[..], [name, value] if !is_index_name(name) && ["1", "pi"].contains(&&**value));
    while start > 0 && cells(start - 1).is_some_and(|cells| is_row(&cells)) {
        start -= 1;
    }
    if cells(start).is_some_and(|cells| is_header(&cells) && (start == 0 || cells[0].is_empty())) {
        start += 1;
    }
    let rows = (start..all.len()).map(cells).collect::<Option<Vec<_>>>()?;
    // `log 2.71828` is a formula.
    if delimiter == ' ' && all[start..].iter().all(|(_, line)| is_readable(line)) {
        return None;
    }
    let width = rows.iter().map(Vec::len).max()?;
    let header = start.checked_sub(1).and_then(cells);
    let header = header.filter(|header| header.len() >= width);
    let columns = columns(&header.unwrap_or_default(), &rows, width)?;
    let pair = |row: &Vec<String>| columns.map(|j| row.get(j).cloned().unwrap_or_default());
    Some((start, rows.iter().map(pair).collect()))
}

/// The column of the names and that of the values, if any others only number the rows or have remarks.
fn columns(header: &[String], rows: &[Vec<String>], width: usize) -> Option<[usize; 2]> {
    let is_called = |j: usize, test: fn(&str) -> bool| header.get(j).is_some_and(|name| test(name));
    let is_index = |j: usize| {
        let mut cells = table::column(rows, j);
        (is_called(j, is_index_name) || j == 0 && width > 2) && cells.all(is_integer)
    };
    let others = (0..width).filter(|&j| !is_index(j) && !is_called(j, is_remark_name));
    let [first, second] = Vec::from_iter(others)[..] else {
        return None;
    };
    match [first, second].map(|j| is_called(j, is_index_name)) {
        [true, _] => return Some([first, second]),
        [false, true] if !header[second].is_empty() => return Some([second, first]),
        _ => {}
    }
    // Without such a header, the rows must not be a list with a mistake in it.
    let pairs = || table::column(rows, first).zip(table::column(rows, second));
    let is_name =
        |name: &str| !has_long_decimal(name) && !name.contains(['=', ':']) && !name.contains("->");
    let is_formula = |name: &str| name != "1" && is_readable(name);
    let is_sure =
        |(name, value)| has_long_decimal(value) && (!header.is_empty() || !is_readable(name));
    let may_be = |(name, value): (&str, &str)| {
        is_name(name) && (has_long_decimal(value) || !is_formula(name) || name == value)
    };
    let has_word = pairs().any(|(name, _)| name.contains(char::is_alphabetic) && !is_decimal(name));
    (has_word && pairs().all(may_be) && pairs().any(is_sure)).then_some([first, second])
}
