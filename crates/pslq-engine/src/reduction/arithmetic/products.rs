//! The kernels of the matrix products.
//!
//! Each copies a strip of columns of the right factor, two vectors wide, and takes it through the rows of
//! the left. The sums of several rows at once are kept in registers.

use super::dense::{Dense, View};
use super::kernel::{Kernel, dispatch_wide};
use super::real::{DoubleDouble, Real};
use simd_lanes::Lanes;

/// One row of a strip.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Line<const N: usize>([[f64; N]; 2]);

impl<const N: usize> Line<N> {
    const ZERO: Self = Self([[0.0; N]; 2]);

    /// Takes a `part` of the first entries, as many as fit.
    #[inline(always)]
    fn fill<F: Real>(&mut self, entries: &[F], part: impl Fn(F) -> f64) {
        for (x, &entry) in self.0.as_flattened_mut().iter_mut().zip(entries) {
            *x = part(entry);
        }
    }
}

/// The rows from `top` on. A tile that hangs over the end repeats the last row.
#[inline(always)]
fn tile<F: Real, const ROWS: usize>(left: View<'_, F>, top: usize) -> [&[F]; ROWS] {
    let mut rows = [left.row(top); ROWS];
    for (i, row) in rows.iter_mut().enumerate() {
        *row = left.row((top + i).min(left.rows - 1));
    }
    rows
}

/// A product in double-double arithmetic.
pub(super) struct Product<'a, F>(pub View<'a, DoubleDouble>, pub View<'a, F>);

impl<F: Real> Kernel for Product<'_, F> {
    type Output = Dense<DoubleDouble>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        if const { L::IS_WIDE } {
            self.in_tiles::<L, 8, 4>(lanes)
        } else {
            self.in_tiles::<L, 4, 2>(lanes)
        }
    }
}

impl<F: Real> Product<'_, F> {
    /// Each sum starts from an offset far above all its terms together. It then stays near that,
    /// where the error of a fused product and sum takes only two more instructions to find.
    #[inline(always)]
    fn in_tiles<L: Lanes, const N: usize, const ROWS: usize>(
        self,
        lanes: L,
    ) -> Dense<DoubleDouble> {
        let Self(left, right) = self;
        let (depth, has_low) = (left.columns, F::BITS == DoubleDouble::BITS);
        assert_eq!(depth, right.rows);
        let mut product = Dense::zeros(left.rows, right.columns);
        let mut strips = vec![Line::<N>::ZERO; 3 * depth];
        let (highs, rest) = strips.split_at_mut(depth);
        let (lows, sizes) = rest.split_at_mut(depth);
        // The left factor is often triangular.
        let zeros = |i| left.row(i).iter().take_while(|x| x.0 == 0.0).count();
        let zeros = Vec::from_iter((0..left.rows).map(zeros));
        for start in (0..right.columns).step_by(2 * N) {
            for k in 0..depth {
                let entries = &right.row(k)[start..];
                highs[k].fill(entries, |x| x.widened().0);
                sizes[k].fill(entries, |x| 3.0 * x.widened().0.abs());
                if has_low {
                    lows[k].fill(entries, |x| x.widened().1);
                }
            }
            for (top, zeros) in (0..).step_by(ROWS).zip(zeros.chunks(ROWS)) {
                let rows = tile::<_, ROWS>(left, top);
                let first = zeros.iter().copied().fold(depth, usize::min);
                let mut offsets = [[[0.0; N]; 2]; ROWS];
                for k in first..depth {
                    for i in 0..ROWS {
                        let size = [rows[i][k].0.abs(); N];
                        for (offset, y) in offsets[i].iter_mut().zip(&sizes[k].0) {
                            *offset = lanes.mul_add(size, *y, *offset);
                        }
                    }
                }
                let (mut sums, mut errors) = (offsets, [[[0.0; N]; 2]; ROWS]);
                for k in first..depth {
                    for i in 0..ROWS {
                        let (x, x_low) = ([rows[i][k].0; N], [rows[i][k].1; N]);
                        for j in 0..2 {
                            let (y, old) = (highs[k].0[j], sums[i][j]);
                            sums[i][j] = lanes.fused(x, y, old);
                            let lost = lanes.fused(x, y, lanes.sub(old, sums[i][j]));
                            let mut error = lanes.mul_add(x_low, y, lost);
                            if has_low {
                                error = lanes.mul_add(x, lows[k].0[j], error);
                            }
                            errors[i][j] = lanes.add(errors[i][j], error);
                        }
                    }
                }
                let mut parts = [[[[0.0; N]; 2]; 2]; ROWS];
                for i in 0..ROWS {
                    for j in 0..2 {
                        parts[i][0][j] = lanes.sub(sums[i][j], offsets[i][j]);
                        parts[i][1][j] = errors[i][j];
                    }
                }
                for (i, [sums, errors]) in (top..left.rows).zip(&parts) {
                    let pairs = sums.as_flattened().iter().zip(errors.as_flattened());
                    for (entry, (&sum, &error)) in product[i][start..].iter_mut().zip(pairs) {
                        *entry = DoubleDouble::sum(sum, error);
                    }
                }
            }
        }
        product
    }
}

