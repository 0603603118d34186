//! Gauss's elimination on relations as they come, with the highest orbit as the pivot.
//!
//! An orbit is *free* until it becomes a pivot, and then it has a *form* in lower orbits. A sum is reduced
//! only down to its first free orbit, as in the computation of persistent homology.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BinaryHeap};

use super::solve::Scalar;
use super::{ByOrbit, Residue, Row, Vector};

/// An orbit's place in the order of height: the bits of the height, and then the orbit's number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank(u64);

impl Rank {
    pub(crate) fn orbit(self) -> u32 {
        self.0 as u32
    }

    pub(crate) fn height(self) -> f32 {
        f32::from_bits((self.0 >> 32) as u32)
    }
}

/// What is left of a formal sum, and the multiples of pivots that their forms have replaced in it.
#[derive(Clone, Default)]
pub(crate) struct Sum {
    terms: BTreeMap<Rank, Residue>,
    steps: Vector<Residue>,
}

impl Sum {
    /// Its orbits, the highest first.
    pub(crate) fn ranks(&self) -> impl Iterator<Item = Rank> {
        self.terms.keys().rev().copied()
    }

    fn add(&mut self, rank: Rank, c: Residue) {
        match self.terms.entry(rank) {
            Entry::Vacant(entry) if !c.is_zero() => _ = entry.insert(c),
            Entry::Vacant(_) => {}
            Entry::Occupied(mut entry) => {
                entry.get_mut().add(c);
                if entry.get().is_zero() {
                    entry.remove();
                }
            }
        }
    }
}

/// A relation while it is reduced. Long forms are added to it far sooner than to a [`Sum`].
#[derive(Default)]
struct Accumulator {
    /// One for each orbit. All are 0 between relations.
    entries: Vec<Residue>,
    /// Those of the entries that are not 0, and of some that have cancelled.
    ranks: BinaryHeap<Rank>,
}

impl Accumulator {
    #[inline]
    fn add(&mut self, rank: Rank, c: Residue) {
        let entry = &mut self.entries[rank.orbit() as usize];
        if entry.is_zero() {
            self.ranks.push(rank);
        }
        entry.add(c);
    }

    /// Takes out the highest term.
    fn pop(&mut self) -> Option<(Rank, Residue)> {
        loop {
            let rank = self.ranks.pop()?;
            let c = std::mem::take(&mut self.entries[rank.orbit() as usize]);
            if !c.is_zero() {
                return Some((rank, c));
            }
        }
    }
}

/// A pivot. Its form minus itself is `scale` times what the `steps` have left of the `relation`.
struct Pivot {
    form: Box<[(Rank, Residue)]>,
    relation: u32,
    scale: Residue,
    steps: Box<[(u32, Residue)]>,
}

#[derive(Default)]
pub(crate) struct Echelon {
    /// The height of each orbit, and its position among the pivots.
    orbits: Vec<(f32, Option<u32>)>,
    pivots: Vec<Pivot>,
    /// For each orbit, the pivots whose forms have it, with its coefficient there.
    users: ByOrbit<Vec<(Rank, Residue)>>,
    /// The entries of all the pivots.
    size: usize,
    accumulator: Accumulator,
}

impl Echelon {
    /// Adds a free orbit, and gives its number.
    pub(crate) fn add_orbit(&mut self, height: f32) -> u32 {
        // Positive floats are in the order of their bits.
        self.orbits.push((height.max(f32::MIN_POSITIVE), None));
        self.accumulator.entries.push(Residue::default());
        self.orbits.len() as u32 - 1
    }

    pub(crate) fn rank(&self, orbit: u32) -> Rank {
        let height = self.orbits[orbit as usize].0;
        Rank(u64::from(height.to_bits()) << 32 | u64::from(orbit))
    }

    /// `None` for a free orbit.
    pub(crate) fn form(&self, orbit: u32) -> Option<&[(Rank, Residue)]> {
        Some(&self.pivots[self.orbits[orbit as usize].1? as usize].form)
    }

    /// The pivots whose forms have an orbit, each with its coefficient there.
    pub(crate) fn users(&self, orbit: u32) -> &[(Rank, Residue)] {
        self.users.get(&orbit).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn size(&self) -> usize {
        self.size
    }

    pub(crate) fn sum(&self, terms: impl IntoIterator<Item = (u32, Residue)>) -> Sum {
        let mut sum = Sum::default();
        (terms.into_iter()).for_each(|(orbit, c)| sum.add(self.rank(orbit), c));
        sum
    }

    /// Replaces the highest orbit by its form, until it is free. `None` if nothing is left.
    pub(crate) fn reduce(&self, sum: &mut Sum) -> Option<Rank> {
        loop {
            let top = sum.terms.last_entry()?;
            let Some(position) = self.orbits[top.key().orbit() as usize].1 else {
                return Some(*top.key());
            };
            let c = top.remove();
            sum.steps.push((position, c));
            for (rank, d) in &self.pivots[position as usize].form {
                sum.add(*rank, c.times(d));
            }
        }
    }

    /// Takes in the `row` of the `relation` of this number. It gives the new pivot, unless the row follows
    /// from those before.
    pub(crate) fn insert(&mut self, relation: u32, row: &Row) -> Option<Rank> {
        for &(orbit, sign) in row {
            let rank = self.rank(orbit);
            self.accumulator.add(rank, Residue::whole(sign.into()));
        }
        let mut steps = Vec::new();
        let (pivot, c) = loop {
            let (top, c) = self.accumulator.pop()?;
            let Some(position) = self.orbits[top.orbit() as usize].1 else {
                break (top, c);
            };
            steps.push((position, c));
            for (rank, d) in &self.pivots[position as usize].form {
                self.accumulator.add(*rank, c.times(d));
            }
        };
        let scale = c.reciprocal().times(&Residue::whole(-1));
        self.orbits[pivot.orbit() as usize].1 = Some(self.pivots.len() as u32);
        let scaled = |(rank, c): (Rank, Residue)| (rank, c.times(&scale));
        let form: Box<[_]> = std::iter::from_fn(|| self.accumulator.pop())
            .map(scaled)
            .collect();
        self.size += form.len() + steps.len();
        for (rank, c) in &form {
            self.users
                .entry(rank.orbit())
                .or_default()
                .push((pivot, *c));
        }
        self.pivots.push(Pivot {
            form,
            relation,
            scale,
            steps: steps.into(),
        });
        Some(pivot)
    }

    /// The relations of which a combination has been taken from `sum`.
    pub(crate) fn relations_in(&self, sum: &Sum) -> Vec<u32> {
        let mut multiples = vec![Residue::default(); self.pivots.len()];
        (sum.steps.iter()).for_each(|&(position, c)| multiples[position as usize].add(c));
        let mut relations = Vec::new();
        for (position, pivot) in self.pivots.iter().enumerate().rev() {
            if !multiples[position].is_zero() {
                let c = multiples[position].times(&pivot.scale);
                (pivot.steps.iter())
                    .for_each(|(earlier, d)| multiples[*earlier as usize].add(c.times(d)));
                relations.push(pivot.relation);
            }
        }
        relations
    }
}
