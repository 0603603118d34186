//! The transcendental weight of a formula, by which physicists sort their constants.

use std::collections::{HashMap, HashSet};

use rug::Integer;

use crate::derived::Locus;
use crate::tree::{Constant, Derived, Formula, Function, LValue, Node, Polylog};

impl Formula {
    /// The weight: 0 for an algebraic number; 1 for π, for Euler's constant and for the logarithm
    /// of an algebraic number; 2 for Catalan's constant; n for ζ(n), for an L-value and for a polylogarithm of
    /// order n at an algebraic point. Weights add in a product.
    ///
    /// `None` if these rules give none, as for e, Γ(1/4) or 1 + π.
    ///
    /// ```
    /// let formula: formula_mp::Formula = "sqrt(3)*pi*log(2)^2 - zeta(3)".parse()?;
    /// assert_eq!(formula.weight(), Some(3));
    /// # Ok::<(), formula_mp::ReadError>(())
    /// ```
    pub fn weight(&self) -> Option<i32> {
        weight(self, &mut HashMap::new())
    }

    /// Each polylogarithm in the formula, as its order and its point. A logarithm of u counts as Li₁(1 − u).
    /// Clausen's function and the L-values are sums of polylogarithms, and give a point on the unit circle.
    ///
    /// ```
    /// let formula: formula_mp::Formula = "Li(3, 1/3) + hurwitz(2, 1/4)".parse()?;
    /// assert_eq!(format!("{:?}", formula.polylogs()), "[(3, 1/3), (2, i)]");
    /// # Ok::<(), formula_mp::ReadError>(())
    /// ```
    pub fn polylogs(&self) -> Vec<(i32, Self)> {
        let turn = |parts: Integer| (parts != 0).then(|| Self::unity(&(2, parts.abs()).into()));
        let polylog = |node: &Node| match node {
            Node::Polylog(Polylog::Clausen, n, angle) => Some((
                *n,
                (Self::from(Constant::I) * angle.clone()).apply(Function::Exp),
            )),
            Node::Polylog(_, n, point) => Some((*n, point.clone())),
            Node::Derived(Derived::BlochWigner | Derived::Zagier, n, point) => {
                Some((*n, point.clone()))
            }
            Node::Call(Function::Log, u) => Some((1, Self::from(1) - u.clone())),
            Node::LValue(LValue::Dirichlet, n, d) => {
                Some((*n, turn(d.rational()?.numer().clone())?))
            }
            Node::LValue(kind, n, a) => {
                let order = n + i32::from(*kind == LValue::Polygamma);
                Some((order, turn(a.rational()?.denom().clone())?))
            }
            _ => None,
        };
        let (mut seen, mut pending, mut found) = (HashSet::new(), vec![self], Vec::new());
        while let Some(formula) = pending.pop() {
            if seen.insert(formula) {
                match formula.node() {
                    Node::Derived(kind @ (Derived::Ti | Derived::Chi | Derived::Eta), n, z) => {
                        let expansion = kind.expansion(*n, z, Locus::Anywhere);
                        found.extend(expansion.polylogs());
                        continue;
                    }
                    node => found.extend(polylog(node)),
                }
                pending.extend(formula.node().parts().into_iter().rev());
            }
        }
        found
    }
}

fn weight<'a>(formula: &'a Formula, known: &mut HashMap<&'a Formula, i32>) -> Option<i32> {
    if let Some(&weight) = known.get(formula) {
        return Some(weight);
    }
    let mut of = |part| weight(part, known);
    let found = match formula.node() {
        Node::Integer(_) | Node::Decimal(_) | Node::Root(_) => 0,
        Node::Constant(Constant::I | Constant::Phi) => 0,
        Node::Constant(Constant::Pi | Constant::Euler) => 1,
        Node::Constant(Constant::Catalan) => 2,
        Node::Zeta(n) => (*n).max(0),
        Node::LValue(LValue::Polygamma, n, _) => n.checked_add(1)?,
        Node::LValue(_, n, _) => (*n).max(0),
        Node::Name(_, value) => of(value.as_ref()?)?,
        Node::Sum(terms) => {
            let first = of(&terms.first()?.1)?;
            (terms.iter().all(|term| of(&term.1) == Some(first))).then_some(first)?
        }
        Node::Product(factors) => factors.iter().try_fold(0i32, |sum, (divides, factor)| {
            sum.checked_add(of(factor)?.checked_mul(if *divides { -1 } else { 1 })?)
        })?,
        Node::Power(base, _) if *base.node() == Node::Constant(Constant::E) => {
            formula.is_algebraic().then_some(0)?
        }
        Node::Power(base, exponent) => {
            let product = exponent.rational()? * of(base)?;
            product.is_integer().then(|| product.numer().to_i32())??
        }
        Node::Polylog(Polylog::Clausen, n, _) => (*n).max(0),
        Node::Polylog(_, n, point) | Node::Derived(_, n, point) => {
            (of(point)? == 0).then_some((*n).max(0))?
        }
        Node::Surd(part, _) => (of(part)? == 0).then_some(0)?,
        Node::Call(function, part) => {
            use Function::*;
            match function {
                Re | Im | Conj | Abs => of(part)?,
                Sqrt | Cbrt => (of(part)? == 0).then_some(0)?,
                Log | Arg | Asin | Acos | Atan | Acot | Asinh | Acosh | Atanh | Asec | Acsc
                | Asech | Acsch | Acoth => (of(part)? == 0).then_some(1)?,
                Sin | Cos | Tan | Sec | Csc | Cot | Exp => formula.is_algebraic().then_some(0)?,
                _ => return None,
            }
        }
        _ => return None,
    };
    known.insert(formula, found);
    Some(found)
}
