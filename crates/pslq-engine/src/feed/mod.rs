//! The multi-level iteration: keeps a lattice basis reduced while some of its columns grow.
//!
//! For a search, the rows are (m, C·m·x) for integer vectors m, and C doubles with each level.
//! Raising the level by d bits needs only the leading d bits or so of each entry. So the work is
//! handed to a truncated copy, and from there to a shorter one, down to `rounds` and `frame`; the
//! full numbers are touched only to apply the accumulated transformation.

mod digits;
mod frame;
mod grid;
mod lanes;
mod rounds;
mod walls;

use crate::Error;
use crate::matrix::{self, Matrix};
use frame::Frame;
use grid::{Grid, pow2};
use lanes::{Kernel, Lanes, dispatch};
use rounds::Rounds;
use rug::Integer;
use walls::Walls;

/// The exchange threshold for a basis that is to be read: nearly the best that exchanges can do.
const FINE_DELTA: f64 = 0.99;
/// This many steps on end without a new bit mean that `f64` cannot resolve the basis.
const MAX_IDLE_STEPS: u32 = 200;

/// At a given level, a column counts with the factor 2^(exponent + max(0, level − onset)).
#[derive(Clone, Copy)]
pub struct Column {
    pub exponent: i64,
    pub onset: i64,
}

impl Column {
    /// An onset that no level reaches.
    pub const NEVER: i64 = 1 << 60;

    #[inline(always)]
    pub fn scale(self, level: i64) -> i64 {
        self.exponent + (level - self.onset).max(0)
    }

    fn grows_by(self, level: i64) -> bool {
        self.onset < level
    }
}

/// A basis that is reduced at `level`.
pub struct Lattice {
    /// In a truncated copy, the transformation so far follows the entries that `columns` measure.
    pub rows: Matrix,
    pub columns: Vec<Column>,
    pub level: i64,
}

#[derive(PartialEq)]
pub enum Ending {
    Reached,
    /// The shape of the basis changed, and the top level should look at it.
    Early,
}

pub struct Plan {
    walls: Walls,
    delta: f64,
}

/// The Gram–Schmidt lengths of a basis.
pub struct Profile {
    /// log2 |b*_i|.
    pub lengths: Vec<f64>,
    /// Whether so few bits cancelled that the lengths are right to well under 1%.
    pub accurate: bool,
}

impl Lattice {
    /// Raises the level towards `target`, by an amount of work that suits a progress report. It
    /// stops early when a row may have become a relation.
    pub fn advance(&mut self, target: i64) -> Result<(), Error> {
        let (n, start) = (self.rows.len() as i64, self.level);
        let stride = ((target - start) / 4)
            .max(self.leaf_bits())
            .min(((1 << 32) / n.pow(3)).max(256));
        // Small bases stay well-conditioned under a lax threshold, which saves exchanges.
        let delta = if n <= 128 { 0.8 } else { FINE_DELTA };
        self.step_until(target.min(start + stride), delta, |lattice, _| {
            lattice.level > start
        })
    }

    /// Reduces the basis as far as exchanges can, at the current level.
    pub fn polish(&mut self) -> Result<(), Error> {
        self.step_until(self.level, FINE_DELTA, |_, ending| {
            ending == Ending::Reached
        })
    }

    fn step_until(
        &mut self,
        target: i64,
        delta: f64,
        done: impl Fn(&Self, Ending) -> bool,
    ) -> Result<(), Error> {
        for _ in 0..MAX_IDLE_STEPS {
            // A row that is far from size-reduced counts as long. The rows before it are then
            // lifted, and shorten it with multiples that fit an `f64`.
            let mut lengths = self.profile(0..self.rows.len()).lengths;
            for (length, row) in lengths.iter_mut().zip(&self.rows) {
                *length = length.max((self.row_bits(row) - 24) as f64);
            }
            let walls = Walls::build(&lengths);
            let plan = Plan { walls, delta };
            let (step, ending) = self.transformation(target, &plan, &plan.walls.lifts);
            self.rows = matrix::product(&step, &self.rows);
            if done(self, ending) {
                return Ok(());
            }
        }
        Err(Error::Unstable {
            dimension: self.rows.len(),
        })
    }

    /// The most bits that `Rounds` is given at once.
    fn leaf_bits(&self) -> i64 {
        250 * self.rows.len() as i64
    }

