//! Floating-point matrices and their products, for the block method.

use super::grid::{exponent, pow2};
use super::kernel::{Kernel, dispatch, dispatch_wide};
use super::real::{DoubleDouble, Real};
use simd_lanes::Lanes;
use std::ops::{Index, IndexMut, Range};

/// Integers below this in absolute value are exact in `f64`, with a bit to spare. Soundness needs
/// every sum in a transformation to stay below it.
pub(crate) const MAX_EXACT: f64 = (1u64 << 52) as f64;
/// `Multiplier` splits an `f64` below this into digits exactly. Soundness needs it.
const MAX_ENTRY: f64 = (1u128 << 72) as f64;

#[derive(Clone)]
pub(crate) struct Dense<F> {
    pub rows: usize,
    pub columns: usize,
    data: Vec<F>,
}

/// A rectangle within a matrix.
#[derive(Clone, Copy)]
pub(crate) struct View<'a, F> {
    pub rows: usize,
    pub columns: usize,
    pub stride: usize,
    pub data: &'a [F],
}

impl<'a, F: Real> View<'a, F> {
    #[inline(always)]
    pub(crate) fn row(self, i: usize) -> &'a [F] {
        &self.data[i * self.stride..][..self.columns]
    }

    pub(crate) fn part(self, rows: Range<usize>, columns: Range<usize>) -> Self {
        assert!(rows.end <= self.rows && columns.end <= self.columns);
        Self {
            rows: rows.len(),
            columns: columns.len(),
            stride: self.stride,
            data: &self.data[(rows.start * self.stride + columns.start).min(self.data.len())..],
        }
    }
}

impl View<'_, DoubleDouble> {
    pub(crate) fn times<F: Real>(self, right: View<'_, F>) -> Dense<DoubleDouble> {
        dispatch_wide(Product(self, right))
    }

    pub(crate) fn rounded(self) -> Dense<f64> {
        let mut rounded = Dense::zeros(self.rows, self.columns);
        rounded.band().update(0, self, |_, x| x.to_f64());
        rounded
    }
}

impl View<'_, f64> {
    pub(crate) fn times(self, right: View<'_, f64>) -> Dense<f64> {
        let mut product = Dense::zeros(self.rows, right.columns);
        gemm(self, right, &mut product.data, right.columns);
        product
    }

    /// The product of these integer matrices, if it is exact and below `MAX_ENTRY`. Its terms may be
    /// far longer than an `f64`, as when they cancel the bits that were just fed.
    pub(crate) fn exactly_times(self, right: Self) -> Option<Dense<f64>> {
        if self.multiplies_exactly(right) {
            return Some(self.times(right));
        }
        let entries = (0..right.rows).flat_map(|k| right.row(k));
        let base = pow2(entries.map(|&x| exponent(x)).max()?.max(0) / 2);
        let high = Dense::from_fn(right.rows, right.columns, |k, j| {
            (right.row(k)[j] / base).round()
        });
        let low = Dense::from_fn(right.rows, right.columns, |k, j| {
            right.row(k)[j] - base * high[k][j]
        });
        let part = |part: Dense<f64>| {
            self.multiplies_exactly(part.all())
                .then(|| self.times(part.all()))
        };
        let mut product = part(high)?;
        for (x, low) in product.data.iter_mut().zip(part(low)?.data) {
            let DoubleDouble(sum, error) = DoubleDouble::sum(*x * base, low);
            *x = (error == 0.0 && sum.abs() < MAX_ENTRY).then_some(sum)?;
        }
        Some(product)
    }

    /// Whether every partial sum in the product of these integer matrices is below `MAX_EXACT`.
    pub(crate) fn multiplies_exactly(self, right: Self) -> bool {
        let mut largest = vec![0f64; self.columns];
        for i in 0..self.rows {
            for (most, x) in largest.iter_mut().zip(self.row(i)) {
                *most = if x.abs() > *most { x.abs() } else { *most };
            }
        }
        let mut sums = vec![0.0; right.columns];
        for (k, most) in largest.iter().enumerate() {
            for (sum, x) in sums.iter_mut().zip(right.row(k)) {
                *sum += most * x.abs();
            }
        }
        sums.iter().all(|&sum| sum < MAX_EXACT)
    }
}

impl<F: Real> Dense<F> {
    pub(crate) fn zeros(rows: usize, columns: usize) -> Self {
        let data = vec![F::default(); rows * columns];
        Self {
            rows,
            columns,
            data,
        }
    }

    pub(crate) fn from_fn(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> F) -> Self {
        let mut data = Vec::with_capacity(rows * columns);
        for i in 0..rows {
            data.extend((0..columns).map(|j| entry(i, j)));
        }
        Self {
            rows,
            columns,
            data,
        }
    }

    pub(crate) fn identity(size: usize) -> Self {
        let mut matrix = Self::zeros(size, size);
        (0..size).for_each(|i| matrix[i][i] = 1.0.into());
        matrix
    }

