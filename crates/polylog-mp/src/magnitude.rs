//! Error bounds: non-negative numbers of a few digits, whose arithmetic rounds up.

use std::ops::{Add, Div, Mul};

use rug::{Float, Integer};

use crate::limbs::LIMB_BITS;

/// Multiplying by these more than undoes two roundings to nearest.
const UP: f64 = 1.0 + 4.0 * f64::EPSILON;
const DOWN: f64 = 1.0 - 4.0 * f64::EPSILON;

/// Exponents saturate here, far outside the range of a [`Float`].
const EXPONENT_LIMIT: i64 = 1 << 60;

/// The number `mantissa · 2^exponent`, with the mantissa in [1, 2), or zero, or infinity.
///
/// The operators round up. A function that rounds down says so in its name. The order of the
/// fields makes the derived comparison the numerical one.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Magnitude {
    exponent: i64,
    mantissa: f64,
}

impl Magnitude {
    pub(crate) const ZERO: Self = Self {
        exponent: -2 * EXPONENT_LIMIT,
        mantissa: 0.0,
    };
    pub(crate) const ONE: Self = Self::power_of_two(0);
    pub(crate) const INFINITY: Self = Self {
        exponent: 2 * EXPONENT_LIMIT,
        mantissa: f64::INFINITY,
    };

    /// Exactly `value · 2^exponent`, for a `value` that is not subnormal. NaN becomes infinity.
    fn new(value: f64, exponent: i64) -> Self {
        if value <= 0.0 {
            return Self::ZERO;
        }
        if !value.is_finite() || exponent > EXPONENT_LIMIT {
            return Self::INFINITY;
        }
        let bits = value.to_bits();
        Self {
            exponent: exponent.max(-EXPONENT_LIMIT) + (bits >> 52) as i64 - 1023,
            mantissa: f64::from_bits(bits & ((1 << 52) - 1) | 1.0f64.to_bits()),
        }
    }

    pub(crate) const fn power_of_two(exponent: i64) -> Self {
        Self {
            exponent,
            mantissa: 1.0,
        }
    }

    /// Exactly `value`, which is not negative or subnormal.
    pub(crate) fn from_f64(value: f64) -> Self {
        Self::new(value, 0)
    }

    /// At least `count`.
    pub(crate) fn count(count: usize) -> Self {
        Self::new(count as f64 * UP, 0)
    }

    /// At least |`value`|.
    pub(crate) fn above(value: &Float) -> Self {
        Self::leading(value, 1.0).unwrap_or(if value.is_zero() {
            Self::ZERO
        } else {
            Self::INFINITY
        })
    }

    /// At most |`value`|.
    pub(crate) fn below(value: &Float) -> Self {
        Self::leading(value, 0.0).unwrap_or(Self::ZERO)
    }

    /// The leading bits of a finite `value` other than zero, plus `round_up` in the last of them
    /// if they may not be all.
    fn leading(value: &Float, round_up: f64) -> Option<Self> {
        const SPARE: u32 = LIMB_BITS.saturating_sub(f64::MANTISSA_DIGITS);
        let significand = value.get_significand()?;
        let (&top, rest) = significand.as_limbs().split_last()?;
        let exact = top.trailing_zeros() >= SPARE && rest.iter().all(|&limb| limb == 0);
        let bits = (top >> SPARE) as f64 + if exact { 0.0 } else { round_up };
        Some(Self::new(
            bits,
            i64::from(value.get_exp()?) - i64::from(LIMB_BITS - SPARE),
        ))
    }

    /// At least |`value`|.
    pub(crate) fn above_integer(value: &Integer) -> Self {
        let (mantissa, exponent) = value.to_f64_exp();
        Self::new(mantissa.abs() * UP, exponent.into())
    }

    pub(crate) fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    pub(crate) fn is_finite(self) -> bool {
        self.mantissa.is_finite()
    }

    /// An e with `self` < 2^e.
    pub(crate) fn bits(self) -> i64 {
        self.exponent + 1
    }

    /// An estimate of the binary logarithm, for choosing parameters and never for bounds.
    pub(crate) fn log2(self) -> f64 {
        self.exponent as f64 + self.mantissa.log2()
    }

    /// Exactly `self · 2^shift`.
    pub(crate) fn shifted(self, shift: i64) -> Self {
        Self::new(self.mantissa, self.exponent + shift)
    }

