//! The instruction sets that have a fused product and sum.

use fearless_simd::prelude::*;
use fearless_simd::{f64x4, f64x8};

use crate::{Lanes, Quad};

/// `S` must be one whose `mul_add` rounds once.
#[derive(Clone, Copy)]
pub struct Vector<S, const IS_WIDE: bool>(pub(crate) S);

/// A method of [`Lanes`], as an expression in the vectors of its arguments.
macro_rules! operation {
    ($name:ident($($array:ident),*) = $value:expr) => {
        #[inline(always)]
        fn $name<const N: usize>(self, $($array: [f64; N]),*) -> [f64; N] {
            const { assert!(N == 1 || N == 4 || N == 8) };
            let mut result = [0.0; N];
            if const { N == 1 } {
                $(let $array = $array[0];)*
                result[0] = $value;
            } else if const { N == 4 } {
                $(let $array = f64x4::from_slice(self.0, &$array);)*
                $value.store_slice(&mut result);
            } else {
                $(let $array = f64x8::from_slice(self.0, &$array);)*
                $value.store_slice(&mut result);
            }
            result
        }
    };
}

impl<S: Simd, const IS_WIDE: bool> Lanes for Vector<S, IS_WIDE> {
    const IS_WIDE: bool = IS_WIDE;

    #[inline(always)]
    fn enter<T>(self, work: impl FnOnce() -> T) -> T {
        self.0.vectorize(work)
    }

    operation!(add(a, b) = a + b);
    operation!(sub(a, b) = a - b);
    operation!(mul(a, b) = a * b);
    operation!(mul_add(a, b, c) = a.mul_add(b, c));
    operation!(fused(a, b, c) = a.mul_add(b, c));
    operation!(residual(near, a, b) = (-a).mul_add(b, near));
    operation!(round(a) = a.round_ties_even());

    #[inline(always)]
    fn scalar_mul_add(self, a: f64, b: f64, c: f64) -> f64 {
        a.mul_add(b, c)
    }

    #[inline(always)]
    fn transpose<const N: usize>(self, rows: [Quad; N]) -> [[f64; N]; 4] {
        let mut columns = [[0.0; N]; 4];
        if const { N == 8 && IS_WIDE } {
            let pair = |i: usize| {
                f64x4::simd_from(self.0, rows[i]).combine(f64x4::simd_from(self.0, rows[i + 1]))
            };
            let (even, odd) = pair(0).deinterleave(pair(2));
            let (later_even, later_odd) = pair(4).deinterleave(pair(6));
            let ((first, third), (second, fourth)) =
                (even.deinterleave(later_even), odd.deinterleave(later_odd));
            for (vector, column) in [first, second, third, fourth].iter().zip(&mut columns) {
                vector.store_slice(column);
            }
        } else if const { N == 1 } {
            columns.as_flattened_mut().copy_from_slice(&rows[0]);
        } else {
            for (square, rows) in rows.as_chunks::<4>().0.iter().enumerate() {
                let row = |i: usize| f64x4::simd_from(self.0, rows[i]);
                let (even, odd) = row(0).interleave(row(2));
                let (next_even, next_odd) = row(1).interleave(row(3));
                let ((first, second), (third, fourth)) =
                    (even.interleave(next_even), odd.interleave(next_odd));
                for (vector, column) in [first, second, third, fourth].iter().zip(&mut columns) {
                    vector.store_slice(&mut column[4 * square..][..4]);
                }
            }
        }
        columns
    }

    #[cfg(target_arch = "x86_64")]
    #[allow(unsafe_code)]
    #[inline(always)]
    fn prefetch(self, address: &Quad) {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        // SAFETY: a prefetch has no effect but on the cache, and every x86-64 has it.
        unsafe { _mm_prefetch(address.as_ptr().cast(), _MM_HINT_T1) }
    }
}
