//! Trying each form on a number.

use std::collections::HashMap;
use std::f64::consts::{LOG2_10, LOG10_2};

use formula_mp::{Ball, ComplexBall, Constant, Formula, Number};
use once_cell::race::OnceBox;
use pslq_engine::{Outcome, Search, Value};
use rug::{Float, Integer};
use work_observer::Part;

use super::constants::Catalogue;
use super::form::{Form, Reach, Shape};
use super::{Match, plan, writing};
use crate::numbers::{Reading, to_value};
use crate::{Error, Observer, Progress};

/// The evidence that a finding and a candidate need, after paying for the forms.
const FINDING_EVIDENCE: f64 = pslq_engine::MIN_EVIDENCE as f64;
const CANDIDATE_EVIDENCE: f64 = 0.5;
/// A brief search stops at this norm. It covers mpmath's coefficients of up to 1000.
const BRIEF_NORM: u32 = 5000;
/// It reads no more digits than these, and so many more for each number. That leaves ample evidence.
const BRIEF_DIGITS: u32 = 20;
const BRIEF_DIGITS_EACH: u32 = 5;
/// A moderate search reads this many more for each number.
const MODERATE_DIGITS_EACH: u32 = 12;
/// A relation among constants that is longer than this hardly gives a shorter formula.
const REDUNDANCY_NORM: u32 = 1000;
/// The logarithms of the first primes are kept to this many bits, which serve any brief search.
const PRIME_LOG_BITS: u32 = 640;
/// Constants have this many digits more than the number.
const SPARE_DIGITS: u32 = 8;
/// A relation between numbers that are k places apart has integers of about k digits, which fewer
/// digits cannot show. No search is begun if k passes twice the digits by this much.
const REACH_PLACES: f64 = 100.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Standard {
    Finding,
    Candidate,
}

pub(super) struct Solver<'a> {
    observer: &'a dyn Observer,
    /// What the searches report to.
    searches: Part<'a>,
    forms: Vec<Form>,
    reading: Reading,
    digits: u32,
    /// Each constant that has been needed, by the digits that it has.
    known: HashMap<(Formula, u32), (Ball, Value)>,
    pub tried: usize,
}

/// The integers of a relation, the constants that it is over, and its evidence.
type Solution = (Vec<Integer>, Vec<Formula>, f64);

fn log2(x: &Float) -> f64 {
    let (mantissa, exponent) = x.to_f64_exp();
    mantissa.abs().log2() + f64::from(exponent)
}

/// About the number of good digits.
fn good_digits(number: &ComplexBall) -> f64 {
    let size = log2(number.re.mid()).max(log2(number.im.mid()));
    (size - log2(&number.re.rad()).max(log2(&number.im.rad()))) * LOG10_2
}

/// How many places a number is from 1 in size; none for zero.
fn places_from_one(number: &Ball) -> f64 {
    f64::from(number.mid().get_exp().unwrap_or(0)).abs() * LOG10_2
}

/// Whether `t` is too large or too small for a relation with constants that are within `spread`
/// places of 1. The search would be very slow, and find nothing.
fn is_out_of_reach(t: &Ball, spread: f64, digits: u32) -> bool {
    places_from_one(t) > 2.0 * (spread + f64::from(digits)) + REACH_PLACES
}

/// The number with no more than about `digits` digits.
fn shortened(number: &Ball, digits: u32) -> Ball {
    let bits = (f64::from(digits) * LOG2_10) as u32;
    if number.mid().prec() <= bits + 16 {
        return number.clone();
    }
    let rounding = Float::with_val(32, number.mid().abs_ref()) >> (bits + 12);
    Ball::new(
        Float::with_val(bits + 16, number.mid()),
        (rounding + number.rad()) * 1.001,
    )
}

fn real_value(ball: &Ball) -> Result<Value, Error> {
    Ok(Value::ball(ball.mid(), &ball.rad())?)
}

impl<'a> Solver<'a> {
    pub(super) fn new(
        catalogue: &Catalogue,
        reading: Reading,
        digits: u32,
        observer: &'a dyn Observer,
    ) -> Result<Self, Error> {
        let mut solver = Self {
            observer,
            searches: Part::new("identify", observer),
            forms: plan::forms(catalogue, digits as usize),
            reading,
            digits,
            known: HashMap::new(),
            tried: 0,
        };
        // A constant without a value is an error even if it is never needed.
        for constant in catalogue.multipliers.iter().filter(|_| catalogue.is_given) {
            solver.constant(constant, digits)?;
        }
        Ok(solver)
    }

