//! A script for PARI/GP that checks certificates. It is `expand.gp`, `sums.gp`, `check.gp`, and then one call for each.

use std::collections::HashMap;

use dilog_proof::Outcome;
use formula_mp::{Equation, Formula, Notation};
use verify::proof::{
    FunctionalEquation, Method, Powers, Proof, RationalEquation, Section, Theorem,
};

use super::halves;
use crate::Error;
use crate::write::list;

const CHECKER: [&str; 3] = [
    include_str!("expand.gp"),
    include_str!("sums.gp"),
    include_str!("check.gp"),
];

/// The names that the script gives a symbolic meaning, under the prefix `pl_`.
const SYMBOLIC: &str = "log arg atan asin acos atanh asinh acosh polylog rogers zeta zetahurwitz lfun \
    Catalan real imag conj abs sqrt sqrtn exp sin cos tan cotan sinh cosh tanh polroots polrootsreal";

pub(crate) fn gp(outcomes: &[Outcome]) -> Result<Vec<String>, Error> {
    let mut lines = Vec::from(CHECKER.map(String::from));
    lines.extend(super::each(outcomes, unproved, call)?);
    lines.push(format!("pl_finish({});", outcomes.len()));
    Ok(lines)
}

/// The script has a verdict on every equation, so that none can be missed.
fn unproved(number: usize, cause: &str, equation: &Equation) -> Vec<String> {
    vec![
        format!("\\\\ Equation {number} {cause}: {equation}"),
        format!("print(\"equation {number}: NOT proved: it {cause}\");"),
    ]
}

fn call(number: usize, proof: &Proof, theorem: &Theorem) -> Result<Vec<String>, Error> {
    let difference =
        |equation: &Equation| symbolic(&(equation.left.clone() - equation.right.clone()));
    let mut relations = Vec::new();
    for text in &proof.relations {
        relations.push(difference(&text.parse()?));
    }
    let field = proof.field.as_deref().unwrap_or_default();
    let generator = symbolic(&proof.generator.as_deref().unwrap_or_default().parse()?);
    let is_torsion = u8::from(proof.method == Some(Method::Torsion));
    // The script takes the derivatives itself.
    let mut parts = Vec::new();
    for (part, _) in theorem
        .parts
        .iter()
        .filter(|(part, _)| part.origin.is_none())
    {
        let [factor, value] = [&part.factor, &part.value].map(symbolic);
        parts.push(format!("[{factor}, {}, {value}]", part.weight));
    }
    let mut sections = Vec::new();
    for whole in proof.sections() {
        let halves = halves(whole).enumerate();
        sections
            .extend(halves.map(|(is_conjugate, half)| section(whole.order, is_conjugate, half)));
    }
    let equations = proof.rational_equations.iter().map(rational_equation);
    let digits = digits(proof, theorem);
    Ok(vec![
        format!("\\\\ {}", proof.equation),
        format!("{{\npl_report({number}, {digits}, () ->"),
        format!("  {},", difference(&theorem.equation)),
        format!("  x -> [{field}, {generator}, {is_torsion},"),
        format!("  {},", column(relations)),
        format!("  {},", column(parts)),
        format!("  {},", column(sections)),
        format!("  {}]);\n}}", column(equations)),
    ])
}

/// The digits that the script needs beyond its own minimum. It must recognise fractions from a quarter
/// of them, and tell the points from 0 and from each other, although their polynomials cancel.
fn digits(proof: &Proof, theorem: &Theorem) -> usize {
    let denominators = theorem.parts.iter().map(|(part, _)| &part.denominator);
    let denominator = denominators.map(|n| n.to_string().len()).max();
    let terms = proof
        .sections()
        .flat_map(halves)
        .flat_map(|half| &half.terms);
    let integers = terms.flat_map(|[_, z]| z.split(|c: char| !c.is_ascii_digit()));
    4 * (denominator.unwrap_or(0) + integers.map(str::len).max().unwrap_or(0))
}

fn section(order: u32, is_conjugate: usize, section: &Section) -> String {
    let uses = section.specialisations.iter();
    column([
        format!("{order}, {is_conjugate}"),
        row(section.terms.iter().map(row)),
        column(section.five_term.iter().map(row)),
        column(section.functional_equations.iter().map(functional)),
        column(uses.map(|(position, c, u, v, s)| row([c, u, v, s, &position.to_string()]))),
    ])
}

fn functional(equation: &FunctionalEquation) -> String {
    column([
        row(equation.factors.iter().map(row)),
        functions(&equation.terms),
        row(equation.differences.iter().map(row)),
    ])
}

fn rational_equation(equation: &RationalEquation) -> String {
    let factor = |rows: &Vec<Vec<i64>>| row(rows.iter().map(row));
    column([
        equation.order.to_string(),
        row(equation.factors.iter().map(factor)),
        functions(&equation.terms),
    ])
}

/// The terms of a functional equation.
fn functions(terms: &[(String, Powers, Powers)]) -> String {
    let powers = |powers: &Powers| row(powers.iter().map(|(j, e)| format!("[{j}, {e}]")));
    row(terms
        .iter()
        .map(|(c, f, complement)| row([c, &powers(f), &powers(complement)])))
}

/// A vector on one line.
fn row(items: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    format!("[{}]", list(items))
}

/// A vector with a line for each item.
fn column(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(",\n    "))
}

/// A formula in GP's notation, with the script's own functions.
fn symbolic(formula: &Formula) -> String {
    let text = with_settled_bases(&formula.without_names()).write(Notation::Gp);
    let is_letter = |c: char| c.is_ascii_alphabetic();
    let rename = |piece: &str| {
        let word = piece.trim_end_matches(|c| !is_letter(c));
        let prefix = if SYMBOLIC.split(' ').any(|name| name == word) {
            "pl_"
        } else {
            ""
        };
        let call = if word == "Catalan" { "()" } else { "" };
        format!("{prefix}{word}{call}{}", &piece[word.len()..])
    };
    text.split_inclusive(|c| !is_letter(c))
        .map(rename)
        .collect()
}

/// The script's functions settle an argument that is 0 or on a cut in disguise. GP's own `^` does not,
/// and so the base of a fractional power goes through `pl_value`.
fn with_settled_bases(formula: &Formula) -> Formula {
    formula.with_arguments_replaced(&mut HashMap::new(), &mut |argument, function| {
        let is_power = function(&Formula::symbol("z"))
            .to_string()
            .starts_with("z^");
        if is_power {
            Formula::symbol(&format!("pl_value({})", argument.write(Notation::Gp)))
        } else {
            argument.clone()
        }
    })
}
