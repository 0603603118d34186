//! Our own names, and the formulas that they stand for.

use super::domain::{integer, is_nonnegative};
use crate::error::ReadErrorKind;
use crate::tree::{Constant, Derived, Formula, Function, LValue, Node, Polylog};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Own {
    Constant(Constant),
    Function(Function),
    Polylog(Polylog),
    Derived(Derived),
    LValue(LValue),
    Zeta,
    Surd,
    /// Of a polynomial.
    Root,
}

pub(super) const NAMES: [(&str, Own); 52] = {
    use self::{Constant as C, Derived as D, Function as F, LValue as L, Polylog as P};
    use Own::*;
    [
        ("pi", Constant(C::Pi)),
        ("e", Constant(C::E)),
        ("i", Constant(C::I)),
        ("phi", Constant(C::Phi)),
        ("euler", Constant(C::Euler)),
        ("catalan", Constant(C::Catalan)),
        ("sqrt", Function(F::Sqrt)),
        ("cbrt", Function(F::Cbrt)),
        ("exp", Function(F::Exp)),
        ("log", Function(F::Log)),
        ("sin", Function(F::Sin)),
        ("cos", Function(F::Cos)),
        ("tan", Function(F::Tan)),
        ("sec", Function(F::Sec)),
        ("csc", Function(F::Csc)),
        ("cot", Function(F::Cot)),
        ("asin", Function(F::Asin)),
        ("acos", Function(F::Acos)),
        ("atan", Function(F::Atan)),
        ("acot", Function(F::Acot)),
        ("sinh", Function(F::Sinh)),
        ("cosh", Function(F::Cosh)),
        ("tanh", Function(F::Tanh)),
        ("coth", Function(F::Coth)),
        ("asinh", Function(F::Asinh)),
        ("acosh", Function(F::Acosh)),
        ("atanh", Function(F::Atanh)),
        ("asec", Function(F::Asec)),
        ("acsc", Function(F::Acsc)),
        ("asech", Function(F::Asech)),
        ("acsch", Function(F::Acsch)),
        ("acoth", Function(F::Acoth)),
        ("gamma", Function(F::Gamma)),
        ("abs", Function(F::Abs)),
        ("arg", Function(F::Arg)),
        ("re", Function(F::Re)),
        ("im", Function(F::Im)),
        ("conj", Function(F::Conj)),
        ("Li", Polylog(P::Li)),
        ("L", Polylog(P::Rogers)),
        ("Cl", Polylog(P::Clausen)),
        ("D", Derived(D::BlochWigner)),
        ("P", Derived(D::Zagier)),
        ("Ti", Derived(D::Ti)),
        ("chi", Derived(D::Chi)),
        ("eta", Derived(D::Eta)),
        ("hurwitz", LValue(L::Hurwitz)),
        ("polygamma", LValue(L::Polygamma)),
        ("dirichlet", LValue(L::Dirichlet)),
        ("zeta", Zeta),
        ("surd", Surd),
        ("root", Root),
    ]
};

impl Own {
    pub(super) fn named(name: &str) -> Option<Self> {
        let entry = NAMES.iter().find(|entry| entry.0 == name);
        entry.map(|entry| entry.1)
    }

    /// Whether it takes that many arguments, of which the first is a polynomial or is none.
    pub(super) fn takes(self, count: usize, has_polynomial: bool) -> bool {
        let counts = match self {
            Self::Constant(_) => 0..=0,
            Self::Function(_) | Self::Zeta | Self::Derived(Derived::BlochWigner | Derived::Eta) => {
                1..=1
            }
            Self::Polylog(Polylog::Rogers) => 1..=2,
            Self::Polylog(_) | Self::Derived(_) | Self::LValue(_) | Self::Surd | Self::Root => {
                2..=2
            }
        };
        counts.contains(&count) && has_polynomial == (self == Self::Root)
    }

