//! Exact integer matrices as planes of small digits in `f64`, so that a small transformation is
//! applied by one vectorised matrix product.

use super::dense::Dense;
use super::grid::{Grid, pow2};
use super::kernel::{Kernel, dispatch};
use super::products::gemm;
use super::real::{DoubleDouble, Real, bit_length};
use crate::matrix::{self, Matrix};
use crate::reduction::threads::{self, map_rows};
use rug::integer::Order;
use rug::ops::NegAssign;
use rug::{Assign, Integer};
use simd_lanes::{Lanes, Quad};
use std::borrow::Cow;
use std::ops::Range;

/// Digits are signed and barely exceed 2^(BITS−1). A row of multipliers whose absolute sum is
/// below `MAX_ROW_SUM` then gives sums below 2^52, which are exact.
const BITS: usize = 22;
const RADIX: f64 = (1u64 << BITS) as f64;
const MAX_ROW_SUM: f64 = (1u64 << 30) as f64;
/// Adding and subtracting this rounds to a multiple of RADIX.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64 * RADIX;
/// Above this many rows, a product is worth the packing that `gemm` does, and one of long integers
/// is worth the conversion to digits if its entries have at most `MAX_PLANAR_BITS`. Both are estimates.
const MAX_TILED_ROWS: usize = 64;
const MAX_PLANAR_BITS: u32 = 1500;
/// A large matrix is cut into strips of so many columns, and a product into bands of at most so many rows,
/// each a task of its own.
const STRIP_COLUMNS: usize = 32;
const BAND_ROWS: usize = 160;

pub(crate) struct Digits {
    rows: usize,
    width: usize,
    planes: usize,
    /// Digit d of column j stands at `d · width + j` of its row; beyond the planes stand zeros.
    grid: Grid,
    product: Grid,
    scratch: Grid,
    factors: Vec<f64>,
}

impl Digits {
    /// The given `columns` of `rows`.
    pub(crate) fn new(rows: &[Vec<Integer>], columns: &[usize]) -> Self {
        let width = columns.len();
        let entries = rows.iter().flat_map(|row| columns.iter().map(|&j| &row[j]));
        let bits = entries.map(bit_length).max().unwrap_or(0) as usize;
        let planes = (bits + 2).div_ceil(BITS);
        let mut grid = Grid::zeros(rows.len(), padded(planes * width));
        let mut limbs = Vec::new();
        for (i, row) in rows.iter().enumerate() {
            for (position, &j) in columns.iter().enumerate() {
                limbs.clear();
                limbs.resize(planes * BITS / 64 + 2, 0u64);
                match row[j].to_i64() {
                    Some(short) => limbs[0] = short.unsigned_abs(),
                    None => row[j].write_digits(&mut limbs, Order::Lsf),
                }
                let sign = if row[j] < 0 { -1.0 } else { 1.0 };
                let digits = grid.row_mut(i)[position..].iter_mut().step_by(width);
                let mut carry = 0;
                for (plane, digit) in digits.take(planes).enumerate() {
                    let (limb, offset) = (plane * BITS / 64, plane * BITS % 64);
                    let pair = u128::from(limbs[limb]) | u128::from(limbs[limb + 1]) << 64;
                    let unsigned = ((pair >> offset) as i64 & ((1 << BITS) - 1)) + carry;
                    carry = (unsigned + (1 << (BITS - 1))) >> BITS;
                    *digit = sign * (unsigned - (carry << BITS)) as f64;
                }
            }
        }
        Self::of_grid(grid, [rows.len(), width, planes])
    }

    /// These `columns` of the identity matrix.
    pub(crate) fn identity(rows: usize, columns: Range<usize>) -> Self {
        let mut grid = Grid::zeros(rows, padded(columns.len()));
        for i in columns.clone() {
            grid.row_mut(i)[i - columns.start] = 1.0;
        }
        Self::of_grid(grid, [rows, columns.len(), 1])
    }

    fn of_grid(grid: Grid, [rows, width, planes]: [usize; 3]) -> Self {
        let (product, scratch, factors) = Default::default();
        Self {
            rows,
            width,
            planes,
            grid,
            product,
            scratch,
            factors,
        }
    }

