//! Fields, their relations, and surveys. Results cross as the JSON of the command.

use std::path::PathBuf;

use polyladder::read::{Entry, Text};
use polyladder::{CyclotomicBasis, Error, Field, Format, Row, Survey, formula_mp, poly_z};
use pyo3::prelude::*;

use crate::numbers::Fraction;
use crate::work::{Reporter, run};

/// The places of a Salem number, as in the command.
const ROOT_PLACES: usize = 20;

fn to_json(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("every key is a string or an integer")
}

fn from_json<T: serde::de::DeserializeOwned>(texts: &[String]) -> Result<Vec<T>, Error> {
    let values = texts.iter().map(|text| serde_json::from_str(text));
    let cause = |error| format!("a process has another version of polyladder: {error}");
    values
        .collect::<Result<_, _>>()
        .map_err(|error| Error::Input(cause(error)))
}

#[pyfunction]
pub(crate) fn field(
    py: Python<'_>,
    text: String,
    root: Option<String>,
    places: usize,
) -> PyResult<String> {
    run(py, false, None, move |watch| {
        Ok(Field::read(&text, root.as_deref())?
            .describe(places, watch)?
            .json())
    })
}

/// In the formats JSON, plain, LaTeX and GP.
#[pyfunction]
pub(crate) fn relations(
    py: Python<'_>,
    text: String,
    root: Option<String>,
    max_index: Option<u32>,
) -> PyResult<[String; 4]> {
    run(py, false, None, move |watch| {
        let base = polyladder::base(&text, root.as_deref())?;
        let basis = CyclotomicBasis::find(base, max_index, watch)?;
        let formats = [Format::Json, Format::Plain, Format::Latex, Format::Gp];
        Ok(formats.map(|format| basis.write(format)))
    })
}

/// The polynomial, the degree and the root of each.
#[pyfunction]
pub(crate) fn salem(
    py: Python<'_>,
    max_degree: usize,
    below: Fraction,
    progress: Reporter<'_, '_>,
) -> PyResult<Vec<(String, usize, String)>> {
    let (above, below) = below.0.into_numer_denom();
    let [above, below] = [above, below].map(|n| formula_mp::convert::to_malachite(&n));
    let below = poly_z::malachite::Rational::from_integers(above, below);
    run(py, false, progress, move |watch| {
        let numbers = poly_z::salem_numbers(max_degree, below, watch)?;
        let row = |base: &poly_z::Base| {
            let polynomial = base.minimal_polynomial().to_string();
            (polynomial, base.degree(), base.to_decimal(ROOT_PLACES))
        };
        Ok(numbers.iter().map(row).collect())
    })
}

#[derive(FromPyObject)]
pub(crate) enum Fields {
    Lines(Vec<String>),
    File(PathBuf),
}

/// Each entry of a list of fields as JSON, and the notes on the file. A `folder` that cannot take
/// their table is refused.
#[pyfunction]
pub(crate) fn entries(
    py: Python<'_>,
    fields: Fields,
    folder: Option<PathBuf>,
) -> PyResult<(Vec<String>, Vec<String>)> {
    run(py, false, None, move |watch| {
        let (entries, inputs) = match fields {
            Fields::Lines(lines) => {
                let entries = (1..).zip(&lines).map(|(n, s)| Entry::new(n, s));
                (entries.collect(), Vec::new())
            }
            Fields::File(path) => (Text::read(&path)?.fields(watch)?, vec![path]),
        };
        Survey::new().folder(folder)?.check_table(&inputs)?;
        Ok((entries.iter().map(to_json).collect(), watch.notes()))
    })
}

/// The row of each entry, as JSON.
#[pyfunction]
pub(crate) fn survey(
    py: Python<'_>,
    entries: Vec<String>,
    twist: Option<u32>,
    max_index: Option<u32>,
    folder: Option<PathBuf>,
    progress: Reporter<'_, '_>,
) -> PyResult<Vec<String>> {
    run(py, false, progress, move |watch| {
        let survey = Survey::new().twist(twist).max_index(max_index);
        let rows = survey.folder(folder)?.run(&from_json(&entries)?, watch)?;
        Ok(rows.iter().map(to_json).collect())
    })
}

#[pyfunction]
pub(crate) fn save_table(py: Python<'_>, rows: Vec<String>, folder: PathBuf) -> PyResult<()> {
    run(py, false, None, move |_| {
        let survey = Survey::new().folder(folder)?;
        survey.save_table(&from_json::<Row>(&rows)?)
    })
}
