//! Relations that random numbers rarely have, among all the vectors up to a height.
//!
//! The *height* of a vector is its largest |m_i|. A fixed vector fits n random numbers with a probability
//! below about ρ, the sum of their relative errors. Up to sign, there are fewer than (2H + 1)^n/2 vectors of
//! height H or less. So one that fits is unlikely to be chance if ρ(2H + 1)^n/2 is small. For a few
//! numbers with integers of one size, that asks for about two digits fewer than the evidence does.

use crate::algdep::{has_root, is_out_of_view, log_least_norm, normalised, powers};
use crate::lattice::Region;
use crate::matrix::{self, log2, log2_sum};
use crate::problem::Problem;
use crate::reduction::Lattice;
use crate::search::{check_dimension, checked_problem};
use crate::{Error, Relation, Value};
use rug::{Float, Integer};
use std::f64::consts::{LOG2_10, LOG10_2};
use work_observer::Observer;

/// The digits beyond chance of a plausible relation, by its evidence or by the count of the vectors that
/// small. Random numbers pass each test less than once in 200 times, and so either less than once in 100.
pub const PLAUSIBLE_EVIDENCE: f64 = 2.302;
/// The count is used for at most so many numbers. Among more, the enumeration would cost more than the search.
const MOST_COUNTED: usize = 8;
/// Numbers whose errors are within so many bits of each other are treated alike. This affects only speed.
const ALIKE_BITS: f64 = 4.0;

type Confirm<'a> = &'a dyn Fn(&[Integer]) -> bool;

/// A relation that holds within the errors, and is so small that fewer than 1 in 100 lists of random
/// numbers have such a one. Its first nonzero entry is positive. `observer` may cancel.
///
/// With a `height`, no coefficient is larger, and `None` means that no such relation holds within the
/// errors. Without one, `None` says nothing, and more than eight numbers are not searched.
///
/// ```
/// use pslq_engine::{Value, plausible_relation};
///
/// let numbers = [28, 36, 54, 35].map(Value::exact);
/// let within = |height: u32| plausible_relation(&numbers, Some(&height.into()), &());
/// assert_eq!(within(2)?.unwrap().coefficients, [2, -2, -1, 2]);
/// assert_eq!(within(1)?, None);
/// # Ok::<(), pslq_engine::Error>(())
/// ```
///
/// # Errors
/// As for [`Search::find`](crate::Search::find). With a `height`, also [`Error::FitsByChance`] and
/// [`Error::TooManyVectors`].
pub fn plausible_relation(
    values: &[Value],
    height: Option<&Integer>,
    observer: &dyn Observer,
) -> Result<Option<Relation>, Error> {
    check_dimension(values.len())?;
    let relative = values.iter().filter(|value| !value.is_exact());
    let log_chance = log2_sum(relative.map(|value| -value.good_bits()));
    if let Some(found) = counted(values, log_chance, height, &|_| true, observer)? {
        return Ok(Some(found));
    }
    let Some(height) = height else {
        return Ok(None);
    };
    let found = up_to(values, height, &|_| true, observer)?;
    found.map(unless_chance).transpose()
}

/// The same for a polynomial of at most `degree`, with a root within the error of `number`. It has the
/// least degree of any up to the `height`, and is written as by
/// [`Search::minimal_polynomial`](crate::Search::minimal_polynomial).
///
/// # Errors
/// As for [`plausible_relation`].
pub fn plausible_polynomial(
    number: &Value,
    degree: usize,
    height: Option<&Integer>,
    observer: &dyn Observer,
) -> Result<Option<Relation>, Error> {
    let confirm = |polynomial: &[Integer]| number.is_exact() || has_root(polynomial, number);
    let as_polynomial = |relation: Relation| Relation {
        coefficients: normalised(relation.coefficients),
        ..relation
    };
    check_dimension(degree.saturating_add(1))?;
    let is_too_low =
        |height: &Integer| log2(height) + 1.0 < log_least_norm(number) - (degree as f64).log2();
    if height.map_or(is_out_of_view(number), is_too_low) {
        return Ok(None);
    }
    let most_counted = degree.min(MOST_COUNTED - 1);
    for degree in 1..=most_counted {
        // By Kac's density of real zeros, a polynomial of degree d has a root within a relative error ε
        // with a probability below dε/2. The degrees share the chance equally.
        let log_chance = ((degree * most_counted) as f64 / 2.0).log2() - number.good_bits();
        let powers = powers(number, degree)?;
        if let Some(found) = counted(&powers, log_chance, height, &confirm, observer)? {
            return Ok(Some(as_polynomial(found)));
        }
    }
    let Some(height) = height else {
        return Ok(None);
    };
    let powers = powers(number, degree)?;
    let (mut best, mut count) = (None, powers.len());
    while count > 1
        && let Some(found) = up_to(&powers[..count], height, &confirm, observer)?
    {
        let found = as_polynomial(found);
        count = found.coefficients.len() - 1;
        best = Some(found);
    }
    best.map(unless_chance).transpose()
}

