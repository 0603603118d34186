//! How often a prime of k can divide N_k.
//!
//! By the argument in `sieve`, it is at most d times, unless k = m·p^a and a prime ideal above p with
//! ramification e ≥ φ(p^a) divides Φ_k(α). Then P has, modulo p, an irreducible factor of some degree f
//! with multiplicity at least e, and m divides p^f − 1. So N_k divides the norm of α^((p^f − 1)p^a) − 1.

use malachite::base::num::arithmetic::traits::{DivisibleBy, Mod, Pow};
use malachite::base::num::factorization::traits::Primes;
use malachite::base::num::logic::traits::BitIterable;
use malachite::{Integer, Natural};
use poly_z::Base;
use rayon::prelude::*;

use super::Index;
use super::outward::log_above;

pub(super) struct Valuations {
    degree: u64,
    /// The pairs (p, W_p) with W_p > d.
    pub exceptions: Vec<(u32, u64)>,
}

impl Valuations {
    pub(crate) fn of(base: &Base) -> Self {
        let degree = base.degree() as u32;
        let bound = |prime: u32| {
            let shape = base
                .minimal_polynomial()
                .factor_degrees_modulo(prime, (degree / (prime - 1)) as usize);
            let valuation = |&(f, multiplicity): &(usize, u32)| {
                let a = (multiplicity / (prime - 1)).checked_ilog(prime)? + 1;
                let power = |exponent: u64| Natural::from(prime).pow(exponent);
                Some(norm_valuation(
                    base,
                    prime,
                    &((power(f as u64) - Natural::from(1u8)) * power(a.into())),
                ))
            };
            let most = shape?.par_iter().filter_map(valuation).max()?;
            (most > u64::from(degree)).then_some((prime, most))
        };
        let primes = u32::primes_less_than_or_equal_to(&(degree + 1));
        Self {
            degree: degree.into(),
            exceptions: primes.filter_map(bound).collect(),
        }
    }

    /// C = Σ (W_p − d) log p.
    pub(crate) fn excess(&self) -> f64 {
        let term =
            |&(prime, most): &(u32, u64)| (most - self.degree) as f64 * log_above(prime.into());
        self.exceptions
            .iter()
            .map(term)
            .fold(0.0, |sum, term| sum + term)
    }

    fn most(&self, prime: u64) -> u64 {
        let exception = self
            .exceptions
            .iter()
            .find(|exception| u64::from(exception.0) == prime);
        exception.map_or(self.degree, |exception| exception.1)
    }

    /// A quick bound on log |N_k| for a candidate.
    pub(crate) fn rough_log_norm(&self, index: &Index) -> f64 {
        let bits = |&prime: &u64| self.most(prime) * u64::from(prime.ilog2() + 1);
        index.primes.iter().map(bits).sum::<u64>() as f64
    }

    /// A better one: p does not divide N_k if its order modulo m is above d.
    pub(crate) fn most_log_norm(&self, index: &Index) -> f64 {
        let can_divide = |&&prime: &&u64| {
            let (mut rest, mut power) = (index.value, 1);
            while rest.is_multiple_of(prime) {
                rest /= prime;
            }
            (0..self.degree).any(|_| {
                power = power * prime % rest;
                power == 1 % rest
            })
        };
        let term = |&prime: &u64| self.most(prime) as f64 * log_above(prime as f64);
        index.primes.iter().filter(can_divide).map(term).sum()
    }
}

/// v_p of the norm of α^`exponent` − 1, from its matrix modulo ever higher powers of p.
fn norm_valuation(base: &Base, prime: u32, exponent: &Natural) -> u64 {
    let (degree, prime) = (base.degree(), Integer::from(prime));
    let lower = &base.minimal_polynomial().coefficients()[..degree];
    let at_precision = |doublings: u32| {
        let modulus = (&prime).pow(16 << doublings);
        let reduced = |mut long: Vec<Integer>| {
            while let Some(top) = (long.len() > degree).then(|| long.pop()).flatten() {
                let (top, start) = (top.mod_op(&modulus), long.len() - degree);
                long[start..]
                    .iter_mut()
                    .zip(lower)
                    .for_each(|(x, c)| *x -= &top * c);
            }
            Vec::from_iter(long.into_iter().map(|x| x.mod_op(&modulus)))
        };
        let mut power = Vec::from_iter((0..degree).map(|i| Integer::from(i == 0)));
        for bit in exponent.bits().rev() {
            let mut square = vec![Integer::from(0); 2 * degree];
            for (i, x) in power.iter().enumerate().filter(|(_, x)| **x != 0) {
                square[i + usize::from(bit)..]
                    .iter_mut()
                    .zip(&power)
                    .for_each(|(sum, y)| *sum += x * y);
            }
            power = reduced(square);
        }
        power[0] -= Integer::from(1);
        let shifted = |row: &Vec<Integer>| Some(reduced([&[Integer::from(0)], &row[..]].concat()));
        determinant_valuation(
            std::iter::successors(Some(power), shifted)
                .take(degree)
                .collect(),
            &prime,
            modulus.clone(),
        )
    };
    (0..).find_map(at_precision).expect("the norm is not zero")
}

/// Elimination on pivots that are units. Where there is none, every entry gives up a factor p.
/// `None` if that uses up the modulus.
fn determinant_valuation(
    mut rows: Vec<Vec<Integer>>,
    prime: &Integer,
    mut modulus: Integer,
) -> Option<u64> {
    let mut valuation = 0;
    while !rows.is_empty() {
        if modulus == 1 {
            return None;
        }
        let unit_in = |(i, row): (usize, &Vec<Integer>)| {
            Some((i, row.iter().position(|x| !x.divisible_by(prime))?))
        };
        let Some((i, j)) = rows.iter().enumerate().find_map(unit_in) else {
            valuation += rows.len() as u64;
            rows.iter_mut()
                .flatten()
                .chain([&mut modulus])
                .for_each(|x| *x /= prime);
            continue;
        };
        let mut leader = rows.swap_remove(i);
        let pivot = leader.swap_remove(j);
        for row in &mut rows {
            let factor = row.swap_remove(j);
            if factor != 0 {
                row.iter_mut()
                    .zip(&leader)
                    .for_each(|(x, y)| *x = (&*x * &pivot - &factor * y).mod_op(&modulus));
            }
        }
    }
    Some(valuation)
}
