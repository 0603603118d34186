//! Plain code, for any processor.

use std::array::from_fn;

use crate::{Lanes, Quad};

/// Plain code. It gets an exact product by Dekker's splitting.
#[derive(Clone, Copy, Debug)]
pub struct Portable;

impl Lanes for Portable {
    #[inline(always)]
    fn enter<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn add<const N: usize>(self, a: [f64; N], b: [f64; N]) -> [f64; N] {
        from_fn(|i| a[i] + b[i])
    }

    #[inline(always)]
    fn sub<const N: usize>(self, a: [f64; N], b: [f64; N]) -> [f64; N] {
        from_fn(|i| a[i] - b[i])
    }

    #[inline(always)]
    fn mul<const N: usize>(self, a: [f64; N], b: [f64; N]) -> [f64; N] {
        from_fn(|i| a[i] * b[i])
    }

    #[inline(always)]
    fn mul_add<const N: usize>(self, a: [f64; N], b: [f64; N], c: [f64; N]) -> [f64; N] {
        from_fn(|i| a[i] * b[i] + c[i])
    }

    #[inline(always)]
    fn fused<const N: usize>(self, a: [f64; N], b: [f64; N], c: [f64; N]) -> [f64; N] {
        from_fn(|i| a[i].mul_add(b[i], c[i]))
    }

    #[inline(always)]
    fn residual<const N: usize>(self, near: [f64; N], a: [f64; N], b: [f64; N]) -> [f64; N] {
        let split = |value: f64| {
            let spread = value * f64::from((1 << 27) + 1);
            let high = spread - (spread - value);
            (high, value - high)
        };
        from_fn(|i| {
            let (product, a, b) = (a[i] * b[i], split(a[i]), split(b[i]));
            let lost = a.0 * b.0 - product + a.0 * b.1 + a.1 * b.0 + a.1 * b.1;
            near[i] - product - lost
        })
    }

    #[inline(always)]
    fn scalar_mul_add(self, a: f64, b: f64, c: f64) -> f64 {
        a * b + c
    }

    #[inline(always)]
    fn round<const N: usize>(self, a: [f64; N]) -> [f64; N] {
        a.map(f64::round_ties_even)
    }

    #[inline(always)]
    fn transpose<const N: usize>(self, rows: [Quad; N]) -> [[f64; N]; 4] {
        from_fn(|column| from_fn(|i| rows[i][column]))
    }
}
