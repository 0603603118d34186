//! Trying each form on a number.

use std::collections::HashMap;
use std::f64::consts::{LOG2_10, LOG10_2};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use formula_mp::{Ball, ComplexBall, Constant, Formula, Number};
use once_cell::race::OnceBox;
use pslq_engine::{Outcome, Search, Value};
use rayon::prelude::*;
use rug::{Float, Integer};
use work_observer::Part;

use super::constants::Catalogue;
use super::ending::{Ending, Integers, Standard};
use super::form::{Form, Reach, Shape};
use super::target::{FINDING_EVIDENCE, Judged, Portion, Proposal, Target, good_digits};
use super::{MAX_SEARCH_DIGITS, Match, plan, writing};
use crate::numbers::{Reading, to_value};
use crate::{Error, Observer, Progress};

/// A brief search stops at this norm. It covers mpmath's coefficients of up to 1000.
const BRIEF_NORM: u32 = 5000;
/// It reads no more digits than these, and so many more for each number. That leaves ample evidence.
const BRIEF_DIGITS: u32 = 20;
const BRIEF_DIGITS_EACH: u32 = 5;
/// A moderate search reads this many more for each number.
const MODERATE_DIGITS_EACH: u32 = 12;
/// A search of a sweep reads no more than these.
const SWEEP_DIGITS: u32 = 72;
/// It needs at least this evidence before its allowance, so it can stop that many digits early.
const SWEEP_EVIDENCE: u32 = 9;
/// A relation among constants that is longer than this hardly gives a shorter formula.
const REDUNDANCY_NORM: u32 = 1000;
/// The logarithms of the first primes are kept to this many bits, which serve any brief search.
const PRIME_LOG_BITS: u32 = 640;
/// Constants have this many digits more than the number.
const SPARE_DIGITS: u32 = 8;
/// A relation between numbers that are k places apart has integers of about k digits, which fewer
/// digits cannot show. No search is begun if k passes twice the digits by this much.
const REACH_PLACES: f64 = 100.0;

/// Quick searches run side by side, so many at a time, once the first few have failed. Those take less time than
/// waking a thread. Chosen on `bench identify`.
const BATCH: usize = 128;
const FIRST_FEW: usize = 24;
/// A constant is evaluated to a power of two of digits, from these on, and cut to what a search needs.
const LEAST_EVALUATED: u32 = 128;

/// Each constant that has been needed, by the digits that it has and whether it is read leniently.
type Known = HashMap<(Formula, u32, bool), Arc<(Ball, Value)>>;

