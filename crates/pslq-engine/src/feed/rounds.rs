//! The middle level: a few thousand bits are fed, some 30 a round, to a basis held as `Digits`.
//!
//! Each round factors the basis afresh, so no rounding error outlives its round.

use super::digits::{Digits, Multiplier};
use super::frame::Frame;
use super::grid::{Grid, exponent};
use super::lanes::{Kernel, Lanes};
use super::{Ending, Lattice, Plan};

/// A round may start with this many bits lost to cancellation, the newly fed ones included.
const MAX_DEFECT: i64 = 46;
/// After this many rounds on end without a new bit, the levels above take over.
const MAX_IDLE_ROUNDS: u32 = 8;

/// Runs the rounds. Of `lattice`, only the level and the transformation are brought up to date.
pub struct Rounds<'a> {
    pub lattice: &'a mut Lattice,
    pub target: i64,
    pub plan: &'a Plan,
}

impl Kernel for Rounds<'_> {
    type Output = Ending;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Ending {
        let Self {
            lattice,
            target,
            plan,
        } = self;
        let n = lattice.rows.len();
        let measured = lattice.columns.len();
        // Growing columns are long and the others short, so each kind has its own planes.
        let (growing, mut steady): (Vec<_>, Vec<_>) =
            (0..measured).partition(|&j| lattice.columns[j].grows_by(target));
        let split = steady.len();
        let columns: Vec<_> = steady
            .iter()
            .chain(&growing)
            .map(|&j| lattice.columns[j])
            .collect();
        steady.extend(measured..measured + n);
        let mut short = Digits::new(&lattice.rows, &steady);
        let mut long = (!growing.is_empty()).then(|| Digits::new(&lattice.rows, &growing));

        let mut basis = Grid::zeros(n, measured);
        let mut frame = Frame::new(n);
        let mut scales = vec![0; measured];
        // log2 of about the shortest row: the unit of `basis`.
        let mut unit = lattice.shortest_row(&vec![0; n]);
        // A reduced basis is itself ill-conditioned, by about a bit for every eight rows.
        let mut full_feed = 40 - n as i64 / 8;
        let mut feed = full_feed;
        let (mut idle_rounds, mut quiet_rows) = (0, usize::MAX);
        let ending = loop {
            let level = target.min(lattice.level + feed);
            for (scale, column) in scales.iter_mut().zip(&columns) {
                *scale = column.scale(level) - unit;
            }
            basis.lanes_mut().fill([0.0; 4]);
            short.read(&scales[..split], &mut basis, 0);
            if let Some(long) = &mut long {
                long.read(&scales[split..], &mut basis, split);
                let quiet = count_quiet_rows(lanes, &basis, split..measured);
                if quiet > std::mem::replace(&mut quiet_rows, quiet) {
                    break Ending::Early;
                }
            }
            let excess = frame.factor(lanes, &mut basis) - MAX_DEFECT;
            if excess > 0 && level > lattice.level {
                feed = (level - lattice.level - excess - 2).max(0);
                quiet_rows = usize::MAX;
                continue;
            }
            let reduced = frame.reduce(lanes, plan.delta, &plan.walls.walled).is_ok();
            if !reduced && level > lattice.level + 1 {
                full_feed = (full_feed - 2).max(4);
                feed = (level - lattice.level) / 2;
                quiet_rows = usize::MAX;
                continue;
            }
            let multiplier = Multiplier::new(lanes, &frame.transform, n);
            short.apply(lanes, &multiplier);
            if let Some(long) = &mut long {
                long.apply(lanes, &multiplier);
            }
            unit += frame
                .squares
                .iter()
                .map(|&square| exponent(square))
                .min()
                .unwrap_or(0)
                / 2;
            idle_rounds = if level > lattice.level {
                0
            } else {
                idle_rounds + 1
            };
            lattice.level = level;
            if idle_rounds > MAX_IDLE_ROUNDS || reduced && !plan.walls.fit(&frame.squares) {
                break Ending::Early;
            }
            if !reduced || excess > 0 {
                full_feed = (full_feed - 1).max(4);
                feed = 0;
            } else if level == target {
                break Ending::Reached;
            } else {
                feed = full_feed;
            }
        };
        for (i, row) in lattice.rows.iter_mut().enumerate() {
            for (j, entry) in row[measured..].iter_mut().enumerate() {
                *entry = short.entry(i, split + j);
            }
        }
        ending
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
        count += usize::from(fed < 1e-14 * lanes.dot(row, row));
    }
    count
}

#[cfg(test)]
mod tests {
    use super::super::lanes::{Portable, dispatch};
    use super::super::{Column, Walls};
    use super::*;
    use crate::{lattice, matrix};
    use rand::{Rng, SeedableRng, rngs::SmallRng};
    use rug::Integer;

    /// Both instruction sets must give a basis that plain, exact LLL cannot improve by much.
    #[test]
    fn rounds_reduce_as_well_as_exact_arithmetic() {
        let mut rng = SmallRng::seed_from_u64(1);
        for (n, portable) in (2..=14).flat_map(|n| [(n, true), (n, false)]) {
            let knapsack = |i| {
                matrix::unit_row(n, i)
                    .chain([Integer::from(rng.random::<u128>())])
                    .collect()
            };
            let rows: matrix::Matrix = (0..n).map(knapsack).collect();
            let mut columns = vec![
                Column {
                    exponent: 0,
                    onset: Column::NEVER
                };
                n
            ];
            columns.push(Column {
                exponent: -128,
                onset: 0,
            });
            let plan = Plan {
                walls: Walls::none(n),
                delta: 0.99,
            };
            let mut copy = Lattice {
                rows: rows.clone(),
                columns,
                level: 0,
            }
            .truncated(128, &plan.walls.lifts);
            let rounds = Rounds {
                lattice: &mut copy,
                target: 128,
                plan: &plan,
            };
            assert!(
                (if portable {
                    rounds.run(Portable)
                } else {
                    dispatch(rounds)
                }) == Ending::Reached
            );

            let transform: Vec<&[Integer]> = copy.rows.iter().map(|row| &row[n + 1..]).collect();
            assert!(matrix::solve_unimodular(&transform, transform[0]).is_some());
            let first = matrix::combine(transform[0], &rows);
            let exact = &lattice::reduce_exactly(rows)[0];
            assert!(matrix::dot(&first, &first) <= matrix::dot(exact, exact) * 2);
        }
    }
}
