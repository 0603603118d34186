//! One pass of the block method: each diagonal block is reduced on its own in `f64`, and matrix
//! products carry that to the rest of the triangular factor.

use super::dense::{Band, Dense};
use super::gram_schmidt::GramSchmidt;
use super::grid::pow2;
use super::householder;
use super::lanes::{Kernel, Lanes, dispatch};
use super::real::{DoubleDouble, Real};
use super::triangular::Triangular;
use super::{Plan, Strength};
use rayon::prelude::*;
use std::ops::Range;

/// A block has about a fifth of the rows, within these limits. Longer ones carry more bits along the
/// basis in a pass, and shorter ones stay in the first cache. Chosen on the Poisson numbers.
const BLOCK_ROWS: [usize; 2] = [36, 64];

/// A block with a steeper fall is reduced as if it had this one, and needs several passes. Its
/// transformation then stays within an `f64`.
const MAX_BLOCK_DROP: i64 = 32;

/// A unimodular matrix whose column i has the new b_i in terms of the old vectors.
pub struct Step {
    pub matrix: Dense<f64>,
    /// It is zero below these diagonal blocks.
    pub blocks: Vec<Range<usize>>,
    pub has_exchanges: bool,
}

/// What was done within one block.
struct Local {
    transform: Dense<f64>,
    /// The new diagonal block, and beside it the old b*_j in terms of the new.
    factor: Triangular,
    inverse: Dense<f64>,
    has_exchanges: bool,
}

