//! The small lattice of the knapsack: LLL in `f64`, and exact removal of long rows.
//!
//! Rounding can spoil only the quality of the reduction. The rows change by exact unimodular
//! steps, and one is discarded only on the evidence of exact determinants.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::DivExact;

use crate::LimitError;
use crate::limits::Budget;

const LOVASZ: f64 = 0.99;
/// Entries stay below this, so that they are exact in `f64` and inner products fit in `i128`.
const MAX_ENTRY: i128 = 1 << 52;

/// Linearly independent integer rows.
pub(super) struct Lattice {
    rows: Vec<Vec<i64>>,
    /// The rows in the Gram–Schmidt frame, a lower triangular matrix, as of the last reduction.
    triangle: Vec<Vec<f64>>,
}

fn entry(value: i128) -> Result<i64, LimitError> {
    if value.abs() < MAX_ENTRY {
        Ok(value as i64)
    } else {
        Err(LimitError::Factoring)
    }
}

fn inner_product(left: &[i64], right: &[i64]) -> i128 {
    left.iter()
        .zip(right)
        .map(|(&a, &b)| i128::from(a) * i128::from(b))
        .sum()
}

impl Lattice {
    pub(super) fn diagonal(size: usize, weight: i64) -> Self {
        let row = |i| (0..size).map(|j| if i == j { weight } else { 0 }).collect();
        Self {
            rows: (0..size).map(row).collect(),
            triangle: Vec::new(),
        }
    }

    pub(super) fn rows(&self) -> &[Vec<i64>] {
        &self.rows
    }

    /// Appends a column of zeros, and the unit vector of that column as the first row.
    pub(super) fn add_dimension(&mut self) {
        let mut unit = vec![0; self.rows[0].len()];
        unit.push(1);
        self.rows.iter_mut().for_each(|row| row.push(0));
        self.rows.insert(0, unit);
    }

    /// Replaces the last entry y of each row by 2^`bits`·y + Σ `digits[i]`·row\[i\]/`weight`.
    pub(super) fn refine_last_column(
        &mut self,
        bits: u64,
        digits: &[i64],
        weight: i64,
    ) -> Result<(), LimitError> {
        for row in &mut self.rows {
            let last = row.len() - 1;
            let fresh = inner_product(row, digits) / i128::from(weight);
            row[last] = entry((i128::from(row[last]) << bits) + fresh)?;
        }
        Ok(())
    }

    /// Modified Gram–Schmidt, from the exact rows.
    fn orthogonalise(&mut self) {
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let mut frame: Vec<Vec<f64>> = Vec::new();
        self.triangle.clear();
        for row in &self.rows {
            let mut rest: Vec<f64> = row.iter().map(|&c| c as f64).collect();
            let mut coordinates = vec![0.0; self.rows.len()];
            for (axis, coordinate) in frame.iter().zip(&mut coordinates) {
                *coordinate = dot(axis, &rest);
                rest.iter_mut()
                    .zip(axis)
                    .for_each(|(r, a)| *r -= *coordinate * a);
            }
            let norm = dot(&rest, &rest).sqrt();
            coordinates[frame.len()] = norm;
            frame.push(rest.iter().map(|r| r / norm).collect());
            self.triangle.push(coordinates);
        }
    }

    pub(super) fn reduce(&mut self, budget: &mut Budget) -> Result<(), LimitError> {
        let (size, width) = (self.rows.len(), self.rows[0].len());
        let mut position = 1;
        loop {
            // Rounding errors build up in the triangle, so it is made afresh now and then.
            budget.spend((4 * size * size * width) as u64)?;
            self.orthogonalise();
            for _ in 0..8 * size {
                if position >= size {
                    return Ok(());
                }
                self.size_reduce(position)?;
                let row = &self.triangle[position];
                let swapped = row[position - 1].hypot(row[position]);
                if swapped < LOVASZ * self.triangle[position - 1][position - 1].abs() {
                    self.swap(position, swapped);
                    position = (position - 1).max(1);
                } else {
                    position += 1;
                }
            }
        }
    }

    fn size_reduce(&mut self, position: usize) -> Result<(), LimitError> {
        let (earlier, row) = self.rows.split_at_mut(position);
        let (triangle, coordinates) = self.triangle.split_at_mut(position);
        for (j, (other, axis)) in earlier.iter().zip(triangle.iter()).enumerate().rev() {
            if coordinates[0][j].abs() <= 0.51 * axis[j].abs() {
                continue;
            }
            let multiple = (coordinates[0][j] / axis[j]).round() as i64;
            for (target, &c) in row[0].iter_mut().zip(other) {
                *target = entry(i128::from(*target) - i128::from(multiple) * i128::from(c))?;
            }
            for (target, c) in coordinates[0].iter_mut().zip(&axis[..=j]) {
                *target -= multiple as f64 * c;
            }
        }
        Ok(())
    }

    /// Swaps a row with the one before it, and restores the triangle by a Givens rotation.
    fn swap(&mut self, position: usize, norm: f64) {
        let before = position - 1;
        self.rows.swap(before, position);
        self.triangle.swap(before, position);
        let cosine = self.triangle[before][before] / norm;
        let sine = self.triangle[before][position] / norm;
        for row in &mut self.triangle[before..] {
            (row[before], row[position]) = (
                cosine * row[before] + sine * row[position],
                cosine * row[position] - sine * row[before],
            );
        }
    }

