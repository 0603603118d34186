//! Floating-point matrices and their products, for the block method.

use super::grid::{exponent, pow2};
use super::kernel::{Kernel, dispatch, dispatch_wide};
use super::products::{Product, gemm};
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
        dispatch(IsExact(self, right))
    }
}

struct IsExact<'a>(View<'a, f64>, View<'a, f64>);

impl Kernel for IsExact<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) -> bool {
        let Self(left, right) = self;
        let mut largest = vec![0f64; left.columns];
        for i in 0..left.rows {
            for (most, x) in largest.iter_mut().zip(left.row(i)) {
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

    pub(crate) fn push_rows(&mut self, rows: Self) {
        assert_eq!(rows.columns, self.columns);
        self.data.extend(rows.data);
        self.rows += rows.rows;
    }

    pub(crate) fn map(&mut self, new: impl Fn(F) -> F) {
        self.data.iter_mut().for_each(|x| *x = new(*x));
    }

    /// Whether every entry is a number of less than this size.
    pub(crate) fn is_below(&self, limit: f64) -> bool {
        self.data.iter().all(|x| x.to_f64().abs() < limit)
    }

    pub(crate) fn rows_mut(&mut self) -> impl Iterator<Item = &mut [F]> {
        self.data.chunks_exact_mut(self.columns.max(1))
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
