//! The kernels on limbs: truncated products, and division by a few limbs. B is the limb base.
#![allow(unsafe_code)]

use std::mem::MaybeUninit;

use gmp_mpfr_sys::gmp::{self, limb_t as Limb};
use rug::integer::BorrowInteger;
use rug::{Assign, Integer};

pub(crate) const LIMB_BITS: u32 = Limb::BITS;

/// The longest divisor, in limbs, whose remainder is kept in registers.
const WIDEST: usize = 8;

/// For a shorter dividend, preparing the divisor costs more than it saves.
const SHORTEST: usize = 12;

/// The number of limbs that hold `bits` bits.
pub(crate) fn limbs_for(bits: u32) -> usize {
    bits.div_ceil(LIMB_BITS) as usize
}

/// `value` / B^`skip`, rounded towards zero, without a copy.
pub(crate) fn high_part(value: &Integer, skip: usize) -> BorrowInteger<'_> {
    let limbs = value.as_limbs();
    let kept = &limbs[skip.min(limbs.len())..];
    let size = kept.len() as gmp::size_t;
    // GMP may read one limb even of a zero.
    let start = if kept.is_empty() { &[0] } else { kept }.as_ptr();
    let mut raw = MaybeUninit::uninit();
    // SAFETY: `start` points to at least max(1, `size`) limbs that outlive the borrow of `value`.
    // `mpz_roinit_n` initialises `raw`, and a `BorrowInteger` neither writes nor frees its limbs.
    unsafe {
        gmp::mpz_roinit_n(
            raw.as_mut_ptr(),
            start,
            if value.is_negative() { -size } else { size },
        );
        BorrowInteger::from_raw(raw.assume_init())
    }
}

/// `left` · `right` / B^`drop`, with an error below 3.
pub(crate) fn high_product(left: &Integer, right: &Integer, drop: usize) -> Integer {
    // Below B^drop / |other factor|, the limbs of a factor add less than 1 to the result.
    let left_skip = drop.saturating_sub(right.as_limbs().len());
    let right_skip = drop.saturating_sub(left.as_limbs().len());
    let Some(rest) = drop.checked_sub(left_skip + right_skip) else {
        return Integer::new();
    };
    let product = Integer::from(&*high_part(left, left_skip) * &*high_part(right, right_skip));
    Integer::from(&*high_part(&product, rest))
}

/// A positive divisor d, prepared for dividing long numbers.
///
/// With L limbs in d, let B^(L+1) = q d + ρ, where 0 < ρ ≤ d. Then x / d = q x / (B^(L+1) − ρ),
/// and in a division by a number so close to a power of B each limb of the quotient is simply the
/// top limb of the remainder (Svoboda's method): nothing is estimated and little is corrected.
#[derive(Default)]
pub(crate) struct Divisor {
    value: Integer,
    /// q and ρ, once a long dividend has needed them.
    scaling: Option<([Limb; 2], [Limb; WIDEST])>,
}

impl Divisor {
    pub fn power(base: usize, exponent: u32) -> Self {
        let mut divisor = Self::default();
        divisor.set_power(base, exponent);
        divisor
    }

    /// Makes the divisor `base`^`exponent`, for a positive `base`.
    pub fn set_power(&mut self, base: usize, exponent: u32) {
        assert!(base > 0);
        match (base as u64).checked_pow(exponent) {
            Some(power) => self.value.assign(power),
            None => self.value.assign(Integer::u_pow_u(base as u32, exponent)),
        }
        self.scaling = None;
    }

    /// Sets `quotient` to `dividend` / d, with an error below 2 and towards zero.
    pub fn divide(&mut self, quotient: &mut Integer, dividend: &Integer) {
        let (limbs, width) = (dividend.as_limbs(), self.value.as_limbs().len());
        if limbs.len() < SHORTEST + width || width > WIDEST {
            return quotient.assign(dividend / &self.value);
        }
        let (scale, rest) = self
            .scaling
            .get_or_insert_with(|| scaling(self.value.as_limbs()));
        // A divisor of one limb is taken as d B, and its dividend as x B.
        let length = limbs.len() + usize::from(width == 1);
        // SAFETY: `mpz_limbs_write` returns room for `length` limbs, which nothing else refers to
        // while `quotient` is borrowed, and which are initialised before the slice is made.
        let digits = unsafe {
            let start = gmp::mpz_limbs_write(quotient.as_raw_mut(), length as gmp::size_t);
            start.write_bytes(0, length);
            std::slice::from_raw_parts_mut(start, length)
        };
        match width {
            1 | 2 => divide_scaled::<3>(digits, limbs, scale, rest),
            3 => divide_scaled::<4>(digits, limbs, scale, rest),
            4 => divide_scaled::<5>(digits, limbs, scale, rest),
            5 => divide_scaled::<6>(digits, limbs, scale, rest),
            6 => divide_scaled::<7>(digits, limbs, scale, rest),
            7 => divide_scaled::<8>(digits, limbs, scale, rest),
            _ => divide_scaled::<9>(digits, limbs, scale, rest),
        }
        let size = length as gmp::size_t;
        let size = if dividend.is_negative() { -size } else { size };
        // SAFETY: all `length` limbs have been written.
        unsafe { gmp::mpz_limbs_finish(quotient.as_raw_mut(), size) };
    }
}

