//! Up to order 0, Li_n(z) is a polynomial in w = z/(1 − z).

use std::ops::Range;

use num_complex::Complex64;
use rug::Integer;

use super::wide::{Complex, Real};
use crate::ball::Ball;

/// No part of an argument is taken, and none of a value given, that is smaller or larger.
const ARGUMENTS: Range<f64> = 1e-60..1e60;
const VALUES: Range<f64> = 1e-200..1e200;

/// The coefficients of w, w², …
pub(super) struct Polynomial(Vec<Real>);

impl Polynomial {
    /// For the order −m they are k! S(m + 1, k + 1), with Stirling's numbers of the second kind.
    pub(super) fn new(m: u32) -> Self {
        let mut row = vec![Integer::from(1)];
        for _ in 0..m {
            row.push(Integer::new());
            for k in (1..row.len()).rev() {
                row[k] = row[k].clone() * (k + 1) + row[k - 1].clone() * k;
            }
        }
        let wide = |n: &Integer| Real::from(&Ball::rounded(128, n));
        Self(row.iter().map(wide).collect())
    }

    /// `None` where a rounding is open.
    pub(super) fn value(&self, z: Complex64) -> Option<Complex64> {
        let is_taken = |part: f64| part == 0.0 || ARGUMENTS.contains(&part.abs());
        if !is_taken(z.re) || !is_taken(z.im) {
            return None;
        }
        let (re, im) = (z.re.into(), z.im.into());
        let w = Complex { re, im } * (-Complex { re, im }).plus(1.0).recip();
        let step = |sum: Complex, &coefficient: &Real| sum.plus(coefficient) * w;
        let value = self.0.iter().rev().fold(Complex::default(), step);
        let rounded = |part: Real| {
            let [lower, upper] = part.bounds();
            (lower == upper && VALUES.contains(&upper.abs())).then_some(upper)
        };
        let im = if z.im == 0.0 { 0.0 } else { rounded(value.im)? };
        Some(Complex64::new(rounded(value.re)?, im))
    }
}
