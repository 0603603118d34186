//! The loop of both climbs: rung after rung, until one is empty or the last order is reached.

use std::any::Any;
use std::time::Instant;

use work_observer::{Observer, Progress};

use crate::rung::top_order;
use crate::{Error, Rung};

/// A climb under way. It has the mathematics of one rung.
pub(crate) trait Ascent: Send {
    /// The rungs so far, from order 2.
    fn rungs(&mut self) -> &mut Vec<Rung>;

    /// Searches at `order`, the one above the last rung. What it finds, if anything, takes the place
    /// of the identities of the order below.
    fn next_rung(&mut self, order: u32) -> Result<Rung, Error>;

    /// Whether a rung forks so often that it should run on a thread of the pool, where a fork costs
    /// no wake-up.
    fn forks_often(&self) -> bool;

    /// The rungs of the whole climb, if they can be predicted.
    fn expected_rungs(&self) -> Option<u32>;

    /// A copy of the climb, to be resumed later.
    fn state(&self) -> Box<dyn Any>;
}

/// Climbs as far as `last_order`, and tells the `observer` after each rung.
pub(crate) fn climb(
    ascent: &mut impl Ascent,
    last_order: u32,
    observer: &dyn Observer,
) -> Result<(), Error> {
    let forks_often = ascent.forks_often();
    let expected = ascent.expected_rungs();
    let mut add_rungs = || {
        while goes_on(ascent.rungs(), last_order) {
            add_rung(ascent)?;
            let done = ascent.rungs().len() as u64;
            let count = ascent.rungs().last().map_or(0, |rung| rung.ladders);
            let detail = format_args!("{count} of order {}", done + 1);
            let mut progress = Progress::new("climb", &detail);
            progress.steps = expected.map(|total| (done, total.min(last_order - 1).into()));
            progress.resumable(&|| ascent.state()).report(observer)?;
        }
        Ok(())
    };
    if forks_often {
        rayon::scope(|_| add_rungs())
    } else {
        add_rungs()
    }
}

fn goes_on(rungs: &[Rung], last_order: u32) -> bool {
    top_order(rungs) < last_order && rungs.last().is_none_or(|rung| rung.ladders > 0)
}

fn add_rung(ascent: &mut impl Ascent) -> Result<(), Error> {
    let order = ascent.rungs().len() as u32 + 2;
    let _span = tracing::info_span!("rung", order).entered();
    let start = Instant::now();
    let mut rung = ascent.next_rung(order)?;
    rung.time = start.elapsed();
    ascent.rungs().push(rung);
    Ok(())
}
