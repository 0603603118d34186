//! Polylogarithms of machine floats, alone and in arrays.

use std::iter::zip;

use polyladder::Progress;
use polyladder::polylog_mp::num_complex::Complex64;
use polyladder::polylog_mp::{self, FloatPolylog};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyByteArray, PyBytes, PyComplex, PyFloat};
use rayon::prelude::*;

use crate::values::{BRIEF_ORDER, failed};
use crate::work::run;

/// The elements of an array between two looks at whether the work is cancelled.
const CHUNK: usize = 512;
/// So many elements take less time than waking a thread, if their orders have tables.
const BRIEF_ELEMENTS: usize = 8192;

/// `None` unless the order is an integer within the limit, and the point a finite `float` or `complex`.
#[pyfunction]
pub(crate) fn polylog_double<'py>(
    order: &Bound<'py, PyAny>,
    point: &Bound<'py, PyAny>,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    let Some((order, function, z)) = read(order, point) else {
        return Ok(None);
    };
    let py = point.py();
    let [re, im] = match function.by_tables(z) {
        Some(value) => [value.re, value.im],
        None => run(py, order.unsigned_abs() <= BRIEF_ORDER, None, move |_| {
            function.double(z.re, z.im).map_err(failed)
        })?,
    };
    Ok(Some(if im == 0.0 && point.is_instance_of::<PyFloat>() {
        PyFloat::new(py, re).into_any()
    } else {
        PyComplex::from_doubles(py, re, im).into_any()
    }))
}

fn read(
    order: &Bound<'_, PyAny>,
    point: &Bound<'_, PyAny>,
) -> Option<(i32, FloatPolylog, Complex64)> {
    let z = match point.cast::<PyFloat>() {
        Ok(x) => x.value().into(),
        Err(_) => {
            let z = point.cast::<PyComplex>().ok()?;
            Complex64::new(z.real(), z.imag())
        }
    };
    let order = order.extract().ok().filter(|_| z.is_finite())?;
    Some((order, FloatPolylog::new(order).ok()?, z))
}

/// What the elements of an array are.
#[derive(Clone, Copy)]
struct Kind {
    is_complex: bool,
    /// Whether each part is to be rounded as for a `float32`.
    is_single: bool,
}

/// `points` and the result are arrays of `complex128` if `is_complex`. Otherwise they are of `float64`, and the result
/// is `None` if a value is not real. `orders` is one for all, or an array with an `int32` for each point.
#[pyfunction]
pub(crate) fn polylog_array<'py>(
    py: Python<'py>,
    orders: &Bound<'py, PyAny>,
    points: PyBackedBytes,
    is_complex: bool,
    is_single: bool,
) -> PyResult<Option<Bound<'py, PyByteArray>>> {
    let kind = Kind {
        is_complex,
        is_single,
    };
    let orders = match orders.cast::<PyBytes>() {
        Ok(bytes) => {
            let words = bytes.as_bytes().as_chunks().0.iter();
            Vec::from_iter(words.map(|&n| i32::from_ne_bytes(n)))
        }
        Err(_) => vec![orders.extract()?],
    };
    if !is_complex && meets_cut(&orders, points.as_chunks().0) {
        return Ok(None);
    }
    let is_brief = points.len() <= BRIEF_ELEMENTS * kind.bytes()
        && orders
            .iter()
            .all(|n| n.unsigned_abs() <= FloatPolylog::MAX_TABLE_ORDER);
    let values = run(py, is_brief, None, move |watch| {
        let (mut values, size) = (vec![0; points.len()], CHUNK * kind.bytes());
        let chunk = |(index, values): (usize, &mut [u8])| {
            let points = &points[index * size..][..values.len()];
            let own = orders.chunks(CHUNK).nth(index).unwrap_or(&orders);
            kind.evaluate(own, points, values).map_err(failed)?;
            Ok::<_, polyladder::Error>(Progress::new("polylog", &"").report(watch)?)
        };
        if is_brief {
            values.chunks_mut(size).enumerate().try_for_each(chunk)?;
        } else {
            values
                .par_chunks_mut(size)
                .enumerate()
                .try_for_each(chunk)?;
        }
        Ok(values)
    })?;
    Ok(Some(PyByteArray::new(py, &values)))
}

fn meets_cut(orders: &[i32], points: &[[u8; 8]]) -> bool {
    let is_beyond = |x: &[u8; 8]| (1f64.next_up()..f64::INFINITY).contains(&f64::from_ne_bytes(*x));
    match orders {
        [order] => *order > 0 && points.iter().fold(false, |any, x| any | is_beyond(x)),
        _ => zip(orders, points).any(|(&order, x)| order > 0 && is_beyond(x)),
    }
}

impl Kind {
    fn bytes(self) -> usize {
        if self.is_complex { 16 } else { 8 }
    }

    /// Each run of equal orders is one slice.
    fn evaluate(
        self,
        orders: &[i32],
        points: &[u8],
        values: &mut [u8],
    ) -> Result<(), polylog_mp::Error> {
        let (each, mut start) = (points.len() / orders.len(), 0);
        for equal in orders.chunk_by(|a, b| a == b) {
            let bytes = start..start + each * equal.len();
            start = bytes.end;
            let (points, values) = (&points[bytes.clone()], &mut values[bytes]);
            self.one_order(
                FloatPolylog::new(equal[0])?,
                points.as_chunks().0,
                values.as_chunks_mut().0,
            );
        }
        Ok(())
    }

    fn one_order(self, function: FloatPolylog, points: &[[u8; 8]], values: &mut [[u8; 8]]) {
        let single = |z: Complex64| match function.single(z.re as f32, z.im as f32) {
            Ok([re, im]) => Complex64::new(re.into(), im.into()),
            Err(_) => function.complex(z),
        };
        if self.is_complex {
            let read = |z: &[[u8; 8]; 2]| {
                Complex64::new(f64::from_ne_bytes(z[0]), f64::from_ne_bytes(z[1]))
            };
            let zs = Vec::from_iter(points.as_chunks().0.iter().map(read));
            let mut own = zs.clone();
            if self.is_single {
                own.iter_mut().for_each(|z| *z = single(*z));
            } else {
                function.complexes(&zs, &mut own);
            }
            for (value, z) in zip(values.as_chunks_mut().0, own) {
                *value = [z.re, z.im].map(f64::to_ne_bytes);
            }
        } else {
            let xs = Vec::from_iter(points.iter().map(|&x| f64::from_ne_bytes(x)));
            let mut own = xs.clone();
            if self.is_single {
                own.iter_mut().for_each(|x| *x = single((*x).into()).re);
            } else {
                function.real_parts(&xs, &mut own);
            }
            zip(values, own).for_each(|(value, x)| *value = x.to_ne_bytes());
        }
    }
}
