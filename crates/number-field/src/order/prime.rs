//! A prime ideal, known by a number that has a simple pole there and no other.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::DivExact;
use malachite::base::num::basic::traits::Zero;

use super::combination;
use super::splitting::{Span, residues};

/// A sum of products of two such residues fits 128 bits, at any degree that is allowed.
const LARGEST_MODULUS: u64 = 1 << 56;

/// An invertible prime ideal 𝔭 of an [`Order`](super::Order), above the prime p.
///
/// It is kept as an element β that is no multiple of p, while all of β𝔭 is. So a number is in 𝔭^k
/// exactly if its product with (β/p)^k is in the ring (Cohen, *A course in computational algebraic number
/// theory*, section 4.8.3).
#[derive(Clone, Debug)]
pub struct Prime {
    p: u32,
    ramification: u32,
    /// The coordinates of β times each element of the basis.
    beta: Vec<Vec<Integer>>,
    /// The congruences of 𝔭, of 𝔭², and so on, while their modulus is below [`LARGEST_MODULUS`].
    congruences: Vec<Vec<Vec<u64>>>,
}

impl Prime {
    /// `None` if the ideal is not invertible. Then β/p takes it into itself, and p has no finite valuation.
    pub(super) fn new(p: u32, beta: Vec<Vec<Integer>>) -> Option<Self> {
        let (degree, mut span) = (beta.len(), Span::new(p));
        for row in &beta {
            span.take_in(residues(row, p.into()), degree);
        }
        let levels = LARGEST_MODULUS.ilog(p.into());
        let modulus = u64::from(p).pow(levels);
        let rows = Vec::from_iter(beta.iter().map(|row| residues(row, modulus)));
        // A multiple of β is a multiple of p if its coordinates in the pivots' columns are.
        let column = |k: usize| Vec::from_iter(rows.iter().map(|row| row[k]));
        let times_beta =
            |form: &Vec<u64>| Vec::from_iter(rows.iter().map(|row| value(form, row, modulus)));
        let next = |forms: &Vec<Vec<u64>>| Some(forms.iter().map(times_beta).collect());
        let congruences = std::iter::successors(Some(span.pivots().map(column).collect()), next);
        let mut prime = Self {
            p,
            ramification: 0,
            congruences: congruences.take(levels as usize).collect(),
            beta,
        };
        let mut multiple = vec![Integer::ZERO; degree];
        multiple[0] = p.into();
        prime.ramification = prime.valuation_up_to(&multiple, degree as u32 + 1);
        (prime.ramification <= degree as u32).then_some(prime)
    }

    /// The prime number in it.
    pub fn p(&self) -> u32 {
        self.p
    }

    /// Its norm is p to this power.
    pub fn degree(&self) -> u32 {
        self.congruences[0].len() as u32
    }

    /// Its exponent in p.
    pub fn ramification(&self) -> u32 {
        self.ramification
    }

    /// Its exponent in the element with these coordinates.
    ///
    /// # Panics
    /// If the element is 0.
    pub fn valuation(&self, coordinates: &[Integer]) -> u32 {
        assert!(coordinates.iter().any(|c| *c != 0), "0 has no valuation");
        self.valuation_up_to(coordinates, u32::MAX)
    }

    /// Linear forms in the coordinates, for each k from 1 on while p^k has at most 56 bits. An element of 𝔭^(k − 1)
    /// is in 𝔭^k exactly if the k-th forms are all multiples of p^k.
    pub fn congruences(&self) -> &[Vec<Vec<u64>>] {
        &self.congruences
    }

    /// The valuation, or some number from `enough` on if it is that large.
    fn valuation_up_to(&self, coordinates: &[Integer], enough: u32) -> u32 {
        let (p, levels) = (u64::from(self.p), self.congruences.len() as u32);
        let (mut total, mut element) = (0, std::borrow::Cow::from(coordinates));
        loop {
            let residues = residues(&element, p.pow(levels));
            let is_in = |(k, forms): &(u32, &Vec<Vec<u64>>)| {
                forms
                    .iter()
                    .all(|form| value(form, &residues, p.pow(*k)) == 0)
            };
            let count = (1..).zip(&self.congruences).take_while(is_in).count() as u32;
            total += count;
            if count < levels || total >= enough {
                return total;
            }
            for _ in 0..levels {
                let product = combination(&element, &self.beta).into_iter();
                element = product.map(|c| c.div_exact(Integer::from(p))).collect();
            }
        }
    }
}

fn value(form: &[u64], residues: &[u64], modulus: u64) -> u64 {
    let products = form
        .iter()
        .zip(residues)
        .map(|(a, b)| u128::from(*a) * u128::from(*b));
    (products.sum::<u128>() % u128::from(modulus)) as u64
}
