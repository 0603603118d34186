//! Many numbers in terms of one basis.

mod labels;
mod result;
#[cfg(test)]
mod tests;

pub use result::{Combination, Fit, Fitting};

use formula_mp::Formula;
use pslq_engine::{Doubt, FitState, Fits, Fitted, Search, Value};
use rayon::prelude::*;
use rug::Rational;

use crate::numbers::{LENIENT_EVIDENCE, Reading, Verdict, to_value};
use crate::{Error, Item, Observer, Progress};

/// The most targets of one fit.
pub const MAX_TARGETS: usize = 10_000;
/// Formulas get so many more digits than the longest decimal has.
const SPARE_DIGITS: u32 = 30;
/// If a target is a formula, they get the first number of digits. If the basis has only formulas too,
/// and the target has no fit, they then get the second. Otherwise the third is enough to show the
/// relations within the basis.
const FORMULA_DIGITS: [u32; 3] = [1000, 5000, 200];
/// Each of those numbers is for a basis of up to so many, and grows in proportion beyond.
const USUAL_SIZE: u32 = 100;

/// Writes each of many [`Item`]s as a combination of one basis, with fractions for coefficients.
///
/// ```
/// use closed_forms::{Fitter, read};
///
/// let targets = read::numbers("t = 0.5822405264650125\ne")?.items;
/// let basis = read::numbers("z2 = zeta(2)\nlog(2)^2\npi^2")?.items;
/// let fitting = Fitter::new().fit(&targets, &basis)?;
/// assert_eq!(fitting.fits[0].equation().unwrap().to_string(), "t = z2/2 - log(2)^2/2");
/// assert!(fitting.fits[1].found.is_err() && fitting.dependent[0].label == "pi^2");
/// # Ok::<(), closed_forms::Error>(())
/// ```
#[derive(Default)]
#[must_use]
pub struct Fitter<'a> {
    digits: Option<u32>,
    observer: Option<&'a dyn Observer>,
    state: Option<FitState>,
}

/// The basis and then the targets.
struct Numbers {
    items: Vec<Item>,
    size: usize,
}

/// The values of the formulas that have no decimal, by position.
type Evaluated = Vec<Option<Value>>;

impl<'a> Fitter<'a> {
    /// A fit that takes each number to be as accurate as it is written.
    pub fn new() -> Self {
        Self::default()
    }

    /// Trusts at most `digits` significant digits of each inexact item, and evaluates formulas that far.
    pub fn digits(mut self, digits: u32) -> Self {
        self.digits = Some(digits);
        self
    }

    /// Tells an observer of the progress, and offers it a [`FitState`].
    pub fn watched_by(mut self, observer: &'a dyn Observer) -> Self {
        self.observer = Some(observer);
        self
    }

    /// Goes on from such a state. One of other numbers is passed over.
    pub fn resume(mut self, state: FitState) -> Self {
        self.state = Some(state);
        self
    }

    /// A text that tells this fit from any other on the same items. Stored fits are named by it, so it
    /// never changes.
    pub fn settings(&self) -> String {
        let digits = self.digits.map(|digits| format!("{digits} digits"));
        digits.unwrap_or_default()
    }

    /// A combination or a bound for each target. An item without a [label](Item::label) is called by its
    /// formula, or if it has a decimal `t1`, `t2`, … among the targets and `b1`, `b2`, … in the basis.
    ///
    /// # Errors
    /// If the basis is empty or gives two numbers one label, a formula has no value, or a limit is passed.
    pub fn fit(self, targets: &[Item], basis: &[Item]) -> Result<Fitting, Error> {
        let most = pslq_engine::MAX_DIMENSION - 1;
        if !(1..=most).contains(&basis.len()) || targets.len() > MAX_TARGETS {
            return Err(Error::Input(format!(
                "a fit takes a basis of 1 to {most} numbers, and up to the limit of {MAX_TARGETS} targets"
            )));
        }
        let mut numbers = Numbers {
            items: labels::named(targets, basis)?,
            size: basis.len(),
        };
        let cautious = Reading::cautious(&numbers.items);
        // A fit of `1.414` would only restate the guess that it is exact.
        for target in &mut numbers.items[numbers.size..] {
            if cautious.is_doubtful(target) {
                *target = target.as_written();
            }
        }
        let is_formula = |item: &Item| item.digits().is_none();
        let longest = numbers.items.iter().filter_map(Item::digits).max();
        let [first, last, least] = FORMULA_DIGITS.map(|digits| {
            let usual = digits * (basis.len() as u32).max(USUAL_SIZE) / USUAL_SIZE;
            (self.digits).unwrap_or(usual.max(longest.unwrap_or(0) as u32 + SPARE_DIGITS))
        });
        let has_formula = targets.iter().any(is_formula);
        let digits = if has_formula { first } else { least };
        let mut formulas = self.evaluate(&numbers, cautious, digits)?;
        let mut best = self.attempt(&numbers, cautious, &formulas)?;
        let is_short = |(fit, item): (&Fit, &Item)| fit.found.is_err() && is_formula(item);
        if digits < last
            && basis.iter().all(is_formula)
            && best.fits.iter().zip(targets).any(is_short)
        {
            formulas = self.evaluate(&numbers, cautious, last)?;
            best = self.attempt(&numbers, cautious, &formulas)?;
        }
        for reading in cautious.bolder(&numbers.items) {
            if !best.is_complete() {
                let bold = self.attempt(&numbers, reading, &formulas)?;
                let restates =
                    |(fit, item): (&Fit, &Item)| fit.found.is_ok() && reading.is_doubtful(item);
                let targets = &numbers.items[numbers.size..];
                if bold.found() > best.found() && !bold.fits.iter().zip(targets).any(restates) {
                    best = bold;
                }
            }
        }
        Ok(best)
    }

