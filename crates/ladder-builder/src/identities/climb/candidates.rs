//! The exact part of a rung: which sums Σ d_x Λ_n(x)/k_x^(n−1) are worth a search.

use std::collections::BTreeMap;

use rug::{Integer, Rational};

use super::result::Identities;
use crate::Error;
use crate::identities::logarithms::{Part, SparseRow, Subspace, primitive};
use crate::identities::points::Points;

/// The condition d_x = 0 for each point that lacks this part at this order.
pub(crate) fn missing(points: &Points, part: Part, order: u32) -> impl Iterator<Item = SparseRow> {
    let lacking = (0..points.points.len()).filter(move |&x| !points.points[x].has(part, order));
    lacking.map(|x| vec![(x, 1.into())])
}

/// For each variable of the part `kind`, the condition on d that its derivative in that variable meet
/// the condition `below`.
fn on_derivatives(
    points: &Points,
    kind: Part,
    below: &SparseRow,
) -> impl Iterator<Item = SparseRow> + use<> {
    let mut rows = BTreeMap::<usize, SparseRow>::new();
    for (x, coefficient) in below {
        let point = &points.points[*x];
        for (j, exponent) in &point.logarithm.exponents {
            if points.variables[*j].part == kind {
                let factor = Integer::from(exponent.numer().div_exact_ref(&point.index));
                rows.entry(*j).or_default().push((*x, factor * coefficient));
            }
        }
    }
    rows.into_values()
}

impl Identities<'_> {
    /// The d whose derivatives all lie in the `vanishing` identities of the order below.
    pub(super) fn candidates(
        &self,
        vanishing: &[Subspace; 2],
        part: Part,
        order: u32,
    ) -> Result<Subspace, Error> {
        let points = self.points;
        if !points.points.iter().any(|x| x.has(part, order)) {
            return Subspace::kernel(points.points.len(), missing(points, part, order));
        }
        let derivatives = |kind: Part, below: Part| {
            let conditions = vanishing[below as usize].conditions();
            conditions.flat_map(move |condition| on_derivatives(points, kind, condition))
        };
        let symmetry = if order == 2 {
            self.symmetry(part)
        } else {
            Vec::new()
        };
        // The derivative in an angle brings a factor i, and so lies in the other part.
        let conditions = missing(points, part, order)
            .chain(derivatives(Part::Re, part))
            .chain(derivatives(Part::Im, part.other()))
            .chain(symmetry);
        Subspace::kernel(points.points.len(), conditions)
    }

    /// The derivatives must be those of one function: Σ d_x λ_x ∧ μ_x = 0, as in Bloch's group. That
    /// is a condition for each pair of variables. At higher orders it follows from the order below.
    fn symmetry(&self, part: Part) -> Vec<SparseRow> {
        let variables = &self.points.variables;
        // In the other part, the terms of conjugate points cancel.
        let counts = |j: usize, k: usize| {
            j != k && (variables[j].part == variables[k].part) == (part == Part::Re)
        };
        let mut rows = BTreeMap::<_, Vec<(usize, Rational)>>::new();
        for (x, point) in self.points.points.iter().enumerate() {
            let mut wedge = BTreeMap::<_, Rational>::new();
            for (j, lambda) in self.points.written_exponents(point) {
                for (k, mu) in self.completions[x].mu.iter().filter(|(k, _)| counts(j, *k)) {
                    let product = lambda.clone() * mu;
                    if j < *k {
                        *wedge.entry((j, *k)).or_default() += product;
                    } else {
                        *wedge.entry((*k, j)).or_default() -= product;
                    }
                }
            }
            for (pair, minor) in wedge {
                rows.entry(pair)
                    .or_default()
                    .push((x, minor / &point.index));
            }
        }
        rows.into_values().map(primitive).collect()
    }
}
