//! Both parts at a complex point, from a polynomial on each square.

use std::array::from_fn;

use num_complex::Complex64;
use simd_lanes::{Lanes, Quad, with_lanes};

use super::bound::{Sum, THIN};
use super::pack::{Ends, Pack};
use super::taylor::Series;
use super::tiling::{Patch, Tiling, slots};
use super::wide::Real;

/// The first sum leaves about one rounding in 1000 open, and the second one in a million. Chosen on
/// `bench doubles`, with the steps.
const SUMS: [Sum; 2] = [
    Sum {
        terms: 24,
        compensated: 4,
    },
    Sum {
        terms: 4 * QUADS,
        compensated: 4 * QUADS,
    },
];
const QUADS: usize = 8;
/// The positions of those sums.
pub(super) const QUICK: usize = 0;
pub(super) const CAREFUL: usize = 1;

pub(super) type Plane = Tiling<Tile, { slots::<Tile>() }>;

/// Four coefficients at a time: their real parts, and their imaginary parts.
pub(super) struct Tile {
    /// For each sum, the `re`, `im` and `slope` of its bound.
    bounds: [Quad; 2],
    high: [[Quad; 2]; QUADS],
    low: [[Quad; 2]; QUADS],
}

impl Patch for Tile {
    const STEPS: usize = 4;
    const IS_ON_AXIS: bool = false;
    const COEFFICIENTS: usize = 4 * QUADS;
    const VOID: &Self = &Self {
        bounds: [[f64::INFINITY; 4]; 2],
        high: [[[0.0; 4]; 2]; QUADS],
        low: [[[0.0; 4]; 2]; QUADS],
    };

    fn new(series: &Series) -> Self {
        let quads = |half: fn(Real) -> f64| {
            from_fn(|quad| {
                let b = &series.coefficients[4 * quad..];
                [from_fn(|k| half(b[k].re)), from_fn(|k| half(b[k].im))]
            })
        };
        let bounds = SUMS.map(|sum| sum.bound(series));
        Self {
            bounds: bounds.map(|bound| [bound.re, bound.im, bound.slope, 0.0]),
            high: quads(|part| part.high),
            low: quads(|part| part.low),
        }
    }
}

impl Plane {
    /// By the [`QUICK`] or the [`CAREFUL`] sum, with `None` where a rounding is open.
    #[inline(always)]
    pub(super) fn values<L: Lanes, const N: usize, const SUM: usize>(
        &self,
        lanes: L,
        zs: &[Complex64; N],
    ) -> [Option<Complex64>; N] {
        let (xs, ys) = (from_fn(|i| zs[i].re), from_fn(|i| zs[i].im.abs()));
        let places = self.places(Pack(lanes, xs), Pack(lanes, ys));
        let ([xs, mut ys], mut factors) = (places.offsets, [1.0; N]);
        for (i, z) in zs.iter().enumerate() {
            let (y, scale) = (z.im.abs(), places.scales[i]);
            if y * scale < THIN && y != 0.0 {
                let (mantissa, power) = split(y / THIN);
                ys.1[i] = mantissa * THIN;
                // Off the cut, the imaginary part is in proportion to y.
                factors[i] = if z.re < 1.0 { power * scale } else { 1.0 };
            }
            // The value on the cut is the limit from below.
            factors[i] = if z.im > 0.0 { factors[i] } else { -factors[i] };
        }
        let [re, im] = sums::<L, N, SUM>(places.patches, [xs, ys]);
        let mut values = [None; N];
        for (i, value) in values.iter_mut().enumerate() {
            if re[0][i] == re[1][i] && im[0][i] == im[1][i] {
                *value = scaled(im[0][i], factors[i]).map(|im| Complex64::new(re[0][i], im));
            }
        }
        values
    }

    /// The same at one point.
    pub(super) fn value<const SUM: usize>(&self, z: Complex64) -> Option<Complex64> {
        with_lanes!(narrow | lanes | self.values::<_, 1, SUM>(lanes, &[z]))[0]
    }
}

/// Real and imaginary parts.
type Pair<L, const N: usize> = [Pack<L, N>; 2];

