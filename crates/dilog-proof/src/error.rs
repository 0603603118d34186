//! Why there is no answer.

use verify::proof::ProofError;

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An equation is of another kind, or is past the limits of the exact check.
    #[error(transparent)]
    Proof(#[from] ProofError),
    /// A stored certificate fails the exact check.
    #[error(
        "the stored certificate is not accepted: {0}; to search anew, change its status to \"open\""
    )]
    Certificate(ProofError),
    /// An equation cannot be read.
    #[error(transparent)]
    Read(#[from] formula_mp::ReadError),
    /// The numerical check gave no verdict.
    #[error(transparent)]
    Check(#[from] verify::CheckError),
    /// The points give no field.
    #[error(transparent)]
    Field(#[from] number_field::Error),
    /// The search for relations among the logarithms was refused.
    #[error(transparent)]
    Search(#[from] pslq_engine::Error),
    /// The number of one of several equations, from 1, and the error in it.
    #[error("equation {0}: {1}")]
    Equation(usize, Box<Error>),
    /// The system gave no threads, for this reason.
    #[error("cannot start the threads: {0}")]
    Threads(String),
}

impl Error {
    /// Whether the equation is of the right kind, but its value could not be settled.
    pub fn is_undecided(&self) -> bool {
        match self {
            Self::Proof(ProofError::Formula(error))
            | Self::Check(verify::CheckError::Formula(error)) => error.is_undecided(),
            Self::Check(verify::CheckError::Undecided) | Self::Threads(_) => true,
            Self::Equation(_, error) => error.is_undecided(),
            _ => false,
        }
    }
}

impl From<formula_mp::Error> for Error {
    fn from(error: formula_mp::Error) -> Self {
        Self::Proof(error.into())
    }
}
