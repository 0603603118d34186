//! How an algebraic number is built, for those who need its conjugates and not only its value.

use std::collections::HashSet;

use poly_z::Polynomial;
use rug::Rational;

use crate::error::Error;
use crate::tree::{Constant, Formula, Function, Node, Root};

/// The last step in building an algebraic number from others.
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    /// A fraction.
    Rational(Rational),
    /// The root of unity e^(iπt).
    Unity(Rational),
    /// A root of this irreducible polynomial. The formula's value says which.
    Root(Polynomial),
    /// An n-th root of a number. The formula's value says which.
    Radical(Formula, u32),
    /// A sum.
    Sum(Vec<Formula>),
    /// A product of powers.
    Product(Vec<(Formula, i32)>),
    /// The complex conjugate.
    Conjugate(Formula),
}

impl Step {
    /// The numbers that the step starts from.
    pub fn parts(&self) -> Vec<&Formula> {
        match self {
            Self::Radical(part, _) | Self::Conjugate(part) => vec![part],
            Self::Sum(terms) => terms.iter().collect(),
            Self::Product(factors) => factors.iter().map(|(factor, _)| factor).collect(),
            Self::Rational(_) | Self::Unity(_) | Self::Root(_) => Vec::new(),
        }
    }
}

impl Formula {
    /// Whether every [step](Self::step) in building it is algebraic.
    pub fn is_algebraic(&self) -> bool {
        let (mut seen, mut pending) = (HashSet::new(), vec![self.clone()]);
        while let Some(formula) = pending.pop() {
            if seen.insert(formula.clone()) {
                let Some(step) = formula.step() else {
                    return false;
                };
                pending.extend(step.parts().into_iter().cloned());
            }
        }
        true
    }

    /// e^(iπ`t`), written as 1, −1, i or −i where it is one of those.
    pub fn unity(t: &Rational) -> Self {
        let turns = t.clone() / 2u8;
        let t = (turns.clone() - (turns - Rational::from((1, 2))).ceil()) * 2u8;
        let i = Self::from(Constant::I);
        match (t.numer().to_i8(), t.denom().to_u8()) {
            (Some(0), _) => 1.into(),
            (_, Some(1)) => (-1).into(),
            (Some(1), Some(2)) => i,
            (_, Some(2)) => -i,
            _ => Self::combination([(t, Self::from(Constant::Pi) * i)]).apply(Function::Exp),
        }
    }

