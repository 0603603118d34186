//! Climbs and verdicts.

use std::path::PathBuf;
use std::sync::mpsc;
use std::time::Duration;

use polyladder::{Claims, Error, Field, Form, Format, Formula, Reduction, Request};
use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;

use crate::work::{Reporter, run};

/// After an interrupt, the proofs that are done are waited for this long. Only their writing is left.
const WRITING_TIME: Duration = Duration::from_secs(30);

#[derive(FromPyObject)]
pub(crate) enum Subject {
    /// A polynomial, and a root.
    Base(String, Option<String>),
    /// Formulas, and the largest exponent if they are generators.
    Points(Vec<String>, Option<u32>),
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Options {
    twist: Option<u32>,
    order: Option<u32>,
    max_index: Option<u32>,
    rogers: bool,
    reduce: Option<String>,
    factor: Option<f64>,
    checkpoint: Option<PathBuf>,
}

impl Options {
    fn apply(self, request: Request) -> Request {
        let reduction = self.reduce.map(|name| match name.as_str() {
            "zeta" => Reduction::Zeta,
            "bernoulli" => Reduction::Bernoulli,
            _ => Reduction::Terms,
        });
        request
            .twist(self.twist)
            .order(self.order)
            .max_index(self.max_index)
            .form(if self.rogers { Form::Rogers } else { Form::Li })
            .reduce(reduction)
            .factor(self.factor.map(Duration::from_secs_f64))
            .checkpoint(self.checkpoint)
    }
}

/// The result in the formats JSON, plain, LaTeX and GP; each identity in LaTeX; and the notes.
type Climbed = ([String; 4], Vec<String>, Vec<String>);

#[pyfunction]
pub(crate) fn climb(
    py: Python<'_>,
    subject: Subject,
    options: Options,
    progress: Reporter<'_, '_>,
) -> PyResult<Climbed> {
    run(py, false, progress, move |watch| {
        let request = match subject {
            Subject::Base(text, root) => {
                Request::base(Field::read(&text, root.as_deref())?.base(watch)?)
            }
            Subject::Points(texts, exponents) => {
                let formulas = texts.iter().map(|text| text.parse());
                let formulas = formulas.collect::<Result<Vec<Formula>, _>>()?;
                match exponents {
                    Some(exponents) => Request::generators(formulas, exponents),
                    None => Request::points(formulas),
                }
            }
        };
        let result = options.apply(request).run(watch)?;
        let formats = [Format::Json, Format::Plain, Format::Latex, Format::Gp];
        Ok((
            formats.map(|format| result.write(format)),
            result.latex_equations(),
            watch.notes(),
        ))
    })
}

/// The JSON of the verdicts on the identities in `text`.
#[pyfunction]
pub(crate) fn verify(
    py: Python<'_>,
    text: String,
    digits: Option<u32>,
    checkpoint: Option<PathBuf>,
    progress: Reporter<'_, '_>,
) -> PyResult<String> {
    run(py, false, progress, move |watch| {
        let claims = claims(&text)?;
        let verdicts = claims.verify(digits, checkpoint.as_deref(), watch)?;
        Ok(claims.json(&verdicts, &claims.check_proofs(watch)?))
    })
}

/// The proofs of the identities in `text`, in the formats JSON, LaTeX and GP; and the exception that
/// interrupted the work, if one did.
#[pyfunction]
pub(crate) fn prove(
    py: Python<'_>,
    text: String,
    seconds: Option<f64>,
    progress: Reporter<'_, '_>,
) -> PyResult<([String; 3], Option<Py<PyBaseException>>)> {
    let (sender, receiver) = mpsc::channel();
    let ended = run(py, false, progress, move |watch| {
        let proofs = claims(&text)?.prove(seconds.map(Duration::from_secs_f64), watch)?;
        let [json, latex, gp] =
            [Format::Json, Format::Latex, Format::Gp].map(|one| proofs.write(one));
        let _ = sender.send([json?, latex?, gp?]);
        Ok(())
    });
    match (
        py.detach(move || receiver.recv_timeout(WRITING_TIME)),
        ended,
    ) {
        (Ok(texts), ended) => Ok((texts, ended.err().map(|error| error.into_value(py)))),
        (Err(_), Err(error)) => Err(error),
        (Err(_), Ok(())) => unreachable!("work that succeeds has sent its proofs"),
    }
}

fn claims(text: &str) -> Result<Claims, Error> {
    // One equation may be broken anywhere, where the lines of several would each start anew.
    let one = || text.parse().map(|one| Claims::Equations(vec![one]));
    Claims::read(text).or_else(|error| one().or(Err(error)))
}
