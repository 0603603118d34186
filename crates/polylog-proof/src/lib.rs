#![doc = include_str!("../README.md")]

pub mod equations;
mod search;

pub use search::{Certificate, Difference, FormalSum, Search};
