//! Aberth's iteration for all roots at once, and the discs that certify it.

use std::f64::consts::TAU;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::Square;
use malachite::base::num::conversion::traits::SciMantissaAndExponent;
use malachite::base::num::logic::traits::SignificantBits;

use super::point::Point;
use crate::isolate::root_bound_bits;
use crate::limits::Budget;
use crate::{LimitError, Polynomial};

/// Limb products allowed for one polynomial.
const ITERATION_WORK: u64 = 30_000_000_000;

/// Ever smaller discs around the roots of an irreducible polynomial.
pub(crate) struct Enclosures<'a> {
    polynomial: &'a Polynomial,
    derivative: Polynomial,
    centres: Vec<Point>,
    /// Empty before the first refinement.
    radii: Vec<Integer>,
    bits: i64,
    budget: Budget,
}

enum Step {
    Moved,
    /// The point is as good as the precision allows. It has no radius if P′ is lost there too.
    Settled(Option<Integer>),
}

impl<'a> Enclosures<'a> {
    pub(crate) fn new(polynomial: &'a Polynomial) -> Self {
        // Enough to hold the smallest root, and the reciprocal of the largest.
        let bits = 48 + root_bound_bits(polynomial).max(root_bound_bits(&polynomial.reverse()));
        Self {
            polynomial,
            derivative: polynomial.derivative(),
            centres: starting_points(polynomial, bits),
            radii: Vec::new(),
            bits,
            budget: Budget::new(ITERATION_WORK, LimitError::RootFinding),
        }
    }

    /// Centres and radii are in units of 2^−bits.
    pub(crate) fn bits(&self) -> i64 {
        self.bits
    }

    /// Disjoint discs, one around each root.
    pub(crate) fn discs(&self) -> impl Iterator<Item = (&Point, &Integer)> {
        self.centres.iter().zip(&self.radii)
    }

    /// Bounds on the absolute value of each root.
    pub(crate) fn sizes(&self) -> impl Iterator<Item = [Integer; 2]> {
        self.discs().map(|(centre, radius)| {
            let size = centre.size();
            [&size - radius, size + radius + Integer::from(1)]
        })
    }

    /// How many roots are proved to be inside the unit circle, and how many outside.
    pub(crate) fn count_inside_and_outside(&self) -> (usize, usize) {
        let one = Integer::from(1) << self.bits;
        self.sizes()
            .fold((0, 0), |(inside, outside), [lower, upper]| {
                (
                    inside + usize::from(upper < one),
                    outside + usize::from(lower > one),
                )
            })
    }

    /// Doubles the precision, as many times as it takes to get disjoint discs.
    pub(crate) fn refine(&mut self) -> Result<(), LimitError> {
        loop {
            // The new bits are no zeros, lest a symmetry of the points trap the iteration.
            for (centre, seed) in self.centres.iter_mut().zip(1i64..) {
                let extend = |part: &Integer, noise: i64| {
                    ((part << 20u32) + Integer::from(noise)) << (self.bits - 20)
                };
                *centre = Point {
                    real: extend(&centre.real, seed * 997),
                    imaginary: extend(&centre.imaginary, seed * seed),
                };
            }
            self.bits *= 2;
            let mut moving: Vec<usize> = (0..self.centres.len()).collect();
            let mut radii = vec![None; moving.len()];
            // Points close in on a cluster only linearly, so they may need a sweep for each bit.
            for _ in 0..self.bits + 100 {
                for index in std::mem::take(&mut moving) {
                    match self.step(index)? {
                        Step::Moved => moving.push(index),
                        Step::Settled(radius) => radii[index] = radius,
                    }
                }
            }
            self.radii = radii.into_iter().flatten().collect();
            if self.radii.len() == self.centres.len() && self.are_disjoint() {
                return Ok(());
            }
        }
    }

    /// Moves one point by N/(1 − N·Σ 1/(z − z_j)), where N = P(z)/P′(z). Once P(z) is lost in the
    /// rounding it returns a radius instead: some root is within d·|N| of z, because P′/P is the
    /// sum of 1/(z − α) over the d roots.
    fn step(&mut self, index: usize) -> Result<Step, LimitError> {
        let (degree, bits) = (self.centres.len(), self.bits);
        let centre = &self.centres[index];
        let error = centre.evaluation_error(degree, bits);
        let limbs = bits as u64 / 64 + 8;
        let long_limbs = limbs + (error.significant_bits() + self.polynomial.height_bits()) / 128;
        self.budget
            .spend(16 * degree as u64 * limbs.min(64 + limbs / 4) * long_limbs)?;

        let value = centre.substitute_in(self.polynomial, bits);
        let slope = centre.substitute_in(&self.derivative, bits);
        let (most_value, least_slope) = (value.size() + &error, slope.size() - &error);
        if most_value <= (&error + (slope.size() >> bits)) << 3u32 {
            let reach = ((most_value + Integer::from(1)) * Integer::from(degree)) << bits;
            let radius = (least_slope > 0).then(|| reach / least_slope + Integer::from(1));
            return Ok(Step::Settled(radius));
        }
        let one = Point::one(bits);
        let pulls = self
            .centres
            .iter()
            .filter_map(|other| one.div(&(centre - other), bits));
        let pull = pulls.fold(Point::default(), |sum, term| sum + &term);
        let correction = value.div(&(&slope - &value.mul(&pull, bits)), bits);
        self.centres[index] = centre - &correction.unwrap_or(one);
        Ok(Step::Moved)
    }

    fn are_disjoint(&self) -> bool {
        self.discs().enumerate().all(|(i, (centre, radius))| {
            self.discs()
                .take(i)
                .all(|(other, reach)| (centre - other).squared_size() > (radius + reach).square())
        })
    }
}

/// Points spread over circles whose radii are the slopes of the Newton polygon (Bini).
fn starting_points(polynomial: &Polynomial, bits: i64) -> Vec<Point> {
    let logarithm = |c: &Integer| {
        let (mantissa, exponent): (f64, u64) = c.unsigned_abs_ref().sci_mantissa_and_exponent();
        mantissa.log2() + exponent as f64
    };
    let terms = polynomial
        .coefficients()
        .iter()
        .enumerate()
        .filter(|(_, c)| **c != 0);
    let heights: Vec<(usize, f64)> = terms.map(|(power, c)| (power, logarithm(c))).collect();
    let mut points = vec![Point::default(); heights[0].0];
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
        let (whole, fraction) = ((-slope).floor(), -slope - (-slope).floor());
        let fixed = |unit: f64| {
            Integer::from((unit * (fraction + 40.0).exp2()) as i64) << (bits + whole as i64 - 40)
        };
        points.extend((0..count).map(|i| {
            let (sine, cosine) = (TAU * i as f64 / count as f64 + 0.7 + *start as f64).sin_cos();
            Point {
                real: fixed(cosine),
                imaginary: fixed(sine),
            }
        }));
        rest = &later[corner..];
    }
    points
}
