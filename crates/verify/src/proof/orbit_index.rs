//! Finding the orbit of a point among many, by its image modulo a prime.
//!
//! This only suggests orbits, and the formal sum confirms each exactly. A fault here could make a good
//! certificate fail, and never a bad one pass.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

use poly_z::malachite::Natural;
use poly_z::malachite::base::num::arithmetic::traits::ModInverse;
use poly_z::malachite::base::num::conversion::traits::WrappingFrom;
use poly_z::{FieldElement, StemField};

/// Three elements that add up to 0, none of which is 0.
pub(super) type Triple<'a> = [FieldElement<'a>; 3];
/// The position of a triple, and those of two of its elements.
type Pair = (usize, usize, usize);

/// The primes lie between this and its double.
const LEAST_PRIME: u32 = 1 << 31;

pub(super) struct OrbitIndex<'a> {
    field: &'a StemField,
    /// None is chosen until it is needed.
    reduction: Option<Reduction>,
    /// The pairs (a, b) by the image of a/b, for the first `count` triples.
    pairs: HashMap<u64, Vec<Pair>>,
    count: usize,
}

impl<'a> OrbitIndex<'a> {
    pub(super) fn new(field: &'a StemField) -> Self {
        Self {
            field,
            reduction: None,
            pairs: HashMap::new(),
            count: 0,
        }
    }

    /// Some pairs from the `triples`, among which are all with the ratio a/b. Neither a nor b is 0, and
    /// the triples begin with those of the last call.
    pub(super) fn candidates(
        &mut self,
        a: &FieldElement<'a>,
        b: &FieldElement<'a>,
        triples: &[Triple<'a>],
    ) -> &[Pair] {
        loop {
            if let Some(key) = self.key(a, b, triples) {
                return self.pairs.get(&key).map_or(&[], Vec::as_slice);
            }
            *self = Self {
                reduction: Some(Reduction::random(self.field)),
                ..Self::new(self.field)
            };
        }
    }

    /// Enters the new triples, and gives the image of a/b. `None` if another prime is needed.
    fn key(
        &mut self,
        a: &FieldElement<'a>,
        b: &FieldElement<'a>,
        triples: &[Triple<'a>],
    ) -> Option<u64> {
        let reduction = self.reduction?;
        for (orbit, triple) in triples.iter().enumerate().skip(self.count) {
            let [u, v, w] = triple.each_ref().map(|z| reduction.image(z));
            let images = [u?, v?, w?];
            for (i, j) in [(0, 1), (1, 2), (2, 0), (1, 0), (2, 1), (0, 2)] {
                let key = reduction.quotient(images[i], images[j])?;
                self.pairs.entry(key).or_default().push((orbit, i, j));
            }
        }
        self.count = triples.len();
        reduction.quotient(reduction.image(a)?, reduction.image(b)?)
    }
}

/// The map that takes x to a root of the field's polynomial modulo a prime.
#[derive(Clone, Copy)]
struct Reduction {
    prime: u64,
    root: u64,
}

impl Reduction {
    /// No answer depends on the choice. It is random so that no file can be made to be slow with it.
    fn random(field: &StemField) -> Self {
        loop {
            let prime = RandomState::new().hash_one(()) as u32 | LEAST_PRIME;
            if let Some([root, ..]) = field.polynomial().roots_modulo(prime).as_deref() {
                return Self {
                    prime: prime.into(),
                    root: (*root).into(),
                };
            }
        }
    }

    fn image(self, z: &FieldElement<'_>) -> Option<u64> {
        let residue = |n: &Natural| u64::wrapping_from(&(n % Natural::from(self.prime)));
        let coefficients = z.numerator().coefficients().iter().rev();
        let above = coefficients.fold(0, |sum, c| {
            let size = residue(c.unsigned_abs_ref());
            (sum * self.root + if *c < 0 { self.prime - size } else { size }) % self.prime
        });
        self.quotient(above, residue(z.denominator()))
    }

    /// `None` if either is 0.
    fn quotient(self, above: u64, below: u64) -> Option<u64> {
        if above == 0 || below == 0 {
            return None;
        }
        Some(above * below.mod_inverse(self.prime)? % self.prime)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_orbit_is_found_after_its_prime_has_failed() {
        let field = StemField::new(&"x^3 - 2".parse().unwrap())
            .unwrap()
            .unwrap();
        let triples = [["x", "3", "-x - 3"].map(|z| field.read(z).unwrap())];
        let [a, b, c] = &triples[0];
        let mut index = OrbitIndex::new(&field);
        assert!(index.candidates(c, b, &triples).contains(&(0, 2, 1)));
        let prime = field.integer(index.reduction.unwrap().prime);
        for factor in [prime.inverse().unwrap(), prime] {
            let candidates = index.candidates(&(a * &factor), &(c * &factor), &triples);
            assert!(candidates.contains(&(0, 0, 2)));
        }
    }
}
