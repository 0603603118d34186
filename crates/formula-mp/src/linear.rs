//! A formula on one line, with only the brackets that it needs: in our notation, and in PARI/GP's.

use std::fmt;

use crate::derived::Locus;
use crate::tree::{Constant, Derived, Formula, Function, LValue, Node, Polylog};

/// The definition of Rogers' function, which PARI/GP lacks. [`Notation::Gp`](crate::Notation::Gp) assumes it.
pub const GP_ROGERS: &str = "rogers(n, y) = if(y == 0, 0, y == 1, zeta(n), sum(r = 1, n, \
    (1 - (r == 1)/n) * (-log(abs(y)))^(n - r)/(n - r)! * polylog(r, y)));";

/// How firmly a text holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

impl Formula {
    /// The start of the plain text, for a message.
    pub fn excerpt(&self) -> String {
        crate::error::excerpt(&self.to_string())
    }

    pub(crate) fn binding(&self) -> Binding {
        match self.node() {
            Node::Sum(_) | Node::Interval(..) => Binding::Sum,
            Node::Product(_) => Binding::Product,
            Node::Power(..) | Node::Factorial(_) => Binding::Power,
            _ => Binding::Atom,
        }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&Linear::Plain.write(self))
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// The plain name of a constant or a function is that of its variant, in lower case.
pub(crate) fn name(variant: impl fmt::Debug) -> String {
    format!("{variant:?}").to_lowercase()
}

/// The terms with their signs. `term` writes one.
pub(crate) fn signed_terms(terms: &[(bool, Formula)], term: impl Fn(&Formula) -> String) -> String {
    let mut text = String::new();
    for (subtracted, formula) in terms {
        text += match (text.is_empty(), subtracted) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        text += &term(formula);
    }
    text
}

/// The two notations that stand on one line.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Linear {
    Plain,
    Gp,
}

impl Linear {
    fn is_gp(self) -> bool {
        self == Self::Gp
    }

    fn at_least(self, binding: Binding, formula: &Formula) -> String {
        let text = self.write(formula);
        if formula.binding() < binding {
            format!("({text})")
        } else {
            text
        }
    }

    pub(crate) fn write(self, formula: &Formula) -> String {
        match formula.node() {
            Node::Integer(integer) => integer.to_string(),
            Node::Decimal(decimal) if self.is_gp() => decimal.unmarked().to_string(),
            Node::Decimal(decimal) => decimal.to_string(),
            Node::Interval(mid, _) if self.is_gp() => self.write(mid),
            Node::Interval(mid, error) => format!("{mid} +/- {error}"),
            Node::Constant(constant) => self.constant(*constant),
            Node::Name(name, _) => name.clone(),
            Node::Sum(terms) => signed_terms(terms, |term| self.at_least(Binding::Product, term)),
            Node::Product(factors) => {
                let mut text = String::new();
                for (divides, factor) in factors {
                    let sign = if *divides { "/" } else { "*" };
                    text += if text.is_empty() { "" } else { sign };
                    text += &self.at_least(Binding::Power, factor);
                }
                text
            }
            Node::Power(base, exponent) => {
                let exponent = match exponent.split_sign() {
                    (true, size) if matches!(size.node(), Node::Integer(_)) => format!("-{size}"),
                    _ => self.at_least(Binding::Atom, exponent),
                };
                format!("{}^{exponent}", self.at_least(Binding::Atom, base))
            }
            Node::Factorial(part) if self.is_gp() => format!("gamma({} + 1)", self.write(part)),
            Node::Factorial(part) => format!("{}!", self.at_least(Binding::Atom, part)),
            Node::Call(function, argument) => self.call(*function, &self.write(argument)),
            Node::Surd(part, n) if self.is_gp() => format!(
                "(y -> if(imag(y) == 0 && real(y) < 0, -sqrtn(-y, {n}), sqrtn(y, {n})))({})",
                self.write(part)
            ),
            Node::Surd(part, n) => format!("surd({part}, {n})"),
            Node::Zeta(n) => format!("zeta({n})"),
            Node::Polylog(kind, n, argument) => self.polylog(*kind, *n, &self.write(argument)),
            Node::Derived(kind, n, argument) => self.derived(*kind, *n, argument),
            Node::LValue(kind, n, argument) => self.l_value(*kind, *n, &self.write(argument)),
            Node::Root(root) if self.is_gp() => format!(
                // 'x stays a variable even if the user has assigned to x, and r hides no name.
                "vecsort(polroots{}({}), r -> abs(r - {}))[1]",
                if root.location.is_real() { "real" } else { "" },
                root.minimal.to_string().replace('x', "'x"),
                self.at_least(Binding::Product, &root.near.without_names())
            ),
            Node::Root(root) => format!("root({}, {})", root.polynomial, root.near),
        }
    }

