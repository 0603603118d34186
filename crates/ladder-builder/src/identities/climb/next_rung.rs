//! One rung from order 2 on, for the real and the imaginary part side by side.

use std::borrow::Cow;
use std::time::Instant;

use formula_mp::{Ball, Formula};
use number_field::balls::{number, value};
use rug::ops::Pow;
use rug::{Integer, Rational};

use super::result::{Found, Identities};
use super::values::{Values, bit_length};
use crate::constants::{Constants, bits_to_resolve};
use crate::identities::limits::check_search;
use crate::identities::logarithms::{Part, Span, Subspace, primitive};
use crate::rung::{CONFIRMING_DIGITS, Plan, decimal_length, expected_height, height, settle};
use crate::{Error, Rung};

/// A rung's bound must have this many digits more than one and a half times the expected height.
const SPARE_HEIGHT: f64 = 4.0;
/// The heights of a long climb grow by less than this factor from one order to the next.
const SURCHARGE_GROWTH: f64 = 1.3;
/// If a part has fewer numbers than this, it is not worth a thread of its own.
const PARALLEL_NUMBERS: usize = 2;

/// Does the `work` of each part, of which the smaller has so many `numbers`.
pub(crate) fn both_parts<T: Send>(
    numbers: usize,
    work: impl Fn(Part) -> Result<T, Error> + Sync,
) -> Result<[T; 2], Error> {
    let (re, im) = if numbers < PARALLEL_NUMBERS {
        (work(Part::Re), work(Part::Im))
    } else {
        rayon::join(|| work(Part::Re), || work(Part::Im))
    };
    Ok([re?, im?])
}

/// The search of one part, before it runs.
struct Search {
    part: Part,
    candidates: Subspace,
    /// The multiple of π^n that is searched, if this part has it.
    unit: Option<Rational>,
    constants: Vec<Formula>,
    plan: Plan,
    /// The digits that the bound must have.
    expected: f64,
}

/// What it found, the β_n of the points that get one, and what it took.
type Searched = (Found, Vec<(usize, Rational)>, Rung);

impl Search {
    fn bits(&self, digits: u32) -> u32 {
        let zeros = self.unit.as_ref().map_or(0, |unit| -bit_length(unit));
        bits_to_resolve(digits) + zeros.max(0) as u32
    }
}

