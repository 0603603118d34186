//! Pairing a point x with every point of a pool, in single precision and sixteen at a time.
//!
//! This is [`Sizes::pair`] for all six forms at once. It only picks the pairs whose highest point is lowest.

use std::collections::HashMap;

use simd_lanes::with_lanes;

use super::forms::ORDERS;
use super::places::{square, times};
use super::sizes::{PAIRS, Sizes, least_and_largest};

/// The square of the exponential of this height is within single precision.
const TALL: f64 = 40.0;
const WIDTH: usize = 16;
type Wide = [f32; WIDTH];

/// A point of the pool, one of its forms y, and the greatest height in R(x, y) beside that of x.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    pub top: f32,
    pub number: u32,
    pub form: u8,
}

/// The real and imaginary parts of the three coordinates at one place, each in a cache line.
#[derive(Clone)]
#[repr(align(64))]
struct Place([[Wide; 2]; 3]);

/// A point in one of whose coordinates a prime occurs.
struct Occurrence {
    position: u32,
    coordinate: u8,
    exponent: u16,
}

pub(super) struct Pool {
    real_places: usize,
    /// The number of each point, for the caller.
    numbers: Vec<u32>,
    /// For each block of points, the exponentials of their heights.
    scales: Vec<Wide>,
    /// For each block, its places in order.
    coordinates: Vec<Place>,
    occurrences: HashMap<u64, Vec<Occurrence>>,
    /// The numbers and heights of the points that are too high for single precision.
    tall: Vec<(u32, f64)>,
}

/// The coordinates of x at one place.
struct Own {
    squares: [f32; 3],
    /// For each form, the coordinates of the other point that go with the least and the largest.
    ends: [[u8; 2]; 6],
    /// The least over the largest.
    ratio: [f32; 2],
}

impl Pool {
    pub(super) fn new(real_places: usize) -> Self {
        Self {
            real_places,
            numbers: Vec::new(),
            scales: Vec::new(),
            coordinates: Vec::new(),
            occurrences: HashMap::new(),
            tall: Vec::new(),
        }
    }

    pub(super) fn push(&mut self, number: u32, point: &Sizes) {
        if point.height > TALL {
            self.tall.push((number, point.height));
            return;
        }
        let (block, lane, places) = (
            self.numbers.len() / WIDTH,
            self.numbers.len() % WIDTH,
            point.coordinates.len(),
        );
        self.scales.resize(block + 1, [f32::INFINITY; WIDTH]);
        self.coordinates
            .resize((block + 1) * places, Place([[[0.0; WIDTH]; 2]; 3]));
        self.scales[block][lane] = point.height.exp() as f32;
        for (stored, own) in self.coordinates[block * places..]
            .iter_mut()
            .zip(&point.coordinates)
        {
            for (wide, part) in stored
                .0
                .as_flattened_mut()
                .iter_mut()
                .zip(own.as_flattened())
            {
                wide[lane] = *part as f32;
            }
        }
        for factor in &point.factors {
            self.occurrences
                .entry(factor.key)
                .or_default()
                .push(Occurrence {
                    position: self.numbers.len() as u32,
                    coordinate: factor.coordinate as u8,
                    exponent: factor.exponent.min(u16::MAX.into()) as u16,
                });
        }
        self.numbers.push(number);
    }

    /// The points below a height that [`lowest_pairs`](Self::lowest_pairs) leaves out.
    pub(super) fn tall_below(&self, height: f64) -> impl Iterator<Item = u32> {
        self.tall
            .iter()
            .filter(move |point| point.1 < height)
            .map(|point| point.0)
    }

    /// The `most` pairs of x that have the lowest top, in order, if that is below `ceiling`.
    pub(super) fn lowest_pairs(&self, x: &Sizes, ceiling: f64, most: usize) -> Vec<Pair> {
        let mut pairs = match simd_lanes::is_portable() {
            true => self.scan::<false>(x, ceiling, most),
            false => with_lanes!(|_lanes| self.scan::<true>(x, ceiling, most)),
        };
        keep_lowest(&mut pairs, most);
        pairs.sort_unstable_by_key(order);
        for pair in &mut pairs {
            pair.top = (pair.top.ln() + x.height as f32).max(0.0);
        }
        pairs
    }

