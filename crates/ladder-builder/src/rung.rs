//! One step of the climb: from the ladders that vanish at order n − 1 to the ladders of order n.

use crate::constants::{Constants, digits_to_bits, log2_base};
use crate::count_law::max_rank;
use crate::row::{Row, combine_primitive, largest_index, without_zeta};
use crate::{Error, MAX_DIGITS};
use poly_z::Base;
use pslq_engine::{Dependencies, MAX_DIMENSION, Search, Value};
use rayon::prelude::*;
use rug::Integer;
use std::collections::BTreeMap;
use std::f64::consts::LOG10_2;
use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

/// Digits that a search never sees, and on which each relation is confirmed.
pub const CONFIRMING_DIGITS: u32 = 30;

/// What the search at one order found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rung {
    /// The order of the polylogarithms.
    pub order: u32,
    /// The number of independent ladders.
    pub ladders: usize,
    /// The digits of the last search at this order; 0 if there was nothing to search.
    pub digits: u32,
    /// The digits of the largest coefficient in the relations found.
    pub height: u32,
    /// A further ladder of this order would be a relation, with at least this Euclidean norm,
    /// among the unused ladders of the order below (each scaled to 1 at its largest index) and
    /// ζ(n), or (2π)^n/n! at an even order. `None` if no ladder is unused.
    pub bound: Option<Integer>,
    /// The time taken.
    pub time: Duration,
}

impl Rung {
    /// The number of ladders at each order of `rungs` that has any.
    pub fn counts(rungs: &[Self]) -> BTreeMap<u32, usize> {
        let found = rungs.iter().filter(|rung| rung.ladders > 0);
        found.map(|rung| (rung.order, rung.ladders)).collect()
    }

    /// The most digits that any of `rungs` used.
    pub fn most_digits(rungs: &[Self]) -> u32 {
        rungs.iter().map(|rung| rung.digits).max().unwrap_or(0)
    }

    pub(crate) fn empty(order: u32) -> Self {
        Self {
            order,
            ladders: 0,
            digits: 0,
            height: 0,
            bound: None,
            time: Duration::ZERO,
        }
    }
}

/// The highest order with a ladder, or 1 if there is none.
pub fn top_order(rungs: &[Rung]) -> u32 {
    rungs
        .iter()
        .rfind(|rung| rung.ladders > 0)
        .map_or(1, |rung| rung.order)
}

/// The last bound, and its order.
pub fn last_bound(rungs: &[Rung]) -> Option<(u32, &Integer)> {
    rungs
        .iter()
        .rev()
        .find_map(|rung| Some((rung.order, rung.bound.as_ref()?)))
}

/// Climbs from the rungs `below`, whose last has these `ladders`.
pub fn next(
    base: &Base,
    indices: &[u32],
    below: &[Rung],
    ladders: &[Row],
) -> Result<(Rung, Vec<Row>), Error> {
    let order = below.len() as u32 + 2;
    let _span = tracing::info_span!("rung", order).entered();
    let start = Instant::now();
    let rows = if order > 2 && order.is_multiple_of(2) {
        without_zeta(ladders)
    } else {
        ladders.to_vec()
    };
    let mut rung = Rung::empty(order);
    if rows.is_empty() {
        return Ok((rung, rows));
    }
    let leading: Vec<Integer> = rows
        .iter()
        .map(|row| row[largest_index(row, indices)].clone().abs())
        .collect();
    let (found, digits) = search(base, indices, below, &rows, &leading)?;

    // Σ m_i · row_i/leading_i + m_0 · (the new constant) = 0, cleared of denominators.
    let width = rows[0].len() + 1;
    let build = |relation: &pslq_engine::Relation| {
        let (constant, multiples) = (&relation.coefficients[0], &relation.coefficients[1..]);
        let used = || {
            multiples
                .iter()
                .zip(&leading)
                .zip(&rows)
                .filter(|((m, _), _)| **m != 0)
        };
        let common = used().fold(Integer::from(1), |lcm, ((_, leading), _)| lcm.lcm(leading));
        let mut unit = vec![Integer::new(); width];
        unit[width - 1] = Integer::from(1);
        let mut terms: Vec<_> = used()
            .map(|((m, leading), row)| (Integer::from(common.div_exact_ref(leading)) * m, row))
            .collect();
        terms.push((common * constant, &unit));
        combine_primitive(terms.iter().map(|(factor, row)| (factor, *row)), width)
    };
    let ladders: Vec<Row> = found.relations.par_iter().map(build).collect();
    rung.ladders = ladders.len();
    rung.digits = digits;
    rung.height = height(&found);
    rung.bound = found.bound.map(|bound| bound.norm);
    rung.time = start.elapsed();
    Ok((rung, ladders))
}

