//! One pass of the block method: each diagonal block is reduced on its own in `f64`, and matrix
//! products carry that to the rest of the triangular factor.

use super::seysen::{self, Rows};
use crate::reduction::Strength;
use crate::reduction::arithmetic::dense::{Band, Dense, View};
use crate::reduction::arithmetic::grid::pow2;
use crate::reduction::arithmetic::kernel::{Kernel, dispatch};
use crate::reduction::arithmetic::real::{DoubleDouble, Real};
use crate::reduction::orthogonal::gram_schmidt::GramSchmidt;
use crate::reduction::orthogonal::householder;
use crate::reduction::orthogonal::triangular::{Triangular, drop_of};
use crate::reduction::threads;
use simd_lanes::Lanes;
use std::ops::Range;

/// Longer blocks carry more bits along the basis in a pass, and shorter ones stay in the first cache. So
/// there are three or four, as long as their rows are within these limits. Beyond some 120 rows an `f64`
/// does not suffice. Chosen on the benchmarks with 130 to 1024 numbers.
const BLOCK_ROWS: [usize; 2] = [36, 104];
const FOUR_BLOCKS_FROM: usize = 200;

/// A block with a steeper fall is reduced as if it had this one, and needs several passes. Its
/// transformation then stays within an `f64`.
const MAX_BLOCK_DROP: i64 = 32;
/// A tour of BKZ may add this much to the drop of a block.
const MAX_STEEPENING: f64 = 3.0;

/// A unimodular matrix whose column i has the new b_i in terms of the old vectors.
pub(super) struct Step {
    pub matrix: Dense<f64>,
    /// It is zero below these diagonal blocks.
    pub blocks: Vec<Range<usize>>,
    pub has_exchanges: bool,
    /// If not, the size reduction was cut short; see [`seysen::reduce`].
    pub is_whole: bool,
    locals: Vec<Local>,
}

impl Step {
    /// Takes the rows of the first block through the step, and all the squares.
    pub(super) fn apply_to_first(&self, factor: &mut Triangular) {
        self.apply_to(&mut factor.r, 0..1);
        let squares = self.locals.iter().flat_map(|local| &local.factor.squares);
        factor.squares = squares.copied().collect();
    }

    /// Takes the other rows through it. They do not depend on the first block's rows of `matrix`.
    pub(super) fn apply_to_others(&self, r: &mut Dense<DoubleDouble>) {
        self.apply_to(r, 1..self.blocks.len());
    }

    fn apply_to(&self, r: &mut Dense<DoubleDouble>, blocks: Range<usize>) {
        let mut whole = r.band();
        let bands = whole.parts(self.blocks.iter().map(Range::len));
        threads::for_each(bands.skip(blocks.start).zip(blocks), |(band, i)| {
            apply(band, &self.locals[i], &self.matrix, &self.blocks[i..]);
        });
    }
}

/// What was done within one block.
struct Local {
    transform: Dense<f64>,
    /// The new diagonal block, and beside it the old b*_j in terms of the new.
    factor: Triangular,
    inverse: Dense<f64>,
    /// The later vectors over the new b*_j, roughly.
    shares: Dense<f64>,
    has_exchanges: bool,
}

impl Local {
    /// The old b*_j in terms of the new.
    fn rotation(&self) -> View<'_, DoubleDouble> {
        let size = self.transform.rows;
        self.factor.r.part(0..size, size..2 * size)
    }
}

