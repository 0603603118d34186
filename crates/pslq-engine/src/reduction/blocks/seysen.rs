//! Size reduction after Seysen (1993): each half of the basis is reduced on its own, and then the
//! second is rounded against all of the first at once.
//!
//! The factor and its inverse then grow only with the depth of that recursion. Rounding row by row
//! lets the inverse grow exponentially. Only the step is wanted, so `f64` suffices.

use crate::reduction::arithmetic::dense::{Band, Dense, View};
use crate::reduction::threads;
use std::ops::Range;

/// A task rounds at most so many vectors.
const STRIP: usize = 32;

/// The same rows of three matrices: the old vectors over the new b*_j, the inverse of the new factor, and
/// the step that leads to it.
pub(super) struct Rows<'a> {
    pub shares: Band<'a, f64>,
    pub inverse: Band<'a, f64>,
    pub step: Band<'a, f64>,
}

impl Rows<'_> {
    /// Cut into two parts of these lengths.
    fn halves(&mut self, lengths: [usize; 2]) -> [Rows<'_>; 2] {
        let mut parts = [&mut self.shares, &mut self.inverse, &mut self.step]
            .map(|band| band.parts(lengths.into_iter()));
        lengths.map(|_| {
            let [shares, inverse, step] = parts
                .each_mut()
                .map(|parts| parts.next().expect("the halves make up the rows"));
            Rows {
                shares,
                inverse,
                step,
            }
        })
    }
}

/// Reduces the `rows` of some consecutive `blocks`, once `begin` has filled in each diagonal block.
/// If these `are_all` the blocks, nothing needs the inverse, and it is left unfinished.
///
/// `false` means that the step would not have been exact. It is then valid but stops short. Another try on
/// the same blocks gets a level further, as the halves need no change.
pub(super) fn reduce(
    mut rows: Rows<'_>,
    blocks: &[Range<usize>],
    are_all: bool,
    begin: &(impl Fn(&Range<usize>, Rows<'_>) + Sync),
) -> bool {
    if let [block] = blocks {
        begin(block, rows);
        return true;
    }
    let (first, second) = blocks.split_at(blocks.len() / 2);
    let lengths = [first, second].map(|half| half.iter().map(Range::len).sum());
    let [upper, lower] = rows.halves(lengths);
    let are_exact = threads::join(
        || reduce(lower, second, false, begin),
        || reduce(upper, first, false, begin),
    );
    if are_exact != (true, true) {
        return false;
    }
    let [mut upper, lower] = rows.halves(lengths);
    let (middle, strips) = (second[0].start, strips(second));
    // Some columns of a matrix that is triangular by blocks, in the rows of the second half.
    let columns_of = |band: &'_ Band<'_, f64>, strip: &Strip, left: View<'_, f64>| {
        let (height, right) = (
            strip.block_end - middle,
            band.columns(strip.columns.clone()),
        );
        let left = left.part(0..left.rows, 0..height);
        left.times(right.part(0..height, 0..right.columns))
    };
    let rounded = threads::map(strips.iter(), |strip| {
        let shares = upper.shares.columns(middle..strip.block_end);
        round(&upper, first, &columns_of(&lower.step, strip, shares))
    });
    let Some(rounded) = rounded.into_iter().collect::<Option<Vec<_>>>() else {
        return false;
    };
    for (strip, rounded) in strips.iter().zip(&rounded) {
        upper.step.set(strip.columns.start, rounded.step.all());
    }
    if !are_all {
        let mut rest = Dense::zeros(lengths[0], lengths[1]);
        for (strip, rounded) in strips.iter().zip(&rounded) {
            rest.band()
                .set(strip.columns.start - middle, rounded.rest.all());
        }
        let inverse = |strip| columns_of(&lower.inverse, strip, rest.all());
        for (strip, inverse) in strips.iter().zip(threads::map(strips.iter(), inverse)) {
            upper.inverse.set(strip.columns.start, inverse.all());
        }
    }
    true
}

/// Some vectors of one block.
struct Strip {
    columns: Range<usize>,
    block_end: usize,
}

/// The last come first, as they take longest.
fn strips(blocks: &[Range<usize>]) -> Vec<Strip> {
    let mut strips = Vec::new();
    for block in blocks.iter().rev() {
        strips.extend(block.clone().step_by(STRIP).map(|start| Strip {
            columns: start..block.end.min(start + STRIP),
            block_end: block.end,
        }));
    }
    strips
}

/// For some later vectors, in the rows of the first half.
struct Rounded {
    /// Their columns of the step.
    step: Dense<f64>,
    /// The multiples of the first half that were taken, less those that would have left nothing.
    rest: Dense<f64>,
}

/// Rounds vectors against the `blocks` of the first half, given their `shares` of its b*_j. `None` if
/// that would not be exact.
fn round(half: &Rows<'_>, blocks: &[Range<usize>], shares: &Dense<f64>) -> Option<Rounded> {
    let (start, count) = (blocks[0].start, shares.columns);
    let end = start + shares.rows;
    // The two factors of a block of rows, without the zeros before it.
    let factors = |left, right, block: &Range<usize>| {
        let (top, bottom) = (block.start - start, block.end - start);
        (
            Band::columns(left, block.start..end).part(top..bottom, 0..end - block.start),
            Dense::part(right, top..shares.rows, 0..count),
        )
    };
    let mut rest = Dense::zeros(0, count);
    for block in blocks {
        let (inverse, shares) = factors(&half.inverse, shares, block);
        rest.push_rows(inverse.times(shares));
    }
    let mut added = rest.clone();
    added.map(|x| -nearest(x));
    rest.band().update(0, added.all(), |x, added| -added - x);
    let mut step = Dense::zeros(0, count);
    for block in blocks {
        let (old, added) = factors(&half.step, &added, block);
        step.push_rows(old.exactly_times(added)?);
    }
    Some(Rounded { step, rest })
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
