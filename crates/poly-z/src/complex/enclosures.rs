//! All roots at once: d nodes that move towards them, and the discs that certify the nodes.
//!
//! The roots are the eigenvalues of diag(b_i) − W·(1, …, 1), for distinct nodes b_i and their
//! [Weierstrass corrections](super::secular) W_i. By Gerschgorin's theorem they lie in the discs of
//! radius d·|W_i| around the nodes, and each connected group of k discs holds exactly k of them.
//! The W_i come from 2d operations in doubles on exact differences and on values that are right to
//! 56 bits, so a factor of 2 in the radius covers all rounding.

use rayon::prelude::*;

use super::newton::Cluster;
use super::patch::Patch;
use super::point::Point;
use super::rough::Rough;
use super::secular::Secular;
use super::start::starting_points;
use crate::limits::Budget;
use crate::{LimitError, Polynomial};

/// The rounds allowed for one polynomial. A round gains dozens of bits, and Newton's method takes
/// over after a few hundred, so this only guards against an iteration that does not converge.
const MAX_ROUNDS: u64 = 5000;
/// Newton's method is used where it gains this many bits, which is several rounds in doubles.
const NEWTON_GAIN: f64 = 150.0;
/// Nodes within 2^this radii of each other are taken to stand for one cluster.
const CLUSTER_BITS: f64 = 8.0;
const VALUE_BITS: i64 = 56;

/// Ever smaller patches around the roots of an irreducible polynomial.
pub(crate) struct Enclosures {
    polynomial: Polynomial,
    nodes: Vec<Point>,
    /// b_i − b_j, which is 0 only for i = j.
    differences: Vec<Vec<Rough>>,
    /// P(b_i).
    values: Vec<Rough>,
    /// W_i.
    corrections: Vec<Rough>,
    budget: Budget,
}

impl Enclosures {
    pub(crate) fn new(polynomial: Polynomial) -> Self {
        let (nodes, degree) = (starting_points(&polynomial), polynomial.degree());
        let mut enclosures = Self {
            polynomial,
            nodes: vec![Point::default(); degree],
            differences: vec![vec![Rough::ZERO; degree]; degree],
            values: vec![Rough::ZERO; degree],
            corrections: Vec::new(),
            budget: Budget::new(MAX_ROUNDS, LimitError::RootFinding),
        };
        enclosures.place(nodes.into_iter().enumerate().collect());
        enclosures
    }

    pub(crate) fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    /// Patches in units of 2^−`bits` that hold all the roots. The sides of each that is `wanted`
    /// are at most 4 units for each of its roots.
    pub(crate) fn patches(
        &mut self,
        bits: i64,
        wanted: impl Fn(&Patch) -> bool,
    ) -> Result<Vec<Patch>, LimitError> {
        loop {
            let patch = |(node, centre)| Patch::around(node, centre, self.log_radius(node), bits);
            let patches = Patch::disjoint(self.nodes.iter().enumerate().map(patch));
            // A small disc within a large one says nothing, so all nodes of a patch move together.
            let is_wide = |&node: &usize| self.log_radius(node) + bits as f64 > 0.0;
            let unfinished = |patch: &&Patch| patch.nodes.iter().any(is_wide) && wanted(patch);
            let moving: Vec<usize> = (patches.iter().filter(unfinished))
                .flat_map(|patch| patch.nodes.clone())
                .collect();
            if moving.is_empty() {
                return Ok(patches);
            }
            self.budget.spend(1)?;
            self.improve(&moving, bits);
        }
    }

    /// log₂ of 2d·|W_i|.
    fn log_radius(&self, node: usize) -> f64 {
        self.corrections[node].log_size() + (self.nodes.len() as f64).log2() + 1.0
    }

