//! Rings of integers of a field, and their prime ideals. Neither units nor a class group are needed.

mod prime;
mod splitting;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{DivRound, DivisibleBy, SubMul};
use malachite::base::num::basic::traits::Zero;
use malachite::base::rounding_modes::RoundingMode::Floor;
use poly_z::{FieldElement, Polynomial, StemField};

pub use prime::Prime;

/// A ring between Z\[x\] and all the algebraic integers of a field Q\[x\]/P.
///
/// ```
/// use number_field::Order;
///
/// // (1 + x)/2 is an integer, and 2 has two prime factors.
/// let field = poly_z::StemField::new(&"x^2 + 7".parse()?)?.unwrap();
/// let order = Order::maximal_at(&field, [2, 3, 5]);
/// assert_eq!(order.basis()[1].to_string(), "1/2*x + 1/2");
/// let three_plus_x = order.numerator(&field.read("x + 3").unwrap());
/// let exponents = order.primes_above(2).into_iter().map(|prime| prime.valuation(&three_plus_x));
/// assert_eq!(exponents.sum::<u32>(), 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Order<'a> {
    field: &'a StemField,
    /// The element at position k has degree k.
    basis: Vec<FieldElement<'a>>,
    /// The coordinates of each power of x, unless those powers are the basis.
    powers: Option<Vec<Vec<Integer>>>,
}

impl<'a> Order<'a> {
    /// The least ring round Z\[x\] whose ideals above each of the `primes` are all invertible.
    ///
    /// An ideal 𝔭 above p is not invertible exactly if the β/p of [`Prime`] is an algebraic integer,
    /// which is then taken in. That is Zassenhaus's "round 2", one ideal at a time.
    pub fn maximal_at(field: &'a StemField, primes: impl IntoIterator<Item = u32>) -> Self {
        let polynomial = field.polynomial();
        let power = |k| field.element(&Polynomial::monomial(1, k));
        let mut order = Self {
            field,
            basis: (0..polynomial.degree()).map(power).collect(),
            powers: None,
        };
        let discriminant = polynomial.resultant(&polynomial.derivative());
        for p in primes {
            while (&discriminant).divisible_by(Integer::from(u64::from(p).pow(2))) {
                let mut ideals = order.maximal_ideals(p);
                ideals.retain(|(_, prime)| prime.is_none());
                if ideals.is_empty() {
                    break;
                }
                let over_p = field.fraction(&Polynomial::monomial(1, 0), p.into());
                (ideals.iter()).for_each(|(beta, _)| order.adjoin(&(beta * &over_p)));
            }
        }
        order
    }

    /// A basis over Z, whose first element is 1.
    pub fn basis(&self) -> &[FieldElement<'a>] {
        &self.basis
    }

    /// The coordinates, in the basis, of `z` times its [denominator](FieldElement::denominator).
    pub fn numerator(&self, z: &FieldElement<'_>) -> Vec<Integer> {
        let mut coordinates = z.numerator().coefficients().to_vec();
        coordinates.resize(self.basis.len(), Integer::ZERO);
        match &self.powers {
            None => coordinates,
            Some(powers) => combination(&coordinates, powers),
        }
    }

    /// The element with these coordinates.
    pub fn element(&self, coordinates: impl IntoIterator<Item = Integer>) -> FieldElement<'a> {
        if self.powers.is_none() {
            return (self.field).element(&Polynomial::from_coefficients(coordinates));
        }
        let term = |(c, element)| &self.field.integer(c) * element;
        let terms = coordinates.into_iter().zip(&self.basis).map(term);
        terms.fold(self.field.integer(0), |sum, term| &sum + &term)
    }

    /// The invertible prime ideals above the prime `p`, in a fixed order. They are all the ideals
    /// above it if the ring is maximal there, as it is at most primes.
    pub fn primes_above(&self, p: u32) -> Vec<Prime> {
        let ideals = self.maximal_ideals(p).into_iter();
        ideals.filter_map(|(_, prime)| prime).collect()
    }

    /// The β of each maximal ideal above `p`, with the ideal if it is invertible.
    fn maximal_ideals(&self, p: u32) -> Vec<(FieldElement<'a>, Option<Prime>)> {
        let ideal = |coordinates: Vec<u64>| {
            let beta = self.element(coordinates.into_iter().map(Integer::from));
            let prime = Prime::new(p, self.matrix(&beta));
            (beta, prime)
        };
        let generators = splitting::minimal_ideals(self, p);
        generators.into_iter().map(ideal).collect()
    }

    /// The coordinates of the products of an element of the ring with the basis.
    fn matrix(&self, element: &FieldElement<'a>) -> Vec<Vec<Integer>> {
        if self.powers.is_none() {
            // Each product is x times the last, which leaves one step of the division by P.
            let times_x = |last: &Vec<Integer>| {
                let (top, rest) = last.split_last()?;
                let shifted = [Integer::ZERO].into_iter().chain(rest.iter().cloned());
                let terms = shifted.zip(self.field.polynomial().coefficients());
                Some(terms.map(|(entry, c)| entry.sub_mul(top, c)).collect())
            };
            let rows = std::iter::successors(Some(self.numerator(element)), times_x);
            return rows.take(self.basis.len()).collect();
        }
        let row = |other| {
            let product = element * other;
            let below = Integer::from(product.denominator());
            Vec::from_iter(self.numerator(&product).into_iter().map(|c| c / &below))
        };
        self.basis.iter().map(row).collect()
    }

    /// Takes in an algebraic integer, and its products with all of the ring.
    fn adjoin(&mut self, integer: &FieldElement<'a>) {
        loop {
            let before = self.basis.clone();
            before.iter().for_each(|other| self.span(integer * other));
            if self.basis == before {
                break;
            }
        }
        let coordinates = |k| {
            let power = self.field.element(&Polynomial::monomial(1, k));
            self.divide(power).0
        };
        self.powers = Some((0..self.basis.len()).map(coordinates).collect());
    }

    /// Enlarges the basis, by Euclid's algorithm on leading coefficients, so that it spans `element`.
    fn span(&mut self, mut element: FieldElement<'a>) {
        loop {
            element = self.divide(element).1;
            if element.is_zero() {
                return;
            }
            let degree = element.numerator().degree();
            std::mem::swap(&mut element, &mut self.basis[degree]);
        }
    }

    /// The quotients and the remainder of `rest` by the basis.
    fn divide(&self, mut rest: FieldElement<'a>) -> (Vec<Integer>, FieldElement<'a>) {
        let mut quotients = vec![Integer::ZERO; self.basis.len()];
        for (k, divisor) in self.basis.iter().enumerate().rev() {
            let above = rest.numerator().coefficient(k) * Integer::from(divisor.denominator());
            let below = divisor.numerator().coefficient(k) * Integer::from(rest.denominator());
            quotients[k] = above.div_round(below, Floor).0;
            if quotients[k] != 0 {
                rest = &rest - &(&self.field.integer(quotients[k].clone()) * divisor);
            }
        }
        (quotients, rest)
    }
}

