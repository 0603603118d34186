//! The values Li_n(x^-k) for many indices k at once.

mod combination;
mod real_parts;
mod shared;

pub use combination::{Combination, PartialSum};
pub use real_parts::shared_real_parts;
use shared::SharedSeries;

use crate::ball::Ball;
use crate::error::{Error, MAX_ORDER, check_bits, check_range};
use crate::magnitude::Magnitude;
use crate::polylog::series::Series;
use crate::{cost, threads};

/// An index whose own series is shorter than this gains nothing from the shared one.
const FEWEST_SHARED_TERMS: usize = 4;

/// The polylogarithms of the powers x^-k of one real base x > 1.
///
/// They share one series, since Li_n(x^-k) = k^n Σ x^-j / j^n over the multiples j of k.
///
/// ```
/// use polylog_mp::{Ball, Family, rug::Rational};
///
/// let two = Ball::from_rational(&Rational::from(2), 64);
/// let values = Family::new(&two, &[1, 2, 3])?.polylogs(2, 200)?;
/// assert!((values[0].mid().to_f64() - 0.5822405264650125).abs() < 1e-15);
/// assert!(values.iter().all(|value| value.rad() < 1e-60));
/// # Ok::<(), polylog_mp::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Family {
    base: Ball,
    indices: Vec<u32>,
    /// An upper bound on 1 / x.
    ratio: Magnitude,
}

impl Family {
    /// The family of `base` at `indices`, which may come in any order and may repeat.
    ///
    /// # Errors
    ///
    /// If the base is not finite, not proven to exceed 1, or within 2^-40 of 1; if an index is 0.
    pub fn new(base: &Ball, indices: &[u32]) -> Result<Self, Error> {
        if !base.is_finite() {
            return Err(Error::NotFinite);
        }
        if !(base - 1).is_positive() {
            return Err(Error::BaseNotAboveOne);
        }
        let ratio = Magnitude::ONE / base.lower();
        if ratio.geometric_sum().bits() > 40 {
            return Err(Error::BaseTooCloseToOne);
        }
        indices
            .iter()
            .try_for_each(|&index| check_range("index", index, 1, u32::MAX))?;
        Ok(Self {
            base: base.clone(),
            indices: indices.to_vec(),
            ratio,
        })
    }

    /// Li_`order`(x^-k) for each index k, in the order given.
    ///
    /// Each radius is about 2^-`bits`, plus the base's radius over x − 1. The cost is that of
    /// `bits` / log₂ x short divisions of `bits` / 2 bits, however many indices there are. The
    /// result is the same for every number of threads.
    ///
    /// # Errors
    ///
    /// If the order is 0, or a limit on the order, the bits, the terms or the work is exceeded.
    pub fn polylogs(&self, order: u32, bits: u32) -> Result<Vec<Ball>, Error> {
        let _span = tracing::debug_span!("family", order, bits).entered();
        check_bits(bits)?;
        let plan = self.plan(order, bits, None, None)?;
        let parallel = cost::worth_threads(plan.cost);
        let (shared, lone) = threads::join(
            parallel,
            || {
                plan.shared
                    .as_ref()
                    .map(|series| series.values(parallel))
                    .unwrap_or_default()
            },
            || {
                threads::map(parallel, 0..plan.lone.len(), |i| {
                    plan.lone[i].value(&self.base)
                })
            },
        );
        let mut values: Vec<_> = plan.shared_positions.into_iter().zip(shared).collect();
        for (lone, value) in plan.lone.iter().zip(lone) {
            values.push((lone.position, value?));
        }
        values.sort_by_key(|&(position, _)| position);
        Ok(values.into_iter().map(|(_, value)| value).collect())
    }

    /// Decides which indices share a series. `weight_bits` is for a sum with weights that long.
    /// A `saved` modulus, with 0 for no shared series, overrules the estimates of cost.
    fn plan(
        &self,
        order: u32,
        bits: u32,
        weight_bits: Option<u32>,
        saved: Option<u64>,
    ) -> Result<Plan, Error> {
        check_range("order", order, 1, MAX_ORDER)?;
        let bits = bits + weight_bits.unwrap_or(0);
        let lone = |position: usize| {
            let index = self.indices[position];
            let modulus = self.ratio.pow(index as usize);
            let series = Series::new(order..=order, modulus, bits + 2);
            Ok(Lone {
                position,
                index,
                bits,
                series: series.ok_or(Error::BaseTooCloseToOne)?,
            })
        };
        let all_lone = (0..self.indices.len())
            .map(lone)
            .collect::<Result<Vec<_>, Error>>()?;
        let is_long = |lone: &Lone| lone.series.terms >= FEWEST_SHARED_TERMS;
        let (long, mut lone): (Vec<_>, Vec<_>) = all_lone.into_iter().partition(is_long);

        let cost_of = |lone: &[Lone]| lone.iter().map(Lone::cost).sum::<f64>();
        let indices = long.iter().map(|lone| lone.index as usize).collect();
        // A sum with weights is shared even at a small loss, since that gives it finer steps.
        let allowance = if weight_bits.is_some() { 2.0 } else { 1.0 };
        let shared = SharedSeries::new(self, indices, order, bits, weight_bits, saved)
            .filter(|series| saved.is_some() || series.cost < allowance * cost_of(&long));
        let mut shared_positions = Vec::new();
        match shared {
            Some(_) => shared_positions.extend(long.iter().map(|lone| lone.position)),
            None => lone.extend(long),
        }
        let cost = cost_of(&lone) + shared.as_ref().map_or(0.0, |series| series.cost);
        cost::check(cost)?;
        Ok(Plan {
            shared,
            shared_positions,
            lone,
            cost,
        })
    }
}

/// How a family is to be summed at one order and precision.
struct Plan {
    shared: Option<SharedSeries>,
    /// Where the shared series' indices stand in the family.
    shared_positions: Vec<usize>,
    lone: Vec<Lone>,
    cost: f64,
}

/// An index that is summed by a series of its own.
struct Lone {
    position: usize,
    index: u32,
    bits: u32,
    series: Series,
}

impl Lone {
    fn cost(&self) -> f64 {
        let powering = f64::from(self.index.ilog2() + 2);
        self.series.cost(true) + powering * cost::fixed_product(self.bits + 128)
    }

    fn value(&self, base: &Ball) -> Result<Ball, Error> {
        let argument = base.with_prec(self.bits + 128).recip().pow(self.index);
        let values = self.series.evaluate(&argument.into());
        let value = values
            .and_then(|mut values| values.pop())
            .map(|value| value.re);
        value.filter(Ball::is_finite).ok_or(Error::Unbounded)
    }
}
