//! The order of the work: stored certificates, numerical checks, fields, searches and exact checks.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use formula_mp::Equation;
use rayon::prelude::*;
use verify::proof::{Method, Proof, ProofError, Statement, Theorem};

use crate::Error;
use crate::engine::{Engine, FieldSearch, FiveTerms};
use crate::goal::{Goal, Prepared, prepare};

/// Most false equations show at this many places. Only those that resist a proof are checked further.
const GLANCE_DIGITS: u32 = 40;

/// The [work](FieldSearch::work) of a field's first search, unless it is the only field. A totally real field gets
/// no more, since it has a proof without a search. It takes a few tenths of a second.
const BRIEF: usize = 1500;
/// Above this degree that much work takes many seconds, so a totally real field gets a single turn.
const MOST_BRIEF_DEGREE: usize = 48;
/// Certificates are written after at least this much work, so that there are some for each thread.
const BETWEEN_CERTIFICATES: usize = 500;

/// Why there is no search for an equation that [`prepare`] leaves open.
const NO_CANCELLING: &str = "its logarithms do not cancel by any relations that were found";
/// Why a search is not tried again.
const TOO_HIGH: &str = "one of its points is too high for the search";

/// What has been found out about one equation.
pub(crate) enum Finding {
    /// Its stored certificate has passed the check.
    Confirmed(Box<Theorem>),
    /// This new certificate has passed it.
    Proved(Box<(Proof, Theorem)>),
    False,
    /// It holds numerically, at a first glance.
    Holds,
    /// It holds numerically, and has no search for a proof. The reason is a clause that can follow "but".
    NoMethod(String),
    Refused(Error),
}

/// What the work and the thread that waits for it share.
#[derive(Default)]
pub(crate) struct Signals {
    /// The relations that the present search has found.
    pub relations: AtomicUsize,
    /// Nobody waits for the work any more.
    pub is_abandoned: AtomicBool,
}

/// The work has been abandoned, or has sent a refusal.
pub(crate) struct Stopped;

/// The work on some equations. Each finding is sent as soon as it is made, with the equation's position.
pub(crate) struct Work {
    pub proofs: Vec<Proof>,
    /// The search above weight 2, if there is one.
    pub higher: Option<Engine>,
    pub findings: Sender<(usize, Finding)>,
    pub signals: Arc<Signals>,
    pub start: Instant,
    /// The time after the start at which the searches stop, and that at which the work is abandoned.
    pub search_limit: Duration,
    pub limit: Duration,
}

/// An equation that is still to be proved, and its position.
type Open = (usize, Box<Goal>);

/// The same during a search, with the position of its goal there.
type Waiting<'g> = (usize, (&'g Goal, usize));

impl Work {
    pub(crate) fn run(&self) -> Result<(), Stopped> {
        let all = Vec::from_iter(self.proofs.iter().enumerate());
        let (stored, bare) = all.into_iter().partition(|one| one.1.has_certificate());
        self.each(stored, |position, proof: &Proof| {
            let theorem = proof.check_with(&self.signals.is_abandoned);
            let theorem = theorem.map_err(Error::Certificate)?;
            self.send(position, Finding::Confirmed(Box::new(theorem)));
            Ok(None::<()>)
        })?;
        // Every refusal of a kind comes before any long work.
        let statements = self.each(bare, |_, proof| {
            let equation: Equation = proof.equation.parse()?;
            Ok(Some((self.statement(&equation)?, equation)))
        })?;
        let mut unprepared = self.each(statements, |position, (statement, equation)| {
            if !verify::verify_equation(&equation, GLANCE_DIGITS)?.holds() {
                self.send(position, Finding::False);
                return Ok(None);
            }
            match statement {
                Ok(statement) => {
                    self.send(position, Finding::Holds);
                    Ok(Some((statement, equation)))
                }
                Err(reason) => self.give_up(position, &equation, reason).map(|()| None),
            }
        })?;

        let mut fields = Vec::new();
        while !unprepared.is_empty() {
            let new = by_field(self.prepare_some(&mut unprepared)?);
            let is_alone = unprepared.is_empty() && fields.is_empty() && new.len() == 1;
            for open in new {
                let most = if is_alone { usize::MAX } else { BRIEF };
                fields.extend(self.search(open, 0, most)?);
            }
        }
        // The fields take turns, each with a new and longer search, so that only one is in memory.
        let (mut open, mut attempt) = (fields, 1);
        while !open.is_empty() && self.may_search() {
            let fields = by_field(std::mem::take(&mut open));
            let most = match fields.len() {
                1 => usize::MAX,
                _ => BRIEF.saturating_mul(4usize.saturating_pow(attempt)),
            };
            for field in fields.into_iter().take_while(|_| self.may_search()) {
                open.extend(self.search(field, attempt, most)?);
            }
            attempt += 1;
        }
        Ok(())
    }

