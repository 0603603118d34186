//! The points of a climb: one of each conjugate pair, with its logarithm in the variables.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use formula_mp::{ComplexBall, Formula, Function};
use rug::{Integer, Rational};

use super::conjugates::Conjugates;
use super::field::Field;
use super::sieve::Norms;
use super::variables::{Logarithm, Variable, variables};
use super::{Part, functional};
use crate::Error;
use crate::ladder::content;

/// The most points that are given or made, before any is left out.
pub const MAX_POINTS: usize = 20_000;

/// The highest order of the roots of unity of a twist.
pub const MAX_TWIST: u32 = 1000;

pub(super) struct Point {
    pub formula: Formula,
    /// How its conjugate was written, if that was given too.
    pub conjugate: Option<Formula>,
    /// It is the product of these powers of the generators.
    pub exponents: Vec<(usize, i32)>,
    /// Its exponents are integers.
    pub logarithm: Logarithm,
    /// Their gcd, which is the k of a point α^−k.
    pub index: Integer,
    /// A bound on the degree times the logarithmic height, in bits.
    pub height: f64,
    pub is_real: bool,
    pub is_on_circle: bool,
    /// Whether its real and its imaginary part take part in the climb.
    pub has_part: [bool; 2],
}

/// Algebraic points, ready for an [`IdentityClimber`](crate::IdentityClimber).
///
/// They are closed under conjugation and lie in the closed unit disc. A point is left out if its
/// polylogarithms follow from those of the others at every order.
pub struct Points {
    pub(super) points: Vec<Point>,
    /// Roots of unity other than ±1, whose polylogarithms are constants like ζ(n).
    pub(super) roots_of_unity: Vec<Formula>,
    pub(super) generators: Vec<Formula>,
    pub(super) variables: Vec<Variable>,
    /// The variable that the exponents refer to is this multiple of the one that is written.
    pub(super) scales: Vec<Rational>,
    pub(super) degree: usize,
    pub(super) notes: Vec<String>,
    /// Their values, at a precision that serves most climbs.
    pub(super) usual: OnceLock<Vec<ComplexBall>>,
}

/// What the points are made from.
pub(super) struct Group {
    pub generators: Vec<Formula>,
    /// Of the generators, and then of their complex conjugates if a sieve needs those.
    pub conjugates: Vec<Arc<Conjugates>>,
    pub variables: Vec<Variable>,
    pub logarithms: Vec<Logarithm>,
    degree: usize,
}

/// Where a point lies.
#[derive(PartialEq)]
pub(super) enum Place {
    Inside,
    Outside,
    Circle,
    RootOfUnity,
}

impl Group {
    pub fn new(generators: Vec<Formula>, for_sieve: bool) -> Result<Self, Error> {
        let _span = tracing::info_span!("group", generators = generators.len()).entered();
        // A formula without a value is refused for that, and not for the way it is built.
        super::values(&generators, 64)?;
        let mut field = Field::new(&generators)?;
        let mirrored = generators
            .iter()
            .filter(|_| for_sieve)
            .map(|g| g.apply(Function::Conj));
        let all: Vec<Formula> = generators.iter().cloned().chain(mirrored).collect();
        let conjugates = all
            .iter()
            .map(|formula| field.conjugates(formula))
            .collect::<Result<_, _>>()?;
        let (variables, logarithms) = variables(&mut field, &generators)?;
        Ok(Self {
            generators,
            conjugates,
            variables,
            logarithms,
            degree: field.degree(),
        })
    }

    /// The sum of the heights of the factors.
    pub fn height(&self, exponents: &[(usize, i32)]) -> f64 {
        exponents
            .iter()
            .map(|&(g, e)| f64::from(e).abs() * self.conjugates[g].height())
            .sum()
    }

    /// Tells where a point lies. `values` are those of the variables, and gain digits as needed.
    pub fn place(
        &self,
        logarithm: &Logarithm,
        values: &mut Vec<formula_mp::Ball>,
    ) -> Result<Place, Error> {
        match Part::BOTH.map(|part| logarithm.lacks(part, &self.variables)) {
            [true, true] => return Ok(Place::RootOfUnity),
            [true, false] => return Ok(Place::Circle),
            _ => {}
        }
        loop {
            let bits = values.first().map_or(0, |value| value.mid().prec());
            let size = Logarithm::lambda(&logarithm.exponents, &self.variables, values, bits).re;
            if !size.contains_zero() {
                return Ok(if size.is_negative() {
                    Place::Inside
                } else {
                    Place::Outside
                });
            }
            if bits > crate::MAX_DIGITS {
                return Err(Error::RungUndecided(1));
            }
            *values = self
                .variables
                .iter()
                .map(|v| v.value(2 * bits + 128))
                .collect::<Result<_, _>>()?;
        }
    }

