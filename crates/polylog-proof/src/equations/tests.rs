use std::collections::{BTreeMap, BTreeSet};

use malachite::base::num::arithmetic::traits::{Pow, Reciprocal};
use malachite::{Integer, Rational};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::*;

fn all() -> impl Iterator<Item = &'static Family> {
    (MIN_ORDER..=MAX_ORDER).flat_map(families)
}

fn named(name: &str, order: u32) -> &'static Family {
    let mut families = families(order).iter();
    families.find(|family| family.name == name).unwrap()
}

/// The values of f and of 1 − f, for each term.
fn values(family: &Family, t: &Rational, s: &Rational) -> Vec<[Rational; 2]> {
    let monomial = |m: &Monomial| {
        Rational::from(m.coefficient) * t.pow(u64::from(m.t)) * s.pow(u64::from(m.s))
    };
    let factor = |factor: &Factor| factor.monomials.iter().map(monomial).sum();
    let factors: Vec<Rational> = family.factors.iter().map(factor).collect();
    let product = |powers: &Powers| {
        let powers = powers.iter().map(|&(j, e)| (&factors[j]).pow(i64::from(e)));
        powers.product()
    };
    let pair = |term: &Term| [&term.function, &term.complement].map(product);
    family.terms.iter().map(pair).collect()
}

fn generic_point() -> [Rational; 2] {
    [(1009, 37), (-53, 2003)].map(|(p, q)| Rational::from_signeds(p, q))
}

#[test]
fn each_function_and_its_complement_add_up_to_one() {
    let [t, s] = generic_point();
    for family in all() {
        for [f, complement] in values(family, &t, &s) {
            assert_eq!(f + complement, 1, "{} {}", family.name, family.order);
        }
    }
}

/// The symbol is paired with two random linear forms, in integers.
#[test]
fn each_symbol_is_zero() {
    let mut random = SmallRng::seed_from_u64(1);
    for family in all() {
        let weights = |factor: &Factor| match factor.monomials[..] {
            [
                Monomial {
                    coefficient: -1,
                    t: 0,
                    s: 0,
                },
            ] => [0, 0],
            _ => [(); 2].map(|()| i64::from(random.random::<i32>())),
        };
        let weights = Vec::from_iter(family.factors.iter().map(weights));
        let form = |powers: &Powers, k: usize| {
            let parts = powers.iter().map(|&(j, e)| weights[j][k] * i64::from(e));
            Integer::from(parts.sum::<i64>())
        };
        let symbol = |term: &Term| {
            let (f, g) = (&term.function, &term.complement);
            let wedge = form(f, 0) * form(g, 1) - form(f, 1) * form(g, 0);
            form(f, 0).pow(u64::from(family.order - 2)) * wedge
        };
        let symbols = Vec::from_iter(family.terms.iter().map(symbol));
        assert!(symbols.iter().any(|symbol| *symbol != 0));
        for equation in &family.equations {
            let parts = (equation.terms.iter()).map(|&(k, c)| &symbols[k] * Integer::from(c));
            assert_eq!(
                parts.sum::<Integer>(),
                0,
                "{} {}",
                family.name,
                family.order
            );
        }
    }
}

/// A formal sum of an order, up to inversion.
fn formal(order: u32, terms: impl IntoIterator<Item = (i64, Rational)>) -> BTreeMap<Rational, i64> {
    let sign = (-1_i64).pow(order - 1);
    let inside = |(c, z): (i64, Rational)| match &z * &z > 1 {
        true => (z.reciprocal(), sign * c),
        false => (z, c),
    };
    terms.into_iter().map(inside).collect()
}

/// Whether the family's one equation is ± this sum, at T = x and s = y.
fn is_equation(family: &Family, sum: Vec<(i64, Rational)>) -> bool {
    let [x, y] = generic_point();
    let values = values(family, &x, &y);
    let ours = |sign: i64| {
        let terms = family.equations[0].terms.iter();
        formal(
            family.order,
            terms.map(|&(k, c)| (sign * c, values[k][0].clone())),
        )
    };
    family.equations.len() == 1 && [ours(1), ours(-1)].contains(&formal(family.order, sum))
}

