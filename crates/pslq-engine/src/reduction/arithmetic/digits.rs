//! Exact integer matrices as planes of small digits in `f64`, so that a small transformation is
//! applied by one vectorised matrix product.

use super::dense::{Dense, gemm};
use super::grid::{Grid, pow2};
use super::kernel::{Kernel, dispatch};
use super::real::{DoubleDouble, Real};
use crate::matrix::{self, Matrix};
use rayon::prelude::*;
use rug::Integer;
use rug::integer::Order;
use simd_lanes::{Lanes, Quad};
use std::borrow::Cow;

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
        let bits = entries.map(Integer::significant_bits).max().unwrap_or(0) as usize;
        let planes = (bits + 2).div_ceil(BITS);
        let mut grid = Grid::zeros(rows.len(), padded(planes * width));
        let mut limbs = Vec::new();
        for (i, row) in rows.iter().enumerate() {
            for (position, &j) in columns.iter().enumerate() {
                limbs.clear();
                limbs.resize(planes * BITS / 64 + 2, 0u64);
                row[j].write_digits(&mut limbs, Order::Lsf);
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
        let (product, scratch, factors) = Default::default();
        Self {
            rows: rows.len(),
            width,
            planes,
            grid,
            product,
            scratch,
            factors,
        }
    }

    pub(crate) fn entry(&self, i: usize, j: usize) -> Integer {
        let digits = self.grid.row(i)[j..]
            .iter()
            .step_by(self.width)
            .take(self.planes);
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
        let magnitude = Integer::from_digits(&limbs, Order::Lsf);
        if negative { -magnitude } else { magnitude }
    }

    pub(crate) fn to_matrix(&self) -> Matrix {
        let row = |i| (0..self.width).map(|j| self.entry(i, j)).collect();
        (0..self.rows).into_par_iter().map(row).collect()
    }

    /// The digits of column j that can matter once it is multiplied by 2^`scale`.
    pub(crate) fn leading(&self, j: usize, scale: i64) -> Leading {
        let first = (-2 * DoubleDouble::BITS - scale) / BITS as i64 - 1;
        let first = usize::try_from(first).unwrap_or(0).min(self.planes);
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

/// The product of a square matrix with another. If they are large, the columns with short entries
/// are multiplied as digits.
pub(crate) fn product(left: &Matrix, right: &Matrix) -> Matrix {
    let n = left.len();
    let is_short = |x: &Integer| x.significant_bits() <= MAX_PLANAR_BITS;
    // The plain product skips zeros.
    let is_sparse = || left.iter().flatten().filter(|x| **x != 0).count() < n * n / 8;
    if n <= MAX_TILED_ROWS || is_sparse() || !left.iter().flatten().all(is_short) {
        return matrix::product(left, right);
    }
    // The last column of a search is the long one.
    let width = right[0].len();
    let split = (0..width - 1)
        .take_while(|&j| right.iter().all(|row| is_short(&row[j])))
        .count();
    let rest: Matrix = right.iter().map(|row| row[split..].to_vec()).collect();
    let multiplier = Multiplier::of_integers(left);
    let strip = |columns: &[usize]| {
        let mut digits = Digits::new(right, columns);
        digits.apply_large(&multiplier);
        digits.to_matrix()
    };
    let strips: Vec<Matrix> = Vec::from_iter(0..split)
        .par_chunks(MAX_TILED_ROWS / 2)
        .map(strip)
        .collect();
    let mut rows: Matrix = (0..n).map(|_| Vec::with_capacity(width)).collect();
    for strip in strips.into_iter().chain([matrix::product(left, &rest)]) {
        rows.iter_mut()
            .zip(strip)
            .for_each(|(row, part)| row.extend(part));
    }
    rows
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
        let (mut whole, mut heaviest) = (Grid::zeros(matrix.rows, matrix.rows), 0f64);
        for i in 0..matrix.rows {
            let row = whole.row_mut(i);
            (0..matrix.rows).for_each(|j| row[j] = matrix[j][i]);
            heaviest = heaviest.max(row.iter().map(|x| x.abs()).sum());
        }
        Self::split(Cow::Owned(whole), matrix.rows, heaviest)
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
        gemm(
            left.view(rows),
            right.view(8 * used),
            out.as_flattened_mut(),
            4 * to,
        );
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
            assert!(product(&left, &right) == matrix::product(&left, &right));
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
            for (i, row) in plain.iter().enumerate() {
                assert_eq!(*row, Vec::from_iter((0..width).map(|j| digits.entry(i, j))));
            }
        }
    }
}
