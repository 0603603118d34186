//! Why there is no answer.

/// An error of a search, or of reading its numbers.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Text is no formula.
    #[error(transparent)]
    Read(#[from] formula_mp::ReadError),
    /// A formula has no value.
    #[error(transparent)]
    Formula(#[from] formula_mp::Error),
    /// A search for a relation was refused or stopped.
    #[error(transparent)]
    Search(#[from] pslq_engine::Error),
    /// A constant that a number is to be written in is not real.
    #[error("the constant `{0}` is not real; give its real and imaginary parts apart")]
    ComplexConstant(String),
    /// Products of a given weight were asked for, and this constant has none.
    #[error(
        "`{0}` has no weight; weights belong to pi, logarithms, zeta values and polylogarithms \
         at algebraic points, and their products"
    )]
    NoWeight(String),
    /// No product of the constants has this weight.
    #[error("no product of the constants has weight {0}")]
    NoProduct(u32),
    /// The constants, or their products of the given weight, are too many for one search.
    #[error("there are more constants or products than the limit of {}", pslq_engine::MAX_DIMENSION - 2)]
    TooManyConstants,
    /// A list cannot be read, or a request makes no sense, for this reason.
    #[error("{0}")]
    Input(String),
    /// The observer asked to stop.
    #[error(transparent)]
    Cancelled(#[from] work_observer::Cancelled),
}
