//! The ring of an order modulo a prime, split into its local factors by linear algebra.
//!
//! Let μ = ∏ g^e be the least polynomial with μ(γ)·v = 0. Then (μ/g^e)(γ)·v is the part of v where γ is a root of g,
//! and (μ/g)(γ)·v is a multiple of that which g(γ) kills. With γ = x and v = 1 this is Dedekind's theorem. That
//! is enough unless p divides the index of Z\[x\], and then further γ split the parts further.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{DivisibleBy, Mod, ModInverse};
use malachite::base::num::conversion::traits::WrappingFrom;
use poly_z::Polynomial;
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::Order;

/// Each random γ tells two local factors apart at least half of the time. Two that none of these tells
/// apart would lose one of their primes.
const RANDOM_ELEMENTS: usize = 32;

type Vector = Vec<u64>;

/// For each maximal ideal above `p`, the coordinates of an element other than 0 that it kills, modulo p.
pub(super) fn minimal_ideals(order: &Order<'_>, p: u32) -> Vec<Vector> {
    let multipliers = multipliers(order, p);
    let mut one = vec![0; order.basis.len()];
    one[0] = 1;
    let mut parts = vec![one];
    for gamma in &multipliers {
        let split = |v: &Vector| {
            let factors = gamma.annihilator(v);
            Vec::from_iter((0..factors.len()).map(|k| gamma.apply(&factors, (k, 0), v)))
        };
        parts = parts.iter().flat_map(split).collect();
    }
    let lower = |v: Vector, gamma: &Multiplier| {
        let factors = gamma.annihilator(&v);
        gamma.apply(&factors, (0, factors[0].1 - 1), &v)
    };
    let lowest = |v| multipliers.iter().fold(v, lower);
    parts.into_iter().map(lowest).collect()
}

/// Elements that generate the ring modulo `p`, and tell its local factors apart.
fn multipliers(order: &Order<'_>, p: u32) -> Vec<Multiplier> {
    let degree = order.basis.len();
    let has_index =
        |z: &poly_z::FieldElement| Integer::from(z.denominator()).divisible_by(Integer::from(p));
    let mut elements = vec![order.field.element(&Polynomial::monomial(1, 1))];
    if order.basis.iter().any(has_index) {
        let mut random = SmallRng::seed_from_u64(0);
        let mut any = || order.element((0..degree).map(|_| random.random_range(0..p).into()));
        elements.extend(order.basis.iter().cloned());
        elements.extend((0..RANDOM_ELEMENTS).map(|_| any()));
    }
    let multiplier = |element| {
        let rows = Vec::from_iter(
            order
                .matrix(element)
                .iter()
                .map(|row| residues(row, p.into())),
        );
        Multiplier { p, rows }
    };
    elements.iter().map(multiplier).collect()
}

pub(super) fn residues(integers: &[Integer], modulus: u64) -> Vector {
    let residue = |n: &Integer| match i64::try_from(n) {
        Ok(word) => word.rem_euclid(modulus as i64) as u64,
        Err(_) => u64::wrapping_from(&n.mod_op(Integer::from(modulus))),
    };
    integers.iter().map(residue).collect()
}

/// `sum += factor · vector`, modulo `p`.
fn add_multiple(sum: &mut [u64], factor: u64, vector: &[u64], p: u32) {
    for (entry, term) in sum.iter_mut().zip(vector).filter(|_| factor != 0) {
        *entry = (*entry + factor * term) % u64::from(p);
    }
}

/// Multiplication by an element γ, modulo `p`.
struct Multiplier {
    p: u32,
    rows: Vec<Vector>,
}

impl Multiplier {
    fn times(&self, v: &[u64]) -> Vector {
        let mut sums = vec![0u128; v.len()];
        for (c, row) in v.iter().zip(&self.rows) {
            for (sum, entry) in sums.iter_mut().zip(row) {
                *sum += u128::from(c * entry);
            }
        }
        let residue = |sum: u128| (sum % u128::from(self.p)) as u64;
        sums.into_iter().map(residue).collect()
    }

    /// The factors of the least polynomial μ with μ(γ)·v = 0. There is one at least, since v is not 0.
    fn annihilator(&self, v: &[u64]) -> Vec<(Polynomial, u32)> {
        let (degree, mut span, mut power) = (v.len(), Span::new(self.p), v.to_vec());
        for k in 0.. {
            // Each γ^k·v is followed by the coefficients of X^k, which record how it is reduced.
            let mut row = [power.clone(), vec![0; degree + 1]].concat();
            row[degree + k] = 1;
            if let Some(rest) = span.take_in(row, degree) {
                let least = Polynomial::from_coefficients(rest[degree..].iter().copied());
                return least.factors_modulo(self.p).expect("p is a prime");
            }
            power = self.times(&power);
        }
        unreachable!("more vectors than coordinates are dependent")
    }

    /// The product of v with the `factors` at γ, where the one at `position` has another `exponent`.
    fn apply(
        &self,
        factors: &[(Polynomial, u32)],
        (position, exponent): (usize, u32),
        v: &[u64],
    ) -> Vector {
        let mut product = v.to_vec();
        for (k, (factor, own)) in factors.iter().enumerate() {
            let coefficients = residues(factor.coefficients(), self.p.into());
            for _ in 0..if k == position { exponent } else { *own } {
                let step = |sum: Vector, &c: &u64| {
                    let mut sum = self.times(&sum);
                    add_multiple(&mut sum, c, &product, self.p);
                    sum
                };
                product = coefficients.iter().rev().fold(vec![0; v.len()], step);
            }
        }
        product
    }
}

/// Vectors modulo `p` in echelon form, each with the column in which it has −1.
pub(super) struct Span {
    p: u32,
    rows: Vec<(usize, Vector)>,
}

impl Span {
    pub(super) fn new(p: u32) -> Self {
        let rows = Vec::new();
        Self { p, rows }
    }

    pub(super) fn pivots(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().map(|row| row.0)
    }

    /// Takes in a vector, unless its first `width` entries depend on the others'. Then it gives what is left of it.
    pub(super) fn take_in(&mut self, mut vector: Vector, width: usize) -> Option<Vector> {
        for (pivot, row) in &self.rows {
            let factor = vector[*pivot];
            add_multiple(&mut vector, factor, row, self.p);
        }
        let Some(pivot) = vector[..width].iter().position(|&entry| entry != 0) else {
            return Some(vector);
        };
        let (p, mut row) = (u64::from(self.p), vec![0; vector.len()]);
        let reciprocal = vector[pivot].mod_inverse(p).expect("p is a prime");
        add_multiple(&mut row, p - reciprocal, &vector, self.p);
        self.rows.push((pivot, row));
        None
    }
}
