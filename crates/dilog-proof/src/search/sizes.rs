//! How large a point is at each place, and from that how promising a five-term relation is.
//!
//! Write the coordinates of x as a triple of coprime ideals (A, B, C), and those of y as (A′, B′, C′).
//! The points of R(x, y) are made of these and of one more ideal, Δ = (x − y)·C·C′. A relation is of use
//! if its points come up again, and so if Δ brings in little that is new. Its *novelty* is the norm of
//! Δ over those of gcd(A, A′), gcd(B, B′) and gcd(C, C′).
//!
//! Every R(x, y) is true, so all this is only a guide. It uses doubles, and norms in the place of ideals.

use formula_mp::convert::{fraction, to_rug};
use formula_mp::{ComplexBall, Formula};
use number_field::balls::{horner, number, values};
use poly_z::{FieldElement, StemField};
use rug::{Float, Integer};

use super::forms::{ORDERS, Point};
use crate::Error;

/// Norms are divided by the numbers below this, and then by the larger factors met so far.
const SMALL_PRIMES: u32 = 1000;
/// The most of those larger factors that are remembered.
const MAX_LARGE_FACTORS: usize = 3000;

type Complex = [f64; 2];

/// The prime powers in a norm, each as the number of its prime and its value.
#[derive(Default)]
struct Factors {
    /// A bit for each prime, by its number modulo 64.
    mask: u64,
    powers: Vec<(u32, f64)>,
}

/// The sizes of one point.
pub struct Sizes {
    /// The coordinates at each real place and then at each pair of complex ones, times a d-th root of
    /// the norm of C.
    coordinates: Vec<[Complex; 3]>,
    real_places: usize,
    norms: [Factors; 3],
}

/// Makes [`Sizes`] in one field.
pub struct Places<'a> {
    field: &'a StemField,
    roots: Vec<Formula>,
    real_places: usize,
    /// The roots, at each precision that has been needed.
    values: Vec<Vec<ComplexBall>>,
    primes: Vec<Integer>,
}

impl<'a> Places<'a> {
    pub fn new(field: &'a StemField) -> Result<Self, Error> {
        let all = Formula::roots(field.polynomial())?;
        let rough = values(&all, 64)?;
        let real_places = rough.iter().filter(|root| root.is_real()).count();
        let roots = all
            .into_iter()
            .zip(rough)
            .filter(|(_, root)| !root.im.is_negative());
        let is_prime = |n: &u32| (2..*n).all(|q| !n.is_multiple_of(q));
        Ok(Self {
            field,
            roots: roots.map(|(root, _)| root).collect(),
            real_places,
            values: Vec::new(),
            primes: (2..SMALL_PRIMES)
                .filter(is_prime)
                .map(Integer::from)
                .collect(),
        })
    }

    pub fn sizes(&mut self, z: &FieldElement<'a>) -> Result<Sizes, Error> {
        let [above, rest] = [z, &z.complement()].map(|w| fraction(&w.norm()).abs());
        let mut below = above.denom().clone().lcm(rest.denom());
        if *z.denominator() != 1u8 {
            // A prime can cancel between the numerator and the denominator of a norm.
            for shift in [1, -2] {
                below.lcm_mut(fraction(&(z + &self.field.integer(shift)).norm()).denom());
            }
        }
        let degree = self.field.polynomial().degree() as u32;
        let scale = Float::with_val(53, &below).root(degree).to_f64();
        let [above, rest] = [above, rest].map(|norm| (norm * &below).into_numer_denom().0);
        Ok(Sizes {
            coordinates: self.coordinates(z, scale)?,
            real_places: self.real_places,
            norms: [above, rest, below].map(|norm| self.factors(norm)),
        })
    }

    /// The primes in the norms of a point.
    pub fn primes(&self, sizes: &Sizes) -> Vec<u64> {
        let numbers = sizes.norms.iter().flat_map(|norm| &norm.powers);
        numbers
            .filter_map(|power| self.primes[power.0 as usize].to_u64())
            .collect()
    }

    fn coordinates(
        &mut self,
        z: &FieldElement<'a>,
        scale: f64,
    ) -> Result<Vec<[Complex; 3]>, Error> {
        let is_sharp = |z: &ComplexBall| (z.re.rad().max(&z.im.rad()) << 50) < *z.abs().mid();
        for level in 0.. {
            let bits = 128 << level;
            if self.values.len() == level {
                self.values.push(values(&self.roots, bits)?);
            }
            let reciprocal = number((Integer::from(1), to_rug(&z.denominator().into())), bits);
            let at = |root| {
                let value = horner(z.numerator(), root, bits) * &reciprocal;
                let rest = ComplexBall::from(number(1, bits)) - &value;
                let double =
                    |z: &ComplexBall| [&z.re, &z.im].map(|part| part.mid().to_f64() * scale);
                (is_sharp(&value) && is_sharp(&rest))
                    .then(|| [double(&value), double(&rest), [-scale, 0.0]])
            };
            if let Some(coordinates) = self.values[level].iter().map(at).collect() {
                return Ok(coordinates);
            }
        }
        unreachable!("no conjugate of a point is 0 or 1, and too many bits are an error")
    }

