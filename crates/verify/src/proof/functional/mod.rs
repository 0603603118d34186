//! Functional equations in one variable: formal sums Ξ = Σ c·[f] over F(T) whose symbol is zero.
//!
//! The certificate gives each f and 1 − f as a product of powers of some polynomials. These need not be
//! irreducible or coprime: a symbol that is zero on their exponents is zero in F(T).

use std::cell::Cell;

use poly_z::{FieldElement, StemField};
use polylog_mp::rug::{Integer, Rational};

use super::check::{read, read_point};
use super::elimination::{Combination, add};
use super::error::require;
use super::{FunctionalEquation, Powers, ProofError};
use crate::limits::{MAX_FUNCTIONAL_WORK, MAX_MONOMIALS, MAX_POINT_SIZE};

pub(super) use self::family::Family;

mod family;
#[cfg(test)]
mod tests;

/// A product in F costs about as much as this many products of words, however short its factors are.
const LEAST_WORK: u64 = 200;

const NO_COMPLEMENT: &str = "a function and its complement do not add up to 1";
const NO_FACTOR: ProofError = ProofError::Fails("a factor is missing");

/// Each c and f.
type Terms<'b> = Vec<(Integer, &'b Powers)>;

/// A polynomial in T, with its constant term first.
type Coefficients<'a> = Vec<FieldElement<'a>>;

/// Arithmetic in F and in F\[T\], within the limits on sizes and on work.
pub(super) struct Arithmetic<'a> {
    pub field: &'a StemField,
    work: Cell<u64>,
    pub go_on: &'a dyn Fn() -> Result<(), ProofError>,
}

/// A functional equation that has passed the test.
pub(super) struct Functional<'a, 'b> {
    arithmetic: &'b Arithmetic<'a>,
    factors: Vec<Coefficients<'a>>,
    terms: Terms<'b>,
    /// The number of factors, terms and powers, each of which is looked at for each place.
    length: u64,
}

impl<'a, 'b> Functional<'a, 'b> {
    /// Checks that each f and 1 − f add up to 1, and that the symbol of this `order` is zero.
    pub(super) fn new(
        equation: &'b FunctionalEquation,
        order: u32,
        arithmetic: &'b Arithmetic<'a>,
    ) -> Result<Self, ProofError> {
        let (mut factors, mut counts) = (Vec::new(), Vec::new());
        for texts in &equation.factors {
            let factor = texts.iter().map(|text| read_point(text, arithmetic.field));
            let factor = factor.collect::<Result<Coefficients, _>>()?;
            let has_degree = factor.last().is_some_and(|leading| !leading.is_zero());
            require(has_degree, "a factor has the leading coefficient 0")?;
            counts.push(factor.len() > 1 || !arithmetic.is_root_of_unity(&factor[0])?);
            factors.push(factor);
        }

        for (_, f, complement) in &equation.terms {
            let [a, b] = arithmetic.quotient(&factors, f)?;
            let [p, q] = arithmetic.quotient(&factors, complement)?;
            let sum = plus(arithmetic.times(&a, &q)?, arithmetic.times(&p, &b)?);
            require(sum == arithmetic.times(&b, &q)?, NO_COMPLEMENT)?;
        }
        let terms = with_zero_symbol(&equation.terms, order, &counts, arithmetic)?;
        Ok(Self::of(factors, terms, arithmetic))
    }

    fn of(
        factors: Vec<Coefficients<'a>>,
        terms: Terms<'b>,
        arithmetic: &'b Arithmetic<'a>,
    ) -> Self {
        let length = factors.len() + terms.iter().map(|term| 1 + term.1.len()).sum::<usize>();
        Self {
            arithmetic,
            length: length as u64,
            factors,
            terms,
        }
    }

