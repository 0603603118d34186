//! The series Σ y^j / j^n, with y = 1 / x, summed over the multiples of many indices at once.
//!
//! The terms are taken by residue: j = a + b m with 1 ≤ a ≤ m. A table holds the powers y^(bm),
//! each only as long as it is significant, and the factor y^a is applied to a residue's sums at
//! the end. With g = gcd(a, m) and j = g r, a term is divided by r^n alone. An index k divides some
//! j of the residue only if gcd(k, m) divides a, and then just when its *cofactor* k / gcd(k, m)
//! divides r. Many indices have the same cofactor, and so share one sum.

use rug::Integer;

use super::Family;
use crate::ball::Ball;
use crate::fixed::{Fixed, ulp};
use crate::magnitude::Magnitude;
use crate::polylog::series::terms_needed;
use crate::product::high_product;
use crate::tile::{Divisor, LANES, Sieve, Sum, Tile};
use crate::{cost, threads};

/// The choices for m: numbers with many small divisors. Saved sums name them, so none may go.
const MODULI: [usize; 26] = [
    1, 2, 4, 6, 12, 18, 24, 30, 36, 60, 84, 120, 180, 240, 360, 420, 840, 1260, 2520, 5040, 10080,
    27720, 55440, 166_320, 720_720, 2_162_160,
];

fn gcd(mut left: usize, mut right: usize) -> usize {
    while right != 0 {
        (left, right) = (right, left % right);
    }
    left
}

pub(super) struct SharedSeries {
    pub indices: Vec<usize>,
    pub order: u32,
    pub scale: u32,
    /// m.
    pub modulus: usize,
    /// y, rounded down.
    pub point: Fixed,
    pub cost: f64,
    /// The last j.
    pub terms: usize,
    /// An upper bound on y.
    ratio: Magnitude,
    /// How far `point` can be from y.
    distance: Magnitude,
}

/// The terms of one residue whose r is a multiple of `cofactor`.
pub(super) struct Class {
    cofactor: usize,
    /// The positions of the indices that it serves.
    pub members: Vec<usize>,
}

impl SharedSeries {
    /// Plans the series, unless there is no index or there are too many terms. A `saved`
    /// modulus is the only one that is considered.
    pub(super) fn new(
        family: &Family,
        indices: Vec<usize>,
        order: u32,
        bits: u32,
        weight_bits: Option<u32>,
        saved: Option<u64>,
    ) -> Option<Self> {
        // The sum for k, and so its error, is multiplied by k^n.
        let magnified = Magnitude::count(*indices.iter().max()?)
            .pow(order as usize)
            .bits();
        let target = bits
            + u32::try_from(magnified)
                .ok()
                .filter(|&bits| bits < 1 << 26)?;
        let ratio = family.ratio;
        let terms = terms_needed(ratio, order, target + ratio.geometric_sum().bits() as u32)?;
        let scale = target + 2 * terms.ilog2() + 14;

        let weight_bits = weight_bits.map(|bits| bits + magnified as u32);
        let affordable = |modulus: &usize| terms / modulus <= 4 * cost::table_capacity(scale / 2);
        let is_sensible = |modulus: usize| modulus * modulus <= 64 * terms || terms / modulus > 100;
        let (cost, modulus) = MODULI
            .into_iter()
            .take_while(|&modulus| modulus <= terms)
            .filter(|modulus| match saved {
                Some(saved) => *modulus as u64 == saved,
                None => affordable(modulus) && is_sensible(*modulus),
            })
            .map(|modulus| {
                (
                    estimate(&indices, order, terms, scale, weight_bits, modulus),
                    modulus,
                )
            })
            .min_by(|left, right| left.0.total_cmp(&right.0))?;

        let bits = scale + 2;
        let reciprocal =
            Ball::rounded(bits, 1) / &family.base.with_prec(bits.min(family.base.prec()));
        let (point, distance) = Fixed::truncate(&reciprocal.into(), scale);
        Some(Self {
            indices,
            order,
            scale,
            modulus,
            point,
            cost,
            terms,
            ratio,
            distance,
        })
    }

    /// A bound on the error of k^n times the computed sum for the index k.
    ///
    /// In ulps: y^m is within 9 m, so y^(bm) is within 18 b m ≤ 18 j, and a term divided by j^n is
    /// within 20. There are fewer than J + 32 m terms. A class's sum is below 32 and its factor
    /// y^a / g^n within 9 m + 1, so each of the m products adds less than 384 m. The terms after
    /// the J-th come to less than
    /// y^(J+1) / J^n / (1 − y). The slope of Li_n(y^k) is at most k y^(k−1) / (1 − y^k), which is
    /// at most 1 / (1 − y).
    pub(super) fn error(&self, index: usize) -> Magnitude {
        let rounding =
            Magnitude::count(self.terms) * 20 + Magnitude::count(self.modulus).pow(2) * 1024;
        // The rounded y may exceed the bound on the true one by the distance between them.
        let ratio = self.ratio + self.distance;
        let tail = ratio.pow(self.terms + 1) * Magnitude::inverse_power(self.terms, self.order);
        let sum_error = rounding * ulp(self.scale) + tail * ratio.geometric_sum();
        sum_error * Magnitude::count(index).pow(self.order as usize)
            + self.distance * ratio.geometric_sum()
    }

