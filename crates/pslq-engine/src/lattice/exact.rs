//! LLL in integer arithmetic alone (de Weger's form): slow, and free of rounding.

use crate::matrix::{self, Matrix};
use rug::Integer;

/// The Gram–Schmidt data of independent rows, without denominators.
pub(super) struct Gram {
    /// minors[i] is the Gram determinant of the first i rows, so |b*_i|² = minors[i+1]/minors[i].
    pub(super) minors: Vec<Integer>,
    /// scaled[i][j] = μ_ij · minors[j+1], for j < i.
    pub(super) scaled: Matrix,
}

impl Gram {
    pub(super) fn of(rows: &[Vec<Integer>]) -> Self {
        let mut gram = Self {
            minors: vec![Integer::from(1)],
            scaled: Vec::new(),
        };
        for (i, row) in rows.iter().enumerate() {
            let mut own: Vec<Integer> = Vec::with_capacity(i + 1);
            for (j, other) in rows[..=i].iter().enumerate() {
                let mut entry = matrix::dot(row, other);
                for (k, (a, b)) in own
                    .iter()
                    .zip(gram.scaled.get(j).unwrap_or(&own))
                    .enumerate()
                {
                    entry *= &gram.minors[k + 1];
                    entry -= a * b;
                    entry.div_exact_mut(&gram.minors[k]);
                }
                own.push(entry);
            }
            gram.minors.extend(own.pop());
            gram.scaled.push(own);
        }
        gram
    }

    /// Brings |μ_kj| down to 1/2.
    fn size_reduce(&mut self, rows: &mut Matrix, k: usize, j: usize) {
        let minor = &self.minors[j + 1];
        if Integer::from(&self.scaled[k][j] << 1)
            .cmp_abs(minor)
            .is_le()
        {
            return;
        }
        let (multiple, remainder) = self.scaled[k][j].clone().div_rem_round(minor.clone());
        self.scaled[k][j] = remainder;
        for table in [rows, &mut self.scaled] {
            let (above, below) = table.split_at_mut(k);
            below[0]
                .iter_mut()
                .zip(&above[j])
                .for_each(|(entry, x)| *entry -= &multiple * x);
        }
    }

    /// Exchanges rows k − 1 and k if that shrinks minors[k] by the factor 0.99.
    fn exchange(&mut self, rows: &mut Matrix, k: usize) -> bool {
        let corner = self.scaled[k][k - 1].clone();
        let product =
            Integer::from(&self.minors[k - 1] * &self.minors[k + 1]) + corner.square_ref();
        if product.clone() * 100 >= self.minors[k].clone().square() * 99 {
            return false;
        }
        let minor = product.div_exact(&self.minors[k]);
        rows.swap(k - 1, k);
        let (above, below) = self.scaled.split_at_mut(k);
        above[k - 1].swap_with_slice(&mut below[0][..k - 1]);
        for row in &mut below[1..] {
            let old = std::mem::take(&mut row[k]);
            row[k] = (Integer::from(&self.minors[k + 1] * &row[k - 1]) - &corner * &old)
                .div_exact(&self.minors[k]);
            row[k - 1] = (old * &minor + &corner * &row[k]).div_exact(&self.minors[k + 1]);
        }
        self.minors[k] = minor;
        true
    }
}

/// The LLL reduction of independent rows.
pub(crate) fn reduce_exactly(mut rows: Matrix) -> Matrix {
    let mut gram = Gram::of(&rows);
    let mut k = 1;
    while k < rows.len() {
        gram.size_reduce(&mut rows, k, k - 1);
        if gram.exchange(&mut rows, k) {
            k = (k - 1).max(1);
        } else {
            (0..k - 1)
                .rev()
                .for_each(|j| gram.size_reduce(&mut rows, k, j));
            k += 1;
        }
    }
    rows
}

/// A lower bound on |v|² for every nonzero v in the lattice of these independent rows.
pub(crate) fn shortest_square_bound(rows: &[Vec<Integer>]) -> Integer {
    let squares = Gram::of(rows).minors;
    squares
        .windows(2)
        .map(|pair| Integer::from(&pair[1] / &pair[0]))
        .min()
        .unwrap_or_default()
}
