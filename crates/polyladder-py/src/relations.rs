//! Integer relations, minimal polynomials and closed forms.
//!
//! Options and results cross as dictionaries, whose keys are the names of the fields here.

use std::path::PathBuf;

use polyladder::closed_forms::{self, Finder, Finding, Item, Plausible, Sought, pslq_engine};
use polyladder::rug::Integer;
use polyladder::{Error, find_with_checkpoint};
use pyo3::prelude::*;

use crate::numbers::{Fraction, Given, Int};
use crate::work::{Reporter, run};

/// A search is brief if the digits times the square of the count of numbers are at most this. Fewer
/// digits than a double's take no less time.
const BRIEF_WORK: usize = 20_000;
const DOUBLE_DIGITS: usize = 15;
/// Among more numbers than these, the enumeration up to a height may be long, however few the digits.
const BRIEF_ENUMERATION: usize = 12;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Options {
    /// If it is given, a polynomial is sought for the one number.
    degree: Option<usize>,
    seeks_all: bool,
    max_norm: Option<Int>,
    digits: Option<u32>,
    checkpoint: Option<PathBuf>,
}

#[derive(IntoPyObject)]
pub(crate) struct Searched {
    relations: Vec<Relation>,
    norm_bound: Option<Int>,
    candidate: Option<Relation>,
    candidate_digits: Option<u32>,
    assumed: Vec<String>,
    json: String,
}

#[derive(IntoPyObject)]
struct Relation {
    coefficients: Vec<Int>,
    evidence: f64,
    holds_to: Option<u32>,
}

impl Searched {
    fn new(finding: Finding, items: &[Item]) -> Self {
        let relation = |coefficients, evidence, holds_to| Relation {
            coefficients: ints(coefficients),
            evidence,
            holds_to,
        };
        let json = finding.json(items);
        let relations = finding.relations.into_iter().zip(finding.agreements);
        Self {
            relations: Vec::from_iter(relations.map(|(one, agreement)| {
                relation(
                    one.coefficients,
                    one.evidence,
                    agreement.map(|how_far| how_far.digits),
                )
            })),
            norm_bound: finding.bound.map(|bound| Int(bound.norm)),
            candidate_digits: finding.candidate.as_ref().map(|near| near.digits),
            candidate: (finding.candidate).map(|near| {
                relation(
                    near.coefficients,
                    near.evidence,
                    (!near.within_errors).then_some(near.digits),
                )
            }),
            assumed: finding.assumed,
            json,
        }
    }
}

fn ints(row: Vec<Integer>) -> Vec<Int> {
    row.into_iter().map(Int).collect()
}

fn items(numbers: Vec<Given>) -> Result<Vec<Item>, Error> {
    numbers.into_iter().map(Given::into_item).collect()
}

/// How many numbers the search has.
fn count(numbers: &[Given], degree: Option<usize>) -> usize {
    degree.map_or(numbers.len(), |degree| degree.saturating_add(1))
}

/// Only floats can be brief. A formula may take any time, and an exact number has no digits to count.
fn is_brief(numbers: &[Given], count: usize) -> bool {
    let work = |digits: usize| {
        count
            .saturating_pow(2)
            .saturating_mul(digits.max(DOUBLE_DIGITS))
    };
    let is_small = |number: &Given| {
        number
            .float_digits()
            .is_some_and(|digits| work(digits) <= BRIEF_WORK)
    };
    numbers.iter().all(is_small)
}

#[pyfunction]
pub(crate) fn search(
    py: Python<'_>,
    numbers: Vec<Given>,
    options: Options,
    progress: Reporter<'_, '_>,
) -> PyResult<Searched> {
    let is_brief =
        is_brief(&numbers, count(&numbers, options.degree)) && options.checkpoint.is_none();
    run(py, is_brief, progress, move |watch| {
        let items = items(numbers)?;
        let mut finder = Finder::new();
        if !is_brief {
            finder = finder.watched_by(watch);
        }
        if let Some(Int(norm)) = options.max_norm {
            finder = finder.max_norm(norm);
        }
        if let Some(digits) = options.digits {
            finder = finder.digits(digits);
        }
        let sought = match options.degree {
            Some(degree) => Sought::Polynomial(degree),
            None if options.seeks_all => Sought::All,
            None => Sought::One,
        };
        let folder = options.checkpoint.as_deref();
        let finding = find_with_checkpoint(finder, (&items, None), sought, folder, watch)?;
        Ok(Searched::new(finding, &items))
    })
}

/// The coefficients, and their evidence if it is weak.
#[pyfunction]
pub(crate) fn plausible(
    py: Python<'_>,
    numbers: Vec<Given>,
    degree: Option<usize>,
    height: Option<Int>,
    progress: Reporter<'_, '_>,
) -> PyResult<Option<(Vec<Int>, Option<f64>)>> {
    let count = count(&numbers, degree);
    let is_brief = is_brief(&numbers, count) && (height.is_none() || count <= BRIEF_ENUMERATION);
    run(py, is_brief, progress, move |watch| {
        let height = height.map(|height| height.0);
        let observer = (!is_brief).then_some(watch as _);
        let found = Plausible::find(&items(numbers)?, degree, height.as_ref(), observer)?;
        Ok(found.map(|found| (ints(found.coefficients), found.weak_evidence)))
    })
}

#[pyfunction]
pub(crate) fn within_tolerance(
    py: Python<'_>,
    numbers: Vec<Fraction>,
    tolerance: Fraction,
    height: Option<Int>,
    progress: Reporter<'_, '_>,
) -> PyResult<Option<Vec<Int>>> {
    let numbers = Vec::from_iter(numbers.into_iter().map(|number| number.0));
    run(py, false, progress, move |watch| {
        let height = height.map(|height| height.0);
        let found = pslq_engine::within_tolerance(&numbers, &tolerance.0, height.as_ref(), watch)
            .map_err(closed_forms::Error::from)?;
        Ok(found.map(ints))
    })
}
