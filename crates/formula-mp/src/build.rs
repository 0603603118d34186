//! Putting formulas together, in the form in which people write them.

use std::ops::{Add, Div, Mul, Neg, Sub};

use poly_z::Polynomial;
use poly_z::decimal::Decimal;
use rug::{Integer, Rational};

use crate::convert::to_rug;
use crate::tree::{Constant, Formula, Function, Node, Polylog};

impl From<Integer> for Formula {
    fn from(integer: Integer) -> Self {
        if integer.is_negative() {
            -Self::from(Node::Integer(-integer))
        } else {
            Node::Integer(integer).into()
        }
    }
}

impl From<i32> for Formula {
    fn from(integer: i32) -> Self {
        Integer::from(integer).into()
    }
}

impl From<Rational> for Formula {
    fn from(fraction: Rational) -> Self {
        Self::combination([(fraction, 1.into())])
    }
}

impl From<Decimal> for Formula {
    fn from(decimal: Decimal) -> Self {
        if decimal.is_negative() {
            -Self::from(Node::Decimal(-decimal))
        } else {
            Node::Decimal(decimal).into()
        }
    }
}

impl From<Constant> for Formula {
    fn from(constant: Constant) -> Self {
        Node::Constant(constant).into()
    }
}

impl Formula {
    /// A name without a value, for a formula that is only to be written. In LaTeX, `alpha` is α and
    /// `x1` is x₁.
    pub fn symbol(name: &str) -> Self {
        Node::Name(name.to_owned(), None).into()
    }

    /// A formula with the same value, which is written as `name`.
    pub fn named(&self, name: &str) -> Self {
        Node::Name(name.to_owned(), Some(self.clone())).into()
    }

    /// A number that is known to lie within `error` of `mid`, as `mid +/- error` is.
    pub fn within(mid: Rational, error: Rational) -> Self {
        if error == 0 {
            return mid.into();
        }
        Node::Interval(mid.into(), error.abs().into()).into()
    }

    /// `function` of this formula.
    pub fn apply(&self, function: Function) -> Self {
        Node::Call(function, self.clone()).into()
    }

    /// ζ(`n`).
    pub fn zeta(n: i32) -> Self {
        Node::Zeta(n).into()
    }

    /// Li_`order` of this formula.
    pub fn polylog(&self, order: i32) -> Self {
        Node::Polylog(Polylog::Li, order, self.clone()).into()
    }

    /// Clausen's Cl_`order` of this angle.
    pub fn clausen(&self, order: i32) -> Self {
        Node::Polylog(Polylog::Clausen, order, self.clone()).into()
    }

    /// Rogers' L_`order` of this formula.
    pub fn rogers(&self, order: i32) -> Self {
        Node::Polylog(Polylog::Rogers, order, self.clone()).into()
    }

    /// The power. Those with the exponents 0 and 1 are written as 1 and as the formula itself.
    pub fn pow(&self, exponent: impl Into<Rational>) -> Self {
        match exponent.into() {
            exponent if exponent == 0 => 1.into(),
            exponent if exponent == 1 => self.clone(),
            exponent => Node::Power(self.clone(), exponent.into()).into(),
        }
    }

    /// The reciprocal, with a quotient turned over.
    pub fn recip(&self) -> Self {
        if let Some(fraction) = self.rational().filter(|fraction| *fraction != 0) {
            return fraction.recip().into();
        }
        let (negative, size) = self.split_sign();
        let turned = |(divides, factor): &(bool, Self)| match (divides, factor.node()) {
            (true, _) => factor.clone(),
            (_, Node::Power(base, exponent)) if exponent.split_sign().0 => exponent
                .rational()
                .map_or(Self::from(1) / factor.clone(), |power| base.pow(-power)),
            _ => Self::from(1) / factor.clone(),
        };
        let reciprocal = match size.node() {
            Node::Product(factors) => Self::product(Vec::from_iter(factors.iter().map(turned))),
            _ => turned(&(false, size.clone())),
        };
        if negative { -reciprocal } else { reciprocal }
    }

    /// The complex conjugate, worked out if the value is exact.
    pub fn conjugate(&self) -> Self {
        match (self.exact(), self.node()) {
            (Some((re, im)), _) => Self::combination([(re, 1.into()), (-im, Constant::I.into())]),
            (_, Node::Call(Function::Conj, inner)) => inner.clone(),
            _ => self.apply(Function::Conj),
        }
    }

    /// The product, without its factors 1.
    pub fn product(factors: impl IntoIterator<Item = Self>) -> Self {
        let (mut negative, mut above, mut below) = (false, Vec::new(), Vec::new());
        for factor in factors {
            let (minus, factor) = factor.split_sign();
            negative ^= minus;
            match factor.node() {
                Node::Product(parts) => {
                    above.extend(parts.iter().filter(|(divides, _)| !divides).cloned());
                    below.extend(parts.iter().filter(|(divides, _)| *divides).cloned());
                }
                _ => above.push((false, factor.clone())),
            }
        }
        above.retain(|(_, factor)| !factor.is_one());
        if above.is_empty() {
            above.push((false, 1.into()));
        }
        if below.len() > 1 {
            let divisors: Vec<Self> = below.into_iter().map(|part| part.1).collect();
            below = vec![(true, Self::product(divisors))];
        }
        above.extend(below);
        let size = match above.len() {
            1 => above.remove(0).1,
            _ => Node::Product(above).into(),
        };
        if negative { -size } else { size }
    }