    pub fn point(&self, formula: Formula, exponents: Vec<(usize, i32)>) -> Point {
        let logarithm = Logarithm::of_product(&self.logarithms, &exponents);
        let is_real = logarithm.conjugate(&self.variables) == logarithm;
        Point {
            formula,
            conjugate: None,
            height: self.height(&exponents),
            exponents,
            index: Integer::new(),
            is_real,
            is_on_circle: logarithm.lacks(Part::Re, &self.variables),
            logarithm,
            has_part: [true, !is_real],
        }
    }

    /// Keeps the first point of each conjugate pair, and the simplest points first.
    pub fn distinct(&self, points: Vec<Point>) -> Vec<Point> {
        let (mut kept, mut positions) = (Vec::<Point>::new(), HashMap::<Logarithm, usize>::new());
        for point in points {
            if positions.contains_key(&point.logarithm) {
                continue;
            }
            match positions.get(&point.logarithm.conjugate(&self.variables)) {
                Some(&position) => drop(kept[position].conjugate.get_or_insert(point.formula)),
                None => {
                    positions.insert(point.logarithm.clone(), kept.len());
                    kept.push(point);
                }
            }
        }
        // Heights that differ by rounding alone must not decide the order.
        kept.sort_by_key(|point| (point.height * 1024.0).round() as u64);
        kept
    }

    /// Divides out the functional equations among distinct points. With `norms`, it also drops
    /// the points that cannot occur.
    pub fn finish(
        &self,
        mut points: Vec<Point>,
        norms: Option<&Norms<'_>>,
    ) -> Result<(Vec<Point>, Vec<Rational>), Error> {
        let sift = |points: &mut Vec<Point>| norms.map_or(Ok(()), |norms| norms.sift(points));
        sift(&mut points)?;
        let column = |j: usize| content(points.iter().map(|point| &point.logarithm.exponents[j]));
        let scale = |j| {
            Some(column(j))
                .filter(|scale| *scale != 0)
                .unwrap_or(1.into())
        };
        let scales: Vec<Rational> = (0..self.variables.len()).map(scale).collect();
        for point in &mut points {
            point
                .logarithm
                .exponents
                .iter_mut()
                .zip(&scales)
                .for_each(|(e, scale)| *e /= scale);
            point.index = content(&point.logarithm.exponents).into_numer_denom().0;
        }
        functional::mark_redundant(&mut points, &self.variables);
        let count = points.len();
        points.retain(|point| point.has_part.contains(&true));
        if points.len() < count {
            sift(&mut points)?;
        }
        Ok((points, scales))
    }

    pub fn into_points(self, (points, scales): (Vec<Point>, Vec<Rational>)) -> Points {
        Points {
            points,
            roots_of_unity: Vec::new(),
            generators: self.generators,
            variables: self.variables,
            scales,
            degree: self.degree,
            notes: Vec::new(),
            usual: OnceLock::new(),
        }
    }
}

impl Point {
    /// How many points it stands for.
    pub(super) fn count(&self) -> usize {
        2 - usize::from(self.is_real)
    }

    /// Whether this part of Li_n at the point takes part in the climb.
    pub(super) fn has(&self, part: Part, order: u32) -> bool {
        self.has_part[part as usize] && !(self.is_on_circle && part == Part::of_constant(order))
    }
}

impl Points {
    /// The points that are used, each followed by its conjugate. Roots of unity come last.
    pub fn formulas(&self) -> Vec<Formula> {
        let pair = |point: &Point| {
            let conjugate = || {
                point
                    .conjugate
                    .clone()
                    .unwrap_or_else(|| point.formula.conjugate())
            };
            [
                Some(point.formula.clone()),
                (!point.is_real).then(conjugate),
            ]
        };
        let roots = self
            .roots_of_unity
            .iter()
            .flat_map(|root| [root.clone(), root.conjugate()]);
        self.points
            .iter()
            .flat_map(pair)
            .flatten()
            .chain(roots)
            .collect()
    }

    /// The degree of the field in which the points were written.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// A sentence on each way in which the points differ from those that were asked for.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}
