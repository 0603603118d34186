//! Products of long integers, for less than GMP takes.
//!
//! | file | its job |
//! | --- | --- |
//! | `high` | The high part of a product alone |
//! | `transform` | Transforms modulo four primes at once |
//! | `coefficients` | From an integer to the residues of its coefficients, and back |
//! | `convolution` | Sums of products by those, each factor transformed once |
//! | `quotient` | Division by Newton's method |

#[cfg(target_arch = "x86_64")]
mod coefficients;
#[cfg(target_arch = "x86_64")]
mod convolution;
mod high;
mod quotient;
#[cfg(target_arch = "x86_64")]
mod transform;

#[cfg(target_arch = "x86_64")]
pub(crate) use convolution::Plan;
pub(crate) use high::high_product;
use rug::Integer;
use rug::ops::Pow;

use crate::fixed::Fixed;

/// Transforms win for a single product from about this many limbs in each factor. Timed on Zen 3.
const LEAST_LIMBS: usize = 200;

/// A product, and whether it is subtracted.
type Term<'a> = (bool, &'a Integer, &'a Integer);

/// Multiplies exactly. It keeps its memory between calls, since fresh pages cost as much as the
/// arithmetic in them.
#[derive(Default)]
pub(crate) struct Multiplier {
    #[cfg(target_arch = "x86_64")]
    spare: std::sync::Mutex<Vec<Vec<transform::Residues>>>,
}

/// Whether this processor can do the transforms.
pub(crate) fn has_transforms() -> bool {
    #[cfg(target_arch = "x86_64")]
    return crate::kernel::avx2::Avx2::detect().is_some();
    #[cfg(not(target_arch = "x86_64"))]
    false
}

/// Whether transforms win for these factors, if the low `drop` bits of the product are not needed.
pub(crate) fn wins_by_transforms(factors: [&Integer; 2], drop: u32) -> bool {
    let [left, right] = factors.map(Integer::significant_bits);
    let kept = (u64::from(left) + u64::from(right)).saturating_sub(drop.into());
    kept.min(left.min(right).into()) >= 64 * LEAST_LIMBS as u64 && has_transforms()
}

impl Multiplier {
    pub fn product(&self, left: &Integer, right: &Integer) -> Integer {
        if left.as_limbs().len().min(right.as_limbs().len()) < LEAST_LIMBS {
            return (left * right).into();
        }
        self.sums(&[vec![(false, left, right)]]).remove(0)
    }

    pub fn power(&self, base: &Integer, exponent: u32) -> Integer {
        if exponent < 2 || base.as_limbs().len() * (exponent as usize) < 4 * LEAST_LIMBS {
            return base.pow(exponent).into();
        }
        let half = self.power(base, exponent / 2);
        let square = self.product(&half, &half);
        if exponent % 2 == 1 {
            self.product(&square, base)
        } else {
            square
        }
    }

    /// Each sum of products. A factor that stands several times is dealt with once, so results of
    /// about one length are best asked for together.
    pub fn sums_of<const N: usize>(&self, sums: [&[(&Integer, &Integer)]; N]) -> [Integer; N] {
        // Short factors are the rule in a tree, and are not worth a list.
        let is_short = |(a, b): &(&Integer, &Integer)| {
            a.as_limbs().len().min(b.as_limbs().len()) < LEAST_LIMBS / 4
        };
        if sums.iter().all(|pairs| pairs.iter().all(is_short)) {
            return sums.map(|pairs| {
                pairs
                    .iter()
                    .fold(Integer::new(), |sum, &(a, b)| sum + a * b)
            });
        }
        let mut sums = self
            .sums(&sums.map(|pairs| Vec::from_iter(pairs.iter().map(|&(a, b)| (false, a, b)))))
            .into_iter();
        [(); N].map(|()| sums.next().unwrap_or_default())
    }

    /// The same for Gaussian integers.
    pub fn complex_sums(&self, sums: &[Vec<(&Fixed, &Fixed)>]) -> Vec<Fixed> {
        let mut parts = Vec::with_capacity(2 * sums.len());
        for sum in sums {
            let (mut re, mut im) = (Vec::new(), Vec::new());
            for (a, b) in sum {
                re.extend([(false, &a.re, &b.re), (true, &a.im, &b.im)]);
                im.extend([(false, &a.re, &b.im), (false, &a.im, &b.re)]);
            }
            for part in [&mut re, &mut im] {
                part.retain(|(_, a, b)| !a.is_zero() && !b.is_zero());
            }
            parts.extend([re, im]);
        }
        let mut parts = self.sums(&parts).into_iter();
        let mut next = || {
            Some(Fixed {
                re: parts.next()?,
                im: parts.next()?,
            })
        };
        std::iter::from_fn(&mut next).collect()
    }

    /// Each of `factors` times `common`.
    pub fn multiples<'a>(
        &self,
        factors: impl IntoIterator<Item = &'a Fixed>,
        common: &'a Fixed,
    ) -> Vec<Fixed> {
        self.complex_sums(&Vec::from_iter(
            factors.into_iter().map(|factor| vec![(factor, common)]),
        ))
    }

    pub fn complex_product(&self, left: &Fixed, right: &Fixed) -> Fixed {
        self.multiples([left], right).remove(0)
    }

    fn sums(&self, sums: &[Vec<Term<'_>>]) -> Vec<Integer> {
        #[cfg(target_arch = "x86_64")]
        if let Some(plan) = has_transforms().then(|| Plan::new(sums)).flatten() {
            if !plan.fits() && sums.iter().any(|terms| terms.len() > 1) {
                let add = |sum: Integer, &term: &Term<'_>| sum + self.sums(&[vec![term]]).remove(0);
                return Vec::from_iter(
                    sums.iter()
                        .map(|terms| terms.iter().fold(Integer::new(), add)),
                );
            }
            let spare = || self.spare.lock().expect("nothing panics under this lock");
            let mut memory = spare().pop().unwrap_or_default();
            let results = crate::kernel::convolve(&plan, &mut memory);
            spare().push(memory);
            if let Some(results) = results {
                return results;
            }
        }
        let add = |sum: Integer, &(is_minus, a, b): &Term<'_>| {
            if is_minus { sum - a * b } else { sum + a * b }
        };
        Vec::from_iter(
            sums.iter()
                .map(|terms| terms.iter().fold(Integer::new(), add)),
        )
    }
}
