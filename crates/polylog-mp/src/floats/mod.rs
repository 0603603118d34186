//! Li_n at machine floats, correctly rounded, by Ziv's strategy: a quick value with a bound on its
//! error, and slower ones for the few arguments where that leaves the rounding open.
//!
//! For a positive order, `tiling` cuts the plane into squares, and `taylor` expands Li_n in each. `axis` and `plane`
//! sum that series in doubles, within a `bound`. `rational` has the other orders, and `rounded` is the last resort.

mod axis;
mod bound;
mod pack;
mod plane;
mod rational;
mod rounded;
mod taylor;
mod tiling;
mod wide;

use std::iter::zip;

use num_complex::Complex64;
use once_cell::race::OnceBox;
use rug::Float;
use simd_lanes::with_lanes;

use crate::error::{Error, check_order};
use axis::Axis;
use plane::{CAREFUL, Plane, QUICK};
use rational::Polynomial;
pub use rounded::polylog_rounded;

/// Below this, Li_n(z) = z (1 + ε) for n ≥ 1, with an ε that no double can show.
const TINY: f64 = 1.0 / (1u64 << 60) as f64;
/// So many elements of a slice go side by side.
const WIDTH: usize = 8;

/// Li_n of one order at machine floats, in some nanoseconds each. Each part of a value is correctly
/// rounded, as by [`polylog_rounded`], and on the cut z > 1 the value is the limit from below.
///
/// ```
/// use polylog_mp::{FloatPolylog, num_complex::Complex};
///
/// let dilogarithm = FloatPolylog::new(2)?;
/// assert_eq!(dilogarithm.real_part(0.5), 0.5822405264650125);
/// assert_eq!(dilogarithm.complex(Complex::new(0.0, 1.0)).im, 0.915965594177219);
///
/// let mut values = [0.0; 3];
/// dilogarithm.real_parts(&[-1.0, 0.0, 1.0], &mut values);
/// assert_eq!(values, [-0.8224670334241132, 0.0, 1.6449340668482264]);
/// # Ok::<(), polylog_mp::Error>(())
/// ```
///
/// The tables are shared by the process, and grow with use: the first point in each small square of the plane
/// takes some microseconds. Beyond [`MAX_TABLE_ORDER`](Self::MAX_TABLE_ORDER), every point does.
#[derive(Clone, Copy)]
pub struct FloatPolylog {
    order: i32,
    tables: Tables,
}

#[derive(Clone, Copy)]
enum Tables {
    Positive(&'static Axis, &'static Plane),
    Rational(&'static Polynomial),
    None,
}

impl FloatPolylog {
    /// Orders up to this in size have tables.
    pub const MAX_TABLE_ORDER: u32 = 40;

    /// # Errors
    /// Past the limit on the order.
    #[inline]
    pub fn new(order: i32) -> Result<Self, Error> {
        const COUNT: usize = FloatPolylog::MAX_TABLE_ORDER as usize + 1;
        static TILINGS: [OnceBox<(Axis, Plane)>; COUNT] = [const { OnceBox::new() }; COUNT];
        static POLYNOMIALS: [OnceBox<Polynomial>; COUNT] = [const { OnceBox::new() }; COUNT];
        let size = order.unsigned_abs();
        let tables = if size > Self::MAX_TABLE_ORDER {
            check_order(order)?;
            Tables::None
        } else if order > 0 {
            let (axis, plane) = TILINGS[size as usize].get_or_init(|| tilings(size));
            Tables::Positive(axis, plane)
        } else {
            let make = || Box::new(Polynomial::new(size));
            Tables::Rational(POLYNOMIALS[size as usize].get_or_init(make))
        };
        Ok(Self { order, tables })
    }

    /// Re Li_n(x), which is all of the value unless x > 1 and n ≥ 1. It is infinite at a pole, and NaN if x is
    /// not finite.
    pub fn real_part(&self, x: f64) -> f64 {
        self.on_axis(x).unwrap_or_else(|| self.complex(x.into()).re)
    }

    /// Li_n(z), with the same at a pole and where z is not finite.
    pub fn complex(&self, z: Complex64) -> Complex64 {
        plain(self.checked(z))
    }

    /// [`real_part`](Self::real_part) of each of the `xs`.
    ///
    /// # Panics
    /// If the lengths differ.
    pub fn real_parts(&self, xs: &[f64], values: &mut [f64]) {
        assert_eq!(xs.len(), values.len(), "each argument needs one value");
        let mut done = 0;
        if let Tables::Positive(axis, _) = self.tables {
            let groups = zip(values.as_chunks_mut::<WIDTH>().0, xs.as_chunks().0);
            done = WIDTH * groups.len();
            with_lanes!(|lanes| for (values, xs) in groups {
                axis.real_parts(lanes, xs, values, |x| self.complex(x.into()).re);
            });
        }
        for (value, &x) in zip(values, xs).skip(done) {
            *value = self.real_part(x);
        }
    }

