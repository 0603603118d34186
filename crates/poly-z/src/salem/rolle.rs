//! Bounds on c_k from Rolle's theorem.
//!
//! D = Q^(n−k)/(n − k)! has degree k, depends on c_1, …, c_k alone, and has c_k as its constant
//! term. Its roots are real and in (−2, T), and at most one is 2 or more. That fixes its signs at
//! −2 and T, and at 2 if it is Q itself or D′ already has a root beyond 2.
//!
//! A polynomial with real roots also obeys Laguerre's inequality D·D″ ≤ D′², at every point. Near
//! a root of D′ that bounds c_k sharply, and a poor guess at the root only makes it less sharp.

use std::ops::RangeInclusive;

use super::{CAPACITY, ROUNDING};

const NEWTON_STEPS: usize = 2;

type Row = [f64; CAPACITY];

/// D without its constant term, at the points −2, the k − 1 roots of D′ or near them, T, and 2.
pub(super) struct Derivative {
    degree: usize,
    points: Row,
    values: Row,
    slopes: Row,
    /// Half of D″.
    curvatures: Row,
    /// A bound on the rounding error of a value; k times it serves for a slope, and k² times it
    /// for a curvature, as T > 1.
    error: f64,
}

/// A polynomial, leading coefficient first, and its first `N` − 1 Taylor coefficients at `points`.
fn evaluate<const N: usize>(coefficients: &[f64], points: &[f64]) -> [Row; N] {
    const LANES: usize = 4;
    let mut rows = [[0.0; CAPACITY]; N];
    for (chunk, points) in points.chunks(LANES).enumerate() {
        let lanes: [f64; LANES] = std::array::from_fn(|lane| *points.get(lane).unwrap_or(&0.0));
        let mut sums = [[0.0; LANES]; N];
        for &coefficient in coefficients {
            for order in (0..N).rev() {
                let addends = if order == 0 {
                    [coefficient; LANES]
                } else {
                    sums[order - 1]
                };
                sums[order] =
                    std::array::from_fn(|lane| sums[order][lane] * lanes[lane] + addends[lane]);
            }
        }
        for (row, sums) in rows.iter_mut().zip(&sums) {
            row[chunk * LANES..][..LANES].copy_from_slice(sums);
        }
    }
    rows
}

impl Derivative {
    /// From 1, c_1, …, c_(k−1), the factors that differentiation gives them, and the level before.
    pub(super) fn new(known: &[i64], binomials: &Row, top: f64, parent: Option<&Self>) -> Self {
        let degree = known.len();
        let mut coefficients = [0.0; CAPACITY];
        for ((target, &c), binomial) in coefficients.iter_mut().zip(known).zip(binomials) {
            *target = c as f64 * binomial;
        }
        let coefficients = &coefficients[..=degree];
        let mut points = [-2.0; CAPACITY];
        if let Some(parent) = parent {
            parent.guess_roots(known[degree - 1] as f64, &mut points[1..degree]);
            for _ in 0..NEWTON_STEPS {
                let [_, slopes, curvatures] = evaluate(coefficients, &points[1..degree]);
                for (i, point) in points[1..degree].iter_mut().enumerate() {
                    // Unlike `clamp`, this turns a failed division into a point of the interval.
                    *point = (*point - 0.5 * slopes[i] / curvatures[i])
                        .min(parent.points[i + 1])
                        .max(parent.points[i]);
                }
            }
        }
        (points[degree], points[degree + 1]) = (top, 2.0);
        let [values, slopes, curvatures] = evaluate(coefficients, &points[..degree + 2]);
        let error = ROUNDING
            * coefficients
                .iter()
                .fold(0.0, |size, c| size * top + c.abs());
        Self {
            degree,
            points,
            values,
            slopes,
            curvatures,
            error,
        }
    }

    /// One root between each two neighbouring points, as if D were a parabola about each.
    fn guess_roots(&self, constant: f64, roots: &mut [f64]) {
        let mut left = (self.values[0] + constant).abs().sqrt();
        for (i, root) in roots.iter_mut().enumerate() {
            let right = (self.values[i + 1] + constant).abs().sqrt();
            *root = (self.points[i] * right + self.points[i + 1] * left) / (left + right);
            left = right;
        }
    }

    /// The values that the constant term can have.
    pub(super) fn constants(&self, is_last: bool) -> RangeInclusive<i64> {
        let Self {
            degree,
            values,
            slopes,
            curvatures,
            error,
            ..
        } = self;
        let (mut least, mut most) = (f64::NEG_INFINITY, f64::INFINITY);
        // Requires sign·D ≥ floor at one of the points.
        let mut require = |point: usize, positive: bool, floor: f64| {
            if positive {
                least = least.max(floor - values[point] - error);
            } else {
                most = most.min(error - values[point] - floor);
            }
        };
        let slope_error = error * *degree as f64;
        // At ±2 the value is an integer, so one that is not 0 is at least 1 in size.
        require(0, degree % 2 == 0, 1.0);
        require(*degree, true, 0.0);
        if is_last || slopes[degree + 1] < -slope_error {
            require(degree + 1, false, 1.0);
        }
        for point in 1..*degree {
            let curvature = curvatures[point].abs() - slope_error * *degree as f64;
            if curvature > 0.0 {
                // Laguerre allows D′²/|D″|. The spare factor covers the rounding of this line.
                let allowance = 0.501 * (slopes[point].abs() + slope_error).powi(2) / curvature;
                require(point, curvatures[point] < 0.0, -allowance);
            }
        }
        least.ceil() as i64..=most.floor() as i64
    }
}