    pub(crate) fn write_entry(&self, i: usize, j: usize, entry: &mut Integer) {
        let digits = self.grid.row(i)[j..]
            .iter()
            .step_by(self.width)
            .take(self.planes);
        let mut from_top = digits.clone().rev();
        let horner = |sum: i64, &digit| sum.checked_mul(1 << BITS)?.checked_add(digit as i64);
        if let Some(short) = from_top.try_fold(0, horner) {
            return entry.assign(short);
        }
        // The top digit outweighs all below it.
        let negative = digits
            .clone()
            .rev()
            .find(|&&d| d != 0.0)
            .is_some_and(|&d| d < 0.0);
        let mut limbs = vec![0u64; self.planes * BITS / 64 + 2];
        let mut carry = 0;
        for (plane, &digit) in digits.enumerate() {
            carry += if negative { -digit } else { digit } as i64;
            let (limb, offset) = (plane * BITS / 64, plane * BITS % 64);
            let pair = ((carry & ((1 << BITS) - 1)) as u128) << offset;
            limbs[limb] |= pair as u64;
            limbs[limb + 1] |= (pair >> 64) as u64;
            carry >>= BITS;
        }
        entry.assign_digits(&limbs, Order::Lsf);
        if negative {
            entry.neg_assign();
        }
    }

    /// The lowest plane that can matter once it is multiplied by 2^`scale`. That leaves room for a step
    /// and a head to magnify what is left out.
    fn first_plane(&self, scale: i64) -> usize {
        let first = (-2 * DoubleDouble::BITS - scale) / BITS as i64 - 1;
        usize::try_from(first).unwrap_or(0).min(self.planes - 1)
    }

    /// The planes that can matter at `scale`, and the number of bits that they leave out.
    pub(crate) fn upper_part(&self, scale: i64) -> (Self, i64) {
        let (first, width) = (self.first_plane(scale), self.width);
        let planes = self.planes - first;
        let mut grid = Grid::zeros(self.rows, padded(planes * width));
        for i in 0..self.rows {
            let digits = &self.grid.row(i)[first * width..self.planes * width];
            grid.row_mut(i)[..digits.len()].copy_from_slice(digits);
        }
        let part = Self::of_grid(grid, [self.rows, width, planes]);
        (part, (first * BITS) as i64)
    }

    /// The digits of column j that can matter once it is multiplied by 2^`scale`.
    pub(crate) fn leading(&self, j: usize, scale: i64) -> Leading {
        let first = self.first_plane(scale);
        let digit = |plane, i| self.grid.row(i)[(first + plane) * self.width + j];
        Leading {
            planes: Dense::from_fn(self.planes - first, self.rows, digit),
            exponent: (first * BITS) as i64,
        }
    }

    /// Adds entry (i, j) · 2^scales[j] to `basis` at (i, offset + j), for the first
    /// `scales.len()` columns, with an absolute error near 2^−64.
    #[inline(always)]
    pub(crate) fn read(&mut self, scales: &[i64], basis: &mut Grid, offset: usize) {
        let Some(&largest) = scales.iter().max() else {
            return;
        };
        let first = usize::try_from((-64 - largest) / BITS as i64 - 1).unwrap_or(0);
        for plane in first..self.planes {
            self.factors.clear();
            self.factors.extend(
                scales
                    .iter()
                    .map(|scale| pow2(scale + (plane * BITS) as i64)),
            );
            for i in 0..self.rows {
                let digits = &self.grid.row(i)[plane * self.width..];
                for ((sum, digit), factor) in basis.row_mut(i)[offset..]
                    .iter_mut()
                    .zip(digits)
                    .zip(&self.factors)
                {
                    *sum += digit * factor;
                }
            }
        }
    }

    /// [`apply`](Self::apply), for a caller that is not itself a kernel.
    pub(crate) fn apply_large(&mut self, multiplier: &Multiplier) {
        dispatch(Apply(self, multiplier));
    }

