//! Relations, ladders and identities as formulas, as LaTeX and as scripts for PARI/GP.

pub(crate) mod formula;
pub(crate) mod gp;
pub(crate) mod latex;
pub(crate) mod proof;
#[cfg(feature = "command")]
pub(crate) mod values;

use std::fmt::Display;

use formula_mp::{Equation, Formula};
use ladder_builder::{Factor, Primality};

const WIDTH: usize = 96;
/// The places of a root in any result but the description of a field.
pub(crate) const ROOT_PLACES: usize = 20;

/// A way of writing a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One equation a line, in our own notation. It can be read back.
    Plain,
    /// With the keys of `docs/formats.md`. It can be read back.
    Json,
    /// A fragment for a paper, which needs no package.
    Latex,
    /// A script for PARI/GP, in which each formula evaluates to 0.
    Gp,
}

pub(crate) fn json(value: &impl serde::Serialize) -> String {
    serde_json::to_string_pretty(value).expect("every key is a string or an integer") + "\n"
}

pub(crate) fn lines(lines: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let lines = lines.into_iter();
    lines.fold(String::new(), |text, line| text + line.as_ref() + "\n")
}

pub(crate) fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(", ")
}

/// The same equations, with names that can stand together in any format beside the `reserved` ones.
pub(crate) fn with_distinct_names(equations: &[Equation], reserved: &[&str]) -> Vec<Equation> {
    let sides = equations.iter().flat_map(|one| [&one.left, &one.right]);
    let sides = Formula::with_distinct_names(&Vec::from_iter(sides.cloned()), reserved);
    let equation = |pair: &[Formula]| Equation {
        left: pair[0].clone(),
        right: pair[1].clone(),
    };
    sides.chunks(2).map(equation).collect()
}

/// The names of all the equations with their values, each once.
pub(crate) fn definitions(equations: &[Equation]) -> Vec<(&str, &Formula)> {
    let mut found = Vec::new();
    for definition in equations.iter().flat_map(Equation::definitions) {
        if !found.contains(&definition) {
            found.push(definition);
        }
    }
    found
}

pub(crate) fn primality(factor: &Factor) -> &'static str {
    match factor.primality {
        Primality::Prime => "prime",
        Primality::ProbablyPrime => "probably prime",
        Primality::Composite => "composite",
    }
}

pub(crate) fn factor_lines(factors: &[Factor]) -> Vec<String> {
    if factors.is_empty() {
        return vec!["The coefficient of zeta has no factor.".into()];
    }
    let mut lines = vec!["Factors of the coefficient of zeta:".to_owned()];
    for factor in factors {
        let digits = factor.value.to_string();
        let mut line = format!("  {digits}");
        if factor.exponent > 1 {
            line += &format!("^{}", factor.exponent);
        }
        line += &format!(" ({}", primality(factor));
        if digits.len() > 12 {
            line += &format!(", {} digits", digits.len());
        }
        lines.push(line + ")");
    }
    lines
}

/// Breaks a paragraph at spaces, and indents all lines but the first.
pub(crate) fn wrapped(paragraph: &str) -> String {
    fill(paragraph.split(' '))
}

/// The same for a formula, which breaks only before a term. So it can be read back.
pub(crate) fn wrapped_formula(formula: &str) -> String {
    let mut depth = 0usize;
    let breaks = |&(at, byte): &(usize, u8)| {
        depth = (depth + usize::from(byte == b'(')).saturating_sub(usize::from(byte == b')'));
        let starts_term = |start: &&str| formula[at + 1..].starts_with(start);
        byte == b' ' && depth == 0 && ["+ ", "- ", "= ", "where "].iter().any(starts_term)
    };
    let (mut terms, mut start) = (Vec::new(), 0);
    for (end, _) in formula.bytes().enumerate().filter(breaks) {
        terms.push(&formula[start..end]);
        start = end + 1;
    }
    fill(terms.into_iter().chain([&formula[start..]]))
}

fn fill<'a>(words: impl Iterator<Item = &'a str>) -> String {
    let (mut text, mut column) = (String::new(), 0);
    for word in words {
        let length = word.chars().count();
        if column > 0 && column + length >= WIDTH {
            text += "\n  ";
            column = 2;
        } else if column > 0 {
            text += " ";
            column += 1;
        }
        text += word;
        column += length;
    }
    text
}
