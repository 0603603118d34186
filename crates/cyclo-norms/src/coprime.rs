//! Splitting integers into coprime parts with gcds alone.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::{DivExactAssign, Gcd};
use malachite::base::num::factorization::traits::RemovePower;

/// The largest divisor of `value`, which is not 0, that is coprime to `other`.
pub(crate) fn remove_common_primes(mut value: Natural, other: &Natural) -> Natural {
    let mut common = (&value).gcd(other);
    while common != 1 {
        value.div_exact_assign(&common);
        common = (&value).gcd(&common * &common);
    }
    value
}

/// Pairwise coprime integers above 1, such that each of the nonzero `values` is a product of
/// their powers.
pub(crate) fn coprime_base<'a>(values: impl IntoIterator<Item = &'a Natural>) -> Vec<Natural> {
    let mut base: Vec<Natural> = Vec::new();
    let mut pending: Vec<Natural> = values.into_iter().cloned().collect();
    // Each round divides the product of all the numbers held by a common factor, so this ends.
    while let Some(value) = pending.pop() {
        if value == 1 {
            continue;
        }
        let mut gcds = base.iter().map(|member| member.gcd(&value)).enumerate();
        match gcds.find(|(_, common)| *common != 1) {
            None => base.push(value),
            Some((position, common)) => {
                pending.push(base.swap_remove(position).remove_power(&common).0);
                pending.push(value.remove_power(&common).0);
                pending.push(common);
            }
        }
    }
    base
}
