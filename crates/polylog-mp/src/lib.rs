//! Polylogarithms and zeta values to any precision, with proven error bounds.
#![allow(dead_code)]

mod ball;
mod complex;
mod cost;
mod error;
mod family;
mod fixed;
mod limbs;
mod magnitude;
mod polylog;
mod rectangular;
mod threads;
mod zeta;

pub use ball::Ball;
pub use complex::ComplexBall;
pub use error::{Error, MAX_BITS, MAX_DIGITS, MAX_ORDER};
pub use family::{Combination, Family, PartialSum};
pub use rug;
pub use zeta::{z4m, z4p, zeta};
