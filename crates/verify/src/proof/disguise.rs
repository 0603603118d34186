//! Arguments in disguise: those that are exactly a simple fraction, or exactly on a cut.
//!
//! No interval can tell φ² − φ from the branch point 1, or say on which side of its cut a real number
//! lies that is written with complex ones. Here such an argument is replaced by a formula that shows what
//! it is. The two are proved equal, so no value changes.

use std::collections::HashMap;

use formula_mp::{Application, Ball, ComplexBall, Constant, Equation, Formula, Function};
use polylog_mp::rug::{Float, Rational};

use super::ProofError;
use super::zero::ZeroTest;

/// The fractions that are looked for are the multiples of the reciprocal of this: lcm(1, …, 16).
const DENOMINATOR: u32 = 720_720;
/// A wider ball holds such a fraction by chance, and is not worth an exact test. Nor is a number beyond
/// the reciprocal of this.
const WIDEST_RADIUS: f64 = 1e-15;

#[derive(Debug, Default)]
pub(super) struct Disguises {
    /// Each argument, and the formula with the same value that has replaced it.
    pub replaced: Vec<(Formula, Formula)>,
    done: HashMap<Formula, Formula>,
}

/// The same equation, with no argument in disguise.
pub(crate) fn without_disguises(equation: &Equation) -> Result<Equation, ProofError> {
    Ok(Disguises::default().remove_from_sides(equation, &mut ZeroTest::new()?))
}

impl Disguises {
    pub(super) fn remove_from_sides(
        &mut self,
        equation: &Equation,
        zero: &mut ZeroTest,
    ) -> Equation {
        Equation {
            left: self.remove(&equation.left, zero),
            right: self.remove(&equation.right, zero),
        }
    }

    /// A formula with the same value. An argument stays as it is if a test of it is past the limits.
    pub(super) fn remove(&mut self, formula: &Formula, zero: &mut ZeroTest) -> Formula {
        formula.with_arguments_replaced(&mut self.done, &mut |argument, function| {
            let plain = if argument.is_algebraic() {
                zero.rough(argument).ok().and_then(|ball| {
                    as_fraction(argument, &ball, zero)
                        .or_else(|| on_axis(argument, &ball, function, zero))
                })
            } else {
                as_angle(argument, zero)
            };
            let Some(plain) = plain else {
                return argument.clone();
            };
            let pair = (argument.clone(), plain.clone());
            if !self.replaced.contains(&pair) {
                self.replaced.push(pair);
            }
            plain
        })
    }

    /// z, if `point` is the re(z) that has replaced it. The field of z needs no complex conjugates.
    pub(super) fn as_written(&self, point: &Formula) -> Formula {
        let mut pairs = self.replaced.iter();
        let pair = pairs.find(|(z, plain)| plain == point && *plain == z.apply(Function::Re));
        pair.map_or(point, |pair| &pair.0).clone()
    }
}

/// An algebraic number as p + qi for fractions p and q, unless exact arithmetic shows that already.
fn as_fraction(z: &Formula, ball: &ComplexBall, zero: &mut ZeroTest) -> Option<Formula> {
    let nearest = |part: &Ball| {
        if part.rad() > WIDEST_RADIUS || part.abs_bound() > WIDEST_RADIUS.recip() {
            return None;
        }
        let scaled = Float::with_val(part.mid().prec() + 32, part.mid() * DENOMINATOR);
        let fraction = Rational::from((scaled.to_integer()?, DENOMINATOR));
        let gap = part - &Ball::from_rational(&fraction, part.mid().prec());
        gap.contains_zero().then_some(fraction)
    };
    let (re, im) = (nearest(&ball.re)?, nearest(&ball.im)?);
    let fraction = Formula::combination([(re, 1.into()), (im, Constant::I.into())]);
    (z.exact().is_none() && zero.are_equal(z, &fraction).ok()?).then_some(fraction)
}

/// An algebraic number as re(z) or i·im(z), if intervals do not give the `function` a value at z itself.
fn on_axis(
    z: &Formula,
    ball: &ComplexBall,
    function: Application<'_>,
    zero: &mut ZeroTest,
) -> Option<Formula> {
    let is_unsettled = |part: &Ball| part.contains_zero() && !part.is_zero();
    let plain = if is_unsettled(&ball.im) {
        z.apply(Function::Re)
    } else if is_unsettled(&ball.re) {
        Formula::from(Constant::I) * z.apply(Function::Im)
    } else {
        return None;
    };
    let is_needed = zero.rough(&function(z)).is_err();
    (is_needed && zero.are_equal(z, &plain).ok()?).then_some(plain)
}

/// A sum of algebraic multiples of π, as one fraction times π.
fn as_angle(angle: &Formula, zero: &mut ZeroTest) -> Option<Formula> {
    let pi = Formula::from(Constant::Pi);
    let mut multiples = Vec::new();
    for (c, term) in angle.linear_terms() {
        let mut factors = term.factors();
        factors.remove(
            factors
                .iter()
                .position(|factor| *factor == (pi.clone(), 1))?,
        );
        let powers = factors.iter().map(|(base, exponent)| base.pow(*exponent));
        multiples.push((c, Formula::product(Vec::from_iter(powers))));
    }
    let multiple = Some(Formula::combination(multiples)).filter(Formula::is_algebraic)?;
    Some(as_fraction(&multiple, &zero.rough(&multiple).ok()?, zero)? * pi)
}