    fn factors(&mut self, mut norm: Integer) -> Factors {
        let mut factors = Factors::default();
        let mut add = |number: usize, power: f64| {
            factors.mask |= 1 << (number % 64);
            factors.powers.push((number as u32, power));
        };
        for (number, prime) in self.primes.iter().enumerate() {
            if norm == 1 {
                return factors;
            }
            if norm.is_divisible(prime) {
                add(
                    number,
                    prime.to_f64().powi(norm.remove_factor_mut(prime) as i32),
                );
            }
        }
        if norm > 1 && self.primes.len() < MAX_LARGE_FACTORS {
            add(self.primes.len(), norm.to_f64());
            // In a reciprocal field, most norms are squares.
            self.primes.push(if norm.is_perfect_square() {
                norm.sqrt()
            } else {
                norm
            });
        }
        factors
    }
}

impl Factors {
    fn gcd(&self, other: &Self) -> f64 {
        if self.mask & other.mask == 0 {
            return 1.0;
        }
        let shared = |&(prime, power): &(u32, f64)| {
            let same = other.powers.iter().find(|entry| entry.0 == prime);
            same.map_or(1.0, |entry| power.min(entry.1))
        };
        self.powers.iter().map(shared).product()
    }
}

fn times([a, b]: Complex, [c, d]: Complex) -> Complex {
    [a * c - b * d, a * d + b * c]
}

fn square([a, b]: Complex) -> f64 {
    a * a + b * b
}

impl Sizes {
    /// The logarithmic height times the degree. It is the same for all six forms.
    pub fn height(&self) -> f32 {
        self.log_norm(|place| {
            self.coordinates[place]
                .map(square)
                .into_iter()
                .fold(0.0, f64::max)
        }) as f32
    }

    /// The logarithm of a norm, given the square of the size at each place.
    fn log_norm(&self, square_at: impl Fn(usize) -> f64) -> f64 {
        let weight = |place| if place < self.real_places { 0.5 } else { 1.0 };
        (0..self.coordinates.len())
            .map(|place| weight(place) * square_at(place).ln())
            .sum()
    }

    /// The novelty of R(x, y), for this x and each form y of `other`.
    pub fn novelties(&self, other: &Self) -> [f64; 6] {
        let (mut real, mut complex) = ([1.0; 6], [1.0; 6]);
        for (place, (x, y)) in self.coordinates.iter().zip(&other.coordinates).enumerate() {
            let products = if place < self.real_places {
                &mut real
            } else {
                &mut complex
            };
            for (product, difference) in products.iter_mut().zip(differences(x, y)) {
                *product *= difference;
            }
        }
        let gcds = self
            .norms
            .each_ref()
            .map(|own| other.norms.each_ref().map(|norm| own.gcd(norm)));
        std::array::from_fn(|form| {
            let [i, j, k] = ORDERS[form];
            real[form].sqrt() * complex[form] / (gcds[0][i] * gcds[1][j] * gcds[2][k])
        })
    }

    /// The heights of the last three points of R(x, y), for this x and a `form` y of `other`.
    pub fn new_heights(&self, other: &Self, form: usize) -> [f32; 3] {
        let order = ORDERS[form];
        // The coordinates of the third point are A′C, Δ and AC′, over their common factors.
        [[0, 2], [0, 1], [1, 2]].map(|[u, v]| {
            let largest = |place: usize| {
                let (x, y) = (&self.coordinates[place], &other.coordinates[place]);
                let cross = [
                    square(x[u]) * square(y[order[v]]),
                    square(x[v]) * square(y[order[u]]),
                ];
                cross.into_iter().fold(differences(x, y)[form], f64::max)
            };
            let common = [u, v].map(|k| self.norms[k].gcd(&other.norms[order[k]]));
            (self.log_norm(largest) - (common[0] * common[1]).ln()) as f32
        })
    }
}

/// |Δ|² at one place, for each form of y. Any two coordinates give Δ, and it cancels least without
/// the largest.
fn differences(x: &[Complex; 3], y: &[Complex; 3]) -> [f64; 6] {
    let [a, b, c] = x.map(square);
    let [u, v] = if c >= a.max(b) {
        [0, 1]
    } else if b >= a {
        [0, 2]
    } else {
        [1, 2]
    };
    let (first, second) = (y.map(|t| times(x[u], t)), y.map(|t| times(x[v], t)));
    ORDERS.map(|order| {
        let ([p, q], [r, s]) = (first[order[v]], second[order[u]]);
        square([p - r, q - s])
    })
}
