//! The relations among logarithms in an imaginary quadratic field, with no search.
//!
//! The squares of the moduli are fractions. An argument is a rational multiple of π just if z/conj z is a unit,
//! which is to say that z has the same exponent at each prime ideal as at its conjugate. So modulo π, arg z is the
//! vector of the differences of those exponents, with one entry for each prime that splits.

use std::collections::BTreeMap;

use formula_mp::Formula;
use rug::float::Constant;
use rug::integer::IsPrime;
use rug::{Float, Integer, Rational};

use super::subspace::SparseRow;
use super::{MAX_PRIME, Part, Span, small_primes};
use crate::Error;
use crate::identities::points::quadratic_parts;

/// The order of each root of unity in such a field divides this.
const ROOTS_OF_UNITY: u32 = 12;
/// A sum of arguments is rounded to a multiple of π with this many bits to spare.
const GUARD_BITS: u32 = 64;

/// Numbers a + b√d other than 0, for one squarefree d < 0.
pub(super) struct Quadratics {
    d: Integer,
    numbers: Vec<[Rational; 2]>,
}

impl Quadratics {
    /// `None` unless the steps of the `formulas` show that they are such numbers.
    pub(super) fn new(formulas: &[Formula]) -> Option<Self> {
        let (mut common, mut numbers) = (None, Vec::new());
        for formula in formulas {
            let (a, b, d) = quadratic_parts(formula)?;
            let fits = match b == 0 {
                true => a != 0,
                false => d < 0 && *common.get_or_insert_with(|| d.clone()) == d,
            };
            if !fits {
                return None;
            }
            numbers.push([a, b]);
        }
        // A larger d may hide the square of a prime.
        let d = common.unwrap_or_else(|| (-1).into());
        (*d.as_abs() < MAX_PRIME.pow(2)).then_some(Self { d, numbers })
    }

    /// As [`Span::of_logarithms`]. `None` if the arguments need a norm that is hard to factor.
    pub(super) fn span(&self, part: Part) -> Result<Option<Span>, Error> {
        if part == Part::Re {
            let norm = |[a, b]: &[Rational; 2]| a.clone().square() - b.clone().square() * &self.d;
            return Span::of_fractions(&Vec::from_iter(self.numbers.iter().map(norm))).map(Some);
        }
        let mut rows = BTreeMap::<u64, SparseRow>::new();
        for (position, z) in (1..).zip(&self.numbers) {
            let Some(exponents) = self.exponents(z) else {
                return Ok(None);
            };
            for (prime, exponent) in exponents {
                let row = rows.entry(prime).or_default();
                row.push((position, exponent.into()));
            }
        }
        let mut span = Span::of_exponents(self.numbers.len() + 1, rows.into_values())?;
        let shares_of_pi = self.shares_of_pi(&span);
        span.independent.insert(0, 0);
        span.shares.insert(0, shares_of_pi);
        Ok(Some(span))
    }

    /// For each prime at whose two ideals z has different exponents, the difference.
    fn exponents(&self, [a, b]: &[Rational; 2]) -> Option<Vec<(u64, i64)>> {
        if *b == 0 {
            return Some(Vec::new());
        }
        // With coprime a and b, just one ideal above an odd prime divides z. There √d is −a/b.
        let (a, b) = (a.clone() / b).into_numer_denom();
        let (small, rest) = small_primes(a.clone().square() - b.clone().square() * &self.d);
        let mut primes = Vec::from_iter(small.into_iter().map(|(p, k)| (u64::from(p), k)));
        if rest > 1 {
            // GMP's test has no exception below 2^64.
            let is_prime = |_: &u64| rest.is_probably_prime(25) != IsPrime::No;
            primes.push((rest.to_u64().filter(is_prime)?, 1));
        }
        let mut exponents = Vec::new();
        for (prime, power) in primes {
            let p = Integer::from(prime);
            let (is_first, power) = match prime {
                // Here a and b are odd, and z/2 is an integer. The two 2-adic roots of d are ±1 modulo 4.
                2 if self.d.mod_u(8) == 1 => (a.mod_u(4) == b.mod_u(4), power - 2),
                _ if prime == 2 || self.d.is_divisible(&p) => continue,
                _ => {
                    let root = (b.clone().invert(&p).ok()? * &a).modulo(&p);
                    (root * 2u8 < p, power)
                }
            };
            exponents.push((prime, i64::from(power) * if is_first { 1 } else { -1 }));
        }
        Some(exponents)
    }

