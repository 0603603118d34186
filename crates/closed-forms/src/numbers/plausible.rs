//! Relations by a laxer standard than a finding's, as users of mpmath's `pslq` expect them.

use std::f64::consts::LOG10_2;

use pslq_engine::{Candidate, PLAUSIBLE_EVIDENCE, Reason};
use rug::Integer;

use super::item::Binary;
use super::{Finder, Item, Reading, Sought};
use crate::{Error, Observer};

/// As in mpmath, a relation among floats need hold to only this share of their precision.
const TRUSTED_SHARE: f64 = 0.75;

/// Integers that fewer than 1 in 100 lists of random numbers would give.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plausible {
    /// As in a [`Relation`](pslq_engine::Relation).
    pub coefficients: Vec<Integer>,
    /// The digits beyond chance, if they are too few for a finding.
    pub weak_evidence: Option<f64>,
}

impl Plausible {
    /// A relation among `items`, or with a `degree` a polynomial for the first of them.
    ///
    /// With a `height`, no coefficient is larger, and `None` means that no such relation holds within
    /// the errors.
    ///
    /// # Errors
    /// As for [`Finder::relation`]. With a `height`, also if the digits or the enumeration cannot settle it.
    pub fn find(
        items: &[Item],
        degree: Option<usize>,
        height: Option<&Integer>,
        observer: Option<&dyn Observer>,
    ) -> Result<Option<Self>, Error> {
        let is_low =
            |m: &[Integer]| height.is_none_or(|most| m.iter().all(|m| *m.as_abs() <= *most));
        let mut finder = Finder::new().skip_others();
        if let Some(observer) = observer {
            finder = finder.watched_by(observer);
        }
        if let Some(height) = height {
            let count = degree.map_or(items.len(), |degree| degree.saturating_add(1));
            finder = finder.max_norm(height.clone() * (count.isqrt() + 1));
        }
        let mut finding = finder.find(items, degree.map_or(Sought::One, Sought::Polynomial))?;
        if let Some(found) = finding
            .relations
            .pop_if(|found| is_low(&found.coefficients))
        {
            return Ok(Some(Self {
                coefficients: found.coefficients,
                weak_evidence: None,
            }));
        }
        let is_good = |near: &Candidate| {
            is_low(&near.coefficients)
                && near.evidence >= PLAUSIBLE_EVIDENCE
                && (near.within_errors
                    || trusted_digits(items).is_some_and(|least| near.digits >= least))
        };
        if let Some(near) = finding.candidate.filter(is_good) {
            return Ok(Some(Self::new(near.coefficients, near.evidence)));
        }
        let is_settled = finding
            .bound
            .is_some_and(|bound| bound.reason == Reason::MaxNorm);
        // Formulas alone have been given digits to spare.
        if is_settled || height.is_none() && finding.digits.is_some() {
            return Ok(None);
        }
        let items = Vec::from_iter(items.iter().map(Item::as_written));
        let values = Reading::cautious(&items).values(&items, finding.digits)?;
        let observer = observer.unwrap_or(&());
        let found = match degree {
            Some(degree) => {
                pslq_engine::plausible_polynomial(&values[0], degree, height, observer)?
            }
            None => pslq_engine::plausible_relation(&values, height, observer)?,
        };
        Ok(found.map(|found| Self::new(found.coefficients, found.evidence)))
    }

    fn new(coefficients: Vec<Integer>, evidence: f64) -> Self {
        Self {
            coefficients,
            weak_evidence: (evidence < f64::from(pslq_engine::MIN_EVIDENCE)).then_some(evidence),
        }
    }
}

/// The digits to which a relation must hold, if the items are floats and exact numbers. Text and balls
/// say how accurate they are, and so have no share to be doubted.
fn trusted_digits(items: &[Item]) -> Option<u32> {
    let precision = |item: &Item| match item.as_binary()? {
        Binary::Float(_, precision) => Some(*precision),
        Binary::Ball(_) => None,
    };
    let inexact = items.iter().filter(|item| item.digits().is_some());
    let least = inexact.map(precision).min()??;
    Some((TRUSTED_SHARE * f64::from(least) * LOG10_2) as u32)
}
