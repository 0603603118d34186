//! The options of a search, and the search for one relation or for all.

use crate::matrix::log2;
use crate::problem::Problem;
use crate::run::{Run, Standard};
use crate::{Bound, Error, MAX_DIMENSION, Outcome, Reason, Relation, RelationBasis, State, Value};
use rug::Integer;
use std::f64::consts::{LOG2_10, LOG10_2};
use work_observer::{Observer, Progress};

/// The digits beyond chance that every relation needs: one false alarm in a million searches.
pub const MIN_EVIDENCE: u32 = 6;

type Factoring<'a> = &'a dyn Fn(&[Integer]) -> Option<Vec<Vec<Integer>>>;

/// A search with options. [`find_relation`](crate::find_relation) is the short form.
///
/// ```
/// use pslq_engine::{Outcome, Reason, Search, Value, rug::Float};
///
/// let logs = [2, 3, 5].map(|p| Value::from_float(&Float::with_val(200, p).ln()).unwrap());
/// let Outcome::None(bound) = Search::new().max_norm(1000).find(&logs)? else { panic!() };
/// assert!(bound.norm > 1000 && bound.reason == Reason::MaxNorm);
/// # Ok::<(), pslq_engine::Error>(())
/// ```
#[derive(Default)]
#[must_use]
pub struct Search<'a> {
    pub(crate) max_norm: Option<Integer>,
    held_back: u32,
    pub(crate) factor: Option<Factoring<'a>>,
    pub(crate) observer: Option<&'a dyn Observer>,
    pub(crate) state: Option<State>,
    /// Where the first search ended, if short follow-up searches come after it. The observer is
    /// given this state and not theirs, which would be of no use without its result. Or where it
    /// first saw a near miss.
    first_result: Option<State>,
    /// For [`Bound::near_evidence`].
    pub(crate) near_evidence: f64,
}

pub(crate) fn digits_for_bits(bits: i64) -> u64 {
    (bits as f64 * LOG10_2) as u64
}

impl<'a> Search<'a> {
    /// A search that goes on until it finds a relation or the digits run out.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops as soon as no relation can have a Euclidean norm of `norm` or less.
    pub fn max_norm(mut self, norm: impl Into<Integer>) -> Self {
        self.max_norm = Some(norm.into());
        self
    }

    /// Hides the last `digits` digits from the search. A relation must hold on them too, and must
    /// have that many digits of evidence.
    pub fn hold_back(mut self, digits: u32) -> Self {
        self.held_back = digits;
        self
    }

    /// Lends [`minimal_polynomial`](Self::minimal_polynomial) a way to get the irreducible factors of
    /// a polynomial, which is far quicker than searching for them. It may answer `None`.
    pub fn factoring(mut self, factor: Factoring<'a>) -> Self {
        self.factor = Some(factor);
        self
    }

    /// Tells `observer` of the digits that have been read, and offers it a [`State`], after each step.
    /// If it breaks, the search ends with [`Error::Cancelled`].
    pub fn observe(mut self, observer: &'a dyn Observer) -> Self {
        self.observer = Some(observer);
        self
    }

    /// Goes on from a [`Progress::state`] of the same search on the same numbers.
    pub fn resume(mut self, state: State) -> Self {
        self.state = Some(state);
        self
    }

    /// Looks for one relation. Its first nonzero coefficient is positive.
    ///
    /// A relation above [`max_norm`](Self::max_norm) is returned only if several exist and a
    /// shorter combination of them cannot be ruled out.
    ///
    /// # Errors
    /// Too few or too many numbers or digits, a foreign state, or cancellation.
    pub fn find(mut self, values: &[Value]) -> Result<Outcome, Error> {
        self.find_confirmed(values, &|_| true)
    }

