//! Number-theoretic transforms modulo four primes at once, one in each lane of a vector of doubles.
//!
//! The arithmetic is that of van der Hoeven, Lecerf and Quintin (ACM Trans. Math. Softw. 43, 2016).
//! A residue is any integer of its class, and the comments bound it in units of its prime p. All is
//! exact below 4.9, which is 2^52.

use std::arch::x86_64::*;
use std::sync::{Arc, Mutex};

pub(crate) type Residues = __m256d;

/// The largest primes below 2^49.7 that are 1 modulo `MAX_LENGTH`, and a number that is no square
/// modulo each.
pub(super) const PRIMES: [u64; 4] = [
    0x33fbf08000001,
    0x33fbefe000001,
    0x33fbef5000001,
    0x33fbef0000001,
];
const NON_SQUARES: [u64; 4] = [3, 7, 5, 3];
pub(super) const MAX_LENGTH: usize = 1 << 24;
/// Adding and subtracting this rounds a number below 2^51 to an integer.
pub(super) const ROUNDER: f64 = (3u64 << 51) as f64;
/// Up to this length a transform goes level by level, within the first cache.
const LEAF: usize = 256;

/// `base`^`exponent` modulo the i-th prime, between −p/2 and p/2.
pub(super) fn power(i: usize, base: u64, exponent: u64) -> f64 {
    let times = |a: u64, b: u64| (u128::from(a) * u128::from(b) % u128::from(PRIMES[i])) as u64;
    let step = |power, bit: u32| {
        times(
            times(power, power),
            [1, base][(exponent >> bit & 1) as usize],
        )
    };
    let power = (0..50).rev().fold(1, step);
    power as f64
        - if power > PRIMES[i] / 2 {
            PRIMES[i] as f64
        } else {
            0.0
        }
}

#[target_feature(enable = "avx2,fma")]
pub(super) fn lanes(lane: impl Fn(usize) -> f64) -> Residues {
    _mm256_setr_pd(lane(0), lane(1), lane(2), lane(3))
}

#[derive(Clone, Copy)]
pub(super) struct Moduli {
    primes: Residues,
    pub inverses: Residues,
}

impl Moduli {
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn new() -> Self {
        Self {
            primes: lanes(|i| PRIMES[i] as f64),
            inverses: lanes(|i| 1.0 / PRIMES[i] as f64),
        }
    }

    /// Takes a residue to 0.5.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn reduce(self, x: Residues) -> Residues {
        _mm256_fnmadd_pd(nearest(x, self.inverses), self.primes, x)
    }

    /// For an x within B < 4.9 and a `factor` within 0.5, the product is within 0.5 + 0.11 B.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn times(self, x: Residues, factor: Residues) -> Residues {
        self.remainder(x, factor, nearest(x, _mm256_mul_pd(factor, self.inverses)))
    }

    /// For factors within 2.1, the product is within 2.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn product(self, x: Residues, y: Residues) -> Residues {
        let quotient = _mm256_mul_pd(_mm256_mul_pd(x, y), self.inverses);
        self.remainder(x, y, _mm256_round_pd::<_MM_FROUND_NO_EXC>(quotient))
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn remainder(self, x: Residues, y: Residues, quotient: Residues) -> Residues {
        let high = _mm256_mul_pd(x, y);
        _mm256_add_pd(
            _mm256_fnmadd_pd(quotient, self.primes, high),
            _mm256_fmsub_pd(x, y, high),
        )
    }

    /// x ± `root` · y.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn split(self, x: Residues, y: Residues, root: Residues) -> (Residues, Residues) {
        let y = self.times(y, root);
        (_mm256_add_pd(x, y), _mm256_sub_pd(x, y))
    }

    /// x + y, and (x − y) · `root`.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn join(self, x: Residues, y: Residues, root: Residues) -> (Residues, Residues) {
        (_mm256_add_pd(x, y), self.times(_mm256_sub_pd(x, y), root))
    }
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn nearest(x: Residues, y: Residues) -> Residues {
    let rounder = _mm256_set1_pd(ROUNDER);
    _mm256_sub_pd(_mm256_fmadd_pd(x, y, rounder), rounder)
}

