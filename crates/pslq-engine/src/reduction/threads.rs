//! Sharing the work on a large basis among threads.
//!
//! No rounding depends on which thread takes a task or on how many there are, so neither does any result.
//!
//! Most tasks take well under a millisecond, and waking a thread for each would cost as much as it gains.
//! So these are `rayon`'s threads, but they wait for each other without sleeping.

use super::MAX_SMALL;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

/// One thread is kept awake for so many rows. More would seldom find a task. It is an estimate.
const ROWS_PER_THREAD: usize = 32;
/// A thread waits so long before it lets others have its processor, in case it waits for one of them.
const SPIN: Duration = Duration::from_micros(200);
/// One that finds no task for so long goes to sleep after all.
const PATIENCE: Duration = Duration::from_millis(5);

/// Runs `work` on a basis of so many `rows`, while other threads wait for its tasks.
pub(crate) fn with_threads_awake<T: Send>(rows: usize, work: impl FnOnce() -> T + Send) -> T {
    if rows <= MAX_SMALL {
        return work();
    }
    rayon::scope(|_| {
        let is_done = Arc::new(AtomicBool::new(false));
        wake_others(rows / ROWS_PER_THREAD, Arc::clone(&is_done));
        let result = work();
        is_done.store(true, Relaxed);
        result
    })
}

fn wake_others(most: usize, is_done: Arc<AtomicBool>) {
    let (owner, count) = (rayon::current_thread_index(), rayon::current_num_threads());
    let Some(owner) = owner.filter(|_| count > 1) else {
        return;
    };
    rayon::spawn_broadcast(move |thread| {
        if (1..most).contains(&((thread.index() + count - owner) % count)) {
            help_until(&is_done);
        }
    });
}

/// Runs whatever tasks there are.
fn help_until(is_done: &AtomicBool) {
    let mut last_task = Instant::now();
    while !is_done.load(Relaxed) && last_task.elapsed() < PATIENCE {
        match rayon::yield_now() {
            Some(rayon::Yield::Executed) => last_task = Instant::now(),
            _ if last_task.elapsed() < SPIN => std::hint::spin_loop(),
            _ => std::thread::yield_now(),
        }
    }
}

/// Runs `first`, and offers `second` to another thread meanwhile.
pub(super) fn join<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let (mut first, mut second) = (Some(first), Some(second));
    let (mut a, mut b) = (None, None);
    run_both(&mut || a = first.take().map(|task| task()), &mut || {
        b = second.take().map(|task| task())
    });
    a.zip(b).expect("both have run")
}

fn run_both(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    let is_done = AtomicBool::new(false);
    rayon::join(
        || {
            first();
            help_until(&is_done);
        },
        || {
            second();
            is_done.store(true, Relaxed);
        },
    );
}

/// Runs a task for each item. They start in the given order, so the longest should come first.
pub(super) fn for_each<T>(items: impl Iterator<Item = T> + Send, task: impl Fn(T) + Sync) {
    let count = items.size_hint().1.unwrap_or(usize::MAX);
    let queue = Mutex::new(items);
    let next = || queue.lock().ok()?.next();
    on_threads(count.min(rayon::current_num_threads()), &|| {
        std::iter::from_fn(next).for_each(&task);
    });
}

fn on_threads(count: usize, work: &(dyn Fn() + Sync)) {
    if count <= 1 {
        return work();
    }
    let half = count / 2;
    run_both(&mut || on_threads(half, work), &mut || {
        on_threads(count - half, work)
    });
}

/// As [`for_each`], with the results in the order of the items.
pub(super) fn map<T, R: Send>(
    items: impl ExactSizeIterator<Item = T> + Send,
    task: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let mut results = Vec::from_iter((0..items.len()).map(|_| None));
    for_each(items.zip(&mut results), |(item, result)| {
        *result = Some(task(item));
    });
    results.into_iter().flatten().collect()
}

/// The result of an earlier task of the same [`for_each`]. Since that has started, it will come.
pub(super) fn wait_for<T>(result: &OnceLock<T>) -> &T {
    if result.get().is_none() {
        let start = Instant::now();
        while result.get().is_none() && start.elapsed() < SPIN {
            std::hint::spin_loop();
        }
    }
    result.wait()
}

/// Changes each of the `rows`, given its number. That is done side by side if they are many. A thread
/// mostly gets the same rows each time, and so finds them in its cache.
pub(super) fn for_rows<T: Send>(rows: &mut [T], change: &(dyn Fn(usize, &mut T) + Sync)) {
    let some = |(first, rows): (usize, &mut [T])| {
        (first..).zip(rows).for_each(|(i, row)| change(i, row));
    };
    if rows.len() <= MAX_SMALL {
        return some((0, rows));
    }
    let count = rayon::current_num_threads().min(rows.len() / ROWS_PER_THREAD);
    let share = rows.len().div_ceil(count);
    for_each((0..).step_by(share).zip(rows.chunks_mut(share)), some);
}

/// A `value` for each of so many `rows`.
pub(crate) fn map_rows<T: Clone + Default + Send>(
    rows: usize,
    value: &(dyn Fn(usize) -> T + Sync),
) -> Vec<T> {
    let mut values = vec![T::default(); rows];
    for_rows(&mut values, &|i, x| *x = value(i));
    values
}
