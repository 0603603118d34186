//! Exact arithmetic on the formulas that are rational functions of one algebraic integer.

use std::collections::HashMap;

use poly_z::malachite::Integer;
use poly_z::malachite::base::num::arithmetic::traits::Lcm;
use poly_z::malachite::base::num::logic::traits::SignificantBits;
use poly_z::{FieldElement, Polynomial, StemField};
use rug::Rational;

use crate::algebraic::Step;
use crate::convert::to_malachite;
use crate::memo::{Memo, remembered};
use crate::tree::Formula;

/// The highest order of a root of unity. These three limits only keep each operation short.
const MAX_ORDER: u32 = 512;
/// The most that the degree times the bits of a coefficient may be, in a sum or a product.
const MAX_SIZE: u64 = 1 << 20;
/// The same in a divisor. The coefficients of its reciprocal can have that many bits each.
const MAX_DIVISOR_SIZE: u64 = 1 << 14;

/// What a formula is built from, beside fractions.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Generator {
    /// e^(2πi/n). The fractions have n = 1.
    Unity(u32),
    Root(Formula),
}

impl Generator {
    fn join(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Self::Unity(1), one) | (one, Self::Unity(1)) => Some(one),
            (Self::Unity(m), Self::Unity(n)) => Self::unity(m.lcm(n)),
            (one, other) => (one == other).then_some(one),
        }
    }

    fn unity(order: u32) -> Option<Self> {
        (order <= MAX_ORDER).then_some(Self::Unity(order))
    }
}

/// A field Q(γ), with the elements that some formulas are.
#[derive(Debug)]
pub struct InField {
    /// γ, which x stands for.
    pub generator: Formula,
    /// Q\[x\]/P, for the minimal polynomial P of γ.
    pub field: StemField,
    /// The numerator and the denominator of each element, in lowest terms.
    pub fractions: Vec<(Polynomial, Integer)>,
}

/// Writes formulas as polynomials in one `root` of a monic polynomial, or in one root of unity. It
/// remembers their parts.
///
/// ```
/// let formulas = ["1/phi^2".parse()?, "2 - phi".parse()?];
/// let exact = formula_mp::SimpleFields::default().express(&formulas).unwrap();
/// assert_eq!(exact.fractions[0], exact.fractions[1]);
/// # Ok::<(), formula_mp::ReadError>(())
/// ```
#[derive(Debug, Default)]
pub struct SimpleFields {
    steps: HashMap<Formula, Option<(Step, Generator)>>,
    values: HashMap<Generator, HashMap<Formula, (Polynomial, Integer)>>,
}

impl SimpleFields {
    /// The `formulas` in one field. `None` if they are not plainly built from one such number by sums
    /// and products of whole powers, if one divides by zero, or if the coefficients grow very long.
    pub fn express(&mut self, formulas: &[Formula]) -> Option<InField> {
        let generator = self.common_generator(formulas)?;
        let (formula, polynomial) = match &generator {
            Generator::Unity(n) => (
                Formula::unity(&(2, *n).into()),
                Polynomial::cyclotomic(*n as u16),
            ),
            Generator::Root(root) => match root.step()? {
                Step::Root(polynomial) => (root.clone(), polynomial),
                _ => return None,
            },
        };
        thread_local!(static FIELDS: Memo<Polynomial, Option<StemField>> = Memo::default());
        let field =
            remembered(&FIELDS, polynomial.clone(), || StemField::new(&polynomial)).ok()??;
        let mut arithmetic = Arithmetic {
            field: &field,
            generator: &generator,
            steps: &self.steps,
            known: self.values.entry(generator.clone()).or_default(),
        };
        let fractions = formulas
            .iter()
            .map(|z| Some(fraction(&arithmetic.value(z)?)));
        Some(InField {
            generator: formula,
            fractions: fractions.collect::<Option<_>>()?,
            field,
        })
    }

    fn common_generator<'f>(
        &mut self,
        formulas: impl IntoIterator<Item = &'f Formula>,
    ) -> Option<Generator> {
        (formulas.into_iter()).try_fold(Generator::Unity(1), |all, z| all.join(self.generator(z)?))
    }

    fn generator(&mut self, formula: &Formula) -> Option<Generator> {
        if let Some(known) = self.steps.get(formula) {
            return known.as_ref().map(|known| known.1.clone());
        }
        let step = formula.step();
        let generator = match step.as_ref()? {
            Step::Unity(t) => Generator::unity((t.clone() / 2u8).denom().to_u32()?),
            Step::Root(_) => Some(Generator::Root(formula.clone())),
            Step::Radical(..) | Step::Conjugate(_) => None,
            step => self.common_generator(step.parts()),
        };
        self.steps
            .insert(formula.clone(), step.zip(generator.clone()));
        generator
    }
}

