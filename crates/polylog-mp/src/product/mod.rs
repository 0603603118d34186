//! Products of long integers, for less than GMP takes.
//!
//! | file | its job |
//! | --- | --- |
//! | `high` | The high part of a product alone |
//! | `moduli`, `transform` | Arithmetic and transforms modulo four primes at once |
//! | `coefficients` | From an integer to the residues of its coefficients, and back |
//! | `convolution` | Sums of products by those, each factor transformed once |

mod coefficients;
mod convolution;
mod high;
mod moduli;
mod transform;

use convolution::Plan;
pub(crate) use high::high_product;
#[cfg(test)]
pub(crate) use high::tests::awkward;
use rug::Integer;
use rug::ops::Pow;

use simd_lanes::is_portable;

/// Transforms win for a single product from about this many limbs in each factor. Timed on Zen 3.
const LEAST_LIMBS: usize = 200;

/// A product, and whether it is subtracted.
type Term<'a> = (bool, &'a Integer, &'a Integer);

/// Multiplies exactly. It keeps its memory between calls, since fresh pages cost as much as the
/// arithmetic in them.
#[derive(Default)]
pub(crate) struct Multiplier {
    spare: std::sync::Mutex<Vec<Vec<moduli::Residues>>>,
}

/// Whether transforms win for these factors, if the low `drop` bits of the product are not needed.
pub(crate) fn wins_by_transforms(factors: [&Integer; 2], drop: u32) -> bool {
    let [left, right] = factors.map(Integer::significant_bits);
    let kept = (u64::from(left) + u64::from(right)).saturating_sub(drop.into());
    kept.min(left.min(right).into()) >= 64 * LEAST_LIMBS as u64 && !is_portable()
}

impl Multiplier {
    pub(crate) fn product(&self, left: &Integer, right: &Integer) -> Integer {
        if left.as_limbs().len().min(right.as_limbs().len()) < LEAST_LIMBS {
            return (left * right).into();
        }
        self.sums(&[vec![(false, left, right)]]).remove(0)
    }

    pub(crate) fn power(&self, base: &Integer, exponent: u32) -> Integer {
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
    pub(crate) fn sums_of<const N: usize>(
        &self,
        sums: [&[(&Integer, &Integer)]; N],
    ) -> [Integer; N] {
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

    /// The same for any number of sums, in which products may be subtracted.
    pub(crate) fn sums(&self, sums: &[Vec<Term<'_>>]) -> Vec<Integer> {
        if !is_portable()
            && let Some(plan) = Plan::new(sums)
        {
            if !plan.fits() && sums.iter().any(|terms| terms.len() > 1) {
                let add = |sum: Integer, &term: &Term<'_>| sum + self.sums(&[vec![term]]).remove(0);
                return Vec::from_iter(
                    sums.iter()
                        .map(|terms| terms.iter().fold(Integer::new(), add)),
                );
            }
            let spare = || self.spare.lock().expect("nothing panics under this lock");
            let mut memory = spare().pop().unwrap_or_default();
            let results = plan.run(&mut memory);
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
