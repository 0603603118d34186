//! Searching for a relation under each plausible reading of the numbers.

use std::borrow::Cow;
use std::cell::RefCell;

use formula_mp::convert::{to_malachite, to_rug};
use formula_mp::{Equation, Formula};
use pslq_engine::{
    Bound, Candidate, MAX_TOTAL_DIGITS, MIN_EVIDENCE, Outcome, Reason, Relation, Search, State,
    Value,
};
use rug::{Integer, Rational};
use work_observer::Part;

use super::{Agreement, Item, LENIENT_EVIDENCE, Reading, Verdict, may_hold_leniently};
use crate::{Error, Observer};

/// Formulas alone are searched to the first number of digits, and then to the second.
const FORMULA_DIGITS: [u32; 2] = [1000, 5000];
/// A second search is made if the digits times the square of the count of numbers are at most this.
/// One for a candidate then takes a second or two. One for other relations delays an answer that is
/// ready, and takes some hundredths of a second.
const CANDIDATE_WORK: usize = 30_000_000;
const OTHERS_WORK: usize = 1_500_000;

/// A search for an integer relation among [`Item`]s, or for the minimal polynomial of one.
///
/// If no item has a decimal, the formulas are evaluated to 1000 digits and then to 5000.
///
/// ```
/// use closed_forms::{Finder, Item};
///
/// let items = ["0.5822405264650125", "pi^2", "log(2)^2"].map(|text| text.parse::<Item>().unwrap());
/// let finding = Finder::new().relation(&items)?;
/// let equation = finding.formula(&items, &finding.relations[0].coefficients);
/// assert_eq!(equation, "x1 = pi^2/12 - log(2)^2/2");
/// # Ok::<(), closed_forms::Error>(())
/// ```
#[derive(Default)]
#[must_use]
pub struct Finder<'a> {
    digits: Option<u32>,
    max_norm: Option<Integer>,
    observer: Option<&'a dyn Observer>,
    state: Option<State>,
    skips_others: bool,
    /// The irreducible factors that the last search asked for.
    factors: RefCell<Vec<Vec<Integer>>>,
}

/// What a search found, and on which guesses.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    /// The relations, if any: one, or after [`Finder::all_relations`] a basis over Z. Evidence is
    /// infinite only for a relation that is proved, and so never rests on a guess.
    pub relations: Vec<Relation>,
    /// For each relation, how far it holds if it misses the last digits. It may miss up to three, if it
    /// has 20 digits beyond chance without them.
    pub agreements: Vec<Option<Agreement>>,
    /// If there is no relation, the bound on any. After [`Finder::all_relations`], the bound on any
    /// other, unless there is no room for one.
    pub bound: Option<Bound>,
    /// A basis of all relations, if one was asked for and the digits show more. `None` if that
    /// would have been a long search, and for a polynomial.
    pub others: Option<Vec<Relation>>,
    /// If there is no relation, the best near miss. After a long search, it is sought only if that
    /// saw one.
    pub candidate: Option<Candidate>,
    /// A sentence on each guess about accuracy.
    pub assumed: Vec<String>,
    /// If no item has a decimal, the digits to which the formulas were evaluated.
    pub digits: Option<u32>,
    /// Whether a polynomial was found and proved irreducible. Past the limits of factoring, a search
    /// among its lower powers showed no factor instead.
    pub is_irreducible: bool,
    /// What the search was for.
    pub sought: Sought,
}

/// The distinct irreducible factors of a polynomial, each with its constant term first, for
/// [`Search::factoring`]. `None` past the [limits](poly_z::limits) of factoring.
fn irreducible_factors(coefficients: &[Integer]) -> Option<Vec<Vec<Integer>>> {
    let polynomial = poly_z::Polynomial::from_coefficients(coefficients.iter().map(to_malachite));
    let factors = polynomial.factor().ok()?.into_iter();
    Some(
        factors
            .map(|(factor, _)| factor.coefficients().iter().map(to_rug).collect())
            .collect(),
    )
}

/// What a search is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sought {
    /// One relation.
    One,
    /// A basis of all relations.
    All,
    /// The minimal polynomial of one number, of at most this degree.
    Polynomial(usize),
}

impl Sought {
    /// How many numbers the search has, or one more than the limit if it has more.
    fn count(self, items: &[Item]) -> usize {
        match self {
            Self::Polynomial(degree) => degree.min(pslq_engine::MAX_DIMENSION) + 1,
            _ => items.len(),
        }
    }
}