    /// Multiplies from the left, exactly.
    #[inline(always)]
    pub(crate) fn apply<L: Lanes>(&mut self, lanes: L, multiplier: &Multiplier) {
        let used = (self.planes * self.width).div_ceil(8);
        let (lowest, higher) = multiplier
            .parts
            .split_first()
            .unwrap_or((&multiplier.whole, &[]));
        // The carries reach two planes further.
        let planes = self.planes + higher.len() + 2;
        let columns = padded(planes * self.width);
        self.product.reshape(self.rows, columns);
        self.scratch.reshape(self.rows, columns);
        multiply(lanes, lowest, &self.grid, used, &mut self.product);
        for (place, part) in (1..).zip(higher) {
            // Each product may come near 2^52, so there is room for only one more.
            if self.rows > MAX_TILED_ROWS {
                carry(&self.product, self.width, &mut self.scratch);
                std::mem::swap(&mut self.product, &mut self.scratch);
            }
            multiply(lanes, part, &self.grid, used, &mut self.scratch);
            let shifted = &mut self.product.lanes_mut().as_flattened_mut()[place * self.width..];
            for (sum, x) in shifted.iter_mut().zip(self.scratch.lanes().as_flattened()) {
                *sum += x;
            }
        }
        // Two rounds of carries take 2^53 down to 2^21 + 2^10. The top planes of each row are
        // empty, so no carry crosses into the next row.
        self.grid.reshape(self.rows, columns);
        carry(&self.product, self.width, &mut self.scratch);
        carry(&self.scratch, self.width, &mut self.grid);
        self.planes = planes;
        while self.planes > 1 && self.top_plane_is_zero() {
            self.planes -= 1;
        }
    }

    #[inline(always)]
    fn top_plane_is_zero(&self) -> bool {
        let mut bits = 0;
        for i in 0..self.rows {
            for digit in &self.grid.row(i)[(self.planes - 1) * self.width..][..self.width] {
                bits |= digit.to_bits();
            }
        }
        bits << 1 == 0
    }
}

/// The leading digits of a column, with a row for each plane.
pub(crate) struct Leading {
    pub planes: Dense<f64>,
    /// That of the lowest plane.
    exponent: i64,
}

impl Leading {
    /// The numbers, times 2^`scale`, whose digits are `planes`: these, or integer combinations of them. The
    /// highest plane comes first, so whatever cancels does so exactly.
    pub(crate) fn evaluate<F: Real>(&self, planes: &Dense<f64>, scale: i64) -> Vec<F> {
        let mut sums = vec![F::default(); planes.columns];
        for plane in (0..planes.rows).rev() {
            let unit = pow2(scale + self.exponent + (plane * BITS) as i64);
            for (sum, digit) in sums.iter_mut().zip(&planes[plane]) {
                *sum = *sum + (digit * unit).into();
            }
        }
        sums
    }
}

struct Apply<'a>(&'a mut Digits, &'a Multiplier<'a>);

impl Kernel for Apply<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        self.0.apply(lanes, self.1);
    }
}

/// The strips of a matrix with so many `columns`.
pub(crate) fn strips(
    columns: usize,
) -> impl DoubleEndedIterator<Item = Range<usize>> + ExactSizeIterator {
    let starts = (0..columns).step_by(STRIP_COLUMNS);
    starts.map(move |start| start..columns.min(start + STRIP_COLUMNS))
}

/// Writes these `strips` side by side over the first columns of `rows`. New integers would take longer
/// to make and to free, and only one thread can free them at a time.
pub(crate) fn overwrite(rows: &mut Matrix, strips: &[Digits]) {
    threads::for_rows(rows, &|i, row| {
        for (strip, entries) in strips.iter().zip(row.chunks_mut(STRIP_COLUMNS)) {
            for (j, entry) in (0..strip.width).zip(entries) {
                strip.write_entry(i, j, entry);
            }
        }
    });
}

/// Multiplies `rows` from the `left` by a square matrix. If they are many, the columns with short
/// entries are multiplied as digits.
pub(crate) fn multiply_rows(left: Matrix, rows: &mut Matrix) {
    let n = left.len();
    let is_short = |x: &&Integer| bit_length(x) <= MAX_PLANAR_BITS;
    let short_columns = |matrix: &Matrix| {
        let count = |i: usize| matrix[i].iter().take_while(is_short).count();
        map_rows(n, &count).into_iter().min().unwrap_or(0)
    };
    // The plain product skips zeros.
    let mut nonzero = left.iter().flatten().filter(|x| **x != 0);
    if n <= MAX_TILED_ROWS || nonzero.nth(n * n / 8).is_none() || short_columns(&left) < n {
        *rows = matrix::product(&left, rows);
        return;
    }
    // The last column of a search is the long one.
    let split = short_columns(rows).min(rows[0].len() - 1);
    let long: Matrix = rows.iter_mut().map(|row| row.split_off(split)).collect();
    let (multiplier, long) = threads::join(
        || Multiplier::of_integers(&left),
        || threads::map(left.iter(), |factors| matrix::combine(factors, &long)),
    );
    let strip = |columns| {
        let mut strip = Digits::new(rows, &Vec::from_iter(columns));
        strip.apply_large(&multiplier);
        (strip.product, strip.scratch) = Default::default();
        strip
    };
    let ((), strips) = threads::join(|| drop(left), || threads::map(strips(split), strip));
    overwrite(rows, &strips);
    for (row, long) in rows.iter_mut().zip(long) {
        row.extend(long);
    }
}

