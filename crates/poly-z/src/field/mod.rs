//! Exact arithmetic in Q(α) = Q\[x\]/P.

mod inverse;
mod remainder;
mod text;

use std::hash::{Hash, Hasher};
use std::ops::{Add, Mul, Sub};

use malachite::base::num::arithmetic::traits::{DivExact, Gcd, Pow};
use malachite::{Integer, Natural, Rational};

use self::inverse::inverse;
use self::remainder::remainder;
use crate::{Base, LimitError, Polynomial};

/// The stem field Q\[x\]/P of a monic irreducible polynomial: a number field with no root chosen.
///
/// ```
/// let field = poly_z::StemField::new(&"x^2 + 1".parse()?)?.unwrap();
/// let z = field.read("1/6*x + 1/2").unwrap();
/// assert_eq!(z.inverse().unwrap().to_string(), "-3/5*x + 9/5");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StemField(Polynomial);

impl StemField {
    /// The field, or `None` if `polynomial` is not monic and irreducible.
    ///
    /// # Errors
    /// Past the limits on factoring.
    pub fn new(polynomial: &Polynomial) -> Result<Option<Self>, LimitError> {
        let is_field = polynomial.is_monic() && matches!(polynomial.factor()?[..], [(_, 1)]);
        Ok(is_field.then(|| Self(polynomial.clone())))
    }

    /// P.
    pub fn polynomial(&self) -> &Polynomial {
        &self.0
    }

    /// The value of `polynomial` at x.
    pub fn element(&self, polynomial: &Polynomial) -> FieldElement<'_> {
        self.fraction(polynomial, Integer::from(1))
    }

    /// The integer `n` as an element.
    pub fn integer(&self, n: impl Into<Integer>) -> FieldElement<'_> {
        self.element(&Polynomial::monomial(n, 0))
    }

    /// The value of `numerator` at x, over `denominator`.
    ///
    /// ```
    /// let field = poly_z::StemField::new(&"x^2 + 1".parse()?)?.unwrap();
    /// assert_eq!(field.fraction(&"2x^2 + x".parse()?, (-4).into()).to_string(), "-1/4*x + 1/2");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If `denominator` is 0.
    pub fn fraction(&self, numerator: &Polynomial, denominator: Integer) -> FieldElement<'_> {
        assert!(denominator != 0, "a denominator is 0");
        FieldElement::new(&self.0, numerator.clone(), denominator)
    }
}

/// An element A(α)/n of a [`StemField`] or of the field of a [`Base`], in lowest terms with
/// deg A < deg α.
///
/// A product takes O(d²) operations on coefficients. Both operands of an operator should come
/// from one base: the right one is read as a polynomial in the α of the left one.
///
/// ```
/// let base = poly_z::Base::new(&"x^2 - x - 1".parse()?, None)?;
/// let phi = base.element(&"x".parse()?);
/// assert_eq!(phi.pow(10), base.element(&"55x + 34".parse()?));
/// assert_eq!(phi.inverse(), Some(base.element(&"x - 1".parse()?)));
/// assert_eq!(phi.norm(), -1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FieldElement<'a> {
    modulus: &'a Polynomial,
    numerator: Polynomial,
    denominator: Integer,
}

impl Base {
    /// The value of `polynomial` at α.
    pub fn element(&self, polynomial: &Polynomial) -> FieldElement<'_> {
        FieldElement::new(
            self.minimal_polynomial(),
            polynomial.clone(),
            Integer::from(1),
        )
    }
}

/// The gcd of the coefficients and the denominator, which is not 0.
fn common_factor(numerator: &Polynomial, denominator: &Integer) -> Integer {
    let mut common = denominator.unsigned_abs_ref().clone();
    for c in numerator.coefficients() {
        if common == 1u8 {
            break;
        }
        common = (c.unsigned_abs_ref() % &common).gcd(common);
    }
    common.into()
}

impl<'a> FieldElement<'a> {
    fn new(modulus: &'a Polynomial, numerator: Polynomial, mut denominator: Integer) -> Self {
        let mut numerator = remainder(numerator, modulus);
        let common = common_factor(&numerator, &denominator);
        let common = if denominator < 0 { -common } else { common };
        if common != 1 {
            numerator = numerator.map(|c| c.div_exact(&common));
            denominator = denominator.div_exact(common);
        }
        Self {
            modulus,
            numerator,
            denominator,
        }
    }

    /// The polynomial A.
    pub fn numerator(&self) -> &Polynomial {
        &self.numerator
    }

