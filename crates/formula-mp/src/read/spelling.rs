//! The table `spellings.txt`, of the names that other programs have for our functions.

use std::collections::HashMap;

use once_cell::race::OnceBox;

use super::domain::{self, Domain};
use super::program::Programs;

/// One line of the table, for one of its names.
pub(super) struct Spelling {
    pub name: &'static str,
    pub program: Programs,
    /// None for a constant.
    pub parameters: Vec<&'static str>,
    /// In our own notation. `None` if the name is ours too.
    pub meaning: Option<&'static str>,
    /// Outside these, the program has no value.
    pub defined: Vec<Condition>,
    /// Outside these, its value is not known to be the meaning.
    pub equal: Vec<Condition>,
}

/// The position of an argument, and where it must lie.
pub(super) type Condition = (usize, &'static Domain);

/// The spellings by their [`folded`] names.
fn table() -> &'static HashMap<String, Vec<Spelling>> {
    static TABLE: OnceBox<HashMap<String, Vec<Spelling>>> = OnceBox::new();
    TABLE.get_or_init(|| Box::new(read_table()))
}

fn read_table() -> HashMap<String, Vec<Spelling>> {
    let (mut table, mut program) = (HashMap::<_, Vec<_>>::new(), Programs::NONE);
    let lines = include_str!("spellings.txt").lines();
    for line in lines.filter(|line| !line.is_empty() && !line.starts_with('#')) {
        if let Some(heading) = line.strip_prefix('[') {
            program = Programs::with_heading(heading.trim_end_matches(']')).expect("a program");
            continue;
        }
        for spelling in read_line(line, program) {
            let key = folded(spelling.name);
            table.entry(key).or_default().push(spelling);
        }
    }
    table
}

fn read_line(line: &'static str, program: Programs) -> impl Iterator<Item = Spelling> {
    let split = |text: &'static str, mark| match text.split_once(mark) {
        Some((before, after)) => (before.trim(), Some(after.trim())),
        None => (text.trim(), None),
    };
    let list = |text: Option<&'static str>| text.into_iter().flat_map(|text| text.split(", "));
    let (line, equal) = split(line, " if ");
    let (line, defined) = split(line, " for ");
    let (signature, meaning) = split(line, " = ");
    let (names, parameters) = split(signature.trim_end_matches(')'), "(");
    let conditions = move |text| {
        let condition = |condition: &str| {
            let (parameter, domain) = condition.split_once(' ')?;
            let position = list(parameters).position(|name| name == parameter);
            position.zip(domain::named(domain))
        };
        let conditions = list(text).map(|text| condition(text).expect("a condition"));
        conditions.collect()
    };
    names.split('|').map(move |name| Spelling {
        name,
        program,
        parameters: list(parameters).collect(),
        meaning,
        defined: conditions(defined),
        equal: conditions(equal),
    })
}

/// A name without its capitals and underscores.
pub(super) fn folded(name: &str) -> String {
    name.to_lowercase().replace('_', "")
}

/// The spellings that differ from `name` at most in capitals and underscores.
pub(super) fn like(name: &str) -> &'static [Spelling] {
    table().get(&folded(name)).map_or(&[], Vec::as_slice)
}

pub(super) fn all() -> impl Iterator<Item = &'static Spelling> {
    table().values().flatten()
}

impl Spelling {
    pub(super) fn is_constant(&self) -> bool {
        self.parameters.is_empty()
    }

    pub(super) fn is_square(&self) -> bool {
        self.program == Programs::MATHEMATICA && !self.is_constant()
    }

    pub(super) fn takes_polynomial(&self) -> bool {
        self.parameters.first() == Some(&"POLY")
    }

    /// The first word of the meaning, such as `log` for `Log`.
    pub(super) fn head(&self) -> &'static str {
        let meaning = self.meaning.unwrap_or(self.name);
        meaning.split('(').next().unwrap_or(meaning)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Formula;

    #[test]
    fn every_meaning_is_a_formula_in_our_own_notation() {
        for spelling in all() {
            let call = format!("{}({})", spelling.name, spelling.parameters.join(", "));
            let meaning = spelling.meaning.unwrap_or(call.trim_end_matches("()"));
            let values = spelling.parameters.iter().filter(|name| **name != "POLY");
            let values = String::from_iter(values.map(|name| format!("{name} = 1; ")));
            let meaning = meaning
                .replace("realroot", "root")
                .replace("choose", "binomial");
            let text = values + &meaning.replace("POLY", "u - 1");
            let formula = text.parse::<Formula>();
            assert!(formula.is_ok(), "{}: {formula:?}", spelling.name);
        }
    }
}