impl<'a> Finder<'a> {
    /// A search that takes each number to be as accurate as it is written.
    pub fn new() -> Self {
        Self::default()
    }

    /// Trusts at most `digits` significant digits of each inexact item, and evaluates formulas
    /// that far.
    pub fn digits(mut self, digits: u32) -> Self {
        self.digits = Some(digits);
        self
    }

    /// As [`Search::max_norm`].
    pub fn max_norm(mut self, norm: impl Into<Integer>) -> Self {
        self.max_norm = Some(norm.into());
        self
    }

    /// Tells an observer of the progress, and offers it the [`State`] of each search but that for a
    /// candidate.
    pub fn watched_by(mut self, observer: &'a dyn Observer) -> Self {
        self.observer = Some(observer);
        self
    }

    /// Makes no second search for [other relations](Finding::others).
    pub(crate) fn skip_others(mut self) -> Self {
        self.skips_others = true;
        self
    }

    /// As [`Search::resume`]. A state that fits none of the searches is passed over.
    pub fn resume(mut self, state: State) -> Self {
        self.state = Some(state);
        self
    }

    /// A text that tells this search from any other on the same items. Stored searches are named by
    /// it, so it never changes.
    pub fn settings(&self, sought: Sought) -> String {
        let kind = match sought {
            Sought::One => String::new(),
            Sought::All => "all".into(),
            Sought::Polynomial(degree) => degree.to_string(),
        };
        let digits = self.digits.map(|digits| format!(" {digits} digits"));
        let norm = self.max_norm.as_ref().map(Integer::to_string);
        format!(
            "{kind}{}\n{}",
            digits.unwrap_or_default(),
            norm.unwrap_or_default()
        )
    }

    /// Looks for one relation.
    ///
    /// # Errors
    /// If a formula has no value, and as for [`Search::find`].
    pub fn relation(self, items: &[Item]) -> Result<Finding, Error> {
        self.find(items, Sought::One)
    }

    /// Looks for a basis of all relations.
    ///
    /// # Errors
    /// As for [`relation`](Self::relation).
    pub fn all_relations(self, items: &[Item]) -> Result<Finding, Error> {
        self.find(items, Sought::All)
    }

    /// Looks for the minimal polynomial, as [`Search::minimal_polynomial`] does.
    ///
    /// # Errors
    /// As for [`relation`](Self::relation).
    pub fn polynomial(self, item: &Item, degree: usize) -> Result<Finding, Error> {
        self.find(std::slice::from_ref(item), Sought::Polynomial(degree))
    }

    /// Any of those three. A polynomial is sought for the first item.
    ///
    /// # Errors
    /// As for [`relation`](Self::relation).
    pub fn find(self, items: &[Item], sought: Sought) -> Result<Finding, Error> {
        if items.is_empty() {
            return Err(pslq_engine::Error::TooFewValues.into());
        }
        let cautious = Reading::cautious(items);
        if items.iter().all(|item| item.digits().is_none()) {
            let [first, last] = FORMULA_DIGITS;
            let last = self.digits.unwrap_or(last);
            if sought.count(items) as u64 * u64::from(last) > u64::from(MAX_TOTAL_DIGITS) {
                return Err(pslq_engine::Error::TooManyDigitsInAll.into());
            }
            // A basis must reflect all the digits.
            if first < last && !matches!(sought, Sought::All) {
                let finding = self.attempt(items, sought, cautious, Some(first))?;
                let is_limited = |bound: &Bound| bound.reason == Reason::MaxNorm;
                if finding.bound.as_ref().is_none_or(is_limited) {
                    return Ok(Finding {
                        digits: Some(first),
                        ..finding
                    });
                }
            }
            let finding = self.attempt(items, sought, cautious, Some(last))?;
            return Ok(Finding {
                digits: Some(last),
                ..finding
            });
        }
        let (mut finding, mut taken) = self.without_restating(items, sought, cautious)?;
        // A bound rests on no doubtful guess, unless a relation has borne that out.
        if finding.bound.is_some() && taken.iter().any(|item| cautious.is_doubtful(item)) {
            for item in taken
                .to_mut()
                .iter_mut()
                .filter(|item| cautious.is_doubtful(item))
            {
                *item = item.as_written();
            }
            let (plain, _) = self.without_restating(&taken, sought, cautious)?;
            if plain.relations.len() >= finding.relations.len() {
                finding = plain;
            }
        }
        if !finding.relations.is_empty() {
            return Ok(finding);
        }
        for reading in cautious.bolder(items) {
            if items.iter().any(|item| reading.is_measured(item)) {
                let (bold, _) = self.without_restating(items, sought, reading)?;
                if !bold.relations.is_empty() {
                    return Ok(bold);
                }
            }
        }
        let is_in_view = |bound: &Bound| bound.near_evidence >= f64::from(MIN_EVIDENCE);
        if work(items, self.digits, sought) <= CANDIDATE_WORK
            || finding.bound.as_ref().is_some_and(is_in_view)
        {
            finding.candidate = self.candidate(&taken, sought, cautious)?;
        }
        Ok(finding)
    }