/// Finds the relations among the new constant and the values of `rows`, with rising precision.
///
/// The count law says how many there are at least, so fewer mean too few digits. More than that
/// are ruled out up to a bound, which must pass the heights that this order has or should have.
fn search(
    base: &Base,
    indices: &[u32],
    below: &[Rung],
    rows: &[Row],
    leading: &[Integer],
) -> Result<(Dependencies, u32), Error> {
    let order = below.len() as u32 + 2;
    let rank = max_rank(base, order);
    let expected = expected_height(below, rank);
    // Where the law promises no relation, there is no height to go by, so look further.
    let (dimension, reach) = if rows.len() < rank {
        (rows.len() + 1, 2.0 * expected)
    } else {
        (rank + 1, expected)
    };
    // The smallest term of a ladder must be seen with digits to spare.
    let largest = f64::from(indices.last().copied().unwrap_or(1));
    let smallest_term = largest * log2_base(base) * LOG10_2 + f64::from(order) * largest.log10();
    let plan = Plan {
        order,
        digits: (dimension as f64 * reach).max(2.0 * smallest_term)
            + f64::from(2 * CONFIRMING_DIGITS + order),
        ranks: rank..=rank,
    };
    let lower = below.last().map_or(0, |rung| rung.height);
    let needed = |height: u32| match rows.len() < rank {
        true => 1.5 * expected,
        false => 0.9 * f64::from(height.max(lower)),
    };
    settle(&plan, needed, |digits| {
        let constants = Constants::at_order(base, indices, order, digits_to_bits(digits))?;
        let combine = |(row, leading): (&Row, &Integer)| constants.combine(row, leading);
        let values = rows
            .par_iter()
            .zip(leading)
            .map(combine)
            .collect::<Result<Vec<_>, _>>()?;
        Ok([constants.last()?].into_iter().chain(values).collect())
    })
}

/// Where a search starts.
pub struct Plan {
    pub order: u32,
    pub digits: f64,
    /// A first guess at how many of the values are independent, and the most that can be.
    pub ranks: RangeInclusive<usize>,
}

/// Finds the relations among some values, which `values` gives to any number of digits. It adds
/// digits until no more are independent than can be, and the bound on them has the digits that are
/// `needed` for the height of the relations found. It also returns the digits used.
pub fn settle(
    plan: &Plan,
    needed: impl Fn(u32) -> f64,
    mut values: impl FnMut(u32) -> Result<Vec<Value>, Error>,
) -> Result<(Dependencies, u32), Error> {
    let (mut digits, mut rank) = (plan.digits, *plan.ranks.start());
    loop {
        let capped = digits.min(f64::from(MAX_DIGITS)) as u32;
        match Search::new()
            .hold_back(CONFIRMING_DIGITS)
            .dependencies(&values(capped)?, rank)
        {
            Ok(found) => {
                let bound = found
                    .bound
                    .as_ref()
                    .map(|bound| decimal_length(&bound.norm));
                if bound.is_none_or(|bound| bound >= needed(height(&found)) as u32) {
                    return Ok((found, capped));
                }
                rank = (found.independent.len() + 1).clamp(*plan.ranks.start(), rank);
            }
            Err(pslq_engine::Error::RankNotReached(_)) => {
                let most = if rank + 1 < MAX_DIMENSION {
                    MAX_DIMENSION - 1
                } else {
                    MAX_DIMENSION
                };
                rank = (rank + rank / 2 + 1).min(most).min(*plan.ranks.end());
            }
            Err(error) => return Err(error.into()),
        }
        if capped == MAX_DIGITS {
            return Err(Error::RungUndecided(plan.order));
        }
        tracing::debug!(digits = capped, rank, "too few digits");
        digits *= 1.4;
    }
}

/// A generous guess at the next height. Each order adds a little more than the one before.
pub fn expected_height(below: &[Rung], rank: usize) -> f64 {
    let height = |back: usize| {
        below
            .len()
            .checked_sub(back)
            .map_or(0.0, |i| f64::from(below[i].height))
    };
    let step = (height(1) - height(2)).max(height(2) - height(3)).max(0.0);
    height(1) + 1.25 * step + (3 + rank) as f64
}

pub fn height(found: &Dependencies) -> u32 {
    found
        .relations
        .iter()
        .flat_map(|relation| &relation.coefficients)
        .map(decimal_length)
        .max()
        .unwrap_or(0)
}

fn decimal_length(x: &Integer) -> u32 {
    (f64::from(x.significant_bits()) * LOG10_2).ceil() as u32
}
