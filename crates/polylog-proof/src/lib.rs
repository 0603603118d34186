#![doc = include_str!("../README.md")]

pub mod equations;
mod prover;
mod search;

pub use dilog_proof::{Equation, Error, Method, Outcome, Proof, Status, verify, work_observer};
pub use prover::Prover;
pub use search::{Certificate, Difference, FormalSum, Search};
