//! Bounds on the power sum p_k from the earlier ones.
//!
//! The roots lie in [−2, T]. So for any polynomial f, the sum over the roots of w·f² is not
//! negative, where the weight w is 1, t + 2, T − t or (t + 2)(T − t). If f is monic and w·f² has
//! degree k, that bounds p_k: from below for the first two weights, and from above for the others.
//! The best f are orthogonal polynomials, and the slack of each bound gives the next of them.

use super::{CAPACITY, ROUNDING};

/// Coefficients, the constant term first.
type Small = [f64; CAPACITY / 2 + 1];

/// The polynomials F_i(u) = u^(i mod 2)·f_i(t) with u² = t + 2, which obey
/// F_(i+1) = u·F_i − (h_i/h_(i−1))·F_(i−1), where h_i is the weighted sum of F_i².
struct Family {
    index: usize,
    current: Small,
    previous: Small,
    previous_slack: f64,
}

/// The two families at one level k: F_k without the weight T − t, and F_(k−1) with it.
pub(super) struct Squares {
    lower: Family,
    upper: Family,
    roots: f64,
}

pub(super) struct Bounds {
    pub(super) least: i64,
    pub(super) most: i64,
    /// The two sums with p_k left out.
    partial: [f64; 2],
}

impl Family {
    fn first() -> Self {
        let current = std::array::from_fn(|power| if power == 0 { 1.0 } else { 0.0 });
        Self {
            index: 0,
            current,
            previous: Small::default(),
            previous_slack: 1.0,
        }
    }

    fn next(&self, slack: f64, top: f64) -> Self {
        // The exact ratio is in this range. A failed division gives 0.
        let ratio = (slack / self.previous_slack).min(top + 2.0).max(0.0);
        let current = std::array::from_fn(|power| {
            let lower = power
                .checked_sub(1)
                .map_or(0.0, |power| self.current[power]);
            let raised = if self.index % 2 == 1 {
                2.0 * self.current[power] + lower
            } else {
                self.current[power]
            };
            raised - ratio * self.previous[power]
        });
        Self {
            index: self.index + 1,
            current,
            previous: self.current,
            previous_slack: slack,
        }
    }

    /// The weighted sum of F_i², given the weighted sums of the powers of t. Also (Σ |f_j| T^j)².
    fn sum_of_squares(&self, moments: &[f64; CAPACITY], top: f64) -> (f64, f64) {
        let mut moments = *moments;
        if self.index % 2 == 1 {
            (0..self.index).for_each(|j| moments[j] = moments[j + 1] + 2.0 * moments[j]);
        }
        let terms = &self.current[..=self.index / 2];
        let row = |start: usize| {
            terms
                .iter()
                .zip(&moments[start..])
                .map(|(c, m)| c * m)
                .sum::<f64>()
        };
        let sum = terms
            .iter()
            .enumerate()
            .map(|(power, c)| c * row(power))
            .sum();
        let size = terms.iter().rev().fold(0.0, |size, c| size * top + c.abs());
        (sum, size * size)
    }
}

impl Squares {
    pub(super) fn first(roots: usize, top: f64) -> Self {
        let roots = roots as f64;
        Self {
            lower: Family::first().next(roots, top),
            upper: Family::first(),
            roots,
        }
    }

    /// The range of p_k, given p_0, …, p_(k−1).
    pub(super) fn bound(&self, power_sums: &[i64], top: f64) -> Bounds {
        let mut moments = [0.0; CAPACITY];
        moments
            .iter_mut()
            .zip(power_sums)
            .for_each(|(m, &p)| *m = p as f64);
        let (lower, lower_size) = self.lower.sum_of_squares(&moments, top);
        (0..power_sums.len()).for_each(|j| moments[j] = top * moments[j] - moments[j + 1]);
        let (upper, upper_size) = self.upper.sum_of_squares(&moments, top);
        // For a solution |p_j| ≤ n·T^j, and the weights multiply that by 2T·(T + 2) at most.
        let error = ROUNDING * self.roots * 2.0 * top * (top + 2.0);
        Bounds {
            least: (-lower - error * lower_size).ceil() as i64,
            most: (upper + error * upper_size).floor() as i64,
            partial: [lower, upper],
        }
    }

    /// The families of the next level, once p_k is chosen.
    pub(super) fn next(&self, bounds: &Bounds, power_sum: i64, top: f64) -> Self {
        Self {
            lower: self.lower.next(bounds.partial[0] + power_sum as f64, top),
            upper: self.upper.next(bounds.partial[1] - power_sum as f64, top),
            roots: self.roots,
        }
    }
}
