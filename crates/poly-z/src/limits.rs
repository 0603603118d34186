//! The limits on input and on work, and the error for passing one.

use malachite::base::num::logic::traits::SignificantBits;

use crate::Polynomial;

/// The largest degree that is read, factored or solved.
pub const MAX_DEGREE: usize = 512;
/// The most bits in a coefficient that is read, factored or solved (308 digits).
pub const MAX_COEFFICIENT_BITS: u64 = 1024;
/// The deepest nesting of brackets in the text of a polynomial.
pub const MAX_NESTING: usize = 64;
/// The most bytes in the text of a polynomial.
pub const MAX_TEXT_LENGTH: usize = 200_000;
/// The most decimal places of a complex root or of a Mahler measure.
pub const MAX_PLACES: usize = 10_000;
/// The largest degree in a search of Salem numbers.
pub const MAX_SALEM_DEGREE: usize = 44;

/// A request is past one of the [limits](self).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LimitError {
    /// Past [`MAX_DEGREE`].
    #[error("the degree is above the limit of {MAX_DEGREE}")]
    Degree,
    /// Past [`MAX_COEFFICIENT_BITS`].
    #[error("a coefficient is above the limit of {MAX_COEFFICIENT_BITS} bits")]
    CoefficientSize,
    /// Past [`MAX_NESTING`].
    #[error("brackets are nested deeper than the limit of {MAX_NESTING}")]
    Nesting,
    /// Past [`MAX_TEXT_LENGTH`].
    #[error("the text is longer than the limit of {MAX_TEXT_LENGTH} bytes")]
    TextLength,
    /// The text has too many large products to multiply out.
    #[error("the products are past the limit on work for multiplying out")]
    Expansion,
    /// The polynomial has too many factors modulo every prime tried.
    #[error("the polynomial is past the limit on work for factoring")]
    Factoring,
    /// The iteration for the roots does not converge.
    #[error("locating the roots precisely enough is past the limit on work")]
    RootFinding,
    /// Past [`MAX_PLACES`].
    #[error("the number of places is above the limit of {MAX_PLACES}")]
    Places,
    /// Past [`MAX_SALEM_DEGREE`].
    #[error("the degree is above the limit of {MAX_SALEM_DEGREE} for a search of Salem numbers")]
    SalemDegree,
    /// The bound of a search is too high for its degree.
    #[error("at degree {degree} the limit on the bound for a search of Salem numbers is {limit}")]
    SalemBound {
        /// The largest even degree asked for.
        degree: usize,
        /// The largest bound allowed there, in decimal.
        limit: &'static str,
    },
}

pub(crate) fn check_size(polynomial: &Polynomial) -> Result<(), LimitError> {
    let too_large = |c: &malachite::Integer| c.significant_bits() > MAX_COEFFICIENT_BITS;
    if polynomial.degree() > MAX_DEGREE {
        Err(LimitError::Degree)
    } else if polynomial.coefficients().iter().any(too_large) {
        Err(LimitError::CoefficientSize)
    } else {
        Ok(())
    }
}

pub(crate) fn check_places(places: usize) -> Result<(), LimitError> {
    (places <= MAX_PLACES)
        .then_some(())
        .ok_or(LimitError::Places)
}

/// An allowance of work. It counts operations and not time, so that every machine agrees.
pub(crate) struct Budget {
    left: u64,
    refusal: LimitError,
}

impl Budget {
    pub(crate) fn new(left: u64, refusal: LimitError) -> Self {
        Self { left, refusal }
    }

    pub(crate) fn spend(&mut self, work: u64) -> Result<(), LimitError> {
        self.left = self.left.checked_sub(work).ok_or(self.refusal.clone())?;
        Ok(())
    }
}