/// Writes `left · right` into rows that begin `stride` apart.
#[allow(unsafe_code)]
pub(super) fn gemm(left: View<'_, f64>, right: View<'_, f64>, product: &mut [f64], stride: usize) {
    let (m, k, n) = (left.rows, left.columns, right.columns);
    if m == 0 || k == 0 || n == 0 {
        return;
    }
    assert!(k == right.rows && n <= stride && (m - 1) * stride + n <= product.len());
    assert!((m - 1) * left.stride + k <= left.data.len());
    assert!((k - 1) * right.stride + n <= right.data.len());
    // `matrixmultiply` chooses its own instructions, and cannot be told to do with fewer. With eight lanes,
    // its copy of the left factor costs more than it saves.
    if simd_lanes::is_portable() || simd_lanes::is_narrowed() || is_wide() {
        return dispatch_wide(Gemm(left, right, product, stride));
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

fn is_wide() -> bool {
    fn of<L: Lanes>(_: L) -> bool {
        L::IS_WIDE
    }
    simd_lanes::with_lanes!(|lanes| of(lanes))
}

/// The arguments of [`gemm`].
struct Gemm<'a>(View<'a, f64>, View<'a, f64>, &'a mut [f64], usize);

impl Kernel for Gemm<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        if const { L::IS_WIDE } {
            self.in_tiles::<L, 8, 8>(lanes);
        } else {
            self.in_tiles::<L, 4, 4>(lanes);
        }
    }
}

impl Gemm<'_> {
    #[inline(always)]
    fn in_tiles<L: Lanes, const N: usize, const ROWS: usize>(self, lanes: L) {
        let Self(left, right, product, stride) = self;
        let mut strip = vec![Line::<N>::ZERO; left.columns];
        for start in (0..right.columns).step_by(2 * N) {
            let width = (right.columns - start).min(2 * N);
            for (k, line) in strip.iter_mut().enumerate() {
                copy::<N>(line.0.as_flattened_mut(), &right.row(k)[start..], width);
            }
            for top in (0..left.rows).step_by(ROWS) {
                let rows = tile::<_, ROWS>(left, top);
                let mut sums = [[[0.0; N]; 2]; ROWS];
                for (k, line) in (0..left.columns).zip(&strip) {
                    for i in 0..ROWS {
                        for (sum, y) in sums[i].iter_mut().zip(&line.0) {
                            *sum = lanes.mul_add([rows[i][k]; N], *y, *sum);
                        }
                    }
                }
                for (i, sums) in (top..left.rows).zip(sums) {
                    copy::<N>(
                        &mut product[i * stride + start..],
                        sums.as_flattened(),
                        width,
                    );
                }
            }
        }
    }
}

/// Copies `width` entries, without a call if they are a whole line.
#[inline(always)]
fn copy<const N: usize>(to: &mut [f64], from: &[f64], width: usize) {
    if width == 2 * N {
        to[..2 * N].copy_from_slice(&from[..2 * N]);
    } else {
        to.iter_mut().zip(&from[..width]).for_each(|(x, y)| *x = *y);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use simd_lanes::Portable;

    #[test]
    fn our_products_are_the_plain_one_at_every_edge() {
        for (m, k, n) in [(1, 1, 1), (4, 3, 8), (5, 7, 9), (11, 2, 23), (17, 19, 32)] {
            let triangular = |i, j| f64::from(j >= i) * ((7 * i + j * j) as f64 - 9.0);
            let left = Dense::from_fn(m, k, triangular);
            let pairs = Dense::from_fn(m, k, |i, j| DoubleDouble::from(left[i][j]));
            let right = Dense::from_fn(k, n, |i, j| (i * j + 3 * j) as f64 - 5.0);
            let (mut best, mut portable) = (vec![0.0; m * n], vec![0.0; m * n]);
            dispatch_wide(Gemm(left.all(), right.all(), &mut best, n));
            Gemm(left.all(), right.all(), &mut portable, n).run(Portable);
            let product = || Product(pairs.all(), right.all());
            let long = [dispatch_wide(product()), product().run(Portable)];
            for (i, j) in (0..m).flat_map(|i| (0..n).map(move |j| (i, j))) {
                let plain: f64 = (0..k).map(|l| left[i][l] * right[l][j]).sum();
                assert_eq!([best[i * n + j], portable[i * n + j]], [plain; 2]);
                assert!(long.iter().all(|long| long[i][j].to_f64() == plain));
            }
        }
    }
}
