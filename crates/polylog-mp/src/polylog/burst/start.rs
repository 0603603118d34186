//! The first point: Σ x^k/(k − η) = Σ Li_(m+1)(x) η^m, by binary splitting.
//!
//! All the orders share the denominator ∏ (k − η), whose coefficients grow only like k!.

use rug::{Assign, Integer};

use super::jet::{Jet, convolution, rise, weight};
use super::{Blocks, Dyadic, LEAF};
use crate::fixed::{Fixed, ulp};
use crate::magnitude::Magnitude;
use crate::product::Multiplier;
use crate::threads;

/// Over L terms, Σ x^(k − first + 1)/(k − η) is `above` / (`below` · 2^(eL)), for x = X/2^e.
struct Run {
    above: Vec<Fixed>,
    below: Vec<Fixed>,
}

pub(super) struct Start<'a> {
    x: &'a Dyadic,
    orders: usize,
    blocks: Blocks,
}

impl<'a> Start<'a> {
    pub(super) fn new(x: &'a Dyadic, orders: usize, scale: u32) -> Option<Self> {
        let blocks = Blocks::new(x.numerator.upper(x.scale), x.scale, LEAF, scale)?;
        Some(Self { x, orders, blocks })
    }

    pub(super) fn cost(&self) -> f64 {
        self.blocks
            .cost(self.orders as f64 * if self.x.is_real() { 2.7 } else { 4.3 })
    }

    pub(super) fn sum(&self, multiplier: &Multiplier) -> Jet {
        let (blocks, orders) = (&self.blocks, self.orders);
        let powers = blocks.powers(&self.x.numerator, multiplier);
        let (stride, shift) = (
            &powers[blocks.depth],
            i64::from(self.x.scale) * blocks.size() as i64,
        );
        let produce = |block: usize| {
            let run = self.split(
                block * blocks.size() + 1,
                &powers[..blocks.depth],
                multiplier,
            );
            divide(run, shift, blocks.scale(block), multiplier)
        };
        let mut total = Jet::zero(orders);
        threads::pipeline(blocks.is_long(), 0..blocks.count, produce, |_, own: Jet| {
            let gain = i64::from(own.scale) - i64::from(total.scale) - shift;
            let later = Jet {
                terms: Vec::from_iter(
                    multiplier
                        .multiples(&total.terms, stride)
                        .into_iter()
                        .map(|z| z.shifted(gain)),
                ),
                scale: own.scale,
                error: (total.error * stride.upper(0)).shifted(-shift) + ulp(own.scale) * 2,
            };
            total = own.plus(&later);
        });
        total.error = total.error + blocks.tail();
        total
    }

    /// `powers` holds X to the lengths of all shorter runs, and so fixes the length of this one.
    fn split(&self, first: usize, powers: &[Fixed], multiplier: &Multiplier) -> Run {
        let Some((power, shorter)) = powers.split_last() else {
            return self.leaf(first);
        };
        let half = self.blocks.leaf << shorter.len();
        let [left, right] =
            [first, first + half].map(|first| self.split(first, shorter, multiplier));
        let earlier = left
            .above
            .into_iter()
            .map(|z| z.shifted(i64::from(self.x.scale) * half as i64));
        let (earlier, later) = (
            Vec::from_iter(earlier),
            multiplier.multiples(&right.above, power),
        );
        let above = |j| {
            [
                convolution(&earlier, &right.below, j),
                convolution(&later, &left.below, j),
            ]
            .concat()
        };
        let below = |j| convolution(&left.below, &right.below, j);
        let sums = (0..self.orders)
            .map(above)
            .chain((0..self.orders).map(below));
        let mut above = multiplier.complex_sums(&Vec::from_iter(sums));
        let below = above.split_off(self.orders);
        Run { above, below }
    }

    /// By Horner's rule, from the last term.
    fn leaf(&self, first: usize) -> Run {
        let [mut above, mut below] = [(); 2].map(|()| vec![Fixed::default(); self.orders]);
        below[0].re += 1;
        let mut scratch = Integer::new();
        for (done, k) in (first..first + self.blocks.leaf).rev().enumerate() {
            // Both series are multiplied by η − k.
            rise(&mut above, -(k as i64));
            for (above, below) in above.iter_mut().zip(&below) {
                scratch.assign(&below.re << (done * self.x.scale as usize));
                above.re -= &scratch;
                above.multiply(&self.x.numerator, &mut scratch);
            }
            rise(&mut below, -(k as i64));
        }
        Run { above, below }
    }
}

/// The value of a run, whose denominator also has 2^`shift`.
fn divide(run: Run, shift: i64, scale: u32, multiplier: &Multiplier) -> Jet {
    let (orders, drop) = (run.above.len(), -i64::from(scale));
    // With everything divided by the first coefficient below, each term follows from those before it.
    let mut numerators = run.above;
    numerators.extend(run.below[1..].iter().map(|z| z.clone().shifted(shift)));
    let mut terms = multiplier.quotients(&numerators, &run.below[0], i64::from(scale) - shift);
    let (ratios, unit) = (terms.split_off(orders), ulp(scale));
    let gain = weight(&ratios) * unit + unit * (2 * orders);
    let mut error = unit * 2;
    for j in 1..orders {
        let known = multiplier
            .complex_sums(&[convolution(&ratios, &terms, j - 1)])
            .remove(0)
            .shifted(drop);
        terms[j].re -= known.re;
        terms[j].im -= known.im;
        error =
            error.max(gain * error + (weight(&terms[..j]) * unit + Magnitude::count(2)) * unit * 2);
    }
    Jet {
        terms,
        scale,
        error,
    }
}
