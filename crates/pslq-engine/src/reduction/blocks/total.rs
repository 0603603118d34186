//! The transformation that the passes add up to.

use super::pass::Step;
use crate::matrix::{self, Matrix};
use crate::reduction::arithmetic::dense::Dense;
use crate::reduction::arithmetic::digits::{Digits, Multiplier};
use rayon::prelude::*;

/// The product of all steps so far: the latest in `f64` for as long as that is exact.
pub(super) struct Total {
    earlier: Digits,
    latest: Dense<f64>,
}

impl Total {
    pub(super) fn new(n: usize) -> Self {
        let identity: Matrix = (0..n).map(|i| matrix::unit_row(n, i).collect()).collect();
        Self {
            earlier: Digits::new(&identity, &Vec::from_iter(0..n)),
            latest: Dense::identity(n),
        }
    }

    pub(super) fn append(&mut self, step: &Step) {
        let n = self.latest.rows;
        if !self.latest.all().multiplies_exactly(step.matrix.all()) {
            self.earlier
                .apply_large(&Multiplier::transposing(&self.latest));
            self.latest.clone_from(&step.matrix);
            return;
        }
        // From the right, each block of columns needs only itself and those before it.
        let mut whole = self.latest.band();
        let halves = Vec::from_iter(whole.parts([n / 2, n - n / 2].into_iter()));
        halves.into_par_iter().for_each(|mut band| {
            for block in step.blocks.iter().rev() {
                let right = step.matrix.part(0..block.end, block.clone());
                let columns = band.columns(0..block.end).times(right);
                band.set(block.start, columns.all());
            }
        });
    }

    pub(super) fn into_matrix(mut self) -> Matrix {
        self.earlier
            .apply_large(&Multiplier::transposing(&self.latest));
        self.earlier.to_matrix()
    }
}
