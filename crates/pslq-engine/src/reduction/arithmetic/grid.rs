//! A matrix of `f64` whose rows are whole, aligned lanes.

use super::dense::View;
use simd_lanes::Quad;

#[derive(Clone, Default)]
pub(crate) struct Grid {
    data: Vec<f64>,
    /// The first entry of `data` on a 32-byte boundary.
    start: usize,
    rows: usize,
    /// Lanes in a row.
    stride: usize,
}

impl Grid {
    pub(crate) fn zeros(rows: usize, columns: usize) -> Self {
        let mut grid = Self::default();
        grid.reshape(rows, columns);
        grid
    }

    /// Changes the shape and leaves the entries unspecified.
    #[inline(always)]
    pub(crate) fn reshape(&mut self, rows: usize, columns: usize) {
        self.rows = rows;
        self.stride = columns.div_ceil(4);
        let needed = 4 * rows * self.stride + 4;
        if self.data.len() < needed {
            self.data = vec![0.0; needed + needed / 2];
            self.start = self.data.as_ptr().addr().wrapping_neg() % 32 / 8;
        }
    }

    #[inline(always)]
    pub(crate) fn stride(&self) -> usize {
        self.stride
    }

    #[inline(always)]
    pub(crate) fn lanes(&self) -> &[Quad] {
        self.data[self.start..][..4 * self.rows * self.stride]
            .as_chunks()
            .0
    }

    #[inline(always)]
    pub(crate) fn lanes_mut(&mut self) -> &mut [Quad] {
        self.data[self.start..][..4 * self.rows * self.stride]
            .as_chunks_mut()
            .0
    }

    /// The first `columns` of every row.
    pub(crate) fn view(&self, columns: usize) -> View<'_, f64> {
        View {
            rows: self.rows,
            columns,
            stride: 4 * self.stride,
            data: self.lanes().as_flattened(),
        }
    }

    #[inline(always)]
    pub(crate) fn row(&self, i: usize) -> &[f64] {
        &self.data[self.start + 4 * i * self.stride..][..4 * self.stride]
    }

    #[inline(always)]
    pub(crate) fn row_mut(&mut self, i: usize) -> &mut [f64] {
        &mut self.data[self.start + 4 * i * self.stride..][..4 * self.stride]
    }
}

/// 2^exponent, flushed to 0 when tiny and capped when huge, so that `0 · pow2(e)` is always 0.
#[inline(always)]
pub(crate) fn pow2(exponent: i64) -> f64 {
    if exponent < -480 {
        return 0.0;
    }
    f64::from_bits(((exponent.min(900) + 1023) as u64) << 52)
}

/// The floor of log2 |x|.
#[inline(always)]
pub(crate) fn exponent(x: f64) -> i64 {
    (x.to_bits() >> 52 & 0x7ff) as i64 - 1023
}

/// About log2 of the least length, given the `squares` of the lengths.
#[inline(always)]
pub(crate) fn log2_shortest(squares: &[f64]) -> i64 {
    let exponents = squares.iter().map(|&square| exponent(square));
    exponents.min().unwrap_or(0) / 2
}
