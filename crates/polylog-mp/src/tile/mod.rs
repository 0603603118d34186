//! Thirty-two long numbers side by side, in a form that vector instructions can divide.
//!
//! Nearly all the time of a series goes into dividing long numbers by short ones. One such division
//! is a chain of dependent steps, but the divisions of different terms are independent. So a *tile*
//! holds the terms in 32 lanes, as digits in the radix β = 2^45 stored in doubles. Digits may be
//! negative or exceed β, which lets sums do without carries. Every operation is exact unless it
//! says otherwise, provided that the digits stay within the bounds that it states.

mod divide;
mod sieve;
mod sum;

use rug::Integer;

pub(crate) use divide::{Divisor, Fraction, stages};
pub(crate) use sieve::Sieve;
pub(crate) use sum::Sum;

use crate::limbs::LIMB_BITS;
use simd_lanes::{Lanes, Quad};

pub(crate) const LANES: usize = 32;
pub(crate) const DIGIT_BITS: u32 = 45;

const QUADS: usize = LANES / 4;
const OCTETS: usize = LANES / 8;
const RADIX: f64 = (1u64 << DIGIT_BITS) as f64;

/// Adding and then subtracting this rounds a double below 2^51 to an integer.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// Two neighbouring quads, for work that treats all lanes alike.
type Octet = [f64; 8];

/// The integer nearest to `left` · `right`.
#[inline(always)]
fn rounded_product(lanes: impl Lanes, left: Octet, right: Octet) -> Octet {
    lanes.sub(lanes.mul_add(left, right, [ROUNDER; 8]), [ROUNDER; 8])
}

/// The digits of |`number`|, least significant first, and then zeros without end.
fn digits(number: &Integer) -> impl Iterator<Item = i64> {
    let mut limbs = number.as_limbs().iter();
    let (mut window, mut filled) = (0u128, 0);
    std::iter::repeat_with(move || {
        while filled < DIGIT_BITS {
            window |= u128::from(limbs.next().copied().unwrap_or(0)) << filled;
            filled += LIMB_BITS;
        }
        let digit = window as i64 & ((1 << DIGIT_BITS) - 1);
        (window, filled) = (window >> DIGIT_BITS, filled - DIGIT_BITS);
        digit
    })
}

/// A double for each lane. Neighbouring lanes lie in different quads, which suits running sums.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Row([Quad; QUADS]);

impl Row {
    fn from_fn(value: impl Fn(usize) -> f64) -> Self {
        Self(std::array::from_fn(|quad| {
            std::array::from_fn(|slot| value(slot * QUADS + quad))
        }))
    }

    #[inline(always)]
    fn octets(&self) -> &[Octet] {
        self.0.as_flattened().as_chunks().0
    }

    #[inline(always)]
    fn octets_mut(&mut self) -> &mut [Octet] {
        self.0.as_flattened_mut().as_chunks_mut().0
    }

    #[inline(always)]
    fn lane(&mut self, lane: usize) -> &mut f64 {
        &mut self.0[lane % QUADS][lane / QUADS % 4]
    }
}

/// The digits of 32 integers, least significant first.
#[derive(Clone, Default)]
pub(crate) struct Tile {
    rows: Vec<Row>,
}

impl Tile {
    /// The tile of up to 32 numbers. Its digits are below β.
    pub(crate) fn new<'a>(numbers: impl Iterator<Item = &'a Integer> + Clone) -> Self {
        let bits = numbers
            .clone()
            .map(Integer::significant_bits)
            .max()
            .unwrap_or(0);
        let mut rows = vec![Row::default(); bits.div_ceil(DIGIT_BITS) as usize];
        for (lane, number) in numbers.enumerate() {
            let sign = if number.is_negative() { -1 } else { 1 };
            for (row, digit) in rows.iter_mut().zip(digits(number)) {
                *row.lane(lane) = (sign * digit) as f64;
            }
        }
        Self { rows }
    }

    /// Becomes `source` / β^`skip`, with an error below 1 if the digits of `source` are below β.
    pub(crate) fn assign_high_part(&mut self, source: &Self, skip: usize) {
        self.rows.clear();
        self.rows
            .extend_from_slice(source.rows.get(skip..).unwrap_or_default());
    }
}

#[cfg(test)]
mod tests;
