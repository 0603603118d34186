//! What there is to say of a polynomial, and of its base.

use poly_z::{Base, BaseError, ComplexRoot, Polynomial, Truncated};
use serde_json::{Value, json};

use super::Field;
use crate::observer::{Observer, begin};
use crate::{Error, write};

/// The factors, roots and Mahler measure of a polynomial; its base, and what kind of number that is.
#[derive(Clone, Debug)]
pub struct Description {
    pub(crate) places: usize,
    /// The polynomial as it was given.
    pub(crate) input: Roots,
    pub(crate) factors: Vec<(Polynomial, u32)>,
    pub(crate) base: Result<BaseFacts, BaseError>,
}

#[derive(Clone, Debug)]
pub(crate) struct Roots {
    pub polynomial: Polynomial,
    pub measure: Truncated,
    pub roots: Vec<ComplexRoot>,
}

#[derive(Clone, Debug)]
pub(crate) struct BaseFacts {
    pub base: Base,
    pub minimal: Roots,
    pub is_salem: bool,
    pub is_pisot: bool,
}

impl Field {
    /// Its description, with decimals cut off after `places` places.
    ///
    /// # Errors
    /// If the polynomial is zero or past a limit, or the root that was asked for gives no base.
    pub fn describe(&self, places: usize, observer: &dyn Observer) -> Result<Description, Error> {
        let polynomial = &self.polynomial;
        if polynomial.is_zero() {
            let cause = "the polynomial is zero, so every number is a root";
            return Err(Error::input(cause));
        }
        begin("roots", observer)?;
        let base = match self.base(observer) {
            Ok(base) => Ok(BaseFacts {
                minimal: Roots {
                    polynomial: base.minimal_polynomial().clone(),
                    measure: base.mahler_measure(places)?,
                    roots: base.conjugates(places)?,
                },
                is_salem: base.is_salem()?,
                is_pisot: base.is_pisot()?,
                base,
            }),
            Err(error) if self.has_given_root || matches!(error, BaseError::Limit(_)) => {
                return Err(error.into());
            }
            Err(error) => Err(error),
        };
        let (input, factors) = match &base {
            Ok(facts) if facts.minimal.polynomial == *polynomial => {
                (facts.minimal.clone(), vec![(polynomial.clone(), 1)])
            }
            _ => {
                let factors = polynomial.factor()?;
                let roots = Roots {
                    polynomial: polynomial.clone(),
                    measure: polynomial.mahler_measure(places)?,
                    roots: polynomial.complex_roots(places)?,
                };
                (roots, factors)
            }
        };
        Ok(Description {
            places,
            input,
            factors,
            base,
        })
    }
}

impl Description {
    /// The polynomial over the product of its factors.
    pub(crate) fn content(&self) -> String {
        let polynomial = &self.input.polynomial;
        let primitive = polynomial.primitive_part();
        (polynomial.leading_coefficient() / primitive.leading_coefficient()).to_string()
    }

    /// The JSON of the command `field`.
    pub fn json(&self) -> String {
        let root = |root: &ComplexRoot| {
            let imaginary = root
                .imaginary
                .as_ref()
                .map_or("0".into(), Truncated::to_string);
            json!({"re": root.real.to_string(), "im": imaginary})
        };
        let roots = |all: &Roots| Value::from_iter(all.roots.iter().map(root));
        let factor = |(factor, exponent): &(Polynomial, u32)| json!({"factor": factor.to_string(), "exponent": exponent});
        let facts = self.base.as_ref().ok();
        let base = facts.map(|facts| &facts.base);
        write::json(&json!({
            "polynomial": base.map(|base| base.minimal_polynomial().to_string()),
            "degree": base.map(Base::degree),
            "signature": base.map(Base::signature),
            "root": base.map(|base| base.to_decimal(self.places)),
            "roots": facts.map(|facts| roots(&facts.minimal)),
            "mahler_measure": facts.map(|facts| facts.minimal.measure.to_string()),
            "reciprocal": base.map(|base| base.minimal_polynomial().is_reciprocal()),
            "salem": facts.map(|facts| facts.is_salem),
            "pisot": facts.map(|facts| facts.is_pisot),
            "no_base": self.base.as_ref().err().map(BaseError::to_string),
            "input": {
                "polynomial": self.input.polynomial.to_string(),
                "mahler_measure": self.input.measure.to_string(),
                "content": self.content(),
                "factors": Value::from_iter(self.factors.iter().map(factor)),
                "roots": roots(&self.input),
            },
        }))
    }
}
