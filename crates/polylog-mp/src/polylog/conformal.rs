//! The power series in the variable u of z = −4u / (1 − u)².
//!
//! This map takes the unit disc onto the whole plane cut along z ≥ 1, so the series converges
//! wherever Li_n is analytic, and everywhere faster than the one in z: at z = −1 it gains 2.5 bits
//! a term. Write Li_n = −4 Σ c_(n,k) u^k. Then c_(1,k) is 1/k for odd k and 0 for even k, and
//! z Li_n′ = Li_(n−1) becomes
//!
//! ```text
//! k c_(n,k) = c_(n−1,k) + 2 Σ_{i<k} c_(n−1,i),
//! ```
//!
//! whence 0 ≤ c_(n,k) ≤ k by induction. The coefficients are never formed. Read backwards, the
//! recurrence says that Σ c_(n,k) g_k = Σ c_(n−1,k) g′_k for any sequence g, where h_k = g_k / k
//! and g′_k = h_k + 2 Σ_{i>k} h_i. So each power u^k passes through n divisions by k.

use rug::{Assign, Integer};

use super::series::terms_needed;
use super::{Orders, Point};
use crate::complex::ComplexBall;
use crate::cost;
use crate::limbs::limbs_for;
use crate::magnitude::Magnitude;
use crate::rectangular::{self, Recurrence, Scratch, Shape};

/// The state is Σ h_i for each level but the last, and then Σ c_(n,k) u^k for each order.
struct Conformal {
    orders: Orders,
    terms: usize,
    bits: u32,
}

impl Conformal {
    fn new(orders: Orders, modulus: Magnitude, bits: u32) -> Option<Self> {
        // The values are of the size of u, however small that is.
        let bits = bits
            + u32::try_from(-modulus.bits())
                .ok()
                .filter(|&lost| lost < 64)?;
        let slack = modulus.geometric_sum().bits() as u32;
        let terms = terms_needed(modulus, 0, bits + bits.ilog2() + 3 * slack)? + 1;
        Some(Self {
            orders,
            terms,
            bits,
        })
    }
}

pub(super) fn cost(orders: &Orders, point: &Point, bits: u32) -> Option<f64> {
    // |u| = |z| / |1 + √t|² with t = 1 − z, and |1 + √t|² = 1 + |t| + √(2 |t| + 2 Re t).
    let (re, im) = (
        point.complement.re.mid().to_f64(),
        point.complement.im.mid().to_f64(),
    );
    let distance = re.hypot(im);
    let modulus = (1.0 - re).hypot(im) / (1.0 + distance + (2.0 * (distance + re)).sqrt());
    let meets_cut = point.complement.im.lower().is_zero() && !point.complement.re.is_positive();
    if meets_cut || !(1e-15..0.99).contains(&modulus) {
        return None;
    }
    let series = Conformal::new(orders.clone(), Magnitude::from_f64(modulus), bits)?;
    let real = point.z.is_real();
    Some(
        series.shape().cost(bits, real)
            + if real { 8.0 } else { 25.0 } * cost::product(limbs_for(bits) + 2),
    )
}

pub(super) fn evaluate(orders: Orders, point: &Point, bits: u32) -> Option<Vec<ComplexBall>> {
    let scale = point.complement.sqrt().plus(1);
    let variable = -((&scale * &scale).recip() * &point.z);
    let modulus = variable.upper();
    let series = Conformal::new(orders.clone(), modulus, bits)?;
    // Σ_{k≥N} k ρ^k ≤ N ρ^N / (1 − ρ)².
    let tail = modulus.pow(series.terms) * series.terms * modulus.geometric_sum().pow(2);
    let sums = rectangular::sum(&series, &variable, series.bits)?;
    let value = |sum: ComplexBall| sum.widened(tail, false).map(|part| -part.shifted(2));
    Some(
        sums.into_iter()
            .skip(*orders.end() as usize - 1)
            .map(value)
            .collect(),
    )
}

impl Recurrence for Conformal {
    fn shape(&self) -> Shape {
        let (levels, limbs) = (*self.orders.end() as usize, limbs_for(self.bits) / 2 + 1);
        Shape {
            terms: self.terms,
            sums: levels - 1 + self.orders.clone().count(),
            additive: false,
            degree: 1,
            // An error in some h_k, or in their sum, reaches a result times Σ_{i≤k} 2 c_i < N².
            gain: Magnitude::count(self.terms).pow(2) * (2 * levels + 2),
            step_cost: (levels as f64 - 0.5)
                * (cost::quotient(limbs, 1.0) + 2.0 * cost::addition(limbs)),
        }
    }

    fn step(&self, k: usize, power: &Integer, sums: &mut [Integer], scratch: &mut Scratch) {
        if k == 0 {
            return;
        }
        let Scratch {
            divisor,
            quotient,
            carried,
        } = scratch;
        let (lowest, highest) = (*self.orders.start() as usize, *self.orders.end() as usize);
        let (running, results) = sums.split_at_mut(highest - 1);
        let odd = k % 2 == 1;
        divisor.set_power(k, 1);
        divisor.divide(quotient, power);
        for (order, sum) in (2..).zip(running) {
            if order == highest && !odd {
                *sum += &*quotient;
                break;
            }
            // g′_k is the running sum before h_k joins it, plus the same sum after.
            *quotient += &*sum;
            carried.assign(&*quotient + &*sum);
            std::mem::swap(sum, quotient);
            divisor.divide(quotient, carried);
            if odd && order >= lowest {
                results[order - lowest] += &*quotient;
            }
        }
    }
}
