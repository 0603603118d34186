//! Integer relations, minimal polynomials and closed forms.

use std::path::PathBuf;

use polyladder::rug::Integer;
use polyladder::{Error, Finder, Identifier, Item, Notation};
use pyo3::prelude::*;

use crate::numbers::{Fraction, Given, Int};
use crate::work::{Reporter, run};

/// A search is brief if the digits times the square of the count of numbers are at most this.
const BRIEF: usize = 20_000;

#[derive(FromPyObject)]
pub struct Options(
    /// The degree of a polynomial.
    Option<usize>,
    /// Whether all relations are sought.
    bool,
    /// The largest norm, and the digits to trust.
    Option<Int>,
    Option<u32>,
    /// The folder of the checkpoint.
    Option<PathBuf>,
    /// Whether the result is wanted in full, as JSON too.
    bool,
);

/// The relations with their evidence; a bound; a candidate with its evidence and digits; the
/// guesses; the JSON.
type Searched = (
    Vec<(Vec<Int>, f64)>,
    Option<Int>,
    Option<(Vec<Int>, f64, u32)>,
    Vec<String>,
    String,
);

fn ints(row: Vec<Integer>) -> Vec<Int> {
    row.into_iter().map(Int).collect()
}

fn items(numbers: Vec<Given>) -> Result<Vec<Item>, Error> {
    numbers.into_iter().map(Given::into_item).collect()
}

#[pyfunction]
pub fn search(
    py: Python<'_>,
    numbers: Vec<Given>,
    options: Options,
    progress: Reporter<'_, '_>,
) -> PyResult<Searched> {
    let Options(degree, seeks_all, max_norm, digits, checkpoint, is_full) = options;
    // A formula may take any time, and so may an exact number, which has no digits to count.
    let are_floats = numbers.iter().all(|one| matches!(one, Given::Float(..)));
    let count = degree.map_or(numbers.len(), |degree| degree.saturating_add(1));
    let longest = numbers
        .iter()
        .filter_map(Given::float_digits)
        .max()
        .unwrap_or(0);
    let work = count.saturating_mul(count).saturating_mul(longest.max(15));
    let is_brief = are_floats && work <= BRIEF && checkpoint.is_none();
    run(py, is_brief, progress, move |watch| {
        let items = items(numbers)?;
        let mut finder = Finder::new().checkpoint(checkpoint);
        if !is_brief {
            finder = finder.watched_by(watch);
        }
        if let Some(Int(norm)) = max_norm {
            finder = finder.max_norm(norm);
        }
        if let Some(digits) = digits {
            finder = finder.digits(digits);
        }
        if !is_full {
            finder = finder.skip_others();
        }
        let finding = match (degree, &items[..]) {
            (Some(degree), [item]) => finder.polynomial(item, degree)?,
            _ if seeks_all => finder.all_relations(&items)?,
            _ => finder.relation(&items)?,
        };
        let json = is_full.then(|| finding.json(&items));
        let relations = finding.relations.into_iter();
        Ok((
            Vec::from_iter(relations.map(|one| (ints(one.coefficients), one.evidence))),
            finding.bound.map(|bound| Int(bound.norm)),
            (finding.candidate).map(|near| (ints(near.coefficients), near.evidence, near.digits)),
            finding.assumed,
            json.unwrap_or_default(),
        ))
    })
}

#[pyfunction]
pub fn within_tolerance(
    py: Python<'_>,
    numbers: Vec<Fraction>,
    tolerance: Fraction,
    limit: Option<Int>,
    progress: Reporter<'_, '_>,
) -> PyResult<Option<Vec<Int>>> {
    let numbers = Vec::from_iter(numbers.into_iter().map(|number| number.0));
    run(py, false, progress, move |watch| {
        let limit = limit.map(|limit| limit.0);
        let found = polyladder::within_tolerance(&numbers, &tolerance.0, limit.as_ref(), watch)?;
        Ok(found.map(ints))
    })
}

/// The formula, its LaTeX, its evidence, the guesses and the JSON.
type ClosedForm = (String, String, f64, Vec<String>, String);

/// The closed form, and any notes.
#[pyfunction]
pub fn identify(
    py: Python<'_>,
    number: Given,
    over: Option<Vec<Given>>,
    weight: Option<u32>,
    digits: Option<u32>,
    progress: Reporter<'_, '_>,
) -> PyResult<(Option<ClosedForm>, Vec<String>)> {
    run(py, false, progress, move |watch| {
        let (item, mut identifier) = (number.into_item()?, Identifier::new());
        if let Some(constants) = over {
            identifier = identifier.over(items(constants)?);
        }
        if let Some(weight) = weight {
            identifier = identifier.weight(weight);
        }
        if let Some(digits) = digits {
            identifier = identifier.digits(digits);
        }
        let result = identifier.identify_with(&item, watch)?;
        let json = result.json();
        let found = result.found.map(|found| {
            let (text, latex) = (
                found.formula.standalone(),
                found.formula.write(Notation::Latex),
            );
            (text, latex, found.evidence, result.assumed, json)
        });
        Ok((found, watch.notes()))
    })
}
