//! The factors over Z that are one p-adic factor or two, found by trial (Zassenhaus).
//!
//! A product of hundreds of them would make the lattice needlessly large.

use malachite::base::num::arithmetic::traits::{BalancedMod, DivisibleBy};
use malachite::base::num::logic::traits::SignificantBits;

use super::hensel::Lifted;
use crate::Polynomial;

/// Removes such factors from `rest` and from `lifted`, and returns them.
pub(super) fn remove_small_factors(rest: &mut Polynomial, lifted: &mut Lifted) -> Vec<Polynomial> {
    // Up to this degree Mignotte's bound is below half the modulus, so no factor is missed, and a
    // pair that divides is irreducible.
    let reach = (lifted.modulus.significant_bits() - rest.length().significant_bits() - 2) as usize;
    let count = lifted.factors.len();
    let singles = (0..count).map(|i| vec![i]);
    let pairs = (0..count).flat_map(|i| (0..i).map(move |j| vec![i, j]));
    let (mut found, mut used) = (Vec::new(), vec![false; count]);
    for subset in singles.chain(pairs) {
        let members = || subset.iter().map(|&i| &lifted.factors[i]);
        if subset.iter().any(|&i| used[i]) || members().map(|f| f.degree()).sum::<usize>() > reach {
            continue;
        }
        let leading = rest.leading_coefficient();
        let constant = members().fold(leading.clone(), |all, f| all * f.coefficient(0));
        if (leading * rest.coefficient(0)).divisible_by(constant.balanced_mod(&lifted.modulus))
            && let Some(factor) = lifted.divide_out(rest, &subset)
        {
            found.push(factor);
            subset.into_iter().for_each(|i| used[i] = true);
        }
    }
    let mut used = used.into_iter();
    lifted.factors.retain(|_| used.next() == Some(false));
    found
}
