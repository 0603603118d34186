//! A list of fields in a CSV file.

use super::{Entry, split_twist, twist};
use crate::read::missing;
use crate::read::table::{self, DELIMITERS, Row};
use crate::read::title::is_layout;

/// The most bytes in a line. Each cell takes many times its length in memory.
const MAX_LINE_BYTES: usize = 1 << 20;
/// A header is sought in this many lines.
const MAX_LINES: usize = 50;

const POLYNOMIAL_COLUMNS: [&str; 6] = [
    "poly",
    "polynomial",
    "polynomials",
    "minpoly",
    "minimal polynomial",
    "minimal_polynomial",
];

fn is_polynomial_column(name: &str) -> bool {
    POLYNOMIAL_COLUMNS
        .iter()
        .any(|known| known.eq_ignore_ascii_case(name))
}

/// The number of the first line that names a polynomial column, and its delimiter if it has others.
pub(crate) fn find_header(content: &str) -> Option<(usize, Option<char>)> {
    let header = |(number, line): (usize, &str)| {
        if is_polynomial_column(table::unquoted(line)) {
            return Some((number, None));
        }
        // R's `write.table` puts spaces between quoted names.
        let space = line.contains("\" \"").then_some(' ');
        let names_column = |&delimiter: &char| {
            let mut names = line.split(delimiter).map(table::unquoted);
            // A first column may be called `#`, but a comment is no header.
            let is_comment = names
                .clone()
                .next()
                .is_some_and(|first| first.starts_with('#') && first != "#");
            !is_comment && names.any(is_polynomial_column)
        };
        let delimiter = DELIMITERS.into_iter().chain(space).find(names_column)?;
        Some((number, Some(delimiter)))
    };
    let lines = (1..=MAX_LINES).zip(content.lines());
    lines
        .filter(|(_, line)| line.len() <= MAX_LINE_BYTES)
        .find_map(header)
}

/// The rows below the header on that line.
pub(crate) fn entries(content: &str, header: usize, delimiter: char) -> Result<Vec<Entry>, String> {
    let starts_with_polynomial = content.lines().nth(header - 1).is_some_and(|line| {
        line.split(delimiter)
            .map(table::unquoted)
            .next()
            .is_some_and(is_polynomial_column)
    });
    // `#` starts a comment, unless it starts an error, or the name of a row as in `#1`.
    let is_comment = |line: &str| {
        line.trim_start().strip_prefix('#').is_some_and(|rest| {
            let is_name = !starts_with_polynomial
                && rest.starts_with(char::is_alphanumeric)
                && rest.contains(delimiter);
            !is_name && missing::check_error_cell(line).is_ok()
        })
    };
    // A lone quote may close a cell.
    let is_layout = |line: &str| is_layout(line) && !line.contains('"');
    // Every line keeps its number.
    let mut text = String::with_capacity(content.len());
    for (number, line) in (1..).zip(content.lines()) {
        if line.len() > MAX_LINE_BYTES {
            return Err(format!("line {number} is longer than the limit of 1 MiB"));
        }
        if number == header || number > header && !is_comment(line) && !is_layout(line) {
            text += line;
        }
        text.push('\n');
    }
    let mut rows = table::rows(&text, delimiter).peekable();
    let mut names = rows.next().transpose()?.map_or(Vec::new(), |row| row.cells);
    // R's `write.table` numbers the rows, and leaves their column out of the header.
    let is_numbered = |row: &Row| {
        let line = text.lines().nth(row.line - 1).unwrap_or("");
        row.cells.len() == names.len() + 1
            && line.starts_with('"')
            && row.cells[0].parse::<u64>().is_ok()
    };
    if rows
        .peek()
        .is_some_and(|row| row.as_ref().is_ok_and(is_numbered))
    {
        names.insert(0, String::new());
    }
    let columns = Columns::new(&names).map_err(|cause| format!("line {header}: {cause}"))?;
    let mut entries = Vec::new();
    for row in rows {
        entries.extend(columns.entry(&row?)?);
    }
    Ok(entries)
}

struct Columns {
    count: usize,
    /// Whether the first has no name, and so numbers the rows.
    has_index: bool,
    polynomial: usize,
    root: Option<usize>,
    twist: Option<usize>,
}

impl Columns {
    fn new(names: &[String]) -> Result<Self, String> {
        let position = |name: &str| {
            let mut found = (0..names.len()).filter(|&j| names[j].eq_ignore_ascii_case(name));
            match (found.next(), found.next()) {
                (_, Some(_)) => Err(format!("two columns have the header `{name}`")),
                (first, None) => Ok(first),
            }
        };
        let missing = "no column has the header `polynomial`";
        let polynomial = names
            .iter()
            .find(|name| is_polynomial_column(name))
            .ok_or(missing)?;
        Ok(Self {
            count: names.len(),
            has_index: table::is_unnamed(&names[0]),
            polynomial: position(polynomial)?.ok_or(missing)?,
            root: position("root")?,
            twist: position("twist")?,
        })
    }

    /// `None` for a row of empty cells, with or without its number.
    fn entry(&self, Row { line, cells }: &Row) -> Result<Option<Entry>, String> {
        let has_value = |cell: &&str| !cell.is_empty() && !missing::is_word(cell);
        let cell = |column: usize| cells.get(column).map(String::as_str).filter(has_value);
        if (self.count..cells.len()).any(|extra| cell(extra).is_some()) {
            return Err(format!(
                "line {line} has more cells than the header; put quotes around a cell that contains the separator"
            ));
        }
        let is_index = |cell: &String| self.has_index && cell.bytes().all(|b| b.is_ascii_digit());
        let first = usize::from(cells.first().is_some_and(is_index));
        if (first..cells.len()).all(|column| cell(column).is_none()) {
            return Ok(None);
        }
        let text = cell(self.polynomial).unwrap_or("");
        let (in_column, in_text) = (self.twist.and_then(cell), split_twist(text).1);
        let fault = if text.contains('\n') {
            Some("a quoted polynomial runs over several lines; is a quote missing?")
        } else if in_column
            .zip(in_text)
            .is_some_and(|(one, other)| twist(one) != twist(other))
        {
            Some("the row gives two different twists")
        } else {
            None
        };
        Ok(Some(Entry {
            line: *line,
            text: text.to_owned(),
            root: self.root.and_then(cell).map(str::to_owned),
            twist: in_column.or(in_text).map(str::to_owned),
            fault: fault.map(str::to_owned),
        }))
    }
}
