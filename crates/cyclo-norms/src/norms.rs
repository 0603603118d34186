//! The exact norms N_k, from their residues modulo enough primes.

use std::collections::{BTreeMap, BTreeSet};

use malachite::base::num::arithmetic::traits::{AddMulAssign, BalancedMod, DivExact};
use malachite::{Integer, Natural};
use poly_z::Base;
use rayon::prelude::*;

use crate::coprime::remove_common_primes;
use crate::error::{Error, check_index};
use crate::growth::Growth;
use crate::modulus::{Modulus, PRIME_BITS, Residue, large_primes};
use crate::quotient::Quotient;

/// Word products allowed for one set of norms.
pub(crate) const MAX_WORK: u64 = 50_000_000_000;
/// Words of memory allowed for their residues.
const MAX_RESIDUES: u64 = 25_000_000;

/// The norm N_k = ∏ Φ_k(σα) over the conjugates σα, an integer that is never 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CyclotomicNorm {
    index: u32,
    value: Integer,
}

impl CyclotomicNorm {
    /// k.
    pub fn index(&self) -> u32 {
        self.index
    }

    /// N_k, with its sign.
    pub fn value(&self) -> &Integer {
        &self.value
    }

    /// Whether k survives the sieve: every prime of N_k divides k.
    pub fn survives(&self) -> bool {
        remove_common_primes(
            self.value.unsigned_abs_ref().clone(),
            &Natural::from(self.index),
        ) == 1
    }
}

/// The norms N_1, …, N_`max_index`.
///
/// N_k has about φ(k)·log₂ M bits, where M is the Mahler measure, and takes O(d²) word operations
/// for each word of N(α^k − 1). For the survivors alone, [`candidates`](crate::candidates) is far
/// cheaper.
///
/// # Errors
/// `max_index` is above [`MAX_INDEX`](crate::MAX_INDEX), or the norms are too large.
///
/// ```
/// let two = poly_z::Base::new(&"x - 2".parse()?, None)?;
/// let norms = cyclo_norms::norms(&two, 6)?;
/// assert!(*norms[4].value() == 31 && !norms[4].survives());
/// assert!(*norms[5].value() == 3 && norms[5].survives());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn norms(base: &Base, max_index: u32) -> Result<Vec<CyclotomicNorm>, Error> {
    let _span = tracing::info_span!("norms", max_index).entered();
    check_index(max_index.max(1))?;
    exact_norms(base, &(1..=max_index).collect::<Vec<_>>())
}

pub(crate) fn divisors(index: u32) -> impl Iterator<Item = u32> {
    let small = (1..=index.isqrt()).filter(move |&j| index.is_multiple_of(j));
    small.flat_map(move |j| {
        [j, index / j]
            .into_iter()
            .take(if j * j == index { 1 } else { 2 })
    })
}

/// The norms at all divisors of `indices`, ascending.
pub(crate) fn norms_of_divisors(
    base: &Base,
    indices: &[u32],
) -> Result<Vec<CyclotomicNorm>, Error> {
    indices.iter().try_for_each(|&index| check_index(index))?;
    let closure: BTreeSet<u32> = indices.iter().flat_map(|&index| divisors(index)).collect();
    exact_norms(base, &Vec::from_iter(closure))
}

/// N_k = N(α^k − 1)/∏ N_j over the proper divisors j. The indices ascend, and include those.
fn exact_norms(base: &Base, indices: &[u32]) -> Result<Vec<CyclotomicNorm>, Error> {
    let mut known: BTreeMap<u32, Integer> = BTreeMap::new();
    for (&index, whole) in indices.iter().zip(binomial_norms(base, indices)?) {
        let proper: Integer = divisors(index)
            .filter(|&j| j < index)
            .map(|j| &known[&j])
            .product();
        known.insert(index, whole.div_exact(proper));
    }
    Ok(known
        .into_iter()
        .map(|(index, value)| CyclotomicNorm { index, value })
        .collect())
}

/// N(α^k − 1) for ascending indices k.
fn binomial_norms(base: &Base, indices: &[u32]) -> Result<Vec<Integer>, Error> {
    let growth = Growth::of(base);
    let prime_counts: Vec<u64> = indices
        .iter()
        .map(|&k| growth.norm_bits(k) / PRIME_BITS + 1)
        .collect();
    let most = prime_counts.last().copied().unwrap_or(0);
    let residue_count: u64 = prime_counts.iter().sum();
    let residue_cost = 2 * (base.degree() as u64).pow(2) + 2 * most;
    if residue_count > MAX_RESIDUES || residue_count * residue_cost > MAX_WORK {
        return Err(Error::NormsTooLarge(indices[indices.len() - 1]));
    }

    let moduli = large_primes(most as usize);
    // A later prime serves only the later indices, so each table runs from the last index down.
    let table = |(rank, &modulus): (usize, &Modulus)| {
        let ring = Quotient::new(base, modulus);
        let served = &indices[prime_counts.partition_point(|&count| count <= rank as u64)..];
        let norms = ring
            .binomials(served.iter().copied())
            .map(|binomial| ring.norm(binomial));
        let mut table: Vec<_> = norms
            .map(|n| modulus.mul(n.numerator, modulus.invert(n.denominator)))
            .collect();
        table.reverse();
        table
    };
    let tables: Vec<Vec<Residue>> = moduli.par_iter().enumerate().map(table).collect();
    let inverses = garner_inverses(&moduli);
    let reconstruct = |(position, &count): (usize, &u64)| {
        let residues = tables[..count as usize]
            .iter()
            .map(|t| t[indices.len() - 1 - position]);
        chinese_remainder(&moduli, &inverses, residues)
    };
    Ok(prime_counts
        .par_iter()
        .enumerate()
        .map(reconstruct)
        .collect())
}

/// For each prime, the reciprocal modulo it of the product of the primes before it.
fn garner_inverses(moduli: &[Modulus]) -> Vec<Residue> {
    let mut product = Integer::from(1);
    let inverse = |modulus: &Modulus| {
        let inverse = modulus.invert(modulus.integer_residue(&product));
        product *= Integer::from(modulus.prime);
        inverse
    };
    moduli.iter().map(inverse).collect()
}

/// The integer of least absolute value with the given residues.
fn chinese_remainder(
    moduli: &[Modulus],
    inverses: &[Residue],
    residues: impl Iterator<Item = Residue>,
) -> Integer {
    let (mut value, mut product) = (Integer::from(0), Integer::from(1));
    for ((modulus, &inverse), residue) in moduli.iter().zip(inverses).zip(residues) {
        let digit = modulus.mul(
            modulus.sub(residue, modulus.integer_residue(&value)),
            inverse,
        );
        value.add_mul_assign(&product, Integer::from(modulus.lift(digit)));
        product *= Integer::from(modulus.prime);
    }
    value.balanced_mod(product)
}
