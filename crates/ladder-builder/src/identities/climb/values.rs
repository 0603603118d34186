//! The numbers that a rung searches.
//!
//! An identity is Σ c_x Λ_n(x) plus constants, where Λ_n is Li_n completed by the integrals of all
//! that the rungs below have found:
//!
//! ```text
//! Λ_n(x) = Li_n(x) + μ_x λ_x^(n−1)/n! + Σ_(m<n) β_m(x) (iπ)^m λ_x^(n−m)/(n−m)!
//! ```
//!
//! Here μ_x is a combination of the variables, and each β_m(x) is a fraction. They are chosen so
//! that every identity of order m holds with them, which is possible because the identities are in
//! echelon form. So no polynomial in the variables is expanded until the result is written.

use std::borrow::Cow;
use std::collections::HashMap;

use formula_mp::{Ball, ComplexBall, Formula};
use number_field::balls::{product, values};
use polylog_mp::{Polylogs, shared_real_parts};
use rayon::prelude::*;
use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use crate::Error;
use crate::identities::limits::check_list;
use crate::identities::logarithms::{Fractions, Logarithm, Part, SparseRow, Subspace};
use crate::identities::points::{Point, Points};

/// Fewer points than this are not worth a second thread, times the bits.
const PARALLEL_BITS: usize = 4_000;
/// This precision serves most climbs to their end, and less saves little.
const USUAL_BITS: u32 = 800;

/// A part, its space of candidates, and the places that their values need.
pub(crate) type Need<'a> = (Part, &'a Subspace, u32);

/// What completes Li_n at one point.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Completion {
    /// μ, in the variables as they are written.
    pub mu: Fractions,
    /// β_1, β_2, ….
    pub betas: Vec<Rational>,
}

/// The values of one order, and what they are made from.
#[derive(Clone)]
pub(crate) struct Values<'a> {
    points: &'a Points,
    /// The precision of the next two: the highest that has been needed, and some to spare.
    bits: u32,
    variables: Vec<Ball>,
    /// At each point, its polylogarithms, and λ^j/j! for j from 1 to as far as has been needed.
    terms: Vec<(Polylogs, Vec<ComplexBall>)>,
    /// Λ_n(x)/k^(n−1) at each point that is used, where k is its index, and the places that it has.
    completed: Vec<Option<ComplexBall>>,
    places: u32,
}

impl Points {
    /// The exponents of a point in the variables as they are written.
    pub(crate) fn written_exponents(&self, point: &Point) -> Fractions {
        let scaled = |(j, e): &(usize, Rational)| (*j, e.clone() * &self.scales[*j]);
        point.logarithm.exponents.iter().map(scaled).collect()
    }

    pub(crate) fn point_values(&self, bits: u32) -> Result<Cow<'_, [ComplexBall]>, Error> {
        if bits > USUAL_BITS {
            return Ok(self.evaluate(bits)?.into());
        }
        if let Some(values) = self.usual.get() {
            return Ok(values.into());
        }
        let values = self.evaluate(USUAL_BITS)?;
        Ok(self.usual.get_or_init(|| values).into())
    }

    fn evaluate(&self, bits: u32) -> Result<Vec<ComplexBall>, Error> {
        let generators = values(&self.generators, bits + 32)?;
        let value = |point: &Point| match product(&generators, &point.exponents, bits) {
            x if point.is_real => x.re.into(),
            x => x,
        };
        Ok(self.points.iter().map(value).collect())
    }

    /// The least common order of the roots of unity in the points.
    pub(crate) fn twist(&self) -> Integer {
        let order = |lcm: Integer, point: &Point| {
            let turns = point.logarithm.half_turns.clone() / 2u8;
            lcm.lcm(turns.denom())
        };
        self.points.iter().fold(Integer::from(1), order)
    }

    /// The polylogarithms at roots of unity that are constants of this part and order.
    pub(crate) fn constants(&self, part: Part, order: u32) -> Vec<Formula> {
        let zeta = (order % 2 == 1).then(|| Formula::zeta(order as i32));
        let roots = self
            .roots_of_unity
            .iter()
            .map(|root| part.polylog(&self.shown(root), false, order));
        zeta.into_iter()
            .chain(roots)
            .filter(|_| part != Part::of_constant(order))
            .collect()
    }
}