    /// What the shares of the independent arguments leave of each one, over π. That has the position 0.
    fn shares_of_pi(&self, span: &Span) -> Vec<(usize, Rational)> {
        let own = |position| vec![(position, Rational::from(1))];
        let mut rests = Vec::from_iter((0..=self.numbers.len()).map(own));
        for (&independent, shares) in span.independent.iter().zip(&span.shares) {
            for (position, share) in shares {
                rests[*position].push((independent, -share.clone()));
            }
        }
        let shares = (1..rests.len()).map(|position| (position, self.over_pi(&rests[position])));
        let shares = shares.filter(|(_, share)| *share != 0);
        own(0).into_iter().chain(shares).collect()
    }

    /// A combination of arguments that is a rational multiple of π, over π.
    fn over_pi(&self, terms: &[(usize, Rational)]) -> Rational {
        let lcm = |lcm: Integer, (_, c): &(usize, Rational)| lcm.lcm(c.denom());
        let denominator = terms.iter().fold(Integer::from(1), lcm) * ROOTS_OF_UNITY;
        let length: Integer = terms.iter().map(|(_, c)| c.numer().clone().abs()).sum();
        let bits = length.significant_bits() + denominator.significant_bits() + GUARD_BITS;
        let (root, mut sum) = (
            Float::with_val(bits, &self.d).abs().sqrt(),
            Float::new(bits),
        );
        for (position, c) in terms {
            let [a, b] = (self.numbers[position - 1].each_ref()).map(|x| Float::with_val(bits, x));
            sum += (b * &root).atan2(&a) * c;
        }
        let multiple = sum * &denominator / Float::with_val(bits, Constant::Pi);
        let numerator = multiple.to_integer().expect("no number is 0");
        Rational::from((numerator, denominator))
    }
}

#[cfg(test)]
mod tests {
    use number_field::balls::values;
    use rand::{Rng, SeedableRng, rngs::SmallRng};

    use super::super::{Numbers, logarithm};
    use super::*;

    /// The fields have 2 ramified, inert and split, and 4, 6 and 2 roots of unity.
    #[test]
    fn prime_ideals_and_the_search_agree() {
        let mut rng = SmallRng::seed_from_u64(1);
        for d in [-1, -2, -3, -5, -7, -12, -15, -23] {
            let number = |_| {
                let [a, b] = [(); 2].map(|()| rng.random_range(-5..=5));
                let (a, c) = (if b == 0 { 2 } else { a }, rng.random_range(1..=4));
                format!("({a} + ({b})*sqrt({d}))/{c}").parse().unwrap()
            };
            let formulas: Vec<Formula> = (0..16).map(number).collect();
            let values = |bits| Ok(values(&formulas, bits)?);
            let numbers = Numbers {
                degree: 2,
                heights: vec![20.0; formulas.len()],
                values: &values,
            };
            for part in Part::BOTH {
                let logs = |bits| Ok(values(bits)?.iter().map(|z| logarithm(part, z)).collect());
                let searched = Span::of_logarithms(part, &numbers, logs, 8).unwrap();
                let exact = Quadratics::new(&formulas).unwrap().span(part);
                let exact = exact.unwrap().unwrap();
                assert_eq!(exact.independent, searched.independent, "{d}");
                assert_eq!(exact.shares, searched.shares, "{d}");
            }
        }
    }

    #[test]
    fn other_numbers_are_left_to_the_search() {
        let read = |texts: &[&str]| {
            let formulas = texts.iter().map(|text| text.parse().unwrap());
            Quadratics::new(&Vec::from_iter(formulas))
        };
        assert!(read(&["1 + i", "sqrt(-2)"]).is_none() && read(&["phi"]).is_none());
        let hard = read(&["(100 + 13*i)*(100 + 21*i)*(100 + 3*i)"]).unwrap();
        assert!(hard.span(Part::Im).unwrap().is_none());
    }
}
