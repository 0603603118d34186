#![doc = include_str!("../README.md")]

mod error;
mod fit;
mod identify;
mod numbers;
pub mod read;

pub use error::Error;
pub use fit::{Combination, Fit, Fitter, Fitting, MAX_TARGETS};
pub use formula_mp::{self, Formula, rug};
pub use identify::{Identification, Identifier, Match, Short};
pub use numbers::{Agreement, Finder, Finding, Item, Plausible, Sought, approximate};
pub use pslq_engine;
pub use work_observer::{self, Observer, Progress};
