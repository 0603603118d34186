//! Numbers as they cross, in binary.

use polyladder::formula_mp::{Ball, ComplexBall};
use polyladder::polylog_mp::digits_for_bits;
use polyladder::rug::integer::Order;
use polyladder::rug::{Float, Integer, Rational};
use polyladder::{Error, Formula, Item};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt, PyString};

/// A larger power of two would take memory and serve no request within the limits.
const MAX_EXPONENT: u64 = 1 << 26;

/// A Python `int` of any length.
pub(crate) struct Int(pub Integer);

impl<'py> FromPyObject<'_, 'py> for Int {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if let Ok(small) = object.extract::<i64>() {
            return Ok(Self(small.into()));
        }
        let bits: usize = object.call_method0("bit_length")?.extract()?;
        let bytes = object
            .abs()?
            .call_method1("to_bytes", (bits.div_ceil(8), "little"))?;
        let size = Integer::from_digits(bytes.cast::<PyBytes>()?.as_bytes(), Order::Lsf);
        Ok(Self(if object.lt(0)? { -size } else { size }))
    }
}

impl<'py> IntoPyObject<'py> for Int {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        if let Some(small) = self.0.to_i64() {
            return Ok(small.into_pyobject(py)?.into_any());
        }
        let bytes = PyBytes::new(py, &self.0.to_digits(Order::Lsf));
        let size = py
            .get_type::<PyInt>()
            .call_method1("from_bytes", (bytes, "little"))?;
        if self.0 < 0 { size.neg() } else { Ok(size) }
    }
}

/// A numerator and a denominator.
pub(crate) struct Fraction(pub Rational);

impl<'py> FromPyObject<'_, 'py> for Fraction {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let (Int(above), Int(below)) = object.extract()?;
        if below == 0 {
            return Err(PyValueError::new_err("a denominator is zero"));
        }
        Ok(Self((above, below).into()))
    }
}

/// m·2^e, as (m, e).
pub(crate) type Dyadic = (Int, i64);
/// m·2^e within r·2^f, as (m, e, r, f).
pub(crate) type Interval = (Int, i64, Int, i64);

fn dyadic(x: &Float) -> Dyadic {
    match x.to_integer_exp() {
        Some((mantissa, exponent)) if mantissa != 0 => (Int(mantissa), exponent.into()),
        _ => (Int(0.into()), 0),
    }
}

/// The real and the imaginary part.
pub(crate) fn parts(ball: &ComplexBall) -> [Interval; 2] {
    [&ball.re, &ball.im].map(|part| {
        let ((mid, exponent), (radius, scale)) = (dyadic(part.mid()), dyadic(&part.rad()));
        (mid, exponent, radius, scale)
    })
}

pub(crate) fn float((Int(mantissa), exponent): Dyadic) -> Result<Float, Error> {
    if exponent.unsigned_abs() >= MAX_EXPONENT {
        let cause = "a binary exponent is past the limit of 2^26";
        return Err(Error::Input(cause.into()));
    }
    Ok(Float::with_val(mantissa.significant_bits().max(2), mantissa) << exponent as i32)
}

pub(crate) fn ball(re: Interval, im: Interval) -> Result<ComplexBall, Error> {
    let part = |(mid, exponent, radius, scale): Interval| {
        Ok::<_, Error>(Ball::new(float((mid, exponent))?, float((radius, scale))?))
    };
    let (re, im) = (part(re)?, part(im)?);
    Ok(ComplexBall { re, im })
}

/// A number from Python.
pub(crate) enum Given {
    /// The two parts, and the bits of the precision.
    Float(Dyadic, Dyadic, u32),
    Ball(Interval, Interval),
    Fraction(Fraction),
    Text(String),
}

/// The shape tells the kind, which is quicker than trying each in turn.
impl<'py> FromPyObject<'_, 'py> for Given {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Ok(if object.is_instance_of::<PyString>() {
            Self::Text(object.extract()?)
        } else if object.len()? == 3 {
            let (re, im, bits) = object.extract()?;
            Self::Float(re, im, bits)
        } else if object.get_item(0)?.is_instance_of::<PyInt>() {
            Self::Fraction(object.extract()?)
        } else {
            let (re, im) = object.extract()?;
            Self::Ball(re, im)
        })
    }
}

impl Given {
    /// Reading a formula may take any time and other threads, so this belongs inside
    /// [`run`](crate::work::run).
    pub(crate) fn into_item(self) -> Result<Item, Error> {
        Ok(match self {
            Self::Float(re, im, bits) => Item::float(float(re)?, float(im)?, bits)?,
            Self::Ball(re, im) => Item::ball(ball(re, im)?)?,
            Self::Fraction(Fraction(value)) => Formula::from(value).into(),
            Self::Text(text) => text.parse()?,
        })
    }

    /// The digits of a float: those of its precision, or of its mantissa if that is longer.
    pub(crate) fn float_digits(&self) -> Option<usize> {
        let Self::Float((Int(re), _), (Int(im), _), precision) = self else {
            return None;
        };
        let used = |m: &Integer| m.significant_bits() - m.find_one(0).unwrap_or(0);
        Some(digits_for_bits(used(re).max(used(im)).max(*precision)) as usize)
    }
}
