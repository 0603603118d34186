//! Taking a list apart: its brackets and commas are told from those of its formulas.

use crate::read::{excerpt, missing, plain_signs};
use formula_mp::{Formula, ReadErrorKind};
use poly_z::decimal::{Accuracy, Decimal, DecimalError, sign};

/// Lists within lists are opened this deep.
const MAX_DEPTH: usize = 8;

/// The pieces of `text` between the commas, semicolons and line ends that stand in no bracket,
/// each with the number of line ends before it. A line goes on if an operator stands at its end,
/// or with a space at the start of the next. The definitions after a `where` stay with their formula.
pub fn cells(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let (mut rest, mut lines) = (text, 0);
    std::iter::from_fn(move || {
        let start = rest.trim_start_matches([',', ';', ' ', '\n']);
        lines += rest[..rest.len() - start.len()].matches('\n').count();
        let (mut depth, mut has_definition) = (0usize, false);
        let ends_cell = |&(at, byte): &(usize, u8)| {
            match byte {
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' => depth = depth.saturating_sub(1),
                b'\n' if depth == 0 => return !goes_on(&start[..at], &start[at + 1..]),
                // LaTeX's thin spaces.
                b',' | b';' if start[..at].ends_with('\\') => {}
                b',' | b';' if depth == 0 => {
                    return !is_definition(&start[at + 1..], has_definition);
                }
                b'=' => has_definition |= depth == 0,
                _ => {}
            }
            false
        };
        let end = start
            .bytes()
            .enumerate()
            .find(ends_cell)
            .map_or(start.len(), |(at, _)| at);
        let (cell, before) = (&start[..end], lines);
        (rest, lines) = (&start[end..], lines + cell.matches('\n').count());
        (!cell.is_empty()).then_some((before, cell.trim_end()))
    })
}

/// Whether the text after a comma begins like `where a = 2`, or after such a one like `b = 3`.
fn is_definition(text: &str, follows_one: bool) -> bool {
    let text = text.trim_start_matches(' ');
    let rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || "_\\{} ".contains(c));
    (follows_one || text.starts_with("where ") || text.starts_with("with "))
        && (rest.starts_with('=') || rest.starts_with(":="))
}

/// A line like `a = 2; log(a)` with its definitions at the end, where they are no label and no items.
pub(super) fn with_definitions_last(line: String) -> String {
    let last = line.trim_end_matches([';', ' ']).rsplit_once(';');
    if !line.contains('=') || last.is_none_or(|(_, last)| formula(last).is_ok()) {
        return line;
    }
    formula(&line).map_or(line, |formula| formula.standalone())
}

fn goes_on(before: &str, after: &str) -> bool {
    let next = after.trim_start_matches(' ');
    // A sign that stands alone is a cell of its own.
    let is_alone = |line: Option<&str>| line.is_some_and(|line| missing::check_dash(line).is_err());
    if is_alone(before.rsplit('\n').next()) || is_alone(next.split(['\n', ',', ';']).next()) {
        return false;
    }
    before
        .trim_end_matches(' ')
        .ends_with(['+', '-', '*', '/', '^'])
        || next.starts_with(['*', '/', '^'])
        || ["+ ", "- "].iter().any(|sign| next.starts_with(sign))
}

/// The line with semicolons for its tabs if they stand between formulas, as in a row of a spreadsheet.
/// Spaces there would make a product.
pub(super) fn parted_at_tabs(line: String) -> String {
    let is_cell =
        |cell: &str| !cell.starts_with("+ ") && !cell.starts_with("- ") && formula(cell).is_ok();
    let mut cells = line
        .split('\t')
        .map(str::trim)
        .filter(|cell| !cell.is_empty());
    let has_name = || line.contains(|c: char| c.is_alphabetic() || c == '(');
    if line.trim().contains('\t') && has_name() && cells.all(is_cell) {
        line.replace('\t', ";")
    } else {
        line
    }
}

#[derive(Clone, Copy)]
pub(super) struct Layout {
    /// Whether the text is all on one line, where integers may stand with spaces between.
    pub is_alone: bool,
    /// A cell is read no further once it has more numbers than these.
    pub most: usize,
}

/// Gives each number in `text` to `take`, with its line. An error comes with its line too.
pub(super) fn read(
    (text, first_line): (&str, usize),
    layout: Layout,
    depth: usize,
    take: &mut dyn FnMut(usize, Formula) -> Result<(), String>,
) -> Result<(), String> {
    for (lines, cell) in cells(text) {
        let line = first_line + lines;
        let place = |cause: String| format!("line {line}: {cause}");
        missing::check_dash(cell).map_err(place)?;
        match (
            list_inside(cell).filter(|_| depth < MAX_DEPTH),
            plain_numbers(cell, layout),
        ) {
            (Some(inside), _) => read((inside, line), layout, depth + 1, take)?,
            (_, Some(numbers)) => {
                numbers
                    .map_err(place)?
                    .into_iter()
                    .try_for_each(|number| take(line, number))?;
            }
            _ => take(line, formula(cell).map_err(place)?)?,
        }
    }
    Ok(())
}

