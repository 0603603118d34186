//! The driver: keeps a lattice basis reduced while some of its columns grow.
//!
//! For a search, the rows are (m, C·m·x) for integer vectors m, and C doubles with each level.
//! Raising the level by d bits needs only the leading d bits or so of each entry. So the work is
//! handed to a truncated copy, and the full numbers are touched only to apply its transformation.
//!
//! Each step takes the first [`Method`] that suits the basis. If that brings no progress, the next
//! one takes over, and the last cannot fail. No choice outlives its step, so a resumed search goes
//! the same way as an unbroken one.
//!
//! The methods are `rounds`, `blocks/` and, for the first bits of a few numbers, `words`. The first
//! two share `orthogonal/`, `arithmetic/` and `scaling`. `spent` narrows a search whose digits run out unevenly,
//! and `threads` shares out the work on a large basis.
//!
//! | method | for | how |
//! | --- | --- | --- |
//! | Words | The first 108 bits of up to 8 numbers | Schnorr and Euchner's LLL in `f64`, on exact rows of 128-bit integers. It needs no setting up. |
//! | Rounds | Up to 104 numbers | Every 30 bits or so, the Gram–Schmidt data is computed afresh in `f64`, and all neighbours that gain are exchanged. |
//! | Blocks | More numbers | One triangular factor is kept in double-double arithmetic. In each *pass*, bits are fed, its diagonal blocks of 36 to 104 rows are reduced side by side in `f64`, and matrix products update the rest. |
//! | Exact | What is left | LLL in integers. |

mod arithmetic;
mod basis;
mod blocks;
mod orthogonal;
mod rounds;
mod scaling;
mod spent;
mod threads;
pub(crate) mod words;

pub(crate) use basis::{Column, Lattice};
pub(crate) use threads::{map_rows, with_threads_awake};

use crate::Error;
use crate::matrix::Matrix;
use arithmetic::digits::multiply_rows;
use arithmetic::kernel::dispatch;
use rounds::Rounds;
use scaling::BlockScaling;
use work_observer::{Observer, Progress};

/// Up to this many rows, `Rounds` is faster than `Blocks`. Chosen on the powers of 3^(1/k) − 2^(1/k).
const MAX_SMALL: usize = 104;
/// Lovász's δ for a basis that is to be read: nearly the best that exchanges can do.
const FINE_DELTA: f64 = 0.99;
/// A lax δ saves exchanges while bits are fed, at the price of a steeper profile. Chosen on the same.
const LAX_DELTA: f64 = 0.8;
/// A row is *quiet* if its growing columns hold less than this share of its square. A newly quiet
/// row may be a relation. This affects only how soon a relation is seen.
const QUIET: f64 = 1e-14;
/// After this many attempts without progress, and for `Blocks` some more for each row, the next method
/// takes over. Several are usual, since a row crosses only one boundary of the scaling in each.
const ATTEMPTS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Method {
    /// The whole basis is factored afresh in `f64` for every 30 bits or so.
    Rounds,
    /// Blocks of rows are reduced apart in `f64`, and one factor in double-double joins them.
    Blocks,
    /// LLL in integers. It is very slow, and no input is known to need it.
    Exact,
}

#[derive(Clone, Copy, PartialEq)]
enum Strength {
    /// With this δ, and only as far as the next bits need.
    Feeding(f64),
    Lll,
    /// At most so many passes of block Korkine–Zolotarev reduction.
    Bkz {
        block: usize,
        passes: usize,
    },
}

impl Strength {
    fn delta(self) -> f64 {
        match self {
            Self::Feeding(delta) => delta,
            _ => FINE_DELTA,
        }
    }
}

#[derive(Debug, PartialEq)]
enum Ending {
    Reached,
    /// The shape of the basis changed, or the method failed. What was done is valid.
    Early,
}

struct Plan {
    method: Method,
    strength: Strength,
    scaling: BlockScaling,
    /// How many attempts before this one brought no progress.
    failures: usize,
}

impl Lattice {
    /// Raises the level towards `target`, by an amount of work that suits a progress report. It
    /// stops early when a row may have become a relation.
    pub(crate) fn advance(&mut self, target: i64) {
        let (n, start) = (self.rows.len(), self.level);
        let (stride, delta) = if n <= MAX_SMALL {
            let quarter = ((target - start) / 4).max(self.leaf_bits());
            (quarter.min((1 << 32) / (n as i64).pow(3)), LAX_DELTA)
        } else {
            (self.leaf_bits(), FINE_DELTA)
        };
        let target = target.min(start + stride);
        self.step(target, Strength::Feeding(delta), |lattice, _| {
            lattice.level > start
        });
    }

    /// Raises the level to `target`, and polishes the basis. After each step, `observer` may cancel.
    pub(crate) fn reduce_up_to(
        &mut self,
        target: i64,
        observer: &dyn Observer,
    ) -> Result<(), Error> {
        while self.level < target {
            self.advance(target);
            Progress::new("search", &"").report(observer)?;
        }
        self.polish();
        Ok(())
    }

