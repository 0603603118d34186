//! The inverse of A modulo P, from its images modulo primes of one word.
//!
//! Euclid's algorithm gives each image, the Chinese remainder theorem joins them, and rational
//! reconstruction guesses the fractions. A guess counts only once its product with A is checked,
//! so no bound is needed, and the work follows the size of the answer. That is often far below the
//! size of the resultant: the inverse of a unit has no denominator at all.

use std::cell::RefCell;

use malachite::base::num::arithmetic::traits::{AddMulAssign, ModInverse, SubMulAssign};
use malachite::base::num::conversion::traits::WrappingFrom;
use malachite::base::num::factorization::traits::IsPrime;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};

use super::remainder::remainder;
use crate::Polynomial;

/// (B, n) with A·B ≡ n ≠ 0 modulo P, for a monic irreducible P and a nonzero A of lower degree.
pub(super) fn inverse(value: &Polynomial, modulus: &Polynomial) -> (Polynomial, Integer) {
    let mut residues = vec![Natural::from(0u8); modulus.degree()];
    let mut product = Natural::from(1u8);
    let (mut used, mut next_guess) = (0, 1);
    loop {
        let prime = WordPrime::nth(used);
        used += 1;
        // The few primes that divide the resultant give no image.
        let Some(image) = prime.inverse_modulo(value, modulus) else {
            continue;
        };
        prime.join(&mut residues, &mut product, &image);
        if used < next_guess {
            continue;
        }
        next_guess = used + used.div_ceil(2);
        if let Some((numerator, denominator)) = fractions(&residues, &product) {
            let check = remainder(&numerator * value, modulus);
            if check.coefficients() == std::slice::from_ref(&denominator) {
                return (numerator, denominator);
            }
        }
    }
}

/// A prime p just below 2^62, with Montgomery's reduction for R = 2^64.
#[derive(Clone, Copy)]
struct WordPrime {
    p: u64,
    /// 1/p modulo R.
    reciprocal: u64,
    /// R modulo p, which is small.
    radix: u64,
    /// R² modulo p.
    radix_squared: u64,
}

fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

impl WordPrime {
    /// The primes in descending order. Each thread keeps those that it has found.
    fn nth(index: usize) -> Self {
        thread_local!(static PRIMES: RefCell<Vec<WordPrime>> = const { RefCell::new(Vec::new()) });
        PRIMES.with_borrow_mut(|primes| {
            while primes.len() <= index {
                let last = primes.last().map_or(1 << 62, |prime| prime.p);
                let p = (0..last).rev().find(IsPrime::is_prime);
                primes.push(Self::new(p.expect("there are smaller primes")));
            }
            primes[index]
        })
    }

    fn new(p: u64) -> Self {
        // Each of Newton's steps doubles the correct bits, and p·p ≡ 1 modulo 8.
        let newton = |y: u64, _| y.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(y)));
        let radix = p.wrapping_neg() % p;
        Self {
            p,
            reciprocal: (0..5).fold(p, newton),
            radix,
            radix_squared: (wide(radix, radix) % u128::from(p)) as u64,
        }
    }

    /// t/R modulo p, for t < p·R.
    fn reduce(self, t: u128) -> u64 {
        let multiple = wide((t as u64).wrapping_mul(self.reciprocal), self.p);
        self.difference((t >> 64) as u64, (multiple >> 64) as u64)
    }

    fn difference(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.p))
    }

    /// R/a modulo p, so that reducing a product with it divides by a.
    fn divisor(self, a: u64) -> u64 {
        let inverse = a.mod_inverse(self.p).expect("p is prime");
        self.reduce(wide(inverse, self.radix_squared))
    }

    fn residue(self, n: &Natural) -> u64 {
        n.as_limbs_asc().iter().rev().fold(0, |high, &limb| {
            self.reduce(wide(high, self.radix_squared) + wide(limb, self.radix))
        })
    }

    fn residues(self, polynomial: &Polynomial) -> Vec<u64> {
        let residue = |c: &Integer| match self.residue(c.unsigned_abs_ref()) {
            size if *c < 0 => self.difference(0, size),
            size => size,
        };
        let mut residues = polynomial.coefficients().iter().map(residue).collect();
        trim(&mut residues);
        residues
    }

    /// Replaces U by (a·U + b·x^shift·V)/R.
    fn combine(self, a: u64, u: &mut Vec<u64>, b: u64, shift: usize, v: &[u64]) {
        u.resize(u.len().max(shift + v.len()), 0);
        let (low, rest) = u.split_at_mut(shift);
        let (middle, high) = rest.split_at_mut(v.len());
        for (target, &c) in middle.iter_mut().zip(v) {
            *target = self.reduce(wide(a, *target) + wide(b, c));
        }
        for target in low.iter_mut().chain(high) {
            *target = self.reduce(wide(a, *target));
        }
        trim(u);
    }

    /// The deg P coefficients of 1/A modulo P and p, by Euclid's algorithm with a single division.
    fn inverse_modulo(self, value: &Polynomial, modulus: &Polynomial) -> Option<Vec<u64>> {
        // Each pair (r, t) has r ≡ t·A, which a factor common to both does not disturb.
        let mut upper = (self.residues(modulus), Vec::with_capacity(modulus.degree()));
        let mut lower = (self.residues(value), vec![1]);
        while lower.0.len() > 1 {
            while let Some(shift) = upper.0.len().checked_sub(lower.0.len()) {
                let (a, b) = (*lower.0.last()?, self.p - upper.0.last()?);
                self.combine(a, &mut upper.0, b, shift, &lower.0);
                self.combine(a, &mut upper.1, b, shift, &lower.1);
            }
            std::mem::swap(&mut upper, &mut lower);
        }
        let (divisor, mut image) = (self.divisor(*lower.0.first()?), lower.1);
        for c in &mut image {
            *c = self.reduce(wide(*c, divisor));
        }
        image.resize(modulus.degree(), 0);
        Some(image)
    }

    /// Extends residues modulo `product` by their `image` modulo p.
    fn join(self, residues: &mut [Natural], product: &mut Natural, image: &[u64]) {
        let divisor = self.divisor(self.residue(product));
        for (residue, &wanted) in residues.iter_mut().zip(image) {
            let gap = self.difference(wanted, self.residue(residue));
            residue.add_mul_assign(&*product, Natural::from(self.reduce(wide(gap, divisor))));
        }
        *product *= Natural::from(self.p);
    }
}

