//! The stored form of a family, which `src/equations/read.rs` describes and reads.

use std::collections::{BTreeSet, HashMap};

use crate::symbols::{Powers, Span};

/// The lines of a family, with only the terms and factors that its equations use.
pub(crate) fn family(name: &str, span: &Span, equations: &[Vec<(usize, i64)>]) -> String {
    let used = BTreeSet::from_iter(equations.iter().flatten().map(|term| term.0));
    let terms = Vec::from_iter(used.iter().map(|&k| &span.terms[k]));
    let inner = BTreeSet::from_iter(terms.iter().flat_map(|term| term.function.keys().copied()));
    let outer = terms
        .iter()
        .flat_map(|term| term.complement.keys().copied());
    let mut factors = Vec::from_iter(BTreeSet::from_iter(outer.chain(inner.iter().copied())));
    factors.sort_by_key(|j| {
        let factor = &span.factors[*j];
        (
            !inner.contains(j),
            factor.total_degree(),
            factor.degrees().1,
            factor,
        )
    });

    let factor_at: HashMap<usize, usize> = factors.iter().copied().zip(0..).collect();
    let term_at: HashMap<usize, usize> = used.iter().copied().zip(0..).collect();
    let powers = |powers: &Powers| pairs(powers.iter().map(|(j, &e)| (factor_at[j], e.into())));
    let mut text = format!("family {name}\n");
    for &j in &factors {
        text += &format!("q {}\n", span.factors[j]);
    }
    for term in terms {
        text += &format!(
            "f {} / {}\n",
            powers(&term.function),
            powers(&term.complement)
        );
    }
    for equation in equations {
        let terms = equation.iter().map(|(k, c)| (term_at[k], *c));
        text += &format!("e {}\n", pairs(terms));
    }
    text
}

fn pairs(pairs: impl Iterator<Item = (usize, i64)>) -> String {
    let pair = |(position, number)| match number {
        1 => format!("{position}"),
        _ => format!("{position}:{number}"),
    };
    Vec::from_iter(BTreeSet::from_iter(pairs).into_iter().map(pair)).join(" ")
}
