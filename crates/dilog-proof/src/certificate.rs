//! From a search that has reached some sums to short lists of five-term relations for them.

use std::collections::HashMap;

use poly_z::FieldElement;
use rayon::prelude::*;
use rug::Rational;

use crate::linear::{Echelon, Residue, Row, Vector, by_importance, core, solve};
use crate::search::{Relation, Search};

/// c·R(x, y).
pub(crate) type FiveTerm<'a> = (Rational, FieldElement<'a>, FieldElement<'a>);

/// The most relations among which a shorter certificate is sought, in each of some tries. Each takes
/// about 10 microseconds a relation, and which is best varies.
const POOLS: [usize; 3] = [300, 1500, 6000];
/// With more sums than this, only the smaller pools are tried.
const FEW_SUMS: usize = 4;

/// The relations for each of the `wanted` targets.
pub(crate) fn certificates<'a>(search: &Search<'a>, wanted: &[usize]) -> Vec<Vec<FiveTerm<'a>>> {
    if wanted.is_empty() {
        return Vec::new();
    }
    let _span = tracing::info_span!("certificates", count = wanted.len()).entered();
    let targets = Vec::from_iter(wanted.iter().map(|&target| search.target(target)));
    let orbits = || {
        targets
            .iter()
            .flat_map(|target| target.iter().map(|entry| entry.0))
    };
    let useful = |relations: Vec<_>| select(&relations, core(&rows(&relations), orbits()));
    let independent = useful(
        search
            .relations()
            .filter(|one| one.is_independent)
            .collect(),
    );
    let pool = useful(search.relations().collect());
    let pools = &POOLS[..POOLS.len() - usize::from(wanted.len() > FEW_SUMS)];

    let residues = Vec::from_iter(targets.iter().map(|target| convert(target, Residue::of)));
    let solutions = solve(&rows(&independent), &residues);
    let certificate = |(target, solution): (&&Vector<Rational>, Vector<Residue>)| {
        let mut used = select(&independent, solution.iter().map(|entry| entry.0 as usize));
        for &size in pools {
            if (3..size).contains(&used.len()) {
                let shorter = shorten(&[&used, &pool[..size.min(pool.len())]].concat(), target);
                used = if shorter.len() < used.len() {
                    shorter
                } else {
                    used
                };
            }
        }
        let multiples = solve(&rows(&used), &[(*target).clone()]).remove(0);
        let five_term = |(position, c): (u32, Rational)| {
            let (x, y) = search.arguments(used[position as usize]);
            (c, x, y)
        };
        multiples.into_iter().map(five_term).collect()
    };
    targets.par_iter().zip(solutions).map(certificate).collect()
}

/// A few of the `relations` that still span the target.
fn shorten<'r>(relations: &[&'r Relation], target: &Vector<Rational>) -> Vec<&'r Relation> {
    let (mut echelon, mut numbers) = (Echelon::default(), HashMap::new());
    let mut renumber = |orbit: u32| {
        *numbers
            .entry(orbit)
            .or_insert_with(|| echelon.add_orbit(0.0))
    };
    let order = by_importance(&rows(relations), &convert(target, Rational::to_f64));
    let residues = convert(target, Residue::of);
    let mut rest = Vec::from_iter(residues.iter().map(|&(orbit, c)| (renumber(orbit), c)));
    let renumbered = |&position: &usize| {
        relations[position]
            .row
            .map(|(orbit, sign)| (renumber(orbit), sign))
    };
    let renumbered = Vec::from_iter(order.iter().map(renumbered));
    let mut taken = Vec::new();
    for (position, row) in order.into_iter().zip(&renumbered) {
        if echelon.insert(row) {
            taken.push(relations[position]);
            rest = echelon.reduce(&rest);
            if rest.is_empty() {
                break;
            }
        }
    }
    let solution = solve(&rows(&taken), &[residues]).remove(0);
    select(&taken, solution.iter().map(|entry| entry.0 as usize))
}

fn rows<'r>(relations: &[&'r Relation]) -> Vec<&'r Row> {
    relations.iter().map(|relation| &relation.row).collect()
}

fn select<'r>(
    relations: &[&'r Relation],
    positions: impl IntoIterator<Item = usize>,
) -> Vec<&'r Relation> {
    positions
        .into_iter()
        .map(|position| relations[position])
        .collect()
}

fn convert<T>(vector: &Vector<Rational>, to: impl Fn(&Rational) -> T) -> Vector<T> {
    vector.iter().map(|(orbit, c)| (*orbit, to(c))).collect()
}