    fn evaluate(
        &self,
        numbers: &Numbers,
        reading: Reading,
        digits: u32,
    ) -> Result<Evaluated, Error> {
        if numbers.items.len() as u64 * u64::from(digits) > u64::from(pslq_engine::MAX_TOTAL_DIGITS)
        {
            return Err(pslq_engine::Error::TooManyDigitsInAll.into());
        }
        let observer = self.observer.unwrap_or(&());
        let value = |item: &Item| {
            if item.digits().is_some() {
                return Ok(None);
            }
            Progress::new("fit", &"evaluating the formulas").report(observer)?;
            Ok(Some(to_value(&reading.number(item, digits + 1)?)?))
        };
        in_order(&numbers.items, value)
    }

    fn values(&self, item: &Item, reading: Reading, known: &Option<Value>) -> Result<Value, Error> {
        match known {
            Some(value) => Ok(value.clone()),
            None => Ok(reading
                .values(std::slice::from_ref(item), self.digits)?
                .remove(0)),
        }
    }

    fn attempt(
        &self,
        numbers: &Numbers,
        reading: Reading,
        formulas: &Evaluated,
    ) -> Result<Fitting, Error> {
        let pairs = Vec::from_iter(numbers.items.iter().zip(formulas));
        let values = |reading| in_order(&pairs, |(item, known)| self.values(item, reading, known));
        let (strict, lenient) = (values(reading)?, values(reading.lenient())?);
        let doubt = Doubt {
            values: &lenient,
            min_evidence: LENIENT_EVIDENCE,
        };
        let search = |state| {
            let search = Search::new().observe(self.observer.unwrap_or(&()));
            search.fit(&strict, numbers.size, Some(doubt), state)
        };
        let Fits {
            dependent,
            bound,
            targets,
            digits,
            ..
        } = match search(self.state.as_ref()) {
            Err(pslq_engine::Error::ForeignState) => search(None),
            result => result,
        }?;
        let fit = |position: usize, found: Result<&Fitted, _>| {
            let item = &numbers.items[position];
            let found = match found {
                Ok(found) => {
                    (self.combination(numbers, position, found, reading, formulas)?).ok_or(1.into())
                }
                Err(norm) => Err(norm),
            };
            let (label, term) = (labels::label(item).to_owned(), labels::term(item));
            Ok(Fit { label, term, found })
        };
        let own = |found: &Fitted| found.relation.coefficients.iter().rposition(|m| *m != 0);
        let dependent_positions = Vec::from_iter(dependent.iter().filter_map(own));
        let dependent = Vec::from_iter(dependent_positions.iter().zip(&dependent));
        let targets = Vec::from_iter((numbers.size..).zip(&targets));
        let basis = &numbers.items[..numbers.size];
        Ok(Fitting {
            basis: Vec::from_iter(basis.iter().map(|item| labels::label(item).to_owned())),
            terms: basis.iter().map(labels::term).collect(),
            dependent: in_order(&dependent, |&(&position, found)| fit(position, Ok(found)))?,
            dependent_positions,
            basis_bound: bound.map(|bound| bound.norm),
            fits: in_order(&targets, |&(position, found)| {
                fit(position, found.as_ref().map_err(|bound| bound.norm.clone()))
            })?,
            assumed: reading.assumed(&numbers.items),
            digits_read: digits,
        })
    }

    /// What a relation says of the item at `position`. `None` if it fails under every reading.
    fn combination(
        &self,
        numbers: &Numbers,
        position: usize,
        found: &Fitted,
        reading: Reading,
        formulas: &Evaluated,
    ) -> Result<Option<Combination>, Error> {
        let (row, size) = (&found.relation.coefficients, numbers.size);
        let own = position.min(size);
        let others = (0..size).filter(|&i| i != own && row[i] != 0);
        let used = Vec::from_iter(others.clone().chain([position]));
        let items = || used.iter().map(|&i| &numbers.items[i]);
        let holds = |reading| {
            // A zero is added, since a relation has at least two numbers.
            let (mut values, mut integers) = (vec![Value::exact(0)], vec![0.into()]);
            for &i in &used {
                values.push(self.values(&numbers.items[i], reading, &formulas[i])?);
                integers.push(row[i.min(size)].clone());
            }
            Ok(pslq_engine::is_relation(&values, &integers)?)
        };
        let mut evidence = found.relation.evidence;
        let verdict = match found.is_doubted {
            true => Verdict::of(reading, items(), evidence, holds)?,
            false => Verdict::Holds,
        };
        let agreement = match verdict {
            Verdict::Holds => None,
            Verdict::HoldsTo(agreement) => Some(agreement),
            Verdict::Fails => return Ok(None),
        };
        // A relation among exact numbers is not proved if one of them is exact by a guess.
        if evidence.is_infinite() && items().any(|item| reading.guesses_exact(item)) {
            evidence = 0.0;
        }
        let mut coefficients = vec![Rational::new(); size];
        for i in others.clone() {
            coefficients[i] = -Rational::from((&row[i], &row[own]));
        }
        let term = |i: usize| match labels::term(&numbers.items[i]) {
            term if let Some(fraction) = term.rational() => (fraction * &coefficients[i], 1.into()),
            term => (coefficients[i].clone(), term),
        };
        Ok(Some(Combination {
            formula: Formula::combination(others.map(term)),
            coefficients,
            evidence,
            agreement,
        }))
    }
}

/// `work` on each, side by side. Of several errors, the first is given.
fn in_order<T: Sync, U: Send>(
    all: &[T],
    work: impl Fn(&T) -> Result<U, Error> + Sync + Send,
) -> Result<Vec<U>, Error> {
    Vec::from_par_iter(all.par_iter().map(work))
        .into_iter()
        .collect()
}
