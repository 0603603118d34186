//! A formula in LaTeX.

use crate::linear::{Binding, name, signed_terms};
use crate::read::may_be_dirichlet;
use crate::tree::{Constant, Derived, Formula, Function, LValue, Node, Polylog};

/// Where a line may break.
const BREAK: &str = "\\allowbreak ";
/// A long number may break after this many digits.
const GROUP: usize = 20;
/// A longer text is not put into a fraction, an exponent or large brackets, or under a bar: no line
/// can break there.
const MAX_UNBROKEN: usize = 120;

const GREEK: &str = "alpha beta delta epsilon eta theta kappa lambda mu nu xi rho sigma tau chi \
    psi omega";

pub(super) fn is_greek(name: &str) -> bool {
    GREEK.split(' ').any(|greek| greek == name)
}

pub(super) fn write(formula: &Formula) -> String {
    match formula.node() {
        Node::Integer(integer) => {
            let digits = integer.to_string();
            let groups = digits.as_bytes().chunks(GROUP).map(String::from_utf8_lossy);
            groups.collect::<Vec<_>>().join(BREAK)
        }
        Node::Decimal(decimal) => match decimal.unmarked().to_string().split_once('e') {
            Some((digits, exponent)) => format!("({digits}\\times 10^{{{exponent}}})"),
            None => decimal.unmarked().to_string(),
        },
        Node::Interval(mid, error) => format!("{} \\pm {}", write(mid), write(error)),
        Node::Constant(constant) => match constant {
            Constant::Pi => "\\pi",
            Constant::E => "e",
            Constant::I => "i",
            Constant::Phi => "\\varphi",
            Constant::Euler => "\\gamma",
            Constant::Catalan => "\\mathrm{Catalan}",
        }
        .into(),
        Node::Name(name, _) => super::label::latex(name),
        Node::Sum(terms) => signed_terms(terms, |term| at_least(Binding::Product, term)),
        Node::Product(factors) => product(factors),
        Node::Power(base, exponent) => match (base.node(), exponent.node()) {
            (Node::Call(Function::Log, argument), Node::Integer(n)) if *n > 0 => {
                format!("\\log^{{{n}}}{}", bracketed(argument))
            }
            _ => format!("{}^{{{}}}", at_least(Binding::Atom, base), write(exponent)),
        },
        Node::Factorial(part) => format!("{}!", at_least(Binding::Atom, part)),
        Node::Call(function, argument) => call(*function, argument),
        Node::Surd(part, n) => format!("\\sqrt[{n}]{{{}}}", write(part)),
        Node::Zeta(n) => format!("\\zeta({n})"),
        Node::Polylog(Polylog::Rogers, n, z) if may_be_dirichlet(&(*n).into(), z) => {
            format!("L({n}, {})", write(z))
        }
        Node::Polylog(kind, n, argument) => {
            let name = match kind {
                Polylog::Li => "\\mathrm{Li}",
                Polylog::Rogers => "L",
                Polylog::Clausen => "\\mathrm{Cl}",
            };
            format!("{name}_{{{n}}}{}", bracketed(argument))
        }
        Node::Derived(kind, n, argument) => derived(*kind, *n, argument),
        Node::LValue(kind, n, argument) => l_value(*kind, *n, argument),
        Node::Root(root) => {
            let polynomial = Formula::polynomial(&root.polynomial, &Formula::symbol("x"));
            let polynomial = write(&polynomial).replace(BREAK, "");
            format!("\\mathrm{{root}}({polynomial}, {})", write(&root.near))
        }
    }
}

/// In the notation of papers, where that has no other reading.
fn l_value(kind: LValue, n: i32, argument: &Formula) -> String {
    let (text, value) = (write(argument), argument.rational().unwrap_or_default());
    match kind {
        LValue::Hurwitz if !value.is_integer() => format!("\\zeta\\left({n}, {text}\\right)"),
        LValue::Hurwitz => format!("\\mathrm{{hurwitz}}({n}, {text})"),
        LValue::Polygamma => format!("\\psi^{{({n})}}{}", bracketed(argument)),
        LValue::Dirichlet if value < 0 => format!("L_{{{text}}}({n})"),
        LValue::Dirichlet => format!("\\mathrm{{dirichlet}}({text}, {n})"),
    }
}

/// With a subscript, where that is not also Legendre's polynomial or a character.
fn derived(kind: Derived, n: i32, z: &Formula) -> String {
    let with_order = || in_brackets(&format!("{n}, {}", write(z)));
    match kind {
        Derived::BlochWigner => format!("D{}", bracketed(z)),
        Derived::Zagier => format!("P{}", with_order()),
        Derived::Ti => format!("\\mathrm{{Ti}}_{{{n}}}{}", bracketed(z)),
        Derived::Chi if may_be_dirichlet(&n.into(), z) => format!("\\chi{}", with_order()),
        Derived::Chi => format!("\\chi_{{{n}}}{}", bracketed(z)),
        Derived::Eta => format!("\\eta({n})"),
    }
}

