//! Judging any equation between closed formulas.

use formula_mp::{Decimal, Equation, Formula, Number};
use polylog_mp::rug::{Float, Rational};
use polylog_mp::{Ball, ComplexBall};

use crate::error::CheckError;
use crate::limits::MAX_DIGITS;
use crate::proof::without_disguises;
use crate::verdict::Verdict;

/// The places to which an equation is checked, unless others are asked for.
pub const EQUATION_DIGITS: u32 = 1000;

/// Most false equations show at this many places, so a long check looks there first.
pub(super) const GLANCE_DIGITS: u32 = 100;

/// A check goes this many digits past the end of the longest decimal.
const SPARE_DIGITS: u32 = 20;

/// Inexact numbers test an equation only if its sides are this many times the bound on their
/// difference. A decimal with two right digits gives a ratio of 5 or more.
const LEAST_RATIO: u32 = 4;

/// Judges `equation` to `digits` places, and further if a term would be too small to show. If its
/// sides are complex, the verdict is on the modulus of their difference.
///
/// ```
/// let equation = "Li(2, 1/2) = pi^2/12 - log(2)^2/2".parse()?;
/// let verdict = verify::verify_equation(&equation, 1000)?;
/// assert!(verdict.holds() && verdict.places() >= 1000);
/// assert!(!verify::verify_equation(&"exp(pi) - pi = 20".parse()?, 1000)?.holds());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If a side has no value, if `digits` or the smallest term is past a [limit](crate::limits), or if
/// the equation has numbers that are marked as inexact and too short for that many places.
pub fn verify_equation(equation: &Equation, digits: u32) -> Result<Verdict, CheckError> {
    if !(1..=MAX_DIGITS).contains(&digits) {
        return Err(CheckError::Digits);
    }
    to_all_places(judge(equation, digits, false)?, digits)
}

/// Judges several equations that a search has found, to the `digits` places that the search calls
/// for. It is quicker if they share polylogarithms, and uses all threads even for one.
///
/// # Errors
///
/// The first that [`verify_equation`] would give.
pub fn verify_equations(equations: &[Equation], digits: u32) -> Result<Vec<Verdict>, CheckError> {
    if !(1..=MAX_DIGITS).contains(&digits) {
        return Err(CheckError::Digits);
    }
    let _span = tracing::info_span!("equations", count = equations.len(), digits).entered();
    let formulas = Vec::from_iter(equations.iter().map(Equation::difference));
    let differences = Formula::enclose_all_to_places(&formulas, digits)?;
    let verdict = |(equation, difference)| {
        to_all_places(verdict_on(equation, to_real(difference), digits)?, digits)
    };
    equations.iter().zip(differences).map(verdict).collect()
}

fn to_all_places(verdict: Verdict, digits: u32) -> Result<Verdict, CheckError> {
    if verdict.holds() && verdict.places() < i64::from(digits) {
        if verdict.is_approximate() {
            return Err(CheckError::InexactNumbers(verdict.places()));
        }
        return Err(CheckError::Undecided);
    }
    Ok(verdict)
}

/// Judges `equation` to [`EQUATION_DIGITS`] places, and further if a term would be too small to show, or
/// its coefficients are long enough to fake that many. If it has numbers that are marked as inexact, it
/// is judged as far as they go instead, and a verdict that it holds
/// [is approximate](Verdict::is_approximate).
///
/// ```
/// let verdict = verify::verify_as_written(&"Cl(2, pi/3) = 1.01494160...".parse()?)?;
/// assert!(verdict.holds() && verdict.is_approximate() && verdict.places() == 7);
/// assert!(!verify::verify_as_written(&"Cl(2, pi/3) = 1.01494170...".parse()?)?.holds());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If a side has no value, or the errors of the numbers are so wide that no digit is tested.
pub fn verify_as_written(equation: &Equation) -> Result<Verdict, CheckError> {
    let formula = equation.difference();
    if !formula.is_inexact() {
        return to_all_places(judge(equation, EQUATION_DIGITS, true)?, EQUATION_DIGITS);
    }
    let verdict = judge(
        equation,
        written_places(&formula).max(EQUATION_DIGITS),
        true,
    )?;
    if verdict.holds() && !is_a_test(equation, verdict.difference()) {
        return Err(CheckError::NothingTested);
    }
    Ok(verdict)
}

