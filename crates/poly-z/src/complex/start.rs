//! Where the search for the roots starts.

use std::f64::consts::TAU;

use malachite::base::num::conversion::traits::SciMantissaAndExponent;

use super::point::Point;
use super::rough::Rough;
use crate::Polynomial;

/// Points spread over circles whose radii are the slopes of the Newton polygon (Bini). The
/// constant term is not 0.
pub(super) fn starting_points(polynomial: &Polynomial) -> Vec<Point> {
    let height = |(power, c): (usize, &malachite::Integer)| {
        let (mantissa, exponent): (f64, u64) = c.unsigned_abs_ref().sci_mantissa_and_exponent();
        (power, mantissa.log2() + exponent as f64)
    };
    let terms = polynomial.coefficients().iter().enumerate();
    let heights: Vec<_> = terms.filter(|(_, c)| **c != 0).map(height).collect();
    let mut points = Vec::new();
    let mut rest = &heights[..];
    while let [(start, height), later @ ..] = rest {
        let slopes = later
            .iter()
            .map(|(end, h)| (h - height) / (end - start) as f64)
            .enumerate();
        let Some((corner, slope)) = slopes.max_by(|a, b| a.1.total_cmp(&b.1)) else {
            break;
        };
        let count = later[corner].0 - start;
        points.extend(circle(&Point::default(), -slope, count, *start));
        rest = &later[corner..];
    }
    points
}

/// `count` points at the distance 2^`log_radius` from `centre`, the first at an angle that `seed`
/// sets.
pub(super) fn circle(
    centre: &Point,
    log_radius: f64,
    count: usize,
    seed: usize,
) -> impl Iterator<Item = Point> {
    let angle = move |i| TAU * i as f64 / count as f64 + 0.7 + seed as f64;
    (0..count).map(move |i| centre.moved(Rough::polar(log_radius, angle(i))))
}
