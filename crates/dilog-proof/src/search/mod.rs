//! The search for five-term relations that span some formal sums.
//!
//! It is a descent. The highest orbit that is left of a sum is replaced by lower ones, until nothing is left. A
//! *look* at an orbit x lists its lowest relations R(x, y). The partners y come from a *pool* of low points, and for a
//! high x from lattices. If no relation has x as its highest orbit, a *flood* seeks a combination that has.
//!
//! | file | job |
//! | --- | --- |
//! | `flood` | The way down from one orbit |
//! | `looks`, `partners` | When to look at an orbit, and what a look does |
//! | `pool`, `lattice` | The two sources of partners |
//! | `graph` | The orbits and relations that have been met, from `seeds` on |
//! | `low` | The pool on its own, for the search from order 3 on |
//! | `names`, `forms`, `mirror` | Telling orbits apart |
//! | `sizes`, `places`, `ideals`, `smooth` | Heights and norms |

mod flood;
mod forms;
mod graph;
mod ideals;
mod lattice;
mod looks;
mod low;
mod mirror;
mod names;
mod partners;
mod places;
mod pool;
mod seeds;
mod sizes;
mod smooth;

use std::collections::HashSet;

use poly_z::{FieldElement, StemField};
use rug::Rational;

use crate::Error;
use crate::linear::{ByOrbit, Rank, Residue, Row, Sum, Vector, core};
use flood::{Flood, Lists, Stop};
pub use forms::Point;
use graph::Graph;
use looks::Looks;
pub use low::LowPoints;
use mirror::Mirror;
pub use names::Name;
use partners::Partners;

/// The orbits that are looked at together. It does not depend on the threads, and so neither does the result.
const BATCH: usize = 8;
/// A search ends at this estimate of its memory. Lists that grow by doubling take up to half as much again.
const MOST_BYTES: usize = 2_000_000_000;
/// The work of a target's first turn. Each later one adds a half to what it has had.
const FIRST_TURN: usize = 200;
/// All that has been met is tried again when the work has grown by this part, until so many orbits have resisted.
const GROWTH_BETWEEN_SWEEPS: usize = 6;
const FAILURES_A_SWEEP: usize = 5;

/// Σ c·\[z\].
pub type FormalSum<'a> = Vec<(Rational, FieldElement<'a>)>;

/// c·R(x, y).
pub(crate) type FiveTerm<'a> = (Rational, FieldElement<'a>, FieldElement<'a>);

struct Target {
    terms: Vector<Rational>,
    /// The highest of their orbits.
    top: Option<Rank>,
    rest: Sum,
    /// The work that has gone into it.
    work: usize,
    /// A flood for it has had nothing left to try.
    is_exhausted: bool,
}

pub(crate) struct Search<'a> {
    graph: Graph<'a>,
    looks: Looks,
    targets: Vec<Target>,
    /// The targets that still get turns, the lowest first.
    open: Vec<usize>,
    /// The work at which the next sweep is due.
    next_sweep: usize,
}

impl<'a> Search<'a> {
    /// Each `attempt` makes other random choices.
    pub(crate) fn new(
        field: &'a StemField,
        sums: &[FormalSum<'a>],
        attempt: u32,
    ) -> Result<Self, Error> {
        let (graph, partners) = start(field, sums, attempt, true)?;
        let target = |sum: &FormalSum<'a>| {
            let term = |(c, z): &(Rational, FieldElement<'a>)| {
                graph
                    .orbit_of(z)
                    .map(|(orbit, sign)| (orbit, c.clone() * sign))
            };
            let terms = Vec::from_iter(sum.iter().filter_map(term));
            let rest = graph
                .echelon
                .sum(terms.iter().map(|(orbit, c)| (*orbit, Residue::of(c))));
            let top = rest.ranks().next();
            Target {
                terms,
                top,
                rest,
                work: 0,
                is_exhausted: false,
            }
        };
        let targets = Vec::from_iter(sums.iter().map(target));
        let mut open = Vec::from_iter(0..targets.len());
        open.sort_by_key(|&target| targets[target].top);
        Ok(Self {
            looks: Looks::new(partners),
            graph,
            targets,
            open,
            next_sweep: FIRST_TURN / 2,
        })
    }

    pub(crate) fn has_reached(&self, target: usize) -> bool {
        self.targets[target].rest.ranks().next().is_none()
    }

