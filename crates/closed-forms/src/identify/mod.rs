//! A closed form for a number.
//!
//! Forms are tried from the simplest on, each by one search for an integer relation, and the first
//! with enough evidence is the answer. Every form is one more chance of a coincidence. So the k-th
//! of N forms pays log₁₀(k H) digits of its evidence, with H = 1 + 1/2 + … + 1/N: the shares 1/(kH)
//! add up to 1.

mod constants;
mod families;
mod form;
mod learning;
mod numerics;
mod plan;
mod radicals;
mod solve;
mod transform;
mod writing;

use formula_mp::{Ball, ComplexBall, Constant, Formula, Number};
use rug::Float;
use rug::float::Round;
use rug::ops::Pow;
use serde_json::json;

use crate::numbers::{Item, Reading};
use crate::{Error, Observer};
use constants::Catalogue;
use solve::{Solver, Standard};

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

/// What [`Identifier::identify`] found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Identification {
    /// A closed form with at least six digits of evidence. If there is none, that says nothing of
    /// other constants, other forms or larger integers.
    pub found: Option<Match>,
    /// If nothing was found, a form whose evidence is weak or that holds to fewer digits.
    pub candidate: Option<Match>,
    /// How many forms were tried.
    pub forms: usize,
    /// A sentence on each guess about accuracy.
    pub assumed: Vec<String>,
    /// If the products of the given weight were too many to be searched together, about the digits that they need.
    pub digits_wanted: Option<usize>,
}

/// A formula that agrees with a number.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Match {
    /// The closed form.
    pub formula: Formula,
    /// Digits beyond chance, after paying for the forms that were tried. Infinite if the number is
    /// an exact fraction.
    pub evidence: f64,
    /// The significant digits to which it agrees with the number.
    pub digits: u32,
}

impl Identification {
    /// Why the search is undecided, if it found nothing and could not combine the products of the given weight.
    pub fn shortfall(&self) -> Option<String> {
        let wanted = self.digits_wanted.filter(|_| self.found.is_none())?;
        Some(format!(
            "the products of that weight need about {wanted} digits to be combined; they were tried only \
             one by one, and the lower weights as far as the digits go"
        ))
    }

    /// The JSON of the command `identify`.
    pub fn json(&self) -> String {
        let mut answer = match &self.found {
            Some(found) => json!({
                "status": "found",
                "formula": found.formula.to_string(),
                "exact": found.evidence.is_infinite(),
                "evidence": found.evidence.is_finite().then_some(found.evidence as u64),
            }),
            None if self.shortfall().is_some() => json!({"status": "undecided"}),
            None => json!({"status": "none"}),
        };
        if let Some(candidate) = &self.candidate {
            answer["candidate"] = json!({
                "formula": candidate.formula.to_string(),
                "evidence": candidate.evidence as u64,
                "digits": candidate.digits,
            });
        }
        if let Some(wanted) = self.digits_wanted {
            answer["digits_wanted"] = wanted.into();
        }
        answer["forms"] = self.forms.into();
        answer["assumed"] = json!(self.assumed);
        format!("{answer:#}\n")
    }
}

impl<'a> Identifier<'a> {
    /// A search over a default list of constants.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses these real constants instead.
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
        let given = self
            .over
            .as_ref()
            .map(|list| list.iter().map(Item::formula).cloned().collect());
        let catalogue = Catalogue::new(given, self.weight, item.written())?;
        let products = catalogue
            .weighted
            .as_ref()
            .map_or(0, |weighted| weighted.exactly.len());
        let learnt = catalogue.learnt.iter().map(Vec::len).max().unwrap_or(0);
        let enough = FORMULA_DIGITS + DIGITS_PER_PRODUCT * products as u32;
        let digits = match (item.digits(), self.digits) {
            (Some(written), limit) => (written as u32).min(limit.unwrap_or(u32::MAX)),
            (None, limit) => limit.unwrap_or(enough.max(DIGITS_PER_LEARNT * learnt as u32)),
        };
        let mut result = Identification {
            found: None,
            candidate: None,
            forms: 1,
            assumed: reading.assumed(&items),
            digits_wanted: None,
        };
        let number = match reading.number(item, digits + 6)? {
            Number::Exact(re, im) => {
                let terms = [(re, 1.into()), (im, Constant::I.into())];
                result.found = Some(Match {
                    formula: Formula::combination(terms),
                    evidence: if reading.guesses_exact(item) {
                        0.0
                    } else {
                        f64::INFINITY
                    },
                    digits,
                });
                return Ok(result);
            }
            Number::Enclosed(ball) if item.digits().is_none() || self.digits.is_some() => {
                trusted_to(ball, digits)
            }
            Number::Enclosed(ball) => ball,
        };
        let digits = digits.min(MAX_SEARCH_DIGITS);
        result.digits_wanted = plan::digits_wanted(products, digits as usize);
        let mut solver = Solver::new(&catalogue, reading, digits, self.observer.unwrap_or(&()))?;
        result.found = solver.identify(&number, Standard::Finding)?;
        result.forms = solver.tried;
        if result.found.is_none() && item.digits().is_some() {
            result.candidate = solver.identify(&number, Standard::Candidate)?;
        }
        Ok(result)
    }
}

/// The number, with an error of at least a unit in its `digits`-th digit on each inexact part.
fn trusted_to(number: ComplexBall, digits: u32) -> ComplexBall {
    let size = number.abs();
    let Some(length) = size
        .mid()
        .to_sign_string_exp_round(10, Some(1), Round::Zero)
        .2
    else {
        return number;
    };
    let unit = Float::with_val(32, 10).pow(i64::from(length) - i64::from(digits));
    let widened = |part: Ball| match part.rad() {
        radius if radius.is_zero() => part,
        radius => Ball::new(part.mid().clone(), radius.max(&unit)),
    };
    ComplexBall {
        re: widened(number.re),
        im: widened(number.im),
    }
}