    /// Reduces the basis as far as exchanges can, at the current level.
    pub(crate) fn polish(&mut self) {
        self.step(self.level, Strength::Lll, |_, ending| {
            ending == Ending::Reached
        });
    }

    /// Makes up to `passes` passes of BKZ with blocks of `block` rows, and leaves the basis polished.
    pub(crate) fn strengthen(&mut self, block: usize, passes: usize) {
        self.step(self.level, Strength::Bkz { block, passes }, |_, _| true);
        self.polish();
    }

    fn step(&mut self, target: i64, strength: Strength, done: impl Fn(&Self, Ending) -> bool) {
        let is_small = self.rows.len() <= MAX_SMALL && !matches!(strength, Strength::Bkz { .. });
        for attempt in 0.. {
            let method = if is_small && attempt < ATTEMPTS {
                Method::Rounds
            } else if attempt < 2 * ATTEMPTS + 4 * self.rows.len() {
                Method::Blocks
            } else {
                Method::Exact
            };
            let ending = if method == Method::Exact {
                self.reduce_exactly_at(target);
                Ending::Reached
            } else {
                with_threads_awake(self.rows.len(), || {
                    let plan = Plan {
                        method,
                        strength,
                        scaling: BlockScaling::build(&self.rough_lengths()),
                        failures: attempt,
                    };
                    let (step, ending) = self.transformation(target, &plan, &plan.scaling.lifts);
                    multiply_rows(step, &mut self.rows);
                    ending
                })
            };
            tracing::trace!(level = self.level, ?method, ?ending);
            if done(self, ending) {
                return;
            }
        }
    }

    /// The most bits that one truncated copy is given. More would lengthen the numbers that each
    /// round or pass updates, and fewer would add products of long integers.
    fn leaf_bits(&self) -> i64 {
        match self.rows.len() as i64 {
            n if n <= MAX_SMALL as i64 => 250 * n,
            n => (18 * n).min(4000),
        }
    }

    /// Finds the transformation that reduces the basis up to `target`, from a truncated copy, and
    /// raises the level. The caller applies it to as much of the rows as it still needs.
    fn transformation(&mut self, target: i64, plan: &Plan, lifts: &[i64]) -> (Matrix, Ending) {
        let mut copy = self.truncated(target, lifts);
        let (mut rows, ending) = match plan.method {
            Method::Rounds => copy.in_rounds(target, plan),
            _ => blocks::reduce(&mut copy, target, plan),
        };
        self.level = copy.level;
        let is_lifted = |(_, own): &(_, &i64)| **own < lifts[0];
        for (row, own) in rows.iter_mut().zip(lifts).filter(is_lifted) {
            for (entry, lift) in row.iter_mut().zip(lifts).filter(|(_, lift)| *lift > own) {
                *entry <<= (lift - own) as usize;
            }
        }
        (rows, ending)
    }

