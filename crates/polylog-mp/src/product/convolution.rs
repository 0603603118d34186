//! Sums of products of integers, as those of polynomials with coefficients of 88 bits.

use rug::Integer;
use simd_lanes::{Lanes, with_lanes};

use super::Term;
use super::coefficients::{coefficients, cofactors, read, write};
use super::moduli::{MAX_LENGTH, Moduli, PRIMES, Residues, each, splat};
use super::transform::Roots;

/// A sum of so many products of coefficients is below 2^197, and so well within half the product of
/// the primes, which is above 2^198.7. Soundness needs it.
const MAX_TERMS: usize = 1 << 21;
/// So many values of every factor are multiplied before the next, which keeps them in the cache.
const STRETCH: usize = 128;

struct Sum {
    /// Whether each is subtracted, and the positions of its factors.
    terms: Vec<(bool, usize, usize)>,
    coefficients: usize,
}

pub(crate) struct Plan<'a> {
    factors: Vec<&'a Integer>,
    sums: Vec<Sum>,
    length: usize,
}

impl<'a> Plan<'a> {
    /// `None` if GMP would be quicker.
    pub(super) fn new(sums: &[Vec<Term<'a>>]) -> Option<Self> {
        let sizes = sums
            .iter()
            .flatten()
            .map(|(_, a, b)| [a, b].map(|x| x.as_limbs().len()));
        let plain: f64 = sizes.map(crate::cost::plain_product).sum();
        let count = |terms: &Vec<Term<'_>>| {
            let counts = terms
                .iter()
                .map(|(_, a, b)| coefficients(a) + coefficients(b));
            counts.max().unwrap_or(0)
        };
        let needed = sums
            .iter()
            .map(count)
            .max()
            .filter(|&needed| needed >= 32)?;
        let main = 1 << needed.ilog2();
        let length = main
            + if needed == main {
                0
            } else {
                (needed - main).next_power_of_two().max(main / 8)
            };

        let mut factors: Vec<&Integer> = Vec::new();
        let mut position = |x: &'a Integer| {
            let known = factors.iter().position(|known| std::ptr::eq(*known, x));
            known.unwrap_or_else(|| {
                factors.push(x);
                factors.len() - 1
            })
        };
        let sum = |terms: &Vec<Term<'a>>| {
            let term = |&(is_minus, a, b): &Term<'a>| {
                (
                    is_minus ^ a.is_negative() ^ b.is_negative(),
                    position(a),
                    position(b),
                )
            };
            Sum {
                terms: terms.iter().map(term).collect(),
                coefficients: count(terms),
            }
        };
        let sums: Vec<Sum> = sums.iter().map(sum).collect();
        let results = sums.iter().filter(|sum| !sum.terms.is_empty()).count();
        let terms = sums.iter().map(|sum| sum.terms.len()).sum();
        let cost = crate::cost::convolution(length, [factors.len(), terms, results]);
        (cost < plain).then_some(Self {
            factors,
            sums,
            length,
        })
    }

    /// Whether the primes are large enough.
    pub(super) fn fits(&self) -> bool {
        let shorter = |&(_, a, b): &(bool, usize, usize)| {
            coefficients(self.factors[a]).min(coefficients(self.factors[b]))
        };
        let fits = |sum: &Sum| sum.terms.iter().map(shorter).sum::<usize>() <= MAX_TERMS;
        self.length <= MAX_LENGTH && self.sums.iter().all(fits)
    }

    /// The sums, unless the plan does not fit.
    pub(super) fn run(&self, memory: &mut Vec<Residues>) -> Option<Vec<Integer>> {
        self.fits()
            .then(|| with_lanes!(narrow | lanes | self.convolve(Moduli(lanes), memory)))
    }

    #[inline(always)]
    fn convolve(&self, moduli: Moduli<impl Lanes>, memory: &mut Vec<Residues>) -> Vec<Integer> {
        let roots = Roots::shared(moduli, self.length);
        let zero = splat(0.0);
        let used = || self.sums.iter().filter(|sum| !sum.terms.is_empty());
        // The values of the sums take the place of those of the factors. A gap keeps the rows from
        // competing for one set of the cache.
        let (stride, results) = (self.length + 10, used().count());
        let size = self.factors.len().max(results) * stride;
        if memory.len() < size {
            *memory = Vec::new();
            memory.resize(size, zero);
        }
        for (factor, row) in self.factors.iter().zip(memory.chunks_exact_mut(stride)) {
            read(moduli, factor, &mut row[..self.length]);
            roots.forward(moduli, &mut row[..self.length]);
        }
        let mut values = vec![zero; results * STRETCH];
        for start in (0..self.length).step_by(STRETCH) {
            let width = STRETCH.min(self.length - start);
            let row = |i: usize| i * stride + start;
            for (sum, values) in used().zip(values.chunks_exact_mut(STRETCH)) {
                values.fill(zero);
                for &(is_minus, a, b) in &sum.terms {
                    let sign = splat(if is_minus { -1.0 } else { 1.0 });
                    for ((value, &x), &y) in values[..width]
                        .iter_mut()
                        .zip(&memory[row(a)..])
                        .zip(&memory[row(b)..])
                    {
                        *value = moduli.reduce(moduli.fused(sign, moduli.product(x, y), *value));
                    }
                }
            }
            for (i, values) in values.chunks_exact(STRETCH).enumerate() {
                memory[row(i)..][..width].copy_from_slice(&values[..width]);
            }
        }
        // Since 2^a divides p − 1, its inverse is −(p − 1)/2^a.
        let shrink = each(|i| -((PRIMES[i] >> self.length.ilog2()) as f64));
        let scale = moduli.reduce(moduli.times(each(|i| cofactors().inverses[i]), shrink));
        let mut rows = memory.chunks_exact_mut(stride);
        let mut results = vec![Integer::new(); self.sums.len()];
        for (sum, result) in self
            .sums
            .iter()
            .zip(&mut results)
            .filter(|(sum, _)| !sum.terms.is_empty())
        {
            let row = rows.next().expect("each sum with terms has a row");
            roots.backward(moduli, &mut row[..self.length]);
            *result = write(moduli, &row[..sum.coefficients], scale);
        }
        results
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng, rngs::SmallRng};

    use super::*;
    use crate::product::{Multiplier, awkward};

    #[test]
    fn sums_of_products_agree_with_gmp() {
        let (mut rng, multiplier) = (SmallRng::seed_from_u64(1), Multiplier::default());
        let mut transformed = 0;
        for round in 0..400 {
            let factors =
                Vec::from_iter((0..4).map(|_| awkward(&mut rng, [150, 700, 4000][round % 3])));
            let mut term = |_| {
                (
                    rng.random(),
                    &factors[rng.random_range(0..4)],
                    &factors[rng.random_range(0..4)],
                )
            };
            let sums = [3, 0, 1, 5].map(|count| Vec::from_iter((0..count).map(&mut term)));
            // The multiplier does without transforms in plain code, but a plan runs there too.
            if let Some(plan) = Plan::new(&sums) {
                transformed += 1;
                assert!(
                    plan.run(&mut Vec::new()) == Some(multiplier.sums(&sums)),
                    "{round}"
                );
            }
            for (sum, terms) in multiplier.sums(&sums).into_iter().zip(&sums) {
                let terms = terms
                    .iter()
                    .map(|&(is_minus, a, b)| Integer::from(a * b) * if is_minus { -1 } else { 1 });
                assert!(sum == terms.sum::<Integer>(), "{round}");
            }
        }
        assert!(transformed > 200);
    }

    /// Every coefficient is as large as it can be, in the longest sum that fits and in one that does not.
    #[test]
    fn the_primes_hold_the_largest_sums() {
        let ones = (Integer::from(1) << (88u32 << 12)) - 1u8;
        for (count, is_minus) in [
            (MAX_TERMS >> 12, false),
            (MAX_TERMS >> 12, true),
            (MAX_TERMS >> 10, true),
        ] {
            let sums = [vec![(is_minus, &ones, &ones); count]];
            assert_eq!(Plan::new(&sums).unwrap().fits(), count << 12 == MAX_TERMS);
            let expected = ones.clone().square() * count * if is_minus { -1 } else { 1 };
            let transformed = Plan::new(&sums).unwrap().run(&mut Vec::new());
            assert!(transformed.is_none_or(|sums| sums[0] == expected));
            assert!(Multiplier::default().sums(&sums)[0] == expected);
        }
    }
}
