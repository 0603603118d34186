#![doc = include_str!("../README.md")]

mod error;
mod identify;
mod numbers;
mod observer;
pub mod read;

pub use error::Error;
pub use formula_mp::{self, Formula, rug};
pub use identify::{Identification, Identifier, Match};
pub use numbers::{Finder, Finding, Item, Plausible, Sought, Store, approximate, within_tolerance};
pub use observer::{Observer, Progress};
pub use pslq_engine;
