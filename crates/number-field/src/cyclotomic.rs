//! Roots that lie in a cyclotomic field, such as √2 and 2 cos(2π/59).
//!
//! By Gauss, √D lies in the field of order |D| for each discriminant D, and ζ → ζ^k multiplies it by
//! the Kronecker symbol (D/k). That settles the quadratic ones.
//!
//! Any other such root is Σ c_j ζ^j / q with integers c_j and q, which a relation search finds. That gives
//! its images without factoring a polynomial whose degree is the product of the two. To prove it, put
//! the sum into the polynomial and clear the denominators. The result is an algebraic integer, and so
//! is zero if all its images are smaller than 1.

use std::collections::BTreeMap;
use std::f64::consts::LOG10_2;

use formula_mp::convert::to_rug;
use formula_mp::{Ball, ComplexBall, Formula, Step};
use malachite::base::num::factorization::traits::IsPrime;
use poly_z::Polynomial;
use pslq_engine::{Outcome, Search, Value};
use rug::ops::Pow;
use rug::{Integer, Rational};

use crate::Error;
use crate::balls::{horner, log2_above, number, value, values};
use crate::rounding::ROUGH_BITS;

/// No search is made if the degrees of the root and of the field have at most this product, since
/// factoring is then as quick.
const QUICK_DEGREE: usize = 128;
/// A root that is not in the field passes each prime with a chance of about 2/3, or less.
const TEST_PRIMES: usize = 24;
/// The c_j are sought up to this many digits beyond those of the largest root.
const SPARE_DIGITS: f64 = 3.0;
/// A search is not begun if its numbers times its digits are more than this. That may take minutes.
const MAX_WORK: f64 = 1e6;

/// The k from 1 to `order` that are prime to it.
pub(crate) fn units(order: u32) -> impl Iterator<Item = u32> {
    (1..=order).filter(move |&k| Integer::from(k).gcd_u(order) == 1)
}

/// A number of Q(ζ), for ζ = e^(2πi/order).
pub(crate) struct Cyclotomic {
    order: u32,
    /// The root that it becomes under ζ → ζ^k, for each k.
    images: BTreeMap<u32, Formula>,
}

impl Cyclotomic {
    /// Proves that a root or a radical, whose last `step` is given, lies in the field of this `order`.
    /// `None` says only that no proof was found.
    pub(crate) fn find(root: &Formula, step: &Step, order: u32) -> Result<Option<Self>, Error> {
        Ok(match step {
            Step::Radical(square, 2) => (square.rational())
                .and_then(|square| Self::quadratic(root, Rational::new(), &square, order)),
            Step::Root(polynomial) if let [c, b, a] = polynomial.coefficients() => {
                let [a, b, c] = [a, b, c].map(to_rug);
                let discriminant = b.clone().square() - c * &a * 4u8;
                Self::quadratic(root, (-b, a).into(), &discriminant.into(), order)
            }
            Step::Root(polynomial) if polynomial.degree() * units(order).count() > QUICK_DEGREE => {
                Self::by_search(root, polynomial, order)?
            }
            _ => None,
        })
    }

    /// For a `root` with this `trace`, which is a fraction plus a rational multiple of √`square`.
    fn quadratic(root: &Formula, trace: Rational, square: &Rational, order: u32) -> Option<Self> {
        let square = Some(square.numer().clone() * square.denom()).filter(|square| *square != 0)?;
        let sign = square.cmp0() as i32;
        let divisors = (1..=order).filter(|&divisor| order.is_multiple_of(divisor));
        let discriminant = divisors
            .map(|divisor| Integer::from(divisor) * sign)
            .find(|d| d.mod_u(4) < 2 && Integer::from(d * &square).is_perfect_square())?;
        let other = Formula::from(trace) - root.clone();
        let image = |k: u32| match discriminant.kronecker(&k.into()) {
            1 => (k, root.clone()),
            _ => (k, other.clone()),
        };
        let images = units(order).map(image).collect();
        Some(Self { order, images })
    }

    fn by_search(
        root: &Formula,
        polynomial: &Polynomial,
        order: u32,
    ) -> Result<Option<Self>, Error> {
        let degree = units(order).count();
        if !degree.is_multiple_of(polynomial.degree()) || !has_roots_modulo(polynomial, order) {
            return Ok(None);
        }
        let roots = Formula::roots(polynomial)?;
        let largest = values(&roots, ROUGH_BITS)?
            .iter()
            .map(log2_above)
            .fold(0.0, f64::max);
        let leading = to_rug(polynomial.leading_coefficient()).significant_bits();
        let length = (largest + f64::from(leading)) * LOG10_2 + SPARE_DIGITS;
        let digits = (degree + 1) as f64 * length + 40.0;
        if digits * degree as f64 > MAX_WORK {
            return Ok(None);
        }
        let bits = polylog_mp::bits_for_digits(digits as u32) + 1;
        let zeta = value(&Formula::unity(&(2, order).into()), bits + order + 32)?;
        let powers = Vec::from_iter((0..order).map(|k| zeta.pow(k)));
        let own = value(root, bits + largest as u32)?;
        let Some((q, c)) = relation(&own, &powers[..degree])? else {
            return Ok(None);
        };

        let root_values = values(&roots, bits)?;
        let only_root = |z: &ComplexBall| {
            let mut near = (0..roots.len()).filter(|&i| (z - &root_values[i]).contains_zero());
            near.next().filter(|_| near.next().is_none())
        };
        let scale = number(q.clone().pow(polynomial.degree() as u32), bits);
        let term = |(j, c): (usize, &Integer)| (j, number(Rational::from((c, &q)), bits).into());
        let terms: Vec<(usize, ComplexBall)> =
            (c.iter().enumerate().filter(|(_, c)| **c != 0).map(term)).collect();
        let image = |k: u32| {
            let add = |sum, (j, c): &(usize, _)| &powers[j * k as usize % powers.len()] * c + &sum;
            let z = terms.iter().fold(number(0, bits).into(), add);
            let is_small = log2_above(&(horner(polynomial, &z, bits) * &scale)) < 0.0;
            let position = only_root(&z).filter(|_| is_small)?;
            (k > 1 || only_root(&own) == Some(position)).then(|| (k, roots[position].clone()))
        };
        let images = units(order).map(image).collect::<Option<_>>();
        Ok(images.map(|images| Self { order, images }))
    }

