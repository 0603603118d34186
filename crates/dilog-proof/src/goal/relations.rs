//! The linear relations that some numbers seem to have. The check proves those that a proof uses.

use formula_mp::{Ball, ComplexBall, Equation, Evaluator, Formula};
use pslq_engine::{Search, Value};
use rug::Integer;

use crate::Error;

/// A relation among n numbers is sought with this many digits, and n times as many as the next.
pub(super) const LEAST_DIGITS: u32 = 60;
pub(super) const DIGITS_EACH: u32 = 4;

/// A short basis of the integer relations among some balls.
pub(super) fn among_balls(balls: &[ComplexBall]) -> Result<Vec<Vec<Integer>>, Error> {
    if balls.len() < 2 {
        return Ok(Vec::new());
    }
    let part = |part: &Ball| Value::ball(part.mid(), &part.rad());
    let value = |ball: &ComplexBall| Ok(Value::complex(part(&ball.re)?, part(&ball.im)?));
    let values = balls.iter().map(value).collect::<Result<Vec<_>, Error>>()?;
    let relations = Search::new().find_all(&values)?.relations;
    Ok(relations.into_iter().map(|one| one.coefficients).collect())
}

/// The same for some numbers, taken to so many digits.
pub(super) fn among(numbers: &[Formula], digits: u32) -> Result<Vec<Vec<Integer>>, Error> {
    let mut evaluator = Evaluator::new(digits)?;
    let balls = numbers.iter().map(|number| evaluator.enclose(number));
    among_balls(&balls.collect::<Result<Vec<_>, _>>()?)
}

/// The same, with each relation as an equation.
pub(super) fn equations(numbers: &[Formula], digits: u32) -> Result<Vec<Equation>, Error> {
    let equation = |relation: &Vec<Integer>| {
        let side = |sign: i32| {
            let terms = relation.iter().zip(numbers);
            let terms = terms.filter(|(c, _)| c.cmp0() as i32 == sign);
            Formula::combination(terms.map(|(c, number)| (c.clone().abs().into(), number.clone())))
        };
        Equation {
            left: side(1),
            right: side(-1),
        }
    };
    Ok(among(numbers, digits)?.iter().map(equation).collect())
}

/// The `coefficients` of an equation, so written that each is one term of a relation. The check reads a
/// relation term by term, so a coefficient such as 1 + √2 gets a name that the equation does not use.
pub(super) fn as_terms(coefficients: Vec<Formula>, equation: &Equation) -> Vec<Formula> {
    let taken = equation.definitions();
    let mut names = (1..)
        .map(|number| format!("c{number}"))
        .filter(|name| taken.iter().all(|(other, _)| other != name));
    let term = |number: Formula| match &number.linear_terms()[..] {
        [(c, only)] if *c == 1 && *only == number => number,
        _ => number.named(&names.next().expect("there is no last name")),
    };
    coefficients.into_iter().map(term).collect()
}
