//! From an equation to the formal sums that are to be written in five-term relations and functional equations.

pub(crate) mod distribution;
mod placement;
mod relations;
mod targets;
pub(crate) mod unity;
mod vanishing;

use std::collections::HashMap;

use formula_mp::{Equation, Formula};
use number_field::Presentation;
use poly_z::{FieldElement, StemField};
use rug::Rational;
use verify::limits::MAX_PROOF_DEGREE;
use verify::proof::elimination::{Combination, Span, Work, add};
use verify::proof::{
    Method, Part, Proof, ProofError, RationalEquation, Section, Statement, Status,
};
use verify::{EQUATION_DIGITS, verify_as_written, verify_equation};

use self::placement::Terms;
use self::targets::Targets;
use crate::Error;

/// Most parts that are not zero show it within this many places beyond their denominator.
const SPARE_DIGITS: u32 = 40;
/// Relations among logarithms are sought with each of these numbers of digits, until the logarithms
/// cancel. The digits needed are about the number of independent ones times the length of an exponent.
const RELATION_DIGITS: [u32; 3] = [120, 500, 2000];
/// An equation that is known to be false, or cannot be proved, is compared up to this many places.
const MOST_DIGITS: u32 = 64_000;

/// An equation all of whose parts are integrable.
pub struct Goal {
    /// It holds at a glance.
    pub equation: Equation,
    weight: u32,
    relations: Vec<Equation>,
    presentation: Presentation,
    targets: Targets,
}

impl Goal {
    /// The [weight](Statement::weight) of the equation. Above 2, the method is that of functional equations.
    pub fn weight(&self) -> u32 {
        self.weight
    }

    /// The root that x stands for.
    pub fn generator(&self) -> &Formula {
        self.presentation.generator()
    }

