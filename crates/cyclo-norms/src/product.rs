//! Formal products of α and the numbers 1 − α^−j.

use std::collections::BTreeMap;
use std::fmt;

use crate::error::{Error, check_index};

/// The product α^n ∏ (1 − α^−j)^e_j, a positive real number for every base α.
///
/// ```
/// let product = cyclo_norms::CyclotomicProduct::new(2, [(6, 1), (2, -1), (3, 0), (2, -2)])?;
/// assert_eq!(product.exponents(), [(2, -3), (6, 1)]);
/// assert_eq!(product.to_string(), "x^2 * (1 - x^-2)^-3 * (1 - x^-6)");
/// # Ok::<(), cyclo_norms::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct CyclotomicProduct {
    power: i64,
    exponents: Vec<(u32, i64)>,
}

impl CyclotomicProduct {
    /// The product with n = `power` and the pairs (j, e_j), in any order. The exponents of a
    /// repeated index are added.
    ///
    /// # Errors
    /// An index is 0 or above [`MAX_INDEX`](crate::MAX_INDEX), or a sum of exponents overflows.
    pub fn new(power: i64, exponents: impl IntoIterator<Item = (u32, i64)>) -> Result<Self, Error> {
        let mut sums = BTreeMap::new();
        for (index, exponent) in exponents {
            check_index(index)?;
            let sum: &mut i64 = sums.entry(index).or_default();
            *sum = sum.checked_add(exponent).ok_or(Error::ExponentTooLarge)?;
        }
        let exponents = sums
            .into_iter()
            .filter(|&(_, exponent)| exponent != 0)
            .collect();
        Ok(Self { power, exponents })
    }

    /// The exponent n of α.
    pub fn power(&self) -> i64 {
        self.power
    }

    /// The pairs (j, e_j) with e_j ≠ 0, by ascending j.
    pub fn exponents(&self) -> &[(u32, i64)] {
        &self.exponents
    }

    /// The largest j; 0 for a power of α alone.
    pub fn index(&self) -> u32 {
        self.exponents.last().map_or(0, |&(index, _)| index)
    }

    pub(crate) fn indices(&self) -> impl Iterator<Item = u32> {
        self.exponents.iter().map(|&(index, _)| index)
    }

    /// The n′ = n − Σ j·e_j with which the product is α^n′ ∏ (α^j − 1)^e_j. It has at most 104
    /// bits.
    pub(crate) fn cleared_power(&self) -> i128 {
        let weights = self
            .exponents
            .iter()
            .map(|&(j, e)| i128::from(j) * i128::from(e));
        i128::from(self.power) - weights.sum::<i128>()
    }
}

/// Writes the product in the variable `x`, as PARI/GP reads it.
impl fmt::Display for CyclotomicProduct {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let binomials = self
            .exponents
            .iter()
            .map(|&(j, e)| (format!("(1 - x^-{j})"), e));
        let factors: Vec<_> = std::iter::once(("x".to_owned(), self.power))
            .chain(binomials)
            .filter(|&(_, exponent)| exponent != 0)
            .map(|(factor, e)| {
                if e == 1 {
                    factor
                } else {
                    format!("{factor}^{e}")
                }
            })
            .collect();
        formatter.pad(&if factors.is_empty() {
            "1".to_owned()
        } else {
            factors.join(" * ")
        })
    }
}
