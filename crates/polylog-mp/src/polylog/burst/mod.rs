//! The bit-burst method (Chudnovsky and Chudnovsky 1990), in nearly linear time at any argument.
//!
//! It follows Li_1 to Li_n along a path of ever longer dyadic points that ends at z. Each series on the
//! way has short numbers or few terms, and is summed by binary splitting. In all, the integers of a
//! level have some 50 to 100 times as many bits as the result, whatever the order.

mod jet;
mod start;
mod step;

use std::f64::consts::LN_2;

use jet::Jet;
use start::Start;
use step::Step;

use super::{Orders, Point};
use crate::complex::ComplexBall;
use crate::fixed::{Fixed, ulp};
use crate::magnitude::Magnitude;
use crate::product::Multiplier;
use crate::{cost, threads};

/// Below this precision, or above this order, the method does not win and is not costed.
pub(super) const LEAST_BITS: u32 = 150_000;
const MAX_ORDER: u32 = 32;
/// So many short terms are summed one by one.
const LEAF: usize = 16;
/// Each point of the path has this many times as many right bits as the one before.
const BURST: u32 = 4;
/// A step that only comes closer to z goes this share of the way to 0 or 1, whichever is nearer.
const STRIDE: f64 = 0.42;
/// The largest moduli of a first point that are tried, and the bits that it is given.
const RADII: [f64; 5] = [0.5, 0.62, 0.72, 0.8, 0.9];
const FIRST_BITS: [u32; 3] = [3, 5, 8];

/// `numerator` / 2^`scale`.
struct Dyadic {
    numerator: Fixed,
    scale: u32,
}

impl Dyadic {
    fn near([re, im]: [f64; 2], scale: u32) -> Self {
        let [re, im] =
            [re, im].map(|part| ((part * f64::from(scale).exp2()).round() as i64).into());
        Self {
            numerator: Fixed { re, im },
            scale,
        }
    }

    fn rough(&self) -> [f64; 2] {
        [&self.numerator.re, &self.numerator.im].map(|part| {
            let (mantissa, exponent) = part.to_f64_exp();
            mantissa * (f64::from(exponent) - f64::from(self.scale)).exp2()
        })
    }

    fn is_real(&self) -> bool {
        self.numerator.im.is_zero()
    }
}

/// The terms of a series that shrinks by `ratio`, in blocks that are about as long as the result.
struct Blocks {
    ratio: Magnitude,
    /// A block has `leaf` · 2^depth terms.
    leaf: usize,
    depth: usize,
    count: usize,
    /// The bits that each term adds to the integers, and that the result has after the point.
    growth: u32,
    full: u32,
}

impl Blocks {
    fn new(ratio: Magnitude, growth: u32, leaf: usize, full: u32) -> Option<Self> {
        let rate = Some(-ratio.log2()).filter(|&rate| rate > 0.05)?;
        let terms = (f64::from(full) / rate) as usize + 1;
        let growth = growth + terms.ilog2();
        let size = ((full / 2 / growth) as usize).min(terms / 4);
        let depth = (size / leaf).max(1).ilog2() as usize;
        let count = terms.div_ceil(leaf << depth);
        Some(Self {
            ratio,
            leaf,
            depth,
            count,
            growth,
            full,
        })
    }

    fn size(&self) -> usize {
        self.leaf << self.depth
    }

    /// The bits after the point that still count in a block.
    fn scale(&self, block: usize) -> u32 {
        let lost = -self.ratio.pow(block * self.size()).bits();
        (i64::from(self.full) - lost.max(0)).max(64.min(self.full.into())) as u32
    }

    fn tail(&self) -> Magnitude {
        self.ratio.pow(self.count * self.size() + 1) * self.ratio.geometric_sum()
    }

    /// `base` to the lengths of the runs, from a leaf to a block.
    fn powers(&self, base: &Fixed, multiplier: &Multiplier) -> Vec<Fixed> {
        let square = |z: &Fixed| multiplier.complex_product(z, z);
        let mut powers = vec![(0..self.leaf.ilog2()).fold(base.clone(), |z, _| square(&z))];
        for level in 0..self.depth {
            powers.push(square(&powers[level]));
        }
        powers
    }

