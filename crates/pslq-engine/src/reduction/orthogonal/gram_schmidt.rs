//! The Gram–Schmidt data of a small basis in `f64`, and the exchanges that reduce it.
//!
//! The basis is held as b_i = b*_i + Σ_{j<i} μ_ij b*_j with orthogonal b*_j. The numbers 1/|b*_j|
//! are the diagonal of PSLQ's matrix H, and in this form its corner rotation needs no square root.

use super::enumeration::shortest;
use crate::reduction::arithmetic::dense::MAX_EXACT;
use crate::reduction::arithmetic::grid::{Grid, exponent};
use simd_lanes::{Lanes, Quad};

/// The least share of a row's square that is left to its b*_i: the square of a rounding error. It
/// only keeps a division from zero, and the defect then shows that nothing is known.
const LEAST_SHARE: f64 = 1e-33;
/// An exchange needs only the subdiagonal reduced, and a full size reduction costs as much as n²
/// exchanges. So the other entries are left to swell until the transformation passes this, or
/// `SWELLING` times its size after the last one. Chosen on the benchmarks with 20 to 101 numbers.
const FIRST_SWELL: f64 = (1 << 28) as f64;
/// A block's transformation ends up small, and its drop leaves less precision to spare.
const FIRST_BLOCK_SWELL: f64 = (1 << 14) as f64;
const SWELLING: f64 = 16.0;
/// A far shorter row takes a multiple above `HUGE_MULTIPLE` to remove a component whose square is
/// below `HARMLESS` times that of b*_i. It is left, to keep the transformation small.
const HUGE_MULTIPLE: f64 = 1e6;
const HARMLESS: f64 = 256.0;
/// Up to this dimension the loops are unrolled, and scalar.
const UNROLLED: usize = 8;

/// The transformation would have outgrown `MAX_EXACT`. What it holds so far is valid.
pub(crate) struct Overflow;

pub(crate) struct GramSchmidt {
    /// Unit lower triangular.
    mu: Grid,
    /// |b*_i|².
    pub squares: Vec<f64>,
    /// The unimodular matrix that leads from the basis given to `factor` to the current one.
    pub transform: Grid,
    /// Upper bounds on the entries in each row of `transform`.
    sizes: Vec<f64>,
    first_swell: f64,
}

impl GramSchmidt {
    pub(crate) fn new(dimension: usize) -> Self {
        Self {
            mu: Grid::zeros(dimension, dimension),
            squares: vec![0.0; dimension],
            transform: Grid::zeros(dimension, dimension),
            sizes: vec![0.0; dimension],
            first_swell: FIRST_SWELL,
        }
    }

    /// With these μ_ij, for j < i, and these |b*_j|².
    pub(crate) fn from_factor(
        dimension: usize,
        mu: impl Fn(usize, usize) -> f64,
        square: impl Fn(usize) -> f64,
    ) -> Self {
        let mut data = Self::new(dimension);
        data.first_swell = FIRST_BLOCK_SWELL;
        for i in 0..dimension {
            let row = data.mu.row_mut(i);
            (0..i).for_each(|j| row[j] = mu(i, j));
            (row[i], data.transform.row_mut(i)[i]) = (1.0, 1.0);
            (data.squares[i], data.sizes[i]) = (square(i), 1.0);
        }
        data
    }

    /// One tour of BKZ (Schnorr and Euchner 1994): each row in turn gives way to the shortest
    /// projected vector of the `block` rows from there.
    #[inline(always)]
    pub(crate) fn bkz_tour<L: Lanes>(
        &mut self,
        lanes: L,
        block: usize,
        delta: f64,
        starts: &[bool],
    ) -> Result<(), Overflow> {
        let (n, stride) = (self.squares.len(), self.mu.stride());
        let mut tolerated = self.first_swell;
        for first in 0..n {
            let later = (first + 1..n.min(first + block)).take_while(|&k| !starts[k]);
            let (rows, bound) = (
                first..first + 1 + later.count(),
                delta * self.squares[first],
            );
            let Some(mut x) = shortest(&self.mu, &self.squares, rows, bound) else {
                continue;
            };
            // Euclid's algorithm on its coefficients, from the last, brings the vector to the front.
            let mut view = self.view(n, stride);
            view.tolerated = tolerated;
            for k in (1..x.len()).rev() {
                while x[k] != 0.0 {
                    let multiple = -(x[k - 1] / x[k]).round_ties_even();
                    (x[k - 1], x[k]) = (x[k], x[k - 1] + multiple * x[k]);
                    view.exchange(lanes, first + k, Some(multiple), f64::INFINITY)?;
                }
            }
            view.settle(lanes, delta, starts)?;
            tolerated = view.tolerated;
        }
        self.view(n, stride).size_reduce(lanes)
    }

