//! The Mahler measure, with every digit right.
//!
//! The product of the roots outside the unit circle is larger than any of its conjugates, unless
//! each irreducible factor has all of its roots outside, or none. In that case the measure is an
//! integer, and is found exactly. In any other it is irrational, so narrow enough bounds agree on
//! any number of places.

use malachite::base::num::arithmetic::traits::{Abs, Floor, Pow};
use malachite::{Integer, Rational};

use crate::complex::Enclosures;
use crate::limits::check_places;
use crate::unit_circle::roots_on_circle;
use crate::{LimitError, Polynomial, decimal};

impl Polynomial {
    /// M(P) = |leading coefficient|·∏ max(1, |α|) over the roots α, cut off after `places`
    /// decimal places. Every digit is right. The zero polynomial has measure 0.
    ///
    /// Costs about as much as [`complex_roots`](Self::complex_roots).
    ///
    /// # Errors
    /// The polynomial or `places` is past the [limits](crate::limits).
    ///
    /// ```
    /// let polynomial: poly_z::Polynomial = "x^3 - x + 1".parse()?;
    /// assert_eq!(polynomial.mahler_measure(12)?, "1.324717957244");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn mahler_measure(&self, places: usize) -> Result<String, LimitError> {
        check_places(places)?;
        let _span = tracing::info_span!("mahler_measure", places).entered();
        let factors = self.factor()?;
        let mut scale =
            Rational::from(self.leading_coefficient().abs() * decimal::power_of_ten(places));
        let mut unsettled = Vec::new();
        for (factor, multiplicity) in &factors {
            let multiplicity = u64::from(*multiplicity);
            if factor.degree() == 1 {
                scale *= root_product(factor)
                    .max(Rational::from(1))
                    .pow(multiplicity);
            } else if roots_on_circle(factor)? < factor.degree() {
                unsettled.push((factor, multiplicity, Enclosures::new(factor)));
            }
        }
        loop {
            let mut bounds = [scale.clone(), scale.clone()];
            for (factor, multiplicity, enclosures) in &mut unsettled {
                enclosures.refine()?;
                for (bound, part) in bounds.iter_mut().zip(outer_product(factor, enclosures)) {
                    *bound *= part.pow(*multiplicity);
                }
            }
            let [lower, upper] = bounds.map(Floor::floor);
            if lower == upper {
                return Ok(decimal::write(&lower, places));
            }
        }
    }
}

/// The absolute value of the product of all roots.
fn root_product(polynomial: &Polynomial) -> Rational {
    Rational::from_integers_ref(polynomial.coefficient(0), polynomial.leading_coefficient()).abs()
}

/// Bounds on ∏ max(1, |α|), equal if all roots are known to be on one side of the circle.
fn outer_product(factor: &Polynomial, enclosures: &Enclosures) -> [Rational; 2] {
    if enclosures.count_inside_and_outside().1 == factor.degree() {
        return [(); 2].map(|()| root_product(factor));
    }
    let bits = enclosures.bits();
    let one = Integer::from(1) << bits;
    let product = enclosures.sizes().fold(
        [one.clone(), one.clone()],
        |[lower, upper], [least, most]| {
            // Shifts round down, and so upwards between two negations.
            [
                (lower * least.max(one.clone())) >> bits,
                -(-(upper * most.max(one.clone())) >> bits),
            ]
        },
    );
    product.map(|bound| Rational::from(bound) >> bits)
}
