//! Quadratic Hensel lifting of a factorisation modulo p, along a binary tree.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{
    BalancedMod, DivisibleBy, Mod, ModInverse, Pow, UnsignedAbs,
};

use crate::Polynomial;
use crate::modular::{PrimeField, Residues};

/// Monic factors whose product is P/lc(P) modulo a prime power.
pub(super) struct Lifted {
    pub(super) factors: Vec<Polynomial>,
    pub(super) modulus: Integer,
}

impl Lifted {
    /// Divides `rest` by the factor over Z that these p-adic factors make up, if they do.
    pub(super) fn divide_out(&self, rest: &mut Polynomial, subset: &[usize]) -> Option<Polynomial> {
        let leading = Polynomial::constant(rest.leading_coefficient().clone());
        let product = subset.iter().fold(leading, |product, &i| {
            (&product * &self.factors[i]).map(|c| c.balanced_mod(&self.modulus))
        });
        let factor = product.primitive_part();
        // A wrong guess makes a dear division, so a few values are tried first.
        if ![0, 1, 255]
            .into_iter()
            .all(|x| rest.value_at(x).divisible_by(factor.value_at(x)))
        {
            return None;
        }
        *rest = rest.div_exact(&factor)?;
        Some(factor)
    }
}

/// Lifts the coprime monic `factors` of `polynomial` to a modulus of at least 2^`bits`.
pub(super) fn lift(
    polynomial: &Polynomial,
    field: PrimeField,
    factors: &[Residues],
    bits: u64,
) -> Lifted {
    let top = (bits as f64 / (field.prime as f64).log2()) as u64 + 2;
    let exponents = std::iter::successors(Some(top), |&e| (e > 2).then(|| e.div_ceil(2)));
    let mut moduli: Vec<_> = exponents
        .map(|e| Integer::from(field.prime).pow(e))
        .collect();
    let modulus = moduli[0].clone();
    moduli.reverse();

    let leading = polynomial
        .leading_coefficient()
        .mod_op(&modulus)
        .unsigned_abs();
    let inverse = leading.mod_inverse(modulus.unsigned_abs_ref());
    let inverse = Integer::from(inverse.expect("the prime keeps the degree"));
    let monic = polynomial.map(|c| (c * &inverse).mod_op(&modulus));
    Lifted {
        factors: lift_tree(monic, field, factors, &moduli),
        modulus,
    }
}

fn lift_tree(
    product: Polynomial,
    field: PrimeField,
    factors: &[Residues],
    moduli: &[Integer],
) -> Vec<Polynomial> {
    if factors.len() == 1 {
        return vec![product];
    }
    let halves = <[_; 2]>::from(factors.split_at(factors.len() / 2));
    let [left, right] = halves.map(|half| half.iter().fold(vec![1], |all, f| field.mul(&all, f)));
    // Newton's method on F = G·H, with S ≈ 1/G modulo H:
    //     H += S·(F mod H) mod H,   G = F div H,   S += S·(1 − S·G) mod H.
    let mut inverse = Polynomial::from_coefficients(field.inverse_mod(&left, &right));
    let mut left = Polynomial::from_coefficients(left);
    let mut right = Polynomial::from_coefficients(right);
    for (step, modulus) in moduli.iter().enumerate() {
        let remainder = |of: &Polynomial, by: &Polynomial| div_rem(of, by, modulus).1;
        let correction = remainder(&(&inverse * &remainder(&product, &right)), &right);
        right = (right + correction).map(|c| c.mod_op(modulus));
        left = div_rem(&product, &right, modulus).0;
        if step + 1 < moduli.len() {
            let scale = Polynomial::constant(2) - remainder(&(&inverse * &left), &right);
            inverse = remainder(&(inverse * scale), &right);
        }
    }
    let mut lifted = lift_tree(left, field, halves[0], moduli);
    lifted.extend(lift_tree(right, field, halves[1], moduli));
    lifted
}

/// Quotient and remainder by a monic polynomial, with coefficients in [0, `modulus`).
pub(super) fn div_rem(
    dividend: &Polynomial,
    monic: &Polynomial,
    modulus: &Integer,
) -> (Polynomial, Polynomial) {
    let division = dividend.long_division(monic, |top| Some(top.mod_op(modulus)));
    let (quotient, remainder) = division.expect("every digit is given");
    (quotient, remainder.map(|c| c.mod_op(modulus)))
}
