//! The stored form of the families of one order. Each line starts with a word that says what it is.
//!
//! | line | meaning |
//! | --- | --- |
//! | `family Kummer` | starts a family |
//! | `q 1 0,-1` | a factor, 1 − sT: the coefficients of T^0, T^1, …, each a list of those of s^0, s^1, … |
//! | `f 2 4:-1 / 4:-1 5` | a term: the powers of the factors in f, and in 1 − f |
//! | `e 0:-4 1:-4 2` | an equation: the multiples of the terms |
//!
//! `4:-1` is a position, from 0, with its exponent or multiple. `:1` is left out.

use std::str::FromStr;

use super::{Equation, Factor, Family, Monomial, Term};

/// The families that consist of one equation of the same name.
const NAMED: [&str; 4] = ["inversion", "duplication", "Landen", "Kummer"];
const WELL_FORMED: &str = "the stored equations are well formed";

pub(super) fn families(text: &'static str, order: u32) -> Vec<Family> {
    let blocks = text.split("family ").skip(1);
    blocks.map(|block| family(block, order)).collect()
}

fn family(block: &'static str, order: u32) -> Family {
    let mut lines = block.lines();
    let name = lines.next().expect(WELL_FORMED);
    let (mut factors, mut terms, mut equations) = (Vec::new(), Vec::new(), Vec::new());
    for line in lines {
        match line.split_once(' ').expect(WELL_FORMED) {
            ("q", rest) => factors.push(factor(rest)),
            ("f", rest) => {
                let (function, complement) = rest.split_once('/').expect(WELL_FORMED);
                terms.push(Term {
                    function: pairs(function),
                    complement: pairs(complement),
                });
            }
            ("e", rest) => equations.push(Equation {
                name: NAMED.contains(&name).then_some(name),
                terms: pairs(rest),
            }),
            _ => unreachable!("{WELL_FORMED}"),
        }
    }
    Family {
        name,
        order,
        factors,
        terms,
        equations,
    }
}

fn factor(text: &str) -> Factor {
    let mut monomials = Vec::new();
    for (t, row) in (0..).zip(text.split(' ')) {
        for (s, coefficient) in (0..).zip(row.split(',').map(number)) {
            if coefficient != 0 {
                monomials.push(Monomial { coefficient, t, s });
            }
        }
    }
    Factor { monomials }
}

fn pairs<T: FromStr>(text: &str) -> Vec<(usize, T)> {
    let pair = |word: &str| {
        let (position, value) = word.split_once(':').unwrap_or((word, "1"));
        (number(position), number(value))
    };
    text.split_ascii_whitespace().map(pair).collect()
}

fn number<T: FromStr>(text: &str) -> T {
    text.parse().ok().expect(WELL_FORMED)
}
