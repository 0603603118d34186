//! The squares that tile the upper half-plane, and a table of their polynomials.
//!
//! A point z = x + iy is at the *level* e if 2^e ≤ max(|1 − x|, y) < 2^(e+1). The squares of that level have the
//! side 2^e/`STEPS`, and their centres are its multiples. So each is small beside its distance from the
//! branch point 1, the real axis runs through a row of centres, and 0 is one of them.

use once_cell::race::OnceBox;
use simd_lanes::Lanes;

use super::pack::Pack;
use super::taylor::{Series, Square};

/// Only 1 + iy is below the first level, and a centre beyond the last could overflow.
const LOWEST_LEVEL: i64 = -60;
const HIGHEST_LEVEL: i64 = 1022;
const LEVELS: usize = (HIGHEST_LEVEL - LOWEST_LEVEL + 1) as usize;
/// From here on, the last bit of a double is 1.
const WHOLE: f64 = (1u64 << 52) as f64;

/// The Taylor polynomial of one square in doubles, with a bound on its error.
pub(super) trait Patch: Sized + 'static {
    /// A power of two.
    const STEPS: usize;
    /// Whether it serves only the real part, on the real axis.
    const IS_ON_AXIS: bool;
    /// So many are needed for the polynomial, and for a sharp bound.
    const COEFFICIENTS: usize;
    /// One that settles no rounding.
    const VOID: &'static Self;

    /// The columns of a level reach so far to each side of 1, and its rows so far up.
    const SPAN: usize = 2 * Self::STEPS + 1;
    const COLUMNS: usize = 2 * Self::SPAN + 1;

    fn new(series: &Series) -> Self;
}

/// The number of squares in a level.
pub(super) const fn slots<P: Patch>() -> usize {
    P::COLUMNS * if P::IS_ON_AXIS { 1 } else { P::SPAN }
}

/// Each patch is made when a point first falls in its square.
pub(super) struct Tiling<P, const SLOTS: usize> {
    order: u32,
    levels: [OnceBox<[OnceBox<P>; SLOTS]>; LEVELS],
}

/// Where some points lie.
pub(super) struct Places<'a, P, L, const N: usize> {
    pub patches: [&'a P; N],
    /// The points less the centres, in sides: the real parts, and the imaginary parts. They are exact unless
    /// they underflow.
    pub offsets: [Pack<L, N>; 2],
    /// 1/side.
    pub scales: [f64; N],
}

impl<P: Patch, const SLOTS: usize> Tiling<P, SLOTS> {
    pub(super) fn new(order: u32) -> Self {
        let levels = [const { OnceBox::new() }; LEVELS];
        Self { order, levels }
    }

    /// For y ≥ 0. A point that is in no level, or is not finite, gets the void patch.
    #[inline(always)]
    pub(super) fn places<L: Lanes, const N: usize>(
        &self,
        x: Pack<L, N>,
        y: Pack<L, N>,
    ) -> Places<'_, P, L, N> {
        let lanes = x.0;
        let all = |number: f64| Pack::all(lanes, number);
        let from_one = (all(1.0) - x).abs();
        let (mut levels, mut scale) = ([0; N], all(0.0));
        for (i, level) in levels.iter_mut().enumerate() {
            *level = (from_one.1[i].to_bits().max(y.1[i].to_bits()) >> 52) as i64 - 1023;
            scale.1[i] =
                f64::from_bits(((1023 + i64::from(P::STEPS.ilog2()) - *level) as u64) << 52);
        }
        let (x, y) = (x * scale, if P::IS_ON_AXIS { y } else { y * scale });
        let (column, row) = (x.round(), if P::IS_ON_AXIS { y } else { y.round() });
        // The slot is then in the low bits.
        let first = row.mul_add(all(P::COLUMNS as f64), all(WHOLE + P::SPAN as f64));
        let slots = (column - scale.round()) + first;

        let mut patches = [P::VOID; N];
        for (i, patch) in patches.iter_mut().enumerate() {
            let level = (levels[i] - LOWEST_LEVEL) as usize;
            let slot = slots.1[i].to_bits() as u32 as usize;
            let known = self.levels.get(level).and_then(OnceBox::get);
            *patch = match known.and_then(|slots| slots.get(slot)?.get()) {
                Some(patch) => patch,
                None => self.make(level, slot, [column.1[i], row.1[i], scale.1[i]]),
            };
        }
        Places {
            patches,
            offsets: [x - column, y - row],
            scales: scale.1,
        }
    }

    #[cold]
    #[inline(never)]
    fn make(&self, level: usize, slot: usize, [column, row, scale]: [f64; 3]) -> &P {
        let Some(level) = self.levels.get(level) else {
            return P::VOID;
        };
        let patch = || {
            let square = Square {
                column,
                row,
                side: scale.recip(),
                is_on_axis: P::IS_ON_AXIS,
            };
            // The bound on the tail holds from the order on, and is crude just there.
            let count = P::COEFFICIENTS.max(self.order as usize + P::COEFFICIENTS / 2);
            let series = square.series(self.order, count);
            series.map(|series| Box::new(P::new(&series)))
        };
        let slots = level.get_or_init(|| Box::new([const { OnceBox::new() }; SLOTS]));
        slots[slot].get_or_try_init(patch).unwrap_or(P::VOID)
    }
}
