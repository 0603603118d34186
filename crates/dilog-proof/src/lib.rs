#![doc = include_str!("../README.md")]

mod certificate;
#[doc(hidden)]
pub mod engine;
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

/// What the search from order 3 on shares with this one. It may change in any release.
#[doc(hidden)]
pub mod shared {
    pub use crate::goal::distribution::equation as distribution;
    pub use crate::goal::unity::roots_of_unity;
    pub use crate::linear::{Residue, Scalar, Vector, by_importance, core, solve};
    pub use crate::search::{FormalSum, LowPoints, Name, Point};
}
