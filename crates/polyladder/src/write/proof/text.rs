//! A short certificate as plain text.

use formula_mp::{Equation, Formula};
use verify::proof::{
    FunctionalEquation, Proof, RationalEquation, Section, Specialisation, Theorem,
};

use super::names::title;
use super::points::{Points, has_parameter, rational_function};
use super::{halves, is_higher, parts};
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

/// The lines of the certificate of a `theorem`, which the user wrote as one of the `given` equations.
///
/// # Errors
/// If the proof is not that of the theorem.
pub fn certificate_text(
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
    let numbers = 1..=proof.rational_equations.len();
    let names = Vec::from_iter(numbers.map(|number| letters.fresh(&[&format!("E{number}")])));
    // Each section, with what is said of its terms and of those of its conjugate sum.
    let mut sections = Vec::new();
    let conjugated = format!("with conj({x}) in the place of {x}");
    if is_higher(&proof) {
        for section in proof.sections() {
            let lead = format!(
                "At order {}, the equation and its derivatives need the formal sum",
                section.order
            );
            sections.push((
                section,
                [
                    lead,
                    format!("It goes on, {conjugated}, with the formal sum"),
                ],
            ));
        }
    } else {
        for (part, _, section) in parts(&proof, theorem) {
            let Some(section) = section else { continue };
            let first = match section.conjugate_sum {
                None => "The dilogarithms",
                Some(_) => "Some of the dilogarithms",
            };
            let lead = |subject: String| match spelt(&part.factor) {
                one if one == "1" => format!("{subject} make the formal sum"),
                factor => format!("{subject} make {factor} times the formal sum"),
            };
            sections.push((
                section,
                [first.into(), format!("The others, {conjugated},")].map(lead),
            ));
        }
    }
    let mut has_five_term = false;
    for (section, leads) in sections {
        for (half, lead) in halves(section).zip(leads) {
            lines.push(wrapped(&lead));
            let terms = half.terms.iter().filter(|[c, _]| c != "0");
            lines.extend(terms.map(|[c, z]| multiple(c, &format!("[{}]", points.point(z)))));
            let symmetries = match section.order {
                2 => {
                    format!("Up to the symmetries [{z}] + [1/{z}] and [{z}] + [1 - {z}], it equals")
                }
                n if n % 2 == 0 => format!("Up to the inversion [{z}] + [1/{z}], it equals"),
                _ => format!("Up to the inversion [{z}] - [1/{z}], it equals"),
            };
            let mut used = specialisations(half, &proof, &names, &points);
            used.extend(relations(half, &points, &r, &variable, &mut letters));
            lines.push(symmetries + if used.is_empty() { " 0." } else { "" });
            lines.extend(used);
            has_five_term |= !half.five_term.is_empty();
        }
    }
    let s = letters.fresh(&["s"]);
    for (name, equation) in names.iter().zip(&proof.rational_equations) {
        lines.extend(rational_equation(name, equation, &variable, &s));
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
        let at = |text: &str| format!("{name}({})", place(text, points));
        for [c, u, v] in &equation.differences {
            lines.push(multiple(c, &format!("({} - {})", at(u), at(v))));
        }
        let dropped = if section.order == 2 { "0, 1" } else { "0" };
        definitions.push(wrapped(&format!(
            "where {name}({variable}) is this functional equation, without the points {dropped} and oo:"
        )));
        for (c, f, _) in &equation.terms {
            let f = points.function(equation, f, &Formula::symbol(variable));
            definitions.push(multiple(c, &format!("[{f}]")));
        }
    }
    [lines, definitions].concat()
}

/// The uses that a section makes of the proof's functional equations, which have these `names`.
fn specialisations(
    section: &Section,
    proof: &Proof,
    names: &[String],
    points: &Points,
) -> Vec<String> {
    let line = |(position, c, u, v, s): &Specialisation| {
        let s = match has_parameter(&proof.rational_equations[*position]) {
            true => format!("; {}", points.point(s)),
            false => String::new(),
        };
        let [u, v] = [u, v].map(|text| format!("{}({}{s})", names[*position], place(text, points)));
        multiple(c, &format!("({u} - {v})"))
    };
    section.specialisations.iter().map(line).collect()
}

/// Defines a functional equation in the variable `t` and the parameter `s`.
fn rational_equation(name: &str, equation: &RationalEquation, t: &str, s: &str) -> Vec<String> {
    let variables = if has_parameter(equation) {
        format!("{t}; {s}")
    } else {
        t.into()
    };
    let (title, order) = (
        title(equation).unwrap_or("a functional equation"),
        equation.order,
    );
    let lead =
        format!("{name}({variables}) is {title} at order {order}, without the points 0 and oo:");
    let [t, s] = [t, s].map(Formula::symbol);
    let term = |(c, f, _): &(String, _, _)| {
        multiple(c, &format!("[{}]", rational_function(equation, f, &t, &s)))
    };
    std::iter::once(wrapped(&lead))
        .chain(equation.terms.iter().map(term))
        .collect()
}

fn place(text: &str, points: &Points) -> String {
    match text {
        FunctionalEquation::INFINITY => text.into(),
        _ => points.point(text).to_string(),
    }
}

fn multiple(c: &str, term: &str) -> String {
    match c.strip_prefix('-') {
        Some(size) => format!("  - {size} {term}"),
        None => format!("  + {c} {term}"),
    }
}
