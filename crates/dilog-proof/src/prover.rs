//! Proving within a time limit.
//!
//! Some steps, such as building a field, cannot be interrupted. So the work has threads of its own,
//! and the caller only gathers its findings. It can stop doing so at any moment, and keeps what it has.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use formula_mp::Equation;
use rayon::ThreadPoolBuilder;
use rug::float::{FreeCache, free_cache};
use verify::proof::{Proof, Status, Theorem};
use work_observer::{Cancelled, Deadline, Observer, Progress};

use crate::Error;
use crate::engine::Engine;
use crate::work::{Finding, Signals, Work};

/// The observer is called at least this often.
const POLL: Duration = Duration::from_millis(20);
/// The time that the checks and the fields have, however short the limit is.
const LEAST_LIMIT: Duration = Duration::from_secs(1);
/// The searches leave a tenth of the time, and at most this much, to write and check what they found.
const MOST_RESERVE: Duration = Duration::from_secs(1);

/// What is known of one equation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The equation, its status, and any certificate.
    pub proof: Proof,
    /// What the exact check has established, if the status is proved.
    pub theorem: Option<Theorem>,
}

/// Proves dilogarithm identities.
#[derive(Clone, Copy)]
pub struct Prover<'a> {
    limit: Duration,
    observer: &'a dyn Observer,
    higher: Option<Engine>,
}

impl Default for Prover<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> Prover<'a> {
    /// The time that the work may take, unless another is set.
    pub const DEFAULT_LIMIT: Duration = Duration::from_secs(60);

    /// A prover with the default limit.
    pub fn new() -> Self {
        Self {
            limit: Self::DEFAULT_LIMIT,
            observer: &(),
            higher: None,
        }
    }

    /// Gives the equations above weight 2 to this search. This is how `polylog-proof` makes its prover.
    #[doc(hidden)]
    pub fn above_weight_2(self, engine: Engine) -> Self {
        let higher = Some(engine);
        Self { higher, ..self }
    }

    /// The answer comes after at most this much time, or a second if that is more.
    /// With zero there is no search. A step that cannot be interrupted is finished in the background,
    /// and dropped.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { limit, ..self }
    }

    /// Calls `observer` often. If it breaks, the work ends as if its time were up.
    pub fn observe(self, observer: &'a dyn Observer) -> Self {
        Self { observer, ..self }
    }

    /// A proof of each equation, or the status false, open or unchecked. An equation for which there is no
    /// method is open at once, and has a [reason](Proof::reason).
    ///
    /// # Errors
    /// If an equation is of another kind, has no value, or is past the limits.
    pub fn prove(&self, equations: &[Equation]) -> Result<Vec<Proof>, Error> {
        let bare = |equation| Proof::new(equation, Status::Unchecked);
        let outcomes = self.complete(equations.iter().map(bare).collect())?;
        Ok(outcomes.into_iter().map(|outcome| outcome.proof).collect())
    }

    /// Checks the certificates that some `proofs` have, and searches for those that they lack. No stored
    /// status is trusted. A certificate that there was no time to check is kept, with the status unchecked.
    ///
    /// # Errors
    /// As for [`prove`](Self::prove), or if a certificate fails the check.
    pub fn complete(&self, mut proofs: Vec<Proof>) -> Result<Vec<Outcome>, Error> {
        proofs.iter_mut().for_each(|proof| proof.reason = None);
        let (start, limit) = (Instant::now(), self.limit.max(LEAST_LIMIT));
        let mut tally = Tally::new(&proofs);
        let (sender, findings) = mpsc::channel();
        let signals = Arc::new(Signals::default());
        let work = Work {
            proofs,
            higher: self.higher,
            findings: sender,
            signals: signals.clone(),
            start,
            search_limit: self.limit.min(limit - MOST_RESERVE.min(limit / 10)),
            limit,
        };
        let threads = ThreadPoolBuilder::new()
            .num_threads(rayon::current_num_threads())
            .exit_handler(|_| free_cache(FreeCache::Local))
            .build()
            .map_err(|error| Error::Threads(error.to_string()))?;
        let (panic_sender, panics) = mpsc::channel();
        threads.spawn(move || {
            if let Err(panic) = catch_unwind(AssertUnwindSafe(|| work.run())) {
                let _ = panic_sender.send(panic);
            }
        });

        let deadline = Deadline::new(start, limit, self.observer);
        while tally.report(&signals, &deadline).is_ok() {
            match findings.recv_timeout(POLL) {
                Ok(finding) => tally.enter(finding),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        findings.try_iter().for_each(|finding| tally.enter(finding));
        signals.is_abandoned.store(true, Relaxed);
        if let Ok(panic) = panics.try_recv() {
            resume_unwind(panic);
        }
        tally.finish()
    }
}

/// The findings so far.
struct Tally {
    outcomes: Vec<Outcome>,
    settled: usize,
    /// The errors, by the position of their equation.
    refusals: BTreeMap<usize, Error>,
}

impl Tally {
    fn new(proofs: &[Proof]) -> Self {
        let unchecked = |proof: &Proof| Outcome {
            proof: proof.clone().unchecked(),
            theorem: None,
        };
        Self {
            outcomes: proofs.iter().map(unchecked).collect(),
            settled: 0,
            refusals: BTreeMap::new(),
        }
    }

    fn enter(&mut self, (position, finding): (usize, Finding)) {
        let Outcome { proof, theorem } = &mut self.outcomes[position];
        match finding {
            Finding::Confirmed(checked) => {
                (proof.status, *theorem) = (Status::Proved, Some(*checked))
            }
            Finding::Proved(found) => (*proof, *theorem) = (found.0, Some(found.1)),
            Finding::False => (proof.status, proof.reason) = (Status::False, None),
            Finding::Holds => proof.status = Status::Open,
            Finding::NoMethod(reason) => {
                (proof.status, proof.reason) = (Status::Open, Some(reason))
            }
            Finding::Refused(error) => {
                self.refusals.insert(position, error);
                return;
            }
        }
        self.settled += usize::from(proof.status != Status::Open);
    }

    fn report(&self, signals: &Signals, observer: &dyn Observer) -> Result<(), Cancelled> {
        let (settled, total) = (self.settled, self.outcomes.len());
        let relations = signals.relations.load(Relaxed);
        let detail = format_args!("{settled} of {total} settled, {relations} relations");
        Progress::new("prove", &detail).report(observer)
    }

    fn finish(mut self) -> Result<Vec<Outcome>, Error> {
        match self.refusals.pop_first() {
            None => Ok(self.outcomes),
            Some((_, error)) if self.outcomes.len() == 1 => Err(error),
            Some((position, error)) => Err(Error::Equation(position + 1, Box::new(error))),
        }
    }
}
