//! The zeta functions of Riemann, Hurwitz and Dirichlet, at the integers.

mod apery;
mod asymptotic;
pub(crate) mod bernoulli;
mod chebyshev;
mod dirichlet;
mod gauss;
pub(crate) mod l_values;
mod lambert;
mod periodic;

use std::sync::LazyLock;

use bernoulli::Constants;
pub use lambert::{lambert_minus, lambert_plus};
use rug::Float;

use crate::ball::Ball;
use crate::error::{Error, MAX_ORDER, check_bits, check_range};
use crate::polylog::short;
use crate::{cost, threads};

/// ζ(`n`) with a radius of about 2^-`bits`.
///
/// An even `n` goes by its Bernoulli number and an odd one by [`lambert_plus`] or [`lambert_minus`], unless the
/// precision is low, or `n` is large for it, or the precision is so high that binary splitting wins. ζ(3) has a series of its own. For negative `n`, and for digits, see
/// [`zeta_digits`](crate::zeta_digits).
///
/// ```
/// let apery = polylog_mp::zeta(3, 1000)?;
/// assert!(apery.mid().to_string().starts_with("1.2020569031595942853997"));
/// # Ok::<(), polylog_mp::Error>(())
/// ```
///
/// # Errors
///
/// At the pole `n` = 1, and past the limits on the order, the bits and the work.
pub fn zeta(n: u32, bits: u32) -> Result<Ball, Error> {
    check_bits(bits)?;
    check_range("order", n, 0, MAX_ORDER)?;
    let _span = tracing::debug_span!("zeta", n, bits).entered();
    if let Some(eta) = (n > 2 && n % 2 == 1)
        .then(|| short::eta(n, bits + 2))
        .flatten()
    {
        return Ok(&eta / (1 - Ball::rounded(eta.prec(), 1).shifted(1 - n as i32)));
    }
    Ok(values([n].into_iter(), bits)?.remove(0))
}

/// ζ(−n) for n ≥ 1 with about `bits` bits right, by the functional equation
/// ζ(−n) = −2 sin(πn/2) n! ζ(n+1) / (2π)^(n+1).
pub(crate) fn negative(n: u32, bits: u32) -> Result<Ball, Error> {
    if n.is_multiple_of(2) {
        return Ok(Ball::rounded(bits, 0));
    }
    let bits = bits + n.ilog2() + 8;
    cost::check(f64::from(n) * cost::addition(bits))?;
    let reflected = values([n + 1].into_iter(), bits)?.remove(0) * if n % 4 == 1 { -2 } else { 2 };
    Ok(reflected * &Ball::rounded(bits, Float::factorial(n))
        / &Ball::pi(bits).shifted(1).pow(n + 1))
}

/// η(n) = (1 − 2^(1−n)) ζ(n) for each of the `arguments`.
pub(crate) fn alternating(
    arguments: impl Iterator<Item = u32> + Clone,
    bits: u32,
) -> Result<Vec<Ball>, Error> {
    let eta = |(zeta, n): (Ball, u32)| &zeta - &zeta.shifted(1 - n as i32);
    Ok(values(arguments.clone(), bits)?
        .into_iter()
        .zip(arguments)
        .map(eta)
        .collect())
}

/// ζ(n) for each of the `arguments`, which share their constants.
pub(crate) fn values(arguments: impl Iterator<Item = u32>, bits: u32) -> Result<Vec<Ball>, Error> {
    let plans = arguments.map(|n| {
        if n == 1 {
            Err(Error::Pole)
        } else {
            Ok((n, choose(n, bits)))
        }
    });
    let plans = plans.collect::<Result<Vec<_>, _>>()?;
    let cost = plans.iter().map(|(_, (_, cost))| cost).sum();
    cost::check(cost)?;
    let needs_constants =
        |(_, (method, _)): &&_| matches!(method, Method::Bernoulli | Method::Lambert);
    let highest = plans.iter().filter(needs_constants).map(|&(n, _)| n).max();
    let constants = LazyLock::new(|| Constants::new(highest.unwrap_or(0), bits));
    let value = |position: usize| match plans[position] {
        (n, (Method::Dirichlet(terms), _)) => dirichlet::zeta(n, terms, bits),
        (_, (Method::Apery, _)) => apery::zeta(bits),
        (n, (Method::Chebyshev, _)) => chebyshev::zeta(n, bits),
        (n, (Method::Bernoulli, _)) => constants.even(n),
        (n, (Method::Lambert, _)) if n % 4 == 1 => lambert::plus(n / 4, &constants) / (n / 4),
        (n, (Method::Lambert, _)) => lambert::minus(n / 4 + 1, &constants),
        (n, (Method::Borwein, _)) => Ball::rounded(bits + 2, Float::zeta_u(n)),
    };
    Ok(threads::map(
        cost::worth_threads(cost),
        0..plans.len(),
        value,
    ))
}

/// The cost of [`values`].
pub(crate) fn cost(arguments: impl Iterator<Item = u32>, bits: u32) -> f64 {
    arguments.map(|n| choose(n, bits).1).sum()
}

#[derive(Clone, Copy)]
enum Method {
    /// The defining series, with this many terms.
    Dirichlet(usize),
    /// For ζ(3) alone.
    Apery,
    Chebyshev,
    Bernoulli,
    Lambert,
    /// MPFR's accelerated alternating series, for an order whose Bernoulli numbers are too dear.
    Borwein,
}

/// The method for ζ(n), n ≠ 1, and its cost.
fn choose(n: u32, bits: u32) -> (Method, f64) {
    let term_cost = |terms: usize| cost::quotient(bits, f64::from(n) * (terms as f64).log2());
    let series = |terms: usize| terms as f64 * term_cost(terms);
    let terms = (n > 1).then(|| dirichlet::terms(n, bits)).flatten();
    let closed = n <= bernoulli::MAX_INDEX;
    let candidates = [
        (Method::Dirichlet(terms.unwrap_or(0)), terms.map(series)),
        (Method::Chebyshev, (n > 3).then(|| chebyshev::cost(n, bits))),
        (Method::Apery, (n == 3).then(|| apery::cost(bits))),
        (
            Method::Bernoulli,
            (closed && n.is_multiple_of(2)).then(|| bernoulli::cost(n, bits)),
        ),
        (
            Method::Lambert,
            (closed && n % 2 == 1).then(|| lambert::cost(n, bits)),
        ),
        (
            Method::Borwein,
            (n > 256).then(|| series(bits as usize * 2 / 5 + 2)),
        ),
    ];
    cost::cheapest(candidates).expect("every order has a method")
}
