//! The values of a field's numbers at its infinite places, as doubles.

use formula_mp::convert::to_rug;
use formula_mp::{ComplexBall, Formula};
use malachite::Integer;
use number_field::balls::{horner, number, values};
use poly_z::{FieldElement, StemField};
use rug::Float;
use simd_lanes::{Lanes, Quad, with_lanes};

use crate::Error;

/// The precision of the first try with balls, which leaves twice that of a double after some cancellation.
const FIRST_BITS: u32 = 256;
/// A sum in two doubles has all the bits of one, if its terms are at most this many times as large.
pub(super) const MOST_CANCELLATION: f64 = (1u64 << 54) as f64;

pub(super) type Complex = [f64; 2];

pub(super) fn times([a, b]: Complex, [c, d]: Complex) -> Complex {
    [a * c - b * d, a * d + b * c]
}

pub(super) fn difference([a, b]: Complex, [c, d]: Complex) -> Complex {
    [a - c, b - d]
}

/// The square of the modulus.
pub(super) fn square([a, b]: Complex) -> f64 {
    a * a + b * b
}

/// The real places, and then one of each pair of complex ones.
pub(super) struct Places {
    pub real: usize,
    roots: Vec<Formula>,
    first_values: Vec<ComplexBall>,
    powers: Table,
}

impl Places {
    pub(super) fn new(field: &StemField) -> Result<Self, Error> {
        let all = Formula::roots(field.polynomial())?;
        let mut roots = Vec::from_iter(values(&all, FIRST_BITS)?.into_iter().zip(all));
        roots.retain(|(value, _)| !value.im.is_negative());
        roots.sort_by_key(|(value, _)| !value.is_real());
        let (first_values, roots): (Vec<_>, _) = roots.into_iter().unzip();
        let one = vec![ComplexBall::from(number(1, FIRST_BITS)); first_values.len()];
        let next = |power: &Vec<ComplexBall>| {
            Some(Vec::from_iter(
                power.iter().zip(&first_values).map(|(z, root)| z * root),
            ))
        };
        let powers = std::iter::successors(Some(one), next).take(field.polynomial().degree());
        Ok(Self {
            real: first_values.iter().filter(|root| root.is_real()).count(),
            powers: Table::new(&Vec::from_iter(powers)),
            roots,
            first_values,
        })
    }

    pub(super) fn count(&self) -> usize {
        self.roots.len()
    }

    /// The logarithm of a norm, given the square of the modulus at each place.
    pub(super) fn log_norm(&self, square_at: impl Fn(usize) -> f64) -> f64 {
        let product = |places: std::ops::Range<usize>| places.map(&square_at).product::<f64>();
        (product(0..self.real).sqrt() * product(self.real..self.count())).ln()
    }

    /// The values of a number other than 0.
    pub(super) fn values(&self, z: &FieldElement<'_>) -> Result<Vec<Complex>, Error> {
        if let Some(values) = self.short_values(z) {
            return Ok(values);
        }
        let double = |z: &ComplexBall| [&z.re, &z.im].map(|part| part.mid().to_f64());
        Ok(self.balls(z)?.iter().map(double).collect())
    }

    /// `None` if the coefficients are too long for doubles, or cancel too far.
    fn short_values(&self, z: &FieldElement<'_>) -> Option<Vec<Complex>> {
        let double = |n: &Integer| f64::try_from(n).ok();
        let coefficients: Vec<_> = z
            .numerator()
            .coefficients()
            .iter()
            .map(double)
            .collect::<Option<_>>()?;
        let below = double(&z.denominator().into())?;
        let length: f64 = coefficients.iter().map(|c| c.abs()).sum();
        let least = length * self.powers.largest / MOST_CANCELLATION;
        let sums = with_lanes!(narrow | lanes | self.powers.combination(lanes, &coefficients));
        let value =
            |&sum: &Complex| (square(sum) > least * least).then(|| sum.map(|part| part / below));
        sums.iter().map(value).collect()
    }

    /// The values of a number other than 0, each to twice the precision of a double.
    pub(super) fn balls(&self, z: &FieldElement<'_>) -> Result<Vec<ComplexBall>, Error> {
        let is_sharp = |z: &ComplexBall| (z.re.rad().max(&z.im.rad()) << 110) < *z.abs().mid();
        let at = |roots: &[ComplexBall], bits| {
            let below = to_rug(&z.denominator().into());
            let reciprocal = number((rug::Integer::from(1), below), bits);
            Vec::from_iter(
                roots
                    .iter()
                    .map(|root| horner(z.numerator(), root, bits) * &reciprocal),
            )
        };
        let (mut balls, mut bits) = (at(&self.first_values, FIRST_BITS), FIRST_BITS);
        while !balls.iter().all(is_sharp) {
            bits *= 2;
            balls = at(&values(&self.roots, bits)?, bits);
        }
        Ok(balls)
    }
}

/// The values of some numbers at all the places, each as the sum of two doubles.
pub(super) struct Table {
    places: usize,
    /// For each two places and then each number, the leading doubles and the trailing ones.
    parts: Vec<Vec<[Quad; 2]>>,
    pub largest: f64,
}

impl Table {
    pub(super) fn new(numbers: &[Vec<ComplexBall>]) -> Self {
        let (places, mut largest) = (numbers[0].len(), 0.0f64);
        let mut parts = vec![vec![[[0.0; 4]; 2]; numbers.len()]; places.div_ceil(2)];
        for (k, values) in numbers.iter().enumerate() {
            for (lane, part) in values.iter().flat_map(|z| [&z.re, &z.im]).enumerate() {
                let [leading, trailing] = &mut parts[lane / 4][k];
                leading[lane % 4] = part.mid().to_f64();
                trailing[lane % 4] = Float::with_val(53, part.mid() - leading[lane % 4]).to_f64();
                largest = largest.max(leading[lane % 4].abs());
            }
        }
        Self {
            places,
            parts,
            largest,
        }
    }

    /// The values of a combination, by the compensated scalar product of Ogita, Rump and Oishi.
    #[inline(always)]
    pub(super) fn combination(&self, lanes: impl Lanes, multiples: &[f64]) -> Vec<Complex> {
        let mut values = Vec::with_capacity(self.places + 1);
        for parts in &self.parts {
            let (mut sum, mut errors) = ([0.0; 4], [0.0; 4]);
            for (&c, &[leading, trailing]) in multiples.iter().zip(parts) {
                let product = lanes.mul([c; 4], leading);
                let next = lanes.add(sum, product);
                let taken = lanes.sub(next, sum);
                let lost = lanes.add(
                    lanes.sub(sum, lanes.sub(next, taken)),
                    lanes.sub(product, taken),
                );
                let lost = lanes.sub(lost, lanes.residual(product, [c; 4], leading));
                (sum, errors) = (
                    next,
                    lanes.add(errors, lanes.mul_add([c; 4], trailing, lost)),
                );
            }
            let [a, b, c, d] = lanes.add(sum, errors);
            values.extend([[a, b], [c, d]]);
        }
        values.truncate(self.places);
        values
    }
}