    /// A finding with no relation that only restates a guess, and the items as they were taken for it.
    ///
    /// Such a relation gives the guessed item in terms of others. So no further relation is lost if that
    /// item is taken as it is written, and the search is made again.
    fn without_restating<'i>(
        &self,
        items: &'i [Item],
        sought: Sought,
        reading: Reading,
    ) -> Result<(Finding, Cow<'i, [Item]>), Error> {
        let mut items = Cow::Borrowed(items);
        loop {
            let finding = self.attempt(&items, sought, reading, self.digits)?;
            let restated = |found: &Relation| match sought {
                Sought::Polynomial(_) => None,
                _ => reading.restated_guess(&items, &found.coefficients),
            };
            match finding.relations.iter().find_map(restated) {
                Some(position) => items.to_mut()[position] = items[position].as_written(),
                None => return Ok((finding, items)),
            }
        }
    }

    /// A finding under `reading`, or with the last digits doubted if that shows more.
    fn attempt(
        &self,
        items: &[Item],
        sought: Sought,
        reading: Reading,
        digits: Option<u32>,
    ) -> Result<Finding, Error> {
        let strict = self.read_as(items, sought, reading, digits)?;
        if !strict.bound.as_ref().is_some_and(may_hold_leniently)
            || !items.iter().any(|item| reading.is_measured(item))
        {
            return Ok(strict);
        }
        let mut lenient = self.read_as(items, sought, reading.lenient(), digits)?;
        if lenient.relations.len() <= strict.relations.len() {
            return Ok(strict);
        }
        for (relation, agreement) in lenient.relations.iter().zip(&mut lenient.agreements) {
            match verdict(relation, items, sought, reading, digits)? {
                Verdict::Holds => {}
                Verdict::HoldsTo(how_far) => *agreement = Some(how_far),
                Verdict::Fails => return Ok(strict),
            }
        }
        Ok(lenient)
    }

    fn read_as(
        &self,
        items: &[Item],
        sought: Sought,
        reading: Reading,
        digits: Option<u32>,
    ) -> Result<Finding, Error> {
        let values = reading.values(items, digits)?;
        self.factors.take();
        let (mut relations, bound) = match self.search(&values, sought, self.state.clone()) {
            Err(pslq_engine::Error::ForeignState) => self.search(&values, sought, None),
            result => result,
        }?;
        let mut others = None;
        if matches!(sought, Sought::One)
            && !relations.is_empty()
            && !self.skips_others
            && work(items, digits, sought) <= OTHERS_WORK
        {
            let all = Search::new().find_all(&values)?;
            let mut basis = all.relations;
            if reading != reading.lenient() && all.bound.as_ref().is_some_and(may_hold_leniently) {
                let values = reading.lenient().values(items, digits)?;
                let more = Search::new().find_all(&values)?.relations;
                if more.len() > basis.len() && more.iter().all(|m| m.evidence >= LENIENT_EVIDENCE) {
                    basis = more;
                }
            }
            basis.retain(|other| reading.restated_guess(items, &other.coefficients).is_none());
            others = Some(if basis.len() > 1 { basis } else { Vec::new() });
        }
        // A relation among exact numbers is not proved if one of them is exact by a guess.
        for relation in relations.iter_mut().chain(others.iter_mut().flatten()) {
            let is_used = |&(position, _): &(usize, &Item)| {
                matches!(sought, Sought::Polynomial(_)) || relation.coefficients[position] != 0
            };
            let mut used = items.iter().enumerate().filter(is_used);
            if relation.evidence.is_infinite() && used.any(|(_, item)| reading.guesses_exact(item))
            {
                relation.evidence = 0.0;
            }
        }
        let factors = self.factors.take();
        Ok(Finding {
            is_irreducible: relations.first().is_some_and(|found| {
                let coefficients = &found.coefficients;
                matches!(sought, Sought::Polynomial(_))
                    && (coefficients.len() == 2 || factors.contains(coefficients))
            }),
            agreements: vec![None; relations.len()],
            relations,
            bound,
            others,
            candidate: None,
            assumed: reading.assumed(items),
            digits: None,
            sought,
        })
    }

    fn search(
        &self,
        values: &[Value],
        sought: Sought,
        state: Option<State>,
    ) -> Result<(Vec<Relation>, Option<Bound>), pslq_engine::Error> {
        let factor = |coefficients: &[Integer]| {
            self.factors.replace(irreducible_factors(coefficients)?);
            Some(self.factors.borrow().clone())
        };
        let mut search = Search::new().factoring(&factor);
        if let Some(norm) = &self.max_norm {
            search = search.max_norm(norm);
        }
        if let Some(state) = state {
            search = search.resume(state);
        }
        if let Some(observer) = self.observer {
            search = search.observe(observer);
        }
        let outcome = match sought {
            Sought::One => search.find(values)?,
            Sought::Polynomial(degree) => search.minimal_polynomial(&values[0], degree)?,
            Sought::All => {
                return search
                    .find_all(values)
                    .map(|all| (all.relations, all.bound));
            }
        };
        Ok(match outcome {
            Outcome::Found(relation) => (vec![relation], None),
            Outcome::None(bound) => (Vec::new(), Some(bound)),
        })
    }

    fn candidate(
        &self,
        items: &[Item],
        sought: Sought,
        reading: Reading,
    ) -> Result<Option<Candidate>, Error> {
        let values = reading.values(items, self.digits)?;
        let observer = Part::new("candidate", self.observer.unwrap_or(&()));
        let search = Search::new().observe(&observer);
        let candidate = match sought {
            Sought::Polynomial(degree) => search.candidate_polynomial(&values[0], degree)?,
            // Formulas alone that nearly cancel are known not to.
            _ => search.candidate(&values)?.filter(|candidate| {
                let mut terms = candidate.coefficients.iter().zip(items).zip(&values);
                terms.any(|((m, item), value)| {
                    *m != 0 && item.digits().is_some() && !value.is_exact()
                })
            }),
        };
        let is_wanted = |candidate: &Candidate| {
            let square: Integer = candidate
                .coefficients
                .iter()
                .map(|m| m.clone().square())
                .sum();
            self.max_norm
                .as_ref()
                .is_none_or(|norm| square <= norm.clone().square())
        };
        Ok(candidate.filter(is_wanted))
    }
}

