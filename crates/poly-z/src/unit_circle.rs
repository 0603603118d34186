//! Where roots lie against the unit circle: the Salem and Pisot tests.
//!
//! A root on the circle is the reciprocal of its complex conjugate. So an irreducible polynomial
//! of degree above 1 has one only if it is reciprocal, and those roots are counted exactly on the
//! trace polynomial. Any other root can be told from the circle by enough digits.

use malachite::{Integer, Rational};

use crate::complex::{Enclosures, Patch};
use crate::{Base, BaseError, LimitError, Polynomial, RealRoot};

/// How many roots of an irreducible polynomial of degree above 1 have absolute value 1.
pub(crate) fn roots_on_circle(irreducible: &Polynomial) -> Result<usize, LimitError> {
    if !irreducible.is_reciprocal() {
        return Ok(0);
    }
    let traces = RealRoot::all_of_irreducible(irreducible.trace_polynomial())?;
    let is_cosine = |t: &&RealRoot| **t > Rational::from(-2) && **t < Rational::from(2);
    Ok(2 * traces.iter().filter(is_cosine).count())
}

impl Base {
    /// Whether α is a Salem number: it has conjugates on the unit circle, and no other outside
    /// it. A quadratic unit is not one. Exact, at the cost of isolating d/2 real roots.
    ///
    /// # Errors
    /// Isolating them is past the [limit](crate::limits) on work.
    pub fn is_salem(&self) -> Result<bool, LimitError> {
        Ok(self.degree() >= 4 && roots_on_circle(self.minimal_polynomial())? == self.degree() - 2)
    }

    /// Whether α is a Pisot number: all its other conjugates are inside the unit circle. Every
    /// integer base is one. Exact, at the cost of the complex roots to low precision.
    ///
    /// # Errors
    /// Locating them is past the [limit](crate::limits) on work.
    pub fn is_pisot(&self) -> Result<bool, LimitError> {
        let polynomial = self.minimal_polynomial();
        if polynomial.is_reciprocal() {
            return Ok(self.degree() == 2);
        }
        let is_large = |root: &&RealRoot| **root < Rational::from(-1) || **root > Rational::from(1);
        if self.real_conjugates().iter().filter(is_large).count() > 1 {
            return Ok(false);
        }
        let (mut enclosures, mut bits) = (Enclosures::new(polynomial.clone()), 16);
        loop {
            let one = Integer::from(1) << bits;
            let is_inside = |patch: &Patch| patch.sizes()[1] < one;
            let is_outside = |patch: &Patch| patch.sizes()[0] > one;
            let patches = enclosures.patches(bits, |p| !is_inside(p) && !is_outside(p))?;
            let count = |test: &dyn Fn(&Patch) -> bool| -> usize {
                patches.iter().filter(|p| test(p)).map(Patch::count).sum()
            };
            let outside = count(&is_outside);
            if outside > 1 || count(&is_inside) == self.degree() - 1 {
                return Ok(outside <= 1);
            }
            bits *= 2;
        }
    }
}

impl Polynomial {
    /// Whether this is the minimal polynomial of a [Salem number](Base::is_salem).
    ///
    /// # Errors
    /// The polynomial is past the [limits](crate::limits) on size or work.
    ///
    /// ```
    /// # use poly_z::Polynomial;
    /// assert!("x^4 - x^3 - x^2 - x + 1".parse::<Polynomial>()?.is_salem()?);
    /// assert!(!"x^2 - 3x + 1".parse::<Polynomial>()?.is_salem()?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_salem(&self) -> Result<bool, LimitError> {
        self.own_base()?.map_or(Ok(false), |base| base.is_salem())
    }

    /// Whether this is the minimal polynomial of a [Pisot number](Base::is_pisot).
    ///
    /// # Errors
    /// The polynomial is past the [limits](crate::limits) on size or work.
    ///
    /// ```
    /// # use poly_z::Polynomial;
    /// assert!("x^3 - x - 1".parse::<Polynomial>()?.is_pisot()?);
    /// assert!(!"x^4 - x - 1".parse::<Polynomial>()?.is_pisot()?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_pisot(&self) -> Result<bool, LimitError> {
        self.own_base()?.map_or(Ok(false), |base| base.is_pisot())
    }

    /// The largest real root, if it is a base and this is its minimal polynomial.
    pub(crate) fn own_base(&self) -> Result<Option<Base>, LimitError> {
        match Base::new(self, None) {
            Err(BaseError::Limit(limit)) => Err(limit),
            other => Ok(other.ok().filter(|base| base.minimal_polynomial() == self)),
        }
    }
}