    /// What an equation says, or why there is no method for it.
    fn statement(&self, equation: &Equation) -> Result<Result<Statement, String>, Error> {
        Ok(match Statement::new(equation) {
            Ok(statement) if statement.weight() > 2 && self.higher.is_none() => {
                Err("it has a weight above 2, which takes the crate polylog-proof".into())
            }
            Ok(statement) => Ok(statement),
            Err(error @ ProofError::NoMethod(_)) => Err(error.to_string()),
            Err(error) => Err(self.excuse(equation, error.into())?),
        })
    }

    /// Why there is no method at an `order`, if it is above those that have functional equations.
    fn no_method_at(&self, order: u32) -> Option<String> {
        let highest = self.higher?.highest_order;
        (order > highest).then(|| {
            format!(
                "there is no method for it at order {order}: above order {highest}, the search has only \
                 inversion and distribution"
            )
        })
    }

    /// An equation that is past the limits is an error, unless its order leaves no method for it anyway.
    fn excuse(&self, equation: &Equation, error: Error) -> Result<String, Error> {
        let is_too_large = matches!(error, Error::Proof(ProofError::TooLarge(_)));
        let reason = self.no_method_at(verify::proof::order(equation));
        reason.filter(|_| is_too_large).ok_or(error)
    }

    /// Builds fields for at most half of the time that is left, so that a list which is too long for
    /// the limit still gets some proofs. The other equations stay `unprepared`.
    fn prepare_some(
        &self,
        unprepared: &mut Vec<(usize, (Statement, Equation))>,
    ) -> Result<Vec<Open>, Stopped> {
        let halfway = self.start.elapsed() / 2 + self.limit / 2;
        let first = unprepared.first().map(|one| one.0);
        let steps = self.each(std::mem::take(unprepared), |position, one| {
            if Some(position) != first && self.start.elapsed() > halfway {
                return Ok(Some(Err(one)));
            }
            let (statement, equation) = one;
            match prepare(&equation, statement) {
                Ok(Prepared::Goal(goal)) => return Ok(Some(Ok(goal))),
                Ok(Prepared::False) => self.send(position, Finding::False),
                Ok(Prepared::Open) => self.send(position, Finding::NoMethod(NO_CANCELLING.into())),
                Err(error) => self.give_up(position, &equation, self.excuse(&equation, error)?)?,
            }
            Ok(None)
        })?;
        let mut open = Vec::new();
        for (position, step) in steps {
            match step {
                Ok(goal) => open.push((position, goal)),
                Err(put_off) => unprepared.push((position, put_off)),
            }
        }
        Ok(open)
    }

    /// One search for the `open` equations of a field, with at `most` that much work. It gives those
    /// that are left.
    fn search(&self, mut open: Vec<Open>, attempt: u32, most: usize) -> Result<Vec<Open>, Stopped> {
        let refuse = |error| {
            self.send(open[0].0, Finding::Refused(error));
            Stopped
        };
        let goals = Vec::from_iter(open.iter().map(|(_, goal)| &**goal));
        let positions = open.iter().map(|(position, _)| *position);
        let mut waiting = Vec::from_iter(positions.zip(goals.iter().copied().zip(0..)));
        let mut search = self.start_search(&goals, attempt).map_err(refuse)?;
        waiting = self.without_obstacles(&*search, waiting)?;
        search.keep(&numbers(&waiting));
        let (mut is_first, mut has_more) = (attempt == 0, true);
        let gets_one_turn = goals[0].field().polynomial().degree() > MOST_BRIEF_DEGREE
            && has_proof_by_torsion(goals[0]);
        while has_more && !waiting.is_empty() {
            let end = match is_first && gets_one_turn {
                true => search.work() + 1,
                false => search.work() + BETWEEN_CERTIFICATES.max(search.work() / 8),
            };
            while has_more && search.work() < end {
                has_more =
                    search.turn(&|| self.may_search()).map_err(refuse)? && search.work() < most;
                (self.signals.relations).store(search.relation_count(), Relaxed);
            }
            waiting = self.prove_reached(&*search, waiting)?;
            if is_first && (!has_more || gets_one_turn || search.work() >= BRIEF) {
                (waiting, is_first) = (self.settle_without_search(waiting)?, false);
            }
            waiting = self.without_obstacles(&*search, waiting)?;
            search.keep(&numbers(&waiting));
        }
        drop(search);
        let left = Vec::from_iter(waiting.into_iter().map(|(position, _)| position));
        open.retain(|(position, _)| left.contains(position));
        Ok(open)
    }

