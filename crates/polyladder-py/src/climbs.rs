//! Climbs and verdicts.

use std::collections::BTreeMap;

use polyladder::ladder_builder::{Climber, Form, IdentityClimber, Points, Relations, Rung};
use polyladder::verify::{self as judge, Check};
use polyladder::{Equation, Error, Formula, Ladders, Notation, write};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::work::{Watch, raise, run};

/// The counts, the equations as text and as LaTeX, and whether every index was covered.
type Climbed = (BTreeMap<u32, usize>, Vec<String>, Vec<String>, bool);

fn climbed(
    rungs: &[Rung],
    equations: impl Iterator<Item = (String, Equation)>,
    is_complete: bool,
) -> Climbed {
    let (texts, latex) = equations
        .map(|(text, equation)| (text, equation.write(Notation::Latex)))
        .unzip();
    (Rung::counts(rungs), texts, latex, is_complete)
}

fn report(watch: &Watch, rungs: &[Rung]) -> std::ops::ControlFlow<()> {
    let count = rungs.last().map_or(0, |rung| rung.ladders);
    watch.report(format!("order {}: {count} found", rungs.len() + 1))
}

fn at_points(points: &Points, order: Option<u32>, watch: &Watch) -> Result<Climbed, Error> {
    let climber = IdentityClimber::new(points).up_to(order.unwrap_or(u32::MAX));
    let found = climber
        .observe(|so_far| report(watch, so_far.rungs()))
        .climb()?;
    let plain = |equation: Equation| {
        let equation = equation.without_names();
        (equation.to_string(), equation)
    };
    Ok(climbed(
        found.rungs(),
        found.equations()?.into_iter().map(plain),
        false,
    ))
}

#[pyfunction]
pub fn climb(
    py: Python<'_>,
    field: (String, Option<String>),
    twist: Option<u32>,
    order: Option<u32>,
    max_index: Option<u32>,
    progress: Option<&Bound<'_, PyAny>>,
) -> PyResult<Climbed> {
    run(py, false, progress, move |watch| {
        let base = polyladder::base(&field.0, field.1.as_deref())?;
        if let Some(twist) = twist {
            let max_index = max_index.unwrap_or_else(|| Points::default_max_index(&base));
            return at_points(&Points::twisted(&base, twist, max_index)?, order, watch);
        }
        let relations = Relations::find(&base, max_index)?;
        let climber = Climber::new(&base, &relations.basis).up_to(order.unwrap_or(u32::MAX));
        let climb = climber
            .observe(|so_far| report(watch, so_far.rungs()))
            .climb()?;
        let ladders = Ladders::new(&base, &climb, climb.ladders(Form::Li))?;
        let equations = ladders.files().iter().map(|file| {
            let [plain, greek] =
                ["a", "alpha"].map(|name| write::formula::ladder(file, &Formula::symbol(name)));
            (write::formula::with_base(&plain, &base), greek)
        });
        Ok(climbed(climb.rungs(), equations, relations.is_complete))
    })
}

/// With `group`, the largest exponent and the twist, the formulas are generators.
#[pyfunction]
pub fn identities(
    py: Python<'_>,
    formulas: Vec<String>,
    group: Option<(u32, u32)>,
    order: Option<u32>,
    progress: Option<&Bound<'_, PyAny>>,
) -> PyResult<Climbed> {
    let formulas = formulas
        .iter()
        .map(|text| text.parse())
        .collect::<Result<Vec<Formula>, _>>()
        .map_err(raise)?;
    run(py, false, progress, move |watch| {
        let points = match group {
            Some((exponents, twist)) => Points::generated(&formulas, exponents, twist)?,
            None => Points::new(&formulas)?,
        };
        at_points(&points, order, watch)
    })
}

/// Whether each holds, and to how many places. `text` is an equation, or JSON with ladders.
#[pyfunction]
pub fn verify(py: Python<'_>, text: String, digits: Option<u32>) -> PyResult<Vec<(bool, i64)>> {
    let summary = |verdict: judge::Verdict| (verdict.holds(), verdict.places());
    if serde_json::from_str::<serde_json::Value>(&text).is_err() {
        let equation: Equation = text.parse().map_err(raise)?;
        let digits = digits.unwrap_or(judge::EQUATION_DIGITS);
        return run(py, false, None, move |_| {
            Ok(vec![summary(judge::verify_equation(&equation, digits)?)])
        });
    }
    let ladders =
        judge::read_ladders(&text).map_err(|error| PyValueError::new_err(error.to_string()))?;
    run(py, false, None, move |watch| {
        let check = |ladder| {
            Ok(summary(
                Check::new(ladder, digits)?.run_with(|_| watch.report(String::new()))?,
            ))
        };
        ladders.iter().map(check).collect()
    })
}
