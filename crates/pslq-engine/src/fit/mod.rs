//! Many targets in one basis: one search among the basis, and a rounding for each target.
//!
//! The search is stopped now and then (`stops`), and some targets are rounded against its lattice (`planes`). It ends
//! when each has a relation or has run out of digits. A target that is left gets a search of its own (`alone`) where
//! that is quick, or where the basis is so uneven in accuracy that the shared one could not read it all.

mod alone;
mod planes;
mod question;
mod state;
mod stops;

pub use state::FitState;

use crate::echelon::DenseEchelon;
use crate::matrix;
use crate::run::{Run, Standard};
use crate::search::digits_for_bits;
use crate::{Bound, Error, MAX_DIMENSION, Reason, Relation, Search, Value};
use question::Question;
use rayon::prelude::*;
use rug::Integer;
use serde::{Deserialize, Serialize};
use work_observer::{Observer, Progress};

/// A target is read to this many bits above its error.
const ERROR_MARGIN: f64 = 3.0;
/// One level is well beyond another if it is higher by this share.
const BEYOND_SHARE: i64 = 4;

/// The numbers of a [fit](Search::fit) again, with errors that are at least as wide.
#[derive(Clone, Copy, Debug)]
pub struct Doubt<'a> {
    /// In the same order, and with the same midpoints.
    pub values: &'a [Value],
    /// The digits beyond chance that a relation needs if it holds only within these errors.
    pub min_evidence: f64,
}

/// A relation that gives one number in terms of the basis.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fitted {
    /// The number's own coefficient is the last that is not zero, and is positive.
    pub relation: Relation,
    /// Whether it may hold only within the errors of the [`Doubt`].
    pub is_doubted: bool,
}

/// What a [fit](Search::fit) found. No relation has a dependent number of the basis but its own.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fits {
    /// For each number of the basis that follows from earlier ones, in order, its relation over the basis.
    pub dependent: Vec<Fitted>,
    /// No relation among the other numbers of the basis has a smaller norm; `None` if there are not two.
    pub bound: Option<Bound>,
    /// For each target, its relation over the basis and itself, or a bound on any that has it.
    pub targets: Vec<Result<Fitted, Bound>>,
    /// The digits that the search among the basis read.
    pub digits: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
enum Stage {
    Open,
    /// The rounding has had all its digits.
    Rounded,
    Settled,
}

struct Answer {
    stage: Stage,
    found: Option<Fitted>,
    log_bound: f64,
    /// The level at which the target's error comes into view.
    onset: i64,
}

struct Fitting<'a> {
    question: &'a Question<'a>,
    observer: &'a dyn Observer,
    run: Run<'a>,
    answers: Vec<Answer>,
    /// The level of the next rounding.
    stop: i64,
    /// The last level at which a rounding gave a relation, or 0.
    last_success: i64,
}

impl Search<'_> {
    /// Writes each of the `values` after the first `size` in terms of those, which are the basis.
    ///
    /// However many targets there are, this costs little more than one search, and reads little more than
    /// the digits that the hardest needs. A relation is still judged on all digits. The observer is offered
    /// a [`FitState`], which `state` takes back. No other option applies.
    ///
    /// ```
    /// use pslq_engine::{Search, Value, rug::Float};
    ///
    /// let logs = [2, 3, 18, 5].map(|k| Value::from_float(&Float::with_val(200, k).ln()).unwrap());
    /// let fits = Search::new().fit(&logs, 2, None, None)?;
    /// assert_eq!(fits.targets[0].as_ref().unwrap().relation.coefficients, [-1, -2, 1]);
    /// assert!(fits.targets[1].is_err());
    /// # Ok::<(), pslq_engine::Error>(())
    /// ```
    ///
    /// # Errors
    /// No basis, too large a one or too many digits in it, a foreign state, or cancellation.
    ///
    /// # Panics
    /// If the `doubt` has another count of numbers.
    pub fn fit(
        self,
        values: &[Value],
        size: usize,
        doubt: Option<Doubt<'_>>,
        state: Option<&FitState>,
    ) -> Result<Fits, Error> {
        match size {
            MAX_DIMENSION.. => return Err(Error::TooManyValues(size + 1)),
            _ if size == 0 || size > values.len() => return Err(Error::TooFewValues),
            _ => {}
        }
        let doubt = doubt.unwrap_or(Doubt {
            values,
            min_evidence: f64::INFINITY,
        });
        assert_eq!(doubt.values.len(), values.len());
        let question = &Question::new(values, size, doubt)?;
        let standard = Standard {
            min_evidence: f64::NEG_INFINITY,
            confirm: &|row| question.judge_basis(row).is_some(),
        };
        let mut fitting = Fitting::new(question, standard, self.observer.unwrap_or(&()));
        if let Some(state) = state {
            state.restore(&mut fitting, standard)?;
        }
        fitting.round_all()?;
        fitting.search_alone()?;
        Ok(fitting.finish())
    }
}

