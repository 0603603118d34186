//! Watching long work, and stopping it.

use std::fmt::{self, Display};
use std::ops::ControlFlow;

use crate::Error;

/// Is told how work goes on, perhaps from several threads. `()` is an observer that does nothing.
pub trait Observer: Sync {
    /// If this breaks, the work ends with an error which says so.
    fn progress(&self, _progress: &Progress<'_>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// A sentence that the user should see, such as how the input was taken.
    fn note(&self, _note: &str) {}
}

impl Observer for () {}

/// How far one stage of some work is. `Display` gives it as one line.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// Such as `climb` or `verify`.
    pub stage: &'static str,
    /// The steps that are done and those that are expected, if they can be counted.
    pub steps: Option<(u64, u64)>,
    /// What else there is to say. It may be empty.
    pub detail: &'a dyn Display,
}

impl<'a> Progress<'a> {
    /// A stage whose steps are not counted.
    pub fn new(stage: &'static str, detail: &'a dyn Display) -> Self {
        Self {
            stage,
            steps: None,
            detail,
        }
    }

    /// The same, with `done` of `total` steps behind it.
    pub fn counted(self, done: u64, total: u64) -> Self {
        let steps = Some((done, total));
        Self { steps, ..self }
    }

    /// Tells the observer, and is an error if that asks to stop.
    pub fn report(&self, observer: &dyn Observer) -> Result<(), Error> {
        match observer.progress(self) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(Error::Cancelled),
        }
    }
}

impl Display for Progress<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.stage)?;
        if let Some((done, total)) = self.steps {
            write!(formatter, " {}%", 100 * done.min(total) / total.max(1))?;
        }
        match self.detail.to_string().as_str() {
            "" => Ok(()),
            detail => write!(formatter, ": {detail}"),
        }
    }
}
