//! The triangular factor of a basis. A further coordinate joins it by Givens rotations without square
//! roots (Gentleman 1973).

use crate::reduction::arithmetic::dense::Dense;
use crate::reduction::arithmetic::grid::pow2;
use crate::reduction::arithmetic::kernel::{Kernel, dispatch, dispatch_wide};
use crate::reduction::arithmetic::real::{DoubleDouble, Real};
use simd_lanes::Lanes;
use std::ops::Range;

/// A component this many bits below the unit is dropped, and a weight that small is scaled up. Both
/// keep squares within the range of `f64`. Soundness needs it to be far beyond every precision.
const NEGLIGIBLE: i64 = 180;

/// b_i = Σ_j r[j][i] b*_j, so `r` is the transpose of μ. It may have more vectors than pivots.
pub(crate) struct Triangular {
    pub r: Dense<DoubleDouble>,
    /// |b*_j|².
    pub squares: Vec<DoubleDouble>,
}

impl Triangular {
    /// Adds weight · y yᵀ to the Gram matrix.
    pub(crate) fn add_coordinate(&mut self, weight: DoubleDouble, y: &mut [DoubleDouble]) {
        dispatch_wide(Update(self, weight, y));
    }

    /// log2 |b*_j|, or `None` if the factor has broken down.
    pub(crate) fn lengths(&self) -> Option<Vec<f64>> {
        let length =
            |square: &DoubleDouble| Some(square.to_f64().log2() / 2.0).filter(|x| x.is_finite());
        self.squares.iter().map(length).collect()
    }

    /// The inverse of the leading square of `r`.
    pub(crate) fn inverse(&self) -> Dense<f64> {
        self.inverse_columns(0..self.squares.len())
    }

    /// These `columns` of it, without the rows of zeros at their end.
    pub(crate) fn inverse_columns(&self, columns: Range<usize>) -> Dense<f64> {
        dispatch(Invert(self, columns))
    }

    /// The factor of all vectors, projected on the span of the first `count`.
    pub(crate) fn first_rows(&self, count: usize) -> Self {
        let mut r = Dense::zeros(0, self.r.columns);
        (0..count).for_each(|j| r.push_row(&self.r[j]));
        let squares = self.squares[..count].to_vec();
        Self { r, squares }
    }
}

struct Invert<'a>(&'a Triangular, Range<usize>);

impl Kernel for Invert<'_> {
    type Output = Dense<f64>;

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) -> Dense<f64> {
        let Self(factor, columns) = self;
        let mut inverse = Dense::<f64>::zeros(columns.end, columns.len());
        let mut row = vec![0.0; columns.len()];
        for i in (0..columns.end).rev() {
            for (x, j) in row.iter_mut().zip(columns.clone()) {
                *x = f64::from(i == j);
            }
            for k in i + 1..columns.end {
                let (share, zeros) = (factor.r[i][k].to_f64(), k.saturating_sub(columns.start));
                for (x, y) in row[zeros..].iter_mut().zip(&inverse[k][zeros..]) {
                    *x -= share * y;
                }
            }
            inverse[i].copy_from_slice(&row);
        }
        inverse
    }
}

struct Update<'a>(&'a mut Triangular, DoubleDouble, &'a mut [DoubleDouble]);

impl Kernel for Update<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) {
        let Self(factor, mut weight, y) = self;
        for (j, square) in factor.squares.iter_mut().enumerate() {
            let z = y[j];
            let gain = weight * z * z;
            if gain.to_f64() < pow2(-2 * NEGLIGIBLE) {
                continue;
            }
            let inverse = DoubleDouble::from(1.0) / (*square + gain);
            let (cosine, sine) = (*square * inverse, weight * z * inverse);
            (*square, weight) = (*square + gain, weight * cosine);
            for (r, y) in factor.r[j][j + 1..].iter_mut().zip(&mut y[j + 1..]) {
                (*r, *y) = (cosine * *r + sine * *y, *y - z * *r);
            }
            if weight.to_f64() == 0.0 {
                return;
            }
            while weight.to_f64() < pow2(-2 * NEGLIGIBLE) {
                weight = weight * pow2(2 * NEGLIGIBLE).into();
                y.iter_mut()
                    .for_each(|y| *y = *y * pow2(-NEGLIGIBLE).into());
            }
        }
    }
}

/// The largest fall from one of these lengths to a later one.
pub(crate) fn drop_of(lengths: &[f64]) -> f64 {
    let (mut longest, mut drop) = (f64::NEG_INFINITY, 0f64);
    for &length in lengths {
        longest = longest.max(length);
        drop = drop.max(longest - length);
    }
    drop
}
