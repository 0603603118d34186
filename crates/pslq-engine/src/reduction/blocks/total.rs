//! The transformation that the passes add up to.

use super::pass::Step;
use crate::matrix::Matrix;
use crate::reduction::arithmetic::dense::Dense;
use crate::reduction::arithmetic::digits::{self, Digits, Multiplier};
use crate::reduction::threads;
use rug::Integer;

/// A task multiplies at most so many rows by a step. With fewer, copying the step would take much of its time.
const BAND_ROWS: usize = 80;

/// The product of all steps so far: the latest in `f64` for as long as that is exact.
pub(super) struct Total {
    /// In strips of columns.
    earlier: Vec<Digits>,
    latest: Dense<f64>,
}

impl Total {
    pub(super) fn new(n: usize) -> Self {
        let identity = |columns| Digits::identity(n, columns);
        Self {
            earlier: digits::strips(n).map(identity).collect(),
            latest: Dense::identity(n),
        }
    }

    pub(super) fn append(&mut self, step: &Step) {
        let n = self.latest.rows;
        if !self.latest.all().multiplies_exactly(step.matrix.all()) {
            self.spill();
            self.latest.clone_from(&step.matrix);
            return;
        }
        // From the right, each block of columns needs only itself and those before it.
        let (mut whole, count) = (self.latest.band(), n.div_ceil(BAND_ROWS));
        let lengths = (0..count).map(|i| (i + 1) * n / count - i * n / count);
        threads::for_each(whole.parts(lengths), |mut band| {
            for block in step.blocks.iter().rev() {
                let right = step.matrix.part(0..block.end, block.clone());
                let columns = band.columns(0..block.end).times(right);
                band.set(block.start, columns.all());
            }
        });
    }

    /// Takes `earlier` through `latest`.
    fn spill(&mut self) {
        let multiplier = Multiplier::transposing(&self.latest);
        threads::for_each(self.earlier.iter_mut(), |strip| {
            strip.apply_large(&multiplier)
        });
    }

    /// The product, in the place of `spare`, which has as many rows.
    pub(super) fn into_matrix(mut self, mut spare: Matrix) -> Matrix {
        self.spill();
        spare
            .iter_mut()
            .for_each(|row| row.resize(self.latest.rows, Integer::new()));
        digits::overwrite(&mut spare, &self.earlier);
        spare
    }
}
