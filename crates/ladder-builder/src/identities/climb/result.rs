//! What a climb has found so far.

use rug::Integer;

use super::values::Completion;
use crate::Rung;
use crate::identities::logarithms::{Fractions, Subspace, primitive};
use crate::identities::points::Points;

/// The result of a climb at any algebraic points. Its identities are numerical findings, confirmed
/// on digits that the search did not see; they are not proved.
#[derive(Clone)]
pub struct Identities<'a> {
    pub(crate) points: &'a Points,
    pub(crate) relations: usize,
    pub(crate) rungs: Vec<Rung>,
    pub(crate) completions: Vec<Completion>,
    /// Those of the top order, for each part.
    pub(crate) top: [Found; 2],
}

/// The identities of one order and one part: the d with Σ d_x Λ_n(x)/k_x^(n−1) = constants.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Found {
    pub identities: Subspace,
    /// For each constant such as ζ(n), its coefficient as a linear form in d.
    pub constants: Vec<Fractions>,
    /// The most values that were independent, at this order or below.
    pub rank: usize,
}

impl Found {
    /// Those without a constant, which alone can be integrated.
    pub(crate) fn vanishing(&self) -> Subspace {
        let mut space = self.identities.clone();
        for form in &self.constants {
            space.impose(primitive(form.clone()));
        }
        space
    }
}

impl Identities<'_> {
    /// The most values that were independent in any search so far.
    pub(super) fn rank(&self) -> usize {
        self.top[0].rank.max(self.top[1].rank)
    }

    /// The number of independent multiplicative relations among the 1 − x and the points, with those
    /// of the moduli and those of the arguments counted apart. Each is proved.
    pub fn relations(&self) -> usize {
        self.relations
    }

    /// The rungs from order 2. Their counts are dimensions over Q, of the real and the imaginary
    /// identities together, without the functional equations that hold at every order.
    pub fn rungs(&self) -> &[Rung] {
        &self.rungs
    }

    /// The highest order with an identity, or 1 if there is none.
    pub fn top_order(&self) -> u32 {
        crate::rung::top_order(&self.rungs)
    }

    /// The last [`Rung::bound`] of the climb, and its order: what limits any further identity.
    pub fn bound(&self) -> Option<(u32, &Integer)> {
        crate::rung::last_bound(&self.rungs)
    }
}
