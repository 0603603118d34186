//! The Mahler measure, with every digit right.
//!
//! The product of the roots outside the unit circle is larger than any of its conjugates, unless
//! each irreducible factor has all of its roots outside, or none. In that case the measure is an
//! integer, and is found exactly. In any other it is irrational, so narrow enough bounds agree on
//! any number of places.

use malachite::base::num::arithmetic::traits::{Abs, Floor, Pow};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};

use crate::complex::Enclosures;
use crate::limits::check_places;
use crate::unit_circle::roots_on_circle;
use crate::{Base, LimitError, Polynomial, Truncated, places};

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
    /// assert_eq!(polynomial.mahler_measure(12)?.to_string(), "1.324717957244");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn mahler_measure(&self, places: usize) -> Result<Truncated, LimitError> {
        check_places(places)?;
        measure(self.leading_coefficient(), &self.factor()?, places)
    }
}

impl Base {
    /// The [Mahler measure](Polynomial::mahler_measure) of the minimal polynomial, without factoring
    /// it again.
    ///
    /// # Errors
    /// `places` is past the [limit](crate::limits).
    pub fn mahler_measure(&self, places: usize) -> Result<Truncated, LimitError> {
        check_places(places)?;
        let factors = [(self.minimal_polynomial().clone(), 1)];
        measure(&Integer::from(1), &factors, places)
    }
}

fn measure(
    leading: &Integer,
    factors: &[(Polynomial, u32)],
    places: usize,
) -> Result<Truncated, LimitError> {
    let _span = tracing::info_span!("mahler_measure", places).entered();
    let mut scale = Rational::from(leading.abs() * places::power_of_ten(places));
    // Landau: the measure is at most the sum of the absolute values of the coefficients.
    let mut bits = places::bits_for(places);
    let mut unsettled = Vec::new();
    for (factor, multiplicity) in factors {
        let multiplicity = u64::from(*multiplicity);
        bits += (multiplicity * factor.length().significant_bits()) as i64;
        if factor.degree() == 1 {
            scale *= root_product(factor)
                .max(Rational::from(1))
                .pow(multiplicity);
        } else if roots_on_circle(factor)? < factor.degree() {
            // The reverse has the same measure. Only the roots outside need all the digits.
            let factor = if has_most_roots_outside(factor) {
                scale *= root_product(factor).pow(multiplicity);
                factor.reverse()
            } else {
                factor.clone()
            };
            unsettled.push((Enclosures::new(factor), multiplicity));
        }
    }
    loop {
        let mut bounds = [scale.clone(), scale.clone()];
        for (enclosures, multiplicity) in &mut unsettled {
            let parts = outer_product(enclosures, bits)?;
            for (bound, part) in bounds.iter_mut().zip(parts) {
                *bound *= part.pow(*multiplicity);
            }
        }
        let [lower, upper] = bounds.map(Floor::floor);
        if lower == upper {
            return Ok(Truncated::new(lower, places));
        }
        bits *= 2;
    }
}

/// A guess: a term that outweighs the others has as its degree the number of roots inside.
fn has_most_roots_outside(polynomial: &Polynomial) -> bool {
    let size = |&power: &usize| polynomial.coefficient(power).unsigned_abs_ref();
    (0..=polynomial.degree()).max_by_key(size) < Some(polynomial.degree() / 2)
}

/// The absolute value of the product of all roots.
fn root_product(polynomial: &Polynomial) -> Rational {
    Rational::from_integers_ref(polynomial.coefficient(0), polynomial.leading_coefficient()).abs()
}

/// Bounds on ∏ max(1, |α|), equal if all roots are known to be on one side of the circle.
fn outer_product(enclosures: &mut Enclosures, bits: i64) -> Result<[Rational; 2], LimitError> {
    let one = Integer::from(1) << bits;
    let patches = enclosures.patches(bits, |patch| patch.sizes()[1] > one)?;
    if patches.iter().all(|patch| patch.sizes()[0] > one) {
        return Ok([(); 2].map(|()| root_product(enclosures.polynomial())));
    }
    let sizes = patches.iter().flat_map(|p| vec![p.sizes(); p.count()]);
    let product = sizes.fold(
        [one.clone(), one.clone()],
        |[lower, upper], [least, most]| {
            // Shifts round down, and so upwards between two negations.
            [
                (lower * least.max(one.clone())) >> bits,
                -(-(upper * most.max(one.clone())) >> bits),
            ]
        },
    );
    Ok(product.map(|bound| Rational::from(bound) >> bits))
}
