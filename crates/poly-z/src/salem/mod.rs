//! The exhaustive search for Salem numbers.
//!
//! α is a Salem number of degree 2n below B when its trace polynomial
//! Q = t^n + c_1 t^(n−1) + … + c_n is irreducible, with n − 1 roots in (−2, 2) and one in (2, T),
//! where T = B + 1/B. The search fixes c_1, c_2, … in turn. Three families of inequalities bound
//! the next one: see [`moments`], [`resultants`] and [`rolle`]. Floating point chooses which inequalities to
//! use, but each is true whatever is chosen, and is widened by a bound on its rounding error.
//! What reaches the end is tested exactly.

mod moments;
mod resultants;
mod rolle;
mod search;

use std::sync::{Mutex, PoisonError};

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Reciprocal;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use rayon::prelude::*;
use work_observer::{Cancelled, Observer, Progress};

use crate::limits::MAX_SALEM_DEGREE;
use crate::{Base, LimitError, Polynomial, decimal};
use search::Search;

/// Room for the coefficients of a trace polynomial, or for its critical points and three more.
const CAPACITY: usize = (MAX_SALEM_DEGREE / 2 + 2).next_multiple_of(4);
/// A bound on the rounding error of a sum of products, relative to the sum of their sizes. No
/// term here passes through more than 2·`CAPACITY` + 16 ≤ 2^7 roundings of 2^−53 each.
const ROUNDING: f64 = 1.0 / (1u64 << 45) as f64;
/// The leading coefficients that one task has fixed.
const TASK_DEPTH: usize = 3;
/// The largest bound at degree 4, 6, 8, …. Each keeps the list to a few hundred thousand numbers,
/// and the search to about a day of one core.
const MAX_BOUNDS: [&str; MAX_SALEM_DEGREE / 2 - 1] = [
    "300", "40", "15", "9", "6", "4.5", "3.7", "3.2", "2.8", "2.6", "2.4", "2.2", "2.1", "2",
    "1.9", "1.8", "1.7", "1.6", "1.5", "1.4", "1.3",
];

/// Why a search for Salem numbers has no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SalemError {
    /// The search is past a limit.
    #[error(transparent)]
    Limit(#[from] LimitError),
    /// The observer asked to stop.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// Every Salem number of degree at most `max_degree` that is less than `below`, ascending.
///
/// The list is proved complete, and is the same for any number of threads. The observer is told
/// after each part of the search, from any thread but one call at a time. Its steps are the parts
/// of one degree. The time grows about threefold from one even degree to the next.
///
/// # Errors
/// The degree is above [`MAX_SALEM_DEGREE`], or the bound is too high for the degree: the limit
/// is 300 at degree 4, 6 at degree 12, 2 at degree 30 and 1.3 at degree 44. Or the observer cancels.
///
/// ```
/// use poly_z::malachite::Rational;
///
/// let numbers = poly_z::salem_numbers(6, Rational::from_signeds(3, 2), &())?;
/// assert_eq!(numbers.len(), 1);
/// assert_eq!(numbers[0].minimal_polynomial().to_string(), "x^6 - x^4 - x^3 - x^2 + 1");
/// # Ok::<(), poly_z::SalemError>(())
/// ```
pub fn salem_numbers(
    max_degree: usize,
    below: Rational,
    observer: &dyn Observer,
) -> Result<Vec<Base>, SalemError> {
    let _span = tracing::info_span!("salem_numbers", max_degree).entered();
    if max_degree < 4 || below <= 1 {
        return Ok(Vec::new());
    }
    let limit = *MAX_BOUNDS
        .get(max_degree / 2 - 2)
        .ok_or(LimitError::SalemDegree)?;
    if decimal::read(limit).is_some_and(|limit| below > limit) {
        return Err(LimitError::SalemBound {
            degree: max_degree / 2 * 2,
            limit,
        }
        .into());
    }
    let mut numbers = Vec::new();
    for half in 2..=max_degree / 2 {
        numbers.extend(of_one_degree(half, &below, observer)?);
    }
    // Comparing leading bits first spares most of the exact comparisons.
    let mut keyed: Vec<_> = numbers
        .into_par_iter()
        .map(|base| (base.fixed_point(48), base))
        .collect();
    keyed.sort_by(|(a, left), (b, right)| (a, left.as_real_root()).cmp(&(b, right.as_real_root())));
    Ok(keyed.into_iter().map(|(_, base)| base).collect())
}

fn of_one_degree(
    half: usize,
    below: &Rational,
    observer: &dyn Observer,
) -> Result<Vec<Base>, SalemError> {
    let degree = 2 * half;
    let _span = tracing::debug_span!("degree", degree).entered();
    let top = f64::rounding_from(below + below.reciprocal(), RoundingMode::Ceiling).0;
    let search = Search::new(
        half,
        f64::rounding_from(below, RoundingMode::Ceiling).0,
        top,
    );
    let prefixes = search.extensions(&[1], TASK_DEPTH.min(half - 1), |_| true);
    let cyclotomic = cyclotomic_traces(degree);
    let (done, detail) = (Mutex::new(0), format!("degree {degree}"));
    let task = |prefix: &Vec<i64>| {
        let is_plausible = |trace: &[i64]| !cyclotomic.iter().any(|factor| divides(factor, trace));
        let mut found = Vec::new();
        for trace in search.extensions(prefix, half, is_plausible) {
            let polynomial = Polynomial::from_coefficients(trace.into_iter().rev()).expand_trace();
            if let Some(base) = polynomial.own_base()?
                && base.as_real_root() < below
                && base.is_salem()?
            {
                found.push(base);
            }
        }
        let mut done = done.lock().unwrap_or_else(PoisonError::into_inner);
        *done += 1;
        let progress = Progress::new("salem", &detail).counted(*done, prefixes.len() as u64);
        progress.report(observer)?;
        Ok(found)
    };
    let found = prefixes
        .par_iter()
        .with_max_len(1)
        .map(task)
        .collect::<Result<Vec<_>, SalemError>>()?;
    Ok(found.concat())
}

/// The trace polynomials, leading coefficient first, of the Φ_k with k > 2 below this degree.
fn cyclotomic_traces(degree: usize) -> Vec<Vec<i64>> {
    let small = (3..6 * degree as u16).filter(|&index| crate::cyclotomic::totient(index) < degree);
    let narrow = |trace: Polynomial| {
        trace
            .coefficients()
            .iter()
            .rev()
            .map(|c| i64::try_from(c).ok())
            .collect()
    };
    small
        .filter_map(|index| narrow(Polynomial::cyclotomic(index).trace_polynomial()))
        .collect()
}

/// Whether a monic `factor` divides `trace`; false if the division overflows.
fn divides(factor: &[i64], trace: &[i64]) -> bool {
    let mut rest = [0; CAPACITY];
    rest[..trace.len()].copy_from_slice(trace);
    let cleared = (0..=trace.len() - factor.len()).try_for_each(|start| {
        let digit = rest[start];
        for (target, c) in rest[start..].iter_mut().zip(factor) {
            *target = target.checked_sub(digit.checked_mul(*c)?)?;
        }
        Some(())
    });
    cleared.is_some() && rest == [0; CAPACITY]
}
