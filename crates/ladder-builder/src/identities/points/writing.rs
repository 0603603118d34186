//! Points as people write them.
//!
//! This is for writing alone: the climb and its saved state use the points as they were made.

use formula_mp::{Constant, Formula, Function, Step};
use rug::Rational;
use rug::ops::Pow;

use super::names::definitions;
use super::surds::ordinary_form;

/// One form is plainly shorter than another that is this many times as long.
const PLAINLY_LONGER: f64 = 1.5;
/// A fraction with a higher exponent is not multiplied out.
const MAX_EXPANDED: u32 = 200;

/// The same number: as a/c or (a + b√d)/c if it has such a form, unless a product is plainly shorter or
/// tells more, as `1/phi^3` and `exp(pi*i/3)` do. A product has each base once, and one fraction.
pub(crate) fn tidied(formula: &Formula) -> Formula {
    let product = collected(formula).unwrap_or_else(|| formula.clone());
    // Whoever gave names wants to see them.
    if !definitions([formula.clone()]).is_empty() {
        return product;
    }
    let is_telling = is_unity(&product)
        || (product.factors().iter()).any(|(base, _)| *base == Constant::Phi.into());
    let allowed = length(&product) as f64
        * if is_telling {
            PLAINLY_LONGER.recip()
        } else {
            PLAINLY_LONGER
        };
    match ordinary_form(formula) {
        Some(ordinary) if length(&ordinary) as f64 <= allowed => ordinary,
        Some(_) => product,
        None => with_ordinary_size(formula)
            .filter(|mixed| !is_telling && length(mixed) < length(&product))
            .unwrap_or(product),
    }
}

fn length(formula: &Formula) -> usize {
    formula.to_string().len()
}

fn is_unity(formula: &Formula) -> bool {
    matches!(formula.step(), Some(Step::Unity(_)))
}

fn product(factors: impl IntoIterator<Item = (Formula, i32)>) -> Formula {
    Formula::product(factors.into_iter().map(|(base, exponent)| match exponent {
        0.. => base.pow(exponent),
        _ => Formula::from(1) / base.pow(exponent.unsigned_abs()),
    }))
}

/// The product, with equal bases put together and all fractions multiplied out.
fn collected(formula: &Formula) -> Option<Formula> {
    if let Some(Step::Conjugate(inner)) = formula.step() {
        return Some(match inner.step() {
            Some(Step::Unity(half_turns)) => Formula::unity(&-half_turns),
            _ => tidied(&inner).apply(Function::Conj),
        });
    }
    // A power stays as it is written.
    if formula.factors().len() == 1 {
        return Some(formula.clone());
    }
    let (mut fraction, mut powers) = (Rational::from(1), Vec::<(Formula, i32)>::new());
    for (base, exponent) in formula.factors() {
        let is_small = exponent.unsigned_abs() <= MAX_EXPANDED;
        if let Some(Step::Rational(base)) = base.step().filter(|_| is_small) {
            fraction *= Some(base).filter(|base| *base != 0)?.pow(exponent);
        } else if let Some((_, sum)) = powers.iter_mut().find(|(other, _)| *other == base) {
            *sum = sum.checked_add(exponent)?;
        } else {
            powers.push((base, exponent));
        }
    }
    // √5³ is 5√5.
    for (base, exponent) in &mut powers {
        if let Some(Step::Radical(radicand, degree)) = base.step()
            && let Some(radicand) = radicand.rational().filter(|radicand| *radicand != 0)
            && let Ok(degree @ 1..) = i32::try_from(degree)
            && exponent.unsigned_abs() <= MAX_EXPANDED
        {
            fraction *= radicand.pow(*exponent / degree);
            *exponent %= degree;
        }
    }
    Some(Formula::from(fraction) * product(powers))
}

/// The product, with all but its roots of unity in their ordinary form.
fn with_ordinary_size(formula: &Formula) -> Option<Formula> {
    let factors = formula.factors().into_iter();
    let (units, size): (Vec<_>, Vec<_>) = factors.partition(|(base, _)| is_unity(base));
    if units.is_empty() {
        return None;
    }
    collected(&(product(units) * ordinary_form(&product(size))?))
}

#[cfg(test)]
mod tests {
    use number_field::balls::value;

    use super::*;

    #[test]
    fn points_keep_their_values_and_are_written_as_people_write_them() {
        for (made, written) in [
            ("1/((1 + sqrt(-7))*(1 - sqrt(-7))/(2*2))", "1/2"),
            ("1/((1 - sqrt(-7))/2)", "(1 + sqrt(-7))/4"),
            ("-1/((1 - sqrt(-23))*2/2)", "-(1 + sqrt(-23))/24"),
            ("conj(-1/((1 + sqrt(-23))/2))", "-(1 + sqrt(-23))/12"),
            ("1/(1 - i)", "(1 + i)/2"),
            ("exp(pi*i/4)/(1 + i)", "1/sqrt(2)"),
            ("exp(3*pi*i/4)/sqrt(2)^5", "(-1 + i)/8"),
            ("1/(1 + sqrt(2))", "sqrt(2) - 1"),
            ("(-2)^(3/2)/12", "-sqrt(-2)/6"),
            ("exp(pi*i/5)/sqrt(2)^2", "exp(pi*i/5)/2"),
            ("1/((1 + 2^(1/3))*2^2/2)", "1/(2*(1 + 2^(1/3)))"),
            ("exp(pi*i/5)/(2^(1/3)/2)", "2*exp(pi*i/5)/2^(1/3)"),
            ("1/(phi*2*sqrt(5)^2)", "1/(10*phi)"),
            ("conj(exp(i*pi/3))", "exp(-pi*i/3)"),
            ("phi^-3", "phi^-3"),
            ("-1/phi^3", "-1/phi^3"),
            ("exp(-2*pi*i/3)", "exp(-2*pi*i/3)"),
            ("1/(1 + sqrt(2))^30", "1/(1 + sqrt(2))^30"),
        ] {
            let made: Formula = made.parse().unwrap();
            let tidy = tidied(&made);
            assert_eq!(tidy.to_string(), written);
            assert!((value(&made, 128).unwrap() - &value(&tidy, 128).unwrap()).contains_zero());
        }
    }
}
