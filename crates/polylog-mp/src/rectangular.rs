//! Power series by rectangular splitting, in fixed point.
//!
//! A series Σ c_k x^(k−1), from k = 1, is given as a linear recurrence with small rational
//! coefficients that is fed the powers of x from the last to the first. In place of x^(bm+i) it is
//! fed x^i from a table, and between blocks its state is multiplied by x^m. So full products are
//! rare, and block b needs only the digits that x^(bm) leaves significant.

use crate::complex::ComplexBall;
use crate::fixed::{Fixed, ulp};
use crate::magnitude::Magnitude;
use crate::tile::{DIGIT_BITS, Divisor, LANES, Sieve, Sum, Tile};
use crate::{cost, threads};

/// What the cost and the error bound depend on.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    /// The least number of terms. They are summed in whole tiles.
    pub terms: usize,
    /// The number of sums in the state.
    pub sums: usize,
    /// Whether a step only adds to the state, so that blocks can be summed apart.
    pub additive: bool,
    /// A d ≤ 2 such that |c_k| ≤ k^d, in each sum that the caller reads.
    pub degree: usize,
    /// How many ulps one of those sums can change by, if the power fed for one k, every quotient
    /// for that k and every entry of the state are each wrong by one ulp.
    pub gain: Magnitude,
    /// The cost for one k of a real number of half the full length.
    pub step_cost: f64,
}

pub(crate) trait Recurrence: Sync {
    fn shape(&self) -> Shape;

    /// Takes in one part of x^(k−1) for each k = `first` + lane, on the same scale as `sums`.
    /// The digits of `powers` are below β. Both tiles may be overwritten.
    fn step(&self, first: usize, powers: &mut Tile, spare: &mut Tile, sums: &mut [Sum]);

    /// The divisor, if all that the step from `first` does is to add the quotients of the powers to one sum.
    fn only_divisor(&self, _first: usize) -> Option<Divisor> {
        None
    }
}

/// The number N of terms that are summed if `terms` are asked for.
pub(crate) fn whole_tiles(terms: usize) -> usize {
    terms.next_multiple_of(LANES)
}

impl Shape {
    /// The error from rounding, in ulps.
    ///
    /// If ρ^N ≤ 2, the table is within 18 i ulp of x^i, so x^i (x^m)^b is within 128 k ulp of
    /// x^(k−1), and these errors add up to at most 128 N^(d+2). Every other rounding is below 8 ulp
    /// of its block, which after the products by x^m still to come is below 32 ulp of the result.
    fn rounding(&self) -> Magnitude {
        let terms = Magnitude::count(whole_tiles(self.terms));
        terms.pow(self.degree + 2).shifted(7) + (terms * self.gain).shifted(6)
    }

    /// The block size m that balances the table against the products between blocks.
    fn block(&self, bits: u32, real: bool) -> usize {
        let balanced = (cost::SHRINKING * (self.terms * self.sums) as f64).sqrt() as usize;
        let capacity = cost::table_capacity(if real { bits } else { 2 * bits });
        whole_tiles(balanced.min(self.terms).min(capacity).max(1))
    }

    pub(crate) fn cost(&self, bits: u32, real: bool) -> f64 {
        let (terms, block) = (whole_tiles(self.terms), self.block(bits, real));
        let products = block as f64 + cost::SHRINKING * (terms / block * self.sums) as f64;
        let (steps, products) = (
            terms as f64 * self.step_cost,
            products * cost::fixed_product(bits + 64),
        );
        2e3 + if real {
            steps + products
        } else {
            2.0 * steps + 3.0 * products
        }
    }
}

/// The sums of `series` at `x`, with about 2^-`bits` of rounding error and no bound on the tail.
///
/// Returns `None` unless ρ^N ≤ 2, where ρ bounds |x|.
pub(crate) fn sum(
    series: &impl Recurrence,
    x: &ComplexBall,
    bits: u32,
) -> Option<Vec<ComplexBall>> {
    let (shape, real) = (series.shape(), x.is_real());
    let (modulus, terms) = (x.upper(), whole_tiles(shape.terms));
    if modulus.pow(terms) > Magnitude::count(2) {
        return None;
    }
    let scale = bits + shape.rounding().bits() as u32;
    let (point, distance) = Fixed::truncate(x, scale);
    let parallel = cost::worth_threads(shape.cost(bits, real));
    let sums = threads::enter(parallel, || {
        Blocks::new(series, point, scale, real, parallel).sum()
    });

    // The slope is at most Σ k^(d+1) ρ^(k−2), which is below both 2 N^(d+2) and 8 / (1 − ρ)^(d+2).
    let reach = modulus.geometric_sum().min(Magnitude::count(terms));
    let error = distance * reach.pow(shape.degree + 2) * 8 + shape.rounding() * ulp(scale);
    Some(
        sums.iter()
            .map(|sum| sum.to_ball(scale, error, real))
            .collect(),
    )
}

