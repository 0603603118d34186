//! Cyclotomic polynomials, and their removal from a polynomial.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::DivisibleBy;
use malachite::base::num::factorization::traits::Factor;

use crate::Polynomial;

impl Polynomial {
    /// The cyclotomic polynomial Φ_k = ∏_{j | k} (x^j − 1)^μ(k/j); the constant 1 for k = 0.
    ///
    /// Takes 2^ω(k) φ(k) additions, where k has ω(k) distinct primes.
    ///
    /// ```
    /// assert_eq!(poly_z::Polynomial::cyclotomic(12).to_string(), "x^4 - x^2 + 1");
    /// ```
    pub fn cyclotomic(index: u16) -> Self {
        if index == 0 {
            return Self::constant(1);
        }
        // The product of (1 − x^j)^±1 as a power series, which is Φ_k but for the sign of Φ_1.
        let degree = totient(index);
        let mut series = vec![Integer::from(0); degree + 1];
        series[0] = Integer::from(if index == 1 { -1 } else { 1 });
        for (step, inverted) in moebius_divisors(index) {
            for offset in step..=degree {
                let power = if inverted {
                    offset
                } else {
                    degree + step - offset
                };
                let lower = series[power - step].clone();
                series[power] += if inverted { lower } else { -lower };
            }
        }
        Self::from_coefficients(series)
    }

    /// Splits P into a part without cyclotomic factors, and the pairs (k, multiplicity) of the
    /// Φ_k that divide it, by ascending k. The zero polynomial is returned as it is.
    ///
    /// Takes O(d) divisions of d-bit integers, and a polynomial division for each factor.
    pub(crate) fn remove_cyclotomic_factors(&self) -> (Self, Vec<(u16, u32)>) {
        let value = self.value_at(2);
        let mut rest = self.clone();
        let mut removed = Vec::new();
        // k/φ(k) < 6 for every k of 16 bits.
        for index in 1..=u16::try_from(6 * self.degree()).unwrap_or(u16::MAX) {
            if totient(index) <= rest.degree() && (&value).divisible_by(value_at_two(index)) {
                let multiplicity = rest.remove_factor(&Self::cyclotomic(index));
                if multiplicity > 0 {
                    removed.push((index, multiplicity));
                }
            }
        }
        (rest, removed)
    }
}

pub(crate) fn totient(index: u16) -> usize {
    let primes = index.factor().into_iter();
    usize::from(primes.fold(index, |count, (prime, _)| count / prime * (prime - 1)))
}

/// The divisors j of k with μ(k/j) ≠ 0, each with whether μ(k/j) = −1.
fn moebius_divisors(index: u16) -> Vec<(usize, bool)> {
    let mut divisors = vec![(usize::from(index), false)];
    for (prime, _) in index.factor() {
        for i in 0..divisors.len() {
            divisors.push((divisors[i].0 / usize::from(prime), !divisors[i].1));
        }
    }
    divisors
}

/// Φ_k(2).
fn value_at_two(index: u16) -> Integer {
    let mut fraction = [Integer::from(1), Integer::from(1)];
    for (divisor, inverted) in moebius_divisors(index) {
        fraction[usize::from(inverted)] *= (Integer::from(1) << divisor) - Integer::from(1);
    }
    &fraction[0] / &fraction[1]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn just_the_cyclotomic_factors_are_removed() {
        let parse = |text: &str| text.parse::<Polynomial>().unwrap();
        for index in 1..=210u16 {
            let divisors = (1..=index).filter(|j| index % j == 0);
            let expected = (parse("1"), divisors.map(|j| (j, 1)).collect());
            assert_eq!(
                parse(&format!("x^{index} - 1")).remove_cyclotomic_factors(),
                expected
            );
        }
        let expected = (parse("x^3 - x - 1"), vec![(6, 1)]);
        assert_eq!(parse("x^5 - x^4 - 1").remove_cyclotomic_factors(), expected);
    }
}