    /// Starts afresh from `basis`, which the modified Gram–Schmidt process overwrites. Returns
    /// the defect: the largest log2 |b_i|/|b*_i|, which is the number of bits that cancelled.
    #[inline(always)]
    pub(crate) fn factor<L: Lanes>(&mut self, lanes: L, basis: &mut Grid) -> i64 {
        let stride = basis.stride();
        let mut rest = basis.lanes_mut();
        for (length, row) in self.sizes.iter_mut().zip(rest.chunks_exact(stride)) {
            *length = lanes.dot(row, row);
        }
        self.mu.lanes_mut().fill([0.0; 4]);
        self.transform.lanes_mut().fill([0.0; 4]);
        let mut defect = 0;
        for j in 0..self.squares.len() {
            let pivot;
            (pivot, rest) = rest.split_at_mut(stride);
            let square = lanes.dot(pivot, pivot).max(self.sizes[j] * LEAST_SHARE);
            defect = defect.max(exponent(self.sizes[j]) - exponent(square));
            let inverse = square.recip();
            for (i, row) in rest.chunks_exact_mut(stride).enumerate() {
                let mu = lanes.dot(row, pivot) * inverse;
                self.mu.row_mut(j + 1 + i)[j] = mu;
                lanes.add_multiple(row, -mu, pivot);
            }
            self.squares[j] = square;
            self.mu.row_mut(j)[j] = 1.0;
            self.transform.row_mut(j)[j] = 1.0;
            self.sizes[j] = 1.0;
        }
        defect / 2
    }

    /// Exchanges neighbours until no exchange shrinks a square by the factor `delta`. Rows k − 1
    /// and k keep their places where `starts[k]`.
    #[inline(always)]
    pub(crate) fn reduce<L: Lanes>(
        &mut self,
        lanes: L,
        delta: f64,
        starts: &[bool],
    ) -> Result<(), Overflow> {
        let (n, stride) = (self.squares.len(), self.mu.stride());
        // With the shape known at compile time, the loops of the small cases unroll.
        macro_rules! shaped {
            ($($n:literal)*) => {
                match n {
                    $($n => self.view($n, usize::div_ceil($n, 4)).reduce(lanes, delta, starts),)*
                    _ => self.view(n, stride).reduce(lanes, delta, starts),
                }
            };
        }
        shaped!(2 3 4 5 6 7 8)
    }

    #[inline(always)]
    fn view(&mut self, n: usize, stride: usize) -> View<'_> {
        View {
            n,
            stride,
            mu: &mut self.mu.lanes_mut()[..n * stride],
            transform: &mut self.transform.lanes_mut()[..n * stride],
            squares: &mut self.squares[..n],
            sizes: &mut self.sizes[..n],
            tolerated: self.first_swell,
            swollen: false,
        }
    }
}

struct View<'a> {
    n: usize,
    stride: usize,
    mu: &'a mut [Quad],
    transform: &'a mut [Quad],
    squares: &'a mut [f64],
    sizes: &'a mut [f64],
    /// The size of the transformation at which the next size reduction is due.
    tolerated: f64,
    swollen: bool,
}

