//! The exact basis, its truncated copies, and its profile.

use super::arithmetic::digits;
use super::arithmetic::grid::Grid;
use super::arithmetic::kernel::{Kernel, dispatch};
use super::arithmetic::real::{DoubleDouble, Real, bit_length};
use super::orthogonal::gram_schmidt::GramSchmidt;
use super::orthogonal::householder;
use super::orthogonal::triangular::Triangular;
use super::threads::{self, map_rows};
use crate::matrix::{self, Matrix};
use rug::Integer;
use simd_lanes::Lanes;

/// A profile counts as accurate if cancellation leaves this many bits. Its lengths are then right
/// to well under 1%. Soundness of the bound needs it.
const ACCURATE_BITS: f64 = 16.0;
/// Up to this dimension, the bits that cancel within one row measure the whole loss, up to
/// `MAX_SMALL_DEFECT`: the inverse of a size-reduced μ grows by only 0.06 bits a row.
const MAX_SMALL_PROFILE: usize = super::MAX_SMALL;
const MAX_SMALL_DEFECT: i64 = 28;
/// Up to this dimension, `f64` gives the lengths to the few bits that the scaling needs.
const MAX_ROUGH_PROFILE: usize = 220;
/// A row may be this many bits longer than its b*_i, and one more for every eight rows of a large
/// basis, before it counts as far from size-reduced.
const USUAL_DEFECT: i64 = 24;
/// A truncated copy keeps this many bits below its shortest row, and more for its dimension.
const GUARD_BITS: i64 = 80;

/// At a given level, a column counts with the factor 2^(exponent + max(0, level − onset)).
#[derive(Clone, Copy)]
pub(crate) struct Column {
    pub exponent: i64,
    pub onset: i64,
}

impl Column {
    /// An onset that no level reaches.
    pub(crate) const NEVER: i64 = 1 << 60;

    #[inline(always)]
    pub(crate) fn scale(self, level: i64) -> i64 {
        self.exponent + (level - self.onset).max(0)
    }
}

/// A basis that is reduced at `level`, or nearly so.
pub(crate) struct Lattice {
    /// In a truncated copy, the transformation so far may follow the entries that `columns` measure.
    pub rows: Matrix,
    pub columns: Vec<Column>,
    pub level: i64,
}

/// The Gram–Schmidt lengths of a basis.
pub(crate) struct Profile {
    /// log2 |b*_i|.
    pub lengths: Vec<f64>,
    pub accurate: bool,
}

impl Lattice {
    /// The rows (m, m·x) at level 0, for exact `numbers` x. The last entry counts with 2^(`exponent` + level).
    pub(crate) fn knapsack(numbers: Vec<Integer>, exponent: i64) -> Self {
        let n = numbers.len();
        let steady = Column {
            exponent: 0,
            onset: Column::NEVER,
        };
        let row = |(i, x)| matrix::unit_row(n, i).chain([x]).collect();
        Self {
            rows: numbers.into_iter().enumerate().map(row).collect(),
            columns: [vec![steady; n], vec![Column { exponent, onset: 0 }]].concat(),
            level: 0,
        }
    }

    pub(super) fn growing_columns(&self, target: i64) -> Vec<usize> {
        (0..self.columns.len())
            .filter(|&j| self.columns[j].onset < target)
            .collect()
    }

    /// The lifted basis without the bits that cannot matter up to `target`.
    ///
    /// Rows only lengthen as the level rises, and a transformation is about as large as that
    /// growth. So an error that is small beside the shortest row now stays small beside every row.
    pub(super) fn truncated(&self, target: i64, lifts: &[i64]) -> Self {
        let n = self.rows.len() as i64;
        let resolution = self.shortest_row(lifts) - GUARD_BITS - (n / 2).min(48 + n / 8);
        let cut = |column: &Column| (resolution - column.scale(target)).max(0);
        let cuts: Vec<i64> = self.columns.iter().map(cut).collect();
        let rows = map_rows(self.rows.len(), &|i| {
            let (row, lift) = (&self.rows[i], lifts[i]);
            let mut short = Vec::with_capacity(cuts.len() + lifts.len());
            let entries = row.iter().zip(&cuts);
            short.extend(entries.map(|(entry, cut)| Integer::from(entry >> (cut - lift) as isize)));
            short
        });
        let columns = self.columns.iter().zip(&cuts).map(|(column, cut)| Column {
            exponent: column.exponent + cut,
            ..*column
        });
        Self {
            rows,
            columns: columns.collect(),
            level: self.level,
        }
    }

    /// log2 of the largest entry of each row, as it counts at the current level.
    fn row_bits(&self) -> Vec<i64> {
        map_rows(self.rows.len(), &|i| {
            let entries = self.rows[i].iter().zip(&self.columns);
            entries
                .filter(|(entry, _)| **entry != 0)
                .map(|(entry, column)| i64::from(bit_length(entry)) + column.scale(self.level))
                .max()
                .unwrap_or(0)
        })
    }

    pub(super) fn shortest_row(&self, lifts: &[i64]) -> i64 {
        let rows = self.row_bits().into_iter().zip(lifts);
        rows.map(|(bits, lift)| bits + lift).min().unwrap_or(0)
    }

    /// The factor of these rows, each in units of its own power of two.
    pub(super) fn factor(&self, rows: &[(usize, i64)]) -> Triangular {
        let vector = |position: usize| {
            let (i, unit) = rows[position];
            let scaled = |(x, column): (_, &Column)| {
                DoubleDouble::scaled(x, column.scale(self.level) - unit)
            };
            self.rows[i].iter().zip(&self.columns).map(scaled).collect()
        };
        householder::factor([rows.len(), rows.len(), self.columns.len()], vector)
    }

