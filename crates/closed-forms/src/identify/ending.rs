//! One search for integers, and how it ends.

use pslq_engine::{Candidate, Outcome, Search, Value};
use rug::Integer;

use crate::Error;
use crate::numbers::may_hold_leniently;

/// What a search is after.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Standard {
    Finding,
    Candidate,
}

/// How a search ended.
pub(super) enum Ending<T> {
    Found(T),
    /// With nothing, but there may be something if the last digits are wrong.
    Near,
    Nothing,
}

/// The integers of a relation or of a polynomial, and its evidence.
pub(super) type Integers = (Vec<Integer>, f64);

impl<T> Ending<T> {
    pub(super) fn map<U>(self, change: impl FnOnce(T) -> U) -> Ending<U> {
        match self {
            Self::Found(found) => Ending::Found(change(found)),
            Self::Near => Ending::Near,
            Self::Nothing => Ending::Nothing,
        }
    }
}

impl From<Outcome> for Ending<Integers> {
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Found(relation) => Self::Found((relation.coefficients, relation.evidence)),
            Outcome::None(bound) if may_hold_leniently(&bound) => Self::Near,
            Outcome::None(_) => Self::Nothing,
        }
    }
}

impl From<Option<Candidate>> for Ending<Integers> {
    fn from(candidate: Option<Candidate>) -> Self {
        candidate.map_or(Self::Nothing, |one| {
            Self::Found((one.coefficients, one.evidence))
        })
    }
}

impl Standard {
    pub(super) fn relation(
        self,
        search: Search<'_>,
        values: &[Value],
    ) -> Result<Ending<Integers>, Error> {
        Ok(match self {
            Self::Finding => search.find(values)?.into(),
            Self::Candidate => search.candidate(values)?.into(),
        })
    }

    pub(super) fn polynomial(
        self,
        search: Search<'_>,
        value: &Value,
        degree: usize,
    ) -> Result<Ending<Integers>, Error> {
        Ok(match self {
            Self::Finding => search.minimal_polynomial(value, degree)?.into(),
            Self::Candidate => search.candidate_polynomial(value, degree)?.into(),
        })
    }
}