/// The q and ρ of [`Divisor`].
fn scaling(divisor: &[Limb]) -> ([Limb; 2], [Limb; WIDEST]) {
    let width = divisor.len();
    assert!((1..=WIDEST).contains(&width) && divisor[width - 1] != 0);
    let (mut scale, mut rest) = ([0; 2], [0; WIDEST]);
    let all_ones = [Limb::MAX; WIDEST + 1];
    // SAFETY: the dividend has `width` + 1 limbs, so the quotient has 2 and the remainder `width`.
    // The arrays are distinct, and the divisor's top limb is not zero.
    unsafe {
        let size = width as gmp::size_t;
        let (quotient, remainder) = (scale.as_mut_ptr(), rest.as_mut_ptr());
        gmp::mpn_tdiv_qr(
            quotient,
            remainder,
            0,
            all_ones.as_ptr(),
            size + 1,
            divisor.as_ptr(),
            size,
        );
    }
    increment(&mut rest);
    if width == 1 {
        rest.swap(0, 1);
    }
    (scale, rest)
}

fn increment(limbs: &mut [Limb]) {
    for limb in limbs {
        *limb = limb.wrapping_add(1);
        if *limb != 0 {
            break;
        }
    }
}

/// Divides q x by D = B^S − ρ, where x is `dividend`, padded below to the length of `digits`.
///
/// For the part X of x read so far, q X = Q D + W, with Q in `digits` and W < B^S in `window`.
/// Reading a limb multiplies both sides by B, and W's top limb H leaves the window as
/// H B^S = H D + H ρ. At the end x / d − Q = W / D < 2.
fn divide_scaled<const S: usize>(
    digits: &mut [Limb],
    dividend: &[Limb],
    scale: &[Limb; 2],
    rest: &[Limb; WIDEST],
) {
    let mut window = [0; S];
    let padding = digits.len() - dividend.len();
    for place in (0..digits.len()).rev() {
        let limb = dividend
            .get(place.wrapping_sub(padding))
            .copied()
            .unwrap_or(0);
        let top = window[S - 1];
        digits[place] = top;

        let mut next = [0; S];
        let (mut carry, mut overflow);
        (next[0], carry) = limb.carrying_mul(scale[0], 0);
        (next[1], carry) = limb.carrying_mul_add(scale[1], window[0], carry);
        (next[2], overflow) = window[1].overflowing_add(carry);
        for i in 3..S {
            (next[i], overflow) = window[i - 1].carrying_add(0, overflow);
        }
        carry = 0;
        for i in 0..S - 1 {
            (window[i], carry) = top.carrying_mul_add(rest[i], next[i], carry);
        }
        let second_overflow;
        (window[S - 1], second_overflow) = next[S - 1].overflowing_add(carry);
        if overflow | second_overflow {
            let count = u8::from(overflow) + u8::from(second_overflow);
            window = absorb(window, count, &mut digits[place..], rest);
        }
    }
}

/// Moves `count` overflows of the window into the quotient, by B^S = D + ρ.
#[cold]
fn absorb<const S: usize>(
    mut window: [Limb; S],
    mut count: u8,
    digits: &mut [Limb],
    rest: &[Limb; WIDEST],
) -> [Limb; S] {
    while count > 0 {
        increment(digits);
        let mut carry = false;
        for (i, limb) in window.iter_mut().enumerate() {
            (*limb, carry) = limb.carrying_add(rest.get(i).copied().unwrap_or(0), carry);
        }
        count -= u8::from(!carry);
    }
    window
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng, rngs::SmallRng};
    use rug::integer::Order;

    use super::*;

    /// A number of either sign whose limbs are often extreme, so that carries run far.
    fn awkward(rng: &mut SmallRng, most_limbs: usize) -> Integer {
        let limbs: Vec<Limb> = (0..rng.random_range(0..=most_limbs))
            .map(|_| [0, 1, Limb::MAX, Limb::MAX, rng.random()][rng.random_range(0..5)])
            .collect();
        Integer::from_digits(&limbs, Order::Lsf) * [-1, 1][rng.random_range(0..2)]
    }

    #[test]
    fn division_agrees_with_the_plain_one() {
        let mut rng = SmallRng::seed_from_u64(3);
        let mut quotient = Integer::new();
        for round in 0..100_000 {
            let mut divisor = Divisor::power(rng.random_range(1..100_000), round % 36);
            if round % 2 == 0 {
                divisor.value = awkward(&mut rng, WIDEST + 1).abs().max(Integer::from(1));
            }
            let dividend = awkward(&mut rng, 60);
            divisor.divide(&mut quotient, &dividend);
            let shortfall = (dividend.clone() - &quotient * &divisor.value) * dividend.signum();
            assert!(shortfall >= 0 && shortfall < divisor.value * 2);
        }
    }

    #[test]
    fn high_product_agrees_with_the_full_one() {
        let mut rng = SmallRng::seed_from_u64(4);
        for round in 0..20_000 {
            let size = [6, 30, 300][round % 3];
            let (left, right) = (awkward(&mut rng, size), awkward(&mut rng, size));
            let drop = rng.random_range(0..2 * size);
            let shift = drop as u32 * LIMB_BITS;
            let error = (high_product(&left, &right, drop) << shift) - left * right;
            assert!(error.abs() < Integer::from(3) << shift);
        }
    }
}
