//! The numbers of a search in fixed point, and the judgement whether a vector is a relation.

use crate::matrix::{self, Matrix, log2, log2_sum};
use crate::reduction::{Column, Lattice};
use crate::value::{check_span, check_spans};
use crate::{Error, Relation, Value};
use rug::Integer;
use std::f64::consts::LOG10_2;

/// The unit of the fixed point lies this many bits below the smallest error.
const GUARD_BITS: f64 = 10.0;

#[derive(Clone)]
pub(crate) struct Problem {
    /// The numbers, all multiplied by one factor and rounded.
    pub numbers: Vec<Integer>,
    /// log2 of their errors, rounding included; −∞ for an exact one.
    pub log_errors: Vec<f64>,
    /// The bits of the largest number. At level l the search sees its leading l bits.
    pub top: i64,
    /// log2 of what a number that vanishes within its error is compared with: the largest of the
    /// numbers that do not, or else 1.
    reference: f64,
    /// For complex numbers, their real and imaginary parts; `numbers` are then a mixture of them.
    parts: Vec<Problem>,
    /// log2 of the norm up to which these have the relations of the numbers that were given.
    pub log_reach: f64,
    /// The factor of the numbers: an integer, and the exponent of a power of two.
    pub scale: (Integer, isize),
}

impl Problem {
    pub(crate) fn new(values: &[Value]) -> Result<Self, Error> {
        if values.iter().all(Value::is_real) {
            return Self::real(values);
        }
        let (re, im): (Vec<_>, Vec<_>) = values.iter().map(|value| value.parts().into()).unzip();
        Ok(Self {
            parts: vec![Self::real(&re)?, Self::real(&im)?],
            ..Self::real(&crate::complex::projected(values)?)?
        })
    }

    fn real(values: &[Value]) -> Result<Self, Error> {
        let mut denominator = Integer::from(1);
        for value in values.iter().filter(|value| value.is_exact()) {
            denominator.lcm_mut(value.mid.denom());
            check_span(log2(&denominator))?;
        }
        let log_denominator = log2(&denominator);
        let finest = values
            .iter()
            .filter(|value| !value.is_exact())
            .map(|value| value.log_error)
            .reduce(f64::min);
        let mut shift = finest.map_or(0.0, |finest| (GUARD_BITS - finest - log_denominator).ceil());
        if values.iter().any(Value::is_exact) {
            shift = shift.max(0.0);
        }
        for value in values {
            let bits = value.log_size().max(value.log_error) + log_denominator + shift;
            check_spans(values.len(), bits)?;
        }
        let numbers: Vec<_> = values
            .iter()
            .map(|value| value.scaled(&denominator, shift as isize))
            .collect();
        // The rounding adds at most 2^−11 of an error, which is less than 0.001 in its logarithm.
        let log_errors: Vec<_> = values
            .iter()
            .map(|value| value.log_error + log_denominator + shift + 0.001)
            .collect();
        let sizes = numbers
            .iter()
            .map(log2)
            .zip(&log_errors)
            .filter(|(size, error)| size > *error);
        let reference = sizes
            .map(|(size, _)| size)
            .reduce(f64::max)
            .unwrap_or(log_denominator + shift);
        let scale = (denominator, shift as isize);
        Ok(Self::from_parts(numbers, log_errors, reference, scale))
    }

    fn from_parts(
        numbers: Vec<Integer>,
        log_errors: Vec<f64>,
        reference: f64,
        scale: (Integer, isize),
    ) -> Self {
        let sizes = numbers
            .iter()
            .map(|number| i64::from(number.significant_bits()));
        let top = sizes
            .chain(log_errors.iter().map(|error| error.ceil() as i64))
            .max()
            .unwrap_or(0);
        Self {
            numbers,
            log_errors,
            top,
            reference,
            parts: Vec::new(),
            log_reach: f64::INFINITY,
            scale,
        }
    }

    /// The numbers at these positions.
    pub(crate) fn select(&self, positions: &[usize]) -> Self {
        let numbers = positions.iter().map(|&i| self.numbers[i].clone()).collect();
        let log_errors = positions.iter().map(|&i| self.log_errors[i]).collect();
        Self {
            parts: self
                .parts
                .iter()
                .map(|part| part.select(positions))
                .collect(),
            log_reach: self.log_reach,
            ..Self::from_parts(numbers, log_errors, self.reference, self.scale.clone())
        }
    }

    /// For each number, the level at which the search has seen all its good bits.
    fn onsets(&self) -> impl Iterator<Item = i64> {
        let onset = |error: &f64| {
            if error.is_finite() {
                self.top - error.floor() as i64
            } else {
                Column::NEVER
            }
        };
        self.log_errors.iter().map(onset)
    }

    /// The level at which the coarsest number is used up.
    pub(crate) fn first_onset(&self) -> i64 {
        self.onsets().min().unwrap_or(0).min(self.last_level())
    }

    /// The level at which no two numbers have good bits left. If two are exact, it is high enough
    /// for every relation among the exact ones to have appeared.
    pub(crate) fn last_level(&self) -> i64 {
        let mut onsets: Vec<i64> = self.onsets().collect();
        onsets.sort_unstable();
        match onsets[onsets.len().saturating_sub(2)] {
            Column::NEVER => 2 * self.top + onsets.len() as i64 + 8,
            level => level,
        }
    }

