//! Ctrl-C and `kill`, for a command that has something to save before it ends.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

use crate::command::failure::Failure;
use crate::command::output::progress::Terminal;
use crate::{Observer, Progress};

/// Shows the work on the terminal, and stops it at a signal.
#[derive(Default)]
pub(crate) struct Interruptible {
    terminal: Terminal,
    /// The signal that has come, or 0.
    signal: Arc<AtomicUsize>,
    /// From then on, a signal ends the process as usual.
    is_released: Arc<AtomicBool>,
}

/// A signal that has been held back.
pub(crate) struct Signal(i32);

impl Interruptible {
    /// Holds back the signals, until [`release`](Self::release).
    pub(crate) fn new() -> Result<Self, Failure> {
        let this = Self::default();
        for signal in [SIGINT, SIGTERM] {
            flag::register_conditional_default(signal, this.is_released.clone())
                .and_then(|_| flag::register_usize(signal, this.signal.clone(), signal as usize))
                .map_err(|error| Failure::undecided(format!("cannot catch Ctrl-C: {error}")))?;
        }
        Ok(this)
    }

    pub(crate) fn release(self) -> Option<Signal> {
        self.is_released.store(true, SeqCst);
        let signal = self.signal.load(SeqCst);
        (signal != 0).then_some(Signal(signal as i32))
    }
}

impl Observer for Interruptible {
    fn progress(&self, progress: &Progress<'_>) -> ControlFlow<()> {
        if self.signal.load(SeqCst) != 0 {
            return ControlFlow::Break(());
        }
        self.terminal.progress(progress)
    }

    fn note(&self, note: &str) {
        self.terminal.note(note);
    }
}

impl Signal {
    /// Ends the process by this signal, so that a shell's loop stops too.
    pub(crate) fn end_process(self) -> Failure {
        let _ = low_level::emulate_default_handler(self.0);
        Failure::undecided("the work was interrupted")
    }
}
