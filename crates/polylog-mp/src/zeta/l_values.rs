//! Hurwitz's ζ and the polygamma functions at fractions, and Dirichlet's L at integers.

use rug::float::Constant;
use rug::ops::Pow;
use rug::{Integer, Rational};

use super::bernoulli::bernoulli;
use super::periodic::Periodic;
use super::{asymptotic, gauss};
use crate::ball::Ball;
use crate::error::{Error, check_bits, check_range};

/// The most that a denominator or the size of a discriminant may be. A larger argument has its own
/// method, and one below the negative of this has none.
const MAX_MODULUS: i32 = 10_000;
/// The most bits of an argument times the degree of the polynomial that is worked out at it.
const MAX_POLYNOMIAL_BITS: u64 = 1 << 24;
const LEAST_ORDER: i32 = -100;
const MAX_ORDER: i32 = 1000;

/// Hurwitz's ζ(`n`, `a`) = Σ (k + a)^−n over k ≥ 0, to about `bits` bits of its largest term.
///
/// ```
/// let value = polylog_mp::hurwitz(2, &(1, 4).into(), 200)?;
/// assert!(value.mid().to_string().starts_with("17.19732915450711073927"));
/// # Ok::<(), polylog_mp::Error>(())
/// ```
///
/// # Errors
///
/// At a pole; unless n is from −100 to 1000; if a is below −10,000, or is up to 10,000 and has a
/// denominator above that; and if a is larger, but too small for so many bits of the asymptotic
/// series. That gives at least 5000 digits.
pub fn hurwitz(n: i32, a: &Rational, bits: u32) -> Result<Ball, Error> {
    check_bits(bits)?;
    check_range("order", n, LEAST_ORDER, MAX_ORDER)?;
    let length = a.numer().significant_bits() + a.denom().significant_bits();
    match n {
        ..=0 if u64::from(length) * (1 - n) as u64 > MAX_POLYNOMIAL_BITS => Err(Error::PastLimit(
            "the value would have over 2^24 bits, which is the limit",
        )),
        ..=0 => Ok(Ball::from_rational(
            &at_negative(n, [(a.clone(), false)]),
            bits,
        )),
        1 => Err(Error::Pole),
        _ if *a > MAX_MODULUS => asymptotic::hurwitz(n as u32, a, bits),
        _ => Shifted::new(a)?.sum(n as u32, bits),
    }
}

/// The `n`-th derivative of ψ = Γ′/Γ at `a`, to about `bits` bits of the largest term of its series.
///
/// # Errors
///
/// As for [`hurwitz`], and for a negative n.
pub fn polygamma(n: i32, a: &Rational, bits: u32) -> Result<Ball, Error> {
    check_bits(bits)?;
    check_range("order", n, 0, MAX_ORDER)?;
    let order = n as u32 + 1;
    let sum = if *a > MAX_MODULUS {
        asymptotic::hurwitz(order, a, bits)?
    } else if n == 0 {
        Shifted::new(a)?.sum(order, bits)? + &Ball::rounded(bits + 8, Constant::Euler)
    } else {
        Shifted::new(a)?.sum(order, bits)?
    };
    let factor = Integer::from(Integer::factorial(n as u32)) * if n % 2 == 0 { -1 } else { 1 };
    Ok(sum * &Ball::rounded(bits + 8, factor))
}

/// Dirichlet's L(`n`) = Σ χ(k)/k^n, where χ is the Kronecker symbol of a fundamental `discriminant`.
/// The radius is about 2^−`bits`, or that share of the value.
///
/// ```
/// let catalan = polylog_mp::dirichlet(-4, 2, 200)?;
/// assert!(catalan.mid().to_string().starts_with("9.15965594177219015054"));
/// # Ok::<(), polylog_mp::Error>(())
/// ```
///
/// # Errors
///
/// At the pole of ζ; unless n is from −100 to 1000; and if the discriminant is not fundamental, or is
/// beyond 10,000 in size.
pub fn dirichlet(discriminant: i32, n: i32, bits: u32) -> Result<Ball, Error> {
    check_bits(bits)?;
    check_range("order", n, LEAST_ORDER, MAX_ORDER)?;
    check_range("discriminant", discriminant, -MAX_MODULUS, MAX_MODULUS)?;
    if !is_fundamental(discriminant) {
        return Err(Error::NotFundamental);
    }
    if (discriminant, n) == (1, 1) {
        return Err(Error::Pole);
    }
    let modulus = discriminant.unsigned_abs();
    let signs = (1..=modulus).map(|a| (a, Integer::from(discriminant).kronecker(&a.into())));
    let residues = signs
        .filter(|&(_, sign)| sign != 0)
        .map(|(a, sign)| (a, sign < 0));
    if n <= 0 {
        let sum = at_negative(n, residues.map(|(a, minus)| ((a, modulus).into(), minus)));
        return Ok(Ball::from_rational(
            &(sum * Integer::from(modulus).pow(-n as u32)),
            bits,
        ));
    }
    let (order, residues) = (n as u32, residues.collect());
    Periodic {
        order,
        modulus,
        residues,
    }
    .sum(bits)
}