    /// The bases and exponents of a formula that is written as a product of whole powers. A minus
    /// sign gives the base −1, and any other formula is its own base.
    ///
    /// ```
    /// let factors = "-sqrt(2)/(3*phi)^2".parse::<formula_mp::Formula>()?.factors();
    /// let texts = factors.iter().map(|(base, exponent)| format!("{base} {exponent}"));
    /// assert!(texts.eq(["-1 1", "sqrt(2) 1", "3 -2", "phi -2"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn factors(&self) -> Vec<(Self, i32)> {
        let mut factors = Vec::new();
        self.add_factors(1, &mut factors);
        factors
    }

    fn add_factors(&self, exponent: i32, factors: &mut Vec<(Self, i32)>) {
        let whole = |power: &Self| match power.split_sign() {
            (is_negative, size) if let Node::Integer(size) = size.node() => {
                let product = size.to_i32()?.checked_mul(exponent)?.checked_neg()?;
                Some(if is_negative { product } else { -product })
            }
            _ => None,
        };
        match self.node() {
            Node::Sum(_) if let (true, size) = self.split_sign() => {
                factors.push(((-1).into(), exponent));
                size.add_factors(exponent, factors);
            }
            Node::Product(parts) => {
                for (divides, part) in parts {
                    part.add_factors(if *divides { -exponent } else { exponent }, factors);
                }
            }
            Node::Power(base, power) if let Some(product) = whole(power) => {
                base.add_factors(product, factors);
            }
            _ => factors.push((self.clone(), exponent)),
        }
    }

    /// All roots of an irreducible polynomial.
    ///
    /// # Errors
    /// If the polynomial is past the limits of `poly-z`.
    pub fn roots(irreducible: &Polynomial) -> Result<Vec<Self>, Error> {
        Ok(Root::all(irreducible)?
            .into_iter()
            .map(|root| Node::Root(root).into())
            .collect())
    }

    /// The last step of a formula that is built from fractions, roots of unity and `root`, by sums,
    /// products, rational powers and conjugation. exp and the circular functions count too, at rational
    /// combinations of logarithms and of angles such as π and atan(2). `None` for any other last step, even if the value happens to be algebraic.
    pub fn step(&self) -> Option<Step> {
        let over = |above: Self, below: Self| Step::Product(vec![(above, 1), (below, -1)]);
        let i = || Self::from(Constant::I);
        Some(match self.node() {
            Node::Integer(_) | Node::Decimal(_) => Step::Rational(self.rational()?),
            Node::Constant(Constant::I) => Step::Unity((1, 2).into()),
            Node::Constant(Constant::Phi) => Step::Root(Polynomial::from_coefficients([-1, -1, 1])),
            Node::Root(root) => Step::Root(root.minimal.clone()),
            Node::Name(_, value) => Step::Product(vec![(value.clone()?, 1)]),
            Node::Sum(terms) if terms.len() == 1 => {
                let sign = Self::from(if terms[0].0 { -1 } else { 1 });
                match terms[0].1.node() {
                    Node::Integer(_) => Step::Rational(self.rational()?),
                    _ => Step::Product(vec![(sign, 1), (terms[0].1.clone(), 1)]),
                }
            }
            Node::Sum(terms) => {
                let signed = |(minus, term): &(bool, Self)| {
                    if *minus { -term.clone() } else { term.clone() }
                };
                Step::Sum(terms.iter().map(signed).collect())
            }
            Node::Product(factors) => {
                let power = |(divides, factor): &(bool, Self)| {
                    (factor.clone(), if *divides { -1 } else { 1 })
                };
                Step::Product(factors.iter().map(power).collect())
            }
            Node::Power(base, z) if *base.node() == Node::Constant(Constant::E) => {
                z.apply(Function::Exp).step()?
            }
            Node::Power(base, t) if base.rational().is_some_and(|base| base == -1) => {
                Step::Unity(t.rational()?)
            }
            Node::Power(base, t) => match t.rational()?.into_numer_denom() {
                (power, degree) if degree == 1 => {
                    Step::Product(vec![(base.clone(), power.to_i32()?)])
                }
                (power, degree) => Step::Radical(base.pow(power), degree.to_u32()?),
            },
            Node::Surd(z, degree) => Step::Radical(z.clone(), *degree),
            Node::Call(outer, angle)
                if let Node::Call(inner, z) = angle.node()
                    && let Some(square) = other_leg(*outer, *inner, z) =>
            {
                Step::Radical(square, 2)
            }
            Node::Call(function, z) => {
                let cosine = |angle: Self| {
                    let (forth, back) = if let Some(t) = half_turns(&angle) {
                        (Self::unity(&t), Self::unity(&-t))
                    } else {
                        let exponent = i() * angle;
                        exponent.exponential_step()?;
                        let forth = exponent.apply(Function::Exp);
                        (forth.clone(), forth.pow(-1))
                    };
                    Some((forth + back) / 2.into())
                };
                let cos = || cosine(z.clone());
                let sin = || cosine(Self::from(Constant::Pi) / 2.into() - z.clone());
                let conjugate = || z.apply(Function::Conj);
                match function {
                    Function::Sqrt => Step::Radical(z.clone(), 2),
                    Function::Cbrt => Step::Radical(z.clone(), 3),
                    Function::Abs => Step::Radical(z.clone() * conjugate(), 2),
                    Function::Conj => Step::Conjugate(z.clone()),
                    Function::Re => over(z.clone() + conjugate(), 2.into()),
                    Function::Im => over(z.clone() - conjugate(), i() * 2.into()),
                    Function::Exp => match half_turns(&(z.clone() / i())) {
                        Some(t) => Step::Unity(t),
                        None => z.exponential_step()?,
                    },
                    Function::Cos => over(cos()?, 1.into()),
                    Function::Sin => over(sin()?, 1.into()),
                    Function::Tan => over(sin()?, cos()?),
                    Function::Cot => over(cos()?, sin()?),
                    Function::Sec => over(1.into(), cos()?),
                    Function::Csc => over(1.into(), sin()?),
                    _ => return None,
                }
            }
            _ => return None,
        })
    }
}

/// The square of `outer`(`inner`(`z`)), for cos(asin z) and its like.
fn other_leg(outer: Function, inner: Function, z: &Formula) -> Option<Formula> {
    use Function::{Acos, Acosh, Asin, Asinh, Cos, Cosh, Sin, Sinh};
    match (outer, inner) {
        (Cos, Asin) | (Sin, Acos) => Some(Formula::from(1) - z.pow(2)),
        (Cosh, Asinh) => Some(z.pow(2) + 1.into()),
        (Sinh, Acosh) => Some(z.pow(2) - 1.into()),
        _ => None,
    }
}

/// t, if exact arithmetic shows an angle to be tπ.
fn half_turns(angle: &Formula) -> Option<Rational> {
    (angle.clone() / Constant::Pi.into()).rational()
}
