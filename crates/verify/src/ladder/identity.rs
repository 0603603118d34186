//! A ladder's identity in coprime integers, and the pieces that its two sides are made of.

use polylog_mp::rug::{Float, Integer, Rational};
use polylog_mp::{Ball, Combination, Error, Family};

use super::{Function, LadderFile};

fn exact(value: &Integer) -> Ball {
    Ball::new(
        Float::with_val(value.significant_bits().max(2), value),
        Float::new(2),
    )
}

/// A ladder multiplied by `scale`, so that no common factor can make its sides seem close.
pub(super) struct Identity {
    pub scale: Rational,
    pub order: u32,
    function: Function,
    zeta: Integer,
    pi_log: Vec<Integer>,
    /// The indices whose coefficients are not zero, ascending.
    pub indices: Vec<u32>,
    weights: Vec<Integer>,
    /// The length of the longest coefficient in bits.
    pub height: u32,
}

impl Identity {
    pub(super) fn new(ladder: &LadderFile) -> Self {
        let terms = || {
            ladder
                .terms()
                .iter()
                .filter(|(_, coefficient)| !coefficient.is_zero())
        };
        let coefficients = || {
            [ladder.zeta()]
                .into_iter()
                .chain(ladder.pi_log())
                .chain(ladder.terms().values())
        };
        let content =
            coefficients().fold(Integer::new(), |content, next| content.gcd(next.numer()));
        let scale = Rational::from((ladder.denominator(), content));
        let scaled =
            |coefficient: &Rational| Rational::from(coefficient * &scale).into_numer_denom().0;

        let zeta = scaled(ladder.zeta());
        let pi_log: Vec<_> = ladder.pi_log().iter().map(scaled).collect();
        let weights: Vec<_> = terms()
            .map(|(_, coefficient)| scaled(coefficient))
            .collect();
        let lengths = pi_log.iter().chain(&weights).map(Integer::significant_bits);
        let height = lengths.fold(zeta.significant_bits(), u32::max);
        let indices = terms().map(|(&index, _)| index).collect();
        Self {
            scale,
            order: ladder.order(),
            function: ladder.function(),
            zeta,
            pi_log,
            indices,
            weights,
            height,
        }
    }

    /// How many sums of polylogarithms the right side has.
    ///
    /// With ℓ = log α, Rogers' Σ c_k L_n(α^-k) is the sum over 0 ≤ i < n of
    /// ℓ^i / i! · Σ c_k k^i Li_(n−i)(α^-k), the last taken (1 − 1/n) times. Li has i = 0 alone.
    pub(super) fn sums(&self) -> u32 {
        match self.function {
            Function::Li => 1,
            Function::Rogers => self.order,
        }
    }

    /// Σ c_k k^i Li_(n−i)(α^-k), for i = `drop`.
    pub(super) fn sum(&self, family: &Family, drop: u32, bits: u32) -> Result<Combination, Error> {
        let weight = |(weight, &index)| Integer::from(Integer::u_pow_u(index, drop)) * weight;
        let weights: Vec<_> = self.weights.iter().zip(&self.indices).map(weight).collect();
        family.combination(self.order - drop, &weights, bits)
    }

    /// The right side minus the left side, given the values of the [`sums`](Self::sums).
    pub(super) fn difference(&self, base: &Ball, sums: &[Ball], bits: u32) -> Result<Ball, Error> {
        let left = || match self.zeta.is_zero() {
            true => Ok(exact(&self.zeta)),
            false => polylog_mp::zeta(self.order, bits + self.height)
                .map(|zeta| zeta * &exact(&self.zeta)),
        };
        let right = || match self.function {
            Function::Li => self.logarithms(&base.ln()) + &sums[0],
            Function::Rogers => self.rogers(&base.ln(), sums),
        };
        let (left, right) = rayon::join(left, right);
        Ok(right - &left?)
    }

    /// Σ b_j π^(2j) ℓ^(n−2j), by Horner's rule in ℓ².
    fn logarithms(&self, log: &Ball) -> Ball {
        let (log_squared, pi_squared) = (log * log, Ball::pi(log.mid().prec()).pow(2));
        let (mut sum, mut pi_power) = (exact(&Integer::ZERO), exact(Integer::ONE));
        for coefficient in &self.pi_log {
            sum = sum * &log_squared + &(&pi_power * &exact(coefficient));
            pi_power *= &pi_squared;
        }
        sum * if self.order % 2 == 1 {
            log
        } else {
            &log_squared
        }
    }

    /// Joins the sums of Rogers' form, by Horner's rule in ℓ.
    fn rogers(&self, log: &Ball, sums: &[Ball]) -> Ball {
        let ratio = |value: Rational| Ball::from_rational(&value, log.mid().prec());
        let last = self.order - 1;
        let innermost = &sums[last as usize] * &ratio((last, self.order).into());
        (0..last).rev().fold(innermost, |inner, drop| {
            inner * log * &ratio((1, drop + 1).into()) + &sums[drop as usize]
        })
    }
}