/// What a check to `digits` places shows, even if that is fewer places. It goes further if the numbers
/// `may_be_fitted` to make the sides agree.
fn judge(equation: &Equation, digits: u32, may_be_fitted: bool) -> Result<Verdict, CheckError> {
    let _span = tracing::info_span!("equation", digits).entered();
    // Intervals cannot settle an argument that is exactly on a cut, or at a branch point, in disguise.
    judge_by_intervals(equation, digits, may_be_fitted).or_else(|error| {
        match without_disguises(equation) {
            Ok(plain) if plain != *equation => judge_by_intervals(&plain, digits, may_be_fitted),
            _ => Err(error),
        }
    })
}

fn judge_by_intervals(
    equation: &Equation,
    digits: u32,
    may_be_fitted: bool,
) -> Result<Verdict, CheckError> {
    let formula = equation.difference();
    let difference = if digits > 20 * GLANCE_DIGITS
        && let Ok(glance) = formula.enclose_to_places(GLANCE_DIGITS)
        && !glance.contains_zero()
    {
        to_real(glance)
    } else {
        to_real(formula.enclose_every_term(digits, may_be_fitted)?)
    };
    verdict_on(equation, difference, digits)
}

fn verdict_on(equation: &Equation, difference: Ball, digits: u32) -> Result<Verdict, CheckError> {
    if difference.is_zero() {
        return Ok(Verdict::exact(difference, digits));
    }
    let mut verdict = Verdict::at_any_width(difference)?;
    if verdict.holds() {
        verdict.is_approximate = equation.difference().is_inexact();
    } else {
        verdict.is_rounded = holds_if_rounded(equation);
    }
    Ok(verdict)
}

/// A real difference itself, and otherwise its modulus. If either part excludes zero, so does the
/// result.
fn to_real(ball: ComplexBall) -> Ball {
    if ball.is_real() {
        return ball.re;
    }
    let modulus = ball.abs();
    if ball.contains_zero() {
        Ball::new(Float::new(2), modulus.abs_bound())
    } else if !modulus.contains_zero() {
        modulus
    } else if ball.re.contains_zero() {
        ball.im
    } else {
        ball.re
    }
}

/// Enough places to reach the last digit of each decimal. The evaluation adds what very small or
/// very large numbers need.
fn written_places(formula: &Formula) -> u32 {
    let digits = formula.written_digits().unwrap_or(0) + SPARE_DIGITS as usize;
    digits.min(MAX_DIGITS as usize) as u32
}

/// Whether the plain decimals of a false equation fit it as rounded or truncated values. One with
/// under half the digits of the longest, such as the 0.5 in `0.5*pi = 1.5707963`, is meant exactly.
fn holds_if_rounded(equation: &Equation) -> bool {
    let formula = equation.difference();
    let decimals = formula.decimals();
    let Some(longest) = decimals.iter().map(|decimal| decimal.digits().len()).max() else {
        return false;
    };
    let is_rounded = |decimal: &Decimal| 2 * decimal.digits().len() >= longest;
    formula
        .enclose_rounded(written_places(&formula), &is_rounded)
        .is_ok_and(|ball| ball.contains_zero() && is_a_test(equation, &to_real(ball)))
}

/// Whether `difference` is small beside the sides. If one side is zero, it must be small beside a
/// term of the other.
fn is_a_test(equation: &Equation, difference: &Ball) -> bool {
    let least = difference.abs_bound() * LEAST_RATIO;
    let is_large = |formula: &Formula| size(formula) > least;
    match [&equation.left, &equation.right] {
        [zero, other] | [other, zero] if size(zero).is_zero() => {
            other.terms().into_iter().any(is_large)
        }
        sides => sides.into_iter().all(is_large),
    }
}

/// About the modulus of a formula, with its decimals as they stand; 0 if it has no value so.
fn size(formula: &Formula) -> Float {
    let ball = match formula.enclose(SPARE_DIGITS, &|_| Rational::new()) {
        Ok(Number::Exact(re, im)) => ComplexBall::from_rationals(&re, &im, 64),
        Ok(Number::Enclosed(ball)) => ball,
        Err(_) => return Float::new(2),
    };
    ball.abs().mid().clone()
}
