//! Fragments for a LaTeX document. They need no package.

use super::formula::{self, Notation};
use cyclo_norms::CyclotomicRelation;
use poly_z::Base;
use rug::Rational;
use verify::{Function, LadderFile};

struct Latex;

impl Notation for Latex {
    const TIMES: &str = "\\,\\allowbreak ";
    const ALPHA: &str = "\\alpha";
    const PI: &str = "\\pi";
    const LOG: &str = "(\\log\\alpha)";
    fn power(base: &str, exponent: i64) -> String {
        format!("{base}^{{{exponent}}}")
    }
    /// A long number may be broken across lines after every twenty digits.
    fn number(value: &Rational) -> String {
        let digits: Vec<char> = value.to_string().chars().collect();
        let text = digits
            .chunks(20)
            .map(String::from_iter)
            .collect::<Vec<_>>()
            .join("\\allowbreak ");
        match *value.denom() == 1 {
            true => text,
            false if digits.len() <= 20 => {
                format!("\\frac{{{}}}{{{}}}", value.numer(), value.denom())
            }
            false => format!("({text})"),
        }
    }
    fn zeta(order: u32) -> String {
        format!("\\zeta({order})")
    }
    fn polylog(function: Function, order: u32, argument: &str) -> String {
        format!(
            "{}_{{{order}}}({argument})",
            if function == Function::Rogers {
                "L"
            } else {
                "\\mathrm{Li}"
            }
        )
    }
}

/// A short equation is displayed. A long one is set as a paragraph, which can cross pages.
fn equation((left, right): (String, String)) -> String {
    let text = format!("{left} = {right}");
    let unbroken = text.replace("\\allowbreak ", "");
    if unbroken.len() <= 130 {
        format!("\\[ {unbroken} \\]")
    } else {
        format!(
            "\\begin{{flushleft}}\n{}\n\\end{{flushleft}}",
            super::wrapped(&format!("${text}$"))
        )
    }
}

fn introduction(base: &Base) -> [String; 2] {
    let coefficients = base.minimal_polynomial().coefficients().iter();
    let coefficients = coefficients.map(|c| c.to_string().parse().expect("it is an integer"));
    let polynomial = formula::polynomial::<Latex>(Latex::ALPHA, &Vec::from_iter(coefficients));
    [
        format!("Let $\\alpha = {}\\ldots$ satisfy", base.to_decimal(20)),
        equation((polynomial, "0".into())),
    ]
}

pub fn relations(base: &Base, relations: &[CyclotomicRelation]) -> Vec<String> {
    let lead = if relations.is_empty() {
        "% No cyclotomic relation was found."
    } else {
        "Then"
    };
    introduction(base)
        .into_iter()
        .chain([lead.into()])
        .chain(
            relations
                .iter()
                .map(formula::relation::<Latex>)
                .map(equation),
        )
        .collect()
}

pub fn ladders(base: &Base, ladders: &[LadderFile]) -> Vec<String> {
    let lead = if ladders.is_empty() {
        "% No ladder was found."
    } else {
        "Then, numerically,"
    };
    introduction(base)
        .into_iter()
        .chain([lead.into()])
        .chain(ladders.iter().map(formula::ladder::<Latex>).map(equation))
        .collect()
}
