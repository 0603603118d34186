//! Why some parts do not make a ladder.

use crate::limits::{
    MAX_COEFFICIENT_DIGITS, MAX_DENOMINATOR_DIGITS, MAX_INDEX, MAX_ORDER, MAX_TERMS,
};

/// Why some parts do not make a ladder.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LadderError {
    /// The polynomial cannot be read.
    #[error(transparent)]
    Polynomial(#[from] poly_z::ParseError),
    /// The polynomial and the root give no base.
    #[error(transparent)]
    Base(Box<poly_z::BaseError>),
    /// The order is 0 or past the limit.
    #[error("the order must be a whole number from 1 to {MAX_ORDER}")]
    Order,
    /// ζ(1) has a coefficient.
    #[error("zeta must be 0 at order 1, where the zeta function has its pole")]
    ZetaAtPole,
    /// Rogers' function is used at order 1.
    #[error("Rogers' function needs an order of 2 or more, since L_1 is zero")]
    RogersAtOrderOne,
    /// `pi_log` does not have the length that the order and the function call for.
    #[error("pi_log has length {found}, but this order and function need length {expected}")]
    PiLogLength {
        /// The length called for.
        expected: usize,
        /// The length given.
        found: usize,
    },
    /// An index is 0 or past the limit.
    #[error("an index must be a whole number from 1 to {MAX_INDEX}")]
    Index,
    /// An index has two coefficients.
    #[error("the index {0} is repeated")]
    RepeatedIndex(u32),
    /// There are too many terms.
    #[error("there are more than {MAX_TERMS} terms, which is the limit")]
    TooManyTerms,
    /// A text is no coefficient.
    #[error("expected an integer, or a fraction such as \"1/3\"")]
    NoFraction,
    /// A fraction has the denominator 0.
    #[error("the denominator is zero")]
    ZeroDenominator,
    /// The coefficients are too long.
    #[error(
        "the coefficients have over {MAX_COEFFICIENT_DIGITS} digits in all, which is the limit"
    )]
    CoefficientsTooLong,
    /// The common denominator of the coefficients is too long.
    #[error("the common denominator has over {MAX_DENOMINATOR_DIGITS} digits, which is the limit")]
    DenominatorTooLong,
    /// The identity is 0 = 0.
    #[error("every coefficient is zero, so the ladder states nothing")]
    AllZero,
}
