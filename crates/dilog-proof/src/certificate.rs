//! From a search that has reached some sums to short lists of five-term relations for them.

use std::collections::HashMap;
use std::sync::OnceLock;

use rayon::prelude::*;
use rug::Rational;

use crate::linear::{Echelon, Residue, Row, Vector, by_importance, core, solve};
use crate::search::{FiveTerm, Search};

/// The most relations among which a shorter certificate is sought, in each of some tries. Each takes
/// about 10 microseconds a relation, and which is best varies.
const POOLS: [usize; 3] = [300, 1500, 6000];
/// A longer certificate is not for reading anyway, and is left as it is.
const MOST_SHORTENED: usize = 150;
/// A shorter one is short enough.
const LEAST_SHORTENED: usize = 3;
/// The pools are taken from this many of the first relations, which are the lowest.
const MOST_CONSIDERED: usize = 30_000;

/// The relations among the first that can have a part in any target. Each target's own are among them.
fn common_core(search: &Search<'_>) -> Vec<u32> {
    let count = search.relation_count().min(MOST_CONSIDERED) as u32;
    core_of(search, &Vec::from_iter(0..count), search.target_orbits())
}

/// Those of the `relations` that can have a part in a sum of the `wanted` orbits.
fn core_of(search: &Search<'_>, relations: &[u32], wanted: impl Iterator<Item = u32>) -> Vec<u32> {
    let rows = Vec::from_iter(relations.iter().map(|&relation| search.row(relation)));
    let positions = core(&rows, wanted).into_iter();
    positions.map(|position| relations[position]).collect()
}

/// The relations for a target that has been reached. `is_one_of_few` allows more time for shortening.
/// `common` is the [`common_core`] of the search as it stands, once a certificate has needed it.
pub(crate) fn certificate<'a>(
    search: &Search<'a>,
    target: usize,
    is_one_of_few: bool,
    common: &OnceLock<Vec<u32>>,
) -> Vec<FiveTerm<'a>> {
    let (terms, mut used) = (search.target(target), search.relations_of(target));
    let pools = &POOLS[..POOLS.len() - usize::from(!is_one_of_few)];
    if (LEAST_SHORTENED..=MOST_SHORTENED).contains(&used.len()) {
        let common = common.get_or_init(|| common_core(search));
        let pool = core_of(search, common, terms.iter().map(|entry| entry.0));
        for &size in pools {
            if used.len() >= LEAST_SHORTENED {
                let more = pool.iter().take(size).copied();
                let shorter = shorten(
                    search,
                    Vec::from_iter(used.iter().copied().chain(more)),
                    terms,
                );
                used = std::cmp::min_by_key(used, shorter, Vec::len);
            }
        }
    }
    let rows = Vec::from_iter(used.iter().map(|&relation| search.row(relation)));
    let five_terms = |(position, c): (u32, Rational)| search.five_terms(c, used[position as usize]);
    solve(&rows, terms)
        .into_par_iter()
        .flat_map_iter(five_terms)
        .collect()
}

/// A few of the `relations` that still span the target.
fn shorten(search: &Search<'_>, relations: Vec<u32>, target: &Vector<Rational>) -> Vec<u32> {
    let rows = Vec::from_iter(relations.iter().map(|&relation| search.row(relation)));
    let doubles = |row: &&Row| row.map(|(orbit, sign)| (orbit, f64::from(sign)));
    let order = by_importance(
        rows.iter().map(doubles).collect(),
        &convert(target, Rational::to_f64),
    );
    let (mut echelon, mut numbers) = (Echelon::default(), HashMap::new());
    let mut renumber = |orbit: u32| {
        *numbers
            .entry(orbit)
            .or_insert_with(|| echelon.add_orbit(0.0))
    };
    let terms = Vec::from_iter(
        target
            .iter()
            .map(|(orbit, c)| (renumber(*orbit), Residue::of(c))),
    );
    let renumbered =
        |&position: &usize| rows[position].map(|(orbit, sign)| (renumber(orbit), sign));
    let renumbered = Vec::from_iter(order.iter().map(renumbered));
    let mut rest = echelon.sum(terms);
    for (position, row) in order.into_iter().zip(&renumbered) {
        echelon.insert(relations[position], row);
        if echelon.reduce(&mut rest).is_none() {
            break;
        }
    }
    echelon.relations_in(&rest)
}

fn convert<T>(vector: &Vector<Rational>, to: impl Fn(&Rational) -> T) -> Vector<T> {
    vector.iter().map(|(orbit, c)| (*orbit, to(c))).collect()
}