    pub(super) fn identify(
        &mut self,
        number: &ComplexBall,
        standard: Standard,
    ) -> Result<Option<Match>, Error> {
        // This also refuses a number that is past the limits of a search.
        let value = to_value(&Number::Enclosed(number.clone()))?;
        if number.is_real() || number.contains_zero() {
            return self.real(&number.re, standard);
        }
        let degree = plan::highest_degree(self.digits as usize);
        self.tried += 1;
        let found = if is_out_of_reach(&number.abs(), 0.0, self.digits) {
            None
        } else {
            polynomial(self.search(Reach::Full), &value, degree, standard)?
        };
        let algebraic = found.and_then(|(polynomial, evidence)| {
            let roots = writing::roots(&polynomial, number);
            // It has half of the chances, and the parts have the other half.
            self.best_match(roots, number, evidence - LOG10_2, standard)
        });
        if algebraic.is_some() {
            return Ok(algebraic);
        }
        // A part is held only to the accuracy of the whole.
        let (Some(re), Some(im)) = (
            self.part(&number.re, standard)?,
            self.part(&number.im, standard)?,
        ) else {
            return Ok(None);
        };
        let formula = re.formula + im.formula * Constant::I.into();
        let evidence = re.evidence.min(im.evidence) - LOG10_2;
        Ok(self.best_match(
            vec![formula],
            number,
            evidence.min(f64::from(self.digits)),
            standard,
        ))
    }

