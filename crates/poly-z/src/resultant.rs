//! The resultant, by the subresultant remainder sequence.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{DivExact, Pow};

use crate::Polynomial;

impl Polynomial {
    /// Res(A, B) = lc(A)^(deg B) ∏ B(α) over the roots α of A; 0 if either is zero.
    ///
    /// Takes O(deg A · deg B) products of integers as large as the result can be.
    ///
    /// ```
    /// # use poly_z::Polynomial;
    /// let golden: Polynomial = "x^2 - x - 1".parse()?;
    /// assert_eq!(golden.resultant(&golden.derivative()), -5);
    /// # Ok::<(), poly_z::ParseError>(())
    /// ```
    pub fn resultant(&self, other: &Self) -> Integer {
        let both_odd = |a: &Self, b: &Self| a.degree() * b.degree() % 2 == 1;
        let (mut upper, mut lower) = (self.clone(), other.clone());
        let mut negative = false;
        if upper.degree() < lower.degree() {
            negative = both_odd(&upper, &lower);
            std::mem::swap(&mut upper, &mut lower);
        }
        // Collins: each pseudo-remainder is divisible by g·h^δ, where δ is the drop in degree,
        // g the last leading coefficient, and h becomes g^δ/h^(δ−1).
        let (mut leading, mut minor) = (Integer::from(1), Integer::from(1));
        let next_minor = |leading: &Integer, minor: &Integer, drop: u64| {
            (leading.pow(drop) * minor).div_exact(minor.pow(drop))
        };
        while lower.degree() > 0 {
            let drop = (upper.degree() - lower.degree()) as u64;
            negative ^= both_odd(&upper, &lower);
            let remainder = upper.pseudo_remainder(&lower);
            let divisor = leading * (&minor).pow(drop);
            upper = std::mem::replace(&mut lower, remainder.map(|c| c.div_exact(&divisor)));
            leading = upper.leading_coefficient().clone();
            minor = next_minor(&leading, &minor, drop);
        }
        if upper.is_zero() || lower.is_zero() {
            return Integer::from(0);
        }
        let resultant = next_minor(lower.coefficient(0), &minor, upper.degree() as u64);
        if negative { -resultant } else { resultant }
    }
}
