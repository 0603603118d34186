//! Progress bars, on a terminal only, and notes.

use crate::{Observer, Progress};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

static ENABLED: AtomicBool = AtomicBool::new(false);

pub(crate) fn enable(enabled: bool) {
    ENABLED.store(enabled, Ordering::Relaxed);
}

/// Shows the present stage of the library's work. The bar is cleared when this is dropped.
#[derive(Default)]
pub(crate) struct Terminal(Mutex<Option<ProgressBar>>);

impl Observer for Terminal {
    fn progress(&self, progress: &Progress<'_>) -> ControlFlow<()> {
        if !ENABLED.load(Ordering::Relaxed) {
            return ControlFlow::Continue(());
        }
        let mut shown = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        shown.take_if(|bar| bar.prefix() != progress.stage);
        let bar = shown.get_or_insert_with(|| match progress.steps {
            Some(_) => bar(progress.stage, 1),
            None => spinner(progress.stage),
        });
        if let Some((done, total)) = progress.steps {
            bar.set_length(total);
            bar.set_position(done);
        }
        bar.set_message(progress.detail.to_string());
        ControlFlow::Continue(())
    }

    fn note(&self, note: &str) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take();
        super::note(note);
    }
}

/// A bar that clears itself when it is dropped.
fn bar(stage: &'static str, total: u64) -> ProgressBar {
    let template = "{prefix} [{bar:30}] {percent:>3}% {elapsed} {msg}";
    styled(stage, template, total)
}

/// For a stage whose length is unknown.
pub(crate) fn spinner(stage: &'static str) -> ProgressBar {
    styled(stage, "{spinner} {prefix} {elapsed} {msg}", 0)
}

fn styled(stage: &'static str, template: &str, total: u64) -> ProgressBar {
    if !ENABLED.load(Ordering::Relaxed) {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template(template)
        .expect("the templates are valid")
        .progress_chars("=> ");
    let bar = ProgressBar::new(total)
        .with_style(style)
        .with_prefix(stage)
        .with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(Duration::from_millis(200));
    bar
}
