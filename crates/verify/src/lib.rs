#![doc = include_str!("../README.md")]

mod equation;
mod error;
mod files;
mod ladder;
pub mod limits;
pub mod proof;
mod verdict;

pub use equation::{
    Convention, EQUATION_DIGITS, IdentitiesFile, NormBound, verify_as_written, verify_equation,
    verify_equations,
};
pub use error::CheckError;
pub use files::{FileError, FileKind};
pub use formula_mp::{self, Equation};
pub use ladder::{Check, Function, LadderError, LadderFile, State, read_ladders, verify};
pub use poly_z;
pub use polylog_mp::{Ball, rug};
pub use verdict::Verdict;
pub use work_observer;
