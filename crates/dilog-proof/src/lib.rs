#![doc = include_str!("../README.md")]

mod certificate;
mod error;
#[doc(hidden)]
pub mod goal;
mod linear;
mod prover;
mod search;
mod work;

pub use error::Error;
pub use prover::{Outcome, Prover};
pub use verify::proof::{Method, Proof, Status};
pub use verify::{self, Equation};
pub use work_observer;
