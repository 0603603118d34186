//! Quotients by Newton's method, so that they too gain from the transforms.

use rug::Integer;

use super::Fixed;
use crate::product::Multiplier;

/// Up to this many bits, GMP's division gives a reciprocal sooner.
const PLAIN_BITS: u32 = 40_000;
const GUARD_BITS: u32 = 8;

/// x · 2^`shift`, rounded down.
fn shifted(x: &Integer, shift: i64) -> Integer {
    (x << shift as isize).into()
}

impl Multiplier {
    /// 2^(b + `bits`) / `divisor` within 2, where the positive divisor has b bits.
    fn reciprocal(&self, divisor: &Integer, bits: u32) -> Integer {
        // Cutting the divisor short moves the result by less than 1/32.
        let kept = bits + GUARD_BITS;
        let top = shifted(
            divisor,
            i64::from(kept) - i64::from(divisor.significant_bits()),
        );
        if bits <= PLAIN_BITS {
            return (Integer::from(1) << (kept + bits)) / top;
        }
        // The step squares a relative error of 2^(1 − half), which leaves less than 1/32 too.
        let half = bits / 2 + GUARD_BITS;
        let rough = self.reciprocal(&top, half);
        let defect = (Integer::from(1) << (kept + half)) - self.product(&top, &rough);
        let correction = self.product(&rough, &(defect >> half)) >> (half + GUARD_BITS);
        (rough << (bits - half)) + correction
    }

    /// Each numerator times 2^`shift` over a `divisor` other than zero, within 2 in modulus.
    pub(crate) fn quotients(
        &self,
        numerators: &[Fixed],
        divisor: &Fixed,
        shift: i64,
    ) -> Vec<Fixed> {
        let length = |z: &Fixed| i64::from(z.re.significant_bits().max(z.im.significant_bits()));
        let longest = numerators.iter().map(length).max().unwrap_or(0);
        // The quotients are below 2^(bits − GUARD_BITS + 2), and each cut below errs by 2^(2 − bits) of that.
        let bits = (longest + shift - length(divisor)).max(0) + i64::from(GUARD_BITS);
        if divisor.im.is_zero() && bits.min(length(divisor)) < i64::from(PLAIN_BITS / 4) {
            let divide = |x: &Integer| (shifted(x, shift + 3) / &divisor.re + 4u8) >> 3u32;
            return Vec::from_iter(numerators.iter().map(|z| Fixed {
                re: divide(&z.re),
                im: divide(&z.im),
            }));
        }
        let cut = |z: &Fixed, drop: i64| Fixed {
            re: shifted(&z.re, -drop),
            im: shifted(&z.im, -drop),
        };
        let drops = [longest, length(divisor)].map(|length| (length - bits).max(0));
        let divisor = cut(divisor, drops[1]);
        let (inverse, scale) = self.inverse(divisor, bits as u32);
        let numerators = Vec::from_iter(numerators.iter().map(|z| cut(z, drops[0])));
        let products = self.multiples(&numerators, &inverse);
        Vec::from_iter(
            products
                .iter()
                .map(|z| cut(z, scale + drops[1] - drops[0] - shift)),
        )
    }

    /// 2^scale / z with a relative error below 2^(2 − `bits`), and that scale.
    fn inverse(&self, Fixed { re, im }: Fixed, bits: u32) -> (Fixed, i64) {
        if im.is_zero() {
            let inverse = self.reciprocal(&re.as_abs(), bits) * re.cmp0() as i32;
            return (inverse.into(), i64::from(re.significant_bits() + bits));
        }
        let norm = self
            .sums(&[vec![(false, &re, &re), (false, &im, &im)]])
            .remove(0);
        let drop = norm.significant_bits().div_ceil(2).saturating_sub(3);
        let inverse = self.reciprocal(&norm, bits);
        let product = self.complex_product(&Fixed { re, im: -im }, &inverse.into());
        let scale = i64::from(norm.significant_bits() + bits - drop);
        (product.shifted(-i64::from(drop)), scale)
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng, rngs::SmallRng};

    use super::*;
    use crate::product::awkward;

    #[test]
    fn quotients_are_within_two() {
        let (mut rng, multiplier) = (SmallRng::seed_from_u64(1), Multiplier::default());
        for round in 0..1500 {
            let size = if round % 10 == 0 { 4000 } else { 4 };
            let [a, b, c, d] = [(); 4].map(|()| awkward(&mut rng, size));
            let (numerator, divisor) = (
                Fixed { re: a, im: b },
                Fixed {
                    re: c | 1,
                    im: d * (round % 3),
                },
            );
            let shift = rng.random_range(-100..64 * size as i64);
            let quotient = multiplier
                .quotients(std::slice::from_ref(&numerator), &divisor, shift)
                .remove(0);
            let back = quotient.times(&divisor, 0);
            let gap = |back: Integer, own: &Integer| {
                ((back << 100u32) - shifted(own, shift + 100)).square()
            };
            let norm = divisor.re.square() + divisor.im.square();
            assert!(
                gap(back.re, &numerator.re) + gap(back.im, &numerator.im) < norm << 202u32,
                "{round}"
            );
        }
    }
}
