//! What the passes work on, in place of the exact basis.

use super::feed::{self, Allowance, Fed};
use super::head::Growing;
use super::pass::Step;
use super::total::Total;
use crate::matrix::Matrix;
use crate::reduction::arithmetic::digits::{Digits, Multiplier};
use crate::reduction::orthogonal::triangular::Triangular;
use crate::reduction::{Column, Lattice, Plan};

/// The basis as its triangular factor and its exact growing columns, and the steps that led to it.
pub(super) struct WorkingCopy {
    pub factor: Triangular,
    /// log2 of about the shortest row: the unit of `factor`.
    pub unit: i64,
    growing: Vec<usize>,
    long: Option<Digits>,
    /// The last step, which is in `factor` but not yet in `long` and `total`.
    pub pending: Option<Step>,
    total: Total,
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
            total: Total::new(n),
        }
    }

    /// Feeds bits, but not beyond `target`, while the last step joins the total.
    pub(super) fn feed(
        &mut self,
        lattice: &Lattice,
        target: i64,
        allowance: Allowance,
        plan: &Plan,
    ) -> Fed {
        let last = self.pending.take();
        let feed = || {
            let mut columns = Vec::new();
            if let Some(long) = &mut self.long {
                if let Some(step) = &last {
                    long.apply_large(&Multiplier::transposing(&step.matrix));
                }
                let highest = target.min(lattice.level + allowance.most(lattice.rows.len()));
                for (position, &j) in self.growing.iter().enumerate() {
                    let column = Column {
                        exponent: lattice.columns[j].exponent - self.unit,
                        ..lattice.columns[j]
                    };
                    let digits = long.leading(position, column.scale(highest));
                    columns.push(Growing { column, digits });
                }
            }
            let (levels, starts) = (lattice.level..target, &plan.scaling.starts);
            feed::feed(&mut self.factor, &columns, levels, allowance, starts)
        };
        let append = || last.iter().for_each(|step| self.total.append(step));
        rayon::join(feed, append).0
    }

    pub(super) fn raise_unit(&mut self, bits: i64) {
        for square in &mut self.factor.squares {
            *square = square.times_power(-2 * bits);
        }
        self.unit += bits;
    }

    /// The product of all the steps.
    pub(super) fn into_transformation(mut self) -> Matrix {
        if let Some(step) = &self.pending {
            self.total.append(step);
        }
        self.total.into_matrix()
    }
}
