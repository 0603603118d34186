//! Watching long work, and stopping it.

pub use work_observer::{Observer, Progress};

use crate::Error;

/// Announces a stage whose length is unknown.
pub(crate) fn begin(stage: &'static str, observer: &dyn Observer) -> Result<(), Error> {
    Ok(Progress::new(stage, &"").report(observer)?)
}
