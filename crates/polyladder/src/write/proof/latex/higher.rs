//! The proof of a theorem above weight 2: its functional equations, its formal sums, and its derivatives.

use rug::Rational;
use verify::proof::{Proof, Theorem};

use super::super::names::title;
use super::super::points::Points;
use super::sums::{self, formula, integer};
use super::{Formulas, part_name, with_squares};

/// All that follows the choice of the field.
pub(super) fn proof(
    proof: &Proof,
    theorem: &Theorem,
    formulas: &Formulas,
    points: &Points,
) -> Vec<String> {
    let mut lines = Vec::new();
    if !proof.rational_equations.is_empty() {
        lines.push("The functional equations are".into());
    }
    for (position, equation) in proof.rational_equations.iter().enumerate() {
        let title = title(equation).map_or(String::new(), |title| format!(", {title}"));
        let sum = sums::rational_equation(position, equation);
        lines.push(formula(&format!(
            "{sum} \\quad\\allowbreak \\mbox{{(order {}{title})}}",
            equation.order
        )));
    }
    if theorem.multiples.iter().any(|sums| !sums.is_empty()) {
        lines.push("The formal sums are".into());
    }
    for (position, section) in proof.sections().enumerate() {
        let name = sum_name(position);
        let Some(conjugate) = &section.conjugate_sum else {
            lines.push(sums::with_relations(&name, section, proof, points));
            continue;
        };
        lines.push(format!("Put ${name} = {name}' + \\overline{{{name}''}}$, where the bar conjugates each point, and"));
        lines.push(sums::with_relations(
            &format!("{name}'"),
            section,
            proof,
            points,
        ));
        lines.push(sums::with_relations(
            &format!("{name}''"),
            conjugate,
            proof,
            points,
        ));
    }
    if theorem.parts.is_empty() {
        return lines;
    }
    lines.push("The expressions for Lemma~B are".into());
    lines.extend((0..theorem.parts.len()).map(|position| part(position, theorem, formulas)));
    lines.push("Interval arithmetic gives $|\\Delta| < \\pi^n/N$ for each.".into());
    lines
}

fn sum_name(position: usize) -> String {
    format!("\\xi_{{{}}}", position + 1)
}

/// A part or a derivative, with its formal sums and its N.
fn part(position: usize, theorem: &Theorem, formulas: &Formulas) -> String {
    let (part, n) = &theorem.parts[position];
    let name = |position| part_name(position, theorem.parts.len());
    let mut text = name(position);
    if let Some((parent, _)) = part.origin {
        let logarithm = sums::latex(&formulas.variables[position]);
        text += &format!(" = \\partial{}/\\partial({logarithm})", name(parent));
    }
    let value = sums::latex(&with_squares(&formulas.parts[position].right));
    let in_sections = |multiples: &Vec<(Rational, usize)>| {
        sums::combination(
            multiples
                .iter()
                .map(|(c, section)| (c.clone(), sum_name(*section))),
        )
    };
    let own = theorem.multiples[position].iter().map(in_sections);
    let own = Vec::from_iter(own);
    let own = match own.len() {
        0 => String::new(),
        _ => format!("{},\\ \\allowbreak ", own.join(",\\ \\allowbreak ")),
    };
    let facts = format!("\\mbox{{with }} {own}N = {}", integer(n.clone()));
    formula(&format!("{text} = {value},\\allowbreak\\quad {facts}."))
}
