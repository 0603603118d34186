//! Complex numbers as real ones.
//!
//! A relation among the x + iy is one among the x + τy, for any τ. If τ has as many random bits as
//! the numbers have good ones, it brings in no short relation of its own. So bounds carry over,
//! and whatever is found is still checked on both parts.

use crate::matrix::log2;
use crate::value::check_spans;
use crate::{Error, Value};
use rug::integer::Order;
use rug::{Integer, Rational};

/// The numbers x + τy.
pub(crate) fn projected(values: &[Value]) -> Result<Vec<Value>, Error> {
    let tau = multiplier(values)?;
    Ok(values.iter().map(|value| project(value, &tau)).collect())
}

pub(crate) fn project(value: &Value, tau: &Rational) -> Value {
    let [re, im] = value.parts();
    Value::new(re.mid + im.mid * tau, value.log_radius())
}

/// The τ for these numbers.
pub(crate) fn multiplier(values: &[Value]) -> Result<Rational, Error> {
    let parts = || values.iter().flat_map(Value::parts);
    let (exact, inexact): (Vec<_>, Vec<_>) = parts().partition(Value::is_exact);
    // Exact numbers of H bits over a common denominator have relations of at most 2H bits, and one
    // that needs τ has nearly as many as τ itself, less H.
    let denominators: f64 = exact.iter().map(|part| log2(part.mid.denom())).sum();
    let largest = parts().map(|part| part.log_size()).fold(0.0, f64::max);
    let finest = inexact
        .iter()
        .map(|part| -part.log_error)
        .fold(0.0, f64::max);
    let longest_exact = exact.iter().map(Value::log_size).fold(0.0, f64::max) + denominators;
    let bits = (largest + finest).max(4.0 * longest_exact) + values.len() as f64 + 64.0;
    check_spans(values.len(), bits)?;
    Ok(fraction_of(bits as usize / 64 + 1))
}

/// A fixed number between 1/2 and 1, to this many words of SplitMix64 (Steele, Lea and Flood 2014).
fn fraction_of(words: usize) -> Rational {
    let word = |count: u64| {
        let z = count.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    };
    let words: Vec<u64> = (1..=words as u64).map(word).collect();
    Rational::from(Integer::from_digits(&words, Order::Msf) | 1) >> (64 * words.len())
}
