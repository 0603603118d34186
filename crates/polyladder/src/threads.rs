//! How many threads to use.

use std::num::NonZeroUsize;

/// So many threads may be asked for on any machine. Beyond the cores they gain nothing, and each
/// reserves some 66 MB of address space for its stack and its part of the heap.
const ALWAYS_ALLOWED: usize = 8;

/// The number that is `asked` for; or else the one in `RAYON_NUM_THREADS`, or in `OMP_NUM_THREADS`,
/// which the tools of clusters set; or else the number of cores. It is lowered to the number of
/// cores, or to 8 on a machine with fewer.
pub fn thread_count(asked: Option<NonZeroUsize>) -> usize {
    let cores = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
    let asked = asked
        .or_else(|| variable("RAYON_NUM_THREADS"))
        .or_else(|| variable("OMP_NUM_THREADS"));
    match asked.map(NonZeroUsize::get) {
        Some(count @ ..=ALWAYS_ALLOWED) => count,
        Some(count) => count.min(cores().max(ALWAYS_ALLOWED)),
        None => cores(),
    }
}

/// OpenMP's variable may be a list, with a number for each level of nesting.
fn variable(name: &str) -> Option<NonZeroUsize> {
    let value = std::env::var(name).ok()?;
    value.split(',').next()?.trim().parse().ok()
}
