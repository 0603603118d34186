//! Formal linear combinations, and Gauss's elimination on them.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use polylog_mp::rug::Rational;

/// A rational combination of things, with no coefficient 0.
pub type Combination<T> = BTreeMap<T, Rational>;

/// Adds `coefficient` times a `thing`.
pub fn add<T: Ord>(sum: &mut Combination<T>, thing: T, coefficient: Rational) {
    match sum.entry(thing) {
        Entry::Vacant(entry) if coefficient != 0 => _ = entry.insert(coefficient),
        Entry::Vacant(_) => {}
        Entry::Occupied(mut entry) => {
            *entry.get_mut() += coefficient;
            if *entry.get() == 0 {
                entry.remove();
            }
        }
    }
}

/// Each of `count` symbols in terms of those that the `relations` leave free. A symbol is only ever
/// written in terms of those of lower `rank`.
pub fn eliminate<R: Ord>(
    count: usize,
    relations: &[Combination<usize>],
    rank: impl Fn(usize) -> R,
) -> Vec<Combination<usize>> {
    let mut forms =
        Vec::from_iter((0..count).map(|symbol| Combination::from([(symbol, 1.into())])));
    for relation in relations {
        let mut zero = Combination::new();
        for (&symbol, c) in relation {
            for (&free, d) in &forms[symbol] {
                add(&mut zero, free, c.clone() * d);
            }
        }
        let Some(pivot) = zero.keys().copied().max_by_key(|&symbol| rank(symbol)) else {
            continue;
        };
        for form in &mut forms {
            if let Some(multiple) = form.get(&pivot).map(|c| c.clone() / &zero[&pivot]) {
                for (&free, d) in &zero {
                    add(form, free, -multiple.clone() * d);
                }
            }
        }
    }
    forms
}
