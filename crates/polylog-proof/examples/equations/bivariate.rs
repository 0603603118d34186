//! Polynomials in Z\[T, s\], and their factors.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::{Add, Mul, Sub};

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{DivRound, Gcd, Pow};
use malachite::base::num::factorization::traits::Factor;
use malachite::base::rounding_modes::RoundingMode;
use poly_z::Polynomial;

/// The values of s that are tried in factoring. They are far above the coefficients of any factor.
const RADICES: std::ops::Range<i64> = 1_000_003..1_000_033;

/// The coefficients that are not 0, by the powers of T and of s.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Bivariate(BTreeMap<(u32, u32), i64>);

impl Bivariate {
    fn new(monomials: impl IntoIterator<Item = ((u32, u32), i64)>) -> Self {
        let mut sum = BTreeMap::new();
        for (powers, coefficient) in monomials {
            *sum.entry(powers).or_default() += coefficient;
        }
        sum.retain(|_, coefficient| *coefficient != 0);
        Self(sum)
    }

    /// c·T^i·s^k.
    pub(crate) fn monomial(c: i64, i: u32, k: u32) -> Self {
        Self::new([((i, k), c)])
    }

    pub(crate) fn constant(c: i64) -> Self {
        Self::monomial(c, 0, 0)
    }

    fn monomials(&self) -> impl Iterator<Item = ((u32, u32), i64)> {
        self.0.iter().map(|(&powers, &c)| (powers, c))
    }

    /// The degrees in T and in s.
    pub(crate) fn degrees(&self) -> (u32, u32) {
        (self.0.keys()).fold((0, 0), |(t, s), &(i, k)| (t.max(i), s.max(k)))
    }

    pub(crate) fn total_degree(&self) -> u32 {
        self.0.keys().map(|(i, k)| i + k).max().unwrap_or(0)
    }

    /// The same polynomial with T and s exchanged.
    pub(crate) fn transposed(&self) -> Self {
        Self::new(self.monomials().map(|((i, k), c)| ((k, i), c)))
    }

    /// The value at T = `t` and s = 1.
    pub(crate) fn at(&self, t: i64) -> i64 {
        self.monomials().map(|((i, _), c)| c * t.pow(i)).sum()
    }

    /// The coefficient of the lowest monomial, by T and then by s.
    pub(crate) fn first(&self) -> i64 {
        self.0.values().next().copied().unwrap_or(0)
    }

    /// The coefficient of the highest monomial.
    pub(crate) fn last(&self) -> i64 {
        self.0.values().next_back().copied().unwrap_or(0)
    }

    /// The factors of a polynomial that is not 0, with their multiplicities. They are −1, primes, and
    /// irreducible polynomials whose [`first`](Self::first) coefficient is positive.
    pub(crate) fn factors(&self) -> Vec<(Self, u32)> {
        let content = (self.0.values()).fold(0, |gcd: u64, c| gcd.gcd(c.unsigned_abs()));
        let primes = content.factor().into_iter();
        let mut factors = Vec::from_iter(primes.map(|(p, k)| (Self::constant(p as i64), k.into())));
        if self.first() < 0 {
            factors.push((Self::constant(-1), 1));
        }

        // The coefficients of the powers of T, as polynomials in s.
        let mut rows = Vec::from_iter(self.rows().into_iter().map(Polynomial::from_coefficients));
        let common = (rows.iter()).fold(Polynomial::default(), |gcd, row| gcd.gcd(row));
        let divisor = &common * &Polynomial::monomial(content, 0);
        for row in &mut rows {
            *row = row.div_exact(&divisor).expect("a gcd divides");
        }
        for (factor, multiplicity) in common.factor().expect("it is small") {
            let row = factor.coefficients().iter().map(small).collect();
            factors.push((Self::from_rows([row]), multiplicity));
        }
        factors.extend(mixed_factors(&rows));
        factors
    }

    fn rows(&self) -> Vec<Vec<i64>> {
        let mut rows = vec![vec![0]; self.degrees().0 as usize + 1];
        for ((i, k), c) in self.monomials() {
            rows[i as usize].resize(k as usize + 1, 0);
            rows[i as usize][k as usize] = c;
        }
        rows
    }

    /// The polynomial with these rows, or its negative: the one whose first coefficient is positive.
    fn from_rows(rows: impl IntoIterator<Item = Vec<i64>>) -> Self {
        let monomials = (0..)
            .zip(rows)
            .flat_map(|(i, row)| (0..).zip(row).map(move |(k, c)| ((i, k), c)));
        let polynomial = Self::new(monomials);
        &polynomial * &Self::constant(polynomial.first().signum())
    }
}

/// The factors of Σ `rows[i]`·T^i, where the rows have no common factor. A large integer is put for s,
/// and the digits of each factor's coefficients in that radix are read as polynomials in s.
fn mixed_factors(rows: &[Polynomial]) -> Vec<(Bivariate, u32)> {
    let specialised = |radix: i64| {
        let value = |row: &Polynomial| -> Integer {
            let terms = (0..).zip(row.coefficients());
            terms.map(|(k, c)| c * Integer::from(radix).pow(k)).sum()
        };
        let polynomial = Polynomial::from_coefficients(rows.iter().map(value));
        let primitive = polynomial.primitive_part();
        let has_no_content = primitive == polynomial || primitive == -polynomial;
        has_no_content.then_some((radix, primitive))
    };
    let Some((radix, polynomial)) = RADICES.clone().find_map(specialised) else {
        // To take it for irreducible can lose an equation, but cannot make a false one.
        let rows = rows
            .iter()
            .map(|row| row.coefficients().iter().map(small).collect());
        return vec![(Bivariate::from_rows(rows), 1)];
    };
    let digits = |number: &Integer| {
        let (mut rest, mut digits) = (number.clone(), Vec::new());
        while rest != 0 {
            let (quotient, _) = (&rest).div_round(Integer::from(radix), RoundingMode::Nearest);
            digits.push(small(&(rest - &quotient * Integer::from(radix))));
            rest = quotient;
        }
        digits
    };
    let factors = polynomial.factor().expect("it is small").into_iter();
    factors
        .map(|(q, k)| (Bivariate::from_rows(q.coefficients().iter().map(digits)), k))
        .collect()
}

fn small(number: &Integer) -> i64 {
    i64::try_from(number).expect("a coefficient fits a word")
}

impl Add for &Bivariate {
    type Output = Bivariate;

    fn add(self, other: Self) -> Bivariate {
        Bivariate::new(self.monomials().chain(other.monomials()))
    }
}

impl Sub for &Bivariate {
    type Output = Bivariate;

    fn sub(self, other: Self) -> Bivariate {
        let negative = other.monomials().map(|(powers, c)| (powers, -c));
        Bivariate::new(self.monomials().chain(negative))
    }
}

impl Mul for &Bivariate {
    type Output = Bivariate;

    fn mul(self, other: Self) -> Bivariate {
        Bivariate::new(self.monomials().flat_map(|((i, k), a)| {
            (other.monomials()).map(move |((j, l), b)| ((i + j, k + l), a * b))
        }))
    }
}

/// The coefficients of T^0, T^1, … Each lists those of s^0, s^1, …, with commas between.
impl fmt::Display for Bivariate {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let row = |row: &Vec<i64>| Vec::from_iter(row.iter().map(i64::to_string)).join(",");
        out.write_str(&Vec::from_iter(self.rows().iter().map(row)).join(" "))
    }
}
