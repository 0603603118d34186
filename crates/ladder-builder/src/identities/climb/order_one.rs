//! Order 1: the multiplicative relations among the 1 − x and the variables, each proved.

use formula_mp::{ComplexBall, Formula};
use number_field::balls::{number, values};
use polylog_mp::polylog_ball;
use rug::Rational;

use super::candidates::missing;
use super::next_rung::both_parts;
use super::result::{Found, Identities};
use super::values::Completion;
use crate::Error;
use crate::identities::logarithms::{
    Fractions, Numbers, Part, Span, Subspace, logarithm, primitive,
};
use crate::identities::points::Points;

/// A first guess at how many of the 1 − x are independent. Too high a guess costs less than a second
/// search. Chosen on the reference sets.
const LIKELY_RANK: usize = 10;

/// The identities of one part, and the share of π or of a variable in each point's logarithm.
type Relations = (Found, Vec<(Option<usize>, Fractions)>);

impl<'a> Identities<'a> {
    pub(crate) fn of_order_one(points: &'a Points) -> Result<Self, Error> {
        let _span = tracing::info_span!("rung", order = 1).entered();
        let completion = Completion {
            mu: Vec::new(),
            betas: vec![Rational::new()],
        };
        let mut completions = vec![completion; points.points.len()];
        let complex = points.points.iter().filter(|point| !point.is_real).count();
        let top = both_parts(complex, |part| relations(points, part))?.map(|(found, forms)| {
            // Li_1(x) = −log(1 − x), so the shares of the variables and of π are μ and β_1.
            for (variable, form) in forms {
                for (x, share) in form {
                    let Completion { mu, betas } = &mut completions[x];
                    match variable {
                        Some(j) => mu.push((j, share)),
                        None => betas[0] = share,
                    }
                }
            }
            found
        });
        Ok(Self {
            points,
            relations: top.iter().map(|found| found.identities.dimension()).sum(),
            rungs: Vec::new(),
            completions,
            top,
        })
    }
}

fn relations(points: &Points, part: Part) -> Result<Relations, Error> {
    let mut conditions = Vec::from_iter(missing(points, part, 1));
    let found = |conditions, rank| {
        Ok::<_, Error>(Found {
            identities: Subspace::kernel(points.points.len(), conditions)?,
            constants: Vec::new(),
            rank,
        })
    };
    let columns =
        Vec::from_iter((0..points.points.len()).filter(|&x| points.points[x].has(part, 1)));
    if columns.is_empty() {
        return Ok((found(conditions, 0)?, Vec::new()));
    }
    let is_own = |&j: &usize| points.variables[j].part == part;
    let own: Vec<usize> = (0..points.variables.len()).filter(is_own).collect();
    let variables = |bits| values(own.iter().map(|&j| &points.variables[j].formula), bits);
    let complements = |bits| {
        let xs = points.point_values(bits)?;
        let (one, mut numbers) = (ComplexBall::from(number(1, bits)), variables(bits)?);
        numbers.extend(columns.iter().map(|&column| &one - &xs[column]));
        Ok(numbers)
    };
    let logarithms = |bits| {
        let of = |numbers: Vec<_>| Vec::from_iter(numbers.iter().map(|z| logarithm(part, z)));
        // A logarithm is quicker than the series for Li_1, and an arctangent slower.
        if part == Part::Re {
            return complements(bits).map(of);
        }
        let (xs, mut logarithms) = (points.point_values(bits)?, of(variables(bits)?));
        for &column in &columns {
            logarithms.push(-polylog_ball(1, &xs[column], bits)?.im);
        }
        Ok(logarithms)
    };
    let heights = own.iter().map(|&j| points.variables[j].number.height());
    let height = |&column: &usize| points.points[column].height + points.degree as f64;
    let numbers = Numbers {
        degree: points.degree,
        heights: heights.chain(columns.iter().map(height)).collect(),
        values: &complements,
    };
    let rank = own.len() + LIKELY_RANK.min(columns.len() * 2 / 3).max(2);
    let complement = |&x: &usize| Formula::from(1) - points.points[x].formula.clone();
    let formulas = own.iter().map(|&j| points.variables[j].formula.clone());
    let formulas = Vec::from_iter(formulas.chain(columns.iter().map(complement)));
    let span = match Span::exactly(part, &formulas)? {
        Some(span) => span,
        None => Span::of_logarithms(part, &numbers, logarithms, rank)?,
    };
    let (offset, mut forms) = (part as usize, Vec::new());
    for (position, form) in span.into_forms(offset + own.len(), &columns) {
        if position < offset {
            forms.push((None, form));
        } else if let Some(&j) = own.get(position - offset) {
            forms.push((Some(j), form));
        } else {
            conditions.push(primitive(form));
        }
    }
    Ok((found(conditions, 1)?, forms))
}
