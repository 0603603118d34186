//! Equations between closed formulas, their numerical check, and the file that holds them.

mod check;
mod convention;
mod identities_file;

pub use check::{EQUATION_DIGITS, verify_as_written, verify_equation, verify_equations};
pub use convention::Convention;
pub use identities_file::{IdentitiesFile, NormBound};