    /// Here a top is an exponential, over that of the height of x.
    #[inline(always)]
    fn scan<const FUSED: bool>(&self, x: &Sizes, ceiling: f64, most: usize) -> Vec<Pair> {
        let own = Vec::from_iter(x.coordinates.iter().map(|coordinates| {
            let ends = least_and_largest(coordinates);
            let [least, [re, im]] = ends.map(|k| coordinates[k]);
            Own {
                squares: coordinates.map(|t| square(t) as f32),
                ends: ORDERS.map(|order| ends.map(|k| order[k] as u8)),
                ratio: times(least, [re, -im]).map(|part| part as f32),
            }
        }));
        let occurrences = |key| self.occurrences.get(key).map_or(&[][..], Vec::as_slice);
        let mut shared = Vec::from_iter(x.factors.iter().map(|factor| {
            (
                factor,
                (-factor.log_norm).exp() as f32,
                occurrences(&factor.key),
            )
        }));
        let (over_x, mut bound) = ((-x.height).exp() as f32, (ceiling - x.height).exp() as f32);
        let mut pairs = Vec::new();
        for (block, coordinates) in self.coordinates.chunks_exact(own.len()).enumerate() {
            // One over the norm of the gcd of each coordinate of x with each of the other point.
            let mut common = [[[1.0f32; WIDTH]; 3]; 3];
            for (factor, over_norm, rest) in &mut shared {
                while let Some((next, later)) = rest
                    .split_first()
                    .filter(|(next, _)| next.position as usize / WIDTH == block)
                {
                    let entry = &mut common[factor.coordinate][usize::from(next.coordinate)]
                        [next.position as usize % WIDTH];
                    (0..factor.exponent.min(next.exponent.into()))
                        .for_each(|_| *entry *= *over_norm);
                    *rest = later;
                }
            }
            let scales = &self.scales[block];
            if !any_below(scales, bound / over_x) {
                continue;
            }
            let norms = norms::<FUSED>(&own, coordinates, self.real_places);
            for (form, order) in ORDERS.iter().enumerate() {
                let mut tops = [over_x; WIDTH];
                for (norm, [u, v]) in norms[form].iter().zip(PAIRS) {
                    tops = larger(
                        &tops,
                        &product(norm, &product(&common[u][order[u]], &common[v][order[v]])),
                    );
                }
                let tops = product(&tops, scales);
                if any_below(&tops, bound) {
                    for (lane, &top) in tops.iter().enumerate().filter(|entry| *entry.1 < bound) {
                        let (number, form) = (self.numbers[block * WIDTH + lane], form as u8);
                        pairs.push(Pair { top, number, form });
                    }
                }
            }
            if pairs.len() > 2 * most {
                keep_lowest(&mut pairs, most);
                bound = pairs[most - 1].top;
            }
        }
        pairs
    }
}

/// For each form and each new point, the norm of its largest coordinate.
#[inline(always)]
fn norms<const FUSED: bool>(
    own: &[Own],
    coordinates: &[Place],
    real_places: usize,
) -> [[Wide; 3]; 6] {
    let mut norms = [[[1.0; WIDTH]; 3]; 6];
    multiply::<FUSED>(&mut norms, &own[..real_places], coordinates);
    for norm in norms.as_flattened_mut().as_flattened_mut() {
        *norm = norm.sqrt();
    }
    multiply::<FUSED>(&mut norms, &own[real_places..], &coordinates[real_places..]);
    norms
}

/// Takes in some places. The forms are written out, so that the products stay in registers.
#[inline(always)]
fn multiply<const FUSED: bool>(norms: &mut [[Wide; 3]; 6], own: &[Own], coordinates: &[Place]) {
    let mut all = *norms;
    for (x, Place(y)) in own.iter().zip(coordinates) {
        let sizes = [
            squares::<FUSED>(&y[0]),
            squares::<FUSED>(&y[1]),
            squares::<FUSED>(&y[2]),
        ];
        all = [
            with_place::<FUSED, 0>(all[0], x, y, &sizes),
            with_place::<FUSED, 1>(all[1], x, y, &sizes),
            with_place::<FUSED, 2>(all[2], x, y, &sizes),
            with_place::<FUSED, 3>(all[3], x, y, &sizes),
            with_place::<FUSED, 4>(all[4], x, y, &sizes),
            with_place::<FUSED, 5>(all[5], x, y, &sizes),
        ];
    }
    *norms = all;
}

