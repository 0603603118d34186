//! Formal sums modulo some relations, and modulo a prime.
//!
//! Most relations follow from earlier ones. So each pivot is kept as a sum of free columns, which makes
//! that quick to see. Such a *form* is brought up to date only when it is used.

use dilog_proof::shared::{Residue, Scalar, Vector};

struct Form {
    terms: Vector<Residue>,
    /// The rank when it last had only free columns.
    rank: u32,
}

#[derive(Default)]
pub(super) struct Quotient {
    /// For each column, its position among the forms.
    pivots: Vec<Option<u32>>,
    forms: Vec<Form>,
    /// All 0 between calls.
    scratch: Vec<Residue>,
    /// The entries of all the forms.
    size: usize,
}

impl Quotient {
    pub(super) fn bytes(&self) -> usize {
        16 * self.size + 16 * self.pivots.len() + 48 * self.forms.len()
    }

    /// Takes in a relation, and says whether it is new. Its pivot is the column that is least `common`.
    pub(super) fn insert<K: Ord>(&mut self, row: &[(u32, i64)], common: impl Fn(u32) -> K) -> bool {
        let row = Vec::from_iter(row.iter().map(|&(column, c)| (column, Residue::whole(c))));
        let mut terms = self.reduce(&row);
        let Some(rarest) = (0..terms.len()).min_by_key(|&k| common(terms[k].0)) else {
            return false;
        };
        let (pivot, c) = terms.swap_remove(rarest);
        let scale = c.reciprocal().times(&Residue::whole(-1));
        terms
            .iter_mut()
            .for_each(|term| term.1 = term.1.times(&scale));
        self.size += terms.len();
        self.pivots[pivot as usize] = Some(self.forms.len() as u32);
        let rank = self.forms.len() as u32 + 1;
        self.forms.push(Form { terms, rank });
        true
    }

    /// A sum in terms of the free columns.
    pub(super) fn reduce(&mut self, sum: &[(u32, Residue)]) -> Vector<Residue> {
        let count = sum
            .iter()
            .map(|term| term.0 as usize + 1)
            .fold(self.pivots.len(), usize::max);
        self.pivots.resize(count, None);
        self.scratch.resize(count, Residue::default());
        let mut pending = Vec::from_iter(self.stale(sum));
        while let Some(&position) = pending.last() {
            let (form, rank) = (&self.forms[position], self.forms.len() as u32);
            if form.rank != rank
                && form
                    .terms
                    .iter()
                    .any(|term| self.pivots[term.0 as usize].is_some())
            {
                let waiting = pending.len();
                pending.extend(self.stale(&form.terms));
                if pending.len() > waiting {
                    continue;
                }
                let old = std::mem::take(&mut self.forms[position].terms);
                self.forms[position].terms = self.substitute(&old);
                self.size = self.size + self.forms[position].terms.len() - old.len();
            }
            self.forms[position].rank = rank;
            pending.pop();
        }
        self.substitute(sum)
    }

    /// The forms of a sum's pivots that may be out of date.
    fn stale(&self, sum: &[(u32, Residue)]) -> impl Iterator<Item = usize> {
        let forms = sum
            .iter()
            .filter_map(|term| Some(self.pivots[term.0 as usize]? as usize));
        forms.filter(|&position| self.forms[position].rank as usize != self.forms.len())
    }

    /// Replaces each pivot by its form.
    fn substitute(&mut self, sum: &[(u32, Residue)]) -> Vector<Residue> {
        let mut touched = Vec::new();
        let mut add = |column: u32, c: Residue| {
            let entry = &mut self.scratch[column as usize];
            if entry.is_zero() {
                touched.push(column);
            }
            entry.add(c);
        };
        for &(column, c) in sum {
            match self.pivots[column as usize] {
                None => add(column, c),
                Some(position) => {
                    let terms = &self.forms[position as usize].terms;
                    terms.iter().for_each(|(free, d)| add(*free, c.times(d)));
                }
            }
        }
        let take = |column: u32| (column, std::mem::take(&mut self.scratch[column as usize]));
        let mut terms = Vec::from_iter(
            touched
                .into_iter()
                .map(take)
                .filter(|term| !term.1.is_zero()),
        );
        terms.shrink_to_fit();
        terms
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::SmallRng;
    use rand::{Rng, SeedableRng};
    use rug::Rational;

    use super::*;

    const COLUMNS: usize = 30;

    /// Plain elimination in fractions, with the first column as the pivot.
    fn is_new(basis: &mut Vec<(usize, Vec<Rational>)>, row: &[(u32, i64)]) -> bool {
        let mut dense = vec![Rational::new(); COLUMNS];
        row.iter()
            .for_each(|&(column, c)| dense[column as usize] += c);
        for (pivot, known) in &*basis {
            let c = dense[*pivot].clone() / &known[*pivot];
            dense
                .iter_mut()
                .zip(known)
                .for_each(|(entry, d)| *entry -= c.clone() * d);
        }
        let pivot = dense.iter().position(|c| *c != 0);
        basis.extend(pivot.map(|pivot| (pivot, dense)));
        pivot.is_some()
    }

    #[test]
    fn the_new_rows_are_those_of_plain_elimination() {
        let mut random = SmallRng::seed_from_u64(1);
        for length in [2, 3, 5].repeat(5) {
            let (mut quotient, mut basis) = (Quotient::default(), Vec::new());
            for _ in 0..2 * COLUMNS {
                let entry = |_| {
                    (
                        random.random_range(0..COLUMNS as u32),
                        random.random_range(-2..=2),
                    )
                };
                let row = Vec::from_iter((0..length).map(entry));
                assert_eq!(
                    quotient.insert(&row, |column| column % 7),
                    is_new(&mut basis, &row)
                );
            }
        }
    }
}
