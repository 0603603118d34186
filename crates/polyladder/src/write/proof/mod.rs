//! Proofs as text, for a paper, and as scripts for PARI/GP.

mod gp;
mod latex;
mod names;
mod points;
mod text;

use dilog_proof::Outcome;
use formula_mp::Equation;
use rayon::prelude::*;
use rug::Integer;
use verify::proof::{Method, Part, Proof, Section, Status, Theorem};

use crate::Error;
pub(crate) use gp::gp;
pub(crate) use latex::latex;
pub use names::equation_titles;
pub use text::certificate_text;

/// The lines for each equation: those of `proved`, or those of `unproved`, which is told why there is
/// no proof. Both get texts in our own spelling, whatever a stored file had.
fn each(
    outcomes: &[Outcome],
    unproved: impl Fn(usize, &str, &Equation) -> Vec<String> + Sync,
    proved: impl Fn(usize, &Proof, &Theorem) -> Result<Vec<String>, Error> + Sync,
) -> Result<Vec<String>, Error> {
    let lines = |(position, Outcome { proof, theorem, .. }): (usize, &Outcome)| {
        let number = position + 1;
        if let Some(theorem) = theorem {
            let proof = proof.canonical(theorem).map_err(dilog_proof::Error::from)?;
            return proved(number, &proof, theorem);
        }
        let cause = match proof.status {
            Status::False => "is false",
            Status::Open if proof.reason.is_some() => "is outside our methods",
            Status::Open => "has no proof yet",
            _ => "was not checked in the time",
        };
        Ok(unproved(number, cause, &proof.equation.parse()?))
    };
    let lines: Vec<_> = outcomes
        .par_iter()
        .enumerate()
        .map(lines)
        .collect::<Result<_, _>>()?;
    Ok(lines.concat())
}

/// Each part of a theorem of weight 2 with its N, and with its section of the canonical `proof` if it has dilogarithms.
fn parts<'a>(
    proof: &'a Proof,
    theorem: &'a Theorem,
) -> impl Iterator<Item = (&'a Part, &'a Integer, Option<&'a Section>)> {
    let mut sections = proof.sections();
    theorem.parts.iter().map(move |(part, n)| {
        let section = (!part.terms.is_empty()).then(|| sections.next());
        (part, n, section.flatten())
    })
}

/// Whether a proof is of an equation above weight 2.
fn is_higher(proof: &Proof) -> bool {
    proof.method == Some(Method::FunctionalEquations)
}

/// A section, and then its conjugate sum if it has one.
pub(crate) fn halves(section: &Section) -> impl Iterator<Item = &Section> {
    std::iter::once(section).chain(section.conjugate_sum.as_deref())
}
