//! Recognising a norm as a product of favoured primes.

use malachite::base::num::factorization::traits::Primes;
use poly_z::Polynomial;

/// Beyond this, a double is not accurate enough to be rounded to the norm.
const LARGEST: f64 = (1u64 << 36) as f64;
/// The norms below this are looked up.
const TABLE: usize = 1 << 18;

pub(super) struct Smooth {
    /// For each odd prime, its inverse modulo 2^64, and the largest quotient of a word by it.
    divisors: Vec<(u64, u64)>,
    has_two: bool,
    table: Vec<bool>,
}

impl Smooth {
    /// It favours the `own` primes, and those with an ideal of norm up to `bound` in the field of `polynomial`.
    pub(super) fn new(polynomial: &Polynomial, bound: u32, own: &[u32]) -> Self {
        let has_small_ideal = |p: &u32| {
            let degrees = polynomial.factor_degrees_modulo(*p, bound.ilog(*p) as usize);
            degrees.is_some_and(|degrees| !degrees.is_empty())
        };
        let mut primes = Vec::from_iter(
            u32::primes_less_than_or_equal_to(&bound)
                .filter(has_small_ideal)
                .chain(own.iter().copied()),
        );
        primes.sort_unstable();
        primes.dedup();
        let mut table = vec![false; TABLE];
        table[1] = true;
        for p in primes.iter().map(|&p| p as usize) {
            (1..TABLE.div_ceil(p)).for_each(|k| table[k * p] |= table[k]);
        }
        // Newton's step doubles the bits of an inverse, and p is its own modulo 8.
        let step = |p: u64| {
            move |inverse: u64, _| inverse.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(inverse)))
        };
        let odd = primes.iter().map(|&p| u64::from(p)).filter(|&p| p > 2);
        Self {
            divisors: odd
                .map(|p| ((0..5).fold(p, step(p)), u64::MAX / p))
                .collect(),
            has_two: primes.first() == Some(&2),
            table,
        }
    }

    #[inline]
    pub(super) fn contains(&self, norm: f64) -> bool {
        let mut n = (norm + 0.5) as u64;
        if !(0.5..LARGEST).contains(&norm) || (norm - n as f64).abs() > 0.05 {
            return false;
        }
        if self.has_two {
            n >>= n.trailing_zeros();
        }
        for &(inverse, largest) in &self.divisors {
            if n < TABLE as u64 {
                break;
            }
            while n.wrapping_mul(inverse) <= largest {
                n = n.wrapping_mul(inverse);
            }
        }
        self.table.get(n as usize) == Some(&true)
    }
}