    /// Whether no attempt can reach a target. A flood that is exhausted before any look has started at a point of
    /// the target that doubles cannot hold, and no random choice has come before it.
    pub(crate) fn is_hopeless(&self, target: usize) -> bool {
        self.targets[target].is_exhausted && self.work() == 0
    }

    /// The orbits of all the targets.
    pub(crate) fn target_orbits(&self) -> impl Iterator<Item = u32> {
        let terms = self.targets.iter().flat_map(|target| &target.terms);
        terms.map(|term| term.0)
    }

    /// Gives up the targets that are not `wanted`.
    pub(crate) fn keep(&mut self, wanted: &HashSet<usize>) {
        self.open.retain(|target| wanted.contains(target));
    }

    pub(crate) fn target(&self, target: usize) -> &Vector<Rational> {
        &self.targets[target].terms
    }

    /// The relations that span a target that has been reached.
    pub(crate) fn relations_of(&self, target: usize) -> Vec<u32> {
        self.graph.echelon.relations_in(&self.targets[target].rest)
    }

    /// How many relations have been met. They are numbered in that order.
    pub(crate) fn relation_count(&self) -> usize {
        self.graph.relations.len()
    }

    pub(crate) fn row(&self, relation: u32) -> &Row {
        &self.graph.relations[relation as usize].row
    }

    /// What stands in a certificate for a multiple of a relation.
    pub(crate) fn five_terms(&self, c: Rational, relation: u32) -> Vec<FiveTerm<'a>> {
        let [x, y] = self.graph.arguments(relation);
        let Some(mirror) = &self.graph.mirror else {
            return vec![(c, x, y)];
        };
        let (half, images) = (c / 2u8, [&x, &y].map(|z| mirror.image(z)));
        let [u, v] = images;
        vec![(half.clone(), x, y), (-half, u, v)]
    }

    /// The looks and the lattices so far. Each takes some tenths of a millisecond at degree 10.
    pub(crate) fn work(&self) -> usize {
        self.looks.work
    }

    /// Works for a while on one target, as long as `go_on` agrees. The result says whether another turn can follow.
    pub(crate) fn turn(&mut self, go_on: &(dyn Fn() -> bool + Sync)) -> Result<bool, Error> {
        if self.work() >= self.next_sweep {
            self.next_sweep = self.work() + self.work() / GROWTH_BETWEEN_SWEEPS + FIRST_TURN / 2;
            self.sweep(go_on);
        }
        self.open = Vec::from_iter(
            self.open
                .iter()
                .copied()
                .filter(|&target| !self.has_reached(target)),
        );
        // What a low target needs, the higher ones need too. So each gets half the work of the one before.
        let claim = |place: usize| {
            (self.targets[self.open[place]].work + FIRST_TURN) as f64 * (place as f64).exp2()
        };
        let Some(place) = (0..self.open.len()).min_by(|&a, &b| claim(a).total_cmp(&claim(b)))
        else {
            return Ok(false);
        };
        if !go_on() {
            return Ok(false);
        }
        self.looks.start(&mut self.graph)?;
        let (target, start) = (self.open[place], self.work());
        let end = start + self.targets[target].work / 2 + FIRST_TURN;
        let mut rest = std::mem::take(&mut self.targets[target].rest);
        if self.descend(&mut rest, end, go_on)? == Stop::Exhausted {
            self.open.remove(place);
            self.targets[target].is_exhausted = true;
        }
        let (height, work) = (rest.ranks().next().map(Rank::height), self.work());
        tracing::debug!(
            target,
            height,
            work,
            members = self.graph.members.len(),
            "turn"
        );
        self.targets[target].rest = rest;
        self.targets[target].work += work - start;
        Ok(self.has_room() && go_on())
    }

    fn has_room(&self) -> bool {
        self.graph.bytes() < MOST_BYTES
    }

    /// Lowers what is left of a sum, until the work reaches `end`.
    fn descend(
        &mut self,
        rest: &mut Sum,
        end: usize,
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<Stop, Error> {
        while let Some(bottom) = self.graph.echelon.reduce(rest) {
            let (mut flood, mut renewed) = (Flood::new(bottom), Vec::new());
            loop {
                renewed = match flood.run(&mut self.graph, &self.looks, &renewed) {
                    Stop::Drained => break,
                    Stop::Wants(orbits) if self.work() < end && self.has_room() && go_on() => {
                        orbits
                    }
                    stop => return Ok(stop),
                };
                let more = match self.looks.has_seen(bottom.orbit()) {
                    true => Vec::new(),
                    false => self.next_bottoms(rest, &renewed),
                };
                self.looks
                    .look_at(&mut self.graph, &[&renewed[..], &more].concat(), go_on)?;
            }
        }
        Ok(Stop::Drained)
    }

    /// Orbits of a sum that are sure to want a look soon, to fill a batch that has the `taken` ones.
    fn next_bottoms(&self, rest: &Sum, taken: &[u32]) -> Vec<u32> {
        let least = rest.ranks().next().map_or(0.0, |top| 0.8 * top.height());
        let near = rest
            .ranks()
            .take(4 * BATCH)
            .take_while(|rank| rank.height() > least);
        let is_new = |orbit: &u32| {
            self.graph.echelon.form(*orbit).is_none()
                && !self.looks.has_seen(*orbit)
                && !taken.contains(orbit)
        };
        near.map(Rank::orbit)
            .filter(is_new)
            .take(BATCH - taken.len())
            .collect()
    }

    /// Floods with all the relations that have been met, however high. They often close a cycle long before
    /// the looks have risen to their level.
    fn sweep(&mut self, go_on: &dyn Fn() -> bool) {
        let wanted = self
            .open
            .iter()
            .flat_map(|&target| &self.targets[target].terms);
        let (lists, mut failed) = (Met::new(&self.graph, wanted.map(|term| term.0)), Vec::new());
        for &target in &self.open {
            while let Some(bottom) = self.graph.echelon.reduce(&mut self.targets[target].rest) {
                if failed.len() == FAILURES_A_SWEEP || self.graph.bytes() > MOST_BYTES || !go_on() {
                    return;
                }
                if failed.contains(&bottom) {
                    break;
                }
                if Flood::new(bottom).run(&mut self.graph, &lists, &[]) != Stop::Drained {
                    failed.push(bottom);
                }
            }
        }
    }
}

