//! From an equation to the formal sums that are to be written in five-term relations.

mod distribution;
mod placement;
mod relations;
mod targets;
mod unity;
mod vanishing;

use formula_mp::Equation;
use number_field::Presentation;
use poly_z::{FieldElement, StemField};
use rug::Rational;
use verify::limits::MAX_PROOF_DEGREE;
use verify::proof::{Method, Part, Proof, ProofError, Statement, Status};
use verify::{EQUATION_DIGITS, verify_as_written, verify_equation};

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
pub(crate) struct Goal {
    pub equation: Equation,
    relations: Vec<Equation>,
    presentation: Presentation,
    targets: Targets,
}

impl Goal {
    /// The field in which five-term relations are to be sought.
    pub(crate) fn field(&self) -> &StemField {
        self.presentation.field()
    }

    /// The formal sums that five-term relations must span, up to the symmetries. There may be none.
    pub(crate) fn sums(&self) -> Vec<Vec<(Rational, FieldElement<'_>)>> {
        self.targets.sums(self.field())
    }

    /// `proof` with a certificate. `relations` has each c, x and y of Σ c·R(x, y), for each of the
    /// [sums](Self::sums). It is empty for a proof by torsion.
    pub(crate) fn certified(
        &self,
        mut proof: Proof,
        method: Method,
        relations: &[Vec<(Rational, FieldElement<'_>, FieldElement<'_>)>],
    ) -> Proof {
        let mut sections = self.targets.sections(relations).into_iter();
        proof.status = Status::Proved;
        proof.method = Some(method);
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

pub(crate) enum Prepared {
    Goal(Box<Goal>),
    False,
    /// It holds numerically, but does not follow from five-term relations in any way that was found.
    Open,
}

/// The `equation` holds at a glance, and `statement` is its own.
pub(crate) fn prepare(equation: &Equation, mut statement: Statement) -> Result<Prepared, Error> {
    let mut relations: Vec<Equation> = Vec::new();
    let mut parts = statement.parts();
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
        if relations.is_empty() || !statement.parts().iter().all(is_plausible) {
            let among_logs = relations::equations(&statement.logarithms(), digits)?;
            relations.extend(take_in(among_logs, &mut statement)?);
        }
        parts = statement.parts();
    }
    let sums = parts.iter().map(|part| &part.terms[..]);
    let sums = Vec::from_iter(sums.filter(|terms| !terms.is_empty()));
    let (presentation, targets) = placement::place(&sums, &statement.points(), Targets::new)?;
    if presentation.field().polynomial().degree() > MAX_PROOF_DEGREE {
        return Err(ProofError::TooLarge("the degree of the field").into());
    }
    Ok(Prepared::Goal(Box::new(Goal {
        equation: equation.clone(),
        relations,
        presentation,
        targets: targets?,
    })))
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
