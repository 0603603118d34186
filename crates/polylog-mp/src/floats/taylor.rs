//! The Taylor series of Li_n at the centre c of a square, in t = (z − c)/side, as balls.
//!
//! Since z Li_m′ = Li_(m−1), the coefficients b_(m,k) of each order follow from those of the order below:
//!
//! ```text
//! (k + 1) b_(m,k+1) = (b_(m−1,k) − k b_(m,k)) · side/c,     b_(1,k) = (side/(1 − c))^k / k
//! ```
//!
//! **The tail.** For k ≥ 1, b_(n,k) = side^k ∫ w(s) ds/(s − c)^(k+1) from 1 to ∞, with
//! w(s) = log^(n−1)(s)/(n − 1)!. Turn the path into the ray from 1 that leads away from c, or straight down if
//! Re c > 1. At the distance τ along it, |s − c|² ≥ d² + τ² with d = |1 − c|, and |s|² ≥ 1 + τ². So
//! |log s| ≤ asinh τ ≤ max(1, τ/d) asinh d, and for k ≥ n,
//!
//! ```text
//! |b_(n,k)| ≤ 2 (side/d)^k asinh^(n−1)(d)/(n − 1)!
//! ```

use super::wide::{Complex, Real};
use crate::ball::Ball;
use crate::complex::ComplexBall;
use crate::error::Error;
use crate::polylog::polylogs_up_to;

/// The bits of the values at the centre. A careful sum can use some 85.
const CENTRE_BITS: u32 = 96;

/// The square around (`column` + i `row`) · `side`, in the upper half-plane. The first two are integers, and
/// `side` is a power of two.
#[derive(Clone, Copy)]
pub(super) struct Square {
    pub column: f64,
    pub row: f64,
    pub side: f64,
    /// Whether only the real part is wanted, on the real axis.
    pub is_on_axis: bool,
}

pub(super) struct Series {
    pub coefficients: Vec<Complex>,
    /// Each later coefficient is at most `size` · `ratio`^k.
    pub size: f64,
    pub ratio: f64,
    /// Whether all of them are real.
    pub is_real: bool,
    pub is_on_axis: bool,
}

impl Square {
    /// The first `count` coefficients, which must be at least `order`. On the cut, they are those of the
    /// limit from above.
    pub(super) fn series(self, order: u32, count: usize) -> Result<Series, Error> {
        let centre = Complex {
            re: self.column.into(),
            im: self.row.into(),
        };
        let towards_one = (-centre).plus(self.side.recip());
        let values = self.values(order)?;
        let reciprocals = Vec::from_iter((1..count).map(|k| Real::from(k as f64).recip()));

        let (step, mut power) = (towards_one.recip(), Complex::from(Real::from(1.0)));
        let mut coefficients = vec![values[0]];
        for &reciprocal in &reciprocals {
            power = power * step;
            coefficients.push(power.times(reciprocal));
        }
        let is_origin = self.column == 0.0 && self.row == 0.0;
        let inverse = centre.recip();
        for &value in &values[1..] {
            let mut lower = std::mem::replace(&mut coefficients[0], value);
            for (k, &reciprocal) in reciprocals.iter().enumerate() {
                let next = if is_origin {
                    coefficients[k + 1]
                } else {
                    (lower + coefficients[k].times((-(k as f64)).into())) * inverse
                };
                lower = std::mem::replace(&mut coefficients[k + 1], next.times(reciprocal));
            }
        }

        // Re Li_1(c) = −log d, and asinh d is below both d and 1 + log d.
        let sides = (towards_one.re.high.powi(2) + self.row.powi(2)).sqrt();
        let asinh = match sides * self.side {
            near @ ..1.0 => near,
            _ => 1.0 - values[0].re.high,
        };
        Ok(Series {
            coefficients,
            size: (1..order).fold(2.0, |size, m| size * asinh / f64::from(m)),
            ratio: sides.recip(),
            is_real: self.is_real(),
            is_on_axis: self.is_on_axis,
        })
    }

    fn is_real(self) -> bool {
        self.is_on_axis || self.row == 0.0 && self.column * self.side < 1.0
    }

    /// Li_1(c) to Li_`order`(c).
    fn values(self, order: u32) -> Result<Vec<Complex>, Error> {
        // Near 1, the imaginary part is no larger than the square.
        let bits = CENTRE_BITS + (-self.side.log2()).max(0.0) as u32;
        let part = |x: f64| Ball::rounded(bits, x * self.side);
        let conjugate = ComplexBall {
            re: part(self.column),
            im: part(-self.row),
        };
        let balls = polylogs_up_to(order, &conjugate, bits)?;
        let mut values = Vec::from_iter(balls.iter().map(|ball| Complex {
            re: Real::from(&ball.re),
            im: -Real::from(&ball.im),
        }));
        if self.is_real() {
            values.iter_mut().for_each(|value| *value = value.re.into());
        } else if self.row == 0.0 {
            // On the cut, Im Li_m(c) = π log^(m−1)(c)/(m − 1)!, which may be far smaller than the radius of the ball.
            let (log, mut term) = (Real::from(&conjugate.re.ln()), values[0].im);
            for (m, value) in values.iter_mut().enumerate().skip(1) {
                term = term * log * Real::from(m as f64).recip();
                value.im = term;
            }
        }
        Ok(values)
    }
}
