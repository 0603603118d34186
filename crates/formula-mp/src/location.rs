//! Where a root of a polynomial lies, and a ball of any precision around it.

use poly_z::{Polynomial, RealRoot};
use polylog_mp::{Ball, ComplexBall};
use rug::{Float, Rational};

use crate::convert::{root_ball, to_rug};

/// A root that lies within this many units of the isolated one is that one.
const REACH: u32 = 100;

#[derive(Clone)]
pub(crate) enum Location {
    Real(RealRoot),
    /// Each part is within `unit`.
    Complex {
        centre: [Rational; 2],
        unit: Rational,
    },
}

impl Location {
    pub(crate) fn is_real(&self) -> bool {
        matches!(self, Self::Real(_))
    }

    /// The root of `minimal` to about `bits` places, or an infinite ball if that many bits certify nothing.
    pub(crate) fn enclose(&self, minimal: &Polynomial, bits: u32) -> ComplexBall {
        let (centre, unit) = match self {
            Self::Real(root) => return root_ball(root, bits).into(),
            Self::Complex { centre, unit } => (centre, unit),
        };
        // The slope is not evaluated well with fewer bits than it took to isolate the root.
        let known = unit.denom().significant_bits();
        let start = ComplexBall::from_rationals(&centre[0], &centre[1], bits + 2 * known + 1100);
        let mut precisions = vec![bits.max(known)];
        while let Some(&longer) = precisions.last().filter(|&&longer| longer > known) {
            precisions.push(longer / 2 + 8);
        }
        let guard = 2 * known + 64 + minimal.degree() as u32;
        let mut point = start.clone();
        for &precision in precisions.iter().rev().chain([&precisions[0]]) {
            point = midpoint(&point, precision + guard);
            point = &point - &newton_step(minimal, &point);
        }
        // P′/P = Σ 1/(z − root), so some root lies within d·|P/P′| of z.
        let point = midpoint(&point, precisions[0] + guard);
        let radius = newton_step(minimal, &point).abs() * minimal.degree();
        let reach = (&point - &start).abs() + &radius;
        let radius = if reach.is_finite() && reach.abs_bound() < unit.clone() * REACH {
            radius.abs_bound()
        } else {
            Float::with_val(2, f64::INFINITY)
        };
        let [re, im] =
            [point.re, point.im].map(|part| Ball::new(part.mid().clone(), radius.clone()));
        // If −conj(z) is a root too, and is that close, it is the same root.
        let is_imaginary = minimal.negate_variable() == *minimal && centre[0] == 0;
        ComplexBall {
            re: if is_imaginary {
                Ball::from_rational(&centre[0], bits)
            } else {
                re
            },
            im,
        }
    }
}

/// P/P′.
fn newton_step(minimal: &Polynomial, point: &ComplexBall) -> ComplexBall {
    let bits = point.re.mid().prec();
    let mut value = ComplexBall::from(Ball::from_rational(Rational::ZERO, bits));
    let mut slope = value.clone();
    for coefficient in minimal.coefficients().iter().rev() {
        slope = slope * point + &value;
        value = value * point + to_rug(coefficient);
    }
    value / slope
}

/// The midpoint as an exact number of `bits` bits.
fn midpoint(point: &ComplexBall, bits: u32) -> ComplexBall {
    let exact = |part: &Ball| Ball::new(Float::with_val(bits, part.mid()), Float::new(2));
    ComplexBall {
        re: exact(&point.re),
        im: exact(&point.im),
    }
}
