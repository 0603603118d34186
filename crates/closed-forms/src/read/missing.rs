//! What spreadsheets and other programs write where they have no value.

use super::excerpt;

/// How pandas, R, Polars, Julia and databases write a cell that has no value, in lower case.
const WORDS: [&str; 7] = ["nan", "na", "<na>", "n/a", "none", "null", "missing"];

/// The errors that do not end in `!` or `?`: `#N/A` in several languages, and what Microsoft's C
/// library prints after `1.` for a number that is not finite.
const OTHER_ERRORS: [&str; 9] = [
    "N/A", "NV", "N/B", "N/D", "Н/Д", "INF", "IND", "QNAN", "SNAN",
];

/// Whether a cell is such a word as `NaN` or `NA`.
pub fn is_word(cell: &str) -> bool {
    WORDS.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// Refuses a line whose first `#` starts an error such as `#DIV/0!`, which would pass for a comment.
pub fn check_error_cell(line: &str) -> Result<(), String> {
    let Some((_, rest)) = line.split_once('#') else {
        return Ok(());
    };
    let name = rest
        .split([',', ';', '\t', '"'])
        .next()
        .unwrap_or("")
        .trim_end();
    let is_code = |code: &str| {
        code.starts_with(|c: char| c.is_uppercase() || "¡¿".contains(c))
            && !code.contains(|c: char| c.is_lowercase() || c.is_whitespace())
    };
    if name.strip_suffix(['!', '?']).is_some_and(is_code)
        || OTHER_ERRORS.contains(&name.trim_end_matches('0'))
    {
        let cell = excerpt(&format!("#{name}"));
        return Err(format!("{cell} is an error in place of a value"));
    }
    Ok(())
}

/// Refuses a cell such as `-`, which would pass for the sign of the next one.
pub fn check_dash(cell: &str) -> Result<(), String> {
    let is_sign = |c: char| poly_z::decimal::is_minus(c) || "—+*/".contains(c);
    let cell = cell.trim();
    if !cell.is_empty() && cell.chars().all(is_sign) {
        return Err(format!("{} stands in place of a value", excerpt(cell)));
    }
    Ok(())
}
