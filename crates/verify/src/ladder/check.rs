//! Running a check: its limits, its progress, and stopping and resuming it.

use std::time::{Duration, Instant};

use formula_mp::convert::root_ball;
use polylog_mp::{Ball, Combination, Family, PartialSum};
use serde::{Deserialize, Serialize};
use work_observer::{Cancelled, Observer, Progress};

use super::LadderFile;
use super::identity::Identity;
use super::precision::{Planner, Precision};
use crate::error::CheckError;
use crate::limits::{MAX_DIGITS, MAX_SECONDS};
use crate::verdict::Verdict;

/// The accuracy of the base while planning, in bits.
const PLANNING_BITS: u32 = 128;

/// Most false ladders show at this many bits, so a long check looks there first.
const GLANCE_BITS: u32 = 1024;

/// The units of progress in one sum of polylogarithms, and in the constants that follow them all.
const SUM_UNITS: u64 = 950;
const CONSTANT_UNITS: u64 = 50;
/// A first look is shown to the observer once it has taken this long.
const QUIET_LOOK: Duration = Duration::from_millis(500);

/// Judges `ladder` to its [default digits](LadderFile::default_digits). See [`Check`].
///
/// # Errors
///
/// If the check is past the [limits](crate::limits).
pub fn verify(ladder: &LadderFile) -> Result<Verdict, CheckError> {
    Check::new(ladder, None)?.run(&())
}

/// The check of one ladder, planned and ready to run.
///
/// D digits cost about D / log₁₀ α short divisions of D / 2 digits each, and up to n times that for
/// Rogers' function. The verdict is the same for every number of threads, and whether or not the
/// check was interrupted.
///
/// ```
/// use std::{ops::ControlFlow, sync::OnceLock};
/// use verify::work_observer::{Cancelled, Progress};
/// use verify::{Check, Function, LadderFile, State};
///
/// let terms = [(2, 5.into())];
/// let ladder = LadderFile::new("x^2 - x - 1", None, 2, Function::Rogers, 2.into(), vec![], terms)?;
/// let saved = OnceLock::new();
/// let stopped = Check::new(&ladder, Some(5000))?.run(&|progress: &Progress| {
///     saved.get_or_init(|| progress.state::<State>().unwrap());
///     ControlFlow::Break(())
/// });
/// assert_eq!(stopped, Err(Cancelled.into()));
///
/// let mut check = Check::new(&ladder, Some(5000))?;
/// check.resume(saved.into_inner().unwrap())?;
/// assert!(check.run(&())?.holds());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Check<'a> {
    ladder: &'a LadderFile,
    identity: Identity,
    digits: u32,
    precision: Precision,
    glance: Option<Precision>,
    /// The family at a rough base, which is planned just as the precise one is.
    rough_family: Family,
    saved: Vec<PartialSum>,
}

/// How far a check has come.
struct Position<'a> {
    check: &'a Check<'a>,
    finished: &'a [PartialSum],
    current: &'a Combination,
    is_first_look: bool,
}

/// All that a check needs in order to go on, as plain integers and bytes for any `serde` format.
///
/// Accidental damage and a state of another check are detected. A forged state is not: it can lead
/// to a wrong verdict, so resume only from states that you saved.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct State {
    /// The ladder file, in full.
    ladder: Vec<u8>,
    bits: u32,
    sums: Vec<PartialSum>,
}

impl Position<'_> {
    /// The steps never decrease, and stay below their total. Those of a first look do not count.
    fn report(&self, observer: &dyn Observer) -> Result<(), Cancelled> {
        let (done, detail) = match self.is_first_look {
            true => (
                0,
                format!("first look, {}%", 100 * self.units() / self.total()),
            ),
            false => (self.units(), String::new()),
        };
        let state = || Box::new(self.state()) as _;
        let progress = Progress::new("verify", &detail).counted(done, self.total());
        progress.resumable(&state).report(observer)
    }

    fn units(&self) -> u64 {
        SUM_UNITS * self.finished.len() as u64
            + SUM_UNITS * self.current.done() / self.current.total().max(1)
    }

    /// The units of work in the whole check.
    fn total(&self) -> u64 {
        SUM_UNITS * u64::from(self.check.identity.sums()) + CONSTANT_UNITS
    }

    /// The state to [resume](Check::resume) from. It holds the ladder and a few long integers.
    fn state(&self) -> State {
        State {
            ladder: self.check.statement(),
            bits: self.check.precision.result,
            sums: match self.is_first_look {
                true => self.check.saved.clone(),
                false => self
                    .finished
                    .iter()
                    .cloned()
                    .chain([self.current.save()])
                    .collect(),
            },
        }
    }
}

