#![doc = include_str!("../README.md")]

mod ball;
mod complex;
mod cost;
mod digits;
mod elementary;
mod error;
mod family;
mod fixed;
mod floats;
mod limbs;
mod magnitude;
mod operators;
mod polylog;
mod product;
mod rectangular;
mod threads;
mod tile;
mod zeta;

pub use ball::Ball;
pub use complex::ComplexBall;
pub use digits::{Digits, bits_for_digits, digits_for_bits, polylog, zeta_digits};
pub use error::{Error, MAX_BITS, MAX_DIGITS, MAX_ORDER};
pub use family::{Combination, Family, PartialSum, shared_real_parts};
pub use floats::{FloatPolylog, polylog_rounded};
pub use num_complex;
pub use operators::MachineInteger;
pub use polylog::{Polylogs, polylog_ball, polylogs_up_to, rogers, single_valued};
pub use rug;
pub use zeta::bernoulli::bernoulli;
pub use zeta::l_values::{dirichlet, hurwitz, polygamma};
pub use zeta::{lambert_minus, lambert_plus, zeta};
