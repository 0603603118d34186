//! Functional equations of the polylogarithms of orders 3 to 7.
//!
//! The *symbol* of order n of a formal sum Ξ = Σ c·\[f\] of rational functions is
//! Σ c·f^(n−2) ⊗ (f ∧ (1 − f)), with signs ignored. If it is 0, then Ξ(u) − Ξ(v) is a relation among
//! polylogarithms of order n for all points u and v. A [`Family`] is a basis of all such sums over some
//! set of functions of T, and perhaps of a parameter s.
//!
//! | family | orders | functions |
//! | --- | --- | --- |
//! | `inversion` | 3 to 7 | T and 1/T |
//! | `duplication` | 3 to 7 | ±T and T² |
//! | `Landen` | 3 | T, 1 − T and 1 − 1/T |
//! | `Kummer` | 3 to 5 | 9, 20 and 33 products of powers of T, 1 − T, s and 1 − s |
//! | `A` | 3 to 5 | products of powers of 2, 3, T, 1 − T and 1 + T, to degree 8 |
//! | `B` | 3 to 7 | of 2, 3, T, 1 − T and 1 − T + T², to degree 14; from order 6 on, to degree 24, without 2 and 3 |
//! | `H` | 3 to 7 | of T, 1 − T, 1 + T and 1 − T + T², to degree 12 |
//! | `G` | 4 to 6 | of T and 1 − T, to degree 5, times each 2^a·3^b with a from −5 to 5 and b from −3 to 3 |
//! | `E` | 4 | of T, 1 − T, 1 + T, 1 + T − T² and 1 − T − T², to degree 6 |
//!
//! The first four have one equation each. The others leave out squares, which duplication accounts for.
//! Each function is taken with both signs, and its value at T = 0 may be a term too.
//! The example `equations` finds them all by linear algebra, and `cargo xtask equations` stores them.
//! No proof rests on that: a certificate states each equation that it uses, and the check tests it.
//!
//! ```
//! let families = polylog_proof::equations::families(5);
//! let kummer = families.iter().find(|family| family.name == "Kummer").unwrap();
//! assert!(kummer.has_parameter() && kummer.equations[0].terms.len() == 33);
//! ```

mod read;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};

use malachite::Integer;
use once_cell::race::OnceBox;
pub use verify::proof::Powers;
use verify::proof::RationalEquation;

const MIN_ORDER: u32 = 3;
/// The highest order that has families.
pub const MAX_ORDER: u32 = 7;

const TEXTS: [&str; (MAX_ORDER - MIN_ORDER + 1) as usize] = [
    include_str!("order3.txt"),
    include_str!("order4.txt"),
    include_str!("order5.txt"),
    include_str!("order6.txt"),
    include_str!("order7.txt"),
];

/// The families of an order, which are read on first use. Those whose equation has a name come first.
/// There are none below order 3, or above [`MAX_ORDER`].
pub fn families(order: u32) -> &'static [Family] {
    static FAMILIES: [OnceBox<Vec<Family>>; TEXTS.len()] = [const { OnceBox::new() }; _];
    if !(MIN_ORDER..=MAX_ORDER).contains(&order) {
        return &[];
    }
    let position = (order - MIN_ORDER) as usize;
    FAMILIES[position].get_or_init(|| Box::new(read::families(TEXTS[position], order)))
}

/// Functional equations of one order, with the terms that they share.
#[derive(Clone, Debug)]
pub struct Family {
    /// Its name in the table [above](self).
    pub name: &'static str,
    /// The order n of the polylogarithm.
    pub order: u32,
    /// −1, primes and irreducible polynomials. Those that occur in some f come first.
    pub factors: Vec<Factor>,
    /// The functions, with the lowest degree first.
    pub terms: Vec<Term>,
    /// Independent equations, with the shortest first.
    pub equations: Vec<Equation>,
}

/// A polynomial in Z\[T, s\].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factor {
    /// Those that are not 0, by rising powers of T and then of s.
    pub monomials: Vec<Monomial>,
}

/// A multiple of a power of T and a power of s.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Monomial {
    /// The multiple.
    pub coefficient: i64,
    /// The exponent of T.
    pub t: u32,
    /// The exponent of s.
    pub s: u32,
}

/// A rational function f, as powers of the [factors](Family::factors).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    /// f.
    pub function: Powers,
    /// 1 − f.
    pub complement: Powers,
}

/// A formal sum whose symbol is 0, constants included.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Equation {
    /// What the literature calls it, if anything.
    pub name: Option<&'static str>,
    /// Positions of [terms](Family::terms), with coprime coefficients.
    pub terms: Vec<(usize, i64)>,
}

impl Family {
    /// Whether s occurs.
    pub fn has_parameter(&self) -> bool {
        let mut monomials = self.factors.iter().flat_map(|factor| &factor.monomials);
        monomials.any(|monomial| monomial.s > 0)
    }

    /// Σ c·`equations[j]` over the pairs (j, c), as a certificate states it: with only the terms and
    /// factors that it uses. It keeps the name of a single equation.
    pub fn combination(&self, multiples: &[(usize, Integer)]) -> RationalEquation {
        let mut sum: BTreeMap<usize, Integer> = BTreeMap::new();
        for (equation, multiple) in multiples {
            for &(term, c) in &self.equations[*equation].terms {
                *sum.entry(term).or_default() += multiple * Integer::from(c);
            }
        }
        sum.retain(|_, c| *c != 0);
        let terms = sum.keys().map(|&term| &self.terms[term]);
        let powers = terms.flat_map(|term| term.function.iter().chain(&term.complement));
        let used = Vec::from_iter(BTreeSet::from_iter(powers.map(|power| power.0)));
        let renumbered = |powers: &Powers| {
            let power = |&(j, exponent)| (used.partition_point(|&k| k < j), exponent);
            powers.iter().map(power).collect()
        };

        let mut stated = RationalEquation::default();
        stated.order = self.order;
        if let [(equation, _)] = multiples {
            stated.name = self.equations[*equation].name.map(String::from);
        }
        stated.factors = used.iter().map(|&j| self.factors[j].table()).collect();
        for (term, c) in sum {
            let term = &self.terms[term];
            let (function, complement) = (renumbered(&term.function), renumbered(&term.complement));
            stated.terms.push((c.to_string(), function, complement));
        }
        stated
    }
}

impl Factor {
    /// The coefficient of T^i·s^k is at `[i][k]`.
    fn table(&self) -> Vec<Vec<i64>> {
        let mut table = Vec::new();
        for monomial in &self.monomials {
            table.resize(monomial.t as usize + 1, vec![0]);
            let row = &mut table[monomial.t as usize];
            row.resize(monomial.s as usize + 1, 0);
            row[monomial.s as usize] = monomial.coefficient;
        }
        table
    }
}
