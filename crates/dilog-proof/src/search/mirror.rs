//! The automorphism σ: x → 1/x of a field whose polynomial is reciprocal.
//!
//! If σ takes a sum ξ to −ξ, as it does each ladder of a Salem number, a search may count [σz] as −[z]. That halves
//! the orbits, and the points of the subfield drop out. From ξ = Σ cR in those terms follows ξ = Σ (c/2)(R − σR).

use std::collections::HashMap;

use poly_z::{FieldElement, StemField};
use rug::Rational;

use super::FormalSum;
use super::forms::{Point, variable};
use super::names::Name;

/// Below this degree a search is quick anyway, and its certificate is shorter without the images.
const LEAST_DEGREE: usize = 10;

pub(super) struct Mirror<'a> {
    field: &'a StemField,
    /// x^−k, for each k below the degree.
    powers: Vec<FieldElement<'a>>,
}

impl<'a> Mirror<'a> {
    /// `None` unless it takes each of the `sums` to its negative. `generator` is the name of x.
    pub(super) fn of(
        field: &'a StemField,
        sums: &[FormalSum<'a>],
        generator: &Name,
    ) -> Option<Self> {
        let is_odd = |sum: &FormalSum<'a>| {
            let mut both: HashMap<u64, Rational> = HashMap::new();
            for x in [*generator, generator.reciprocal()] {
                for (c, z) in sum {
                    let orbit = x.of(z)?.orbit();
                    *both.entry(orbit.key).or_default() += c.clone() * orbit.sign;
                }
            }
            both.values().all(|c| *c == 0).then_some(())
        };
        let polynomial = field.polynomial();
        (polynomial.degree() >= LEAST_DEGREE && polynomial.is_reciprocal()).then_some(())?;
        sums.iter().try_for_each(is_odd)?;
        let over_x = field.element(&variable()).reciprocal();
        let powers = std::iter::successors(Some(field.integer(1)), |power| Some(power * &over_x));
        let powers = powers.take(polynomial.degree()).collect();
        Some(Self { field, powers })
    }

    pub(super) fn image(&self, z: &FieldElement<'a>) -> FieldElement<'a> {
        let reversed = (self.field).fraction(&z.numerator().reverse(), z.denominator().into());
        &reversed * &self.powers[z.numerator().degree()]
    }
}
