//! Whether an algebraic formula is exactly zero.
//!
//! A rational function of one root, or of roots of unity, is worked out in its field. Any other formula
//! takes Liouville's inequality.
//!
//! Write the number as U/L, for algebraic integers of a field of degree at most D, and let all their
//! conjugates be at most u ≥ 1 and l in size. If U is not zero, its norm is at least 1, so
//! |U/L| ≥ 1/(u^(D−1)·l). A smaller ball proves it zero. The rules for u and l are those of Burnikel,
//! Funke, Mehlhorn, Schirra and Schmitt, *A separation bound for real algebraic expressions* (2001).

use std::collections::HashMap;
use std::f64::consts::LOG10_2;

use formula_mp::convert::{fraction, to_rug};
use formula_mp::{ComplexBall, Evaluator, Formula, SimpleFields, Step};
use poly_z::Polynomial;
use polylog_mp::rug::{Float, Integer};

use super::ProofError;
use crate::limits::MAX_ZERO_TEST_BITS;

/// Most numbers are told from zero, and from each other, at this many digits.
const ROUGH_DIGITS: u32 = 30;
/// Soundness needs each sum of doubles to be rounded up. This factor is far more than enough.
const ROUNDING: f64 = 1.0 + 1e-9;

/// log2 u and log2 l.
type Sizes = [f64; 2];

#[derive(Debug)]
pub(super) struct ZeroTest {
    rough: Evaluator,
    exact: SimpleFields,
    roots: HashMap<Polynomial, Sizes>,
}

/// What is known of the parts of one formula. `true` marks a complex conjugate.
struct Parts {
    sizes: HashMap<(Formula, bool), Sizes>,
    /// The product of the degrees of the roots and radicals.
    degree: f64,
    /// An even multiple of the order of each root of unity.
    order: Integer,
}

impl ZeroTest {
    pub(super) fn new() -> Result<Self, ProofError> {
        Ok(Self {
            rough: Evaluator::new(ROUGH_DIGITS)?,
            exact: SimpleFields::default(),
            roots: HashMap::new(),
        })
    }

    /// A ball around the value of any formula.
    pub(super) fn rough(&mut self, formula: &Formula) -> Result<ComplexBall, ProofError> {
        Ok(self.rough.enclose(formula)?)
    }

    /// Whether two algebraic formulas have the same value.
    pub(super) fn are_equal(
        &mut self,
        first: &Formula,
        second: &Formula,
    ) -> Result<bool, ProofError> {
        if first == second {
            return Ok(true);
        }
        if let Some(exact) = self.exact.express(&[first.clone(), second.clone()]) {
            return Ok(exact.fractions[0] == exact.fractions[1]);
        }
        if !(self.rough(first)? - &self.rough(second)?).contains_zero() {
            return Ok(false);
        }
        let difference = first.clone() - second.clone();
        let mut parts = Parts {
            sizes: HashMap::new(),
            degree: 1.0,
            order: 2.into(),
        };
        let [u, l] = self.sizes(&difference, false, &mut parts)?;
        let degree = parts.degree * parts.order.to_f64() / 2.0;
        let bits = ((degree - 1.0) * u + l) * ROUNDING + 2.0;
        if bits.is_nan() || bits > f64::from(MAX_ZERO_TEST_BITS) {
            return Err(ProofError::TooLarge("a test of algebraic numbers"));
        }
        let ball = difference.enclose_to_places((bits * LOG10_2) as u32 + 3)?;
        if !ball.contains_zero() {
            return Ok(false);
        }
        let least = Float::with_val(2, 1) >> bits.ceil() as u32;
        if ball.re.abs_bound() < least && ball.im.abs_bound() < least {
            return Ok(true);
        }
        Err(ProofError::TooLarge("a test of algebraic numbers"))
    }

