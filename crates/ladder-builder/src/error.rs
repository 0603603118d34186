//! What can go wrong.

/// The most digits that a search for relations or for one rung is given.
pub const MAX_DIGITS: u32 = 100_000;

/// Why no answer was given. None of these says that a relation or a ladder does not exist.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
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
    /// A point has no value.
    #[error(transparent)]
    Formula(#[from] formula_mp::Error),
    /// A point, and the part of it that is not built by algebraic steps.
    #[error(
        "`{0}` is not seen to be algebraic, because of `{1}`; build a point from fractions, i, phi, \
         roots, root(POLY, near) and exp, sin or cos at rational multiples of pi"
    )]
    NotAlgebraic(String, String),
    /// A point, or a radical in one, is zero or cannot be told from it.
    #[error("`{0}` is zero, or cannot be told from zero")]
    ZeroPoint(String),
    /// The field of the points, or a norm in it, is too large.
    #[error(
        "the field of the points is past the limits: degree {}, a defining polynomial of {} bits, \
         and norms of a million bits",
        poly_z::limits::MAX_DEGREE,
        poly_z::limits::MAX_COEFFICIENT_BITS
    )]
    FieldTooLarge,
    /// More than [`MAX_POINTS`](crate::MAX_POINTS) points.
    #[error("there are more points than the limit of {}", crate::MAX_POINTS)]
    TooManyPoints,
    /// What would take too much memory.
    #[error("{0} would be past the limit on memory; take fewer or simpler points")]
    Memory(&'static str),
    /// More numbers than one search for relations takes.
    #[error(
        "{0} numbers would go into one search, which is above the limit of {limit}; take fewer points",
        limit = crate::identities::MAX_SEARCHED
    )]
    SearchTooWide(usize),
    /// A decimal in a point may stand for a number that it only approximates.
    #[error(
        "`{0}` may be rounded, and a point must be exact; write it as a fraction, as a formula or \
         as root(POLY, near)"
    )]
    RoundedPoint(String),
    /// A twist that is 0, or above [`MAX_TWIST`](crate::MAX_TWIST).
    #[error("the twist must be from 1 to {}", crate::MAX_TWIST)]
    Twist,
    /// A multiplicative relation among the points was neither proved nor refuted.
    #[error("a multiplicative relation among the points is past the limit on the size of a proof")]
    ProofTooLarge,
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
    #[error(transparent)]
    Cancelled(#[from] work_observer::Cancelled),
}

impl From<number_field::Error> for Error {
    fn from(error: number_field::Error) -> Self {
        match error {
            number_field::Error::Formula(error) => Self::Formula(error),
            number_field::Error::Search(error) => Self::Search(error),
            number_field::Error::NotAlgebraic(point, part) => Self::NotAlgebraic(point, part),
            number_field::Error::ZeroPoint(point) => Self::ZeroPoint(point),
            _ => Self::FieldTooLarge,
        }
    }
}
