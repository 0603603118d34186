//! The block method, for large bases: bits are fed to a triangular factor in double-double
//! arithmetic, some before each pass.
//!
//! The factor is never rebuilt from the basis here. A rounding error amounts to a small linear map of
//! the whole space, and later transformations do not magnify that. What limits the method is the
//! *drop*, the fall of log2 |b*_i| along the basis: an error counts 2^drop times.
//! A reduced basis of n rows has a drop of about 0.06n, and double-double arithmetic allows 56. So towards
//! the limit of 1024 numbers little room is left, and the time grows quickly.
//!
//! The feed is serial. So a step is first applied only to what the next feed needs, and the other threads
//! apply it to the rest during that feed. A pass has these stages:
//!
//! 1. The first rows take the new bits (`feed`, `head`). Meanwhile the last step reaches the other rows of the
//!    factor, the lower digits of the growing columns, and the `total`, which may take until the next pass.
//! 2. The diagonal blocks are reduced side by side (`pass`).
//! 3. Sizes are reduced (`seysen`), which completes the step.
//! 4. The step is applied to the first block of rows.
//!
//! The exchanges and the double-double arithmetic are our own vector code, since no crate covers them.

mod feed;
mod head;
mod pass;
mod seysen;
mod total;
mod working_copy;

use super::arithmetic::grid::log2_shortest;
use super::arithmetic::real::Real;
use super::orthogonal::triangular::drop_of;
use super::{Ending, Lattice, Plan, Strength, threads};
use crate::matrix::Matrix;
use feed::Allowance;
use pass::{Step, pass};
use total::Total;
use working_copy::WorkingCopy;

/// From this drop on, which takes some 400 rows, the blocks are reduced more strongly. That lowers the
/// drop, and costs little beside the products of so large a basis.
const STEEP_DROP: f64 = 36.0;
const FLATTENING: Strength = Strength::Bkz {
    block: 24,
    passes: 1,
};
/// Rounding errors add up, so the factor is rebuilt after this many passes for each row without a new bit.
const MAX_IDLE_PASSES: usize = 4;
/// Each earlier failure halves the bits that are fed, at most this often. One halving is taken back
/// after every so many passes that go well. These affect only progress.
const MAX_HALVINGS: usize = 3;
const PASSES_PER_DOUBLING: usize = 3;

/// Raises the level of `lattice` towards `target`, and returns the transformation. Its rows are used up.
pub(super) fn reduce(lattice: &mut Lattice, target: i64, plan: &Plan) -> (Matrix, Ending) {
    let mut total = Total::new(lattice.rows.len());
    let mut passes = Passes::new(lattice, target, plan);
    let ending = match passes.run(&mut total) {
        Ok(()) => Ending::Reached,
        Err(reason) => {
            tracing::trace!(?reason, "the passes stop");
            Ending::Early
        }
    };
    passes.last.inspect(|step| total.append(step));
    (total.into_matrix(std::mem::take(&mut lattice.rows)), ending)
}

/// Why the passes stop before they are done. The steps so far are valid, and the driver goes on from
/// them with a fresh factor.
#[derive(Debug)]
enum Stop {
    /// The factor or a step is beyond what floating point can hold.
    Precision,
    /// The new bits have left another row quiet, which may be a relation.
    QuietRow,
    /// A size reduction was cut short.
    LargeMultiples,
    /// The lengths no longer fit the blocks of the scaling.
    Scaling,
    /// See [`MAX_IDLE_PASSES`].
    Idle,
}

struct Passes<'a> {
    lattice: &'a mut Lattice,
    target: i64,
    plan: &'a Plan,
    copy: WorkingCopy,
    /// The last step, until it joins the total.
    last: Option<Step>,
    /// The passes so far.
    count: usize,
    /// The passes since the last exchange, and since the last new bit.
    calm: usize,
    idle: usize,
    /// How many rows the last new bits left quiet.
    quiet_rows: Option<usize>,
}

impl<'a> Passes<'a> {
    fn new(lattice: &'a mut Lattice, target: i64, plan: &'a Plan) -> Self {
        Self {
            copy: WorkingCopy::new(lattice, target),
            lattice,
            target,
            plan,
            last: None,
            count: 0,
            calm: 0,
            idle: 0,
            quiet_rows: None,
        }
    }

    fn run(&mut self, total: &mut Total) -> Result<(), Stop> {
        loop {
            let last = self.last.take();
            let append = || last.as_ref().map(|step| total.append(step));
            threads::join(|| self.feed_and_pass(last.as_ref()), append).0?;
            self.rescale()?;
            if self.is_done() {
                return Ok(());
            }
            if self.idle > MAX_IDLE_PASSES * self.lattice.rows.len() {
                return Err(Stop::Idle);
            }
        }
    }

