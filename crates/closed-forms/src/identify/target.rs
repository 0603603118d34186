//! The number that is to be identified, and whether a formula agrees with it.

use std::f64::consts::{LOG2_10, LOG10_2};

use formula_mp::{Ball, ComplexBall, Formula, Number};
use rug::Float;
use rug::float::Round;
use rug::ops::Pow;

use super::Match;
use super::given::Given;
use crate::Error;
use crate::numbers::{Item, Reading, Verdict};

/// The evidence that a finding and a candidate need, after allowing for the forms.
pub(super) const FINDING_EVIDENCE: f64 = pslq_engine::MIN_EVIDENCE as f64;
const CANDIDATE_EVIDENCE: f64 = 0.5;
/// A search rounds the errors up a little, so a comparison must too.
const ERROR_MARGIN: f64 = 1.01;

pub(super) struct Target<'a> {
    pub item: &'a Item,
    /// Those that were given.
    pub constants: &'a [Item],
    pub given: &'a Given,
    pub reading: Reading,
    pub digits: u32,
    /// Whether the number may have more digits than those, which are not to be trusted.
    pub is_cut: bool,
}

/// What of the number a formula stands for.
#[derive(Clone, Copy)]
pub(super) enum Portion {
    Whole,
    Real,
    Imaginary,
}

/// What a search suggests.
pub(super) struct Proposal {
    /// One of these, or its negative, may be the number.
    pub formulas: Vec<Formula>,
    pub evidence: f64,
    /// The good digits of the number in that search, and how the decimals were read.
    pub searched: f64,
    pub reading: Reading,
}

/// A formula that agrees with the number, well enough for a finding or not.
pub(super) struct Judged {
    pub is_finding: bool,
    pub matched: Match,
}

impl Judged {
    /// Two near misses with much evidence are likely one number, which the earlier form writes best.
    pub(super) fn is_better_than(&self, earlier: &Self) -> bool {
        let (new, old) = (&self.matched, &earlier.matched);
        if self.is_finding != earlier.is_finding {
            return self.is_finding;
        }
        new.evidence > old.evidence && (old.evidence < FINDING_EVIDENCE || new.digits > old.digits)
    }
}

/// A formula beside the number, under one reading.
struct Comparison {
    holds: bool,
    /// The digits that the errors of both leave to be compared, and those that agree.
    compared: f64,
    shared: f64,
}

fn log2(x: &Float) -> f64 {
    let (mantissa, exponent) = x.to_f64_exp();
    mantissa.abs().log2() + f64::from(exponent)
}

fn log_size(number: &ComplexBall) -> f64 {
    log2(number.re.mid()).max(log2(number.im.mid())) * LOG10_2
}

fn log_error(number: &ComplexBall) -> f64 {
    log2(&number.re.rad()).max(log2(&number.im.rad())) * LOG10_2
}

/// About the number of good digits.
pub(super) fn good_digits(number: &ComplexBall) -> f64 {
    log_size(number) - log_error(number)
}

fn to_ball(number: Number, digits: u32) -> ComplexBall {
    match number {
        Number::Exact(re, im) => {
            ComplexBall::from_rationals(&re, &im, (f64::from(digits) * LOG2_10) as u32 + 16)
        }
        Number::Enclosed(ball) => ball,
    }
}

