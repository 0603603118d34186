//! From relations that span a sum to a few of them, with names if possible.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use dilog_proof::shared::{Residue, Vector, by_importance, core, solve};
use rug::Rational;

use super::quotient::Quotient;
use super::table::Table;

/// The entries of the relations among which a shorter certificate is sought, in each of some tries. Each entry
/// takes about 3 microseconds, and which try is best varies.
const POOLS: [usize; 2] = [1000, 8000];
/// The pools are taken from this many of the first relations, which are the lowest.
const MOST_CONSIDERED: usize = 20_000;
/// A certificate with more relations is not for reading anyway, and is left as it is.
const MOST_SHORTENED: usize = 200;
/// A term of an equation without a name counts as this many, since a reader must check that equation too.
const UNNAMED_COST: usize = 4;

/// The kinds of equation, from the most welcome on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// Distribution, and Landen's equation.
    Elementary,
    Named,
    Unnamed,
}

/// The rows that make up a `target`, with their multiples. The `basis` spans it, and the `pool` has all the rows
/// that may be of use, the lowest first. `is_one_of_few` allows more time.
pub(super) fn shortest(
    table: &Table,
    target: &Vector<Rational>,
    basis: &[u32],
    pool: &[u32],
    is_one_of_few: bool,
) -> Vector<Rational> {
    let residues = Vec::from_iter(target.iter().map(|(column, c)| (*column, Residue::of(c))));
    let problem = Problem {
        table,
        target,
        residues,
    };
    let (mut used, pool) = (
        problem.support(basis),
        &pool[..pool.len().min(MOST_CONSIDERED)],
    );
    for &entries in &POOLS[..POOLS.len() - usize::from(!is_one_of_few)] {
        for kind in [Kind::Elementary, Kind::Named, Kind::Unnamed] {
            let worst = used.iter().map(|&row| problem.kind(row)).max();
            let is_worthwhile = worst > Some(kind) || worst == Some(kind) && used.len() > 2;
            if is_worthwhile && used.len() <= MOST_SHORTENED {
                let shorter = problem.shorten(&problem.choice(&used, pool, kind, entries));
                used = shorter
                    .filter(|shorter| problem.total_cost(shorter) < problem.total_cost(&used))
                    .unwrap_or(used);
            }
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

    fn kind(&self, row: u32) -> Kind {
        match self.table.equation(row) {
            Some((_, equation)) if equation.name.is_none() => Kind::Unnamed,
            Some((family, _)) if family.has_parameter() => Kind::Named,
            _ => Kind::Elementary,
        }
    }

    /// The terms that a reader must follow.
    fn cost(&self, row: u32) -> usize {
        match self.table.equation(row) {
            Some((_, equation)) if equation.name.is_none() => UNNAMED_COST * equation.terms.len(),
            Some((_, equation)) => equation.terms.len(),
            None => self.table.rows[row as usize].len(),
        }
    }

    /// An equation must also be stated, which counts as two more uses of it.
    fn total_cost(&self, rows: &[u32]) -> usize {
        let mut stated = HashSet::new();
        let cost = |&row: &u32| {
            let equation = self
                .table
                .equation(row)
                .map(|both| std::ptr::from_ref(both.1));
            self.cost(row) * if stated.insert(equation) { 3 } else { 1 }
        };
        rows.iter().map(cost).sum()
    }

    /// The useful rows of a `kind` or a better one: those that are `used`, and the first `entries` of the `pool`.
    fn choice(&self, used: &[u32], pool: &[u32], kind: Kind, mut entries: usize) -> Vec<u32> {
        let is_allowed = |row: &u32| self.kind(*row) <= kind;
        let pool = self.core(&Vec::from_iter(pool.iter().copied().filter(is_allowed)));
        let first = pool.into_iter().take_while(|&row| {
            entries = entries.saturating_sub(self.table.rows[row as usize].len());
            entries > 0
        });
        let mut rows = Vec::from_iter(used.iter().copied().filter(is_allowed).chain(first));
        rows.sort_unstable();
        rows.dedup();
        self.core(&rows)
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

    /// The independent ones among the first `rows` that span the target, if any do.
    fn basis(&self, rows: impl Iterator<Item = u32>) -> Option<Vec<u32>> {
        // The columns are numbered afresh, as the table may have millions.
        let mut numbers = HashMap::new();
        let mut number = |column: u32| {
            let next = numbers.len() as u32;
            *numbers.entry(column).or_insert(next)
        };
        let mut rest = Vec::from_iter(self.residues.iter().map(|&(column, c)| (number(column), c)));
        let (mut quotient, mut basis) = (Quotient::default(), Vec::new());
        for row in rows {
            let entries = self.table.rows[row as usize].iter();
            if quotient.insert(
                &Vec::from_iter(entries.map(|&(column, c)| (number(column), c))),
                Reverse,
            ) {
                basis.push(row);
                rest = quotient.reduce(&rest);
                if rest.is_empty() {
                    return Some(basis);
                }
            }
        }
        None
    }

    /// A few of the `rows` that span the target, if all of them do.
    fn shorten(&self, rows: &[u32]) -> Option<Vec<u32>> {
        self.basis(rows.iter().copied())?;
        let scaled = |&row: &u32| {
            let entries = self.table.rows[row as usize].iter();
            let square: f64 = entries.clone().map(|entry| (entry.1 as f64).powi(2)).sum();
            let scale = 3.0 / (square * self.cost(row) as f64).sqrt();
            Vec::from_iter(entries.map(|&(column, c)| (column, c as f64 * scale)))
        };
        let target = Vec::from_iter(self.target.iter().map(|(column, c)| (*column, c.to_f64())));
        let order = by_importance(rows.iter().map(scaled).collect(), &target);
        Some(self.support(&self.basis(order.into_iter().map(|position| rows[position]))?))
    }
}
