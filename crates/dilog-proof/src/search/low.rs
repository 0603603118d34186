//! The lowest points x of a field for which x and 1 − x have only small prime ideals, or those of some sums.
//!
//! They are the members of a pool that grows for its own sake, with no descent.

use poly_z::{FieldElement, StemField};

use super::forms::{Forms, ORDERS, Point};
use super::graph::Graph;
use super::looks::Looks;
use super::names::Name;
use super::{FormalSum, start};
use crate::Error;

/// The pool is kept this many times as long as the list, so that few low points come late.
const CHOICE: usize = 2;
/// A point of the sums counts as this part of its height, since some relation must have it.
const OWN_HEIGHT: f32 = 0.5;

/// A list that grows, with one point of each orbit under x → 1/x and x → 1 − x. It starts with 2.
pub struct LowPoints<'a> {
    graph: Graph<'a>,
    looks: Looks,
    /// The orbits of the sums' points.
    own: Vec<u32>,
    /// The member for each point.
    list: Vec<u32>,
    is_listed: Vec<bool>,
}

impl<'a> LowPoints<'a> {
    /// Each `attempt` has other names.
    pub fn new(field: &'a StemField, sums: &[FormalSum<'a>], attempt: u32) -> Result<Self, Error> {
        let (graph, partners) = start(field, sums, attempt, false)?;
        let orbit = |z: &FieldElement<'a>| Some(graph.orbit_of(z)?.0);
        let mut own = Vec::from_iter(sums.iter().flatten().filter_map(|term| orbit(&term.1)));
        own.sort_unstable();
        let two = orbit(&field.integer(2));
        let mut low = Self {
            looks: Looks::new(partners),
            is_listed: vec![false; graph.orbit_count()],
            graph,
            own,
            list: Vec::new(),
        };
        low.append(two);
        Ok(low)
    }

    /// The name of the field's x.
    pub fn generator(&self) -> Name {
        self.graph.generator
    }

    /// How many points are listed.
    pub fn count(&self) -> usize {
        self.list.len()
    }

    /// An estimate of the memory that this takes.
    pub fn bytes(&self) -> usize {
        self.graph.bytes()
    }

    /// Lists a quarter more points, or as many as can be found. It lists none unless `go_on` agrees throughout.
    pub fn extend(&mut self, go_on: &dyn Fn() -> bool) -> Result<(), Error> {
        self.looks.start(&mut self.graph)?;
        let more = self.count() / 4 + 4;
        while self.graph.members.len() < CHOICE * (self.count() + more) + self.own_count() {
            let before = self.graph.members.len();
            if !go_on() {
                return Ok(());
            }
            self.looks.widen(&mut self.graph)?;
            if self.graph.members.len() == before {
                break;
            }
        }
        self.is_listed.resize(self.graph.orbit_count(), false);
        let is_waiting =
            |&orbit: &u32| !self.is_listed[orbit as usize] && self.graph.member(orbit).is_some();
        let mut waiting = Vec::from_iter((0..self.graph.orbit_count() as u32).filter(is_waiting));
        let standing = |orbit: u32| {
            let is_own = self.own.binary_search(&orbit).is_ok();
            self.graph.standing(orbit)
                - if is_own {
                    (1.0 - OWN_HEIGHT) * self.graph.height(orbit)
                } else {
                    0.0
                }
        };
        waiting.sort_by(|&a, &b| {
            standing(a)
                .total_cmp(&standing(b))
                .then(self.graph.height(a).total_cmp(&self.graph.height(b)))
        });
        self.append(waiting.into_iter().take(more));
        Ok(())
    }

    fn own_count(&self) -> usize {
        self.own.chunk_by(|a, b| a == b).count()
    }

    fn append(&mut self, orbits: impl IntoIterator<Item = u32>) {
        for orbit in orbits {
            self.is_listed[orbit as usize] = true;
            self.list.extend(self.graph.member(orbit));
        }
    }

    /// The names of the six forms of a point.
    pub fn names(&self, point: usize) -> &Forms<Name> {
        &self.graph.members[self.list[point] as usize].names
    }

    /// One of those forms.
    pub fn exact(&self, point: usize, form: usize) -> FieldElement<'a> {
        self.graph.members[self.list[point] as usize].point.forms()[form].clone()
    }

    /// Whether `x` minus a `form` of `y` is 0, or has only small prime ideals beside those of the two points.
    pub fn is_smooth(&self, x: usize, y: usize, form: usize) -> bool {
        let [x, y] = [x, y].map(|point| &self.graph.members[self.list[point] as usize]);
        let novelty = || {
            x.sizes
                .pair(&y.sizes, ORDERS[form], &self.graph.places)
                .novelty
        };
        x.names[0] == y.names[form] || self.looks.partners.smooth(0).contains(novelty().exp())
    }
}
