#![doc = include_str!("../README.md")]

mod climb;
#[cfg(feature = "command")]
#[cfg_attr(fuzzing, allow(dead_code))]
mod command;
mod error;
mod field;
mod judge;
mod observer;
mod prove;
pub mod read;
mod store;
mod survey;
mod threads;
mod write;

pub use climb::{Climbed, Request, Summary};
pub use closed_forms::{
    self, Finder, Finding, Fitter, Fitting, Identification, Identifier, Item, Match,
};
#[cfg(feature = "command")]
pub use command::run_command;
pub use dilog_proof;
pub use error::Error;
pub use field::{CyclotomicBasis, Description, Field, base};
pub use formula_mp::{self, Equation, Formula, Notation, rug};
pub use judge::{Checked, Claims};
pub use ladder_builder::{self, Form, Reduction, cyclo_norms};
pub use observer::{Observer, Progress};
pub use poly_z::{self, Base};
pub use polylog_mp;
pub use polylog_proof;
pub use prove::Proofs;
pub use pslq_engine;
pub use store::{find_with_checkpoint, fit_with_checkpoint};
pub use survey::{Row, Survey};
pub use threads::thread_count;
pub use verify::{self, LadderFile, Verdict};
pub use work_observer;
pub use write::Format;
pub use write::proof::{certificate_text, equation_titles};
