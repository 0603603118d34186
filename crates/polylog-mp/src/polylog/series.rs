//! The defining series Li_n(z) = Σ z^k / k^n, for the closed unit disc.

use std::ops::RangeInclusive;

use rug::Integer;

use crate::complex::ComplexBall;
use crate::cost;
use crate::fixed::{Fixed, ulp};
use crate::magnitude::Magnitude;
use crate::rectangular::{self, Recurrence, Shape, whole_tiles};
use crate::tile::{Divisor, Sum, Tile};

/// No series is summed beyond this many terms.
pub(crate) const MAX_TERMS: usize = 1 << 28;

/// An estimate of the least N with ρ^N / N^`order` ≤ 2^-`bits`, if that is within [`MAX_TERMS`].
pub(crate) fn terms_needed(modulus: Magnitude, order: u32, bits: u32) -> Option<usize> {
    let (rate, order, bits) = (
        (-modulus.log2()).clamp(0.0, 1e12),
        f64::from(order),
        f64::from(bits),
    );
    // Newton's method in log N, where the function is convex, descends to the root.
    let mut log_terms = (bits / rate).log2().min(bits / order).max(0.0);
    for _ in 0..20 {
        let decay = rate * log_terms.min(1000.0).exp2();
        let change = (decay + order * log_terms - bits) / (decay * std::f64::consts::LN_2 + order);
        log_terms -= change;
        if change < 1e-3 {
            break;
        }
    }
    let terms = log_terms.exp2().ceil().max(1.0);
    (terms <= MAX_TERMS as f64).then_some(terms as usize)
}

/// Li_n(z) / z for a run of orders. Dividing by z keeps the error relative when z is tiny.
pub(crate) struct Series {
    pub orders: RangeInclusive<u32>,
    pub terms: usize,
    pub bits: u32,
}

impl Series {
    /// Plans for positive `orders` and |z| ≤ `modulus`, unless the series is too long or diverges.
    pub(crate) fn new(orders: RangeInclusive<u32>, modulus: Magnitude, bits: u32) -> Option<Self> {
        let lowest = *orders.start();
        let (decay, target) = match modulus.geometric_sum().bits() {
            slack @ ..=20 => (lowest, bits + slack as u32),
            _ if lowest >= 3 => (lowest - 1, bits),
            _ => return None,
        };
        // At a high order the last of these terms is far too small to matter, and dear.
        let mut terms = terms_needed(modulus, decay, target)?;
        let last = modulus.pow(terms - 1) * Magnitude::inverse_power(terms, decay);
        terms -= usize::from(last < ulp(target));
        (modulus.pow(whole_tiles(terms)) <= Magnitude::count(2)).then_some(Self {
            orders,
            terms,
            bits,
        })
    }

    pub(crate) fn cost(&self, real: bool) -> f64 {
        self.shape()
            .cost(self.bits, real)
            .min(self.termwise_cost(real))
    }

    /// The values at a `z` within the planned modulus.
    pub(crate) fn evaluate(&self, z: &ComplexBall) -> Option<Vec<ComplexBall>> {
        let sums = if self.termwise_cost(z.is_real()) <= self.cost(z.is_real()) {
            self.termwise(z)?
        } else {
            rectangular::sum(self, z, self.bits)?
        };
        Some(sums.into_iter().map(|sum| self.complete(sum, z)).collect())
    }

    /// Li_n(z), given Σ z^(k−1) / k^n over the planned terms or more.
    pub(crate) fn complete(&self, sum: ComplexBall, z: &ComplexBall) -> ComplexBall {
        sum.widened(self.tail(z), false) * z
    }

    fn termwise_cost(&self, real: bool) -> f64 {
        let divisor_bits = f64::from(*self.orders.start()) * f64::from(self.terms.ilog2());
        let quotients =
            self.orders.clone().count() as f64 * cost::quotient(self.bits / 2, divisor_bits);
        let product = 2.0 * cost::SHRINKING * cost::product(self.bits);
        self.terms as f64
            * if real {
                product + quotients
            } else {
                3.0 * product + 2.0 * quotients
            }
    }

