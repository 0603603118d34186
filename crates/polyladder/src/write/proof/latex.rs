//! Theorems and their proofs, as a fragment that needs no package.

use dilog_proof::Outcome;
use formula_mp::convert::to_rug;
use formula_mp::{Equation, Formula, Notation};
use poly_z::StemField;
use rug::Rational;
use verify::proof::{Method, Proof, Section, Theorem};

use crate::Error;
use crate::write::latex::equation;
use crate::write::{approximate, definitions, with_distinct_names, wrapped};

/// The letters that the text of a proof has a use for.
const OWN_NAMES: [&str; 4] = ["theta", "R", "N", "w2"];

/// A fraction cannot be broken across lines. One whose numerator has more LaTeX than this is set with `/`.
const LONGEST_NUMERATOR: usize = 80;

const FIVE_TERM: &str = r"Write $R(x, y)$ for the five-term relation
\[ [x] - [y] + \left[\frac{y}{x}\right] - \left[\frac{1 - 1/x}{1 - 1/y}\right]
   + \left[\frac{1 - x}{1 - y}\right], \]
and $\equiv$ for equality of formal sums up to the symmetries $[z] + [1/z]$ and $[z] + [1 - z]$.";

const TORSION: &str = "The field is totally real, so its Bloch group is finite and is killed by $2w_2$ \
    (Suslin; Merkurjev and Suslin; Levine). The formal derivative below vanishes, so a known multiple \
    of the sum lies in that group, and a further one is a combination of five-term relations.";

pub(crate) fn latex(outcomes: &[Outcome]) -> Result<Vec<String>, Error> {
    let has_proof = outcomes.iter().any(|outcome| outcome.theorem.is_some());
    let mut lines = Vec::from_iter(has_proof.then(|| FIVE_TERM.to_owned()));
    let unproved = |number, cause: &str, equation: &Equation| {
        vec![format!("% Equation {number} {cause}: {equation}")]
    };
    lines.extend(super::each(outcomes, unproved, theorem)?);
    Ok(lines)
}

fn theorem(number: usize, proof: &Proof, theorem: &Theorem) -> Result<Vec<String>, Error> {
    let mut lines = vec![format!(
        "\n\\medskip\\noindent\\textbf{{Theorem {number}.}}"
    )];
    let mut all = vec![theorem.equation.clone()];
    for relation in &proof.relations {
        all.push(relation.parse()?);
    }
    let all = with_distinct_names(&all, &OWN_NAMES);
    for (name, value) in definitions(&all) {
        lines.extend(["Let".into(), defining(Formula::symbol(name), value.clone())]);
    }
    lines.extend(["We have".into(), equation(all[0].clone())]);
    lines.push("\n\\noindent\\textit{Proof.}".into());

    let polynomial = proof.field.as_deref().unwrap_or_default().parse()?;
    let field = StemField::new(&polynomial)?.ok_or_else(|| Error::input("there is no field"))?;
    if polynomial.degree() > 1 {
        let generator = proof.generator.as_deref().unwrap_or_default().parse()?;
        lines.extend([
            "The points lie in the field of".into(),
            defining(theta(), generator),
        ]);
        let zero = Formula::polynomial(&polynomial, &theta());
        lines.extend(["which satisfies".into(), defining(zero, 0.into())]);
    }
    for section in proof.sections().filter(|section| !section.terms.is_empty()) {
        lines.push(wrapped(
            "Up to a constant factor, the dilogarithms of the left side minus the right side make the formal sum",
        ));
        lines.push(sum(section, &field, proof.method == Some(Method::FiveTerm)));
    }
    if proof.method == Some(Method::Torsion) {
        lines.push(wrapped(TORSION));
    }
    if !proof.relations.is_empty() {
        lines.push("Exact arithmetic, with a rough value to settle each branch, gives".into());
    }
    lines.extend(all[1..].iter().cloned().map(equation));
    let lead = if proof.relations.is_empty() {
        "The"
    } else {
        "With these, the"
    };
    let n = theorem
        .parts
        .iter()
        .map(|(_, n)| n)
        .max()
        .cloned()
        .unwrap_or(1.into());
    let size = match approximate(&n) {
        short if short.contains('e') => format!("an integer $N$ of {} digits", n.to_string().len()),
        short => format!("$N = {short}$"),
    };
    let subject = if theorem.parts.len() > 1 {
        "each of its parts"
    } else {
        "it"
    };
    lines.push(wrapped(&format!(
        "{lead} formal derivative of the difference of the sides is zero. By Abel's equation and analytic \
         continuation, {subject} is therefore, up to that constant factor, an integer multiple of $\\pi^2/N$, \
         for {size}{}. Interval arithmetic shows it to be smaller than $\\pi^2/N$, and so it is zero. \
         \\hfill q.e.d.",
        if theorem.parts.len() > 1 { " or a smaller one" } else { "" }
    )));
    Ok(lines)
}

fn theta() -> Formula {
    Formula::symbol("theta")
}

fn defining(left: Formula, right: Formula) -> String {
    equation(Equation { left, right })
}

/// The terms of a section as a paragraph, and its five-term relations if it `has_relations`.
fn sum(section: &Section, field: &StemField, has_relations: bool) -> String {
    let point = |text: &String| {
        let z = field.read(text).expect("the check has read it");
        let above = Formula::polynomial(z.numerator(), &theta());
        let below = to_rug(&z.denominator().into());
        match above.write(Notation::Latex) {
            long if long.len() > LONGEST_NUMERATOR && below != 1 => format!("({long})/{below}"),
            _ => (above / below.into()).write(Notation::Latex),
        }
    };
    // Between `\left` and `\right`, a long point could not be broken either.
    let terms = (section.terms.iter()).map(|[c, z]| (c, format!("\\bigl[{}\\bigr]", point(z))));
    let mut text = combination(terms);
    if has_relations {
        let relations = (section.five_term.iter())
            .map(|[c, x, y]| (c, format!("R({},\\allowbreak\\ {})", point(x), point(y))));
        text += &format!(" \\equiv {}", combination(relations));
    }
    format!(
        "\\begin{{flushleft}}\n{}\n\\end{{flushleft}}",
        wrapped(&format!("${text}.$"))
    )
}

fn combination<'a>(terms: impl Iterator<Item = (&'a String, String)>) -> String {
    let mut text = String::new();
    for (c, term) in terms {
        let c: Rational = c.parse().expect("the check has read it");
        let sign = match (c < 0, text.is_empty()) {
            (true, _) => " - ",
            (false, true) => "",
            (false, false) => " + ",
        };
        let size = Some(c.abs()).filter(|size| *size != 1);
        let size = size.map(|size| Formula::from(size).write(Notation::Latex) + "\\,");
        text += &format!("{sign}{}{term}", size.unwrap_or_default());
    }
    if text.is_empty() { "0".into() } else { text }
}