    /// Whether it lies in the field of half the order, which must be even.
    pub(crate) fn lies_in_half(&self) -> bool {
        self.images[&1] == self.images[&(self.order / 2 + 1)]
    }

    /// Its image under ζ → ζ^`k`, or that of its complex conjugate.
    pub(crate) fn image(&self, k: u32, conjugated: bool) -> Formula {
        self.images[&if conjugated { self.order - k } else { k }].clone()
    }
}

/// Whether a polynomial has a root modulo the first primes that are 1 modulo `order`. It must, if it
/// has one in that field. This spares most searches that would run to their end.
fn has_roots_modulo(polynomial: &Polynomial, order: u32) -> bool {
    let leading = to_rug(polynomial.leading_coefficient());
    let has_root = |prime: u32| {
        leading.is_divisible_u(prime) || polynomial.roots_modulo(prime) != Some(Vec::new())
    };
    let primes = (1..).step_by(order as usize).filter(u32::is_prime);
    primes.take(TEST_PRIMES).all(has_root)
}

/// q and the c_j with q·`own` = Σ c_j·`powers`[j], if the balls show any.
fn relation(
    own: &ComplexBall,
    powers: &[ComplexBall],
) -> Result<Option<(Integer, Vec<Integer>)>, Error> {
    let part = |part: &Ball| Value::ball(part.mid(), &part.rad());
    let value = |z: &ComplexBall| Ok(Value::complex(part(&z.re)?, part(&z.im)?));
    let numbers = powers.iter().chain([own]).map(value);
    let numbers = numbers.collect::<Result<Vec<_>, Error>>()?;
    let Outcome::Found(found) = Search::new().find(&numbers)? else {
        return Ok(None);
    };
    let mut coefficients = found.coefficients;
    let q = coefficients.pop().filter(|q| *q != 0);
    Ok(q.map(|q| (-q, coefficients)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn find(root: &str, order: u32) -> Option<Cyclotomic> {
        let root: Formula = root.parse().unwrap();
        match root.step().unwrap() {
            Step::Root(polynomial) => Cyclotomic::by_search(&root, &polynomial, order).unwrap(),
            step => Cyclotomic::find(&root, &step, order).unwrap(),
        }
    }

    /// The polynomial is PARI's for (2 + ζ + 3ζ³)/5, where ζ^16 = 1.
    #[test]
    fn the_images_are_those_of_the_sum() {
        let root = "root(390625*x^8 - 1250000*x^7 + 1750000*x^6 - 1400000*x^5 + 767500*x^4 \
                    - 332000*x^3 + 61600*x^2 + 16000*x + 1028, 0.8 + 0.6*i)";
        assert!(!find(root, 16).unwrap().lies_in_half());
        let found = find(root, 32).unwrap();
        assert!(found.lies_in_half());
        for (k, conjugated) in units(32).flat_map(|k| [(k, false), (k, true)]) {
            let sign = if conjugated { "-" } else { "" };
            let sum = format!("(2 + exp({sign}{k}*pi*i/8) + 3*exp({sign}{k}*3*pi*i/8))/5");
            let difference = found.image(k, conjugated) - sum.parse().unwrap();
            assert!(difference.enclose_to_places(40).unwrap().contains_zero());
        }
    }

    #[test]
    fn the_kronecker_symbol_and_the_search_agree() {
        let mut found = 0;
        for (square, order) in (-15..=15).flat_map(|n| [8, 12, 20, 28, 24].map(|m| (n, m))) {
            if Integer::from(square).is_perfect_square() {
                continue;
            }
            let radical = format!("sqrt({square}/9)");
            let root = format!("root(9*x^2 - ({square}), {radical})");
            let (exact, searched) = (find(&radical, order), find(&root, order));
            assert_eq!(exact.is_some(), searched.is_some(), "{square} {order}");
            for (exact, searched) in exact.iter().zip(&searched) {
                found += 1;
                for k in units(order) {
                    let difference = exact.image(k, false) - searched.image(k, false);
                    assert!(difference.enclose_to_places(20).unwrap().contains_zero());
                }
            }
        }
        assert!(found > 30);
    }

    #[test]
    fn a_root_outside_the_field_is_not_found() {
        assert!(find("root(x^2 - 2, 1)", 8).is_some());
        assert!(find("root(x^2 - 2, 1)", 12).is_none());
        assert!(find("root(x^4 - 2, 1)", 16).is_none());
    }
}
