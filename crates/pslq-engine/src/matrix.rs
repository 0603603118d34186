//! Exact linear algebra on integer matrices, held as lists of rows.

use rayon::prelude::*;
use rug::Integer;

pub(crate) type Matrix = Vec<Vec<Integer>>;

/// Below this many limb products, waking another thread costs more than it saves.
const PARALLEL_WORK: usize = 400_000;

/// Row `i` of the identity matrix.
pub(crate) fn unit_row(width: usize, i: usize) -> impl Iterator<Item = Integer> {
    (0..width).map(move |j| {
        if i == j {
            Integer::from(1)
        } else {
            Integer::new()
        }
    })
}

pub(crate) fn dot(a: &[Integer], b: &[Integer]) -> Integer {
    let mut sum = Integer::new();
    for (x, y) in a.iter().zip(b) {
        sum += x * y;
    }
    sum
}

/// Σ factors[k] · rows[k].
pub(crate) fn combine(factors: &[Integer], rows: &[Vec<Integer>]) -> Vec<Integer> {
    let mut sums = vec![Integer::new(); rows.first().map_or(0, Vec::len)];
    for (factor, row) in factors.iter().zip(rows).filter(|(factor, _)| **factor != 0) {
        for (sum, entry) in sums.iter_mut().zip(row) {
            *sum += factor * entry;
        }
    }
    sums
}

pub(crate) fn product(left: &[Vec<Integer>], right: &[Vec<Integer>]) -> Matrix {
    let limbs = |rows: &[Vec<Integer>]| -> usize {
        rows.last()
            .into_iter()
            .flatten()
            .map(|x| x.as_limbs().len() + 2)
            .sum()
    };
    if left.len() * limbs(left) * limbs(right) < PARALLEL_WORK {
        left.iter().map(|factors| combine(factors, right)).collect()
    } else {
        left.par_iter()
            .map(|factors| combine(factors, right))
            .collect()
    }
}

/// Divides a row by the gcd of its entries.
pub fn make_primitive<'a>(row: impl IntoIterator<Item = &'a mut Integer>) {
    let (mut content, mut entries) = (Integer::new(), Vec::new());
    for entry in row {
        if !entry.is_divisible(&content) {
            content.gcd_mut(entry);
        }
        if content == 1 {
            return;
        }
        entries.push(entry);
    }
    if content > 1 {
        entries
            .into_iter()
            .for_each(|entry| entry.div_exact_mut(&content));
    }
}

pub(crate) fn negate(row: &mut [Integer]) {
    row.iter_mut().for_each(rug::ops::NegAssign::neg_assign);
}

/// Gives a row the sign with which its first nonzero entry is positive.
pub(crate) fn make_first_positive(row: &mut [Integer]) {
    if row.iter().find(|m| **m != 0).is_some_and(|m| *m < 0) {
        negate(row);
    }
}

/// The largest absolute value of an entry.
pub(crate) fn height(row: &[Integer]) -> Integer {
    let largest = row.iter().max_by(|a, b| a.cmp_abs(b));
    largest.cloned().unwrap_or_default().abs()
}

/// The position of the last entry that is not zero.
pub(crate) fn pivot(row: &[Integer]) -> Option<usize> {
    row.iter().rposition(|entry| *entry != 0)
}

/// The integer vector g with g · basis = target, by Bareiss's elimination; `None` unless the
/// square matrix `basis` has determinant ±1.
pub(crate) fn solve_unimodular(basis: &[&[Integer]], target: &[Integer]) -> Option<Vec<Integer>> {
    let n = basis.len();
    let equation = |j: usize| {
        basis
            .iter()
            .map(|row| &row[j])
            .chain([&target[j]])
            .cloned()
            .collect()
    };
    let mut system: Matrix = (0..n).map(equation).collect();
    let mut minor = Integer::from(1);
    for k in 0..n {
        let found = (k..n).find(|&i| system[i][k] != 0)?;
        system.swap(k, found);
        let (above, below) = system.split_at_mut(k + 1);
        let leader = &above[k];
        let clear = |row: &mut Vec<Integer>| {
            let factor = std::mem::take(&mut row[k]);
            for (entry, x) in row.iter_mut().zip(leader).skip(k + 1) {
                *entry *= &leader[k];
                *entry -= &factor * x;
                entry.div_exact_mut(&minor);
            }
        };
        if ((n - k) * (minor.as_limbs().len() + 2)).pow(2) < PARALLEL_WORK / 3 {
            below.iter_mut().for_each(clear);
        } else {
            below.par_iter_mut().for_each(clear);
        }
        minor.clone_from(&leader[k]);
    }
    if *minor.as_abs() != 1 {
        return None;
    }
    let mut solution = vec![Integer::new(); n];
    for (k, row) in system.iter().enumerate().rev() {
        solution[k] = (&row[n] - dot(&row[k + 1..n], &solution[k + 1..])).div_exact(&row[k]);
    }
    Some(solution)
}

/// log2 |x|, and −∞ for 0.
pub(crate) fn log2(x: &Integer) -> f64 {
    let (mantissa, exponent) = x.to_f64_exp();
    mantissa.abs().log2() + f64::from(exponent)
}

/// log2 Σ 2^x over `logs`, and −∞ for an empty sum.
pub(crate) fn log2_sum(logs: impl Iterator<Item = f64> + Clone) -> f64 {
    let largest = logs.clone().fold(f64::NEG_INFINITY, f64::max);
    if largest.is_infinite() {
        return largest;
    }
    largest + logs.map(|x| (x - largest).exp2()).sum::<f64>().log2()
}
