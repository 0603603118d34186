//! What can go wrong.

/// The most numbers that one search takes. Double-double arithmetic resolves a reduced basis of
/// this size, and products of digits stay exact.
pub const MAX_DIMENSION: usize = 1024;

/// The most decimal places that may lie between the largest number of a search and its smallest error.
pub const MAX_DIGITS: u32 = 2_000_000;

/// The most that those places times the count of numbers may be. A basis has about as many digits.
pub const MAX_TOTAL_DIGITS: u32 = 200_000_000;

/// Why a search or a reduction gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Fewer than two numbers, or a degree of 0.
    #[error("a relation needs at least two numbers")]
    TooFewValues,
    /// More than [`MAX_DIMENSION`] numbers or rows.
    #[error("dimension {0} is above the limit of {MAX_DIMENSION}")]
    TooManyValues(usize),
    /// The numbers span more than [`MAX_DIGITS`] places.
    #[error("the numbers span more decimal places than the limit of {MAX_DIGITS}")]
    TooManyDigits,
    /// The places that the numbers span, times their count, are more than [`MAX_TOTAL_DIGITS`].
    #[error(
        "the count of numbers times the decimal places that they span is above the limit of \
         {MAX_TOTAL_DIGITS}"
    )]
    TooManyDigitsInAll,
    /// Some vector up to the height that was asked for fits the numbers, but would fit random ones too.
    #[error(
        "the digits are too few to tell whether there is a relation that small, since integers of \
         that size fit any numbers by chance; give more digits, a lower limit on the coefficients, \
         or a tolerance"
    )]
    FitsByChance,
    /// The vectors up to the height that was asked for are too many to try.
    #[error(
        "no relation that small was found, but the vectors that might be one are too many to \
         enumerate, so there may be one"
    )]
    TooManyVectors,
    /// A number or its error is NaN or infinite, or the error is negative.
    #[error("a number and its error must be finite, and the error must not be negative")]
    NotFinite,
    /// A tolerance is zero or negative.
    #[error("the tolerance must be positive")]
    Tolerance,
    /// A text is no integer, fraction or decimal.
    #[error("this is no integer, fraction or decimal")]
    NotANumber,
    /// The rows of a matrix differ in length.
    #[error("the rows differ in length")]
    RaggedRows,
    /// A saved state is damaged, or belongs to other numbers.
    #[error("the saved state does not belong to this search")]
    ForeignState,
    /// The observer asked to stop.
    #[error(transparent)]
    Cancelled(#[from] work_observer::Cancelled),
    /// The numbers were said to have at most this rank, but their digits do not show it.
    #[error("too few digits to bring the rank down to {0}")]
    RankNotReached(usize),
}

impl Error {
    /// Whether the request was sound, but could not be settled within the limits.
    pub fn is_undecided(&self) -> bool {
        matches!(self, Self::FitsByChance | Self::TooManyVectors)
    }
}
