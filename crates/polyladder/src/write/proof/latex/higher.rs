//! The proof of a theorem above weight 2: its functional equations, its formal sums, and its derivatives.

use rug::Rational;
use verify::proof::{Proof, Theorem};

use super::super::names::title;
use super::super::points::Points;
use super::sums::{self, formula, integer};
use super::{Formulas, has_functional_equation, part_name, with_squares};
use crate::write::wrapped;

/// All that follows the choice of the field.
pub(super) fn proof(
    proof: &Proof,
    theorem: &Theorem,
    formulas: &Formulas,
    points: &Points,
) -> Vec<String> {
    let mut lines = Vec::new();
    if !proof.rational_equations.is_empty() {
        lines.push("We use these functional equations. Their symbols are computed from the factors of each $f$ and $1 - f$.".into());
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
        lines.push("Exact arithmetic in $F$ reduces these formal sums:".into());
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
    let lemmas = match proof
        .sections()
        .any(|one| one.order == 2 && has_functional_equation(one))
    {
        true => "1, 1a and~A",
        false => "1 and~A",
    };
    lines.push(wrapped(&format!(
        "Below are the parts, each with a basis of its derivatives by the logarithms that the linear \
         relations leave free. At weight~2 each derivative is formally~$0$. With each expression come its formal \
         sums, and the $N$ of Lemma~B. By Lemmas~{lemmas}, a common denominator of all the coefficients and multiples serves as $M$."
    )));
    lines.extend((0..theorem.parts.len()).map(|position| part(position, theorem, formulas)));
    lines.push(wrapped(
        "Interval arithmetic shows that each is less than $\\pi^n/N$ in size, where $n$ is its weight. \
         By Lemma~B and induction on the weight, all are~$0$.",
    ));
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
    let facts = own.chain([format!("N = {}", integer(n.clone()))]);
    let facts = Vec::from_iter(facts).join(";\\allowbreak\\quad ");
    formula(&format!("{text} = {value};\\allowbreak\\quad {facts}."))
}
