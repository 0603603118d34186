//! Babai's rounding against the reduced basis B of a search on numbers x.
//!
//! If u = p·x for a rational vector p, then p differs from u x/|x|² by a vector orthogonal to x,
//! whose coordinates in B are tiny because the rows are long. So the coordinates of p are nearly
//! those of u x/|x|², and their denominator shows in a continued fraction.

use crate::matrix::{self, Matrix};
use crate::run::Run;
use rug::Integer;
use rug::integer::Order;

/// Any y/(y·x) with y nearly parallel to x serves for x/|x|². It has this many bits.
const DIRECTION_BITS: u32 = 40;
/// With more numbers than these, lifting is faster than elimination, whose minors grow long.
const MAX_ELIMINATED: usize = 16;

pub(crate) struct Rounder {
    pub basis: Matrix,
    /// The coordinates of x/|x|², times 2^point.
    coordinates: Vec<Integer>,
    point: u32,
    /// The rows that are no relations. The other coordinates of p are arbitrary.
    pub informative: Vec<usize>,
    /// How many bits after the point the coordinates of a target have.
    pub good_bits: u32,
}

impl Rounder {
    /// For targets of at most `target_bits` bits. `None` if there is nothing to express them in.
    pub(crate) fn new(run: &Run<'_>, target_bits: u32, good_bits: u32) -> Option<Self> {
        let (n, numbers) = (run.dimension(), &run.problem.numbers);
        let basis = Vec::from_iter(run.lattice.rows.iter().map(|row| &row[..n]));
        let longest = numbers.iter().map(Integer::significant_bits).max()?;
        let cut = longest.saturating_sub(DIRECTION_BITS);
        let direction = Vec::from_iter(numbers.iter().map(|x| Integer::from(x >> cut)));
        let square = Some(matrix::dot(&direction, numbers)).filter(|square| *square != 0)?;
        let point = target_bits + good_bits + 8;
        let solution = match n {
            ..=MAX_ELIMINATED => matrix::solve_unimodular(&basis, &direction)?,
            _ => solve_by_lifting(&basis, direction)?,
        };
        Some(Self {
            basis: basis.iter().map(|row| row.to_vec()).collect(),
            coordinates: Vec::from_iter(solution.into_iter().map(|x| (x << point) / &square)),
            point,
            informative: (0..n).filter(|i| !run.relation_rows.contains(i)).collect(),
            good_bits,
        })
    }

    /// The coordinates of a target that has `fraction_bits` bits after its point, times 2^`good_bits`.
    pub(crate) fn coordinates(&self, target: &Integer, fraction_bits: u32) -> Vec<Integer> {
        let cut = self.point - self.good_bits + fraction_bits;
        let coordinate = |x: &Integer| Integer::from(x * target) >> cut;
        self.coordinates.iter().map(coordinate).collect()
    }

    /// A candidate (P, −t) for t·target = P·x, to be judged by the caller.
    pub(crate) fn guess(&self, target: &Integer) -> Vec<Integer> {
        let coordinates = self.coordinates(target, 0);
        let mut denominator = Integer::from(1);
        for &i in &self.informative {
            let fraction =
                Integer::from(coordinates[i].keep_bits_ref(self.good_bits)) * &denominator;
            denominator *= likely_denominator(fraction.keep_bits(self.good_bits), self.good_bits);
        }
        let nearest = |x: Integer| (((x * &denominator) >> (self.good_bits - 1)) + 1u32) >> 1u32;
        let mut row = matrix::combine(
            &coordinates.into_iter().map(nearest).collect::<Vec<_>>(),
            &self.basis,
        );
        row.push(-denominator);
        row
    }
}

/// The denominator of the convergent of numerator/2^bits that precedes its largest partial quotient.
fn likely_denominator(numerator: Integer, bits: u32) -> Integer {
    let (mut large, mut small) = (Integer::from(1) << bits, numerator);
    let (mut previous, mut current) = (Integer::new(), Integer::from(1));
    let (mut best, mut best_gain) = (current.clone(), 0);
    // Beyond half the bits every number has convergents that fit. A gain of 40 bits is no accident.
    while 2 * current.significant_bits() < bits && best_gain < 40 {
        let gain = large.significant_bits() - small.significant_bits();
        if gain > best_gain {
            (best, best_gain) = (current.clone(), gain);
        }
        if small == 0 {
            break;
        }
        let (quotient, remainder) = large.div_rem(small.clone());
        previous += quotient * &current;
        std::mem::swap(&mut previous, &mut current);
        (large, small) = (small, remainder);
    }
    best
}