    /// The new bits count only once the pass after them has gone through.
    fn feed_and_pass(&mut self, last: Option<&Step>) -> Result<(), Stop> {
        let drop = drop_of(&self.copy.factor.lengths().ok_or(Stop::Precision)?);
        let allowance = self.allowance(drop);
        let fed = self
            .copy
            .feed(self.lattice, self.target, allowance, self.plan, last);
        let has_new_bits = fed.level > self.lattice.level;
        if has_new_bits {
            if self.quiet_rows.is_some_and(|before| fed.quiet > before) {
                return Err(Stop::QuietRow);
            }
            self.quiet_rows = Some(fed.quiet);
        }

        // The first pass, and every other one, is odd.
        let (is_odd, strength) = (self.count.is_multiple_of(2), self.strength(drop));
        let starts = &self.plan.scaling.starts;
        let step = pass(&self.copy.factor, is_odd, strength, starts).ok_or(Stop::Precision)?;
        // A step that stops short is kept only for mending a basis. Otherwise the next try feeds less.
        let is_whole = step.is_whole;
        if !is_whole && has_new_bits {
            return Err(Stop::LargeMultiples);
        }
        let step = self.copy.take(step, fed.head).ok_or(Stop::Precision)?;

        self.count += 1;
        self.calm = if step.has_exchanges { 0 } else { self.calm + 1 };
        self.idle = if has_new_bits { 0 } else { self.idle + 1 };
        self.lattice.level = fed.level;
        self.last = Some(step);
        if is_whole {
            Ok(())
        } else {
            Err(Stop::LargeMultiples)
        }
    }

    /// The first pass feeds nothing, and only reduces sizes.
    fn allowance(&self, drop: f64) -> Allowance {
        if self.count == 0 {
            return Allowance::default();
        }
        let halvings = self.plan.failures.min(MAX_HALVINGS);
        let halvings = halvings.saturating_sub(self.count / PASSES_PER_DOUBLING);
        Allowance::new(drop, self.is_at_rest(), halvings)
    }

    fn strength(&self, drop: f64) -> Strength {
        match self.plan.strength {
            Strength::Feeding(_) if drop > STEEP_DROP => FLATTENING,
            strength => strength,
        }
    }

    /// Brings the unit of the factor up to the shortest row.
    fn rescale(&mut self) -> Result<(), Stop> {
        let squares = Vec::from_iter(
            self.copy
                .factor
                .squares
                .iter()
                .map(|square| square.to_f64()),
        );
        // A row may wait at a boundary of the first pass.
        if self.count > 1 && !self.plan.scaling.fits(&squares) {
            return Err(Stop::Scaling);
        }
        self.copy.raise_unit(log2_shortest(&squares));
        Ok(())
    }

    /// Whether neither of the two partitions into blocks has an exchange left.
    fn is_at_rest(&self) -> bool {
        self.calm >= 2
    }

    fn is_done(&self) -> bool {
        self.lattice.level == self.target
            && match self.plan.strength {
                Strength::Feeding(_) => true,
                Strength::Lll => self.is_at_rest(),
                Strength::Bkz { passes, .. } => self.is_at_rest() || self.count > passes,
            }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::reduction::tests::{knapsack, plan};
    use crate::reduction::{Method, multiply_rows};
    use rand::{SeedableRng, rngs::SmallRng};

    /// Feeds once, and gives the bits that were fed and whether a head took them. Then feeds more, and
    /// holds the factor against that of the exact basis.
    fn feed_and_compare(mut lattice: Lattice) -> (i64, bool) {
        let n = lattice.rows.len();
        let plan = plan(Method::Blocks, n);
        let allowance = Allowance::new(0.0, false, 0);
        let fed = WorkingCopy::new(&lattice, 1000).feed(&lattice, 1000, allowance, &plan, None);

        let mut passes = Passes::new(&mut lattice, 1000, &plan);
        let mut total = Total::new(n);
        let _ = passes.run(&mut total);
        passes.last.inspect(|step| total.append(step));
        let copy = passes.copy;
        assert!(lattice.level > 100);
        let (lengths, unit) = (copy.factor.lengths().unwrap(), copy.unit);
        multiply_rows(total.into_matrix(vec![Vec::new(); n]), &mut lattice.rows);
        for (ours, exact) in lengths.iter().zip(lattice.profile(0..n).lengths) {
            assert!((ours + unit as f64 - exact).abs() < 1e-9);
        }
        (fed.level, fed.head.is_some())
    }

    #[test]
    fn a_head_takes_many_bits_and_leaves_the_factor_true() {
        let mut rng = SmallRng::seed_from_u64(1);
        let mut lattice = knapsack(120, 20, &mut rng);
        assert_eq!(feed_and_compare(knapsack(120, 20, &mut rng)), (60, true));

        // A complex number has two growing columns.
        let other = knapsack(120, 20, &mut rng);
        for (row, other) in lattice.rows.iter_mut().zip(other.rows) {
            row.push(other[120].clone());
        }
        lattice.columns.push(other.columns[120]);
        assert_eq!(feed_and_compare(lattice), (60, true));
    }

    #[test]
    fn bits_go_directly_past_a_head_of_relations() {
        let mut lattice = knapsack(120, 20, &mut SmallRng::seed_from_u64(2));
        for row in &mut lattice.rows[..20] {
            row[120] = 0.into();
        }
        let allowance = Allowance::new(0.0, false, 0);
        let plan = plan(Method::Blocks, 120);
        let fed = WorkingCopy::new(&lattice, 1000).feed(&lattice, 1000, allowance, &plan, None);
        assert_eq!((fed.level, fed.head.is_some(), fed.quiet), (28, false, 20));
    }
}
