//! ζ at odd integers, by Lambert series in q = e^(−2π) that gain nine bits a term.
//!
//! The two identities are those of Bailey and Broadhurst, "A seventeenth-order polylogarithm
//! ladder". Expanding 1 / (e^(2πk) − 1) turns their sums over k into power series:
//! Σ k^-s / (e^(2πk) − 1) = Σ σ_(−s)(N) q^N, where σ_t(N) is the sum of d^t over the divisors of N.

use rug::{Integer, Rational};

use super::bernoulli::{self, Constants};
use crate::ball::Ball;
use crate::cost;
use crate::error::{Error, check_bits, check_range};
use crate::magnitude::Magnitude;
use crate::rectangular::{self, Recurrence, Shape, whole_tiles};
use crate::tile::{Divisor, Fraction, Sum, Tile, stages};

/// The right side of the identity
///
/// ```text
/// p ζ(4p+1) = (1/π) Σ_{j=0}^{2p+1} (−1)^j (j − ½) ζ(2j) ζ(4p+2−2j)
///             − 2 Σ_{k>0} k^(−4p−1) (p + πk / (1 − e^(−2πk))) / (e^(2πk) − 1)
/// ```
///
/// with a radius of about 2^-`bits`. At `p` = 0 it is 1/4. It costs `bits` / 9 short divisions.
///
/// ```
/// assert_eq!(polylog_mp::lambert_plus(0, 100)?.mid().to_f64(), 0.25);
/// # Ok::<(), polylog_mp::Error>(())
/// ```
///
/// # Errors
///
/// If `p` exceeds 1024, and past the limits on the bits and the work.
pub fn lambert_plus(p: u32, bits: u32) -> Result<Ball, Error> {
    Ok(plus(p, &constants(p, bits)?))
}

/// The right side of the identity
///
/// ```text
/// ζ(4p−1) = −(1/π) Σ_{j=0}^{2p} (−1)^j ζ(2j) ζ(4p−2j) − 2 Σ_{k>0} k^(1−4p) / (e^(2πk) − 1)
/// ```
///
/// with a radius of about 2^-`bits`. At `p` = 0 it is −1/12. The cost and the errors are those of
/// [`lambert_plus`].
///
/// ```
/// assert_eq!(polylog_mp::lambert_minus(0, 100)?.mid().to_f64(), -1.0 / 12.0);
/// # Ok::<(), polylog_mp::Error>(())
/// ```
pub fn lambert_minus(p: u32, bits: u32) -> Result<Ball, Error> {
    Ok(minus(p, &constants(p, bits)?))
}

fn constants(p: u32, bits: u32) -> Result<Constants, Error> {
    check_bits(bits)?;
    check_range("parameter p", p, 0, bernoulli::MAX_INDEX / 4)?;
    cost::check(cost(4 * p + 1, bits))?;
    Ok(Constants::new(4 * p + 1, bits))
}

/// See [`lambert_plus`].
pub(super) fn plus(p: u32, constants: &Constants) -> Ball {
    let finite = finite_part(2 * p + 1, constants, |j| {
        Rational::from((2 * i64::from(j) - 1, 2))
    });
    let sums = lambert_sums(4 * p as i32 + 1, constants);
    finite - (&sums[0] * p + &constants.pi * &sums[1]).shifted(1)
}

/// See [`lambert_minus`].
pub(super) fn minus(p: u32, constants: &Constants) -> Ball {
    let finite = finite_part(2 * p, constants, |_| Rational::from(-1));
    finite - &lambert_sums(4 * p as i32 - 1, constants)[0].shifted(1)
}

/// The cost of ζ(n).
pub(super) fn cost(n: u32, bits: u32) -> f64 {
    let products = f64::from(60 + n) * cost::product(bits + 128);
    Lambert::new(n as i32, bits).shape().cost(bits, true) + bernoulli::cost(n + 1, bits) + products
}

