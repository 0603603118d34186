//! Which orbits are looked at for their relations, how hard, and how the pool grows meanwhile.
//!
//! A flood asks for most looks. Others go to the lowest members, to meet new low orbits for the pool. The numbers here
//! were chosen on the atlas's fields of degrees 10 to 30, where half or twice any one of them does about as well.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::prelude::*;

use super::BATCH;
use super::flood::Lists;
use super::graph::Graph;
use super::partners::{Effort, Partners};
use crate::Error;
use crate::linear::ByOrbit;

/// The pairs that a first look takes from the pool, for a flood and for the pool's own sake.
const FIRST_PAIRS: usize = 96;
const EXPLORING_PAIRS: usize = 200;
/// One look for the pool's sake goes with this much work, and lets this many orbits into it.
const WORK_AN_EXPLORATION: usize = 5;
const MEMBERS_AN_EXPLORATION: usize = 10;
/// A look is out of date when the members are this many times as many.
const OUT_OF_DATE: f64 = 2.5;
/// A flood asks for a new look when it has risen this far above the orbit: if the last look is out of date, and
/// otherwise for each try so far, with lattices and without.
const RISE_IF_OUT_OF_DATE: f32 = 0.3;
const RISE_WITH_LATTICES: f32 = 0.7;
const RISE_WITHOUT_LATTICES: f32 = 2.0;

/// What has been found by looking at an orbit.
struct Look {
    /// Its relations with their levels, the most promising first.
    relations: Vec<(f32, u32)>,
    effort: Effort,
    /// The level at which the pairs from the pool were cut off.
    cut: Option<f32>,
    /// The number of members at the time.
    members: usize,
    has_lattices: bool,
}

pub(super) struct Looks {
    pub partners: Partners,
    looks: ByOrbit<Look>,
    /// The members that have not been looked at for the pool's sake, by the bits of their standing.
    unexplored: BinaryHeap<Reverse<(u32, u32)>>,
    explored: usize,
    /// The pool has most of the orbits up to this height.
    level: f64,
    /// The looks that were asked for, and the lattices.
    pub work: usize,
}

impl Looks {
    pub(super) fn new(partners: Partners) -> Self {
        Self {
            partners,
            looks: ByOrbit::default(),
            unexplored: BinaryHeap::new(),
            explored: 0,
            level: 0.0,
            work: 0,
        }
    }

    /// Looks at all the orbits that a search starts from, with each other as the pool, unless that is done.
    pub(super) fn start(&mut self, graph: &mut Graph<'_>) -> Result<(), Error> {
        if self.looks.is_empty() {
            self.explore(graph, &Vec::from_iter(0..graph.orbit_count() as u32))?;
        }
        Ok(())
    }

    pub(super) fn has_seen(&self, orbit: u32) -> bool {
        self.looks.contains_key(&orbit)
    }