/// Σ multiples\[k\]·rows\[k\], for a square matrix.
fn combination(multiples: &[Integer], rows: &[Vec<Integer>]) -> Vec<Integer> {
    let entry = |k: usize| multiples.iter().zip(rows).map(|(c, row)| c * &row[k]).sum();
    (0..rows.len()).map(entry).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn field(polynomial: &str) -> StemField {
        StemField::new(&polynomial.parse().unwrap())
            .unwrap()
            .unwrap()
    }

    /// The index, and each ramification and degree, are PARI's.
    #[test]
    fn the_ring_and_its_primes_are_those_of_pari() {
        for (polynomial, index, p, expected) in [
            ("x - 3", 1u64, 5, vec![(1, 1)]),
            ("x^2 + 7", 2u64, 2, vec![(1, 1), (1, 1)]),
            ("x^3 - x^2 - 2*x - 8", 2u64, 2, vec![(1, 1), (1, 1), (1, 1)]),
            ("x^4 - 10*x^2 + 1", 8u64, 2, vec![(4, 1)]),
            ("x^4 + 1", 1u64, 2, vec![(4, 1)]),
            ("x^6 + 108", 139968u64, 3, vec![(6, 1)]),
            ("x^6 + 108", 139968u64, 2, vec![(3, 2)]),
            (
                "x^8 - 3*x^7 + 3*x^6 - 4*x^5 + 5*x^4 - 4*x^3 + 3*x^2 - 3*x + 1",
                3u64,
                3,
                vec![(1, 6), (2, 1)],
            ),
            (
                "x^8 - 40*x^6 + 352*x^4 - 960*x^2 + 576",
                3623878656u64,
                7,
                vec![(1, 2), (1, 2), (1, 2), (1, 2)],
            ),
        ] {
            let field = field(polynomial);
            let order = Order::maximal_at(&field, [2, 3, 5, 7, 11, 13]);
            let reciprocal = |z: &FieldElement| {
                Integer::from(z.denominator()) / z.numerator().leading_coefficient()
            };
            assert_eq!(
                order.basis().iter().map(reciprocal).product::<Integer>(),
                index,
                "{polynomial}"
            );
            let mut primes = Vec::from_iter(
                order
                    .primes_above(p)
                    .iter()
                    .map(|prime| (prime.ramification(), prime.degree())),
            );
            primes.sort_unstable();
            assert_eq!(primes, expected, "{polynomial}");
        }
    }

    #[test]
    fn the_valuations_make_up_the_norm_and_meet_the_congruences() {
        let field = field("x^8 - 3*x^7 + 3*x^6 - 4*x^5 + 5*x^4 - 4*x^3 + 3*x^2 - 3*x + 1");
        let order = Order::maximal_at(&field, [3]);
        let z = &field.read("x").unwrap().pow(84) - &field.integer(1);
        let (coordinates, mut norm) = (order.numerator(&z), z.norm());
        for prime in [3, 7, 43, 127, 251]
            .into_iter()
            .flat_map(|p| order.primes_above(p))
        {
            let exponent = prime.valuation(&coordinates);
            (0..exponent * prime.degree())
                .for_each(|_| norm /= malachite::Rational::from(prime.p()));
            for (level, forms) in (1..=exponent + 1).zip(prime.congruences()) {
                let modulus = Integer::from(u64::from(prime.p()).pow(level));
                let vanishes = |form: &Vec<u64>| {
                    let products = form
                        .iter()
                        .zip(&coordinates)
                        .map(|(a, c)| Integer::from(*a) * c);
                    products.sum::<Integer>().divisible_by(&modulus)
                };
                assert_eq!(forms.iter().all(vanishes), level <= exponent);
            }
        }
        assert_eq!(norm, -1);
        let high = order.numerator(&field.integer(3).pow(100));
        assert!(
            order
                .primes_above(3)
                .iter()
                .all(|prime| prime.valuation(&high) == 100 * prime.ramification())
        );
    }
}
