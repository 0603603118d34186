//! Relations among formulas, which can be evaluated as far as is needed. They only suggest how to
//! write something or what to try. Whatever comes of them is checked against the number.

use formula_mp::{Ball, ComplexBall, Evaluator, Formula};
use pslq_engine::{Outcome, Search, Value};
use rug::Integer;

use super::writing;

pub(super) struct Numerics {
    evaluator: Evaluator,
    /// A relation has integers of at most so many digits.
    height: u32,
}

/// The digits for each number of a relation, beyond those of its integer.
const SPARE_DIGITS: u32 = 4;

impl Numerics {
    /// For relations among up to `count` numbers, with integers of up to `height` digits.
    pub(super) fn new(count: u32, height: u32) -> Option<Self> {
        let evaluator = Evaluator::new(30 + count * (height + SPARE_DIGITS)).ok()?;
        Some(Self { evaluator, height })
    }

    pub(super) fn ball(&mut self, formula: &Formula) -> Option<ComplexBall> {
        self.evaluator.enclose(formula).ok()
    }

    pub(super) fn are_equal(&mut self, first: &Formula, second: &Formula) -> bool {
        let balls = self.ball(first).zip(self.ball(second));
        balls.is_some_and(|(first, second)| (first - &second).contains_zero())
    }

    fn value(&mut self, formula: &Formula) -> Option<Value> {
        let (ball, part) = (self.ball(formula)?, |part: &Ball| {
            Value::ball(part.mid(), &part.rad()).ok()
        });
        let re = part(&ball.re)?;
        Some(if ball.im.contains_zero() {
            re
        } else {
            Value::complex(re, part(&ball.im)?)
        })
    }

    fn search(&self) -> Search<'static> {
        Search::new().max_norm(Integer::from(Integer::u_pow_u(10, self.height)))
    }

    /// `number` as a rational combination of independent `constants`.
    pub(super) fn combination(
        &mut self,
        number: &Formula,
        constants: &[Formula],
    ) -> Option<Formula> {
        let formulas = std::iter::once(number).chain(constants);
        let values = formulas
            .map(|one| self.value(one))
            .collect::<Option<Vec<_>>>()?;
        match self.search().find(&values).ok()? {
            Outcome::Found(found) if found.coefficients[0] != 0 => {
                Some(writing::combination(&found.coefficients, constants))
            }
            _ => None,
        }
    }

    pub(super) fn minimal_polynomial(
        &mut self,
        number: &Formula,
        degree: usize,
    ) -> Option<Vec<Integer>> {
        let value = self.value(number)?;
        match self.search().minimal_polynomial(&value, degree).ok()? {
            Outcome::Found(found) => Some(found.coefficients),
            Outcome::None(_) => None,
        }
    }

    /// Adds to a `basis` each of the `candidates` that is no rational combination of it.
    pub(super) fn extend_basis(
        &mut self,
        basis: &mut Vec<Formula>,
        candidates: impl IntoIterator<Item = Formula>,
    ) {
        for candidate in candidates {
            let size = candidate.enclose_to_places(40);
            let is_zero = size.ok().is_none_or(|ball| ball.contains_zero());
            if !is_zero && (basis.is_empty() || self.combination(&candidate, basis).is_none()) {
                basis.push(candidate);
            }
        }
    }
}