struct Blocks<'a, R> {
    series: &'a R,
    shape: Shape,
    /// The real and, unless x is real, the imaginary parts of x^0 to x^(m−1).
    tables: Vec<Vec<Tile>>,
    /// x^m.
    stride: Fixed,
    scale: u32,
    /// How many digits each block does without, and one more entry for the empty state.
    skips: Vec<u32>,
    parallel: bool,
}

impl<'a, R: Recurrence> Blocks<'a, R> {
    fn new(series: &'a R, point: Fixed, scale: u32, real: bool, parallel: bool) -> Self {
        let shape = series.shape();
        let size = shape.block(scale, real);
        let mut powers = point.powers(size, scale, parallel);
        let stride = powers.swap_remove(size);
        let table = |part: usize| {
            let tile = |powers: &[Fixed]| {
                Tile::new(powers.iter().map(|power| [&power.re, &power.im][part]))
            };
            powers.chunks(LANES).map(tile).collect()
        };
        let tables = threads::map(parallel && !real, 0..if real { 1 } else { 2 }, table);

        let modulus = stride.upper(scale);
        let skips = std::iter::successors(Some(Magnitude::ONE), |&weight| Some(weight * modulus))
            .take(shape.terms.div_ceil(size) + 1)
            .map(|weight| (-weight.bits()).clamp(0, scale.into()) as u32 / DIGIT_BITS)
            .collect();
        Self {
            series,
            shape,
            tables,
            stride,
            scale,
            skips,
            parallel,
        }
    }

    fn sum(&self) -> Vec<Fixed> {
        let blocks = 0..self.skips.len() - 1;
        let empty = vec![Fixed::default(); self.shape.sums];
        let mut state = empty.clone();
        if self.shape.additive {
            let produce = |block| self.feed(block, &empty, false);
            threads::pipeline(
                self.parallel,
                blocks,
                produce,
                |block, mut sums: Vec<Fixed>| {
                    for (sum, later) in sums.iter_mut().zip(self.shift(block, &state)) {
                        *sum += &later;
                    }
                    state = sums;
                },
            );
        } else {
            for block in blocks.rev() {
                state = self.feed(block, &self.shift(block, &state), self.parallel);
            }
        }
        state
    }

    /// The state of the later blocks times x^m, on the scale of `block`.
    fn shift(&self, block: usize, state: &[Fixed]) -> Vec<Fixed> {
        let drop = self.scale + DIGIT_BITS * self.skips[block] - DIGIT_BITS * self.skips[block + 1];
        let parallel = self.parallel && !self.shape.additive;
        threads::map(parallel, 0..state.len(), |i| {
            state[i].times(&self.stride, drop)
        })
    }

    /// The state after the steps of `block`.
    fn feed(&self, block: usize, state: &[Fixed], parallel: bool) -> Vec<Fixed> {
        let run = |part: usize| {
            let table = &self.tables[part];
            let mut sums: Vec<_> = state
                .iter()
                .map(|sum| Sum::from_integer([&sum.re, &sum.im][part]))
                .collect();
            let (mut powers, mut spare) = (Tile::default(), Tile::default());
            let mut sieve = Sieve::default();
            for (position, tile) in table.iter().enumerate().rev() {
                let first = (block * table.len() + position) * LANES + 1;
                if first > self.shape.terms {
                    continue;
                }
                let skip = self.skips[block] as usize;
                if let Some(divisor) = self.series.only_divisor(first) {
                    sieve.add_all_quotients(tile, skip, &divisor, &mut sums[0]);
                } else {
                    powers.assign_high_part(tile, skip);
                    self.series.step(first, &mut powers, &mut spare, &mut sums);
                }
            }
            Vec::from_iter(sums.iter().map(Sum::to_integer))
        };
        let complex = self.tables.len() == 2;
        let (re, im) = threads::join(
            parallel && complex,
            || run(0),
            || if complex { run(1) } else { Vec::new() },
        );
        let mut im = im.into_iter();
        re.into_iter()
            .map(|re| Fixed {
                re,
                im: im.next().unwrap_or_default(),
            })
            .collect()
    }
}