fn unless_chance(relation: Relation) -> Result<Relation, Error> {
    match relation.evidence >= PLAUSIBLE_EVIDENCE {
        true => Ok(relation),
        false => Err(Error::FitsByChance),
    }
}

/// A relation among the vectors that are too few to fit by chance, if each does with the probability
/// 2^`log_chance`. Nothing is claimed if there is none.
fn counted(
    values: &[Value],
    log_chance: f64,
    height: Option<&Integer>,
    confirm: Confirm<'_>,
    observer: &dyn Observer,
) -> Result<Option<Relation>, Error> {
    let n = values.len() as f64;
    let log_width = (1.0 - log_chance - PLAUSIBLE_EVIDENCE * LOG2_10) / n;
    let unlikely = ((Float::with_val(53, log_width).exp2() - 1u32) / 2u32).floor();
    let Some(unlikely) = unlikely
        .to_integer()
        .filter(|_| values.len() <= MOST_COUNTED)
    else {
        return Ok(None);
    };
    let height = height.map_or(&unlikely, |height| height.min(&unlikely));
    let found = match up_to(values, height, confirm, observer) {
        Err(Error::TooManyVectors) => None,
        result => result?,
    };
    Ok(found.map(|found| {
        let width = 2 * matrix::height(&found.coefficients) + 1;
        let evidence = (1.0 - log_chance - n * log2(&width)) * LOG10_2;
        Relation {
            evidence: evidence.max(found.evidence),
            ..found
        }
    }))
}

/// A vector of at most this height that holds within the errors, or `None` if there is none.
///
/// The sum may be as large as the largest error that has a part in it. So the vectors without the
/// least accurate numbers are sought apart, and first.
fn up_to(
    values: &[Value],
    height: &Integer,
    confirm: Confirm<'_>,
    observer: &dyn Observer,
) -> Result<Option<Relation>, Error> {
    if *height < 1 {
        return Ok(None);
    }
    let problem = checked_problem(values)?;
    if log2(height) + (values.len() as f64).log2() > problem.log_reach {
        return Err(Error::TooManyVectors);
    }
    let errors = &problem.log_errors;
    let mut order = Vec::from_iter(0..values.len());
    order.sort_by(|&i, &j| errors[i].total_cmp(&errors[j]));
    let mut start = 0;
    while start < order.len() {
        let is_alike = |&i: &usize| errors[i] <= errors[order[start]] + ALIKE_BITS;
        let positions = &order[..order.partition_point(is_alike)];
        let spread = |m: &[Integer]| {
            let mut all = vec![Integer::new(); values.len()];
            (positions.iter().zip(m)).for_each(|(&i, m)| all[i].clone_from(m));
            matrix::make_first_positive(&mut all);
            all
        };
        let part = problem.select(positions);
        let found = with_one_from(start, &part, height, &|m| confirm(&spread(m)), observer)?;
        if let Some(m) = found.map(|m| spread(&m)) {
            let evidence = problem.evidence(&m, problem.log_tolerance(&m));
            return Ok(Some(Relation {
                coefficients: m,
                evidence,
            }));
        }
        start = positions.len();
    }
    Ok(None)
}

/// The same, for the vectors that have one of the numbers from `start` on.
fn with_one_from(
    start: usize,
    problem: &Problem,
    height: &Integer,
    confirm: Confirm<'_>,
    observer: &dyn Observer,
) -> Result<Option<Vec<Integer>>, Error> {
    let log_sum = log2(height) + log2_sum(problem.log_errors.iter().copied());
    let region = Region {
        height,
        // A sum of exact numbers is an integer, and so is zero if it is below 1/2.
        log_sum: log_sum.max(-1.0),
        needed: &Vec::from_iter(start..problem.numbers.len()),
        accept: &|m, sum| problem.judge(m, sum, f64::NEG_INFINITY).is_some() && confirm(m),
    };
    if let [number] = &problem.numbers[..] {
        let unit = vec![Integer::from(1)];
        return Ok((region.accept)(&unit, number).then_some(unit));
    }
    let mut lattice = Lattice::knapsack(problem.numbers.clone(), -problem.top);
    lattice.reduce_up_to(problem.top + region.balance(), observer)?;
    region.find(&lattice, observer)
}
