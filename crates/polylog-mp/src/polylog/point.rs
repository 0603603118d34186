//! An argument z together with 1 − z, so that neither loses digits to the other.

use rug::Rational;

use super::splitting::Ratio;
use crate::ball::Ball;
use crate::complex::ComplexBall;
use crate::error::Error;
use crate::magnitude::Magnitude;

/// The bits that an argument carries beyond those wanted of a value.
const GUARD_BITS: u32 = 64;

#[derive(Clone)]
pub(crate) struct Point {
    pub z: ComplexBall,
    /// 1 − z.
    pub complement: ComplexBall,
    /// z again, if it is known exactly and is short.
    pub ratio: Option<Ratio>,
}

impl Point {
    pub(crate) fn new(z: &ComplexBall, bits: u32) -> Result<Self, Error> {
        let bits = bits + GUARD_BITS;
        Self::from_parts(
            z.with_prec(bits),
            Ball::rounded(bits, 1u8 - z.re.mid()).widened(z.re.error()),
        )
    }

    pub(crate) fn exact(re: &Rational, im: &Rational, bits: u32) -> Result<Self, Error> {
        let bits = bits + GUARD_BITS;
        let z = ComplexBall::from_rationals(re, im, bits);
        let mut complement = -(&z.re - 1);
        if complement.lower() < Magnitude::power_of_two(-4) {
            complement = Ball::from_rational(&(1u8 - re).into(), bits);
        }
        Ok(Self {
            ratio: Ratio::new(re, im),
            ..Self::from_parts(z, complement)?
        })
    }

    /// The point z, given the real part of 1 − z.
    fn from_parts(z: ComplexBall, re: Ball) -> Result<Self, Error> {
        let complement = ComplexBall {
            re,
            im: -z.im.clone(),
        };
        if z.is_finite() {
            Ok(Self {
                z,
                complement,
                ratio: None,
            })
        } else {
            Err(Error::NotFinite)
        }
    }

    /// 1 / z, with `bits` bits.
    pub(crate) fn reciprocal(&self, bits: u32) -> Self {
        let z = self.z.with_prec(bits).recip();
        Self {
            complement: -(self.complement.with_prec(bits) * &z),
            z,
            ratio: self.ratio.as_ref().and_then(Ratio::reciprocal),
        }
    }

    /// Whether |z| > 1 is proven.
    pub(crate) fn is_outside_circle(&self) -> bool {
        self.z.lower() > Magnitude::ONE
            || self.z.upper() > Magnitude::ONE && (self.z.norm() - 1).is_positive()
    }

    /// log z, with a small relative error near 1.
    pub(crate) fn log(&self, bits: u32) -> ComplexBall {
        log_of(&self.z, &self.complement, bits)
    }

    /// Li_1(z) = −log(1 − z), with a small relative error near 0.
    pub(crate) fn li1(&self, bits: u32) -> ComplexBall {
        -log_of(&self.complement, &self.z, bits)
    }

    /// `factor` · Li_1(z), where |`factor`| ≤ |log z|. The product is finite even at z = 1.
    pub(crate) fn li1_times(&self, factor: &ComplexBall, bits: u32) -> ComplexBall {
        let distance = self.complement.upper();
        if self.complement.contains_zero() && distance < Magnitude::power_of_two(-1) {
            // With t = |1 − z|, it is at most 2t (log(1/t) + π), which increases with t.
            let error = distance.shifted(1) * (5 - distance.bits()) as usize;
            return ComplexBall::integer(0, bits).widened(error, false);
        }
        self.li1(bits) * factor
    }
}

/// The logarithm of `value`, given also 1 − `value`.
fn log_of(value: &ComplexBall, complement: &ComplexBall, bits: u32) -> ComplexBall {
    if complement.upper() < Magnitude::power_of_two(-1) {
        (-complement.with_prec(bits + 8)).ln_1p()
    } else {
        value.with_prec(bits + 8).ln()
    }
}
