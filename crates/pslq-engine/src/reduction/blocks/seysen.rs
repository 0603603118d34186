//! Size reduction after Seysen (1993): each half of the basis is reduced on its own, and then the
//! second is rounded against all of the first at once.
//!
//! The factor and its inverse then grow only with the depth of that recursion. Rounding row by row
//! lets the inverse grow exponentially. Only the step is wanted, so `f64` suffices.

use crate::reduction::arithmetic::dense::{Band, Dense};
use rayon::prelude::*;
use std::ops::Range;

/// The same rows of three matrices: the old vectors over the new b*_j, the inverse of the new factor, and
/// the step that leads to it.
pub(super) struct Rows<'a> {
    pub shares: Band<'a, f64>,
    pub inverse: Band<'a, f64>,
    pub step: Band<'a, f64>,
}

impl Rows<'_> {
    /// Cut into parts of these lengths.
    fn parts(&mut self, lengths: impl Iterator<Item = usize> + Clone) -> Vec<Rows<'_>> {
        let others = self
            .inverse
            .parts(lengths.clone())
            .zip(self.step.parts(lengths.clone()));
        let rows = |(shares, (inverse, step))| Rows {
            shares,
            inverse,
            step,
        };
        self.shares.parts(lengths).zip(others).map(rows).collect()
    }

    fn each_block<'a>(
        &'a mut self,
        blocks: &'a [Range<usize>],
    ) -> impl IndexedParallelIterator<Item = (Rows<'a>, &'a Range<usize>)> {
        self.parts(blocks.iter().map(Range::len))
            .into_par_iter()
            .zip(blocks)
            .with_max_len(1)
    }
}

/// Reduces the `rows` of some consecutive `blocks`, once `begin` has filled in each diagonal block.
///
/// `false` means that the step would not have been exact. It is then valid but stops short. Another try on
/// the same blocks gets a level further, as the halves need no change.
pub(super) fn reduce(
    mut rows: Rows<'_>,
    blocks: &[Range<usize>],
    begin: &(impl Fn(&Range<usize>, Rows<'_>) + Sync),
) -> bool {
    if let [block] = blocks {
        begin(block, rows);
        return true;
    }
    let (first, second) = blocks.split_at(blocks.len() / 2);
    let (start, middle) = (first[0].start, second[0].start);
    let end = second[second.len() - 1].end;
    let lengths = [middle - start, end - middle].into_iter();
    let is_exact = |(rows, blocks)| reduce(rows, blocks, begin);
    let halves = rows
        .parts(lengths.clone())
        .into_par_iter()
        .zip([first, second]);
    if !halves.map(is_exact).reduce(|| true, |a, b| a && b) {
        return false;
    }
    let [upper, lower] = &mut rows.parts(lengths)[..] else {
        unreachable!("there are two lengths")
    };
    let mut join = Join {
        upper,
        lower,
        first,
        second,
        start,
        middle,
        end,
    };
    let corner = join.corner();
    let multiples = join.round(&corner);
    join.subtract(&multiples)
}

/// Two reduced halves: the blocks `first` in the rows `start..middle`, and `second` from there to `end`.
/// The *corner* of a matrix has the rows of the first half and the columns of the second.
struct Join<'a, 'b> {
    upper: &'a mut Rows<'b>,
    lower: &'a Rows<'b>,
    first: &'a [Range<usize>],
    second: &'a [Range<usize>],
    start: usize,
    middle: usize,
    end: usize,
}

impl Join<'_, '_> {
    /// The new vectors of the second half, over the b*_j of the first.
    fn corner(&mut self) -> Dense<f64> {
        let Self {
            start, middle, end, ..
        } = *self;
        let mut corner = Dense::<f64>::zeros(middle - start, end - middle);
        let mut band = corner.band();
        let bands = Vec::from_iter(band.parts(self.first.iter().map(Range::len)));
        let blocks = self.upper.each_block(self.first).zip(bands);
        blocks.for_each(|((rows, _), mut corner)| {
            for block in self.second {
                let step = self.lower.step.columns(block.clone());
                let step = step.part(0..block.end - middle, 0..block.len());
                let new = rows.shares.columns(middle..block.end).times(step);
                corner.set(block.start - middle, new.all());
            }
        });
        corner
    }

    /// The multiples of the first half that are nearest to the second. What the rounding leaves
    /// gives the corner of the inverse.
    fn round(&mut self, corner: &Dense<f64>) -> Dense<f64> {
        let Self {
            start, middle, end, ..
        } = *self;
        let mut multiples = Dense::<f64>::zeros(middle - start, end - middle);
        let mut band = multiples.band();
        let bands = Vec::from_iter(band.parts(self.first.iter().map(Range::len)));
        let blocks = self.upper.each_block(self.first).zip(bands);
        blocks.for_each(|((mut rows, own), mut multiples)| {
            let corner = corner.part(own.start - start..middle - start, 0..end - middle);
            let mut rest = rows.inverse.columns(own.start..middle).times(corner);
            multiples.update(0, rest.all(), |_, x| nearest(x));
            let rounded = multiples.columns(0..end - middle);
            rest.band().update(0, rounded, |x, multiple| multiple - x);
            for block in self.second {
                let above = 0..block.end - middle;
                let inverse = self.lower.inverse.columns(block.clone());
                let inverse = inverse.part(above.clone(), 0..block.len());
                let new = rest.part(0..own.len(), above).times(inverse);
                rows.inverse.set(block.start, new.all());
            }
        });
        multiples
    }

    /// Subtracts them in the step. `false` if that would not be exact.
    fn subtract(&mut self, multiples: &Dense<f64>) -> bool {
        let Self {
            start, middle, end, ..
        } = *self;
        let subtract = |(mut rows, own): (Rows<'_>, &Range<usize>)| {
            let multiples = multiples.part(own.start - start..middle - start, 0..end - middle);
            let step = rows.step.columns(own.start..middle);
            let removed = step.exactly_times(multiples);
            let set = |removed: Dense<f64>| rows.step.update(middle, removed.all(), |_, y| -y);
            removed.map(set).is_some()
        };
        let blocks = self.upper.each_block(self.first);
        let is_exact = blocks.map(subtract).reduce(|| true, |a, b| a && b);
        if !is_exact {
            self.upper.step.update(middle, multiples.all(), |_, _| 0.0);
        }
        is_exact
    }
}

/// An integer next to `x`, mostly without a call on processors that cannot round.
#[inline(always)]
pub(super) fn nearest(x: f64) -> f64 {
    const SHIFT: f64 = (3u64 << 51) as f64;
    if x.abs() < SHIFT / 3.0 {
        (x + SHIFT) - SHIFT
    } else {
        x.round()
    }
}
