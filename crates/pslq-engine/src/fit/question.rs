//! The numbers of a fit, and the judgement whether a vector is a relation among them.

use super::planes::Target;
use super::{Doubt, Fitted};
use crate::matrix::{self, log2};
use crate::problem::Problem;
use crate::{Error, MIN_EVIDENCE, Value, complex};
use rug::{Integer, Rational};
use std::borrow::Cow;

pub(super) struct Question<'a> {
    /// How many of the numbers are the basis. The targets follow.
    pub size: usize,
    strict: &'a [Value],
    pub doubt: Doubt<'a>,
    /// The basis under the wider errors, which is what the lattice reads.
    pub problem: Problem,
    strict_problem: Problem,
    /// As in `complex`, if the basis is not real.
    tau: Option<Rational>,
}

fn holding(problem: &Problem, row: &[Integer], evidence: f64, is_doubted: bool) -> Option<Fitted> {
    let relation = problem.judge(row, &matrix::dot(row, &problem.numbers), evidence)?;
    Some(Fitted {
        relation,
        is_doubted,
    })
}

impl<'a> Question<'a> {
    pub(super) fn new(strict: &'a [Value], size: usize, doubt: Doubt<'a>) -> Result<Self, Error> {
        let basis = &doubt.values[..size];
        let is_complex = !basis.iter().all(Value::is_real);
        Ok(Self {
            size,
            strict,
            doubt,
            problem: Problem::new(basis)?,
            strict_problem: Problem::new(&strict[..size])?,
            tau: is_complex.then(|| complex::multiplier(basis)).transpose()?,
        })
    }

    /// Under the wider errors.
    pub(super) fn targets(&self) -> &'a [Value] {
        &self.doubt.values[self.size..]
    }

    /// The numbers at these positions of the basis and then one target, under both kinds of error.
    pub(super) fn with_target(&self, positions: &[usize], target: usize) -> [Vec<Value>; 2] {
        [self.strict, self.doubt.values].map(|values| {
            let positions = positions.iter().copied().chain([self.size + target]);
            positions.map(|i| values[i].clone()).collect()
        })
    }

    /// Judges a row over the basis.
    pub(super) fn judge_basis(&self, row: &[Integer]) -> Option<Fitted> {
        holding(&self.strict_problem, row, MIN_EVIDENCE.into(), false)
            .or_else(|| holding(&self.problem, row, self.doubt.min_evidence, true))
    }

    /// Whether a row over the basis misses the narrower errors.
    pub(super) fn is_doubted(&self, row: &[Integer]) -> bool {
        holding(&self.strict_problem, row, f64::NEG_INFINITY, false).is_none()
    }

    /// Judges a row over the basis and one target, as a search among just those would. So no target,
    /// however large or small, bears on another.
    pub(super) fn judge(&self, target: usize, row: &[Integer]) -> Option<Fitted> {
        let under = |values: &[Value], evidence: f64, is_doubted: bool| {
            let values = [&values[..self.size], &values[self.size + target..][..1]].concat();
            holding(&Problem::new(&values).ok()?, row, evidence, is_doubted)
        };
        under(self.strict, MIN_EVIDENCE.into(), false)
            .or_else(|| under(self.doubt.values, self.doubt.min_evidence, true))
    }

    /// A target that may be zero, or that was given as equal to a number of the basis. Neither needs the
    /// digits that a rounding does.
    pub(super) fn obvious(&self, target: usize) -> Option<Fitted> {
        let value = &self.targets()[target];
        let mut row = Vec::from_iter(matrix::unit_row(self.size + 1, self.size));
        if value.log_modulus() > value.log_radius() {
            let is_same = |other: &Value| {
                other.mid == value.mid && other.log_modulus() == value.log_modulus()
            };
            row[self.strict[..self.size].iter().position(is_same)?] = (-1).into();
        }
        self.judge(target, &row)
    }

    /// The real number that stands for a target. Beside a real basis, that is its real part.
    fn projected(&self, target: usize) -> Cow<'a, Value> {
        let value = &self.targets()[target];
        match &self.tau {
            Some(tau) => Cow::Owned(complex::project(value, tau)),
            None => Cow::Borrowed(value),
        }
    }

    /// log2 of the size and of the error of a target, on the scale of the basis.
    pub(super) fn magnitudes(&self, target: usize) -> [f64; 2] {
        let (value, (factor, shift)) = (self.projected(target), &self.problem.scale);
        [value.log_size(), value.log_error].map(|log| log + log2(factor) + *shift as f64)
    }

    pub(super) fn scaled(&self, target: usize, fraction_bits: u32) -> Target {
        let (factor, shift) = &self.problem.scale;
        Target {
            number: (self.projected(target)).scaled(factor, shift + fraction_bits as isize),
            log_error: self.magnitudes(target)[1],
        }
    }
}