    /// [`complex`](Self::complex) of each of the `zs`.
    ///
    /// # Panics
    /// If the lengths differ.
    pub fn complexes(&self, zs: &[Complex64], values: &mut [Complex64]) {
        assert_eq!(zs.len(), values.len(), "each argument needs one value");
        let mut done = 0;
        if let Tables::Positive(_, plane) = self.tables {
            let groups = zip(values.as_chunks_mut::<WIDTH>().0, zs.as_chunks().0);
            done = WIDTH * groups.len();
            with_lanes!(|lanes| for (values, zs) in groups {
                let quick = plane.values::<_, WIDTH, QUICK>(lanes, zs);
                for i in 0..WIDTH {
                    values[i] = quick[i].unwrap_or_else(|| self.complex(zs[i]));
                }
            });
        }
        for (value, &z) in zip(values, zs).skip(done) {
            *value = self.complex(z);
        }
    }

    /// The real and the imaginary part of Li_n(`re` + i `im`), or why there are none.
    ///
    /// # Errors
    /// As for [`polylog_rounded`].
    pub fn double(&self, re: f64, im: f64) -> Result<[f64; 2], Error> {
        let value = self.checked(Complex64::new(re, im))?;
        Ok([value.re, value.im])
    }

    /// The same in single precision.
    ///
    /// # Errors
    /// As for [`polylog_rounded`].
    pub fn single(&self, re: f32, im: f32) -> Result<[f32; 2], Error> {
        let z = Complex64::new(re.into(), im.into());
        let parts = self.double(z.re, z.im)?;
        // Only a double next to a tie may round otherwise than the true value.
        let is_settled = |part: &f64| part.next_down() as f32 == part.next_up() as f32;
        if parts.iter().all(is_settled) {
            return Ok(parts.map(|part| part as f32));
        }
        self.by_balls(z, f32::MANTISSA_DIGITS, Float::to_f32)
    }

    /// Li_n(z), if the tables settle it, as they do for nearly every z. This starts no thread, and never takes long.
    pub fn by_tables(&self, z: Complex64) -> Option<Complex64> {
        match self.tables {
            Tables::Positive(..) if is_own_value(z) => Some(Complex64::new(z.re, z.im + 0.0)),
            Tables::Positive(_, plane) => (z.im == 0.0 && z.re < 1.0)
                .then(|| self.on_axis(z.re).map(Complex64::from))
                .flatten()
                .or_else(|| plane.value::<QUICK>(z))
                .or_else(|| plane.value::<CAREFUL>(z)),
            Tables::Rational(polynomial) => polynomial.value(z),
            Tables::None => None,
        }
    }

    fn on_axis(&self, x: f64) -> Option<f64> {
        let Tables::Positive(axis, _) = self.tables else {
            return None;
        };
        let value = with_lanes!(
            narrow | lanes | {
                let mut value = [0.0];
                axis.real_parts(lanes, &[x], &mut value, |_| f64::NAN);
                value[0]
            }
        );
        (!value.is_nan()).then_some(value)
    }

    fn checked(&self, z: Complex64) -> Result<Complex64, Error> {
        if let Some(value) = self.by_tables(z) {
            return Ok(value);
        }
        let [re, im] = self.by_balls(z, f64::MANTISSA_DIGITS, Float::to_f64)?;
        Ok(Complex64::new(re, im))
    }

    fn by_balls<T: PartialEq>(
        &self,
        z: Complex64,
        bits: u32,
        round: fn(&Float) -> T,
    ) -> Result<[T; 2], Error> {
        let z = [z.re, z.im].map(|part| Float::with_val(f64::MANTISSA_DIGITS, part));
        rounded::rounded(self.order, z.each_ref(), bits, round)
    }
}

/// Kept apart from its caller, whose frame it would make large.
#[inline(never)]
fn tilings(order: u32) -> Box<(Axis, Plane)> {
    Box::new((Axis::new(order), Plane::new(order)))
}

/// Whether Li_n(z) rounds to z, for every positive order.
fn is_own_value(z: Complex64) -> bool {
    z.re.abs() < TINY && z.im.abs() < TINY && z.im * z.im <= TINY * z.re.abs()
}

/// A float in the place of an error.
fn plain(value: Result<Complex64, Error>) -> Complex64 {
    match value {
        Ok(value) => value,
        Err(Error::Pole) => f64::INFINITY.into(),
        Err(_) => f64::NAN.into(),
    }
}

#[cfg(test)]
mod tests;
