//! Integers modulo the prime 2^61 − 1.

use malachite::base::num::arithmetic::traits::ModInverse;
use rug::{Integer, Rational};

use super::solve::Scalar;

const PRIME: u64 = (1 << 61) - 1;

/// The search decides modulo this prime. Only a certificate is worked out in fractions.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Residue(u64);

impl Residue {
    #[inline]
    fn reduced(sum: u64) -> Self {
        Self(if sum >= PRIME { sum - PRIME } else { sum })
    }

    /// It is 0 if the prime divides the denominator.
    pub fn of(fraction: &Rational) -> Self {
        let residue = |n: &Integer| Self(n.clone().modulo(&PRIME.into()).to_u64_wrapping());
        residue(fraction.numer()).times(&residue(fraction.denom()).reciprocal())
    }
}

impl Scalar for Residue {
    fn whole(n: i64) -> Self {
        Self(n.rem_euclid(PRIME as i64) as u64)
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.0 == 0
    }

    #[inline]
    fn add(&mut self, other: Self) {
        *self = Self::reduced(self.0 + other.0);
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        let product = u128::from(self.0) * u128::from(other.0);
        Self::reduced((product as u64 & PRIME) + (product >> 61) as u64)
    }

    fn reciprocal(&self) -> Self {
        match self.0 {
            0 | 1 => *self,
            n if n == PRIME - 1 => *self,
            n => Self(n.mod_inverse(PRIME).unwrap_or_default()),
        }
    }
}