#[inline(always)]
fn sums<L: Lanes, const N: usize, const SUM: usize>(
    tiles: [&Tile; N],
    t @ [x, y]: Pair<L, N>,
) -> [Ends<N>; 2] {
    let (lanes, Sum { terms, compensated }) = (x.0, SUMS[SUM]);
    let zero = [Pack::all(lanes, 0.0); 2];

    // The even and the odd terms are two chains, which the processor overlaps.
    let (square, mut even, mut odd) = (mul_add(t, t, zero), zero, zero);
    for quad in (compensated / 4..terms / 4).rev() {
        let b = coefficients(lanes, |i| &tiles[i].high[quad]);
        even = mul_add(mul_add(even, square, b[2]), square, b[0]);
        odd = mul_add(mul_add(odd, square, b[3]), square, b[1]);
    }
    let ([mut re, mut im], mut low) = (mul_add(odd, t, even), zero);
    for quad in (0..compensated / 4).rev() {
        let highs = coefficients(lanes, |i| &tiles[i].high[quad]);
        let lows = coefficients(lanes, |i| &tiles[i].low[quad]);
        for k in (0..4).rev() {
            let (next_re, rest_re) = two_products_plus([re, x], [im, -y], highs[k][0]);
            let (next_im, rest_im) = two_products_plus([re, y], [im, x], highs[k][1]);
            (re, im) = (next_re, next_im);
            low = mul_add(low, t, [lows[k][0] + rest_re, lows[k][1] + rest_im]);
        }
    }
    let [error_re, error_im, slope, _] = Pack::columns(lanes, |i| tiles[i].bounds[SUM]);
    [
        re.ends(low[0], slope.mul_add(y.mul_add(y, x.abs()), error_re)),
        im.ends(low[1], slope.mul_add(y.abs(), error_im)),
    ]
}

/// Four coefficients of each tile.
#[inline(always)]
fn coefficients<'a, L: Lanes, const N: usize>(
    lanes: L,
    quads: impl Fn(usize) -> &'a [Quad; 2],
) -> [Pair<L, N>; 4] {
    let re = Pack::columns(lanes, |i| quads(i)[0]);
    let im = Pack::columns(lanes, |i| quads(i)[1]);
    from_fn(|k| [re[k], im[k]])
}

/// a·t + b.
#[inline(always)]
fn mul_add<L: Lanes, const N: usize>(
    [re, im]: Pair<L, N>,
    [x, y]: Pair<L, N>,
    b: Pair<L, N>,
) -> Pair<L, N> {
    [
        re.mul_add(x, im.mul_add(-y, b[0])),
        re.mul_add(y, im.mul_add(x, b[1])),
    ]
}

/// ab + cd + e as it is rounded, and what that lacks.
#[inline(always)]
fn two_products_plus<L: Lanes, const N: usize>(
    [a, b]: [Pack<L, N>; 2],
    [c, d]: [Pack<L, N>; 2],
    e: Pack<L, N>,
) -> (Pack<L, N>, Pack<L, N>) {
    let (first, first_excess) = a.product_and_excess(b);
    let (second, second_excess) = c.product_and_excess(d);
    let (partial, first_rest) = first.sum_and_rest(second);
    let (sum, second_rest) = partial.sum_and_rest(e);
    let rest = (first_rest + second_rest) - (first_excess + second_excess);
    (sum, rest)
}

/// The mantissa and the power of two of a positive normal number.
#[inline(always)]
fn split(x: f64) -> (f64, f64) {
    let power = f64::from_bits(x.to_bits() & f64::INFINITY.to_bits());
    (x / power, power)
}

/// A correctly rounded number times ± a power of two, unless underflow leaves the rounding of that open.
#[inline(always)]
fn scaled(x: f64, factor: f64) -> Option<f64> {
    let product = x * factor;
    let is_exact = product.abs() > f64::MIN_POSITIVE || x == 0.0;
    // Adding 0 turns −0 into it.
    (is_exact || x.next_down() * factor == x.next_up() * factor).then_some(product + 0.0)
}
