//! The texts of a certificate that has passed the check, as formulas.

use formula_mp::Formula;
use formula_mp::convert::to_rug;
use poly_z::{FieldElement, StemField};
use verify::proof::{FunctionalEquation, Powers, Proof, RationalEquation};

use crate::Error;

/// The field of a proof, and a letter for its generator.
pub(super) struct Points {
    field: StemField,
    pub letter: Formula,
}

impl Points {
    pub(super) fn new(proof: &Proof, letter: &str) -> Result<Self, Error> {
        let polynomial = proof.field.as_deref().unwrap_or_default().parse()?;
        let field = StemField::new(&polynomial)?;
        Ok(Self {
            field: field.ok_or_else(|| Error::input("there is no field"))?,
            letter: Formula::symbol(letter),
        })
    }

    pub(super) fn degree(&self) -> usize {
        self.field.polynomial().degree()
    }

    pub(super) fn polynomial(&self) -> Formula {
        Formula::polynomial(self.field.polynomial(), &self.letter)
    }

    pub(super) fn element(&self, text: &str) -> FieldElement<'_> {
        self.field.read(text).expect("the check has read it")
    }

    pub(super) fn point(&self, text: &str) -> Formula {
        let z = self.element(text);
        Formula::polynomial(z.numerator(), &self.letter) / to_rug(&z.denominator().into()).into()
    }

    /// A product of powers of the factors of a functional equation, in the `variable`.
    pub(super) fn function(
        &self,
        equation: &FunctionalEquation,
        powers: &Powers,
        variable: &Formula,
    ) -> Formula {
        let factor = |position: usize| {
            let coefficients = (0u32..).zip(&equation.factors[position]);
            let terms = coefficients.flat_map(|(k, text)| {
                let term = self.point(text) * variable.pow(k);
                let is_zero = self.element(text).is_zero();
                (!is_zero).then(|| (1.into(), term))
            });
            Formula::combination(terms)
        };
        quotient(powers, factor)
    }
}

/// Whether a functional equation has the parameter s.
pub(super) fn has_parameter(equation: &RationalEquation) -> bool {
    let mut rows = equation.factors.iter().flatten();
    rows.any(|row| row.iter().skip(1).any(|&c| c != 0))
}

/// A product of powers of the factors of a functional equation, in the variable `t` and the parameter `s`.
pub(super) fn rational_function(
    equation: &RationalEquation,
    powers: &Powers,
    t: &Formula,
    s: &Formula,
) -> Formula {
    let factor = |position: usize| {
        let mut terms = Vec::new();
        for (i, row) in (0u32..).zip(&equation.factors[position]) {
            let used = (0u32..).zip(row).filter(|(_, c)| **c != 0);
            terms.extend(used.map(|(k, &c)| (c.into(), s.pow(k) * t.pow(i))));
        }
        Formula::combination(terms)
    };
    quotient(powers, factor)
}

/// A product of powers of some factors, with the negative powers in a denominator.
fn quotient(powers: &Powers, factor: impl Fn(usize) -> Formula) -> Formula {
    let [above, below] = [1, -1].map(|sign| {
        let side = powers.iter().filter(|power| power.1.signum() == sign);
        Formula::product(
            side.map(|&(position, exponent)| factor(position).pow(exponent.unsigned_abs())),
        )
    });
    above / below
}
