//! Disjoint rectangles, each with the exact number of roots in it.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{Abs, CeilingSqrt, FloorSqrt, Square};

use super::point::Point;

/// A closed rectangle in the upper half-plane, in units of some 2^−bits. The lower half is folded
/// onto the upper, so that both roots of a conjugate pair count in one patch.
pub(crate) struct Patch {
    pub(crate) real: [Integer; 2],
    pub(crate) imaginary: [Integer; 2],
    /// The nodes in the patch, which are as many as its roots.
    pub(super) nodes: Vec<usize>,
}

impl Patch {
    /// The patch of the disc of radius 2^`log_radius` around one node. Its real side is made of
    /// four cells of a grid whose step is a power of 2.
    pub(super) fn around(node: usize, centre: &Point, log_radius: f64, bits: i64) -> Self {
        // One step covers the radius, and one the rounding of the centre.
        let step = (log_radius + bits as f64).ceil().max(0.0) as i64;
        let centre = centre.with_bits(bits - step);
        let side = |middle: Integer| [-2, 2].map(|end| (&middle + Integer::from(end)) << step);
        Self {
            real: side(centre.real),
            imaginary: side(centre.imaginary.abs()).map(|end| end.max(Integer::from(0))),
            nodes: vec![node],
        }
    }

    /// Joins the patches that meet, until none do. A side is then no longer than the sum of the
    /// sides that went into it.
    pub(super) fn disjoint(patches: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut disjoint: Vec<Self> = Vec::new();
        for mut patch in patches {
            while let Some(position) = disjoint.iter().position(|other| patch.meets(other)) {
                patch = patch.joined(disjoint.swap_remove(position));
            }
            disjoint.push(patch);
        }
        disjoint
    }

    fn meets(&self, other: &Self) -> bool {
        let overlap = |a: &[Integer; 2], b: &[Integer; 2]| a[0] <= b[1] && b[0] <= a[1];
        overlap(&self.real, &other.real) && overlap(&self.imaginary, &other.imaginary)
    }

    fn joined(self, other: Self) -> Self {
        let hull = |[low, high]: [Integer; 2], [least, most]: [Integer; 2]| {
            [low.min(least), high.max(most)]
        };
        Self {
            real: hull(self.real, other.real),
            imaginary: hull(self.imaginary, other.imaginary),
            nodes: [self.nodes, other.nodes].concat(),
        }
    }

    /// How many roots it holds.
    pub(crate) fn count(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn touches_axis(&self) -> bool {
        self.imaginary[0] == 0
    }

    /// Bounds on the absolute value of its roots.
    pub(crate) fn sizes(&self) -> [Integer; 2] {
        let [low, high] = &self.real;
        let nearest = low.max(&-high).max(&Integer::from(0)).square();
        let furthest = high.max(&-low).square();
        [
            (nearest + (&self.imaginary[0]).square()).floor_sqrt(),
            (furthest + (&self.imaginary[1]).square()).ceiling_sqrt(),
        ]
    }
}
