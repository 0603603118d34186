//! The method for small bases: bits are fed, some 30 a round, to a basis held as `Digits`.
//!
//! Each round factors the basis afresh, so no rounding error outlives its round.

use super::arithmetic::digits::{Digits, Multiplier};
use super::arithmetic::grid::{Grid, log2_shortest};
use super::arithmetic::kernel::Kernel;
use super::orthogonal::gram_schmidt::GramSchmidt;
use super::{Column, Ending, Lattice, Plan, QUIET};
use simd_lanes::Lanes;

/// A round may start with this many bits lost to cancellation, the newly fed ones included.
/// The 7 bits that remain suffice to choose exchanges; soundness does not depend on them.
const MAX_DEFECT: i64 = 46;
/// The bits fed in a round, less those for the dimension; each failure lowers that, down to
/// `LEAST_FEED`. Chosen on the benchmarks with 6 to 65 numbers.
const FULL_FEED: i64 = 40;
const LEAST_FEED: i64 = 4;
/// After this many rounds on end without a new bit, the driver takes over.
const MAX_IDLE_ROUNDS: u32 = 8;

/// Runs the rounds. Of `lattice`, only the level and the transformation are brought up to date.
pub(super) struct Rounds<'a> {
    pub lattice: &'a mut Lattice,
    pub target: i64,
    pub plan: &'a Plan,
}

impl Kernel for Rounds<'_> {
    type Output = Ending;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Ending {
        let mut copy = WorkingCopy::new(self.lattice, self.target);
        let ending = feed_and_reduce(
            lanes,
            &mut copy,
            &mut self.lattice.level,
            self.target,
            self.plan,
        );
        copy.write_transformation(self.lattice);
        ending
    }
}

/// Raises the level `reached` towards `target`. A round that fails is tried again with fewer bits.
#[inline(always)]
fn feed_and_reduce<L: Lanes>(
    lanes: L,
    copy: &mut WorkingCopy,
    reached: &mut i64,
    target: i64,
    plan: &Plan,
) -> Ending {
    let n = copy.rows;
    let mut basis = Grid::zeros(n, copy.columns.len());
    let mut data = GramSchmidt::new(n);
    // A reduced basis is itself ill-conditioned, by about a bit for every eight rows.
    let mut full_feed = FULL_FEED - n as i64 / 8;
    let mut feed = full_feed;
    let (mut idle_rounds, mut quiet_rows) = (0, usize::MAX);
    loop {
        let level = target.min(*reached + feed);
        let fed = level - *reached;
        copy.read(level, &mut basis);
        if copy.long.is_some() {
            let quiet = count_quiet_rows(lanes, &basis, copy.steady..copy.columns.len());
            if quiet > quiet_rows {
                return Ending::Early;
            }
            quiet_rows = quiet;
        }
        let excess = data.factor(lanes, &mut basis) - MAX_DEFECT;
        if excess > 0 && fed > 0 {
            feed = (fed - excess - 2).max(0);
            quiet_rows = usize::MAX;
            continue;
        }
        let reduced = data
            .reduce(lanes, plan.strength.delta(), &plan.scaling.starts)
            .is_ok();
        if !reduced && fed > 1 {
            full_feed = (full_feed - 2).max(LEAST_FEED);
            feed = fed / 2;
            quiet_rows = usize::MAX;
            continue;
        }
        copy.apply(lanes, &data);
        *reached = level;
        idle_rounds = if fed > 0 { 0 } else { idle_rounds + 1 };
        if idle_rounds > MAX_IDLE_ROUNDS || reduced && !plan.scaling.fits(&data.squares) {
            return Ending::Early;
        }
        if !reduced || excess > 0 {
            full_feed = (full_feed - 1).max(LEAST_FEED);
            feed = 0;
        } else if level == target {
            return Ending::Reached;
        } else {
            feed = full_feed;
        }
    }
}

/// The exact basis. Growing columns are long and the others short, so each kind has its own planes.
struct WorkingCopy {
    rows: usize,
    /// First the `steady` ones, and then those that grow.
    columns: Vec<Column>,
    steady: usize,
    /// The steady columns, and after them the transformation.
    short: Digits,
    long: Option<Digits>,
    /// log2 of about the shortest row: the unit in which the basis is read.
    unit: i64,
    scales: Vec<i64>,
}

impl WorkingCopy {
    #[inline(always)]
    fn new(lattice: &Lattice, target: i64) -> Self {
        let (rows, measured) = (lattice.rows.len(), lattice.columns.len());
        let (growing, steady): (Vec<_>, Vec<_>) =
            (0..measured).partition(|&j| lattice.columns[j].onset < target);
        let short = Vec::from_iter(steady.iter().copied().chain(measured..measured + rows));
        Self {
            rows,
            columns: Vec::from_iter(steady.iter().chain(&growing).map(|&j| lattice.columns[j])),
            steady: steady.len(),
            short: Digits::new(&lattice.rows, &short),
            long: (!growing.is_empty()).then(|| Digits::new(&lattice.rows, &growing)),
            unit: lattice.shortest_row(&vec![0; rows]),
            scales: vec![0; measured],
        }
    }

    /// Rounds the basis at `level` to `f64`.
    #[inline(always)]
    fn read(&mut self, level: i64, basis: &mut Grid) {
        for (scale, column) in self.scales.iter_mut().zip(&self.columns) {
            *scale = column.scale(level) - self.unit;
        }
        basis.lanes_mut().fill([0.0; 4]);
        self.short.read(&self.scales[..self.steady], basis, 0);
        if let Some(long) = &mut self.long {
            long.read(&self.scales[self.steady..], basis, self.steady);
        }
    }

    /// Repeats exactly the steps that `data` took.
    #[inline(always)]
    fn apply<L: Lanes>(&mut self, lanes: L, data: &GramSchmidt) {
        let multiplier = Multiplier::new(lanes, &data.transform, self.rows);
        self.short.apply(lanes, &multiplier);
        if let Some(long) = &mut self.long {
            long.apply(lanes, &multiplier);
        }
        self.unit += log2_shortest(&data.squares);
    }

    #[inline(always)]
    fn write_transformation(&self, lattice: &mut Lattice) {
        for (i, row) in lattice.rows.iter_mut().enumerate() {
            for (j, entry) in row[self.columns.len()..].iter_mut().enumerate() {
                self.short.write_entry(i, self.steady + j, entry);
            }
        }
    }
}

/// Counts the rows that the new bits have not touched. A new one may be a relation.
#[inline(always)]
fn count_quiet_rows<L: Lanes>(lanes: L, basis: &Grid, growing: std::ops::Range<usize>) -> usize {
    let mut count = 0;
    for row in basis.lanes().chunks_exact(basis.stride()) {
        let fed: f64 = row.as_flattened()[growing.clone()]
            .iter()
            .map(|x| x * x)
            .sum();
        count += usize::from(fed < QUIET * lanes.dot(row, row));
    }
    count
}
