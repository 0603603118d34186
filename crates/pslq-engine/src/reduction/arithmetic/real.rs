//! The two floating-point types of the block method: `f64`, and pairs of them.

use super::grid::pow2;
use gmp_mpfr_sys::gmp::limb_t;
use rug::Integer;
use std::ops::{Add, Div, Mul, Sub};

pub(crate) trait Real:
    Copy
    + Default
    + Send
    + Sync
    + From<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
{
    /// The bits of precision.
    const BITS: i64;

    fn to_f64(self) -> f64;

    /// x · 2^scale.
    fn scaled(x: &Integer, scale: i64) -> Self;

    /// The same number as a pair.
    fn widened(self) -> DoubleDouble;
}

impl Real for f64 {
    const BITS: i64 = 53;

    #[inline(always)]
    fn to_f64(self) -> f64 {
        self
    }

    fn scaled(x: &Integer, scale: i64) -> Self {
        let (mantissa, exponent) = x.to_f64_exp();
        mantissa * pow2(i64::from(exponent) + scale)
    }

    #[inline(always)]
    fn widened(self) -> DoubleDouble {
        self.into()
    }
}

/// As `significant_bits`, without the call of GMP.
#[inline]
pub(crate) fn bit_length(x: &Integer) -> u32 {
    let limbs = x.as_limbs();
    let bits = |top| 8 * size_of_val(limbs) as u32 - limb_t::leading_zeros(top);
    limbs.last().copied().map_or(0, bits)
}

/// The unevaluated sum of two `f64` (Dekker 1971). A sum has an error that is small beside its
/// operands, which is all that backward stability needs.
#[derive(Clone, Copy, Default)]
pub(crate) struct DoubleDouble(pub f64, pub f64);

impl DoubleDouble {
    /// Exactly.
    #[inline(always)]
    pub(crate) fn sum(a: f64, b: f64) -> Self {
        let (sum, error) = two_sum(a, b);
        Self(sum, error)
    }

    /// The product with 2^`shift`.
    #[inline(always)]
    pub(crate) fn times_power(self, shift: i64) -> Self {
        Self(self.0 * pow2(shift), self.1 * pow2(shift))
    }

    /// For a positive number, by one step of Newton's method.
    #[inline(always)]
    pub(crate) fn sqrt(self) -> Self {
        let root = self.0.sqrt();
        Self::normalised(
            root,
            ((-root).mul_add(root, self.0) + self.1) / (2.0 * root),
        )
    }

    #[inline(always)]
    fn normalised(high: f64, low: f64) -> Self {
        let sum = high + low;
        Self(sum, low - (sum - high))
    }
}

impl From<f64> for DoubleDouble {
    #[inline(always)]
    fn from(x: f64) -> Self {
        Self(x, 0.0)
    }
}

/// Knuth's sum and its exact rounding error.
#[inline(always)]
fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let share = sum - a;
    (sum, (a - (sum - share)) + (b - share))
}

#[inline(always)]
fn two_product(a: DoubleDouble, b: DoubleDouble) -> (f64, f64) {
    let product = a.0 * b.0;
    let error = a.0.mul_add(b.0, -product);
    (product, a.0.mul_add(b.1, a.1.mul_add(b.0, error)))
}

impl Add for DoubleDouble {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let (sum, error) = two_sum(self.0, other.0);
        Self::normalised(sum, error + (self.1 + other.1))
    }
}

impl Sub for DoubleDouble {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.add(Self(-other.0, -other.1))
    }
}

impl Mul for DoubleDouble {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let (product, error) = two_product(self, other);
        Self::normalised(product, error)
    }
}

impl Div for DoubleDouble {
    type Output = Self;

    #[inline(always)]
    fn div(self, other: Self) -> Self {
        let first = self.0 / other.0;
        Self::normalised(first, self.sub(other.mul(first.into())).0 / other.0)
    }
}

impl Real for DoubleDouble {
    const BITS: i64 = 104;

    #[inline(always)]
    fn to_f64(self) -> f64 {
        self.0 + self.1
    }

    fn scaled(x: &Integer, scale: i64) -> Self {
        if let Some(short) = x.to_i64().filter(|short| short.unsigned_abs() < 1 << 53) {
            return (short as f64 * pow2(scale)).into();
        }
        let cut = bit_length(x).saturating_sub(110);
        let top = Integer::from(x >> cut).to_i128_wrapping();
        let (high, unit) = (top as f64, pow2(scale + i64::from(cut)));
        Self(high * unit, (top - high as i128) as f64 * unit)
    }

    #[inline(always)]
    fn widened(self) -> DoubleDouble {
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::reduction::arithmetic::dense::Dense;
    use rand::{Rng, SeedableRng, rngs::SmallRng};
    use rug::Float;

    #[test]
    fn pairs_agree_with_mpfr_to_a_hundred_bits() {
        let mut rng = SmallRng::seed_from_u64(1);
        let exact = |x: DoubleDouble| Float::with_val(400, x.0) + x.1;
        for _ in 0..1000 {
            let [a, b] = [(); 2].map(|()| Integer::from(rng.random::<u128>() | 1 << 127));
            let [x, y] = [&a, &b].map(|x| DoubleDouble::scaled(x, -128));
            let [a, b] = [a, b].map(|x| Float::with_val(400, x) >> 128u32);
            let [row, column] = [(1, 2), (2, 1)]
                .map(|(rows, columns)| Dense::from_fn(rows, columns, |i, j| [x, y][i + j]));
            let inner = row.all().times(column.all());
            for (ours, theirs) in [
                (x + y, a.clone() + &b),
                (x - y, a.clone() - &b),
                (x * y, a.clone() * &b),
                (x / y, a.clone() / &b),
                (x.sqrt(), a.clone().sqrt()),
                (inner[0][0], a.square() + b.square()),
            ] {
                assert!((exact(ours) - theirs).abs() < pow2(-101));
            }
        }
    }
}