fn is_fundamental(discriminant: i32) -> bool {
    let is_square_free = |m: i32| (2..=m.abs().isqrt()).all(|p| m % (p * p) != 0);
    match discriminant.rem_euclid(16) {
        8 | 12 => is_square_free(discriminant / 4),
        residue => residue % 4 == 1 && is_square_free(discriminant),
    }
}

/// Σ ±ζ(n, a) for n ≤ 0, where ζ(n, a) = −B_(1−n)(a)/(1 − n).
fn at_negative(n: i32, terms: impl IntoIterator<Item = (Rational, bool)>) -> Rational {
    let degree = (1 - n) as u32;
    let coefficient = |k| bernoulli(k) * Integer::from(degree).binomial(k) / -i64::from(degree);
    let coefficients = Vec::from_iter((0..=degree).map(coefficient));
    let term = |(a, is_subtracted): (Rational, bool)| {
        let value = coefficients
            .iter()
            .fold(Rational::new(), |sum, c| sum * &a + c);
        if is_subtracted { -value } else { value }
    };
    terms.into_iter().map(term).sum()
}

/// The fraction `whole` + `residue`/`modulus`, with the residue from 1 to the modulus.
struct Shifted {
    whole: i32,
    residue: u32,
    modulus: u32,
}

impl Shifted {
    /// For a fraction up to [`MAX_MODULUS`].
    fn new(a: &Rational) -> Result<Self, Error> {
        if *a < -MAX_MODULUS {
            return Err(Error::PastLimit("the argument must be at least -10000"));
        }
        if *a.denom() > MAX_MODULUS {
            return Err(Error::PastLimit(
                "the denominator of the argument must be at most 10000",
            ));
        }
        let (numerator, modulus) = (a.numer().to_i32_wrapping(), a.denom().to_i32_wrapping());
        let whole = (numerator - 1).div_euclid(modulus);
        Ok(Self {
            whole,
            residue: (numerator - whole * modulus) as u32,
            modulus: modulus as u32,
        })
    }

    /// Σ (k + a)^−order. At order 1, each term is less 1/(k + 1).
    fn sum(&self, order: u32, bits: u32) -> Result<Ball, Error> {
        let &Self {
            whole,
            residue,
            modulus,
        } = self;
        if whole < 0 && residue == modulus {
            return Err(Error::Pole);
        }
        // The terms that are taken away below are larger than the rest by this much.
        let growth = f64::from(whole.max(0)) * f64::from(modulus) / f64::from(residue) + 1.0;
        let bits = bits + 24 + (f64::from(order) * growth.log2()) as u32;
        let mut sum = if order == 1 && (2..=gauss::MAX_MODULUS).contains(&modulus) {
            gauss::digamma_sum(residue, modulus, bits)? / modulus
        } else {
            let mut residues = vec![(residue, false)];
            residues.extend((order == 1).then_some((modulus, true)));
            Periodic {
                order,
                modulus,
                residues,
            }
            .sum(bits)?
        };
        for k in whole.min(0)..whole.max(0) {
            let base = Integer::from(k) * modulus + residue;
            let term = Ball::from_rational(&(-whole.signum(), base.pow(order)).into(), bits);
            sum += &term;
        }
        Ok(sum * &Ball::rounded(bits, Integer::from(modulus).pow(order)))
    }
}

#[cfg(test)]
mod tests {
    use rug::Float;

    use super::*;
    use crate::zeta;

