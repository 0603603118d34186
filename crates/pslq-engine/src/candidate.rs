//! The best near miss of a search that found nothing.
//!
//! A relation that holds to only g digits is among the shortest rows until the search has read
//! about that many, and is lost afterwards. So the digits are fed in small steps, and every row is
//! weighed at each.

use crate::algdep::{degree_in_view, is_out_of_view, newton_distance, normalised, powers};
use crate::matrix;
use crate::problem::{Problem, code_length};
use crate::run::Run;
use crate::search::{check_dimension, checked_problem};
use crate::{Error, Search, Value};
use rug::Integer;
use std::f64::consts::LOG10_2;

/// The digits beyond chance that a candidate needs: random numbers show one less than once in 100.
const MIN_EVIDENCE: f64 = 2.0;
/// A step feeds this many bits, or this share of those so far. Larger steps only miss candidates
/// that hold little longer than it takes to find them.
const LEAST_STEP: i64 = 8;
const STEP_SHARE: i64 = 16;

/// Integers that are no finding: their evidence is weak, or they hold to fewer digits than the
/// numbers are said to have.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Candidate {
    /// As in a [`Relation`](crate::Relation).
    pub coefficients: Vec<Integer>,
    /// The digits beyond chance, if the numbers are right to only `digits` digits.
    pub evidence: f64,
    /// It holds if the least accurate number is [trusted](Value::trusted_to) to this many digits.
    pub digits: u32,
    /// Whether it holds within the errors as they were given.
    pub within_errors: bool,
}

impl Search<'_> {
    /// The best candidate for a relation, after [`find`](Self::find) has found none. It takes a
    /// few times as long. A norm limit and a saved state do not apply.
    ///
    /// ```
    /// use pslq_engine::{Search, Value, rug::{Float, Rational}};
    ///
    /// let sloppy = Float::with_val(200, 7) / 3 + 1e-30;
    /// let values = [Value::exact(1), Value::from_float(&sloppy)?];
    /// let candidate = Search::new().candidate(&values)?.unwrap();
    /// assert_eq!(candidate.coefficients, [7, -3]);
    /// assert_eq!((candidate.digits, candidate.within_errors), (30, false));
    /// # Ok::<(), pslq_engine::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`find`](Self::find).
    pub fn candidate(mut self, values: &[Value]) -> Result<Option<Candidate>, Error> {
        self.scan(values, |candidate| {
            let mut coefficients = candidate.coefficients;
            matrix::make_first_positive(&mut coefficients);
            Some(Candidate {
                coefficients,
                ..candidate
            })
        })
    }

    /// The same for [`minimal_polynomial`](Self::minimal_polynomial). A polynomial is weighed by
    /// the distance to its root, since its square would have a far smaller value.
    ///
    /// # Errors
    /// As for [`minimal_polynomial`](Self::minimal_polynomial).
    pub fn candidate_polynomial(
        mut self,
        number: &Value,
        degree: usize,
    ) -> Result<Option<Candidate>, Error> {
        if number.is_exact() || is_out_of_view(number) {
            return Ok(None);
        }
        let degree = degree.min(degree_in_view(number));
        self.scan(&powers(number, degree)?, |candidate| {
            let coefficients = normalised(candidate.coefficients);
            let distance = newton_distance(&coefficients, number);
            let miss = distance.max(number.log_radius());
            let roots = (coefficients.len() as f64).log2();
            let bits = number.log_modulus() - miss - roots - code_length(&coefficients);
            Some(Candidate {
                evidence: (bits * LOG10_2).min(candidate.evidence),
                digits: number.digits_at(miss),
                within_errors: distance <= number.log_radius(),
                coefficients,
            })
        })
    }

    /// The row with the most evidence, once `weigh` has had its say. That never raises it.
    fn scan(
        &mut self,
        values: &[Value],
        weigh: impl Fn(Candidate) -> Option<Candidate>,
    ) -> Result<Option<Candidate>, Error> {
        let problem = checked_problem(values)?;
        let mut run = Run::new(&problem, self.standard(&|_| false), problem.last_level());
        let mut best: Option<Candidate> = None;
        loop {
            for row in &run.lattice.rows {
                let least = best.as_ref().map_or(MIN_EVIDENCE, |best| best.evidence);
                let is_better = |candidate: &Candidate| candidate.evidence > least;
                let candidate = near_miss(&problem, values, row).filter(is_better);
                best = candidate.and_then(&weigh).filter(is_better).or(best);
            }
            if run.is_exhausted() {
                return Ok(best);
            }
            let level = run.lattice.level;
            run.step(level + LEAST_STEP.max(level / STEP_SHARE));
            self.report(&run)?;
        }
    }
}

impl Run<'_> {
    /// The most digits beyond chance of a row that is no relation, were the errors large enough for it.
    /// Rows with too few for a finding may be passed over.
    pub(crate) fn near_evidence(&self) -> f64 {
        let evidence = |row: &Vec<Integer>| {
            let (residual, coefficients) = row.split_last()?;
            // Most rows are ruled out by their lengths in bits, which bound the evidence.
            let bits = |x: &Integer| i64::from(x.significant_bits());
            let largest_term = coefficients.iter().map(bits).max()? + self.problem.top;
            let spare = largest_term - bits(residual) - coefficients.iter().map(bits).sum::<i64>();
            if spare as f64 * LOG10_2 < f64::from(crate::MIN_EVIDENCE) {
                return None;
            }
            let tolerance = self.problem.log_tolerance(coefficients);
            let miss = tolerance.max(matrix::log2(residual));
            (tolerance.is_finite()).then(|| self.problem.evidence(coefficients, miss))
        };
        let rows = self.lattice.rows.iter().enumerate();
        let others = rows.filter(|(i, _)| !self.relation_rows.contains(i));
        others
            .filter_map(|(_, row)| evidence(row))
            .fold(0.0, f64::max)
    }
}

/// Whether Σ m_i x_i vanishes within the errors, whatever the evidence. The m_i are not all zero.
///
/// # Errors
/// Too few or too many numbers or digits.
pub fn is_relation(values: &[Value], coefficients: &[Integer]) -> Result<bool, Error> {
    check_dimension(values.len())?;
    let problem = Problem::new(values)?;
    let residual = matrix::dot(coefficients, &problem.numbers);
    Ok((problem.judge(coefficients, &residual, f64::NEG_INFINITY)).is_some())
}

/// A row of the lattice, with its whole residual laid to the number whose error counts most.
fn near_miss(problem: &Problem, values: &[Value], row: &[Integer]) -> Option<Candidate> {
    let (residual, coefficients) = row.split_last()?;
    let (tolerance, residual) = (problem.log_tolerance(coefficients), matrix::log2(residual));
    let evidence = problem.evidence(coefficients, tolerance.max(residual));
    if !tolerance.is_finite() || evidence < MIN_EVIDENCE {
        return None;
    }
    let shares = problem.log_error_terms(coefficients).zip(values);
    let (share, value) = shares.max_by(|a, b| a.0.total_cmp(&b.0))?;
    let within_errors = residual <= tolerance;
    // The errors of a problem are rounded up by 0.001 in their logarithm.
    let excess = if within_errors {
        0.0
    } else {
        residual - share + 0.002
    };
    Some(Candidate {
        coefficients: coefficients.to_vec(),
        evidence,
        digits: value.digits_at(value.log_radius() + excess),
        within_errors,
    })
}
