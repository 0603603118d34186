//! Formulas, polynomials and products as balls.

use formula_mp::convert::to_rug;
use formula_mp::{Ball, ComplexBall, Evaluator, Formula};
use poly_z::Polynomial;
use rug::Rational;

use crate::Error;

/// For values to about `bits` bits of their modulus.
pub fn evaluator(bits: u32) -> Result<Evaluator, Error> {
    Ok(Evaluator::new(bits * 31 / 100 + 1)?)
}

pub fn value(formula: &Formula, bits: u32) -> Result<ComplexBall, Error> {
    Ok(evaluator(bits)?.enclose(formula)?)
}

pub fn values<'a>(
    formulas: impl IntoIterator<Item = &'a Formula>,
    bits: u32,
) -> Result<Vec<ComplexBall>, Error> {
    let mut evaluator = evaluator(bits)?;
    let value = |formula| Ok(evaluator.enclose(formula)?);
    formulas.into_iter().map(value).collect()
}

pub fn number(value: impl Into<Rational>, bits: u32) -> Ball {
    Ball::from_rational(&value.into(), bits)
}

/// log2 of a bound on the modulus.
pub fn log2_above(z: &ComplexBall) -> f64 {
    let (mantissa, exponent) = z.re.abs_bound().hypot(&z.im.abs_bound()).to_f64_exp();
    mantissa.log2() + f64::from(exponent) + 1e-9
}

pub fn horner(polynomial: &Polynomial, z: &ComplexBall, bits: u32) -> ComplexBall {
    let step = |sum: ComplexBall, c| sum * z + number(to_rug(c), bits);
    let coefficients = polynomial.coefficients().iter().rev();
    coefficients.fold(number(0, bits).into(), step)
}

/// ∏ `values[g]`^e over the pairs (g, e).
pub fn product(values: &[ComplexBall], exponents: &[(usize, i32)], bits: u32) -> ComplexBall {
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
