//! The families: the functions of each, and its orders.

use std::ops::RangeInclusive;

use crate::bivariate::Bivariate;
use crate::functions::{Function, Scales, products, signed, values_at_zero, without_squares};
use crate::symbols::Span;

pub(crate) const ORDERS: RangeInclusive<u32> = 3..=7;

/// Functions among which all equations are sought.
pub(crate) struct Family {
    pub name: &'static str,
    pub orders: RangeInclusive<u32>,
    pub span: fn() -> Span,
}

/// Those with one equation of that name come first.
pub(crate) const FAMILIES: &[Family] = &[
    family("inversion", ORDERS, inversion),
    family("duplication", ORDERS, duplication),
    family("Landen", 3..=3, landen),
    family("Kummer", 3..=3, || kummer(3, &[4, 5])),
    family("Kummer", 4..=4, || kummer(4, &[0, 1, 2, 5])),
    family("Kummer", 5..=5, || kummer(4, &[0, 1, 2, 3, 4, 5])),
    family("A", 3..=5, || one_variable(&[&[1, 1]], 8, Scales::Smooth)),
    family("B", 3..=5, || {
        one_variable(&[&[1, -1, 1]], 14, Scales::Smooth)
    }),
    family("B", 6..=7, || {
        one_variable(&[&[1, -1, 1]], 24, Scales::Signs)
    }),
    family("H", 3..=7, || {
        one_variable(&[&[1, 1], &[1, -1, 1]], 12, Scales::Signs)
    }),
    family("G", 4..=6, || one_variable(&[], 5, Scales::Box)),
    family("E", 4..=4, || {
        one_variable(&[&[1, 1], &[1, 1, -1], &[1, -1, -1]], 6, Scales::Signs)
    }),
];

const fn family(name: &'static str, orders: RangeInclusive<u32>, span: fn() -> Span) -> Family {
    Family { name, orders, span }
}

/// The polynomial in T with these coefficients, the constant first.
fn in_t(coefficients: &[i64]) -> Bivariate {
    let monomials = (0..)
        .zip(coefficients)
        .map(|(i, &c)| Bivariate::monomial(c, i, 0));
    monomials.fold(Bivariate::default(), |sum, monomial| &sum + &monomial)
}

fn inversion() -> Span {
    let t = Function(in_t(&[0, 1]), in_t(&[1]));
    Span::new(&[t.inverse(), t])
}

fn duplication() -> Span {
    Span::new(&signed(&products(&[&in_t(&[0, 1])], 2)))
}

fn landen() -> Span {
    Span::new(&signed(&products(&[&in_t(&[0, 1]), &in_t(&[1, -1])], 1)))
}

/// Products of T, 1 − T, s and 1 − s. Their complements may have some of the six factors that vanish
/// where T is an image of s under the anharmonic group.
fn kummer(degree: u32, chosen: &[usize]) -> Span {
    let (one, t, u) = (in_t(&[1]), in_t(&[0, 1]), in_t(&[1, -1]));
    let (s, v) = (t.transposed(), u.transposed());
    let six = [
        &u - &s,
        &one - &(&t * &v),
        &one - &(&s * &u),
        &one - &(&u * &v),
        &s - &t,
        &one - &(&t * &s),
    ];
    let mut span = Span::new(&signed(&products(&[&t, &s, &u, &v], degree)));
    span.restrict(&Vec::from_iter(chosen.iter().map(|&k| six[k].clone())));
    span
}

/// Products of T, 1 − T and the `others`.
fn one_variable(others: &[&[i64]], degree: u32, scales: Scales) -> Span {
    let base = Vec::from_iter(
        [&[0, 1][..], &[1, -1]]
            .iter()
            .chain(others)
            .map(|q| in_t(q)),
    );
    let mut functions = without_squares(&products(&Vec::from_iter(&base), degree), scales);
    functions.extend(values_at_zero(&functions));
    Span::new(&functions)
}
