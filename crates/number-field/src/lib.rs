#![doc = include_str!("../README.md")]

mod conjugates;
mod cosines;
mod cyclotomic;
mod embeddings;
mod error;
mod order;
mod presentation;
mod rounding;

pub use error::Error;
pub use formula_mp;
pub use order::{Order, Prime};
pub use presentation::Presentation;

// The rest is shared with the searches, and is no part of the interface.
#[doc(hidden)]
pub mod balls;
#[doc(hidden)]
pub use {
    conjugates::Conjugates,
    embeddings::Embeddings,
    rounding::{MAX_NORM_BITS, only_integer},
};
