//! Complex numbers with the precision of a double, and an exponent that does not overflow.

use std::ops::{Add, Mul, Neg, Sub};

/// The exponent counts in steps of this many bits, so that most operations leave it alone.
const STEP: i64 = 256;
const STEP_FACTOR: f64 = power_of_two(STEP);
/// The larger part stays between this and its reciprocal.
const CEILING: f64 = power_of_two(200);

const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// (`real` + i·`imaginary`)·2^(`STEP`·`steps`). A product or a reciprocal is off by less than
/// 2^−50 of its modulus.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rough {
    real: f64,
    imaginary: f64,
    steps: i64,
}

impl Rough {
    pub(super) const ZERO: Self = Self {
        real: 0.0,
        imaginary: 0.0,
        steps: i64::MIN / 4,
    };
    pub(super) const ONE: Self = Self {
        real: 1.0,
        imaginary: 0.0,
        steps: 0,
    };

    /// (`real` + i·`imaginary`)·2^`exponent`, for parts of moderate size.
    pub(super) fn new(real: f64, imaginary: f64, exponent: i64) -> Self {
        let scale = power_of_two(exponent.rem_euclid(STEP));
        Self::balanced(real * scale, imaginary * scale, exponent.div_euclid(STEP))
    }

    /// The number of modulus 2^`log_size` at this angle.
    pub(super) fn polar(log_size: f64, angle: f64) -> Self {
        let (whole, (sine, cosine)) = (log_size.floor(), angle.sin_cos());
        let size = (log_size - whole).exp2();
        Self::new(size * cosine, size * sine, whole as i64)
    }

    #[inline]
    fn balanced(mut real: f64, mut imaginary: f64, mut steps: i64) -> Self {
        loop {
            let size = real.abs() + imaginary.abs();
            let (factor, step) = if size > CEILING {
                (1.0 / STEP_FACTOR, 1)
            } else if size >= 1.0 / CEILING {
                return Self {
                    real,
                    imaginary,
                    steps,
                };
            } else if size > 0.0 {
                (STEP_FACTOR, -1)
            } else {
                return Self::ZERO;
            };
            (real, imaginary, steps) = (real * factor, imaginary * factor, steps + step);
        }
    }

    /// log₂ of the modulus; −∞ for 0.
    pub(super) fn log_size(self) -> f64 {
        self.squared_parts().log2() / 2.0 + STEP as f64 * self.steps as f64
    }

    fn squared_parts(self) -> f64 {
        self.real * self.real + self.imaginary * self.imaginary
    }

    /// The modulus, or up to √2 times it.
    #[inline]
    pub(super) fn size(self) -> Self {
        Self {
            real: self.real.abs() + self.imaginary.abs(),
            imaginary: 0.0,
            ..self
        }
    }

    /// The reciprocal, or 0 for 0.
    #[inline]
    pub(super) fn recip(self) -> Self {
        let scale = 1.0 / self.squared_parts().max(f64::MIN_POSITIVE);
        Self::balanced(self.real * scale, -self.imaginary * scale, -self.steps)
    }

    /// The two parts as integers of about 60 bits, and the power of 2 that they stand before;
    /// `None` for 0.
    pub(super) fn to_integers(self) -> Option<([i64; 2], i64)> {
        if self.squared_parts() == 0.0 {
            return None;
        }
        let excess = (self.squared_parts().log2() / 2.0) as i64 - 60;
        let parts = [self.real, self.imaginary].map(|part| (part * power_of_two(-excess)) as i64);
        Some((parts, STEP * self.steps + excess))
    }
}

impl Add for Rough {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let (high, low) = if self.steps >= other.steps {
            (self, other)
        } else {
            (other, self)
        };
        let scale = match high.steps - low.steps {
            0 => 1.0,
            1 => 1.0 / STEP_FACTOR,
            _ => return high,
        };
        Self::balanced(
            high.real + low.real * scale,
            high.imaginary + low.imaginary * scale,
            high.steps,
        )
    }
}

impl Neg for Rough {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self {
            real: -self.real,
            imaginary: -self.imaginary,
            ..self
        }
    }
}

impl Sub for Rough {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Rough {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::balanced(
            self.real * other.real - self.imaginary * other.imaginary,
            self.real * other.imaginary + self.imaginary * other.real,
            self.steps + other.steps,
        )
    }
}
