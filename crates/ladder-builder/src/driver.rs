//! The loop of both climbs: rung after rung, until one is empty or the last order is reached.

use std::ops::ControlFlow;
use std::time::Instant;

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
}

/// Climbs as far as `last_order`. The `observer` is shown the climb after each rung, on the caller's
/// thread, and cancels it by breaking.
pub(crate) fn climb<A: Ascent>(
    ascent: &mut A,
    last_order: u32,
    mut observer: Option<impl FnMut(&A) -> ControlFlow<()>>,
) -> Result<(), Error> {
    let is_observed = observer.is_some();
    // With no observer to return to, one visit to the pool serves all the rungs.
    let stretch = |ascent: &mut A| {
        add_rung(ascent)?;
        while !is_observed && goes_on(ascent.rungs(), last_order) {
            add_rung(ascent)?;
        }
        Ok::<_, Error>(())
    };
    while goes_on(ascent.rungs(), last_order) {
        if ascent.forks_often() {
            rayon::scope(|_| stretch(ascent))?;
        } else {
            stretch(ascent)?;
        }
        if let Some(observer) = &mut observer
            && observer(ascent).is_break()
        {
            return Err(Error::Cancelled);
        }
    }
    Ok(())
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
