//! ζ at even integers, as exact rational multiples of powers of π.

use std::sync::OnceLock;

use rug::{Integer, Rational};

use crate::ball::Ball;
use crate::cost;

/// The table takes cubic time, and is not made beyond this index.
pub(crate) const MAX_INDEX: u32 = 4096;

/// The rationals ζ(2j) / π^(2j) for j from 0 to `highest`.
pub(crate) fn ratios(highest: u32) -> Vec<Rational> {
    // The tangent numbers T_j, with tan x = Σ T_j x^(2j−1) / (2j−1)!, by the recurrence of Knuth
    // and Buckholtz. Then ζ(2j) / π^(2j) = T_j / (2 (4^j − 1) (2j−1)!).
    let count = highest as usize;
    let mut tangents: Vec<Integer> = (0..highest).map(|j| Integer::factorial(j).into()).collect();
    for pass in 1..count {
        for j in pass..count {
            let (before, rest) = tangents.split_at_mut(j);
            rest[0] *= j - pass + 2;
            rest[0] += &before[j - 1] * (j - pass) as u32;
        }
    }
    let ratio = |(tangent, j): (Integer, u32)| {
        let denominator =
            ((Integer::from(1) << (2 * j)) - 1u32) * Integer::from(Integer::factorial(2 * j - 1));
        Rational::from((tangent, denominator << 1))
    };
    std::iter::once(Rational::from((-1, 2)))
        .chain(tangents.into_iter().zip(1..).map(ratio))
        .collect()
}

/// The Bernoulli number B_n, with B_1 = −1/2. It takes O(n²) additions of numbers of its length.
///
/// ```
/// assert_eq!(polylog_mp::bernoulli(12).to_string(), "-691/2730");
/// ```
pub fn bernoulli(n: u32) -> Rational {
    if n % 2 == 1 {
        return (-i32::from(n == 1), 2).into();
    }
    let factor = Integer::from(Integer::factorial(n)) * if n % 4 == 2 { 2 } else { -2 };
    (ratios(n / 2).swap_remove(n as usize / 2) * factor) >> n
}

pub(super) fn cost(n: u32, bits: u32) -> f64 {
    let table = f64::from(n * n / 4) * cost::addition(n * (n + 1).ilog2());
    table
        + f64::from(n) * 10.0 * cost::product(n * (n + 1).ilog2())
        + f64::from(20 + (n + 1).ilog2()) * cost::product(bits)
}

/// What the formulas for ζ(n) up to some n have in common.
pub(super) struct Constants {
    pub pi: Ball,
    /// See [`ratios`].
    pub ratios: Vec<Rational>,
    nome: OnceLock<Ball>,
}

impl Constants {
    pub(super) fn new(highest: u32, bits: u32) -> Self {
        let pi = Ball::pi(bits + 2 * (highest + 1).ilog2() + 10);
        Self {
            pi,
            ratios: ratios(highest.div_ceil(2)),
            nome: OnceLock::new(),
        }
    }

    /// e^(−2π).
    pub(super) fn nome(&self) -> &Ball {
        self.nome.get_or_init(|| (&self.pi * -2).exp())
    }

    /// ζ(n) for an even n.
    pub(super) fn even(&self, n: u32) -> Ball {
        self.pi.pow(n) * &Ball::from_rational(&self.ratios[n as usize / 2], self.pi.prec())
    }
}
