//! Which decimals may stand in a point.
//!
//! A climb needs exact points. `0.75` is surely 3/4. But `0.618` may well be meant for 1/φ, and a
//! climb at 309/500 would answer another question.

use formula_mp::Formula;
use formula_mp::convert::decimal_value;
use poly_z::decimal::{Accuracy, Decimal};

use crate::Error;

/// A rounded number seldom comes out as a fraction with a denominator of at most this.
const SMALL_DENOMINATOR: u32 = 25;

/// It has one significant digit, as 0.03; or a small denominator, as 0.28; or it is a binary
/// fraction, as 0.375.
fn is_plainly_exact(decimal: &Decimal) -> bool {
    let denominator = decimal_value(decimal).into_numer_denom().1;
    matches!(decimal.accuracy(), Accuracy::Exact | Accuracy::LastPlace)
        && (decimal.digits().trim_end_matches('0').len() <= 1
            || denominator <= SMALL_DENOMINATOR
            || denominator.is_power_of_two())
}

pub(crate) fn check_exact(points: &[Formula]) -> Result<(), Error> {
    let mut decimals = points.iter().flat_map(Formula::decimals);
    match decimals.find(|decimal| !is_plainly_exact(decimal)) {
        Some(rounded) => Err(Error::RoundedPoint(
            Formula::from(rounded.clone()).excerpt(),
        )),
        None => Ok(()),
    }
}
