//! A script for PARI/GP that checks certificates. It is `check.gp`, and then one call for each.

use dilog_proof::Outcome;
use formula_mp::{Equation, Formula, Notation};
use verify::proof::{Proof, Section, Theorem};

use crate::Error;
use crate::write::list;

const CHECKER: &str = include_str!("check.gp");

/// The names that the script gives a symbolic meaning, under the prefix `pl_`.
const SYMBOLIC: &str = "log arg atan asin acos atanh asinh acosh polylog rogers zeta Catalan real imag \
    conj exp sin cos tan cotan sinh cosh polroots polrootsreal";

pub(crate) fn gp(outcomes: &[Outcome]) -> Result<Vec<String>, Error> {
    let mut lines = vec![CHECKER.to_owned()];
    lines.extend(super::each(outcomes, unproved, call)?);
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
    let relations = proof
        .relations
        .iter()
        .map(|text| Ok(difference(&text.parse()?)));
    let relations = relations.collect::<Result<Vec<_>, Error>>()?;
    let generator: Formula = proof.generator.as_deref().unwrap_or_default().parse()?;
    let (mut sections, empty) = (proof.sections(), Section::default());
    let mut parts = Vec::new();
    for (part, _) in &theorem.parts {
        let section = if part.terms.is_empty() {
            None
        } else {
            sections.next()
        };
        let section = section.unwrap_or(&empty);
        let terms = list(section.terms.iter().map(|term| format!("[{}]", list(term))));
        let five_term = section
            .five_term
            .iter()
            .map(|one| format!("[{}]", list(one)));
        let five_term = Vec::from_iter(five_term).join(",\n    ");
        parts.push(format!(
            "[{},\n   [{terms}],\n   [{five_term}]]",
            symbolic(&part.factor)
        ));
    }
    let bits = theorem
        .parts
        .iter()
        .map(|(_, n)| n.significant_bits())
        .max();
    let digits = (parts.len() as u32 + 2) * polylog_mp::digits_for_bits(bits.unwrap_or(0));
    let is_torsion = proof.method == Some(verify::proof::Method::Torsion);
    Ok(vec![
        format!("\\\\ {}", proof.equation),
        format!("{{\npl_report({number}, {digits}, x -> ["),
        format!("  {},", difference(&theorem.equation)),
        format!(
            "  {}, {}, {},",
            proof.field.as_deref().unwrap_or_default(),
            symbolic(&generator),
            u8::from(is_torsion)
        ),
        format!("  [{}],", relations.join(",\n   ")),
        format!("  [{}]]);\n}}", parts.join(",\n  ")),
    ])
}

/// A formula in GP's notation, with the script's own functions.
fn symbolic(formula: &Formula) -> String {
    let text = formula.without_names().write(Notation::Gp);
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
