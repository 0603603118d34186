//! Exact complex numbers with a power of 2 as denominator, and a polynomial's values at them.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::Square;
use malachite::base::num::conversion::traits::WrappingFrom;
use malachite::base::num::logic::traits::SignificantBits;

use super::rough::Rough;
use crate::Polynomial;

/// (`real` + i·`imaginary`)/2^`bits`.
#[derive(Clone, Debug, Default)]
pub(super) struct Point {
    pub(super) real: Integer,
    pub(super) imaginary: Integer,
    pub(super) bits: i64,
}

impl Point {
    /// The same point with `bits` bits after the point, each part rounded down.
    pub(super) fn with_bits(&self, bits: i64) -> Self {
        Self {
            real: &self.real << (bits - self.bits),
            imaginary: &self.imaginary << (bits - self.bits),
            bits,
        }
    }

    fn length(&self) -> i64 {
        (self.real.significant_bits()).max(self.imaginary.significant_bits()) as i64
    }

    pub(super) fn to_rough(&self) -> Rough {
        let dropped = self.length() - 62;
        let top = |part: &Integer| i64::wrapping_from(&(part >> dropped)) as f64;
        Rough::new(top(&self.real), top(&self.imaginary), dropped - self.bits)
    }

    /// The exact difference.
    pub(super) fn minus(&self, other: &Self) -> Self {
        let bits = self.bits.max(other.bits);
        let mut difference = self.with_bits(bits);
        difference.real -= &other.real << (bits - other.bits);
        difference.imaginary -= &other.imaginary << (bits - other.bits);
        difference
    }

    /// The point moved by `step`, with as many bits as that step needs. Both parts end in a 1, so
    /// that points never settle on an axis, which the iteration could not leave.
    pub(super) fn moved(&self, step: Rough) -> Self {
        let Some(([real, imaginary], exponent)) = step.to_integers() else {
            return self.clone();
        };
        let start = self.with_bits(-exponent);
        Self {
            real: (start.real + Integer::from(real)) | Integer::from(1),
            imaginary: (start.imaginary + Integer::from(imaginary)) | Integer::from(1),
            bits: -exponent,
        }
    }

    /// The quotient with `bits` bits after the point, or `None` if `divisor` is 0.
    pub(super) fn over(&self, divisor: &Self, bits: i64) -> Option<Self> {
        let scale = Some(divisor.squared_parts()).filter(|scale| *scale != 0)?;
        let part = |product: Integer| (product << (bits + divisor.bits - self.bits)) / &scale;
        Some(Self {
            real: part(&self.real * &divisor.real + &self.imaginary * &divisor.imaginary),
            imaginary: part(&self.imaginary * &divisor.real - &self.real * &divisor.imaginary),
            bits,
        })
    }

    fn squared_parts(&self) -> Integer {
        (&self.real).square() + (&self.imaginary).square()
    }

    /// The value of `polynomial` here, off by less than 2^−`accuracy` of itself. `expected` is a
    /// guess at log₂ of its size, and affects only the time.
    pub(super) fn substitute_in(
        &self,
        polynomial: &Polynomial,
        accuracy: i64,
        expected: f64,
    ) -> Self {
        // Each coefficient is in effect changed by less than 2 units, which changes the value by
        // less than 2(d + 1)·max(1, |z|)^d units. Nothing is rounded from d·bits bits on.
        let degree = polynomial.degree() as f64;
        let growth = degree * self.to_rough().log_size().max(0.0) + (degree + 1.0).log2();
        let needed = growth as i64 + 4 + accuracy;
        let exact = polynomial.degree() as i64 * self.bits.max(0);
        let mut working = needed.saturating_sub(expected as i64).saturating_add(8);
        let mut increase = 64;
        loop {
            working = working.min(exact);
            let value = self.divide_into(polynomial, working);
            let shortfall = needed - (value.length() - 1 - (value.bits - working));
            if shortfall <= 0 && value.length() > 0 || working == exact {
                return value;
            }
            working += shortfall.max(0) + increase;
            increase *= 2;
        }
    }

    /// P(z) = b_0 − b_1·z̄, where b_k = a_k + (z + z̄)·b_(k+1) − z·z̄·b_(k+2) are real, and are
    /// kept to `working` bits after the point.
    fn divide_into(&self, polynomial: &Polynomial, working: i64) -> Self {
        let point = self.with_bits(self.bits.max(1));
        let (norm, bits) = (point.squared_parts(), point.bits);
        let (mut last, mut before) = (Integer::from(0), Integer::from(0));
        for coefficient in polynomial.coefficients().iter().rev() {
            let mut next = (&last * &point.real) >> (bits - 1);
            next -= (before * &norm) >> (2 * bits);
            if *coefficient != 0 {
                next += coefficient << working;
            }
            before = std::mem::replace(&mut last, next);
        }
        Self {
            real: (last << bits) - &before * point.real,
            imaginary: before * point.imaginary,
            bits: working + bits,
        }
    }
}
