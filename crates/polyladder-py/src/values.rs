//! Values of formulas and of polylogarithms.

use polyladder::formula_mp::{Ball, ComplexBall};
use polyladder::polylog_mp::{self, digits_for_bits};
use polyladder::rug::Float;
use polyladder::{Error, Formula, Item, ladder_builder};
use pyo3::prelude::*;

use crate::numbers::{self, Given, Interval, parts};
use crate::work::{raise, run};

/// A polylogarithm of up to this many bits and this order takes a millisecond or so.
const BRIEF_BITS: u32 = 4000;
pub(crate) const BRIEF_ORDER: u32 = 50;

pub(crate) fn failed(error: polylog_mp::Error) -> Error {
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
