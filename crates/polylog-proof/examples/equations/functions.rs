//! The rational functions among which equations are sought.

use std::collections::BTreeSet;

use malachite::base::num::arithmetic::traits::{CheckedSqrt, Gcd};

use crate::bivariate::Bivariate;

/// The constant factors that are tried for every function, with their inverses and negatives.
const COMMON_SCALES: [(i64, i64); 3] = [(2, 1), (4, 1), (27, 4)];

/// A numerator and a denominator.
#[derive(Clone)]
pub(crate) struct Function(pub Bivariate, pub Bivariate);

impl Function {
    pub(crate) fn scaled(&self, (above, below): (i64, i64)) -> Self {
        let times = |side, c| side * &Bivariate::constant(c);
        Self(times(&self.0, above), times(&self.1, below))
    }

    pub(crate) fn inverse(&self) -> Self {
        Self(self.1.clone(), self.0.clone())
    }

    pub(crate) fn degree(&self) -> u32 {
        self.0.total_degree().max(self.1.total_degree())
    }
}

/// A product of powers of a base.
pub(crate) struct Product {
    pub exponents: Vec<i32>,
    pub function: Function,
}

/// Which constants multiply a product.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scales {
    Signs,
    /// Also the common ones, and those made of 2 and 3 that give the value ±1 at 0, 1, −1 or ∞.
    Smooth,
    /// Each ±2^a·3^b with |a| ≤ 5 and |b| ≤ 3.
    Box,
}

/// The products of powers of the `base`, of degree 1 to `degree`, up to inversion.
pub(crate) fn products(base: &[&Bivariate], degree: u32) -> Vec<Product> {
    let mut polynomials = vec![(Vec::new(), Bivariate::constant(1))];
    for &factor in base {
        for (exponents, mut polynomial) in std::mem::take(&mut polynomials) {
            for exponent in 0.. {
                if polynomial.total_degree() > degree {
                    break;
                }
                polynomials.push(([&exponents[..], &[exponent]].concat(), polynomial.clone()));
                polynomial = &polynomial * factor;
            }
        }
    }
    let mut products = Vec::new();
    for (k, (above, numerator)) in polynomials.iter().enumerate() {
        for (below, denominator) in &polynomials[..k] {
            if above.iter().zip(below).all(|(a, b)| a * b == 0) {
                products.push(Product {
                    exponents: above.iter().zip(below).map(|(a, b)| a - b).collect(),
                    function: Function(numerator.clone(), denominator.clone()),
                });
            }
        }
    }
    products
}

/// Each product with each sign.
pub(crate) fn signed(products: &[Product]) -> Vec<Function> {
    let signs = |product: &Product| [1, -1].map(|sign| product.function.scaled((sign, 1)));
    products.iter().flat_map(signs).collect()
}

/// The multiples of the products that are not squares. Duplication accounts for those.
pub(crate) fn without_squares(products: &[Product], scales: Scales) -> Vec<Function> {
    let mut functions = Vec::new();
    for product in products {
        let Function(a, b) = &product.function;
        let mut fractions = vec![(1, 1)];
        if scales == Scales::Smooth {
            let values = [0, 1, -1].map(|t| (b.at(t), a.at(t))).into_iter();
            let values = values.chain([(b.last(), a.last())]);
            fractions.extend(values.filter(|&(p, q)| is_smooth(p) && is_smooth(q)));
            fractions.extend(COMMON_SCALES.iter().flat_map(|&(p, q)| [(p, q), (q, p)]));
        }
        if scales == Scales::Box {
            let above = |a: i32, b: i32| 2i64.pow(a.max(0) as u32) * 3i64.pow(b.max(0) as u32);
            let exponents = (-5..=5).flat_map(|a| (-3..=3).map(move |b| (a, b)));
            fractions.extend(exponents.map(|(a, b)| (above(a, b), above(-a, -b))));
        }
        let is_even = product.exponents.iter().all(|exponent| exponent % 2 == 0);
        for (p, q) in BTreeSet::from_iter(fractions.into_iter().map(lowest_terms)) {
            functions.push(product.function.scaled((-p, q)));
            if !(is_even && p.checked_sqrt().is_some() && q.checked_sqrt().is_some()) {
                functions.push(product.function.scaled((p, q)));
            }
        }
    }
    functions
}

/// The constants that are the value of one of the `functions` at T = 0, but for ±1, up to inversion.
/// As terms they cancel the symbol of Ξ(0), which need not vanish for Ξ(T) − Ξ(0) to be an equation.
pub(crate) fn values_at_zero(functions: &[Function]) -> Vec<Function> {
    let mut values = BTreeSet::new();
    for Function(a, b) in functions {
        let (p, q) = (a.at(0), b.at(0));
        if p != 0 && q != 0 && p.abs() != q.abs() {
            let (above, below) = lowest_terms((p, q));
            values.insert((above.max(below), above.min(below) * p.signum() * q.signum()));
        }
    }
    let constant = |(p, q)| Function(Bivariate::constant(p), Bivariate::constant(q));
    values.into_iter().map(constant).collect()
}

fn is_smooth(mut number: i64) -> bool {
    for prime in [2, 3] {
        while number != 0 && number % prime == 0 {
            number /= prime;
        }
    }
    number.abs() == 1
}

/// The absolute value of a fraction.
fn lowest_terms((p, q): (i64, i64)) -> (i64, i64) {
    let gcd = p.unsigned_abs().gcd(q.unsigned_abs()) as i64;
    (p.abs() / gcd, q.abs() / gcd)
}
