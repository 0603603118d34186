//! A formula as a tree.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use poly_z::Polynomial;
use poly_z::decimal::{Accuracy, Decimal};
use rug::Integer;

use crate::location::Location;

/// A closed formula: numbers and constants, joined by operations and functions.
///
/// It is read with [`parse`](str::parse), written with [`write`](Self::write) and evaluated with
/// [`evaluate`](Self::evaluate). A clone shares the tree. Formulas are equal if their trees are.
#[derive(Clone, PartialEq, Eq)]
pub struct Formula(Arc<Tree>);

/// A node, with what would otherwise take a walk of the whole tree. Through named parts, a tree
/// can be exponentially larger than its text.
#[derive(PartialEq, Eq)]
struct Tree {
    hash: u64,
    depth: usize,
    /// About how many logarithms would take as long to evaluate.
    cost: u32,
    node: Node,
}

#[derive(PartialEq, Eq, Hash)]
pub(crate) enum Node {
    /// Never negative.
    Integer(Integer),
    /// Never negative.
    Decimal(Decimal),
    /// A midpoint and an error, both rational.
    Interval(Formula, Formula),
    Constant(Constant),
    /// A name, and its value if it has one.
    Name(String, Option<Formula>),
    /// Each term, with whether it is subtracted.
    Sum(Vec<(bool, Formula)>),
    /// Each factor, with whether it divides. The first does not.
    Product(Vec<(bool, Formula)>),
    Power(Formula, Formula),
    Factorial(Formula),
    Call(Function, Formula),
    /// The root of an odd degree that is real for a real number.
    Surd(Formula, u32),
    Zeta(i32),
    Polylog(Polylog, i32, Formula),
    /// Its order and its point. That of η is −1.
    Derived(Derived, i32, Formula),
    /// Its order, and its fraction or discriminant.
    LValue(LValue, i32, Formula),
    Root(Root),
}

/// One root of an integer polynomial.
#[derive(Clone)]
pub(crate) struct Root {
    /// As it was given.
    pub polynomial: Polynomial,
    pub near: Formula,
    /// The irreducible factor that has the root.
    pub minimal: Polynomial,
    pub location: Location,
}

impl PartialEq for Root {
    fn eq(&self, other: &Self) -> bool {
        self.polynomial == other.polynomial && self.near == other.near
    }
}

impl Eq for Root {}

impl Hash for Root {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.polynomial, &self.near).hash(state);
    }
}

/// A named constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Constant {
    /// π.
    Pi,
    /// The base of the natural logarithm.
    E,
    /// The imaginary unit.
    I,
    /// The golden ratio (1 + √5)/2.
    Phi,
    /// Euler's constant γ.
    Euler,
    /// Catalan's constant G.
    Catalan,
}

/// A function of one argument, under its usual name. Each takes its principal value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
#[rustfmt::skip]
pub enum Function {
    Sqrt, Cbrt, Exp, Log,
    Sin, Cos, Tan, Sec, Csc, Cot, Asin, Acos, Atan,
    Sinh, Cosh, Tanh, Coth, Asinh, Acosh, Atanh,
    Gamma, Abs, Arg, Re, Im, Conj,
    /// atan(1/z), and π/2 at 0.
    Acot,
    /// acos(1/z).
    Asec,
    /// asin(1/z).
    Acsc,
    /// acosh(1/z).
    Asech,
    /// asinh(1/z).
    Acsch,
    /// atanh(1/z), and iπ/2 at 0.
    Acoth,
}

/// The functions with an order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Polylog {
    Li,
    Rogers,
    Clausen,
}

/// The named combinations of polylogarithms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Derived {
    /// Zagier's function of order 2.
    BlochWigner,
    Zagier,
    Ti,
    Chi,
    Eta,
}

/// The sums of ±1/k^n over arithmetic progressions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum LValue {
    Hurwitz,
    Polygamma,
    Dirichlet,
}

impl Node {
    pub(crate) fn parts(&self) -> Vec<&Formula> {
        match self {
            Self::Sum(parts) | Self::Product(parts) => parts.iter().map(|(_, part)| part).collect(),
            Self::Interval(first, second) | Self::Power(first, second) => vec![first, second],
            Self::Name(_, Some(part))
            | Self::Factorial(part)
            | Self::Call(_, part)
            | Self::Surd(part, _)
            | Self::LValue(_, _, part)
            | Self::Derived(_, _, part)
            | Self::Polylog(_, _, part) => vec![part],
            _ => Vec::new(),
        }
    }

