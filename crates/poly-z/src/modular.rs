//! The ring F_p\[x\] for a prime of 32 bits, and factoring in it.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{Mod, ModPow};
use malachite::base::num::conversion::traits::WrappingFrom;
use malachite::base::num::factorization::traits::IsPrime;

use crate::Polynomial;

/// Coefficients below the prime, the constant term first, the last not 0.
pub(crate) type Residues = Vec<u64>;

#[derive(Clone, Copy)]
pub(crate) struct PrimeField {
    pub(crate) prime: u64,
}

impl Polynomial {
    /// The monic gcd modulo a prime. `None` if `prime` is no prime, or divides every coefficient of `self`.
    pub fn gcd_modulo(&self, other: &Self, prime: u32) -> Option<Self> {
        let (field, own) = self.modulo(prime)?;
        Some(Self::from_coefficients(field.gcd(own, field.reduce(other))))
    }

    /// The degrees up to `max_degree` of the irreducible factors modulo a prime, ascending, each with
    /// the highest multiplicity among those factors. `None` as for [`gcd_modulo`](Self::gcd_modulo).
    ///
    /// ```
    /// let product: poly_z::Polynomial = "(x + 1)^3 * x * (x^2 + x + 1)".parse()?;
    /// assert_eq!(product.factor_degrees_modulo(2, 6), Some(vec![(1, 3), (2, 1)]));
    /// # Ok::<(), poly_z::ParseError>(())
    /// ```
    pub fn factor_degrees_modulo(
        &self,
        prime: u32,
        max_degree: usize,
    ) -> Option<Vec<(usize, u32)>> {
        let (field, own) = self.modulo(prime)?;
        let (mut rest, mut frobenius, mut degrees) = (field.monic(&own), vec![0, 1], Vec::new());
        for degree in 1..=max_degree {
            if rest.len() == 1 {
                break;
            }
            frobenius = field.pow(&frobenius, prime.into(), &rest);
            let mut common = field.gcd(rest.clone(), field.sub(frobenius.clone(), &[0, 1]));
            let mut multiplicity = 0;
            while common.len() > 1 {
                rest = field.div_rem(&rest, &common).0;
                (common, multiplicity) = (field.gcd(common, rest.clone()), multiplicity + 1);
            }
            degrees.extend((multiplicity > 0).then_some((degree, multiplicity)));
        }
        Some(degrees)
    }

    /// The monic irreducible factors modulo a prime, each with its multiplicity. Their coefficients
    /// lie in 0..`prime`. They come by ascending degree, and within one degree in the order of their
    /// coefficients, the constant term first. `None` as for [`gcd_modulo`](Self::gcd_modulo).
    ///
    /// ```
    /// let binomial: poly_z::Polynomial = "x^6 - 1".parse()?;
    /// let factors = vec![("x + 1".parse()?, 2), ("x^2 + x + 1".parse()?, 2)];
    /// assert_eq!(binomial.factors_modulo(2), Some(factors));
    /// # Ok::<(), poly_z::ParseError>(())
    /// ```
    pub fn factors_modulo(&self, prime: u32) -> Option<Vec<(Self, u32)>> {
        let (field, own) = self.modulo(prime)?;
        let (mut rest, mut frobenius, mut factors) = (field.monic(&own), vec![0, 1], Vec::new());
        let mut degree = 1;
        while 2 * degree < rest.len() {
            frobenius = field.pow(&frobenius, field.prime, &rest);
            let part = field.gcd(rest.clone(), field.sub(frobenius.clone(), &[0, 1]));
            let mut found = field.split_equal_degree(part, degree);
            found.sort_unstable();
            for factor in found {
                let mut multiplicity = 0;
                while let Some(quotient) = field.div_exact(&rest, &factor) {
                    (rest, multiplicity) = (quotient, multiplicity + 1);
                }
                factors.push((Self::from_coefficients(factor), multiplicity));
            }
            degree += 1;
        }
        if rest.len() > 1 {
            factors.push((Self::from_coefficients(rest), 1));
        }
        Some(factors)
    }

    fn modulo(&self, prime: u32) -> Option<(PrimeField, Residues)> {
        let field = u64::from(prime).is_prime().then_some(PrimeField {
            prime: prime.into(),
        })?;
        Some((field, field.reduce(self))).filter(|(_, residues)| !residues.is_empty())
    }