fn fraction(z: &FieldElement<'_>) -> (Polynomial, Integer) {
    (z.numerator().clone(), z.denominator().into())
}

struct Arithmetic<'a> {
    field: &'a StemField,
    generator: &'a Generator,
    steps: &'a HashMap<Formula, Option<(Step, Generator)>>,
    known: &'a mut HashMap<Formula, (Polynomial, Integer)>,
}

impl<'a> Arithmetic<'a> {
    fn value(&mut self, formula: &Formula) -> Option<FieldElement<'a>> {
        let (field, steps) = (self.field, self.steps);
        if let Some((numerator, denominator)) = self.known.get(formula) {
            return Some(field.fraction(numerator, denominator.clone()));
        }
        let value = match (&steps[formula].as_ref()?.0, self.generator) {
            (Step::Rational(q), _) => {
                let numerator = Polynomial::monomial(to_malachite(q.numer()), 0);
                field.fraction(&numerator, to_malachite(q.denom()))
            }
            (Step::Unity(t), Generator::Unity(order)) => {
                let power: Rational = (t.clone() / 2u8).rem_floor() * order;
                field.element(&Polynomial::monomial(1, power.numer().to_usize()?))
            }
            (Step::Root(_), _) => field.element(&Polynomial::monomial(1, 1)),
            (Step::Sum(terms), _) => {
                let mut sum = field.integer(0);
                for term in terms {
                    let term = self.value(term)?;
                    sum = self.within(MAX_SIZE, &sum + &term)?;
                }
                sum
            }
            (Step::Product(factors), _) => {
                let mut product = field.integer(1);
                for (base, exponent) in factors {
                    let base = self.value(base)?;
                    let power = self.power(base, *exponent)?;
                    product = if product.is_one() {
                        power
                    } else {
                        self.within(MAX_SIZE, &product * &power)?
                    };
                }
                product
            }
            _ => return None,
        };
        self.known.insert(formula.clone(), fraction(&value));
        Some(value)
    }

    fn power(&self, base: FieldElement<'a>, exponent: i32) -> Option<FieldElement<'a>> {
        let base = match exponent {
            1.. => self.within(MAX_SIZE, base)?,
            0 => return (!base.is_zero()).then(|| self.field.integer(1)),
            _ => self.within(MAX_DIVISOR_SIZE, base)?.inverse()?,
        };
        let (exponent, mut power) = (exponent.unsigned_abs(), base.clone());
        for bit in (0..exponent.ilog2()).rev() {
            power = self.within(MAX_SIZE, &power * &power)?;
            if exponent >> bit & 1 == 1 {
                power = &power * &base;
            }
        }
        Some(power)
    }

    fn within(&self, size: u64, z: FieldElement<'a>) -> Option<FieldElement<'a>> {
        let lengths = z
            .numerator()
            .coefficients()
            .iter()
            .map(|c| c.significant_bits());
        let bits = lengths.fold(z.denominator().significant_bits(), u64::max);
        (bits * self.field.polynomial().degree() as u64 <= size).then_some(z)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::convert::to_rug;

    fn express(text: &str) -> Option<InField> {
        SimpleFields::default().express(&[text.parse().unwrap()])
    }

    #[test]
    fn an_exact_element_has_the_value_of_its_formula() {
        for text in [
            "-3/8 + 0.25",
            "(1 - phi^-7)^3/(phi + 1/2)^2",
            "(1 - root(x^5 - x - 1, i)^-30)/(3 + root(x^5 - x - 1, i))^0",
            "sin(pi/7)^2/sin(3*pi/7)^2",
            "tan(3*pi/11) - exp(-25*pi*i/3) + (-1)^3",
        ] {
            let exact = express(text).expect(text);
            let (numerator, denominator) = &exact.fractions[0];
            let value =
                Formula::polynomial(numerator, &exact.generator) / to_rug(denominator).into();
            let difference = (value - text.parse().unwrap()).enclose_to_places(60);
            assert!(difference.unwrap().contains_zero(), "{text}");
        }
    }

    #[test]
    fn other_formulas_have_no_exact_element() {
        for text in [
            "root(x^2 - 2, 1) + root(x^2 - 2, -1)",
            "root(2*x^2 - 1, 1)",
            "conj(root(x^3 - 2, i))",
            "phi + i",
            "sqrt(phi)",
            "1/(phi^2 - phi - 1)",
            "phi^2000000000",
            "log(2)",
        ] {
            assert!(express(text).is_none(), "{text}");
        }
    }
}
