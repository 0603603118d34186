//! Real and imaginary parts.

use formula_mp::{Ball, ComplexBall, Formula, Function};

/// The real or the imaginary part. Once the points are closed under conjugation, each climbs as a
/// real search of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Re = 0,
    Im = 1,
}

impl Part {
    pub(crate) const BOTH: [Self; 2] = [Self::Re, Self::Im];

    /// The part that (iπ)^n lies in. In the other, Li_n of a point on the unit circle is no
    /// polynomial in its argument.
    pub(crate) fn of_constant(order: u32) -> Self {
        Self::BOTH[order as usize % 2]
    }

    pub(crate) fn other(self) -> Self {
        Self::BOTH[1 - self as usize]
    }

    pub(crate) fn of(self, z: &ComplexBall) -> &Ball {
        [&z.re, &z.im][self as usize]
    }

    /// This part of Li_`order`(`x`), which is all of it if `x` is real.
    pub(crate) fn polylog(self, x: &Formula, is_real: bool, order: u32) -> Formula {
        let value = x.polylog(order as i32);
        if is_real {
            return value;
        }
        value.apply([Function::Re, Function::Im][self as usize])
    }
}