    fn constant(self, constant: Constant) -> String {
        match constant {
            _ if !self.is_gp() => name(constant),
            Constant::E => "exp(1)".into(),
            Constant::Phi => "((1 + sqrt(5))/2)".into(),
            _ => format!("{constant:?}"),
        }
    }

    fn call(self, function: Function, argument: &str) -> String {
        match (function, self.is_gp()) {
            (Function::Cbrt, true) => format!("sqrtn({argument}, 3)"),
            (Function::Sec, true) => format!("(1/cos({argument}))"),
            (Function::Csc, true) => format!("(1/sin({argument}))"),
            (Function::Cot, true) => format!("cotan({argument})"),
            (Function::Acot, true) => format!("(y -> if(y == 0, Pi/2, atan(1/y)))({argument})"),
            (Function::Acoth, true) => format!("(y -> if(y == 0, I*Pi/2, atanh(1/y)))({argument})"),
            (_, true) if let Some(outer) = function.of_reciprocal() => {
                self.call(outer, &format!("1/({argument})"))
            }
            // PARI/GP 2.15's `cotanh` has the wrong sign on the imaginary axis.
            (Function::Coth, true) => format!("(1/tanh({argument}))"),
            (Function::Re, true) => format!("real({argument})"),
            (Function::Im, true) => format!("imag({argument})"),
            _ => format!("{}({argument})", name(function)),
        }
    }

    fn derived(self, kind: Derived, n: i32, point: &Formula) -> String {
        let (name, argument) = (kind.name(), self.write(point));
        let expansion = |z: &Formula| self.write(&kind.expansion(n, z, Locus::Anywhere));
        match (kind, self.is_gp()) {
            (Derived::BlochWigner, false) => format!("{name}({argument})"),
            (Derived::Eta, false) => format!("{name}({n})"),
            (_, false) => format!("{name}({n}, {argument})"),
            // At order 1, PARI/GP's function has a further term.
            (Derived::BlochWigner | Derived::Zagier, true) if n > 1 => {
                format!("polylog({n}, {argument}, 3)")
            }
            (Derived::Eta, true) => format!("({})", expansion(point)),
            (_, true) => format!("(y -> {})({argument})", expansion(&Formula::symbol("y"))),
        }
    }

    fn l_value(self, kind: LValue, n: i32, argument: &str) -> String {
        match (kind, self.is_gp()) {
            (LValue::Dirichlet, false) => format!("dirichlet({argument}, {n})"),
            (_, false) => format!("{}({n}, {argument})", name(kind)),
            (LValue::Dirichlet, true) => format!("lfun({argument}, {n})"),
            (LValue::Hurwitz, true) => format!("zetahurwitz({n}, {argument})"),
            (LValue::Polygamma, true) if n == 0 => format!("psi({argument})"),
            (LValue::Polygamma, true) => {
                format!("((-1)^({n} + 1)*{n}!*zetahurwitz({n} + 1, {argument}))")
            }
        }
    }

    fn polylog(self, kind: Polylog, n: i32, argument: &str) -> String {
        let name = match (kind, self.is_gp()) {
            (Polylog::Li, false) => "Li",
            (Polylog::Li, true) => "polylog",
            (Polylog::Rogers, false) => "L",
            (Polylog::Rogers, true) => "rogers",
            (Polylog::Clausen, false) => "Cl",
            (Polylog::Clausen, true) => {
                let part = if n % 2 == 0 { "imag" } else { "real" };
                return format!("{part}(polylog({n}, exp(I*({argument}))))");
            }
        };
        format!("{name}({n}, {argument})")
    }
}