    /// The powers y^(bm), given y^m.
    pub(super) fn table(&self, stride: Fixed, parallel: bool) -> Vec<Tile> {
        let mut first = stride.powers(LANES, self.scale, parallel);
        let tiles = self.terms.div_ceil(self.modulus).div_ceil(LANES);
        let leaders = first
            .swap_remove(LANES)
            .powers(tiles - 1, self.scale, parallel);
        threads::map(parallel, 0..tiles, |tile| {
            let power = |power: &Fixed| match tile {
                0 => power.re.clone(),
                _ => high_product(&power.re, &leaders[tile].re, self.scale),
            };
            Tile::new(Vec::from_iter(first.iter().map(power)).iter())
        })
    }

    /// g^n for a residue.
    pub(super) fn common_power(&self, residue: usize) -> Integer {
        Integer::u_pow_u(gcd(residue, self.modulus) as u32, self.order).into()
    }

    /// The classes of one residue, each with its sum of y^(bm) / r^n.
    pub(super) fn classes(&self, residue: usize, table: &[Tile]) -> Vec<(Class, Integer)> {
        let common = gcd(residue, self.modulus);
        let (first, step) = (residue / common, self.modulus / common);
        let classes = classes(&self.indices, self.modulus, common);
        // For each class, the next b at which its cofactor divides r = first + b · step.
        let rows = table.len() * LANES;
        let first_hit = |class: &Class| {
            (0..rows)
                .find(|row| (first + row * step) % class.cofactor == 0)
                .unwrap_or(rows)
        };
        let mut hits: Vec<_> = classes.iter().map(first_hit).collect();

        let mut sums = vec![Sum::default(); classes.len()];
        let (mut sieve, mut masks) = (Sieve::default(), vec![0; classes.len()]);
        for (start, powers) in (0..).step_by(LANES).zip(table) {
            for ((class, hit), mask) in classes.iter().zip(&mut hits).zip(&mut masks) {
                *mask = 0;
                while *hit < start + LANES {
                    *mask |= 1 << (*hit - start);
                    *hit += class.cofactor;
                }
            }
            if masks.iter().any(|&mask| mask != 0) {
                let divisor = Divisor::new(first + start * step, step, self.order);
                sieve.add_quotients(powers, &divisor, &mut sums, &masks);
            }
        }
        classes
            .into_iter()
            .zip(sums.iter().map(Sum::to_integer))
            .collect()
    }

    /// Li_n(y^k) for each index.
    pub(super) fn values(&self, parallel: bool) -> Vec<Ball> {
        let small_powers = self
            .point
            .clone()
            .powers(self.modulus, self.scale, parallel);
        let table = self.table(small_powers[self.modulus].clone(), parallel);
        let produce = |residue: usize| {
            let factor = &small_powers[residue].re / self.common_power(residue);
            let mut classes = self.classes(residue, &table);
            for (_, sum) in &mut classes {
                *sum = high_product(sum, &factor, self.scale);
            }
            classes
        };
        let mut sums = vec![Integer::new(); self.indices.len()];
        threads::pipeline(
            parallel,
            1..self.modulus + 1,
            produce,
            |_, classes: Vec<(Class, Integer)>| {
                for (class, sum) in classes {
                    class
                        .members
                        .iter()
                        .for_each(|&member| sums[member] += &sum);
                }
            },
        );
        let value = |(sum, &index): (Integer, &usize)| {
            let sum = sum * Integer::from(Integer::u_pow_u(index as u32, self.order));
            Ball::from_fixed(&sum, self.scale, self.error(index))
        };
        sums.into_iter().zip(&self.indices).map(value).collect()
    }
}

/// The classes of a residue whose greatest common divisor with `modulus` is `common`.
fn classes(indices: &[usize], modulus: usize, common: usize) -> Vec<Class> {
    let mut members: Vec<_> = (indices.iter().enumerate())
        .map(|(position, &index)| (gcd(index, modulus), index, position))
        .filter(|(shared, ..)| common.is_multiple_of(*shared))
        .map(|(shared, index, position)| (index / shared, position))
        .collect();
    members.sort_unstable();
    let class = |run: &[(usize, usize)]| Class {
        cofactor: run[0].0,
        members: run.iter().map(|member| member.1).collect(),
    };
    members
        .chunk_by(|left, right| left.0 == right.0)
        .map(class)
        .collect()
}

/// The cost of the series with a given modulus, judged by a typical residue.
fn estimate(
    indices: &[usize],
    order: u32,
    terms: usize,
    scale: u32,
    weight_bits: Option<u32>,
    modulus: usize,
) -> f64 {
    // The index k takes part in one residue in gcd(k, m). Count each cofactor at its commonest.
    let mut shares: Vec<_> = (indices.iter())
        .map(|&index| (index / gcd(index, modulus), gcd(index, modulus)))
        .collect();
    shares.sort_unstable();
    shares.dedup_by_key(|share| share.0);
    let classes: f64 = shares.iter().map(|share| 1.0 / share.1 as f64).sum();
    let additions: f64 = shares
        .iter()
        .map(|share| 1.0 / (share.0 * share.1) as f64)
        .sum();

    let rows = terms.div_ceil(modulus).next_multiple_of(LANES) as f64;
    let busy = (additions * LANES as f64).min(1.0);
    let term = busy * cost::tile_quotient(scale / 2, terms / 3 + LANES, order)
        + (1.0 + additions) * cost::pass(scale / 2)
        + classes;
    let product = cost::fixed_product(scale);
    let by_weight = |bits: u32| product.min(f64::from(bits / 64 + 8) * cost::addition(scale));
    let class = 300.0 + weight_bits.map_or(product, by_weight);
    let residue = product + classes * class + 30.0 * indices.len() as f64;
    modulus as f64 * (rows * term + residue) + rows * cost::SHRINKING * product
}
