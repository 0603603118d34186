#![doc = include_str!("../README.md")]

mod observer;
mod progress;

pub use observer::{Deadline, Observer, Part};
pub use progress::{Cancelled, Progress};