    fn search(&self, reach: Reach) -> Search<'_> {
        if reach == Reach::Brief {
            return Search::new().max_norm(BRIEF_NORM);
        }
        Search::new().observe(&self.searches)
    }

    fn part(&mut self, part: &Ball, standard: Standard) -> Result<Option<Match>, Error> {
        let exact = match part.contains_zero() {
            true => Some(0.into()),
            false => part.mid().to_rational().filter(|_| part.rad().is_zero()),
        };
        match exact {
            Some(value) => Ok(Some(Match {
                formula: value.into(),
                evidence: f64::INFINITY,
                digits: self.digits,
            })),
            None => self.real(part, standard),
        }
    }

    fn real(&mut self, x: &Ball, standard: Standard) -> Result<Option<Match>, Error> {
        let number = ComplexBall::from(x.clone());
        if x.contains_zero() {
            let places = -x.abs_bound().log10().to_f64();
            let zero = Match {
                formula: 0.into(),
                evidence: places,
                digits: places as u32,
            };
            return Ok(Some(zero).filter(|_| places >= FINDING_EVIDENCE));
        }
        let forms = std::mem::take(&mut self.forms);
        let harmonic: f64 = (1..=forms.len()).map(|k| 1.0 / k as f64).sum();
        let mut best: Option<Match> = None;
        for (form, count) in forms.iter().zip(1..) {
            if standard == Standard::Candidate && form.reach != Reach::Full {
                continue;
            }
            self.tried += 1;
            let progress = Progress::new("identify", &"").counted(count as u64, forms.len() as u64);
            progress.report(self.observer)?;
            let Some((formulas, evidence)) = self.solve(form, x, standard)? else {
                continue;
            };
            let evidence = evidence - (f64::from(count) * harmonic).log10();
            let found = self.best_match(formulas, &number, evidence, standard);
            let is_better =
                |new: &Match| best.as_ref().is_none_or(|old| new.evidence > old.evidence);
            best = found.filter(is_better).or(best);
            if standard == Standard::Finding && best.is_some() {
                break;
            }
        }
        self.forms = forms;
        Ok(best)
    }

    /// The one of `formulas` and their negatives that agrees best with the number. A finding must
    /// agree within the errors, on all the digits.
    fn best_match(
        &self,
        formulas: Vec<Formula>,
        number: &ComplexBall,
        evidence: f64,
        standard: Standard,
    ) -> Option<Match> {
        let least = if standard == Standard::Finding {
            FINDING_EVIDENCE
        } else {
            CANDIDATE_EVIDENCE
        };
        if evidence < least {
            return None;
        }
        let good = good_digits(number);
        let agreement = |formula: Formula| {
            let value = self.ball(&formula, good as u32 + 3).ok()?;
            // The number is not zero, but may be smaller than the error of a formula that is.
            if value.contains_zero() {
                return None;
            }
            let is_opposite =
                value.re.mid().is_sign_negative() != number.re.mid().is_sign_negative();
            let (formula, value) = match number.is_real() && is_opposite {
                true => (-formula, -value),
                false => (formula, value),
            };
            let difference = value - number;
            let holds = difference.re.mid().clone().abs() <= difference.re.rad() * 2
                && difference.im.mid().clone().abs() <= difference.im.rad() * 2;
            let shared = || (log2(number.abs().mid()) - log2(difference.abs().mid())) * LOG10_2;
            let digits = if holds {
                good.ceil()
            } else {
                shared().min(good)
            } as u32;
            (holds || standard == Standard::Candidate).then_some(Match {
                formula,
                evidence,
                digits,
            })
        };
        formulas
            .into_iter()
            .filter_map(agreement)
            .max_by_key(|found| found.digits)
    }

    fn ball(&self, formula: &Formula, digits: u32) -> Result<ComplexBall, Error> {
        Ok(match self.reading.enclose(formula, digits)? {
            Number::Exact(re, im) => {
                ComplexBall::from_rationals(&re, &im, (f64::from(digits) * LOG2_10) as u32 + 16)
            }
            Number::Enclosed(ball) => ball,
        })
    }

    fn constant(&mut self, formula: &Formula, digits: u32) -> Result<&(Ball, Value), Error> {
        let key = (formula.clone(), digits);
        if !self.known.contains_key(&key) {
            let ball = match self.known.get(&(formula.clone(), self.digits)) {
                Some((ball, _)) => shortened(ball, digits + SPARE_DIGITS).into(),
                None => self.ball(formula, digits + SPARE_DIGITS)?,
            };
            if !ball.im.contains_zero() {
                return Err(Error::ComplexConstant(formula.to_string()));
            }
            let value = real_value(&ball.re)?;
            self.known.insert(key.clone(), (ball.re, value));
        }
        Ok(&self.known[&key])
    }

    /// log |constant|, for a brief search.
    fn logarithm(&mut self, constant: &Formula, digits: u32) -> Result<(Ball, Value), Error> {
        static OF_PRIMES: OnceBox<[(Formula, Ball); 4]> = OnceBox::new();
        let of_primes = OF_PRIMES.get_or_init(|| {
            let log = |prime: i32| Ball::from_rational(&prime.into(), PRIME_LOG_BITS).ln();
            Box::new(plan::PRIMES.map(|prime| (prime.into(), log(prime))))
        });
        let log = match of_primes.iter().find(|(prime, _)| prime == constant) {
            Some((_, log)) => shortened(log, digits + SPARE_DIGITS),
            None => self.constant(constant, digits)?.0.abs().ln(),
        };
        // The logarithm of 0 stands as 0, and so is found to be redundant.
        let log = if log.is_finite() {
            log
        } else {
            Ball::from_rational(&0.into(), 2)
        };
        Ok((log.clone(), real_value(&log)?))
    }

    /// The formulas that a form gives for x or −x, and their evidence before the payment.
    fn solve(
        &mut self,
        form: &Form,
        x: &Ball,
        standard: Standard,
    ) -> Result<Option<(Vec<Formula>, f64)>, Error> {
        let enough = |each: u32| {
            self.digits
                .min(BRIEF_DIGITS + each * form.shape.dimension() as u32)
        };
        let digits = match form.reach {
            Reach::Brief => enough(BRIEF_DIGITS_EACH),
            Reach::Moderate => enough(MODERATE_DIGITS_EACH),
            Reach::Full => self.digits,
        };
        let is_plain = form.transform.is_identity() && !matches!(form.shape, Shape::Powers(_));
        let x = shortened(&if is_plain { x.clone() } else { x.abs() }, digits + 1);
        let t = match form.transform.constant() {
            Some(constant) => form
                .transform
                .apply(&x, &self.constant(constant, digits)?.0),
            None => form.transform.apply(&x, &x),
        };
        let Some(mut t) = t else {
            return Ok(None);
        };
        if matches!(form.shape, Shape::Powers(_)) {
            t = t.ln();
        }
        // A transform can have more good digits than the number, but no more of them are evidence.
        let gain = (good_digits(&t.clone().into()) - good_digits(&x.into())).max(0.0);
        let (formulas, evidence, is_usual) = match &form.shape {
            Shape::Algebraic(_) if is_out_of_reach(&t, 0.0, digits) => return Ok(None),
            Shape::Algebraic(degree) => {
                let found =
                    polynomial(self.search(form.reach), &real_value(&t)?, *degree, standard)?;
                let Some((polynomial, evidence)) = found else {
                    return Ok(None);
                };
                // The roots of x² ± x − 1 have yet to be written with φ.
                let is_usual = polynomial.iter().any(|c| *c.as_abs() > 1);
                (writing::roots(&polynomial, &t.into()), evidence, is_usual)
            }
            Shape::Combination(constants)
            | Shape::Powers(constants)
            | Shape::Quotient(constants) => {
                let found = self.relation(form, &t, constants.to_vec(), digits, standard)?;
                let Some((relation, constants, evidence)) = found else {
                    return Ok(None);
                };
                let write = match form.shape {
                    Shape::Combination(_) => writing::combination,
                    Shape::Powers(_) => writing::powers,
                    _ => writing::quotient,
                };
                (vec![write(&relation, &constants)], evidence, false)
            }
        };
        let formulas = formulas
            .into_iter()
            .map(|t| form.transform.undo(t, is_usual));
        Ok(Some((formulas.collect(), evidence - gain)))
    }

    /// A relation that involves t. One among the constants alone removes the last of them.
    fn relation(
        &mut self,
        form: &Form,
        t: &Ball,
        mut constants: Vec<Formula>,
        digits: u32,
        standard: Standard,
    ) -> Result<Option<Solution>, Error> {
        let is_quotient = matches!(form.shape, Shape::Quotient(_));
        if is_out_of_reach(t, 0.0, digits) {
            let mut spread: f64 = 0.0;
            for constant in &constants {
                spread = spread.max(places_from_one(&self.constant(constant, digits)?.0));
            }
            if is_out_of_reach(t, spread, digits) {
                return Ok(None);
            }
        }
        while !constants.is_empty() {
            let (mut values, mut others) = (Vec::new(), Vec::new());
            for constant in &constants {
                Progress::new("identify", &"").report(self.observer)?;
                let (ball, value) = match form.shape {
                    Shape::Powers(_) => self.logarithm(constant, digits)?,
                    _ => self.constant(constant, digits)?.clone(),
                };
                if is_quotient {
                    values.push(real_value(&(t * &ball))?);
                }
                others.push(value);
            }
            if !is_quotient {
                values.push(real_value(t)?);
            }
            let split = values.len();
            values.extend(others);
            let found = match standard {
                Standard::Finding => found(self.search(form.reach).find(&values)?),
                Standard::Candidate => (self.search(Reach::Full).candidate(&values)?)
                    .map(|candidate| (candidate.coefficients, candidate.evidence)),
            };
            let Some((relation, evidence)) = found else {
                break;
            };
            let last = |side: &[Integer]| side.iter().rposition(|m| *m != 0);
            match (last(&relation[..split]), last(&relation[split..])) {
                (Some(_), Some(_)) => match redundant(&relation[split..], &values[split..])? {
                    Some(redundant) => constants.remove(redundant),
                    None => return Ok(Some((relation, constants, evidence))),
                },
                (None, Some(redundant)) => constants.remove(redundant),
                (Some(redundant), None) if is_quotient => constants.remove(redundant),
                _ => break,
            };
        }
        Ok(None)
    }
}

