//! Power series by rectangular splitting, in fixed point.
//!
//! A series Σ c_k x^k is given as a linear recurrence with small rational coefficients that is fed
//! the powers x^k from the last to the first. With k = b m + i it is fed x^i from a table instead,
//! and between blocks its state is multiplied by x^m. So full products are rare, and block b needs
//! only the limbs that x^(bm) leaves significant.

use rug::Integer;

use crate::ball::Ball;
use crate::complex::ComplexBall;
use crate::fixed::{Fixed, scale, ulp};
use crate::limbs::{Divisor, LIMB_BITS, high_part, limbs_for};
use crate::magnitude::Magnitude;
use crate::{cost, threads};

/// What the cost and the error bound depend on.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    /// The number N of powers x^0, …, x^(N−1), which is at least 1.
    pub terms: usize,
    /// The number of sums in the state.
    pub sums: usize,
    /// Whether a step only adds to the state, so that blocks can be summed apart.
    pub additive: bool,
    /// A d ≤ 2 such that |c_k| ≤ k^d for k ≥ 1, in each sum that the caller reads.
    pub degree: usize,
    /// How many ulps one of those sums can change by, if the power fed in one step, every quotient
    /// of that step and every entry of the state are each wrong by one ulp.
    pub gain: Magnitude,
    /// The cost of one step on a real number of half the full length.
    pub step_cost: f64,
}

/// Room for a step's intermediate results.
#[derive(Default)]
pub(crate) struct Scratch {
    pub divisor: Divisor,
    pub quotient: Integer,
    pub carried: Integer,
}

pub(crate) trait Recurrence: Sync {
    fn shape(&self) -> Shape;

    /// Takes in `power`, which is one part of x^`k`, on the same scale as `sums`.
    fn step(&self, k: usize, power: &Integer, sums: &mut [Integer], scratch: &mut Scratch);
}

impl Shape {
    /// The error from rounding, in ulps.
    ///
    /// If ρ^N ≤ 2, the table is within 24 i ulp of x^i, so x^i (x^m)^b is within 128 k ulp of x^k,
    /// and these errors add up to at most 128 N^(d+2). Every other rounding is below 11 ulp of its
    /// block, which after the products by x^m still to come is below 32 ulp of the result.
    fn rounding(&self) -> Magnitude {
        let terms = Magnitude::count(self.terms);
        terms.pow(self.degree + 2).shifted(7) + (terms * self.gain).shifted(6)
    }

    /// The length that keeps the rounding below 2^-`bits`.
    fn limbs(&self, bits: u32) -> usize {
        limbs_for(bits + self.rounding().bits() as u32)
    }

    /// The block size m that balances the table against the products between blocks.
    fn block(&self, limbs: usize) -> usize {
        let balanced = (cost::SHRINKING * (self.terms * self.sums) as f64)
            .sqrt()
            .ceil() as usize;
        balanced.min(self.terms).min(cost::table_capacity(limbs))
    }

    pub fn cost(&self, bits: u32, real: bool) -> f64 {
        let limbs = limbs_for(bits) + 1;
        let block = self.block(limbs);
        let products = block as f64 + cost::SHRINKING * (self.terms / block * self.sums) as f64;
        let (steps, products) = (
            self.terms as f64 * self.step_cost,
            products * cost::product(limbs),
        );
        if real {
            steps + products
        } else {
            2.0 * steps + 3.0 * products
        }
    }
}

/// The real and the imaginary parts of the sums.
type State = [Vec<Integer>; 2];

