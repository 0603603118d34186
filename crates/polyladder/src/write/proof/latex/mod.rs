//! Theorems and their proofs, as a fragment that needs no package. The lemmas come first, once.

mod higher;
mod sums;

use dilog_proof::Outcome;
use formula_mp::{Constant, Equation, Formula};
use rug::{Integer, Rational};
use verify::proof::{Method, Part, Proof, Section, Theorem};

use super::points::Points;
use super::{halves, is_higher, parts};
use crate::Error;
use crate::write::{definitions, with_distinct_names, wrapped};
use sums::{formula, integer};

/// The letters that the proof of a theorem has a use for. Those of a lemma end with it.
const OWN_NAMES: [&str; 13] = [
    "theta", "xi", "D", "F", "K", "M", "N", "Q", "R", "T", "W", "s", "w",
];

pub(crate) fn latex(outcomes: &[Outcome]) -> Result<Vec<String>, Error> {
    let mut lines = lemmas(outcomes);
    let unproved = |number, cause: &str, equation: &Equation| {
        vec![format!("% Equation {number} {cause}: {equation}")]
    };
    lines.extend(super::each(outcomes, unproved, theorem)?);
    Ok(lines)
}

/// Those that some proof needs.
fn lemmas(outcomes: &[Outcome]) -> Vec<String> {
    let proved = outcomes.iter().filter(|outcome| outcome.theorem.is_some());
    let any = |test: fn(&Proof) -> bool| proved.clone().any(|outcome| test(&outcome.proof));
    let has_functional = |proof: &Proof| {
        (proof.sections()).any(|one| one.order == 2 && has_functional_equation(one))
    };
    let is_torsion = |proof: &Proof| proof.method == Some(Method::Torsion);
    let theorems = outcomes.iter().flat_map(|outcome| &outcome.theorem);
    let equations = Vec::from_iter(theorems.map(|theorem| theorem.equation.to_string()));
    let calls_any = |names: &[&str]| {
        let pieces = equations
            .iter()
            .flat_map(|text| text.split_inclusive(|c: char| !c.is_alphanumeric()));
        pieces
            .filter_map(|piece| piece.strip_suffix('('))
            .any(|name| names.contains(&name))
    };
    let has_l_value = calls_any(&["hurwitz", "polygamma", "dirichlet"]);
    let texts = [
        (any(|_| true), include_str!("lemmas.tex")),
        (any(has_functional), include_str!("functional.tex")),
        (any(is_torsion), include_str!("torsion.tex")),
        (any(is_higher), include_str!("higher.tex")),
        (
            calls_any(&["D", "P", "Ti", "chi", "eta"]),
            include_str!("names.tex"),
        ),
        (has_l_value, include_str!("l_values.tex")),
        (
            has_l_value && any(is_higher),
            include_str!("l_values_higher.tex"),
        ),
    ];
    let needed = texts.into_iter().filter(|(is_needed, _)| *is_needed);
    needed.map(|(_, text)| text.to_owned()).collect()
}

fn has_functional_equation(section: &Section) -> bool {
    halves(section).any(|half| !half.functional_equations.is_empty())
}

/// The formulas of a proof, with one name for each of the user's numbers.
struct Formulas {
    /// The equation, and then all that follows.
    all: Vec<Equation>,
    /// Each argument in disguise, and what it is.
    replaced: Vec<Equation>,
    relations: Vec<Equation>,
    /// The factor of each part on the left, and its value on the right.
    parts: Vec<Equation>,
    /// For each part that is a derivative, the logarithm by which it is taken.
    variables: Vec<Formula>,
}

impl Formulas {
    fn new(proof: &Proof, theorem: &Theorem) -> Result<Self, Error> {
        let pair = |left: &Formula, right: &Formula| Equation {
            left: left.clone(),
            right: right.clone(),
        };
        let mut all = vec![theorem.equation.clone()];
        all.extend(theorem.replaced.iter().map(|(old, new)| pair(old, new)));
        for relation in &proof.relations {
            all.push(relation.parse()?);
        }
        all.extend((theorem.parts.iter()).map(|(part, _)| pair(&part.factor, &part.value)));
        for (part, _) in &theorem.parts {
            let variable = part
                .origin
                .as_ref()
                .map_or(0.into(), |origin| origin.1.clone());
            all.push(pair(&variable, &0.into()));
        }
        let all = with_distinct_names(&all, &OWN_NAMES);
        let (replaced, rest) = all[1..].split_at(theorem.replaced.len());
        let (relations, rest) = rest.split_at(proof.relations.len());
        let (parts, variables) = rest.split_at(theorem.parts.len());
        Ok(Self {
            replaced: replaced.to_vec(),
            relations: relations.to_vec(),
            parts: parts.to_vec(),
            variables: variables.iter().map(|pair| pair.left.clone()).collect(),
            all,
        })
    }
}

