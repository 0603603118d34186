//! Why a numerical check gave no verdict.

use crate::limits::{MAX_DIGITS, MAX_SECONDS};

/// Why a check gave no verdict.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// The number of digits asked for is 0 or past the limit.
    #[error("the number of digits must be from 1 to {MAX_DIGITS}")]
    Digits,
    /// By default, the check would need more digits than the limit.
    #[error(
        "telling whether the smallest terms are right takes {0} digits, and the limit is \
         {MAX_DIGITS}; a check to fewer digits must be asked for by number"
    )]
    TermsTooSmall(u64),
    /// The series would practically never end.
    #[error(
        "the base is too close to 1 for this many digits: the series needs over 2^28 terms, \
         which is the limit"
    )]
    BaseTooCloseToOne,
    /// The check is estimated to take longer than the limit.
    #[error("the check would take over {} hours of processor time, which is the limit", MAX_SECONDS / 3600)]
    TooMuchWork,
    /// A saved state is damaged, or is for another ladder or another number of digits.
    #[error("the saved state is damaged, or belongs to another check")]
    ForeignState,
    /// The observer asked to stop.
    #[error(transparent)]
    Cancelled(#[from] work_observer::Cancelled),
    /// The bound reached neither excludes zero nor shows enough places.
    #[error("the error bound is too wide for a verdict")]
    Undecided,
    /// An equation has numbers that are marked as inexact. Within their errors, its sides agree to
    /// this many places.
    #[error("the sides agree to {0} places, and the stated errors of the numbers allow no more")]
    InexactNumbers(i64),
    /// An equation has numbers that are marked as inexact, and would hold almost whatever they were.
    #[error("the stated errors of the numbers are so wide that no digit of the sides is tested")]
    NothingTested,
    /// A side of an equation has no value.
    #[error(transparent)]
    Formula(#[from] formula_mp::Error),
    /// A polylogarithm or a zeta value could not be computed.
    #[error(transparent)]
    Evaluation(polylog_mp::Error),
}

impl From<polylog_mp::Error> for CheckError {
    fn from(error: polylog_mp::Error) -> Self {
        use polylog_mp::Error;
        match error {
            // A base is known to exceed 1, so one that seems not to is very close to it.
            Error::BaseNotAboveOne | Error::BaseTooCloseToOne => Self::BaseTooCloseToOne,
            Error::TooMuchWork => Self::TooMuchWork,
            Error::ForeignProgress => Self::ForeignState,
            other => Self::Evaluation(other),
        }
    }
}
