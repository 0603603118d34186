//! Taking distribution relations out of a formal sum, before five-term relations are sought for the rest.
//!
//! For a prime p and a root of unity ζ of order p, the relation is D_p(z) = [z^p] − p Σ [ζ^k z]. Those of
//! other orders are sums of these.

use std::collections::{HashMap, HashSet};

use formula_mp::Formula;
use malachite::base::num::logic::traits::SignificantBits;
use poly_z::{FieldElement, StemField};
use rug::ops::Pow;
use rug::{Integer, Rational};
use verify::proof::elimination::{Combination, add, eliminate};
use verify::proof::{FunctionalEquation, Section};

use super::placement::Sum;
use super::unity::{Roots, roots_of_unity};
use crate::Error;

/// The points of one relation may lead to another. This is followed so many times, which reaches the order 2^7.
const ROUNDS: usize = 7;
/// With more bits than this in a coefficient, the search may fail to factor the norms of a point. It then misses
/// even a duplication, such as that of ((2 + i)/3)^50.
const LONG_BITS: u64 = 48;
/// A sum with such a point is tried as one of duplications alone if it has at most this many terms. Ladders have more.
const FEW_TERMS: usize = 12;

/// D_`prime`(`point`), and its orbits.
struct Relation<'a> {
    prime: u32,
    point: FieldElement<'a>,
    row: Combination<usize>,
}

/// A sum as the `rest` plus some multiples of relations.
#[derive(Clone)]
struct Reduction {
    rest: Combination<usize>,
    multiples: Combination<usize>,
}

/// The orbits of points under z ↦ 1/z and z ↦ 1 − z.
struct Orbits<'a> {
    one: FieldElement<'a>,
    /// The three points of each orbit that have the sign +1. The others are their reciprocals.
    even: Vec<[FieldElement<'a>; 3]>,
    /// Each point's orbit and sign. The sign is 0 in the orbit of 1/2.
    points: HashMap<FieldElement<'a>, (usize, i32)>,
}

/// Writes into `section` the distribution relations that shorten a `sum`, and gives what is left of it.
pub(super) fn take_out<'a>(
    sum: Sum<'a>,
    field: &'a StemField,
    generator: &Formula,
    section: &mut Section,
) -> Result<Sum<'a>, Error> {
    // Such a field has no root of unity but ±1, and duplication is a single five-term relation.
    let polynomial = field.polynomial();
    let is_tall = sum.len() <= FEW_TERMS && sum.iter().any(|(_, z)| is_long(z));
    if !is_tall && polynomial.real_roots().is_ok_and(|roots| !roots.is_empty()) {
        return Ok(sum);
    }
    let mut orbits = Orbits::new(field);
    let whole = orbits.row(sum.iter().cloned());
    let roots = roots_of_unity(field, generator, &Vec::from_iter(orbits.points.keys()))?;
    if !is_tall && roots.len() == 2 {
        return Ok(sum);
    }
    let mut orders = HashMap::new();
    for (t, root) in &roots {
        orders.extend(orbits.look_up(root).map(|(orbit, _)| (orbit, t.denom())));
    }
    let relations = relations(&mut orbits, &roots);

    // Of the points that are left, the best are the sum's own, or roots of unity of low order.
    let rank = |orbit| (orders.get(&orbit), !whole.contains_key(&orbit));
    let greedy = greedily(whole.clone(), &relations);
    let linear = linearly(&greedy, &relations, orbits.even.len(), rank);
    let best = if linear.rest.len() < greedy.rest.len() {
        linear
    } else {
        greedy
    };
    let is_odd = |&position: &usize| relations[position].prime > 2;
    if !best.rest.is_empty() && !best.multiples.keys().any(is_odd) {
        return Ok(sum);
    }
    write(&best.multiples, &relations, &roots, section);
    let term = |(orbit, c): (usize, Rational)| (c, orbits.even[orbit][0].clone());
    Ok(best.rest.into_iter().map(term).collect())
}

