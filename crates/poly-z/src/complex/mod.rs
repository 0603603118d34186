//! All complex roots, to a proven number of places.

mod aberth;
mod point;

use std::fmt;

use malachite::Integer;

pub(crate) use aberth::Enclosures;

use crate::limits::check_places;
use crate::{LimitError, Polynomial, RealRoot, decimal};

/// A root in decimal. Each part is cut off after the places asked for, and is off by less than
/// one unit in the last of them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ComplexRoot {
    /// The real part.
    pub real: String,
    /// The imaginary part, or `None` if the root is exactly real.
    pub imaginary: Option<String>,
    /// How many times the root is repeated.
    pub multiplicity: u32,
}

/// Writes `1.32` or `-0.66 + 0.56i`.
impl fmt::Display for ComplexRoot {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let imaginary = self
            .imaginary
            .as_ref()
            .map(|part| match part.strip_prefix('-') {
                Some(size) => format!(" - {size}i"),
                None => format!(" + {part}i"),
            });
        formatter.pad(&format!("{}{}", self.real, imaginary.unwrap_or_default()))
    }
}

impl Polynomial {
    /// The distinct complex roots to `places` decimal places: the real ones ascending, then the
    /// conjugate pairs by ascending real part, the upper root of each first.
    ///
    /// Aberth's iteration takes O(d²) products a sweep. Disjoint discs, each proved to hold a
    /// root, certify the result.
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
        let _span = tracing::info_span!("complex_roots", places).entered();
        let (mut reals, mut pairs) = (Vec::new(), Vec::new());
        for (factor, multiplicity) in self.factor()? {
            let real_roots = RealRoot::all_of_irreducible(factor.clone())?;
            let count = (factor.degree() - real_roots.len()) / 2;
            reals.extend(real_roots.into_iter().map(|root| (root, multiplicity)));
            pairs.extend(
                upper_roots(&factor, count, places)?
                    .into_iter()
                    .map(|z| (z, multiplicity)),
            );
        }
        reals.sort();
        pairs.sort();
        let reals = reals.into_iter().map(|(root, multiplicity)| ComplexRoot {
            real: root.to_decimal(places),
            imaginary: None,
            multiplicity,
        });
        let pairs = pairs
            .into_iter()
            .flat_map(|([real, imaginary], multiplicity)| {
                ["", "-"].map(|sign| ComplexRoot {
                    real: decimal::write(&real, places),
                    imaginary: Some(format!("{sign}{}", decimal::write(&imaginary, places))),
                    multiplicity,
                })
            });
        Ok(reals.chain(pairs).collect())
    }
}

/// The `count` roots above the real axis, each as its two parts times 10^`places`.
fn upper_roots(
    irreducible: &Polynomial,
    count: usize,
    places: usize,
) -> Result<Vec<[Integer; 2]>, LimitError> {
    let scale = decimal::power_of_ten(places);
    let mut enclosures = Enclosures::new(irreducible);
    let mut roots = Vec::new();
    while roots.len() < count {
        enclosures.refine()?;
        let bits = enclosures.bits();
        let narrow = Integer::from(1) << (bits - decimal::bits_for(places) - 32);
        let upper = enclosures
            .discs()
            .filter(|(centre, radius)| centre.imaginary > **radius && **radius < narrow);
        // A part may be exactly −0.5, which no disc can place on one side of a step. Cutting off
        // the end further from 0 gets that right, and is otherwise off by far less than a unit.
        let cut = |part: &Integer, radius: &Integer| {
            let size = ((Integer::from(part.unsigned_abs_ref()) + radius) * &scale) >> bits;
            if *part < 0 { -size } else { size }
        };
        roots = upper
            .map(|(z, radius)| [cut(&z.real, radius), cut(&z.imaginary, radius)])
            .collect();
    }
    Ok(roots)
}
