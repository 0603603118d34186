//! Dividing each lane of a tile by its own power r^n, in stages whose divisors fit a double.

use rug::Integer;

use super::{LANES, OCTETS, RADIX, Row, Tile, rounded_product};
use simd_lanes::{Lanes, with_lanes};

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
    pub(super) fn new(bases: &[u64; LANES], exponent: u32) -> Self {
        let divisors = Row::from_fn(|lane| bases[lane].pow(exponent) as i64 as f64);
        let map = |function: fn(f64) -> f64| Row(divisors.0.map(|quad| quad.map(function)));
        Self {
            inverse: map(f64::recip),
            scaled: map(|divisor| divisor / RADIX),
        }
    }

    fn divide(&self, rows: &mut [Row], remainders: &mut Row, upcoming: &[Row]) {
        with_lanes!(|lanes| divide(
            lanes,
            [self],
            rows,
            std::array::from_mut(remainders),
            upcoming
        ));
    }

    /// Long division, with the digit q nearest to (R β + x) / e and the remainder R β + x − q e.
    ///
    /// Suppose that each digit x is at most 100 β, and at most 3 β e. While |R| ≤ 0.55 e, the
    /// quotient is below 4 β = 2^47, so its three roundings move it by less than 0.05, and the next
    /// R is again within 0.55 e. The product q e has up to 100 bits, but R β − q e is the next R
    /// less x, an integer below 0.55 · 2^53 + 100 β < 2^53, and so is found exactly.
    ///
    /// Hence the quotient is within 0.55, and its digits are at most 0.55 β + |x| / e + 1.
    #[inline(always)]
    fn step(&self, lanes: impl Lanes, row: &mut Row, remainders: &mut Row) {
        for (k, remainder) in remainders.octets_mut().iter_mut().enumerate() {
            let digit = row.octets()[k];
            let dividend = lanes.mul_add(*remainder, [RADIX; 8], digit);
            let quotient = rounded_product(lanes, dividend, self.inverse.octets()[k]);
            let rest = lanes.residual(*remainder, quotient, self.scaled.octets()[k]);
            *remainder = lanes.mul_add(rest, [RADIX; 8], digit);
            row.octets_mut()[k] = quotient;
        }
    }
}

/// Divides by each of the `stages` in one pass, going on from the `remainders` of any higher rows. Meanwhile it
/// fetches `upcoming` into the cache.
#[inline(always)]
pub(super) fn divide<const COUNT: usize>(
    lanes: impl Lanes,
    stages: [&Stage; COUNT],
    rows: &mut [Row],
    remainders: &mut [Row; COUNT],
    upcoming: &[Row],
) {
    let mut rests = *remainders;
    for (position, row) in rows.iter_mut().enumerate().rev() {
        for line in position * COUNT..(position + 1) * COUNT {
            if let Some(wanted) = upcoming.get(line / 4) {
                lanes.prefetch(&wanted.0[line % 4 * 2]);
            }
        }
        for k in 0..COUNT {
            stages[k].step(lanes, row, &mut rests[k]);
        }
    }
    *remainders = rests;
}

/// With wide registers, one stage would wait for its own results, and two keep the processor busy. Narrow
/// ones have no room for the remainders of two.
#[inline(always)]
fn divide_twice<L: Lanes>(
    lanes: L,
    stages: [&Stage; 2],
    rows: &mut [Row],
    remainders: &mut [Row; 2],
    upcoming: &[Row],
) {
    if L::IS_WIDE {
        return divide(lanes, stages, rows, remainders, upcoming);
    }
    let (earlier, later) = upcoming.split_at(upcoming.len() / 2);
    stages[0].divide(rows, &mut remainders[0], earlier);
    stages[1].divide(rows, &mut remainders[1], later);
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
    pub(crate) fn new(first: usize, step: usize, exponent: u32) -> Self {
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
    pub(crate) fn divide(&self, tile: &mut Tile) {
        for pass in 0..self.passes() {
            self.pass(pass, &mut tile.rows, &mut Default::default(), &[]);
        }
    }

    /// A pass has two stages, but the last may have one.
    pub(super) fn passes(&self) -> usize {
        (self.repeats as usize + usize::from(self.last.is_some())).div_ceil(2)
    }

    pub(super) fn pass(
        &self,
        pass: usize,
        rows: &mut [Row],
        remainders: &mut [Row; 2],
        upcoming: &[Row],
    ) {
        let mut stages = std::iter::repeat_n(&self.full, self.repeats as usize)
            .chain(&self.last)
            .skip(2 * pass);
        match (stages.next(), stages.next()) {
            (Some(first), Some(second)) => {
                with_lanes!(|lanes| divide_twice(
                    lanes,
                    [first, second],
                    rows,
                    remainders,
                    upcoming
                ))
            }
            (Some(only), None) => only.divide(rows, &mut remainders[0], upcoming),
            (None, _) => {}
        }
    }
}

impl Tile {
    /// Divides the result of [`accumulate`](Self::accumulate), leaving digits of at most 1.2 β.
    ///
    /// Such digits give running sums of at most 78 β, which a divisor above 128 brings back to
    /// 0.55 β + 0.61 β. A smaller one needs a carry first.
    pub(crate) fn divide_running_sums(&mut self, divisor: &Divisor) {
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
    pub(crate) fn new(mut numerators: [Integer; LANES], first: usize, exponent: u32) -> Self {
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
    pub(crate) fn multiply(&self, tile: &Tile, product: &mut Tile) {
        product.rows.clear();
        product.rows.resize(tile.rows.len() + 2, Row::default());
        // A stage is given digits of at most 0.5 β + e and the last quotient's, which by induction
        // are at most 2.7 β.
        for (factors, stage) in &self.places {
            with_lanes!(|lanes| add_product(lanes, &mut product.rows, &tile.rows, factors));
            stage.divide(&mut product.rows, &mut Row::default(), &[]);
        }
        with_lanes!(|lanes| add_product(lanes, &mut product.rows, &tile.rows, &self.whole));
        product.carry();
    }
}

/// Adds `factors` · `rows` to the longer `sums`. Each product of two digits goes to two places.
#[inline(always)]
pub(super) fn add_product(lanes: impl Lanes, sums: &mut [Row], rows: &[Row], factors: &Row) {
    let scaled = Row(factors.0.map(|quad| quad.map(|factor| factor / RADIX)));
    let mut carries = [[0.0; 8]; OCTETS];
    for (sum, row) in sums.iter_mut().zip(rows.iter().chain([&Row::default()])) {
        for (k, carry) in carries.iter_mut().enumerate() {
            let (digit, factor, sum) = (
                row.octets()[k],
                scaled.octets()[k],
                &mut sum.octets_mut()[k],
            );
            let high = rounded_product(lanes, digit, factor);
            let excess = lanes.residual(high, digit, factor);
            *sum = lanes.mul_add(excess, [-RADIX; 8], lanes.add(*sum, *carry));
            *carry = high;
        }
    }
}
