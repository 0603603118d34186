//! A closed form for a number.
//!
//! Forms are tried from the simplest on, each by one search for an integer relation, and the first
//! with enough evidence is the answer. Every form is one more chance of a coincidence. So the k-th
//! of N steps loses log₁₀(k H) digits of its evidence, with H = 1 + 1/2 + … + 1/N: the shares 1/(kH)
//! add up to 1. A step is one form, or a sweep of a long list, whose forms divide its share equally.

mod constants;
mod ending;
mod families;
mod form;
mod given;
mod learning;
mod numerics;
mod outcome;
mod plan;
mod pools;
mod radicals;
mod solve;
mod target;
mod transform;
mod writing;

use formula_mp::{ComplexBall, Constant, Formula, Number};

use crate::numbers::{Item, Reading};
use crate::{Error, Observer};
use constants::Catalogue;
use ending::Standard;
use given::Given;
pub use given::Short;
pub use outcome::{Identification, Match};
use solve::Solver;
use target::{Judged, Target};

/// The digits of a formula that is to be identified, and those added for each product of a weight.
const FORMULA_DIGITS: u32 = 200;
const DIGITS_PER_PRODUCT: u32 = 20;
/// It has at least this many for each product that it suggests itself.
const DIGITS_PER_LEARNT: u32 = 8;
/// No search reads more digits. What it finds is still checked on all.
const MAX_SEARCH_DIGITS: u32 = 5000;

/// Looks for a closed form of a number: a fraction, an algebraic number, a rational combination of
/// products of constants, a product of powers, or a quotient of two combinations. It also tries
/// the squares, roots, exponentials and logarithms that mpmath's `identify` does.
///
/// ```
/// let number = "0.58224052646501250590265632015968".parse()?;
/// let found = closed_forms::Identifier::new().identify(&number)?.found.unwrap();
/// assert_eq!(found.formula.to_string(), "pi^2/12 - log(2)^2/2");
/// # Ok::<(), closed_forms::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Identifier<'a> {
    observer: Option<&'a dyn Observer>,
    over: Option<Vec<Item>>,
    weight: Option<u32>,
    digits: Option<u32>,
}

impl<'a> Identifier<'a> {
    /// A search over a default list of constants.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses these real constants instead. A decimal among them is as accurate as it is written, and
    /// one with a [label](Item::labelled) has it in [`Match::labelled`].
    pub fn over(mut self, constants: impl IntoIterator<Item = Item>) -> Self {
        self.over = Some(constants.into_iter().collect());
        self
    }

    /// Combines all products of the constants that have this [weight](Formula::weight).
    pub fn weight(mut self, weight: u32) -> Self {
        self.weight = Some(weight);
        self
    }

    /// Trusts at most `digits` significant digits of the number, or evaluates a formula that far.
    pub fn digits(mut self, digits: u32) -> Self {
        self.digits = Some(digits);
        self
    }

    /// Tells an observer of the progress. It may cancel.
    pub fn watched_by(mut self, observer: &'a dyn Observer) -> Self {
        self.observer = Some(observer);
        self
    }

