//! Complex numbers in fixed point.

use std::ops::{Add, Sub};

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{FloorSqrt, Pow, Square};

use crate::Polynomial;

/// (`real` + i·`imaginary`)/2^bits, where the caller keeps track of the bits.
#[derive(Clone, Debug, Default)]
pub(crate) struct Point {
    pub(crate) real: Integer,
    pub(crate) imaginary: Integer,
}

impl Point {
    pub(super) fn one(bits: i64) -> Self {
        Self {
            real: Integer::from(1) << bits,
            imaginary: Integer::from(0),
        }
    }

    pub(super) fn squared_size(&self) -> Integer {
        (&self.real).square() + (&self.imaginary).square()
    }

    /// The absolute value, rounded down.
    pub(crate) fn size(&self) -> Integer {
        self.squared_size().floor_sqrt()
    }

    /// The product, off by less than √2 units.
    pub(super) fn mul(&self, other: &Self, bits: i64) -> Self {
        Self {
            real: (&self.real * &other.real - &self.imaginary * &other.imaginary) >> bits,
            imaginary: (&self.real * &other.imaginary + &self.imaginary * &other.real) >> bits,
        }
    }

    /// The quotient, or `None` if `other` is 0.
    pub(super) fn div(&self, other: &Self, bits: i64) -> Option<Self> {
        let scale = Some(other.squared_size()).filter(|scale| *scale != 0)?;
        let conjugate = Self {
            real: other.real.clone(),
            imaginary: -&other.imaginary,
        };
        let product = self.mul(&conjugate, -bits);
        Some(Self {
            real: product.real / &scale,
            imaginary: product.imaginary / scale,
        })
    }

    /// The value of `polynomial` here, to within [`Self::evaluation_error`].
    pub(super) fn substitute_in(&self, polynomial: &Polynomial, bits: i64) -> Self {
        polynomial
            .coefficients()
            .iter()
            .rev()
            .fold(Self::default(), |sum, coefficient| {
                let mut sum = sum.mul(self, bits);
                sum.real += coefficient << bits;
                sum
            })
    }

    /// Each of the d products of Horner's rule is off by less than 2 units, and each later one
    /// multiplies that by z. So the error is below 2d·max(1, |z|)^d units.
    pub(super) fn evaluation_error(&self, degree: usize, bits: i64) -> Integer {
        const KEPT: i64 = 12;
        let size = (self.size() >> (bits - KEPT)) + Integer::from(1);
        let growth = (size.pow(degree as u64) >> (KEPT * degree as i64)) + Integer::from(1);
        growth * Integer::from(2 * degree)
    }
}

impl Add<&Self> for Point {
    type Output = Self;
    fn add(self, other: &Self) -> Self {
        Self {
            real: self.real + &other.real,
            imaginary: self.imaginary + &other.imaginary,
        }
    }
}

impl Sub for &Point {
    type Output = Point;
    fn sub(self, other: Self) -> Point {
        Point {
            real: &self.real - &other.real,
            imaginary: &self.imaginary - &other.imaginary,
        }
    }
}
