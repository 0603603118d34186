//! The defining series Li_n(z) = Σ z^k / k^n, for the closed unit disc.

use std::ops::RangeInclusive;

use rug::Integer;

use crate::complex::ComplexBall;
use crate::cost;
use crate::limbs::limbs_for;
use crate::magnitude::Magnitude;
use crate::rectangular::{self, Recurrence, Scratch, Shape};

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
    orders: RangeInclusive<u32>,
    terms: usize,
    bits: u32,
}

impl Series {
    /// Plans for positive `orders` and |z| ≤ `modulus`, unless the series is too long or diverges.
    pub fn new(orders: RangeInclusive<u32>, modulus: Magnitude, bits: u32) -> Option<Self> {
        let lowest = *orders.start();
        let terms = match modulus.geometric_sum().bits() {
            slack @ ..=20 => terms_needed(modulus, lowest, bits + slack as u32)?,
            _ if lowest >= 3 => terms_needed(modulus, lowest - 1, bits)?,
            _ => return None,
        };
        (modulus.pow(terms) <= Magnitude::count(2)).then_some(Self {
            orders,
            terms,
            bits,
        })
    }

    pub fn cost(&self, real: bool) -> f64 {
        self.shape().cost(self.bits, real)
    }

    /// The values at a `z` within the planned modulus.
    pub fn evaluate(&self, z: &ComplexBall) -> Option<Vec<ComplexBall>> {
        let sums = rectangular::sum(self, z, self.bits)?;
        let tail = self.tail(z);
        Some(
            sums.into_iter()
                .map(|sum| sum.widened(tail, false) * z)
                .collect(),
        )
    }

    /// A bound on Li_n(z) / z less its first N terms, for the lowest order and so for all.
    fn tail(&self, z: &ComplexBall) -> Magnitude {
        // In the disc, Σ_{k>N} ρ^(k−1) / k^n is at most ρ^N / (N+1)^n / (1 − ρ) by the geometric
        // series, and for n ≥ 2 at most ρ^N / N^(n−1) by the integral.
        let (order, modulus) = (*self.orders.start(), z.upper());
        let geometric = Magnitude::inverse_power(self.terms + 1, order) * modulus.geometric_sum();
        if order < 3 {
            return modulus.pow(self.terms) * geometric;
        }
        let inside = geometric.min(Magnitude::inverse_power(self.terms, order - 1));
        let inside = modulus.pow(self.terms) * inside;
        if modulus < Magnitude::ONE {
            return inside;
        }
        // A rectangle on the circle sticks out of it, by δ ≤ |z|² − 1. Along a radius, which never
        // crosses the cut, the slope of the partial sum is at most 2 ζ(2). For 1 ≤ |z| ≤ 2 and
        // n ≥ 2 the inversion formula gives |Li_n(z)| ≤ ζ(2) + 2 exp|log(−z)| < 52, so the slope
        // of Li_n(z) / z, which is (Li_(n−1)(z) − Li_n(z)) / z², is below 104.
        let excess = z.norm().plus(-1);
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
        let (sums, limbs) = (self.orders.clone().count(), limbs_for(self.bits) / 2 + 1);
        let index_bits = f64::from(self.terms.ilog2());
        let first = cost::quotient(limbs, f64::from(*self.orders.start()) * index_bits);
        let further = (sums - 1) as f64 * cost::quotient(limbs, index_bits);
        Shape {
            terms: self.terms,
            sums,
            additive: true,
            degree: 0,
            gain: Magnitude::count(sums + 2),
            step_cost: first + further + sums as f64 * cost::addition(limbs),
        }
    }

    fn step(&self, k: usize, power: &Integer, sums: &mut [Integer], scratch: &mut Scratch) {
        let Scratch {
            divisor,
            quotient,
            carried,
        } = scratch;
        divisor.set_power(k + 1, *self.orders.start());
        divisor.divide(quotient, power);
        sums[0] += &*quotient;
        if sums.len() > 1 {
            divisor.set_power(k + 1, 1);
        }
        for sum in &mut sums[1..] {
            std::mem::swap(quotient, carried);
            divisor.divide(quotient, carried);
            *sum += &*quotient;
        }
    }
}
