//! When an answer that misses the last digits of a number is still a finding.
//!
//! A sum or an integral from another program is seldom right to its last place. So an answer may miss
//! the last [`DOUBTED_DIGITS`] digits, if it has [`LENIENT_EVIDENCE`] digits beyond chance without them.
//! An error that is stated, by `+/-` or by a ball, is taken at its word.

use pslq_engine::Bound;

use super::{Item, Reading};
use crate::Error;

/// How many of the last digits may be wrong.
const DOUBTED_DIGITS: u32 = 3;
/// The digits beyond chance that an answer then needs. Chance is not what this guards against, but
/// near-identities: exp(π√163) is an integer with 7 digits beyond chance.
pub(crate) const LENIENT_EVIDENCE: f64 = 20.0;

/// How far a finding holds, if it misses the last digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Agreement {
    /// It holds to this many significant digits of the shortest inexact number in it. Longer ones lose
    /// at most as many.
    pub digits: u32,
    /// That number has this many.
    pub written: u32,
}

impl Agreement {
    /// What this means, in words, for an answer with `evidence` digits beyond chance.
    pub fn sentence(self, evidence: f64) -> String {
        let Self { digits, written } = self;
        let (differ, are_right) = match written - digits {
            1 => ("digit differs".into(), "that digit is"),
            lost => (format!("{lost} digits differ"), "those digits are"),
        };
        format!(
            "It holds to {digits} of the {written} digits given, with {} digits beyond chance. The last \
             {differ}, as is usual after a numerical computation; if {are_right} right, this is only a \
             near miss. It is not proved.",
            evidence as u64
        )
    }
}

/// Whether an answer explains the numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Verdict {
    /// It holds within the errors as they are written.
    Holds,
    /// It misses the last digits, and is a finding all the same.
    HoldsTo(Agreement),
    Fails,
}

impl Verdict {
    /// The verdict on an answer that involves the items `used`, and has `evidence` digits beyond chance
    /// under the [lenient](Reading::lenient) reading. `holds` tests it under any reading.
    pub(crate) fn of<'a>(
        reading: Reading,
        used: impl IntoIterator<Item = &'a Item>,
        evidence: f64,
        mut holds: impl FnMut(Reading) -> Result<bool, Error>,
    ) -> Result<Self, Error> {
        if holds(reading)? {
            return Ok(Self::Holds);
        }
        let measured = used.into_iter().filter(|item| reading.is_measured(item));
        if let Some(written) = measured.filter_map(Item::digits).min()
            && evidence >= LENIENT_EVIDENCE
        {
            for lost in 1..=DOUBTED_DIGITS {
                if holds(reading.doubting(lost))? {
                    let written = written as u32;
                    let digits = written.saturating_sub(lost);
                    return Ok(Self::HoldsTo(Agreement { digits, written }));
                }
            }
        }
        Ok(Self::Fails)
    }
}

impl Reading {
    /// The reading under which the last digits may be wrong.
    pub(crate) fn lenient(self) -> Self {
        self.doubting(DOUBTED_DIGITS)
    }

    /// A number may be off by 10^`digits` units in its last place, and by one more for its rounding.
    fn doubting(self, digits: u32) -> Self {
        self.widened(10u32.pow(digits) + 1)
    }
}

/// Whether a search that ended with this bound may find something under the lenient reading.
pub(crate) fn may_hold_leniently(bound: &Bound) -> bool {
    bound.near_evidence >= LENIENT_EVIDENCE
}
