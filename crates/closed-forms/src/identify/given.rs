//! The constants that the user gives, with their labels and their accuracy.

use std::collections::HashMap;

use formula_mp::{Constant, Formula, Number};

use crate::Error;
use crate::numbers::{Item, Reading};
use crate::read::excerpt;

/// A decimal is short if it has less than this share of the digits of the number.
const SHORT_SHARE: f64 = 0.8;
/// With fewer digits than these, not even a multiple of it has the evidence of a finding.
const FEWEST_DIGITS: u32 = 10;

/// The constants as searches take them. One with a label stands as a symbol.
#[derive(Default)]
pub(super) struct Given {
    constants: Vec<Entry>,
    values: HashMap<String, Formula>,
}

struct Entry {
    formula: Formula,
    /// What a sentence calls it.
    name: String,
    /// The digits of a measured constant.
    digits: Option<u32>,
}

/// The constants that one round of searches uses, and the digits of the shortest decimal among them.
pub(super) struct Round {
    pub constants: Vec<Formula>,
    pub digits: u32,
}

impl Given {
    pub(super) fn new(items: &[Item], reading: Reading) -> Result<Self, Error> {
        let mut given = Self::default();
        for (position, item) in (1..).zip(items) {
            // A binary number has no text that could stand in a formula.
            let unnamed = item.as_binary().map(|_| format!("x{position}"));
            let label = item.label().map(str::to_owned).or(unnamed);
            let mut formula = value(item, reading)?;
            if let Some(label) = &label {
                let old = given.values.insert(label.clone(), formula.clone());
                if old.is_some_and(|old| old != formula) {
                    let label = excerpt(label);
                    return Err(Error::Input(format!(
                        "two constants have the label {label}"
                    )));
                }
                formula = Formula::symbol(label);
            }
            let digits = item.digits().filter(|_| reading.is_measured(item));
            given.constants.push(Entry {
                formula,
                name: label.unwrap_or_else(|| format!("constant {position}")),
                digits: digits.map(|digits| digits as u32),
            });
        }
        Ok(given)
    }

    pub(super) fn all(&self) -> Vec<Formula> {
        self.constants
            .iter()
            .map(|one| one.formula.clone())
            .collect()
    }

    /// The formula with the value of each label in its place.
    pub(super) fn resolved(&self, formula: &Formula) -> Formula {
        if self.values.is_empty() {
            return formula.clone();
        }
        formula.with_symbols(&mut |label| match self.values.get(label) {
            Some(value) => value.clone(),
            None => Formula::symbol(label),
        })
    }

    /// The labels with their values, in the order in which they were given.
    pub(super) fn labels(&self) -> Vec<(String, Formula)> {
        let labelled = |one: &Entry| Some((one.name.clone(), self.values.get(&one.name)?.clone()));
        self.constants.iter().filter_map(labelled).collect()
    }

    /// A search is only as accurate as its shortest decimal. So after all the constants come those
    /// that have twice its digits or are not short, and so on, for a number of `digits` digits.
    pub(super) fn rounds(&self, digits: u32) -> Vec<Round> {
        let mut left = Vec::from_iter(&self.constants);
        let mut rounds = Vec::new();
        loop {
            let shortest = left.iter().filter_map(|one| one.digits).min();
            rounds.push(Round {
                constants: left.iter().map(|one| one.formula.clone()).collect(),
                digits: shortest.unwrap_or(digits).min(digits),
            });
            let Some(shortest) = shortest.filter(|&shortest| is_short(shortest, digits)) else {
                return rounds;
            };
            let is_dropped = |own: u32| own < 2 * shortest.max(1) && is_short(own, digits);
            left.retain(|one| !one.digits.is_some_and(is_dropped));
        }
    }

    /// The constants that are short beside a number of `digits` digits.
    pub(super) fn short(&self, digits: u32) -> Vec<Short> {
        let short = |one: &Entry| {
            Some(Short {
                name: one.name.clone(),
                digits: one.digits.filter(|&own| is_short(own, digits))?,
            })
        };
        self.constants.iter().filter_map(short).collect()
    }
}

fn is_short(constant: u32, number: u32) -> bool {
    f64::from(constant) < SHORT_SHARE * f64::from(number)
}

/// A constant as a formula, which for a float has the error that the reading gives it.
fn value(item: &Item, reading: Reading) -> Result<Formula, Error> {
    if let Some(formula) = item.written() {
        return Ok(formula.clone());
    }
    Ok(match reading.number(item, 0)? {
        Number::Exact(re, im) => Formula::combination([(re, 1.into()), (im, Constant::I.into())]),
        Number::Enclosed(ball) => Item::ball(ball)?.formula().clone(),
    })
}

/// A given constant that has far fewer digits than the number.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Short {
    /// Its label, or else `constant 3` for the third.
    pub name: String,
    /// Its significant digits.
    pub digits: u32,
}

impl Short {
    /// Whether it is too short for any formula with it to be a finding.
    pub(super) fn is_useless(&self) -> bool {
        self.digits < FEWEST_DIGITS
    }
}