    /// One round, which moves these nodes and perhaps the rest of their clusters.
    fn improve(&mut self, moving: &[usize], bits: i64) {
        let leap = |&node: &usize| self.leap(node, bits);
        let leaps: Vec<_> = moving.par_iter().filter_map(leap).collect();
        let mut moves = vec![None; self.nodes.len()];
        for (node, point) in leaps.into_iter().flatten() {
            moves[node] = Some(point);
        }
        let rest: Vec<usize> = (moving.iter().copied())
            .filter(|&node| moves[node].is_none())
            .collect();
        tracing::debug!(bits, nodes = moving.len(), in_doubles = rest.len(), "round");
        let secular = Secular {
            differences: &self.differences,
            corrections: &self.corrections,
        };
        let steps = secular.steps(&rest);
        for node in rest {
            moves[node] = Some(self.nodes[node].moved(steps[node]));
        }
        let moves = moves.into_iter().enumerate();
        self.place(moves.filter_map(|(i, point)| Some((i, point?))).collect());
    }

    /// Newton's step for the cluster of `node`, if that is worth while and `node` is the first of
    /// its members.
    fn leap(&self, node: usize, bits: i64) -> Option<Vec<(usize, Point)>> {
        let distance = |other: usize| self.differences[node][other].log_size();
        let reach = self.log_radius(node) + CLUSTER_BITS;
        let (members, others): (Vec<_>, Vec<_>) =
            (0..self.nodes.len()).partition(|&other| distance(other) <= reach);
        let log_radius = (members.iter().map(|&member| self.log_radius(member)))
            .fold(f64::NEG_INFINITY, f64::max);
        let nearest = (others.iter().map(|&other| distance(other))).fold(0.0, f64::min);
        let gain = (nearest - log_radius).min(log_radius + bits as f64 + 32.0);
        let is_apart = |&other: &usize| self.log_radius(other) < distance(other) - 1.0;
        if gain < NEWTON_GAIN || members[0] != node || !others.iter().all(is_apart) {
            return None;
        }
        let cluster = Cluster {
            centre: &self.nodes[node],
            count: members.len(),
            log_radius,
            log_cofactor: self.product(node, others).log_size(),
        };
        let points = cluster.narrow(&self.polynomial, gain as i64)?;
        Some(members.into_iter().zip(points).collect())
    }

    /// lc(P)·∏(b_i − b_j) over the `others` j ≠ i.
    fn product(&self, node: usize, others: impl IntoIterator<Item = usize>) -> Rough {
        let leading = Point {
            real: self.polynomial.leading_coefficient().clone(),
            ..Point::default()
        };
        let others = others.into_iter().filter(|&other| other != node);
        others.fold(leading.to_rough(), |all, j| all * self.differences[node][j])
    }

    /// Moves some nodes, and brings all that depends on them up to date.
    fn place(&mut self, moves: Vec<(usize, Point)>) {
        let moved: Vec<usize> = moves.iter().map(|&(node, _)| node).collect();
        let mut stale = vec![false; self.nodes.len()];
        for (node, point) in moves {
            (self.nodes[node], stale[node]) = (point, true);
        }
        for &node in &moved {
            stale[node] = false;
            while !self.measure_from(node, &stale) {
                let nudge = Rough::new(1.0, 1.0, -self.nodes[node].bits);
                self.nodes[node] = self.nodes[node].moved(nudge);
            }
        }
        let all = 0..self.nodes.len();
        let products: Vec<_> = all.clone().map(|i| self.product(i, all.clone())).collect();
        let value = |&node: &usize| {
            let point = &self.nodes[node];
            let expected = products[node].log_size() - point.bits as f64;
            (point.substitute_in(&self.polynomial, VALUE_BITS, expected)).to_rough()
        };
        let values: Vec<_> = moved.par_iter().map(value).collect();
        for (node, value) in moved.into_iter().zip(values) {
            self.values[node] = value;
        }
        self.corrections = all.map(|i| self.values[i] * products[i].recip()).collect();
    }

    /// Stores the differences from `node` to the others that are not `stale`. False if one is 0.
    fn measure_from(&mut self, node: usize, stale: &[bool]) -> bool {
        let mut others = (0..self.nodes.len()).filter(|&other| other != node && !stale[other]);
        others.all(|other| {
            let difference = self.nodes[node].minus(&self.nodes[other]);
            self.differences[node][other] = difference.to_rough();
            self.differences[other][node] = -self.differences[node][other];
            difference.real != 0 || difference.imaginary != 0
        })
    }
}
