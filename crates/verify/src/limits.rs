//! The sizes past which a request is refused at once. All are far above real use.

/// The most bytes in a text that is read.
pub const MAX_TEXT_BYTES: usize = 32 << 20;

/// The most in a file of proofs. A five-term relation takes about a kilobyte at degree 26.
pub const MAX_PROOF_BYTES: usize = 512 << 20;

/// The highest order.
pub const MAX_ORDER: u32 = 1000;

/// The largest index.
pub const MAX_INDEX: u32 = 1_000_000;

/// The most terms in one ladder.
pub const MAX_TERMS: usize = 5000;

/// The most digits in all the coefficients of one ladder together.
pub const MAX_COEFFICIENT_DIGITS: u32 = 2_000_000;

/// The most digits in their least common denominator.
pub const MAX_DENOMINATOR_DIGITS: u32 = 100_000;

/// The most places that are checked.
pub const MAX_DIGITS: u32 = 5_000_000;

/// The most processor time that a check may be estimated to need, in seconds.
///
/// A base close to 1 is also refused if its series needs more than 2^28 terms.
pub const MAX_SECONDS: u32 = 86_400;

/// The highest degree of the field of a proof.
pub const MAX_PROOF_DEGREE: usize = 128;

/// The most that the length of a point of a proof, in bytes, times that degree may be.
pub const MAX_POINT_SIZE: usize = 500_000;

/// The most logarithms in an equation that is proved, and the most algebraic coefficients.
pub const MAX_SYMBOLS: usize = 1000;

/// The most terms in one of its products, multiplied out, and in the symbol of a functional equation.
pub const MAX_MONOMIALS: usize = 200_000;

/// The highest power of π in it.
pub const MAX_PI_POWER: u32 = 20;

/// The highest order in it. A term counts each of its logarithms as one more.
pub const MAX_PROOF_WEIGHT: u32 = 20;

/// The most independent derivatives that one of its parts may have.
pub const MAX_DERIVATIVES: usize = 1000;

/// The most steps in finding them, and in writing their formal sums in those of the certificate.
/// A step is an operation on short fractions.
pub const MAX_LINEAR_WORK: u64 = 1 << 24;

/// The most formal sums in a certificate.
pub const MAX_SECTIONS: usize = 10_000;

/// The most work on the functional equations of one proof, in products of machine words.
pub const MAX_FUNCTIONAL_WORK: u64 = 1 << 32;

/// The most bits to which an algebraic number is computed, to prove that it is zero.
pub const MAX_ZERO_TEST_BITS: u32 = 1 << 22;
