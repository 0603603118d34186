//! Arithmetic modulo four primes at once, one in each lane of a vector of doubles.
//!
//! It is that of van der Hoeven, Lecerf and Quintin (ACM Trans. Math. Softw. 43, 2016).
//! A residue is any integer of its class, and the comments bound it in units of its prime p. All is
//! exact below 4.9, which is 2^52.

use simd_lanes::{Lanes, Quad};

#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct Residues(pub Quad);

/// The largest primes below 2^49.7 that are 1 modulo `MAX_LENGTH`, and a number that is no square
/// modulo each.
pub(super) const PRIMES: [u64; 4] = [
    0x33fbf08000001,
    0x33fbefe000001,
    0x33fbef5000001,
    0x33fbef0000001,
];
pub(super) const NON_SQUARES: [u64; 4] = [3, 7, 5, 3];
const MINUS_PRIMES: Quad = [
    -(PRIMES[0] as f64),
    -(PRIMES[1] as f64),
    -(PRIMES[2] as f64),
    -(PRIMES[3] as f64),
];
const INVERSES: Quad = [
    -1.0 / MINUS_PRIMES[0],
    -1.0 / MINUS_PRIMES[1],
    -1.0 / MINUS_PRIMES[2],
    -1.0 / MINUS_PRIMES[3],
];
pub(super) const MAX_LENGTH: usize = 1 << 24;
/// Adding and subtracting this rounds a number below 2^51 to an integer.
pub(super) const ROUNDER: f64 = (3u64 << 51) as f64;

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

#[inline(always)]
pub(super) fn each(lane: impl Fn(usize) -> f64) -> Residues {
    Residues([lane(0), lane(1), lane(2), lane(3)])
}

#[inline(always)]
pub(super) fn splat(value: f64) -> Residues {
    Residues([value; 4])
}

#[derive(Clone, Copy)]
pub(super) struct Moduli<L>(pub L);

impl<L: Lanes> Moduli<L> {
    #[inline(always)]
    pub(super) fn add(self, x: Residues, y: Residues) -> Residues {
        Residues(self.0.add(x.0, y.0))
    }

    #[inline(always)]
    pub(super) fn sub(self, x: Residues, y: Residues) -> Residues {
        Residues(self.0.sub(x.0, y.0))
    }

    /// x·y + z, rounded once.
    #[inline(always)]
    pub(super) fn fused(self, x: Residues, y: Residues, z: Residues) -> Residues {
        Residues(self.0.fused(x.0, y.0, z.0))
    }

    /// Takes a residue to 0.5.
    #[inline(always)]
    pub(super) fn reduce(self, x: Residues) -> Residues {
        Residues(self.0.fused(self.nearest(x.0, INVERSES), MINUS_PRIMES, x.0))
    }

    /// For an x within B < 4.9 and a `factor` within 0.5, the product is within 0.5 + 0.11 B.
    #[inline(always)]
    pub(super) fn times(self, x: Residues, factor: Residues) -> Residues {
        self.remainder(
            x.0,
            factor.0,
            self.nearest(x.0, self.0.mul(factor.0, INVERSES)),
        )
    }

    /// For factors within 2.1, the product is within 2.
    #[inline(always)]
    pub(super) fn product(self, x: Residues, y: Residues) -> Residues {
        let quotient = self.0.mul(self.0.mul(x.0, y.0), INVERSES);
        self.remainder(x.0, y.0, self.0.round(quotient))
    }

    /// x ± `root` · y.
    #[inline(always)]
    pub(super) fn split(self, x: Residues, y: Residues, root: Residues) -> (Residues, Residues) {
        let y = self.times(y, root);
        (self.add(x, y), self.sub(x, y))
    }

    /// x + y, and (x − y) · `root`.
    #[inline(always)]
    pub(super) fn join(self, x: Residues, y: Residues, root: Residues) -> (Residues, Residues) {
        (self.add(x, y), self.times(self.sub(x, y), root))
    }

    #[inline(always)]
    fn remainder(self, x: Quad, y: Quad, quotient: Quad) -> Residues {
        let high = self.0.mul(x, y);
        Residues(self.0.sub(
            self.0.fused(quotient, MINUS_PRIMES, high),
            self.0.residual(high, x, y),
        ))
    }

    #[inline(always)]
    fn nearest(self, x: Quad, y: Quad) -> Quad {
        self.0.sub(self.0.fused(x, y, [ROUNDER; 4]), [ROUNDER; 4])
    }
}