/// Whether a text is nothing but numbers and formulas.
pub(super) fn is_readable(text: &str) -> bool {
    let layout = Layout {
        is_alone: true,
        most: pslq_engine::MAX_DIMENSION,
    };
    read((&plain_signs(text), 1), layout, 0, &mut |_, _| Ok(())).is_ok()
}

fn formula(cell: &str) -> Result<Formula, String> {
    cell.parse()
        .map_err(|error: formula_mp::ReadError| match error.kind() {
            ReadErrorKind::NotFinite => format!("{} is not a finite number", excerpt(cell)),
            _ if error.position() == 0 => error.to_string(),
            _ => format!("in {}: {error}", excerpt(cell)),
        })
}

/// What stands in a pair of brackets that holds a whole cell, unless they are Arb's.
fn list_inside(cell: &str) -> Option<&str> {
    let names = ["np.array", "array", "matrix", "Matrix", "vector", "Vector"];
    let bare = names
        .iter()
        .find_map(|name| cell.strip_prefix(name))
        .unwrap_or(cell);
    let inside = bare.trim_end_matches('~').strip_prefix(['(', '[', '{'])?;
    let inside = inside.strip_suffix([')', ']', '}'])?;
    let mut depth = 0usize;
    for byte in inside.bytes() {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.checked_sub(1)?,
            _ => {}
        }
    }
    let is_quotient = inside.contains("\\over");
    (!is_quotient).then_some(inside)
}

/// `None` unless the cell is only numbers and fractions, with spaces or brackets between them.
fn plain_numbers(cell: &str, layout: Layout) -> Option<Result<Vec<Formula>, String>> {
    let is_gap = |c: char| " '\"()[]{}~".contains(c);
    let (mut numbers, mut rest) = (Vec::new(), cell);
    // For each number, whether it is an integer or a fraction, and its digits.
    let mut kinds = Vec::new();
    let mut has_brackets = false;
    while numbers.len() <= layout.most {
        let start = rest.trim_start_matches(is_gap);
        has_brackets |= rest[..rest.len() - start.len()].contains(['(', '[', '{']);
        if let Some(after) = start
            .strip_prefix("mpf")
            .filter(|after| after.starts_with('('))
        {
            rest = after;
            continue;
        }
        if start.is_empty() {
            break;
        }
        let (number, mut after) = match number(start) {
            Err(DecimalError::NotANumber) => return None,
            Err(error) => return Some(Err(error.to_string())),
            Ok(found) => found,
        };
        kinds.push((number.accuracy() == Accuracy::Exact, number.digits().len()));
        let mut formula = as_formula(number.clone());
        if let Some(below) = after.trim_start_matches(' ').strip_prefix('/') {
            let (below, following) = Decimal::scan(below.trim_start_matches(' ')).ok()?;
            if below.digits().is_empty() {
                return Some(Err(format!("{} has a zero denominator", excerpt(cell))));
            }
            (formula, after) = (formula / as_formula(below), following);
        }
        // `2 (3)` is a product, and `1.5(3)` may give an error.
        let opens = after.trim_start_matches(' ').starts_with(['(', '[', '{']);
        if opens || !(after.is_empty() || after.starts_with(is_gap)) {
            return None;
        }
        numbers.push(formula);
        rest = after;
    }
    if numbers.len() > 1 && cell.contains(")(") {
        return None;
    }
    // Among numbers set apart by spaces alone, an integer may be a group of digits or a row number.
    let is_group = |pair: &[(bool, usize)]| !pair[0].0 && pair[1].0 && pair[1].1 > 2;
    let may_be_row = kinds.len() > 1 && kinds.iter().any(|kind| kind.0) && !layout.is_alone;
    Some(
        match !has_brackets && (kinds.windows(2).any(is_group) || may_be_row) {
            true => Err(format!(
                "{} may be one number or several; remove the spaces, or put each number on its own line",
                excerpt(cell)
            )),
            false => Ok(numbers),
        },
    )
}

/// The number at the start of `text`, with any `*10^n` after it.
fn number(text: &str) -> Result<(Decimal, &str), DecimalError> {
    let (number, rest) = Decimal::scan(text)?;
    let power = rest.trim_start_matches(' ').strip_prefix(['*', '×']);
    let Some(exponent) = power.and_then(|power| power.trim_start_matches(' ').strip_prefix("10^"))
    else {
        return Ok((number, rest));
    };
    let rest = sign(exponent)
        .1
        .trim_start_matches(|c: char| c.is_ascii_digit());
    Ok((text[..text.len() - rest.len()].parse()?, rest))
}

/// An integer is written as one in the results.
fn as_formula(number: Decimal) -> Formula {
    match (number.accuracy(), number.exponent()) {
        (Accuracy::Exact, 0) => formula_mp::convert::decimal_value(&number).into(),
        _ => number.into(),
    }
}
