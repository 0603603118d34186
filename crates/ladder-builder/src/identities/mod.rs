//! Identities among polylogarithms at any algebraic points: Zagier's criterion, put as a climb.
//!
//! Write log x = λ_x + (a rational multiple of iπ), where λ_x is a rational combination of some
//! independent logarithms, the *variables*. The derivative of Li_n(x) in one variable is
//! Li_(n−1)(x) times that variable's exponent in x. At order n, the *candidates* are the
//! combinations all of whose derivatives are identities of order n − 1 without ζ. That is exact
//! linear algebra, and one search among the candidates' values gives the identities.
//!
//! | folder | its job |
//! | --- | --- |
//! | `logarithms` | The variables, and the multiplicative relations that give the exponents in them |
//! | `points` | From what was asked for to the points that are used |
//! | `climb` | The rungs, the equations that they give, and the saved state |
//!
//! Each folder imports only from those above it in this table. The field of the points, with
//! its heights and norms, is the crate `number-field`.

mod climb;
mod limits;
mod logarithms;
mod points;
#[cfg(test)]
mod tests;

pub use climb::{Identities, IdentityClimber, IdentityState};
pub(crate) use limits::MAX_SEARCHED;
pub use limits::{MAX_POINTS, MAX_TWIST};
pub use points::Points;