#[inline(always)]
fn with_place<const FUSED: bool, const FORM: usize>(
    norms: [Wide; 3],
    x: &Own,
    y: &[[Wide; 2]; 3],
    sizes: &[Wide; 3],
) -> [Wide; 3] {
    let ([least, largest], [a, b]) = (x.ends[FORM], x.ratio);
    let (mut gap, [re, im]) = (
        y[usize::from(least).min(2)],
        &y[usize::from(largest).min(2)],
    );
    for k in 0..WIDTH {
        gap[0][k] = mul_add::<FUSED>(b, im[k], mul_add::<FUSED>(-a, re[k], gap[0][k]));
        gap[1][k] = mul_add::<FUSED>(-b, re[k], mul_add::<FUSED>(-a, im[k], gap[1][k]));
    }
    let gap = squares::<FUSED>(&gap);
    let mut norms = norms;
    for (norm, [u, v]) in norms.iter_mut().zip(PAIRS) {
        let first = product(&[x.squares[u]; WIDTH], &sizes[ORDERS[FORM][v]]);
        let second = product(&[x.squares[v]; WIDTH], &sizes[ORDERS[FORM][u]]);
        *norm = product(norm, &larger(&gap, &larger(&first, &second)));
    }
    norms
}

/// Plain code has no quick fused product.
#[inline(always)]
fn mul_add<const FUSED: bool>(a: f32, b: f32, c: f32) -> f32 {
    if FUSED { a.mul_add(b, c) } else { a * b + c }
}

#[inline(always)]
fn product(a: &Wide, b: &Wide) -> Wide {
    let mut product = *a;
    for k in 0..WIDTH {
        product[k] *= b[k];
    }
    product
}

#[inline(always)]
fn larger(a: &Wide, b: &Wide) -> Wide {
    let mut larger = *a;
    for k in 0..WIDTH {
        larger[k] = if a[k] > b[k] { a[k] } else { b[k] };
    }
    larger
}

#[inline(always)]
fn squares<const FUSED: bool>([re, im]: &[Wide; 2]) -> Wide {
    let mut squares = product(im, im);
    for k in 0..WIDTH {
        squares[k] = mul_add::<FUSED>(re[k], re[k], squares[k]);
    }
    squares
}

#[inline(always)]
fn any_below(values: &Wide, bound: f32) -> bool {
    values
        .iter()
        .fold(false, |any, &value| any | (value < bound))
}

fn order(pair: &Pair) -> (u32, u32, u8) {
    (pair.top.to_bits(), pair.number, pair.form)
}

/// Leaves the highest of those that it keeps at the end.
fn keep_lowest(pairs: &mut Vec<Pair>, most: usize) {
    if pairs.len() > most {
        pairs.select_nth_unstable_by_key(most - 1, order);
        pairs.truncate(most);
    }
}

#[cfg(test)]
mod tests {
    use poly_z::StemField;

    use super::super::ideals::Ideals;
    use super::super::places::Places;
    use super::*;

    #[test]
    fn the_lowest_pairs_are_those_of_plain_doubles() {
        let field = StemField::new(&"x^5 - x - 1".parse().unwrap())
            .unwrap()
            .unwrap();
        let (places, ideals) = (Places::new(&field).unwrap(), Ideals::new(&field));
        let point = |k: i32| {
            let z = field.fraction(
                &poly_z::Polynomial::from_coefficients([k % 3 - 1, k % 5 + 1, k % 2, k / 20]),
                (1 + k % 4).into(),
            );
            Sizes::new(&z, &places, &ideals).unwrap().unwrap()
        };
        let (points, mut pool) = (Vec::from_iter((0..50).map(point)), Pool::new(places.real));
        (0..)
            .zip(&points)
            .for_each(|(number, point)| pool.push(number, point));
        for x in &points {
            let top = |y: &Sizes, order| {
                x.pair(y, order, &places)
                    .heights
                    .into_iter()
                    .fold(y.height, f64::max)
            };
            let mut tops = Vec::from_iter(
                points
                    .iter()
                    .flat_map(|y| ORDERS.map(|order| top(y, order))),
            );
            tops.sort_by(f64::total_cmp);
            let pairs = pool.lowest_pairs(x, 60.0, 20);
            assert_eq!(pairs.len(), 20);
            for (pair, expected) in pairs.iter().zip(tops) {
                let own = top(
                    &points[pair.number as usize],
                    ORDERS[usize::from(pair.form)],
                );
                assert!((own - expected).abs() < 1e-4 && (f64::from(pair.top) - own).abs() < 1e-4);
            }
        }
    }
}
