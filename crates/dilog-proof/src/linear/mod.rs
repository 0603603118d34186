//! Sparse linear algebra on five-term relations. A column is an orbit of points.

mod echelon;
mod residue;
mod solve;
mod sparsest;
#[cfg(test)]
mod tests;

pub(crate) use echelon::{Echelon, Rank, Sum};
pub(crate) use residue::Residue;
pub(crate) use solve::{Scalar, core, solve};
pub(crate) use sparsest::by_importance;

/// A relation: five orbits, each with a sign. The sign is 0 for the orbit of 1/2.
pub(crate) type Row = [(u32, i8); 5];

/// Orbits with their coefficients.
pub(crate) type Vector<T> = Vec<(u32, T)>;
