//! The bits that are fed before a pass: how many, and in which way.
//!
//! The first 20 to 50 rows take them as a [`Head`], up to three bits for each row. Where those rows cannot do
//! that, as when they are relations, up to 28 bits go directly into the factor.

use super::head::{Growing, Head};
use super::pass::first_rows;
use crate::reduction::QUIET;
use crate::reduction::arithmetic::real::{DoubleDouble, Real};
use crate::reduction::orthogonal::triangular::Triangular;
use std::ops::Range;

/// The most drop, with what is fed. An error in the lengths is about 2^(drop − 72) among 1024 numbers, and
/// a profile that is to give a bound may have a drop of some 59. Soundness does not depend on it.
const MAX_DROP: f64 = 56.0;
/// More bits at once are beyond the `f64` in which the first block is reduced.
const MOST_DIRECT: f64 = 28.0;
/// A head lengthens by at most so many bits, or else the first block would be too steep for an `f64`.
const MOST_RISE: f64 = 3.0;
/// With more growing columns, as when the errors come into view, a head seldom cancels them all.
pub(super) const MOST_HEAD_COLUMNS: usize = 2;

/// How much may be fed.
#[derive(Clone, Copy, Default)]
pub(super) struct Allowance {
    /// The bits that may go directly into the factor.
    direct: i64,
    /// The bits for each row of a [`Head`].
    rise: f64,
}

impl Allowance {
    /// A basis at rest must be fed whatever its drop. After any `halvings`, there is no head.
    pub(super) fn new(drop: f64, is_at_rest: bool, halvings: usize) -> Self {
        let room = (MAX_DROP - drop).max(0.0);
        let direct = room.min(MOST_DIRECT) as i64 >> halvings;
        Self {
            direct: direct.max(is_at_rest.into()),
            rise: if halvings == 0 {
                room.min(MOST_RISE)
            } else {
                0.0
            },
        }
    }

    /// The most bits in either way, for a basis of `n` rows.
    pub(super) fn most(self, n: usize) -> i64 {
        self.direct.max((self.rise * first_rows(n) as f64) as i64)
    }
}

pub(super) struct Fed {
    pub level: i64,
    /// The step that the factor has taken, if any.
    pub head: Option<Head>,
    /// The number of quiet rows.
    pub quiet: usize,
}

/// What the new bits do to the factor.
pub(super) struct Change {
    /// Its new first rows.
    top: Triangular,
    /// The coordinates that then join it, each with its weight.
    coordinates: Vec<(DoubleDouble, Vec<DoubleDouble>)>,
}

impl Change {
    pub(super) fn enter(self, factor: &mut Triangular) {
        for (j, square) in self.top.squares.into_iter().enumerate() {
            factor.r[j].copy_from_slice(&self.top.r[j]);
            factor.squares[j] = square;
        }
        for (weight, mut y) in self.coordinates {
            factor.add_coordinate(weight, &mut y);
        }
    }
}

/// Goes from the start of the `levels`, at most to their end. Of the factor, this needs only the
/// [`first_rows`], which are `top`, and all `own_squares`.
pub(super) fn prepare(
    mut top: Triangular,
    own_squares: &[DoubleDouble],
    columns: &[Growing],
    levels: Range<i64>,
    allowance: Allowance,
    starts: &[bool],
) -> (Fed, Change) {
    let (n, start) = (own_squares.len(), levels.start);
    let [direct, highest] =
        [allowance.direct, allowance.most(n)].map(|bits| levels.end.min(start + bits));
    let head = (highest > direct && columns.len() <= MOST_HEAD_COLUMNS)
        .then(|| Head::find(&top, columns, start..highest, starts))
        .flatten();
    let level = head.as_ref().map_or(direct, |head| head.level);

    let (mut squares, mut coordinates) = (vec![0.0; n], Vec::new());
    for growing in columns.iter().filter(|_| level > start) {
        let y: Vec<DoubleDouble> = match &head {
            Some(head) => head.coordinate(growing),
            None => growing.coordinate(&growing.digits.planes, level),
        };
        for (square, y) in squares.iter_mut().zip(&y) {
            *square += y.to_f64().powi(2);
        }
        coordinates.extend(growing.weight(start..level).map(|weight| (weight, y)));
    }
    let is_quiet = |(fed, own): &(&f64, &DoubleDouble)| **fed < QUIET * own.to_f64();
    let quiet = squares.iter().zip(own_squares).filter(is_quiet).count();
    if let Some(head) = &head {
        let rest;
        (top, rest) = head.update(&top, &coordinates);
        coordinates = Vec::from_iter((0..rest.rows).map(|j| (1.0.into(), rest[j].to_vec())));
    }
    (Fed { level, head, quiet }, Change { top, coordinates })
}