    fn start_search<'g>(
        &self,
        goals: &[&'g Goal],
        attempt: u32,
    ) -> Result<Box<dyn FieldSearch + 'g>, Error> {
        match self.higher {
            Some(engine) if goals[0].weight() > 2 => (engine.start)(goals, attempt),
            _ => Ok(Box::new(FiveTerms::new(goals, attempt)?)),
        }
    }

    /// Gives up the equations that the search can never reach, and gives the others.
    fn without_obstacles<'g>(
        &self,
        search: &dyn FieldSearch,
        waiting: Vec<Waiting<'g>>,
    ) -> Result<Vec<Waiting<'g>>, Stopped> {
        self.each(waiting, |position, (goal, number)| {
            let order = search.order_beyond_reach(number);
            let reason = order.and_then(|order| self.no_method_at(order));
            match reason.or_else(|| search.is_hopeless(number).then(|| TOO_HIGH.into())) {
                Some(reason) => self
                    .give_up(position, &goal.equation, reason)
                    .map(|()| None),
                None => Ok(Some((goal, number))),
            }
        })
    }

    /// Leaves an equation open for a `reason`, unless a closer look shows it to be false.
    fn give_up(&self, position: usize, equation: &Equation, reason: String) -> Result<(), Error> {
        self.send(position, Finding::NoMethod(reason));
        if !verify::verify_as_written(equation)?.holds() {
            self.send(position, Finding::False);
        }
        Ok(())
    }

    /// Proves the equations all of whose sums the search has reached, and gives the others.
    fn prove_reached<'g>(
        &self,
        search: &dyn FieldSearch,
        waiting: Vec<Waiting<'g>>,
    ) -> Result<Vec<Waiting<'g>>, Stopped> {
        self.each(waiting, |position, (goal, number)| {
            let Some(proof) = search.certified(number, &self.proofs[position]) else {
                return Ok(Some((goal, number)));
            };
            self.confirm(position, proof);
            Ok(None)
        })
    }

    /// Looks further at equations that resist a proof: one may be false, or have a totally real field.
    fn settle_without_search<'g>(
        &self,
        waiting: Vec<Waiting<'g>>,
    ) -> Result<Vec<Waiting<'g>>, Stopped> {
        self.each(waiting, |position, (goal, number)| {
            let by_torsion = || goal.certified(self.proofs[position].clone(), Method::Torsion, &[]);
            if has_proof_by_torsion(goal) && self.confirm(position, by_torsion()) {
                return Ok(None);
            }
            if !verify::verify_as_written(&goal.equation)?.holds() {
                self.send(position, Finding::False);
                return Ok(None);
            }
            Ok(Some((goal, number)))
        })
    }

    /// Sends a new proof if it passes the exact check, and says whether it does.
    fn confirm(&self, position: usize, proof: Proof) -> bool {
        match proof.check_with(&self.signals.is_abandoned) {
            Ok(theorem) => {
                self.send(position, Finding::Proved(Box::new((proof, theorem))));
                return true;
            }
            Err(ProofError::Cancelled(_)) => {}
            Err(error) => {
                tracing::warn!(%error, equation = position + 1, "a certificate is not accepted")
            }
        }
        false
    }

    /// Takes a `step` for each equation, on all threads, and keeps what it gives. An error is sent at
    /// once, and stops the work when the other steps are done.
    fn each<T: Send, U: Send>(
        &self,
        equations: Vec<(usize, T)>,
        step: impl Fn(usize, T) -> Result<Option<U>, Error> + Sync,
    ) -> Result<Vec<(usize, U)>, Stopped> {
        let take = |(position, one)| {
            self.go_on()?;
            let next = step(position, one).map_err(|error| {
                self.send(position, Finding::Refused(error));
                Stopped
            })?;
            Ok(next.map(|next| (position, next)))
        };
        let taken: Vec<_> = equations.into_par_iter().map(take).collect();
        taken.into_iter().filter_map(Result::transpose).collect()
    }

    fn send(&self, position: usize, finding: Finding) {
        // It fails only if the work is abandoned.
        let _ = self.findings.send((position, finding));
    }

    fn go_on(&self) -> Result<(), Stopped> {
        if self.signals.is_abandoned.load(Relaxed) {
            return Err(Stopped);
        }
        Ok(())
    }

    fn may_search(&self) -> bool {
        self.start.elapsed() < self.search_limit && self.go_on().is_ok()
    }
}

fn has_proof_by_torsion(goal: &Goal) -> bool {
    goal.weight() <= 2 && goal.is_totally_real()
}

/// The positions of some goals in their search.
fn numbers(waiting: &[Waiting<'_>]) -> Vec<usize> {
    waiting.iter().map(|(_, (_, number))| *number).collect()
}

/// The equations of each field. Those above weight 2 are apart, since they have another search.
fn by_field(all: Vec<Open>) -> Vec<Vec<Open>> {
    let mut fields: Vec<Vec<Open>> = Vec::new();
    for one in all {
        let (field, is_higher) = (one.1.field(), one.1.weight() > 2);
        let is_alike = |goal: &Goal| goal.field() == field && (goal.weight() > 2) == is_higher;
        match (fields.iter_mut()).find(|open| is_alike(&open[0].1)) {
            Some(open) => open.push(one),
            None => fields.push(vec![one]),
        }
    }
    fields
}
