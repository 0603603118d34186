//! One rung from order 2 on, for the real and the imaginary part side by side.
//!
//! Each part searches for relations among these numbers, in this order:
//!
//! 1. a multiple of π^n, if (iπ)^n lies in this part;
//! 2. the constants, such as ζ(n);
//! 3. the value of each vector in the basis of the candidates.
//!
//! The search writes every number in terms of the first independent ones. The share of π^n in a
//! candidate goes into the completion of its point, and that of a constant into the right side of the
//! identities. The share of an independent candidate must vanish, which is a condition on them.

use std::borrow::Cow;

use formula_mp::{Ball, Formula};
use number_field::balls::{number, value};
use pslq_engine::{Dependencies, Value};
use rug::ops::Pow;
use rug::{Integer, Rational};

use super::precision::Precision;
use super::result::{Found, Identities};
use super::values::{Need, Values, bit_length};
use crate::constants::{Constants, bits_to_resolve};
use crate::identities::limits::check_search;
use crate::identities::logarithms::{Fractions, Part, Span, Subspace, primitive};
use crate::rung::{height, settle};
use crate::{Error, MAX_DIGITS, Rung};

/// If a part has fewer numbers than this, it is not worth a thread of its own.
const PARALLEL_NUMBERS: usize = 2;
/// Bits that absorb the rounding errors of a power of π.
const GUARD_BITS: u32 = 16;

/// Does the `work` of each part, of which the smaller has so many `numbers`.
pub(super) fn both_parts<T: Send>(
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
    order: u32,
    part: Part,
    /// The fraction by which π^n is multiplied, if this part has it.
    pi_factor: Option<Rational>,
    constants: Vec<Formula>,
    candidates: Subspace,
    precision: Precision,
}

/// What the search of one part found.
struct Outcome {
    found: Found,
    /// The β_n of the points that get one.
    betas: Fractions,
    digits: u32,
    height: u32,
    bound: Option<Integer>,
}

impl Search {
    /// The bits that show so many `digits` of each number, even of a small multiple of π^n.
    fn bits(&self, digits: u32) -> u32 {
        let zeros = self
            .pi_factor
            .as_ref()
            .map_or(0, |factor| -bit_length(factor));
        bits_to_resolve(digits) + zeros.max(0) as u32
    }

    /// The values that its first try needs.
    fn first_need(&self) -> Need<'_> {
        let digits = self.precision.plan.digits.min(MAX_DIGITS.into());
        (self.part, &self.candidates, self.bits(digits as u32))
    }
}

