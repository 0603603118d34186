//! Feeding many bits at once, by cancelling them before they enter the factor.
//!
//! Bits that are fed to the factor lengthen every vector, and cost as many bits of its precision.
//! But the first few vectors, the *head*, can take them all. So the head is reduced at the new level on
//! its own, in `f64` and some 30 bits at a time, and every other vector is rounded against it. The
//! growing coordinates of the vectors so found are no longer than the rest, and cost no precision.

use super::pass::reduce_in_doubles;
use super::seysen::nearest;
use crate::reduction::arithmetic::dense::Dense;
use crate::reduction::arithmetic::digits::Leading;
use crate::reduction::arithmetic::grid::pow2;
use crate::reduction::arithmetic::real::{DoubleDouble, Real};
use crate::reduction::orthogonal::householder;
use crate::reduction::orthogonal::triangular::Triangular;
use crate::reduction::{Column, Strength};
use std::ops::Range;

/// The bits of one round. The multiples that cancel them must be found in `f64`.
const ROUND_BITS: i64 = 30;
/// Past this, the product of a step with the digits of a column might not be exact.
const MAX_ENTRY: f64 = (1 << 24) as f64;
/// A round has failed if it leaves a growing coordinate so many times as long as the head.
const MAX_EXCESS: f64 = 256.0;

/// A growing column, in the unit of the factor.
pub(super) struct Growing {
    pub column: Column,
    pub digits: Leading,
}

impl Growing {
    /// This coordinate, at `level`, of the vectors that have these `planes` of digits.
    pub(super) fn coordinate<F: Real>(&self, planes: &Dense<f64>, level: i64) -> Vec<F> {
        self.digits.evaluate(planes, self.column.scale(level))
    }

    /// The share of its square that is new after the `levels`, if it grows there.
    pub(super) fn weight(&self, levels: Range<i64>) -> Option<DoubleDouble> {
        let growth = self.column.scale(levels.end) - self.column.scale(levels.start);
        (growth > 0).then(|| DoubleDouble::from(1.0) - pow2(-2 * growth).into())
    }
}

pub(super) struct Head {
    /// The first rows of a step, whose others are those of the identity.
    step: Dense<f64>,
    pub level: i64,
}

impl Head {
    /// Takes the pivots of `factor` through the `levels`, as far as they can cancel the new bits.
    /// That may be no way at all, as when they are relations.
    pub(super) fn find(
        factor: &Triangular,
        columns: &[Growing],
        levels: Range<i64>,
        starts: &[bool],
    ) -> Option<Self> {
        let (size, n, bits) = (factor.r.rows, factor.r.columns, levels.end - levels.start);
        let lengths = Vec::from_iter(factor.squares.iter().map(|x| x.to_f64().sqrt()));
        let old = Dense::from_fn(size, n, |j, i| factor.r[j][i].to_f64() * lengths[j]);
        let mut own = Triangular {
            r: Dense::from_fn(size, size, |j, i| factor.r[j][i]),
            squares: factor.squares.clone(),
        };
        let mut head = Self {
            step: Dense::from_fn(size, n, |j, i| f64::from(i == j)),
            level: levels.start,
        };
        let rounds = (bits + ROUND_BITS - 1) / ROUND_BITS;
        for round in 1..=rounds {
            let mut next = Self {
                step: head.step.clone(),
                level: levels.start + bits * round / rounds,
            };
            let is_reduced = next.exchange(&mut own, columns, starts).is_some()
                && next.round_others(&mut own, &old, columns).is_some();
            if !(is_reduced && next.has_cancelled(&own, columns)) {
                break;
            }
            head = next;
        }
        (head.level > levels.start).then_some(head)
    }

    /// Reduces the head at its new level. `own` is its factor at the last one, and is spoilt.
    fn exchange(
        &mut self,
        own: &mut Triangular,
        columns: &[Growing],
        starts: &[bool],
    ) -> Option<()> {
        let size = self.step.rows;
        for growing in columns {
            let y: Vec<f64> = self.coordinate(growing);
            let mut y = Vec::from_iter(y[..size].iter().map(|&y| DoubleDouble::from(y)));
            own.add_coordinate(1.0.into(), &mut y);
        }
        let (exchanges, _) = reduce_in_doubles(own, 0..size, Strength::Lll, starts)?;
        let square = self.step.part(0..size, 0..size);
        let square = square.exactly_times(exchanges.all())?;
        self.step.band().set(0, square.all());
        Some(())
    }