    /// The rows in the given order, in the orthonormal basis of their b*_j and in units of 2^`unit`.
    /// Row i ends with entry i. Each is right to some 50 bits of its length.
    pub(crate) fn triangular(&self, order: &[usize], unit: i64) -> Matrix {
        let units = self.row_bits();
        let rows = Vec::from_iter(order.iter().map(|&i| (i, units[i])));
        let factor = self.factor(&rows);
        let entry = |i: usize, j: usize| {
            let mu = if i == j { 1.0 } else { factor.r[j][i].to_f64() };
            let leading = mu * factor.squares[j].to_f64().sqrt() * 2f64.powi(128);
            Integer::from_f64(leading).unwrap_or_default() << (rows[i].1 - unit - 128) as isize
        };
        let row = |i: usize| (0..=i).map(|j| entry(i, j)).collect();
        (0..rows.len()).map(row).collect()
    }

    /// The profile, except that a row that is far from size-reduced counts as long. The rows before
    /// it are then lifted, and shorten it with multiples that fit an `f64`.
    pub(super) fn rough_lengths(&self) -> Vec<f64> {
        let n = self.rows.len();
        let usual = USUAL_DEFECT
            + if n > MAX_SMALL_PROFILE {
                n as i64 / 8
            } else {
                0
            };
        let rows = Vec::from_iter(self.row_bits().into_iter().enumerate());
        let mut lengths = if n <= MAX_ROUGH_PROFILE {
            self.small_profile(&rows).lengths
        } else {
            lengths_of(&self.factor(&rows))
        };
        for (length, (_, unit)) in lengths.iter_mut().zip(rows) {
            *length = length.max(-usual as f64) + unit as f64;
        }
        lengths
    }

    /// The profile of the rows, taken in the given order.
    pub(crate) fn profile(&self, order: impl IntoIterator<Item = usize>) -> Profile {
        let (n, units) = (self.rows.len(), self.row_bits());
        let rows = Vec::from_iter(order.into_iter().map(|i| (i, units[i])));
        let mut profile = if n <= MAX_SMALL_PROFILE {
            self.small_profile(&rows)
        } else {
            self.large_profile(&rows)
        };
        for (length, (_, unit)) in profile.lengths.iter_mut().zip(rows) {
            *length += unit as f64;
        }
        profile
    }

    fn small_profile(&self, rows: &[(usize, i64)]) -> Profile {
        let mut basis = Grid::zeros(rows.len(), self.columns.len());
        for (position, &(i, unit)) in rows.iter().enumerate() {
            let entries = self.rows[i].iter().zip(&self.columns);
            for (x, (entry, column)) in basis.row_mut(position).iter_mut().zip(entries) {
                *x = f64::scaled(entry, column.scale(self.level) - unit);
            }
        }
        let mut data = GramSchmidt::new(rows.len());
        let defect = dispatch(Factor(&mut data, &mut basis));
        Profile {
            lengths: data
                .squares
                .iter()
                .map(|square| square.log2() / 2.0)
                .collect(),
            accurate: defect <= MAX_SMALL_DEFECT,
        }
    }

    /// Rounding amounts to an error in each row of about n units in its last place. Since
    /// b*_i = Σ_j (μ⁻¹)_ij b_j, the rows of μ⁻¹ say how much of that reaches each length.
    fn large_profile(&self, rows: &[(usize, i64)]) -> Profile {
        let (factor, n) = (self.factor(rows), rows.len());
        let lengths = lengths_of(&factor);
        let reaches_in = |columns| {
            let inverse = factor.inverse_columns(columns);
            let reach = |i: usize| (0..inverse.rows).map(|j| inverse[j][i].powi(2)).sum();
            Vec::<f64>::from_iter((0..inverse.columns).map(reach))
        };
        let mut strips = threads::map(digits::strips(n).rev(), reaches_in);
        strips.reverse();
        let reaches = strips.concat();
        let is_accurate = |i: usize| {
            let reach: f64 = reaches[i];
            let error = reach.log2() / 2.0 + (n as f64).log2() - householder::BITS as f64;
            lengths[i] - error >= ACCURATE_BITS
        };
        Profile {
            accurate: (0..n).all(is_accurate),
            lengths,
        }
    }

    /// Goes to the level `target` by LLL in integers.
    pub(super) fn reduce_exactly_at(&mut self, target: i64) {
        let scales: Vec<i64> = self
            .columns
            .iter()
            .map(|column| column.scale(target))
            .collect();
        let least = scales.iter().copied().min().unwrap_or(0);
        let shift = |rows: &mut Matrix, sign: i64| {
            for (entry, scale) in rows.iter_mut().flat_map(|row| row.iter_mut().zip(&scales)) {
                *entry <<= (sign * (scale - least)) as isize;
            }
        };
        shift(&mut self.rows, 1);
        self.rows = crate::lattice::reduce_exactly(std::mem::take(&mut self.rows));
        shift(&mut self.rows, -1);
        self.level = target;
    }
}

/// log2 |b*_i|, for rows of about length 1.
fn lengths_of(factor: &Triangular) -> Vec<f64> {
    let length =
        |square: &DoubleDouble| (square.to_f64().log2() / 2.0).max(-householder::BITS as f64);
    factor.squares.iter().map(length).collect()
}

struct Factor<'a>(&'a mut GramSchmidt, &'a mut Grid);

impl Kernel for Factor<'_> {
    type Output = i64;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> i64 {
        self.0.factor(lanes, self.1)
    }
}
