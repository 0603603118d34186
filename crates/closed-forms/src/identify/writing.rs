//! From the integers of a relation to a formula as people would write it.

use std::collections::{BTreeMap, HashMap};

use formula_mp::{Ball, ComplexBall, Constant, Formula, Function};
use rug::ops::Pow;
use rug::{Integer, Rational};

use super::radicals::{readable_root, simplified};

/// Square factors up to the square of this are taken out of a square root.
const MAX_SQUARE_FACTOR: u32 = 2000;
/// Larger powers of primes are not multiplied out.
const MAX_EXPANDED_POWER: i32 = 16;

/// The fractions q_i with t = Σ q_i c_i, from a relation among t and the c_i.
fn solved(relation: &[Integer]) -> impl Iterator<Item = Rational> {
    relation[1..]
        .iter()
        .map(|m| -Rational::from((m, &relation[0])))
}

pub(super) fn combination(relation: &[Integer], constants: &[Formula]) -> Formula {
    Formula::combination(solved(relation).zip(constants.iter().cloned()))
}

/// From a relation among the t·c_i and the c_i.
pub(super) fn quotient(relation: &[Integer], constants: &[Formula]) -> Formula {
    let (below, above) = relation.split_at(constants.len());
    // (a + bc)/c is written b + a/c.
    if let ([zero, divisor], [a, b], [one, c]) = (below, above, constants)
        && *zero == 0
        && *one == Formula::from(1)
    {
        let relation = [divisor, b, a].map(Integer::clone);
        return combination(&relation, &[one.clone(), c.recip()]);
    }
    let sign = below
        .iter()
        .find(|m| **m != 0)
        .map_or(1, |m| m.cmp0() as i32);
    let side = |side: &[Integer], sign: i32| {
        let coefficients = side.iter().map(|m| Rational::from(m) * sign);
        Formula::combination(coefficients.zip(constants.iter().cloned()))
    };
    side(above, -sign) / side(below, sign)
}

/// From a relation between (t/∏ c_i)² and 1; `None` if it makes that square negative.
pub(super) fn multiple(relation: &[Integer], constants: &[Formula]) -> Option<Formula> {
    let square = solved(relation).next().filter(|square| *square > 0)?;
    let (above, below) = square.into_numer_denom();
    let (factor, root) = square_root(above * &below);
    let product = Formula::product([root].into_iter().chain(constants.iter().cloned()));
    Some(Formula::combination([((factor, below).into(), product)]))
}

/// From a relation among log t and the log c_i. Small powers of integers become one fraction, and
/// one root for each denominator.
pub(super) fn powers(relation: &[Integer], constants: &[Formula]) -> Formula {
    let mut radicands = BTreeMap::<Integer, Rational>::new();
    let mut others = Vec::new();
    for (exponent, constant) in solved(relation).zip(constants).filter(|(q, _)| *q != 0) {
        let is_small =
            *exponent.as_abs() <= MAX_EXPANDED_POWER && *exponent.denom() <= MAX_EXPANDED_POWER;
        if let Some(u) = exponent_of(constant) {
            others.push(Formula::combination([(exponent, u)]).apply(Function::Exp));
            continue;
        }
        match constant.exact().filter(|_| is_small) {
            Some((base, _)) => {
                let (part, whole) = exponent.fract_trunc(Integer::new());
                for (power, degree) in [(&whole, Integer::ONE), (part.numer(), part.denom())] {
                    let radicand = radicands.entry(degree.clone()).or_insert(1.into());
                    *radicand *= base.clone().abs().pow(power.to_i32_wrapping());
                }
            }
            None if exponent < 0 => others.push(Formula::from(1) / power(constant, -exponent)),
            None => others.push(power(constant, exponent)),
        }
    }
    let root = |(degree, radicand): (Integer, Rational)| {
        let exponent = Rational::from((1, degree));
        match *radicand.numer() == 1 && radicand != 1 {
            true => Formula::from(1) / power(&radicand.recip().into(), exponent),
            false => power(&radicand.into(), exponent),
        }
    };
    let has_others = !others.is_empty();
    let product = Formula::product(radicands.into_iter().map(root).chain(others));
    if has_others {
        simplified(&product, 4)
    } else {
        product
    }
}

/// The u of a formula that is written exp(u).
fn exponent_of(formula: &Formula) -> Option<Formula> {
    let mut outermost = None;
    let _ = formula.with_arguments_replaced(&mut HashMap::new(), &mut |argument, _| {
        outermost.insert(argument.clone()).clone()
    });
    outermost.filter(|u| u.apply(Function::Exp) == *formula)
}

pub(super) fn power(base: &Formula, exponent: Rational) -> Formula {
    match exponent == Rational::from((1, 2)) {
        true => base.apply(Function::Sqrt),
        false => base.pow(exponent),
    }
}

/// Formulas for the roots of an irreducible polynomial that may be `near`.
pub(super) fn roots(polynomial: &[Integer], near: &ComplexBall) -> Vec<Formula> {
    match polynomial {
        [constant, leading] => vec![(-Rational::from((constant, leading))).into()],
        [c, b, a] => {
            let (factor, root) = square_root(b.clone().square() - a.clone() * c * 4);
            let half = |top: Integer| Rational::from((top, a.clone() * 2));
            let with_sign = |sign: i32| {
                let terms = [
                    (half(-b.clone()), 1.into()),
                    (half(factor.clone() * sign), root.clone()),
                ];
                Formula::combination(terms)
            };
            // At a real root, 2ax + b is that square root with its sign.
            let ball = |n: Integer| Ball::from_rational(&n.into(), near.re.mid().prec());
            match &near.re * &ball(a.clone() * 2) + &ball(b.clone()) {
                slope if near.is_real() && slope.is_positive() => vec![with_sign(1)],
                slope if near.is_real() && slope.is_negative() => vec![with_sign(-1)],
                _ => vec![with_sign(1), with_sign(-1)],
            }
        }
        [constant, middle @ .., leading] if near.is_real() && middle.iter().all(|c| *c == 0) => {
            let radicand = Formula::from(Rational::from((constant, leading)).abs());
            vec![radicand.pow((1, polynomial.len() - 1))]
        }
        _ => Vec::from_iter(readable_root(polynomial, near)),
    }
}

/// √n as an integer and a formula.
pub(super) fn square_root(n: Integer) -> (Integer, Formula) {
    let unit = if n < 0 {
        Formula::from(Constant::I)
    } else {
        1.into()
    };
    let (mut factor, mut rest) = (Integer::from(1), n.abs());
    for divisor in 2..=MAX_SQUARE_FACTOR {
        if rest < divisor * divisor {
            break;
        }
        while rest.is_divisible_u(divisor * divisor) {
            (factor, rest) = (factor * divisor, rest / (divisor * divisor));
        }
    }
    match rest.is_perfect_square() {
        true => (factor * rest.sqrt(), unit),
        false => (factor, Formula::from(rest).apply(Function::Sqrt) * unit),
    }
}
