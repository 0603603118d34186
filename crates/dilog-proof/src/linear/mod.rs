//! Sparse linear algebra on five-term relations. A column is an orbit of points.

mod echelon;
mod residue;
mod solve;
mod sparsest;
#[cfg(test)]
mod tests;

pub use echelon::Echelon;
pub use residue::Residue;
pub use solve::{core, solve};
pub use sparsest::by_importance;

/// A relation: five orbits, each with a sign. The sign is 0 for the orbit of 1/2.
pub type Row = [(u32, i8); 5];

/// Orbits with their coefficients.
pub type Vector<T> = Vec<(u32, T)>;
