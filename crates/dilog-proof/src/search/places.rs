//! The values of a field's numbers at its infinite places, as doubles.

use formula_mp::convert::to_rug;
use formula_mp::{ComplexBall, Formula};
use malachite::Integer;
use number_field::balls::{horner, number, values};
use poly_z::{FieldElement, StemField};
use rug::Float;
use rug::float::Round;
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
    /// The same powers at each place, for the numbers that doubles cannot sum.
    long_powers: Vec<FixedPowers>,
}

impl Places {
    pub(super) fn new(field: &StemField) -> Result<Self, Error> {
        let all = Formula::roots(field.polynomial())?;
        let mut roots = Vec::from_iter(values(&all, FIRST_BITS)?.into_iter().zip(all));
        roots.retain(|(value, _)| !value.im.is_negative());
        roots.sort_by_key(|(value, _)| !value.is_real());
        let (first_values, roots): (Vec<_>, Vec<_>) = roots.into_iter().unzip();
        let one = vec![ComplexBall::from(number(1, FIRST_BITS)); first_values.len()];
        let next = |power: &Vec<ComplexBall>| {
            Some(Vec::from_iter(
                power.iter().zip(&first_values).map(|(z, root)| z * root),
            ))
        };
        let powers = std::iter::successors(Some(one), next).take(field.polynomial().degree());
        let powers = Vec::from_iter(powers);
        let at = |place: usize| FixedPowers::new(powers.iter().map(|power| &power[place]));
        Ok(Self {
            long_powers: (0..roots.len()).map(at).collect(),
            real: first_values.iter().filter(|root| root.is_real()).count(),
            powers: Table::new(&powers),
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
        if let Some(values) = self.short_values(z).or_else(|| self.long_values(z)) {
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

    /// `None` if the terms cancel by nearly [`FIRST_BITS`].
    fn long_values(&self, z: &FieldElement<'_>) -> Option<Vec<Complex>> {
        let coefficients = Vec::from_iter(z.numerator().coefficients().iter().map(to_rug));
        let below = to_rug(&z.denominator().into()) << FIRST_BITS;
        let value = |powers: &FixedPowers| {
            let sum = powers.combination(&coefficients)?;
            Some(sum.map(|part| (Float::with_val(64, part) / &below).to_f64()))
        };
        self.long_powers.iter().map(value).collect()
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

/// The powers of the generator at one place, in units of 2^−[`FIRST_BITS`].
struct FixedPowers {
    parts: Vec<[rug::Integer; 2]>,
    /// The bits of the largest error in those units.
    error_bits: u32,
}

impl FixedPowers {
    fn new<'p>(powers: impl Iterator<Item = &'p ComplexBall>) -> Self {
        let units = |x: &Float| {
            let rounded = (x.clone() << FIRST_BITS).to_integer_round(Round::Up);
            rounded.expect("a root is finite").0
        };
        let (mut parts, mut error_bits) = (Vec::new(), 0);
        for power in powers {
            parts.push([&power.re, &power.im].map(|part| units(part.mid())));
            let error = units(&power.re.rad().max(&power.im.rad())) + 1u8;
            error_bits = error_bits.max(error.significant_bits());
        }
        Self { parts, error_bits }
    }

    /// The real and the imaginary part of a combination, unless it is left with fewer bits than a word.
    fn combination(&self, multiples: &[rug::Integer]) -> Option<[rug::Integer; 2]> {
        let (mut sums, mut longest) = (<[rug::Integer; 2]>::default(), 0);
        for (c, [re, im]) in multiples.iter().zip(&self.parts) {
            sums[0] += c * re;
            if *im != 0 {
                sums[1] += c * im;
            }
            longest = longest.max(c.significant_bits());
        }
        let error_bits = self.error_bits + longest + (2 * self.parts.len()).ilog2();
        let bits = sums[0].significant_bits().max(sums[1].significant_bits());
        (bits >= error_bits + u64::BITS).then_some(sums)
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

#[cfg(test)]
mod tests {
    use super::*;

    /// A high power of a unit has long coefficients, which cancel where it is small.
    #[test]
    fn fixed_point_sums_agree_with_balls_or_give_way_to_them() {
        let field = StemField::new(&"x^5 - x - 1".parse().unwrap());
        let field = field.unwrap().unwrap();
        let (places, unit) = (Places::new(&field).unwrap(), field.read("x").unwrap());
        let mut summed = 0;
        for exponent in (0..600).step_by(20) {
            let z = &unit.pow(exponent) * &field.read("-1/7").unwrap();
            let Some(values) = places.long_values(&z) else {
                continue;
            };
            summed += 1;
            for (value, ball) in values.into_iter().zip(places.balls(&z).unwrap()) {
                let expected = [&ball.re, &ball.im].map(|part| part.mid().to_f64());
                assert!(square(difference(value, expected)) < 1e-30 * square(expected));
            }
        }
        assert!((10..30).contains(&summed), "{summed}");
    }
}
