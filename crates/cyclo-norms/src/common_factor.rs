//! Whether a small prime divides a norm N_m, without that norm.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{Mod, ModInverse};
use malachite::base::num::conversion::traits::WrappingFrom;
use poly_z::{Base, Polynomial};

/// False only if P and Φ_`index` are coprime modulo `prime`, which has at most 32 bits. It takes
/// O(d·(d + `index`)) word operations.
pub(crate) fn shares_factor_with_cyclotomic(base: &Base, index: u64, prime: u64) -> bool {
    let Ok(index) = u16::try_from(index) else {
        return true;
    };
    let reduce = |monic: &Polynomial| -> Vec<u64> {
        let residue = |c: &Integer| u64::wrapping_from(&c.mod_op(Integer::from(prime)));
        monic.coefficients().iter().map(residue).collect()
    };
    let mut upper = reduce(&Polynomial::cyclotomic(index));
    let mut lower = reduce(base.minimal_polynomial());
    while let Some((leading, rest)) = lower.split_last() {
        let inverse = leading.mod_inverse(prime).expect("zeros are dropped");
        while upper.len() > rest.len() {
            let multiple = (prime - upper[upper.len() - 1]) * inverse % prime;
            upper.pop();
            for (target, c) in upper.iter_mut().rev().zip(rest.iter().rev()) {
                *target = (*target + multiple * c) % prime;
            }
        }
        while upper.pop_if(|c| *c == 0).is_some() {}
        std::mem::swap(&mut upper, &mut lower);
    }
    upper.len() > 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_common_factor_is_a_prime_of_the_norm() {
        for text in ["x - 7", "x^2 - 6", "x^7 - 3x^2 - 12", "x^12 - x^8 - 1"] {
            let base = Base::new(&text.parse().unwrap(), None).unwrap();
            for norm in crate::norms(&base, 60).unwrap() {
                for prime in [2, 3, 5, 7, 31] {
                    assert_eq!(
                        shares_factor_with_cyclotomic(&base, norm.index().into(), prime),
                        norm.value() % Integer::from(prime) == 0
                    );
                }
            }
        }
    }
}
