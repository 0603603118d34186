//! Balls whose midpoints are sums of two doubles, with about 104 bits.
//!
//! The exact sum and product of two doubles are Knuth's and Dekker's (*A floating-point technique for
//! extending the available precision*, 1971). A radius is itself rounded, and so may be too small by a
//! few parts in 2^53 for each operation; [`Real::bounds`] makes up for that. Nothing here guards
//! against underflow, so a caller allows for it.

use std::ops::{Add, Mul, Neg, Sub};

use rug::Float;

use crate::ball::Ball;

/// The relative error of a sum or a product, with a factor of 4 to spare.
const ROUNDING: f64 = f64::EPSILON * f64::EPSILON * 8.0;

/// The numbers within `radius` of `high` + `low`, where `low` is at most half a unit of `high`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Real {
    pub high: f64,
    pub low: f64,
    pub radius: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Complex {
    pub re: Real,
    pub im: Real,
}

/// The rounded sum, and its error.
#[inline(always)]
fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let from_b = sum - a;
    (sum, (a - (sum - from_b)) + (b - from_b))
}

/// The rounded product, and its error.
#[inline(always)]
fn two_product(a: f64, b: f64) -> (f64, f64) {
    let halves = |x: f64| {
        let spread = x * 134_217_729.0;
        let high = spread - (spread - x);
        (high, x - high)
    };
    let (product, (a1, a0), (b1, b0)) = (a * b, halves(a), halves(b));
    (product, ((a1 * b1 - product) + a1 * b0 + a0 * b1) + a0 * b0)
}

impl Real {
    #[inline(always)]
    fn within(high: f64, radius: f64) -> Self {
        let low = 0.0;
        Self { high, low, radius }
    }

    #[inline(always)]
    fn from_sum(first: f64, second: f64, radius: f64) -> Self {
        let (high, low) = two_sum(first, second);
        Self { high, low, radius }
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        self.high == 0.0 && self.radius == 0.0
    }

    /// The distance of any number in the ball from `high`.
    pub(super) fn slack(self) -> f64 {
        self.low.abs() + self.radius
    }

    /// The reciprocal, with an infinite radius if the ball comes near zero.
    pub(super) fn recip(self) -> Self {
        let (size, first) = (self.high.abs(), self.high.recip());
        if self.radius.is_nan() || self.radius >= size / 4.0 {
            return Self::within(0.0, f64::INFINITY);
        }
        // 1/x = q + (1 − xq)/x.
        let rest = Self::from(1.0) - self * first.into();
        let second = rest.high * first;
        let radius = 2.0 * (rest.radius + second.abs() * self.radius) / size;
        Self::from_sum(first, second, radius + second.abs() * 8.0 * f64::EPSILON)
    }

    /// The doubles nearest to a number below the ball and to one above it.
    pub(super) fn bounds(self) -> [f64; 2] {
        let radius = 1.01 * self.radius + ROUNDING * self.high.abs();
        [self.low - radius, self.low + radius].map(|offset| self.high + offset)
    }
}

impl From<f64> for Real {
    #[inline(always)]
    fn from(exact: f64) -> Self {
        Self::within(exact, 0.0)
    }
}

impl From<&Ball> for Real {
    fn from(ball: &Ball) -> Self {
        let high = ball.mid().to_f64();
        let low = Float::with_val(64, ball.mid() - high).to_f64();
        Self::from_sum(high, low, ball.rad().to_f64() + ROUNDING * high.abs())
    }
}

impl Neg for Real {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self {
            high: -self.high,
            low: -self.low,
            radius: self.radius,
        }
    }
}

impl Add for Real {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let (sum, error) = two_sum(self.high, other.high);
        // Two roundings of numbers no larger than these.
        let small = error.abs() + self.low.abs() + other.low.abs();
        let radius = self.radius + other.radius + 2.0 * f64::EPSILON * small;
        Self::from_sum(sum, error + self.low + other.low, radius)
    }
}

impl Sub for Real {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Real {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let (product, error) = two_product(self.high, other.high);
        let cross = self.high * other.low + self.low * other.high;
        let spread =
            self.radius * (other.high.abs() + other.radius) + self.high.abs() * other.radius;
        Self::from_sum(product, error + cross, spread + ROUNDING * product.abs())
    }
}

impl Complex {
    pub(super) fn recip(self) -> Self {
        if self.im.is_zero() {
            return self.re.recip().into();
        }
        let scale = (self.re * self.re + self.im * self.im).recip();
        Self {
            re: self.re * scale,
            im: -self.im * scale,
        }
    }

    #[inline(always)]
    pub(super) fn times(self, factor: Real) -> Self {
        if self.im.is_zero() {
            return (self.re * factor).into();
        }
        let (re, im) = (self.re * factor, self.im * factor);
        Self { re, im }
    }

    #[inline(always)]
    pub(super) fn plus(self, addend: impl Into<Real>) -> Self {
        let re = self.re + addend.into();
        Self { re, im: self.im }
    }
}

impl From<Real> for Complex {
    #[inline(always)]
    fn from(re: Real) -> Self {
        let im = Real::default();
        Self { re, im }
    }
}

impl Neg for Complex {
    type Output = Self;

    fn neg(self) -> Self {
        let (re, im) = (-self.re, -self.im);
        Self { re, im }
    }
}

impl Add for Complex {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (re, im) = (self.re + other.re, self.im + other.im);
        Self { re, im }
    }
}

impl Mul for Complex {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        if self.im.is_zero() && other.im.is_zero() {
            return (self.re * other.re).into();
        }
        Self {
            re: self.re * other.re - self.im * other.im,
            im: self.re * other.im + self.im * other.re,
        }
    }
}
