//! The triangular factor of a whole basis, by Householder's reflections in double-double arithmetic.
//!
//! Each vector is scaled to a length just below 1, and reflections keep it there. So its entries can
//! be held in fixed point: high parts on one grid, which add exactly, and low parts for the rest.
//! A product and a sum then take seven instructions, where floating pairs take eighteen.

use super::triangular::Triangular;
use crate::reduction::arithmetic::dense::Dense;
use crate::reduction::arithmetic::grid::{exponent, pow2};
use crate::reduction::arithmetic::kernel::{Kernel, dispatch, dispatch_wide};
use crate::reduction::arithmetic::real::DoubleDouble;
use crate::reduction::threads;
use simd_lanes::Lanes;
use std::sync::OnceLock;

/// The factor is that of vectors which are each off by about n units of 2^−this of their length.
pub(crate) const BITS: i64 = 101;
/// Adding and subtracting this rounds a number from −2 to 2 to the grid, which is 2^−50.
const ROUNDER: f64 = 6.0;
/// So many vectors stand side by side. After so many terms, low parts are carried to the high ones.
const WIDTH: usize = 8;
/// A component below 2^−this of its vector counts as zero, so that its square cannot underflow.
const NEGLIGIBLE: i64 = 220;

/// One coordinate of some vectors.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Row {
    high: [f64; WIDTH],
    low: [f64; WIDTH],
}

impl Row {
    /// Adds `factor` · `other`, whose entries must be below 2.
    #[inline(always)]
    fn add_multiple<L: Lanes>(&mut self, lanes: L, factor: DoubleDouble, other: &Self) {
        let (first, second, rounder) = ([factor.0; WIDTH], [factor.1; WIDTH], [ROUNDER; WIDTH]);
        let minus_rounded = lanes.sub(rounder, lanes.fused(first, other.high, rounder));
        let error = lanes.fused(first, other.high, minus_rounded);
        let rest = lanes.mul_add(first, other.low, lanes.mul_add(second, other.high, error));
        self.high = lanes.sub(self.high, minus_rounded);
        self.low = lanes.add(self.low, rest);
    }

    #[inline(always)]
    fn carry<L: Lanes>(&mut self, lanes: L) {
        let carry = lanes.sub(lanes.add(self.low, [ROUNDER; WIDTH]), [ROUNDER; WIDTH]);
        self.high = lanes.add(self.high, carry);
        self.low = lanes.sub(self.low, carry);
    }

    #[inline(always)]
    fn entry(&self, j: usize) -> DoubleDouble {
        DoubleDouble::sum(self.high[j], self.low[j])
    }
}

/// Some vectors, and the powers of two by which they were divided.
struct Strip {
    rows: Vec<Row>,
    scales: [i64; WIDTH],
}

impl Strip {
    fn new(vectors: impl Iterator<Item = Vec<DoubleDouble>>, coordinates: usize) -> Self {
        let (mut rows, mut scales) = (vec![Row::default(); coordinates], [0; WIDTH]);
        for (j, vector) in vectors.enumerate() {
            let square: f64 = vector.iter().map(|x| x.0 * x.0).sum();
            scales[j] = (exponent(square * 1.001) >> 1) + 1;
            let unit = pow2(-scales[j]);
            for (row, x) in rows.iter_mut().zip(vector) {
                let high = (x.0 * unit + ROUNDER) - ROUNDER;
                row.high[j] = high;
                row.low[j] = (x.0 * unit - high) + x.1 * unit;
            }
        }
        Self { rows, scales }
    }

    /// The unit normal of the reflection that clears the k-th of all vectors below its k-th coordinate.
    #[inline(always)]
    fn normal(&self, k: usize) -> Option<Vec<DoubleDouble>> {
        let mut normal = Vec::from_iter(self.rows[k..].iter().map(|row| row.entry(k % WIDTH)));
        let mut square = DoubleDouble::default();
        for &x in &normal {
            square = square + x * x;
        }
        if square.0 < pow2(-2 * NEGLIGIBLE) {
            return None;
        }
        let length = square.sqrt() * 1f64.copysign(normal[0].0).into();
        normal[0] = normal[0] + length;
        let unit = DoubleDouble::from(1.0) / (normal[0] * (length + length)).sqrt();
        for x in &mut normal {
            *x = *x * unit;
        }
        Some(normal)
    }

    /// Reflects the last coordinates, as many as `normal` has.
    #[inline(always)]
    fn reflect<L: Lanes>(&mut self, lanes: L, normal: &[DoubleDouble]) {
        let first = self.rows.len() - normal.len();
        let mut dot = Row::default();
        for (rows, normal) in self.rows[first..].chunks(WIDTH).zip(normal.chunks(WIDTH)) {
            for (row, &x) in rows.iter().zip(normal) {
                dot.add_multiple(lanes, x, row);
            }
            dot.carry(lanes);
        }
        (dot.high, dot.low) = (
            lanes.mul([-2.0; WIDTH], dot.high),
            lanes.mul([-2.0; WIDTH], dot.low),
        );
        for (row, &x) in self.rows[first..].iter_mut().zip(normal) {
            row.add_multiple(lanes, x, &dot);
        }
    }
}

/// Makes a strip triangular at these pivots, and gives the normals that did it.
struct Lead<'a>(&'a mut Strip, std::ops::Range<usize>);