    /// The same node with each of its parts changed, and so the number that picks a root.
    pub(crate) fn map(&self, mut change: impl FnMut(&Formula) -> Formula) -> Option<Self> {
        let mut all = |parts: &[(bool, Formula)]| {
            let changed = parts.iter().map(|(flag, part)| (*flag, change(part)));
            changed.collect()
        };
        Some(match self {
            Self::Sum(terms) => Self::Sum(all(terms)),
            Self::Product(factors) => Self::Product(all(factors)),
            Self::Interval(mid, error) => Self::Interval(change(mid), change(error)),
            Self::Power(base, exponent) => Self::Power(change(base), change(exponent)),
            Self::Name(name, Some(value)) => Self::Name(name.clone(), Some(change(value))),
            Self::Factorial(part) => Self::Factorial(change(part)),
            Self::Call(function, part) => Self::Call(*function, change(part)),
            Self::Surd(part, n) => Self::Surd(change(part), *n),
            Self::Polylog(kind, n, part) => Self::Polylog(*kind, *n, change(part)),
            Self::Derived(kind, n, part) => Self::Derived(*kind, *n, change(part)),
            Self::LValue(kind, n, part) => Self::LValue(*kind, *n, change(part)),
            Self::Root(root) => Self::Root(Root {
                near: change(&root.near),
                ..root.clone()
            }),
            _ => return None,
        })
    }

    /// Rough, and for some ten thousand digits. It only limits how far the precision is raised.
    fn cost(&self) -> u32 {
        match self {
            Self::Call(Function::Gamma, _) | Self::Factorial(_) => 256,
            Self::Zeta(_) | Self::Polylog(..) | Self::Derived(..) | Self::LValue(..) => 64,
            Self::Constant(Constant::Euler | Constant::Catalan) => 8,
            Self::Call(..) | Self::Power(..) | Self::Surd(..) | Self::Root(_) => 1,
            _ => 0,
        }
    }
}

impl From<Node> for Formula {
    fn from(node: Node) -> Self {
        let mut hasher = DefaultHasher::new();
        node.hash(&mut hasher);
        let parts = node.parts();
        let costs = parts.iter().map(|part| part.cost());
        Self(Arc::new(Tree {
            hash: hasher.finish(),
            depth: 1 + parts.iter().map(|part| part.depth()).max().unwrap_or(0),
            cost: costs.fold(node.cost(), u32::saturating_add),
            node,
        }))
    }
}

impl Hash for Formula {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Formula {
    pub(crate) fn node(&self) -> &Node {
        &self.0.node
    }

    pub(crate) fn depth(&self) -> usize {
        self.0.depth
    }

    pub(crate) fn cost(&self) -> u32 {
        self.0.cost
    }

    /// Whether any node of the tree is `wanted`.
    pub(crate) fn contains(&self, wanted: impl Fn(&Node) -> bool) -> bool {
        let (mut seen, mut pending) = (HashSet::new(), vec![self]);
        while let Some(formula) = pending.pop() {
            if seen.insert(formula) {
                if wanted(formula.node()) {
                    return true;
                }
                pending.extend(formula.node().parts());
            }
        }
        false
    }

    /// The number, if the formula is nothing but a decimal with its sign.
    pub fn as_decimal(&self) -> Option<Decimal> {
        match self.split_sign() {
            (negative, size) if let Node::Decimal(decimal) = size.node() => Some(if negative {
                -decimal.clone()
            } else {
                decimal.clone()
            }),
            _ => None,
        }
    }

    /// The different decimals in the formula, in order. Integers are left out, and so are the
    /// numbers around a `+/-` and the one that picks a `root`.
    pub fn decimals(&self) -> Vec<&Decimal> {
        let decimals = self
            .measurements()
            .into_iter()
            .filter_map(|node| match node {
                Node::Decimal(decimal) => Some(decimal),
                _ => None,
            });
        decimals.collect()
    }

    /// The different decimals and intervals.
    pub(crate) fn measurements(&self) -> Vec<&Node> {
        let (mut seen, mut pending, mut found) = (HashSet::new(), vec![self], Vec::new());
        while let Some(formula) = pending.pop() {
            match formula.node() {
                _ if !seen.insert(formula) => {}
                Node::Decimal(decimal) if decimal.accuracy() == Accuracy::Exact => {}
                node @ (Node::Decimal(_) | Node::Interval(..)) => found.push(node),
                node => pending.extend(node.parts().into_iter().rev()),
            }
        }
        found
    }
}