    /// Ξ(u), without the terms at 0 and ∞. The `place` u is a point of F, or `oo`.
    pub(super) fn at(&self, place: &str) -> Result<Vec<(Integer, FieldElement<'a>)>, ProofError> {
        let arithmetic = self.arithmetic;
        let u =
            (place != FunctionalEquation::INFINITY).then(|| read_point(place, arithmetic.field));
        let u = u.transpose()?;
        arithmetic.spend(LEAST_WORK * self.length)?;
        let (mut orders, mut constants) = (Vec::new(), Vec::new());
        for factor in &self.factors {
            let (order, constant) = arithmetic.first_term(factor, u.as_ref())?;
            orders.push(order);
            constants.push(vec![constant]);
        }
        let mut sum = Vec::new();
        for (c, f) in &self.terms {
            let order = f.iter().map(|&(j, n)| orders[j] * i128::from(n));
            if order.sum::<i128>() == 0 {
                let [above, below] = arithmetic.quotient(&constants, f)?;
                let value = if above == below {
                    arithmetic.field.integer(1)
                } else {
                    arithmetic.ratio(&above[0], &below[0])?
                };
                sum.push((c.clone(), value));
            }
        }
        Ok(sum)
    }
}

/// The terms, if Σ c·f^(`order` − 2) ⊗ (f ∧ (1 − f)) = 0 on the exponents of those factors that count. The others
/// are roots of unity. The power is symmetric, so it is a polynomial with a variable for each factor.
fn with_zero_symbol<'b>(
    terms: &'b [(String, Powers, Powers)],
    order: u32,
    counts: &[bool],
    arithmetic: &Arithmetic<'_>,
) -> Result<Terms<'b>, ProofError> {
    let (mut symbol, mut checked) = (Combination::new(), Vec::new());
    for (c, f, complement) in terms {
        let c: Integer = read(c)?;
        let counted = |powers: &Powers| {
            Powers::from_iter(powers.iter().copied().filter(|power| counts[power.0]))
        };
        let (a, b) = (counted(f), counted(complement));
        let mut power = Combination::from([(Vec::new(), Rational::from(&c))]);
        for _ in 2..order {
            for (monomial, c) in std::mem::take(&mut power) {
                for &(j, m) in &a {
                    let mut longer = monomial.clone();
                    longer.insert(monomial.partition_point(|&k| k < j), j);
                    add_to_symbol(&mut power, longer, arithmetic.multiple(&c, m.into())?)?;
                }
            }
        }
        for (monomial, c) in power {
            for &(j, m) in &a {
                for &(k, n) in &b {
                    let multiple = Integer::from(m) * n * (j.cmp(&k) as i32);
                    let key = (monomial.clone(), j.min(k), j.max(k));
                    add_to_symbol(&mut symbol, key, arithmetic.multiple(&c, multiple)?)?;
                }
            }
        }
        checked.push((c, f));
    }
    require(
        symbol.is_empty(),
        "the symbol of a functional equation is not zero",
    )?;
    Ok(checked)
}

fn add_to_symbol<T: Ord>(sum: &mut Combination<T>, term: T, c: Rational) -> Result<(), ProofError> {
    add(sum, term, c);
    if sum.len() > MAX_MONOMIALS {
        return Err(ProofError::TooLarge("the symbol of a functional equation"));
    }
    Ok(())
}

impl<'a> Arithmetic<'a> {
    pub(super) fn new(field: &'a StemField, go_on: &'a dyn Fn() -> Result<(), ProofError>) -> Self {
        let work = Cell::new(0);
        Self { field, work, go_on }
    }

    /// c·n, which is to be stored in a sum. That takes about as long as several products in F.
    pub(super) fn multiple(&self, c: &Rational, n: Integer) -> Result<Rational, ProofError> {
        let words = [c.numer(), c.denom(), &n].map(|part| u64::from(part.significant_bits() / 64));
        self.spend(LEAST_WORK * (4 + words.iter().sum::<u64>()))?;
        Ok(c.clone() * n)
    }

