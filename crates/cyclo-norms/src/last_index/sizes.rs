//! A close lower bound on log |N_k|, from the powers of the roots in `f64`.

use rayon::prelude::*;

use super::Index;
use super::outward::{exponent, rounded};
use super::roots::Roots;

/// A power β^j is a product of j rounded factors of modulus at most 1. Each factor errs by at most
/// 2^−52 and each product by √5·2^−53, so j times this covers both, and the distance from 1 as well.
const ERROR: f64 = 1.0 / (1u64 << 49) as f64;
/// With at most `MAX_WEIGHT`, an index is below 2^33. Its digits in this base have a table each.
const DIGIT_BITS: usize = 7;
const DIGITS: usize = 5;
/// A product is scaled up once it is below the reciprocal of this.
const LARGE_BITS: i32 = 300;

/// Real and imaginary parts, for all roots.
type Powers = Vec<[f64; 2]>;

pub(super) struct Sizes {
    /// β^(a·2^(7i)) stands at [i][a].
    tables: Vec<Vec<Powers>>,
    /// For each root, whether it is a pair, and a lower bound on its gap if it has one.
    kinds: Vec<(bool, Option<f64>)>,
    /// On the circle, j·|1 − β^j| is at least this.
    least_distance: f64,
    log_measure: f64,
    /// The bounds of `binomial` for small j.
    known: Vec<[f64; 2]>,
}

fn times([a, b]: [f64; 2], [c, d]: [f64; 2]) -> [f64; 2] {
    [a * c - b * d, a * d + b * c]
}

fn product(left: &Powers, right: &Powers) -> Powers {
    left.iter().zip(right).map(|(&x, &y)| times(x, y)).collect()
}

impl Sizes {
    /// `log_quotient` bounds log(A + 2).
    pub(crate) fn new(roots: &Roots, weight: u64, log_quotient: f64) -> Self {
        let mut step: Powers = roots
            .roots
            .iter()
            .map(|root| [rounded(&root.re), rounded(&root.im)])
            .collect();
        let table = |_| {
            let one = vec![[1.0, 0.0]; step.len()];
            let mut table: Vec<Powers> =
                std::iter::successors(Some(one), |power| Some(product(power, &step)))
                    .take((1 << DIGIT_BITS) + 1)
                    .collect();
            step = table.pop().unwrap_or_default();
            table
        };
        let kinds = roots.roots.iter().map(|root| {
            (
                root.count > 1,
                root.gap.as_ref().map(|gap| rounded(gap) / 2.0),
            )
        });
        let mut sizes = Self {
            tables: (0..DIGITS).map(table).collect(),
            kinds: kinds.collect(),
            least_distance: 0.5f64.powi(log_quotient.ceil() as i32),
            log_measure: roots.log_measure,
            known: Vec::new(),
        };
        sizes.known = (0..weight)
            .into_par_iter()
            .map(|j| sizes.binomial(j.max(1)))
            .collect();
        sizes
    }

    /// Σ log |1 − β_i^j| over all roots, from below and from above.
    fn binomial(&self, j: u64) -> [f64; 2] {
        let rows: [&Powers; DIGITS] = std::array::from_fn(|i| {
            &self.tables[i][(j >> (DIGIT_BITS * i)) as usize % (1 << DIGIT_BITS)]
        });
        let used = j.ilog2() as usize / DIGIT_BITS + 1;
        let (error, least, large) = (
            j as f64 * ERROR,
            self.least_distance / j as f64,
            2f64.powi(LARGE_BITS),
        );
        let (mut products, mut shifts) = ([1.0; 2], [0; 2]);
        for (i, &(is_pair, gap)) in self.kinds.iter().enumerate() {
            let [re, im] = rows[1..used]
                .iter()
                .fold(rows[0][i], |power, row| times(power, row[i]));
            let distance = ((1.0 - re) * (1.0 - re) + im * im).sqrt();
            let ends = [
                (distance - error).max(gap.unwrap_or(least)),
                distance + error,
            ];
            for ((product, shift), end) in products.iter_mut().zip(&mut shifts).zip(ends) {
                *product *= if is_pair { end * end } else { end };
                if *product * large < 1.0 {
                    (*product, *shift) = (*product * large, *shift - LARGE_BITS);
                }
            }
        }
        let [low, high] = products;
        // The factors 1 ∓ 10^−9 cover the rounding of the products.
        let low = if low * large >= 1.0 {
            f64::from(exponent(low * (1.0 - 1e-9)) + shifts[0])
        } else {
            f64::NEG_INFINITY
        };
        [
            low,
            f64::from(exponent(high * (1.0 + 1e-9)) + 1 + shifts[1]),
        ]
    }

    /// φ(k) log M + Σ_(j|k) μ(k/j) Σ_i log |1 − β_i^j|, from below.
    pub(crate) fn least_log_norm(&self, index: &Index) -> f64 {
        index.totient as f64 * self.log_measure
            + self.alternating(index.value, &index.primes, false)
    }

    fn alternating(&self, j: u64, primes: &[u64], is_negated: bool) -> f64 {
        if let Some((prime, rest)) = primes.split_first() {
            return self.alternating(j, rest, is_negated)
                + self.alternating(j / prime, rest, !is_negated);
        }
        let [low, high] = self
            .known
            .get(j as usize)
            .copied()
            .unwrap_or_else(|| self.binomial(j));
        if is_negated { -high } else { low }
    }
}
