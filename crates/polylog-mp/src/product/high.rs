//! The high part of a product, for less than the cost of the whole.

use gmp_mpfr_sys::gmp::limb_t as Limb;
use rug::Integer;

use super::Multiplier;
use crate::limbs::{LIMB_BITS, view};
use simd_lanes::is_portable;

/// Below this many limbs, a product is not worth splitting.
const SPLIT_FROM: usize = 32;

/// From this many limbs on, products are so nearly linear that splitting loses: GMP's, and our own.
const SPLIT_BELOW: [usize; 2] = [1500, 400];

/// `left` · `right` / 2^`drop`, with an error below 2, or none if `drop` is 0.
pub(crate) fn high_product(left: &Integer, right: &Integer, drop: u32) -> Integer {
    // The pieces lose less than 2^16 of the lowest limb kept, and the last shift less than 1.
    let limbs = drop.saturating_sub(16) / LIMB_BITS;
    let size =
        high_limbs(left.as_limbs(), right.as_limbs(), limbs as usize) >> (drop - limbs * LIMB_BITS);
    if left.is_negative() == right.is_negative() {
        size
    } else {
        -size
    }
}

/// `left` · `right` / B^`drop`, where B is the limb base, too small by less than 3 for each piece.
/// With no limb to drop it is exact.
///
/// This is Mulders' short product: one full product of the high parts, and two short ones of each
/// low part with what little of the other factor can still matter.
fn high_limbs(left: &[Limb], right: &[Limb], drop: usize) -> Integer {
    if left.len() + right.len() <= drop {
        return Integer::new();
    }
    // Below B^drop / |other factor|, the limbs of a factor add less than 1 to the result.
    let (left_skip, right_skip) = (
        drop.saturating_sub(right.len()),
        drop.saturating_sub(left.len()),
    );
    let (left, right, drop) = (
        &left[left_skip..],
        &right[right_skip..],
        drop - left_skip - right_skip,
    );
    let whole = |left, right, drop| {
        Multiplier::default().product(&view(left), &view(right)) >> (drop as u32 * LIMB_BITS)
    };
    if !(SPLIT_FROM..SPLIT_BELOW[usize::from(!is_portable())]).contains(&drop) {
        return whole(left, right, drop);
    }
    let low = drop * 3 / 10;
    let ((left_low, left_high), (right_low, right_high)) =
        (left.split_at(low), right.split_at(low));
    whole(left_high, right_high, drop - 2 * low)
        + high_limbs(left_low, right, drop)
        + high_limbs(left_high, right_low, drop - low)
}

#[cfg(test)]
pub(super) mod tests {
    use rand::{Rng, SeedableRng, rngs::SmallRng};
    use rug::integer::Order;

    use super::*;

    /// A number of either sign whose limbs are often extreme, so that the most is lost.
    pub(crate) fn awkward(rng: &mut SmallRng, most_limbs: usize) -> Integer {
        let limbs: Vec<Limb> = (0..rng.random_range(0..=most_limbs))
            .map(|_| [0, 1, Limb::MAX, Limb::MAX, rng.random()][rng.random_range(0..5)])
            .collect();
        Integer::from_digits(&limbs, Order::Lsf) * [-1, 1][rng.random_range(0..2)]
    }

    #[test]
    fn it_agrees_with_the_full_product() {
        let mut rng = SmallRng::seed_from_u64(4);
        for round in 0..20_000 {
            let size = [6, 60, 300, 6, 60, 100, 2000][round % 7];
            let (left, other) = (awkward(&mut rng, size), awkward(&mut rng, size));
            let right = if round % 2 == 0 { &left } else { &other };
            let drop = rng.random_range(0..2 * size as u32 * LIMB_BITS);
            let error = (high_product(&left, right, drop) << drop) - &left * right;
            assert!(error.abs() < Integer::from(2) << drop);
        }
    }
}
