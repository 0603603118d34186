//! The sets of arguments on which another program's function equals ours.

use polylog_mp::{Ball, ComplexBall};
use rug::Rational;

use crate::tree::{Constant, Formula, Function, Node};
use crate::value::Number;

/// An argument that this many digits cannot tell from a border counts as outside.
const DIGITS: u32 = 40;
const BITS: u32 = 256;
/// A precision of fewer digits than a double has may be meant to round the number.
const LONG: u32 = 15;

pub(super) struct Domain {
    /// Its name in `spellings.txt`.
    name: &'static str,
    /// What an argument in it "is".
    pub description: &'static str,
    /// Whether the argument is proven to lie in it.
    pub contains: fn(&Formula) -> bool,
}

const fn domain(
    name: &'static str,
    description: &'static str,
    contains: fn(&Formula) -> bool,
) -> Domain {
    Domain {
        name,
        description,
        contains,
    }
}

static DOMAINS: [Domain; 27] = [
    domain("real", "real", Formula::is_real),
    domain("nonreal", "not real", |z| !z.is_real()),
    domain("nonnegative", "real and not negative", is_nonnegative),
    domain("fraction", "a fraction", |z| z.rational().is_some()),
    domain("integer", "an integer", |z| integer(z).is_some()),
    domain(
        "noninteger",
        "no integer (zeta(3, 1) may be hurwitz(3, 1) or a multiple zeta value)",
        |z| integer(z).is_none(),
    ),
    domain("zero", "0", |z| integer(z).is_some_and(|n| n == 0)),
    domain("nonzero", "not 0", |z| integer(z).is_none_or(|n| n != 0)),
    domain("natural", "an integer from 0 on", is_natural),
    domain("unnatural", "no integer from 0 on", |z| !is_natural(z)),
    domain("positive", "a positive integer", |z| {
        integer(z).is_some_and(|n| n > 0)
    }),
    domain("long", "at least 15", |z| {
        integer(z).is_some_and(|n| n >= LONG)
    }),
    domain("odd", "odd", |z| integer(z).is_some_and(|n| n.is_odd())),
    domain("even", "even", |z| integer(z).is_some_and(|n| n.is_even())),
    domain("right", "zero or to the right of the imaginary axis", |z| {
        has(z, |z| z.re.is_positive() || z.is_real() && z.re.is_zero())
    }),
    domain(
        "off-negative-axis",
        "off the negative axis",
        is_off_negative_axis,
    ),
    domain("off-imaginary-axis", "off the imaginary axis", |z| {
        has(z, |z| z.is_real() || !z.re.contains_zero())
    }),
    domain("off-axis-below-1", "off the real axis below 1", |z| {
        has(z, |z| !z.im.contains_zero() || is_at_least(&z.re, 1))
    }),
    domain("off-real-cuts", "off the real axis beyond ±1", |z| {
        has(z, |z| !z.im.contains_zero() || is_within_one(&z.re))
    }),
    domain(
        "off-imaginary-cuts",
        "off the imaginary axis beyond ±i",
        |z| has(z, |z| !z.re.contains_zero() || is_within_one(&z.im)),
    ),
    domain("off-real-segment", "off the real axis between ±1", |z| {
        has(z, |z| !z.im.contains_zero() || is_beyond_one(&z.re))
    }),
    domain(
        "off-imaginary-segment",
        "off the imaginary axis between ±i",
        |z| has(z, |z| !z.re.contains_zero() || is_beyond_one(&z.im)),
    ),
    domain(
        "principal",
        "on the principal sheet, with -pi < im(z) <= pi",
        |z| {
            let half_turns = z.apply(Function::Im) / Constant::Pi.into();
            has(&half_turns, |t| {
                (&t.re + 1).is_positive() && is_at_least(&-&t.re, -1)
            })
        },
    ),
    domain("three", "3", |z| integer(z).is_some_and(|n| n == 3)),
    domain("from-2", "an integer from 2 on", |z| {
        integer(z).is_some_and(|n| n >= 2)
    }),
    domain("plain", "made of real numbers without functions", is_plain),
    domain("plus-0j", "a real number plus 0j", is_plus_zero_j),
];

pub(super) fn named(name: &str) -> Option<&'static Domain> {
    DOMAINS.iter().find(|domain| domain.name == name)
}

impl Formula {
    /// Whether the value is proven to be real.
    pub(crate) fn is_real(&self) -> bool {
        has(self, ComplexBall::is_real)
    }
}

pub(super) fn is_nonnegative(z: &Formula) -> bool {
    has(z, |z| z.is_real() && is_at_least(&z.re, 0))
}

pub(super) fn is_off_negative_axis(z: &Formula) -> bool {
    has(z, |z| !z.im.contains_zero() || is_at_least(&z.re, 0))
}

pub(super) fn integer(z: &Formula) -> Option<rug::Integer> {
    let value = z.rational().filter(Rational::is_integer)?;
    Some(value.into_numer_denom().0)
}

fn is_natural(z: &Formula) -> bool {
    integer(z).is_some_and(|n| n >= 0)
}

/// Whether the value has a property, with its decimals taken as exact.
fn has(z: &Formula, property: fn(&ComplexBall) -> bool) -> bool {
    match z.enclose(DIGITS, &|_| Rational::new()) {
        Ok(Number::Exact(re, im)) => property(&ComplexBall::from_rationals(&re, &im, BITS)),
        Ok(Number::Enclosed(ball)) => property(&ball),
        Err(_) => false,
    }
}

fn is_at_least(x: &Ball, bound: i32) -> bool {
    let excess = x - bound;
    excess.is_positive() || excess.is_zero()
}

fn is_beyond_one(x: &Ball) -> bool {
    is_at_least(x, 1) || is_at_least(&-x, 1)
}

fn is_within_one(x: &Ball) -> bool {
    is_at_least(x, -1) && is_at_least(&-x, -1)
}

/// Whether Python works the number out with no complex number, whose zero part could be −0.
pub(super) fn is_plain(z: &Formula) -> bool {
    !z.contains(|node| match node {
        Node::Constant(constant) => *constant == Constant::I,
        Node::Power(_, exponent) => integer(exponent).is_none(),
        Node::Integer(_) | Node::Decimal(_) | Node::Name(..) => false,
        node => !matches!(node, Node::Sum(_) | Node::Product(_)),
    })
}

/// `x + 0j`, whose imaginary part is +0.
fn is_plus_zero_j(z: &Formula) -> bool {
    let Node::Sum(terms) = z.node() else {
        return false;
    };
    let zero_j = Node::Product(vec![(false, 0.into()), (false, Constant::I.into())]);
    terms.split_last().is_some_and(|((minus, last), others)| {
        !minus && *last.node() == zero_j && others.iter().all(|(_, term)| is_plain(term))
    })
}