impl Target<'_> {
    /// The value of a formula, which may have the labels of constants.
    pub(super) fn value_of(
        &self,
        formula: &Formula,
        reading: Reading,
        digits: u32,
    ) -> Result<ComplexBall, Error> {
        Ok(to_ball(
            reading.enclose(&self.given.resolved(formula), digits)?,
            digits,
        ))
    }

    pub(super) fn number(&self, reading: Reading) -> Result<Number, Error> {
        Ok(match reading.number(self.item, self.digits + 6)? {
            Number::Enclosed(ball) if self.is_cut => {
                Number::Enclosed(trusted_to(ball, self.digits))
            }
            number => number,
        })
    }

    /// The number under another reading than its own, which gave `strict`.
    pub(super) fn reread(
        &self,
        strict: &ComplexBall,
        portion: Portion,
        reading: Reading,
    ) -> Result<ComplexBall, Error> {
        if reading == self.reading || self.item.digits().is_none() {
            return Ok(strict.clone());
        }
        let whole = to_ball(self.number(reading)?, self.digits);
        Ok(match portion {
            Portion::Whole => whole,
            Portion::Real => whole.re.into(),
            Portion::Imaginary => whole.im.into(),
        })
    }

    /// The best of the proposed formulas for `number`, which is that `portion` of the whole.
    pub(super) fn judge(
        &self,
        proposal: &Proposal,
        number: &ComplexBall,
        portion: Portion,
    ) -> Option<Judged> {
        if proposal.evidence < CANDIDATE_EVIDENCE {
            return None;
        }
        let judged = |formula| self.judge_one(formula, proposal, number, portion).ok()?;
        (proposal.formulas.iter())
            .filter_map(judged)
            .max_by_key(|one| (one.is_finding, one.matched.digits))
    }

    fn judge_one(
        &self,
        formula: &Formula,
        proposal: &Proposal,
        number: &ComplexBall,
        portion: Portion,
    ) -> Result<Option<Judged>, Error> {
        let digits = good_digits(number) as u32 + 3;
        let value = self.value_of(formula, self.reading, digits)?;
        // The number is not zero, but may be smaller than the error of a formula that is.
        if value.contains_zero() {
            return Ok(None);
        }
        let is_opposite = value.re.mid().is_sign_negative() != number.re.mid().is_sign_negative();
        let (formula, value) = match number.is_real() && is_opposite {
            true => (-formula.clone(), -value),
            false => (formula.clone(), value),
        };
        let strict = Comparison::new(value, number);
        let resolved = self.given.resolved(&formula);
        let mut evidence = proposal.evidence;
        let mut agreement = None;
        if !strict.holds {
            let under = |reading| -> Result<Comparison, Error> {
                let number = self.reread(number, portion, reading)?;
                Ok(Comparison::new(
                    self.value_of(&formula, reading, digits)?,
                    &number,
                ))
            };
            // Each digit that is compared, beyond those that the search read, is one more of evidence.
            let searched = proposal.searched.min(under(proposal.reading)?.compared);
            let lenient = evidence + under(self.reading.lenient())?.compared - searched;
            let used = self.constants.iter().filter(|one| uses(&resolved, one));
            let holds = |reading| Ok(under(reading)?.holds);
            match Verdict::of(self.reading, used.chain([self.item]), lenient, holds)? {
                Verdict::HoldsTo(extent) => (evidence, agreement) = (lenient, Some(extent)),
                _ => evidence += (strict.shared - searched).max(0.0),
            }
        }
        let digits = match agreement {
            Some(extent) => extent.digits,
            None if strict.holds => strict.compared.ceil() as u32,
            None => strict.shared as u32,
        };
        Ok(Some(Judged {
            is_finding: agreement.is_some() || strict.holds && evidence >= FINDING_EVIDENCE,
            matched: Match {
                formula: resolved,
                labelled: formula,
                evidence,
                digits,
                agreement,
            },
        }))
    }
}

/// Whether a decimal of the `constant` is in the formula.
fn uses(formula: &Formula, constant: &Item) -> bool {
    let decimals = formula.decimals();
    constant.decimals().iter().any(|one| decimals.contains(one))
}

impl Comparison {
    fn new(value: ComplexBall, number: &ComplexBall) -> Self {
        let difference = value - number;
        let is_small = |part: &Ball| part.mid().clone().abs() <= part.rad() * ERROR_MARGIN;
        let compared = log_size(number) - log_error(&difference);
        Self {
            holds: is_small(&difference.re) && is_small(&difference.im),
            compared,
            shared: compared.min(log_size(number) - log_size(&difference)),
        }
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