    /// The partial sums with a full product for each term, which is best for very few terms or
    /// very long divisors.
    fn termwise(&self, z: &ComplexBall) -> Option<Vec<ComplexBall>> {
        if z.upper().pow(self.terms) > Magnitude::count(2) {
            return None;
        }
        let scale = self.bits + self.terms.ilog2() + 7;
        let (point, distance) = Fixed::truncate(z, scale);
        let mut power = Fixed::one(scale);
        let mut sums: Vec<_> = self.orders.clone().map(|_| power.clone()).collect();
        for k in 2..=self.terms as u32 {
            power = power.times(&point, scale);
            let divisor = Integer::from(Integer::u_pow_u(k, *self.orders.start()));
            let [mut re, mut im] =
                [&power.re, &power.im].map(|part| Integer::from(part / &divisor));
            for sum in &mut sums {
                sum.re += &re;
                sum.im += &im;
                re /= k;
                im /= k;
            }
        }
        // The k-th power is within 18 k ulp and has a slope below 2 k, and is divided by k at least.
        // The divisions lose less than 3 ulp.
        let error = (ulp(scale) * 21 + distance * 2) * self.terms;
        Some(
            sums.iter()
                .map(|sum| sum.to_ball(scale, error, z.is_real()))
                .collect(),
        )
    }

    /// A bound on Li_n(z) / z less its first N terms or more, for the lowest order and so for all.
    fn tail(&self, z: &ComplexBall) -> Magnitude {
        // In the disc, Σ_{k>N} ρ^(k−1) / k^n is at most ρ^N / (N+1)^n / (1 − ρ) by the geometric
        // series, and for n ≥ 2 at most 2 ρ^N / (N+1)^(n−1) by the integral.
        let (order, modulus) = (*self.orders.start(), z.upper());
        let geometric = Magnitude::inverse_power(self.terms + 1, order) * modulus.geometric_sum();
        if order < 3 {
            return modulus.pow(self.terms) * geometric;
        }
        let inside = geometric.min(Magnitude::inverse_power(self.terms + 1, order - 1).shifted(1));
        let inside = modulus.pow(self.terms) * inside;
        if modulus < Magnitude::ONE {
            return inside;
        }
        // A rectangle on the circle sticks out of it, by δ ≤ |z|² − 1. Along a radius, which never
        // crosses the cut, the slope of the partial sum is at most 2 ζ(2). For 1 ≤ |z| ≤ 2 and
        // n ≥ 2 the inversion formula gives |Li_n(z)| ≤ ζ(2) + 2 exp|log(−z)| < 52, so the slope
        // of Li_n(z) / z, which is (Li_(n−1)(z) − Li_n(z)) / z², is below 104.
        let excess = z.norm() - 1;
        let outside = if excess.mid() < &0 {
            excess.error()
        } else {
            excess.upper()
        };
        inside + outside.shifted(7)
    }
}

impl Recurrence for Series {
    fn shape(&self) -> Shape {
        let (sums, bits) = (self.orders.clone().count(), self.bits / 2);
        let first = cost::tile_quotient(bits, whole_tiles(self.terms), *self.orders.start());
        Shape {
            terms: self.terms,
            sums,
            additive: true,
            degree: 0,
            gain: Magnitude::count(sums + 2),
            step_cost: first + (1.5 * sums as f64 - 0.5) * cost::pass(bits),
        }
    }

    fn only_divisor(&self, first: usize) -> Option<Divisor> {
        (self.orders.start() == self.orders.end())
            .then(|| Divisor::new(first, 1, *self.orders.start()))
    }

    fn step(&self, first: usize, powers: &mut Tile, _: &mut Tile, sums: &mut [Sum]) {
        let mut divisor = Divisor::new(first, 1, *self.orders.start());
        for (position, sum) in sums.iter_mut().enumerate() {
            if position == 1 {
                divisor = Divisor::new(first, 1, 1);
            }
            divisor.divide(powers);
            powers.add_to(sum, u32::MAX);
        }
    }
}
