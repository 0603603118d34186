//! Dividing each lane of a tile by its own power r^n, in stages whose divisors fit a double.

use rug::Integer;

use super::{LANES, QUADS, RADIX, Row, Tile, rounded_product};
use crate::kernel::{Machine, on_best_machine};

/// The bits in the divisor of one stage.
const STAGE_BITS: u32 = 53;

/// The same for a stage of a [`Fraction`], whose numerator's digits are as long.
const FRACTION_BITS: u32 = 50;

/// How many factors r a stage of `bits` bits can take, if no r exceeds `largest`.
fn factors_per_stage(largest: u64, bits: u32) -> u32 {
    ((1u64 << bits) - 1)
        .checked_ilog(largest)
        .unwrap_or(u32::MAX)
}

/// How many stages divide by r^`exponent`, if no r exceeds `largest`.
pub(crate) fn stages(largest: usize, exponent: u32) -> u32 {
    exponent.div_ceil(factors_per_stage(largest as u64, STAGE_BITS))
}

/// A divisor e < 2^53 for each lane.
#[derive(Clone, Default)]
pub(super) struct Stage {
    /// 1 / e, rounded.
    inverse: Row,
    /// e / β.
    scaled: Row,
}

impl Stage {
    pub fn new(bases: &[u64; LANES], exponent: u32) -> Self {
        let divisors = Row::from_fn(|lane| bases[lane].pow(exponent) as i64 as f64);
        let map = |function: fn(f64) -> f64| Row(divisors.0.map(|quad| quad.map(function)));
        Self {
            inverse: map(f64::recip),
            scaled: map(|divisor| divisor / RADIX),
        }
    }

    /// Long division, with the digit q nearest to (R β + x) / e and the remainder R β + x − q e.
    ///
    /// Suppose that each digit x is at most 100 β, and at most 3 β e. While |R| ≤ 0.55 e, the
    /// quotient is below 4 β = 2^47, so its three roundings move it by less than 0.05, and the next
    /// R is again within 0.55 e. The product q e has up to 100 bits, but R β − q e is the next R
    /// less x, an integer below 0.55 · 2^53 + 100 β < 2^53, and so is found exactly.
    ///
    /// Hence the quotient is within 0.55, and its digits are at most 0.55 β + |x| / e + 1.
    ///
    /// It goes on from the remainders of any higher rows, and returns its own. Meanwhile it fetches
    /// `upcoming` into the cache.
    #[inline(always)]
    pub fn divide(
        &self,
        machine: impl Machine,
        rows: &mut [Row],
        Row(mut remainders): Row,
        upcoming: &[Row],
    ) -> Row {
        for (position, row) in rows.iter_mut().enumerate().rev() {
            if let Some(wanted) = upcoming.get(position / 4) {
                machine.prefetch(&wanted.0[position % 4 * 2]);
            }
            for (quad, remainder) in remainders.iter_mut().enumerate() {
                let digit = row.0[quad];
                let dividend = machine.mul_add(*remainder, [RADIX; 4], digit);
                let quotient = rounded_product(machine, dividend, self.inverse.0[quad]);
                let rest = machine.residual(*remainder, quotient, self.scaled.0[quad]);
                *remainder = machine.mul_add(rest, [RADIX; 4], digit);
                row.0[quad] = quotient;
            }
        }
        Row(remainders)
    }
}

/// A power r^n for each lane.
pub(crate) struct Divisor {
    first: usize,
    full: Stage,
    repeats: u32,
    last: Option<Stage>,
}

impl Divisor {
    /// For the ascending bases r = `first` + lane · `step`, which are below 2^50.
    pub fn new(first: usize, step: usize, exponent: u32) -> Self {
        let bases = std::array::from_fn(|lane| (first + lane * step) as u64);
        let factors = factors_per_stage(bases[LANES - 1], STAGE_BITS)
            .min(exponent)
            .max(1);
        Self {
            first,
            full: Stage::new(&bases, factors),
            repeats: exponent / factors,
            last: (!exponent.is_multiple_of(factors))
                .then(|| Stage::new(&bases, exponent % factors)),
        }
    }