    /// The positive integer n.
    pub fn denominator(&self) -> &Natural {
        self.denominator.unsigned_abs_ref()
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// Whether this is 1.
    pub fn is_one(&self) -> bool {
        self.denominator == 1 && self.numerator.degree() == 0 && self.numerator.is_monic()
    }

    /// The power, by repeated squaring, with 0^0 = 1.
    pub fn pow(&self, exponent: u32) -> Self {
        let one = Self::new(self.modulus, Polynomial::constant(1), Integer::from(1));
        (0..u32::BITS - exponent.leading_zeros())
            .rev()
            .fold(one, |power, bit| {
                let square = &power * &power;
                if exponent >> bit & 1 == 1 {
                    &square * self
                } else {
                    square
                }
            })
    }

    /// The reciprocal, or `None` for 0.
    ///
    /// Takes O(d²) word operations for each word in a coefficient of the answer.
    pub fn inverse(&self) -> Option<Self> {
        let (numerator, denominator) = match self.numerator.coefficients() {
            [] => return None,
            [constant] => (Polynomial::constant(1), constant.clone()),
            _ => inverse(&self.numerator, self.modulus),
        };
        let numerator = scaled(&numerator, &self.denominator);
        Some(Self::new(self.modulus, numerator, denominator))
    }

    /// The product of all conjugates, Res(P, A)/n^d.
    pub fn norm(&self) -> Rational {
        let scale = (&self.denominator).pow(self.modulus.degree() as u64);
        Rational::from_integers(self.modulus.resultant(&self.numerator), scale)
    }

    /// The sum, or `None` if the two are in different fields. The operators panic on those.
    pub fn checked_add(&self, other: &Self) -> Option<Self> {
        (self.modulus == other.modulus).then(|| self + other)
    }

    /// The difference, or `None` if the two are in different fields.
    pub fn checked_sub(&self, other: &Self) -> Option<Self> {
        (self.modulus == other.modulus).then(|| self - other)
    }

    /// The product, or `None` if the two are in different fields.
    ///
    /// ```
    /// # use poly_z::{Base, Polynomial};
    /// let [two, three] = ["x^2 - 2", "x^2 - 3"].map(|p| Base::new(&p.parse().unwrap(), None).unwrap());
    /// let x = Polynomial::monomial(1, 1);
    /// assert!(two.element(&x).checked_mul(&three.element(&x)).is_none());
    /// assert_eq!(two.element(&x).checked_mul(&two.element(&x)).unwrap().norm(), 4);
    /// ```
    pub fn checked_mul(&self, other: &Self) -> Option<Self> {
        (self.modulus == other.modulus).then(|| self * other)
    }

    #[track_caller]
    fn assert_same_field(&self, other: &Self) {
        let (own, other) = (self.modulus, other.modulus);
        assert!(
            std::ptr::eq(own, other) || own == other,
            "elements of two fields, those of {own} and of {other}"
        );
    }

    fn over_common_denominator(
        &self,
        other: &Self,
        combine: fn(Polynomial, Polynomial) -> Polynomial,
    ) -> Self {
        self.assert_same_field(other);
        let numerator = combine(
            scaled(&self.numerator, &other.denominator),
            scaled(&other.numerator, &self.denominator),
        );
        let denominator = &self.denominator * &other.denominator;
        Self::new(self.modulus, numerator, denominator)
    }
}

fn scaled(polynomial: &Polynomial, factor: &Integer) -> Polynomial {
    if *factor == 1 {
        polynomial.clone()
    } else {
        polynomial.map(|c| c * factor)
    }
}

impl Hash for FieldElement<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.numerator, &self.denominator).hash(state);
    }
}

impl<'a> Add for &FieldElement<'a> {
    type Output = FieldElement<'a>;
    fn add(self, other: Self) -> FieldElement<'a> {
        self.over_common_denominator(other, Polynomial::add)
    }
}

impl<'a> Sub for &FieldElement<'a> {
    type Output = FieldElement<'a>;
    fn sub(self, other: Self) -> FieldElement<'a> {
        self.over_common_denominator(other, Polynomial::sub)
    }
}

impl<'a> Mul for &FieldElement<'a> {
    type Output = FieldElement<'a>;
    fn mul(self, other: Self) -> FieldElement<'a> {
        self.assert_same_field(other);
        let denominator = &self.denominator * &other.denominator;
        FieldElement::new(
            self.modulus,
            &self.numerator * &other.numerator,
            denominator,
        )
    }
}
