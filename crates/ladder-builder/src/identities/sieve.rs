//! Leaving out the points that cannot occur in any identity.
//!
//! If a prime ideal divides 1 − x, but no generator and no other 1 − y, then 1 − x is in no
//! multiplicative relation, and so x is in no identity. Ideals are compared through norms. One that
//! divides 1 − x and 1 − y also divides 1 − xy and 1 − x/y, so its rational prime divides all four
//! norms. The norms of the first two alone would not tell the ideals above one prime apart.

use std::sync::Arc;

use formula_mp::ComplexBall;
use rayon::prelude::*;
use rug::Integer;

use super::conjugates::Conjugates;
use super::points::Point;
use super::symmetric::only_integer;
use super::{number, product, values};
use crate::Error;

/// The images of the generators under each embedding, precise enough for the norms that are needed.
pub(super) struct Norms<'a> {
    generators: &'a [Arc<Conjugates>],
    /// By embedding, and then by generator.
    images: Vec<Vec<ComplexBall>>,
    /// For each generator, the images of its complex conjugate come this many places later.
    count: usize,
    bits: u32,
    /// Each prime of a generator divides this.
    pub primes: Integer,
}

/// The largest divisor of `value` that has no prime of `other`.
pub(super) fn without_primes(mut value: Integer, other: &Integer) -> Integer {
    let mut common = Integer::from(value.gcd_ref(other));
    while common > 1 && value != 0 {
        value.remove_factor_mut(&common);
        common.gcd_mut(&value);
    }
    value
}

impl<'a> Norms<'a> {
    /// `generators` are followed by their complex conjugates. `height` bounds that of any product.
    pub fn new(generators: &'a [Arc<Conjugates>], height: f64) -> Result<Self, Error> {
        let degree = generators.first().map_or(0, |first| first.images.len());
        let bits = height as u32 + 2 * degree as u32 + 64;
        let images =
            |embedding: usize| values(generators.iter().map(|g| &g.images[embedding]), bits);
        let primes = generators.iter().fold(Integer::from(1), |lcm, g| {
            lcm.lcm(&g.numerator).lcm(&g.denominator)
        });
        Ok(Self {
            generators,
            images: (0..degree)
                .into_par_iter()
                .with_min_len(8)
                .map(images)
                .collect::<Result<_, _>>()?,
            count: generators.len() / 2,
            bits,
            primes,
        })
    }

    /// The images of a product of generators, and a multiple of the norm of its denominator.
    pub fn images(&self, exponents: &[(usize, i32)]) -> (Vec<ComplexBall>, Integer) {
        let images = self
            .images
            .iter()
            .map(|images| product(images, exponents, self.bits));
        (
            images.collect(),
            Conjugates::denominator_of(self.generators, exponents),
        )
    }

    /// `denominator` times the absolute norm of 1 − x, for the x with these images.
    pub fn of_complement(
        &self,
        images: impl Iterator<Item = ComplexBall>,
        denominator: &Integer,
    ) -> Result<Integer, Error> {
        let one = number(1, self.bits);
        let times = |product, z: ComplexBall| {
            let re = z.re - &one;
            (&re * &re + &(&z.im * &z.im)) * &product
        };
        let square = images.fold(number(denominator, self.bits).pow(2), times);
        // The square root of a ball around zero is infinite.
        match square.abs_bound() < 0.5 {
            true => Ok(Integer::new()),
            false => only_integer(&square.sqrt()),
        }
    }

    fn of_product(&self, exponents: &[(usize, i32)]) -> Result<Integer, Error> {
        let (images, denominator) = self.images(exponents);
        self.of_complement(images.into_iter(), &denominator)
    }

    /// Drops points until each 1 − x may share all its prime ideals. The largest go first.
    pub fn sift(&self, points: &mut Vec<Point>) -> Result<(), Error> {
        let norm = |point: &Point| {
            Ok(without_primes(
                self.of_product(&point.exponents)?,
                &self.primes,
            ))
        };
        let mut norms = points
            .par_iter()
            .with_min_len(64)
            .map(norm)
            .collect::<Result<Vec<_>, Error>>()?;
        let mut alive = vec![true; points.len()];
        // The points that were found to share with each, which need no second look while they live.
        let mut partners: Vec<Option<Vec<usize>>> = vec![None; points.len()];
        let mut is_settled = false;
        while !std::mem::replace(&mut is_settled, true) {
            for i in (0..points.len()).rev() {
                let is_known = partners[i]
                    .as_ref()
                    .is_some_and(|list| list.iter().all(|&j| alive[j]));
                if !alive[i] || is_known {
                    continue;
                }
                partners[i] = self.partners(points, &norms, i)?;
                if partners[i].is_none() {
                    (alive[i], norms[i], is_settled) = (false, 1.into(), false);
                }
            }
        }
        let mut alive = alive.into_iter();
        points.retain(|_| alive.next().unwrap_or(true));
        Ok(())
    }

    /// Points that may share all the prime ideals of the i-th, or `None` if it has one of its own.
    fn partners(
        &self,
        points: &[Point],
        norms: &[Integer],
        i: usize,
    ) -> Result<Option<Vec<usize>>, Error> {
        let (mut rest, mut partners) = (norms[i].clone(), Vec::new());
        let mut common = Integer::new();
        for (j, other) in points.iter().enumerate() {
            if rest == 1 {
                break;
            }
            rug::Assign::assign(&mut common, rest.gcd_ref(&norms[j]));
            for shift in [0, self.count] {
                if common == 1 || shift == 0 && i == j || shift > 0 && other.is_real {
                    continue;
                }
                let mut shared = common.clone();
                for sign in [1, -1].into_iter().filter(|_| self.images.len() > 1) {
                    let factors = other.exponents.iter().map(|&(g, e)| (g + shift, e * sign));
                    if shared > 1 {
                        shared.gcd_mut(&self.of_product(&Vec::from_iter(
                            points[i].exponents.iter().copied().chain(factors),
                        ))?);
                    }
                }
                if shared > 1 {
                    rest = without_primes(rest, &shared);
                    partners.push(j);
                }
            }
        }
        Ok((rest == 1).then_some(partners))
    }
}
