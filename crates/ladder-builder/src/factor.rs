//! Factoring a coefficient, as far as a time limit allows.

use rug::Integer;
use rug::integer::IsPrime;
use std::collections::BTreeMap;
use std::time::{Duration, Instant};

/// What is known about a factor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primality {
    /// Proved prime: it is below 2^64, where the Baillie–PSW test has no exception.
    Prime,
    /// It passed the Baillie–PSW test, to which no exception is known.
    ProbablyPrime,
    /// Proved composite, but not split in time.
    Composite,
}

/// A factor and its exponent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factor {
    /// The factor, above 1.
    pub value: Integer,
    /// Its exponent, at least 1.
    pub exponent: usize,
    /// What is known about it.
    pub primality: Primality,
}

/// Ascending factors whose product is |`number`|; none for 0 and ±1.
///
/// Trial division comes first, and then the elliptic curve method until `time` is up.
///
/// ```
/// use ladder_builder::{Primality, factor};
///
/// let factors = factor(&(2 * 2 * 2161).into(), std::time::Duration::from_secs(1));
/// assert!(factors[1].value == 2161 && factors[1].primality == Primality::Prime);
/// ```
pub fn factor(number: &Integer, time: Duration) -> Vec<Factor> {
    let _span = tracing::info_span!("factor").entered();
    if *number == 0 {
        return Vec::new();
    }
    let start = Instant::now();
    let mut exponents = BTreeMap::new();
    let mut pending = vec![(number.clone().abs(), 1)];
    // One curve may find two small primes at once, and their product then waits behind a hard
    // cofactor. So the last tenth of the time goes to what is left, smallest first.
    for deadline in [time - time / 10, time] {
        pending.sort();
        for (part, power) in std::mem::take(&mut pending) {
            let factorizer = ecm::Factorizer::new().threads(rayon::current_num_threads());
            let found = factorizer
                .timeout(deadline.saturating_sub(start.elapsed()))
                .factor_partial(&part);
            found.primes.into_iter().for_each(|(prime, exponent)| {
                *exponents.entry(prime).or_default() += power * exponent
            });
            pending.extend(
                found
                    .unfactored
                    .into_iter()
                    .map(|(rest, exponent)| (rest, power * exponent)),
            );
        }
    }
    for (part, power) in pending {
        *exponents.entry(part).or_default() += power;
    }
    exponents
        .into_iter()
        .map(|(value, exponent)| Factor {
            primality: primality(&value),
            value,
            exponent,
        })
        .collect()
}

fn primality(value: &Integer) -> Primality {
    match value.is_probably_prime(30) {
        IsPrime::No => Primality::Composite,
        _ if value.significant_bits() <= 64 => Primality::Prime,
        _ => Primality::ProbablyPrime,
    }
}
