//! A subspace of Q^m, held as the linear conditions that cut it out.

use pslq_engine::Echelon;
use rug::{Integer, Rational};

use crate::Error;
use crate::identities::limits::MAX_SUBSPACE_BYTES;
use crate::lattice::content;

pub(crate) use pslq_engine::SparseRow;

/// The fractions of a row that are not zero, by ascending column.
pub(crate) type Fractions = Vec<(usize, Rational)>;

/// The size of a subspace is counted once in so many new conditions.
const COUNTED_EVERY: usize = 32;
const TOO_LARGE: Error = Error::Memory("the linear algebra on the points");

/// The conditions are in reduced echelon form, and each is solved for its lowest column. The other
/// columns are *free*: each gives a vector of the basis, which ends there.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Subspace {
    width: usize,
    conditions: Echelon,
}

/// The entry of a sparse row in a column, unless it is zero.
pub(crate) fn entry<T>(row: &[(usize, T)], column: usize) -> Option<&T> {
    row.binary_search_by_key(&column, |entry| entry.0)
        .ok()
        .map(|at| &row[at].1)
}

/// With the overhead of each integer and its allocation.
fn bytes(row: &SparseRow) -> usize {
    let size = |(_, x): &(usize, Integer)| 56 + x.significant_bits() as usize / 8;
    row.iter().map(size).sum()
}

/// Removes the columns that a row with one entry forces to zero, until there is no such row. Returns
/// for each column whether it was removed.
fn remove_forced_zeros(rows: &mut Vec<SparseRow>, width: usize) -> Vec<bool> {
    let mut is_zero = vec![false; width];
    loop {
        let count = rows.len();
        rows.retain_mut(|row| {
            row.retain(|(column, _)| !is_zero[*column]);
            if let [(column, _)] = row[..] {
                is_zero[column] = true;
            }
            row.len() > 1
        });
        if rows.len() == count {
            return is_zero;
        }
    }
}

/// Coprime integers that are proportional to these fractions.
pub(crate) fn primitive(entries: impl IntoIterator<Item = (usize, Rational)>) -> SparseRow {
    let entries: Vec<_> = entries.into_iter().filter(|(_, x)| *x != 0).collect();
    let content = content(entries.iter().map(|(_, x)| x));
    entries
        .into_iter()
        .map(|(j, x)| (j, (x / &content).into_numer_denom().0))
        .collect()
}

impl Subspace {
    pub(crate) fn whole(width: usize) -> Self {
        Self {
            width,
            conditions: Echelon::default(),
        }
    }

    /// The vectors whose product with each of the `rows` is zero. The shortest rows are taken first,
    /// which keeps the conditions sparse for as long as possible.
    pub(crate) fn kernel(
        width: usize,
        rows: impl IntoIterator<Item = SparseRow>,
    ) -> Result<Self, Error> {
        let (mut pending, mut size) = (Vec::new(), 0);
        for row in rows {
            size += bytes(&row);
            if size > 2 * MAX_SUBSPACE_BYTES {
                return Err(TOO_LARGE);
            }
            pending.push(row);
        }
        let is_zero = remove_forced_zeros(&mut pending, width);
        let zeros = Vec::from_iter((0..width).filter(|&column| is_zero[column]));
        pending.sort_by_key(Vec::len);
        let mut space = Self::whole(width);
        for row in pending {
            if space.dimension() == zeros.len() {
                break;
            }
            space.try_impose(row)?;
        }
        space.conditions.insert_units(&zeros);
        Ok(space)
    }

    /// Keeps the vectors whose product with `row` is zero. Says whether that is a new condition.
    pub(crate) fn impose(&mut self, row: SparseRow) -> bool {
        self.dimension() > 0 && self.conditions.insert(row)
    }

    /// As [`impose`](Self::impose), within the limit on memory.
    pub(crate) fn try_impose(&mut self, row: SparseRow) -> Result<bool, Error> {
        let is_new = self.impose(row);
        if is_new
            && self.conditions.rank().is_multiple_of(COUNTED_EVERY)
            && self.conditions().map(bytes).sum::<usize>() > MAX_SUBSPACE_BYTES
        {
            return Err(TOO_LARGE);
        }
        Ok(is_new)
    }

    pub(crate) fn dimension(&self) -> usize {
        self.width - self.conditions.rank()
    }

    pub(crate) fn conditions(&self) -> impl Iterator<Item = &SparseRow> {
        self.conditions.rows()
    }

    pub(crate) fn free_columns(&self) -> Vec<usize> {
        (0..self.width)
            .filter(|&j| self.conditions.row(j).is_none())
            .collect()
    }

    /// Whether some vector is not zero in this column.
    pub(crate) fn uses(&self, column: usize) -> bool {
        self.conditions.row(column).is_none_or(|row| row.len() > 1)
    }

    /// The vector that is 1 in a free column, and 0 in the others.
    pub(crate) fn vector(&self, free: usize) -> Fractions {
        let solved = |row: &SparseRow| {
            let (pivot, lead) = &row[0];
            Some((*pivot, -Rational::from((entry(row, free)?, lead))))
        };
        self.conditions()
            .take_while(|row| row[0].0 < free)
            .filter_map(solved)
            .chain([(free, 1.into())])
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng, rngs::SmallRng};

    #[test]
    fn the_kernel_is_that_of_the_rows_in_their_given_order() {
        let mut rng = SmallRng::seed_from_u64(1);
        for count in (0..200).map(|case| case % 16) {
            let mut entry = |j| {
                (
                    j,
                    (rng.random_range(-3..=3) * i32::from(rng.random_bool(0.2))).into(),
                )
            };
            let rows = Vec::from_iter((0..count).map(|_| primitive((0..12).map(&mut entry))));
            let mut plain = Subspace::whole(12);
            for row in &rows {
                plain.impose(row.clone());
            }
            let basis = |space: Subspace| {
                Vec::from_iter(space.free_columns().into_iter().map(|j| space.vector(j)))
            };
            assert_eq!(basis(Subspace::kernel(12, rows).unwrap()), basis(plain));
        }
    }

    #[test]
    fn the_basis_meets_every_condition_and_has_the_right_size() {
        // The last row is the first minus twice the second.
        let rows = [
            [0, 4, 6, -2, 1],
            [3, 0, 5, 7, 0],
            [0, 0, 0, 2, 9],
            [-6, 4, -4, -16, 1],
        ];
        let mut space = Subspace::whole(5);
        let new = rows
            .map(|row| space.impose(primitive(row.map(Rational::from).into_iter().enumerate())));
        assert_eq!(
            (new, space.free_columns()),
            ([true, true, true, false], vec![2, 4])
        );
        for (free, row) in [2, 4]
            .into_iter()
            .flat_map(|free| rows.map(|row| (free, row)))
        {
            let product: Rational = space
                .vector(free)
                .into_iter()
                .map(|(j, x)| x * row[j])
                .sum();
            assert_eq!(product, 0);
        }
    }
}
