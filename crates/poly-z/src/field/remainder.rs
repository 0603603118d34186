//! The remainder by a monic polynomial, in machine words where its coefficients allow.

use malachite::Integer;

use crate::Polynomial;

/// `dividend` modulo the monic `modulus`.
pub(super) fn remainder(dividend: Polynomial, modulus: &Polynomial) -> Polynomial {
    if dividend.coefficients().len() <= modulus.degree() {
        return dividend;
    }
    limb_by_limb(&dividend, modulus).unwrap_or_else(|| {
        let division = dividend.long_division(modulus, Some);
        division.expect("every digit is given").1
    })
}

/// Writes the dividend as Σ A_k·2^(64k), with coefficients of one limb, and divides each A_k in
/// `i128`, since the remainder is linear. A digit of the quotient that grows too long leaves its high
/// limb to A_(k+1). `None` if the modulus is so long that one limb could overflow.
fn limb_by_limb(dividend: &Polynomial, modulus: &Polynomial) -> Option<Polynomial> {
    let degree = modulus.degree();
    let mut terms = Vec::with_capacity(degree);
    for (power, c) in modulus.coefficients()[..degree].iter().enumerate() {
        if *c != 0 {
            terms.push((power, i128::from(i64::try_from(c).ok()?)));
        }
    }
    // An entry takes at most one digit times each coefficient, so it stays below 2^65 + 2^126.
    let length: u128 = terms.iter().map(|(_, c)| c.unsigned_abs()).sum();
    let largest_digit = 1u128 << (length.leading_zeros().min(127) - 2);

    let size = dividend.coefficients().len();
    let limbs = dividend.height_bits().div_ceil(64) as usize;
    let mut parts = vec![0i128; limbs * size];
    for (power, c) in dividend.coefficients().iter().enumerate() {
        let sign = if *c < 0 { -1 } else { 1 };
        for (k, &limb) in c.unsigned_abs_ref().as_limbs_asc().iter().enumerate() {
            parts[k * size + power] = sign * i128::from(limb);
        }
    }
    let mut start = 0;
    while start < parts.len() {
        for shift in (start..start + size - degree).rev() {
            let mut digit = parts[shift + degree];
            if digit.unsigned_abs() > largest_digit {
                let low = i128::from(digit as i64);
                if low.unsigned_abs() > largest_digit {
                    return None;
                }
                parts.resize(parts.len().max(start + 2 * size), 0);
                parts[shift + degree + size] += (digit - low) >> 64;
                digit = low;
            }
            if digit != 0 {
                let part = &mut parts[shift..shift + degree];
                for &(power, c) in &terms {
                    part[power] -= digit * c;
                }
            }
        }
        start += size;
    }
    let coefficients = (0..degree).map(|power| match parts.len() / size {
        1 => Integer::from(parts[power]),
        _ => carried(parts[power..].iter().step_by(size)),
    });
    Some(Polynomial::from_coefficients(coefficients))
}

/// Σ digit_k·2^(64k), for digits of at most 2^65 + 2^126 in size.
fn carried<'a>(digits: impl ExactSizeIterator<Item = &'a i128>) -> Integer {
    let (mut limbs, mut carry) = (Vec::with_capacity(digits.len() + 1), 0);
    for digit in digits {
        carry += digit;
        limbs.push(carry as u64);
        carry >>= 64;
    }
    limbs.push(carry as u64);
    Integer::from_owned_twos_complement_limbs_asc(limbs)
}