fn trim(residues: &mut Vec<u64>) {
    while residues.last() == Some(&0) {
        residues.pop();
    }
}

/// A guess at the fractions, over one denominator, that have these residues.
fn fractions(residues: &[Natural], modulus: &Natural) -> Option<(Polynomial, Integer)> {
    // The margin makes a false guess rare. As it grows with the modulus, in the end there is none.
    let bits = modulus.significant_bits();
    let room = bits - 32 - bits / 32;
    let mut numerators: Vec<Integer> = Vec::with_capacity(residues.len());
    let mut denominator = Natural::from(1u8);
    for residue in residues {
        let (above, below) = fraction(residue * &denominator % modulus, modulus, room)?;
        if below != 1u8 {
            denominator *= &below;
            if denominator.significant_bits() > room {
                return None;
            }
            let below = Integer::from(below);
            numerators.iter_mut().for_each(|c| *c *= &below);
        }
        numerators.push(above);
    }
    let numerator = Polynomial::from_coefficients(numerators);
    Some((numerator, denominator.into()))
}

/// The first r/t ≡ `residue` that Euclid's algorithm meets with at most `room` bits in r and t together.
fn fraction(residue: Natural, modulus: &Natural, room: u64) -> Option<(Integer, Natural)> {
    if residue.significant_bits() < room {
        return Some((residue.into(), 1u8.into()));
    }
    let complement = modulus - &residue;
    if complement.significant_bits() < room {
        return Some((-complement, 1u8.into()));
    }
    // Each pair [r, t] has r ≡ t·residue.
    let mut upper = [Integer::from(modulus), Integer::from(0)];
    let mut lower = [Integer::from(residue), Integer::from(1)];
    while lower[0].significant_bits() + lower[1].significant_bits() > room {
        if lower[0] == 0 {
            return None;
        }
        if let Some(rows) = lehmer_steps(&upper[0], &lower[0]) {
            [upper, lower] = rows.map(|row| {
                let [a, b] = row.map(Integer::from);
                [0, 1].map(|k| &a * &upper[k] + &b * &lower[k])
            });
        } else {
            let quotient = &upper[0] / &lower[0];
            for (target, c) in upper.iter_mut().zip(&lower) {
                target.sub_mul_assign(&quotient, c);
            }
            std::mem::swap(&mut upper, &mut lower);
        }
    }
    let [above, below] = lower;
    let above = if below < 0 { -above } else { above };
    Some((above, below.unsigned_abs_ref().clone()))
}

/// The matrix of the steps of Euclid's algorithm that the leading word of a > b > 0 decides, by
/// Collins's condition. They end before any quotient of 32 bits, which is what marks a fraction.
fn lehmer_steps(a: &Integer, b: &Integer) -> Option<[[i64; 2]; 2]> {
    let shift = a.significant_bits().saturating_sub(62);
    let [mut a, mut b] = [a, b].map(|n| i64::wrapping_from(&(n >> shift)));
    let mut rows = [[1i64, 0], [0, 1]];
    while b >> 31 > 0 {
        let (quotient, rest) = (a / b, a % b);
        let next = [0, 1].map(|k| rows[0][k] - quotient * rows[1][k]);
        if rest >> 31 == 0 || rest < next[1].abs() || b - rest < (next[1] - rows[1][1]).abs() {
            break;
        }
        (a, b, rows) = (b, rest, [rows[1], next]);
    }
    (rows[0][1] != 0).then_some(rows)
}
