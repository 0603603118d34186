//! Partners y = m/n for a high point x, from short vectors (m, n) of a lattice.
//!
//! At each place, finite or infinite, the points ∞, 0, 1 and x span a tree with one inner edge. The edges of each of
//! the three kinds add up to about the height h of x. Let y branch off each edge at some point. At the finite
//! places that asks for m, n − m or n to be in some ideals, and so gives a lattice. At the infinite ones it gives
//! a quadratic form. For a short vector, each of m, n − m, n and m − xn is a known ideal times one of small
//! norm. If half of each kind of edge is taken, those norms are about exp(h/4), and the other four points of
//! R(x, y) have heights near 3h/4.

mod basis;
mod integers;

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use simd_lanes::{Lanes, Quad, with_lanes};

use super::places::{Complex, Places, difference, square, times};
use super::sizes::{Sizes, least_and_largest};
use super::smooth::Smooth;
use basis::Basis;
pub(super) use integers::Integers;

/// y branches off no further than this along an edge, since pairs of doubles must hold the cancellation.
const LONGEST_STEP: f64 = 45.0;
/// A basis is reduced again when it has been stretched by the exponential of this.
const STAGE: f64 = 14.0;
/// The most random choices of points on the edges, of which the best balanced is taken.
const CHOICES: usize = 12;
/// The short vectors that are tried in one lattice, and the most steps of their enumeration. They take about as
/// long as the reduction.
const VECTORS: f64 = 1500.0;
const MOST_STEPS: usize = 150_000;
/// Doubles hold the integers of a basis exactly, with room for one more restriction.
const LARGEST_INTEGER: f64 = (1u64 << 50) as f64;

/// A partner, with its height and those of the three new points.
pub(super) struct Fraction {
    /// The coordinates of m, and then those of n.
    pub integers: Box<[i64]>,
    pub heights: [f64; 4],
}

/// Where y branches off: a length for each infinite place, and an exponent for each factor of x.
struct Branching {
    lengths: Vec<f64>,
    exponents: Vec<u32>,
}

/// The lattices of one point.
pub(super) struct Lattices<'a> {
    x: &'a Sizes,
    places: &'a Places,
    integers: &'a Integers<'a>,
    /// For each factor of x and each exponent from 1 on, the congruences of that power.
    congruences: Vec<Vec<Vec<Vec<u64>>>>,
}

impl<'a> Lattices<'a> {
    pub(super) fn new(x: &'a Sizes, places: &'a Places, integers: &'a Integers<'a>) -> Self {
        let congruences = |factor: &super::ideals::Factor| {
            let Some(prime) = &factor.prime else {
                return Vec::new();
            };
            let most = factor.exponent.min(prime.congruences().len() as u32);
            Vec::from_iter((1..=most).map(|level| integers.congruences(prime, level)))
        };
        Self {
            x,
            places,
            integers,
            congruences: x.factors.iter().map(congruences).collect(),
        }
    }

    /// The smooth partners in the lattice that a `seed` chooses, if all their heights are below `ceiling`.
    pub(super) fn partners(&self, seed: u64, smooth: &Smooth, ceiling: f64) -> Vec<Fraction> {
        let branching = self.branching(&mut SmallRng::seed_from_u64(seed));
        with_lanes!(
            narrow
                | lanes
                | match self.reduced(lanes, &branching) {
                    Some(basis) => self.smooth_vectors(lanes, &basis, &branching, smooth, ceiling),
                    None => Vec::new(),
                }
        )
    }

    fn branching(&self, random: &mut SmallRng) -> Branching {
        let mut best = None;
        for _ in 0..CHOICES {
            // How far each kind of edge is from being halved.
            let (mut excess, mut lengths, mut exponents) = ([0.0; 3], Vec::new(), Vec::new());
            for (place, coordinates) in self.x.coordinates.iter().enumerate() {
                let kind = least_and_largest(coordinates)[0];
                let edge = -square(coordinates[kind]).ln() / 2.0;
                lengths.push(random.random::<f64>() * edge.min(LONGEST_STEP));
                let weight = if place < self.places.real { 1.0 } else { 2.0 };
                excess[kind] += weight * (lengths[place] - edge / 2.0);
            }
            for (k, factor) in self.x.factors.iter().enumerate() {
                exponents.push(random.random_range(0..=self.congruences[k].len() as u32));
                let beyond_half = f64::from(exponents[k]) - f64::from(factor.exponent) / 2.0;
                excess[factor.coordinate] += factor.log_norm * beyond_half;
            }
            let imbalance: f64 = excess.iter().map(|length| length.abs()).sum();
            if best.as_ref().is_none_or(|(least, _)| imbalance < *least) {
                best = Some((imbalance, Branching { lengths, exponents }));
            }
            if imbalance < 2.0 + self.x.height / 8.0 {
                break;
            }
        }
        best.expect("there is a choice").1
    }