fn is_long(z: &FieldElement<'_>) -> bool {
    let sizes = z.numerator().coefficients().iter();
    let bits = sizes.map(SignificantBits::significant_bits);
    bits.fold(z.denominator().significant_bits(), u64::max) > LONG_BITS
}

/// The relations that have at least half of their points among the `orbits`, which gain the other points.
fn relations<'a>(orbits: &mut Orbits<'a>, roots: &Roots<'a>) -> Vec<Relation<'a>> {
    let order = roots.len() as u32;
    let is_prime = |p: &u32| (2..*p).all(|q| !p.is_multiple_of(q));
    let primes = Vec::from_iter(
        (2..=order)
            .filter(|&p| order.is_multiple_of(p))
            .filter(is_prime),
    );
    let (mut relations, mut used) = (Vec::new(), HashSet::new());
    for _ in 0..ROUNDS {
        let known = relations.len();
        for point in orbits.even.concat() {
            for &prime in &primes {
                if used.contains(&(prime, point.clone())) {
                    continue;
                }
                let Some(terms) = orbits.near_terms(&point, prime, roots) else {
                    continue;
                };
                used.extend(
                    terms[..prime as usize]
                        .iter()
                        .map(|term| (prime, term.1.clone())),
                );
                let (point, row) = (point.clone(), orbits.row(terms));
                relations.push(Relation { prime, point, row });
            }
        }
        if relations.len() == known {
            break;
        }
    }
    relations
}

