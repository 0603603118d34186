//! From one point x to the next, z, by binary splitting of a Taylor series.
//!
//! Let F = Σ Li_(m+1) η^m, a = (z − x)/(1 − x) and c = (x − z)/x. The differential equation of F gives
//!
//! ```text
//! F(z) = (1 − c)^η (F(x) + a ∫_0^1 (1 − cs)^−η / (1 − as) ds).
//! ```
//!
//! The integral is Σ y_(k−1)/k, where y_0 = p_0 = 1, p_k = p_(k−1) c (η + k − 1)/k and
//! y_k = a y_(k−1) + p_k. No coefficient of η in y_(k−1) exceeds k ρ^(k−1), if ρ bounds a and c.
//! The terms after the k-th add up to A p_k + B y_k, for a series A and a number B, which are worked
//! out from the last block of terms to the first. So is C, which gives log(1 − c) as B does log(1 − a).

use rug::Integer;

use super::jet::{Jet, convolution, rise, weight};
use super::{Blocks, Dyadic, LEAF};
use crate::fixed::{Fixed, ulp};
use crate::magnitude::Magnitude;
use crate::product::Multiplier;
use crate::threads;

/// For L terms, with a and c over their common denominator d, and Q = `product`: if A′, B′ and C′ are
/// those of the terms after, then
///
/// ```text
/// Q d^L A = sums_A + rising c^L A′ + mixed B′,    Q d^L B = sums_B + Q a^L B′,    Q d^L C = sums_C + Q c^L C′.
/// ```
struct Run {
    product: Fixed,
    /// ∏ (η + k − 1).
    rising: Vec<Fixed>,
    mixed: Vec<Fixed>,
    /// The terms of A, and then B and C.
    sums: Vec<Fixed>,
}

/// Q a^L, Q c^L and rising · c^L: what the terms after a run are multiplied by.
struct Factors {
    of_b: Fixed,
    of_c: Fixed,
    of_a: Vec<Fixed>,
}

impl Run {
    fn factors(&self, [a, c, _]: [&Fixed; 3], multiplier: &Multiplier) -> Factors {
        let rising = self.rising.iter().map(|term| vec![(term, c)]);
        let sums = [vec![(&self.product, a)], vec![(&self.product, c)]]
            .into_iter()
            .chain(rising);
        let mut products = multiplier.complex_sums(&Vec::from_iter(sums)).into_iter();
        let mut next = || products.next().unwrap_or_default();
        Factors {
            of_b: next(),
            of_c: next(),
            of_a: products.collect(),
        }
    }

    /// For each of the sums, the products that the `later` ones add to it.
    fn links<'a>(
        &'a self,
        factors: &'a Factors,
        later: &'a [Fixed],
    ) -> Vec<Vec<(&'a Fixed, &'a Fixed)>> {
        let (b, c) = (&later[self.mixed.len()], &later[self.mixed.len() + 1]);
        let of_a = |(j, mixed)| [convolution(&factors.of_a, later, j), vec![(mixed, b)]].concat();
        let of_a = self.mixed.iter().enumerate().map(of_a);
        of_a.chain([vec![(&factors.of_b, b)], vec![(&factors.of_c, c)]])
            .collect()
    }
}

pub(super) struct Step {
    /// The numerators of a and of c, and d.
    numbers: [Fixed; 3],
    orders: usize,
    blocks: Blocks,
}

impl Step {
    /// `None` unless the series converges. `z` must be on the finer scale.
    pub(super) fn new(
        x: &Dyadic,
        z: &Dyadic,
        orders: usize,
        scale: u32,
        multiplier: &Multiplier,
    ) -> Option<Self> {
        let finer = z.scale - x.scale;
        let (own, before) = (&x.numerator, x.numerator.clone().shifted(finer.into()));
        let change = Fixed {
            re: &z.numerator.re - before.re,
            im: &z.numerator.im - before.im,
        };
        let minus_complement = Fixed {
            re: &own.re - Fixed::one(x.scale).re,
            im: own.im.clone(),
        };
        let [a, c] =
            [own, &minus_complement].map(|factor| multiplier.complex_product(&change, factor));
        let Fixed { re, im } = multiplier
            .complex_product(own, &minus_complement)
            .shifted(finer.into());
        let d = Fixed { re: -re, im: -im };
        let ratio = a.upper(0).max(c.upper(0)) / d.lower(0);
        let growth = d.upper(0).bits() as u32;
        let blocks = Blocks::new(ratio, growth, if growth > 200 { 1 } else { LEAF }, scale)?;
        Some(Self {
            numbers: [a, c, d],
            orders,
            blocks,
        })
    }

    pub(super) fn cost(&self) -> f64 {
        let is_real = self.numbers.iter().all(|z| z.im.is_zero());
        self.blocks
            .cost((self.orders as f64 + 0.7) * if is_real { 3.3 } else { 6.0 })
    }