/// The bits of a fraction before the point, or with a minus sign its zeros after the point.
pub(crate) fn bit_length(x: &Rational) -> i32 {
    x.numer().significant_bits() as i32 - x.denom().significant_bits() as i32
}

/// The places that the points' values need, for those of the basis of `candidates` to have `bits`.
fn places_for(candidates: &Subspace, bits: u32) -> u32 {
    let ratio = |row: &SparseRow| {
        let longest = row.iter().map(|(_, x)| x.significant_bits()).max();
        longest.unwrap_or(0) - row[0].1.significant_bits()
    };
    bits + candidates.conditions().map(ratio).max().unwrap_or(0) + 16
}

impl<'a> Values<'a> {
    pub(crate) fn new(points: &'a Points) -> Self {
        Self {
            points,
            bits: 0,
            variables: Vec::new(),
            terms: Vec::new(),
            completed: Vec::new(),
            places: 0,
        }
    }

    fn provide(&mut self, bits: u32) -> Result<(), Error> {
        if bits <= self.bits {
            return Ok(());
        }
        let points = self.points;
        let bits = if bits <= USUAL_BITS {
            USUAL_BITS
        } else {
            bits + bits / 2
        };
        let variables = points.variables.iter().map(|variable| variable.value(bits));
        self.variables = variables.collect::<Result<_, _>>()?;
        let terms = |(point, x)| {
            let exponents = points.written_exponents(point);
            let lambda = Logarithm::lambda(&exponents, &points.variables, &self.variables, bits);
            Ok((Polylogs::new(x)?, vec![lambda]))
        };
        let xs = points.point_values(bits)?;
        let terms = points.points.iter().zip(&*xs).map(terms);
        self.terms = terms.collect::<Result<_, Error>>()?;
        self.bits = bits;
        Ok(())
    }

