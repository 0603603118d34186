//! A list that was saved as a table: its rows, and the index that pandas, R and people put before them.

use super::title::{MAX_LENGTH, has_long_decimal, has_mathematics};
use super::{Lines, excerpt};

/// In the order in which they are tried: a comma may also be a decimal mark.
pub const DELIMITERS: [char; 3] = ['\t', ';', ','];

/// A line with more delimiters than this is no row of a table.
const MAX_COLUMNS: usize = 2000;

/// What a column is called that numbers or names the rows, in lower case.
const INDEX_NAMES: [&str; 8] = ["#", "id", "idx", "index", "key", "label", "name", "row"];

/// And one that has only remarks.
const REMARK_NAMES: [&str; 5] = ["comment", "description", "note", "remark", "source"];

/// One row of a CSV text.
pub struct Row {
    /// The number of its first line, from 1.
    pub line: usize,
    /// Without the spaces around each.
    pub cells: Vec<String>,
}

/// The rows of a CSV text. One with a quote that is never closed, and so swallows later rows, is an
/// error.
pub fn rows(text: &str, delimiter: char) -> impl Iterator<Item = Result<Row, String>> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter as u8)
        .from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    std::iter::from_fn(move || {
        let start = reader.position().clone();
        match reader.read_record(&mut record) {
            Ok(true) => {}
            Ok(false) => return None,
            Err(error) => return Some(Err(error.to_string())),
        }
        let written = &text[start.byte() as usize..reader.position().byte() as usize];
        let blanks = written.bytes().take_while(|byte| b"\r\n".contains(byte));
        let line = start.line() as usize + blanks.filter(|&byte| byte == b'\n').count();
        let is_open = |cell: &str| {
            let quoted = || format!("\"{}\"", cell.trim_end_matches(' ').replace('"', "\"\""));
            cell.contains('\n') && !written.contains(&quoted())
        };
        Some(if record.iter().any(is_open) {
            Err(format!(
                "line {line}: a quote opens a cell and does not close it"
            ))
        } else {
            let cells = record
                .iter()
                .map(|cell| unquoted(cell).to_owned())
                .collect();
            Ok(Row { line, cells })
        })
    })
}

/// A cell without the spaces and the one pair of quotes around it.
pub fn unquoted(cell: &str) -> &str {
    let cell = cell.trim();
    let inside = cell
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    inside
        .filter(|inside| !inside.contains('"'))
        .map_or(cell, str::trim)
}

/// Whether a column has no name of its own, as that in which pandas and R number the rows.
pub fn is_unnamed(name: &str) -> bool {
    name.is_empty() || name == "...1" || name.starts_with("Unnamed: ")
}

pub(super) fn is_index_name(name: &str) -> bool {
    is_unnamed(name) || INDEX_NAMES.contains(&name.to_lowercase().as_str())
}

pub(super) fn is_remark_name(name: &str) -> bool {
    REMARK_NAMES.contains(&name.to_lowercase().trim_end_matches('s'))
}

/// Whether there are several cells, and they count up from 0 or from 1.
fn is_counter<'a>(cells: impl IntoIterator<Item = &'a str>) -> bool {
    let numbers: Option<Vec<usize>> = cells.into_iter().map(|cell| cell.parse().ok()).collect();
    numbers.is_some_and(|numbers| {
        numbers.len() > 1 && numbers[0] <= 1 && numbers.windows(2).all(|n| n[1] == n[0] + 1)
    })
}

/// Whether `line` is a header as pandas and R write it, above the row `next`. It need not have a word.
pub fn is_header(line: &str, next: &str) -> bool {
    if line.len() > MAX_LENGTH || has_long_decimal(line) {
        return false;
    }
    let heads_index = |delimiter: char| {
        let (Some((first, names)), Some((index, _))) =
            (line.split_once(delimiter), next.split_once(delimiter))
        else {
            return false;
        };
        let is_first_row = ["0", "\"1\""].contains(&index);
        let may_be_value = has_mathematics(names, |_| true) || names.parse::<f64>().is_ok();
        is_index_name(unquoted(first))
            && !unquoted(index).is_empty()
            && (is_first_row || !may_be_value)
    };
    ["x", "V1"].contains(&unquoted(line)) || DELIMITERS.into_iter().any(heads_index)
}