/// Node j of any length 2m holds a polynomial modulo t^2m − w_j², and splits into the nodes 2j and
/// 2j + 1, modulo t^m ∓ w_j. These are the w_j and their inverses.
pub(super) struct Roots([Vec<Residues>; 2]);

impl Roots {
    /// For transforms of up to `length` terms. The longest table so far is kept.
    #[target_feature(enable = "avx2,fma")]
    pub fn shared(length: usize) -> Arc<Self> {
        static LONGEST: Mutex<Option<Arc<Roots>>> = Mutex::new(None);
        let mut longest = LONGEST.lock().expect("nothing panics under this lock");
        let count = length.next_power_of_two() / 2;
        longest.take_if(|roots| roots.0[0].len() < count);
        let table = |is_inverse: bool| {
            let (moduli, mut roots) = (Moduli::new(), vec![_mm256_set1_pd(1.0)]);
            while roots.len() < count {
                let root = lanes(|i| {
                    let exponent = (PRIMES[i] - 1) / (4 * roots.len() as u64);
                    power(
                        i,
                        NON_SQUARES[i],
                        if is_inverse {
                            PRIMES[i] - 1 - exponent
                        } else {
                            exponent
                        },
                    )
                });
                for j in 0..roots.len() {
                    roots.push(moduli.reduce(moduli.times(roots[j], root)));
                }
            }
            roots
        };
        (longest.get_or_insert_with(|| Arc::new(Self([table(false), table(true)])))).clone()
    }

    /// Evaluates a polynomial with coefficients within 1 at as many points as `data` is long, with
    /// values within 2.1. That is 2^a or 2^a + 2^b points, with b ≥ 2, which wastes less than powers of two alone.
    #[target_feature(enable = "avx2,fma")]
    pub fn forward(&self, data: &mut [Residues]) {
        let (moduli, length) = (Moduli::new(), 1 << data.len().ilog2());
        let (main, rest) = data.split_at_mut(length);
        if !rest.is_empty() {
            // The main part is taken modulo t^length − 1, and the rest modulo a factor of t^length + 1.
            let node = length / rest.len();
            let folded = self.fold(main, rest.len());
            for ((main, rest), folded) in main.iter_mut().zip(&mut *rest).zip(&folded) {
                (*main, *rest) = (
                    _mm256_add_pd(*main, *rest),
                    moduli.reduce(_mm256_sub_pd(*folded, *rest)),
                );
            }
            descend(rest, node, &self.0[0]);
        }
        descend(main, 0, &self.0[0]);
    }

    /// The inverse, from values within 1, times the largest power of two in the length. The
    /// coefficients are within 2.
    #[target_feature(enable = "avx2,fma")]
    pub fn backward(&self, data: &mut [Residues]) {
        let (moduli, length) = (Moduli::new(), 1 << data.len().ilog2());
        let (main, rest) = data.split_at_mut(length);
        ascend(main, 0, &self.0[1]);
        if !rest.is_empty() {
            let node = length / rest.len();
            ascend(rest, node, &self.0[1]);
            let (scale, half) = (
                _mm256_set1_pd(node as f64),
                lanes(|i| -((PRIMES[i] / 2) as f64)),
            );
            let folded = self.fold(main, rest.len());
            for ((main, rest), &folded) in main.iter_mut().zip(rest).zip(&folded) {
                *rest = moduli.times(_mm256_sub_pd(folded, moduli.times(*rest, scale)), half);
                *main = _mm256_sub_pd(*main, *rest);
            }
        }
    }

    /// A polynomial modulo the factor of t^length + 1 with this `degree`, within 1.7.
    #[target_feature(enable = "avx2,fma")]
    fn fold(&self, polynomial: &[Residues], degree: usize) -> Vec<Residues> {
        let (moduli, root) = (Moduli::new(), self.0[0][polynomial.len() / degree / 2]);
        let (lower, top) = polynomial.split_at(polynomial.len() - degree);
        let mut sums = top.to_vec();
        for part in lower.rchunks_exact(degree) {
            for (sum, &x) in sums.iter_mut().zip(part) {
                *sum = _mm256_add_pd(moduli.times(*sum, root), x);
            }
        }
        sums
    }
}

