#![doc = include_str!("../README.md")]

// The modules form layers. Each uses only those before it:
// `limits`, `convert`, `error`, `location`, `memo`; `tree`; `naming`, `build`, `derived`, `arguments`, `linear`; `value`;
// `root`, `algebraic`, `simple_field`, `fourier`, `transcendental`, `weight`, `equation`; `read`; `write`.
mod algebraic;
mod arguments;
mod build;
pub mod convert;
mod derived;
mod equation;
mod error;
mod fourier;
pub mod limits;
mod linear;
mod location;
mod memo;
mod naming;
mod read;
mod root;
mod simple_field;
mod transcendental;
mod tree;
mod value;
mod weight;
mod write;

pub use algebraic::Step;
pub use arguments::Application;
pub use equation::Equation;
pub use error::{Error, ReadError, ReadErrorKind};
pub use linear::GP_ROGERS;
pub use poly_z::{self, decimal::Decimal};
pub use polylog_mp::{self, Ball, ComplexBall, Digits, rug};
pub use read::{digits_asked, without_comments};
pub use simple_field::{InField, SimpleFields};
pub use transcendental::Definition;
pub use tree::{Constant, Formula, Function};
pub use value::{Evaluator, Number};
pub use write::Notation;
