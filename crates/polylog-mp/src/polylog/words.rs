//! Real numbers in fixed point, in a few machine words.

use std::ops::{Add, Sub};

use rug::Integer;
use rug::integer::Order;

use crate::fixed::ulp;
use crate::magnitude::Magnitude;

/// The bits before the point, with the sign.
pub(super) const INTEGER_BITS: u32 = 16;

/// A number below 2^15 in two's complement, least significant word first.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Words<const N: usize>([u64; N]);

impl<const N: usize> Words<N> {
    pub(super) const ZERO: Self = Self([0; N]);
    pub(super) const SCALE: u32 = 64 * N as u32 - INTEGER_BITS;

    /// The number of `ulps` units in the last place.
    pub(super) fn from_integer(ulps: &Integer) -> Self {
        let mut size = Self::ZERO;
        ulps.write_digits(&mut size.0, Order::Lsf);
        size.negated_if(ulps.is_negative())
    }

    pub(super) fn to_integer(self) -> Integer {
        let size = Integer::from_digits(&self.negated_if(self.is_negative()).0, Order::Lsf);
        if self.is_negative() { -size } else { size }
    }

    /// About `value`.
    pub(super) fn from_f64(value: f64) -> Self {
        let top = (value * 2f64.powi(128 - INTEGER_BITS as i32)) as i128;
        let mut words = Self::ZERO;
        (words.0[N - 2], words.0[N - 1]) = (top as u64, (top >> 64) as u64);
        words
    }

    /// At least the absolute value.
    pub(super) fn upper(self) -> Magnitude {
        let words = self.negated_if(self.is_negative()).0;
        let size = words
            .iter()
            .rev()
            .fold(0.0, |size, &word| size * 2f64.powi(64) + word as f64);
        Magnitude::from_f64(size * (1.0 + 1e-14)) * ulp(Self::SCALE)
    }

    /// The same number in more words, or in fewer and within 1 ulp.
    #[inline(always)]
    pub(super) fn resized<const M: usize>(&self) -> Words<M> {
        Words(std::array::from_fn(|i| {
            (i + N).checked_sub(M).map_or(0, |i| self.0[i])
        }))
    }

    /// The quotient of a number that is not negative, within 1 ulp.
    pub(super) fn over(mut self, divisor: u32) -> Self {
        let mut rest = 0;
        for word in self.0.iter_mut().rev() {
            let both = u128::from(rest) << 64 | u128::from(*word);
            let quotient = (both / u128::from(divisor)) as u64;
            rest = word.wrapping_sub(quotient.wrapping_mul(divisor.into()));
            *word = quotient;
        }
        self
    }

    /// The inverse of [`to_factor`](Self::to_factor), for a number that is not negative.
    pub(super) fn lowered(self) -> Self {
        let above = |i: usize| {
            self.0
                .get(i + 1)
                .map_or(0, |word| word << (64 - INTEGER_BITS))
        };
        Self(std::array::from_fn(|i| {
            self.0[i] >> INTEGER_BITS | above(i)
        }))
    }

    /// A number below 1/2 as a *factor*, which has all its bits after the point.
    pub(super) fn to_factor(self) -> Self {
        let below = |i: usize| {
            i.checked_sub(1)
                .map_or(0, |i| self.0[i] >> (64 - INTEGER_BITS))
        };
        Self(std::array::from_fn(|i| {
            self.0[i] << INTEGER_BITS | below(i)
        }))
    }

    /// The product with a `factor`, within N + 1 ulp. That of two factors is a factor.
    #[inline(always)]
    pub(super) fn times(self, factor: Self) -> Self {
        // The products of words i and j with i + j < N − 1 come to less than N ulp.
        let (mut high, mut lowest) = ([0; N], 0);
        for i in 0..N {
            let mut carry;
            (lowest, carry) = self.0[i].carrying_mul(factor.0[N - 1 - i], lowest);
            for (place, word) in high[..i].iter_mut().enumerate() {
                (*word, carry) = self.0[i].carrying_mul_add(factor.0[N - i + place], *word, carry);
            }
            high[i] = carry;
        }
        // Read without its sign, a negative number is too large by 2^(64 N).
        let excess = |number: Self, other: Self| {
            Self(
                other
                    .0
                    .map(|word| word & (number.0[N - 1] as i64 >> 63) as u64),
            )
        };
        Self(high) - excess(self, factor) - excess(factor, self)
    }

    fn is_negative(self) -> bool {
        self.0[N - 1] >> 63 == 1
    }

    fn negated_if(self, negate: bool) -> Self {
        if negate { Self::ZERO - self } else { self }
    }

    /// Applies `operation` word by word, passing its carry on.
    #[inline(always)]
    fn ripple(mut self, other: Self, operation: fn(u64, u64, bool) -> (u64, bool)) -> Self {
        let mut carry = false;
        for (word, other) in self.0.iter_mut().zip(other.0) {
            (*word, carry) = operation(*word, other, carry);
        }
        self
    }
}

impl<const N: usize> Add for Words<N> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.ripple(other, u64::carrying_add)
    }
}

impl<const N: usize> Sub for Words<N> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.ripple(other, u64::borrowing_sub)
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng, rngs::SmallRng};

    use super::*;

    #[test]
    fn arithmetic_agrees_with_that_of_integers() {
        let mut rng = SmallRng::seed_from_u64(30);
        let mut random =
            || Words::<4>([(); 4].map(|()| [0, u64::MAX, rng.random()][rng.random_range(0..3)]));
        for _ in 0..10_000 {
            let (number, factor) = (random(), random());
            let error = (number.times(factor).to_integer() << 256u32)
                - number.to_integer() * factor.to_integer();
            assert!(error.abs() <= Integer::from(5) << 256u32);
            assert_eq!(
                Words::<4>::from_integer(&number.to_integer()).0,
                (number + factor - factor).0
            );
            assert!(number.upper().shifted(240).to_float() >= number.to_integer().abs());
        }
    }
}
