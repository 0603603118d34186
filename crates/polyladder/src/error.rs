//! Why there is no answer.

/// An error of one of the stages, or of the request that joins them.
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
    /// Text is no polynomial.
    #[error(transparent)]
    Polynomial(#[from] poly_z::ParseError),
    /// A polynomial defines no base.
    #[error(transparent)]
    Base(#[from] poly_z::BaseError),
    /// A climb was refused or stopped.
    #[error(transparent)]
    Climb(#[from] ladder_builder::Error),
    /// A ladder is past the limits of a ladder file.
    #[error("a ladder does not fit a ladder file: {0}")]
    Ladder(#[from] verify::LadderError),
    /// The judge gave no verdict.
    #[error(transparent)]
    Check(#[from] verify::CheckError),
    /// An equation is not of the kind that is proved, or is past the limits of a proof.
    #[error(transparent)]
    Prove(#[from] dilog_proof::Error),
    /// The constants for a closed form were refused.
    #[error(transparent)]
    Constants(closed_forms::Error),
    /// A polynomial is past a limit.
    #[error(transparent)]
    Limit(#[from] poly_z::LimitError),
    /// A text cannot be read, or a request makes no sense, for this reason.
    #[error("{0}")]
    Input(String),
    /// A file cannot be read or written, or is of a later version.
    #[error("{0}")]
    File(String),
    /// An identity that a search found fails the independent check after this many places.
    #[error("an identity that the search found fails after {0} places")]
    Unconfirmed(i64),
    /// The observer asked to stop.
    #[error(transparent)]
    Cancelled(#[from] work_observer::Cancelled),
    /// Where an error arose, such as a file or one of its equations, and the error.
    #[error("{0}: {1}")]
    Within(String, Box<Error>),
}

impl From<closed_forms::Error> for Error {
    fn from(error: closed_forms::Error) -> Self {
        match error {
            closed_forms::Error::Read(error) => Self::Read(error),
            closed_forms::Error::Formula(error) => Self::Formula(error),
            closed_forms::Error::Search(error) => Self::Search(error),
            closed_forms::Error::Input(cause) => Self::Input(cause),
            closed_forms::Error::Cancelled(cancelled) => cancelled.into(),
            error => Self::Constants(error),
        }
    }
}

impl Error {
    pub(crate) fn input(cause: impl ToString) -> Self {
        Self::Input(cause.to_string())
    }

    pub(crate) fn within(self, place: impl Into<String>) -> Self {
        Self::Within(place.into(), Box::new(self))
    }

    /// The error without the places that it arose in.
    pub fn cause(&self) -> &Self {
        match self {
            Self::Within(_, error) => error.cause(),
            _ => self,
        }
    }

    /// Whether an observer stopped the work.
    pub fn is_cancelled(&self) -> bool {
        matches!(
            self.cause(),
            Self::Cancelled(_)
                | Self::Search(pslq_engine::Error::Cancelled(_))
                | Self::Climb(ladder_builder::Error::Cancelled(_))
                | Self::Check(verify::CheckError::Cancelled(_))
        )
    }

    /// Whether the request was sound, but could not be settled within the limits.
    pub fn is_undecided(&self) -> bool {
        use cyclo_norms::Error::{ExponentTooLarge, ProofTooLarge};
        use ladder_builder::Error as Climb;
        use verify::CheckError as Check;
        match self.cause() {
            _ if self.is_cancelled() => true,
            Self::Formula(error)
            | Self::Check(Check::Formula(error))
            | Self::Climb(Climb::Formula(error)) => error.is_undecided(),
            Self::Check(error) => matches!(
                error,
                Check::Undecided | Check::InexactNumbers(_) | Check::NothingTested
            ),
            Self::Climb(error) => matches!(
                error,
                Climb::Norms(ExponentTooLarge | ProofTooLarge(_))
                    | Climb::Polylog(polylog_mp::Error::Undecided { .. })
                    | Climb::ProofTooLarge
                    | Climb::RelationsUndecided
                    | Climb::RungUndecided(_)
            ),
            Self::Prove(error) => error.is_undecided(),
            Self::Search(error) => error.is_undecided(),
            Self::Ladder(_) | Self::Unconfirmed(_) => true,
            _ => false,
        }
    }
}

impl From<poly_z::SalemError> for Error {
    fn from(error: poly_z::SalemError) -> Self {
        match error {
            poly_z::SalemError::Limit(limit) => limit.into(),
            poly_z::SalemError::Cancelled(cancelled) => cancelled.into(),
        }
    }
}
