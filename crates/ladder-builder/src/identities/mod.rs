//! Identities among polylogarithms at any algebraic points: Zagier's criterion, put as a climb.
//!
//! Write log x = λ_x + (a rational multiple of iπ), where λ_x is a rational combination of some
//! independent logarithms, the *variables*. The derivative of Li_n(x) in one variable is
//! Li_(n−1)(x) times that variable's exponent in x. At order n, the *candidates* are the
//! combinations all of whose derivatives are identities of order n − 1 without ζ. That is exact
//! linear algebra, and one search among the candidates' values gives the identities.
//!
//! | file | its job |
//! | --- | --- |
//! | `field`, `cyclotomic` | The number field of the points, as a list of embeddings |
//! | `conjugates`, `symmetric` | Its elements, with their heights, norms and polynomials |
//! | `factors` | The few generators of which many points are written as products |
//! | `variables` | The variables, and the exponents of each generator |
//! | `span`, `proof` | Finding multiplicative relations, and proving them |
//! | `points`, `sets` | From what was asked for to the points that are used |
//! | `functional`, `sieve`, `twist` | Leaving out points that add nothing, or cannot occur |
//! | `climb`, `relations`, `search` | The climb, its order 1, and a higher order |
//! | `subspace`, `values` | The exact and the numerical side of a rung |
//! | `equation`, `state` | Writing the result, and saving the climb |

mod climb;
mod conjugates;
mod cyclotomic;
mod equation;
mod factors;
mod field;
mod functional;
mod points;
mod proof;
mod relations;
mod search;
mod sets;
mod sieve;
mod span;
mod state;
mod subspace;
mod symmetric;
mod twist;
mod values;
mod variables;

pub use climb::{Identities, IdentityClimber};
pub use points::{MAX_POINTS, MAX_TWIST, Points};
pub use state::IdentityState;

use formula_mp::convert::to_rug;
use formula_mp::{Ball, ComplexBall, Evaluator, Formula};
use poly_z::Polynomial;
use rug::Rational;

use crate::Error;

/// The real or the imaginary part. Once the points are closed under conjugation, each climbs as a
/// real search of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Part {
    Re = 0,
    Im = 1,
}

impl Part {
    const BOTH: [Self; 2] = [Self::Re, Self::Im];

    /// The part that (iπ)^n lies in. In the other, Li_n of a point on the unit circle is no
    /// polynomial in its argument.
    fn of_constant(order: u32) -> Self {
        Self::BOTH[order as usize % 2]
    }

    fn other(self) -> Self {
        Self::BOTH[1 - self as usize]
    }

    fn of(self, z: &ComplexBall) -> &Ball {
        [&z.re, &z.im][self as usize]
    }
}

/// For values to about `bits` bits of their modulus.
fn evaluator(bits: u32) -> Result<Evaluator, Error> {
    Ok(Evaluator::new(bits * 31 / 100 + 1)?)
}

fn value(formula: &Formula, bits: u32) -> Result<ComplexBall, Error> {
    Ok(evaluator(bits)?.enclose(formula)?)
}

fn values<'a>(
    formulas: impl IntoIterator<Item = &'a Formula>,
    bits: u32,
) -> Result<Vec<ComplexBall>, Error> {
    let mut evaluator = evaluator(bits)?;
    let value = |formula| Ok(evaluator.enclose(formula)?);
    formulas.into_iter().map(value).collect()
}

/// The bits of a fraction before the point, or with a minus sign its zeros after the point.
fn bit_length(x: &Rational) -> i32 {
    x.numer().significant_bits() as i32 - x.denom().significant_bits() as i32
}

fn number(value: impl Into<Rational>, bits: u32) -> Ball {
    Ball::from_rational(&value.into(), bits)
}

/// log2 of a bound on the modulus.
fn log2_above(z: &ComplexBall) -> f64 {
    let (mantissa, exponent) = z.re.abs_bound().hypot(&z.im.abs_bound()).to_f64_exp();
    mantissa.log2() + f64::from(exponent) + 1e-9
}

fn horner(polynomial: &Polynomial, z: &ComplexBall, bits: u32) -> ComplexBall {
    let step = |sum: ComplexBall, c| sum * z + &number(to_rug(c), bits).into();
    let coefficients = polynomial.coefficients().iter().rev();
    coefficients.fold(number(0, bits).into(), step)
}

/// ∏ values[g]^e over the pairs (g, e).
fn product(values: &[ComplexBall], exponents: &[(usize, i32)], bits: u32) -> ComplexBall {
    let power = |&(generator, exponent): &(usize, i32)| match exponent {
        1 => values[generator].clone(),
        0.. => values[generator].pow(exponent.unsigned_abs()),
        _ => values[generator].pow(exponent.unsigned_abs()).recip(),
    };
    let powers = exponents.iter().map(power);
    powers
        .reduce(|all, next| all * &next)
        .unwrap_or_else(|| number(1, bits).into())
}