    /// The distinct roots modulo an odd prime, ascending. `None` if `prime` is no odd prime, or
    /// divides every coefficient.
    ///
    /// Takes O(d² log p) word operations.
    ///
    /// ```
    /// let golden: poly_z::Polynomial = "x^2 - x - 1".parse()?;
    /// assert_eq!(golden.roots_modulo(11), Some(vec![4, 8]));
    /// # Ok::<(), poly_z::ParseError>(())
    /// ```
    pub fn roots_modulo(&self, prime: u32) -> Option<Vec<u32>> {
        let (field, modulus) = self.modulo(prime).filter(|_| prime > 2)?;
        let frobenius = field.pow(&[0, 1], field.prime, &modulus);
        let split_part = field.gcd(modulus, field.sub(frobenius, &[0, 1]));
        let factors = field.split_equal_degree(split_part, 1);
        let mut roots: Vec<u32> = factors
            .iter()
            .map(|f| (prime - f[0] as u32) % prime)
            .collect();
        roots.sort_unstable();
        Some(roots)
    }
}

fn trimmed(mut residues: Residues) -> Residues {
    while residues.last() == Some(&0) {
        residues.pop();
    }
    residues
}

impl PrimeField {
    pub(crate) fn reduce(self, polynomial: &Polynomial) -> Residues {
        let prime = Integer::from(self.prime);
        let coefficients = polynomial.coefficients().iter();
        trimmed(
            coefficients
                .map(|c| u64::wrapping_from(&c.mod_op(&prime)))
                .collect(),
        )
    }

    fn inverse(self, value: u64) -> u64 {
        if value == 1 {
            1
        } else {
            value.mod_pow(self.prime - 2, self.prime)
        }
    }

    /// Σ left[i]·right[n − 1 − i] over two slices of one length n, with a single reduction.
    fn convolve(self, left: &[u64], right: &[u64]) -> u64 {
        let products = left.iter().zip(right.iter().rev());
        if self.prime < 1 << 16 {
            // Narrow factors let the compiler use vector instructions.
            let narrow = |factor: &u64| u64::from(*factor as u32);
            return products.map(|(a, b)| narrow(a) * narrow(b)).sum::<u64>() % self.prime;
        }
        let sum: u128 = products.map(|(a, b)| u128::from(a * b)).sum();
        u64::try_from(sum).map_or_else(
            |_| (sum % u128::from(self.prime)) as u64,
            |s| s % self.prime,
        )
    }

    /// The coefficient of x^`power` in a product.
    fn product_coefficient(self, left: &[u64], right: &[u64], power: usize) -> u64 {
        let start = (power + 1).saturating_sub(right.len());
        let end = left.len().min(power + 1);
        if start >= end {
            return 0;
        }
        self.convolve(&left[start..end], &right[power + 1 - end..=power - start])
    }

    fn difference(self, left: u64, right: u64) -> u64 {
        if left >= right {
            left - right
        } else {
            left + self.prime - right
        }
    }

    fn sub(self, mut left: Residues, right: &[u64]) -> Residues {
        left.resize(left.len().max(right.len()), 0);
        for (target, &c) in left.iter_mut().zip(right) {
            *target = self.difference(*target, c);
        }
        trimmed(left)
    }

    pub(crate) fn mul(self, left: &[u64], right: &[u64]) -> Residues {
        let powers = 0..(left.len() + right.len()).saturating_sub(1);
        trimmed(
            powers
                .map(|power| self.product_coefficient(left, right, power))
                .collect(),
        )
    }

    fn div_rem(self, dividend: &[u64], divisor: &[u64]) -> (Residues, Residues) {
        let degree = divisor.len() - 1;
        let inverse = self.inverse(divisor[degree]);
        let mut quotient = vec![0; dividend.len().saturating_sub(degree)];
        let left_at = |quotient: &[u64], power: usize| {
            self.difference(
                dividend[power],
                self.product_coefficient(quotient, divisor, power),
            )
        };
        for power in (0..quotient.len()).rev() {
            quotient[power] = left_at(&quotient, power + degree) * inverse % self.prime;
        }
        let remainder = (0..degree.min(dividend.len())).map(|power| left_at(&quotient, power));
        let remainder = trimmed(remainder.collect());
        (quotient, remainder)
    }