    /// Discards last rows whose Gram–Schmidt length is above √`squared_bound`. No vector within
    /// that bound involves them.
    pub(super) fn discard_long_rows(
        &mut self,
        squared_bound: u64,
        budget: &mut Budget,
    ) -> Result<(), LimitError> {
        let size = self.rows.len();
        let excess = |i: usize| self.triangle[i][i].powi(2) / squared_bound as f64;
        let long = (0..size).rev().take_while(|&i| excess(i) > 1.0).count();
        // The exact test is dear, so it waits for several rows, or for a very long one.
        if long <= size / 8 && excess(size - 1) < 1e6 {
            return Ok(());
        }
        budget.spend((size as u64).pow(5) / 32)?;
        let minors = self.gram_minors();
        let is_long = |&i: &usize| minors[i] > &minors[i - 1] * Integer::from(squared_bound);
        let discarded = (1..size).rev().take_while(is_long).count();
        self.rows.truncate(size - discarded);
        Ok(())
    }

    /// The leading principal minors of the Gram matrix, by Bareiss elimination. Their successive
    /// ratios are the squared Gram–Schmidt lengths.
    fn gram_minors(&self) -> Vec<Integer> {
        let mut minors = vec![Integer::from(1)];
        let mut eliminated: Vec<Vec<Integer>> = Vec::new();
        for (i, row) in self.rows.iter().enumerate() {
            let mut current: Vec<Integer> = Vec::new();
            for j in 0..=i {
                let other = eliminated.get(j).unwrap_or(&current);
                let mut value = Integer::from(inner_product(row, &self.rows[j]));
                for k in 0..j {
                    value =
                        (value * &minors[k + 1] - &current[k] * &other[k]).div_exact(&minors[k]);
                }
                current.push(value);
            }
            minors.push(current[i].clone());
            eliminated.push(current);
        }
        minors.split_off(1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use malachite::Rational;
    use malachite::base::num::arithmetic::traits::{Abs, Square};
    use rand::{Rng, SeedableRng, rngs::SmallRng};

    fn lattice(rows: Vec<Vec<i64>>) -> Lattice {
        Lattice {
            rows,
            triangle: Vec::new(),
        }
    }

    fn budget() -> Budget {
        Budget::new(u64::MAX, LimitError::Factoring)
    }

    /// The identity matrix, with `weights` as a further column.
    fn knapsack(weights: &[i64]) -> Lattice {
        let mut rows = Lattice::diagonal(weights.len(), 1).rows;
        for (row, weight) in rows.iter_mut().zip(weights) {
            row.push(*weight);
        }
        lattice(rows)
    }

    /// The textbook's Gram–Schmidt over Q: the μ of each row, and the squared lengths.
    fn gram_schmidt(rows: &[Vec<i64>]) -> (Vec<Vec<Rational>>, Vec<Rational>) {
        let (mut mus, mut squares) = (Vec::<Vec<Rational>>::new(), Vec::<Rational>::new());
        for (i, row) in rows.iter().enumerate() {
            let mut mu = Vec::<Rational>::new();
            for j in 0..i {
                let known: Rational = (0..j).map(|k| &mu[k] * &mus[j][k] * &squares[k]).sum();
                mu.push((Rational::from(inner_product(row, &rows[j])) - known) / &squares[j]);
            }
            let known: Rational = (0..i).map(|k| (&mu[k]).square() * &squares[k]).sum();
            squares.push(Rational::from(inner_product(row, row)) - known);
            mus.push(mu);
        }
        (mus, squares)
    }

    #[test]
    fn the_result_is_a_reduced_basis_of_the_same_lattice() {
        let mut rng = SmallRng::seed_from_u64(1);
        for size in 2..=14 {
            let weights = Vec::from_iter((0..size).map(|_| rng.random_range(-1 << 24..1 << 24)));
            let mut lattice = knapsack(&weights);
            let volume: Rational = gram_schmidt(&lattice.rows).1.iter().product();
            lattice.reduce(&mut budget()).unwrap();

            // Its rows lie in the lattice, and span the same volume.
            for row in &lattice.rows {
                assert_eq!(inner_product(row, &weights), i128::from(row[size]));
            }
            let (mus, squares) = gram_schmidt(&lattice.rows);
            assert_eq!(squares.iter().product::<Rational>(), volume);
            assert!(mus.iter().flatten().all(|mu| mu.abs() < 0.52));
            for i in 1..size {
                let swapped = &squares[i] + (&mus[i][i - 1]).square() * &squares[i - 1];
                assert!(swapped / &squares[i - 1] > 0.97, "row {i} of {size}");
            }
            for (i, minor) in lattice.gram_minors().iter().enumerate() {
                assert_eq!(squares[..=i].iter().product::<Rational>(), *minor);
            }
        }
    }

    #[test]
    fn only_the_short_vector_is_left_of_a_knapsack() {
        let (a, b, c) = (81_234_567, 27_182_818, 31_415_927);
        let mut lattice = knapsack(&[a, b, c, a - b + 2 * c]);
        lattice.reduce(&mut budget()).unwrap();
        lattice.discard_long_rows(100, &mut budget()).unwrap();
        assert!(lattice.rows == [[1, -1, 2, -1, 0]] || lattice.rows == [[-1, 1, -2, 1, 0]]);
    }

    #[test]
    fn a_row_at_the_bound_is_kept() {
        let mut lattice = lattice(vec![vec![1, 0, 0], vec![0, 10, 0], vec![0, 5, 11]]);
        lattice.reduce(&mut budget()).unwrap();
        lattice.discard_long_rows(100, &mut budget()).unwrap();
        assert_eq!(lattice.rows, [[1, 0, 0], [0, 10, 0]]);
    }

    #[test]
    fn the_limit_on_work_is_an_error() {
        let mut budget = Budget::new(10, LimitError::Factoring);
        assert_eq!(
            knapsack(&[1000, 1234]).reduce(&mut budget),
            Err(LimitError::Factoring)
        );
    }
}
