//! What the passes work on, in place of the exact basis.

use super::feed::{self, Allowance, Fed, MOST_HEAD_COLUMNS};
use super::head::{Growing, Head};
use super::pass::{Step, first_rows};
use crate::reduction::arithmetic::digits::{Digits, Multiplier};
use crate::reduction::orthogonal::triangular::Triangular;
use crate::reduction::{Column, Lattice, Plan, threads};

/// The basis as its triangular factor and its exact growing columns.
pub(super) struct WorkingCopy {
    /// Between passes, its rows after the first block have yet to take the last step.
    pub factor: Triangular,
    /// log2 of about the shortest row: the unit of `factor`.
    pub unit: i64,
    growing: Vec<usize>,
    long: Option<Digits>,
    /// The last step, if `long` has yet to take it.
    pending: Option<Multiplier<'static>>,
}

impl WorkingCopy {
    pub(super) fn new(lattice: &Lattice, target: i64) -> Self {
        let n = lattice.rows.len();
        let unit = lattice.shortest_row(&vec![0; n]);
        let growing = lattice.growing_columns(target);
        Self {
            factor: lattice.factor(&Vec::from_iter((0..n).map(|i| (i, unit)))),
            unit,
            long: (!growing.is_empty()).then(|| Digits::new(&lattice.rows, &growing)),
            growing,
            pending: None,
        }
    }

    /// Feeds bits, but not beyond `target`, while the rest of the copy takes the `last` step.
    pub(super) fn feed(
        &mut self,
        lattice: &Lattice,
        target: i64,
        allowance: Allowance,
        plan: &Plan,
        last: Option<&Step>,
    ) -> Fed {
        let n = lattice.rows.len();
        let columns = self.leading_digits(lattice, target.min(lattice.level + allowance.most(n)));
        let (top, squares) = (self.factor.first_rows(first_rows(n)), &self.factor.squares);
        let (levels, starts) = (lattice.level..target, &plan.scaling.starts);
        let prepare = || feed::prepare(top, squares, &columns, levels, allowance, starts);
        let rows = || last.map(|step| step.apply_to_others(&mut self.factor.r));
        let digits = || {
            let behind = self.long.as_mut().zip(self.pending.take());
            behind.map(|(long, step)| long.apply_large(&step))
        };
        let ((fed, change), _) = threads::join(prepare, || threads::join(rows, digits));
        change.enter(&mut self.factor);
        fed
    }

    /// The growing columns after the last step, as far as they matter up to the level `highest`.
    fn leading_digits(&self, lattice: &Lattice, highest: i64) -> Vec<Growing> {
        let Some(long) = &self.long else {
            return Vec::new();
        };
        let columns = self.growing.iter().map(|&j| lattice.columns[j]);
        let scales = columns.clone().map(|column| column.scale(highest));
        let (mut upper, cut) = long.upper_part(scales.fold(i64::MIN, i64::max) - self.unit);
        if let Some(step) = &self.pending {
            upper.apply_large(step);
        }
        let growing = |(position, mut column): (usize, Column)| {
            column.exponent += cut - self.unit;
            let digits = upper.leading(position, column.scale(highest));
            Growing { column, digits }
        };
        columns.enumerate().map(growing).collect()
    }

    /// Takes through `step` what the next feed needs: above all the first block of the factor.
    /// The step that is returned begins with that of the `head`. `None` if that would not be exact.
    pub(super) fn take(&mut self, mut step: Step, head: Option<Head>) -> Option<Step> {
        let exact_part = || {
            let joint = match head {
                Some(head) => Some(head.followed_by(&step.matrix)?),
                None => None,
            };
            if let Some(long) = &mut self.long {
                let matrix = joint.as_ref().unwrap_or(&step.matrix);
                let multiplier = Multiplier::transposing(matrix);
                // Without a head, the feed is too short for anything to run beside it.
                if self.growing.len() > MOST_HEAD_COLUMNS {
                    long.apply_large(&multiplier);
                } else {
                    self.pending = Some(multiplier);
                }
            }
            Some(joint)
        };
        let (joint, ()) = threads::join(exact_part, || step.apply_to_first(&mut self.factor));
        if let Some(joint) = joint? {
            step.matrix = joint;
        }
        Some(step)
    }

    pub(super) fn raise_unit(&mut self, bits: i64) {
        for square in &mut self.factor.squares {
            *square = square.times_power(-2 * bits);
        }
        self.unit += bits;
    }
}
