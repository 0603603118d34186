//! All complex roots, to a proven number of places.

mod enclosures;
mod newton;
mod patch;
mod point;
mod rough;
mod secular;
mod start;

use std::fmt;

use malachite::{Integer, Rational};
use rayon::prelude::*;

pub(crate) use enclosures::Enclosures;
pub(crate) use patch::Patch;

use crate::limits::check_places;
use crate::{Base, LimitError, Polynomial, RealRoot, Truncated, places};

/// A root in decimal. Each part is cut off after the places asked for, and is off by less than
/// one unit in the last of them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ComplexRoot {
    /// The real part.
    pub real: Truncated,
    /// The imaginary part, or `None` if the root is exactly real.
    pub imaginary: Option<Truncated>,
    /// How many times the root is repeated.
    pub multiplicity: u32,
}

impl ComplexRoot {
    /// The real part as a number, cut off like its decimal.
    pub fn re(&self) -> Rational {
        self.real.value()
    }

    /// The imaginary part as a number, cut off like its decimal.
    pub fn im(&self) -> Rational {
        self.imaginary
            .as_ref()
            .map(Truncated::value)
            .unwrap_or_default()
    }
}

/// Writes `1.32` or `-0.66 + 0.56i`.
impl fmt::Display for ComplexRoot {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let imaginary = self.imaginary.as_ref().map(|part| {
            if part.is_negative() {
                format!(" - {}i", part.negated())
            } else {
                format!(" + {part}i")
            }
        });
        formatter.pad(&format!("{}{}", self.real, imaginary.unwrap_or_default()))
    }
}

impl Polynomial {
    /// The distinct complex roots to `places` decimal places: the real ones ascending, then the
    /// conjugate pairs by ascending real part, the upper root of each first.
    ///
    /// Each round of the iteration takes O(d²) products. Gerschgorin's theorem certifies the
    /// result.
    ///
    /// # Errors
    /// The polynomial or `places` is past the [limits](crate::limits).
    ///
    /// ```
    /// let roots = "x^3 - x - 1".parse::<poly_z::Polynomial>()?.complex_roots(4)?;
    /// let texts: Vec<_> = roots.iter().map(ToString::to_string).collect();
    /// assert_eq!(texts, ["1.3247", "-0.6623 + 0.5622i", "-0.6623 - 0.5622i"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn complex_roots(&self, places: usize) -> Result<Vec<ComplexRoot>, LimitError> {
        check_places(places)?;
        let with_real_roots = |(factor, multiplicity): (Self, u32)| {
            let real_roots = RealRoot::all_of_irreducible(factor.clone())?;
            Ok((factor, real_roots, multiplicity))
        };
        let factors = self.factor()?.into_iter().map(with_real_roots);
        roots_of_factors(factors.collect::<Result<_, _>>()?, places)
    }
}

impl Base {
    /// The [roots](Polynomial::complex_roots) of the minimal polynomial, without factoring it again.
    ///
    /// # Errors
    /// `places` is past the [limit](crate::limits).
    pub fn conjugates(&self, places: usize) -> Result<Vec<ComplexRoot>, LimitError> {
        check_places(places)?;
        let polynomial = self.minimal_polynomial().clone();
        roots_of_factors(
            vec![(polynomial, self.real_conjugates().to_vec(), 1)],
            places,
        )
    }
}

/// Each irreducible factor comes with its real roots and its multiplicity.
fn roots_of_factors(
    factors: Vec<(Polynomial, Vec<RealRoot>, u32)>,
    places: usize,
) -> Result<Vec<ComplexRoot>, LimitError> {
    let _span = tracing::info_span!("complex_roots", places).entered();
    let (mut reals, mut pairs) = (Vec::new(), Vec::new());
    for (factor, real_roots, multiplicity) in factors {
        let upper = upper_roots(&factor, &real_roots, places)?;
        pairs.extend(upper.into_iter().map(|root| (root, multiplicity)));
        reals.extend(real_roots.into_iter().map(|root| (root, multiplicity)));
    }
    reals.sort();
    pairs.sort();
    let reals = reals.par_iter().map(|(root, multiplicity)| ComplexRoot {
        real: root.truncated(places),
        imaginary: None,
        multiplicity: *multiplicity,
    });
    let mut roots: Vec<_> = reals.collect();
    for ([real, imaginary], multiplicity) in pairs {
        let [real, upper] = [real, imaginary].map(|part| Truncated::new(part, places));
        let lower = upper.negated();
        roots.extend([upper, lower].map(|part| ComplexRoot {
            real: real.clone(),
            imaginary: Some(part),
            multiplicity,
        }));
    }
    Ok(roots)
}

/// The roots above the real axis, each as its two parts times 10^`places`.
fn upper_roots(
    irreducible: &Polynomial,
    real_roots: &[RealRoot],
    places: usize,
) -> Result<Vec<[Integer; 2]>, LimitError> {
    if real_roots.len() == irreducible.degree() {
        return Ok(Vec::new());
    }
    let (scale, bits) = (places::power_of_ten(places), places::bits_for(places) + 44);
    // A part may be exactly −0.5, which no patch can place on one side of a step. Cutting off the
    // end further from 0 gets that right, and is otherwise off by far less than a unit.
    let cut = |[low, high]: &[Integer; 2]| {
        if low + high < 0 {
            -((-low * &scale) >> bits)
        } else {
            (high * &scale) >> bits
        }
    };
    let may_hold_a_pair = |patch: &Patch| patch.count() > 1;
    let patches = Enclosures::new(irreducible.clone()).patches(bits, may_hold_a_pair)?;
    let mut roots = Vec::new();
    for patch in patches.into_iter().filter(may_hold_a_pair) {
        let [low, high] = patch.real.each_ref().map(|end| Rational::from(end) >> bits);
        let is_within = |root: &&RealRoot| patch.touches_axis() && **root > low && **root < high;
        let pairs = (patch.count() - real_roots.iter().filter(is_within).count()) / 2;
        roots.extend(vec![[cut(&patch.real), cut(&patch.imaginary)]; pairs]);
    }
    Ok(roots)
}