    /// Divides with an error below 1.1, since each stage at least halves the errors before it or
    /// is exact. The digits must be at most 100 β and 3 β r. If they are at most 1.2 β, those of the
    /// quotient are at most 1.2 β.
    pub fn divide(&self, tile: &mut Tile) {
        for stage in self.stages() {
            on_best_machine!(|machine| stage.divide(machine, &mut tile.rows, Row::default(), &[]));
        }
    }

    pub(super) fn stages(&self) -> impl Iterator<Item = &Stage> {
        std::iter::repeat_n(&self.full, self.repeats as usize).chain(&self.last)
    }
}

impl Tile {
    /// Divides the result of [`accumulate`](Self::accumulate), leaving digits of at most 1.2 β.
    ///
    /// Such digits give running sums of at most 78 β, which a divisor above 128 brings back to
    /// 0.55 β + 0.61 β. A smaller one needs a carry first.
    pub fn divide_running_sums(&mut self, divisor: &Divisor) {
        if divisor.first <= 128 {
            self.carry();
        }
        divisor.divide(self);
    }
}

/// A fraction s / r^n below 2^50 for each lane, as a_0 + (a_1 + (a_2 + …) / e_2) / e_1.
pub(crate) struct Fraction {
    /// The a_i < e_i and the e_i, innermost first.
    places: Vec<(Row, Stage)>,
    /// a_0.
    whole: Row,
}

impl Fraction {
    /// For the bases r = `first` + lane.
    pub fn new(mut numerators: [Integer; LANES], first: usize, exponent: u32) -> Self {
        let bases = std::array::from_fn(|lane| (first + lane) as u64);
        let factors = factors_per_stage(bases[LANES - 1], FRACTION_BITS);
        let mut remainder = Integer::new();
        let place = |taken: u32| {
            let factors = factors.min(exponent - taken);
            let mut digits = Row::default();
            for (lane, numerator) in numerators.iter_mut().enumerate() {
                rug::Assign::assign(&mut remainder, bases[lane].pow(factors));
                numerator.div_rem_mut(&mut remainder);
                *digits.lane(lane) = remainder.to_f64();
            }
            (digits, Stage::new(&bases, factors))
        };
        let places = (0..exponent).step_by(factors as usize).map(place).collect();
        assert!(
            numerators
                .iter()
                .all(|whole| whole.significant_bits() <= FRACTION_BITS)
        );
        Self {
            places,
            whole: Row::from_fn(|lane| numerators[lane].to_f64()),
        }
    }

    /// Sets `product` to `tile` times the fraction, within 1.1, and with digits of at most 0.51 β.
    /// The digits of `tile` must be at most β.
    pub fn multiply(&self, tile: &Tile, product: &mut Tile) {
        product.rows.clear();
        product.rows.resize(tile.rows.len() + 2, Row::default());
        // A stage is given digits of at most 0.5 β + e and the last quotient's, which by induction
        // are at most 2.7 β.
        for (factors, stage) in &self.places {
            on_best_machine!(|machine| add_product(
                machine,
                &mut product.rows,
                &tile.rows,
                factors
            ));
            on_best_machine!(|machine| stage.divide(
                machine,
                &mut product.rows,
                Row::default(),
                &[]
            ));
        }
        on_best_machine!(|machine| add_product(
            machine,
            &mut product.rows,
            &tile.rows,
            &self.whole
        ));
        product.carry();
    }
}

/// Adds `factors` · `rows` to the longer `sums`. Each product of two digits goes to two places.
#[inline(always)]
pub(super) fn add_product(machine: impl Machine, sums: &mut [Row], rows: &[Row], factors: &Row) {
    let scaled = factors.0.map(|quad| quad.map(|factor| factor / RADIX));
    let mut carries = [[0.0; 4]; QUADS];
    for (sum, row) in sums.iter_mut().zip(rows.iter().chain([&Row::default()])) {
        for (quad, carry) in carries.iter_mut().enumerate() {
            let high = rounded_product(machine, row.0[quad], scaled[quad]);
            let excess = machine.residual(high, row.0[quad], scaled[quad]);
            sum.0[quad] = machine.mul_add(excess, [-RADIX; 4], machine.add(sum.0[quad], *carry));
            *carry = high;
        }
    }
}
