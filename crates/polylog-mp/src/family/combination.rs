//! An integer combination of a family's values, summed in steps that can be saved and resumed.

use std::ops::Range;

use rug::{Integer, integer::Order};
use serde::{Deserialize, Serialize};

use super::shared::SharedSeries;
use super::{Family, Plan};
use crate::ball::Ball;
use crate::error::{Error, MAX_BITS, check_bits, check_range};
use crate::magnitude::Magnitude;
use crate::product::high_product;
use crate::tile::Tile;
use crate::{cost, threads};

/// About how long one step takes each thread, in nanoseconds.
const STEP_COST: f64 = 200e6;

/// With fewer parts for each thread, the threads would often wait for each other at the end of a step.
const FEWEST_PARTS: f64 = 12.0;

/// The sum Σ c_k Li_n(x^-k) in the making. See [`Family::combination`].
pub struct Combination {
    family: Family,
    /// The order, the bits and the length of the weights that the plan was made for.
    request: (u32, u32, u32),
    weights: Vec<Integer>,
    plan: Plan,
    /// The powers y^(bm), made by the first step.
    table: Vec<Tile>,
    /// How many residues are summed, counting from the last.
    done: usize,
    /// Horner's rule in y over those residues.
    partial: Integer,
}

/// The saved state of a [`Combination`], as plain integers and bytes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PartialSum {
    /// The order, the last term, the bits after the point and the number of parts.
    layout: [u64; 4],
    done: u64,
    negative: bool,
    bytes: Vec<u8>,
    checksum: u32,
}

fn checksum(done: u64, partial: &Integer) -> u32 {
    const PRIME: u32 = 4_294_967_291;
    (Integer::from(partial << 16) + done).mod_u(PRIME)
}

impl Family {
    /// Prepares Σ `weights`\[i\] · Li_`order`(x^-k_i), with a radius of about 2^-`bits`.
    ///
    /// This is faster than [`polylogs`](Self::polylogs), needs less memory, and can be stopped and
    /// resumed. The base should be accurate to `bits` plus the length of the weights.
    ///
    /// ```
    /// use polylog_mp::{Ball, Family, rug::{Integer, Rational}};
    ///
    /// // (1 − 1/8)(1 − 1/4)³ / (1 − 1/64) = (1 − 1/2)(1 − 1/4).
    /// let family = Family::new(&Ball::from_rational(&Rational::from(2), 64), &[1, 2, 3, 6])?;
    /// let mut sum = family.combination(1, &[-1, 2, 1, -1].map(Integer::from), 1000)?;
    /// while sum.done() < sum.total() {
    ///     sum.advance();
    /// }
    /// let zero = sum.finish()?;
    /// assert!(zero.contains_zero() && zero.rad() < 1e-300);
    /// # Ok::<(), polylog_mp::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for `polylogs`, and if there is not one weight for each index.
    pub fn combination(
        &self,
        order: u32,
        weights: &[Integer],
        bits: u32,
    ) -> Result<Combination, Error> {
        check_bits(bits)?;
        let count = self.indices.len() as i64;
        check_range("number of weights", weights.len() as i64, count, count)?;
        let height = weights
            .iter()
            .map(Magnitude::above_integer)
            .fold(Magnitude::ONE, |sum, next| sum + next);
        check_range("length of the weights in bits", height.bits(), 0, MAX_BITS)?;
        Ok(Combination {
            family: self.clone(),
            request: (order, bits, height.bits() as u32),
            weights: weights.to_vec(),
            plan: self.plan(order, bits, Some(height.bits() as u32), None)?,
            table: Vec::new(),
            done: 0,
            partial: Integer::new(),
        })
    }
}

impl Plan {
    fn layout(&self) -> [u64; 4] {
        self.shared.as_ref().map_or([0; 4], |series| {
            [
                series.order.into(),
                series.terms as u64,
                series.scale.into(),
                series.modulus as u64,
            ]
        })
    }
}

impl Combination {
    /// The number of parts of the sum. They cost about the same.
    pub fn total(&self) -> u64 {
        self.plan
            .shared
            .as_ref()
            .map_or(0, |series| series.modulus as u64)
    }

    /// The number of parts summed so far.
    pub fn done(&self) -> u64 {
        self.done as u64
    }

    /// An estimate of the processor time that the whole sum takes, in seconds.
    pub fn estimated_seconds(&self) -> f64 {
        self.plan.cost * 1e-9
    }

    /// The state so far.
    pub fn save(&self) -> PartialSum {
        PartialSum {
            layout: self.plan.layout(),
            done: self.done(),
            negative: self.partial.is_negative(),
            bytes: self.partial.to_digits(Order::Lsf),
            checksum: checksum(self.done(), &self.partial),
        }
    }

