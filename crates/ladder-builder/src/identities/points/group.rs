//! The multiplicative group in which the points lie.

use std::collections::HashMap;
use std::sync::Arc;

use formula_mp::{Ball, Formula, Function};
use number_field::{Conjugates, Embeddings, balls};
use rug::{Integer, Rational};

use super::functional;
use super::point::{Point, rescale};
use super::sieve::Norms;
use crate::Error;
use crate::identities::limits::MAX_IMAGES;
use crate::identities::logarithms::{Logarithm, Part, Variable, variables};

/// What the points are made from.
pub(crate) struct Group {
    pub generators: Vec<Formula>,
    /// Of the generators, and then of their complex conjugates if a sieve needs those.
    pub conjugates: Vec<Arc<Conjugates>>,
    pub variables: Vec<Variable>,
    pub logarithms: Vec<Logarithm>,
    pub degree: usize,
}

/// Where a point lies.
#[derive(PartialEq)]
pub(crate) enum Place {
    Inside,
    Outside,
    Circle,
    RootOfUnity,
}

impl Group {
    pub(crate) fn new(generators: Vec<Formula>, for_sieve: bool) -> Result<Self, Error> {
        let _span = tracing::info_span!("group", generators = generators.len()).entered();
        // A formula without a value is refused for that, and not for the way it is built.
        balls::values(&generators, 64)?;
        let mut field = Embeddings::new(&generators)?;
        if field.parts() * field.degree() > MAX_IMAGES {
            return Err(Error::Memory("the conjugates of the points"));
        }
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
    pub(crate) fn height(&self, exponents: &[(usize, i32)]) -> f64 {
        exponents
            .iter()
            .map(|&(g, e)| f64::from(e).abs() * self.conjugates[g].height())
            .sum()
    }

    /// Tells where a point lies. `values` are those of the variables, and gain digits as needed.
    pub(crate) fn place(
        &self,
        logarithm: &Logarithm,
        values: &mut Vec<Ball>,
    ) -> Result<Place, Error> {
        match Part::BOTH.map(|part| logarithm.lacks(part, &self.variables)) {
            [true, true] => return Ok(Place::RootOfUnity),
            [true, false] => return Ok(Place::Circle),
            _ => {}
        }
        let at = |bits| {
            self.variables
                .iter()
                .map(|v| v.value(bits))
                .collect::<Result<Vec<_>, _>>()
        };
        if values.is_empty() {
            *values = at(128)?;
        }
        loop {
            let bits = values[0].mid().prec();
            let size = Logarithm::lambda(&logarithm.exponents, &self.variables, values, bits).re;
            if size.is_negative() {
                return Ok(Place::Inside);
            }
            if size.is_positive() {
                return Ok(Place::Outside);
            }
            if bits > crate::MAX_DIGITS {
                return Err(Error::RungUndecided(1));
            }
            *values = at(2 * bits + 128)?;
        }
    }

    pub(crate) fn point(&self, formula: Formula, exponents: Vec<(usize, i32)>) -> Point {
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
    pub(crate) fn distinct(&self, points: Vec<Point>) -> Vec<Point> {
        let (mut kept, mut positions) = (Vec::<Point>::new(), HashMap::<Logarithm, usize>::new());
        for point in points {
            if positions.contains_key(&point.logarithm) {
                continue;
            }
            if let Some(&position) = positions.get(&point.logarithm.conjugate(&self.variables)) {
                kept[position].conjugate.get_or_insert(point.formula);
            } else {
                positions.insert(point.logarithm.clone(), kept.len());
                kept.push(point);
            }
        }
        // Heights that differ by rounding alone must not decide the order.
        kept.sort_by_key(|point| (point.height * 1024.0).round() as u64);
        kept
    }

    /// Divides out the functional equations among distinct points. With `norms`, it also drops
    /// the points that cannot occur.
    pub(crate) fn finish(
        &self,
        mut points: Vec<Point>,
        mut norms: Option<Norms<'_>>,
    ) -> Result<(Vec<Point>, Vec<Rational>), Error> {
        let mut sift =
            |points: &mut Vec<Point>| norms.as_mut().map_or(Ok(()), |norms| norms.sift(points));
        sift(&mut points)?;
        let scales = rescale(&mut points, self.variables.len());
        functional::mark_redundant(&mut points, &self.variables)?;
        let count = points.len();
        points.retain(|point| point.has_part.contains(&true));
        if points.len() < count {
            sift(&mut points)?;
        }
        Ok((points, scales))
    }
}
