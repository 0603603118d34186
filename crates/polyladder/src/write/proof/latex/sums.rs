//! The formal sums of a certificate: short ones as formulas, and long ones as tables.

use formula_mp::convert::to_rug;
use formula_mp::{Formula, Notation};
use rug::{Integer, Rational};
use verify::proof::{FunctionalEquation, Section};

use super::super::points::Points;
use crate::write::wrapped;

/// A sum whose certificate has more characters than this is set as a table.
const LONGEST_FORMULA: usize = 400;
/// TeX cannot measure a very long line. A row with more LaTeX than this is broken without measuring.
const LONGEST_MEASURED: usize = 1000;

/// Opens a group with `\row` and `\longrow`. Each row is a paragraph, and so it can cross pages.
const TABLE: &str = include_str!("table.tex");

/// Defines the formal sum `name` as the terms of a section.
pub(super) fn terms(name: &str, section: &Section, points: &Points) -> String {
    if is_long(section.terms.as_flattened()) {
        let rows =
            (section.terms.iter()).map(|[c, z]| [number(c), tuple(z, points), String::new()]);
        let lead = format!("The terms of ${name}$ are these. {}", legend(points));
        return table(&lead, ["multiple", "point", ""], rows);
    }
    let term = |[c, z]: &[String; 2]| (fraction(c), bracketed(&points.point(z)));
    let sum = combination(section.terms.iter().map(term));
    format!("We have\n{}", formula(&format!("{name} = {sum}.")))
}

/// Writes the formal sum `name` in the relations of a section.
pub(super) fn relations(name: &str, section: &Section, points: &Points) -> String {
    let (mut lines, mut sum) = (Vec::new(), Vec::new());
    for (number, equation) in (1..).zip(&section.functional_equations) {
        let xi = format!("\\Xi_{{{number}}}");
        lines.push(functional(&xi, equation, points));
        let at = |place: &str| match place {
            FunctionalEquation::INFINITY => format!("{xi}(\\infty)"),
            _ => format!("{xi}({})", latex(&points.point(place))),
        };
        for [c, u, v] in &equation.differences {
            sum.push((fraction(c), format!("\\bigl({} - {}\\bigr)", at(u), at(v))));
        }
    }
    lines.push("Exact arithmetic in $F$ gives".into());
    if is_long(section.five_term.as_flattened()) {
        sum.push((1.into(), "\\Sigma".into()));
        lines.push(formula(&format!("{name} \\equiv {},", combination(sum))));
        let lead = format!(
            "where $\\Sigma$ is the sum of these {} multiples of five-term relations $R$. {}",
            section.five_term.len(),
            legend(points)
        );
        let row = |[c, x, y]: &[String; 3]| [number(c), tuple(x, points), tuple(y, points)];
        let heading = ["multiple", "first point", "second point"];
        lines.push(table(&lead, heading, section.five_term.iter().map(row)));
    } else {
        for [c, x, y] in &section.five_term {
            let [x, y] = [x, y].map(|z| latex(&points.point(z)));
            sum.push((fraction(c), format!("R({x},\\penalty500\\ {y})")));
        }
        lines.push(formula(&format!("{name} \\equiv {}.", combination(sum))));
    }
    lines.join("\n")
}

fn functional(name: &str, equation: &FunctionalEquation, points: &Points) -> String {
    let function = |powers| points.function(equation, powers, &Formula::symbol("T"));
    let (mut terms, mut complements) = (Vec::new(), Vec::new());
    for (c, f, complement) in &equation.terms {
        terms.push((fraction(c), bracketed(&function(f))));
        complements.push(latex(&function(complement)));
    }
    [
        "The sum".into(),
        formula(&format!("{name}(T) = {}", combination(terms))),
        "is a functional equation, as one sees from the complements to 1 of its functions:".into(),
        formula(&(complements.join(";\\allowbreak\\quad ") + ".")),
    ]
    .join("\n")
}

fn is_long(texts: &[String]) -> bool {
    texts.iter().map(String::len).sum::<usize>() > LONGEST_FORMULA
}

fn legend(points: &Points) -> String {
    match points.degree() {
        1 => String::new(),
        _ => format!(
            "A list in brackets stands for the polynomial in ${}$ with those coefficients, the constant first.",
            latex(&points.letter)
        ),
    }
}

fn table(lead: &str, heading: [&str; 3], rows: impl Iterator<Item = [String; 3]>) -> String {
    let [first, second, third] = heading;
    let mut text = format!(
        "{}\n{TABLE}\\row{{{first}}}{{{second}}}{{{third}}}\\nobreak\\smallskip\\hrule\\nobreak\\smallskip\n",
        wrapped(lead)
    );
    for [c, x, y] in rows {
        let is_measured = x.len() + y.len() <= LONGEST_MEASURED;
        let row = if is_measured { "row" } else { "longrow" };
        text += &wrapped(&format!("\\{row}{{{c}}}{{{x}}}{{{y}}}\n"));
    }
    text + "\\nobreak\\smallskip\\hrule\\endgroup\\medskip\\noindent"
}

/// A point as the coefficients of its numerator, over its denominator.
fn tuple(text: &str, points: &Points) -> String {
    if points.degree() == 1 {
        return number(text);
    }
    let z = points.element(text);
    let coefficients = z.numerator().coefficients().iter();
    let coefficients = Vec::from_iter(coefficients.map(|c| integer(to_rug(c))));
    let denominator = over(to_rug(&z.denominator().into()));
    format!("$({}){denominator}$", coefficients.join(",\\allowbreak "))
}

fn number(text: &str) -> String {
    let (above, below) = fraction(text).into_numer_denom();
    format!("${}{}$", integer(above), over(below))
}

fn over(denominator: Integer) -> String {
    if denominator == 1 {
        return String::new();
    }
    format!("/\\penalty2000 {}", integer(denominator))
}

/// A line may break in a long one.
pub(super) fn integer(n: Integer) -> String {
    latex(&n.into())
}

fn fraction(text: &str) -> Rational {
    text.parse().expect("the check has read it")
}

/// A line breaks between terms if it can, and within a product or a number only if it must.
pub(super) fn latex(formula: &Formula) -> String {
    let text = formula.write(Notation::Latex);
    text.replace("\\allowbreak ", "\\penalty2000 ")
}

/// Between `\left` and `\right`, a long point could not be broken.
fn bracketed(point: &Formula) -> String {
    format!("\\bigl[{}\\bigr]", latex(point))
}

/// A formula as a paragraph, which can cross pages.
pub(super) fn formula(text: &str) -> String {
    let text = wrapped(&format!("${text}$"));
    format!("\\begin{{flushleft}}\\leftskip=2em\n{text}\n\\end{{flushleft}}")
}

fn combination(terms: impl IntoIterator<Item = (Rational, String)>) -> String {
    let mut text = String::new();
    for (c, term) in terms {
        let sign = match (c < 0, text.is_empty()) {
            (true, true) => "-",
            (true, false) => " - \\allowbreak ",
            (false, true) => "",
            (false, false) => " + \\allowbreak ",
        };
        let size = Some(c.abs()).filter(|size| *size != 1);
        let size = size.map(|size| latex(&size.into()) + "\\,");
        text += &format!("{sign}{}{term}", size.unwrap_or_default());
    }
    if text.is_empty() { "0".into() } else { text }
}
