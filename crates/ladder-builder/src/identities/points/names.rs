//! Short names for the long roots in the points.
//!
//! They are for writing alone: the climb and its saved state use the points as they were given.

use std::collections::{HashMap, HashSet};

use formula_mp::{Equation, Formula};

/// A `root(…)` of up to so many characters is as easy to read as a name that must be looked up.
const SHORT_ROOT: usize = 20;

/// The names in some formulas with their values, each after those that it uses.
pub(crate) fn definitions(formulas: impl IntoIterator<Item = Formula>) -> Vec<(String, Formula)> {
    let mut found = Vec::new();
    for left in formulas {
        let right = 0.into();
        for (name, value) in (Equation { left, right }).definitions() {
            let definition = (name.to_owned(), value.clone());
            if !found.contains(&definition) {
                found.push(definition);
            }
        }
    }
    found
}

pub(crate) fn has_long_root(formula: &Formula) -> bool {
    !long_roots(&formula.to_string()).is_empty()
}

/// Each of `formulas` that has a long root, and the same with a name for that root. One that has
/// names already stays as its author wrote it.
pub(crate) fn name_roots(formulas: Vec<Formula>) -> HashMap<Formula, Formula> {
    let (taken, _): (HashSet<String>, Vec<_>) = definitions(formulas.clone()).into_iter().unzip();
    let letters = ["a", "b", "c"].map(String::from).into_iter();
    let numbered = (4..).map(|number| format!("a{number}"));
    let mut unused = letters.chain(numbered).filter(|name| !taken.contains(name));

    // One text defines the names and then lists the formulas, so that each root is located once.
    let (mut names, mut script, mut listed) = (HashMap::new(), String::new(), Vec::new());
    for formula in formulas {
        let text = formula.to_string();
        let roots = long_roots(&text);
        if roots.is_empty() || !definitions([formula.clone()]).is_empty() {
            continue;
        }
        let mut short = text.clone();
        for root in roots {
            let name = names.entry(root.to_owned()).or_insert_with(|| {
                let name = unused.next().unwrap_or_default();
                script += &format!("{name} = {root};\n");
                name
            });
            short = short.replace(root, name);
        }
        script += &format!("0 = {short};\n");
        listed.push((formula, text));
    }
    // A text past the reader's limits leaves the roots spelled out.
    let read = Equation::read_all(&script).unwrap_or_default();
    listed
        .into_iter()
        .zip(read)
        .filter(|((_, text), read)| read.right.without_names().to_string() == *text)
        .map(|((formula, _), read)| (formula, read.right))
        .collect()
}

/// The outermost calls of `root` in a text that are long.
fn long_roots(mut text: &str) -> Vec<&str> {
    let mut roots = Vec::new();
    while let Some(start) = text.find("root(") {
        let mut depth = 0;
        let closes = |byte: u8| {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
            byte == b')' && depth == 0
        };
        let Some(last) = text[start..].bytes().position(closes) else {
            break;
        };
        roots.push(&text[start..=start + last]);
        text = &text[start + last..];
    }
    roots.retain(|root| root.len() > SHORT_ROOT);
    roots
}