impl Identities<'_> {
    pub(super) fn next_rung(&mut self, values: &mut Values<'_>, order: u32) -> Result<Rung, Error> {
        let vanishing = self.top.each_ref().map(Found::vanishing);
        let searches = [
            self.search(&vanishing, Part::Re, order)?,
            self.search(&vanishing, Part::Im, order)?,
        ];
        let needs = searches.each_ref().map(Search::first_need);
        values.prepare(&needs, &self.completions, order)?;
        let [real_count, imaginary_count] = searches.each_ref().map(|s| s.candidates.dimension());
        let [re, im] = both_parts(real_count.min(imaginary_count), |part| {
            self.run(&searches[part as usize], values)
        })?;

        let rung = Rung {
            ladders: re.found.identities.dimension() + im.found.identities.dimension(),
            digits: re.digits.max(im.digits),
            height: re.height.max(im.height),
            bound: re.bound.into_iter().chain(im.bound).min(),
            ..Rung::empty(order)
        };
        if rung.ladders > 0 {
            self.top = [re.found, im.found];
            let mut betas = vec![Rational::new(); self.completions.len()];
            for (x, beta) in re.betas.into_iter().chain(im.betas) {
                betas[x] = beta;
            }
            for (completion, beta) in self.completions.iter_mut().zip(betas) {
                completion.betas.push(beta);
            }
        }
        Ok(rung)
    }

    fn search(&self, vanishing: &[Subspace; 2], part: Part, order: u32) -> Result<Search, Error> {
        let candidates = self.candidates(vanishing, part, order)?;
        check_search(candidates.dimension())?;
        // A multiple of (2π/N)^n/n! has a small denominator, if the points have N-th roots of unity.
        let pi_factor = (part == Part::of_constant(order)).then(|| {
            let factorial = Integer::from(Integer::factorial(order));
            Rational::from((2, self.points.twist())).pow(order) / factorial
        });
        let constants = self.points.constants(part, order);
        let constant_count = usize::from(pi_factor.is_some()) + constants.len();
        Ok(Search {
            order,
            part,
            pi_factor,
            constants,
            precision: self.precision(order, constant_count, &candidates),
            candidates,
        })
    }

    fn run(&self, search: &Search, values: &Values<'_>) -> Result<Outcome, Error> {
        let mut outcome = Outcome {
            found: Found {
                identities: search.candidates.clone(),
                constants: vec![Vec::new(); search.constants.len()],
                rank: self.rank(),
            },
            betas: Vec::new(),
            digits: 0,
            height: 0,
            bound: None,
        };
        if search.candidates.dimension() == 0 {
            return Ok(outcome);
        }
        let Precision { plan, bound_digits } = &search.precision;
        let mut values = Cow::Borrowed(values);
        let (dependencies, digits) = settle(
            plan,
            |height| bound_digits.max(f64::from(height)),
            |digits| self.numbers(search, &mut values, digits),
        )?;
        outcome.digits = digits;
        self.read_off(search, dependencies, &mut outcome);
        Ok(outcome)
    }

    /// The numbers of a search. If it needs more `digits` than were planned, it gets `values` of its own.
    fn numbers(
        &self,
        search: &Search,
        values: &mut Cow<'_, Values<'_>>,
        digits: u32,
    ) -> Result<Vec<Value>, Error> {
        let bits = search.bits(digits);
        let mut balls = Vec::new();
        if let Some(factor) = &search.pi_factor {
            let power = Ball::pi(bits + GUARD_BITS).pow(search.order);
            balls.push(power * &number(factor, bits + GUARD_BITS));
        }
        for constant in &search.constants {
            balls.push(value(constant, bits)?.re);
        }
        if !values.suffice(&search.candidates, bits) {
            let need = (search.part, &search.candidates, bits);
            values
                .to_mut()
                .prepare(&[need], &self.completions, search.order)?;
        }
        balls.extend(values.of_basis(&search.candidates, search.part));
        Constants::new(&balls, bits)?.values()
    }

    /// Puts the shares of each independent number where they belong.
    fn read_off(&self, search: &Search, dependencies: Dependencies, outcome: &mut Outcome) {
        let first_constant = usize::from(search.pi_factor.is_some());
        let first_candidate = first_constant + search.constants.len();
        let columns = search.candidates.free_columns();
        let found = &mut outcome.found;
        for (position, shares) in Span::from(&dependencies).into_forms(first_candidate, &columns) {
            if position >= first_candidate {
                found.identities.impose(primitive(shares));
            } else if position >= first_constant {
                found.constants[position - first_constant] = shares;
            } else if let Some(factor) = &search.pi_factor {
                outcome.betas = self.betas(shares, factor, search.order);
            }
        }
        found.rank = found.rank.max(dependencies.independent.len());
        outcome.height = height(&dependencies);
        // A bound among the constants alone says nothing of identities.
        if dependencies.independent.last() >= Some(&first_candidate) {
            outcome.bound = dependencies.bound.map(|bound| bound.norm);
        }
    }

    /// The β_n with which β_n (iπ)^n/k^(n−1) cancels each of these `shares` of `factor`·π^n.
    fn betas(&self, shares: Fractions, factor: &Rational, order: u32) -> Fractions {
        let sign_of_i_power = if order % 4 < 2 { 1 } else { -1 };
        let beta = |(x, share): (usize, Rational)| {
            let weight = self.points.points[x].index.clone().pow(order - 1);
            (x, -share * factor * weight * sign_of_i_power)
        };
        shares.into_iter().map(beta).collect()
    }
}
