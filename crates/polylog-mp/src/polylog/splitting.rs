//! The defining series by binary splitting, for an argument that is a short fraction.
//!
//! Blocks of terms are summed exactly, each into a fraction of about half the working precision,
//! and are then joined in fixed point. The time is nearly linear in the digits, where rectangular
//! splitting is quadratic, and the memory stays that of a few numbers.

use rug::{Integer, Rational};

use super::Point;
use super::series::Series;
use crate::complex::ComplexBall;
use crate::fixed::{Fixed, ulp};
use crate::magnitude::Magnitude;
use crate::product::Multiplier;
use crate::{cost, threads};

/// A longer numerator or denominator is not worth splitting for.
const MAX_HEIGHT_BITS: u32 = 256;

/// So many terms are summed one by one.
const LEAF: usize = 8;

/// A complex fraction with a short numerator and denominator.
#[derive(Clone)]
pub(crate) struct Ratio {
    numerator: Fixed,
    denominator: Integer,
}

impl Ratio {
    pub(crate) fn new(re: &Rational, im: &Rational) -> Option<Self> {
        let parts = [re.numer(), re.denom(), im.numer(), im.denom()];
        if parts
            .iter()
            .any(|part| part.significant_digits::<bool>() > MAX_HEIGHT_BITS as usize)
        {
            return None;
        }
        let denominator = Integer::from(re.denom().lcm_ref(im.denom()));
        let [re, im] =
            [re, im].map(|part| Integer::from(&denominator / part.denom()) * part.numer());
        Some(Self {
            numerator: Fixed { re, im },
            denominator,
        })
    }

    /// The reciprocal, unless it is too long or there is none.
    pub(crate) fn reciprocal(&self) -> Option<Self> {
        let Fixed { re, im } = &self.numerator;
        let norm = Some(Integer::from(re * re) + im * im).filter(|norm| !norm.is_zero())?;
        let [re, im] = [re, im].map(|part| Rational::from((part * &self.denominator, &norm)));
        Self::new(&re, &-im)
    }

    fn squared(&self, multiplier: &Multiplier) -> Self {
        Self {
            numerator: multiplier.complex_product(&self.numerator, &self.numerator),
            denominator: multiplier.power(&self.denominator, 2),
        }
    }
}

/// The plan for one order of a [`Series`] at a point inside the unit circle.
pub(super) struct Splitting<'a> {
    z: &'a Ratio,
    /// A bound on |z|, below 1.
    modulus: Magnitude,
    order: u32,
    terms: usize,
    bits: u32,
    /// A block has `LEAF` · 2^depth terms.
    depth: u32,
    /// How many bits each term adds to a denominator.
    growth: u32,
}

impl<'a> Splitting<'a> {
    pub(super) fn new(series: &Series, point: &'a Point) -> Option<Self> {
        let (z, modulus) = (point.ratio.as_ref()?, point.z.upper());
        let (order, terms, bits) = (*series.orders.start(), series.terms, series.bits);
        let growth = order * (terms.ilog2() + 1) + z.denominator.significant_bits();
        let depth = ((bits / growth) as usize)
            .min(terms)
            .checked_ilog2()?
            .checked_sub(LEAF.ilog2())?;
        let single = order == *series.orders.end();
        (single && modulus < Magnitude::ONE).then_some(Self {
            z,
            modulus,
            order,
            terms,
            bits,
            depth,
            growth,
        })
    }

    fn blocks(&self) -> usize {
        self.terms.div_ceil(LEAF << self.depth)
    }

    pub(super) fn cost(&self) -> f64 {
        let parts = if self.z.numerator.im.is_zero() {
            1.0
        } else {
            2.0
        };
        let merges = |level: u32| {
            let product = cost::long_product((self.growth * LEAF as u32) << level) + 40.0;
            f64::from(1 << (self.depth - level - 1)) * (1.5 + 2.2 * parts) * product
        };
        let block = (0..self.depth).map(merges).sum::<f64>()
            + 3.0 * parts * cost::long_product(self.bits / 2);
        self.blocks() as f64 * block + self.terms as f64 * (60.0 + 100.0 * parts)
    }

    /// Σ z^(k−1) / k^n over at least the planned terms.
    pub(super) fn sum(&self) -> ComplexBall {
        let multiplier = &Multiplier::default();
        let mut powers =
            vec![(0..LEAF.ilog2()).fold(self.z.clone(), |power, _| power.squared(multiplier))];
        for level in 0..self.depth as usize {
            powers.push(powers[level].squared(multiplier));
        }
        let (size, stride) = (LEAF << self.depth, &powers[self.depth as usize]);
        let full = self.bits + self.blocks().ilog2() + 4;
        let scale = |block: usize| {
            full - (-self.modulus.pow(block * size).bits()).clamp(0, full.into()) as u32
        };

        let produce = |block| {
            let shorter = &powers[..self.depth as usize];
            let (sum, product) = self.split(block * size + 1, shorter, multiplier);
            let denominator = multiplier.product(&product, &stride.denominator).into();
            multiplier
                .quotients(&[sum], &denominator, scale(block).into())
                .remove(0)
        };
        let (mut total, denominator) = (Fixed::default(), stride.denominator.clone().into());
        let consume = |block, own: Fixed| {
            let later = multiplier.multiples([&total], &stride.numerator);
            let shift = i64::from(scale(block)) - i64::from(scale(block + 1));
            total = multiplier.quotients(&later, &denominator, shift).remove(0);
            total += &own;
        };
        threads::pipeline(
            cost::worth_threads(self.cost()),
            0..self.blocks(),
            produce,
            consume,
        );
        // A block adds less than 4 ulp of its own scale, which are then multiplied by z^(b · size).
        total.to_ball(
            full,
            ulp(full) * (4 * self.blocks()),
            self.z.numerator.im.is_zero(),
        )
    }

    /// T and Q such that Σ z^(k−`first`) / k^n = T / (Q d^L) over a run of L terms, where d is the
    /// denominator of z. `powers` holds z to the lengths of all shorter runs, and so fixes L.
    fn split(&self, first: usize, powers: &[Ratio], multiplier: &Multiplier) -> (Fixed, Integer) {
        let Some((half, shorter)) = powers.split_last() else {
            return self.leaf(first);
        };
        let (left, left_product) = self.split(first, shorter, multiplier);
        let (right, right_product) =
            self.split(first + (LEAF << shorter.len()), shorter, multiplier);
        let [left_factor, product] = multiplier.sums_of([
            &[(&right_product, &half.denominator)],
            &[(&right_product, &left_product)],
        ]);
        let (left_factor, right_factor) = (
            left_factor.into(),
            multiplier.complex_product(&half.numerator, &left_product.into()),
        );
        let mut sums =
            multiplier.complex_sums(&[vec![(&left, &left_factor), (&right, &right_factor)]]);
        (sums.remove(0), product)
    }

    /// The same for the shortest runs, by Horner's rule.
    fn leaf(&self, first: usize) -> (Fixed, Integer) {
        let (mut sum, mut product, mut whole) =
            (Fixed::default(), Integer::from(1), Integer::from(1));
        for k in (first..first + LEAF).rev() {
            // 1 / k^n + z T / W = (W d + k^n a T) / (W d k^n), with z = a / d.
            let power = Integer::from(Integer::u_pow_u(k as u32, self.order));
            sum = sum.times(&self.z.numerator, 0);
            whole *= &self.z.denominator;
            sum.re *= &power;
            sum.im *= &power;
            sum.re += &whole;
            whole *= &power;
            product *= &power;
        }
        (sum, product)
    }
}
