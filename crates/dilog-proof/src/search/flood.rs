//! Finding a way down for a free orbit, the *bottom*.
//!
//! The *share* of an orbit is the multiple of the bottom that is left of it when it is reduced. A relation can help
//! only if the shares of its points do not cancel. So the relations of the orbits that have a share are tried,
//! lowest first. Each that helps either gives the bottom a form, or gives a share to a higher orbit. This is
//! how persistent cohomology pairs a cocycle with the cell that kills it (Bauer, *Ripser*).

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use super::BATCH;
use super::graph::Graph;
use crate::linear::{ByOrbit, Rank, Residue, Scalar};

/// Orbits that want a look this much higher than the lowest get it in the same batch.
const AHEAD: f32 = 0.1;

/// A list of things to try for each orbit, in order of level.
pub(super) trait Lists {
    /// The level at a `position`, and the relation there. If there is none, a look at the orbit may find more.
    fn entry(&self, graph: &Graph<'_>, orbit: u32, position: u32) -> Option<(f32, Option<u32>)>;
}

/// Why a flood has stopped.
#[derive(PartialEq, Eq)]
pub(super) enum Stop {
    /// The bottom has a form.
    Drained,
    /// The lists have nothing more.
    Exhausted,
    /// It can be resumed when these orbits have had a look.
    Wants(Vec<u32>),
}

/// A position in the list of an orbit.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Next {
    /// The bits of the level there.
    level: u32,
    orbit: u32,
    position: u32,
}

/// A change for each of some orbits, to be taken lowest first.
#[derive(Default)]
struct Rising {
    changes: ByOrbit<Residue>,
    ranks: BinaryHeap<Reverse<Rank>>,
}

impl Rising {
    fn add(&mut self, rank: Rank, change: Residue) {
        let enter = || {
            self.ranks.push(Reverse(rank));
            Residue::default()
        };
        let known = self.changes.entry(rank.orbit()).or_insert_with(enter);
        known.add(change);
    }

    fn least_height(&self) -> Option<f32> {
        self.ranks.peek().map(|rank| rank.0.height())
    }

    /// Takes out the lowest orbit, unless it is above `height`.
    fn pop_up_to(&mut self, height: f32) -> Option<(u32, Residue)> {
        self.least_height().filter(|least| *least <= height)?;
        self.changes.remove_entry(&self.ranks.pop()?.0.orbit())
    }
}

pub(super) struct Flood {
    bottom: Rank,
    shares: ByOrbit<Residue>,
    /// What is still to be added to shares. It rises from each orbit to those whose forms have it.
    rising: Rising,
    queue: BinaryHeap<Reverse<Next>>,
}

impl Flood {
    pub(super) fn new(bottom: Rank) -> Self {
        let mut rising = Rising::default();
        rising.add(bottom, Residue::whole(1));
        Self {
            bottom,
            shares: ByOrbit::default(),
            rising,
            queue: BinaryHeap::new(),
        }
    }

    /// Goes on, from the start of the lists of the `renewed` orbits too.
    pub(super) fn run(
        &mut self,
        graph: &mut Graph<'_>,
        lists: &impl Lists,
        renewed: &[u32],
    ) -> Stop {
        (renewed.iter()).for_each(|&orbit| self.enqueue(graph, lists, orbit, 0));
        while let Some(next) = self.lowest(graph, lists) {
            let Some((level, relation)) = self.still_wanted(graph, lists, &next) else {
                continue;
            };
            let Some(relation) = relation else {
                return Stop::Wants(self.batch(graph, lists, &next));
            };
            self.enqueue(graph, lists, next.orbit, next.position + 1);
            self.rise_to(graph, lists, level);
            let row = graph.relations[relation as usize].row;
            if self
                .total(row.map(|(orbit, sign)| (orbit, Residue::whole(sign.into()))))
                .is_zero()
            {
                continue;
            }
            let pivot = graph.echelon.insert(relation, &row);
            let pivot = pivot.expect("the shares cancel in all that follows from the forms");
            if pivot == self.bottom {
                return Stop::Drained;
            }
            let form = graph.echelon.form(pivot.orbit()).unwrap_or_default();
            let share = self.total(form.iter().map(|(rank, c)| (rank.orbit(), *c)));
            self.rising.add(pivot, share);
        }
        Stop::Exhausted
    }

    /// The lowest thing to try, once all the orbits up to its level have their shares.
    fn lowest(&mut self, graph: &Graph<'_>, lists: &impl Lists) -> Option<Next> {
        while let Some(height) = self.rising.least_height() {
            if self
                .queue
                .peek()
                .is_some_and(|next| next.0.level < height.to_bits())
            {
                break;
            }
            self.rise_to(graph, lists, height);
        }
        self.queue.pop().map(|next| next.0)
    }

    /// What the list has there, unless the orbit has lost its share or had a new look since it was queued.
    fn still_wanted(
        &self,
        graph: &Graph<'_>,
        lists: &impl Lists,
        next: &Next,
    ) -> Option<(f32, Option<u32>)> {
        let (level, relation) = lists.entry(graph, next.orbit, next.position)?;
        (!self.shares[&next.orbit].is_zero() && level.to_bits() <= next.level)
            .then_some((level, relation))
    }

    /// The orbit that wants a look, and some that will soon, so that all threads have work.
    fn batch(&mut self, graph: &Graph<'_>, lists: &impl Lists, first: &Next) -> Vec<u32> {
        let (mut orbits, mut others) = (vec![first.orbit], Vec::new());
        let level = f32::from_bits(first.level) + AHEAD;
        self.rise_to(graph, lists, level);
        while orbits.len() < BATCH && others.len() < 4 * BATCH {
            let is_near = |next: &PeekMut<'_, Reverse<Next>>| next.0.level <= level.to_bits();
            let Some(next) = self.queue.peek_mut().filter(is_near).map(PeekMut::pop) else {
                break;
            };
            match self.still_wanted(graph, lists, &next.0) {
                Some((_, Some(_))) => others.push(next),
                Some((_, None)) if !orbits.contains(&next.0.orbit) => orbits.push(next.0.orbit),
                _ => {}
            }
        }
        self.queue.extend(others);
        orbits
    }

    /// Settles the shares of the orbits up to a height.
    fn rise_to(&mut self, graph: &Graph<'_>, lists: &impl Lists, height: f32) {
        while let Some((orbit, change)) = self.rising.pop_up_to(height) {
            if !change.is_zero() {
                self.shares.entry(orbit).or_default().add(change);
                self.enqueue(graph, lists, orbit, 0);
                for (user, c) in graph.echelon.users(orbit) {
                    self.rising.add(*user, change.times(c));
                }
            }
        }
    }

    fn enqueue(&mut self, graph: &Graph<'_>, lists: &impl Lists, orbit: u32, position: u32) {
        if let Some((level, _)) = lists.entry(graph, orbit, position) {
            let level = level.to_bits();
            self.queue.push(Reverse(Next {
                level,
                orbit,
                position,
            }));
        }
    }

    fn total(&self, terms: impl IntoIterator<Item = (u32, Residue)>) -> Residue {
        let mut total = Residue::default();
        for (orbit, c) in terms {
            self.shares
                .get(&orbit)
                .inspect(|share| total.add(share.times(&c)));
        }
        total
    }
}