    /// The formal sums that functional equations must span, up to inversion, with their orders from the
    /// highest down to 3. The point 1 stands for a value of ζ.
    pub fn higher_sums(&self) -> Vec<(u32, Vec<(Rational, FieldElement<'_>)>)> {
        self.targets.higher_sums(self.field())
    }

    /// Completes a [certified](Self::certified) `proof`. Each of the `certificates` has the specialisations of
    /// the `equations`, and any functional equations over the field, for one of the [higher sums](Self::higher_sums).
    pub fn add_higher(
        &self,
        proof: &mut Proof,
        equations: Vec<RationalEquation>,
        certificates: Vec<Section>,
    ) {
        proof.rational_equations = equations;
        let sections = std::iter::once(&mut proof.section).chain(&mut proof.further);
        self.targets.add_higher(sections, &certificates);
    }

    /// The field in which relations are to be sought.
    pub fn field(&self) -> &StemField {
        self.presentation.field()
    }

    /// The formal sums that five-term relations must span, up to the symmetries. There may be none.
    pub fn sums(&self) -> Vec<Vec<(Rational, FieldElement<'_>)>> {
        self.targets.sums(self.field())
    }

    /// `proof` with a certificate. `relations` has each c, x and y of Σ c·R(x, y), for each of the
    /// [sums](Self::sums). It is empty for a proof by torsion.
    pub fn certified(
        &self,
        mut proof: Proof,
        method: Method,
        relations: &[Vec<(Rational, FieldElement<'_>, FieldElement<'_>)>],
    ) -> Proof {
        let mut sections = self.targets.sections(relations).into_iter();
        proof.status = Status::Proved;
        proof.method = Some(method);
        proof.reason = None;
        proof.rational_equations.clear();
        proof.field = Some(self.field().polynomial().to_string());
        proof.generator = Some(self.presentation.generator().to_string());
        proof.section = sections.next().unwrap_or_default();
        proof.further = sections.collect();
        proof.relations = self.relations.iter().map(Equation::to_string).collect();
        proof
    }

    pub(crate) fn is_totally_real(&self) -> bool {
        let polynomial = self.field().polynomial();
        polynomial
            .real_roots()
            .is_ok_and(|roots| roots.len() == polynomial.degree())
    }
}

/// What an equation needs.
pub enum Prepared {
    /// Relations for some formal sums.
    Goal(Box<Goal>),
    /// Its sides are proven to differ.
    False,
    /// It holds numerically, but its logarithms do not cancel in any way that was found.
    Open,
}

/// The `equation` holds at a glance, and `statement` is its own.
///
/// # Errors
/// If it is past the limits.
pub fn prepare(equation: &Equation, mut statement: Statement) -> Result<Prepared, Error> {
    let mut relations: Vec<Equation> = Vec::new();
    let mut parts = statement.parts()?;
    let mut tries = RELATION_DIGITS.into_iter();
    while !parts.iter().all(is_plausible) {
        let Some(digits) = tries.next() else {
            return refute(equation);
        };
        if !relations.is_empty() {
            statement = Statement::new(equation)?;
        }
        // Those among the coefficients come first. They are far fewer, and may leave nothing to prove.
        let coefficients = relations::as_terms(statement.coefficients(), equation);
        relations = take_in(relations::equations(&coefficients, digits)?, &mut statement)?;
        if relations.is_empty() || !statement.parts()?.iter().all(is_plausible) {
            let among_logs = relations::equations(&statement.logarithms(), digits)?;
            relations.extend(take_in(among_logs, &mut statement)?);
        }
        parts = statement.parts()?;
    }
    let weight = statement.weight();
    let mut sums = Vec::from_iter(parts.iter().flat_map(Part::sums));
    if weight > 2 {
        sums = basis(sums)?;
    }
    let (presentation, targets) = placement::place(&sums, &statement.points(), Targets::new)?;
    if presentation.field().polynomial().degree() > MAX_PROOF_DEGREE {
        return Err(ProofError::TooLarge("the degree of the field").into());
    }
    Ok(Prepared::Goal(Box::new(Goal {
        equation: equation.clone(),
        weight,
        relations,
        presentation,
        targets: targets?,
    })))
}

/// Those of the `sums` that are no combination of earlier ones, with the highest order first.
fn basis(sums: Vec<(u32, &Terms)>) -> Result<Vec<(u32, &Terms)>, Error> {
    let (work, mut positions, mut basis) = (Work::default(), HashMap::new(), Vec::new());
    let mut span = Span::new(&work);
    for (order, terms) in sums {
        let mut vector = Combination::new();
        for (c, z) in terms {
            let count = positions.len();
            add(
                &mut vector,
                *positions.entry((order, z)).or_insert(count),
                c.clone(),
            );
        }
        // The two sides of a cut can cancel. The check still wants to see their point.
        let has_cancelled = vector.len() < terms.len();
        if span.insert(basis.len(), vector)? || has_cancelled {
            basis.push((order, terms));
        }
    }
    basis.sort_by_key(|sum| std::cmp::Reverse(sum.0));
    Ok(basis)
}

/// Gives a statement some `relations`, and keeps those that it proves.
fn take_in(relations: Vec<Equation>, statement: &mut Statement) -> Result<Vec<Equation>, Error> {
    let mut proved = Vec::new();
    for relation in relations {
        match statement.take_in(&relation) {
            Ok(()) => proved.push(relation),
            Err(ProofError::Fails(cause)) => {
                tracing::debug!(%relation, cause, "a relation is dropped")
            }
            Err(error) => return Err(error.into()),
        }
    }
    Ok(proved)
}

/// Whether a part is integrable, and is zero to well beyond its own denominator.
fn is_plausible(part: &Part) -> bool {
    let places = SPARE_DIGITS + part.denominator.significant_bits() / 3;
    part.is_integrable
        && (part.value.enclose_to_places(places)).is_ok_and(|ball| ball.contains_zero())
}

/// Looks far for a difference between the sides, of an equation that is unlikely to be true.
fn refute(equation: &Equation) -> Result<Prepared, Error> {
    if !verify_as_written(equation)?.holds() {
        return Ok(Prepared::False);
    }
    let mut digits = 4 * EQUATION_DIGITS;
    while digits <= MOST_DIGITS {
        match verify_equation(equation, digits) {
            Ok(verdict) if !verdict.holds() => return Ok(Prepared::False),
            _ => digits *= 4,
        }
    }
    Ok(Prepared::Open)
}
