//! When the search among the basis stops, and which targets are rounded then.

use super::planes::Planes;
use super::{Fitting, Stage, is_beyond};
use crate::Error;
use crate::run::peak;
use rayon::prelude::*;

// These limits affect only speed and reach. A stop costs a full reduction, as much as some ten bits for each number.
/// From one stop to the next the level grows by this share, and by at least so many bits for each number.
const STOP_SHARE: i64 = 3;
const STOP_BITS_EACH: i64 = 5;
/// The first stop waits until the last rows are long enough for coefficients of so many bits. Those of a
/// reduced basis are a bit shorter for every so many numbers.
const FIRST_BITS_EACH: i64 = 10;
const NUMBERS_PER_BIT: i64 = 22;
/// Targets are rounded so many at a time. If none of them fits, the others wait for the next stop.
const BATCH: usize = 4;
/// The rows that are reduced anew for a target, while it has digits left and when it has none.
const WIDTH: usize = 12;
const LAST_WIDTH: usize = 48;
/// One turn of stronger reduction gains too little to round every target again.
const TURNS_PER_ROUNDING: usize = 4;

impl Fitting<'_> {
    /// The last level at which a target can be rounded.
    fn limit(&self, target: usize) -> i64 {
        (self.answers[target].onset).min(peak(self.run.problem).max(0))
    }

    pub(super) fn next_stop(&self) -> i64 {
        let level = self.run.lattice.level;
        let size = self.question.size as i64;
        let first = size * (FIRST_BITS_EACH + size / NUMBERS_PER_BIT);
        let stride = (level / STOP_SHARE)
            .max(STOP_BITS_EACH * size)
            .max(first - level);
        let limits = self.at(Stage::Open).into_iter().map(|i| self.limit(i));
        limits
            .min()
            .map_or(level, |limit| limit.min(level + stride))
    }

    pub(super) fn round_all(&mut self) -> Result<(), Error> {
        self.report(true)?;
        while !self.at(Stage::Open).is_empty() {
            self.advance_to(self.stop)?;
            // Levels this close differ by an eighth of a bit in the bound.
            let horizon = self.stop + self.question.size as i64 / 8;
            let is_spent = |&i: &usize| self.limit(i) <= horizon || self.run.is_complete();
            let (spent, mut others): (Vec<_>, Vec<_>) =
                self.at(Stage::Open).into_iter().partition(is_spent);
            // Those that have waited longest come first.
            let bound = |&i: &usize| self.answers[i].log_bound;
            others.sort_by(|i, j| bound(i).total_cmp(&bound(j)));
            self.round(&spent, &others)?;
            // Stronger reduction gains a few percent of the digits, and takes as long as the search. It is
            // not worth that if the targets that fit had many to spare.
            let is_close = self.last_success == 0 || !is_beyond(self.stop, self.last_success);
            if others.is_empty() && is_close {
                self.strengthen()?;
            }
            for i in spent {
                if self.answers[i].stage == Stage::Open {
                    self.answers[i].stage = Stage::Rounded;
                }
            }
            self.stop = self.next_stop();
            self.report(true)?;
        }
        Ok(())
    }

    /// Reduces the basis more strongly, for as long as that is useful and a target is open.
    fn strengthen(&mut self) -> Result<(), Error> {
        let turns = self.run.useful_turns();
        for turn in 0..turns {
            let left = self.at(Stage::Open);
            if left.is_empty() {
                break;
            }
            self.run.strengthen(turn);
            match (turns - 1 - turn) % TURNS_PER_ROUNDING {
                0 => self.round(&left, &[])?,
                _ => self.report(false)?,
            }
        }
        Ok(())
    }

    /// Rounds all the targets that are `spent`, and the `others` for as long as some fit.
    fn round(&mut self, spent: &[usize], others: &[usize]) -> Result<(), Error> {
        if self.run.is_complete() {
            return Ok(());
        }
        let Some(planes) = Planes::new(&self.run) else {
            return Ok(());
        };
        let attempt = |target: usize, width: usize| {
            if self.question.magnitudes(target)[0] >= f64::from(Planes::most_bits(&self.run)) {
                return Err(0.0);
            }
            let scaled = self.question.scaled(target, planes.fraction_bits());
            planes.round(&scaled, width, |row| self.question.judge(target, &row))
        };
        let mut results = Vec::new();
        for batch in spent.chunks(BATCH * rayon::current_num_threads()) {
            let last = |&i: &usize| (i, attempt(i, WIDTH).or_else(|_| attempt(i, LAST_WIDTH)));
            results.par_extend(batch.par_iter().map(last));
            self.report(false)?;
        }
        // A batch is as large as all before it, while they fit.
        let (mut rest, mut size) = (others, BATCH);
        while !rest.is_empty() {
            let batch;
            (batch, rest) = rest.split_at(size.min(rest.len()));
            let new = Vec::from_par_iter(batch.par_iter().map(|&i| (i, attempt(i, WIDTH))));
            let successes = new.iter().filter(|(_, result)| result.is_ok()).count();
            results.extend(new);
            self.report(false)?;
            if successes == 0 {
                break;
            }
            size = (2 * successes).clamp(BATCH, BATCH * BATCH * BATCH);
        }
        for (target, result) in results {
            let answer = &mut self.answers[target];
            match result {
                Ok(found) => {
                    (answer.found, answer.stage) = (Some(found), Stage::Settled);
                    self.last_success = self.run.lattice.level;
                }
                Err(log_bound) => answer.log_bound = answer.log_bound.max(log_bound),
            }
        }
        Ok(())
    }
}