fn theorem(number: usize, proof: &Proof, theorem: &Theorem) -> Result<Vec<String>, Error> {
    let formulas = Formulas::new(proof, theorem)?;
    let mut lines = vec![format!(
        "\n\\bigskip\\noindent\\textbf{{Theorem {number}.}}"
    )];
    for (position, (name, value)) in definitions(&formulas.all).into_iter().enumerate() {
        let [name, value] = [&Formula::symbol(name), value].map(sums::latex);
        let word = if position == 0 { "Let" } else { "and" };
        lines.extend([word.into(), formula(&format!("{name} = {value}"))]);
    }
    lines.extend(["We have".into(), equation(&formulas.all[0])]);
    lines.push("\n\\noindent\\textit{Proof.}".into());
    lines.extend(expansion(&formulas, theorem));

    let points = Points::new(proof, "theta")?;
    if !theorem.parts.is_empty() {
        lines.extend(field(proof, theorem, &points)?);
    }
    lines.extend(match is_higher(proof) {
        true => higher::proof(proof, theorem, &formulas, &points),
        false => parts_of_weight_2(proof, theorem, &formulas, &points),
    });
    lines.push("\\hspace*{\\fill} q.e.d.".into());
    Ok(lines)
}

fn parts_of_weight_2(
    proof: &Proof,
    theorem: &Theorem,
    formulas: &Formulas,
    points: &Points,
) -> Vec<String> {
    let mut lines = Vec::new();
    for (position, (part, n, section)) in parts(proof, theorem).enumerate() {
        let name = part_name(position, theorem.parts.len());
        let value = sums::latex(&with_squares(&formulas.parts[position].right));
        lines.push(format!(
            "\n\\smallskip\\noindent\\textit{{The part ${name}$.}} It is"
        ));
        lines.push(formula(&format!("{name} = {value}.")));
        if let Some(section) = section {
            lines.extend(formal_sum(proof, section, points));
        }
        let w = &theorem.roots_of_unity;
        let m = n.clone() / (w.clone().square() * 12u8);
        lines.push(wrapped(&hypotheses(proof, part, section, points.degree())));
        let [w, m, n] = [w, &m, n].map(|number| integer(number.clone()));
        lines.push(formula(&format!(
            "M = {m}, \\quad\\allowbreak N = 12 w^2 M = 12 \\cdot {w}^2 \\cdot {m} = {n}."
        )));
        lines.push(wrapped(&format!(
            "So ${name}$ is an integer multiple of $\\pi^2/N$. Interval arithmetic gives \
             $|{name}| < \\pi^2/N$, and so ${name} = 0$."
        )));
    }
    lines
}

fn equation(equation: &Equation) -> String {
    let [left, right] = [&equation.left, &equation.right].map(sums::latex);
    formula(&format!("{left} = {right}"))
}

/// The value of a part, with a power for each repeated factor, and with −1 for i².
fn with_squares(value: &Formula) -> Formula {
    let term = |(mut c, product): (Rational, Formula)| {
        let mut powers: Vec<(Formula, i32)> = Vec::new();
        for (base, exponent) in product.factors() {
            match powers.iter_mut().find(|known| known.0 == base) {
                Some(known) => known.1 += exponent,
                None => powers.push((base, exponent)),
            }
        }
        let i_squared = (Constant::I.into(), 2);
        if let Some(position) = powers.iter().position(|power| *power == i_squared) {
            powers.remove(position);
            c = -c;
        }
        let powers = powers.iter().map(|(base, exponent)| base.pow(*exponent));
        (c, Formula::product(powers))
    };
    Formula::combination(value.linear_terms().into_iter().map(term))
}

fn part_name(position: usize, count: usize) -> String {
    match count {
        1 => "\\Delta".into(),
        _ => format!("\\Delta_{{{}}}", position + 1),
    }
}