    fn div_exact(self, dividend: &[u64], divisor: &[u64]) -> Option<Residues> {
        let (quotient, remainder) = self.div_rem(dividend, divisor);
        remainder.is_empty().then_some(quotient)
    }

    fn mul_mod(self, left: &[u64], right: &[u64], modulus: &[u64]) -> Residues {
        self.div_rem(&self.mul(left, right), modulus).1
    }

    fn pow(self, base: &[u64], exponent: u64, modulus: &[u64]) -> Residues {
        let mut power = self.div_rem(base, modulus).1;
        for bit in (0..exponent.ilog2()).rev() {
            power = self.mul_mod(&power, &power, modulus);
            if exponent >> bit & 1 == 1 {
                power = self.mul_mod(&power, base, modulus);
            }
        }
        power
    }

    pub(crate) fn monic(self, residues: &[u64]) -> Residues {
        self.mul(residues, &[self.inverse(residues[residues.len() - 1])])
    }

    /// The monic gcd; `left` is not zero.
    pub(crate) fn gcd(self, mut left: Residues, mut right: Residues) -> Residues {
        while !right.is_empty() {
            let remainder = self.div_rem(&left, &right).1;
            left = std::mem::replace(&mut right, remainder);
        }
        self.monic(&left)
    }

    /// The inverse of `value` modulo a polynomial coprime to it.
    pub(crate) fn inverse_mod(self, value: &[u64], modulus: &[u64]) -> Residues {
        // Each pair (r, t) has r ≡ t·value.
        let mut upper = (modulus.to_vec(), Vec::new());
        let mut lower = (self.div_rem(value, modulus).1, vec![1]);
        while lower.0.len() > 1 {
            let (quotient, remainder) = self.div_rem(&upper.0, &lower.0);
            let cofactor = self.sub(upper.1, &self.mul(&quotient, &lower.1));
            upper = std::mem::replace(&mut lower, (remainder, cofactor));
        }
        self.mul(&lower.1, &[self.inverse(lower.0[0])])
    }

    /// For a monic squarefree polynomial, the product of its irreducible factors of each degree
    /// n that occurs, with n. They are what it shares with x^(p^n) − x.
    pub(crate) fn split_by_degree(self, mut rest: Residues) -> Vec<(Residues, usize)> {
        let mut parts = Vec::new();
        let mut frobenius = vec![0, 1];
        let mut degree = 1;
        while 2 * degree < rest.len() {
            frobenius = self.pow(&frobenius, self.prime, &rest);
            let part = self.gcd(rest.clone(), self.sub(frobenius.clone(), &[0, 1]));
            if part.len() > 1 {
                rest = self.div_rem(&rest, &part).0;
                parts.push((part, degree));
            }
            degree += 1;
        }
        if rest.len() > 1 {
            let degree = rest.len() - 1;
            parts.push((rest, degree));
        }
        parts
    }

    /// The factors of a monic product of distinct irreducibles of one degree n.
    ///
    /// Cantor and Zassenhaus: modulo each factor, t^((p^n − 1)/2) is 1 for about half of all t.
    /// For p = 2, the trace t + t² + … + t^(2^(n−1)) takes its place.
    pub(crate) fn split_equal_degree(self, product: Residues, degree: usize) -> Vec<Residues> {
        let mut state = 1u64;
        let mut draw = || {
            state = state.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(1);
            (state >> 24) % self.prime
        };
        let mut factors = Vec::new();
        let mut pending = vec![product];
        while let Some(part) = pending.pop() {
            if part.len() <= degree + 1 {
                factors.extend((part.len() > 1).then_some(part));
                continue;
            }
            let trial = trimmed((1..part.len()).map(|_| draw()).collect());
            let character = if self.prime == 2 {
                (1..degree).fold(trial.clone(), |trace, _| {
                    self.sub(self.mul_mod(&trace, &trace, &part), &trial)
                })
            } else {
                // t^(1 + p + … + p^(n−1)), by Horner's rule.
                let norm = (1..degree).fold(trial.clone(), |norm, _| {
                    self.mul_mod(&self.pow(&norm, self.prime, &part), &trial, &part)
                });
                self.pow(&norm, self.prime / 2, &part)
            };
            let half = self.gcd(part.clone(), self.sub(character, &[1]));
            pending.push(self.div_rem(&part, &half).0);
            pending.push(half);
        }
        factors
    }
}