    /// Li_`order` at those points that can share a series, because the `open` needs ask for no imaginary
    /// part there.
    fn shared(&self, open: &[&Need<'_>], order: u32, places: u32) -> HashMap<usize, ComplexBall> {
        let is_used = |x: usize, wanted: Part| {
            (open.iter()).any(|(part, space, _)| *part == wanted && space.uses(x))
        };
        let point = |x: usize| self.terms[x].0.point();
        let is_real = |&x: &usize| is_used(x, Part::Re) && !is_used(x, Part::Im);
        let columns = Vec::from_iter((0..self.terms.len()).filter(is_real));
        let with_im = |(&x, re): (&usize, Option<Ball>)| {
            // In the unit disc, |Li_n| ≤ ζ(2) < 2.
            let bound = if point(x).is_real() { 0 } else { 2 };
            let im = Ball::new(Float::new(2), Float::with_val(2, bound));
            Some((x, ComplexBall { re: re?, im }))
        };
        let points = Vec::from_iter(columns.iter().map(|&x| point(x).clone()));
        let values = shared_real_parts(order, &points, places);
        columns.iter().zip(values).filter_map(with_im).collect()
    }

    /// Works out the values at `order`, as far as the `needs` go.
    pub(crate) fn prepare(
        &mut self,
        needs: &[Need<'_>],
        completions: &[Completion],
        order: u32,
    ) -> Result<(), Error> {
        let open = Vec::from_iter(needs.iter().filter(|(_, space, _)| space.dimension() > 0));
        let places = open.iter().map(|(_, space, bits)| places_for(space, *bits));
        let Some(places) = places.max() else {
            return Ok(());
        };
        let fractions = completions
            .iter()
            .flat_map(|c| c.mu.iter().map(|(_, share)| share).chain(&c.betas));
        let bits = places + fractions.map(bit_length).fold(0, i32::max) as u32 + 8 * order + 32;
        // Each point keeps its value, the powers of its logarithm, and its polylogarithm.
        let count = completions.len() * (order as usize + 2);
        check_list("the polylogarithms of the points", count, bits.into())?;
        self.provide(bits)?;
        let shared = self.shared(&open, order, places);
        let pi = Ball::pi(bits);
        let pis = std::iter::successors(Some(pi.clone()), |power| Some(power * &pi));
        let pis: Vec<Ball> = pis.take(order as usize - 1).collect();
        let completed = |(x, (polylogs, powers)): (usize, &mut (Polylogs, _))| {
            if !open.iter().any(|(_, space, _)| space.uses(x)) {
                return Ok(None);
            }
            let mu = &completions[x].mu;
            let mu = Logarithm::lambda(mu, &self.points.variables, &self.variables, bits);
            let sum = match shared.get(&x) {
                Some(value) => value.clone(),
                None => polylogs.value(order as i32, places)?,
            };
            let sum = complete(sum, mu, &completions[x].betas, &pis, powers);
            let weight = self.points.points[x].index.clone().pow(order - 1);
            Ok(Some(over(sum, &weight)))
        };
        let columns = self.terms.par_iter_mut().enumerate();
        // The first points are the largest, and the dearest.
        let is_long = completions.len() * places as usize > PARALLEL_BITS;
        let columns = columns
            .with_min_len(if is_long { 1 } else { usize::MAX })
            .with_max_len(2);
        self.completed = columns.map(completed).collect::<Result<_, Error>>()?;
        self.places = places;
        Ok(())
    }

    /// Whether what was prepared gives `bits` places for these `candidates`.
    pub(crate) fn suffice(&self, candidates: &Subspace, bits: u32) -> bool {
        places_for(candidates, bits) <= self.places
    }

    /// One part of Σ d_x Λ_n(x)/k_x^(n−1) for each vector d of the basis of prepared `candidates`.
    pub(crate) fn of_basis(&self, candidates: &Subspace, part: Part) -> Vec<Ball> {
        let value = |x: usize| part.of(self.completed[x].as_ref().expect("it was prepared"));
        let columns = candidates.free_columns();
        let mut sums = Vec::from_iter(columns.iter().map(|&x| value(x).clone()));
        for row in candidates.conditions().filter(|row| row.len() > 1) {
            let share = value(row[0].0) / &exact(&row[0].1);
            for (x, entry) in &row[1..] {
                let sum = &mut sums[columns.partition_point(|column| column < x)];
                *sum = &*sum - &(&share * &exact(entry));
            }
        }
        sums
    }
}

fn exact(x: &Integer) -> Ball {
    Ball::new(
        Float::with_val(x.significant_bits().max(2), x),
        Float::new(2),
    )
}

fn over(z: ComplexBall, divisor: &Integer) -> ComplexBall {
    if *divisor == 1 {
        return z;
    }
    let divisor = exact(divisor);
    let [re, im] = [z.re, z.im].map(|part| {
        if part.is_zero() {
            part
        } else {
            part / &divisor
        }
    });
    ComplexBall { re, im }
}

/// Takes `sum` from Li_n(x) to Λ_n(x). `pis` are π, …, π^(n−1), and `powers` are extended as needed.
/// Few of the β are other than zero.
fn complete(
    mut sum: ComplexBall,
    mu: ComplexBall,
    betas: &[Rational],
    pis: &[Ball],
    powers: &mut Vec<ComplexBall>,
) -> ComplexBall {
    let (order, bits) = (pis.len() + 1, pis[0].mid().prec());
    let mut add = |factor: ComplexBall, exponent: usize| {
        while powers.len() < exponent {
            let next = &powers[powers.len() - 1] * &powers[0];
            powers.push(over(next, &(powers.len() + 1).into()));
        }
        let ComplexBall { re, im } = factor * &powers[exponent - 1];
        for (sum, term) in [(&mut sum.re, re), (&mut sum.im, im)] {
            if !term.is_zero() {
                *sum += term;
            }
        }
    };
    if !(mu.re.is_zero() && mu.im.is_zero()) {
        add(over(mu, &order.into()), order - 1);
    }
    let terms = (1..).zip(betas).zip(pis);
    for ((m, beta), pi) in terms.filter(|((_, beta), _)| **beta != 0) {
        let size = pi * &Ball::from_rational(beta, bits);
        let mut factor = ComplexBall::from(if m % 4 < 2 { size } else { -size });
        if m % 2 == 1 {
            std::mem::swap(&mut factor.re, &mut factor.im);
        }
        add(factor, order - m);
    }
    sum
}
