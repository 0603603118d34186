//! Proof by congruences.
//!
//! Move the negative exponents across, so that the claim is L = R in Z\[α\]. Let each side have at
//! most E factors α^j − 1, and degree at most W in α. Then each conjugate of L − R is at most
//! 2^(E+1) max(1, |σα|)^W in size, and its norm is at most 2^(d(E+1)) M^W. If an integer Q divides
//! L − R, then Q^d divides that norm. So L = R as soon as Q > 2^(E+1) M^(W/d).

use poly_z::Base;

use crate::CyclotomicProduct;
use crate::growth::Growth;
use crate::modulus::{Modulus, PRIME_BITS};
use crate::quotient::Quotient;

/// The exponent that a factor has on the side with this sign.
fn on_side(exponent: impl Into<i128>, sign: i128) -> u128 {
    (exponent.into() * sign).max(0) as u128
}

/// How many of the large primes make Q large enough.
pub(super) fn primes_needed(base: &Base, product: &CyclotomicProduct, growth: Growth) -> u128 {
    let (mut most_factors, mut most_degree) = (0, 0);
    for sign in [1, -1] {
        let side = product
            .exponents()
            .iter()
            .map(|&(j, e)| (u128::from(j), on_side(e, sign)));
        let degree: u128 = side.clone().map(|(index, exponent)| index * exponent).sum();
        most_degree = most_degree.max(degree + on_side(product.cleared_power(), sign));
        most_factors = most_factors.max(side.map(|(_, exponent)| exponent).sum());
    }
    let bits = most_factors
        + 1
        + growth
            .power_bits(most_degree)
            .div_ceil(base.degree() as u128);
    bits.div_ceil(PRIME_BITS.into())
}

/// Whether L ≡ R modulo one prime.
pub(super) fn holds(base: &Base, product: &CyclotomicProduct, modulus: Modulus) -> bool {
    let ring = Quotient::new(base, modulus);
    let binomials: Vec<_> = ring.binomials(product.indices()).collect();
    let side = |sign| {
        let exponents = product
            .exponents()
            .iter()
            .map(|&(_, exponent)| on_side(exponent, sign));
        let bits = exponents
            .clone()
            .max()
            .and_then(u128::checked_ilog2)
            .map_or(0, |top| top + 1);
        let mut value = ring.one();
        for bit in (0..bits).rev() {
            value = ring.mul(&value, &value);
            for (binomial, _) in binomials
                .iter()
                .zip(exponents.clone())
                .filter(|(_, e)| e >> bit & 1 == 1)
            {
                value = ring.mul(&value, binomial);
            }
        }
        ring.mul(&value, &ring.power(on_side(product.cleared_power(), sign)))
    };
    side(1) == side(-1)
}
