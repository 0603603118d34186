//! Dividing a tile and sharing its lanes out among many sums, in one pass.
//!
//! The tile may be far too long for the cache. It is taken a strip of rows at a time, and the next
//! strip is fetched while this one is divided.

use super::{Divisor, LANES, QUADS, Row, Sum, Tile};
use crate::kernel::{Machine, Quad, on_best_machine};

const STRIP: usize = 32;

/// Room for the work, to be used again and again.
#[derive(Default)]
pub(crate) struct Sieve {
    /// One for each stage of the division.
    remainders: Vec<Row>,
    rows: [Row; STRIP],
    /// The same digits, lane by lane.
    columns: [[Quad; STRIP / 4]; LANES],
}

impl Sieve {
    /// Adds to each sum the quotients of the lanes whose bits are set in its mask, just as
    /// [`Divisor::divide`] and [`Tile::add_to`] would.
    pub fn add_quotients(
        &mut self,
        tile: &Tile,
        divisor: &Divisor,
        sums: &mut [Sum],
        masks: &[u32],
    ) {
        for (sum, mask) in sums.iter_mut().zip(masks) {
            sum.reserve(mask.count_ones(), tile.rows.len());
        }
        self.remainders.clear();
        self.remainders
            .extend(divisor.stages().map(|_| Row::default()));
        for (strip, rows) in tile.rows.chunks(STRIP).enumerate().rev() {
            let quotients = &mut self.rows[..rows.len()];
            quotients.copy_from_slice(rows);
            let mut next =
                tile.rows[strip.saturating_sub(1) * STRIP..strip * STRIP].chunks(STRIP / 4);
            for (stage, remainder) in divisor.stages().zip(&mut self.remainders) {
                let upcoming = next.next().unwrap_or_default();
                *remainder = on_best_machine!(
                    |machine| stage.divide(machine, quotients, *remainder, upcoming)
                );
            }
            on_best_machine!(|machine| self.share_out(
                machine,
                strip * STRIP,
                rows.len(),
                sums,
                masks
            ));
        }
    }

    /// Adds the first `length` rows to the sums' digits from `offset` on.
    #[inline(always)]
    fn share_out(
        &mut self,
        machine: impl Machine,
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
                let square = machine.transpose([
                    first.0[quad],
                    second.0[quad],
                    third.0[quad],
                    fourth.0[quad],
                ]);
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
                    *total = machine.add(*total, digits);
                }
                mask &= mask - 1;
            }
            let (quads, rest) = sum.digits[offset..offset + length].as_chunks_mut();
            for (digits, &total) in quads.iter_mut().zip(&total) {
                *digits = machine.add(*digits, total);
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
