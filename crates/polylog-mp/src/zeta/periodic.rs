//! Σ ±1/(qk + a)^n over k ≥ 0 and some residues a, by extrapolation of the partial sums.
//!
//! With α = a/q in (0, 1], the terms from k = x on add up to q^−n ∫₀¹ t^(x−1) h(t) dt, where
//! h(t) = Σ ±t^α (−log t)^(n−1) / ((n − 1)! (1 − t)). Combine the partial sums up to x = K + j with the weights
//!
//! ```text
//! w_j = (−1)^(M−j) C(M, j) C(K + j + M − 1, M),   j = 0, …, M.
//! ```
//!
//! This is Sidi and Weniger's transformation for factorial series. The weights add up to 1, and
//! Σ w_j t^(K+j−1) is the M-th derivative of t^(K+M−1) (t − 1)^M / M!. So, by parts, the error is
//! q^−n ∫ t^(K+M−1) (1 − t)^M h^(M)(t) / M! dt.
//!
//! Take the disc about t of radius tM/(M + 1), and put B = (M + 1)/t. On it |s^α| ≤ 2, |log s / (1 − s)| ≤ √2 B and
//! |log s|^(n−2) / (n − 1)! ≤ e^(π/2) B. So |h| ≤ 14 B² for each residue. For n = 1 the signs must add up to 0, and then
//! |(s^α − 1)/(1 − s)| ≤ √2 B gives the same. By Cauchy's estimate, the error for each residue is below
//! 40 (M + 1)² q^−n / C(K + M − 2, M).

use rug::Integer;

use crate::ball::Ball;
use crate::error::Error;
use crate::fixed::ulp;
use crate::magnitude::Magnitude;
use crate::tile::{Divisor, LANES, Sieve, Sum, Tile};
use crate::{cost, threads};

/// The ratios K/M that are tried. A larger one has more of the cheap terms, whose weight is 1.
const RATIOS: [f64; 4] = [1.0, 2.0, 4.0, 8.0];
/// A weight takes about as long as so many stages of a division.
const WEIGHT_PASSES: f64 = 30.0;

/// The series.
pub(super) struct Periodic {
    pub order: u32,
    pub modulus: u32,
    /// Each a from 1 to the modulus, and whether its terms are subtracted.
    pub residues: Vec<(u32, bool)>,
}

/// K, which fills whole tiles, and M. If M is 0, the series is just cut off.
#[derive(Clone, Copy)]
struct Plan {
    plain: usize,
    weighted: usize,
}

impl Periodic {
    /// The sum, within about 2^−`bits` of the first term.
    pub(super) fn sum(&self, bits: u32) -> Result<Ball, Error> {
        let first = self
            .residues
            .iter()
            .map(|residue| residue.0)
            .min()
            .unwrap_or(1);
        let guard = 3 * bits.ilog2() + self.residues.len().max(1).ilog2() + 20;
        let scale = bits + guard + (f64::from(self.order) * f64::from(first).log2()) as u32;
        let (plan, cost) = self.plan(bits + guard, scale);
        cost::check(cost)?;
        let parallel = cost::worth_threads(cost);
        let (plain, weighted) = threads::join(
            parallel,
            || self.plain_terms(plan, scale, parallel),
            || self.weighted_terms(plan, scale),
        );
        let rounding = Magnitude::count(2 * (plan.plain + plan.weighted)) * ulp(scale);
        let truncation =
            self.truncation(plan) * Magnitude::inverse_power(self.modulus as usize, self.order);
        let error = (rounding + truncation) * self.residues.len();
        Ok(Ball::from_fixed(&(plain + weighted), scale, error))
    }

