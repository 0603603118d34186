//! What can go wrong, and the limits past which a request is refused.

/// The most bits that a caller may ask for.
pub const MAX_BITS: u32 = 1 << 26;

/// The most digits that a caller may ask for.
pub const MAX_DIGITS: u32 = 10_000_000;

/// The largest absolute value of an order.
pub const MAX_ORDER: u32 = 1_000_000;

/// Why no value was returned.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The argument is NaN or infinite, or has an infinite radius.
    #[error("the argument is not a finite number")]
    NotFinite,
    /// The function has a pole at the argument, or the argument's ball contains one.
    #[error("the function has a pole at 1")]
    Pole,
    /// A quantity of the request lies outside the range that the function accepts.
    #[error("the {quantity} is {value}, and must be from {least} to {most}")]
    OutOfRange {
        /// What was out of range.
        quantity: &'static str,
        /// Its value.
        value: i64,
        /// The least value accepted.
        least: i64,
        /// The greatest value accepted.
        most: i64,
    },
    /// An argument of any length is past the limit that the text states.
    #[error("{0}")]
    PastLimit(&'static str),
    /// The base of a family is not proven to exceed 1.
    #[error("the base must be greater than 1")]
    BaseNotAboveOne,
    /// The series of a family would need more than 2^28 terms.
    #[error("the base is so close to 1 that the series needs over 2^28 terms, which is the limit")]
    BaseTooCloseToOne,
    /// The best method is estimated to need over a day of processor time, or 4 GiB of results.
    #[error(
        "the computation would take over a day of processor time or 4 GiB, which are the limits"
    )]
    TooMuchWork,
    /// The argument's ball is too wide to give a finite bound, or the value overflows.
    #[error("no finite error bound: the argument is too inexact, or the value too large")]
    Unbounded,
    /// The value is so small that its digits, or its error, are below the range of MPFR.
    #[error("the value is too small: the limit is about 10^(-3*10^8)")]
    TooSmall,
    /// The value is too close to zero for its leading digits to be found.
    #[error("the value cannot be told from zero with {bits} bits")]
    Undecided {
        /// The highest working precision tried.
        bits: u32,
    },
    /// Saved progress does not fit the sum that was to take it up.
    #[error("the saved progress does not belong to this sum")]
    ForeignProgress,
    /// The number is not 1 or the discriminant of a quadratic field.
    #[error("the discriminant must be fundamental, such as -3, -4, 5 or 8")]
    NotFundamental,
}

/// Refuses a `value` outside `least..=most`.
pub(crate) fn check_range(
    quantity: &'static str,
    value: impl Into<i64>,
    least: impl Into<i64>,
    most: impl Into<i64>,
) -> Result<(), Error> {
    let (value, least, most) = (value.into(), least.into(), most.into());
    if (least..=most).contains(&value) {
        return Ok(());
    }
    Err(Error::OutOfRange {
        quantity,
        value,
        least,
        most,
    })
}

pub(crate) fn check_bits(bits: u32) -> Result<(), Error> {
    check_range("number of bits", bits, 1, MAX_BITS)
}

pub(crate) fn check_order(order: i32) -> Result<(), Error> {
    check_range("order", order, -i64::from(MAX_ORDER), MAX_ORDER)
}
