//! A formula for Mathematica.

use rug::{Integer, Rational};

use crate::linear::{Binding, signed_terms};
use crate::tree::{Constant, Formula, Function, LValue, Node, Polylog};

pub(super) fn write(formula: &Formula) -> String {
    match formula.node() {
        Node::Integer(integer) => integer.to_string(),
        Node::Decimal(decimal) => decimal.unmarked().to_string().replace('e', "*^"),
        Node::Interval(mid, _) => write(mid),
        Node::Constant(constant) => match constant {
            Constant::Phi => "GoldenRatio".into(),
            Constant::Euler => "EulerGamma".into(),
            _ => format!("{constant:?}"),
        },
        Node::Name(name, _) => name.clone(),
        Node::Sum(terms) => signed_terms(terms, |term| at_least(Binding::Product, term)),
        Node::Product(factors) => {
            let mut text = String::new();
            for (divides, factor) in factors {
                let sign = if *divides { "/" } else { "*" };
                text += if text.is_empty() { "" } else { sign };
                text += &at_least(Binding::Power, factor);
            }
            text
        }
        Node::Power(base, exponent) => {
            let [base, exponent] = [base, exponent].map(|part| at_least(Binding::Atom, part));
            format!("{base}^{exponent}")
        }
        Node::Factorial(part) => format!("Factorial[{}]", write(part)),
        Node::Call(function, argument) => call(*function, argument),
        Node::Surd(part, n) if part.is_real() => format!("Surd[{}, {n}]", write(part)),
        Node::Surd(part, n) => format!(
            "(If[Im[#] == 0, Surd[Re[#], {n}], #^(1/{n})] &)[{}]",
            write(part)
        ),
        Node::Zeta(n) => format!("Zeta[{n}]"),
        Node::Polylog(kind, n, argument) => polylog(*kind, *n, argument),
        Node::Derived(kind, n, z) => at_least(Binding::Atom, &kind.expansion(*n, z, z.locus())),
        Node::LValue(kind, n, argument) => l_value(*kind, *n, argument),
        Node::Root(root) => format!(
            "First[Nearest[Table[Root[{} &, k], {{k, {}}}], {}]]",
            root.minimal.to_string().replace('x', "#"),
            root.minimal.degree(),
            write(&root.near.without_names())
        ),
    }
}

fn at_least(binding: Binding, formula: &Formula) -> String {
    if formula.binding() < binding {
        format!("({})", write(formula))
    } else {
        write(formula)
    }
}

fn call(function: Function, argument: &Formula) -> String {
    let name = format!("{function:?}");
    let name = match function {
        // `CubeRoot` is the real root.
        Function::Cbrt => return format!("Power[{}, 1/3]", write(argument)),
        Function::Conj => "Conjugate".into(),
        Function::Abs | Function::Arg => name,
        _ if let Some(direct) = name.strip_prefix('A') => {
            format!("Arc{}{}", direct[..1].to_uppercase(), &direct[1..])
        }
        _ => name,
    };
    format!("{name}[{}]", write(argument))
}

fn polylog(kind: Polylog, n: i32, argument: &Formula) -> String {
    match kind {
        Polylog::Li => format!("PolyLog[{n}, {}]", write(argument)),
        Polylog::Clausen => {
            let part = if n % 2 == 0 { "Im" } else { "Re" };
            let angle = at_least(Binding::Power, argument);
            format!("{part}[PolyLog[{n}, Exp[I*{angle}]]]")
        }
        Polylog::Rogers => at_least(Binding::Atom, &rogers(n, argument)),
    }
}

/// Rogers' function by its definition, as in [`GP_ROGERS`](crate::GP_ROGERS).
fn rogers(n: i32, y: &Formula) -> Formula {
    match y.rational() {
        Some(zero) if zero == 0 => return 0.into(),
        Some(one) if one == 1 => return Formula::zeta(n),
        _ => {}
    }
    let log = y.apply(Function::Abs).apply(Function::Log);
    let term = |r: i32| {
        let sign = if (n - r) % 2 == 0 { 1 } else { -1 };
        let share = Rational::from((sign * if r == 1 { n - 1 } else { n }, n));
        let factorial = Integer::from(Integer::factorial((n - r) as u32));
        (share / factorial, log.pow(n - r) * y.polylog(r))
    };
    Formula::combination((1..=n).rev().map(term))
}

fn l_value(kind: LValue, n: i32, argument: &Formula) -> String {
    let value = argument.rational().unwrap_or_default();
    let modulus = value.clone().abs();
    let sum = |term: String| format!("Sum[KroneckerSymbol[{value}, k]*{term}, {{k, {modulus}}}]");
    match kind {
        LValue::Hurwitz => format!("HurwitzZeta[{n}, {}]", write(argument)),
        LValue::Polygamma => format!("PolyGamma[{n}, {}]", write(argument)),
        LValue::Dirichlet if value == -4 => format!("DirichletBeta[{n}]"),
        LValue::Dirichlet if n == 1 => sum(format!("(-PolyGamma[k/{modulus}])/{modulus}")),
        LValue::Dirichlet => sum(format!("HurwitzZeta[{n}, k/{modulus}]/{modulus}^({n})")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_written_is_read_back_with_its_value() {
        for text in [
            "-pi^2/12 + e^-2*phi - euler/(catalan*i) + 1.5e-9",
            "cbrt(-2) + surd(-2, 3) + (1/3)!^2 + conj(2 + i)^(1/2)",
            "asin(1/3) + acosh(3) + acot(2) + abs(-3)*arg(i) + coth(1)*gamma(1/4)",
            "zeta(3)*Li(3, 1/2 + i) + Cl(2, 1 + pi/3) + Cl(3, -1)",
            "2*L(2, 1/3) - L(4, -3)^2 + L(3, 1) + L(3, -1)",
            "hurwitz(3, 1/4) + polygamma(1, 1/3) + dirichlet(-4, 4)",
            "D(2 + i)^2 + P(3, -2)*Ti(2, 3) - chi(3, 1/3)/eta(5) + asech(1/3)*acoth(2)",
        ] {
            let formula: Formula = text.parse().unwrap();
            let read: Formula = write(&formula).parse().expect(text);
            let difference = (read - formula).enclose_rounded(20, &|_| false).unwrap();
            assert!(difference.contains_zero(), "{text}");
        }
    }
}
