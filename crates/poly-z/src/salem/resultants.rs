//! Conditions on the first k power sums from |Res(P, Φ_m)| ≥ 1.
//!
//! P is the polynomial of the Salem number α, and τ = α + 1/α. The resultant is a nonzero integer,
//! so Σ log |P(ζ)| ≥ 0 over the primitive m-th roots of unity ζ. Each root of P on the circle
//! contributes terms log |1 − e^(iθ)|, and these are at most U(θ) = a_0 + Σ a_j cos jθ for a
//! [`majorant`] of degree k. With s_j the power sums of P, and Ramanujan's sums c_m(j) = Σ ζ^j,
//!
//! ```text
//! Σ_j a_j c_m(j) (s_j − α^j − α^−j) + (2n − 2) φ(m) a_0 + Σ_ζ log(τ − 2 Re ζ) ≥ 0.
//! ```
//!
//! The range of α is cut into bands. A band stays open while all of these can hold in it.

use std::f64::consts::{LN_2, PI, TAU};

use malachite::base::num::arithmetic::traits::CoprimeWith;

use super::CAPACITY;

/// The resultants used are those with m ≤ `INDICES`.
const INDICES: usize = 24;
const BANDS: usize = 8;
/// The terms in α are bounded on this many pieces of each band, where each is monotone.
const PIECES: usize = 16;
/// Added to each inequality, relative to the size of its terms. That is a million times the
/// rounding errors, those of the sines and logarithms included.
const MARGIN: f64 = 1e-8;

/// A set of bands, one bit each.
pub(super) type Bands = u32;
pub(super) const ALL_BANDS: Bands = (1 << BANDS) - 1;

/// The inequalities of one level k, as Σ_j `weights[j][m]`·s_j ≥ `floors[m][band]`.
pub(super) struct Resultants {
    weights: Vec<[f64; INDICES]>,
    floors: [[f64; BANDS]; INDICES],
}

/// a_1, …, a_k of the least cosine polynomial above log |1 − e^(iθ)|; a_0 is log 2/(k + 1).
///
/// It touches at the k + 1 odd multiples of π/(k + 1). In t = 2 cos θ it is therefore a Hermite
/// interpolant of log(2 − t)/2, whose derivatives are all negative, and so it lies above.
fn majorant(degree: usize) -> Vec<f64> {
    let nodes = (degree + 1) as f64;
    let coefficient = |j: usize| {
        let angles = (0..=degree).map(|i| (2 * i + 1) as f64 * PI / nodes);
        let terms = angles.map(|angle| (2.0 * (angle / 2.0).sin()).ln() * (j as f64 * angle).cos());
        ((nodes - j as f64) * 2.0 / nodes * terms.sum::<f64>() - 1.0) / nodes
    };
    (1..=degree).map(coefficient).collect()
}

/// The arguments of the primitive m-th roots of unity.
fn angles(index: usize) -> impl Iterator<Item = f64> {
    let coprime = (1..=index).filter(move |i| i.coprime_with(index));
    coprime.map(move |i| TAU * i as f64 / index as f64)
}

impl Resultants {
    /// For trace polynomials of this degree, and α ≤ `bound`.
    pub(super) fn new(level: usize, degree: usize, bound: f64) -> Self {
        let mut weights = vec![[0.0; INDICES]; level];
        for ((row, coefficient), j) in weights.iter_mut().zip(majorant(level)).zip(1..) {
            let ramanujan = |index| {
                angles(index)
                    .map(|angle| (f64::from(j) * angle).cos())
                    .sum::<f64>()
            };
            *row = std::array::from_fn(|m| coefficient * ramanujan(m + 1));
        }
        // α^j + α^−j for 0 < j ≤ k, at the ends of all pieces.
        let traces: Vec<[f64; CAPACITY]> = (0..=BANDS * PIECES)
            .map(|end| bound.ln() * end as f64 / (BANDS * PIECES) as f64)
            .map(|log| std::array::from_fn(|j| 2.0 * ((j + 1) as f64 * log).cosh()))
            .collect();
        let margin =
            MARGIN * INDICES as f64 * (2.0 * degree as f64 + traces[BANDS * PIECES][level - 1]);
        let on_circle = (2 * degree - 2) as f64 * LN_2 / (level + 1) as f64;
        let mut floors = [[f64::INFINITY; BANDS]; INDICES];
        for m in 0..INDICES {
            let cosines: Vec<_> = angles(m + 1).map(f64::cos).collect();
            for (piece, ends) in traces.windows(2).enumerate() {
                let outer = weights
                    .iter()
                    .enumerate()
                    .map(|(j, row)| (row[m] * ends[0][j]).min(row[m] * ends[1][j]));
                let distances = cosines
                    .iter()
                    .map(|cosine| ends[1][0] + MARGIN - 2.0 * cosine);
                let rest = on_circle * cosines.len() as f64 + distances.product::<f64>().ln();
                let floor = &mut floors[m][piece / PIECES];
                *floor = floor.min(outer.sum::<f64>() - rest - margin);
            }
        }
        Self { weights, floors }
    }

    /// Those of the `open` bands that s_1, …, s_k leave open.
    pub(super) fn narrow(&self, power_sums: &[f64], open: Bands) -> Bands {
        let mut totals = [0.0; INDICES];
        for (row, sum) in self.weights.iter().zip(power_sums) {
            totals
                .iter_mut()
                .zip(row)
                .for_each(|(total, weight)| *total += weight * sum);
        }
        // Every band is tested, since that costs less than the branches that would skip some.
        let mut slacks = [0.0; BANDS];
        for (total, floors) in totals.iter().zip(&self.floors) {
            for (slack, floor) in slacks.iter_mut().zip(floors) {
                let gap = total - floor;
                *slack = if gap < *slack { gap } else { *slack };
            }
        }
        open & slacks
            .iter()
            .rev()
            .fold(0, |bands, &slack| bands << 1 | Bands::from(slack >= 0.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn majorants_lie_above_and_touch() {
        for degree in 1..CAPACITY {
            let coefficients = majorant(degree);
            let gap = |angle: f64| {
                let terms = coefficients
                    .iter()
                    .zip(1..)
                    .map(|(a, j)| a * (f64::from(j) * angle).cos());
                LN_2 / (degree + 1) as f64 + terms.sum::<f64>() - (2.0 * (angle / 2.0).sin()).ln()
            };
            assert!((1..=5000).all(|i| gap(PI * f64::from(i) / 5000.0) > -1e-13));
            assert!(gap(PI / (degree + 1) as f64).abs() < 1e-13);
        }
    }
}
