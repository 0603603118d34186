//! The constants that are tried unasked, weight by weight.

use formula_mp::Formula;

use super::constants::{list, products};

/// The generators of the families that people meet. A square root is an optional factor.
const FAMILIES: [&str; 11] = [
    // Zeta values, and those of polylogarithms at the powers of 2.
    "pi^2; zeta(3); zeta(5); zeta(7); zeta(9); zeta(11)",
    "pi^2; log(2); zeta(3); Li(4, 1/2); zeta(5); Li(5, 1/2); Li(6, 1/2); zeta(7); Li(7, 1/2)",
    // The fourth roots of unity.
    "pi; log(2); catalan; zeta(3); im(Li(3, (1 + i)/2)); Cl(4, pi/2); Li(4, 1/2); im(Li(4, (1 + i)/2)); zeta(5)",
    // The sixth roots of unity.
    "pi; Cl(2, pi/3); zeta(3); Cl(4, pi/3); zeta(5); Cl(6, pi/3)",
    "sqrt(3); pi; Cl(2, pi/3); zeta(3); Cl(4, pi/3); zeta(5); Cl(6, pi/3)",
    "sqrt(3); pi; log(3); Cl(2, pi/3); zeta(3); Cl(4, pi/3)",
    "pi; log(2); log(3); Cl(2, pi/3); zeta(3); Cl(4, pi/3)",
    // The golden ratio, and the next two cases of small logarithms.
    "pi^2; log(phi); zeta(3); zeta(5)",
    "sqrt(5); pi^2; log(phi); zeta(3); zeta(5)",
    "pi^2; log(2); log(3); zeta(3)",
    "pi; log(2); log(1 + sqrt(2)); catalan; zeta(3)",
];
pub(super) const MAX_WEIGHT: u32 = 12;

/// Some constants with their weights.
pub(super) struct Family {
    generators: Vec<Formula>,
    weights: Vec<u32>,
}

impl Family {
    /// Those without a weight are left out.
    pub(super) fn new(generators: impl IntoIterator<Item = Formula>) -> Self {
        let weigh = |one: Formula| {
            u32::try_from(one.weight()?)
                .ok()
                .map(|weight| (one, weight))
        };
        let (generators, weights) = generators.into_iter().filter_map(weigh).unzip();
        Self::with_weights(generators, weights)
    }

    pub(super) fn with_weights(generators: Vec<Formula>, weights: Vec<u32>) -> Self {
        Self {
            generators,
            weights,
        }
    }

    /// For each weight up to `highest`, the products of that weight, and then those of at most that
    /// weight. Lists of more than `most` are left out.
    pub(super) fn bases(&self, highest: u32, most: usize) -> Vec<Vec<Formula>> {
        let (mut bases, mut mixed) = (Vec::new(), Vec::new());
        for weight in 0..=highest {
            let pure = products(&self.generators, &self.weights, weight);
            let Some(pure) = pure.filter(|pure| pure.len() <= most) else {
                break;
            };
            mixed = [pure.clone(), mixed].concat();
            if weight > 0 && !pure.is_empty() {
                bases.push(pure);
                bases.extend((mixed.len() <= most).then(|| mixed.clone()));
            }
        }
        bases
    }
}

/// The different lists of at most `most` products from the usual families, the shortest first.
pub(super) fn usual_bases(highest: u32, most: usize) -> Vec<Vec<Formula>> {
    let mut bases = Vec::new();
    if highest == 0 {
        return bases;
    }
    for basis in FAMILIES
        .iter()
        .flat_map(|text| Family::new(list(text)).bases(highest, most))
    {
        if !bases.contains(&basis) {
            bases.push(basis);
        }
    }
    bases.sort_by_key(Vec::len);
    bases
}