/// A square integer matrix, split into digits if its rows are too heavy.
pub(crate) struct Multiplier<'a> {
    whole: Cow<'a, Grid>,
    /// Empty, or whole = Σ parts[p] · RADIX^p.
    parts: Vec<Grid>,
}

impl<'a> Multiplier<'a> {
    /// The entries must be below 2^52.
    #[inline(always)]
    pub(crate) fn new<L: Lanes>(lanes: L, whole: &'a Grid, rows: usize) -> Self {
        // By Cauchy–Schwarz, no row's absolute sum exceeds sqrt(rows · Σ entries²).
        let heaviest = (rows as f64 * lanes.dot(whole.lanes(), whole.lanes())).sqrt();
        Self::split(Cow::Borrowed(whole), rows, heaviest)
    }

    /// The transpose of `matrix`.
    pub(crate) fn transposing(matrix: &Dense<f64>) -> Self {
        /// So many rows are read side by side, which all stay in the first cache.
        const TILE: usize = 8;
        let n = matrix.rows;
        let (mut whole, mut sums) = (Grid::zeros(n, n), vec![0.0; n]);
        for top in (0..n).step_by(TILE) {
            let rows = Vec::from_iter((top..n.min(top + TILE)).map(|j| &matrix[j]));
            for i in 0..n {
                for (x, row) in whole.row_mut(i)[top..].iter_mut().zip(&rows) {
                    *x = row[i];
                }
            }
            for row in rows {
                sums.iter_mut()
                    .zip(row)
                    .for_each(|(sum, x)| *sum += x.abs());
            }
        }
        Self::split(Cow::Owned(whole), n, sums.into_iter().fold(0.0, f64::max))
    }

    fn of_integers(matrix: &Matrix) -> Self {
        let n = matrix.len();
        let digits = Digits::new(matrix, &Vec::from_iter(0..n));
        let part = |plane: usize| {
            let mut part = Grid::zeros(n, n);
            (0..n).for_each(|i| {
                part.row_mut(i)[..n].copy_from_slice(&digits.grid.row(i)[plane * n..][..n])
            });
            part
        };
        Self {
            whole: Cow::default(),
            parts: (0..digits.planes).map(part).collect(),
        }
    }

    #[inline(always)]
    fn split(whole: Cow<'a, Grid>, rows: usize, heaviest: f64) -> Self {
        if heaviest < MAX_ROW_SUM {
            return Self {
                whole,
                parts: Vec::new(),
            };
        }
        let mut rest = whole.lanes().as_flattened().to_vec();
        let mut parts = Vec::new();
        while rest.iter().any(|&x| x != 0.0) {
            let mut part = Grid::zeros(rows, rows);
            for (digit, x) in part
                .lanes_mut()
                .as_flattened_mut()
                .iter_mut()
                .zip(&mut rest)
            {
                let quotient = (*x + ROUNDER - ROUNDER) / RADIX;
                (*digit, *x) = (*x - quotient * RADIX, quotient);
            }
            parts.push(part);
        }
        Self { whole, parts }
    }
}

/// Rows are whole pairs of lanes.
#[inline(always)]
fn padded(columns: usize) -> usize {
    columns.next_multiple_of(8)
}

