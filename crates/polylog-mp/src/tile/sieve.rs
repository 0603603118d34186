//! Dividing a tile and sharing its lanes out among many sums, in one pass.
//!
//! The tile may be far too long for the cache. It is taken a strip of rows at a time, and the next
//! strip is fetched while this one is divided.

use super::sum::add_lanes;
use super::{Divisor, LANES, QUADS, Row, Sum, Tile};
use simd_lanes::{Lanes, Quad, with_lanes};

const STRIP: usize = 32;

/// Room for the work, to be used again and again.
#[derive(Default)]
pub(crate) struct Sieve {
    /// One for each pass of the division.
    remainders: Vec<[Row; 2]>,
    rows: [Row; STRIP],
    /// The same digits, lane by lane.
    columns: [[Quad; STRIP / 4]; LANES],
}

impl Sieve {
    /// Adds to each sum the quotients of the lanes whose bits are set in its mask, just as
    /// [`Divisor::divide`] and [`Tile::add_to`] would.
    pub(crate) fn add_quotients(
        &mut self,
        tile: &Tile,
        divisor: &Divisor,
        sums: &mut [Sum],
        masks: &[u32],
    ) {
        for (sum, mask) in sums.iter_mut().zip(masks) {
            sum.reserve(mask.count_ones(), tile.rows.len());
        }
        self.each_strip(&tile.rows, divisor, |sieve, offset, length| {
            with_lanes!(|lanes| sieve.share_out(lanes, offset, length, sums, masks));
        });
    }

    /// The same for one sum of all lanes, and for the tile without its `skip` lowest rows.
    pub(crate) fn add_all_quotients(
        &mut self,
        tile: &Tile,
        skip: usize,
        divisor: &Divisor,
        sum: &mut Sum,
    ) {
        let rows = tile.rows.get(skip..).unwrap_or_default();
        sum.reserve(LANES as u32, rows.len());
        self.each_strip(rows, divisor, |sieve, offset, length| {
            let (digits, quotients) = (&mut sum.digits[offset..], &sieve.rows[..length]);
            with_lanes!(narrow | lanes | add_lanes(lanes, digits, quotients, u32::MAX));
        });
    }

    /// Puts each strip of the quotients into `self.rows`, and tells `take` its offset and its length.
    fn each_strip(
        &mut self,
        all: &[Row],
        divisor: &Divisor,
        mut take: impl FnMut(&mut Self, usize, usize),
    ) {
        self.remainders.clear();
        self.remainders.resize(divisor.passes(), Default::default());
        for (strip, rows) in all.chunks(STRIP).enumerate().rev() {
            let quotients = &mut self.rows[..rows.len()];
            quotients.copy_from_slice(rows);
            let mut next = all[strip.saturating_sub(1) * STRIP..strip * STRIP].chunks(STRIP / 2);
            for (pass, remainders) in self.remainders.iter_mut().enumerate() {
                divisor.pass(pass, quotients, remainders, next.next().unwrap_or_default());
            }
            take(self, strip * STRIP, rows.len());
        }
    }

    /// Adds the first `length` rows to the sums' digits from `offset` on.
    #[inline(always)]
    fn share_out(
        &mut self,
        lanes: impl Lanes,
        offset: usize,
        length: usize,
        sums: &mut [Sum],
        masks: &[u32],
    ) {
        for (place, [first, second, third, fourth]) in self
            .rows
            .as_chunks()
            .0
            .iter()
            .enumerate()
            .take(length.div_ceil(4))
        {
            for quad in 0..QUADS {
                let square =
                    lanes.transpose([first.0[quad], second.0[quad], third.0[quad], fourth.0[quad]]);
                for (slot, digits) in square.into_iter().enumerate() {
                    self.columns[slot * QUADS + quad][place] = digits;
                }
            }
        }
        for (sum, &(mut mask)) in sums.iter_mut().zip(masks).filter(|(_, mask)| **mask != 0) {
            let mut total = [[0.0; 4]; STRIP / 4];
            while mask != 0 {
                for (total, &digits) in total
                    .iter_mut()
                    .zip(&self.columns[mask.trailing_zeros() as usize])
                {
                    *total = lanes.add(*total, digits);
                }
                mask &= mask - 1;
            }
            let (quads, rest) = sum.digits[offset..offset + length].as_chunks_mut();
            for (digits, &total) in quads.iter_mut().zip(&total) {
                *digits = lanes.add(*digits, total);
            }
            for (digit, total) in rest
                .iter_mut()
                .zip(&total.as_flattened()[4 * quads.len()..])
            {
                *digit += total;
            }
        }
    }
}
