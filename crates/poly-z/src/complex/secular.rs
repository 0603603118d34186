//! Aberth's iteration in doubles, on the polynomial as its values at d nodes give it.
//!
//! With the Weierstrass corrections W_j = P(b_j)/(lc(P)·∏_{k≠j}(b_j − b_k)) of the nodes b_j,
//!
//! ```text
//! P(x) = lc(P)·∏(x − b_j)·(1 + Σ W_j/(x − b_j)).
//! ```
//!
//! This secular form (Bini and Robol) is the better conditioned the nearer the nodes are to the
//! roots, however bad the coefficients are. Nothing here is proved; it only proposes better nodes.

use super::rough::Rough;

/// Fresh nodes help more than further sweeps.
const MAX_SWEEPS: usize = 40;
/// A sum is lost in rounding once it is this many bits below its terms.
const NOISE_BITS: f64 = 49.0;

pub(super) struct Secular<'a> {
    /// b_i − b_j.
    pub(super) differences: &'a [Vec<Rough>],
    /// W_j.
    pub(super) corrections: &'a [Rough],
}

impl Secular<'_> {
    /// For each node a step towards a root of its own, which is 0 unless it is `moving`.
    pub(super) fn steps(&self, moving: &[usize]) -> Vec<Rough> {
        let mut steps = vec![Rough::ZERO; self.corrections.len()];
        let mut moving = moving.to_vec();
        for _ in 0..MAX_SWEEPS {
            moving.retain(|&node| {
                let change = self.change(node, &steps);
                steps[node] = steps[node] - change.unwrap_or(Rough::ZERO);
                change.is_some()
            });
        }
        steps
    }

    /// Aberth's correction at x = b_i + δ_i, or `None` if doubles cannot tell x from a root.
    ///
    /// Up to a constant, P = g·∏_{j≠i}(x − b_j) with g = δ_i·(1 + Σ_{j≠i} W_j/(x − b_j)) + W_i. So
    /// the correction is g/(g′ + g·T), with T = Σ_{j≠i} 1/(x − b_j) − 1/(x − b_j − δ_j).
    fn change(&self, node: usize, steps: &[Rough]) -> Option<Rough> {
        let (step, own) = (steps[node], self.corrections[node]);
        let (mut sum, mut sizes) = (Rough::ONE, Rough::ONE);
        let (mut slope, mut pull) = (Rough::ZERO, Rough::ZERO);
        for (other, &difference) in self.differences[node].iter().enumerate() {
            if other != node {
                let distance = difference + step;
                let inverse = distance.recip();
                let term = self.corrections[other] * inverse;
                (sum, sizes) = (sum + term, sizes + term.size());
                slope = slope + term * inverse;
                pull = pull + (inverse - (distance - steps[other]).recip());
            }
        }
        let value = step * sum + own;
        let noise = (step.size() * sizes + own.size()).log_size() - NOISE_BITS;
        (value.log_size() > noise).then(|| value * (sum - step * slope + value * pull).recip())
    }
}
