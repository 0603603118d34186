//! The walk over the coefficients of a trace polynomial.

use super::CAPACITY;
use super::moments::Squares;
use super::resultants::{ALL_BANDS, Bands, Resultants};
use super::rolle::Derivative;

/// The search at one degree n, for roots in [−2, `top`].
pub(super) struct Search {
    degree: usize,
    top: f64,
    /// At [k][j], the binomial coefficient C(n − j, k − j).
    binomials: Vec<[f64; CAPACITY]>,
    /// At k − 1, the inequalities of level k.
    resultants: Vec<Resultants>,
    /// At [k][j], the coefficient of t^j in x^k + x^−k.
    chebyshev: Vec<Vec<i64>>,
}

/// One walk. Its integers may wrap, but only on the way to no solution: on the way to one, the
/// limits on the search keep every coefficient and power sum far below 2^63.
struct Walk<'a, F> {
    search: &'a Search,
    prefix: &'a [i64],
    depth: usize,
    keep: F,
    coefficients: [i64; CAPACITY],
    /// The sums p_j of the j-th powers of the roots.
    power_sums: [i64; CAPACITY],
    /// The same sums s_j for the polynomial in x.
    circle_sums: [f64; CAPACITY],
    found: Vec<Vec<i64>>,
}

impl Search {
    pub(super) fn new(degree: usize, bound: f64, top: f64) -> Self {
        let choose = |n: usize, k: usize| (0..k).fold(1, |all, i| all * (n - i) / (i + 1)) as f64;
        let mut chebyshev = vec![vec![2], vec![0, 1]];
        for k in 2..=degree {
            let mut next = [&[0], &chebyshev[k - 1][..]].concat();
            next.iter_mut()
                .zip(&chebyshev[k - 2])
                .for_each(|(c, lower)| *c -= lower);
            chebyshev.push(next);
        }
        let row = |k: usize| {
            std::array::from_fn(|j| {
                if j <= k {
                    choose(degree - j, k - j)
                } else {
                    0.0
                }
            })
        };
        Self {
            degree,
            top,
            binomials: (0..=degree).map(row).collect(),
            resultants: (1..=degree)
                .map(|level| Resultants::new(level, degree, bound))
                .collect(),
            chebyshev,
        }
    }

    /// The lists 1, c_1, …, c_`depth` that start with `prefix`, pass the bounds and satisfy `keep`.
    pub(super) fn extensions(
        &self,
        prefix: &[i64],
        depth: usize,
        keep: impl Fn(&[i64]) -> bool,
    ) -> Vec<Vec<i64>> {
        let mut walk = Walk {
            search: self,
            prefix,
            depth,
            keep,
            coefficients: [1; CAPACITY],
            power_sums: [self.degree as i64; CAPACITY],
            circle_sums: [0.0; CAPACITY],
            found: Vec::new(),
        };
        let squares = Squares::first(self.degree, self.top);
        walk.choose(1, &squares, None, ALL_BANDS);
        walk.found
    }
}

impl<F: Fn(&[i64]) -> bool> Walk<'_, F> {
    /// Tries each c_k for k = `level`. The derivative is the dearer test, so it comes second.
    fn choose(
        &mut self,
        level: usize,
        squares: &Squares,
        parent: Option<&Derivative>,
        open: Bands,
    ) {
        let Search {
            degree,
            top,
            ref binomials,
            ref resultants,
            ref chebyshev,
        } = *self.search;
        // Newton's identity: p_k = −k·c_k − Σ c_j p_(k−j) over 0 < j < k.
        let products =
            (1..level).map(|j| self.coefficients[j].wrapping_mul(self.power_sums[level - j]));
        let offset = products.fold(0, i64::wrapping_sub);
        let step = level as i64;
        let sums = squares.bound(&self.power_sums[..level], top);
        let mut least = -sums.most.saturating_sub(offset).div_euclid(step);
        let mut most = offset.saturating_sub(sums.least).div_euclid(step);
        if let Some(&fixed) = self.prefix.get(level) {
            (least, most) = (least.max(fixed), most.min(fixed));
        }
        let lower_terms = chebyshev[level].iter().zip(&self.power_sums[..level]);
        let circle_offset =
            lower_terms.fold(0i64, |sum, (c, p)| sum.wrapping_add(c.wrapping_mul(*p)));
        let power_sum = |coefficient| offset.wrapping_sub(step.wrapping_mul(coefficient));
        let narrow = |circle_sums: &mut [f64; CAPACITY], coefficient| {
            circle_sums[level] = circle_offset.wrapping_add(power_sum(coefficient)) as f64;
            resultants[level - 1].narrow(&circle_sums[1..], open)
        };
        // A wide range is not worth scanning: only the derivative can cut it down.
        if most.saturating_sub(least) < 16
            && (least..=most).all(|c| narrow(&mut self.circle_sums, c) == 0)
        {
            return;
        }

        let derivative =
            Derivative::new(&self.coefficients[..level], &binomials[level], top, parent);
        let constants = derivative.constants(level == degree);
        for coefficient in least.max(*constants.start())..=most.min(*constants.end()) {
            let open = narrow(&mut self.circle_sums, coefficient);
            if open == 0 {
                continue;
            }
            self.coefficients[level] = coefficient;
            self.power_sums[level] = power_sum(coefficient);
            let known = &self.coefficients[..=level];
            if level == self.depth {
                self.found
                    .extend((self.keep)(known).then(|| known.to_vec()));
            } else {
                let squares = squares.next(&sums, power_sum(coefficient), top);
                self.choose(level + 1, &squares, Some(&derivative), open);
            }
        }
    }
}
