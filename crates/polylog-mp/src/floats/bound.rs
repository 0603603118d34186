//! The error of a sum of Taylor's series in doubles, all over its square.
//!
//! The square has t = x + iy with |x| and |y| up to 1/2. A sum takes the first terms by Horner's rule. For the
//! lowest K of them it is *compensated*: it carries the error of each rounding along in a second double.
//!
//! Expand each b_k t^k into monomials in x and y. Their sizes add up to |b_k| (|x| + |y|)^k, and each is computed with
//! a relative error of at most
//!
//! ```text
//! (k + 1)² 2^−100  +  (6 + 3 (k − K)) 2^−53,   the latter only if k ≥ K
//! ```
//!
//! since a plain step rounds a monomial three times at most, and joining the sum takes six. What is left out of a
//! coefficient counts with |t|^k. If Re b_k is off by δ in either way, and R bounds |x| + |y| or |t|, then the
//! imaginary part of the sum is off by δ k R^(k−1) |y| at most, and the real part by δ k R^(k−1) (|x| + y²). So a part
//! that is small for being near the real axis, or near 0, has a small error.

use super::taylor::Series;
use super::wide::{Complex, Real};

/// A smaller y is replaced by one between this and its double, so that nothing underflows.
pub(super) const THIN: f64 = f64::from_bits((1023 - 400) << 52);
const UNIT: f64 = f64::EPSILON / 2.0;

/// How many terms a sum takes, and how many of those are compensated.
#[derive(Clone, Copy)]
pub(super) struct Sum {
    pub terms: usize,
    pub compensated: usize,
}

/// The real part is off by at most `re` + `slope` · (|x| + y²), and the imaginary part by `im` + `slope` · |y|.
pub(super) struct Bound {
    pub re: f64,
    pub im: f64,
    pub slope: f64,
}

impl Sum {
    pub(super) fn bound(self, series: &Series) -> Bound {
        // Bounds on |t| and on |x| + |y|.
        let (radius, reach) = if series.is_on_axis {
            (0.5, 0.5)
        } else {
            (0.7072, 1.0)
        };
        let (mut im, mut slope, mut curvature) = (0.0, 0.0, 0.0);
        let (mut radius_power, mut reach_power) = (1.0, 1.0);
        for (k, &Complex { re: a, im: b }) in series.coefficients.iter().enumerate() {
            let error = |part: Real, of_radius: f64, of_reach: f64| {
                self.left_out(k, part) * of_radius + self.rounding(k, part) * of_reach
            };
            slope += k as f64 * error(a, radius_power / radius, reach_power / reach);
            im += error(b, radius_power, reach_power);
            curvature += (k * k) as f64 * (a.high.abs() + b.high.abs());
            (radius_power, reach_power) = (radius_power * radius, reach_power * reach);
        }
        let (count, q) = (series.coefficients.len(), series.ratio * radius);
        let tail = series.size * q.powi(count as i32) / (1.0 - q);
        slope += tail * count as f64 / (radius * (1.0 - q));

        // To replace a thin y moves a real series by THIN² or so, apart from the factor y in its imaginary
        // part, and any other by THIN. These terms are also far above all that underflow can lose.
        if !series.is_real {
            im += tail + 4.0 * THIN * curvature;
        }
        let first = series.coefficients[0].re;
        let re = first.radius + self.rounding(0, first) + im + 8.0 * THIN * THIN * curvature;
        // The margin is for the rounding of the bounds themselves.
        let [re, im, slope] = [re, im, slope].map(|bound| 1.01 * bound);
        Bound { re, im, slope }
    }

    /// How much of a part of the k-th coefficient the sum does not see.
    fn left_out(self, k: usize, part: Real) -> f64 {
        if k < self.compensated {
            part.radius
        } else if k < self.terms {
            part.slack()
        } else {
            part.slack() + part.high.abs()
        }
    }

    fn rounding(self, k: usize, part: Real) -> f64 {
        let mut units = 64.0 * ((k + 1) * (k + 1)) as f64 * UNIT;
        if (self.compensated..self.terms).contains(&k) {
            units += (6 + 3 * (k - self.compensated)) as f64;
        }
        units * UNIT * part.high.abs()
    }
}
