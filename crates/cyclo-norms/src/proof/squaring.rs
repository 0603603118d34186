//! Proof by repeated squaring in Q(α), for large exponents.
//!
//! Compute γ_i = ∏ g^⌊e/2^i⌋ over the factors g^e, from the top bit down to γ_0, the product
//! itself. If that is 1, then γ_i^(2^i) = ∏ g^−(e mod 2^i), so the height of every γ_i is below
//! the sum of the heights of the g. In lowest terms the numbers never grow with the exponents.

use malachite::base::num::logic::traits::SignificantBits;
use poly_z::{Base, FieldElement, Polynomial};

use crate::growth::Growth;
use crate::{CyclotomicProduct, Error};

/// The most bits in all d coefficients of the one inverse. The γ_i may have a few times as many.
const MAX_BITS: u64 = 1 << 22;

pub(super) fn is_one(
    base: &Base,
    product: &CyclotomicProduct,
    growth: Growth,
) -> Result<bool, Error> {
    let too_large = |bits: u64| bits.saturating_mul(base.degree() as u64) > MAX_BITS;
    if too_large(product.indices().map(|index| growth.norm_bits(index)).sum()) {
        return Err(Error::ProofTooLarge(product.index()));
    }
    let alpha = base.element(&Polynomial::monomial(1, 1));
    let one = alpha.pow(0);
    let binomial = |&(index, exponent): &(u32, i64)| (&alpha.pow(index) - &one, exponent.into());
    let mut factors: Vec<(FieldElement, i128)> = product.exponents().iter().map(binomial).collect();
    factors.push((alpha, product.cleared_power()));

    // Above the top bit, ⌊e/2^i⌋ is −1 for a negative e, and 0 for the others.
    let negative = factors.iter().filter(|&&(_, exponent)| exponent < 0);
    let denominator = negative.fold(one, |all, (factor, _)| &all * factor);
    let mut value = denominator
        .inverse()
        .expect("α is neither 0 nor a root of unity");
    let top = factors
        .iter()
        .map(|(_, exponent)| exponent.significant_bits())
        .max()
        .unwrap_or(0);
    for bit in (0..top).rev() {
        let sizes = value
            .numerator()
            .coefficients()
            .iter()
            .map(|c| c.significant_bits());
        if too_large(sizes.fold(value.denominator().significant_bits(), u64::max) / 4) {
            return Err(Error::ProofTooLarge(product.index()));
        }
        let chosen = factors
            .iter()
            .filter(|&&(_, exponent)| exponent >> bit & 1 == 1);
        let step = chosen
            .map(|(factor, _)| factor.clone())
            .reduce(|all, factor| &all * &factor);
        value = step.map_or_else(|| &value * &value, |step| &(&value * &step) * &value);
    }
    Ok(value.is_one())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The congruence that comes first would hide a squaring that accepts everything.
    #[test]
    fn squaring_tells_true_from_false_and_stops() {
        let base = Base::new(&"x^3 - x - 1".parse().unwrap(), None).unwrap();
        let judge = |power, exponent| {
            let product = CyclotomicProduct::new(power, [(2, exponent)]).unwrap();
            is_one(&base, &product, Growth::of(&base))
        };
        for exponent in [1, -1, 2, -64, 1000, -(1 << 60)] {
            assert_eq!(judge(3 * exponent, exponent), Ok(true));
            assert_eq!(judge(3 * exponent + 1, exponent), Ok(false));
        }
        assert_eq!(judge(0, 1 << 60), Err(Error::ProofTooLarge(2)));
    }
}