    /// Takes up the state of a combination that was made from the same arguments. The sum
    /// goes on in the parts that it was begun with, whatever would be chosen now.
    ///
    /// # Errors
    ///
    /// If the state is damaged, or comes from a sum of another order or precision. It does not
    /// record the base, the indices or the weights: the caller must see that those are the same.
    pub fn resume(&mut self, saved: &PartialSum) -> Result<(), Error> {
        let (order, bits, height) = self.request;
        let plan = self
            .family
            .plan(order, bits, Some(height), Some(saved.layout[3]));
        let plan = plan.or(Err(Error::ForeignProgress))?;
        // The bits after the point outnumber those of any weight c_k k^n.
        let [_, _, fraction_bits, total] = plan.layout();
        let fits = saved.done <= total && saved.bytes.len() as u64 <= fraction_bits / 2;
        if saved.layout != plan.layout() || !fits {
            return Err(Error::ForeignProgress);
        }
        let size = Integer::from_digits(&saved.bytes, Order::Lsf);
        let partial = if saved.negative { -size } else { size };
        if saved.checksum != checksum(saved.done, &partial) {
            return Err(Error::ForeignProgress);
        }
        (self.plan, self.table) = (plan, Vec::new());
        (self.done, self.partial) = (saved.done as usize, partial);
        Ok(())
    }

    /// Sums some more parts: a fraction of a second's worth, and at least a dozen for each thread.
    pub fn advance(&mut self) {
        let left = self.total() as usize - self.done;
        let parts = (STEP_COST / self.plan.cost * self.total() as f64).max(FEWEST_PARTS) as usize;
        let parts = parts.saturating_mul(rayon::current_num_threads()).min(left);
        self.add_residues(left + 1 - parts..left + 1);
    }

    /// Sums the parts that are left, and returns the value. It does not depend on the steps taken.
    ///
    /// # Errors
    ///
    /// If the base is too inexact to give a finite radius.
    pub fn finish(mut self) -> Result<Ball, Error> {
        self.add_residues(1..self.total() as usize - self.done + 1);
        let mut sum = Ball::rounded(2, 0);
        if let Some(series) = &self.plan.shared {
            // A residue adds less than 5 ulp of its own, which the bound for any index covers.
            let weights = self
                .plan
                .shared_positions
                .iter()
                .map(|&at| &self.weights[at]);
            let error =
                weights
                    .zip(&series.indices)
                    .fold(series.error(1), |error, (weight, &index)| {
                        error + Magnitude::above_integer(weight) * series.error(index)
                    });
            sum = Ball::from_fixed(&self.partial, series.scale, error);
        }
        let lone = &self.plan.lone;
        let parallel = cost::worth_threads(self.plan.cost);
        let values = threads::map(parallel, 0..lone.len(), |i| {
            lone[i].value(&self.family.base)
        });
        for (lone, value) in lone.iter().zip(values) {
            sum += value? * &Ball::from_fixed(&self.weights[lone.position], 0, Magnitude::ZERO);
        }
        if sum.is_finite() {
            Ok(sum)
        } else {
            Err(Error::Unbounded)
        }
    }

    fn add_residues(&mut self, residues: Range<usize>) {
        let Some(series) = self.plan.shared.as_ref().filter(|_| !residues.is_empty()) else {
            return;
        };
        let _span = tracing::debug_span!("residues", series.order, ?residues).entered();
        let parallel = cost::worth_threads(series.cost);
        if self.table.is_empty() {
            self.table = series.table(series.point.pow(series.modulus, series.scale), parallel);
        }
        let weights: Vec<Integer> = (self.plan.shared_positions.iter().zip(&series.indices))
            .map(|(&at, &index)| {
                Integer::from(Integer::u_pow_u(index as u32, series.order)) * &self.weights[at]
            })
            .collect();
        self.done += residues.len();
        let produce = |residue| weighted_residue(series, &weights, &self.table, residue);
        let partial = &mut self.partial;
        threads::pipeline(parallel, residues, produce, |_, sum: Integer| {
            *partial = high_product(&(sum + &*partial), &series.point.re, series.scale);
        });
    }
}

/// Σ w(j) y^(j−a) / j^n over the j of the residue a, where w(j) sums the weights of j's divisors.
fn weighted_residue(
    series: &SharedSeries,
    weights: &[Integer],
    table: &[Tile],
    residue: usize,
) -> Integer {
    let mut total = Integer::new();
    for (class, sum) in series.classes(residue, table) {
        let weight: Integer = class.members.iter().map(|&member| &weights[member]).sum();
        total += weight * sum;
    }
    total / series.common_power(residue)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rug::Float;

    /// As if the estimates of cost had been others when the state was saved.
    #[test]
    fn a_sum_resumes_in_the_layout_that_was_saved() {
        let family = Family::new(&Ball::from_rational(&2.into(), 64), &[1, 2, 3, 6]).unwrap();
        let new = || {
            family
                .combination(3, &[5, 2, -7, 1].map(Integer::from), 3000)
                .unwrap()
        };
        let expected = new().finish().unwrap();
        for modulus in [0, 2, 840] {
            assert_ne!(new().total(), modulus);
            let (mut old, mut resumed) = (new(), new());
            old.plan = family
                .plan(3, 3000, Some(old.request.2), Some(modulus))
                .unwrap();
            old.add_residues(modulus as usize / 2 + 1..modulus as usize + 1);
            resumed.resume(&old.save()).unwrap();
            assert_eq!((resumed.done(), resumed.total()), (modulus / 2, modulus));
            let difference = resumed.finish().unwrap() - &expected;
            assert!(difference.contains_zero() && difference.rad() < Float::with_val(2, 1) >> 2990);
        }
    }
}