/// From the equation to its parts.
fn expansion(formulas: &Formulas, theorem: &Theorem) -> Vec<String> {
    let mut lines = Vec::new();
    if !formulas.replaced.is_empty() {
        lines.push("Exact arithmetic simplifies these arguments:".into());
        lines.extend(formulas.replaced.iter().map(equation));
    }
    if !formulas.relations.is_empty() {
        lines.push("We use the linear relations".into());
        lines.extend(formulas.relations.iter().map(equation));
    }
    let term = |(position, part): (usize, &Equation)| {
        let name = part_name(position, formulas.parts.len());
        match sums::latex(&part.left) {
            one if one == "1" => name,
            factor => format!("({factor})\\,{name}"),
        }
    };
    let is_own = |(position, _): &(usize, _)| theorem.parts[*position].0.origin.is_none();
    let terms = Vec::from_iter(formulas.parts.iter().enumerate().filter(is_own).map(term));
    lines.push("Multiplied out, the left side minus the right side is".into());
    match &terms[..] {
        [] => lines.push("$0$.".into()),
        [only] if only.starts_with("\\Delta") => lines.push(format!("the number ${only}$ below.")),
        _ => lines.extend([formula(&terms.join(" + ")), "with the parts below.".into()]),
    }
    lines
}

/// The fields F and K, and the number w.
fn field(proof: &Proof, theorem: &Theorem, points: &Points) -> Result<Vec<String>, Error> {
    let (degree, w) = (points.degree(), integer(theorem.roots_of_unity.clone()));
    if degree == 1 {
        return Ok(vec![format!(
            "We take $K = F = \\mathbf{{Q}}$ and $w = {w}$."
        )]);
    }
    let generator = proof.generator.as_deref().unwrap_or_default().parse()?;
    let [generator, polynomial] = [&generator, &points.polynomial()].map(sums::latex);
    let choice = if proof.sections().any(|one| one.conjugate_sum.is_some()) {
        format!(
            "We take $K = \\mathbf{{Q}}(\\theta, \\bar\\theta)$. Its degree is one of \
             ${degree}, 2 \\cdot {degree}, \\ldots, {degree}^2$, and the least common multiple of $W$ at \
             these is $w = {w}$."
        )
    } else {
        format!("We take $K = F$ and $w = W({degree}) = {w}$.")
    };
    Ok(vec![
        "Let $F = \\mathbf{Q}(\\theta)$, where".into(),
        formula(&format!("\\theta = {generator}")),
        "has the minimal polynomial".into(),
        formula(&format!("{polynomial}.")),
        wrapped(&choice),
    ])
}

/// The formal sum of a part, and its relations.
fn formal_sum(proof: &Proof, section: &Section, points: &Points) -> Vec<String> {
    let (lead, names) = match section.conjugate_sum {
        None => (
            "Its dilogarithms make a formal sum $\\xi$ over $F$.",
            &["\\xi"][..],
        ),
        Some(_) => (
            "Its dilogarithms make the formal sum $\\xi = \\xi' + \\overline{\\xi''}$, where $\\xi'$ and \
             $\\xi''$ are over $F$. The bar conjugates each point, and so takes relations to relations.",
            &["\\xi'", "\\xi''"][..],
        ),
    };
    let mut lines = vec![wrapped(lead)];
    for (name, half) in names.iter().zip(halves(section)) {
        lines.push(sums::terms(name, half, points));
        if proof.method == Some(Method::FiveTerm) {
            lines.push(sums::relations(name, half, proof, points));
        }
    }
    lines
}

/// Why Lemma 2 applies to a part. The value of M is to follow.
fn hypotheses(proof: &Proof, part: &Part, section: Option<&Section>, degree: usize) -> String {
    let Some(section) = section else {
        return "It has no dilogarithm, and no logarithm but $i\\pi$. So Lemma~2 applies with $\\xi = 0$ and"
            .into();
    };
    let reason = if proof.method == Some(Method::Torsion) {
        let denominators = part.terms.iter().map(|(c, _)| c.denom());
        let common = denominators.fold(Integer::from(1), |lcm, n| lcm.lcm(n));
        format!(
            "The field is totally real, and $D = {}$ clears the denominators of $\\xi$. By Lemmas~3 and~1, \
             (ii) holds if $M$ is a multiple of $64\\,W({})\\,D$ and of the denominators of $Q$.",
            integer(common),
            2 * degree
        )
    } else {
        let lemmas = if has_functional_equation(section) {
            "Lemmas~1 and~1a"
        } else {
            "Lemma~1"
        };
        format!(
            "By {lemmas}, (ii) holds if $M$ is a common denominator of the coefficients of $Q$ and of \
             the multiples in these sums."
        )
    };
    format!(
        "Let $Q$ be the part without its dilogarithms. For the $\\lambda_k$ of Lemma~2, take $i\\pi$ and the logarithms of \
         the points, up to sign, and of their complements to~1, less those that the linear relations \
         eliminate. Comparing coefficients gives (i). {reason} We take"
    )
}
