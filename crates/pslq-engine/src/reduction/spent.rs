//! Leaving out the numbers of a search that can no longer be in a relation that shows.
//!
//! Say that the first k rows use only k of the numbers. They are then a basis for the search among those.
//! If the other numbers are *spent*, the other rows stay behind them, and carrying their long entries
//! along would only cost time.

use super::Lattice;
use rug::Integer;

/// A number is spent so many levels after its last good bit. A relation that has it stands out most at
/// that bit, and less at every later level. This affects only speed and reach.
const MARGIN: i64 = 48;

impl Lattice {
    /// Does `work` without the spent `numbers`. The rows must be (m, m·x).
    pub(crate) fn without_spent(&mut self, numbers: &[Integer], work: impl FnOnce(&mut Self)) {
        let Some(mut kept) = self.live_columns(numbers) else {
            return work(self);
        };
        let count = kept.len();
        kept.push(numbers.len());
        let narrow = |row: &Vec<Integer>| kept.iter().map(|&j| row[j].clone()).collect();
        let mut live = Self {
            rows: self.rows[..count].iter().map(narrow).collect(),
            columns: kept.iter().map(|&j| self.columns[j]).collect(),
            level: self.level,
        };
        work(&mut live);
        self.level = live.level;
        for (row, new) in self.rows.iter_mut().zip(live.rows) {
            kept.iter().zip(new).for_each(|(&j, entry)| row[j] = entry);
        }
    }

    /// The fewest numbers, but two or more, that leave only spent ones. `None` if all are needed.
    fn live_columns(&self, numbers: &[Integer]) -> Option<Vec<usize>> {
        let n = numbers.len();
        let is_spent = Vec::from_iter((0..n).map(|j| self.is_spent(numbers, j)));
        if !is_spent.contains(&true) {
            return None;
        }
        let mut is_used = vec![false; n];
        for (count, row) in (1..n).zip(&self.rows) {
            for (is_used, m) in is_used.iter_mut().zip(row) {
                *is_used |= *m != 0;
            }
            let (used, others): (Vec<_>, Vec<_>) = (0..n).partition(|&j| is_used[j]);
            if count > 1 && used.len() == count && others.iter().all(|&j| is_spent[j]) {
                return Some(used);
            }
        }
        None
    }

    /// Whether the error of the j-th number is in view, or that of any multiple of another that could cancel
    /// it. The second is the case of the constant term among the powers of a small number.
    fn is_spent(&self, numbers: &[Integer], j: usize) -> bool {
        let bits = |k: usize| i64::from(numbers[k].significant_bits());
        let is_in_view = |k: usize| {
            let multiple = (bits(j) - bits(k)).max(0);
            self.level + multiple > self.columns[k].onset + MARGIN
        };
        is_in_view(j) || (0..numbers.len()).all(|k| k == j || is_in_view(k))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::matrix;
    use crate::reduction::tests::knapsack;
    use rand::{SeedableRng, rngs::SmallRng};

    /// Reduces 12 numbers, of which all but the first and the last four are used up one by one, and are
    /// each smaller by `fall` bits. Gives the sizes that the live part has on the way.
    fn compare_with_the_whole(fall: usize) -> Vec<usize> {
        let [mut whole, mut part] = [(); 2].map(|()| {
            let mut lattice = knapsack(12, 40, &mut SmallRng::seed_from_u64(1));
            for j in 1..12 {
                lattice.rows[j][12] >>= fall * j.min(8);
            }
            (1..8).for_each(|j| lattice.columns[j].onset = 200 + 100 * j as i64);
            (8..12).for_each(|j| lattice.columns[j].onset = 1300);
            lattice
        });
        let numbers = Vec::from_iter(whole.rows.iter().map(|row| row[12].clone()));
        let mut sizes = Vec::new();
        for level in (20..=1300).step_by(20) {
            let reach = |lattice: &mut Lattice| {
                while lattice.level < level {
                    lattice.advance(level);
                }
                lattice.polish();
            };
            reach(&mut whole);
            part.without_spent(&numbers, |live| {
                sizes.push(live.rows.len());
                reach(live);
            });
        }
        for row in &part.rows {
            assert_eq!(matrix::dot(&row[..12], &numbers), row[12]);
        }
        let [ours, plain] = [part, whole].map(|lattice| lattice.profile(0..4).lengths);
        assert!(ours.iter().zip(plain).all(|(a, b)| (a - b).abs() < 1.0));
        sizes.dedup();
        sizes
    }

    #[test]
    fn the_short_rows_are_those_of_the_whole_lattice() {
        assert_eq!(compare_with_the_whole(0), [12, 11, 10, 9, 8, 7, 6, 5]);
        assert_eq!(compare_with_the_whole(100).last(), Some(&4));
    }
}
