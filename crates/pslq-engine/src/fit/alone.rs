//! A search of its own for a target that no rounding has fitted.

use super::{Fitted, Fitting, Stage, is_beyond};
use crate::echelon::DenseEchelon;
use crate::{Error, Outcome, Search, matrix};
use rayon::prelude::*;
use rug::Integer;
use work_observer::Part;

/// Work is the level times the square of the count of numbers, and this much takes some hundredths of a second.
/// The basis is searched so far for relations of its own, whether or not a target needs that. A target gets its
/// own search if that is no more, and always among so few numbers.
const QUICK_WORK: i64 = 10_000_000;
const FEW_NUMBERS: usize = 8;

impl Fitting<'_> {
    /// Whether a search for this target alone is quick, or would read far more digits.
    fn deserves_search(&self, target: usize) -> bool {
        let (size, problem) = (self.question.size, self.run.problem);
        let level = self.answers[target].onset.min(self.run.last_level);
        size - self.run.relations.len() <= FEW_NUMBERS
            || level * (size * size) as i64 <= QUICK_WORK
            || is_beyond(level, problem.first_onset())
    }

    pub(super) fn search_alone(&mut self) -> Result<(), Error> {
        let size = self.question.size;
        let mut left = self.at(Stage::Rounded);
        left.retain(|&target| self.deserves_search(target));
        // Such a search must not meet a relation of the basis.
        self.advance_to(match left.is_empty() {
            true => QUICK_WORK / (size * size) as i64,
            false => i64::MAX,
        })?;
        let echelon = DenseEchelon::new(self.run.relations.iter().cloned());
        let free = Vec::from_iter((0..size).filter(|&i| !echelon.is_pivot(i)));
        for batch in left.chunks(rayon::current_num_threads()) {
            let results = Vec::from_par_iter(batch.par_iter().map(|&i| self.search(i, &free)));
            for (&target, result) in batch.iter().zip(results) {
                let answer = &mut self.answers[target];
                answer.stage = Stage::Settled;
                match result? {
                    Ok(found) => answer.found = Some(found),
                    Err(log_bound) => answer.log_bound = answer.log_bound.max(log_bound),
                }
            }
            self.report(true)?;
        }
        Ok(())
    }

    /// A relation between a target and the `free` numbers of the basis, or log2 of a bound on any.
    fn search(&self, target: usize, free: &[usize]) -> Result<Result<Fitted, f64>, Error> {
        let (question, observer) = (self.question, Part::new("fit", self.observer));
        let mut log_bound = 0.0;
        for values in question.with_target(free, target) {
            match Search::new().observe(&observer).find(&values) {
                Ok(Outcome::Found(relation)) => {
                    let mut row = vec![Integer::new(); question.size + 1];
                    for (&i, m) in free
                        .iter()
                        .chain([&question.size])
                        .zip(relation.coefficients)
                    {
                        row[i] = m;
                    }
                    if row[question.size] < 0 {
                        matrix::negate(&mut row);
                    }
                    let row = Some(row).filter(|row| row[question.size] != 0);
                    return Ok(row
                        .and_then(|row| question.judge(target, &row))
                        .ok_or(log_bound));
                }
                Ok(Outcome::None(bound)) => {
                    log_bound = matrix::log2(&bound.norm);
                    if bound.near_evidence < question.doubt.min_evidence {
                        break;
                    }
                }
                Err(error @ Error::Cancelled(_)) => return Err(error),
                // One target that is past a limit does not spoil the others.
                Err(_) => break,
            }
        }
        Ok(Err(log_bound))
    }
}