    /// Finds the transformation that reduces the basis up to `target`, from a truncated copy, and
    /// raises the level. The caller applies it to as much of the rows as it still needs.
    fn transformation(&mut self, target: i64, plan: &Plan, lifts: &[i64]) -> (Matrix, Ending) {
        let mut copy = self.truncated(target, lifts);
        let bits = target - self.level;
        let drop_measured = |rows: &mut Matrix| {
            rows.iter_mut()
                .for_each(|row| drop(row.drain(..self.columns.len())))
        };
        let mut ending = Ending::Reached;
        if bits <= self.leaf_bits() {
            ending = dispatch(Rounds {
                lattice: &mut copy,
                target,
                plan,
            });
            drop_measured(&mut copy.rows);
        } else {
            let parts = (bits / self.leaf_bits() + 1).min(4);
            for part in 1..=parts {
                let step;
                (step, ending) = copy.transformation(
                    self.level + bits * part / parts,
                    plan,
                    &vec![0; lifts.len()],
                );
                let is_last = part == parts || ending == Ending::Early;
                if is_last {
                    drop_measured(&mut copy.rows);
                }
                copy.rows = matrix::product(&step, &copy.rows);
                if is_last {
                    break;
                }
            }
        }
        self.level = copy.level;
        for (row, own) in copy.rows.iter_mut().zip(lifts) {
            for (entry, lift) in row.iter_mut().zip(lifts).filter(|(_, lift)| *lift > own) {
                *entry <<= (lift - own) as usize;
            }
        }
        (copy.rows, ending)
    }

    /// The lifted basis without the bits that cannot matter up to `target`, and an identity matrix.
    ///
    /// Rows only lengthen as the level rises, and a transformation is about as large as that
    /// growth. So an error that is small beside the shortest row now stays small beside every row.
    fn truncated(&self, target: i64, lifts: &[i64]) -> Self {
        let n = self.rows.len();
        let resolution = self.shortest_row(lifts) - 80 - n as i64 / 2;
        let cuts: Vec<i64> = self
            .columns
            .iter()
            .map(|column| (resolution - column.scale(target)).max(0))
            .collect();
        let rows = self
            .rows
            .iter()
            .zip(lifts)
            .enumerate()
            .map(|(i, (row, lift))| {
                let entries = row
                    .iter()
                    .zip(&cuts)
                    .map(|(entry, cut)| Integer::from(entry >> (cut - lift) as isize));
                entries.chain(matrix::unit_row(n, i)).collect()
            });
        let columns = self.columns.iter().zip(&cuts).map(|(column, cut)| Column {
            exponent: column.exponent + cut,
            ..*column
        });
        Self {
            rows: rows.collect(),
            columns: columns.collect(),
            level: self.level,
        }
    }

    /// log2 of the largest entry of a row, as it counts at the current level.
    fn row_bits(&self, row: &[Integer]) -> i64 {
        let entries = row
            .iter()
            .zip(&self.columns)
            .filter(|(entry, _)| **entry != 0);
        entries
            .map(|(entry, column)| i64::from(entry.significant_bits()) + column.scale(self.level))
            .max()
            .unwrap_or(0)
    }

    fn shortest_row(&self, lifts: &[i64]) -> i64 {
        self.rows
            .iter()
            .zip(lifts)
            .map(|(row, lift)| self.row_bits(row) + lift)
            .min()
            .unwrap_or(0)
    }

    /// The profile of the rows, taken in the given order.
    pub fn profile(&self, order: impl IntoIterator<Item = usize>) -> Profile {
        let n = self.rows.len();
        let mut basis = Grid::zeros(n, self.columns.len());
        let mut lengths = Vec::with_capacity(n);
        for (position, i) in order.into_iter().enumerate() {
            let bits = self.row_bits(&self.rows[i]);
            for ((x, entry), column) in basis
                .row_mut(position)
                .iter_mut()
                .zip(&self.rows[i])
                .zip(&self.columns)
            {
                let (mantissa, exponent) = entry.to_f64_exp();
                *x = mantissa * pow2(i64::from(exponent) + column.scale(self.level) - bits);
            }
            lengths.push(bits as f64);
        }
        let mut frame = Frame::new(n);
        let defect = dispatch(Factor(&mut frame, &mut basis));
        for (length, square) in lengths.iter_mut().zip(&frame.squares) {
            *length += square.log2() / 2.0;
        }
        Profile {
            lengths,
            accurate: defect <= 30,
        }
    }
}

struct Factor<'a>(&'a mut Frame, &'a mut Grid);

impl Kernel for Factor<'_> {
    type Output = i64;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> i64 {
        self.0.factor(lanes, self.1)
    }
}