    /// A long stretch is cut into four, each with a shorter copy of its own.
    fn in_rounds(&mut self, target: i64, plan: &Plan) -> (Matrix, Ending) {
        let (n, measured, start) = (self.rows.len(), self.columns.len(), self.level);
        for (i, row) in self.rows.iter_mut().enumerate() {
            row.extend(crate::matrix::unit_row(n, i));
        }
        let drop_measured =
            |rows: &mut Matrix| rows.iter_mut().for_each(|row| drop(row.drain(..measured)));
        let mut ending = Ending::Reached;
        if target - start <= self.leaf_bits() {
            ending = dispatch(Rounds {
                lattice: self,
                target,
                plan,
            });
            drop_measured(&mut self.rows);
        } else {
            let parts = ((target - start) / self.leaf_bits() + 1).min(4);
            for part in 1..=parts {
                let step;
                (step, ending) =
                    self.transformation(start + (target - start) * part / parts, plan, &vec![0; n]);
                let is_last = part == parts || ending == Ending::Early;
                if is_last {
                    drop_measured(&mut self.rows);
                }
                multiply_rows(step, &mut self.rows);
                if is_last {
                    break;
                }
            }
        }
        (std::mem::take(&mut self.rows), ending)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::matrix;
    use arithmetic::kernel::Kernel;
    use rand::{Rng, SeedableRng, rngs::SmallRng};
    use rug::Integer;
    use simd_lanes::Portable;

    /// Rows (m, m·x) for random x of `words` words, at level 0.
    pub(super) fn knapsack(n: usize, words: i64, rng: &mut SmallRng) -> Lattice {
        let number = |_| (0..words).fold(Integer::new(), |x, _| (x << 64) + rng.random::<u64>());
        Lattice::knapsack((0..n).map(number).collect(), -64 * words)
    }

    pub(super) fn plan(method: Method, n: usize) -> Plan {
        let scaling = BlockScaling::build(&vec![0.0; n]);
        Plan {
            method,
            strength: Strength::Lll,
            scaling,
            failures: 0,
        }
    }

    /// Each method, on both instruction sets, must give a basis that LLL in integers cannot improve by much.
    #[test]
    fn every_method_reduces_as_well_as_exact_arithmetic() {
        let mut rng = SmallRng::seed_from_u64(1);
        for (n, way) in (2..=14)
            .chain([40])
            .flat_map(|n| [0, 1, 2].map(|way| (n, way)))
        {
            let mut lattice = knapsack(n, 2, &mut rng);
            let (rows, lifts) = (lattice.rows.clone(), vec![0; n]);
            let rounds = plan(Method::Rounds, n);
            let step = match way {
                0 => lattice.transformation(128, &rounds, &lifts).0,
                1 => {
                    let blocks = plan(Method::Blocks, n);
                    lattice.transformation(128, &blocks, &lifts).0
                }
                _ => {
                    for (i, row) in lattice.rows.iter_mut().enumerate() {
                        row.extend(matrix::unit_row(n, i));
                    }
                    Rounds {
                        lattice: &mut lattice,
                        target: 128,
                        plan: &rounds,
                    }
                    .run(Portable);
                    Vec::from_iter(lattice.rows.iter().map(|row| row[n + 1..].to_vec()))
                }
            };
            let square: Vec<&[Integer]> = step.iter().map(Vec::as_slice).collect();
            assert!(lattice.level == 128 && matrix::solve_unimodular(&square, square[0]).is_some());
            let first = matrix::combine(&step[0], &rows);
            (lattice.rows, lattice.level) = (rows, 0);
            lattice.reduce_exactly_at(128);
            let exact = &lattice.rows[0];
            assert!(
                matrix::dot(&first, &first) <= matrix::dot(exact, exact) * 2,
                "{n} {way}"
            );
        }
    }

    /// One step cannot hold these multiples. Each try must get further, and not leave it to `Exact`.
    #[test]
    fn blocks_undo_multiples_that_no_single_step_can_hold() {
        let (n, mut rng) = (150, SmallRng::seed_from_u64(2));
        let mut lattice = knapsack(n, 1, &mut rng);
        for i in (1..n).rev() {
            let multiples = (0..i).map(|j| match i - j {
                ..=1 if i % 8 == 0 && i < 16 => rng.random_range(-1i64 << 25..1 << 25),
                _ if j < 16 && i >= 75 => rng.random_range(-1i64 << 33..1 << 33),
                _ => 0,
            });
            let multiples = Vec::from_iter(multiples.chain([1]).map(Integer::from));
            lattice.rows[i] = matrix::combine(&multiples, &lattice.rows);
        }
        let mut attempt = || {
            let (step, ending) = lattice.transformation(0, &plan(Method::Blocks, n), &vec![0; n]);
            multiply_rows(step, &mut lattice.rows);
            ending
        };
        assert_eq!(attempt(), Ending::Early);
        assert!((0..4).any(|_| attempt() == Ending::Reached));
        assert!(
            lattice
                .rows
                .iter()
                .all(|row| matrix::dot(&row[..n], &row[..n]) < 100)
        );
    }

    /// With so lax a δ, floating point never gives the basis that is asked for.
    #[test]
    fn exact_arithmetic_takes_over_when_nothing_else_makes_progress() {
        let (n, attempts) = (12, std::cell::Cell::new(0));
        let mut lattice = knapsack(n, 4, &mut SmallRng::seed_from_u64(3));
        lattice.columns[0].onset = 150;
        let numbers = Vec::from_iter(lattice.rows.iter().map(|row| row[n].clone()));
        // Lovász's condition, with δ = 0.99 and |μ| ≤ 1/2.
        let is_reduced = |lattice: &Lattice| {
            let lengths = lattice.profile(0..n).lengths;
            lattice.level == 200
                && lengths
                    .windows(2)
                    .all(|pair| 2.0 * (pair[1] - pair[0]) > 0.739f64.log2())
        };
        lattice.step(200, Strength::Feeding(0.4), |lattice, _| {
            attempts.set(attempts.get() + 1);
            assert!(attempts.get() < 3 * ATTEMPTS);
            is_reduced(lattice)
        });
        assert_eq!(attempts.get(), 2 * ATTEMPTS + 4 * n + 1);
        let square = Vec::from_iter(lattice.rows.iter().map(|row| &row[..n]));
        assert!(matrix::solve_unimodular(&square, square[0]).is_some());
        assert!(
            lattice
                .rows
                .iter()
                .all(|row| matrix::dot(&row[..n], &numbers) == row[n])
        );
    }

    #[test]
    fn bkz_flattens_the_profile_that_exchanges_leave() {
        let mut lattice = knapsack(70, 12, &mut SmallRng::seed_from_u64(1));
        while lattice.level < 700 {
            lattice.advance(700);
        }
        lattice.polish();
        let drop =
            |lattice: &Lattice| orthogonal::triangular::drop_of(&lattice.profile(0..70).lengths);
        let before = drop(&lattice);
        lattice.strengthen(20, 20);
        assert!(drop(&lattice) < 0.8 * before);
    }
}