impl Kernel for Lead<'_> {
    type Output = Vec<Vec<DoubleDouble>>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let mut normals = Vec::new();
        for k in self.1 {
            if let Some(normal) = self.0.normal(k) {
                self.0.reflect(lanes, &normal);
                normals.push(normal);
            }
        }
        normals
    }
}

struct Follow<'a>(&'a mut Strip, &'a [Vec<DoubleDouble>]);

impl Kernel for Follow<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        for normal in self.1 {
            self.0.reflect(lanes, normal);
        }
        let touched = self.1.first().map_or(0, Vec::len);
        for row in self.0.rows.iter_mut().rev().take(touched) {
            row.carry(lanes);
        }
    }
}

/// The k-th coordinate of the i-th vector.
#[inline(always)]
fn coordinate(strips: &[Strip], k: usize, i: usize) -> DoubleDouble {
    let strip = &strips[i / WIDTH];
    let scaled = strip.rows[k].entry(i % WIDTH);
    scaled.times_power(strip.scales[i % WIDTH])
}

/// Reads the k-th row of the factor off the reflected strips, and gives |b*_k|².
struct Read<'a>(&'a [Strip], usize, &'a mut [DoubleDouble]);

impl Kernel for Read<'_> {
    type Output = DoubleDouble;

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) -> DoubleDouble {
        let Self(strips, k, row) = self;
        let pivot = coordinate(strips, k, k);
        row[k] = 1.0.into();
        if exponent(pivot.0) - strips[k / WIDTH].scales[k % WIDTH] <= -NEGLIGIBLE {
            return DoubleDouble::default();
        }
        let inverse = DoubleDouble::from(1.0) / pivot;
        for (i, x) in row.iter_mut().enumerate().skip(k + 1) {
            *x = coordinate(strips, k, i) * inverse;
        }
        pivot * pivot
    }
}

/// The factor of `count` vectors, of which the first `pivots` are a basis.
pub(crate) fn factor(
    shape: [usize; 3],
    vector: impl Fn(usize) -> Vec<DoubleDouble> + Sync,
) -> Triangular {
    factor_with_rest(shape, vector).0
}

/// The same, and as rows the coordinates of the vectors across the span of the pivots.
pub(crate) fn factor_with_rest(
    [pivots, count, coordinates]: [usize; 3],
    vector: impl Fn(usize) -> Vec<DoubleDouble> + Sync,
) -> (Triangular, Dense<DoubleDouble>) {
    // Each strip follows the reflections of all before it, as they come, and then finds its own.
    let normals = Vec::from_iter((0..pivots.div_ceil(WIDTH)).map(|_| OnceLock::new()));
    let strip = |i: usize| {
        let (first, end) = (i * WIDTH, (i + 1) * WIDTH);
        let mut strip = Strip::new((first..count.min(end)).map(&vector), coordinates);
        for earlier in normals.iter().take(i) {
            let earlier: &Vec<_> = threads::wait_for(earlier);
            dispatch_wide(Follow(&mut strip, earlier));
        }
        if let Some(own) = normals.get(i) {
            own.get_or_init(|| dispatch_wide(Lead(&mut strip, first..pivots.min(end))));
        }
        strip
    };
    let numbers = 0..count.div_ceil(WIDTH);
    // The factor of a block or a head is too small to gain from a second thread.
    let strips = if count > pivots {
        numbers.map(strip).collect()
    } else {
        threads::map(numbers, strip)
    };
    let mut r = Dense::zeros(pivots, count);
    let mut squares = vec![DoubleDouble::default(); pivots];
    let mut rows = Vec::from_iter(r.rows_mut().zip(&mut squares));
    threads::for_rows(&mut rows, &|k, (row, square)| {
        **square = dispatch(Read(&strips, k, row));
    });
    let factor = Triangular { r, squares };
    let across = |j: usize, i: usize| {
        if i < pivots {
            return DoubleDouble::default();
        }
        coordinate(&strips, pivots + j, i)
    };
    (factor, Dense::from_fn(coordinates - pivots, count, across))
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng, rngs::SmallRng};
    use rug::Float;

    /// The bound rests on this: the factor gives back the products of the vectors.
    #[test]
    fn the_error_is_within_what_the_profile_allows_for() {
        let mut rng = SmallRng::seed_from_u64(1);
        let exact = |x: DoubleDouble| Float::with_val(400, x.0) + x.1;
        for n in [1, 2, 7, 9, 40, 300] {
            let mut vector = |_| {
                let size = pow2(rng.random_range(-40..40));
                let entry = |j: usize| rng.random_range(-size..size) * pow2(-(j as i64) / 8);
                Vec::from_iter((0..=n).map(entry).map(DoubleDouble::from))
            };
            let vectors = Vec::from_iter((0..n).map(&mut vector));
            let Triangular { r, squares } = factor([n, n, n + 1], |i| vectors[i].clone());
            let dot = |i: usize, j: usize| {
                let terms = vectors[i].iter().zip(&vectors[j]);
                terms.fold(Float::new(400), |sum, (&x, &y)| sum + exact(x) * exact(y))
            };
            for _ in 0..100 {
                let (i, j) = (rng.random_range(0..n), rng.random_range(0..n));
                let term = |k: usize| exact(r[k][i]) * exact(r[k][j]) * exact(squares[k]);
                let error = (0..=i.min(j)).fold(dot(i, j), |sum, k| sum - term(k));
                let allowed = (dot(i, i) * dot(j, j)).sqrt() * (2 * n) as f64 * pow2(-BITS);
                assert!(error.abs() < allowed, "{n}");
            }
        }
    }
}
