//! Four `f64` at a time: AVX2 with FMA where the processor has them, plain Rust elsewhere.
#![allow(unsafe_code)]

/// Four neighbouring entries of a row.
pub type Lane = [f64; 4];

/// The vector instructions that the kernels are written in. A value of an implementing type is
/// the proof that the processor has them.
pub trait Lanes: Copy {
    type Vector: Copy;
    fn load(self, lane: &Lane) -> Self::Vector;
    fn store(self, vector: Self::Vector) -> Lane;
    fn splat(self, x: f64) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a·b + c`, rounded once. That is slow on a processor without the instruction.
    fn fused(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    /// `a·b + c`, rounded once or twice.
    fn mul_add(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    /// `a·b + c` on single numbers.
    fn scalar_mul_add(self, a: f64, b: f64, c: f64) -> f64;

    /// `target += factor · source`, over the shorter of the two.
    #[inline(always)]
    fn add_multiple(self, target: &mut [Lane], factor: f64, source: &[Lane]) {
        let factor = self.splat(factor);
        for (t, s) in target.iter_mut().zip(source) {
            *t = self.store(self.mul_add(factor, self.load(s), self.load(t)));
        }
    }

    #[inline(always)]
    fn dot(self, a: &[Lane], b: &[Lane]) -> f64 {
        let mut sum = self.splat(0.0);
        for (x, y) in a.iter().zip(b) {
            sum = self.mul_add(self.load(x), self.load(y), sum);
        }
        let [p, q, r, s] = self.store(sum);
        (p + r) + (q + s)
    }
}

/// A computation that is compiled once for each instruction set. `run` and all that it calls in
/// its hot loops must be `#[inline(always)]`, or they are compiled for the plain one alone.
pub trait Kernel {
    type Output;
    fn run<L: Lanes>(self, lanes: L) -> Self::Output;
}

/// Runs `kernel` with the best instructions that this processor has.
pub fn dispatch<K: Kernel>(kernel: K) -> K::Output {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
        // SAFETY: both features were just detected.
        return unsafe { avx2::run(kernel) };
    }
    kernel.run(Portable)
}

#[derive(Clone, Copy)]
pub struct Portable;

impl Lanes for Portable {
    type Vector = Lane;
    #[inline(always)]
    fn load(self, lane: &Lane) -> Lane {
        *lane
    }
    #[inline(always)]
    fn store(self, vector: Lane) -> Lane {
        vector
    }
    #[inline(always)]
    fn splat(self, x: f64) -> Lane {
        [x; 4]
    }
    #[inline(always)]
    fn add(self, a: Lane, b: Lane) -> Lane {
        std::array::from_fn(|i| a[i] + b[i])
    }
    #[inline(always)]
    fn sub(self, a: Lane, b: Lane) -> Lane {
        std::array::from_fn(|i| a[i] - b[i])
    }
    #[inline(always)]
    fn fused(self, a: Lane, b: Lane, c: Lane) -> Lane {
        std::array::from_fn(|i| a[i].mul_add(b[i], c[i]))
    }
    #[inline(always)]
    fn mul_add(self, a: Lane, b: Lane, c: Lane) -> Lane {
        std::array::from_fn(|i| a[i] * b[i] + c[i])
    }
    #[inline(always)]
    fn scalar_mul_add(self, a: f64, b: f64, c: f64) -> f64 {
        a * b + c
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use super::{Kernel, Lane, Lanes};
    use std::arch::x86_64::{__m256d, _mm256_add_pd, _mm256_fmadd_pd, _mm256_sub_pd};

    /// Made only in `run`, and so only where AVX2 and FMA exist.
    #[derive(Clone, Copy)]
    struct Avx2;

    #[target_feature(enable = "avx2,fma")]
    pub fn run<K: Kernel>(kernel: K) -> K::Output {
        kernel.run(Avx2)
    }

    impl Lanes for Avx2 {
        type Vector = __m256d;
        #[inline(always)]
        fn load(self, lane: &Lane) -> __m256d {
            // SAFETY: both types are four `f64`, and every bit pattern is valid in both.
            unsafe { std::mem::transmute(*lane) }
        }
        #[inline(always)]
        fn store(self, vector: __m256d) -> Lane {
            // SAFETY: as in `load`.
            unsafe { std::mem::transmute(vector) }
        }
        #[inline(always)]
        fn splat(self, x: f64) -> __m256d {
            self.load(&[x; 4])
        }
        #[inline(always)]
        fn add(self, a: __m256d, b: __m256d) -> __m256d {
            // SAFETY: `self` exists, so the processor has AVX.
            unsafe { _mm256_add_pd(a, b) }
        }
        #[inline(always)]
        fn sub(self, a: __m256d, b: __m256d) -> __m256d {
            // SAFETY: as in `add`.
            unsafe { _mm256_sub_pd(a, b) }
        }
        #[inline(always)]
        fn fused(self, a: __m256d, b: __m256d, c: __m256d) -> __m256d {
            self.mul_add(a, b, c)
        }
        #[inline(always)]
        fn mul_add(self, a: __m256d, b: __m256d, c: __m256d) -> __m256d {
            // SAFETY: `self` exists, so the processor has FMA.
            unsafe { _mm256_fmadd_pd(a, b, c) }
        }
        #[inline(always)]
        fn scalar_mul_add(self, a: f64, b: f64, c: f64) -> f64 {
            a.mul_add(b, c)
        }
    }
}