/// The integer vector g with g · basis = `rest`, one word at a time from the lowest (Dixon's p-adic
/// lifting, with p = 2^64). The determinant must be ±1.
fn solve_by_lifting(basis: &[&[Integer]], mut rest: Vec<Integer>) -> Option<Vec<Integer>> {
    let inverse = inverse_in_words(basis)?;
    // Hadamard's bound on g.
    let length = |row: &[Integer]| matrix::log2(&matrix::dot(row, row)).max(0.0) / 2.0;
    let most_bits = basis.iter().map(|row| length(row)).sum::<f64>() + length(&rest);
    // The positive and the negative words of each entry.
    let mut words = vec![[Vec::new(), Vec::new()]; basis.len()];
    for _ in 0..most_bits as usize / 64 + 3 {
        let mut digits = vec![0i64; basis.len()];
        for (entry, row) in rest.iter().zip(&inverse) {
            add_multiple(&mut digits, entry.to_i64_wrapping(), row);
        }
        for ((&digit, row), [positive, negative]) in digits.iter().zip(basis).zip(&mut words) {
            positive.push(digit.max(0).unsigned_abs());
            negative.push(digit.min(0).unsigned_abs());
            for (entry, x) in rest.iter_mut().zip(*row) {
                *entry -= x * digit;
            }
        }
        rest.iter_mut().for_each(|entry| *entry >>= 64u32);
        if rest.iter().all(Integer::is_zero) {
            let integer = |words: &[u64]| Integer::from_digits(words, Order::Lsf);
            let signed =
                |[positive, negative]: &[Vec<u64>; 2]| integer(positive) - integer(negative);
            return Some(words.iter().map(signed).collect());
        }
    }
    None
}

fn add_multiple(sums: &mut [i64], factor: i64, row: &[i64]) {
    for (sum, x) in sums.iter_mut().zip(row) {
        *sum = sum.wrapping_add(factor.wrapping_mul(*x));
    }
}

/// The inverse modulo 2^64, by Gauss–Jordan elimination. `None` if the determinant is even.
fn inverse_in_words(basis: &[&[Integer]]) -> Option<Vec<Vec<i64>>> {
    let n = basis.len();
    let extended = |(i, row): (usize, &&[Integer])| {
        let unit = (0..n).map(|j| i64::from(i == j));
        Vec::from_iter(row.iter().map(Integer::to_i64_wrapping).chain(unit))
    };
    let mut rows = Vec::from_iter(basis.iter().enumerate().map(extended));
    for k in 0..n {
        let odd = (k..n).find(|&i| rows[i][k] & 1 == 1)?;
        rows.swap(k, odd);
        // An odd number is its own inverse to three bits, and each of Newton's steps doubles them.
        let pivot = rows[k][k];
        let newton = |x: i64, _| x.wrapping_mul(2i64.wrapping_sub(pivot.wrapping_mul(x)));
        let reciprocal = (0..5).fold(pivot, newton);
        let leader = Vec::from_iter(rows[k].iter().map(|x| x.wrapping_mul(reciprocal)));
        for row in &mut rows {
            let factor = row[k].wrapping_neg();
            add_multiple(&mut row[k..], factor, &leader[k..]);
        }
        rows[k] = leader;
    }
    Some(rows.into_iter().map(|row| row[n..].to_vec()).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng, rngs::SmallRng};

    #[test]
    fn lifting_agrees_with_elimination() {
        let mut rng = SmallRng::seed_from_u64(1);
        for n in 2..12 {
            let mut rows: Matrix = (0..n).map(|i| matrix::unit_row(n, i).collect()).collect();
            for step in 0..5 * n {
                let pair = [step % n, (step + rng.random_range(1..n)) % n].map(|i| rows[i].clone());
                rows[step % n] =
                    matrix::combine(&[-1, rng.random::<i32>()].map(Integer::from), &pair);
            }
            let basis = Vec::from_iter(rows.iter().map(Vec::as_slice));
            let target = Vec::from_iter((0..n).map(|_| Integer::from(rng.random::<i128>())));
            let plain = matrix::solve_unimodular(&basis, &target).unwrap();
            assert_eq!(solve_by_lifting(&basis, target), Some(plain));
        }
    }
}
