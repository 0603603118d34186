//! Many numbers in terms of one basis.

use std::path::PathBuf;

use polyladder::{Error, Fitter, Item, Notation, closed_forms, fit_with_checkpoint};
use pyo3::prelude::*;

use crate::numbers::{Given, Int};
use crate::work::{Reporter, run};

type Labelled = (Option<String>, Given);

#[derive(IntoPyObject)]
pub(crate) struct Fitting {
    basis: Vec<String>,
    /// Positions in the basis.
    dependent: Vec<usize>,
    fits: Vec<Fit>,
    assumed: Vec<String>,
    json: String,
}

#[derive(IntoPyObject)]
struct Fit {
    label: String,
    found: Option<Combination>,
    norm_bound: Option<Int>,
}

#[derive(IntoPyObject)]
struct Combination {
    coefficients: Vec<(Int, Int)>,
    formula: String,
    latex: String,
    evidence: f64,
    holds_to: Option<u32>,
}

impl From<closed_forms::Fit> for Fit {
    fn from(fit: closed_forms::Fit) -> Self {
        let latex = fit.equation().map(|one| one.write(Notation::Latex));
        let norm_bound = fit.found.as_ref().err().cloned().map(Int);
        let combination = |found: closed_forms::Combination| {
            let fractions = found.coefficients.into_iter().map(|c| c.into_numer_denom());
            Combination {
                coefficients: fractions.map(|(p, q)| (Int(p), Int(q))).collect(),
                formula: found.formula.standalone(),
                latex: latex.unwrap_or_default(),
                evidence: found.evidence,
                holds_to: found.agreement.map(|agreement| agreement.digits),
            }
        };
        Self {
            label: fit.label,
            found: fit.found.ok().map(combination),
            norm_bound,
        }
    }
}

fn items(numbers: Vec<Labelled>) -> Result<Vec<Item>, Error> {
    let item = |(label, number): Labelled| {
        let item = number.into_item()?;
        Ok(match label {
            Some(label) => item.labelled(&label),
            None => item,
        })
    };
    numbers.into_iter().map(item).collect()
}

#[pyfunction]
pub(crate) fn fit(
    py: Python<'_>,
    targets: Vec<Labelled>,
    basis: Vec<Labelled>,
    digits: Option<u32>,
    checkpoint: Option<PathBuf>,
    progress: Reporter<'_, '_>,
) -> PyResult<Fitting> {
    run(py, false, progress, move |watch| {
        let (targets, basis, mut fitter) = (items(targets)?, items(basis)?, Fitter::new());
        if let Some(digits) = digits {
            fitter = fitter.digits(digits);
        }
        let fitting = fit_with_checkpoint(fitter, &targets, &basis, checkpoint.as_deref(), watch)?;
        Ok(Fitting {
            json: fitting.json(),
            basis: fitting.basis,
            dependent: fitting.dependent_positions,
            fits: fitting.fits.into_iter().map(Fit::from).collect(),
            assumed: fitting.assumed,
        })
    })
}
