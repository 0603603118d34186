//! The order of the work: stored certificates, numerical checks, fields, searches and exact checks.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use formula_mp::Equation;
use rayon::prelude::*;
use verify::proof::{Method, Proof, ProofError, Statement, Theorem};

use crate::Error;
use crate::certificate::certificates;
use crate::goal::{Goal, Prepared, prepare};
use crate::search::Search;

/// Most false equations show at this many places. Only those that resist a proof are checked further.
const GLANCE_DIGITS: u32 = 40;

/// How far one search goes.
#[derive(Clone, Copy)]
struct Turn {
    /// The most five-term relations.
    relations: usize,
    /// The primes below this are favoured, beside those of the equations.
    small_primes: u64,
}

impl Turn {
    /// It serves all the equations of a field. A totally real field gets no other, since it has a proof
    /// without a search.
    const SHARED: Self = Self {
        relations: 100_000,
        small_primes: 6,
    };

    /// Each equation that is left then has searches of its own. They keep to its primes, and so are much quicker.
    fn own() -> impl Iterator<Item = Self> {
        let first = Self {
            relations: 300_000,
            ..Self::SHARED
        };
        let next = |turn: &Self| Self {
            relations: turn.relations * 2,
            small_primes: turn.small_primes * 3,
        };
        std::iter::successors(Some(first), move |turn| Some(next(turn))).take(5)
    }
}

/// What has been found out about one equation.
pub(crate) enum Finding {
    /// Its stored certificate has passed the check.
    Confirmed(Box<Theorem>),
    /// This new certificate has passed it.
    Proved(Box<(Proof, Theorem)>),
    False,
    /// It holds numerically, at a first glance.
    Holds,
    Refused(Error),
}

/// What the work and the thread that waits for it share.
#[derive(Default)]
pub(crate) struct Signals {
    /// The five-term relations that the present search has found.
    pub relations: AtomicUsize,
    /// Nobody waits for the work any more.
    pub is_abandoned: AtomicBool,
}

/// The work has been abandoned, or has sent a refusal.
pub(crate) struct Stopped;

/// The work on some equations. Each finding is sent as soon as it is made, with the equation's position.
pub(crate) struct Work {
    pub proofs: Vec<Proof>,
    pub findings: Sender<(usize, Finding)>,
    pub signals: Arc<Signals>,
    pub start: Instant,
    /// The time after the start at which the searches stop, and that at which the work is abandoned.
    pub search_limit: Duration,
    pub limit: Duration,
}

/// An equation that is still to be proved, and its position.
type Open = (usize, Box<Goal>);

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
            Ok(Some((Statement::new(&equation)?, equation)))
        })?;
        let mut unprepared = self.each(statements, |position, (statement, equation)| {
            if !verify::verify_equation(&equation, GLANCE_DIGITS)?.holds() {
                self.send(position, Finding::False);
                return Ok(None);
            }
            self.send(position, Finding::Holds);
            Ok(Some((statement, equation)))
        })?;

        let mut waiting = Vec::new();
        while !unprepared.is_empty() {
            for open in by_field(self.prepare_some(&mut unprepared)?) {
                waiting.extend(self.search_together(open)?);
            }
        }
        for turn in Turn::own() {
            let mut left = Vec::new();
            for open in waiting.into_iter().take_while(|_| self.may_search()) {
                left.extend(self.search(vec![open], turn)?);
            }
            waiting = left;
        }
        Ok(())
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
            match prepare(&equation, statement)? {
                Prepared::Goal(goal) => return Ok(Some(Ok(goal))),
                Prepared::False => self.send(position, Finding::False),
                Prepared::Open => {}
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

    /// The first search in a field. It gives the equations that need searches of their own.
    fn search_together(&self, open: Vec<Open>) -> Result<Vec<Open>, Stopped> {
        let left = self.search(open, Turn::SHARED)?;
        let left = self.each(left, |position, goal| {
            if verify::verify_as_written(&goal.equation)?.holds() {
                return Ok(Some(goal));
            }
            self.send(position, Finding::False);
            Ok(None)
        })?;
        if !left.first().is_some_and(|(_, goal)| goal.is_totally_real()) {
            return Ok(left);
        }
        let by_torsion = |(position, goal): &Open| {
            let proof = self.proofs[*position].clone();
            (*position, goal.certified(proof, Method::Torsion, &[]))
        };
        self.confirm(left.iter().map(by_torsion).collect())?;
        Ok(Vec::new())
    }

    /// One search for the `open` equations of a field. It gives those that it has not proved.
    fn search(&self, mut open: Vec<Open>, turn: Turn) -> Result<Vec<Open>, Stopped> {
        let refuse = |error| {
            self.send(open[0].0, Finding::Refused(error));
            Stopped
        };
        let field = open[0].1.field().clone();
        let (mut targets, mut waiting) = (Vec::new(), Vec::new());
        for entry in &open {
            let first = targets.len();
            targets.extend(entry.1.sums());
            waiting.push((entry, first..targets.len()));
        }
        let mut search = Search::new(&field, &targets, turn.small_primes).map_err(refuse)?;
        let (mut proved, mut has_more) = (Vec::new(), true);
        loop {
            let (found, rest): (Vec<_>, Vec<_>) = (waiting.into_iter())
                .partition(|(_, own)| own.clone().all(|target| search.has_reached(target)));
            waiting = rest;
            let wanted = Vec::from_iter(found.iter().flat_map(|(_, own)| own.clone()));
            let mut certificates = certificates(&search, &wanted).into_iter();
            let mut proofs = Vec::new();
            for ((position, goal), own) in found {
                let relations = Vec::from_iter(certificates.by_ref().take(own.len()));
                let proof = self.proofs[*position].clone();
                proofs.push((
                    *position,
                    goal.certified(proof, Method::FiveTerm, &relations),
                ));
            }
            proved.extend(self.confirm(proofs)?);
            if waiting.is_empty() || !has_more {
                break;
            }
            let mut go_on = |relations| {
                self.signals.relations.store(relations, Relaxed);
                Ok(relations < turn.relations && self.may_search())
            };
            has_more = search.round(&mut go_on).map_err(refuse)?;
            self.go_on()?;
        }
        open.retain(|(position, _)| !proved.contains(position));
        Ok(open)
    }

    /// Sends those of some new proofs that pass the exact check, and gives their positions.
    fn confirm(&self, proofs: Vec<(usize, Proof)>) -> Result<Vec<usize>, Stopped> {
        let passed = self.each(proofs, |position, proof| {
            match proof.check_with(&self.signals.is_abandoned) {
                Ok(theorem) => {
                    self.send(position, Finding::Proved(Box::new((proof, theorem))));
                    return Ok(Some(()));
                }
                Err(ProofError::Cancelled(_)) => {}
                Err(error) => {
                    tracing::warn!(%error, equation = position + 1, "a certificate is not accepted")
                }
            }
            Ok(None)
        })?;
        Ok(passed.into_iter().map(|(position, ())| position).collect())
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

/// The equations of each field.
fn by_field(all: Vec<Open>) -> Vec<Vec<Open>> {
    let mut fields: Vec<Vec<Open>> = Vec::new();
    for one in all {
        let field = one.1.field();
        match (fields.iter_mut()).find(|open| open[0].1.field() == field) {
            Some(open) => open.push(one),
            None => fields.push(vec![one]),
        }
    }
    fields
}