/// (1/π) Σ_{j=0}^{h} (−1)^j `weight`(j) ζ(2j) ζ(2h−2j), with h = `half`.
fn finite_part(half: u32, constants: &Constants, weight: impl Fn(u32) -> Rational) -> Ball {
    let (pi, ratios) = (&constants.pi, &constants.ratios[..=half as usize]);
    let ball = |ratio: &Rational| Ball::from_rational(ratio, pi.prec());
    let mut sum = Ball::rounded(2, 0);
    for (j, (left, right)) in (0..).zip(ratios.iter().zip(ratios.iter().rev())) {
        let term = ball(&(weight(j) * left)) * &ball(right);
        sum = if j % 2 == 0 { sum + &term } else { sum - &term };
    }
    sum * &pi.pow(2 * half) / pi
}

/// Σ σ_(−s)(N) q^(N−1) for s ≥ −1, and if s ≡ 1 (mod 4) also Σ N σ_(−s)(N) q^(N−1).
struct Lambert {
    exponent: i32,
    terms: usize,
    bits: u32,
}

impl Lambert {
    fn new(exponent: i32, bits: u32) -> Self {
        // log₂(1/q) exceeds 9.06.
        let terms = (f64::from(bits + 2 * bits.ilog2()) / 9.06) as usize + 2;
        Self {
            exponent,
            terms,
            bits,
        }
    }
}

/// The sums of [`Lambert`], with their tails.
fn lambert_sums(exponent: i32, constants: &Constants) -> Vec<Ball> {
    let (bits, nome) = (constants.pi.prec(), constants.nome());
    let series = Lambert::new(exponent, bits);
    // No coefficient exceeds N², and N² q^N falls by more than half from term to term.
    let tail = nome.upper().pow(series.terms) * Magnitude::count(series.terms + 1).pow(2) * 2;
    let sums = rectangular::sum(&series, &nome.clone().into(), bits).expect("q is below 1");
    sums.into_iter()
        .map(|sum| sum.re.widened(tail) * nome)
        .collect()
}

/// σ_`exponent`(`number`), as the product of 1 + p^t + p^(2t) + … over the prime powers in it.
fn divisor_sum(mut number: u32, exponent: u32) -> Integer {
    let mut product = Integer::from(1);
    let mut prime = 2;
    while number > 1 {
        if prime * prime > number {
            prime = number;
        }
        if number.is_multiple_of(prime) {
            let power = Integer::from(Integer::u_pow_u(prime, exponent));
            let cofactor = product.clone();
            while number.is_multiple_of(prime) {
                number /= prime;
                product *= &power;
                product += &cofactor;
            }
        }
        prime += 1 + prime % 2;
    }
    product
}

impl Recurrence for Lambert {
    fn shape(&self) -> Shape {
        let (terms, bits) = (whole_tiles(self.terms), self.bits / 2);
        let exponent = self.exponent.unsigned_abs();
        let division = cost::tile_quotient(bits, terms, exponent);
        let numerator =
            f64::from(stages(terms, exponent)) * cost::quotient(exponent * terms.ilog2() / 2, 0.0);
        Shape {
            terms,
            sums: if self.exponent % 4 == 1 { 2 } else { 1 },
            additive: true,
            degree: 2,
            gain: Magnitude::count(terms).pow(2) + Magnitude::count(3),
            step_cost: 150.0 + numerator + 2.0 * division + 4.0 * cost::pass(bits),
        }
    }

    fn step(&self, first: usize, powers: &mut Tile, terms: &mut Tile, sums: &mut [Sum]) {
        // σ_(−s)(N) = σ_s(N) / N^s. If there are two sums, the last division by N waits.
        let numerators = std::array::from_fn(|lane| {
            divisor_sum((first + lane) as u32, self.exponent.unsigned_abs())
        });
        let exponent = self.exponent.max(0) as u32 + 1 - sums.len() as u32;
        Fraction::new(numerators, first, exponent).multiply(powers, terms);
        if let Some(weighted) = sums.get_mut(1) {
            terms.add_to(weighted, u32::MAX);
            Divisor::new(first, 1, 1).divide(terms);
        }
        terms.add_to(&mut sums[0], u32::MAX);
    }
}
