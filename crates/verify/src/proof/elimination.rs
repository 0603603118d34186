//! Formal linear combinations, and Gauss's elimination on them.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use polylog_mp::rug::Rational;

use super::ProofError;
use crate::limits::MAX_LINEAR_WORK;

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

/// The steps that have been taken on combinations.
#[derive(Default)]
pub struct Work(Cell<u64>);

impl Work {
    /// [`add`], unless that is past the limit.
    pub(super) fn add<T: Ord>(
        &self,
        sum: &mut Combination<T>,
        thing: T,
        coefficient: Rational,
    ) -> Result<(), ProofError> {
        let length = |c: &Rational| c.numer().significant_bits() + c.denom().significant_bits();
        let bits = length(&coefficient) + sum.get(&thing).map_or(0, length);
        self.0.set(self.0.get() + 1 + u64::from(bits / 128));
        if self.0.get() > MAX_LINEAR_WORK {
            return Err(ProofError::TooLarge(
                "the work on derivatives and their sums",
            ));
        }
        add(sum, thing, coefficient);
        Ok(())
    }
}

/// The span of some numbered vectors.
pub struct Span<'a, T> {
    /// Each row, and the multiples of the vectors that add up to it. No row has the last thing of an earlier one.
    rows: Vec<(Combination<T>, Combination<usize>)>,
    work: &'a Work,
}

impl<'a, T: Ord + Clone> Span<'a, T> {
    /// The span of nothing.
    pub fn new(work: &'a Work) -> Self {
        let rows = Vec::new();
        Self { rows, work }
    }

    /// Adds a vector with this `number`, and says whether the span has grown.
    pub fn insert(&mut self, number: usize, vector: Combination<T>) -> Result<bool, ProofError> {
        let (rest, mut multiples) = self.reduce(vector)?;
        if rest.is_empty() {
            return Ok(false);
        }
        multiples.values_mut().for_each(|c| *c *= -1);
        add(&mut multiples, number, 1.into());
        self.rows.push((rest, multiples));
        Ok(true)
    }

    /// The multiples of the vectors that add up to this one, if it is in the span.
    pub fn express(
        &self,
        vector: Combination<T>,
    ) -> Result<Option<Combination<usize>>, ProofError> {
        let (rest, multiples) = self.reduce(vector)?;
        Ok(rest.is_empty().then_some(multiples))
    }

    /// A vector as a rest plus multiples of the vectors.
    fn reduce(
        &self,
        mut rest: Combination<T>,
    ) -> Result<(Combination<T>, Combination<usize>), ProofError> {
        let mut multiples = Combination::new();
        for (row, sources) in &self.rows {
            let (pivot, size) = row.last_key_value().expect("no row is zero");
            let Some(multiple) = rest.get(pivot).map(|c| c.clone() / size) else {
                continue;
            };
            for (thing, c) in row {
                self.work
                    .add(&mut rest, thing.clone(), -multiple.clone() * c)?;
            }
            for (&number, c) in sources {
                self.work
                    .add(&mut multiples, number, multiple.clone() * c)?;
            }
        }
        Ok((rest, multiples))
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
