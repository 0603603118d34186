//! Division and greatest common divisors in Z\[x\].

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{DivRem, Gcd, Pow, SubMulAssign, UnsignedAbs};
use malachite::base::polynomial::{BitPack, BitUnpack};
use malachite::integer_polynomial::IntegerPolynomial;

use crate::Polynomial;

impl Polynomial {
    /// The quotient by `divisor`, or `None` if that is zero or does not divide in Z\[x\].
    ///
    /// Takes (degree of the quotient) × (terms of the divisor) products of coefficients.
    ///
    /// ```
    /// # use poly_z::Polynomial;
    /// let dividend: Polynomial = "x^3 - 1".parse()?;
    /// assert_eq!(dividend.div_exact(&"x - 1".parse()?), Some("x^2 + x + 1".parse()?));
    /// assert_eq!(dividend.div_exact(&"2x - 2".parse()?), None);
    /// # Ok::<(), poly_z::ParseError>(())
    /// ```
    pub fn div_exact(&self, divisor: &Self) -> Option<Self> {
        if divisor.is_zero() {
            return None;
        }
        let (quotient, remainder) = self.long_division(divisor, |top| {
            let (digit, rest) = top.div_rem(divisor.leading_coefficient());
            (rest == 0).then_some(digit)
        })?;
        remainder.is_zero().then_some(quotient)
    }

    /// Schoolbook division by a nonzero `divisor`. `digit` turns the top coefficient of what is
    /// left into the next coefficient of the quotient, or gives up.
    pub(crate) fn long_division(
        &self,
        divisor: &Self,
        mut digit: impl FnMut(Integer) -> Option<Integer>,
    ) -> Option<(Self, Self)> {
        let degree = divisor.degree();
        let mut remainder = self.coefficients().to_vec();
        let mut quotient = Vec::new();
        while remainder.len() > degree {
            let digit = digit(remainder.pop()?)?;
            let shift = remainder.len() - degree;
            for (target, c) in remainder[shift..].iter_mut().zip(divisor.coefficients()) {
                if *c != 0 {
                    target.sub_mul_assign(&digit, c);
                }
            }
            quotient.push(digit);
        }
        quotient.reverse();
        Some((
            Self::from_coefficients(quotient),
            Self::from_coefficients(remainder),
        ))
    }

    /// The R with lc(B)^(deg A − deg B + 1)·A = Q·B + R and deg R < deg B. B is not zero.
    pub(crate) fn pseudo_remainder(&self, divisor: &Self) -> Self {
        let leading = divisor.leading_coefficient();
        let scale = leading.pow((self.degree() + 1).saturating_sub(divisor.degree()) as u64);
        let (_, remainder) = self
            .map(|c| c * &scale)
            .long_division(divisor, |top| Some(top / leading))
            .expect("every digit is given");
        remainder
    }

    /// The primitive greatest common divisor. That with zero is the primitive part of the other.
    ///
    /// Char, Geddes and Gonnet: at ξ ≥ 2·height + 2, read gcd(A(ξ), B(ξ)) as a polynomial in ξ.
    /// If its primitive part divides A and B, it is their gcd. The spurious factor divides the
    /// resultant of the cofactors, so a large enough ξ succeeds.
    ///
    /// ```
    /// # use poly_z::Polynomial;
    /// let cubic: Polynomial = "2x^3 - 2".parse()?;
    /// assert_eq!(cubic.gcd(&"x^2 - 1".parse()?), "x - 1".parse()?);
    /// assert_eq!(cubic.gcd(&Polynomial::default()), "x^3 - 1".parse()?);
    /// # Ok::<(), poly_z::ParseError>(())
    /// ```
    pub fn gcd(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return (self.clone() + other.clone()).primitive_part();
        }
        let pair = [self.primitive_part(), other.primitive_part()];
        let mut bits = pair[0].height_bits().max(pair[1].height_bits()) + 16;
        loop {
            let [left, right] = pair
                .each_ref()
                .map(|p| (&p.0).bit_pack(bits).unsigned_abs());
            let packed = Integer::from(left.gcd(right));
            let guess = Self(IntegerPolynomial::bit_unpack(packed, bits)).primitive_part();
            if pair.iter().all(|p| p.div_exact(&guess).is_some()) {
                return guess;
            }
            bits *= 2;
        }
    }

    /// Divides by `factor`, which is not constant, as often as it goes, and counts the times.
    pub(crate) fn remove_factor(&mut self, factor: &Self) -> u32 {
        let mut multiplicity = 0;
        while let Some(quotient) = self.div_exact(factor).filter(|q| !q.is_zero()) {
            *self = quotient;
            multiplicity += 1;
        }
        multiplicity
    }
}
