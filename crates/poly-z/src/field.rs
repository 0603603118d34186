//! Exact arithmetic in Q(α) = Q\[x\]/P.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Mul, Sub};

use malachite::base::num::arithmetic::traits::{DivExact, Gcd, Pow};
use malachite::{Integer, Natural, Rational};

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
        FieldElement::new(&self.0, polynomial, Integer::from(1))
    }

    /// The integer `n` as an element.
    pub fn integer(&self, n: impl Into<Integer>) -> FieldElement<'_> {
        self.element(&Polynomial::monomial(n, 0))
    }

    /// Reads an element as it is displayed, which is also how PARI/GP prints it: a sum of terms
    /// such as `3/2*x^2`, of degrees below that of P. Any other text gives `None`.
    pub fn read(&self, text: &str) -> Option<FieldElement<'_>> {
        let number = |digits: &str| {
            let digits = digits.trim();
            let is_plain = digits.bytes().all(|byte| byte.is_ascii_digit());
            digits.parse::<Integer>().ok().filter(|_| is_plain)
        };
        let text = text.trim().replace('-', "+-");
        let mut sum = self.integer(0);
        for term in text.strip_prefix('+').unwrap_or(&text).split('+') {
            let (sign, term) = term.strip_prefix('-').map_or((1, term), |rest| (-1, rest));
            let (fraction, power) = match term.trim().split_once('x') {
                None => (term, 0),
                Some((before, after)) => (
                    if before.is_empty() {
                        "1"
                    } else {
                        before.strip_suffix('*')?
                    },
                    if after.is_empty() {
                        1
                    } else {
                        after.strip_prefix('^')?.parse().ok()?
                    },
                ),
            };
            let (above, below) = fraction.split_once('/').unwrap_or((fraction, "1"));
            let below = number(below).filter(|below| *below != 0 && power < self.0.degree())?;
            let above = Polynomial::monomial(number(above)? * Integer::from(sign), power);
            sum = &sum + &FieldElement::new(&self.0, &above, below);
        }
        Some(sum)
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
        FieldElement::new(self.minimal_polynomial(), polynomial, Integer::from(1))
    }
}

/// The gcd of some integers, not all 0.
fn common_factor<'a>(values: impl IntoIterator<Item = &'a Integer>) -> Integer {
    let mut common = Natural::from(0u8);
    for value in values {
        common = common.gcd(value.unsigned_abs_ref());
        if common == 1u8 {
            break;
        }
    }
    common.into()
}

impl<'a> FieldElement<'a> {
    fn new(modulus: &'a Polynomial, numerator: &Polynomial, denominator: Integer) -> Self {
        let (_, numerator) = numerator
            .long_division(modulus, Some)
            .expect("every digit is given");
        let common = common_factor([&denominator].into_iter().chain(numerator.coefficients()));
        let common = if denominator < 0 { -common } else { common };
        Self {
            modulus,
            numerator: numerator.map(|c| c.div_exact(&common)),
            denominator: denominator.div_exact(common),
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
        let one = Self::new(self.modulus, &Polynomial::constant(1), Integer::from(1));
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

    /// The reciprocal, or `None` for 0, by Euclid's algorithm: O(d²) products and gcds.
    pub fn inverse(&self) -> Option<Self> {
        // Each pair (R, T) has R ≡ T·A modulo P.
        let mut upper = (self.modulus.clone(), Polynomial::default());
        let mut lower = (self.numerator.clone(), Polynomial::constant(1));
        while lower.0.degree() > 0 {
            let (scale, quotient, remainder) = upper.0.pseudo_division(&lower.0);
            let cofactor = upper.1.map(|c| c * &scale) - &quotient * &lower.1;
            let common = common_factor(
                remainder
                    .coefficients()
                    .iter()
                    .chain(cofactor.coefficients()),
            );
            let next = [remainder, cofactor].map(|p| p.map(|c| c.div_exact(&common)));
            upper = std::mem::replace(&mut lower, next.into());
        }
        let denominator = lower.0.coefficients().first()?.clone();
        Some(Self::new(
            self.modulus,
            &lower.1.map(|c| c * &self.denominator),
            denominator,
        ))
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
            self.numerator.map(|c| c * &other.denominator),
            other.numerator.map(|c| c * &self.denominator),
        );
        Self::new(
            self.modulus,
            &numerator,
            &self.denominator * &other.denominator,
        )
    }
}

impl Hash for FieldElement<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.numerator, &self.denominator).hash(state);
    }
}

/// A polynomial in `x` with fractions as its coefficients, the highest power first.
impl fmt::Display for FieldElement<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_zero() {
            return formatter.write_str("0");
        }
        let terms = self.numerator.coefficients().iter().enumerate().rev();
        for (position, (power, c)) in terms.filter(|(_, c)| **c != 0).enumerate() {
            let size = Rational::from_naturals_ref(c.unsigned_abs_ref(), self.denominator());
            formatter.write_str(match (position, *c < 0) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            })?;
            match (power, size == 1) {
                (0, _) => write!(formatter, "{size}")?,
                (_, true) => formatter.write_str("x")?,
                (_, false) => write!(formatter, "{size}*x")?,
            }
            if power > 1 {
                write!(formatter, "^{power}")?;
            }
        }
        Ok(())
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
            &(&self.numerator * &other.numerator),
            denominator,
        )
    }
}