/// A graph with the points of the `sums` and then the seeds, and the source of partners for it.
fn start<'a>(
    field: &'a StemField,
    sums: &[FormalSum<'a>],
    attempt: u32,
    may_mirror: bool,
) -> Result<(Graph<'a>, Partners), Error> {
    let mut met = HashSet::new();
    let points = sums
        .iter()
        .flatten()
        .map(|term| &term.1)
        .filter(|z| met.insert(*z));
    let points = Vec::from_iter(points.cloned());
    let has_names = |generator: &Name| points.iter().all(|z| generator.of(z).is_some());
    let generator = Name::of_generator(field.polynomial(), attempt, has_names);
    let seeds = seeds::seeds(field, &points, &generator);
    let mirror = may_mirror.then(|| Mirror::of(field, sums, &generator));
    let mut graph = Graph::new(field, generator, mirror.flatten())?;
    graph.sow(points)?;
    let factors = graph
        .members
        .iter()
        .flat_map(|member| &member.sizes.factors);
    let primes = factors.filter_map(|factor| Some(factor.prime.as_ref()?.p()));
    let partners = Partners::new(field.polynomial(), primes.collect(), attempt);
    graph.sow(seeds)?;
    let (degree, seeds) = (field.polynomial().degree(), graph.orbit_count());
    tracing::debug!(degree, seeds, "five-term search");
    Ok((graph, partners))
}

/// For each orbit, the relations that have been met and can have a part in a sum.
struct Met(ByOrbit<Vec<(f32, u32)>>);

impl Met {
    fn new(graph: &Graph<'_>, wanted: impl Iterator<Item = u32>) -> Self {
        let rows = Vec::from_iter(graph.relations.iter().map(|relation| &relation.row));
        let entry = |relation: usize| (graph.level(relation as u32), relation as u32);
        let mut useful = Vec::from_iter(core(&rows, wanted).into_iter().map(entry));
        useful.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut lists = ByOrbit::<Vec<_>>::default();
        for entry in useful {
            graph
                .orbits(entry.1)
                .for_each(|orbit| lists.entry(orbit).or_default().push(entry));
        }
        Self(lists)
    }
}

impl Lists for Met {
    fn entry(&self, _: &Graph<'_>, orbit: u32, position: u32) -> Option<(f32, Option<u32>)> {
        let &(level, relation) = self.0.get(&orbit)?.get(position as usize)?;
        Some((level, Some(relation)))
    }
}
