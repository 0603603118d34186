//! The shortest vector of a small projected lattice, by the enumeration of Schnorr and Euchner (1994).

use crate::reduction::arithmetic::grid::Grid;
use std::ops::Range;

struct Enumeration<'a> {
    mu: &'a Grid,
    squares: &'a [f64],
    first: usize,
    coefficients: Vec<f64>,
    /// Row j has what the coefficients from the j-th on add to each earlier b*_i, negated.
    centres: Vec<f64>,
    bound: f64,
    best: Option<Vec<f64>>,
}

/// The coefficients on `rows` of the shortest vector, projected away from the rows before them, if
/// its square is below `bound`. A vector is missed if too much of its length lies along the last b*_j.
pub(super) fn shortest(
    mu: &Grid,
    squares: &[f64],
    rows: Range<usize>,
    bound: f64,
) -> Option<Vec<f64>> {
    let mut search = Enumeration {
        mu,
        squares: &squares[rows.clone()],
        first: rows.start,
        coefficients: vec![0.0; rows.len()],
        centres: vec![0.0; (rows.len() + 1) * rows.len()],
        bound,
        best: None,
    };
    search.descend(rows.len(), 0.0);
    search.best
}

impl Enumeration<'_> {
    /// Tries the coefficient before `fixed`. Those from there on contribute `square`.
    fn descend(&mut self, fixed: usize, square: f64) {
        let Some(j) = fixed.checked_sub(1) else {
            if square > 0.0 {
                (self.bound, self.best) = (square, Some(self.coefficients.clone()));
            }
            return;
        };
        let size = self.squares.len();
        let (centre, mu) = (self.centres[fixed * size + j], self.mu);
        let shares = &mu.row(self.first + j)[self.first..][..j];
        // Linear pruning (Schnorr and Hörner 1995), with room to spare.
        let allowed = ((size - j) as f64 / size as f64 + 0.2).min(1.0);
        let mut x = (centre + 0.5f64.copysign(centre)) as i64 as f64;
        let mut stride = 1f64.copysign(centre - x);
        loop {
            let longer = square + (x - centre).powi(2) * self.squares[j];
            if longer >= self.bound * allowed || longer.is_nan() {
                return;
            }
            self.coefficients[j] = x;
            let (own, before) = self.centres[j * size..].split_at_mut(size);
            for ((own, before), share) in own.iter_mut().zip(before).zip(shares) {
                *own = *before - x * share;
            }
            self.descend(j, longer);
            // Outwards from the centre; the last coefficient that is not zero is positive.
            if square == 0.0 {
                x += 1.0;
            } else {
                x += stride;
                stride = -stride - 1f64.copysign(stride);
            }
        }
    }
}