/// What the lines of a list are, as a table.
pub enum Table {
    /// They have no index, and no header over several columns.
    None,
    /// They have an index, and this is what they are without it.
    Column(Lines),
    /// There is one row, on this line, with these cells beside any index.
    Row(usize, Vec<String>),
    /// There are several rows and several columns beside any index. This line has more than one.
    Wide(usize),
}

/// Reads `lines` as a table, whose header may be the last `title` above them.
///
/// # Errors
/// If the lines have integers that may or may not be an index.
pub fn read(title: Option<&str>, lines: &[(usize, String)]) -> Result<Table, String> {
    for delimiter in DELIMITERS {
        match delimited(title, lines, delimiter)? {
            Table::None => {}
            table => return Ok(table),
        }
    }
    Ok(numbered(title.is_some(), lines)?.map_or(Table::None, Table::Column))
}

fn doubt((number, line): &(usize, String)) -> String {
    format!(
        "line {number}: {} may include the number of its row; remove such numbers, or give \
         their column the header `index`",
        excerpt(line)
    )
}

pub(super) fn is_integer(cell: &str) -> bool {
    let digits = poly_z::decimal::sign(cell).1;
    !digits.is_empty() && digits.bytes().all(|c| c.is_ascii_digit())
}

/// The cells of each line, without empty ones at its end. A delimiter in brackets parts nothing.
/// `None` unless every line is one row, and closes its brackets.
pub(super) fn grid(lines: &[&str], delimiter: char) -> Option<Vec<Vec<String>>> {
    let is_open =
        |cell: &str| cell.matches(['(', '[', '{']).count() > cell.matches([')', ']', '}']).count();
    let is_too_wide = |line: &&str| line.matches(delimiter).nth(MAX_COLUMNS).is_some();
    if !lines.first()?.contains(delimiter) || lines.iter().any(is_too_wide) {
        return None;
    }
    let mut grid = Vec::new();
    for row in rows(&lines.join("\n"), delimiter) {
        let mut cells: Vec<String> = Vec::new();
        for piece in row.ok()?.cells {
            match cells.last_mut().filter(|cell| is_open(cell)) {
                Some(cell) => *cell += &format!("{delimiter}{piece}"),
                None => cells.push(piece),
            }
        }
        if cells.last().is_some_and(|cell| is_open(cell)) {
            return None;
        }
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        grid.push(cells);
    }
    (grid.len() == lines.len()).then_some(grid)
}

/// The names of the columns, unless the title is a sentence with commas.
fn column_names(title: &str, delimiter: char) -> Option<Vec<String>> {
    let names = grid(&[title], delimiter)?.pop()?;
    (names.len() > 1 && (is_index_name(&names[0]) || !title.contains(", "))).then_some(names)
}

pub(super) fn column(rows: &[Vec<String>], j: usize) -> impl Iterator<Item = &str> {
    rows.iter()
        .map(move |row| row.get(j).map_or("", String::as_str))
}

/// The columns under a header that are neither an index nor remarks. There is at least one.
fn value_columns(names: &[String], rows: &[Vec<String>], width: usize) -> Vec<usize> {
    let is_remark = |j: usize| names.get(j).is_some_and(|name| is_remark_name(name));
    let mut columns = Vec::from_iter((0..width.max(names.len())).filter(|&j| !is_remark(j)));
    let is_named_index = |&j: &usize| names.get(j).is_some_and(|name| is_index_name(name));
    let counts = |&j: &usize| is_counter(column(rows, j));
    while columns.len() > 1
        && let Some(index) =
            (columns.iter().position(is_named_index)).or_else(|| columns.iter().position(counts))
    {
        columns.remove(index);
    }
    if columns.is_empty() { vec![0] } else { columns }
}

/// Whether rows without a header start with an index. `None` if they may have one, or may not.
fn starts_with_index(rows: &[Vec<String>], width: usize) -> Option<bool> {
    if is_counter(column(rows, 0)) {
        return Some(true);
    }
    let has_integer = |j: usize| column(rows, j).any(is_integer);
    let is_unsigned = |cell: &str| cell.bytes().all(|c| c.is_ascii_digit());
    let may_come_first = has_integer(0) && column(rows, 0).all(is_unsigned) && !has_integer(1);
    let may_come_last = is_counter(column(rows, 1)) && !has_integer(0);
    let is_doubtful = rows.len() > 1 && width == 2 && (may_come_first || may_come_last);
    (!is_doubtful).then_some(false)
}