    fn plan(&self, bits: u32, scale: u32) -> (Plan, f64) {
        let plan = |plain: f64, weighted: f64| Plan {
            plain: (plain as usize + 3).next_multiple_of(LANES),
            weighted: weighted.ceil() as usize,
        };
        let extrapolated = RATIOS.map(|ratio| {
            let gain = (ratio + 1.0) * (ratio + 1.0).log2() - ratio * ratio.log2();
            plan(ratio * f64::from(bits) / gain, f64::from(bits) / gain)
        });
        let direct = (f64::from(bits) / f64::from(self.order - 1)).exp2();
        let direct = (direct < f64::from(bits) * 4.0).then(|| plan(direct, 0.0));
        let cost = |Plan { plain, weighted }| {
            let largest = (plain + weighted) * self.modulus as usize;
            let division =
                cost::tile_quotient(scale, largest, self.order) * self.residues.len() as f64;
            (plain + 2 * weighted) as f64 * division
                + weighted as f64 * WEIGHT_PASSES * cost::pass(scale)
        };
        let plans = extrapolated.into_iter().chain(direct);
        cost::cheapest(plans.map(|plan| (plan, Some(cost(plan))))).expect("there are plans")
    }

    /// The error of the method for one residue, times q^n.
    fn truncation(&self, Plan { plain, weighted }: Plan) -> Magnitude {
        if weighted == 0 {
            return Magnitude::inverse_power(plain, self.order - 1) * 2;
        }
        let binomial = Integer::from(plain + weighted - 2).binomial(weighted as u32);
        (Magnitude::count(weighted + 1).pow(2) * 40)
            .shifted(1 - i64::from(binomial.significant_bits()))
    }

    fn plain_terms(&self, plan: Plan, scale: u32, parallel: bool) -> Integer {
        let ones = Tile::new(std::iter::repeat_n(&(Integer::from(1) << scale), LANES));
        let shares = if parallel {
            4 * rayon::current_num_threads()
        } else {
            1
        };
        let share = |share: usize| {
            let mut terms = Terms::default();
            for first in (share * LANES..plan.plain).step_by(shares * LANES) {
                terms.add(self, first, &ones);
            }
            terms.total()
        };
        threads::map(parallel, 0..shares, share).into_iter().sum()
    }

    /// The term K + j is in the partial sums after the j-th, and so has the weight 1 − w_0 − … − w_j.
    fn weighted_terms(&self, Plan { plain, weighted }: Plan, scale: u32) -> Integer {
        let sign = if weighted % 2 == 0 { 1 } else { -1 };
        let mut weight: Integer =
            Integer::from(plain + weighted - 1).binomial(weighted as u32) * sign;
        let (mut rest, mut terms) = (Integer::from(1), Terms::default());
        for first in (0..weighted).step_by(LANES) {
            let mut numerators = Vec::with_capacity(LANES);
            for j in first..weighted.min(first + LANES) {
                rest -= &weight;
                numerators.push(Integer::from(&rest << scale));
                weight *= -((weighted - j) as i64) * (plain + j + weighted) as i64;
                weight.div_exact_mut(&Integer::from((j as u64 + 1) * (plain + j) as u64));
            }
            terms.add(self, plain + first, &Tile::new(numerators.iter()));
        }
        terms.total()
    }
}

/// The sum of the terms that are added, and that of those that are subtracted.
#[derive(Default)]
struct Terms {
    sums: [Sum; 2],
    sieve: Sieve,
}

impl Terms {
    /// Takes in the terms of k = `first` + lane, with these `numerators`. Each is within 1.1.
    fn add(&mut self, series: &Periodic, first: usize, numerators: &Tile) {
        let modulus = series.modulus as usize;
        for &(residue, is_subtracted) in &series.residues {
            let divisor = Divisor::new(modulus * first + residue as usize, modulus, series.order);
            let sum = &mut self.sums[usize::from(is_subtracted)];
            self.sieve.add_all_quotients(numerators, 0, &divisor, sum);
        }
    }

    fn total(self) -> Integer {
        self.sums[0].to_integer() - self.sums[1].to_integer()
    }
}
