#![doc = include_str!("../README.md")]

mod choice;
mod portable;
mod vector;

#[doc(hidden)]
pub use choice::{Choice, choice};
pub use choice::{check_setting, is_narrowed, is_portable};
pub use portable::Portable;

/// Four doubles.
pub type Quad = [f64; 4];

/// Arithmetic on arrays of N = 1, 4 or 8 doubles. A value of this type is the proof that the processor has its instructions.
pub trait Lanes: Copy {
    /// Whether one instruction takes eight doubles, and there are 32 registers for them.
    const IS_WIDE: bool = false;

    /// Runs `work`, which is compiled for these instructions if it is inlined.
    fn enter<T>(self, work: impl FnOnce() -> T) -> T;

    /// a + b.
    fn add<const N: usize>(self, a: [f64; N], b: [f64; N]) -> [f64; N];

    /// a − b.
    fn sub<const N: usize>(self, a: [f64; N], b: [f64; N]) -> [f64; N];

    /// a·b.
    fn mul<const N: usize>(self, a: [f64; N], b: [f64; N]) -> [f64; N];

    /// a·b + c, rounded once or twice.
    fn mul_add<const N: usize>(self, a: [f64; N], b: [f64; N], c: [f64; N]) -> [f64; N];

    /// a·b + c, rounded once. That is slow in plain code.
    fn fused<const N: usize>(self, a: [f64; N], b: [f64; N], c: [f64; N]) -> [f64; N];

    /// `near` − a·b with no rounding, given that a double can hold it, and can also hold `near` minus
    /// the rounded product.
    fn residual<const N: usize>(self, near: [f64; N], a: [f64; N], b: [f64; N]) -> [f64; N];

    /// a·b + c on single numbers, rounded once or twice.
    fn scalar_mul_add(self, a: f64, b: f64, c: f64) -> f64;

    /// The nearest integers.
    fn round<const N: usize>(self, a: [f64; N]) -> [f64; N];

    /// The columns of N rows.
    fn transpose<const N: usize>(self, rows: [Quad; N]) -> [[f64; N]; 4];

    /// May ask for the cache line of `address`, without waiting for it.
    fn prefetch(self, _address: &Quad) {}

    /// `target += factor · source`, over the shorter of the two.
    #[inline(always)]
    fn add_multiple(self, target: &mut [Quad], factor: f64, source: &[Quad]) {
        for (t, s) in target.iter_mut().zip(source) {
            *t = self.mul_add([factor; 4], *s, *t);
        }
    }

    /// The scalar product, over the shorter of the two.
    #[inline(always)]
    fn dot(self, a: &[Quad], b: &[Quad]) -> f64 {
        let mut sum = [0.0; 4];
        for (x, y) in a.iter().zip(b) {
            sum = self.mul_add(*x, *y, sum);
        }
        (sum[0] + sum[2]) + (sum[1] + sum[3])
    }
}

/// Evaluates an expression with the best [`Lanes`] that this processor offers.
///
/// After `narrow`, AVX2 stands in for AVX-512. That is for kernels on quads alone, which would gain nothing
/// from being compiled once more.
#[macro_export]
macro_rules! with_lanes {
    (|$lanes:ident| $work:expr) => {
        match $crate::choice() {
            #[cfg(target_arch = "x86_64")]
            $crate::Choice::Avx512($lanes, _) => $crate::with_lanes!(@enter $lanes, $work),
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            $crate::Choice::Narrow($lanes) => $crate::with_lanes!(@enter $lanes, $work),
            $crate::Choice::Portable($lanes) => $work,
        }
    };
    (narrow |$lanes:ident| $work:expr) => {
        match $crate::choice().narrow() {
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            $crate::Choice::Narrow($lanes) => $crate::with_lanes!(@enter $lanes, $work),
            _ => {
                let $lanes = $crate::Portable;
                $work
            }
        }
    };
    (@enter $lanes:ident, $work:expr) => {
        $crate::Lanes::enter($lanes, #[inline(always)] || $work)
    };
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The results of every operation whose rounding is fixed.
    #[inline(always)]
    fn results<const N: usize>(lanes: impl Lanes) -> Vec<f64> {
        let a: [f64; N] = std::array::from_fn(|i| ((1u64 << 40) + 12_345 * i as u64 + 1) as f64);
        let b = a.map(|x| x * 3.0 + 7.0);
        let product = lanes.mul(a, b);
        let (fused, residual) = (
            lanes.fused(a, b, product.map(|x| -x)),
            lanes.residual(product, a, b),
        );
        assert_eq!(
            fused[0],
            ((a[0] as i128 * b[0] as i128) - product[0] as i128) as f64
        );
        let columns = lanes.transpose(a.map(|x| [x, 2.0 * x, 3.0 * x, x + 1.0]));
        let arrays = [lanes.add(a, b), lanes.sub(a, b), product, fused, residual];
        [
            arrays.as_flattened(),
            columns.as_flattened(),
            &lanes.round([0.5, 1.5, -2.5, 3.7]),
        ]
        .concat()
    }

    #[test]
    fn the_best_instructions_agree_with_plain_code() {
        assert_eq!(
            with_lanes!(|lanes| results::<1>(lanes)),
            results::<1>(Portable)
        );
        assert_eq!(
            with_lanes!(|lanes| results::<4>(lanes)),
            results::<4>(Portable)
        );
        assert_eq!(
            with_lanes!(|lanes| results::<8>(lanes)),
            results::<8>(Portable)
        );
        assert_eq!(
            with_lanes!(narrow | lanes | results::<8>(lanes)),
            results::<8>(Portable)
        );
    }
}