    /// Looks for a basis of all relations, reading every digit.
    ///
    /// ```
    /// use pslq_engine::{Search, Value, rug::Float};
    ///
    /// let logs = [2, 3, 6, 12].map(|k| Value::from_float(&Float::with_val(200, k).ln()).unwrap());
    /// assert_eq!(Search::new().find_all(&logs)?.relations.len(), 2);
    /// # Ok::<(), pslq_engine::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`find`](Self::find).
    pub fn find_all(mut self, values: &[Value]) -> Result<RelationBasis, Error> {
        let problem = checked_problem(values)?;
        let run = self.drive(&problem, i64::MAX, &|_| true, |_| false)?;
        let bound = (!run.is_complete()).then(|| self.bound(run.log_bound));
        Ok(RelationBasis {
            relations: run.reduced_relations(),
            bound,
        })
    }

    pub(crate) fn find_confirmed(
        &mut self,
        values: &[Value],
        confirm: &(dyn Fn(&[Integer]) -> bool + Sync),
    ) -> Result<Outcome, Error> {
        let problem = checked_problem(values)?;
        let limit = self
            .max_norm
            .clone()
            .map(|norm| norm.max(Integer::new()).square());
        let wanted = |relation: &Relation| {
            limit
                .as_ref()
                .is_none_or(|limit| relation.norm_squared() <= *limit)
        };
        let run = self.drive(&problem, i64::MAX, confirm, |run| {
            run.found_relations().iter().any(wanted)
        })?;
        if self.observer.is_some() {
            self.first_result.get_or_insert_with(|| State::of(&run));
        }
        let mut relations = run.found_relations();
        if !relations.iter().any(wanted) {
            relations = run.reduced_relations();
        }
        if relations.is_empty() {
            return Ok(Outcome::None(self.bound(run.log_bound)));
        }
        if !wanted(&relations[0]) {
            let rows: Vec<_> = relations
                .iter()
                .map(|relation| relation.coefficients.clone())
                .collect();
            let inside = crate::lattice::shortest_square_bound(&rows);
            if limit.is_some_and(|limit| inside > limit) {
                let mut bound = self.bound(run.log_bound);
                if run.is_complete() || bound.norm.clone().square() > inside {
                    bound = Bound {
                        norm: inside.sqrt(),
                        reason: Reason::MaxNorm,
                        ..bound
                    };
                }
                return Ok(Outcome::None(bound));
            }
        }
        Ok(Outcome::Found(relations.swap_remove(0)))
    }

    /// A relation that shows by `last_level`. Nothing is claimed if there is none.
    pub(crate) fn glance(
        &mut self,
        problem: &Problem,
        last_level: i64,
        confirm: &(dyn Fn(&[Integer]) -> bool + Sync),
    ) -> Result<Option<Relation>, Error> {
        let run = self.drive(problem, last_level, confirm, |run| {
            !run.relations.is_empty()
        })?;
        let found = run.found_relations().into_iter().next();
        if found.is_some() && self.observer.is_some() {
            self.first_result.get_or_insert_with(|| State::of(&run));
        }
        Ok(found)
    }

