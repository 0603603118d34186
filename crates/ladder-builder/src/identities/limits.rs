//! The limits that keep a climb within 4 GB. They count numbers and their bits, so that every machine
//! refuses the same input.

use crate::Error;

/// The most points that are given or made, before any is left out.
pub const MAX_POINTS: usize = 20_000;

/// The highest order of the roots of unity of a twist.
pub const MAX_TWIST: u32 = 1000;

/// The most numbers in one search. Its relations form a dense square matrix, of 16 bytes an entry.
pub(crate) const MAX_SEARCHED: usize = 6000;

/// The most parts of formulas, times the degree of their field. An image of a part takes about 1 kB.
pub(crate) const MAX_IMAGES: usize = 1_000_000;

/// The most bytes in the conditions of one subspace. A rung holds up to eight.
pub(crate) const MAX_SUBSPACE_BYTES: usize = 1 << 28;

/// The most terms in all the identities that are written. Each takes up to 1 kB.
pub(crate) const MAX_TERMS: usize = 2_000_000;

/// The most bits in one list of values or norms. A climb holds up to six such lists of complex numbers.
const MAX_LIST_BITS: f64 = 2e9;

pub(crate) fn check_search(count: usize) -> Result<(), Error> {
    if count > MAX_SEARCHED {
        return Err(Error::SearchTooWide(count));
    }
    Ok(())
}

/// Refuses a list, which has this `name`, of `count` numbers with so many `bits` each.
pub(crate) fn check_list(name: &'static str, count: usize, bits: f64) -> Result<(), Error> {
    if count as f64 * bits > MAX_LIST_BITS {
        return Err(Error::Memory(name));
    }
    Ok(())
}
