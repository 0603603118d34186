//! Gauss–Jordan elimination over Q, without fractions.
//!
//! A column is cleared by cross-multiplying two rows, and the result is divided by the gcd of its
//! entries. Rows are sparse, so the work follows the entries that are not zero.

use std::collections::{BTreeMap, BTreeSet};

use rug::Integer;

use crate::matrix;

/// The entries of a row that are not zero, by ascending column.
pub type SparseRow = Vec<(usize, Integer)>;

/// The span over Q of some integer rows, in reduced echelon form. Each row has coprime entries. Its
/// first column is its *pivot*, in which all other rows are zero.
///
/// ```
/// let row = |entries: &[(usize, i32)]| entries.iter().map(|&(j, x)| (j, x.into())).collect();
/// let mut echelon = pslq_engine::Echelon::default();
/// assert!(echelon.insert(row(&[(0, 2), (1, 4), (2, 6)])));
/// assert!(echelon.insert(row(&[(1, 2), (2, 1)])));
/// assert!(!echelon.insert(row(&[(0, 1), (2, 2)])));
/// assert_eq!(echelon.row(0), Some(&row(&[(0, 1), (2, 2)])));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Echelon {
    by_pivot: BTreeMap<usize, SparseRow>,
}

impl Echelon {
    /// The number of rows.
    pub fn rank(&self) -> usize {
        self.by_pivot.len()
    }

    /// The rows, by ascending pivot.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = &SparseRow> {
        self.by_pivot.values()
    }

    /// The row with this pivot.
    pub fn row(&self, pivot: usize) -> Option<&SparseRow> {
        self.by_pivot.get(&pivot)
    }

    /// What is left of `row` when its entries at the pivots are cleared, with coprime entries. It is
    /// empty if `row` lies in the span.
    pub fn reduce(&self, mut row: SparseRow) -> SparseRow {
        // Clearing one pivot brings in no other.
        let others = Vec::from_iter(row.iter().filter_map(|(column, _)| self.row(*column)));
        if others.is_empty() {
            make_primitive(&mut row);
        }
        for other in others {
            eliminate(&mut row, other);
        }
        row
    }

    /// Adds a row, and says whether that raised the rank.
    pub fn insert(&mut self, row: SparseRow) -> bool {
        let row = self.reduce(row);
        let Some(&(pivot, _)) = row.first() else {
            return false;
        };
        for (_, other) in self.by_pivot.range_mut(..pivot) {
            eliminate(other, &row);
        }
        self.by_pivot.insert(pivot, row);
        true
    }

    /// Adds the unit row of each of these `columns`, in one pass over the rows.
    pub fn insert_units(&mut self, columns: &[usize]) {
        let used = BTreeSet::from_iter(self.rows().flatten().map(|(column, _)| *column));
        let (shared, fresh): (Vec<usize>, _) = columns.iter().partition(|j| used.contains(j));
        let unit = |column| vec![(column, Integer::from(1))];
        for column in shared {
            self.insert(unit(column));
        }
        self.by_pivot
            .extend(fresh.into_iter().map(|column| (column, unit(column))));
    }
}

fn make_primitive(row: &mut SparseRow) {
    matrix::make_primitive(row.iter_mut().map(|(_, entry)| entry));
}

/// Clears from `row` the pivot of `other`.
fn eliminate(row: &mut SparseRow, other: &SparseRow) {
    let (pivot, lead) = &other[0];
    let Ok(at) = row.binary_search_by_key(pivot, |(column, _)| *column) else {
        return;
    };
    let common = Integer::from(row[at].1.gcd_ref(lead));
    let keep = Integer::from(lead.div_exact_ref(&common));
    let add = -Integer::from(row[at].1.div_exact_ref(&common));
    let mut theirs = other.iter().peekable();
    let mut merged = Vec::with_capacity(row.len() + other.len());
    for (column, mut entry) in row.drain(..) {
        while let Some((earlier, x)) = theirs.next_if(|(j, _)| *j < column) {
            merged.push((*earlier, Integer::from(x * &add)));
        }
        entry *= &keep;
        if let Some((_, x)) = theirs.next_if(|(j, _)| *j == column) {
            entry += x * &add;
        }
        if entry != 0 {
            merged.push((column, entry));
        }
    }
    merged.extend(theirs.map(|(column, x)| (*column, Integer::from(x * &add))));
    make_primitive(&mut merged);
    *row = merged;
}