#[test]
fn the_named_equations_are_the_classical_ones() {
    let [x, y] = generic_point();
    let (xi, eta) = (Rational::from(1) - &x, Rational::from(1) - &y);
    // c·[±x^i·y^j·ξ^k·η^l]
    let term = |c: i64, sign: i64, exponents: [i64; 4]| {
        let powers = [&x, &y, &xi, &eta].into_iter().zip(exponents);
        (
            c,
            powers.map(|(z, e)| z.pow(e)).product::<Rational>() * Rational::from(sign),
        )
    };
    for order in MIN_ORDER..=MAX_ORDER {
        let c = 1 << (order - 1);
        let duplication = [(1, 1, 2), (-c, 1, 1), (-c, -1, 1)];
        let duplication = duplication.map(|(c, sign, e)| term(c, sign, [e, 0, 0, 0]));
        assert!(is_equation(named("duplication", order), duplication.into()));
    }
    let landen = [(1, 1, 0), (1, 0, 1), (-1, 1, -1)];
    let landen = landen.map(|(sign, i, k)| term(1, sign, [i, 0, k, 0]));
    assert!(is_equation(named("Landen", 3), landen.into()));

    let third = vec![
        term(1, 1, [1, 1, 0, 0]),
        term(1, 1, [1, -1, 0, 0]),
        term(1, 1, [1, -1, -2, 2]),
        term(-2, 1, [1, 0, 0, 0]),
        term(-2, 1, [0, 1, 0, 0]),
        term(-2, 1, [0, 0, 1, -1]),
        term(-2, 1, [1, -1, -1, 1]),
        term(-2, -1, [1, 0, -1, 1]),
        term(-2, -1, [0, 1, 1, -1]),
    ];
    assert!(is_equation(named("Kummer", 3), third));

    let mut fourth = vec![term(-6, 1, [1, 1, 0, 0]), term(-6, 1, [1, 1, -1, -1])];
    let halves = [
        (1, -1, [2, 1, -1, 1]),
        (1, 1, [2, 1, -1, -2]),
        (-6, -1, [1, 1, 0, -1]),
        (-3, 1, [1, 0, 0, 1]),
        (-3, 1, [1, 0, 0, -1]),
        (-3, -1, [1, 0, -1, 1]),
        (-3, -1, [1, 0, -1, -1]),
        (6, 1, [1, 0, 0, 0]),
        (6, -1, [1, 0, -1, 0]),
    ];
    for (c, sign, [i, j, k, l]) in halves {
        fourth.extend([term(c, sign, [i, j, k, l]), term(c, sign, [j, i, l, k])]);
    }
    assert!(is_equation(named("Kummer", 4), fourth));

    let fifth = &named("Kummer", 5).equations[0].terms;
    let count = |size: i64| fifth.iter().filter(|term| term.1.abs() == size).count();
    assert_eq!([1, 9, 18].map(count), [9, 18, 6]);
}

#[test]
fn families_are_in_the_promised_order() {
    assert!(families(2).is_empty() && families(MAX_ORDER + 1).is_empty());
    for family in all() {
        assert!(
            family
                .equations
                .is_sorted_by_key(|equation| equation.terms.len())
        );
        let functions = family.terms.iter().flat_map(|term| &term.function);
        let inner = BTreeSet::from_iter(functions.map(|power| power.0));
        assert!(inner.iter().copied().eq(0..inner.len()));
    }
}

/// The formal sum of a certificate's equation, at the generic point.
fn stated_sum(stated: &RationalEquation) -> BTreeMap<Rational, i64> {
    let [t, s] = generic_point();
    let horner = |values: Vec<Rational>, x: &Rational| {
        (values.into_iter().rev()).fold(Rational::from(0), |sum, c| sum * x + c)
    };
    let row = |row: &Vec<i64>| horner(row.iter().map(|&c| c.into()).collect(), &s);
    let factor = |j: usize| horner(stated.factors[j].iter().map(row).collect(), &t);
    let product = |powers: &Powers| -> Rational {
        (powers.iter().map(|&(j, e)| factor(j).pow(i64::from(e)))).product()
    };
    let term = |(c, f, complement): &(String, Powers, Powers)| {
        assert_eq!(product(f) + product(complement), 1);
        (product(f), c.parse().unwrap())
    };
    stated.terms.iter().map(term).collect()
}

#[test]
fn a_combination_is_stated_with_its_own_factors() {
    let [t, s] = generic_point();
    for family in all() {
        let last = family.equations.len() - 1;
        let multiples = [(0, 3), (last / 2, 1), (last, -2)];
        let (values, mut expected) = (values(family, &t, &s), BTreeMap::new());
        for (equation, multiple) in multiples {
            for &(term, c) in &family.equations[equation].terms {
                *expected.entry(values[term][0].clone()).or_default() += multiple * c;
            }
        }
        expected.retain(|_, c| *c != 0);
        let stated = family.combination(&multiples.map(|(j, c)| (j, c.into())));
        assert_eq!((stated_sum(&stated), stated.name), (expected, None));
    }
    let kummer = named("Kummer", 3).combination(&[(0, 1.into())]);
    assert_eq!((kummer.name.as_deref(), kummer.order), (Some("Kummer"), 3));
    assert!(named("A", 3).combination(&[(0, 1.into())]).factors.len() < 10);
}
