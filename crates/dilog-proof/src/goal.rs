//! From an equation to the formal sums that are to be written in five-term relations.

use formula_mp::{Ball, Equation, Formula};
use number_field::Presentation;
use poly_z::{FieldElement, StemField};
use pslq_engine::{Search, Value};
use rug::Rational;
use verify::limits::MAX_PROOF_DEGREE;
use verify::proof::{Method, Part, Proof, ProofError, Section, Statement, Status};
use verify::{EQUATION_DIGITS, verify_as_written, verify_equation};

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
    /// The coefficients of each part that has dilogarithms. The points of the presentation are
    /// theirs, in the same order.
    sums: Vec<Vec<Rational>>,
}

impl Goal {
    /// The field in which five-term relations are to be sought.
    pub(crate) fn field(&self) -> &StemField {
        self.presentation.field()
    }

    /// The formal sums that five-term relations must span, up to the symmetries. One may be empty.
    pub(crate) fn sums(&self) -> Vec<Vec<(Rational, FieldElement<'_>)>> {
        let mut points = self.presentation.elements().into_iter();
        let sum =
            |coefficients: &Vec<Rational>| coefficients.iter().cloned().zip(&mut points).collect();
        self.sums.iter().map(sum).collect()
    }

    /// `proof` with a certificate. `relations` has each c, x and y of Σ c·R(x, y), for each of the
    /// [sums](Self::sums). It is empty for a proof by torsion.
    pub(crate) fn certified(
        &self,
        mut proof: Proof,
        method: Method,
        relations: &[Vec<(Rational, FieldElement<'_>, FieldElement<'_>)>],
    ) -> Proof {
        let mut sections = Vec::new();
        for (number, sum) in self.sums().into_iter().enumerate() {
            let mut section = Section::default();
            for (c, z) in sum {
                section.terms.push([c.to_string(), z.to_string()]);
            }
            for (c, x, y) in relations.get(number).into_iter().flatten() {
                let texts = [c.to_string(), x.to_string(), y.to_string()];
                section.five_term.push(texts);
            }
            sections.push(section);
        }
        let mut sections = sections.into_iter();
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
        relations = linear_relations(&statement.logarithms(), digits)?;
        relations.extend(linear_relations(&statement.coefficients(), digits)?);
        for relation in std::mem::take(&mut relations) {
            match statement.take_in(&relation) {
                Ok(()) => relations.push(relation),
                Err(ProofError::Fails(cause)) => {
                    tracing::debug!(%relation, cause, "a relation is dropped")
                }
                Err(error) => return Err(error.into()),
            }
        }
        parts = statement.parts();
    }
    let terms = parts.iter().flat_map(|part| &part.terms);
    let presentation = Presentation::new(&Vec::from_iter(terms.map(|term| term.1.clone())))?;
    if presentation.field().polynomial().degree() > MAX_PROOF_DEGREE {
        return Err(ProofError::TooLarge("the degree of the field").into());
    }
    let coefficients = |part: &Part| Vec::from_iter(part.terms.iter().map(|term| term.0.clone()));
    let sums = parts.iter().map(coefficients).filter(|sum| !sum.is_empty());
    Ok(Prepared::Goal(Box::new(Goal {
        equation: equation.clone(),
        relations,
        presentation,
        sums: sums.collect(),
    })))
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

/// A short basis of the integer relations that some numbers seem to have.
fn linear_relations(numbers: &[Formula], digits: u32) -> Result<Vec<Equation>, Error> {
    if numbers.len() < 2 {
        return Ok(Vec::new());
    }
    let mut evaluator = formula_mp::Evaluator::new(digits)?;
    let part = |part: &Ball| Value::ball(part.mid(), &part.rad());
    let value = |number| {
        let ball = evaluator.enclose(number)?;
        Ok(Value::complex(part(&ball.re)?, part(&ball.im)?))
    };
    let values = numbers
        .iter()
        .map(value)
        .collect::<Result<Vec<_>, Error>>()?;
    let equation = |relation: &pslq_engine::Relation| {
        let side = |sign: i32| {
            let terms = relation.coefficients.iter().zip(numbers);
            let terms = terms.filter(|(c, _)| c.cmp0() as i32 == sign);
            Formula::combination(terms.map(|(c, number)| (c.clone().abs().into(), number.clone())))
        };
        Equation {
            left: side(1),
            right: side(-1),
        }
    };
    Ok(Search::new()
        .find_all(&values)?
        .relations
        .iter()
        .map(equation)
        .collect())
}