    /// Looks at some different orbits, each harder than before. Lattices are tried while `go_on` agrees.
    pub(super) fn look_at(
        &mut self,
        graph: &mut Graph<'_>,
        orbits: &[u32],
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<(), Error> {
        self.grow_pool(graph)?;
        let level = self.level;
        let effort = |&orbit: &u32| match self.looks.get(&orbit) {
            None => Effort {
                pairs: FIRST_PAIRS,
                tries: 0,
                level,
            },
            Some(look) if look.is_out_of_date(graph) => Effort {
                level,
                ..look.effort
            },
            Some(look) if look.cut.is_some_and(|cut| cut <= look.reach(graph, orbit)) => Effort {
                pairs: 3 * look.effort.pairs,
                level,
                ..look.effort
            },
            Some(look) => Effort {
                tries: look.effort.tries + 1,
                level,
                ..look.effort
            },
        };
        let efforts = Vec::from_iter(orbits.iter().map(effort));
        self.work += orbits.len();
        self.look(graph, orbits, &efforts, go_on)
    }

    /// Looks at one more batch for the pool's sake.
    pub(super) fn widen(&mut self, graph: &mut Graph<'_>) -> Result<(), Error> {
        self.work += BATCH * WORK_AN_EXPLORATION;
        self.grow_pool(graph)
    }

    fn grow_pool(&mut self, graph: &mut Graph<'_>) -> Result<(), Error> {
        while self.explored <= 2 * BATCH + self.work / WORK_AN_EXPLORATION {
            let count = (BATCH * MEMBERS_AN_EXPLORATION).min(BATCH + graph.members.len() / 4);
            let new = graph.best_waiting(count);
            if let Some(&last) = new.last() {
                self.level += 0.3 * (f64::from(graph.standing(last)) - self.level);
            }
            graph.admit(&new)?;
            let entry = |orbit: u32| Reverse((graph.standing(orbit).to_bits(), orbit));
            // Standings improve as relations are met.
            if self.explored.is_multiple_of(8 * BATCH) {
                self.unexplored = self.unexplored.iter().map(|old| entry(old.0.1)).collect();
            }
            self.unexplored.extend(new.into_iter().map(entry));
            let best = std::iter::from_fn(|| self.unexplored.pop()).map(|entry| entry.0.1);
            let best = Vec::from_iter(best.take(BATCH));
            self.explore(graph, &best)?;
            self.explored += BATCH;
        }
        Ok(())
    }

    fn explore(&mut self, graph: &mut Graph<'_>, orbits: &[u32]) -> Result<(), Error> {
        let effort = |&orbit: &u32| Effort {
            pairs: EXPLORING_PAIRS,
            tries: 0,
            level: self.level.max(graph.height(orbit).into()),
        };
        self.look(
            graph,
            orbits,
            &Vec::from_iter(orbits.iter().map(effort)),
            &|| false,
        )
    }

    fn look(
        &mut self,
        graph: &mut Graph<'_>,
        orbits: &[u32],
        efforts: &[Effort],
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<(), Error> {
        graph.admit(orbits)?;
        graph.reflect(orbits)?;
        let find =
            |(&orbit, &effort): (&u32, &Effort)| self.partners.find(graph, orbit, effort, go_on);
        let found: Vec<_> = orbits
            .par_iter()
            .zip(efforts)
            .map(find)
            .collect::<Result<_, _>>()?;
        for ((&orbit, &effort), found) in orbits.iter().zip(efforts).zip(found) {
            let earlier = self
                .looks
                .remove(&orbit)
                .into_iter()
                .flat_map(|look| look.relations);
            let new = found.candidates.into_iter().map(|one| graph.relate(one));
            let relations = Vec::from_iter(earlier.map(|entry| entry.1).chain(new));
            let rank = |relation| {
                (
                    graph.level(relation).to_bits(),
                    cost(graph, relation).to_bits(),
                    relation,
                )
            };
            let mut ranked = Vec::from_iter(relations.into_iter().map(rank));
            ranked.sort_unstable();
            ranked.dedup();
            let look = Look {
                relations: ranked
                    .iter()
                    .map(|entry| (f32::from_bits(entry.0), entry.2))
                    .collect(),
                effort,
                cut: found.cut,
                members: graph.members.len(),
                has_lattices: found.lattices > 0,
            };
            self.looks.insert(orbit, look);
            self.work += found.lattices;
        }
        Ok(())
    }
}

impl Lists for Looks {
    fn entry(&self, graph: &Graph<'_>, orbit: u32, position: u32) -> Option<(f32, Option<u32>)> {
        let Some(look) = self.looks.get(&orbit) else {
            return Some((graph.height(orbit), None));
        };
        let reach = look.reach(graph, orbit);
        match look.relations.get(position as usize) {
            Some(&(level, relation)) if level <= reach => Some((level, Some(relation))),
            _ => graph.member(orbit).map(|_| (reach, None)),
        }
    }
}

impl Look {
    fn is_out_of_date(&self, graph: &Graph<'_>) -> bool {
        graph.members.len() as f64 > self.members as f64 * OUT_OF_DATE
    }

    /// The level above which a new look at the orbit is better than the rest of this one's list.
    fn reach(&self, graph: &Graph<'_>, orbit: u32) -> f32 {
        let (height, tries) = (graph.height(orbit), (self.effort.tries + 1) as f32);
        let rise = match (self.is_out_of_date(graph), self.has_lattices) {
            (true, _) => RISE_IF_OUT_OF_DATE,
            (false, true) => RISE_WITH_LATTICES * tries,
            (false, false) => RISE_WITHOUT_LATTICES * tries,
        };
        self.cut
            .unwrap_or(f32::INFINITY)
            .clamp(height, height + rise)
    }
}

/// A guess at the work that a relation's orbits leave, apart from the highest. One that is in play already leaves little.
fn cost(graph: &Graph<'_>, relation: u32) -> f32 {
    let cost = |orbit: u32| {
        let is_in_play =
            graph.echelon.form(orbit).is_some() || !graph.echelon.users(orbit).is_empty();
        (graph.height(orbit) - 2.0).max(1.0).powi(5) * if is_in_play { 0.1 } else { 1.0 }
    };
    let level = graph.level(relation);
    graph
        .orbits(relation)
        .filter(|&orbit| graph.height(orbit) < level)
        .map(cost)
        .sum()
}