    /// If joining two runs takes as long as so many real products.
    fn cost(&self, products: f64) -> f64 {
        let level = |level: usize| {
            let length = self.growth * (self.leaf << level) as u32;
            (1 << (self.depth - level - 1)) as f64 * (cost::long_product(length) + 100.0)
        };
        let leaves = self.size() as f64 * 60.0;
        let block =
            (0..self.depth).map(level).sum::<f64>() + leaves + cost::long_product(self.full);
        self.count as f64 * products * block
    }

    fn is_long(&self) -> bool {
        cost::worth_threads(self.cost(1.0))
    }
}

/// The bits after the point of the whole computation, and the zeros after it in z or 1 − z.
fn scales(point: &Point, bits: u32) -> Option<(u32, u32)> {
    let zeros = |z: &ComplexBall| u32::try_from(1 - z.lower().bits()).unwrap_or(0);
    let nearest = zeros(&point.z).max(zeros(&point.complement));
    (!point.z.contains_zero() && !point.complement.contains_zero() && nearest <= 24)
        .then(|| (bits + zeros(&point.z) + 64, nearest))
}

/// The first points, which lead from a modulus of at most `radius` to near `z`.
fn approach(z: [f64; 2], radius: f64, first_bits: u32) -> Vec<Dyadic> {
    let room = |[re, im]: [f64; 2]| re.hypot(im).min((1.0 - re).hypot(im));
    let zeros = |x: [f64; 2]| (-room(x).ln() / LN_2) as u32;
    let first = z.map(|part| part * (radius / z[0].hypot(z[1])).min(1.0));
    let mut path = vec![Dyadic::near(first, first_bits + zeros(first))];
    loop {
        let last = &path[path.len() - 1];
        let x = last.rough();
        let share = STRIDE * room(x) / (z[0] - x[0]).hypot(z[1] - x[1]);
        if share >= 1.0 {
            return path;
        }
        let next = [0, 1].map(|i| x[i] + share * (z[i] - x[i]));
        path.push(Dyadic::near(next, last.scale.max(5 + zeros(next))));
    }
}

/// The whole path, on from those points, as far as the scale `last`.
fn path(mut path: Vec<Dyadic>, z: &ComplexBall, zeros: u32, last: u32) -> Vec<Dyadic> {
    let [x, mid] = [
        path[path.len() - 1].rough(),
        [z.re.mid().to_f64(), z.im.mid().to_f64()],
    ];
    let right = -(x[0] - mid[0]).hypot(x[1] - mid[1]).log2() - f64::from(zeros);
    let mut right = right.clamp(2.0, 16.0) as u32;
    let least = path[path.len() - 1].scale;
    while path[path.len() - 1].scale < last {
        right = right.saturating_mul(BURST);
        let scale = (right.saturating_add(zeros)).max(least).min(last);
        let numerator = Fixed::truncate(z, scale).0;
        path.push(Dyadic { numerator, scale });
    }
    path
}

/// The steps between the points that differ.
fn steps(path: &[Dyadic], orders: usize, scale: u32, multiplier: &Multiplier) -> Option<Vec<Step>> {
    let step = |pair: &[Dyadic]| Step::new(&pair[0], &pair[1], orders, scale, multiplier);
    let moves = |pair: &&[Dyadic]| {
        pair[0]
            .numerator
            .clone()
            .shifted((pair[1].scale - pair[0].scale).into())
            != pair[1].numerator
    };
    path.windows(2).filter(moves).map(step).collect()
}

/// The best first points and the cost, where the method applies.
fn plan(orders: &Orders, point: &Point, bits: u32) -> Option<(Vec<Dyadic>, f64)> {
    // Soundness needs the path to stay left of 1, so that no disc of a step meets the cut.
    let applies = *orders.end() <= MAX_ORDER
        && point.complement.re.is_positive()
        && point.z.upper() < Magnitude::from_f64(1.05);
    let (scale, zeros) = scales(point, bits).filter(|_| applies)?;
    let (orders, multiplier) = (*orders.end() as usize, Multiplier::default());
    let z = [point.z.re.mid().to_f64(), point.z.im.mid().to_f64()];
    // From this scale on, every step costs about the same.
    let settled = scale.min(1024);
    let cost = |radius, first_bits| {
        let path = path(approach(z, radius, first_bits), &point.z, zeros, settled);
        path.iter().all(|x| x.rough()[0] < 1.0).then_some(())?;
        let costs = Vec::from_iter(
            steps(&path, orders, scale, &multiplier)?
                .iter()
                .map(Step::cost),
        );
        let later =
            costs.last().unwrap_or(&0.0) * 0.8 * f64::from(scale / settled).log(BURST.into());
        Some(Start::new(&path[0], orders, scale)?.cost() + costs.iter().sum::<f64>() + later)
    };
    let choices = RADII
        .into_iter()
        .flat_map(|radius| FIRST_BITS.map(|bits| ((radius, bits), cost(radius, bits))));
    let ((radius, first_bits), cost) = cost::cheapest(choices)?;
    Some((approach(z, radius, first_bits), cost))
}

