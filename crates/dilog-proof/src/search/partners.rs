//! The lowest relations of a member x: with partners y from the pool, and from lattices if x is high.
//!
//! The numbers here were chosen on the atlas, and none bears on soundness.

use std::collections::HashSet;
use std::sync::OnceLock;

use poly_z::Polynomial;
use rayon::prelude::*;

use super::forms::{ORDERS, Point, new_point, sign};
use super::graph::{Candidate, Graph, Partner, hash};
use super::lattice::{Fraction, Lattices};
use super::names::{Name, Orbit};
use super::smooth::Smooth;
use crate::Error;

/// A first look takes relations up to this far above the orbit, or above the pool's level.
const WINDOW: f64 = 4.0;
/// Lattices serve an orbit this far above the pool's level, and one this far above it that the pool cannot lower.
const FAR_ABOVE: f64 = 10.0;
const ABOVE: f64 = 5.0;
/// Above this height the lattices of a first try grow in number, as its cube. Each such height also counts as a try for the norms.
const HIGH: f64 = 16.0;
/// Above this degree a lattice costs more than any number of pairs that it could stand for.
const MOST_LATTICE_DEGREE: usize = 40;
/// Each try doubles the lattices, and the partners that are kept of them, up to this many times.
const MOST_DOUBLINGS: u32 = 6;
const FIRST_FRACTIONS: usize = 16;
/// New prime ideals may have norms up to the first of these, and with each try up to the next. Each brings in
/// points that few relations join to the rest, but a high orbit has no relation without them.
const NORM_BOUNDS: [u32; 4] = [30, 150, 750, 3750];

/// How hard to look.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// The most pairs that are taken from the pool.
    pub pairs: usize,
    /// How often a look has found too little although the pool was not cut off.
    pub tries: u32,
    /// The pool has most of the orbits up to this height.
    pub level: f64,
}

#[derive(Default)]
pub(super) struct Found {
    pub candidates: Vec<Candidate>,
    /// The pairs from the pool were cut off at this level, or `None` if it had no more.
    pub cut: Option<f32>,
    pub lattices: usize,
}

pub(super) struct Partners {
    polynomial: Polynomial,
    /// The primes of the sums, which are always allowed.
    own: Vec<u32>,
    /// The position of the first of the [`NORM_BOUNDS`] that is used.
    first_bound: usize,
    smooth: [OnceLock<Smooth>; NORM_BOUNDS.len()],
}

impl Partners {
    /// Every other `attempt` at a search allows more primes from the start.
    pub(super) fn new(polynomial: &Polynomial, own: Vec<u32>, attempt: u32) -> Self {
        Self {
            polynomial: polynomial.clone(),
            own,
            first_bound: attempt as usize % 2,
            smooth: Default::default(),
        }
    }

