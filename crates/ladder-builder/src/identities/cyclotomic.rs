//! Roots of a polynomial that lie in a cyclotomic field, such as 2 cos(2π/59).
//!
//! Such a root is Σ c_j ζ^j / q with integers c_j and q, which a relation search finds. That gives
//! its images without factoring a polynomial whose degree is the product of the two. To prove it, put
//! the sum into the polynomial and clear the denominators. The result is an algebraic integer, and so
//! is zero if all its images are smaller than 1.

use std::collections::BTreeMap;
use std::f64::consts::LOG10_2;

use formula_mp::convert::to_rug;
use formula_mp::{ComplexBall, Formula};
use poly_z::Polynomial;
use pslq_engine::{Outcome, Search, Value};
use rug::ops::Pow;
use rug::{Integer, Rational};

use super::{horner, log2_above, number, value, values};
use crate::Error;
use crate::constants::{Constants, digits_to_bits};

/// The c_j are sought up to this many digits beyond those of the largest root.
const SPARE_DIGITS: f64 = 3.0;
/// A search is not begun if its numbers times its digits are more than this. That takes seconds.
const MAX_WORK: f64 = 1e6;

/// The k from 1 to `order` that are prime to it.
pub(super) fn units(order: u32) -> impl Iterator<Item = u32> {
    (1..=order).filter(move |&k| Integer::from(k).gcd_u(order) == 1)
}

/// A number of Q(ζ), for ζ = e^(2πi/order).
pub(super) struct Cyclotomic {
    order: u32,
    /// The root that it becomes under ζ → ζ^k, for each k.
    images: BTreeMap<u32, Formula>,
}

impl Cyclotomic {
    /// Proves that a `root` of an irreducible `polynomial` lies in the field of this `order`. `None`
    /// says only that no proof was found.
    pub fn find(
        root: &Formula,
        polynomial: &Polynomial,
        order: u32,
    ) -> Result<Option<Self>, Error> {
        let degree = units(order).count();
        if !degree.is_multiple_of(polynomial.degree()) {
            return Ok(None);
        }
        let roots = Formula::roots(polynomial)?;
        let largest = values(&roots, 64)?
            .iter()
            .map(log2_above)
            .fold(0.0, f64::max);
        let leading = to_rug(polynomial.leading_coefficient()).significant_bits();
        let length = (largest + f64::from(leading)) * LOG10_2 + SPARE_DIGITS;
        let digits = (degree + 1) as f64 * length + 40.0;
        if digits * degree as f64 > MAX_WORK {
            return Ok(None);
        }
        let bits = digits_to_bits(digits as u32);
        let zeta = value(&Formula::unity(&(2, order).into()), bits + order + 32)?;
        let powers = Vec::from_iter((0..order).map(|k| zeta.pow(k)));
        let own = value(root, bits + largest as u32)?;
        let Some((q, c)) = relation(&own, &powers[..degree], bits)? else {
            return Ok(None);
        };

        let root_values = values(&roots, bits)?;
        let only_root = |z: &ComplexBall| {
            let mut near = (0..roots.len()).filter(|&i| (z - &root_values[i]).contains_zero());
            near.next().filter(|_| near.next().is_none())
        };
        let scale = number(q.clone().pow(polynomial.degree() as u32), bits).into();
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
    pub fn lies_in_half(&self) -> bool {
        self.images[&1] == self.images[&(self.order / 2 + 1)]
    }

    /// Its image under ζ → ζ^`k`, or that of its complex conjugate.
    pub fn image(&self, k: u32, conjugated: bool) -> Formula {
        self.images[&if conjugated { self.order - k } else { k }].clone()
    }
}

/// q and the c_j with q·`own` = Σ c_j·`powers`[j], if `bits` places show any.
fn relation(
    own: &ComplexBall,
    powers: &[ComplexBall],
    bits: u32,
) -> Result<Option<(Integer, Vec<Integer>)>, Error> {
    let numbers = || powers.iter().chain([own]);
    let [re, im] = super::Part::BOTH
        .map(|part| Constants::new(&Vec::from_iter(numbers().map(|z| part.of(z).clone())), bits));
    let pairs = re?.values()?.into_iter().zip(im?.values()?);
    let numbers = Vec::from_iter(pairs.map(|(re, im)| Value::complex(re, im)));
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
    use formula_mp::Step;

    fn find(root: &str, order: u32) -> Option<Cyclotomic> {
        let root: Formula = root.parse().unwrap();
        let Some(Step::Root(polynomial)) = root.step() else {
            panic!("{root} is no root");
        };
        Cyclotomic::find(&root, &polynomial, order).unwrap()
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
    fn a_root_outside_the_field_is_not_found() {
        assert!(find("root(x^2 - 2, 1)", 8).is_some());
        assert!(find("root(x^2 - 2, 1)", 12).is_none());
        assert!(find("root(x^4 - 2, 1)", 16).is_none());
    }
}
