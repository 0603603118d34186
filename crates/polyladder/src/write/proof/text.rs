//! A short certificate as plain text.

use formula_mp::{Equation, Formula};
use verify::proof::{FunctionalEquation, Proof, Section, Theorem};

use super::points::Points;
use super::{halves, parts};
use crate::Error;
use crate::write::{definitions, wrapped};

/// Gives letters that the user has no number for, each once.
struct Letters(Vec<String>);

impl Letters {
    fn fresh(&mut self, wishes: &[&str]) -> String {
        let numbered = (1..).map(|number| format!("{}{number}", wishes[wishes.len() - 1]));
        let mut letters = wishes.iter().map(|&wish| wish.to_owned()).chain(numbered);
        let letter = letters.find(|letter| !self.0.contains(letter));
        self.0.extend(letter.clone());
        letter.unwrap_or_default()
    }
}

/// The certificate of a `theorem`, which the user wrote as one of the `given` equations.
pub(crate) fn text(
    proof: &Proof,
    theorem: &Theorem,
    given: &[Equation],
) -> Result<Vec<String>, Error> {
    let proof = proof.canonical(theorem).map_err(dilog_proof::Error::from)?;
    let equations = [given, std::slice::from_ref(&theorem.equation)].concat();
    let names = definitions(&equations).into_iter();
    let mut letters = Letters(names.map(|(name, _)| name.to_owned()).collect());
    let x = letters.fresh(&["x", "t"]);
    let [u, v, z, r, variable] = [["u", "p"], ["v", "q"], ["z", "w"], ["R", "F"], ["T", "Y"]]
        .map(|wishes| letters.fresh(&wishes));
    let points = Points::new(&proof, &x)?;
    // The variable of a polynomial in `root` is written x, which may be the user's name for a number.
    let spelt = |formula: &Formula| {
        let text = formula.without_names().to_string();
        let words = text.split_inclusive(|c: char| !c.is_alphanumeric());
        let word = |piece: &str| match piece.strip_prefix('x') {
            Some(rest) if !rest.starts_with(char::is_alphanumeric) => format!("{x}{rest}"),
            _ => piece.to_owned(),
        };
        words.map(word).collect::<String>()
    };

    let mut lines = Vec::new();
    if points.degree() > 1 {
        let generator = spelt(&proof.generator.as_deref().unwrap_or_default().parse()?);
        let polynomial = points.polynomial();
        lines.push(wrapped(&format!(
            "Field: {polynomial} = 0, at {x} = {generator}"
        )));
    }
    let mut has_five_term = false;
    for (part, _, section) in parts(&proof, theorem) {
        for (position, half) in section.into_iter().flat_map(halves).enumerate() {
            let subject = match (position, &half.conjugate_sum) {
                (0, None) => "The dilogarithms".into(),
                (0, Some(_)) => "Some of the dilogarithms".into(),
                _ => format!("The others, with conj({x}) in the place of {x},"),
            };
            let lead = match spelt(&part.factor) {
                one if one == "1" => format!("{subject} make the formal sum"),
                factor => format!("{subject} make {factor} times the formal sum"),
            };
            lines.push(wrapped(&lead));
            let term = |[c, z]: &[String; 2]| multiple(c, &format!("[{}]", points.point(z)));
            lines.extend(half.terms.iter().map(term));
            let symmetries =
                format!("Up to the symmetries [{z}] + [1/{z}] and [{z}] + [1 - {z}], it equals");
            let relations = relations(half, &points, &r, &variable, &mut letters);
            lines.push(symmetries + if relations.is_empty() { " 0." } else { "" });
            lines.extend(relations);
            has_five_term |= !half.five_term.is_empty();
        }
    }
    if has_five_term {
        lines.push(format!(
            "Here {r}({u}, {v}) = [{u}] - [{v}] + [{v}/{u}] - [(1 - 1/{u})/(1 - 1/{v})] + [(1 - {u})/(1 - {v})]."
        ));
    }
    Ok(lines)
}

/// The five-term relations of a section under the name `r`, and its functional equations in the `variable`.
fn relations(
    section: &Section,
    points: &Points,
    r: &str,
    variable: &str,
    letters: &mut Letters,
) -> Vec<String> {
    let (mut lines, mut definitions) = (Vec::new(), Vec::new());
    for [c, x, y] in &section.five_term {
        let [x, y] = [x, y].map(|z| points.point(z));
        lines.push(multiple(c, &format!("{r}({x}, {y})")));
    }
    for equation in &section.functional_equations {
        let name = letters.fresh(&["E"]);
        let at = |place: &str| match place {
            FunctionalEquation::INFINITY => format!("{name}({place})"),
            _ => format!("{name}({})", points.point(place)),
        };
        for [c, u, v] in &equation.differences {
            lines.push(multiple(c, &format!("({} - {})", at(u), at(v))));
        }
        definitions.push(wrapped(&format!(
            "where {name}({variable}) is this functional equation, without the points 0, 1 and oo:"
        )));
        for (c, f, _) in &equation.terms {
            let f = points.function(equation, f, &Formula::symbol(variable));
            definitions.push(multiple(c, &format!("[{f}]")));
        }
    }
    [lines, definitions].concat()
}

fn multiple(c: &str, term: &str) -> String {
    match c.strip_prefix('-') {
        Some(size) => format!("  - {size} {term}"),
        None => format!("  + {c} {term}"),
    }
}
