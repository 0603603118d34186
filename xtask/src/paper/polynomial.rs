//! Integer polynomials by the schoolbook. They share nothing with the crates that they check.

use anyhow::{Context, Result};
use num_bigint::BigInt;
use num_traits::{One, Zero};
use std::ops::{Mul, Sub};

/// The coefficients, from the constant term to the last that is not zero.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Polynomial(Vec<BigInt>);

impl Polynomial {
    fn new(mut coefficients: Vec<BigInt>) -> Self {
        while coefficients.pop_if(|c| c.is_zero()).is_some() {}
        Self(coefficients)
    }

    pub(crate) fn power(degree: usize) -> Self {
        Self((0..=degree).map(|k| u8::from(k == degree).into()).collect())
    }

    /// From text such as `x^3 - 2*x + 1`, as the command prints it, or a power of that in brackets.
    pub(crate) fn parse(text: &str) -> Result<Self> {
        if let Some((inside, exponent)) = text
            .strip_prefix('(')
            .and_then(|rest| rest.split_once(")^"))
        {
            let base = Self::parse(inside)?;
            return Ok(
                (0..exponent.parse::<u32>()?).fold(Self::power(0), |power, _| &power * &base)
            );
        }
        let mut coefficients = Vec::new();
        for term in text
            .replace(' ', "")
            .replace('-', "+-")
            .split('+')
            .filter(|term| !term.is_empty())
        {
            let (factor, degree) = match term.split_once('x') {
                Some((factor, power)) => (factor, power.strip_prefix('^').unwrap_or("1").parse()?),
                None => (term, 0),
            };
            let factor = match factor.trim_end_matches('*') {
                sign @ ("" | "-") => format!("{sign}1"),
                digits => digits.to_owned(),
            };
            coefficients.resize(coefficients.len().max(degree + 1), BigInt::zero());
            coefficients[degree] += factor
                .parse::<BigInt>()
                .with_context(|| format!("in `{text}`"))?;
        }
        Ok(Self::new(coefficients))
    }

    pub(crate) fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub(crate) fn reverse(&self) -> Self {
        Self::new(self.0.iter().rev().cloned().collect())
    }

    /// The quotient and the remainder, for a monic divisor.
    pub(crate) fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        let (mut rest, mut quotient) = (self.0.clone(), Vec::new());
        while rest.len() > divisor.degree() {
            let digit = rest.pop().unwrap_or_default();
            for (entry, c) in rest.iter_mut().rev().zip(divisor.0.iter().rev().skip(1)) {
                *entry -= &digit * c;
            }
            quotient.insert(0, digit);
        }
        (Self::new(quotient), Self::new(rest))
    }

    pub(crate) fn is_divisible_by(&self, divisor: &Self) -> bool {
        self.div_rem(divisor).1.0.is_empty()
    }

    /// x^k − 1.
    pub(crate) fn binomial(k: usize) -> Self {
        &Self::power(k) - &Self::power(0)
    }

    pub(crate) fn cyclotomic(k: usize) -> Self {
        let divisors = (1..k).filter(|&j| k.is_multiple_of(j));
        divisors.fold(Self::binomial(k), |rest, j| {
            rest.div_rem(&Self::cyclotomic(j)).0
        })
    }

    /// Without its factors Φ_k for k up to `most`.
    pub(crate) fn without_cyclotomic_factors(mut self, most: usize) -> Self {
        for factor in (1..=most).map(Self::cyclotomic) {
            while self.is_divisible_by(&factor) {
                self = self.div_rem(&factor).0;
            }
        }
        self
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;

    #[expect(clippy::suspicious_arithmetic_impl, reason = "a convolution")]
    fn mul(self, other: Self) -> Polynomial {
        let mut product = vec![BigInt::zero(); self.0.len() + other.0.len()];
        for (i, a) in self.0.iter().enumerate() {
            product[i..]
                .iter_mut()
                .zip(&other.0)
                .for_each(|(entry, b)| *entry += a * b);
        }
        Polynomial::new(product)
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;

    fn sub(self, other: Self) -> Polynomial {
        let mut difference = self.0.clone();
        difference.resize(self.0.len().max(other.0.len()), BigInt::zero());
        difference
            .iter_mut()
            .zip(&other.0)
            .for_each(|(entry, b)| *entry -= b);
        Polynomial::new(difference)
    }
}

/// Writes it as the command does.
impl std::fmt::Display for Polynomial {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let term = |(k, c): (usize, &BigInt)| {
            let power = ["", "x"]
                .get(k)
                .map_or(format!("x^{k}"), |power| (*power).to_owned());
            match (k, c.magnitude().is_one()) {
                (0, _) => c.to_string(),
                (_, true) => c.to_string().replace('1', &power),
                (_, false) => format!("{c}*{power}"),
            }
        };
        let terms = self
            .0
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, c)| !c.is_zero());
        formatter.write_str(
            &Vec::from_iter(terms.map(term))
                .join(" + ")
                .replace("+ -", "- "),
        )
    }
}
