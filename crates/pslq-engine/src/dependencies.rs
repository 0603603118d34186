//! Many numbers of small rank: one search, and then a rounding for each further number.

use crate::echelon::DenseEchelon;
use crate::matrix;
use crate::problem::Problem;
use crate::rounder::Rounder;
use crate::run::{Run, Standard};
use crate::{Bound, Error, MAX_DIMENSION, Reason, Relation, Search, Value};
use rayon::iter::Either;
use rayon::prelude::*;
use rug::Integer;

/// Roundings are worth another thread if their count, times the rank and the bits, is above this.
const PARALLEL_BITS: usize = 100_000;

/// Numbers sorted into those that are independent and those that follow from earlier ones.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Dependencies {
    /// The positions of the numbers that are no combination of earlier ones, ascending.
    pub independent: Vec<usize>,
    /// For each other number, in order, the relation between it and the independent ones. Its own
    /// coefficient is the last that is not zero, and is positive.
    pub relations: Vec<Relation>,
    /// No relation among the independent numbers has a smaller norm; `None` if there are not two.
    pub bound: Option<Bound>,
}

impl Search<'_> {
    /// Expresses each number in the earlier ones, given that at most `max_rank` are independent.
    ///
    /// However many numbers there are, this costs little more than one search among
    /// `max_rank + 1` of them. All are read only as far as the coarsest is known. A norm limit and
    /// a saved state do not apply.
    ///
    /// ```
    /// use pslq_engine::{Search, Value, rug::Float};
    ///
    /// let logs = [2, 4, 3, 18].map(|k| Value::from_float(&Float::with_val(200, k).ln()).unwrap());
    /// let found = Search::new().dependencies(&logs, 2)?;
    /// assert_eq!(found.independent, [0, 2]);
    /// assert_eq!(found.relations[1].coefficients, [-1, 0, -2, 1]);
    /// # Ok::<(), pslq_engine::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::RankNotReached`] if more than `max_rank` numbers look independent, which calls for
    /// more digits; too large a rank or too many digits; cancellation.
    pub fn dependencies(
        mut self,
        values: &[Value],
        max_rank: usize,
    ) -> Result<Dependencies, Error> {
        let batch_size = values.len().min(max_rank.saturating_add(1));
        if batch_size > MAX_DIMENSION {
            return Err(Error::TooManyValues(batch_size));
        }
        let all = Problem::new(values)?;
        let standard = self.standard(&|_| true);
        let mut found = Dependencies {
            independent: Vec::new(),
            relations: Vec::new(),
            bound: None,
        };
        let mut pending: Vec<usize> = (0..values.len()).collect();
        while !pending.is_empty() {
            let mut positions = found.independent;
            let room = batch_size - positions.len();
            positions.extend(pending.drain(..pending.len().min(room)));
            let problem = all.select(&positions);
            let run = self.run_to_end(&problem, standard)?;
            let batch = Batch::new(&all, positions, &run, standard.min_evidence);
            if batch.free.len() > max_rank {
                return Err(Error::RankNotReached(max_rank));
            }
            for (pivot, row) in batch.echelon.rows(batch.positions.len()) {
                let relation = batch.judge(&row, pivot, batch.positions[pivot]);
                let relation = relation.ok_or(Error::RankNotReached(max_rank))?;
                found.relations.push(relation);
            }
            let sizes = pending.iter().map(|&i| all.numbers[i].significant_bits());
            let good_bits = run.log_bound as u32 + 8;
            if let Some(rounder) =
                (sizes.max()).and_then(|most| Rounder::new(&run, most, good_bits))
            {
                pending = batch.express(&rounder, &pending, &mut found.relations);
            }
            found.independent = batch.independent();
            found.bound =
                (batch.free.len() > 1).then(|| Bound::new(run.log_bound, Reason::Precision));
        }
        found
            .relations
            .sort_by_key(|relation| matrix::pivot(&relation.coefficients));
        Ok(found)
    }

    /// A search that has read every digit, whatever it found on the way.
    fn run_to_end<'a>(
        &mut self,
        problem: &'a Problem,
        standard: Standard<'a>,
    ) -> Result<Run<'a>, Error> {
        let last_level = problem.first_onset() - self.held_back_bits();
        let mut run = Run::with_head_start(problem, standard, last_level, i64::MAX);
        while !run.is_exhausted() {
            if run.is_complete() {
                run.skip_to_end();
            } else {
                run.step(i64::MAX);
            }
            self.report(&run)?;
        }
        Ok(run)
    }
}

/// The numbers of one search, and the relations that it found among them.
struct Batch<'a> {
    all: &'a Problem,
    /// Where each stands among `all`.
    positions: Vec<usize>,
    /// The relations.
    echelon: DenseEchelon,
    /// The columns that are no pivot.
    free: Vec<usize>,
    min_evidence: f64,
}

impl<'a> Batch<'a> {
    fn new(all: &'a Problem, positions: Vec<usize>, run: &Run<'_>, min_evidence: f64) -> Self {
        let echelon = DenseEchelon::new(run.relations.iter().cloned());
        let is_free = |&i: &usize| !echelon.is_pivot(i);
        let free = (0..positions.len()).filter(is_free).collect();
        Self {
            all,
            positions,
            echelon,
            free,
            min_evidence,
        }
    }

    fn independent(&self) -> Vec<usize> {
        self.free.iter().map(|&i| self.positions[i]).collect()
    }

    /// Judges a row over the batch, in which the entry at `own` belongs to the number `target`.
    fn judge(&self, row: &[Integer], own: usize, target: usize) -> Option<Relation> {
        let mut positions = self.independent();
        positions.push(target);
        let mut row = Vec::from_iter(self.free.iter().chain([&own]).map(|&i| row[i].clone()));
        if row[self.free.len()] < 0 {
            matrix::negate(&mut row);
        }
        let problem = self.all.select(&positions);
        let residual = matrix::dot(&row, &problem.numbers);
        let mut relation = problem.judge(&row, &residual, self.min_evidence)?;
        relation.coefficients = vec![Integer::new(); self.all.numbers.len()];
        for (i, coefficient) in positions.into_iter().zip(row) {
            relation.coefficients[i] = coefficient;
        }
        Some(relation)
    }

    /// Adds a relation for each of `targets` that follows from the batch, and returns the others.
    fn express(
        &self,
        rounder: &Rounder,
        targets: &[usize],
        relations: &mut Vec<Relation>,
    ) -> Vec<usize> {
        let size = self.positions.len();
        let attempt = |&target: &usize| {
            let row = self
                .echelon
                .reduce(rounder.guess(&self.all.numbers[target]));
            self.judge(&row, size, target)
                .map_or(Either::Right(target), Either::Left)
        };
        let chunk = (PARALLEL_BITS / (size * self.all.top.max(1) as usize)).max(1);
        let (found, others): (Vec<_>, _) = targets
            .par_iter()
            .with_min_len(chunk)
            .partition_map(attempt);
        relations.extend(found);
        others
    }
}