    /// Rounds the other vectors against the head, and makes `own` its factor again. `old` has the
    /// coordinates of the old vectors.
    fn round_others(
        &mut self,
        own: &mut Triangular,
        old: &Dense<f64>,
        columns: &[Growing],
    ) -> Option<()> {
        let (size, n) = (self.step.rows, self.step.columns);
        let mut vectors = self.applied(old);
        for growing in columns {
            vectors.push_row(&self.coordinate(growing));
        }
        // The unit vectors go along, to give the shares of the new b*_j in any vector.
        let dimension = vectors.rows;
        let vector = |i: usize| {
            let entry = |j: usize| match i.checked_sub(size) {
                None => vectors[j][i],
                Some(unit) => f64::from(unit == j),
            };
            Vec::from_iter((0..dimension).map(|j| entry(j).into()))
        };
        *own = householder::factor([size, size + dimension, dimension], vector);
        let shares = own.r.part(0..size, size..size + dimension).rounded();
        let dual = own.inverse().all().times(shares.all());
        let mut multiples = dual.all().times(vectors.part(0..dimension, size..n));
        multiples.map(nearest);
        let square = self.step.part(0..size, 0..size);
        let removed = square.exactly_times(multiples.all())?;
        self.step.band().update(size, removed.all(), |x, y| x - y);
        Some(())
    }

    fn has_cancelled(&self, own: &Triangular, columns: &[Growing]) -> bool {
        let longest = own.squares.iter().fold(0f64, |most, x| most.max(x.0));
        let is_short = |growing| {
            let limit = MAX_EXCESS * longest.sqrt();
            let y: Vec<f64> = self.coordinate(growing);
            y.iter().all(|y| y.abs() < limit)
        };
        self.step.is_below(MAX_ENTRY) && columns.iter().all(is_short)
    }

    /// Some coordinates of the new vectors, given those of the old.
    fn applied(&self, old: &Dense<f64>) -> Dense<f64> {
        let (size, n) = (self.step.rows, self.step.columns);
        let mut new = old.part(0..old.rows, 0..size).times(self.step.all());
        let kept = old.part(0..old.rows, size..n);
        new.band().update(size, kept, |x, y| x + y);
        new
    }

    /// A growing coordinate of the new vectors, at the new level.
    pub(super) fn coordinate<F: Real>(&self, growing: &Growing) -> Vec<F> {
        growing.coordinate(&self.applied(&growing.digits.planes), self.level)
    }

    /// Takes `factor` to the new vectors, and adds their growing `coordinates`, each with its weight.
    /// What is left of those across the head is given as rows.
    pub(super) fn update(
        &self,
        factor: &Triangular,
        coordinates: &[(DoubleDouble, Vec<DoubleDouble>)],
    ) -> (Triangular, Dense<DoubleDouble>) {
        let (size, n) = (self.step.rows, self.step.columns);
        let mut vectors = factor.r.part(0..size, 0..size).times(self.step.all());
        let kept = factor.r.part(0..size, size..n);
        vectors.band().update(size, kept, |x, y| x + y);
        let mut squares = factor.squares.clone();
        for (weight, y) in coordinates {
            vectors.push_row(y);
            squares.push(*weight);
        }
        vectors.scale_rows(&Vec::from_iter(squares.iter().map(|square| square.sqrt())));

        let vector = |i: usize| Vec::from_iter((0..vectors.rows).map(|j| vectors[j][i]));
        householder::factor_with_rest([size, n, vectors.rows], vector)
    }

    /// This step and then a `later` one. `None` if that would not be exact.
    pub(super) fn followed_by(&self, later: &Dense<f64>) -> Option<Dense<f64>> {
        let rows = self.step.all().exactly_times(later.all())?;
        let mut both = later.clone();
        (0..rows.rows).for_each(|j| both[j].copy_from_slice(&rows[j]));
        Some(both)
    }
}