#[derive(Clone)]
pub(super) struct Solver<'a> {
    observer: &'a dyn Observer,
    /// What the searches report to.
    searches: Part<'a>,
    catalogue: &'a Catalogue,
    target: &'a Target<'a>,
    forms: Arc<[Form]>,
    /// Among how many solvers the chance of a coincidence is divided.
    rounds: usize,
    /// How decimals are read in the search that is under way.
    reading: Reading,
    digits: u32,
    known: Arc<Mutex<Known>>,
    pub tried: usize,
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
    /// The forms are planned for the digits of the `shortest` decimal. This is one of so many `rounds`.
    pub(super) fn new(
        catalogue: &'a Catalogue,
        target: &'a Target<'a>,
        shortest: u32,
        rounds: usize,
        observer: &'a dyn Observer,
    ) -> Result<Self, Error> {
        let digits = target.digits.min(MAX_SEARCH_DIGITS);
        let solver = Self {
            observer,
            searches: Part::new("identify", observer),
            catalogue,
            target,
            forms: plan::forms(catalogue, shortest as usize).into(),
            rounds,
            reading: target.reading,
            digits,
            known: Arc::default(),
            tried: 0,
        };
        // A constant without a value is an error even if it is never needed.
        for constant in catalogue.multipliers.iter().filter(|_| catalogue.is_given) {
            solver.constant(constant, digits)?;
        }
        Ok(solver)
    }

    /// The first finding, or else the near miss with the most evidence.
    pub(super) fn identify(
        &mut self,
        number: &ComplexBall,
        standard: Standard,
    ) -> Result<Option<Judged>, Error> {
        // This also refuses a number that is past the limits of a search.
        to_value(&Number::Enclosed(number.clone()))?;
        if number.is_real() || number.contains_zero() {
            return self.real(&number.re, Portion::Real, standard);
        }
        // An algebraic number has half of the chances, and the parts have the other half.
        self.tried += 1;
        let algebraic = self.attempt(number, Portion::Whole, LOG10_2, |solver, number| {
            solver.complex_algebraic(number, standard)
        })?;
        if algebraic.as_ref().is_some_and(|one| one.is_finding) {
            return Ok(algebraic);
        }
        let Some(re) = self.part(&number.re, Portion::Real, standard)? else {
            return Ok(algebraic);
        };
        let Some(im) = self.part(&number.im, Portion::Imaginary, standard)? else {
            return Ok(algebraic);
        };
        let evidence = re.evidence.min(im.evidence) - LOG10_2;
        let is_lenient = re.agreement.or(im.agreement).is_some();
        let strict = self.target.reading;
        let proposal = Proposal {
            formulas: vec![re.labelled + im.labelled * Constant::I.into()],
            evidence: evidence.min(f64::from(self.digits)),
            searched: f64::INFINITY,
            reading: if is_lenient { strict.lenient() } else { strict },
        };
        // A part is held only to the accuracy of the whole.
        let by_parts = self.target.judge(&proposal, number, Portion::Whole);
        Ok(better(algebraic, by_parts))
    }

    fn search(&self, reach: Reach) -> Search<'_> {
        match reach {
            Reach::Brief => Search::new().max_norm(BRIEF_NORM),
            Reach::Sweep => Search::new().hold_back(SWEEP_EVIDENCE),
            Reach::Moderate | Reach::Full => Search::new().observe(&self.searches),
        }
    }

    fn complex_algebraic(
        &self,
        number: &ComplexBall,
        standard: Standard,
    ) -> Result<Ending<Proposal>, Error> {
        if is_out_of_reach(&number.abs(), 0.0, self.digits) {
            return Ok(Ending::Nothing);
        }
        let value = to_value(&Number::Enclosed(number.clone()))?;
        let degree = plan::highest_degree(self.digits as usize);
        let ending = standard.polynomial(self.search(Reach::Full), &value, degree)?;
        Ok(ending.map(|(polynomial, evidence)| Proposal {
            formulas: writing::roots(&polynomial, number),
            evidence,
            searched: good_digits(number),
            reading: self.reading,
        }))
    }

    fn part(
        &mut self,
        part: &Ball,
        portion: Portion,
        standard: Standard,
    ) -> Result<Option<Match>, Error> {
        let exact = match part.contains_zero() {
            true => Some(0.into()),
            false => part.mid().to_rational().filter(|_| part.rad().is_zero()),
        };
        Ok(match exact {
            Some(value) => Some(Match::new(value.into(), f64::INFINITY, self.digits)),
            None => self.real(part, portion, standard)?.map(|one| one.matched),
        })
    }

    fn real(
        &mut self,
        x: &Ball,
        portion: Portion,
        standard: Standard,
    ) -> Result<Option<Judged>, Error> {
        if x.contains_zero() {
            let places = -x.abs_bound().log10().to_f64();
            return Ok((places >= FINDING_EVIDENCE).then(|| Judged {
                is_finding: true,
                matched: Match::new(0.into(), places, places as u32),
            }));
        }
        let number = ComplexBall::from(x.clone());
        let (forms, sweeps) = (
            self.forms.clone(),
            plan::sweeps(self.catalogue, self.digits as usize),
        );
        let steps = forms.len() + sweeps.len();
        let harmonic: f64 = (1..=steps).map(|k| 1.0 / k as f64).sum();
        let allowance =
            |step: usize, count: usize| ((step + 1) as f64 * harmonic * count as f64).log10();
        let (mut best, start) = (None::<Judged>, self.tried);
        let mut try_all = |solver: &mut Self, mut rest: &[(usize, f64, &Form)]| {
            while let Some(&(step, ..)) = rest.first() {
                let progress =
                    Progress::new("identify", &"").counted(step as u64 + 1, steps as u64);
                progress.report(solver.observer)?;
                let most = if solver.tried - start < FIRST_FEW {
                    1
                } else {
                    BATCH
                };
                let quick = rest
                    .iter()
                    .take(most)
                    .take_while(|one| solver.is_quick(one.2));
                let batch;
                (batch, rest) = rest.split_at(quick.count().max(1));
                let first_finding = AtomicUsize::new(usize::MAX);
                let attempt = |(position, &(_, allowance, form)): (usize, &(usize, f64, &Form))| {
                    if position > first_finding.load(Relaxed) {
                        return Ok(None);
                    }
                    let judged =
                        solver.attempt(&number, portion, allowance, |solver, number| {
                            solver.solve(form, &number.re, standard)
                        })?;
                    if judged.as_ref().is_some_and(|one| one.is_finding) {
                        first_finding.fetch_min(position, Relaxed);
                    }
                    Ok::<_, Error>(judged)
                };
                // The results are taken in order, so the answer does not depend on the threads.
                for judged in Vec::from_par_iter(batch.par_iter().enumerate().map(attempt)) {
                    solver.tried += 1;
                    best = better(best.take(), judged?);
                    if best.as_ref().is_some_and(|one| one.is_finding) {
                        return Ok(true);
                    }
                }
            }
            Ok::<_, Error>(false)
        };
        let planned = (forms.iter().enumerate())
            .filter(|(_, form)| standard == Standard::Finding || form.reach == Reach::Full)
            .map(|(step, form)| (step, allowance(step, 1), form));
        if !try_all(self, &Vec::from_iter(planned))? && standard == Standard::Finding {
            for (step, sweep) in (forms.len()..).zip(&sweeps) {
                let forms = sweep();
                let swept = forms
                    .iter()
                    .map(|form| (step, allowance(step, forms.len()), form));
                if try_all(self, &Vec::from_iter(swept))? {
                    break;
                }
            }
        }
        Ok(best)
    }

    /// Whether little time is lost if this form is tried, and an earlier one is the answer.
    fn is_quick(&self, form: &Form) -> bool {
        self.digits <= SWEEP_DIGITS || matches!(form.reach, Reach::Brief | Reach::Sweep)
    }

    /// Runs a `search`, and again with wider errors if it came near. Its evidence loses the
    /// `allowance` for the other forms.
    fn attempt(
        &self,
        number: &ComplexBall,
        portion: Portion,
        allowance: f64,
        search: impl Fn(&Self, &ComplexBall) -> Result<Ending<Proposal>, Error>,
    ) -> Result<Option<Judged>, Error> {
        let mut ending = search(self, number)?;
        if matches!(ending, Ending::Near) {
            let reading = self.target.reading.lenient();
            let lenient = self.target.reread(number, portion, reading)?;
            ending = search(
                &Self {
                    reading,
                    ..self.clone()
                },
                &lenient,
            )?;
        }
        let Ending::Found(mut proposal) = ending else {
            return Ok(None);
        };
        proposal.evidence -= allowance + (self.rounds as f64).log10();
        Ok(self.target.judge(&proposal, number, portion))
    }

    /// The value does not depend on which were needed before.
    fn constant(&self, formula: &Formula, digits: u32) -> Result<Arc<(Ball, Value)>, Error> {
        let key = (formula.clone(), digits, self.reading != self.target.reading);
        let known = || {
            self.known
                .lock()
                .expect("no thread panics while it holds the table")
        };
        if let Some(constant) = known().get(&key) {
            return Ok(constant.clone());
        }
        let evaluated = digits
            .next_power_of_two()
            .max(LEAST_EVALUATED)
            .min(self.digits);
        let ball = match digits < evaluated {
            true => shortened(&self.constant(formula, evaluated)?.0, digits + SPARE_DIGITS).into(),
            false => (self.target).value_of(formula, self.reading, digits + SPARE_DIGITS)?,
        };
        if !ball.im.contains_zero() {
            return Err(Error::ComplexConstant(formula.to_string()));
        }
        let value = real_value(&ball.re)?;
        let constant = Arc::new((ball.re, value));
        known().insert(key, constant.clone());
        Ok(constant)
    }

    /// log |constant|, for a brief search.
    fn logarithm(&self, constant: &Formula, digits: u32) -> Result<(Ball, Value), Error> {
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

    /// The formulas that a form gives for x or −x, and their evidence before the allowance.
    fn solve(&self, form: &Form, x: &Ball, standard: Standard) -> Result<Ending<Proposal>, Error> {
        let enough = |each: u32| {
            self.digits
                .min(BRIEF_DIGITS + each * form.shape.dimension() as u32)
        };
        let digits = match form.reach {
            Reach::Brief => enough(BRIEF_DIGITS_EACH),
            Reach::Moderate => enough(MODERATE_DIGITS_EACH),
            Reach::Sweep => self.digits.min(SWEEP_DIGITS),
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
            return Ok(Ending::Nothing);
        };
        match &form.shape {
            Shape::Powers(_) => t = t.ln(),
            Shape::Multiple(factors) => {
                for factor in factors.iter() {
                    t = &t / &self.constant(factor, digits)?.0;
                }
                t = &t * &t;
            }
            _ => {}
        }
        // A transform can have more good digits than the number, but no more of them are evidence.
        let searched = good_digits(&x.into());
        let gain = (good_digits(&t.clone().into()) - searched).max(0.0);
        let ending = match &form.shape {
            Shape::Algebraic(_) if is_out_of_reach(&t, 0.0, digits) => Ending::Nothing,
            Shape::Algebraic(degree) => {
                let search = self.search(form.reach);
                let ending = standard.polynomial(search, &real_value(&t)?, *degree)?;
                ending.map(|(polynomial, evidence)| {
                    // The roots of x² ± x − 1 have yet to be written with φ.
                    let is_usual = polynomial.iter().any(|c| *c.as_abs() > 1);
                    (writing::roots(&polynomial, &t.into()), evidence, is_usual)
                })
            }
            Shape::Multiple(factors) => {
                let ending = self.relation(form, &t, vec![1.into()], digits, standard)?;
                ending.map(|((relation, evidence), _)| {
                    let formula = writing::multiple(&relation, factors);
                    (Vec::from_iter(formula), evidence, false)
                })
            }
            Shape::Combination(constants)
            | Shape::Powers(constants)
            | Shape::Quotient(constants) => {
                let write = match form.shape {
                    Shape::Combination(_) => writing::combination,
                    Shape::Powers(_) => writing::powers,
                    _ => writing::quotient,
                };
                let ending = self.relation(form, &t, constants.to_vec(), digits, standard)?;
                ending.map(|((relation, evidence), constants)| {
                    (vec![write(&relation, &constants)], evidence, false)
                })
            }
        };
        Ok(ending.map(|(formulas, evidence, is_usual)| {
            let undone = |t| form.transform.undo(t, is_usual);
            Proposal {
                formulas: formulas.into_iter().map(undone).collect(),
                evidence: evidence - gain,
                searched,
                reading: self.reading,
            }
        }))
    }

    /// A relation that involves t, and the constants that it is over. One among the constants alone
    /// removes the last of them.
    fn relation(
        &self,
        form: &Form,
        t: &Ball,
        mut constants: Vec<Formula>,
        digits: u32,
        standard: Standard,
    ) -> Result<Ending<(Integers, Vec<Formula>)>, Error> {
        let is_quotient = matches!(form.shape, Shape::Quotient(_));
        if is_out_of_reach(t, 0.0, digits) {
            let mut spread: f64 = 0.0;
            for constant in &constants {
                spread = spread.max(places_from_one(&self.constant(constant, digits)?.0));
            }
            if is_out_of_reach(t, spread, digits) {
                return Ok(Ending::Nothing);
            }
        }
        while !constants.is_empty() {
            let (mut values, mut others) = (Vec::new(), Vec::new());
            for constant in &constants {
                Progress::new("identify", &"").report(self.observer)?;
                let (ball, value) = match form.shape {
                    Shape::Powers(_) => self.logarithm(constant, digits)?,
                    _ => Arc::unwrap_or_clone(self.constant(constant, digits)?),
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
            let search = self.search(form.reach);
            let (relation, evidence) = match standard.relation(search, &values)? {
                Ending::Found(found) => found,
                Ending::Near => return Ok(Ending::Near),
                Ending::Nothing => break,
            };
            let last = |side: &[Integer]| side.iter().rposition(|m| *m != 0);
            match (last(&relation[..split]), last(&relation[split..])) {
                (Some(_), Some(_)) => match redundant(&relation[split..], &values[split..])? {
                    Some(redundant) => constants.remove(redundant),
                    None => return Ok(Ending::Found(((relation, evidence), constants))),
                },
                (None, Some(redundant)) => constants.remove(redundant),
                (Some(redundant), None) if is_quotient => constants.remove(redundant),
                _ => break,
            };
        }
        Ok(Ending::Nothing)
    }
}

pub(super) fn better(old: Option<Judged>, new: Option<Judged>) -> Option<Judged> {
    new.filter(|new| old.as_ref().is_none_or(|old| new.is_better_than(old)))
        .or(old)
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
    let Outcome::Found(relation) = Search::new().max_norm(REDUNDANCY_NORM).find(&values)? else {
        return Ok(None);
    };
    let last = relation.coefficients.iter().rposition(|m| *m != 0);
    Ok(last.map(|last| used[last]))
}