/// The last of the constants that a relation uses, if those have a relation of their own.
fn redundant(coefficients: &[Integer], constants: &[Value]) -> Result<Option<usize>, Error> {
    let used: Vec<usize> = (0..constants.len())
        .filter(|&i| coefficients[i] != 0)
        .collect();
    if used.len() < 2 {
        return Ok(None);
    }
    let values: Vec<Value> = used.iter().map(|&i| constants[i].clone()).collect();
    let relation = found(Search::new().max_norm(REDUNDANCY_NORM).find(&values)?);
    Ok(relation
        .and_then(|(relation, _)| relation.iter().rposition(|m| *m != 0))
        .map(|last| used[last]))
}

fn found(outcome: Outcome) -> Option<(Vec<Integer>, f64)> {
    match outcome {
        Outcome::Found(relation) => Some((relation.coefficients, relation.evidence)),
        Outcome::None(_) => None,
    }
}

fn polynomial(
    search: Search<'_>,
    value: &Value,
    degree: usize,
    standard: Standard,
) -> Result<Option<(Vec<Integer>, f64)>, Error> {
    Ok(match standard {
        Standard::Finding => found(search.minimal_polynomial(value, degree)?),
        Standard::Candidate => (search.candidate_polynomial(value, degree)?)
            .map(|candidate| (candidate.coefficients, candidate.evidence)),
    })
}