pub(super) fn cost(orders: &Orders, point: &Point, bits: u32) -> Option<f64> {
    Some(plan(orders, point, bits)?.1)
}

pub(super) fn evaluate(orders: Orders, point: &Point, bits: u32) -> Option<Vec<ComplexBall>> {
    let ((scale, zeros), count) = (scales(point, bits)?, *orders.end() as usize);
    let path = path(
        plan(&orders, point, bits)?.0,
        &point.z,
        zeros,
        scale + zeros,
    );
    let multiplier = Multiplier::default();
    let (start, steps) = (
        Start::new(&path[0], count, scale)?,
        steps(&path, count, scale, &multiplier)?,
    );
    let parallel = cost::worth_threads(start.cost());
    let (mut jet, sums) = threads::join(
        parallel,
        || start.sum(&multiplier),
        || threads::map(parallel, 0..steps.len(), |i| steps[i].sum(&multiplier)),
    );
    for [integral, power] in sums {
        jet = jet.plus(&integral).times(&power, &multiplier);
    }
    // The step from the last point to any z is only bounded. With ρ as there and r = ρ/(1 − ρ) ≤ 1/2,
    // the integral's terms are at most r, and those of (1 − c)^η − 1 add up to at most 2r.
    let distance = point.z.error() + ulp(scale + zeros).shifted(1);
    let ratio = distance
        / point
            .z
            .lower()
            .min(point.complement.lower())
            .minus_down(distance);
    let reach = Some(ratio * ratio.geometric_sum()).filter(|reach| reach.bits() < 0)?;
    let size = jet::weight(&jet.terms) * ulp(scale) + jet.error + Magnitude::ONE;
    let (Jet { terms, error, .. }, moved) = (jet, reach * size * 3);
    let value =
        |order: u32| terms[order as usize - 1].to_ball(scale, error + moved, point.z.is_real());
    Some(orders.map(value).collect())
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng, rngs::SmallRng};
    use rug::{Float, Rational};

    use super::*;
    use crate::ball::Ball;

    #[test]
    fn it_agrees_with_the_other_methods() {
        let (mut rng, mut compared) = (SmallRng::seed_from_u64(1), 0);
        for round in 0..150 {
            let bits = if round % 50 == 1 {
                30_000
            } else {
                30 + 10 * round
            };
            let mut part = || {
                Rational::from((
                    rng.random_range(-1030..1030),
                    [1009, 1024][round as usize / 5 % 2],
                ))
            };
            let z = ComplexBall::from_rationals(&part(), &(part() * (round % 3).min(1)), bits + 90);
            // Inside, on the circle, near 0 and near 1.
            let z = match round % 5 {
                1 => z.map(|part| part / &z.abs()),
                2 => z.map(|part| part.shifted(-9)),
                3 => z.map(|part| part.shifted(-5)) + 1,
                _ => z,
            };
            let orders = 2..=rng.random_range(2..7);
            // Now and then the rectangle is wide, and its corner is compared.
            let rad = Float::with_val(2, u8::from(round % 7 == 0)) >> (bits / 2 + 10);
            let wide = ComplexBall {
                re: &z.re + &Ball::new(rad.clone(), rad),
                im: z.im.clone(),
            };
            let Some(values) = Point::new(&wide, bits)
                .ok()
                .and_then(|point| evaluate(orders.clone(), &point, bits))
            else {
                continue;
            };
            let truths =
                super::super::higher_orders(orders, &Point::new(&z, bits + 60).unwrap(), bits + 60);
            for (value, truth) in values.iter().zip(truths.unwrap()) {
                assert!((value - &truth).contains_zero(), "{round}");
                assert!(
                    round % 7 == 0 || value.error() < value.upper().shifted(-i64::from(bits)),
                    "{round}"
                );
            }
            compared += 1;
        }
        assert!(compared > 100, "{compared}");
    }
}
