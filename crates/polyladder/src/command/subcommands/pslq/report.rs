//! What a search for relations found, as text and as JSON.

use crate::command::failure::Exit;
use crate::command::output::{Answer, approximate, counted, list, wrapped, wrapped_formula};
use crate::{Finding, Item};
use closed_forms::Sought;
use pslq_engine::{Bound, Candidate, Reason, Relation};
use rug::Integer;

/// With fewer digits in every decimal, one may have been meant as exact.
const FEW_DIGITS: usize = 15;
const FINDING_EVIDENCE: f64 = pslq_engine::MIN_EVIDENCE as f64;
/// The most guesses that the text lists.
const MAX_ASSUMED: usize = 6;

pub(crate) struct Report<'a> {
    pub items: &'a [Item],
    pub finding: &'a Finding,
}

pub(crate) fn assumption_lines(assumed: &[String]) -> Vec<String> {
    let mut lines: Vec<_> = assumed
        .iter()
        .map(|line| wrapped(&format!("Assumed: {line}")))
        .collect();
    if lines.len() > MAX_ASSUMED {
        let more = lines.split_off(MAX_ASSUMED - 1).len();
        lines.push(format!(
            "Assumed: {more} more such guesses, which --json lists."
        ));
    }
    lines
}

impl Report<'_> {
    pub(crate) fn answer(&self, json: bool) -> Answer {
        let answer = if json {
            Answer::new(self.finding.json(self.items))
        } else {
            Answer::lines(self.lines())
        };
        answer.with_exit(if self.finding.relations.is_empty() {
            Exit::No
        } else {
            Exit::Yes
        })
    }

    fn formula(&self, coefficients: &[Integer]) -> String {
        self.finding.formula(self.items, coefficients)
    }

    fn lines(&self) -> Vec<String> {
        let finding = self.finding;
        let mut lines = Vec::new();
        if self.finding.sought == Sought::All && !finding.relations.is_empty() {
            lines.push(format!(
                "A basis of {}.",
                counted(finding.relations.len(), "relation")
            ));
        }
        lines.extend(
            finding
                .relations
                .iter()
                .flat_map(|relation| self.relation(relation)),
        );
        match (finding.relations.first(), &finding.bound) {
            (None, Some(bound)) => lines.extend(self.none(bound)),
            (Some(_), Some(bound)) => lines.push(format!(
                "No other relation has a Euclidean norm below {}.",
                approximate(&bound.norm)
            )),
            (Some(first), None) if self.finding.sought == Sought::One => {
                lines.extend(self.others(first))
            }
            _ => {}
        }
        lines.extend(assumption_lines(&finding.assumed));
        lines
    }

    fn relation(&self, relation: &Relation) -> Vec<String> {
        let formula = self.formula(&relation.coefficients);
        let support = match relation.evidence {
            f64::INFINITY => "It involves only exact numbers, and so is proved.".to_owned(),
            0.0 => {
                "It holds for the numbers as they are taken, with no digits beyond chance.".into()
            }
            digits => format!(
                "It holds within the errors, with {} digits beyond chance. It is not proved.",
                digits as u64
            ),
        };
        match self.finding.sought {
            Sought::Polynomial(_) => {
                let factors = match self.finding.is_irreducible {
                    true => "It is proved irreducible.",
                    false => {
                        "It was not factored, but a search in lower degrees shows no factor with that root."
                    }
                };
                vec![formula, support, factors.into()]
            }
            _ => {
                let integers = format!("Relation: [{}]", list(&relation.coefficients));
                vec![integers, wrapped_formula(&formula), support]
            }
        }
    }

    /// What else there is. The user is most likely after a relation for the first item.
    fn others(&self, shown: &Relation) -> Vec<String> {
        let Some(basis) = &self.finding.others else {
            return vec!["Other relations were not sought; --all gives a basis of them.".into()];
        };
        if basis.is_empty() {
            return Vec::new();
        }
        let mut lines = vec![format!(
            "There is more than one relation: the digits show {} independent ones. --all gives a basis.",
            basis.len()
        )];
        let has_first = |relation: &&Relation| relation.coefficients[0] != 0;
        if let Some(other) = basis.iter().find(has_first).filter(|_| !has_first(&shown)) {
            lines.push("This one involves the first item:".into());
            lines.push(wrapped_formula(&self.formula(&other.coefficients)));
        }
        lines
    }

    fn none(&self, bound: &Bound) -> Vec<String> {
        let sought = match self.finding.sought {
            Sought::Polynomial(degree) => format!("polynomial of degree {degree} or less"),
            _ => "relation".into(),
        };
        let norm = approximate(&bound.norm);
        let mut lines = vec![format!(
            "None found. No {sought} has a Euclidean norm below {norm}."
        )];
        let longest = self.items.iter().filter_map(Item::digits).max();
        match (&self.finding.candidate, self.finding.digits) {
            (Some(candidate), _) => lines.extend(self.candidate(candidate)),
            _ if bound.reason == Reason::MaxNorm => lines.push("The search stopped at --max-norm.".into()),
            (_, Some(digits)) => lines.push(format!(
                "The formulas were evaluated to {digits} digits. A larger one may exist; --digits goes further."
            )),
            _ => {
                lines.push("The digits ran out: a larger one may exist, and would need more digits.".into());
                let is_short = |item: &Item| {
                    item.digits().is_some_and(|digits| digits < FEW_DIGITS)
                        && (longest < Some(FEW_DIGITS) || self.finding.assumed.is_empty())
                };
                if self.items.iter().any(is_short) {
                    lines.push(
                        "A decimal is taken to be right only to its last place; write an exact \
                         number as a fraction."
                            .into(),
                    );
                }
            }
        }
        lines
    }

    fn candidate(&self, candidate: &Candidate) -> [String; 2] {
        let (digits, evidence) = (candidate.digits, candidate.evidence as u64);
        let verdict = match (
            candidate.within_errors,
            candidate.evidence >= FINDING_EVIDENCE,
        ) {
            (true, _) => format!(
                "It holds to all {digits} digits, but it is weak: {evidence} digits beyond chance, \
                 where a finding needs {FINDING_EVIDENCE}. More digits would settle it."
            ),
            (false, true) => format!(
                "It holds to only {digits} digits, {evidence} of them beyond chance. If the later \
                 digits are wrong, give --digits {digits}."
            ),
            (false, false) => format!(
                "It holds to only {digits} digits, and is weak: {evidence} digits beyond chance, \
                 where a finding needs {FINDING_EVIDENCE}."
            ),
        };
        let formula = self.formula(&candidate.coefficients);
        [
            wrapped_formula(&format!("Candidate, not a finding: {formula}")),
            wrapped(&verdict),
        ]
    }
}