/// Whether a relation that was found under the lenient form of `reading` is a finding.
fn verdict(
    relation: &Relation,
    items: &[Item],
    sought: Sought,
    reading: Reading,
    digits: Option<u32>,
) -> Result<Verdict, Error> {
    let Relation {
        coefficients,
        evidence,
        ..
    } = relation;
    if let Sought::Polynomial(_) = sought {
        let has_root = |reading: Reading| {
            Ok(pslq_engine::has_root(
                coefficients,
                &reading.values(items, digits)?[0],
            ))
        };
        return Verdict::of(reading, &items[..1], *evidence, has_root);
    }
    // The other items are not evaluated again. An exact 0 makes up the two numbers of a relation.
    let terms = items.iter().cloned().zip(coefficients.iter().cloned());
    let terms = terms.filter(|(_, m)| *m != 0);
    let (used, coefficients): (Vec<_>, Vec<_>) = terms
        .chain([(Formula::from(0).into(), Integer::new())])
        .unzip();
    Verdict::of(reading, &used, *evidence, |reading| {
        Ok(pslq_engine::is_relation(
            &reading.values(&used, digits)?,
            &coefficients,
        )?)
    })
}

fn work(items: &[Item], limit: Option<u32>, sought: Sought) -> usize {
    let (written, limit) = (
        items.iter().filter_map(Item::digits).max(),
        limit.map(|d| d as usize),
    );
    let digits = written.into_iter().chain(limit).min().unwrap_or(0);
    sought.count(items).max(16).pow(2) * digits
}

impl Item {
    /// A relation among `items` in their own terms, solved for the first that it involves. `None`
    /// if the coefficients are all zero.
    pub(crate) fn equation(items: &[Self], coefficients: &[Integer]) -> Option<Equation> {
        let mut terms = items
            .iter()
            .enumerate()
            .zip(coefficients)
            .filter(|(_, m)| **m != 0);
        let ((position, first), divisor) = terms.next()?;
        let term = |((position, item), m): ((usize, &Self), &Integer)| {
            (-Rational::from((m, divisor)), item.term(position))
        };
        Some(Equation {
            left: first.term(position),
            right: Formula::combination(terms.map(term)),
        })
    }
}
