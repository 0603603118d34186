//! The innermost level: multi-pair exchanges on a triangular factor in `f64`.
//!
//! The basis is held as b_i = b*_i + Σ_{j<i} μ_ij b*_j with orthogonal b*_j. The numbers 1/|b*_j|
//! are the diagonal of PSLQ's matrix H, and in this form its corner rotation needs no square root.

use super::grid::{Grid, exponent};
use super::lanes::{Lane, Lanes};

/// No entry of the transformation passes this, so it stays exact.
const MAX_ENTRY: f64 = (1u64 << 52) as f64;

/// The transformation would have outgrown `MAX_ENTRY`. What it holds so far is valid.
pub struct Overflow;

pub struct Frame {
    /// Unit lower triangular.
    mu: Grid,
    /// |b*_i|².
    pub squares: Vec<f64>,
    /// The unimodular matrix that leads from the basis given to `factor` to the current one.
    pub transform: Grid,
    /// Upper bounds on the entries in each row of `transform`.
    sizes: Vec<f64>,
}

impl Frame {
    pub fn new(dimension: usize) -> Self {
        Self {
            mu: Grid::zeros(dimension, dimension),
            squares: vec![0.0; dimension],
            transform: Grid::zeros(dimension, dimension),
            sizes: vec![0.0; dimension],
        }
    }

    /// Starts afresh from `basis`, which the modified Gram–Schmidt process overwrites. Returns
    /// the defect: the largest log2 |b_i|/|b*_i|, which is the number of bits that cancelled.
    #[inline(always)]
    pub fn factor<L: Lanes>(&mut self, lanes: L, basis: &mut Grid) -> i64 {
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
            let square = lanes.dot(pivot, pivot).max(self.sizes[j] * 1e-33);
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
    /// and k keep their places where `walled[k]`.
    #[inline(always)]
    pub fn reduce<L: Lanes>(
        &mut self,
        lanes: L,
        delta: f64,
        walled: &[bool],
    ) -> Result<(), Overflow> {
        let (n, stride) = (self.squares.len(), self.mu.stride());
        // With the shape known at compile time, the loops of the small cases unroll.
        macro_rules! shaped {
            ($($n:literal)*) => {
                match n {
                    $($n => self.view($n, usize::div_ceil($n, 4)).reduce(lanes, delta, walled),)*
                    _ => self.view(n, stride).reduce(lanes, delta, walled),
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
            tolerated: (1 << 28) as f64,
            swollen: false,
        }
    }
}

struct View<'a> {
    n: usize,
    stride: usize,
    mu: &'a mut [Lane],
    transform: &'a mut [Lane],
    squares: &'a mut [f64],
    sizes: &'a mut [f64],
    /// An exchange needs only the subdiagonal reduced, and a full reduction costs as much as n²
    /// exchanges. So the other entries are left to swell until the transformation passes this.
    tolerated: f64,
    swollen: bool,
}

impl View<'_> {
    #[inline(always)]
    fn reduce<L: Lanes>(mut self, lanes: L, delta: f64, walled: &[bool]) -> Result<(), Overflow> {
        let walled = &walled[..self.n];
        loop {
            let mut exchanges = 0;
            // The pairs of one parity are disjoint, so the processor overlaps their work.
            for pair in 0..self.n / 2 {
                let k = 2 * pair + 1;
                exchanges += usize::from(!walled[k] && self.exchange(lanes, k, delta)?);
            }
            for pair in 0..(self.n - 1) / 2 {
                let k = 2 * pair + 2;
                exchanges += usize::from(!walled[k] && self.exchange(lanes, k, delta)?);
            }
            if exchanges == 0 || self.swollen {
                self.hermite_reduce(lanes)?;
                if exchanges == 0 {
                    return Ok(());
                }
                self.tolerated = self.tolerated.max(16.0 * largest(self.transform));
                self.swollen = false;
            }
        }
    }

    /// Replaces (b_{k−1}, b_k) by (b_k − t b_{k−1}, b_{k−1}), if that gains the factor `delta`.
    #[inline(always)]
    fn exchange<L: Lanes>(&mut self, lanes: L, k: usize, delta: f64) -> Result<bool, Overflow> {
        let stride = self.stride;
        let width = 4 * stride;
        let unreduced = self.mu.as_flattened()[k * width + k - 1];
        let multiple = unreduced.round_ties_even();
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
        if self.n <= 8 {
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
    fn hermite_reduce<L: Lanes>(&mut self, lanes: L) -> Result<(), Overflow> {
        let stride = self.stride;
        for i in 1..self.n {
            for j in (0..i).rev() {
                let multiple = self.mu.as_flattened()[4 * i * stride + j].round_ties_even();
                if self.n > 8 && multiple == 0.0 {
                    continue;
                }
                // A far shorter row takes a huge multiple to remove a harmless component.
                if multiple.abs() > 1e6
                    && multiple * multiple * self.squares[j] < 256.0 * self.squares[i]
                {
                    continue;
                }
                self.sizes[i] = self.size_after(i, multiple, j, MAX_ENTRY)?;
                let (above, row) = self.transform.split_at_mut(i * stride);
                lanes.add_multiple(row, -multiple, &above[j * stride..][..stride]);
                let (above, row) = self.mu.split_at_mut(i * stride);
                if self.n <= 8 {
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
        if size < limit.min(MAX_ENTRY) {
            return Ok(size);
        }
        // The bounds ignore cancellation, so look at the entries themselves.
        for row in [i, j] {
            self.sizes[row] = largest(&self.transform[row * self.stride..][..self.stride]);
        }
        let size = self.sizes[i] + multiple.abs() * self.sizes[j];
        if size < MAX_ENTRY {
            Ok(size)
        } else {
            Err(Overflow)
        }
    }
}

/// (upper, lower) ← (lower − multiple · upper, upper).
#[inline(always)]
fn euclid_step<L: Lanes>(lanes: L, upper: &mut [Lane], lower: &mut [Lane], multiple: f64) {
    let factor = lanes.splat(-multiple);
    for (a, b) in upper.iter_mut().zip(lower) {
        let old = lanes.load(a);
        *a = lanes.store(lanes.mul_add(factor, old, lanes.load(b)));
        *b = lanes.store(old);
    }
}

#[inline(always)]
fn largest(row: &[Lane]) -> f64 {
    let mut most = [0.0; 4];
    for lane in row {
        for (m, x) in most.iter_mut().zip(lane) {
            *m = if x.abs() > *m { x.abs() } else { *m };
        }
    }
    most[0].max(most[1]).max(most[2].max(most[3]))
}