    /// The mantissa that gives this value at a greater `exponent`, or 2^-100 if that is more.
    fn aligned(self, exponent: i64) -> f64 {
        let gap = (exponent - self.exponent).min(100);
        self.mantissa * f64::from_bits(((1023 - gap) as u64) << 52)
    }

    /// At most max(0, `self` − `other`).
    pub(crate) fn minus_down(self, other: Self) -> Self {
        if self <= other {
            return Self::ZERO;
        }
        Self::new(
            (self.mantissa - other.aligned(self.exponent)) * DOWN,
            self.exponent,
        )
    }

    /// At least `self`^`exponent`.
    pub(crate) fn pow(self, exponent: usize) -> Self {
        (0..usize::BITS - exponent.leading_zeros())
            .rev()
            .fold(Self::ONE, |power, bit| {
                if exponent >> bit & 1 == 1 {
                    power * power * self
                } else {
                    power * power
                }
            })
    }

    /// At least 1 / `base`^`exponent`.
    pub(crate) fn inverse_power(base: usize, exponent: u32) -> Self {
        (Self::ONE / Self::new(base as f64 * DOWN, 0)).pow(exponent as usize)
    }

    /// At least √(`self`² + `other`²).
    pub(crate) fn hypot(self, other: Self) -> Self {
        (self * self + other * other).sqrt()
    }

    pub(crate) fn sqrt(self) -> Self {
        let odd = self.exponent & 1;
        Self::new(
            (self.mantissa * (1 + odd) as f64).sqrt() * UP,
            self.exponent >> 1,
        )
    }

    /// At least 1 / (1 − `self`), the sum of the geometric series; infinite from 1 on.
    pub(crate) fn geometric_sum(self) -> Self {
        Self::ONE / Self::ONE.minus_down(self)
    }

    pub(crate) fn min(self, other: Self) -> Self {
        if self < other { self } else { other }
    }

    pub(crate) fn max(self, other: Self) -> Self {
        if self > other { self } else { other }
    }

    /// A float that is at least this value.
    pub(crate) fn to_float(self) -> Float {
        use rug::float::{exp_max, exp_min};
        let exponent = self.exponent.clamp(exp_min().into(), exp_max().into());
        Float::with_val(53, self.mantissa) << exponent as i32
    }
}

impl Add for Magnitude {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (small, large) = (self.min(other), self.max(other));
        if small.is_zero() {
            return large;
        }
        Self::new(
            (large.mantissa + small.aligned(large.exponent)) * UP,
            large.exponent,
        )
    }
}

impl Mul for Magnitude {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::new(
            self.mantissa * other.mantissa * UP,
            self.exponent + other.exponent,
        )
    }
}

impl Mul<usize> for Magnitude {
    type Output = Self;

    fn mul(self, count: usize) -> Self {
        self * Self::count(count)
    }
}

/// The divisor must be a lower bound. Division by zero gives infinity.
impl Div for Magnitude {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        Self::new(
            self.mantissa / other.mantissa * UP,
            self.exponent - other.exponent,
        )
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng, rngs::SmallRng};
    use rug::ops::Pow;

    use super::*;

    #[test]
    fn every_operation_rounds_the_right_way_and_not_far() {
        let mut rng = SmallRng::seed_from_u64(1);
        let mut random = || Float::with_val(900, rng.random::<f64>()) << rng.random_range(-70..70);
        let just_above = |bound: Magnitude, exact: Float| {
            assert!(bound.to_float() >= exact && bound.to_float() <= exact * (1.0 + 1e-13));
        };
        for _ in 0..5000 {
            let (left, right) = (random(), random());
            let (first, second) = (Magnitude::above(&left), Magnitude::above(&right));
            just_above(first + second, left.clone() + &right);
            just_above(first * second, left.clone() * &right);
            just_above(first / second, left.clone() / &right);
            just_above(first.hypot(second), left.clone().hypot(&right));
            just_above(first.pow(11), left.clone().pow(11));
            assert!(first.minus_down(second).to_float() <= left.positive_diff(&right));
        }
    }

    #[test]
    fn undefined_results_are_infinite() {
        assert!(!(Magnitude::ZERO * Magnitude::INFINITY).is_finite());
        assert!(!(Magnitude::ZERO / Magnitude::ZERO).is_finite());
        assert!(!Magnitude::ONE.geometric_sum().is_finite());
        assert!(Magnitude::power_of_two(1 << 40).to_float().is_infinite());
        assert!(Magnitude::power_of_two(-1 << 40).to_float() > 0);
    }
}
