//! The functional equations that have names.

use verify::proof::{Proof, RationalEquation};

/// Each name in a certificate, and what we call the equation.
const TITLES: [(&str, &str); 6] = [
    ("inversion", "inversion"),
    ("duplication", "duplication"),
    ("triplication", "triplication"),
    ("distribution", "distribution"),
    ("Landen", "Landen's equation"),
    ("Kummer", "Kummer's equation"),
];

/// What an equation is called. A stored name is any text, and so only a known one is written.
pub(super) fn title(equation: &RationalEquation) -> Option<&'static str> {
    let name = equation.name.as_deref()?;
    TITLES
        .iter()
        .find(|known| known.0 == name)
        .map(|known| known.1)
}

/// The titles of a proof's functional equations, each once, and how many have none.
pub fn equation_titles(proof: &Proof) -> (Vec<&'static str>, usize) {
    let all = Vec::from_iter(proof.rational_equations.iter().map(title));
    let known = TITLES.iter().map(|known| known.1);
    let used = known.filter(|title| all.contains(&Some(title)));
    (
        used.collect(),
        all.iter().filter(|title| title.is_none()).count(),
    )
}