    /// What it takes, for a message.
    pub(super) fn expected(self) -> &'static str {
        match self {
            Self::Constant(_) => "no argument",
            Self::Function(_) => "one argument",
            Self::Zeta | Self::Derived(Derived::BlochWigner | Derived::Eta) => {
                "one argument, in brackets"
            }
            Self::Derived(Derived::Zagier) => {
                "an order from 1 to 100 and an argument, as in P(3, 1/2)"
            }
            Self::Derived(_) => "an order and an argument, as in Ti(2, 1/2) or chi(2, 1/2)",
            Self::Polylog(_) => "an order and an argument, as in Li(2, 1/2)",
            Self::LValue(LValue::Dirichlet) => {
                "a discriminant and an order, as in dirichlet(-4, 2)"
            }
            Self::LValue(_) => "an order and a fraction, as in hurwitz(2, 1/4)",
            Self::Surd => "two arguments",
            Self::Root => "a polynomial in x and a number, as in root(x^3 - x - 1, 1.3)",
        }
    }

    /// The formula, for all but a root. `name` is how it was spelled.
    pub(super) fn apply(self, name: &str, arguments: &[Formula]) -> Result<Formula, ReadErrorKind> {
        let order = |n: &Formula| {
            let order = integer(n).and_then(|order| order.to_i32());
            let order = order.filter(|order| order.unsigned_abs() <= polylog_mp::MAX_ORDER);
            order.ok_or_else(|| ReadErrorKind::Order(name.into()))
        };
        Ok(match (self, arguments) {
            (Self::Constant(constant), []) => constant.into(),
            (Self::Function(function), [z]) => z.apply(function),
            (Self::Polylog(Polylog::Rogers), [z]) => z.rogers(2),
            (Self::Polylog(kind), [n, z]) => Node::Polylog(kind, order(n)?, z.clone()).into(),
            (Self::Derived(kind @ Derived::BlochWigner), [z]) => {
                Node::Derived(kind, 2, z.clone()).into()
            }
            (Self::Derived(kind @ Derived::Eta), [n]) => {
                Node::Derived(kind, order(n)?, (-1).into()).into()
            }
            (Self::Derived(kind), [n, z])
                if kind != Derived::Zagier
                    || (1..=Derived::MAX_ZAGIER_ORDER).contains(&order(n)?) =>
            {
                Node::Derived(kind, order(n)?, z.clone()).into()
            }
            (Self::LValue(kind @ LValue::Dirichlet), [argument, n])
            | (Self::LValue(kind), [n, argument]) => {
                Node::LValue(kind, order(n)?, argument.clone()).into()
            }
            (Self::Zeta, [n]) => Formula::zeta(order(n)?),
            // Maple takes the root that is nearest to z in direction.
            (Self::Surd, [z, n])
                if integer(n).is_some_and(|n| n.is_even() && n.abs() > 2) && !is_nonnegative(z) =>
            {
                let advice = "write z^(1/n) for the principal root of an even degree";
                return Err(ReadErrorKind::TwoReadings(advice));
            }
            (Self::Surd, [z, n]) => surd(z, n),
            _ => {
                let (name, expected) = (name.into(), self.expected());
                return Err(ReadErrorKind::Arguments { name, expected });
            }
        })
    }
}

pub(super) fn quotient(above: &Formula, below: &Formula) -> Formula {
    Node::Product(vec![(false, above.clone()), (true, below.clone())]).into()
}

/// The `degree`-th root that a paper means: for an odd degree, that of a real number is real.
pub(super) fn surd(z: &Formula, degree: &Formula) -> Formula {
    let principal =
        |z: &Formula| Formula::from(Node::Power(z.clone(), quotient(&1.into(), degree)));
    let Some(odd) = integer(degree).filter(|n| n.is_odd()) else {
        return principal(z);
    };
    let is_positive = z.rational().is_some_and(|z| z > 0);
    match odd.as_abs().to_u32() {
        _ if is_positive && odd == 3 => z.apply(Function::Cbrt),
        _ if is_positive => principal(z),
        Some(n) if odd > 0 => Node::Surd(z.clone(), n).into(),
        Some(n) => quotient(&1.into(), &Node::Surd(z.clone(), n).into()),
        None if z.is_real() && !is_nonnegative(z) => -principal(&-z.clone()),
        None => principal(z),
    }
}
