//! The start of a search among a few numbers, in machine words.
//!
//! For such a search, setting up the other methods takes longer than the work. So the first
//! hundred bits are fed here, by the textbook LLL of Schnorr and Euchner (1994) on doubles, with
//! each step repeated on exact 128-bit rows. As everywhere, doubles only choose unimodular steps.

use crate::matrix::Matrix;
use rug::Integer;

pub(crate) const MAX_DIMENSION: usize = 8;
/// The leading bits that are kept of each number, and the highest level that they serve.
const KEPT_BITS: i64 = 120;
const MAX_LEVEL: i64 = 108;
/// A round feeds this many bits. Their square must fit a double with room to spare.
const ROUND_BITS: i64 = 20;
const DELTA: f64 = 0.99;
/// A round that takes more steps, or a longer multiple of a row, has gone wrong.
const MAX_STEPS: usize = 2000;
const MAX_MULTIPLE: f64 = (1u64 << 45) as f64;

/// The coefficients, and last of all the residual.
type Row<T> = [T; MAX_DIMENSION + 1];

/// A basis that is reduced at a level up to `target`, and that level. It stops early at a row whose
/// residual may be due to the errors, which begin at the level `onset`. `None` if doubles fail.
pub(crate) fn start(
    numbers: &[Integer],
    top: i64,
    onset: i64,
    target: i64,
) -> Option<(Matrix, i64)> {
    let (n, target) = (numbers.len(), target.min(MAX_LEVEL));
    let mut rows = [[0i128; MAX_DIMENSION + 1]; MAX_DIMENSION];
    for (i, number) in numbers.iter().enumerate() {
        rows[i][i] = 1;
        rows[i][n] = Integer::from(number << (KEPT_BITS - top) as isize).to_i128()?;
    }
    let rows = &mut rows[..n];
    let is_quiet = |row: &Row<i128>| {
        let length: f64 = row[..n].iter().map(|&m| to_f64(m).abs()).sum();
        to_f64(row[n]).abs() <= 2.0 * length * ((KEPT_BITS - onset).max(0) as f64).exp2()
    };
    let mut level = 0;
    while level < target && (level == 0 || !rows.iter().any(is_quiet)) {
        level = target.min(level + ROUND_BITS);
        reduce(rows, ((level - KEPT_BITS) as f64).exp2())?;
    }
    let basis = rows
        .iter()
        .map(|row| row[..n].iter().map(|&m| m.into()).collect());
    (level > 0).then(|| (basis.collect(), level))
}

/// Much quicker than the direct conversion, for the short entries that are the rule.
fn to_f64(x: i128) -> f64 {
    match i64::try_from(x) {
        Ok(short) => short as f64,
        Err(_) => ((x >> 64) as i64 as f64).mul_add((1u128 << 64) as f64, x as u64 as f64),
    }
}

/// LLL, with the residual counting `scale` times.
fn reduce(rows: &mut [Row<i128>], scale: f64) -> Option<()> {
    let n = rows.len();
    let dot = |a: &Row<f64>, b: &Row<f64>| (0..=n).map(|i| a[i] * b[i]).sum::<f64>();
    // The Gram–Schmidt vectors, and the squares of their lengths.
    let mut stars = [[0.0; MAX_DIMENSION + 1]; MAX_DIMENSION];
    let mut squares = [0.0; MAX_DIMENSION];
    let mut k = 0;
    for _ in 0..MAX_STEPS {
        let mut star = [0.0; MAX_DIMENSION + 1];
        (0..=n).for_each(|i| star[i] = to_f64(rows[k][i]));
        star[n] *= scale;
        let (mut mu, mut is_reduced) = ([0.0; MAX_DIMENSION], true);
        for j in (0..k).rev() {
            mu[j] = dot(&star, &stars[j]) / squares[j];
            if mu[j].abs() > 0.51 {
                let multiple = (mu[j].abs() < MAX_MULTIPLE)
                    .then(|| (mu[j] + 0.5f64.copysign(mu[j])) as i64)?;
                for i in 0..=n {
                    rows[k][i] = rows[k][i].wrapping_sub(rows[j][i].wrapping_mul(multiple.into()));
                    star[i] = to_f64(rows[k][i]);
                }
                star[n] *= scale;
                // With MAX_MULTIPLE, this keeps the coefficients from wrapping. Soundness needs it.
                rows[k][..n]
                    .iter()
                    .all(|m| m.unsigned_abs() < 1 << 80)
                    .then_some(())?;
                is_reduced &= multiple.abs() < 1 << 10;
                mu[j] -= multiple as f64;
            }
        }
        if !is_reduced {
            continue;
        }
        for j in 0..k {
            (0..=n).for_each(|i| star[i] -= mu[j] * stars[j][i]);
        }
        (stars[k], squares[k]) = (star, dot(&star, &star));
        if k > 0 && squares[k] < (DELTA - mu[k - 1] * mu[k - 1]) * squares[k - 1] {
            rows.swap(k - 1, k);
            k -= 1;
        } else if k + 1 == n {
            return Some(());
        } else {
            k += 1;
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{lattice, matrix};
    use rand::{Rng, SeedableRng, rngs::SmallRng};

    #[test]
    fn words_reduce_as_well_as_exact_arithmetic() {
        let mut rng = SmallRng::seed_from_u64(1);
        for n in (2..=MAX_DIMENSION).cycle().take(70) {
            let numbers: Vec<Integer> = (0..n)
                .map(|_| (rng.random::<i128>() >> 8u32).into())
                .collect();
            let (basis, level) = start(&numbers, 120, 120, 100).unwrap();
            let basis: Vec<&[Integer]> = basis.iter().map(Vec::as_slice).collect();
            assert!(level == 100 && matrix::solve_unimodular(&basis, basis[0]).is_some());
            let knapsack = |i| {
                matrix::unit_row(n, i)
                    .map(|m| m << 20)
                    .chain([numbers[i].clone()])
                    .collect()
            };
            let rows: Matrix = (0..n).map(knapsack).collect();
            let first = matrix::combine(basis[0], &rows);
            let exact = &lattice::reduce_exactly(rows)[0];
            assert!(matrix::dot(&first, &first) <= matrix::dot(exact, exact) * 2);
        }
    }
}
