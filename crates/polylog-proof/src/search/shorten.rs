//! From relations that span a sum to a few of them, with names if possible.

use std::cmp::Reverse;
use std::collections::HashMap;

use dilog_proof::shared::{Residue, Vector, by_importance, core, solve};
use rug::Rational;

use super::quotient::Quotient;
use super::table::Table;

/// The entries of the relations among which a shorter certificate is sought, in each of some tries. Each entry
/// takes about 3 microseconds, and which try is best varies.
const POOLS: [usize; 2] = [1000, 8000];
/// A certificate with more terms is not for reading anyway, and is left as it is.
const MOST_SHORTENED: usize = 6000;
/// A term of an equation without a name counts as this many, since a reader must check that equation too.
const UNNAMED_COST: usize = 4;

/// The rows that make up a `target`, with their multiples. The `basis` spans it, and the `pool` has all the rows
/// that may be of use, the lowest first.
pub(super) fn shortest(
    table: &Table,
    target: &Vector<Rational>,
    basis: &[u32],
    pool: &[u32],
) -> Vector<Rational> {
    let residues = Vec::from_iter(target.iter().map(|(column, c)| (*column, Residue::of(c))));
    let problem = Problem {
        table,
        target,
        residues,
    };
    let mut used = problem.support(basis);
    let cost = |rows: &Vec<u32>| rows.iter().map(|&row| problem.cost(row)).sum::<usize>();
    if used.len() > 1
        && problem
            .rows(&used)
            .iter()
            .map(|row| row.len())
            .sum::<usize>()
            <= MOST_SHORTENED
    {
        let named = Vec::from_iter(pool.iter().copied().filter(|&row| problem.is_named(row)));
        let (named, pool) = (problem.core(&named), problem.core(pool));
        for entries in POOLS {
            if used.iter().any(|&row| !problem.is_named(row)) {
                let shorter = problem.shorten(problem.first(&named, entries).collect());
                used = [used]
                    .into_iter()
                    .chain(shorter)
                    .min_by_key(cost)
                    .unwrap_or_default();
            }
            let is_named = used.iter().all(|&row| problem.is_named(row));
            let more = problem.first(if is_named { &named } else { &pool }, entries);
            let shorter = problem.shorten(used.iter().copied().chain(more).collect());
            used = [used]
                .into_iter()
                .chain(shorter)
                .min_by_key(cost)
                .unwrap_or_default();
        }
    }
    let multiples = solve(&problem.rows(&used), target).into_iter();
    multiples
        .map(|(position, c)| (used[position as usize], c))
        .collect()
}

struct Problem<'t> {
    table: &'t Table,
    target: &'t Vector<Rational>,
    residues: Vector<Residue>,
}

impl Problem<'_> {
    fn rows(&self, rows: &[u32]) -> Vec<&[(u32, i64)]> {
        rows.iter()
            .map(|&row| &*self.table.rows[row as usize])
            .collect()
    }

    fn is_named(&self, row: u32) -> bool {
        self.table
            .equation(row)
            .is_none_or(|equation| equation.name.is_some())
    }

    fn cost(&self, row: u32) -> usize {
        let terms = self
            .table
            .equation(row)
            .map_or(self.table.rows[row as usize].len(), |equation| {
                equation.terms.len()
            });
        terms * if self.is_named(row) { 1 } else { UNNAMED_COST }
    }

    /// The first `rows`, up to a number of `entries`.
    fn first(&self, rows: &[u32], mut entries: usize) -> impl Iterator<Item = u32> {
        rows.iter().copied().take_while(move |&row| {
            entries = entries.saturating_sub(self.table.rows[row as usize].len());
            entries > 0
        })
    }

    /// Those of the `rows` that can have a part in the target.
    fn core(&self, rows: &[u32]) -> Vec<u32> {
        let kept = core(&self.rows(rows), self.target.iter().map(|term| term.0));
        kept.into_iter().map(|position| rows[position]).collect()
    }

    /// Those that have a part in it, of some `rows` that span it.
    fn support(&self, rows: &[u32]) -> Vec<u32> {
        let rows = self.core(rows);
        let multiples = solve(&self.rows(&rows), &self.residues);
        multiples
            .iter()
            .map(|entry| rows[entry.0 as usize])
            .collect()
    }

    /// A few of the `rows` that span the target, if all of them do.
    fn shorten(&self, mut rows: Vec<u32>) -> Option<Vec<u32>> {
        rows.sort_unstable();
        rows.dedup();
        let rows = self.core(&rows);
        // The columns are numbered afresh, as the table may have millions.
        let mut numbers = HashMap::new();
        let mut number = |column: u32| {
            let next = numbers.len() as u32;
            *numbers.entry(column).or_insert(next)
        };
        let mut rest = Vec::from_iter(self.residues.iter().map(|&(column, c)| (number(column), c)));
        let target = Vec::from_iter(
            self.target
                .iter()
                .map(|(column, c)| (number(*column), c.to_f64())),
        );
        let renumber =
            |row: &[(u32, i64)]| Vec::from_iter(row.iter().map(|&(column, c)| (number(column), c)));
        let renumbered = Vec::from_iter(self.rows(&rows).into_iter().map(renumber));
        let scaled = |(row, &number): (&Vector<i64>, &u32)| {
            let length = row
                .iter()
                .map(|entry| (entry.1 as f64).powi(2))
                .sum::<f64>()
                .sqrt();
            let scale = 3.0 / (length * (self.cost(number) as f64).sqrt());
            Vec::from_iter(row.iter().map(|&(column, c)| (column, c as f64 * scale)))
        };
        let scaled = Vec::from_iter(renumbered.iter().zip(&rows).map(scaled));
        let (mut quotient, mut basis) = (Quotient::default(), Vec::new());
        for position in by_importance(&scaled, &target) {
            if quotient.insert(&renumbered[position], Reverse) {
                basis.push(rows[position]);
                rest = quotient.reduce(&rest);
                if rest.is_empty() {
                    return Some(self.support(&basis));
                }
            }
        }
        None
    }
}