    /// Σ coefficient · formula, without the terms whose coefficient is 0.
    ///
    /// ```
    /// use formula_mp::{Constant, Formula};
    ///
    /// let pi = Formula::from(Constant::Pi);
    /// let terms = [((-1, 12).into(), pi.pow(2)), (3.into(), pi), ((1, 2).into(), 1.into())];
    /// assert_eq!(Formula::combination(terms).to_string(), "-pi^2/12 + 3*pi + 1/2");
    /// ```
    pub fn combination(terms: impl IntoIterator<Item = (Rational, Self)>) -> Self {
        let term = |(coefficient, formula): (Rational, Self)| {
            let (content, formula) = formula.split_content();
            let (above, below) = (coefficient * content).into_numer_denom();
            Self::product([Self::from(above) / below.into(), formula])
        };
        Self::sum(terms.into_iter().filter(|term| term.0 != 0).map(term))
    }

    /// The polynomial in `variable`, the highest power first.
    pub fn polynomial(polynomial: &Polynomial, variable: &Self) -> Self {
        let terms = polynomial.coefficients().iter().enumerate().rev();
        Self::combination(terms.map(|(k, c)| (to_rug(c).into(), variable.pow(k))))
    }

    /// The terms of a sum, without their signs. Any other formula is its own only term.
    pub fn terms(&self) -> Vec<&Self> {
        match self.node() {
            Node::Sum(terms) => terms.iter().flat_map(|(_, term)| term.terms()).collect(),
            _ => vec![self],
        }
    }

    /// The formula as Σ coefficient · term, which undoes [`combination`](Self::combination).
    pub fn linear_terms(&self) -> Vec<(Rational, Self)> {
        let Node::Sum(terms) = self.node() else {
            return vec![self.split_content()];
        };
        let signed = |(minus, term): &(bool, Self)| {
            let sign = if *minus { -1 } else { 1 };
            (term.linear_terms().into_iter()).map(move |(c, term)| (c * sign, term))
        };
        terms.iter().flat_map(signed).collect()
    }

    fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        let mut parts = Vec::new();
        for term in terms {
            match term.node() {
                Node::Sum(inner) => parts.extend(inner.iter().cloned()),
                Node::Integer(zero) if *zero == 0 => {}
                _ => parts.push((false, term)),
            }
        }
        match &parts[..] {
            [] => 0.into(),
            [(false, only)] => only.clone(),
            _ => Node::Sum(parts).into(),
        }
    }

    /// The integers that a product has beside other factors, and those factors.
    fn split_content(&self) -> (Rational, Self) {
        let (negative, size) = self.split_sign();
        let Node::Product(factors) = size.node() else {
            return (1.into(), self.clone());
        };
        let (mut content, mut rest) = (Rational::from(if negative { -1 } else { 1 }), Vec::new());
        for (divides, factor) in factors {
            match (factor.node(), divides) {
                (Node::Integer(n), false) => content *= n,
                (Node::Integer(n), true) if *n != 0 => content /= n,
                (_, false) => rest.push(factor.clone()),
                (_, true) => rest.push(Self::from(1) / factor.clone()),
            }
        }
        if rest.is_empty() {
            (1.into(), self.clone())
        } else {
            (content, Self::product(rest))
        }
    }

    fn is_one(&self) -> bool {
        matches!(self.node(), Node::Integer(one) if *one == 1)
    }

    /// Whether the formula is a minus sign and one term, and the formula without that sign.
    pub(crate) fn split_sign(&self) -> (bool, &Self) {
        match self.node() {
            Node::Sum(terms) if terms.len() == 1 => (terms[0].0, &terms[0].1),
            _ => (false, self),
        }
    }
}

impl Neg for Formula {
    type Output = Self;

    fn neg(self) -> Self {
        match self.split_sign() {
            (true, size) => size.clone(),
            (false, size) => Node::Sum(vec![(true, size.clone())]).into(),
        }
    }
}

impl Add for Formula {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::sum([self, other])
    }
}

impl Sub for Formula {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::sum([self, -other])
    }
}

impl Mul for Formula {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::product([self, other])
    }
}

impl Div for Formula {
    type Output = Self;

    fn div(self, divisor: Self) -> Self {
        let (negative, size) = divisor.split_sign();
        let one = Self::from(1);
        let reciprocal = if size.is_one() {
            one
        } else {
            Node::Product(vec![(false, one), (true, size.clone())]).into()
        };
        Self::product([self, if negative { -reciprocal } else { reciprocal }])
    }
}
