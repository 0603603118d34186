//! The trait, and the observers that are ready to use.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::Progress;

/// Is told how work goes on, perhaps from several threads.
pub trait Observer: Sync {
    /// If this breaks, the work is [cancelled](crate::Cancelled).
    fn progress(&self, _progress: &Progress<'_>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// A sentence that the user should see, such as how the input was taken.
    fn note(&self, _note: &str) {}
}

/// It does nothing.
impl Observer for () {}

/// It drops the notes.
impl<F: Fn(&Progress<'_>) -> ControlFlow<()> + Sync> Observer for F {
    fn progress(&self, progress: &Progress<'_>) -> ControlFlow<()> {
        self(progress)
    }
}

/// It stops the work once it is true.
///
/// ```
/// use std::sync::atomic::{AtomicBool, Ordering};
/// use work_observer::{Cancelled, Progress};
///
/// let (step, stop) = (Progress::new("work", &""), AtomicBool::new(false));
/// assert_eq!(step.report(&stop), Ok(()));
/// stop.store(true, Ordering::Relaxed);
/// assert_eq!(step.report(&stop), Err(Cancelled));
/// ```
impl Observer for AtomicBool {
    fn progress(&self, _: &Progress<'_>) -> ControlFlow<()> {
        if self.load(Ordering::Relaxed) {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }
}

/// Passes everything on to another observer, and stops the work when its time is up.
#[derive(Clone, Copy)]
pub struct Deadline<'a> {
    start: Instant,
    limit: Duration,
    observer: &'a dyn Observer,
}

impl<'a> Deadline<'a> {
    /// The time is up `limit` after `start`.
    pub fn new(start: Instant, limit: Duration, observer: &'a dyn Observer) -> Self {
        Self {
            start,
            limit,
            observer,
        }
    }
}

impl Observer for Deadline<'_> {
    fn progress(&self, progress: &Progress<'_>) -> ControlFlow<()> {
        self.observer.progress(progress)?;
        if self.start.elapsed() >= self.limit {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }

    fn note(&self, note: &str) {
        self.observer.note(note);
    }
}

/// Shows some work as the detail of a larger stage. Its steps and its state are not those of the
/// stage, and are left out.
///
/// ```
/// use std::ops::ControlFlow;
/// use work_observer::{Part, Progress};
///
/// let outer = |progress: &Progress| {
///     assert_eq!(progress.to_string(), "identify: search 50%");
///     ControlFlow::Break(())
/// };
/// let inner = Progress::new("search", &"").counted(1, 2);
/// assert!(inner.report(&Part::new("identify", &outer)).is_err());
/// ```
#[derive(Clone, Copy)]
pub struct Part<'a> {
    stage: &'static str,
    observer: &'a dyn Observer,
}

impl<'a> Part<'a> {
    /// A part of `stage`, which `observer` watches.
    pub fn new(stage: &'static str, observer: &'a dyn Observer) -> Self {
        Self { stage, observer }
    }
}

impl Observer for Part<'_> {
    fn progress(&self, progress: &Progress<'_>) -> ControlFlow<()> {
        self.observer.progress(&Progress::new(self.stage, progress))
    }

    fn note(&self, note: &str) {
        self.observer.note(note);
    }
}
