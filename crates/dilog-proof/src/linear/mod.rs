//! Sparse linear algebra on relations with whole coefficients. A column is an orbit of points.

mod by_orbit;
mod echelon;
mod residue;
mod solve;
mod sparsest;
#[cfg(test)]
mod tests;

pub(crate) use by_orbit::ByOrbit;
pub(crate) use echelon::{Echelon, Rank, Sum};
pub use residue::Residue;
pub use solve::{Scalar, core, solve};
pub use sparsest::by_importance;

/// A five-term relation: five orbits, each with a sign. The sign is 0 for the orbit of 1/2.
pub(crate) type Row = [(u32, i8); 5];

/// Orbits with their coefficients.
pub type Vector<T> = Vec<(u32, T)>;