    /// The integral times a, and (1 − c)^η.
    pub(super) fn sum(&self, multiplier: &Multiplier) -> [Jet; 2] {
        let blocks = &self.blocks;
        let powers = self
            .numbers
            .each_ref()
            .map(|z| blocks.powers(z, multiplier));
        let stride = powers.each_ref().map(|powers| &powers[blocks.depth]);
        let produce = |block: usize| {
            let run = self.split(block * blocks.size() + 2, &powers, blocks.depth, multiplier);
            (
                run.factors(stride, multiplier),
                multiplier.complex_product(&run.product, stride[2]),
                run,
            )
        };
        // B and C have a smaller error than A. With one bound for all, it would grow with each block.
        let (mut total, mut error) = (Jet::zero(self.orders + 1), Magnitude::ZERO);
        let consume = |block, (factors, divisor, run): (Factors, Fixed, Run)| {
            let of_a = weight(&factors.of_a) * total.error + weight(&run.mixed) * error;
            let of_ends = factors.of_b.upper(0).max(factors.of_c.upper(0)) * error;
            let (later, scale) = (
                multiplier.complex_sums(&run.links(&factors, &total.terms)),
                blocks.scale(block),
            );
            total = finish(
                later,
                run.sums,
                total.scale,
                (of_a.max(of_ends), &divisor),
                scale,
                multiplier,
            );
            error = of_ends / divisor.lower(0) + ulp(scale) * 2;
        };
        threads::pipeline(blocks.is_long(), 0..blocks.count, produce, consume);

        // The term k = 1 gives the integral as 1 + aB + ηc (A + B), and log(1 − c) = −c (1 + cC).
        let ([a, c, d], scale) = (&self.numbers, total.scale);
        let [aa, ac, cc, ad, cd, dd] = [(a, a), (a, c), (c, c), (a, d), (c, d), (d, d)]
            .map(|(x, y)| multiplier.complex_product(x, y));
        let (series, [b, c]) = total.terms.split_last_chunk().expect("B and C are there");
        let mut sums = vec![vec![(&aa, b)]];
        sums.extend(series.iter().map(|term| vec![(&ac, term)]));
        sums[1].push((&ac, b));
        sums.push(vec![(&cc, c)]);
        let mut own = vec![Fixed::default(); self.orders + 1];
        (own[0], own[self.orders]) = (ad, cd);
        let error = weight([&aa, &ac, &ac, &cc]) * total.error;
        let mut integral = finish(
            multiplier.complex_sums(&sums),
            own,
            scale,
            (error, &dd),
            scale,
            multiplier,
        );
        integral.error = integral.error + blocks.tail();
        let Fixed { re, im } = integral.terms.pop().unwrap_or_default();
        let power = Jet::exponential(
            Fixed { re: -re, im: -im },
            integral.error,
            &integral,
            multiplier,
        );
        [integral, power]
    }

    fn split(
        &self,
        first: usize,
        powers: &[Vec<Fixed>; 3],
        depth: usize,
        multiplier: &Multiplier,
    ) -> Run {
        let Some(depth) = depth.checked_sub(1) else {
            return self.leaf(first);
        };
        let halves = [first, first + (self.blocks.leaf << depth)];
        let [left, right] = halves.map(|first| self.split(first, powers, depth, multiplier));
        let half = powers.each_ref().map(|powers| &powers[depth]);
        let factors = left.factors(half, multiplier);
        let scales = multiplier.multiples([half[0], half[2]], &right.product);
        let mut sums = left.links(&factors, &right.sums);
        for (sum, own) in sums.iter_mut().zip(&left.sums) {
            sum.push((own, &scales[1]));
        }
        let mixed = |(j, own)| {
            [
                convolution(&factors.of_a, &right.mixed, j),
                vec![(own, &scales[0])],
            ]
            .concat()
        };
        sums.extend(left.mixed.iter().enumerate().map(mixed));
        let mut sums = multiplier.complex_sums(&sums);
        let rising = (0..left.rising.len()).map(|j| convolution(&left.rising, &right.rising, j));
        let mut rising = multiplier.complex_sums(&Vec::from_iter(
            rising.chain([vec![(&left.product, &right.product)]]),
        ));
        Run {
            product: rising.pop().unwrap_or_default(),
            rising,
            mixed: sums.split_off(self.orders + 1),
            sums,
        }
    }

    /// Term by term, from the last.
    fn leaf(&self, first: usize) -> Run {
        let ([a, c, d], length) = (&self.numbers, self.orders - 1);
        let zeros = |length: usize| vec![Fixed::default(); length];
        let (mut rising, mut mixed, mut sums) = (zeros(length), zeros(length), zeros(length + 2));
        // Q, Q a^L and Q d^L.
        let [mut product, mut of_b, mut whole] = [(); 3].map(|()| Fixed::one(0));
        rising[0].re += 1;
        let mut scratch = Integer::new();
        for k in (first as i64..(first + self.blocks.leaf) as i64).rev() {
            let (series, ends) = sums.split_at_mut(length);
            for (series, added) in [(series, &ends[0]), (&mut mixed[..], &of_b)] {
                series[0] += added;
                rise(series, k - 1);
                series
                    .iter_mut()
                    .for_each(|term| term.multiply(c, &mut scratch));
            }
            rise(&mut rising, k - 1);
            whole.multiply(d, &mut scratch);
            for (end, factor) in ends.iter_mut().zip([a, c]) {
                end.multiply(factor, &mut scratch);
                rise(std::slice::from_mut(end), k);
                *end += &whole;
            }
            of_b.multiply(a, &mut scratch);
            for number in [&mut product, &mut of_b, &mut whole] {
                rise(std::slice::from_mut(number), k);
            }
        }
        Run {
            product,
            rising,
            mixed,
            sums,
        }
    }
}

/// (`own` + `later`) / `divisor`, on the given `scale`. `later` is on the scale `from`, with this `error`.
fn finish(
    mut later: Vec<Fixed>,
    own: Vec<Fixed>,
    from: u32,
    (error, divisor): (Magnitude, &Fixed),
    scale: u32,
    multiplier: &Multiplier,
) -> Jet {
    for (sum, own) in later.iter_mut().zip(own) {
        let own = own.shifted(from.into());
        *sum += &own;
    }
    Jet {
        terms: multiplier.quotients(&later, divisor, i64::from(scale) - i64::from(from)),
        scale,
        error: error / divisor.lower(0) + ulp(scale) * 2,
    }
}
