//! Running a computation with the processor's vector instructions.

use simd_lanes::{Lanes, with_lanes};

/// A computation that is compiled once for each instruction set. `run` and all that it calls in
/// its hot loops must be `#[inline(always)]`.
pub(crate) trait Kernel {
    type Output;
    fn run<L: Lanes>(self, lanes: L) -> Self::Output;
}

/// For a kernel on four doubles at a time.
pub(crate) fn dispatch<K: Kernel>(kernel: K) -> K::Output {
    with_lanes!(narrow | lanes | kernel.run(lanes))
}

/// For one that can use eight.
pub(crate) fn dispatch_wide<K: Kernel>(kernel: K) -> K::Output {
    with_lanes!(|lanes| kernel.run(lanes))
}
