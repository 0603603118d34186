//! What the numbers of a fit are called.

use std::collections::{HashMap, HashSet};

use formula_mp::Formula;

use crate::read::excerpt;
use crate::{Error, Item};

/// The basis and then the targets, each with a label.
pub(super) fn named(targets: &[Item], basis: &[Item]) -> Result<Vec<Item>, Error> {
    let mut labelled = HashMap::new();
    for item in basis {
        if let Some(label) = item.label()
            && labelled.entry(label).or_insert(item).formula() != item.formula()
        {
            return Err(Error::Input(format!(
                "two different numbers of the basis have the label {}",
                excerpt(label)
            )));
        }
    }
    let taken = HashSet::<&str>::from_iter(basis.iter().chain(targets).filter_map(Item::label));
    let name = |letter: char, number: usize, item: &Item| {
        let label = match (item.label(), item.digits()) {
            (Some(label), _) => label.to_owned(),
            (None, None) => item.formula().standalone(),
            (None, Some(_)) => {
                let mut label = format!("{letter}{number}");
                while taken.contains(&*label) {
                    label.insert(0, letter);
                }
                label
            }
        };
        item.clone().named(&label).labelled(&label)
    };
    let basis = (1..)
        .zip(basis)
        .map(|(number, item)| name('b', number, item));
    let targets = (1..)
        .zip(targets)
        .map(|(number, item)| name('t', number, item));
    Ok(basis.chain(targets).collect())
}

/// That of an item which [`named`] gave.
pub(super) fn label(item: &Item) -> &str {
    item.label().unwrap_or_default()
}

/// How an equation has such an item: as its label, or as itself if that is the same.
pub(super) fn term(item: &Item) -> Formula {
    let label = label(item);
    if item.digits().is_none() && item.formula().standalone() == label {
        return item.formula().clone();
    }
    let mut depth = 0;
    let is_loose = label.chars().any(|c| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        depth == 0 && "+-−/= ".contains(c)
    });
    match is_loose || label.starts_with(|c: char| c.is_ascii_digit()) {
        true => Formula::symbol(&format!("({label})")),
        false => Formula::symbol(label),
    }
}
