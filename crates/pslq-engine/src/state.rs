//! A search in a form that can be stored.

use crate::Error;
use crate::echelon::DenseEchelon;
use crate::matrix::Matrix;
use crate::problem::Problem;
use crate::reduction::map_rows;
use crate::run::{Run, Standard};
use rug::Integer;
use rug::integer::Order;
use serde::{Deserialize, Serialize};

/// A prime below 2^32, for fingerprints and determinants.
pub(crate) const PRIME: u32 = 4_294_967_291;

/// Where a search stands, for any `serde` format. [`Search::resume`](crate::Search::resume) goes
/// on from it to the same result as an unbroken search.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct State {
    version: u32,
    /// The numbers modulo `PRIME`.
    fingerprint: Vec<u32>,
    level: i64,
    /// The bits of an `f64`, which no text format can round.
    log_bound: u64,
    basis: Vec<Vec<Stored>>,
    relations: Vec<Vec<Stored>>,
}

/// Whether an integer is negative, and its bytes from the lowest.
pub(crate) type Stored = (bool, Vec<u8>);

pub(crate) fn store(row: &[Integer]) -> Vec<Stored> {
    let stored = |x: &Integer| (*x < 0, x.to_digits(Order::Lsf));
    row.iter().map(stored).collect()
}

pub(crate) fn load(row: &[Stored]) -> Vec<Integer> {
    let integer = |(negative, bytes): &Stored| {
        Integer::from_digits(bytes, Order::Lsf) * if *negative { -1 } else { 1 }
    };
    row.iter().map(integer).collect()
}

impl State {
    const VERSION: u32 = 1;

    pub(crate) fn of(run: &Run<'_>) -> Self {
        let n = run.dimension();
        let store = |rows: &Matrix| map_rows(rows.len(), &|i| store(&rows[i][..n]));
        Self {
            version: Self::VERSION,
            fingerprint: residues(&run.problem.numbers),
            level: run.lattice.level,
            log_bound: run.log_bound.to_bits(),
            basis: store(&run.lattice.rows),
            relations: store(&run.relations),
        }
    }

    pub(crate) fn is_of(&self, problem: &Problem) -> bool {
        self.fingerprint == residues(&problem.numbers)
    }

    pub(crate) fn restore<'a>(
        &self,
        problem: &'a Problem,
        standard: Standard<'a>,
        last_level: i64,
    ) -> Result<Run<'a>, Error> {
        let n = problem.numbers.len();
        let load = |rows: &[Vec<Stored>]| Matrix::from_iter(rows.iter().map(|row| load(row)));
        let (basis, relations) = (load(&self.basis), load(&self.relations));
        let log_bound = f64::from_bits(self.log_bound);
        let sound = self.version == Self::VERSION
            && self.is_of(problem)
            && (0..=last_level.max(0)).contains(&self.level)
            && (0.0..=(self.level + 1) as f64).contains(&log_bound)
            && basis.len() == n
            && basis.iter().chain(&relations).all(|row| row.len() == n)
            && is_unimodular(&basis)
            && DenseEchelon::new(relations.iter().cloned()).rank() == relations.len()
            && relations.iter().all(|row| {
                problem
                    .judge(
                        row,
                        &crate::matrix::dot(row, &problem.numbers),
                        f64::NEG_INFINITY,
                    )
                    .is_some()
            });
        if !sound {
            return Err(Error::ForeignState);
        }
        Ok(Run::resume(
            problem,
            standard,
            last_level,
            problem.lattice(basis, self.level),
            relations,
            log_bound,
        ))
    }
}

fn residues(row: &[Integer]) -> Vec<u32> {
    row.iter().map(|x| x.mod_u(PRIME)).collect()
}

/// Whether the determinant is ±1 modulo `PRIME`.
fn is_unimodular(basis: &Matrix) -> bool {
    let prime = u64::from(PRIME);
    let mut rows: Vec<Vec<u64>> = basis
        .iter()
        .map(|row| residues(row).into_iter().map(u64::from).collect())
        .collect();
    // Rows are scaled, not divided: determinant · scale = ± the product of the pivots.
    let (mut pivots, mut scale) = (1, 1);
    for column in 0..basis.len() {
        let Some(found) = rows.iter().position(|row| row[column] != 0) else {
            return false;
        };
        let leader = rows.swap_remove(found);
        pivots = pivots * leader[column] % prime;
        for row in &mut rows {
            let factor = prime - row[column];
            for (entry, x) in row.iter_mut().zip(&leader) {
                *entry = (*entry * leader[column] % prime + factor * x % prime) % prime;
            }
            scale = scale * leader[column] % prime;
        }
    }
    pivots == scale || pivots + scale == prime
}