    /// Looks for a closed form of `item`. A complex number is tried as an algebraic number, and
    /// then part by part.
    ///
    /// # Errors
    /// If a formula has no value, a constant is not real or has no weight when it needs one, or
    /// there are too many constants.
    pub fn identify(&self, item: &Item) -> Result<Identification, Error> {
        let constants = self.over.as_deref().unwrap_or_default();
        let mut items = [std::slice::from_ref(item), constants].concat();
        let reading = Reading::cautious(&items);
        // To take the whole number as exact would be to assume the answer.
        if !reading.is_measured(item) && item.as_binary().is_none() {
            items[0] = item.as_written();
        }
        let item = &items[0];
        let given = Given::new(constants, reading)?;
        let catalogue = |constants: Vec<Formula>| {
            let constants = self.over.is_some().then_some(constants);
            Catalogue::new(constants, &given, self.weight, item.written())
        };
        let whole = catalogue(given.all())?;
        let products = whole
            .weighted
            .as_ref()
            .map_or(0, |weighted| weighted.exactly.len());
        let learnt = whole.learnt.iter().map(Vec::len).max().unwrap_or(0);
        let enough = FORMULA_DIGITS + DIGITS_PER_PRODUCT * products as u32;
        let digits = match (item.digits(), self.digits) {
            (Some(written), limit) => (written as u32).min(limit.unwrap_or(u32::MAX)),
            (None, limit) => limit.unwrap_or(enough.max(DIGITS_PER_LEARNT * learnt as u32)),
        };
        let mut result = Identification {
            found: None,
            candidate: None,
            forms: 1,
            assumed: assumed(&items, reading),
            digits_wanted: None,
            labels: given.labels(),
            short: Vec::new(),
        };
        let target = Target {
            item,
            constants,
            given: &given,
            reading,
            digits,
            is_cut: item.digits().is_none() || self.digits.is_some(),
        };
        let number = match target.number(reading)? {
            Number::Exact(re, im) => {
                let formula = Formula::combination([(re, 1.into()), (im, Constant::I.into())]);
                let is_guess = reading.guesses_exact(item);
                let evidence = if is_guess { 0.0 } else { f64::INFINITY };
                result.found = Some(Match::new(formula, evidence, digits));
                return Ok(result);
            }
            Number::Enclosed(ball) => ball,
        };
        let digits = digits.min(MAX_SEARCH_DIGITS);
        result.digits_wanted = plan::digits_wanted(products, digits as usize);
        result.short = given.short(digits);

        let rounds = given.rounds(digits);
        let (count, mut whole, mut best) = (rounds.len(), Some(whole), None);
        result.forms = 0;
        for round in rounds {
            let catalogue = whole
                .take()
                .map_or_else(|| catalogue(round.constants), Ok)?;
            let observer = self.observer.unwrap_or(&());
            let mut solver = Solver::new(&catalogue, &target, round.digits, count, observer)?;
            let is_measured = items.iter().any(|item| item.digits().is_some());
            let (judged, forms) = search(&mut solver, &number, is_measured)?;
            result.forms += forms;
            best = solve::better(best, judged);
            if best.as_ref().is_some_and(|best| best.is_finding) {
                break;
            }
        }
        match best {
            Some(best) if best.is_finding => result.found = Some(best.matched),
            _ => result.candidate = best.map(|best| best.matched),
        }
        Ok(result)
    }
}

/// A finding, or else a candidate if a number `is_measured`; and how many forms were tried.
fn search(
    solver: &mut Solver<'_>,
    number: &ComplexBall,
    is_measured: bool,
) -> Result<(Option<Judged>, usize), Error> {
    let best = solver.identify(number, Standard::Finding)?;
    let forms = solver.tried;
    if !is_measured || best.as_ref().is_some_and(|best| best.is_finding) {
        return Ok((best.filter(|best| best.is_finding), forms));
    }
    // Among thousands of forms, a miss with little evidence is not worth a mention.
    let missed = best.filter(|miss| miss.matched.evidence >= target::FINDING_EVIDENCE);
    let scanned = solver.identify(number, Standard::Candidate)?;
    Ok((solve::better(missed, scanned), forms))
}

/// A sentence on each guess about the accuracy of the number, which is first, and of the constants.
fn assumed(items: &[Item], reading: Reading) -> Vec<String> {
    let named = |(position, item): (usize, &Item)| {
        let name = match (position, item.label()) {
            (0, _) => "the number".into(),
            (_, Some(label)) => label.into(),
            (_, None) => format!("constant {position}"),
        };
        item.clone().named(&name)
    };
    reading.assumed(&Vec::from_iter(items.iter().enumerate().map(named)))
}

#[cfg(test)]
mod tests;