    pub(super) fn find(
        &self,
        graph: &Graph<'_>,
        orbit: u32,
        effort: Effort,
        go_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<Found, Error> {
        let Some(x) = graph.member(orbit) else {
            return Ok(Found::default());
        };
        let member = &graph.members[x as usize];
        let height = member.sizes.height;
        let mut ceiling = height.max(effort.level) + WINDOW + f64::from(effort.tries);
        let mut found = Found::default();
        // The pool has one of each point and its image, so both of x and its image are paired with it.
        for x in [x].into_iter().chain(member.image) {
            let (candidates, cut) =
                from_pool(graph, x, self.smooth(effort.tries), ceiling, effort.pairs);
            found.candidates.extend(candidates);
            found.cut = found.cut.into_iter().chain(cut).reduce(f32::min);
        }

        let best = found
            .candidates
            .iter()
            .map(|one| top(&one.heights))
            .fold(f64::INFINITY, f64::min);
        let is_stuck = best > height || effort.tries > 0;
        let is_high = height - effort.level > if is_stuck { ABOVE } else { FAR_ABOVE };
        if is_high && self.polynomial.degree() <= MOST_LATTICE_DEGREE {
            if effort.tries == 0 {
                ceiling = ceiling.min(height + 1.0);
            }
            // A good step from a high orbit saves a whole tree of steps below it.
            let doublings = effort.tries.min(MOST_DOUBLINGS);
            found.lattices =
                ((2.0 * (height / HIGH).powi(3).clamp(1.0, 16.0)) as usize) << doublings;
            let lattices = Lattices::new(&member.sizes, &graph.places, graph.integers()?);
            let smooth = self.smooth(effort.tries + (height / HIGH) as u32);
            let seed = |k: usize| member.orbit.key ^ u64::from(effort.tries) << 32 ^ k as u64;
            let seeds = (0..found.lattices)
                .into_par_iter()
                .filter(|_| go_on())
                .map(seed);
            let fractions = seeds.flat_map_iter(|seed| lattices.partners(seed, smooth, ceiling));
            let lowest = lowest_fractions(graph, x, fractions.collect())?;
            found
                .candidates
                .extend(lowest.take(FIRST_FRACTIONS << doublings));
        }
        Ok(found)
    }

    /// The norms that new prime ideals may have, after some `steps` of widening.
    pub(super) fn smooth(&self, steps: u32) -> &Smooth {
        let position = (self.first_bound + steps as usize).min(NORM_BOUNDS.len() - 1);
        self.smooth[position]
            .get_or_init(|| Smooth::new(&self.polynomial, NORM_BOUNDS[position], &self.own))
    }
}

fn top(heights: &[f64; 4]) -> f64 {
    heights.iter().copied().fold(0.0, f64::max)
}

/// The smooth relations among the `most` lowest pairs of the member `x`, and the level at which those end.
fn from_pool(
    graph: &Graph<'_>,
    x: u32,
    smooth: &Smooth,
    ceiling: f64,
    most: usize,
) -> (Vec<Candidate>, Option<f32>) {
    let first = &graph.members[x as usize];
    let pairs = graph.pool.lowest_pairs(&first.sizes, ceiling, most);
    let cut = pairs.get(most - 1).map(|last| last.top);
    let pairs = pairs.into_iter().map(|pair| (pair.number, pair.form));
    let tall = graph
        .pool
        .tall_below(ceiling)
        .flat_map(|y| (0..6).map(move |form| (y, form)));
    let (mut kept, mut names) = (Vec::new(), Vec::new());
    for (y, form) in pairs.chain(tall) {
        let second = &graph.members[y as usize];
        let outlook = first
            .sizes
            .pair(&second.sizes, ORDERS[usize::from(form)], &graph.places);
        let [third, fourth, fifth] = outlook.heights;
        let heights = [second.sizes.height, third, fourth, fifth];
        if top(&heights) < ceiling && smooth.contains(outlook.novelty.exp()) {
            let new =
                [0, 1, 2].map(|which| new_point(&first.names, &second.names, form.into(), which));
            if new.iter().all(Name::is_point) {
                kept.push((
                    Partner::Member(y, form),
                    second.orbit.times(sign(form.into())),
                    heights,
                ));
                names.extend(new);
            }
        }
    }
    let orbits = Name::orbits(&names);
    let candidate = |((y, second, heights), &[third, fourth, fifth]): (_, &[Orbit; 3])| {
        Candidate::new(x, y, [first.orbit, second, third, fourth, fifth], heights)
    };
    (
        kept.into_iter()
            .zip(orbits.as_chunks().0)
            .map(candidate)
            .collect(),
        cut,
    )
}

/// The different relations of the member `x` with some `fractions`, lowest first.
fn lowest_fractions(
    graph: &Graph<'_>,
    x: u32,
    mut fractions: Vec<Fraction>,
) -> Result<impl Iterator<Item = Candidate>, Error> {
    let (first, integers) = (&graph.members[x as usize], graph.integers()?);
    fractions.sort_by_cached_key(|fraction| top(&fraction.heights).to_bits());
    let mut met = HashSet::new();
    let candidate = move |fraction: Fraction| {
        let y = Some(integers.name(&fraction.integers))
            .filter(Name::is_point)?
            .forms();
        let new = [0, 1, 2].map(|which| new_point(&first.names, &y, 0, which));
        let new = new.iter().all(Name::is_point).then(|| Name::orbits(&new))?;
        let orbits = [first.orbit, Orbit::of(&y), new[0], new[1], new[2]];
        let candidate = Candidate::new(
            x,
            Partner::Fraction(fraction.integers),
            orbits,
            fraction.heights,
        );
        met.insert(hash(&candidate.orbits)).then_some(candidate)
    };
    Ok(fractions.into_iter().filter_map(candidate))
}