/// `product = left · right`, where only the first `used` pairs of lanes of `right` are not zero.
#[inline(always)]
fn multiply<L: Lanes>(lanes: L, left: &Grid, right: &Grid, used: usize, product: &mut Grid) {
    const TILE: usize = 6;
    let (from, to) = (right.stride(), product.stride());
    let rows = product.lanes().len() / to;
    let out: &mut [Quad] = product.lanes_mut();
    if rows > MAX_TILED_ROWS {
        let height = rows.div_ceil(rows.div_ceil(BAND_ROWS));
        let bands = (0..rows).step_by(height).zip(out.chunks_mut(height * to));
        threads::for_each(bands, |(top, out)| {
            let left = left.view(rows).part(top..rows.min(top + height), 0..rows);
            gemm(left, right.view(8 * used), out.as_flattened_mut(), 4 * to);
        });
    }
    for top in (0..rows).step_by(TILE).filter(|_| rows <= MAX_TILED_ROWS) {
        // A tile that hangs over the end repeats the last row.
        let tile: [usize; TILE] = std::array::from_fn(|r| (top + r).min(rows - 1));
        let factors: [&[f64]; TILE] = std::array::from_fn(|r| &left.row(tile[r])[..rows]);
        for pair in 0..used {
            let mut sums = [[[0.0; 4]; 2]; TILE];
            for (k, source) in (0..rows).zip(right.lanes().chunks_exact(from)) {
                let source = &source[2 * pair..][..2];
                let (a, b) = (source[0], source[1]);
                for (sum, row) in sums.iter_mut().zip(factors) {
                    let factor = [row[k]; 4];
                    *sum = [
                        lanes.mul_add(factor, a, sum[0]),
                        lanes.mul_add(factor, b, sum[1]),
                    ];
                }
            }
            for (sum, i) in sums.iter().zip(tile) {
                let target = &mut out[i * to + 2 * pair..][..2];
                (target[0], target[1]) = (sum[0], sum[1]);
            }
        }
    }
    for row in out.chunks_exact_mut(to) {
        row[2 * used..].fill([0.0; 4]);
    }
}

/// One round of carries, all at once: each digit keeps its remainder and takes the quotient of
/// the digit `width` places before it.
#[inline(always)]
fn carry(from: &Grid, width: usize, to: &mut Grid) {
    let from = from.lanes().as_flattened();
    let (head, tail) = to.lanes_mut().as_flattened_mut().split_at_mut(width);
    for (digit, x) in head.iter_mut().zip(from) {
        *digit = x - ((x + ROUNDER) - ROUNDER);
    }
    for ((digit, x), below) in tail.iter_mut().zip(&from[width..]).zip(from) {
        *digit = x - ((x + ROUNDER) - ROUNDER) + ((below + ROUNDER) - ROUNDER) * (1.0 / RADIX);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng, rngs::SmallRng};
    use simd_lanes::Portable;

    #[test]
    fn large_products_agree_with_gmp() {
        let mut rng = SmallRng::seed_from_u64(1);
        let mut random = |columns: usize, words: u32| -> Matrix {
            let mut entry =
                || (0..words).fold(Integer::new(), |x, _| (x << 64) + rng.random::<i64>());
            (0..70)
                .map(|_| (0..columns).map(|_| entry()).collect())
                .collect()
        };
        for (columns, left, right) in [(71, 1, 3), (1, 2, 2), (40, 5, 1), (3, 1, 30)] {
            let (left, right) = (random(70, left), random(columns, right));
            let (plain, mut ours) = (matrix::product(&left, &right), right);
            multiply_rows(left, &mut ours);
            assert!(ours == plain);
        }
    }

    #[test]
    fn products_agree_with_gmp_on_both_instruction_sets() {
        let mut rng = SmallRng::seed_from_u64(1);
        for trial in 0..200 {
            let (n, width) = (rng.random_range(1..15), rng.random_range(1..10));
            let mut entry = || {
                Integer::from(rng.random::<i128>() >> rng.random_range(0..128)).square()
                    - rng.random::<u128>()
            };
            let mut plain: Vec<Vec<Integer>> = (0..n)
                .map(|_| (0..width).map(|_| entry()).collect())
                .collect();
            let mut digits = Digits::new(&plain, &Vec::from_iter(0..width));
            for _ in 0..4 {
                let limit = 1i64 << rng.random_range(1..=52);
                let mut left = Grid::zeros(n, n);
                let mut product = vec![vec![Integer::new(); width]; n];
                for (i, sums) in product.iter_mut().enumerate() {
                    for (k, row) in plain.iter().enumerate() {
                        let factor = rng.random_range(1 - limit..limit);
                        left.row_mut(i)[k] = factor as f64;
                        sums.iter_mut()
                            .zip(row)
                            .for_each(|(sum, x)| *sum += x * factor);
                    }
                }
                plain = product;
                let multiplier = Multiplier::new(Portable, &left, n);
                let kernel = Apply(&mut digits, &multiplier);
                if trial % 2 == 0 {
                    dispatch(kernel)
                } else {
                    kernel.run(Portable)
                }
            }
            let mut ours = vec![vec![Integer::from(-1); width]; n];
            overwrite(&mut ours, &[digits]);
            assert_eq!(ours, plain);
        }
    }
}
