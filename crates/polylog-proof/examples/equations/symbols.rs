//! The kernel of the symbol \[f\] ↦ f^(n−2) ⊗ (f ∧ (1 − f)), on the span of some functions.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use crate::bivariate::Bivariate;
use crate::functions::Function;
use crate::modular::{self, PRIME, Sparse, mul, mul_add, negative, power, residue};

/// A factor that more terms share is not used to prune them: it would cost more than it saves.
const MOST_SHARERS: usize = 200;
/// The position of the factor −1, which the symbol ignores.
const SIGN: usize = 0;

/// Positions of factors, with their exponents.
pub(crate) type Powers = BTreeMap<usize, i32>;

/// A function f, and 1 − f.
pub(crate) struct Term {
    pub function: Powers,
    pub complement: Powers,
    /// Whether f depends on T, and whether on s.
    variables: [bool; 2],
}

/// Functions in factored form, with the lowest degree first.
pub(crate) struct Span {
    pub factors: Vec<Bivariate>,
    pub terms: Vec<Term>,
    random: SmallRng,
}

/// Factors each polynomial once, and numbers the factors.
#[derive(Default)]
struct Factoriser {
    factors: Vec<Bivariate>,
    positions: HashMap<Bivariate, usize>,
    known: HashMap<Bivariate, Powers>,
}

impl Factoriser {
    fn powers(&mut self, polynomial: &Bivariate) -> Powers {
        if !self.known.contains_key(polynomial) {
            let mut powers = Powers::new();
            for (factor, multiplicity) in polynomial.factors() {
                let position = self.positions.entry(factor.clone()).or_insert_with(|| {
                    self.factors.push(factor);
                    self.factors.len() - 1
                });
                powers.insert(*position, multiplicity as i32);
            }
            self.known.insert(polynomial.clone(), powers);
        }
        self.known[polynomial].clone()
    }

    fn quotient(&mut self, above: &Bivariate, below: &Bivariate) -> Powers {
        let mut powers = self.powers(above);
        for (position, exponent) in self.powers(below) {
            *powers.entry(position).or_default() -= exponent;
        }
        powers.entry(SIGN).and_modify(|exponent| *exponent &= 1);
        powers.retain(|_, exponent| *exponent != 0);
        powers
    }
}

impl Span {
    pub(crate) fn new(functions: &[Function]) -> Self {
        let mut factoriser = Factoriser::default();
        factoriser.powers(&Bivariate::constant(-1));
        let mut terms = Vec::new();
        for function @ Function(a, b) in functions {
            let ((i, k), (j, l)) = (a.degrees(), b.degrees());
            let term = Term {
                function: factoriser.quotient(a, b),
                complement: factoriser.quotient(&(b - a), b),
                variables: [i + j > 0, k + l > 0],
            };
            let height = a.first().abs().max(b.first().abs());
            let count = term.variables.iter().filter(|&&occurs| occurs).count();
            terms.push(((count, function.degree(), height), term));
        }
        terms.sort_by_key(|term| term.0);
        Self {
            factors: factoriser.factors,
            terms: terms.into_iter().map(|term| term.1).collect(),
            random: SmallRng::seed_from_u64(0),
        }
    }

    /// Keeps the terms in which 1 − f has no factors but those of some function, and those `allowed`.
    pub(crate) fn restrict(&mut self, allowed: &[Bivariate]) {
        let inner = self.inner_factors();
        let is_allowed = |j: &usize| inner.contains(j) || allowed.contains(&self.factors[*j]);
        (self.terms).retain(|term| term.complement.keys().all(is_allowed));
    }

    /// A short basis of the equations of an order, shortest first. Those that lack a variable of the
    /// span are left out. Orders must be asked for in rising order, as terms are dropped.
    pub(crate) fn equations(&mut self, order: u32) -> Vec<Vec<(usize, i64)>> {
        while self.prune(order) {}
        let mut basis = modular::kernel(|| {
            let [a, b] = [(); 2].map(|()| self.functional());
            let symbol = |term: &Term| {
                let (f, g) = (&term.function, &term.complement);
                let wedge = mul_add(a(f), b(g), negative(mul(a(g), b(f))));
                mul(power(a(f), order - 2), wedge)
            };
            self.terms.iter().map(symbol).collect()
        });
        modular::shorten(&mut basis);
        let all = self.terms.last().map(|term| term.variables);
        basis.retain(|equation| {
            equation
                .keys()
                .any(|&j| Some(self.terms[j].variables) == all)
        });
        let lift = |equation: &Sparse| modular::integers(equation).expect("coefficients are small");
        basis.iter().map(lift).collect()
    }

    /// A factor q that is in no function must cancel by itself: Σ c·v_q(1 − f)·f^(n−1) = 0. Drops the
    /// terms that can have no part in that, and says whether there were any.
    fn prune(&mut self, order: u32) -> bool {
        let inner = self.inner_factors();
        let mut sharers: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (k, term) in self.terms.iter().enumerate() {
            for &j in term.complement.keys().filter(|j| !inner.contains(j)) {
                sharers.entry(j).or_default().push(k);
            }
        }
        let mut groups = Vec::from_iter(sharers.into_values());
        groups.sort_by_key(Vec::len);
        let mut dropped = BTreeSet::new();
        for mut group in groups {
            group.retain(|k| !dropped.contains(k));
            if group.len() > MOST_SHARERS {
                continue;
            }
            let relations = modular::kernel(|| {
                let a = self.functional();
                let value = |&k: &usize| power(a(&self.terms[k].function), order - 1);
                group.iter().map(value).collect()
            });
            let is_used = |i| relations.iter().any(|relation| relation.contains_key(&i));
            dropped.extend((0..group.len()).filter(|&i| !is_used(i)).map(|i| group[i]));
        }
        let mut positions = 0..;
        (self.terms).retain(|_| positions.next().is_some_and(|k| !dropped.contains(&k)));
        !dropped.is_empty()
    }

    /// The sign, and the factors of the functions.
    fn inner_factors(&self) -> BTreeSet<usize> {
        let functions = self.terms.iter().map(|term| &term.function);
        functions
            .flat_map(Powers::keys)
            .copied()
            .chain([SIGN])
            .collect()
    }

    /// A random linear form in the exponents, which ignores the sign.
    fn functional(&mut self) -> impl Fn(&Powers) -> u64 + use<> {
        let seed: u64 = self.random.random();
        let weight =
            move |j: usize| SmallRng::seed_from_u64(seed ^ j as u64).random_range(0..PRIME);
        move |powers| {
            let counted = powers.iter().filter(|power| *power.0 != SIGN);
            counted.fold(0, |sum, (&j, &e)| mul_add(weight(j), residue(e), sum))
        }
    }
}
