//! Fragments for a LaTeX document. They need no package.

use super::formula;
use cyclo_norms::CyclotomicRelation;
use formula_mp::{Equation, Formula, Notation};
use poly_z::Base;
use verify::LadderFile;

fn alpha() -> Formula {
    Formula::symbol("alpha")
}

pub(super) fn equation(equation: Equation) -> String {
    displayed(&equation.write(Notation::Latex))
}

/// A short equation is displayed. A long one is set as a paragraph, which can cross pages.
pub(super) fn displayed(text: &str) -> String {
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
    let left = Formula::polynomial(base.minimal_polynomial(), &alpha());
    [
        format!(
            "Let $\\alpha = {}\\ldots$ satisfy",
            base.to_decimal(super::ROOT_PLACES)
        ),
        equation(Equation {
            left,
            right: 0.into(),
        }),
    ]
}

/// The lines that define α and state its relations.
pub(crate) fn relations(base: &Base, relations: &[CyclotomicRelation]) -> Vec<String> {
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
                .map(|relation| formula::relation(relation, &alpha()))
                .map(equation),
        )
        .collect()
}

/// The lines that define α and state its ladders.
pub(crate) fn ladders(base: &Base, ladders: &[LadderFile]) -> Vec<String> {
    let lead = if ladders.is_empty() {
        "% No ladder was found."
    } else {
        "Then, numerically,"
    };
    introduction(base)
        .into_iter()
        .chain([lead.into()])
        .chain(
            ladders
                .iter()
                .map(|ladder| formula::ladder(ladder, &alpha()))
                .map(equation),
        )
        .collect()
}

/// The lines that state these identities.
pub(crate) fn identities(equations: &[Equation]) -> Vec<String> {
    if equations.is_empty() {
        return vec!["% No identity was found.".into()];
    }
    let equations = &super::with_distinct_names(equations, &[]);
    let definition = |(name, value): (&str, &Formula)| {
        [
            "Let".to_owned(),
            equation(Equation {
                left: Formula::symbol(name),
                right: value.clone(),
            }),
        ]
    };
    let names = super::definitions(equations)
        .into_iter()
        .flat_map(definition);
    names
        .chain(["Numerically,".into()])
        .chain(equations.iter().cloned().map(equation))
        .collect()
}