/// The blocks of an even or an odd pass. Each boundary of one lies in the middle of a block of the other.
fn partition(n: usize, is_odd: bool) -> Vec<Range<usize>> {
    let halves = 2 * n.div_ceil((n / 5).clamp(BLOCK_ROWS[0], BLOCK_ROWS[1]));
    let inner = (1..halves).filter(|half| halves > 2 && (half % 2 == 1) == is_odd);
    let ends: Vec<usize> = [0]
        .into_iter()
        .chain(inner)
        .chain([halves])
        .map(|half| half * n / halves)
        .collect();
    ends.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

/// Makes one pass. `None` means that a transformation would not have been exact; `factor` is then spoilt.
pub(super) fn pass(factor: &mut Triangular, is_odd: bool, plan: &Plan) -> Option<Step> {
    let n = factor.squares.len();
    let blocks = partition(n, is_odd);
    let reduce = |block: &Range<usize>| reduce_block(factor, block.clone(), plan);
    let locals = blocks
        .par_iter()
        .with_max_len(1)
        .map(reduce)
        .collect::<Option<Vec<_>>>()?;
    let rough = transform(factor, &blocks, &locals);
    let multiples = multiples(&rough, &blocks, &locals);

    // Given the multiples, each row of the factor and of the step is a matter of its own.
    let mut matrix = Dense::<f64>::zeros(n, n);
    let reduce = |(i, mut band): (usize, Band<'_, DoubleDouble>)| {
        for block in &blocks[i + 1..] {
            let before = blocks[i].start..block.start;
            let removed =
                (band.columns(before.clone())).times(multiples.part(before, block.clone()));
            band.update(block.start, removed.all(), |x, y| x - y);
        }
    };
    let record = |(i, mut band): (usize, Band<'_, f64>)| {
        band.set(blocks[i].start, locals[i].transform.all());
        for block in &blocks[i + 1..] {
            let before = blocks[i].start..block.start;
            let (left, right) = (
                band.columns(before.clone()),
                multiples.part(before, block.clone()),
            );
            let removed = left.multiplies_exactly(right).then(|| left.times(right))?;
            band.update(block.start, removed.all(), |_, y| -y);
        }
        Some(())
    };
    let ((), is_exact) = rayon::join(
        || each_band(&mut factor.r, &blocks).for_each(reduce),
        || each_band(&mut matrix, &blocks).try_for_each(record),
    );
    is_exact?;
    let has_exchanges = locals.iter().any(|local| local.has_exchanges);
    Some(Step {
        matrix,
        blocks,
        has_exchanges,
    })
}

fn each_band<'a, F: Real>(
    matrix: &'a mut Dense<F>,
    blocks: &[Range<usize>],
) -> impl IndexedParallelIterator<Item = (usize, Band<'a, F>)> + use<'a, F> {
    matrix
        .bands(blocks)
        .into_par_iter()
        .enumerate()
        .with_max_len(1)
}

/// Rewrites the factor in the new vectors and the new b*_j. Returns it rounded to `f64`.
fn transform(factor: &mut Triangular, blocks: &[Range<usize>], locals: &[Local]) -> Dense<f64> {
    let mut rough = Dense::zeros(factor.r.rows, factor.r.rows);
    let bands = each_band(&mut factor.r, blocks).zip(rough.bands(blocks));
    bands.for_each(|((i, mut band), mut rough)| {
        let (own, size) = (&locals[i].factor.r, blocks[i].len());
        band.set(blocks[i].start, own.part(0..size, 0..size));
        for (block, local) in blocks.iter().zip(locals).skip(i + 1) {
            let vectors = band.columns(block.clone()).times(local.transform.all());
            let rotated = own.part(0..size, size..2 * size).times(vectors.all());
            band.set(block.start, rotated.all());
            rough.update(block.start, rotated.all(), |_, x| x.to_f64());
        }
    });
    factor.squares = Vec::from_iter(
        locals
            .iter()
            .flat_map(|local| &local.factor.squares)
            .copied(),
    );
    rough
}

/// Size reduction after Seysen: a block is rounded against all before it at once. That keeps the
/// inverse of the factor small, where rounding row by row lets it grow by 0.06 bits a row.
fn multiples(factor: &Dense<f64>, blocks: &[Range<usize>], locals: &[Local]) -> Dense<f64> {
    let mut multiples = Dense::zeros(factor.rows, factor.rows);
    each_band(&mut multiples, blocks).for_each(|(i, mut multiples)| {
        let (first, size) = (blocks[i].start, blocks[i].len());
        // These rows of the inverse of the reduced factor, from the diagonal on.
        let mut inverse = Dense::zeros(size, factor.rows - first);
        let mut inverse = inverse.band();
        inverse.set(0, locals[i].inverse.all());
        for (block, local) in blocks.iter().zip(locals).skip(i + 1) {
            let above = factor.part(first..block.start, block.clone());
            let mut quotient = inverse.columns(0..above.rows).times(above);
            multiples.update(block.start, quotient.all(), |_, x| nearest(x));
            (quotient.band()).update(0, multiples.columns(block.clone()), |x, multiple| {
                multiple - x
            });
            inverse.set(above.rows, quotient.all().times(local.inverse.all()).all());
        }
    });
    multiples
}

/// An integer next to `x`, without a call on processors that cannot round.
#[inline(always)]
fn nearest(x: f64) -> f64 {
    const SHIFT: f64 = (3u64 << 51) as f64;
    // Below −2^51 the sum would keep a fraction. Such a multiple is too large in any case.
    if x > -SHIFT / 3.0 {
        (x + SHIFT) - SHIFT
    } else {
        f64::INFINITY
    }
}

fn reduce_block(whole: &Triangular, block: Range<usize>, plan: &Plan) -> Option<Local> {
    let (size, squares) = (block.len(), &whole.squares[block.clone()]);
    let old = whole.r.part(block.clone(), block.clone());
    let mut longest = 0f64;
    let softened = |square: &DoubleDouble| {
        longest = longest.max(square.to_f64());
        square.to_f64().max(longest * pow2(-2 * MAX_BLOCK_DROP))
    };
    let soft: Vec<f64> = squares.iter().map(softened).collect();
    let mut data = GramSchmidt::from_factor(size, |i, j| old.row(j)[i].to_f64(), |j| soft[j]);
    if !dispatch(Reduce(&mut data, plan, &plan.scaling.starts[block])) {
        return None;
    }
    let has_exchanges = data.squares != soft;
    // Only the transformation is taken, and the block is factored anew in the full precision.
    let transform = Dense::from_fn(size, size, |j, i| data.transform.row(i)[j]);
    let vectors = dispatch(Coordinates(&old.times(transform.all()), squares));
    let factor = householder::factor([size, 2 * size, size], |i| vectors[i].to_vec());
    let inverse = factor.inverse();
    Some(Local {
        transform,
        factor,
        inverse,
        has_exchanges,
    })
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

struct Reduce<'a>(&'a mut GramSchmidt, &'a Plan, &'a [bool]);

impl Kernel for Reduce<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> bool {
        let Self(data, plan, starts) = self;
        let delta = plan.strength.delta();
        match (data.reduce(lanes, delta, starts), plan.strength) {
            (Ok(()), Strength::Bkz { block, .. }) => {
                data.bkz_tour(lanes, block, delta, starts).is_ok()
            }
            (result, _) => result.is_ok(),
        }
    }
}