    pub(crate) fn all(&self) -> View<'_, F> {
        View {
            rows: self.rows,
            columns: self.columns,
            stride: self.columns,
            data: &self.data,
        }
    }

    pub(crate) fn part(&self, rows: Range<usize>, columns: Range<usize>) -> View<'_, F> {
        self.all().part(rows, columns)
    }

    pub(crate) fn push_row(&mut self, row: &[F]) {
        assert_eq!(row.len(), self.columns);
        self.data.extend_from_slice(row);
        self.rows += 1;
    }

    pub(crate) fn map(&mut self, new: impl Fn(F) -> F) {
        self.data.iter_mut().for_each(|x| *x = new(*x));
    }

    /// Whether every entry is a number of less than this size.
    pub(crate) fn is_below(&self, limit: f64) -> bool {
        self.data.iter().all(|x| x.to_f64().abs() < limit)
    }

    pub(crate) fn band(&mut self) -> Band<'_, F> {
        Band {
            columns: self.columns,
            data: &mut self.data,
        }
    }
}

impl Dense<DoubleDouble> {
    pub(crate) fn scale_rows(&mut self, factors: &[DoubleDouble]) {
        dispatch(ScaleRows(self, factors));
    }
}

struct ScaleRows<'a>(&'a mut Dense<DoubleDouble>, &'a [DoubleDouble]);

impl Kernel for ScaleRows<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) {
        for (i, &factor) in self.1.iter().enumerate() {
            for x in &mut self.0[i] {
                *x = *x * factor;
            }
        }
    }
}

/// Some whole rows of a matrix, for one thread to work on.
pub(crate) struct Band<'a, F> {
    columns: usize,
    data: &'a mut [F],
}

impl<F: Real> Band<'_, F> {
    /// Cut into parts with so many rows.
    pub(crate) fn parts(
        &mut self,
        lengths: impl Iterator<Item = usize>,
    ) -> impl Iterator<Item = Band<'_, F>> {
        let (columns, mut rest) = (self.columns, &mut *self.data);
        lengths.map_while(move |length| {
            let data = rest.split_off_mut(..length * columns)?;
            Some(Band { columns, data })
        })
    }

    pub(crate) fn columns(&self, columns: Range<usize>) -> View<'_, F> {
        let whole = View {
            rows: self.data.len() / self.columns,
            columns: self.columns,
            stride: self.columns,
            data: self.data,
        };
        whole.part(0..whole.rows, columns)
    }

    /// Replaces each entry from the column `left` on by a function of it and its fellow in `part`.
    pub(crate) fn update<G: Real>(
        &mut self,
        left: usize,
        part: View<'_, G>,
        new: impl Fn(F, G) -> F,
    ) {
        for (i, row) in self.data.chunks_exact_mut(self.columns.max(1)).enumerate() {
            for (x, &y) in row[left..].iter_mut().zip(part.row(i)) {
                *x = new(*x, y);
            }
        }
    }

    pub(crate) fn set(&mut self, left: usize, part: View<'_, F>) {
        self.update(left, part, |_, y| y);
    }
}

impl<F> Index<usize> for Dense<F> {
    type Output = [F];

    #[inline(always)]
    fn index(&self, i: usize) -> &[F] {
        &self.data[i * self.columns..][..self.columns]
    }
}

impl<F> IndexMut<usize> for Dense<F> {
    #[inline(always)]
    fn index_mut(&mut self, i: usize) -> &mut [F] {
        &mut self.data[i * self.columns..][..self.columns]
    }
}

struct Product<'a, F>(View<'a, DoubleDouble>, View<'a, F>);

impl<F: Real> Kernel for Product<'_, F> {
    type Output = Dense<DoubleDouble>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let mut product = Dense::zeros(self.0.rows, self.1.columns);
        let mut start = 0;
        while start < product.columns {
            start = match product.columns - start {
                17.. if L::IS_WIDE => self.strip::<L, 8, 3>(lanes, start, &mut product),
                9.. if L::IS_WIDE => self.strip::<L, 8, 2>(lanes, start, &mut product),
                ..=4 => self.strip::<L, 4, 1>(lanes, start, &mut product),
                5..=8 | 13..=16 => self.strip::<L, 4, 2>(lanes, start, &mut product),
                _ => self.strip::<L, 4, 3>(lanes, start, &mut product),
            };
        }
        product
    }
}

