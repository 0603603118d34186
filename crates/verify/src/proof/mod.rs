//! Proofs of polylogarithm identities: their format, and their exact check.
//!
//! The page `docs/proofs.md` of the repository has the argument, under the same five headings as
//! [`Proof::check`]. To referee the check, read `check`, `statement`, `expansion`, `disguise`, `derivatives`,
//! `sections`, `points`, `formal_sum`, `functional`, `elimination` and `zero`, in that order.

mod canonical;
mod check;
mod derivatives;
mod disguise;
#[doc(hidden)]
pub mod elimination;
mod error;
mod expansion;
mod file;
mod formal_sum;
mod functional;
mod orbit_index;
mod points;
mod sections;
mod statement;
mod zero;

pub use check::Theorem;
pub use derivatives::{Part, Product};
pub(crate) use disguise::without_disguises;
pub use error::ProofError;
pub use file::{
    FunctionalEquation, Method, Powers, Proof, ProofFile, RationalEquation, Section,
    Specialisation, Status,
};
pub use statement::{Statement, order};