impl Identities<'_> {
    pub(crate) fn next_rung(&mut self, values: &mut Values<'_>) -> Result<(), Error> {
        let order = self.rungs.len() as u32 + 2;
        let _span = tracing::info_span!("rung", order).entered();
        let start = Instant::now();
        let vanishing = self.top.each_ref().map(Found::vanishing);
        let [re, im] = Part::BOTH.map(|part| self.plan(&vanishing, part, order));
        let searches = [re?, im?];
        let needs = searches.each_ref().map(|search| {
            let digits = search.plan.digits.min(crate::MAX_DIGITS.into());
            (search.part, &search.candidates, search.bits(digits as u32))
        });
        values.prepare(&needs, &self.completions, order)?;
        let [re, im] = needs.map(|(_, candidates, _)| candidates.dimension());
        let searched = both_parts(re.min(im), |part| {
            self.run(&searches[part as usize], values)
        })?;

        let mut rung = Rung::empty(order);
        let mut betas = vec![Rational::new(); self.completions.len()];
        let found = searched.map(|(found, own, taken)| {
            own.into_iter().for_each(|(x, beta)| betas[x] = beta);
            rung.ladders += found.identities.dimension();
            rung.digits = rung.digits.max(taken.digits);
            rung.height = rung.height.max(taken.height);
            rung.bound = rung.bound.take().into_iter().chain(taken.bound).min();
            found
        });
        rung.time = start.elapsed();
        if rung.ladders > 0 {
            self.top = found;
            for (completion, beta) in self.completions.iter_mut().zip(betas) {
                completion.betas.push(beta);
            }
        }
        self.rungs.push(rung);
        Ok(())
    }

    fn rank(&self) -> usize {
        self.top[0].rank.max(self.top[1].rank)
    }

    /// The digits that the last rung took beyond `rank` for each digit of its bound. If the rank is fully
    /// used, that is about the height of its relations, and otherwise less.
    fn last_surcharge(&self, rank: usize) -> Option<f64> {
        let rung = self.rungs.last()?;
        let bound = f64::from(decimal_length(rung.bound.as_ref()?));
        Some(f64::from(rung.digits) - rank as f64 * bound)
    }

    fn plan(&self, vanishing: &[Subspace; 2], part: Part, order: u32) -> Result<Search, Error> {
        let (points, candidates) = (self.points, self.candidates(vanishing, part, order)?);
        check_search(candidates.dimension())?;
        let constants = points.constants(part, order);
        // A multiple of (2π/N)^n/n! has a small denominator, if the points have N-th roots of unity.
        let unit = (part == Part::of_constant(order)).then(|| {
            Rational::from((2, points.twist())).pow(order)
                / Integer::from(Integer::factorial(order))
        });
        let first = usize::from(unit.is_some()) + constants.len();

        // The rank is at most that of a K-group of the field, which is at most its degree.
        let most = first + candidates.dimension().clamp(1, points.degree);
        let rank = self.rank().clamp(first + 1, most);
        let expected = 1.5 * expected_height(&self.rungs, rank) + SPARE_HEIGHT;
        let used = (0..points.points.len()).filter(|&column| candidates.uses(column));
        let largest = used.map(|x| points.points[x].height).fold(0.0, f64::max);
        let smallest = largest * 0.31 / points.degree as f64;
        let surcharge = self.last_surcharge(rank).unwrap_or(0.0).min(expected);
        let plan = Plan {
            order,
            digits: (rank as f64 * expected).max(2.0 * smallest)
                + f64::from(2 * CONFIRMING_DIGITS + order).max(SURCHARGE_GROWTH * surcharge),
            ranks: rank..=most,
        };
        Ok(Search {
            part,
            candidates,
            unit,
            constants,
            plan,
            expected,
        })
    }

    fn run(&self, search: &Search, values: &Values<'_>) -> Result<Searched, Error> {
        let (candidates, plan) = (&search.candidates, &search.plan);
        let (unit, constants) = (&search.unit, &search.constants);
        let (order, columns) = (plan.order, candidates.free_columns());
        let mut found = Found {
            identities: candidates.clone(),
            constants: vec![Vec::new(); constants.len()],
            rank: self.rank(),
        };
        let (mut betas, mut rung) = (Vec::new(), Rung::empty(order));
        if columns.is_empty() {
            return Ok((found, betas, rung));
        }
        // A search that needs more digits than were planned gets values of its own.
        let mut values = Cow::Borrowed(values);
        let numbers = |digits| {
            let bits = search.bits(digits);
            let pi = |unit| Ball::pi(bits + 16).pow(order) * &number(unit, bits + 16);
            let mut balls = Vec::from_iter(unit.as_ref().map(pi));
            for constant in constants {
                balls.push(value(constant, bits)?.re);
            }
            if !values.suffice(candidates, bits) {
                let need = (search.part, candidates, bits);
                (values.to_mut()).prepare(&[need], &self.completions, order)?;
            }
            balls.extend(values.of_basis(candidates, search.part));
            Constants::new(&balls, bits)?.values()
        };
        let needed = |height| search.expected.max(f64::from(height));
        let (dependencies, digits) = settle(plan, needed, numbers)?;

        let pis = usize::from(unit.is_some());
        let first = pis + constants.len();
        for (position, form) in Span::from(&dependencies).into_forms(first, &columns) {
            match unit {
                Some(unit) if position == 0 => {
                    let unit = unit.clone() * if order % 4 < 2 { -1 } else { 1 };
                    let weight = |x: usize| self.points.points[x].index.clone().pow(order - 1);
                    for (x, share) in form {
                        betas.push((x, share * &unit * weight(x)));
                    }
                }
                _ if position < first => found.constants[position - pis] = form,
                _ => {
                    found.identities.impose(primitive(form));
                }
            }
        }
        (rung.digits, rung.height) = (digits, height(&dependencies));
        found.rank = found.rank.max(dependencies.independent.len());
        // A bound among the constants alone says nothing of identities.
        let has_candidate = dependencies.independent.last() >= Some(&first);
        rung.bound = dependencies
            .bound
            .filter(|_| has_candidate)
            .map(|bound| bound.norm);
        Ok((found, betas, rung))
    }
}