    /// A reduced basis. The form is stretched, and the lattice thinned, in stages that doubles can follow.
    #[inline(always)]
    fn reduced(&self, lanes: impl Lanes, branching: &Branching) -> Option<Basis> {
        let degree = self.integers.degree();
        let mut basis = Basis::identity(2 * degree);
        let stages = 1 + (branching.lengths.iter().fold(0.0f64, |a, &b| a.max(b)) / STAGE) as u32;
        for stage in 1..stages {
            self.measure(
                lanes,
                &mut basis,
                branching,
                f64::from(stage) / f64::from(stages),
            )?;
            basis.reduce(lanes, 0.75, 1)?;
        }
        let mut stretch =
            branching.lengths.iter().fold(0.0f64, |a, &b| a.max(b)) / f64::from(stages);
        for (k, factor) in self.x.factors.iter().enumerate() {
            let p = u64::from(factor.prime.as_ref().map_or(1, |prime| prime.p()));
            for (level, forms) in (0..branching.exponents[k]).zip(&self.congruences[k]) {
                if stretch + (p as f64).ln() > STAGE {
                    self.measure(lanes, &mut basis, branching, 1.0)?;
                    basis.reduce(lanes, 0.75, 1)?;
                    stretch = 0.0;
                }
                stretch += (p as f64).ln();
                for form in forms {
                    let value = |row| {
                        let (m, n) = basis.integers(row).split_at(degree);
                        let integer =
                            |j: usize| [m[j], n[j] - m[j], n[j]][factor.coordinate] as i64;
                        let sum: i128 = (0..degree)
                            .map(|j| i128::from(integer(j)) * i128::from(form[j]))
                            .sum();
                        sum.rem_euclid(p.pow(level + 1).into()) as u64 / p.pow(level)
                    };
                    let values = Vec::from_iter((0..2 * degree).map(value));
                    basis.restrict(lanes, &values, p);
                }
            }
        }
        self.measure(lanes, &mut basis, branching, 1.0)?;
        basis.reduce(lanes, 0.9, 1)?;
        basis.reduce(lanes, 0.99, 2 * degree)?;
        Some(basis)
    }

    /// The coordinates m, n − m and −n of a row, at each place.
    #[inline(always)]
    fn coordinates(&self, lanes: impl Lanes, integers: &[f64]) -> Vec<[Complex; 3]> {
        let (m, n) = integers.split_at(integers.len() / 2);
        let rest = Vec::from_iter(n.iter().zip(m).map(|(n, m)| n - m));
        let table = &self.integers.table;
        let (m, rest, n) = (
            table.combination(lanes, m),
            table.combination(lanes, &rest),
            table.combination(lanes, n),
        );
        Vec::from_iter(
            (0..m.len()).map(|place| [m[place], rest[place], n[place].map(|part| -part)]),
        )
    }

