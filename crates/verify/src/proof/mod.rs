//! Proofs of dilogarithm identities: their format, and their exact check.
//!
//! The page `docs/proofs.md` of the repository has the argument, under the same five headings as
//! [`Proof::check`]. To referee the check, read `check`, `statement`, `expansion`, `formal_sum`,
//! `elimination` and `zero`, in that order.

mod canonical;
mod check;
mod elimination;
mod error;
mod expansion;
mod file;
mod formal_sum;
mod statement;
mod zero;

pub use check::Theorem;
pub use error::ProofError;
pub use file::{Method, Proof, ProofFile, Section, Status};
pub use statement::{Part, Statement};
