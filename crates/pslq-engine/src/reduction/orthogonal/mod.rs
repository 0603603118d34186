//! A basis made orthogonal in floating point, from which the methods choose their steps.

mod enumeration;
pub(super) mod gram_schmidt;
pub(super) mod householder;
pub(super) mod triangular;