    /// Measures a basis by the form of a `share` of each length. `None` if its integers are too long.
    #[inline(always)]
    fn measure(
        &self,
        lanes: impl Lanes,
        basis: &mut Basis,
        branching: &Branching,
        share: f64,
    ) -> Option<()> {
        // At length 0 this is the form |m|² + |n − m|² + |n|², up to a factor.
        let stretch = |length: &f64| (((2.0 * length * share).exp() + 0.5) / 2.0).powf(0.25);
        let stretches = Vec::from_iter(branching.lengths.iter().map(stretch));
        let kinds = Vec::from_iter(self.x.coordinates.iter().map(|x| least_and_largest(x)[0]));
        let mut vectors = Vec::new();
        for row in 0..2 * self.integers.degree() {
            let integers = basis.integers(row);
            integers
                .iter()
                .all(|c| c.abs() < LARGEST_INTEGER)
                .then_some(())?;
            let mut vector = Vec::with_capacity(integers.len());
            for (place, y) in self.coordinates(lanes, integers).into_iter().enumerate() {
                let (small, large) = (
                    y[kinds[place]],
                    difference(y[(kinds[place] + 1) % 3], y[(kinds[place] + 2) % 3]),
                );
                let (parts, weight) = if place < self.places.real {
                    (1, 1.0)
                } else {
                    (2, std::f64::consts::SQRT_2)
                };
                for part in 0..parts {
                    vector.push(weight * small[part] * stretches[place]);
                    vector.push(weight * large[part] / (2.0 * stretches[place]));
                }
            }
            vectors.push(vector);
        }
        basis.measure(lanes, &vectors);
        Some(())
    }

    /// The real and then the imaginary parts of m, n − m, −n and Δ at each place.
    #[inline(always)]
    fn four_numbers(&self, lanes: impl Lanes, integers: &[f64]) -> Vec<Quad> {
        let mut numbers = Vec::new();
        for (x, y) in self
            .x
            .coordinates
            .iter()
            .zip(self.coordinates(lanes, integers))
        {
            let [u, v] = least_and_largest(x);
            let gap = difference(times(x[u], y[v]), times(x[v], y[u]));
            numbers.extend([0, 1].map(|part| [y[0][part], y[1][part], y[2][part], gap[part]]));
        }
        numbers
    }

    #[inline(always)]
    fn smooth_vectors(
        &self,
        lanes: impl Lanes,
        basis: &Basis,
        branching: &Branching,
        smooth: &Smooth,
        ceiling: f64,
    ) -> Vec<Fraction> {
        let (dimension, places) = (2 * self.integers.degree(), self.places);
        let mut known = [0.0; 3];
        for (factor, &exponent) in self.x.factors.iter().zip(&branching.exponents) {
            known[factor.coordinate] += factor.log_norm * f64::from(exponent);
        }
        let [a, b, c] = known;
        let scales = [-a, -b, -c, self.x.height - a - b - c].map(f64::exp);
        let mut rows = Vec::new();
        for row in 0..dimension {
            rows.push(self.four_numbers(lanes, basis.integers(row)));
        }
        // At position k, the sum over the rows from k on.
        let mut sums = vec![vec![[0.0; 4]; 2 * places.count()]; dimension + 1];
        let (mut short, mut found) = (basis.short_vectors(VECTORS, MOST_STEPS), Vec::new());
        while let Some(changed) = short.advance(lanes) {
            for k in (0..=changed).rev() {
                let (own, later) = sums.split_at_mut(k + 1);
                for ((sum, term), before) in own[k].iter_mut().zip(&rows[k]).zip(&later[0]) {
                    *sum = lanes.mul_add([short.multiples[k]; 4], *term, *before);
                }
            }
            let (parts, mut norms) = (sums[0].as_chunks::<2>().0, scales);
            for (place, &[re, im]) in parts.iter().enumerate() {
                let size = if place < places.real {
                    re
                } else {
                    lanes.mul_add(re, re, lanes.mul(im, im))
                };
                norms = lanes.mul(norms, size);
            }
            if !norms.iter().all(|norm| smooth.contains(norm.abs())) {
                continue;
            }
            let y = |place: usize| [0, 1, 2].map(|k| parts[place].map(|part| part[k]));
            let own = places.log_norm(|place| y(place).map(square).into_iter().fold(0.0, f64::max));
            if own >= ceiling {
                continue;
            }
            let [third, fourth, fifth] = self.x.outlook(y, 0.0, known, places).heights;
            if third.max(fourth).max(fifth) < ceiling {
                let integer = |j: usize| {
                    (0..dimension)
                        .map(|k| short.multiples[k] * basis.integers(k)[j])
                        .sum::<f64>() as i64
                };
                found.push(Fraction {
                    integers: (0..dimension).map(integer).collect(),
                    heights: [own, third, fourth, fifth],
                });
            }
        }
        found
    }
}
