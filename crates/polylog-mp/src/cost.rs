//! Rough running times in nanoseconds. They choose methods and block sizes, and never bounds.

use crate::error::Error;
use crate::limbs::{LIMB_BITS, limbs_for};

/// The memory that one table of powers should stay within, in bytes.
const TABLE_BYTES: usize = 48 << 20;

/// A product whose length falls linearly to zero costs this share of a full one, on average.
pub(crate) const SHRINKING: f64 = 0.4;

/// A truncated product of two numbers of `limbs` limbs.
pub(crate) fn product(limbs: usize) -> f64 {
    let limbs = limbs as f64;
    let (schoolbook, toom, fft) = (
        0.6 * limbs * limbs,
        3.2 * limbs.powf(1.5),
        50.0 * limbs.powf(1.17),
    );
    50.0 + schoolbook.min(toom).min(fft)
}

/// One pass that adds `limbs` limbs.
pub(crate) fn addition(limbs: usize) -> f64 {
    8.0 + 0.3 * limbs as f64
}

/// A division of `limbs` limbs by a number of `divisor_bits` bits.
pub(crate) fn quotient(limbs: usize, divisor_bits: f64) -> f64 {
    let width = (divisor_bits / f64::from(LIMB_BITS) + 0.5).clamp(1.0, limbs.max(1) as f64);
    15.0 * width + 0.6 * (width + 2.0) * limbs as f64
}

/// A complex logarithm.
pub(crate) fn logarithm(bits: u32) -> f64 {
    10e3 + 300.0 * product(limbs_for(bits))
}

/// How many entries a table may have if each takes `limbs` limbs.
pub(crate) fn table_capacity(limbs: usize) -> usize {
    (TABLE_BYTES / (limbs * LIMB_BITS as usize / 8 + 32)).max(256)
}

/// Whether work of this cost repays waking other threads.
pub(crate) fn worth_threads(cost: f64) -> bool {
    cost > 150e3
}

/// Refuses work of more than a day.
pub(crate) fn check(cost: f64) -> Result<(), Error> {
    if cost <= 86_400e9 {
        Ok(())
    } else {
        Err(Error::TooMuchWork)
    }
}

/// Refuses to keep `count` complex numbers of `bits` bits if they need over 4 GiB.
pub(crate) fn check_storage(count: usize, bits: u32) -> Result<(), Error> {
    if count as u64 * u64::from(bits / 4) <= 4 << 30 {
        Ok(())
    } else {
        Err(Error::TooMuchWork)
    }
}
