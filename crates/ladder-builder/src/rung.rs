//! What both climbs share: the record of a rung, and the search that raises its own precision.

use crate::{Error, MAX_DIGITS};
use pslq_engine::{Dependencies, MAX_DIMENSION, Search, Value};
use rug::Integer;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::f64::consts::LOG10_2;
use std::ops::RangeInclusive;
use std::time::Duration;

/// Digits that a search never sees, and on which each relation is confirmed.
pub(crate) const CONFIRMING_DIGITS: u32 = 30;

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

/// A rung in a saved state.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct StoredRung {
    ladders: usize,
    digits: u32,
    height: u32,
    bound: Option<String>,
    time: Duration,
}

impl StoredRung {
    pub(crate) fn of(rung: &Rung) -> Self {
        Self {
            ladders: rung.ladders,
            digits: rung.digits,
            height: rung.height,
            bound: rung.bound.as_ref().map(Integer::to_string),
            time: rung.time,
        }
    }

    /// The rungs from order 2, if a climb can have had them.
    pub(crate) fn restore(stored: &[Self]) -> Result<Vec<Rung>, Error> {
        let rung = |(order, stored): (u32, &Self)| {
            let bound = stored.bound.as_ref().map(|text| text.parse()).transpose();
            Ok(Rung {
                order,
                ladders: stored.ladders,
                digits: stored.digits,
                height: stored.height,
                bound: bound.or(Err(Error::ForeignState))?,
                time: stored.time,
            })
        };
        let is_sound = stored.iter().rev().skip(1).all(|rung| rung.ladders > 0)
            && stored
                .iter()
                .all(|rung| rung.digits <= MAX_DIGITS && rung.height <= 2 * rung.digits);
        if !is_sound {
            return Err(Error::ForeignState);
        }
        (2..).zip(stored).map(rung).collect()
    }
}

/// The highest order with a ladder, or 1 if there is none.
pub(crate) fn top_order(rungs: &[Rung]) -> u32 {
    rungs
        .iter()
        .rfind(|rung| rung.ladders > 0)
        .map_or(1, |rung| rung.order)
}

/// The last bound, and its order.
pub(crate) fn last_bound(rungs: &[Rung]) -> Option<(u32, &Integer)> {
    rungs
        .iter()
        .rev()
        .find_map(|rung| Some((rung.order, rung.bound.as_ref()?)))
}

/// Where a search starts.
pub(crate) struct Plan {
    pub order: u32,
    pub digits: f64,
    /// A first guess at how many of the values are independent, and the most that can be.
    pub ranks: RangeInclusive<usize>,
}

/// Finds the relations among some values, which `values` gives to any number of digits. It adds
/// digits until no more are independent than can be, and the bound on them has the digits that are
/// `needed` for the height of the relations found. It also returns the digits used.
pub(crate) fn settle(
    plan: &Plan,
    needed: impl Fn(u32) -> f64,
    values: impl FnMut(u32) -> Result<Vec<Value>, Error>,
) -> Result<(Dependencies, u32), Error> {
    settle_at(plan, f64::INFINITY, needed, values)
}

/// The same, where a higher rank calls for no more than `digits_each` for each number.
pub(crate) fn settle_at(
    plan: &Plan,
    digits_each: f64,
    needed: impl Fn(u32) -> f64,
    mut values: impl FnMut(u32) -> Result<Vec<Value>, Error>,
) -> Result<(Dependencies, u32), Error> {
    let (mut digits, mut rank) = (plan.digits, *plan.ranks.start());
    loop {
        let (capped, last_rank) = (digits.min(f64::from(MAX_DIGITS)) as u32, rank);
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
        let enough = digits_each * rank as f64 + f64::from(2 * CONFIRMING_DIGITS);
        digits = if rank > last_rank {
            enough.clamp(1.1 * digits, 1.4 * digits)
        } else {
            1.4 * digits
        };
    }
}

/// A generous guess at the next height. Each order adds a little more than the one before.
pub(crate) fn expected_height(below: &[Rung], rank: usize) -> f64 {
    let height = |back: usize| {
        below
            .len()
            .checked_sub(back)
            .map_or(0.0, |i| f64::from(below[i].height))
    };
    let step = (height(1) - height(2)).max(height(2) - height(3)).max(0.0);
    height(1) + 1.25 * step + (3 + rank) as f64
}

pub(crate) fn height(found: &Dependencies) -> u32 {
    found
        .relations
        .iter()
        .flat_map(|relation| &relation.coefficients)
        .map(decimal_length)
        .max()
        .unwrap_or(0)
}

pub(crate) fn decimal_length(x: &Integer) -> u32 {
    (f64::from(x.significant_bits()) * LOG10_2).ceil() as u32
}