    /// The lattice of rows (m, m·x), for the rows m of `basis`.
    ///
    /// Once a number is used up, its coefficient is weighted so as to grow like the error that it
    /// brings into m·x. So the better numbers go on being read, and a true relation stays short.
    pub(crate) fn lattice(&self, mut basis: Matrix, level: i64) -> Lattice {
        for row in &mut basis {
            row.push(matrix::dot(row, &self.numbers));
        }
        let weights = self.onsets().map(|onset| Column { exponent: 0, onset });
        let columns = weights
            .chain([Column {
                exponent: -self.top,
                onset: 0,
            }])
            .collect();
        Lattice {
            rows: basis,
            columns,
            level,
        }
    }

    /// log2 of a bound on |row|/|m| for every true relation m.
    ///
    /// With weights w, scale C and errors e, the row is (w·m, C m·x), and |m·x| ≤ |m||e|. So
    /// |row|² ≤ |m|² (max w² + C²|e|²).
    pub(crate) fn log_stretch(&self, level: i64) -> f64 {
        let weight = self.onsets().map(|onset| level - onset).fold(0, i64::max);
        let errors = self
            .log_errors
            .iter()
            .map(|error| 2.0 * (error + (level - self.top) as f64));
        log2_sum(errors.chain([2.0 * weight as f64])) / 2.0
    }

    /// Accepts `coefficients`, whose sum with the numbers is `residual`, if the errors explain
    /// the residual and the evidence reaches `min_evidence`.
    pub(crate) fn judge(
        &self,
        coefficients: &[Integer],
        residual: &Integer,
        min_evidence: f64,
    ) -> Option<Relation> {
        let terms = || {
            coefficients
                .iter()
                .zip(&self.log_errors)
                .filter(|(m, _)| **m != 0)
        };
        let rough = terms()
            .map(|(m, error)| f64::from(m.significant_bits()) + error)
            .reduce(f64::max)?;
        if *residual != 0 && f64::from(residual.significant_bits()) > rough + 10.0 {
            return None;
        }
        let tolerance = self.log_tolerance(coefficients);
        let explains = |part: &Self| {
            log2(&matrix::dot(coefficients, &part.numbers)) <= part.log_tolerance(coefficients)
        };
        if log2(residual) > tolerance || !self.parts.iter().all(explains) {
            return None;
        }
        let evidence = self.evidence(coefficients, tolerance);
        // Two numbers that were given as equal are equal, however few their digits.
        let obvious =
            *residual == 0 && terms().count() <= 2 && terms().all(|(m, _)| *m.as_abs() == 1);
        (evidence >= min_evidence || obvious).then(|| Relation {
            coefficients: coefficients.to_vec(),
            evidence: evidence.max(0.0),
        })
    }

    /// log2 |m_i| e_i for each i.
    pub(crate) fn log_error_terms(
        &self,
        coefficients: &[Integer],
    ) -> impl Iterator<Item = f64> + Clone {
        let terms = coefficients.iter().zip(&self.log_errors);
        terms.map(|(m, error)| log2(m) + error)
    }

    /// log2 Σ |m_i| e_i.
    pub(crate) fn log_tolerance(&self, coefficients: &[Integer]) -> f64 {
        log2_sum(self.log_error_terms(coefficients))
    }

    /// If the digits are random, a fixed m passes with probability about tolerance/S, where S is
    /// the largest inexact term |m_i x_i|. Give each m a code of L(m) bits, with Σ 2^−L(m) ≤ 1.
    /// Then some m passes with log2(S/tolerance) − L(m) ≥ E with probability at most about 2^−E.
    pub(crate) fn evidence(&self, coefficients: &[Integer], tolerance: f64) -> f64 {
        if tolerance == f64::NEG_INFINITY {
            return f64::INFINITY;
        }
        let mut largest_term = f64::NEG_INFINITY;
        for ((m, number), &error) in coefficients.iter().zip(&self.numbers).zip(&self.log_errors) {
            if error.is_finite() {
                let size = if log2(number) > error {
                    log2(number)
                } else {
                    self.reference
                };
                largest_term = largest_term.max(log2(m) + size);
            }
        }
        (largest_term - tolerance - code_length(coefficients)) * LOG10_2
    }
}

/// The shorter of two codes, and a bit that says which: one length for all entries, or one each.
pub(crate) fn code_length(coefficients: &[Integer]) -> f64 {
    // A length b ≥ 0 has probability 1/((b + 1)(b + 2)), and 2^b signed integers have that length.
    let length_code = |bits: f64| ((bits + 1.0) * (bits + 2.0)).log2();
    let lengths = coefficients.iter().map(|m| f64::from(m.significant_bits()));
    let longest = lengths.clone().fold(0.0, f64::max);
    let shared = length_code(longest) + coefficients.len() as f64 * (longest + 1.0);
    let separate: f64 = lengths.map(|bits| length_code(bits) + bits).sum();
    1.0 + shared.min(separate)
}
