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

use super::series::terms_needed;
use super::{Orders, Point};
use crate::complex::ComplexBall;
use crate::cost;
use crate::magnitude::Magnitude;
use crate::rectangular::{self, Recurrence, Shape, whole_tiles};
use crate::tile::{Divisor, Sum, Tile};

/// The state is Σ h_i for each level but the last, and then Σ c_(n,k) u^(k−1) for each order.
struct Conformal {
    orders: Orders,
    terms: usize,
    bits: u32,
}

impl Conformal {
    fn new(orders: Orders, modulus: Magnitude, bits: u32) -> Option<Self> {
        let slack = u32::try_from(modulus.geometric_sum().bits())
            .ok()
            .filter(|&slack| slack < 12)?;
        let terms = terms_needed(modulus, 0, bits + bits.ilog2() + 3 * slack)?;
        Some(Self {
            orders,
            terms,
            bits,
        })
    }
}

/// The two parts of u = −z / (1 + √(1 − z))², in double precision.
pub(super) fn estimate_variable(point: &Point) -> [f64; 2] {
    let [x, y] = [&point.z.re, &point.z.im].map(|part| part.mid().to_f64());
    let distance = ((1.0 - x) * (1.0 - x) + y * y).sqrt();
    // The larger part of √t, for t = 1 − z. The other comes by division, since it would cancel.
    let larger = ((distance + (1.0 - x).abs()) / 2.0).sqrt();
    let root = if x <= 1.0 {
        [larger, -y / (2.0 * larger)]
    } else {
        [y.abs() / (2.0 * larger), -larger.copysign(y)]
    };
    // (1 + √t)² = 1 + t + 2 √t.
    let (re, im) = (2.0 - x + 2.0 * root[0], -y + 2.0 * root[1]);
    [x * re + y * im, y * re - x * im].map(|part| -part / (re * re + im * im))
}

pub(super) fn cost(orders: &Orders, point: &Point, bits: u32) -> Option<f64> {
    let [re, im] = estimate_variable(point);
    let modulus = re.hypot(im);
    let meets_cut = point.complement.im.lower().is_zero() && !point.complement.re.is_positive();
    if meets_cut || !(1e-15..0.99).contains(&modulus) {
        return None;
    }
    let series = Conformal::new(orders.clone(), Magnitude::from_f64(modulus), bits)?;
    let real = point.z.is_real();
    Some(
        series.shape().cost(bits, real) + if real { 8.0 } else { 25.0 } * cost::product(bits + 128),
    )
}

pub(super) fn evaluate(orders: Orders, point: &Point, bits: u32) -> Option<Vec<ComplexBall>> {
    let scale = point.complement.sqrt() + 1;
    let variable = -((&scale * &scale).recip() * &point.z);
    let modulus = variable.upper();
    let series = Conformal::new(orders.clone(), modulus, bits)?;
    // Σ_{k>N} k ρ^(k−1) ≤ (N + 1) ρ^N / (1 − ρ)².
    let tail = modulus.pow(series.terms) * (series.terms + 1) * modulus.geometric_sum().pow(2);
    let sums = rectangular::sum(&series, &variable, bits)?;
    let factor = variable.map(|part| -part.shifted(2));
    let value = |sum: ComplexBall| sum.widened(tail, false) * &factor;
    Some(
        sums.into_iter()
            .skip(*orders.end() as usize - 1)
            .map(value)
            .collect(),
    )
}

impl Recurrence for Conformal {
    fn shape(&self) -> Shape {
        let levels = *self.orders.end() as usize;
        Shape {
            terms: self.terms,
            sums: levels - 1 + self.orders.clone().count(),
            additive: false,
            degree: 1,
            // An error in some h_k, or in their sum, reaches a result times Σ_{i≤k} 2 c_i < 2 N².
            gain: Magnitude::count(whole_tiles(self.terms)).pow(2) * (4 * levels + 2),
            step_cost: 2.2 * levels as f64 * cost::pass(self.bits / 2),
        }
    }

    fn step(&self, first: usize, terms: &mut Tile, _: &mut Tile, sums: &mut [Sum]) {
        // The first k is odd.
        const ODD: u32 = 0x5555_5555;
        let lowest = *self.orders.start() as usize;
        let (running, results) = sums.split_at_mut(*self.orders.end() as usize - 1);
        let divisor = Divisor::new(first, 1, 1);
        divisor.divide(terms);
        for (order, sum) in (2..).zip(running) {
            // g′_k is the running sum before h_k joins it, plus the same sum after.
            terms.accumulate::<true>(sum);
            terms.divide_running_sums(&divisor);
            if order >= lowest {
                terms.add_to(&mut results[order - lowest], ODD);
            }
        }
    }
}
