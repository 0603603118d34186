//! Numbers of vastly different sizes.
//!
//! If no number has more than D good bits, a relation with any evidence has coefficients below 2^D. Say that
//! some of the numbers, even times 2^D, lie far below the errors of all the others. The others then satisfy
//! such a relation by themselves, or have no part in it. That stays so if the small numbers are all
//! multiplied by one power of two, which spares the search the levels in between.

use crate::Value;
use crate::matrix::log2;

/// A gap is left this many bits wider than D. Soundness needs some 30; with far more, ordinary lists have none.
const SPARE_BITS: f64 = 4096.0;

/// The numbers with their gaps narrowed, and log2 of the norm up to which they have the same relations.
/// `None` if there is no gap.
pub(crate) fn narrowed(values: &[Value]) -> Option<(Vec<Value>, f64)> {
    let is_zero = |value: &Value| value.is_exact() && value.log_modulus() == f64::NEG_INFINITY;
    let sizes = values
        .iter()
        .map(Value::log_modulus)
        .filter(|size| size.is_finite());
    if sizes.clone().reduce(f64::max)? - sizes.reduce(f64::min)? < SPARE_BITS {
        return None;
    }
    let inexact = values.iter().filter(|value| !value.is_exact());
    let good_bits = inexact.map(Value::good_bits);
    // A number that may be zero is a relation by itself, and has no size.
    if good_bits.clone().any(|bits| bits < 1.0) {
        return None;
    }
    let log_reach = good_bits.reduce(f64::max)? + SPARE_BITS / 2.0;
    let mut order = Vec::from_iter((0..values.len()).filter(|&i| !is_zero(&values[i])));
    order.sort_by(|&i, &j| values[j].log_modulus().total_cmp(&values[i].log_modulus()));
    // A relation among exact numbers may be of any size, so no gap between them is narrowed.
    let is_exact = |&i: &usize| values[i].is_exact();
    let first_exact = order.iter().position(is_exact).unwrap_or(0);
    let last_exact = order.iter().rposition(is_exact).unwrap_or(0);
    let (mut shifts, mut start) = (vec![0], 0);
    for (rank, &i) in order.iter().enumerate().skip(1) {
        let above = order[start..rank].iter().map(|&i| &values[i]);
        let excess = log_resolution(above) - values[i].log_modulus() - log_reach - SPARE_BITS / 2.0;
        let mut shift = shifts[rank - 1];
        if excess > 0.0 && !(first_exact < rank && rank <= last_exact) {
            (shift, start) = (shift + excess as i32, rank);
        }
        shifts.push(shift);
    }
    let mut narrowed = values.to_vec();
    for (&i, shift) in order.iter().zip(&shifts) {
        narrowed[i] = values[i].times_power_of_two(shift - shifts[first_exact]);
    }
    (start > 0).then_some((narrowed, log_reach))
}

/// log2 of the least amount by which a sum of these numbers can be moved to any effect: the smallest
/// error, or the least sum of the exact parts that is not zero.
fn log_resolution<'a>(values: impl Iterator<Item = &'a Value>) -> f64 {
    let (mut finest, mut denominators) = (f64::INFINITY, 0.0);
    for part in values.flat_map(|value| std::iter::once(value).chain(value.imaginary.as_deref())) {
        if part.log_error.is_finite() {
            finest = finest.min(part.log_error);
        } else if part.mid != 0 {
            denominators += log2(part.mid.denom());
            finest = finest.min(-denominators);
        }
    }
    finest
}
