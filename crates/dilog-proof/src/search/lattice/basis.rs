//! The reduction of a small lattice in doubles, and the enumeration of its short vectors.
//!
//! It is reduced many thousands of times, so it is kept as a triangle, which a rotation mends after each
//! exchange. The relation search's reduction is made for long integers, and has no such rate.

use malachite::base::num::arithmetic::traits::ModInverse;
use simd_lanes::{Lanes, Quad};

/// A reduction that takes more exchanges than this has lost its precision.
const MOST_STEPS: usize = 200_000;
/// The slack of the linear pruning of Gama, Nguyen and Regev.
const PRUNING: f64 = 0.05;

/// Each row has a vector's coordinates in an orthonormal frame, and then its integers.
pub(super) struct Basis {
    rows: Vec<Vec<Quad>>,
    /// The quads in either half of a row.
    half: usize,
}

impl Basis {
    pub(super) fn identity(dimension: usize) -> Self {
        let half = dimension.div_ceil(4);
        let mut rows = vec![vec![[0.0; 4]; 2 * half]; dimension];
        for (k, row) in rows.iter_mut().enumerate() {
            row[half..].as_flattened_mut()[k] = 1.0;
        }
        Self { rows, half }
    }

    #[inline(always)]
    pub(super) fn integers(&self, row: usize) -> &[f64] {
        &self.rows[row][self.half..].as_flattened()[..self.rows.len()]
    }

    #[inline(always)]
    fn entry(&self, row: usize, column: usize) -> f64 {
        self.rows[row].as_flattened()[column]
    }

    /// Keeps the vectors at which a linear form is a multiple of `p`, given its `values` at the rows.
    /// The rows must then be measured again.
    #[inline(always)]
    pub(super) fn restrict(&mut self, lanes: impl Lanes, values: &[u64], p: u64) {
        let Some(pivot) = values.iter().position(|&value| value != 0) else {
            return;
        };
        let reciprocal = values[pivot].mod_inverse(p).expect("p is a prime");
        let (earlier, later) = self.rows.split_at_mut(pivot + 1);
        for (row, value) in later.iter_mut().zip(&values[pivot + 1..]) {
            let multiple = ((value * reciprocal + p / 2) % p) as f64 - (p / 2) as f64;
            lanes.add_multiple(row, -multiple, &earlier[pivot]);
        }
        (earlier[pivot].as_flattened_mut().iter_mut()).for_each(|entry| *entry *= p as f64);
    }

    /// Takes the `vector` of each row, and makes the triangle by Householder's reflections.
    #[inline(always)]
    pub(super) fn measure(&mut self, lanes: impl Lanes, vectors: &[Vec<f64>]) {
        let half = self.half;
        for (row, vector) in self.rows.iter_mut().zip(vectors) {
            row.as_flattened_mut()[..vector.len()].copy_from_slice(vector);
        }
        for k in 0..self.rows.len() {
            let mut mirror = self.rows[k][k / 4..half].to_vec();
            mirror[0][..k % 4].fill(0.0);
            let length = lanes
                .dot(&mirror, &mirror)
                .sqrt()
                .copysign(mirror[0][k % 4]);
            mirror[0][k % 4] += length;
            let scale = -1.0 / (length * mirror[0][k % 4]);
            for row in &mut self.rows[k..] {
                let tail = &mut row[k / 4..half];
                lanes.add_multiple(tail, scale * lanes.dot(tail, &mirror), &mirror);
            }
            self.rows[k][..half].as_flattened_mut()[k + 1..].fill(0.0);
        }
    }

    /// LLL with the parameter `delta`. A row may move up by `depth` places at once, to where it lowers the
    /// potential most (Fontein, Schneider and Wagner). `None` if the precision does not suffice.
    #[inline(always)]
    pub(super) fn reduce(&mut self, lanes: impl Lanes, delta: f64, depth: usize) -> Option<()> {
        let mut k = 1;
        for _ in 0..MOST_STEPS {
            if k == self.rows.len() {
                return Some(());
            }
            let (earlier, later) = self.rows.split_at_mut(k);
            for (j, other) in earlier.iter().enumerate().rev() {
                let (own, diagonal) = (later[0].as_flattened()[j], other.as_flattened()[j]);
                if own.abs() > 0.51 * diagonal.abs() {
                    lanes.add_multiple(&mut later[0], -(own / diagonal).round_ties_even(), other);
                }
            }
            let (mut rest, mut gain, mut best) = (self.entry(k, k).powi(2), 1.0, (delta, k));
            for j in (k.saturating_sub(depth)..k).rev() {
                rest += self.entry(k, j).powi(2);
                gain *= rest / self.entry(j, j).powi(2);
                if gain < best.0 {
                    best = (gain, j);
                }
            }
            for j in (best.1..k).rev() {
                self.exchange(j);
            }
            k = if best.1 == k { k + 1 } else { best.1.max(1) };
        }
        None
    }

    /// Exchanges row `j` with the next.
    #[inline(always)]
    fn exchange(&mut self, j: usize) {
        self.rows.swap(j, j + 1);
        let (a, b) = (self.entry(j, j), self.entry(j, j + 1));
        let over_length = 1.0 / (a * a + b * b).sqrt();
        let (cosine, sine) = (a * over_length, b * over_length);
        for row in &mut self.rows[j..] {
            if let [u, v] = &mut row.as_flattened_mut()[j..j + 2] {
                (*u, *v) = (cosine * *u + sine * *v, cosine * *v - sine * *u);
            }
        }
        self.rows[j].as_flattened_mut()[j + 1] = 0.0;
    }

