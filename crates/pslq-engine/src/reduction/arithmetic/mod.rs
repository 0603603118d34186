//! The numbers and matrices in which the methods compute.

pub(super) mod dense;
pub(super) mod digits;
pub(super) mod grid;
pub(super) mod kernel;
mod products;
pub(super) mod real;
