//! The real part on the real axis, from a short polynomial on each of many small intervals.

use std::array::from_fn;

use simd_lanes::{Lanes, Quad};

use super::bound::Sum;
use super::pack::{Ends, Pack};
use super::taylor::Series;
use super::tiling::{Patch, Tiling, slots};

/// It leaves about one rounding in 1000 open. Chosen on `bench doubles`, with the steps.
const SUM: Sum = Sum {
    terms: 12,
    compensated: 2,
};

pub(super) type Axis = Tiling<Interval, { slots::<Interval>() }>;

pub(super) struct Interval {
    coefficients: [Quad; SUM.terms / 4],
    /// The low parts of the first two coefficients, and the bound with its slope.
    rest: Quad,
}

impl Patch for Interval {
    const STEPS: usize = 16;
    const IS_ON_AXIS: bool = true;
    const COEFFICIENTS: usize = SUM.terms + 2;
    const VOID: &Self = &Self {
        coefficients: [[0.0; 4]; SUM.terms / 4],
        rest: [0.0, 0.0, f64::INFINITY, 0.0],
    };

    fn new(series: &Series) -> Self {
        let (b, bound) = (&series.coefficients, SUM.bound(series));
        Self {
            coefficients: from_fn(|quad| from_fn(|k| b[4 * quad + k].re.high)),
            rest: [b[0].re.low, b[1].re.low, bound.re, bound.slope],
        }
    }
}

impl Axis {
    /// `otherwise` gives those whose rounding is open.
    #[inline(always)]
    pub(super) fn real_parts<L: Lanes, const N: usize>(
        &self,
        lanes: L,
        xs: &[f64; N],
        values: &mut [f64; N],
        otherwise: impl Fn(f64) -> f64,
    ) {
        let places = self.places(Pack(lanes, *xs), Pack::all(lanes, 0.0));
        let [lower, upper] = sums(places.patches, places.offsets[0]);
        *values = lower;
        if (0..N).fold(false, |any, i| any | (lower[i] != upper[i])) {
            for i in (0..N).filter(|&i| lower[i] != upper[i]) {
                values[i] = otherwise(xs[i]);
            }
        }
    }
}

#[inline(always)]
fn sums<L: Lanes, const N: usize>(intervals: [&Interval; N], x: Pack<L, N>) -> Ends<N> {
    let lanes = x.0;
    let [b0, b1, b2, b3] = Pack::columns(lanes, |i| intervals[i].coefficients[0]);
    let [b4, b5, b6, b7] = Pack::columns(lanes, |i| intervals[i].coefficients[1]);
    let [b8, b9, b10, b11] = Pack::columns(lanes, |i| intervals[i].coefficients[2]);
    let [low0, low1, error, slope] = Pack::columns(lanes, |i| intervals[i].rest);

    // The even and the odd terms are two chains, which the processor overlaps.
    let square = x * x;
    let (mut even, mut odd) = (b10, b11);
    for [a, b] in [[b8, b9], [b6, b7], [b4, b5]] {
        (even, odd) = (even.mul_add(square, a), odd.mul_add(square, b));
    }
    let plain = odd.mul_add(x, even).mul_add(square, b3.mul_add(x, b2));
    let (product, excess) = b1.product_and_excess(x);
    let (sum, rest) = b0.sum_and_rest(product);
    let low = low1.mul_add(x, (low0 - excess) + rest);
    sum.ends(plain.mul_add(square, low), slope.mul_add(x.abs(), error))
}
