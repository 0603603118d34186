//! What a search returns.

use crate::matrix;
use rug::{Float, Integer};

/// The end of a search for one relation.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    /// The digits support this relation.
    Found(Relation),
    /// No relation is shorter than this bound. A longer one may exist.
    None(Bound),
}

/// Coprime integers m with Σ m_i x_i = 0 to within the errors of the x_i.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Relation {
    /// One integer for each number, in the order given.
    pub coefficients: Vec<Integer>,
    /// Digits beyond chance: numbers with random digits would show a relation this convincing
    /// with probability below about 10^−evidence. Infinite when the relation involves only exact
    /// numbers, and is therefore proved.
    pub evidence: f64,
}

impl Relation {
    /// The square of the Euclidean norm.
    pub(crate) fn norm_squared(&self) -> Integer {
        matrix::dot(&self.coefficients, &self.coefficients)
    }
}

/// A lower bound on the Euclidean norm of a relation, for all numbers within the given errors.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bound {
    /// No relation has a smaller norm.
    pub norm: Integer,
    /// Why the search went no further.
    pub reason: Reason,
    /// The digits beyond chance of the best near miss that was in view as the digits ran out, or 0 if
    /// none had [`MIN_EVIDENCE`](crate::MIN_EVIDENCE). One that misses by few digits, and has many more
    /// beyond chance, is in view then.
    pub near_evidence: f64,
}

impl Bound {
    pub(crate) fn new(log_norm: f64, reason: Reason) -> Self {
        let whole = log_norm.floor();
        let norm = Float::with_val(53, (log_norm - whole).exp2()) << whole as i32;
        let norm = norm
            .floor()
            .to_integer()
            .unwrap_or_default()
            .max(Integer::from(1));
        Self {
            norm,
            reason,
            near_evidence: 0.0,
        }
    }
}

/// Why a search ended without a relation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The bound passed the norm that was asked for.
    MaxNorm,
    /// The digits ran out.
    Precision,
}

/// Every relation that the digits show.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RelationBasis {
    /// An LLL-reduced basis over Z of all integer vectors in the span of the relations found.
    pub relations: Vec<Relation>,
    /// The bound on any relation outside that span; `None` if there is no room for one.
    pub bound: Option<Bound>,
}