/// The sums of `series` at `x`, with about 2^-`bits` of rounding error and no bound on the tail.
///
/// Returns `None` unless ρ^N ≤ 2, where ρ bounds |x|.
pub(crate) fn sum(
    series: &impl Recurrence,
    x: &ComplexBall,
    bits: u32,
) -> Option<Vec<ComplexBall>> {
    let shape = series.shape();
    let modulus = x.upper();
    if modulus.pow(shape.terms) > Magnitude::count(2) {
        return None;
    }
    let limbs = shape.limbs(bits);
    let (point, distance) = Fixed::truncate(x, limbs);
    let parallel = cost::worth_threads(shape.cost(bits, x.is_real()));
    let [re, im] = threads::enter(parallel, || {
        Blocks::new(series, point, limbs, x.is_real(), parallel).sum()
    });

    // The slope is at most Σ k^(d+1) ρ^(k−1), which is below both 2 N^(d+2) and 6 / (1 − ρ)^(d+2).
    let reach = modulus.geometric_sum().min(Magnitude::count(shape.terms));
    let error = distance * reach.pow(shape.degree + 2) * 6 + shape.rounding() * ulp(limbs);
    let ball = |part| Ball::from_fixed(part, scale(limbs), error);
    let value = |(re, im)| match x.is_real() {
        true => ball(re).into(),
        false => ComplexBall {
            re: ball(re),
            im: ball(im),
        },
    };
    Some(re.iter().zip(&im).map(value).collect())
}

struct Blocks<'a, R> {
    series: &'a R,
    shape: Shape,
    /// x^0 to x^m.
    table: Vec<Fixed>,
    /// The length of the table's entries.
    limbs: usize,
    /// How many of those limbs each block does without, and one more entry for the empty state.
    skips: Vec<usize>,
    real: bool,
    parallel: bool,
}

impl<'a, R: Recurrence> Blocks<'a, R> {
    fn new(series: &'a R, point: Fixed, limbs: usize, real: bool, parallel: bool) -> Self {
        let shape = series.shape();
        let size = shape.block(limbs);
        let table = point.powers(size, limbs);
        let stride = table[size].upper(limbs);
        let weights = std::iter::successors(Some(Magnitude::ONE), |&weight| Some(weight * stride));
        let skips = weights
            .take(shape.terms.div_ceil(size) + 1)
            .map(|weight| (-weight.bits() / i64::from(LIMB_BITS)).clamp(0, limbs as i64) as usize)
            .collect();
        Self {
            series,
            shape,
            table,
            limbs,
            skips,
            real,
            parallel,
        }
    }

    fn sum(&self) -> State {
        let blocks = 0..self.skips.len() - 1;
        let empty = || [(); 2].map(|()| vec![Integer::new(); self.shape.sums]);
        let mut state = empty();
        if self.shape.additive && self.parallel {
            let produce = |block| {
                let mut part = empty();
                self.feed(block, &mut part, false);
                part
            };
            threads::pipeline(true, blocks, produce, |block, part: State| {
                self.shift(block, &mut state);
                for (sum, term) in state.iter_mut().flatten().zip(part.iter().flatten()) {
                    *sum += term;
                }
            });
        } else {
            for block in blocks.rev() {
                self.shift(block, &mut state);
                self.feed(block, &mut state, self.parallel);
            }
        }
        state
    }

    /// Multiplies the state by x^m, and brings it to the scale of `block`.
    fn shift(&self, block: usize, [re, im]: &mut State) {
        let stride = &self.table[self.table.len() - 1];
        let drop = self.limbs + self.skips[block] - self.skips[block + 1];
        let take = std::mem::take;
        let sums: Vec<_> = re
            .iter_mut()
            .zip(&mut *im)
            .map(|(re, im)| Fixed {
                re: take(re),
                im: take(im),
            })
            .collect();
        let parallel = self.parallel && sums.len() > 1;
        let products = threads::map(parallel, 0..sums.len(), |i| sums[i].times(stride, drop));
        for (i, product) in products.into_iter().enumerate() {
            (re[i], im[i]) = (product.re, product.im);
        }
    }

    /// Runs the steps of `block`.
    fn feed(&self, block: usize, [re, im]: &mut State, parallel: bool) {
        let size = self.table.len() - 1;
        let run = |sums: &mut [Integer], part: fn(&Fixed) -> &Integer| {
            let mut scratch = Scratch::default();
            for i in (0..size.min(self.shape.terms - block * size)).rev() {
                let power = high_part(part(&self.table[i]), self.skips[block]);
                self.series
                    .step(block * size + i, &power, sums, &mut scratch);
            }
        };
        if self.real {
            run(re, |power| &power.re);
        } else {
            threads::join(
                parallel,
                || run(re, |power| &power.re),
                || run(im, |power| &power.im),
            );
        }
    }
}