impl<F: Real> Product<'_, F> {
    /// Fills at most `LANES` · `N` columns from `start` on, and gives their end.
    ///
    /// Each sum starts from an offset far above all its terms together. It then stays near that,
    /// where the error of a fused product and sum takes only two more instructions to find.
    #[inline(always)]
    fn strip<L: Lanes, const N: usize, const LANES: usize>(
        &self,
        lanes: L,
        start: usize,
        product: &mut Dense<DoubleDouble>,
    ) -> usize {
        let Self(left, right) = self;
        let width = (N * LANES).min(right.columns - start);
        let mut strip = vec![[[[0.0; N]; LANES]; 3]; right.rows];
        for (k, parts) in strip.iter_mut().enumerate() {
            let [high, low, size] = parts.each_mut().map(|part| part.as_flattened_mut());
            for (j, x) in right.row(k)[start..][..width].iter().enumerate() {
                DoubleDouble(high[j], low[j]) = x.widened();
                size[j] = 3.0 * high[j].abs();
            }
        }
        let zeros = [[0.0; N]; LANES];
        for i in 0..left.rows {
            let mut offsets = zeros;
            for (x, [_, _, size]) in left.row(i).iter().zip(&strip) {
                for j in 0..LANES {
                    offsets[j] = lanes.mul_add([x.0.abs(); N], size[j], offsets[j]);
                }
            }
            let (mut sums, mut errors) = (offsets, zeros);
            for (x, [high, low, _]) in left.row(i).iter().zip(&strip) {
                let (first, second) = ([x.0; N], [x.1; N]);
                for j in 0..LANES {
                    let high = high[j];
                    let sum = lanes.fused(first, high, sums[j]);
                    let mut error = lanes.mul_add(
                        second,
                        high,
                        lanes.fused(first, high, lanes.sub(sums[j], sum)),
                    );
                    if F::BITS == DoubleDouble::BITS {
                        error = lanes.mul_add(first, low[j], error);
                    }
                    (sums[j], errors[j]) = (sum, lanes.add(errors[j], error));
                }
            }
            let mut parts = [[[0.0; N]; LANES]; 2];
            for j in 0..LANES {
                (parts[0][j], parts[1][j]) = (lanes.sub(sums[j], offsets[j]), errors[j]);
            }
            let pairs = parts[0].as_flattened().iter().zip(parts[1].as_flattened());
            for (entry, (&sum, &error)) in product[i][start..][..width].iter_mut().zip(pairs) {
                *entry = DoubleDouble::sum(sum, error);
            }
        }
        start + width
    }
}

/// Writes `left · right` into rows that begin `stride` apart.
#[allow(unsafe_code)]
pub(crate) fn gemm(left: View<'_, f64>, right: View<'_, f64>, product: &mut [f64], stride: usize) {
    let (m, k, n) = (left.rows, left.columns, right.columns);
    if m == 0 || k == 0 || n == 0 {
        return;
    }
    assert!(k == right.rows && n <= stride && (m - 1) * stride + n <= product.len());
    assert!((m - 1) * left.stride + k <= left.data.len());
    assert!((k - 1) * right.stride + n <= right.data.len());
    // `matrixmultiply` chooses its own instructions, and cannot be told to do with fewer.
    if simd_lanes::is_portable() || simd_lanes::is_narrowed() {
        return dispatch(Gemm(left, right, product, stride));
    }
    let (a, b, c) = (
        left.data.as_ptr(),
        right.data.as_ptr(),
        product.as_mut_ptr(),
    );
    let [rsa, rsb, rsc] = [left.stride, right.stride, stride].map(|stride| stride as isize);
    // SAFETY: the assertions put every entry within its slice, and the rows of the product apart.
    unsafe { matrixmultiply::dgemm(m, k, n, 1.0, a, rsa, 1, b, rsb, 1, 0.0, c, rsc, 1) }
}

/// The arguments of [`gemm`].
struct Gemm<'a>(View<'a, f64>, View<'a, f64>, &'a mut [f64], usize);

impl Kernel for Gemm<'_> {
    type Output = ();

    /// The sums of four rows and eight columns are kept in registers.
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Self(left, right, product, stride) = self;
        let mut strip = vec![[[0.0; 4]; 2]; right.rows];
        for start in (0..right.columns).step_by(8) {
            let width = (right.columns - start).min(8);
            for (k, quads) in strip.iter_mut().enumerate() {
                quads.as_flattened_mut()[..width].copy_from_slice(&right.row(k)[start..][..width]);
            }
            for top in (0..left.rows).step_by(4) {
                let rows =
                    [0, 1, 2, 3].map(|i| &left.row((top + i).min(left.rows - 1))[..strip.len()]);
                let mut sums = [[[0.0; 4]; 2]; 4];
                for (k, quads) in strip.iter().enumerate() {
                    for i in 0..4 {
                        lanes.add_multiple(&mut sums[i], rows[i][k], quads);
                    }
                }
                for (i, sums) in (top..left.rows).zip(sums) {
                    product[i * stride + start..][..width]
                        .copy_from_slice(&sums.as_flattened()[..width]);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn our_product_is_the_plain_one_at_every_edge() {
        for (m, k, n) in [(1, 1, 1), (4, 3, 8), (5, 7, 9), (11, 2, 23)] {
            let left = Dense::from_fn(m, k, |i, j| (7 * i + j * j) as f64 - 9.0);
            let right = Dense::from_fn(k, n, |i, j| (i * j + 3 * j) as f64 - 5.0);
            let plain = Dense::from_fn(m, n, |i, j| {
                (0..k).map(|l| left[i][l] * right[l][j]).sum::<f64>()
            });
            let mut ours = Dense::zeros(m, n);
            dispatch(Gemm(left.all(), right.all(), &mut ours.data, n));
            assert_eq!(ours.data, plain.data);
        }
    }
}
