//! What can go wrong.

/// The most digits that a search for relations or for one rung is given.
pub const MAX_DIGITS: u32 = 100_000;

/// Why no answer was given. None of these says that a relation or a ladder does not exist.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// From the sieve.
    #[error(transparent)]
    Norms(#[from] cyclo_norms::Error),
    /// From the polylogarithms.
    #[error(transparent)]
    Polylog(#[from] polylog_mp::Error),
    /// From the search for integer relations.
    #[error(transparent)]
    Search(#[from] pslq_engine::Error),
    /// The list of cyclotomic relations could not be proved complete.
    #[error("the cyclotomic relations are undecided within the limit of {MAX_DIGITS} digits")]
    RelationsUndecided,
    /// A rung showed fewer ladders than must exist, even at the highest precision.
    #[error("order {0} is undecided within the limit of {MAX_DIGITS} digits")]
    RungUndecided(u32),
    /// The relations given to a climb are out of order, or two have the same index.
    #[error("the cyclotomic relations must have strictly ascending indices")]
    UnorderedRelations,
    /// A saved state is damaged, or belongs to another climb.
    #[error("the saved state does not belong to this climb")]
    ForeignState,
    /// The observer asked to stop.
    #[error("the climb was cancelled")]
    Cancelled,
}