/// The same for dense rows, each of which has its *last* entry as its pivot. A row may be shorter
/// than another, and then ends in zeros.
pub(crate) struct DenseEchelon(Echelon);

/// Counts the columns from the other end. It is its own inverse.
fn mirrored(column: usize) -> usize {
    usize::MAX - column
}

fn to_sparse(row: Vec<Integer>) -> SparseRow {
    let entries = row
        .into_iter()
        .enumerate()
        .rev()
        .filter(|(_, entry)| *entry != 0);
    entries
        .map(|(column, entry)| (mirrored(column), entry))
        .collect()
}

fn to_dense(row: SparseRow, width: usize) -> Vec<Integer> {
    let mut dense = vec![Integer::new(); width];
    for (column, entry) in row {
        dense[mirrored(column)] = entry;
    }
    dense
}

impl DenseEchelon {
    pub(crate) fn new(rows: impl IntoIterator<Item = Vec<Integer>>) -> Self {
        let mut echelon = Echelon::default();
        for row in rows {
            echelon.insert(to_sparse(row));
        }
        Self(echelon)
    }

    pub(crate) fn rank(&self) -> usize {
        self.0.rank()
    }

    pub(crate) fn is_pivot(&self, column: usize) -> bool {
        self.0.row(mirrored(column)).is_some()
    }

    /// Each pivot with its row of `width` entries, ascending.
    pub(crate) fn rows(&self, width: usize) -> impl Iterator<Item = (usize, Vec<Integer>)> {
        let rows = self.0.rows().rev();
        rows.map(move |row| (mirrored(row[0].0), to_dense(row.clone(), width)))
    }

    /// As [`Echelon::reduce`].
    pub(crate) fn reduce(&self, row: Vec<Integer>) -> Vec<Integer> {
        let width = row.len();
        to_dense(self.0.reduce(to_sparse(row)), width)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng, rngs::SmallRng};
    use rug::Rational;

    const WIDTH: usize = 9;

    /// The textbook's elimination, with fractions. Each row ends in a 1.
    fn gauss_jordan(rows: &[Vec<Integer>]) -> Vec<Vec<Rational>> {
        let fractions = |row: &Vec<Integer>| Vec::from_iter(row.iter().map(Rational::from));
        let (mut rest, mut done) = (Vec::from_iter(rows.iter().map(fractions)), Vec::new());
        for column in (0..WIDTH).rev() {
            let Some(found) = rest.iter().position(|row| row[column] != 0) else {
                continue;
            };
            let row = rest.remove(found);
            let pivot = Vec::from_iter(row.iter().map(|x| x.clone() / &row[column]));
            for other in rest.iter_mut().chain(&mut done) {
                let factor = other[column].clone();
                for (entry, x) in other.iter_mut().zip(&pivot) {
                    *entry -= factor.clone() * x;
                }
            }
            done.insert(0, pivot);
        }
        done
    }

    #[test]
    fn it_agrees_with_elimination_over_the_fractions() {
        let mut rng = SmallRng::seed_from_u64(1);
        for case in 0..200 {
            let density = rng.random_range(0.1..1.0);
            let mut entry =
                |_| (rng.random_range(-6..=6) * i32::from(rng.random_bool(density))).into();
            let mut rows =
                Vec::from_iter((0..case % 12).map(|_| Vec::from_iter((0..WIDTH).map(&mut entry))));
            let mut echelon = DenseEchelon::new(rows.clone());
            let units = &[2, 7][..case % 3];
            echelon
                .0
                .insert_units(&Vec::from_iter(units.iter().map(|&j| mirrored(j))));
            rows.extend(units.iter().map(|&j| matrix::unit_row(WIDTH, j).collect()));

            let scaled = |(pivot, row): (usize, Vec<Integer>)| {
                assert_eq!(row.iter().fold(Integer::new(), Integer::gcd), 1);
                Vec::from_iter(row.iter().map(|x| Rational::from((x, &row[pivot]))))
            };
            assert_eq!(
                Vec::from_iter(echelon.rows(WIDTH).map(scaled)),
                gauss_jordan(&rows)
            );
            assert!(
                rows.into_iter()
                    .flat_map(|row| echelon.reduce(row))
                    .all(|x| x == 0)
            );
        }
    }
}
