//! Relations, ladders and polynomials as formulas, in any notation.

use cyclo_norms::CyclotomicRelation;
use rug::{Integer, Rational};
use verify::{Function, LadderFile};

/// How one language spells the parts of a formula.
pub trait Notation {
    /// What stands between two factors.
    const TIMES: &str;
    const ALPHA: &str;
    const PI: &str;
    const LOG: &str;
    fn power(base: &str, exponent: i64) -> String {
        format!("{base}^{exponent}")
    }
    fn number(value: &Rational) -> String {
        value.to_string()
    }
    fn zeta(order: u32) -> String {
        format!("zeta({order})")
    }
    fn polylog(function: Function, order: u32, argument: &str) -> String;
}

pub struct Plain;

impl Notation for Plain {
    const TIMES: &str = "*";
    const ALPHA: &str = "a";
    const PI: &str = "pi";
    const LOG: &str = "log(a)";
    fn polylog(function: Function, order: u32, argument: &str) -> String {
        format!(
            "{}_{order}({argument})",
            if function == Function::Rogers {
                "L"
            } else {
                "Li"
            }
        )
    }
}

/// The factors that are not 1, multiplied; empty if there is none.
fn product<N: Notation>(factors: impl IntoIterator<Item = (String, i64)>) -> String {
    let powers = factors.into_iter().filter(|(_, exponent)| *exponent != 0);
    powers
        .map(|(base, exponent)| {
            if exponent == 1 {
                base
            } else {
                N::power(&base, exponent)
            }
        })
        .collect::<Vec<_>>()
        .join(N::TIMES)
}

/// Σ coefficient · symbol, where an empty symbol stands for 1.
fn sum<N: Notation>(terms: impl IntoIterator<Item = (Rational, String)>) -> String {
    let mut text = String::new();
    for (coefficient, symbol) in terms
        .into_iter()
        .filter(|(coefficient, _)| *coefficient != 0)
    {
        text += match (text.is_empty(), coefficient < 0) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        let size = coefficient.abs();
        let number = (size != 1 || symbol.is_empty()).then(|| N::number(&size));
        text += &number
            .into_iter()
            .chain(Some(symbol).filter(|symbol| !symbol.is_empty()))
            .collect::<Vec<_>>()
            .join(N::TIMES);
    }
    if text.is_empty() { "0".into() } else { text }
}

/// From its coefficients, the constant term first.
pub fn polynomial<N: Notation>(variable: &str, coefficients: &[Integer]) -> String {
    sum::<N>(
        coefficients
            .iter()
            .enumerate()
            .rev()
            .map(|(k, c)| (c.into(), product::<N>([(variable.to_owned(), k as i64)]))),
    )
}

/// Σ m_i x_i, numbered from 1.
pub fn linear_form(coefficients: &[Integer]) -> String {
    sum::<Plain>(
        (1..)
            .zip(coefficients)
            .map(|(i, m)| (m.into(), format!("x{i}"))),
    )
}

/// The two sides of a relation: the factor of largest index, and all the others.
pub fn relation<N: Notation>(relation: &CyclotomicRelation) -> (String, String) {
    let factor = |&(k, exponent): &(u32, i64)| {
        (
            format!("(1 - {})", N::power(N::ALPHA, -i64::from(k))),
            exponent,
        )
    };
    let mut factors = relation.product().exponents().iter().rev().map(factor);
    let left = product::<N>(factors.next());
    let others = [(N::ALPHA.to_owned(), relation.product().power())]
        .into_iter()
        .chain(factors);
    let right = product::<N>(others.map(|(base, exponent)| (base, -exponent)));
    (left, right)
}

/// The two sides of a ladder.
pub fn ladder<N: Notation>(ladder: &LadderFile) -> (String, String) {
    let order = ladder.order();
    let polylog = |k: u32| N::polylog(ladder.function(), order, &N::power(N::ALPHA, -i64::from(k)));
    let pi_log = |j: i64| {
        product::<N>([
            (N::PI.to_owned(), 2 * j),
            (N::LOG.to_owned(), i64::from(order) - 2 * j),
        ])
    };
    let terms = ladder.terms().iter().map(|(&k, c)| (c.clone(), polylog(k)));
    let products = (0..)
        .zip(ladder.pi_log())
        .map(|(j, b)| (b.clone(), pi_log(j)));
    (
        sum::<N>([(ladder.zeta().clone(), N::zeta(order))]),
        sum::<N>(terms.chain(products)),
    )
}
