//! One, four or eight doubles side by side, with operators and with exact sums and products.

use std::array::from_fn;
use std::ops::{Add, Mul, Neg, Sub};

use simd_lanes::{Lanes, Quad};

/// For each number, the roundings of a bound below it and of one above it. Its own is settled if they are equal.
pub(super) type Ends<const N: usize> = [[f64; N]; 2];

#[derive(Clone, Copy)]
pub(super) struct Pack<L, const N: usize>(pub L, pub [f64; N]);

impl<L: Lanes, const N: usize> Pack<L, N> {
    #[inline(always)]
    pub(super) fn all(lanes: L, x: f64) -> Self {
        Self(lanes, [x; N])
    }

    #[inline(always)]
    pub(super) fn round(self) -> Self {
        Self(self.0, self.0.round(self.1))
    }

    /// The first numbers of all the quads, then the second, the third and the fourth.
    #[inline(always)]
    pub(super) fn columns(lanes: L, quad: impl Fn(usize) -> Quad) -> [Self; 4] {
        let [first, second, third, fourth] = lanes.transpose(from_fn(quad));
        [
            Self(lanes, first),
            Self(lanes, second),
            Self(lanes, third),
            Self(lanes, fourth),
        ]
    }

    #[inline(always)]
    pub(super) fn abs(self) -> Self {
        Self(self.0, from_fn(|i| self.1[i].abs()))
    }

    /// self · factor + addend, rounded once or twice.
    #[inline(always)]
    pub(super) fn mul_add(self, factor: Self, addend: Self) -> Self {
        Self(self.0, self.0.mul_add(self.1, factor.1, addend.1))
    }

    /// The rounded sum, and the exact sum minus that.
    #[inline(always)]
    pub(super) fn sum_and_rest(self, other: Self) -> (Self, Self) {
        let sum = self + other;
        let from_other = sum - self;
        (sum, (self - (sum - from_other)) + (other - from_other))
    }

    /// The rounded product, and that minus the exact product.
    #[inline(always)]
    pub(super) fn product_and_excess(self, other: Self) -> (Self, Self) {
        let product = self * other;
        let excess = self.0.residual(product.1, self.1, other.1);
        (product, Self(self.0, excess))
    }

    /// For the numbers within `error` of self + `low`. The error must allow for one rounding of `low`.
    #[inline(always)]
    pub(super) fn ends(self, low: Self, error: Self) -> Ends<N> {
        [(self + (low - error)).1, (self + (low + error)).1]
    }
}

impl<L: Lanes, const N: usize> Neg for Pack<L, N> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self::all(self.0, 0.0) - self
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident) => {
        impl<L: Lanes, const N: usize> $trait for Pack<L, N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0, self.0.$method(self.1, other.1))
            }
        }
    };
}

operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);