impl<'a> Fitting<'a> {
    fn new(question: &'a Question<'a>, standard: Standard<'a>, observer: &'a dyn Observer) -> Self {
        let problem = &question.problem;
        let answer = |target: usize| {
            let (found, [size, error]) = (question.obvious(target), question.magnitudes(target));
            // |p||x| ≥ |p·x| = q|u|, and no x exceeds 2^(top + 1).
            let room = problem.top as f64 + 2.0 + (question.size as f64).log2() / 2.0;
            let log_bound = if size > error + 1.0 { size - room } else { 0.0 };
            Answer {
                stage: found.as_ref().map_or(Stage::Open, |_| Stage::Settled),
                found,
                log_bound: log_bound.clamp(0.0, problem.top as f64),
                onset: (problem.top as f64 - error - ERROR_MARGIN).clamp(0.0, 1e15) as i64,
            }
        };
        let count = question.targets().len();
        let mut fitting = Self {
            question,
            observer,
            run: Run::new(problem, standard, problem.last_level()),
            answers: (0..count).into_par_iter().map(answer).collect(),
            stop: 0,
            last_success: 0,
        };
        fitting.stop = fitting.next_stop();
        fitting
    }

    fn at(&self, stage: Stage) -> Vec<usize> {
        Vec::from_iter((0..self.answers.len()).filter(|&i| self.answers[i].stage == stage))
    }

    fn report(&self, is_resumable: bool) -> Result<(), Error> {
        let count = self.answers.len();
        let found = self
            .answers
            .iter()
            .filter(|one| one.found.is_some())
            .count();
        let detail = std::fmt::from_fn(|f| write!(f, "{found} of {count} found"));
        let levels = [self.run.lattice.level, self.run.last_level];
        let [used, total] = levels.map(digits_for_bits);
        let progress = Progress::new("fit", &detail).counted(used, total);
        let state = || Box::new(FitState::of(self)) as _;
        Ok(match is_resumable {
            true => progress.resumable(&state).report(self.observer),
            false => progress.report(self.observer),
        }?)
    }

    fn advance_to(&mut self, level: i64) -> Result<(), Error> {
        while self.run.lattice.level < level && !self.run.is_exhausted() && !self.run.is_complete()
        {
            self.run.step(level);
            self.report(true)?;
        }
        Ok(())
    }

    fn finish(self) -> Fits {
        let (question, run) = (self.question, &self.run);
        let echelon = DenseEchelon::new(run.relations.iter().cloned());
        // A combination of relations is as credible as the weakest of them.
        let judged = Vec::from_iter(
            run.relations
                .iter()
                .filter_map(|row| question.judge_basis(row)),
        );
        let weakest = (judged.iter()).fold(f64::INFINITY, |e, one| one.relation.evidence.min(e));
        let combined = |mut coefficients: Vec<Integer>, evidence: f64, is_doubted: bool| {
            if matrix::pivot(&coefficients).is_some_and(|own| coefficients[own] < 0) {
                matrix::negate(&mut coefficients);
            }
            let relation = Relation {
                coefficients,
                evidence,
            };
            Fitted {
                relation,
                is_doubted,
            }
        };
        let dependent = |(_, row): (usize, Vec<Integer>)| {
            let own = question.judge_basis(&row).map(|one| one.relation.evidence);
            let is_doubted = question.is_doubted(&row);
            combined(row, own.unwrap_or(weakest), is_doubted)
        };
        let target = |(i, answer): (usize, Answer)| {
            let bound = || Bound::new(answer.log_bound, Reason::Precision);
            let found = answer.found.ok_or_else(bound)?;
            let row = echelon.reduce(found.relation.coefficients.clone());
            let reduced = combined(row, found.relation.evidence.min(weakest), true);
            if reduced.relation.coefficients == found.relation.coefficients {
                return Ok(found);
            }
            Ok(question
                .judge(i, &reduced.relation.coefficients)
                .unwrap_or(reduced))
        };
        Fits {
            dependent: echelon.rows(question.size).map(dependent).collect(),
            bound: (!run.is_complete()).then(|| Bound::new(run.log_bound, Reason::Precision)),
            targets: self
                .answers
                .into_par_iter()
                .enumerate()
                .map(target)
                .collect(),
            digits: digits_for_bits(run.lattice.level),
        }
    }
}

fn is_beyond(level: i64, other: i64) -> bool {
    level > other + other / BEYOND_SHARE
}