/// Runs `$body` on the four quarters of each part of `$data` of `$length`, with the number of its node.
macro_rules! quarters {
    ($data:expr, $length:expr, $first:expr, $roots:expr, |$w:ident, [$a:ident, $b:ident, $c:ident, $d:ident]| $body:block) => {
        let parents = $roots[$first..].iter().zip($roots[2 * $first..].as_chunks::<2>().0);
        for (part, (&parent, &[left, right])) in $data.chunks_exact_mut($length).zip(parents) {
            let $w = [parent, left, right];
            let (front, back) = part.split_at_mut($length / 2);
            let ((first, second), (third, fourth)) = (front.split_at_mut($length / 4), back.split_at_mut($length / 4));
            for ((($a, $b), $c), $d) in first.iter_mut().zip(second).zip(third).zip(fourth) $body
        }
    };
}

/// Two levels, for consecutive nodes of `length` from the `first` on. Residues stay within 2.1.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn split_twice(data: &mut [Residues], length: usize, first: usize, roots: &[Residues]) {
    let moduli = Moduli::new();
    quarters!(data, length, first, roots, |w, [a, b, c, d]| {
        let (even, odd) = (
            moduli.split(moduli.reduce(*a), *c, w[0]),
            moduli.split(*b, *d, w[0]),
        );
        ((*a, *b), (*c, *d)) = (
            moduli.split(even.0, odd.0, w[1]),
            moduli.split(even.1, odd.1, w[2]),
        );
    });
}

/// The inverse, times 4. Residues stay within 1.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn join_twice(data: &mut [Residues], length: usize, first: usize, roots: &[Residues]) {
    let moduli = Moduli::new();
    quarters!(data, length, first, roots, |w, [a, b, c, d]| {
        let (left, right) = (moduli.join(*a, *b, w[1]), moduli.join(*c, *d, w[2]));
        let (even, odd) = (
            moduli.join(left.0, right.0, w[0]),
            moduli.join(left.1, right.1, w[0]),
        );
        (*a, *b, *c, *d) = (moduli.reduce(even.0), moduli.reduce(odd.0), even.1, odd.1);
    });
}

#[target_feature(enable = "avx2,fma")]
fn descend(data: &mut [Residues], node: usize, roots: &[Residues]) {
    let (moduli, length) = (Moduli::new(), data.len());
    if length <= LEAF && length.ilog2() % 2 == 0 {
        for level in (1..length.ilog2() / 2).rev() {
            split_twice(
                data,
                4 << (2 * level),
                node * (length >> (2 * level + 2)),
                roots,
            );
        }
        return split_twice(data, 4, node * length / 4, roots);
    }
    let parts = if length.ilog2() % 2 == 1 {
        let (front, back) = data.split_at_mut(length / 2);
        for (x, y) in front.iter_mut().zip(back) {
            (*x, *y) = moduli.split(moduli.reduce(*x), *y, roots[node]);
        }
        2
    } else {
        split_twice(data, length, node, roots);
        4
    };
    for (i, part) in data.chunks_exact_mut(length / parts).enumerate() {
        descend(part, node * parts + i, roots);
    }
}

#[target_feature(enable = "avx2,fma")]
fn ascend(data: &mut [Residues], node: usize, roots: &[Residues]) {
    let (moduli, length) = (Moduli::new(), data.len());
    if length <= LEAF && length.ilog2() % 2 == 0 {
        join_twice(data, 4, node * length / 4, roots);
        for level in 1..length.ilog2() / 2 {
            join_twice(
                data,
                4 << (2 * level),
                node * (length >> (2 * level + 2)),
                roots,
            );
        }
        return;
    }
    let parts = if length.ilog2() % 2 == 1 { 2 } else { 4 };
    for (i, part) in data.chunks_exact_mut(length / parts).enumerate() {
        ascend(part, node * parts + i, roots);
    }
    if parts == 4 {
        return join_twice(data, length, node, roots);
    }
    let (front, back) = data.split_at_mut(length / 2);
    for (x, y) in front.iter_mut().zip(back) {
        let (sum, difference) = moduli.join(*x, *y, roots[node]);
        (*x, *y) = (moduli.reduce(sum), difference);
    }
}
