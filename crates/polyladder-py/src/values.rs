//! Values of formulas and of polylogarithms.

use polyladder::formula_mp::{Ball, ComplexBall};
use polyladder::polylog_mp::{self, FloatPolylog, digits_for_bits};
use polyladder::rug::Float;
use polyladder::{Error, Formula, Item, Progress, ladder_builder};
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use rayon::prelude::*;

use crate::numbers::{self, Given, Interval, parts};
use crate::work::{raise, run};

/// A polylogarithm of up to this many bits and this order takes a millisecond or so.
const BRIEF_BITS: u32 = 4000;
const BRIEF_ORDER: u32 = 50;
/// The elements of an array between two looks at whether the work is cancelled.
const CHUNK: usize = 256;

fn failed(error: polylog_mp::Error) -> Error {
    ladder_builder::Error::from(error).into()
}

fn value(formula: &Formula, bits: u32) -> Result<[Interval; 2], Error> {
    Ok(parts(&formula.evaluate_parts(digits_for_bits(bits) + 2)?))
}

#[pyfunction]
pub(crate) fn evaluate(py: Python<'_>, formula: String, bits: u32) -> PyResult<[Interval; 2]> {
    run(py, false, None, move |_| value(&formula.parse()?, bits))
}

/// Whether a search takes this float as exact, as it does 0.5.
#[pyfunction]
pub(crate) fn is_exact(py: Python<'_>, number: Given) -> PyResult<bool> {
    let digits = number.float_digits();
    run(py, digits.is_some(), None, move |_| {
        let values = Item::values(&[number.into_item()?], digits.unwrap_or(1) as u32)?;
        Ok(values[0].is_exact())
    })
}

/// A ball gives a ball. A float is exact, and each part of its value is correctly rounded.
#[pyfunction]
pub(crate) fn polylog(
    py: Python<'_>,
    order: i32,
    point: Given,
    bits: u32,
) -> PyResult<[Interval; 2]> {
    let is_brief = |re: &Float, im: &Float| {
        let is_short = |x: &Float| x.prec() <= BRIEF_BITS && x.get_exp().unwrap_or(0).abs() < 1000;
        bits <= BRIEF_BITS && order.unsigned_abs() <= BRIEF_ORDER && is_short(re) && is_short(im)
    };
    match point {
        Given::Float(re, im, _) => {
            let (re, im) = (
                numbers::float(re).map_err(raise)?,
                numbers::float(im).map_err(raise)?,
            );
            run(py, is_brief(&re, &im), None, move |_| {
                let value = polylog_mp::polylog_rounded(order, &re, &im, bits).map_err(failed)?;
                let [re, im] = value.map(|part| Ball::new(part, Float::new(2)));
                Ok(parts(&ComplexBall { re, im }))
            })
        }
        Given::Ball(re, im) => {
            let z = numbers::ball(re, im).map_err(raise)?;
            run(py, is_brief(z.re.mid(), z.im.mid()), None, move |_| {
                let value = polylog_mp::polylog_ball(order, &z, bits).map_err(failed)?;
                Ok(parts(&value))
            })
        }
        exact => run(py, false, None, move |_| {
            value(&exact.into_item()?.formula().polylog(order), bits)
        }),
    }
}

/// `points` and the result are arrays of `complex128`. With `is_single`, each part is rounded as for
/// a `float32`. An element without a value is NaN, and one at a pole is infinite.
#[pyfunction]
pub(crate) fn polylog_array<'py>(
    py: Python<'py>,
    order: i32,
    points: &[u8],
    is_single: bool,
) -> PyResult<Bound<'py, PyBytes>> {
    let mut bytes = points.to_vec();
    let bytes = run(py, false, None, move |watch| {
        let function = FloatPolylog::new(order).map_err(failed)?;
        let value = |[re, im]: [f64; 2]| {
            let value = if is_single {
                let value = function.single(re as f32, im as f32);
                value.map(|parts| parts.map(f64::from))
            } else {
                function.double(re, im)
            };
            match value {
                Ok(value) => value,
                Err(polylog_mp::Error::Pole) => [f64::INFINITY, 0.0],
                Err(_) => [f64::NAN, 0.0],
            }
        };
        let (elements, _) = bytes.as_chunks_mut::<8>().0.as_chunks_mut::<2>();
        elements.par_chunks_mut(CHUNK).try_for_each(|chunk| {
            for element in chunk {
                *element = value(element.map(f64::from_ne_bytes)).map(f64::to_ne_bytes);
            }
            Progress::new("polylog", &"").report(watch)
        })?;
        Ok(bytes)
    })?;
    Ok(PyBytes::new(py, &bytes))
}
