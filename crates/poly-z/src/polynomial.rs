//! The ring Z\[x\].

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use malachite::base::num::arithmetic::traits::{CanonicalPrimitivePart, Pow};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::{Derivative, Evaluate, Polynomial as _};
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Natural, Rational};

/// A polynomial in one variable with integer coefficients.
///
/// ```
/// use poly_z::Polynomial;
///
/// let golden: Polynomial = "u² = u + 1".parse()?;
/// assert_eq!((&golden * &golden.negate_variable()).to_string(), "x^4 - 3*x^2 + 1");
/// # Ok::<(), poly_z::ParseError>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(pub(crate) IntegerPolynomial);

impl Polynomial {
    /// The polynomial with these coefficients, the constant term first.
    ///
    /// ```
    /// assert_eq!(poly_z::Polynomial::from_coefficients([-2, 0, 1]).to_string(), "x^2 - 2");
    /// ```
    pub fn from_coefficients<T: Into<Integer>>(coefficients: impl IntoIterator<Item = T>) -> Self {
        let coefficients = coefficients.into_iter().map(Into::into).collect();
        Self(IntegerPolynomial::from_coefficients_asc(coefficients))
    }

    /// The polynomial `coefficient`·x^`degree`.
    pub fn monomial(coefficient: impl Into<Integer>, degree: usize) -> Self {
        let mut coefficients = vec![Integer::from(0); degree];
        coefficients.push(coefficient.into());
        Self::from_coefficients(coefficients)
    }

    pub(crate) fn constant(value: impl Into<Integer>) -> Self {
        Self::monomial(value, 0)
    }

    /// The coefficients, the constant term first. The last is never 0, so the zero polynomial
    /// has none.
    pub fn coefficients(&self) -> &[Integer] {
        self.0.coefficients_asc()
    }

    /// The coefficient of x^`power`, which is 0 above the degree.
    pub fn coefficient(&self, power: usize) -> &Integer {
        self.0.coefficient(power as u64)
    }

    /// The coefficient of the highest power; 0 for the zero polynomial.
    pub fn leading_coefficient(&self) -> &Integer {
        self.0.leading_coefficient()
    }

    /// The degree; 0 for every constant, zero included.
    pub fn degree(&self) -> usize {
        self.coefficients().len().saturating_sub(1)
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.coefficients().is_empty()
    }

    /// Whether the leading coefficient is 1.
    pub(crate) fn is_monic(&self) -> bool {
        self.0.is_monic()
    }

    /// Whether P(x) = x^d P(1/x): the coefficients read the same in both directions.
    pub fn is_reciprocal(&self) -> bool {
        let coefficients = self.coefficients();
        coefficients.iter().eq(coefficients.iter().rev())
    }

    /// x^d P(1/x), whose roots are the reciprocals of the nonzero roots of P.
    pub fn reverse(&self) -> Self {
        Self::from_coefficients(self.coefficients().iter().rev().cloned())
    }

    /// P(−x).
    pub fn negate_variable(&self) -> Self {
        let terms = self.coefficients().iter().enumerate();
        Self::from_coefficients(terms.map(|(i, c)| if i % 2 == 0 { c.clone() } else { -c }))
    }

    /// P′.
    pub fn derivative(&self) -> Self {
        Self((&self.0).derivative())
    }

    /// P^`exponent`, with 0^0 = 1.
    pub fn pow(&self, exponent: u32) -> Self {
        Self((&self.0).pow(u64::from(exponent)))
    }

    /// P divided by the gcd of its coefficients, with a positive leading coefficient; 0 stays 0.
    pub fn primitive_part(&self) -> Self {
        Self((&self.0).canonical_primitive_part())
    }

    /// The exact value P(`point`).
    pub fn evaluate(&self, point: &Rational) -> Rational {
        (&self.0).evaluate(point)
    }

    /// The value at a whole number.
    pub(crate) fn value_at(&self, point: u32) -> Integer {
        (&self.0).evaluate(Integer::from(point))
    }

    pub(crate) fn map(&self, change: impl FnMut(&Integer) -> Integer) -> Self {
        Self::from_coefficients(self.coefficients().iter().map(change))
    }

    /// The number of bits in the largest coefficient.
    pub(crate) fn height_bits(&self) -> u64 {
        let sizes = self.coefficients().iter().map(|c| c.significant_bits());
        sizes.max().unwrap_or(0)
    }

    /// The sum of the absolute values of the coefficients.
    pub(crate) fn length(&self) -> Natural {
        let sizes = self.coefficients().iter().map(Integer::unsigned_abs_ref);
        sizes.sum()
    }
}

impl From<IntegerPolynomial> for Polynomial {
    fn from(polynomial: IntegerPolynomial) -> Self {
        Self(polynomial)
    }
}

impl From<Polynomial> for IntegerPolynomial {
    fn from(polynomial: Polynomial) -> Self {
        polynomial.0
    }
}

macro_rules! ring_operation {
    ($operation:ident, $method:ident) => {
        impl $operation for &Polynomial {
            type Output = Polynomial;
            fn $method(self, other: Self) -> Polynomial {
                Polynomial((&self.0).$method(&other.0))
            }
        }

        impl $operation for Polynomial {
            type Output = Polynomial;
            fn $method(self, other: Self) -> Polynomial {
                Polynomial(self.0.$method(other.0))
            }
        }
    };
}

ring_operation!(Add, add);
ring_operation!(Sub, sub);
ring_operation!(Mul, mul);

impl Neg for Polynomial {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

/// Writes `x^2 - 3*x + 1`, which this crate, PARI/GP and Sage all read.
impl fmt::Display for Polynomial {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let compact = self.0.to_string();
        let (first, rest) = compact.split_at(1);
        let spaced = rest.replace('+', " + ").replace('-', " - ");
        formatter.pad(&format!("{first}{spaced}"))
    }
}

impl fmt::Debug for Polynomial {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
