//! Closed forms.

use polyladder::closed_forms::{Identifier, Item};
use polyladder::{Error, Notation};
use pyo3::prelude::*;

use crate::numbers::Given;
use crate::work::{Reporter, run};

#[derive(IntoPyObject)]
pub(crate) struct Identified {
    found: Option<ClosedForm>,
    /// Why the search is undecided, if it is.
    shortfall: Option<String>,
    /// A sentence on the constants that are shorter than the number.
    caveat: Option<String>,
    assumed: Vec<String>,
    json: String,
}

#[derive(IntoPyObject)]
struct ClosedForm {
    formula: String,
    /// The same, with the value of each label in its place.
    resolved: String,
    latex: String,
    evidence: f64,
    holds_to: Option<u32>,
}

fn constant((label, number): (Option<String>, Given)) -> Result<Item, Error> {
    let item = number.into_item()?;
    Ok(match label {
        Some(label) => item.labelled(&label),
        None => item,
    })
}

#[pyfunction]
pub(crate) fn identify(
    py: Python<'_>,
    number: Given,
    over: Option<Vec<(Option<String>, Given)>>,
    weight: Option<u32>,
    digits: Option<u32>,
    progress: Reporter<'_, '_>,
) -> PyResult<Identified> {
    run(py, false, progress, move |watch| {
        let (item, mut identifier) = (number.into_item()?, Identifier::new());
        if let Some(constants) = over {
            let constants = constants.into_iter().map(constant);
            identifier = identifier.over(constants.collect::<Result<Vec<_>, _>>()?);
        }
        if let Some(weight) = weight {
            identifier = identifier.weight(weight);
        }
        if let Some(digits) = digits {
            identifier = identifier.digits(digits);
        }
        let result = identifier.watched_by(watch).identify(&item)?;
        Ok(Identified {
            json: result.json(),
            shortfall: result.shortfall(),
            caveat: result.caveat(),
            found: result.found.map(|found| ClosedForm {
                formula: found.labelled.standalone(),
                resolved: found.formula.standalone(),
                latex: found.labelled.write(Notation::Latex),
                evidence: found.evidence,
                holds_to: found.agreement.map(|extent| extent.digits),
            }),
            assumed: result.assumed,
        })
    })
}
