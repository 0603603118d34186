//! Adding up the lanes of tiles.

use rug::{Integer, integer::Order};

use super::{DIGIT_BITS, LANES, OCTETS, QUADS, RADIX, ROUNDER, Row, Tile, rounded_product};
use simd_lanes::{Lanes, Quad, with_lanes};

/// An integer in the digits of a tile, to which lanes with digits of at most 1.2 β can be added.
#[derive(Clone, Default)]
pub(crate) struct Sum {
    pub(super) digits: Vec<f64>,
    /// How many lanes were added since the digits were last brought down to 0.51 β.
    load: u32,
}

impl Sum {
    pub(crate) fn from_integer(number: &Integer) -> Self {
        let sign = if number.is_negative() { -1 } else { 1 };
        let digits = super::digits(number).map(|digit| (sign * digit) as f64);
        Self {
            digits: digits
                .take(number.significant_bits().div_ceil(DIGIT_BITS) as usize)
                .collect(),
            load: 1,
        }
    }

    pub(crate) fn to_integer(&self) -> Integer {
        // Two's complement, with the digits' own signs and excesses carried along in `window`.
        let mut words = Vec::with_capacity(self.digits.len() * DIGIT_BITS as usize / 64 + 4);
        let (mut window, mut filled) = (0i128, 0);
        for &digit in &self.digits {
            window += i128::from(digit as i64) << filled;
            filled += DIGIT_BITS;
            if filled >= 64 {
                words.push(window as u64);
                (window, filled) = (window >> 64, filled - 64);
            }
        }
        words.extend([window as u64, (window >> 64) as u64]);
        if window >= 0 {
            return Integer::from_digits(&words, Order::Lsf);
        }
        words.iter_mut().for_each(|word| *word = !*word);
        !Integer::from_digits(&words, Order::Lsf)
    }

    /// Brings the digits down to 0.51 β.
    fn carry(&mut self) {
        let mut carry = 0.0;
        for digit in &mut self.digits {
            let high = *digit / RADIX + ROUNDER - ROUNDER;
            (*digit, carry) = (*digit - high * RADIX + carry, high);
        }
        self.digits.extend((carry != 0.0).then_some(carry));
        self.load = 0;
    }

    /// Makes room for `lanes` more numbers of `length` digits. A double holds 256 β.
    pub(super) fn reserve(&mut self, lanes: u32, length: usize) {
        if self.load + lanes > 200 {
            self.carry();
        }
        self.load += lanes;
        self.digits.resize(length.max(self.digits.len()), 0.0);
    }
}

impl Tile {
    /// Adds to `sum` the lanes whose bits are set in `mask`.
    pub(crate) fn add_to(&self, sum: &mut Sum, mask: u32) {
        sum.reserve(mask.count_ones(), self.rows.len());
        with_lanes!(narrow | lanes | add_lanes(lanes, &mut sum.digits, &self.rows, mask));
    }

    /// Adds the lanes to `sum` from the last to the first. Each lane becomes the sum as it was
    /// before that lane joined it, plus the sum as it was after if `BOTH`.
    ///
    /// Digits of at most h become at most 64 h + 1.02 β.
    pub(crate) fn accumulate<const BOTH: bool>(&mut self, sum: &mut Sum) {
        sum.carry();
        sum.reserve(LANES as u32, self.rows.len());
        self.rows.resize(sum.digits.len(), Row::default());
        with_lanes!(narrow | lanes | running_sums::<BOTH>(lanes, &mut sum.digits, &mut self.rows));
    }

    /// Brings the digits down to 0.51 β.
    pub(crate) fn carry(&mut self) {
        self.rows.push(Row::default());
        with_lanes!(|lanes| carry_rows(lanes, &mut self.rows));
        self.rows.pop_if(|top| top.0 == Row::default().0);
    }
}

#[inline(always)]
pub(super) fn add_lanes(lanes: impl Lanes, digits: &mut [f64], rows: &[Row], mask: u32) {
    let weights = Row::from_fn(|lane| f64::from(mask >> lane & 1));
    for (digit, row) in digits.iter_mut().zip(rows) {
        let mut halves = [[0.0; 4]; 2];
        for quad in 0..QUADS {
            halves[quad % 2] = lanes.mul_add(row.0[quad], weights.0[quad], halves[quad % 2]);
        }
        let total = lanes.add(halves[0], halves[1]);
        *digit += (total[0] + total[2]) + (total[1] + total[3]);
    }
}

#[inline(always)]
fn running_sums<const BOTH: bool>(lanes: impl Lanes, digits: &mut [f64], rows: &mut [Row]) {
    for (digit, row) in digits.iter_mut().zip(rows) {
        // Each slot has a run of eight lanes, and starts from the runs after it.
        let mut runs = row.0[0];
        for &quad in &row.0[1..] {
            runs = lanes.add(runs, quad);
        }
        let upper = runs[2] + runs[3];
        let mut before: Quad = lanes.add([runs[1] + upper, upper, runs[3], 0.0], [*digit; 4]);
        *digit = before[0] + runs[0];
        for quad in row.0.iter_mut().rev() {
            let after = lanes.add(before, *quad);
            *quad = if BOTH {
                lanes.add(before, after)
            } else {
                before
            };
            before = after;
        }
    }
}

#[inline(always)]
fn carry_rows(lanes: impl Lanes, rows: &mut [Row]) {
    let mut carries = [[0.0; 8]; OCTETS];
    for row in rows {
        for (digit, carry) in row.octets_mut().iter_mut().zip(&mut carries) {
            let high = rounded_product(lanes, *digit, [1.0 / RADIX; 8]);
            (*digit, *carry) = (
                lanes.add(lanes.mul_add(high, [-RADIX; 8], *digit), *carry),
                high,
            );
        }
    }
}
