//! Running work so that the interpreter stays free, hears Ctrl-C, and survives `fork`.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use polyladder::rug::float::{FreeCache, free_cache};
use polyladder::{Error, Observer, Progress};
use pyo3::exceptions::{PyArithmeticError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

const POLL: Duration = Duration::from_millis(50);

pyo3::create_exception!(
    polyladder,
    Undecided,
    PyArithmeticError,
    "The request was sound, but could not be settled within the limits."
);

/// A function that takes each line of progress.
pub(crate) type Reporter<'a, 'py> = Option<&'a Bound<'py, PyAny>>;

/// The limit that was set on the threads, or 0.
static THREADS: AtomicUsize = AtomicUsize::new(0);
static IMPORTING_PROCESS: AtomicU32 = AtomicU32::new(0);
/// The threads, and the process that they belong to. It is locked only by a thread that holds the
/// interpreter, and so never during a `fork`.
static POOL: Mutex<Option<(u32, Arc<ThreadPool>)>> = Mutex::new(None);

pub(crate) fn note_process() {
    IMPORTING_PROCESS.store(std::process::id(), Relaxed);
}

pub(crate) fn raise(error: impl Into<Error>) -> PyErr {
    match error.into() {
        error if error.is_undecided() => Undecided::new_err(error.to_string()),
        error => PyValueError::new_err(error.to_string()),
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What the work and its caller share.
#[derive(Default)]
pub(crate) struct Watch {
    is_cancelled: AtomicBool,
    is_shown: bool,
    message: Mutex<Option<String>>,
    notes: Mutex<Vec<String>>,
}

impl Watch {
    pub(crate) fn notes(&self) -> Vec<String> {
        lock(&self.notes).clone()
    }
}

impl Observer for Watch {
    fn progress(&self, progress: &Progress<'_>) -> ControlFlow<()> {
        if self.is_shown {
            *lock(&self.message) = Some(progress.to_string());
        }
        self.is_cancelled.progress(progress)
    }

    fn note(&self, note: &str) {
        lock(&self.notes).push(note.to_owned());
    }
}

/// The number of threads that work may use.
#[pyfunction]
pub(crate) fn threads() -> usize {
    polyladder::thread_count(NonZeroUsize::new(THREADS.load(Relaxed)))
}

/// 0 goes back to the default.
#[pyfunction]
pub(crate) fn set_threads(count: usize) {
    THREADS.store(count, Relaxed);
    forget_pool_of_parent().take();
}

/// After a `fork` the parent's threads are gone, and dropping their pool would signal them.
fn forget_pool_of_parent() -> MutexGuard<'static, Option<(u32, Arc<ThreadPool>)>> {
    let mut slot = lock(&POOL);
    std::mem::forget(slot.take_if(|(owner, _)| *owner != std::process::id()));
    slot
}

fn pool() -> PyResult<Arc<ThreadPool>> {
    let mut slot = forget_pool_of_parent();
    if let Some((_, pool)) = &*slot {
        return Ok(pool.clone());
    }
    // MPFR keeps π and its like for each thread, and does not see a thread end.
    let builder = ThreadPoolBuilder::new()
        .num_threads(threads())
        .exit_handler(|_| free_cache(FreeCache::Local));
    let pool = builder.panic_handler(drop).build();
    let pool = Arc::new(pool.map_err(|error| PyRuntimeError::new_err(error.to_string()))?);
    // The threads set up what they share while the interpreter is held, and so not during a `fork`.
    pool.broadcast(|_| rayon::yield_now());
    *slot = Some((std::process::id(), pool.clone()));
    Ok(pool)
}

/// Brief work that asks for other threads gets those of rayon's global pool, which keeps the limit too.
fn limit_global_pool() {
    static IS_LIMITED: AtomicBool = AtomicBool::new(false);
    if !IS_LIMITED.swap(true, Relaxed) {
        // It fails only if there is such a pool already.
        let _ = ThreadPoolBuilder::new()
            .num_threads(threads())
            .build_global();
    }
}

/// Runs `work`, and passes its reports and notes to `progress`. Work that `is_brief` takes less time
/// than waking a thread, and runs in place.
///
/// Whatever may ask rayon for threads goes through here, even the reading of a formula: after a
/// `fork` the global pool has no threads, and would be waited for for ever.
///
/// An interrupt returns at once. The work stops at its next report, and until then keeps its threads.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    is_brief: bool,
    progress: Reporter<'_, '_>,
    work: impl FnOnce(&Watch) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    if is_brief && IMPORTING_PROCESS.load(Relaxed) == std::process::id() {
        limit_global_pool();
        return work(&Watch::default()).map_err(raise);
    }
    let watch = Arc::new(Watch {
        is_shown: progress.is_some(),
        ..Watch::default()
    });
    let (shared, (sender, mut receiver)) = (watch.clone(), mpsc::channel());
    pool()?.spawn(move || drop(sender.send(work(&shared))));
    let mut notes_shown = 0;
    loop {
        let waiting = &mut receiver;
        let received = py.detach(move || waiting.recv_timeout(POLL));
        let mut lines = watch.notes().split_off(notes_shown);
        notes_shown += lines.len();
        lines.extend(lock(&watch.message).take());
        let show = |line| progress.map_or(Ok(()), |show| show.call1((line,)).map(drop));
        let shown = lines.into_iter().try_for_each(show);
        if let Err(error) = shown.and_then(|()| py.check_signals()) {
            watch.is_cancelled.store(true, Relaxed);
            lock(&POOL).take();
            return Err(error);
        }
        match received {
            Ok(result) => return result.map_err(raise),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("polyladder failed internally"));
            }
        }
    }
}