    /// The k and c ≠ 0 for which a polynomial that is not zero starts with c·(T − u)^k, in rising powers.
    /// With no u, they are the powers of 1/T.
    fn first_term(
        &self,
        polynomial: &[FieldElement<'a>],
        u: Option<&FieldElement<'a>>,
    ) -> Result<(i128, FieldElement<'a>), ProofError> {
        let degree = polynomial.len() - 1;
        let mut rest = polynomial.to_vec();
        let Some(u) = u else {
            return Ok((-(degree as i128), rest.remove(degree)));
        };
        // Each round of Horner's rule divides by T − u, and leaves the remainder at `order`.
        for order in 0..degree {
            for k in (order..degree).rev() {
                rest[k] = &rest[k] + &self.product(&rest[k + 1], u)?;
            }
            if !rest[order].is_zero() {
                return Ok((order as i128, rest.remove(order)));
            }
        }
        Ok((degree as i128, rest.remove(degree)))
    }

    /// The numerator and the denominator of a product of powers of the `factors`.
    fn quotient(
        &self,
        factors: &[Coefficients<'a>],
        powers: &Powers,
    ) -> Result<[Coefficients<'a>; 2], ProofError> {
        let mut sides = [(); 2].map(|()| vec![self.field.integer(1)]);
        for &(position, exponent) in powers {
            let factor = factors.get(position);
            let factor = factor.ok_or(NO_FACTOR)?;
            let side = &mut sides[usize::from(exponent < 0)];
            for _ in 0..exponent.unsigned_abs() {
                *side = self.times(side, factor)?;
            }
        }
        Ok(sides)
    }

    fn times(
        &self,
        first: &[FieldElement<'a>],
        second: &[FieldElement<'a>],
    ) -> Result<Coefficients<'a>, ProofError> {
        let mut product = vec![self.field.integer(0); first.len() + second.len() - 1];
        for (j, a) in first.iter().enumerate() {
            for (k, b) in second.iter().enumerate() {
                product[j + k] = &product[j + k] + &self.product(a, b)?;
            }
        }
        Ok(product)
    }

    /// `true` only if a power of `z` is 1. An order n has φ(n) ≤ d, and so n ≤ 5d within the limit on d.
    fn is_root_of_unity(&self, z: &FieldElement<'a>) -> Result<bool, ProofError> {
        let mut power = z.clone();
        for _ in 0..5 * self.field.polynomial().degree() {
            if power.is_one() || self.is_too_long(&power) {
                break;
            }
            power = self.product(&power, z)?;
        }
        Ok(power.is_one())
    }

    fn ratio(
        &self,
        above: &FieldElement<'a>,
        below: &FieldElement<'a>,
    ) -> Result<FieldElement<'a>, ProofError> {
        // Both of these are inverted, here or in the formal sum.
        let short = |z: FieldElement<'a>| {
            if self.is_too_long(&z) {
                return Err(ProofError::TooLarge("a point"));
            }
            self.spend(words(&z).pow(2) * self.field.polynomial().degree() as u64)?;
            Ok(z)
        };
        let reciprocal = short(below.clone())?.inverse().expect("it is not 0");
        short(self.product(above, &reciprocal)?)
    }

    fn product(
        &self,
        a: &FieldElement<'a>,
        b: &FieldElement<'a>,
    ) -> Result<FieldElement<'a>, ProofError> {
        self.spend(LEAST_WORK + (words(a) + words(b)).pow(2))?;
        Ok(a * b)
    }

    fn is_too_long(&self, z: &FieldElement<'a>) -> bool {
        8 * words(z) * self.field.polynomial().degree() as u64 > MAX_POINT_SIZE as u64
    }

    fn spend(&self, work: u64) -> Result<(), ProofError> {
        self.work.set(self.work.get().saturating_add(work));
        if self.work.get() > MAX_FUNCTIONAL_WORK {
            return Err(ProofError::TooLarge("the work on functional equations"));
        }
        (self.go_on)()
    }
}

/// The sum of two polynomials, with no leading zero.
fn plus<'a>(mut sum: Coefficients<'a>, mut other: Coefficients<'a>) -> Coefficients<'a> {
    if sum.len() < other.len() {
        std::mem::swap(&mut sum, &mut other);
    }
    for (a, b) in sum.iter_mut().zip(&other) {
        *a = &*a + b;
    }
    while sum.pop_if(|leading| leading.is_zero()).is_some() {}
    sum
}

/// The machine words in an element.
fn words(z: &FieldElement<'_>) -> u64 {
    let coefficients = z.numerator().coefficients().iter();
    let sizes = coefficients.map(|c| c.unsigned_abs_ref().limb_count().max(1));
    sizes.sum::<u64>() + z.denominator().limb_count()
}
