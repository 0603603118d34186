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
use crate::fixed::{Fixed, scale, ulp};
use crate::limbs::{Divisor, high_product, limbs_for};
use crate::magnitude::Magnitude;
use crate::polylog::series::terms_needed;
use crate::{cost, threads};

/// The choices for m: numbers with many small divisors.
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
    pub limbs: usize,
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

/// The sum of y^(bm) / r^n over the terms of one residue whose r is a multiple of `cofactor`.
pub(super) struct Class {
    cofactor: usize,
    /// The positions of the indices that it serves.
    pub members: Vec<usize>,
    pub sum: Integer,
}

impl SharedSeries {
    /// Plans the series, unless there is no index or there are too many terms.
    pub fn new(
        family: &Family,
        indices: Vec<usize>,
        order: u32,
        bits: u32,
        weight_bits: Option<u32>,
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
        let limbs = limbs_for(target + 2 * terms.ilog2() + 14);

        let weight_limbs = weight_bits.map(|bits| limbs_for(bits + magnified as u32));
        let affordable = |modulus: &usize| terms / modulus <= 4 * cost::table_capacity(limbs / 2);
        let (cost, modulus) = MODULI
            .into_iter()
            .take_while(|&modulus| modulus <= terms)
            .filter(affordable)
            .take_while(|&modulus| modulus * modulus <= 64 * terms || terms / modulus > 100)
            .map(|modulus| {
                (
                    estimate(&indices, order, terms, limbs, weight_limbs, modulus),
                    modulus,
                )
            })
            .min_by(|left, right| left.0.total_cmp(&right.0))?;

        let bits = scale(limbs) + 2;
        let reciprocal =
            Ball::rounded(bits, 1) / &family.base.with_prec(bits.min(family.base.prec()));
        let (point, distance) = Fixed::truncate(&reciprocal.into(), limbs);
        Some(Self {
            indices,
            order,
            limbs,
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
    /// In ulps: y^m is within 12 m, so y^(bm) is within 24 b m ≤ 24 j, and a term divided by j^n is
    /// within 26. A class's sum is below 32 and its factor y^a / g^n within 12 m + 2, so each of
    /// the m products adds less than 512 m. The terms after the J-th come to less than
    /// y^(J+1) / J^n / (1 − y). The slope of Li_n(y^k) is at most k y^(k−1) / (1 − y^k), which is
    /// at most 1 / (1 − y).
    pub fn error(&self, index: usize) -> Magnitude {
        let rounding =
            Magnitude::count(self.terms) * 26 + Magnitude::count(self.modulus).pow(2) * 512;
        // The rounded y may exceed the bound on the true one by the distance between them.
        let ratio = self.ratio + self.distance;
        let tail = ratio.pow(self.terms + 1) * Magnitude::inverse_power(self.terms, self.order);
        let sum_error = rounding * ulp(self.limbs) + tail * ratio.geometric_sum();
        sum_error * Magnitude::count(index).pow(self.order as usize)
            + self.distance * ratio.geometric_sum()
    }

    /// The powers y^(bm), given y^m.
    pub fn table(&self, stride: Fixed) -> Vec<Fixed> {
        stride.powers((self.terms - 1) / self.modulus, self.limbs)
    }

    /// g^n for a residue.
    pub fn common_divisor(&self, residue: usize) -> Divisor {
        Divisor::power(gcd(residue, self.modulus), self.order)
    }

    /// The sums of one residue.
    pub fn classes(&self, residue: usize, table: &[Fixed]) -> Vec<Class> {
        let common = gcd(residue, self.modulus);
        let (first, step) = (residue / common, self.modulus / common);
        let count = (self.terms - residue) / self.modulus + 1;
        let mut classes = classes(&self.indices, self.modulus, common);
        // For each class, the next b at which its cofactor divides r = first + b · step.
        let first_hit = |class: &Class| {
            (0..count)
                .find(|row| (first + row * step) % class.cofactor == 0)
                .unwrap_or(count)
        };
        let mut hits: Vec<_> = classes.iter().map(first_hit).collect();

        let (mut divisor, mut term) = (Divisor::default(), Integer::new());
        let mut row = hits.iter().copied().min().unwrap_or(count);
        while row < count {
            divisor.set_power(first + row * step, self.order);
            divisor.divide(&mut term, &table[row].re);
            let mut next = count;
            for (class, hit) in classes.iter_mut().zip(&mut hits) {
                if *hit == row {
                    class.sum += &term;
                    *hit += class.cofactor;
                }
                next = next.min(*hit);
            }
            row = next;
        }
        classes
    }

    /// Li_n(y^k) for each index.
    pub fn values(&self, parallel: bool) -> Vec<Ball> {
        let small_powers = self.point.clone().powers(self.modulus, self.limbs);
        let table = self.table(small_powers[self.modulus].clone());
        let produce = |residue| {
            let mut factor = Integer::new();
            self.common_divisor(residue)
                .divide(&mut factor, &small_powers[residue].re);
            let mut classes = self.classes(residue, &table);
            for class in &mut classes {
                class.sum = high_product(&class.sum, &factor, self.limbs);
            }
            classes
        };
        let mut sums = vec![Integer::new(); self.indices.len()];
        threads::pipeline(
            parallel,
            1..self.modulus + 1,
            produce,
            |_, classes: Vec<Class>| {
                for class in classes {
                    class
                        .members
                        .iter()
                        .for_each(|&member| sums[member] += &class.sum);
                }
            },
        );
        let value = |(sum, &index): (Integer, &usize)| {
            let sum = sum * Integer::from(Integer::u_pow_u(index as u32, self.order));
            Ball::from_fixed(&sum, scale(self.limbs), self.error(index))
        };
        sums.into_iter().zip(&self.indices).map(value).collect()
    }
}

/// The empty classes of a residue whose greatest common divisor with `modulus` is `common`.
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
        sum: Integer::new(),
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
    limbs: usize,
    weight_limbs: Option<usize>,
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

    let divisor_bits = f64::from(order * (terms.ilog2().max(4) - 3));
    let term = additions.min(1.0) * (cost::quotient(limbs / 2, divisor_bits) + classes)
        + additions * cost::addition(limbs / 2);
    let product = cost::product(limbs);
    let class = weight_limbs.map_or(product, |weight| product.min(0.6 * (weight * limbs) as f64));
    let residue = product + classes * class + 30.0 * indices.len() as f64;
    terms as f64 * term
        + modulus as f64 * residue
        + (terms / modulus) as f64 * cost::SHRINKING * product
}
