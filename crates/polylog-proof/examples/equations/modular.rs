//! Linear algebra modulo the prime 2^61 − 1, and the way back to integers.

use std::collections::{BTreeMap, HashMap};

use malachite::base::num::arithmetic::traits::{Lcm, ModInverse};

pub(crate) const PRIME: u64 = (1 << 61) - 1;

/// The entries that are not 0, by position.
pub(crate) type Sparse = BTreeMap<usize, u64>;

/// a·b + c.
pub(crate) fn mul_add(a: u64, b: u64, c: u64) -> u64 {
    let product = u128::from(a) * u128::from(b) + u128::from(c);
    let sum = (product as u64 & PRIME) + (product >> 61) as u64;
    if sum >= PRIME { sum - PRIME } else { sum }
}

pub(crate) fn mul(a: u64, b: u64) -> u64 {
    mul_add(a, b, 0)
}

pub(crate) fn negative(a: u64) -> u64 {
    if a == 0 { 0 } else { PRIME - a }
}

pub(crate) fn power(a: u64, exponent: u32) -> u64 {
    (0..exponent).fold(1, |product, _| mul(product, a))
}

pub(crate) fn residue(a: i32) -> u64 {
    i64::from(a).rem_euclid(PRIME as i64) as u64
}

fn inverse(a: u64) -> u64 {
    a.mod_inverse(PRIME).expect("the modulus is prime")
}

/// The relations among some columns: each as a combination of earlier ones, where it is one.
///
/// `random_row` gives the values of a random functional on them. Rows are drawn until one depends on
/// those before it. If that is chance, a relation is false, which the tests of the crate would show.
pub(crate) fn kernel(mut random_row: impl FnMut() -> Vec<u64>) -> Vec<Sparse> {
    let mut rows: BTreeMap<usize, Vec<u64>> = BTreeMap::new();
    let width = loop {
        let mut row = random_row();
        for (&pivot, other) in &rows {
            let multiple = negative(row[pivot]);
            for (a, &b) in row[pivot..].iter_mut().zip(&other[pivot..]) {
                *a = mul_add(multiple, b, *a);
            }
        }
        let Some(pivot) = row.iter().position(|&a| a != 0) else {
            break row.len();
        };
        let scale = inverse(row[pivot]);
        rows.insert(pivot, row.iter().map(|&a| mul(a, scale)).collect());
    };
    let relation = |free: usize| {
        let mut relation = Sparse::from([(free, 1)]);
        for (&pivot, row) in rows.range(..free).rev() {
            let sum = (relation.iter()).fold(0, |sum, (&j, &c)| mul_add(c, row[j], sum));
            if sum != 0 {
                relation.insert(pivot, negative(sum));
            }
        }
        relation
    };
    let free = (0..width).filter(|column| !rows.contains_key(column));
    free.map(relation).collect()
}

/// Subtracts a multiple of one vector from another, for as long as that makes any shorter.
pub(crate) fn shorten(basis: &mut [Sparse]) {
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        basis.sort_by_key(Sparse::len);
        for k in 0..basis.len() {
            let tool = Vec::from_iter(basis[k].iter().map(|(&j, &c)| (j, c, inverse(c))));
            for (_, vector) in basis.iter_mut().enumerate().filter(|other| other.0 != k) {
                let ratios = tool.iter().filter_map(|&(j, _, inverse)| {
                    vector.get(&j).map(|&c| negative(mul(c, inverse)))
                });
                let ratios = Vec::from_iter(ratios);
                let new_terms = tool.len() - ratios.len();
                if new_terms >= ratios.len() {
                    continue;
                }
                let (cancelled, multiple) = commonest(&ratios);
                if cancelled > new_terms {
                    for &(j, c, _) in &tool {
                        let entry = vector.entry(j).or_default();
                        *entry = mul_add(multiple, c, *entry);
                    }
                    vector.retain(|_, c| *c != 0);
                    has_changed = true;
                }
            }
        }
    }
}

/// How often the commonest value occurs, and that value.
fn commonest(values: &[u64]) -> (usize, u64) {
    let mut counts = HashMap::new();
    for &value in values {
        *counts.entry(value).or_default() += 1;
    }
    let counted = counts.into_iter().map(|(value, count)| (count, value));
    counted.max().expect("there are values")
}

/// The multiple of a vector whose entries are small coprime integers, the last of them positive.
pub(crate) fn integers(vector: &Sparse) -> Option<Vec<(usize, i64)>> {
    let scale = inverse(*vector.values().next_back()?);
    let mut denominator = 1_u64;
    for &c in vector.values() {
        denominator = denominator.lcm(self::denominator(mul(c, scale))?);
    }
    let balanced = |c: u64| c as i64 - if c > PRIME / 2 { PRIME as i64 } else { 0 };
    let scale = mul(scale, denominator);
    Some(Vec::from_iter(
        vector.iter().map(|(&j, &c)| (j, balanced(mul(c, scale)))),
    ))
}

/// The denominator of the simple fraction with this residue. It is that of the convergent of
/// `residue`/`PRIME` before a partial quotient so large that it is unlikely to be chance.
fn denominator(residue: u64) -> Option<u64> {
    const LARGE: u64 = 1 << 16;
    let (mut a, mut b, mut before, mut denominator) = (PRIME, residue, 0, 1);
    let mut best = (0, 0);
    while b != 0 {
        best = best.max((a / b, denominator));
        (a, b, before, denominator) = (b, a % b, denominator, before + a / b * denominator);
    }
    (best.0 >= LARGE).then_some(best.1)
}