fn bracketed(formula: &Formula) -> String {
    in_brackets(&write(formula))
}

fn in_brackets(text: &str) -> String {
    if text.contains("\\frac") && text.len() <= MAX_UNBROKEN {
        format!("\\left({text}\\right)")
    } else {
        format!("({text})")
    }
}

fn at_least(binding: Binding, formula: &Formula) -> String {
    let own = match formula.node() {
        Node::Call(Function::Exp, _) => Binding::Power,
        _ => formula.binding(),
    };
    if own < binding {
        bracketed(formula)
    } else {
        write(formula)
    }
}

fn juxtaposed(factors: &[&Formula]) -> String {
    let mut text = String::new();
    for factor in factors {
        let next = at_least(Binding::Power, factor);
        if !text.is_empty() {
            let is_number = next.starts_with(|c: char| c.is_ascii_digit());
            text += if is_number { "\\cdot " } else { "\\," };
            text += BREAK;
        }
        text += &next;
    }
    text
}

/// A product over an integer is a fraction times the rest. Any other quotient is one fraction.
fn product(factors: &[(bool, Formula)]) -> String {
    let side = |divides: bool| {
        let side = factors.iter().filter(|factor| factor.0 == divides);
        side.map(|factor| &factor.1).collect::<Vec<_>>()
    };
    let (above, below) = (side(false), side(true));
    let is_integer = |formula: &Formula| matches!(formula.node(), Node::Integer(_));
    match (&above[..], &below[..]) {
        (_, []) => juxtaposed(&above),
        ([first, rest @ ..], [divisor]) if is_integer(divisor) && is_integer(first) => {
            let rest = juxtaposed(rest);
            let gap = match rest.chars().next() {
                None => "",
                Some('0'..='9') => "\\cdot ",
                Some(_) => "\\,\\allowbreak ",
            };
            format!("{}{gap}{rest}", fraction(&[first], &below))
        }
        (_, [divisor]) if is_integer(divisor) && above.iter().any(|part| part.cost() > 1) => {
            let one = [(false, Formula::from(1))];
            product(&[&one, factors].concat())
        }
        _ => fraction(&above, &below),
    }
}

fn fraction(above: &[&Formula], below: &[&Formula]) -> String {
    let whole = |side: &[&Formula]| match side {
        [only] => write(only),
        _ => juxtaposed(side),
    };
    let (numerator, denominator) = (whole(above), whole(below));
    let has_long_number = |side: &[&Formula], text: &str| side.len() == 1 && text.contains(BREAK);
    let is_long = numerator.len().max(denominator.len()) > MAX_UNBROKEN
        || has_long_number(above, &numerator) && above[0].binding() == Binding::Atom
        || has_long_number(below, &denominator) && below[0].binding() == Binding::Atom;
    if !is_long {
        return format!("\\frac{{{numerator}}}{{{denominator}}}").replace(BREAK, "");
    }
    let enclosed = |side: &[&Formula], text: String| match side {
        [only] if only.binding() >= Binding::Power => text,
        _ => format!("({text})"),
    };
    format!(
        "({}/{})",
        enclosed(above, numerator),
        enclosed(below, denominator)
    )
}

fn call(function: Function, argument: &Formula) -> String {
    use Function::*;
    let text = write(argument);
    let is_short = text.replace(BREAK, "").len() <= MAX_UNBROKEN;
    let operator = match function {
        Sqrt if is_short => return format!("\\sqrt{{{text}}}"),
        // For a negative number, \sqrt[3] would be read as the real root.
        Cbrt if matches!(argument.node(), Node::Integer(_)) => {
            return format!("\\sqrt[3]{{{text}}}");
        }
        Exp if is_short => return format!("e^{{{text}}}"),
        Abs if is_short => return format!("\\left|{text}\\right|"),
        // Over a real number, a bar has other meanings.
        Conj if is_short && !argument.is_real() => return format!("\\overline{{{text}}}"),
        Gamma => "\\Gamma".into(),
        Re | Im => format!("\\mathrm{{{function:?}}}"),
        Asin | Acos | Atan => format!("\\arc{}", &name(function)[1..]),
        Sqrt | Cbrt | Abs | Acot | Asinh | Acosh | Atanh | Asec | Acsc | Asech | Acsch | Acoth
        | Conj => {
            format!("\\mathrm{{{}}}", name(function))
        }
        _ => format!("\\{}", name(function)),
    };
    operator + &in_brackets(&text)
}