fn delimited(
    title: Option<&str>,
    lines: &[(usize, String)],
    delimiter: char,
) -> Result<Table, String> {
    let texts = Vec::from_iter(lines.iter().map(|(_, line)| line.as_str()));
    let Some(rows) = grid(&texts, delimiter) else {
        return Ok(Table::None);
    };
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    let names = title.and_then(|title| column_names(title, delimiter));
    let header = names.filter(|names| names.len() >= width || is_index_name(&names[0]));
    let columns = if let Some(names) = &header {
        value_columns(names, &rows, width)
    } else {
        // `0,58` and `1,41e-3` have decimal commas, and `1,0,-1` is a list.
        let is_places = |cell: &str| cell.split(['e', 'E']).all(is_integer);
        let is_plain = (1..width).flat_map(|j| column(&rows, j)).all(is_places)
            && column(&rows, 0).all(is_integer)
            && (width > 2 || delimiter == ',' && !texts[0].starts_with('"'));
        let is_table = width > 1 && !is_plain && texts.iter().all(|line| line.contains(delimiter));
        if !is_table || !starts_with_index(&rows, width).ok_or_else(|| doubt(&lines[0]))? {
            return Ok(Table::None);
        }
        Vec::from_iter(1..width)
    };
    let mut values = Vec::new();
    for ((number, _), row) in lines.iter().zip(&rows) {
        let cells = columns.iter().filter_map(|&j| row.get(j));
        values.push((
            *number,
            Vec::from_iter(cells.filter(|cell| !cell.is_empty()).cloned()),
        ));
    }
    let is_one_row = rows.len() == 1 && header.is_some_and(|names| width <= names.len());
    Ok(match values.iter().find(|(_, cells)| cells.len() > 1) {
        Some((number, cells)) if is_one_row => Table::Row(*number, cells.clone()),
        Some((number, _)) => Table::Wide(*number),
        None => {
            let value = |(number, mut cells): (usize, Vec<String>)| Some((number, cells.pop()?));
            Table::Column(values.into_iter().filter_map(value).collect())
        }
    })
}

/// The lines without the number and the space that each starts with: `2.`, `2)`, R's `"2"` and `[2]`,
/// or a bare `2` below a title.
fn numbered(has_title: bool, lines: &[(usize, String)]) -> Result<Option<Lines>, String> {
    let halves = lines.iter().map(|(_, line)| line.trim().split_once(' '));
    let Some((marks, rests)) = halves.collect::<Option<(Vec<&str>, Vec<&str>)>>() else {
        return Ok(None);
    };
    let rests = Vec::from_iter(rests.into_iter().map(str::trim));
    let Some(first) = rests.first() else {
        return Ok(None);
    };
    let numbers = |before: &'static str, after: &'static str| {
        let inside =
            move |mark: &&str| Some(mark.strip_prefix(before)?.strip_suffix(after)?.to_owned());
        marks
            .iter()
            .map(inside)
            .collect::<Option<Vec<String>>>()
            .filter(|all| all.iter().all(|n| is_integer(n)))
    };
    let counts = |before, after| {
        numbers(before, after).is_some_and(|all| is_counter(all.iter().map(String::as_str)))
    };
    let is_index = if counts("", "") {
        // `1 + x` is a sum, and `1 0 -1` a list.
        let is_value = |text: &str| {
            let is_number = poly_z::decimal::sign(text)
                .1
                .starts_with(|c: char| c.is_ascii_digit());
            text.starts_with(char::is_alphabetic)
                || is_number && !text.contains(' ') && !is_integer(text)
        };
        let may_be_thousands = rests.iter().all(|rest| {
            rest.find(['.', ',']) == Some(3) && is_integer(&rest[..3]) && !rest.starts_with('-')
        });
        if is_value(first) && (!has_title || may_be_thousands) {
            return Err(doubt(&lines[0]));
        }
        is_value(first)
    } else {
        // NumPy writes a list of floats as `1. 0. -1.`.
        counts("", ".")
            && !first
                .split(' ')
                .all(|word| word.ends_with('.') && !word.ends_with(".."))
            || counts("", ")")
            || counts("", ":")
            || counts("\"", "\"")
            || has_title && lines.len() > 1 && numbers("\"", "\"").is_some()
            || marks[0] == "[1]" && numbers("[", "]").is_some() && !first.starts_with('[')
    };
    let values = lines
        .iter()
        .zip(&rests)
        .map(|((number, _), rest)| (*number, (*rest).to_owned()));
    Ok(is_index.then(|| values.collect()))
}