    fn sizes(
        &mut self,
        z: &Formula,
        conjugated: bool,
        parts: &mut Parts,
    ) -> Result<Sizes, ProofError> {
        let step = z.step().ok_or_else(|| ProofError::Kind(z.excerpt()))?;
        let is_atom = matches!(step, Step::Root(_) | Step::Radical(..));
        let conjugated = conjugated && !(is_atom && self.rough(z)?.is_real());
        if let Some(&known) = parts.sizes.get(&(z.clone(), conjugated)) {
            return Ok(known);
        }
        let sizes = match step {
            Step::Rational(q) => {
                [q.numer(), q.denom()].map(|n| log2_above(&Float::with_val(64, n)))
            }
            Step::Unity(t) => {
                parts.order.lcm_mut((t / 2u8).denom());
                [0.0, 0.0]
            }
            Step::Root(polynomial) => {
                parts.degree *= polynomial.degree() as f64;
                self.root_sizes(polynomial)?
            }
            // An n-th root of U/L is an n-th root of U·L^(n−1), over L.
            Step::Radical(radicand, n) => {
                let ([u, l], n) = (self.sizes(&radicand, conjugated, parts)?, f64::from(n));
                parts.degree *= n;
                [(u + (n - 1.0) * l) / n, l]
            }
            Step::Conjugate(part) => self.sizes(&part, !conjugated, parts)?,
            // Over the common denominator, the terms are each at most max(u/l)·∏l.
            Step::Sum(terms) => {
                let (mut largest, mut below) = (f64::NEG_INFINITY, 0.0);
                for term in &terms {
                    let [u, l] = self.sizes(term, conjugated, parts)?;
                    (largest, below) = (largest.max(u - l), below + l);
                }
                [
                    largest + below * ROUNDING + (terms.len() as f64).log2(),
                    below,
                ]
            }
            Step::Product(factors) => {
                let mut total = [0.0, 0.0];
                for (factor, exponent) in &factors {
                    let [u, l] = self.sizes(factor, conjugated, parts)?;
                    let [u, l] = if *exponent < 0 { [l, u] } else { [u, l] };
                    let power = f64::from(exponent.unsigned_abs());
                    total = [total[0] + power * u, total[1] + power * l];
                }
                total
            }
        };
        let sizes = sizes.map(|size| size * ROUNDING);
        parts.sizes.insert((z.clone(), conjugated), sizes);
        Ok(sizes)
    }

    /// A root times the leading coefficient is an algebraic integer.
    fn root_sizes(&mut self, polynomial: Polynomial) -> Result<Sizes, ProofError> {
        if let Some(&known) = self.roots.get(&polynomial) {
            return Ok(known);
        }
        let roots = polynomial
            .complex_roots(4)
            .or(Err(ProofError::TooLarge("a polynomial")))?;
        let leading = Float::with_val(64, to_rug(polynomial.leading_coefficient()));
        let size = |root: &poly_z::ComplexRoot| {
            let [re, im] = [root.re(), root.im()].map(|part| Float::with_val(64, fraction(&part)));
            log2_above(&((re.hypot(&im) + 0.001) * &leading))
        };
        let sizes = [
            roots.iter().map(size).fold(0.0, f64::max),
            log2_above(&leading),
        ];
        self.roots.insert(polynomial, sizes);
        Ok(sizes)
    }
}

/// log2 max(|x|, 1), and a little more than its rounding errors.
fn log2_above(x: &Float) -> f64 {
    x.clone().abs().log2().to_f64().max(0.0) + 1e-12
}

#[cfg(test)]
mod tests {
    use super::*;

    fn are_equal(first: &str, second: &str) -> Result<bool, ProofError> {
        ZeroTest::new()?.are_equal(&first.parse().unwrap(), &second.parse().unwrap())
    }

    #[test]
    fn equal_numbers_are_told_from_near_ones() {
        for (first, second) in [
            ("sqrt(5 + 2*sqrt(6))", "sqrt(2) + sqrt(3)"),
            ("2*cos(pi/5)", "phi"),
            ("phi^-3", "2*phi - 3"),
            ("8*cos(pi/7)*cos(2*pi/7)*cos(3*pi/7)", "1"),
            ("tan(3*pi/11) + 4*sin(2*pi/11)", "sqrt(11)"),
            ("abs(root(x^3 - x - 1, i))^-2", "root(x^3 - x - 1, 1)"),
            ("exp(i*(4*atan(1/5) - atan(1/239)))", "(1 + i)/sqrt(2)"),
        ] {
            assert_eq!(are_equal(first, second), Ok(true), "{first}");
            for error in ["10^-40", "i/10^1200", "(sqrt(2) - 1)^300"] {
                assert_eq!(are_equal(first, &format!("{second} + {error}")), Ok(false));
            }
        }
    }

    /// A power of a Pisot number is as near to an integer as Liouville's inequality allows.
    #[test]
    fn the_bound_is_enough_where_it_is_sharp() {
        for n in [50, 200, 1000] {
            let lucas = Integer::from(Integer::lucas(n));
            assert_eq!(
                are_equal(
                    &format!("root(x^2 - x - 1, 2)^{n}/sqrt(1)"),
                    &lucas.to_string()
                ),
                Ok(false)
            );
        }
    }
}