/// Subtracts, again and again, the multiple of a relation that leaves the fewest orbits.
fn greedily(mut rest: Combination<usize>, relations: &[Relation<'_>]) -> Reduction {
    let mut multiples = Combination::new();
    loop {
        let mut best = None;
        for (position, Relation { row, .. }) in relations.iter().enumerate() {
            let ratio = |(orbit, c)| Some(Rational::from(rest.get(orbit)? / c));
            let mut ratios = Vec::from_iter(row.iter().filter_map(ratio));
            let new = row.len() - ratios.len();
            ratios.sort();
            for equal in ratios.chunk_by(|a, b| a == b) {
                let gain = equal.len().saturating_sub(new);
                if gain > best.as_ref().map_or(0, |(most, _, _)| *most) {
                    best = Some((gain, position, equal[0].clone()));
                }
            }
        }
        let Some((_, position, multiple)) = best else {
            return Reduction { rest, multiples };
        };
        for (&orbit, c) in &relations[position].row {
            add(&mut rest, orbit, -multiple.clone() * c);
        }
        add(&mut multiples, position, multiple);
    }
}

/// Goes on by elimination, the orbits of highest `rank` first. It leaves nothing of a sum of relations.
fn linearly<R: Ord>(
    start: &Reduction,
    relations: &[Relation<'_>],
    orbits: usize,
    rank: impl Fn(usize) -> R,
) -> Reduction {
    // After the orbits comes a symbol for each relation, which stands for its row.
    let definition = |(position, relation): (usize, &Relation<'_>)| {
        let mut row = relation.row.clone();
        row.insert(orbits + position, (-1).into());
        row
    };
    let definitions = Vec::from_iter(relations.iter().enumerate().map(definition));
    let rank = |symbol| ((symbol < orbits).then(|| rank(symbol)), symbol);
    let forms = eliminate(orbits + relations.len(), &definitions, rank);
    let (mut rest, mut multiples) = (Combination::new(), start.multiples.clone());
    for (&orbit, c) in &start.rest {
        for (&symbol, d) in &forms[orbit] {
            match symbol.checked_sub(orbits) {
                Some(position) => add(&mut multiples, position, c.clone() * d),
                None => add(&mut rest, symbol, c.clone() * d),
            }
        }
    }
    Reduction { rest, multiples }
}

/// D₂(z) is −R(z, z²). For an odd prime, D_p(z) is the difference D_p(z) − D_p(0) of a functional equation.
fn write(
    multiples: &Combination<usize>,
    relations: &[Relation<'_>],
    roots: &Roots<'_>,
    section: &mut Section,
) {
    let mut equations = std::collections::BTreeMap::new();
    for (&position, c) in multiples {
        let Relation { prime, point, .. } = &relations[position];
        if *prime == 2 {
            let texts = [
                (-c.clone()).to_string(),
                point.to_string(),
                point.pow(2).to_string(),
            ];
            section.five_term.push(texts);
        } else {
            let equation = equations
                .entry(prime)
                .or_insert_with(|| equation(2, *prime, &roots[&Rational::from((1, *prime))]));
            equation
                .differences
                .push([c.to_string(), point.to_string(), "0".into()]);
        }
    }
    section.functional_equations.extend(equations.into_values());
}

/// \[T^p\] − p^(n − 1) Σ \[ζ^k·T\] at the `order` n, with the factors ζ, T and each 1 − ζ^k·T.
pub fn equation(order: u32, prime: u32, zeta: &FieldElement<'_>) -> FunctionalEquation {
    let one = zeta.pow(0);
    let (zero, multiple) = (
        &one - &zeta.pow(prime),
        -Integer::from(prime).pow(order - 1),
    );
    let mut equation = FunctionalEquation::default();
    equation.factors = vec![vec![zeta.to_string()], vec!["0".into(), "1".into()]];
    let all = Vec::from_iter((0..prime as usize).map(|k| (2 + k, 1)));
    equation
        .terms
        .push(("1".into(), vec![(1, prime as i32)], all.clone()));
    for (k, complement) in (0..prime).zip(all) {
        let slope = &zero - &zeta.pow(k);
        equation.factors.push(vec!["1".into(), slope.to_string()]);
        let mut f = vec![(0, k as i32), (1, 1)];
        f.retain(|power| power.1 != 0);
        equation
            .terms
            .push((multiple.to_string(), f, vec![complement]));
    }
    equation
}

impl<'a> Orbits<'a> {
    fn new(field: &'a StemField) -> Self {
        Self {
            one: field.integer(1),
            even: Vec::new(),
            points: HashMap::new(),
        }
    }

    /// The orbit and the sign of a point, unless it is 1.
    fn look_up(&mut self, z: &FieldElement<'a>) -> Option<(usize, i32)> {
        if !self.points.contains_key(z) {
            let rest = &self.one - z;
            let (over_z, over_rest) = (z.inverse()?, rest.inverse()?);
            let odd = [&self.one - &over_rest, over_z.clone(), rest];
            let even = [z.clone(), over_rest, &self.one - &over_z];
            let (orbit, sign) = (self.even.len(), i32::from(!odd.contains(z)));
            self.points.extend(odd.map(|point| (point, (orbit, -sign))));
            self.points
                .extend(even.clone().map(|point| (point, (orbit, sign))));
            self.even.push(even);
        }
        Some(self.points[z])
    }

    fn row(
        &mut self,
        terms: impl IntoIterator<Item = (Rational, FieldElement<'a>)>,
    ) -> Combination<usize> {
        let mut row = Combination::new();
        for (c, z) in terms {
            if let Some((orbit, sign)) = self.look_up(&z) {
                add(&mut row, orbit, c * sign);
            }
        }
        row
    }

    /// The terms of D_p(z), with z^p as the last, unless more than p/2 of them are new.
    fn near_terms(&self, z: &FieldElement<'a>, prime: u32, roots: &Roots<'a>) -> Option<Sum<'a>> {
        let (mut terms, mut new) = (Vec::new(), 0);
        for k in 0..=prime {
            let (c, point) = if k < prime {
                (
                    -Rational::from(prime),
                    z * &roots[&Rational::from((k, prime))],
                )
            } else {
                (1.into(), z.pow(prime))
            };
            new += u32::from(!point.is_one() && !self.points.contains_key(&point));
            if new > prime / 2 {
                return None;
            }
            terms.push((c, point));
        }
        Some(terms)
    }
}
