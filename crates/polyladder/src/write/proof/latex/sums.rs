//! The formal sums of a certificate: short ones as formulas, and long ones as tables.

use formula_mp::convert::to_rug;
use formula_mp::{Formula, Notation};
use rug::{Integer, Rational};
use verify::proof::{FunctionalEquation, Proof, RationalEquation, Section, Specialisation};

use super::super::points::{Points, has_parameter, rational_function};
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
    let sum = sum_of_terms(section, points);
    format!("We have\n{}", formula(&format!("{name} = {sum}.")))
}

fn sum_of_terms(section: &Section, points: &Points) -> String {
    let term = |[c, z]: &[String; 2]| (fraction(c), bracketed(&points.point(z)));
    combination(section.terms.iter().map(term))
}

/// Writes the formal sum `name` in the relations of a section of the `proof`.
pub(super) fn relations(name: &str, section: &Section, proof: &Proof, points: &Points) -> String {
    let Relations {
        definitions,
        sum,
        tables,
    } = Relations::new(section, proof, points);
    let mut lines = definitions;
    lines.push("Exact arithmetic in $F$ gives".into());
    let stop = if tables.is_empty() { '.' } else { ',' };
    lines.push(formula(&format!("{name} \\equiv {sum}{stop}")));
    lines.extend(tables);
    lines.join("\n")
}

/// Defines the formal sum `name` with its order, and writes it in its relations: in one formula if all is short.
pub(super) fn with_relations(
    name: &str,
    section: &Section,
    proof: &Proof,
    points: &Points,
) -> String {
    let all = Relations::new(section, proof, points);
    let order = section.order;
    if all.definitions.is_empty() && all.tables.is_empty() && !is_long(section.terms.as_flattened())
    {
        let (terms, sum) = (sum_of_terms(section, points), all.sum);
        return formula(&format!(
            "{name} = {terms} \\equiv {sum} \\quad\\allowbreak \\mbox{{(order {order})}}"
        ));
    }
    let lead = format!("\n\\noindent The formal sum ${name}$ has the order {order}.");
    [
        lead,
        terms(name, section, points),
        relations(name, section, proof, points),
    ]
    .join("\n")
}

/// The relations of a section: their sum, what must come before it, and the tables that it refers to.
struct Relations {
    definitions: Vec<String>,
    sum: String,
    tables: Vec<String>,
}

impl Relations {
    fn new(section: &Section, proof: &Proof, points: &Points) -> Self {
        let (mut definitions, mut sum, mut tables) = (Vec::new(), Vec::new(), Vec::new());
        let place = |text: &str| match text {
            FunctionalEquation::INFINITY => "\\infty".into(),
            _ => latex(&points.point(text)),
        };
        let difference = |name: &str, u: &str, v: &str, s: &str| {
            format!(
                "\\bigl({name}({}{s}) - {name}({}{s})\\bigr)",
                place(u),
                place(v)
            )
        };
        for (number, equation) in (1..).zip(&section.functional_equations) {
            let xi = format!("\\Xi_{{{number}}}");
            definitions.push(functional(&xi, equation, points));
            for [c, u, v] in &equation.differences {
                sum.push((fraction(c), difference(&xi, u, v, "")));
            }
        }
        let uses = &section.specialisations;
        if is_long(uses.iter().flat_map(|(_, c, u, v, s)| [c, u, v, s])) {
            sum.push((1.into(), "\\Sigma'".into()));
            tables.push(specialisations(uses, proof, points));
        } else {
            for (position, c, u, v, s) in uses {
                let s = match has_parameter(&proof.rational_equations[*position]) {
                    true => format!(";\\penalty500\\ {}", place(s)),
                    false => String::new(),
                };
                sum.push((fraction(c), difference(&equation_name(*position), u, v, &s)));
            }
        }
        if is_long(section.five_term.as_flattened()) {
            sum.push((1.into(), "\\Sigma".into()));
            tables.push(five_terms(&section.five_term, points));
        } else {
            for [c, x, y] in &section.five_term {
                sum.push((
                    fraction(c),
                    format!("R({},\\penalty500\\ {})", place(x), place(y)),
                ));
            }
        }
        Self {
            definitions,
            sum: combination(sum),
            tables,
        }
    }
}

fn five_terms(relations: &[[String; 3]], points: &Points) -> String {
    let lead = format!(
        "where $\\Sigma$ is the sum of these {} multiples of five-term relations $R$. {}",
        relations.len(),
        legend(points)
    );
    let row = |[c, x, y]: &[String; 3]| [number(c), tuple(x, points), tuple(y, points)];
    table(
        &lead,
        ["multiple", "first point", "second point"],
        relations.iter().map(row),
    )
}

fn specialisations(uses: &[Specialisation], proof: &Proof, points: &Points) -> String {
    let lead = format!(
        "where $\\Sigma'$ is the sum of these {} multiples of differences $\\Psi(u) - \\Psi(v)$. {}",
        uses.len(),
        legend(points)
    );
    let place = |text: &str| match text {
        FunctionalEquation::INFINITY => "$\\infty$".into(),
        _ => tuple(text, points),
    };
    let row = |(position, c, u, v, s): &Specialisation| {
        let mut equation = format!("${}$", equation_name(*position));
        if has_parameter(&proof.rational_equations[*position]) {
            equation += &format!(" at $s =$ {}", place(s));
        }
        [number(c), equation, format!("{}; {}", place(u), place(v))]
    };
    table(
        &lead,
        ["multiple", "equation", "$u$; $v$"],
        uses.iter().map(row),
    )
}

fn equation_name(position: usize) -> String {
    format!("\\Psi_{{{}}}", position + 1)
}

/// Defines the functional equation at a position among those of a proof.
pub(super) fn rational_equation(position: usize, equation: &RationalEquation) -> String {
    let [t, s] = ["T", "s"].map(Formula::symbol);
    let term = |(c, f, _): &(String, _, _)| {
        (
            fraction(c),
            bracketed(&rational_function(equation, f, &t, &s)),
        )
    };
    let variables = if has_parameter(equation) { "T; s" } else { "T" };
    let sum = combination(equation.terms.iter().map(term));
    format!("{}({variables}) = {sum}", equation_name(position))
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

fn is_long<'a>(texts: impl IntoIterator<Item = &'a String>) -> bool {
    texts.into_iter().map(String::len).sum::<usize>() > LONGEST_FORMULA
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

pub(super) fn combination(terms: impl IntoIterator<Item = (Rational, String)>) -> String {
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
