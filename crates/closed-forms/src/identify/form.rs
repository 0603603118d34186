//! The shapes that a closed form can have.

use std::sync::Arc;

use formula_mp::Formula;

use super::transform::Transform;

/// One search: a shape for a transform t of the number.
pub(super) struct Form {
    pub shape: Shape,
    pub transform: Transform,
    pub reach: Reach,
}

/// How large the integers of a search may be. Less is much quicker.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    Brief,
    /// Some ten digits each.
    Moderate,
    /// One of many searches in a long list, with as large integers as some seventy digits show.
    Sweep,
    Full,
}

#[derive(Clone)]
pub(super) enum Shape {
    /// t = Σ q_i c_i, with fractions q_i.
    Combination(Arc<[Formula]>),
    /// t is a root of an integer polynomial of at most this degree.
    Algebraic(usize),
    /// t = ∏ c_i^(q_i).
    Powers(Arc<[Formula]>),
    /// t = Σ m_i c_i / Σ n_i c_i.
    Quotient(Arc<[Formula]>),
    /// t = √q ∏ c_i, with a fraction q.
    Multiple(Arc<[Formula]>),
}

impl Shape {
    /// How many numbers its search has.
    pub(super) fn dimension(&self) -> usize {
        match self {
            Self::Combination(constants) | Self::Powers(constants) => constants.len() + 1,
            Self::Algebraic(degree) => degree + 1,
            Self::Quotient(constants) => 2 * constants.len(),
            Self::Multiple(_) => 2,
        }
    }
}
