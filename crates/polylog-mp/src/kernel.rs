//! All the unsafe code: a view of an integer's high limbs, and the way in to the processor's vector unit.
#![allow(unsafe_code)]

use std::mem::MaybeUninit;

use gmp_mpfr_sys::gmp;
use rug::integer::BorrowInteger;

pub(crate) const LIMB_BITS: u32 = gmp::limb_t::BITS;

/// The integer with the given limbs, least significant first, without a copy.
pub(crate) fn view(limbs: &[gmp::limb_t]) -> BorrowInteger<'_> {
    // GMP may read one limb even of a zero.
    let start = if limbs.is_empty() { &[0] } else { limbs }.as_ptr();
    let size = limbs
        .len()
        .try_into()
        .expect("the limbs are those of an integer");
    let mut raw = MaybeUninit::uninit();
    // SAFETY: `start` points to at least max(1, `size`) limbs that live as long as the result.
    // `mpz_roinit_n` initialises `raw`, and a `BorrowInteger` neither writes nor frees its limbs.
    unsafe {
        gmp::mpz_roinit_n(raw.as_mut_ptr(), start, size);
        BorrowInteger::from_raw(raw.assume_init())
    }
}

/// Runs a plan, unless it does not fit or the processor lacks the instructions.
#[cfg(target_arch = "x86_64")]
pub(crate) fn convolve(
    plan: &crate::product::Plan<'_>,
    memory: &mut Vec<std::arch::x86_64::__m256d>,
) -> Option<Vec<rug::Integer>> {
    // SAFETY: both features that `run` is compiled for were just detected.
    (avx2::Avx2::detect().is_some() && plan.fits()).then(|| unsafe { plan.run(memory) })
}

/// Four doubles, which one instruction handles.
pub(crate) type Quad = [f64; 4];

/// Arithmetic on [`Quad`]s.
pub(crate) trait Machine: Copy {
    /// Asks for the cache line of `address`, without waiting for it.
    fn prefetch(self, _address: &Quad) {}

    fn transpose(self, rows: [Quad; 4]) -> [Quad; 4] {
        std::array::from_fn(|column| rows.map(|row| row[column]))
    }

    fn add(self, left: Quad, right: Quad) -> Quad;

    fn sub(self, left: Quad, right: Quad) -> Quad;

    /// `left` · `right` + `addend`, rounded once or twice.
    fn mul_add(self, left: Quad, right: Quad, addend: Quad) -> Quad;

    /// `near` − `left` · `right` with no rounding, given that a double can hold it, and can also
    /// hold `near` minus the rounded product.
    fn residual(self, near: Quad, left: Quad, right: Quad) -> Quad;
}

/// Any processor. It gets an exact product by Dekker's splitting, unless it is known to have FMA.
#[derive(Clone, Copy)]
pub(crate) struct Portable;

impl Machine for Portable {
    #[inline(always)]
    fn add(self, left: Quad, right: Quad) -> Quad {
        std::array::from_fn(|i| left[i] + right[i])
    }

    #[inline(always)]
    fn sub(self, left: Quad, right: Quad) -> Quad {
        std::array::from_fn(|i| left[i] - right[i])
    }

    #[inline(always)]
    fn mul_add(self, left: Quad, right: Quad, addend: Quad) -> Quad {
        std::array::from_fn(|i| left[i] * right[i] + addend[i])
    }

    #[inline(always)]
    fn residual(self, near: Quad, left: Quad, right: Quad) -> Quad {
        let split = |value: f64| {
            let spread = value * f64::from((1 << 27) + 1);
            let high = spread - (spread - value);
            (high, value - high)
        };
        std::array::from_fn(|i| {
            if cfg!(target_arch = "aarch64") {
                return (-left[i]).mul_add(right[i], near[i]);
            }
            let (product, left, right) = (left[i] * right[i], split(left[i]), split(right[i]));
            let lost =
                left.0 * right.0 - product + left.0 * right.1 + left.1 * right.0 + left.1 * right.1;
            near[i] - product - lost
        })
    }
}

#[cfg(target_arch = "x86_64")]
pub(crate) mod avx2 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{Machine, Quad};

    /// Proof that this processor has AVX2 and FMA.
    #[derive(Clone, Copy)]
    pub(crate) struct Avx2(());

    impl Avx2 {
        pub fn detect() -> Option<Self> {
            (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma"))
                .then_some(Self(()))
        }

        /// Runs `work`, which is compiled for those instructions if it is inlined.
        pub fn enter<T>(self, work: impl FnOnce() -> T) -> T {
            #[target_feature(enable = "avx2,fma")]
            fn enabled<T>(work: impl FnOnce() -> T) -> T {
                work()
            }
            // SAFETY: an `Avx2` exists only if the features were detected.
            unsafe { enabled(work) }
        }
    }

    macro_rules! instruction {
        ($method:ident($($parameter:ident),*) = $intrinsic:ident($($operand:ident),*)) => {
            #[inline(always)]
            fn $method(self, $($parameter: Quad),*) -> Quad {
                // SAFETY: an `Avx2` exists only if the features were detected, and a `Quad` and an
                // `__m256d` are both four doubles.
                unsafe { transmute::<__m256d, Quad>($intrinsic($(transmute::<Quad, __m256d>($operand)),*)) }
            }
        };
    }

    impl Machine for Avx2 {
        #[inline(always)]
        fn prefetch(self, address: &Quad) {
            // SAFETY: a prefetch has no effect but on the cache, and every x86-64 has it.
            unsafe { _mm_prefetch(address.as_ptr().cast(), _MM_HINT_T1) }
        }

        #[inline(always)]
        fn transpose(self, rows: [Quad; 4]) -> [Quad; 4] {
            // SAFETY: as for the instructions below.
            unsafe {
                let [r0, r1, r2, r3] = transmute::<[Quad; 4], [__m256d; 4]>(rows);
                let (upper_even, upper_odd) =
                    (_mm256_unpacklo_pd(r0, r1), _mm256_unpackhi_pd(r0, r1));
                let (lower_even, lower_odd) =
                    (_mm256_unpacklo_pd(r2, r3), _mm256_unpackhi_pd(r2, r3));
                transmute::<[__m256d; 4], [Quad; 4]>([
                    _mm256_permute2f128_pd(upper_even, lower_even, 0x20),
                    _mm256_permute2f128_pd(upper_odd, lower_odd, 0x20),
                    _mm256_permute2f128_pd(upper_even, lower_even, 0x31),
                    _mm256_permute2f128_pd(upper_odd, lower_odd, 0x31),
                ])
            }
        }

        instruction!(add(left, right) = _mm256_add_pd(left, right));
        instruction!(sub(left, right) = _mm256_sub_pd(left, right));
        instruction!(mul_add(left, right, addend) = _mm256_fmadd_pd(left, right, addend));
        instruction!(residual(near, left, right) = _mm256_fnmadd_pd(left, right, near));
    }
}

/// Evaluates `$work` with `$machine` as the best [`Machine`] that this processor offers.
macro_rules! on_best_machine {
    (|$machine:ident| $work:expr) => {
        'done: {
            #[cfg(target_arch = "x86_64")]
            if let Some($machine) = $crate::kernel::avx2::Avx2::detect() {
                break 'done $machine.enter(
                    #[inline(always)]
                    || $work,
                );
            }
            let $machine = $crate::kernel::Portable;
            break 'done $work;
        }
    };
}

pub(crate) use on_best_machine;