impl<'a> Check<'a> {
    /// Plans a check to `digits` places.
    ///
    /// Without `digits` it proves [`LadderFile::default_digits`] places, and goes further if that
    /// would leave some terms unseen, as it would for a huge index.
    ///
    /// # Errors
    ///
    /// If the check is past the [limits](crate::limits). That is known before any long work.
    pub fn new(ladder: &'a LadderFile, digits: Option<u32>) -> Result<Self, CheckError> {
        if digits.is_some_and(|digits| !(1..=MAX_DIGITS).contains(&digits)) {
            return Err(CheckError::Digits);
        }
        let identity = Identity::new(ladder);
        let rough_base = root_ball(ladder.base().as_real_root(), PLANNING_BITS);
        let rough_family = Family::new(&rough_base, &identity.indices)?;
        let planner = Planner::new(&identity, &rough_base);
        let precision = planner.for_digits(match digits {
            Some(digits) => digits,
            None => ladder.default_digits().max(planner.revealing_digits()?),
        });
        let glance =
            Some(planner.for_bits(GLANCE_BITS)).filter(|glance| 8 * glance.base < precision.base);

        // The first sum is the slowest, and the last has the most terms.
        let estimate = |drop| {
            identity
                .sum(&rough_family, drop, precision.sums)
                .map(|sum| sum.estimated_seconds())
        };
        let sums = identity.sums();
        if estimate(0)? * f64::from(sums) > f64::from(MAX_SECONDS) {
            return Err(CheckError::TooMuchWork);
        }
        estimate(sums - 1)?;
        let digits = digits.unwrap_or(ladder.default_digits());
        Ok(Self {
            ladder,
            identity,
            digits,
            precision,
            glance,
            rough_family,
            saved: Vec::new(),
        })
    }

    /// Makes the run go on from `state`.
    ///
    /// # Errors
    ///
    /// If the state is damaged, or is from another ladder or number of digits. The check is then
    /// unchanged.
    pub fn resume(&mut self, state: State) -> Result<(), CheckError> {
        let fits = state.bits == self.precision.result
            && state.sums.len() <= self.identity.sums() as usize;
        if !fits || state.ladder != self.statement() {
            return Err(CheckError::ForeignState);
        }
        for (saved, drop) in state.sums.iter().zip(0..) {
            self.identity
                .sum(&self.rough_family, drop, self.precision.sums)?
                .resume(saved)?;
        }
        self.saved = state.sums;
        Ok(())
    }

    /// Runs to the verdict, and offers `observer` a [`State`] on this thread: a few times a second, or
    /// less often beyond some 200,000 digits.
    ///
    /// # Errors
    ///
    /// [`CheckError::Cancelled`] if the observer breaks. Otherwise only if the error bound comes out
    /// too wide, which the plan is made to prevent.
    pub fn run(&self, observer: &dyn Observer) -> Result<Verdict, CheckError> {
        let _span = tracing::info_span!("check", order = self.identity.order, digits = self.digits)
            .entered();
        if let Some(glance) = self.glance {
            // It is over at once, unless the coefficients are huge.
            let start = Instant::now();
            let if_slow = |position: &Position| match start.elapsed() > QUIET_LOOK {
                true => Position {
                    is_first_look: true,
                    ..*position
                }
                .report(observer),
                false => Ok(()),
            };
            let difference = self.difference(glance, &[], &if_slow)?;
            if !difference.contains_zero() {
                return Verdict::new(difference, self.digits);
            }
        }
        Verdict::new(
            self.difference(self.precision, &self.saved, &|position| {
                position.report(observer)
            })?,
            self.digits,
        )
    }

    /// The right side minus the left side of the ladder as written.
    fn difference(
        &self,
        precision: Precision,
        saved: &[PartialSum],
        report: &dyn Fn(&Position) -> Result<(), Cancelled>,
    ) -> Result<Ball, CheckError> {
        let _span = tracing::debug_span!("difference", bits = precision.result).entered();
        let base = root_ball(self.ladder.base().as_real_root(), precision.base);
        let family = Family::new(&base, &self.identity.indices)?;
        let (mut finished, mut values) = (Vec::new(), Vec::new());
        for drop in 0..self.identity.sums() {
            let mut sum = self.identity.sum(&family, drop, precision.sums)?;
            if let Some(saved) = saved.get(drop as usize) {
                sum.resume(saved)?;
            }
            // The saved sums are finished but for the last. A state handed out before that one is
            // reached would lose it.
            let mut unfinished = finished.len() + 1 >= saved.len();
            while unfinished {
                sum.advance();
                let position = Position {
                    check: self,
                    finished: &finished,
                    current: &sum,
                    is_first_look: false,
                };
                report(&position)?;
                unfinished = sum.done() < sum.total();
            }
            finished.push(sum.save());
            values.push(sum.finish()?);
        }
        let scaled = self.identity.difference(&base, &values, precision.result)?;
        Ok(scaled / &Ball::from_rational(&self.identity.scale, precision.base))
    }

    fn statement(&self) -> Vec<u8> {
        serde_json::to_vec(self.ladder).expect("a ladder's keys are strings")
    }
}