    /// The squared radius of a ball with `count` pairs of vectors, by Gauss's heuristic. The dimension is even.
    fn radius(&self, count: f64) -> f64 {
        let half = self.rows.len() / 2;
        let volume: f64 = (0..2 * half).map(|k| self.entry(k, k).abs().ln()).sum();
        let over_ball: f64 = (1..=half)
            .map(|k| (k as f64 / std::f64::consts::PI).ln())
            .sum();
        (((2.0 * count).ln() + volume + over_ball) / half as f64).exp()
    }

    /// The short vectors, up to sign. About `count` would be expected without pruning.
    pub(super) fn short_vectors(&self, count: f64, most_steps: usize) -> Enumeration {
        let (dimension, radius) = (self.rows.len(), self.radius(count));
        let level = |k: usize| {
            let mut shifts = vec![[0.0; 4]; k.div_ceil(4)];
            (0..k)
                .for_each(|j| shifts.as_flattened_mut()[j] = -self.entry(k, j) / self.entry(j, j));
            Level {
                shifts,
                centres: vec![[0.0; 4]; self.half],
                square: self.entry(k, k).powi(2),
                most: radius * ((dimension - k) as f64 / dimension as f64 + PRUNING).min(1.0),
                used: 0.0,
                last: 0.0,
            }
        };
        let mut levels = Vec::from_iter((0..dimension).map(level));
        let top = &mut levels[dimension - 1];
        top.last = (top.most / top.square).sqrt();
        let mut multiples = vec![0.0; dimension];
        multiples[dimension - 1] = -1.0;
        Enumeration {
            levels,
            multiples,
            level: dimension - 1,
            steps: most_steps,
        }
    }
}

/// One level of the enumeration of Fincke and Pohst.
struct Level {
    /// What one more of this row adds to the centres of the earlier levels.
    shifts: Vec<Quad>,
    /// The centres of this level and the earlier ones, given the multiples of the later rows.
    centres: Vec<Quad>,
    square: f64,
    /// The most squared length that this and the later levels may use, and what the later ones do.
    most: f64,
    used: f64,
    /// The greatest multiple that fits.
    last: f64,
}

pub(super) struct Enumeration {
    levels: Vec<Level>,
    /// The multiple of each row in the present vector.
    pub multiples: Vec<f64>,
    level: usize,
    steps: usize,
}

impl Enumeration {
    /// Goes to the next vector, and gives the last row whose multiple has changed.
    #[inline(always)]
    pub(super) fn advance(&mut self, lanes: impl Lanes) -> Option<usize> {
        let (mut k, mut changed) = (self.level, 0);
        loop {
            self.steps = self.steps.checked_sub(1)?;
            let multiple = *self.multiples.get(k)? + 1.0;
            let (earlier, [own, ..]) = self.levels.split_at_mut(k) else {
                return None;
            };
            if multiple > own.last {
                k += 1;
                continue;
            }
            (self.multiples[k], changed) = (multiple, changed.max(k));
            let Some(next) = earlier.last_mut() else {
                self.level = 0;
                return Some(changed);
            };
            for ((centre, above), shift) in
                next.centres.iter_mut().zip(&own.centres).zip(&own.shifts)
            {
                *centre = lanes.mul_add([multiple; 4], *shift, *above);
            }
            next.used = own.used + (multiple - own.centres.as_flattened()[k]).powi(2) * own.square;
            k -= 1;
            let centre = next.centres.as_flattened()[k];
            let reach = ((next.most - next.used).max(0.0) / next.square).sqrt();
            next.last = centre + reach;
            // Of a vector and its negative, the one is taken whose last multiple is positive.
            self.multiples[k] = match next.used == 0.0 {
                true if k == 0 => 0.0,
                true => -1.0,
                false => (centre - reach).ceil() - 1.0,
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::SmallRng;
    use rand::{Rng, SeedableRng};
    use simd_lanes::Portable;

    use super::*;

    /// The lattice is that of the integer vectors with a·v ≡ 0 modulo a prime, so a box can be searched.
    #[test]
    fn the_shortest_vector_of_a_restricted_lattice_is_among_those_listed() {
        let (mut random, p) = (SmallRng::seed_from_u64(1), 1009);
        for _ in 0..20 {
            let form: [i64; 4] = std::array::from_fn(|_| random.random_range(1..p));
            let is_in = |v: &[i64; 4]| v.iter().zip(form).map(|(v, a)| v * a).sum::<i64>() % p == 0;
            let square = |v: [i64; 4]| v.iter().map(|c| c * c).sum::<i64>();
            let all = (0..15i64.pow(4)).map(|k| [0, 1, 2, 3].map(|j| k / 15i64.pow(j) % 15 - 7));
            let shortest = all
                .filter(is_in)
                .map(square)
                .filter(|&square| square > 0)
                .min();

            let mut basis = Basis::identity(4);
            basis.restrict(Portable, &form.map(|a| a as u64), p as u64);
            basis.measure(
                Portable,
                &Vec::from_iter((0..4).map(|row| basis.integers(row).to_vec())),
            );
            basis.reduce(Portable, 0.99, 4).unwrap();
            let (mut short, mut listed) = (basis.short_vectors(100.0, 10_000), Vec::new());
            while short.advance(Portable).is_some() {
                let entry = |j| {
                    (0..4)
                        .map(|k| short.multiples[k] * basis.integers(k)[j])
                        .sum::<f64>() as i64
                };
                listed.push([0, 1, 2, 3].map(entry));
            }
            assert!(listed.iter().all(is_in) && (30..130).contains(&listed.len()));
            assert!(listed.iter().all(|v| !listed.contains(&v.map(|c| -c))));
            assert_eq!(listed.into_iter().map(square).min(), shortest);
        }
    }
}
