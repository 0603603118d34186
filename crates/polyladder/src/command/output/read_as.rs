//! Notes on how formulas were read, if they were not typed in our own notation.

use super::note;
use crate::Item;
use closed_forms::read::cells;
use formula_mp::{Equation, Formula};
use std::collections::HashSet;

/// The most notes for one input, and the most characters of a formula in each.
const MAX_NOTES: usize = 5;
const MAX_LENGTH: usize = 200;

pub(crate) fn note_formula(typed: &str, formula: &Formula) {
    let reading = formula.standalone();
    if formula.as_decimal().is_none() && compact(typed) != compact(&reading) {
        note(format!("read as {}", shortened(&reading)));
    }
}

pub(crate) fn note_equations(typed: &str, equations: &[Equation]) {
    let statements = typed.split(['\n', ';']).chain([typed]);
    let readings = (1..).zip(equations.iter().map(Equation::to_string));
    note_each("equation", equations.len(), statements, readings);
}

pub(crate) fn note_items(noun: &str, typed: &str, items: &[Item]) {
    note_list(noun, typed, items.iter().map(Item::formula));
}

/// `typed` has the formulas on lines, in a list, or as arguments with NUL between them.
pub(crate) fn note_list<'a>(
    noun: &str,
    typed: &str,
    formulas: impl ExactSizeIterator<Item = &'a Formula>,
) {
    let lines = typed.split(['\n', '\0']).flat_map(|line| {
        let inner = line.trim().trim_matches(['[', ']', '{', '}']);
        cells(inner).map(|(_, cell)| cell).chain([line])
    });
    let count = formulas.len();
    let readings = (1..)
        .zip(formulas)
        .filter(|(_, formula)| formula.as_decimal().is_none())
        .map(|(number, formula)| (number, formula.standalone()))
        .filter(|(_, reading)| !reading.bytes().all(|b| b.is_ascii_digit() || b == b'-'));
    note_each(noun, count, lines, readings);
}

/// Notes the numbered `readings` that are not among the `pieces` of what was typed.
fn note_each<'a>(
    noun: &str,
    count: usize,
    pieces: impl Iterator<Item = &'a str>,
    readings: impl Iterator<Item = (usize, String)>,
) {
    let mut readings = readings.peekable();
    if readings.peek().is_none() {
        return;
    }
    let pieces: HashSet<String> = pieces.map(compact).collect();
    let mut foreign = readings.filter(|(_, reading)| !pieces.contains(&compact(reading)));
    for (number, reading) in foreign.by_ref().take(MAX_NOTES) {
        let reading = shortened(&reading);
        if count == 1 {
            note(format!("the {noun} is read as {reading}"));
        } else {
            note(format!("{noun} {number} is read as {reading}"));
        }
    }
    if foreign.next().is_some() {
        note(format!(
            "more {noun}s are in another notation, and are not shown"
        ));
    }
}

/// Without white space, and without the comma that `where` may have before it.
fn compact(text: &str) -> String {
    String::from_iter(text.split_whitespace()).replace(",where", "where")
}

fn shortened(reading: &str) -> String {
    match reading.char_indices().nth(MAX_LENGTH) {
        Some((end, _)) => format!("{} …", &reading[..end]),
        None => reading.to_owned(),
    }
}
