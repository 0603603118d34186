//! Why an equation is of another kind, or a proof is not accepted.

/// Why an equation is not of the kind that is proved, or a proof is not accepted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProofError {
    /// This part of the equation is of another kind.
    #[error(
        "`{0}` is outside the identities that can be proved: those have polylogarithms at algebraic \
         points, zeta and L-values, logarithms and angles, with exact algebraic coefficients"
    )]
    Kind(String),
    /// The equation has only the right functions, but the argument does not cover it, for this reason.
    #[error("there is no method for {0}")]
    NoMethod(&'static str),
    /// A formula has no value.
    #[error(transparent)]
    Formula(#[from] formula_mp::Error),
    /// This is past the [limits](crate::limits).
    #[error("{0} is past the limits of the exact check")]
    TooLarge(&'static str),
    /// This text of a certificate cannot be read as what its key holds.
    #[error("`{0}` cannot be read")]
    Unreadable(String),
    /// This step of the check fails.
    #[error("{0}")]
    Fails(&'static str),
    /// The observer asked to stop.
    #[error(transparent)]
    Cancelled(#[from] work_observer::Cancelled),
}

impl ProofError {
    pub(super) fn unreadable(text: &str) -> Self {
        Self::Unreadable(text.chars().take(40).flat_map(char::escape_debug).collect())
    }
}

/// The error that a step fails for this `cause`, unless it `holds`.
pub(super) fn require(holds: bool, cause: &'static str) -> Result<(), ProofError> {
    holds.then_some(()).ok_or(ProofError::Fails(cause))
}
