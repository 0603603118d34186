//! What work tells its observer, and what it gets back.

use std::any::Any;
use std::fmt::{self, Display};

use crate::Observer;

/// How far one stage of some work is. `Display` gives it as one line.
#[derive(Clone, Copy)]
pub struct Progress<'a> {
    /// Such as `climb` or `verify`.
    pub stage: &'static str,
    /// The steps that are done and those that are expected, if they can be counted.
    pub steps: Option<(u64, u64)>,
    /// What else there is to say. It may be empty.
    pub detail: &'a dyn Display,
    copy_state: Option<&'a dyn Fn() -> Box<dyn Any>>,
}

impl<'a> Progress<'a> {
    /// A stage whose length is unknown, and which cannot be resumed.
    pub fn new(stage: &'static str, detail: &'a dyn Display) -> Self {
        Self {
            stage,
            steps: None,
            detail,
            copy_state: None,
        }
    }

    /// The same, with `done` of `total` steps done.
    pub fn counted(self, done: u64, total: u64) -> Self {
        let steps = Some((done, total));
        Self { steps, ..self }
    }

    /// The same, for work that can be resumed. `copy_state` is called only if the observer asks for
    /// the [state](Self::state).
    pub fn resumable(self, copy_state: &'a dyn Fn() -> Box<dyn Any>) -> Self {
        let copy_state = Some(copy_state);
        Self { copy_state, ..self }
    }

    /// A copy of the work, if it can be resumed from an `S`. Each library names its own `S`.
    ///
    /// ```
    /// let progress = work_observer::Progress::new("count", &"");
    /// assert_eq!(progress.state::<u32>(), None);
    /// assert_eq!(progress.resumable(&|| Box::new(7u32)).state::<u32>(), Some(7));
    /// assert_eq!(progress.resumable(&|| Box::new(7u32)).state::<String>(), None);
    /// ```
    pub fn state<S: Any>(&self) -> Option<S> {
        let state = self.copy_state?().downcast().ok()?;
        Some(*state)
    }

    /// Tells the observer.
    ///
    /// # Errors
    /// If that asks to stop.
    pub fn report(&self, observer: &dyn Observer) -> Result<(), Cancelled> {
        observer.progress(self).continue_value().ok_or(Cancelled)
    }
}

impl Display for Progress<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.stage)?;
        if let Some((done, total)) = self.steps {
            let percent = 100 * u128::from(done.min(total)) / u128::from(total.max(1));
            write!(formatter, " {percent}%")?;
        }
        match self.detail.to_string().as_str() {
            "" => Ok(()),
            detail => write!(formatter, ": {detail}"),
        }
    }
}

/// The observer asked the work to stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

impl Display for Cancelled {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("the work was cancelled")
    }
}

impl std::error::Error for Cancelled {}
