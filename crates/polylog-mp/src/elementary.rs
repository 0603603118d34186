//! The exponential, circular and hyperbolic functions of balls, and their inverses.
//!
//! A real function is MPFR's correctly rounded value at the midpoint, widened by the radius times
//! a bound on the slope. A complex one is put together from real ones, so that a part that is
//! exactly zero stays so.

use crate::ball::Ball;
use crate::complex::ComplexBall;
use crate::magnitude::Magnitude;

impl Ball {
    /// The exponential. The result is infinite for a radius of 1 or more.
    pub fn exp(&self) -> Self {
        let value = Self::rounded(self.prec(), self.mid().exp_ref());
        let error = value.upper() * self.growth();
        value.widened(error)
    }

    /// The sine.
    pub fn sin(&self) -> Self {
        self.periodic(|| Self::rounded(self.prec(), self.mid().sin_ref()))
    }

    /// The cosine.
    pub fn cos(&self) -> Self {
        self.periodic(|| Self::rounded(self.prec(), self.mid().cos_ref()))
    }

    /// The hyperbolic sine. The result is infinite for a radius of 1 or more.
    pub fn sinh(&self) -> Self {
        self.hyperbolic(Self::rounded(self.prec(), self.mid().sinh_ref()))
    }

    /// The hyperbolic cosine. The result is infinite for a radius of 1 or more.
    pub fn cosh(&self) -> Self {
        self.hyperbolic(Self::rounded(self.prec(), self.mid().cosh_ref()))
    }

    /// The hyperbolic tangent.
    pub fn tanh(&self) -> Self {
        // The slope is 1 / cosh² x, which is at most 1, and at most 1 / x².
        let slope = Magnitude::ONE.min(Magnitude::ONE / self.lower() / self.lower());
        Self::rounded(self.prec(), self.mid().tanh_ref()).widened(self.error() * slope)
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        Self::around(self.mid().clone().abs(), self.error())
    }

    /// At least e^r − 1, which is at most r / (1 − r) for the radius r.
    fn growth(&self) -> Magnitude {
        self.error() * self.error().geometric_sum()
    }

    /// Both |sinh| and cosh at the midpoint are at most |`value`| + 1, and by the addition
    /// theorems either function moves by at most e^r − 1 times the larger of them.
    fn hyperbolic(&self, value: Self) -> Self {
        let error = (value.upper() + Magnitude::ONE) * self.growth();
        value.widened(error)
    }

    /// A function of size and slope at most 1. Reducing a huge argument would take as many bits of
    /// π as it has before the point, so that is not begun for more than the midpoint holds.
    fn periodic(&self, at_midpoint: impl Fn() -> Self) -> Self {
        if self.upper().bits() > i64::from(self.prec()) {
            return Self::rounded(self.prec(), 0).widened(Magnitude::ONE);
        }
        at_midpoint().widened(self.error())
    }
}

impl ComplexBall {
    /// The exponential.
    pub fn exp(&self) -> Self {
        let size = self.re.exp();
        if self.is_real() {
            return size.into();
        }
        Self {
            re: self.im.cos() * &size,
            im: self.im.sin() * &size,
        }
    }

    /// The sine.
    pub fn sin(&self) -> Self {
        if self.is_real() {
            return self.re.sin().into();
        }
        Self {
            re: self.re.sin() * &self.im.cosh(),
            im: self.re.cos() * &self.im.sinh(),
        }
    }

    /// The cosine.
    pub fn cos(&self) -> Self {
        if self.is_real() {
            return self.re.cos().into();
        }
        Self {
            re: self.re.cos() * &self.im.cosh(),
            im: -(self.re.sin() * &self.im.sinh()),
        }
    }

    /// The modulus.
    pub fn abs(&self) -> Ball {
        if self.is_real() {
            return self.re.abs();
        }
        let bits = self.re.prec().max(self.im.prec());
        Ball::rounded(bits, self.re.mid().hypot_ref(self.im.mid())).widened(self.error())
    }

    /// The complex conjugate.
    pub fn conj(&self) -> Self {
        Self {
            re: self.re.clone(),
            im: -self.im.clone(),
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng, rngs::SmallRng};
    use rug::{Complex, Float};

    use super::*;

    /// MPC's value at a corner of a wide rectangle lies in our value on the rectangle.
    #[test]
    fn complex_values_contain_those_of_mpc() {
        type Pair = (fn(&ComplexBall) -> ComplexBall, fn(Complex) -> Complex);
        let pairs: [Pair; 7] = [
            (ComplexBall::exp, Complex::exp),
            (ComplexBall::sin, Complex::sin),
            (ComplexBall::cos, Complex::cos),
            (ComplexBall::ln, Complex::ln),
            (ComplexBall::sqrt, Complex::sqrt),
            (ComplexBall::recip, Complex::recip),
            (|z| z.abs().into(), Complex::abs),
        ];
        let mut rng = SmallRng::seed_from_u64(3);
        for (number, (ours, theirs)) in pairs.iter().enumerate() {
            for round in 0..500 {
                let mut part = |size: f64| {
                    let mid = Float::with_val(30, size * rng.random_range(-3.0..3.0));
                    let rad = Float::with_val(30, &mid) >> rng.random_range(6..30);
                    let end: Float =
                        Float::with_val(200, &rad) * [-1, 1][rng.random_range(0..2)] + &mid;
                    (Ball::new(mid, rad), end)
                };
                let ((re, x), (im, y)) = (part(1.0), part(f64::from(round % 4)));
                let y = if y.is_zero() { y.abs() } else { y };
                let exact = theirs(Complex::with_val(200, (x, y)));
                let value = ours(&ComplexBall { re, im });
                for (ball, point) in [(&value.re, exact.real()), (&value.im, exact.imag())] {
                    assert!(ball.is_finite(), "{number}");
                    assert!(
                        (Ball::rounded(200, point) - ball).contains_zero(),
                        "{number}"
                    );
                }
            }
        }
    }
}
