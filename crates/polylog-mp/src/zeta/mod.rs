//! The Riemann zeta function at the integers.

mod bernoulli;
mod dirichlet;
mod lambert;

pub use lambert::{z4m, z4p};
use rug::Float;

use crate::ball::Ball;
use crate::cost;
use crate::error::{Error, MAX_ORDER, check_bits, check_range};
use crate::limbs::limbs_for;

/// ζ(`n`) with a radius of about 2^-`bits`.
///
/// An even `n` goes by its Bernoulli number and an odd one by [`z4p`] or [`z4m`], unless `n` is
/// large for the precision. For negative `n`, and for digits, see [`zeta_digits`](crate::zeta_digits).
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
    match n {
        0 => Ok(Ball::rounded(bits, -0.5)),
        1 => Err(Error::Pole),
        _ => {
            let (method, cost) = choose(n, bits);
            cost::check(cost)?;
            match method {
                Method::Dirichlet(terms) => Ok(dirichlet::zeta(n, terms, bits)),
                Method::Bernoulli => Ok(bernoulli::zeta(n, bits)),
                Method::Lambert if n % 4 == 1 => Ok(z4p(n / 4, bits)?.over(n / 4)),
                Method::Lambert => z4m(n / 4 + 1, bits),
                Method::Borwein => Ok(Ball::rounded(bits + 2, Float::zeta_u(n))),
            }
        }
    }
}

enum Method {
    /// The defining series, with this many terms.
    Dirichlet(usize),
    Bernoulli,
    Lambert,
    /// MPFR's accelerated alternating series, for an order too large for Bernoulli numbers.
    Borwein,
}

/// The method for ζ(n), n ≥ 2, and its cost.
fn choose(n: u32, bits: u32) -> (Method, f64) {
    let limbs = limbs_for(bits);
    let term_cost = |terms: usize| cost::quotient(limbs, f64::from(n) * (terms as f64).log2());
    let general = if n > bernoulli::MAX_INDEX {
        let terms = bits as usize * 2 / 5 + 2;
        (Method::Borwein, terms as f64 * term_cost(terms))
    } else if n.is_multiple_of(2) {
        (Method::Bernoulli, bernoulli::cost(n, bits))
    } else {
        (Method::Lambert, lambert::cost(n, bits))
    };
    match dirichlet::terms(n, bits).map(|terms| (terms, terms as f64 * term_cost(terms))) {
        Some((terms, cost)) if cost < general.1 => (Method::Dirichlet(terms), cost),
        _ => general,
    }
}