    #[track_caller]
    fn assert_close(ours: &Ball, other: &Ball, bits: u32) {
        assert!((ours - other).contains_zero());
        assert!(ours.rad() << (bits - 16) <= ours.abs_bound());
    }

    /// Σ ζ(n, x + k/q) over k < q is q^n ζ(n, qx).
    #[test]
    fn the_distribution_relation_holds() {
        for (n, q, bits) in [
            (2, 24, 20),
            (2, 3, 4000),
            (3, 7, 333),
            (17, 5, 2000),
            (200, 4, 700),
            (1000, 2, 64),
        ] {
            let term = |k| hurwitz(n, &(k, q).into(), bits).unwrap();
            let sum = (2..=q).fold(term(1), |sum, k| sum + &term(k));
            let other =
                zeta(n as u32, bits + 99).unwrap() * &Ball::rounded(bits + 99, q).pow(n as u32);
            assert_close(&sum, &other, bits);
        }
    }

    #[test]
    fn digamma_encloses_the_value_of_mpfr() {
        let small =
            (2..=gauss::MAX_MODULUS as i32 + 1).flat_map(|q| [(1, q), (q / 2, q), (q - 1, q)]);
        let others = [
            (1, 1),
            (1, 2),
            (7, 24),
            (-22, 7),
            (99_999, 10),
            (1, 9973),
            (-1999, 2),
        ];
        for a in small.chain(others) {
            let other = Float::with_val(900, Rational::from(a)).digamma();
            let other = Ball::new(other, Float::with_val(2, 1) >> 850u32);
            assert_close(&polygamma(0, &a.into(), 700).unwrap(), &other, 700);
        }
    }

    #[test]
    fn classical_values() {
        let (bits, number) = (1500, |n: i32| Ball::rounded(1600, n));
        let (pi, l) = (Ball::pi(1600), |d, n| dirichlet(d, n, bits).unwrap());
        assert_close(&l(-4, 2), &Ball::rounded(1600, Constant::Catalan), bits);
        assert_close(&l(-4, 3), &(pi.pow(3) / 32), bits);
        assert_close(&l(-23, 1), &(&pi * 3 / number(23).sqrt()), bits);
        assert_close(
            &l(8, 1),
            &((number(2).sqrt() + 1).ln() / number(2).sqrt()),
            bits,
        );
        assert_close(&l(-4, -4), &(number(5) / 2), bits);
        assert!(l(-7, -1).is_zero());
        let far =
            hurwitz(40, &9000.into(), bits).unwrap() - &hurwitz(40, &9001.into(), bits).unwrap();
        assert_close(&far, &number(9000).pow(40).recip(), bits);
        assert_close(
            &polygamma(1, &(-1, 2).into(), bits).unwrap(),
            &(pi.pow(2) / 2 + 4),
            bits,
        );
    }

    #[test]
    fn poles_and_other_discriminants_are_refused() {
        let accepted = (-25..=25).filter(|&d| dirichlet(d, 2, 10).is_ok());
        assert!(accepted.eq([
            -24, -23, -20, -19, -15, -11, -8, -7, -4, -3, 1, 5, 8, 12, 13, 17, 21, 24
        ]));
        for pole in [
            hurwitz(1, &(1, 2).into(), 9),
            hurwitz(2, &0.into(), 9),
            polygamma(0, &(-3).into(), 9),
            dirichlet(1, 1, 9),
        ] {
            assert_eq!(pole.err(), Some(Error::Pole));
        }
        assert!(hurwitz(2, &(1, 10_001).into(), 9).is_err());
    }

    #[test]
    fn the_two_methods_agree_where_they_meet() {
        let below = Rational::from((69_995, 7));
        let above = below.clone() + 1;
        for (n, bits) in [(0, 3000), (1, 10), (2, 3000), (40, 500), (1000, 200)] {
            // ψ⁽ⁿ⁾(a + 1) = ψ⁽ⁿ⁾(a) + (−1)^n n!/a^(n+1).
            let sign = if n % 2 == 0 { 1 } else { -1 };
            let step = below.clone().pow(-n - 1) * Integer::from(Integer::factorial(n as u32));
            let other = polygamma(n, &below, bits + 50).unwrap()
                + &Ball::from_rational(&(step * sign), bits + 50);
            assert_close(&polygamma(n, &above, bits + 16).unwrap(), &other, bits + 16);
        }
    }
}