    pub(crate) fn standard<'p>(
        &self,
        confirm: &'p (dyn Fn(&[Integer]) -> bool + Sync),
    ) -> Standard<'p> {
        Standard {
            min_evidence: f64::from(self.held_back.max(MIN_EVIDENCE)),
            confirm,
        }
    }

    pub(crate) fn held_back_bits(&self) -> i64 {
        (f64::from(self.held_back) * LOG2_10).ceil() as i64
    }

    /// Shows `run` to the observer.
    pub(crate) fn report(&self, run: &Run<'_>) -> Result<(), Error> {
        self.show(run, None)
    }

    /// The same, but a copy of the search is `saved` and not its present state.
    fn show(&self, run: &Run<'_>, saved: Option<&State>) -> Result<(), Error> {
        let Some(observer) = self.observer else {
            return Ok(());
        };
        let saved = self.first_result.as_ref().or(saved);
        let state = || Box::new(saved.cloned().unwrap_or_else(|| State::of(run))) as _;
        let exponent = (run.log_bound * LOG10_2) as u64;
        let bound = std::fmt::from_fn(|f| write!(f, "norm at least 10^{exponent}"));
        let [used, total] = [run.lattice.level, run.last_level].map(digits_for_bits);
        let progress = Progress::new("search", &bound).counted(used, total);
        Ok(progress.resumable(&state).report(observer)?)
    }

    fn drive<'p>(
        &mut self,
        problem: &'p Problem,
        last_level: i64,
        confirm: &'p (dyn Fn(&[Integer]) -> bool + Sync),
        satisfied: impl Fn(&Run<'_>) -> bool,
    ) -> Result<Run<'p>, Error> {
        let n = problem.numbers.len();
        let _span = tracing::debug_span!("search", dimension = n).entered();
        let last_level = last_level.min(problem.last_level() - self.held_back_bits());
        let mut run = match self.state.take() {
            Some(state) => state.restore(problem, self.standard(confirm), last_level)?,
            None => {
                let ceiling = self.ceiling(0, 0.0, n);
                let run =
                    Run::with_head_start(problem, self.standard(confirm), last_level, ceiling);
                self.report(&run)?;
                run
            }
        };
        while !(run.is_exhausted()
            || run.is_complete()
            || satisfied(&run)
            || self.bound(run.log_bound).reason == Reason::MaxNorm)
        {
            if run.has_peaked() {
                self.note_near_misses(&run);
            }
            // A state is saved only between steps, so the turns are taken again after a break.
            let before = (run.strengthening() > 0).then(|| State::of(&run));
            for turn in 0..run.strengthening() {
                if run.relations.is_empty() {
                    run.strengthen(turn);
                    self.show(&run, before.as_ref())?;
                }
            }
            if !run.relations.is_empty() && before.is_some() {
                continue;
            }
            if before.is_some() {
                self.note_near_misses(&run);
            }
            run.step(self.ceiling(run.lattice.level, run.log_bound, n));
            self.report(&run)?;
        }
        self.note_near_misses(&run);
        Ok(run)
    }

    /// A near miss may leave the basis again, once the better numbers are read beyond its error. So the
    /// state in which it was first seen is the one to resume from.
    fn note_near_misses(&mut self, run: &Run<'_>) {
        let evidence = run.near_evidence();
        if evidence >= f64::from(MIN_EVIDENCE) {
            self.near_evidence = self.near_evidence.max(evidence);
            if self.observer.is_some() {
                self.first_result.get_or_insert_with(|| State::of(run));
            }
        }
    }

    /// A level at which the bound should have passed the norm that was asked for. It gains about
    /// one bit for every n that are fed.
    fn ceiling(&self, level: i64, log_bound: f64, n: usize) -> i64 {
        let missing = |norm: &Integer| ((log2(norm) - log_bound).max(0.0) as i64 + 2) * n as i64;
        self.max_norm
            .as_ref()
            .map_or(i64::MAX, |norm| level + missing(norm))
    }

    pub(crate) fn bound(&self, log_norm: f64) -> Bound {
        let mut bound = Bound::new(log_norm, Reason::Precision);
        bound.near_evidence = self.near_evidence;
        if self
            .max_norm
            .as_ref()
            .is_some_and(|limit| bound.norm > *limit)
        {
            bound.reason = Reason::MaxNorm;
        }
        bound
    }
}

pub(crate) fn check_dimension(dimension: usize) -> Result<(), Error> {
    match dimension {
        0 | 1 => Err(Error::TooFewValues),
        2..=MAX_DIMENSION => Ok(()),
        _ => Err(Error::TooManyValues(dimension)),
    }
}

pub(crate) fn checked_problem(values: &[Value]) -> Result<Problem, Error> {
    check_dimension(values.len())?;
    let Some((values, log_reach)) = crate::gaps::narrowed(values) else {
        return Problem::new(values);
    };
    let mut problem = Problem::new(&values)?;
    problem.log_reach = log_reach;
    Ok(problem)
}