impl View<'_> {
    #[inline(always)]
    fn reduce<L: Lanes>(mut self, lanes: L, delta: f64, starts: &[bool]) -> Result<(), Overflow> {
        self.settle(lanes, delta, starts)?;
        self.size_reduce(lanes)
    }

    /// Makes exchanges until none gains. Sizes are reduced only where they swell.
    #[inline(always)]
    fn settle<L: Lanes>(&mut self, lanes: L, delta: f64, starts: &[bool]) -> Result<(), Overflow> {
        let starts = &starts[..self.n];
        loop {
            let mut exchanges = 0;
            // The pairs of one parity are disjoint, so the processor overlaps their work.
            for pair in 0..self.n / 2 {
                let k = 2 * pair + 1;
                exchanges += usize::from(!starts[k] && self.exchange(lanes, k, None, delta)?);
            }
            for pair in 0..(self.n - 1) / 2 {
                let k = 2 * pair + 2;
                exchanges += usize::from(!starts[k] && self.exchange(lanes, k, None, delta)?);
            }
            if exchanges == 0 {
                return Ok(());
            }
            if self.swollen {
                self.size_reduce(lanes)?;
                self.tolerated = self.tolerated.max(SWELLING * largest(self.transform));
                self.swollen = false;
            }
        }
    }

    /// Replaces (b_{k−1}, b_k) by (b_k − t b_{k−1}, b_{k−1}), if that gains the factor `delta`.
    /// Unless it is `given`, t is the integer nearest to μ.
    #[inline(always)]
    fn exchange<L: Lanes>(
        &mut self,
        lanes: L,
        k: usize,
        given: Option<f64>,
        delta: f64,
    ) -> Result<bool, Overflow> {
        let stride = self.stride;
        let width = 4 * stride;
        let unreduced = self.mu.as_flattened()[k * width + k - 1];
        let multiple = given.unwrap_or(unreduced.round_ties_even());
        let mu = unreduced - multiple;
        let (first, second) = (self.squares[k - 1], self.squares[k]);
        let shortened = lanes.scalar_mul_add(mu * first, mu, second);
        let gains = shortened < delta * first;
        if !gains {
            return Ok(false);
        }
        let size = self.size_after(k, multiple, k - 1, self.tolerated)?;
        self.swollen |= size > self.tolerated;
        self.sizes[k] = self.sizes[k - 1];
        self.sizes[k - 1] = size;
        let ratio = first / shortened;
        let new_mu = mu * ratio;
        self.squares[k - 1] = shortened;
        self.squares[k] = second * ratio;

        let (upper, lower) = self.transform[(k - 1) * stride..][..2 * stride].split_at_mut(stride);
        euclid_step(lanes, upper, lower, multiple);
        let (upper, lower) = self.mu[(k - 1) * stride..][..2 * stride].split_at_mut(stride);
        if self.n <= UNROLLED {
            // A vector load would stall on the single entries that the last rotation stored.
            for (a, b) in upper.as_flattened_mut()[..k - 1]
                .iter_mut()
                .zip(lower.as_flattened_mut())
            {
                (*a, *b) = (lanes.scalar_mul_add(-multiple, *a, *b), *a);
            }
        } else {
            euclid_step(lanes, &mut upper[..k.div_ceil(4)], lower, multiple);
            upper.as_flattened_mut()[k - 1..=k].copy_from_slice(&[1.0, 0.0]);
            lower.as_flattened_mut()[k] = 1.0;
        }
        lower.as_flattened_mut()[k - 1] = new_mu;

        // The corner rotation, on columns k − 1 and k.
        for row in self.mu.as_flattened_mut()[(k + 1) * width..].chunks_exact_mut(width) {
            let along_second = lanes.scalar_mul_add(-mu, row[k], row[k - 1]);
            row[k - 1] = lanes.scalar_mul_add(new_mu, along_second, row[k]);
            row[k] = along_second;
        }
        Ok(true)
    }

    /// Brings every |μ_ij| down to 1/2.
    #[inline(always)]
    fn size_reduce<L: Lanes>(&mut self, lanes: L) -> Result<(), Overflow> {
        let stride = self.stride;
        for i in 1..self.n {
            for j in (0..i).rev() {
                let multiple = self.mu.as_flattened()[4 * i * stride + j].round_ties_even();
                if self.n > UNROLLED && multiple == 0.0 {
                    continue;
                }
                // A far shorter row takes a huge multiple to remove a harmless component.
                if multiple.abs() > HUGE_MULTIPLE
                    && multiple * multiple * self.squares[j] < HARMLESS * self.squares[i]
                {
                    continue;
                }
                self.sizes[i] = self.size_after(i, multiple, j, MAX_EXACT)?;
                let (above, row) = self.transform.split_at_mut(i * stride);
                lanes.add_multiple(row, -multiple, &above[j * stride..][..stride]);
                let (above, row) = self.mu.split_at_mut(i * stride);
                if self.n <= UNROLLED {
                    let source = &above[j * stride..].as_flattened()[..=j];
                    for (a, b) in row.as_flattened_mut().iter_mut().zip(source) {
                        *a = lanes.scalar_mul_add(-multiple, *b, *a);
                    }
                } else {
                    lanes.add_multiple(row, -multiple, &above[j * stride..][..=j / 4]);
                }
            }
            self.sizes[i] = largest(&self.transform[i * stride..][..stride]);
        }
        Ok(())
    }

    /// A bound on the entries of row i − multiple · row j of the transformation, which is sharp
    /// if it exceeds `limit`.
    #[inline(always)]
    fn size_after(
        &mut self,
        i: usize,
        multiple: f64,
        j: usize,
        limit: f64,
    ) -> Result<f64, Overflow> {
        let size = self.sizes[i] + multiple.abs() * self.sizes[j];
        if size < limit.min(MAX_EXACT) {
            return Ok(size);
        }
        // The bounds ignore cancellation, so look at the entries themselves.
        for row in [i, j] {
            self.sizes[row] = largest(&self.transform[row * self.stride..][..self.stride]);
        }
        let size = self.sizes[i] + multiple.abs() * self.sizes[j];
        if size < MAX_EXACT {
            Ok(size)
        } else {
            Err(Overflow)
        }
    }
}

/// (upper, lower) ← (lower − multiple · upper, upper).
#[inline(always)]
fn euclid_step<L: Lanes>(lanes: L, upper: &mut [Quad], lower: &mut [Quad], multiple: f64) {
    let factor = [-multiple; 4];
    for (a, b) in upper.iter_mut().zip(lower) {
        let old = *a;
        *a = lanes.mul_add(factor, old, *b);
        *b = old;
    }
}

#[inline(always)]
fn largest(row: &[Quad]) -> f64 {
    let mut most = [0.0; 4];
    for lane in row {
        for (m, x) in most.iter_mut().zip(lane) {
            *m = if x.abs() > *m { x.abs() } else { *m };
        }
    }
    most[0].max(most[1]).max(most[2].max(most[3]))
}
