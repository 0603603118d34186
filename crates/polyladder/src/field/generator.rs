//! The number that was meant by a polynomial that has no base.

use formula_mp::Formula;
use poly_z::{BaseError, ComplexRoot, Truncated};

use super::Field;

/// The places that tell the root from the others.
const PLACES: usize = 8;

impl Field {
    /// If [`base`](Self::base) gave this `error` because the number is complex or no algebraic
    /// integer, the number for [`Request::generators`](crate::Request::generators). It is the root
    /// nearest to the one asked for, or else the largest; of two conjugates, the upper one.
    pub fn generator(&self, error: &BaseError) -> Option<Formula> {
        let polynomial = match error {
            BaseError::NotAlgebraicInteger(minimal, _) => minimal,
            BaseError::NoRootAboveOne(_) => &self.polynomial,
            _ => return None,
        };
        let wanted: Option<f64> = self.root.as_deref().and_then(|root| root.parse().ok());
        let merit = |root: &ComplexRoot| {
            let im = root.imaginary.as_ref().map_or(0.0, Truncated::to_f64);
            match wanted {
                Some(wanted) => -(root.real.to_f64() - wanted).hypot(im),
                None => root.real.to_f64().hypot(im),
            }
        };
        let roots = polynomial.complex_roots(PLACES).ok()?;
        let upper = roots.iter().filter(|root| root.im() >= 0);
        let root = upper.max_by(|a, b| merit(a).total_cmp(&merit(b)))?;
        format!("root({polynomial}, {root})").parse().ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_root_that_was_meant() {
        for (polynomial, root, expected) in [
            ("x^2 - 2x + 2", None, Some("1 + i")),
            ("(x^2 + 1)(x^2 + 9)", None, Some("3*i")),
            ("2x^2 - 8x + 7", Some("1.3"), Some("2 - sqrt(1/2)")),
            ("5", None, None),
        ] {
            let field = Field::read(polynomial, root).unwrap();
            let generator = field.generator(&field.base(&()).unwrap_err());
            assert_eq!(generator.is_some(), expected.is_some(), "{polynomial}");
            if let Some((generator, expected)) = generator.zip(expected) {
                let difference = generator - expected.parse().unwrap();
                assert!(difference.enclose_to_places(30).unwrap().contains_zero());
            }
        }
    }
}
