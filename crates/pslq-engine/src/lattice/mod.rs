//! Reduction and saturation of integer lattices, given by lists of rows.

mod enumeration;
mod exact;
mod saturation;

pub(crate) use enumeration::Region;
pub(crate) use exact::{reduce_exactly, shortest_square_bound};
pub(crate) use saturation::saturated;

use crate::matrix::{self, Matrix};
use crate::reduction::{Column, Lattice};
use crate::{Error, MAX_DIMENSION};
use rug::Integer;

/// An LLL-reduced basis (δ = 0.99, |μ| ≤ 1/2) of the lattice that `rows` generate.
///
/// The rows may be dependent. Nearly all the work is done by the multi-level iteration; a last
/// pass in exact arithmetic guarantees the result.
///
/// ```
/// use pslq_engine::{lll, rug::Integer};
///
/// let rows = [[1000, 1], [999, 1], [1999, 2]].map(|row| row.map(Integer::from).to_vec());
/// let basis = lll(&rows)?;
/// assert!(basis.len() == 2 && basis.iter().flatten().all(|x| *x.as_abs() <= 1));
/// # Ok::<(), pslq_engine::Error>(())
/// ```
///
/// # Errors
/// Rows of unequal length, or more than [`MAX_DIMENSION`] of them.
pub fn lll(rows: &[Vec<Integer>]) -> Result<Vec<Vec<Integer>>, Error> {
    let (n, width) = (rows.len(), checked_width(rows)?);
    if n > MAX_DIMENSION {
        return Err(Error::TooManyValues(n));
    }
    let bits = |entries: &[Integer]| {
        i64::from(
            entries
                .iter()
                .map(Integer::significant_bits)
                .max()
                .unwrap_or(0),
        )
    };
    let top = rows.iter().map(|row| bits(row)).max().unwrap_or(0);
    if top == 0 {
        return Ok(Vec::new());
    }
    // The rows are fed from their leading bits, beside an identity matrix that is reduced at the
    // start and negligible at the end.
    let steady = vec![
        Column {
            exponent: 0,
            onset: Column::NEVER
        };
        n
    ];
    let growing = vec![
        Column {
            exponent: -top,
            onset: 0
        };
        width
    ];
    let extended = rows
        .iter()
        .enumerate()
        .map(|(i, row)| matrix::unit_row(n, i).chain(row.iter().cloned()).collect());
    let mut lattice = Lattice {
        rows: extended.collect(),
        columns: [steady, growing].concat(),
        level: 0,
    };
    let rank = rank(rows);
    loop {
        let nonzero = lattice.rows.iter().filter(|row| bits(&row[n..]) > 0);
        let lag = nonzero
            .clone()
            .map(|row| bits(&row[..n]) + 16 - (bits(&row[n..]) + lattice.level - top))
            .max()
            .unwrap_or(0);
        if lag <= 0 && nonzero.count() == rank {
            break;
        }
        lattice.advance(lattice.level + lag.max(64));
    }
    lattice.polish();
    let basis = lattice
        .rows
        .into_iter()
        .map(|mut row| row.split_off(n))
        .filter(|row| bits(row) > 0);
    Ok(reduce_exactly(basis.collect()))
}

/// A basis of all the integer vectors in the span of `rows` over Q. It is not reduced.
///
/// ```
/// use pslq_engine::{rug::Integer, saturate};
///
/// let rows = [[1, 1, 2], [1, -1, 0]].map(|row| row.map(Integer::from).to_vec());
/// // Half the sum of the two rows, (1, 0, 1), is an integer vector too.
/// assert!(saturate(&rows)?.iter().any(|row| *row[2].as_abs() == 1));
/// # Ok::<(), pslq_engine::Error>(())
/// ```
///
/// # Errors
/// Rows of unequal length.
pub fn saturate(rows: &[Vec<Integer>]) -> Result<Vec<Vec<Integer>>, Error> {
    checked_width(rows)?;
    Ok(saturated(rows.to_vec()))
}

/// The reduction of independent rows, the slow way if the fast one fails.
pub(crate) fn reduced(rows: Matrix) -> Matrix {
    lll(&rows).unwrap_or_else(|_| reduce_exactly(rows))
}

fn rank(rows: &[Vec<Integer>]) -> usize {
    crate::echelon::DenseEchelon::new(Matrix::from(rows)).rank()
}

fn checked_width(rows: &[Vec<Integer>]) -> Result<usize, Error> {
    let width = rows.first().map_or(0, Vec::len);
    if rows.iter().any(|row| row.len() != width) {
        Err(Error::RaggedRows)
    } else {
        Ok(width)
    }
}
