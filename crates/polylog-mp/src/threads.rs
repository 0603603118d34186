//! Rayon where it pays, and plain calls where it does not.

use std::ops::Range;

use rayon::prelude::*;

pub(crate) fn map<T: Send>(
    parallel: bool,
    range: Range<usize>,
    function: impl Fn(usize) -> T + Sync + Send,
) -> Vec<T> {
    if parallel {
        range
            .into_par_iter()
            .with_max_len(1)
            .map(function)
            .collect()
    } else {
        range.map(function).collect()
    }
}

pub(crate) fn join<A: Send, B: Send>(
    parallel: bool,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if parallel {
        rayon::join(first, second)
    } else {
        (first(), second())
    }
}

/// Runs `work` on a thread of the pool, from where its many forks cost no wake-up each.
pub(crate) fn enter<T: Send>(parallel: bool, work: impl FnOnce() -> T + Send) -> T {
    if parallel {
        rayon::scope(|_| work())
    } else {
        work()
    }
}

/// Feeds `consume` with `produce` of each item of `range`, from the last to the first.
///
/// Items are produced in parallel, a wave at a time, while the wave before is being consumed.
pub(crate) fn pipeline<T: Send>(
    parallel: bool,
    range: Range<usize>,
    produce: impl Fn(usize) -> T + Sync + Send,
    mut consume: impl FnMut(usize, T) + Send,
) {
    if !parallel {
        return range.rev().for_each(|item| consume(item, produce(item)));
    }
    let wave = 8 * rayon::current_num_threads();
    let (mut end, mut ready) = (range.end, Vec::new());
    while end > range.start || !ready.is_empty() {
        let start = end.saturating_sub(wave).max(range.start);
        let drain = || {
            for (offset, value) in ready.into_iter().enumerate().rev() {
                consume(end + offset, value);
            }
        };
        ((), ready) = rayon::join(drain, || map(true, start..end, &produce));
        end = start;
    }
}