/// The blocks of an even or an odd pass. Each boundary of one lies in the middle of a block of the other.
fn partition(n: usize, is_odd: bool) -> Vec<Range<usize>> {
    let count = match n {
        ..FOUR_BLOCKS_FROM => n.div_ceil(BLOCK_ROWS[0]).min(3),
        _ => n.div_ceil(BLOCK_ROWS[1]).next_multiple_of(2).max(4),
    };
    let halves = 2 * count;
    let inner = (1..halves).filter(|half| halves > 2 && (half % 2 == 1) == is_odd);
    let ends: Vec<usize> = [0]
        .into_iter()
        .chain(inner)
        .chain([halves])
        .map(|half| half * n / halves)
        .collect();
    ends.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

/// So many rows are in the first block of every pass.
pub(super) fn first_rows(n: usize) -> usize {
    partition(n, true)[0].len()
}

/// Finds the step of one pass. `None` means that nothing exact could be done to some block.
pub(super) fn pass(
    factor: &Triangular,
    is_odd: bool,
    strength: Strength,
    starts: &[bool],
) -> Option<Step> {
    let n = factor.squares.len();
    let blocks = partition(n, is_odd);
    let mut locals = Vec::from_iter(blocks.iter().map(|_| None));
    let mut tasks = Vec::from_iter(blocks.iter().zip(&mut locals));
    tasks.sort_by_cached_key(|(block, _)| -potential(&factor.squares[(*block).clone()]) as i64);
    let reduce = |(block, local): (&Range<usize>, &mut _)| {
        *local = reduce_block(factor, block.clone(), strength, starts);
    };
    let ((), [mut shares, mut matrix, mut inverse]) = threads::join(
        || threads::for_each(tasks.into_iter(), reduce),
        || [(); 3].map(|()| Dense::zeros(n, n)),
    );
    let locals = locals.into_iter().collect::<Option<Vec<_>>>()?;
    let rows = Rows {
        shares: shares.band(),
        step: matrix.band(),
        inverse: inverse.band(),
    };
    let is_whole = seysen::reduce(rows, &blocks, true, &|block, mut rows| {
        let local = &locals[blocks.partition_point(|other| other.start < block.start)];
        rows.shares.set(block.end, local.shares.all());
        rows.step.set(block.start, local.transform.all());
        rows.inverse.set(block.start, local.inverse.all());
    });
    Some(Step {
        matrix,
        blocks,
        has_exchanges: locals.iter().any(|local| local.has_exchanges),
        is_whole,
        locals,
    })
}

/// What every exchange lowers, and so a measure of the work that a block with these |b*_i|² has left.
fn potential(squares: &[DoubleDouble]) -> f64 {
    let middle = (squares.len() as f64 - 1.0) / 2.0;
    let term = |(i, square): (usize, &DoubleDouble)| (middle - i as f64) * square.0.log2();
    squares.iter().enumerate().map(term).sum()
}

/// Takes the rows of the first of the `blocks` through the whole `step`. Done in parts, as it was found,
/// the rounding errors of one part would be magnified by the multiples of the next.
fn apply(
    mut rows: Band<'_, DoubleDouble>,
    local: &Local,
    step: &Dense<f64>,
    blocks: &[Range<usize>],
) {
    let (start, size) = (blocks[0].start, blocks[0].len());
    let corner = |block: &Range<usize>| {
        let step = step.part(start..block.end, block.clone());
        let shares = rows.columns(start..block.end).times(step);
        local.rotation().times(shares.all())
    };
    let corners = threads::map(blocks[1..].iter().rev(), corner);
    rows.set(start, local.factor.r.part(0..size, 0..size));
    for (block, corner) in blocks[1..].iter().rev().zip(corners) {
        rows.set(block.start, corner.all());
    }
}

/// Exchanges never steepen a block. So if it has become steeper, `f64` did not suffice for the whole of it,
/// and it is reduced in pieces.
fn reduce_block(
    whole: &Triangular,
    block: Range<usize>,
    strength: Strength,
    starts: &[bool],
) -> Option<Local> {
    let drop = |squares: &[DoubleDouble]| {
        drop_of(&Vec::from_iter(
            squares.iter().map(|x| x.to_f64().log2() / 2.0),
        ))
    };
    let most = drop(&whole.squares[block.clone()]) + MAX_STEEPENING;
    let local = try_block(whole, block.clone(), strength, starts);
    let local = local.filter(|local| drop(&local.factor.squares) <= most);
    local.or_else(|| {
        let is_start = |(k, &start): (usize, &bool)| start || k % BLOCK_ROWS[0] == 0;
        let starts = Vec::from_iter(starts.iter().enumerate().map(is_start));
        try_block(whole, block, strength, &starts)
    })
}

fn try_block(
    whole: &Triangular,
    block: Range<usize>,
    strength: Strength,
    starts: &[bool],
) -> Option<Local> {
    let (size, squares) = (block.len(), &whole.squares[block.clone()]);
    let (transform, has_exchanges) = reduce_in_doubles(whole, block.clone(), strength, starts)?;
    // Only the transformation is taken, and the block is factored anew in the full precision.
    let old = whole.r.part(block.clone(), block.clone());
    let vectors = dispatch(Coordinates(&old.times(transform.all()), squares));
    let factor = householder::factor([size, 2 * size, size], |i| vectors[i].to_vec());
    let inverse = factor.inverse();
    let later = whole.r.part(block.clone(), block.end..whole.r.columns);
    let rotation = factor.r.part(0..size, size..2 * size).rounded();
    let shares = rotation.all().times(later.rounded().all());
    Some(Local {
        transform,
        factor,
        inverse,
        shares,
        has_exchanges,
    })
}

/// The step that reduces one diagonal block, and whether it has exchanges.
pub(super) fn reduce_in_doubles(
    whole: &Triangular,
    block: Range<usize>,
    strength: Strength,
    starts: &[bool],
) -> Option<(Dense<f64>, bool)> {
    let (size, squares) = (block.len(), &whole.squares[block.clone()]);
    let old = whole.r.part(block.clone(), block.clone());
    let mut longest = 0f64;
    let softened = |square: &DoubleDouble| {
        longest = longest.max(square.to_f64());
        square.to_f64().max(longest * pow2(-2 * MAX_BLOCK_DROP))
    };
    let soft: Vec<f64> = squares.iter().map(softened).collect();
    let fresh = || GramSchmidt::from_factor(size, |i, j| old.row(j)[i].to_f64(), |j| soft[j]);
    let mut data = fresh();
    let is_reduced = dispatch(Reduce(&mut data, strength, &starts[block]));
    if !is_reduced {
        // Exchanges overflow in a block that is far from size-reduced, so it first gets that alone.
        data = fresh();
        dispatch(Reduce(&mut data, strength, &vec![true; size]));
        let is_changed = |i: usize| data.transform.row(i)[..i].iter().any(|&x| x != 0.0);
        (0..size).any(is_changed).then_some(())?;
    }
    let transform = Dense::from_fn(size, size, |j, i| data.transform.row(i)[j]);
    Some((transform, !is_reduced || data.squares != soft))
}

/// Given vectors as columns over the b*_j, and the |b*_j|², it gives as rows the orthonormal
/// coordinates of those vectors, and then of the b*_j.
struct Coordinates<'a>(&'a Dense<DoubleDouble>, &'a [DoubleDouble]);

impl Kernel for Coordinates<'_> {
    type Output = Dense<DoubleDouble>;

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) -> Self::Output {
        let size = self.1.len();
        let mut rows = Dense::zeros(2 * size, size);
        for (j, square) in self.1.iter().enumerate() {
            let length = square.sqrt();
            rows[size + j][j] = length;
            for (i, &x) in self.0[j].iter().enumerate() {
                rows[i][j] = x * length;
            }
        }
        rows
    }
}

struct Reduce<'a>(&'a mut GramSchmidt, Strength, &'a [bool]);

impl Kernel for Reduce<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> bool {
        let Self(data, strength, starts) = self;
        let delta = strength.delta();
        match (data.reduce(lanes, delta, starts), strength) {
            (Ok(()), Strength::Bkz { block, .. }) => {
                data.bkz_tour(lanes, block, delta, starts).is_ok()
            }
            (result, _) => result.is_ok(),
        }
    }
}
