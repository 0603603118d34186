//! What a search for relations found, in words and in the other formats.

use crate::command::failure::Exit;
use crate::command::output::{Answer, approximate, counted, list, wrapped, wrapped_formula};
use crate::write::values::{Input, Values};
use crate::{Finding, Item, Notation};
use closed_forms::{Agreement, Sought};
use pslq_engine::{Bound, Candidate, Reason, Relation};
use rug::Integer;

/// With fewer digits in every decimal, one may have been meant as exact.
const FEW_DIGITS: usize = 15;
const FINDING_EVIDENCE: f64 = pslq_engine::MIN_EVIDENCE as f64;
/// The most guesses that the text lists.
const MAX_ASSUMED: usize = 6;
/// A vector with more entries than this is left out if most are zero. Its formula says the same.
const SHORT_VECTOR: usize = 12;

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

/// What "digits beyond chance" are, by the example of a result that has so many.
fn meaning_of_evidence(evidence: f64) -> Option<String> {
    let digits = (1.0..f64::INFINITY)
        .contains(&evidence)
        .then_some(evidence as u64)?;
    Some(format!(
        "({} beyond chance: random numbers would fit so well about once in 10^{digits} tries.)",
        counted(digits as usize, "digit")
    ))
}

impl Report<'_> {
    pub(crate) fn answer(&self, json: bool, notation: Option<Notation>) -> Answer {
        let answer = match notation {
            Some(notation) => Answer::new(self.values().write(notation)),
            None if json => Answer::new(self.finding.json(self.items)),
            None => Answer::lines(self.lines()),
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

    fn relations(&self) -> impl Iterator<Item = (&Relation, Option<Agreement>)> {
        (self.finding.relations.iter()).zip(self.finding.agreements.iter().copied())
    }

    /// The result for another program or a paper. A near miss is only in its comments.
    fn values(&self) -> Values {
        let (finding, items) = (self.finding, self.items);
        let input = |(symbol, item): (Option<String>, &Item)| {
            let symbol = symbol?;
            Some(Input {
                label: item.label().unwrap_or(&symbol).to_owned(),
                value: item.formula().clone(),
                symbol,
            })
        };
        let equation = |relation: &Relation| finding.equation(items, &relation.coefficients);
        let mut remarks = Vec::new();
        for (number, (relation, agreement)) in (1..).zip(self.relations()) {
            let support = self.support(relation, agreement);
            remarks.push(wrapped(&match finding.relations.len() {
                1 => support,
                _ => format!("Relation {number}: {support}"),
            }));
        }
        remarks.extend(self.closing());
        let symbols = finding.symbols(items).into_iter();
        Values {
            inputs: symbols.zip(items).filter_map(input).collect(),
            equations: finding.relations.iter().filter_map(equation).collect(),
            remarks: (remarks.iter().flat_map(|text| text.lines()))
                .map(String::from)
                .collect(),
        }
    }

    fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        let count = self.finding.relations.len();
        if self.finding.sought == Sought::All && count > 0 {
            lines.push(format!("A basis of {}.", counted(count, "relation")));
        }
        for (relation, agreement) in self.relations() {
            let coefficients = &relation.coefficients;
            let zeros = coefficients.iter().filter(|m| **m == 0).count();
            let is_sparse = coefficients.len() > SHORT_VECTOR && 2 * zeros > coefficients.len();
            lines.extend(match self.finding.sought {
                Sought::Polynomial(_) => vec![self.formula(coefficients)],
                _ if is_sparse => vec![wrapped_formula(&self.formula(coefficients))],
                _ => vec![
                    format!("Relation: [{}]", list(coefficients)),
                    wrapped_formula(&self.formula(coefficients)),
                ],
            });
            lines.push(wrapped(&self.support(relation, agreement)));
        }
        let first = self.finding.relations.first();
        lines.extend(first.and_then(|first| meaning_of_evidence(first.evidence)));
        lines.extend(self.closing());
        lines
    }

    /// How far a relation holds.
    fn support(&self, relation: &Relation, agreement: Option<Agreement>) -> String {
        if let Some(agreement) = agreement {
            return agreement.sentence(relation.evidence);
        }
        let extent = match self.finding.digits {
            Some(digits) => format!("to the {digits} digits computed"),
            None => "within the errors of the numbers".into(),
        };
        match relation.evidence {
            f64::INFINITY => "It involves only exact numbers, and so is proved.".to_owned(),
            0.0 => "It only restates the numbers as they were read: no further digits confirm it."
                .into(),
            digits => format!(
                "It holds {extent}, with {} digits beyond chance. It is not proved.",
                digits as u64
            ),
        }
    }

    /// What is said after the relations, or in their place.
    fn closing(&self) -> Vec<String> {
        let finding = self.finding;
        let mut lines = match (finding.relations.first(), &finding.bound, finding.sought) {
            (None, Some(bound), _) => self.none(bound),
            (Some(_), Some(bound), _) => vec![wrapped(&format!(
                "Apart from combinations of these, no relation has coefficients with a Euclidean norm below {}.",
                approximate(&bound.norm)
            ))],
            (Some(first), None, Sought::One) => self.others(first),
            (Some(_), None, Sought::Polynomial(_)) => vec![wrapped(match finding.is_irreducible {
                true => "The polynomial is proved irreducible.",
                false => {
                    "The polynomial is too large to be factored, but the digits show none of lower degree."
                }
            })],
            _ => Vec::new(),
        };
        lines.extend(assumption_lines(&finding.assumed));
        lines
    }

    /// What else there is. The user is most likely after a relation for the first item.
    fn others(&self, shown: &Relation) -> Vec<String> {
        let Some(basis) = &self.finding.others else {
            return vec!["There may be other relations; --all looks for them.".into()];
        };
        if basis.is_empty() {
            return Vec::new();
        }
        let mut lines = vec![wrapped(&format!(
            "There is more than one relation: the digits show {} independent ones. --all gives them, and \
             says how far each holds.",
            basis.len()
        ))];
        let has_first = |relation: &&Relation| relation.coefficients[0] != 0;
        if let Some(other) = basis.iter().find(has_first).filter(|_| !has_first(&shown)) {
            lines.push("This one involves the first item:".into());
            lines.push(wrapped_formula(&self.formula(&other.coefficients)));
        }
        lines
    }

    fn none(&self, bound: &Bound) -> Vec<String> {
        let sought = match self.finding.sought {
            Sought::Polynomial(degree) => {
                format!("polynomial of degree {degree} or less with this root")
            }
            _ => "relation".into(),
        };
        let mut lines = vec![wrapped(&match bound.norm > 1 {
            true => format!(
                "None found. No {sought} has coefficients with a Euclidean norm below {}.",
                approximate(&bound.norm)
            ),
            false => format!("None found, but no {sought} is ruled out."),
        })];
        let longest = self.items.iter().filter_map(Item::digits).max();
        match (&self.finding.candidate, self.finding.digits) {
            (Some(candidate), _) => lines.extend(self.candidate(candidate)),
            _ if bound.reason == Reason::MaxNorm => lines.push("The search stopped at --max-norm.".into()),
            (_, Some(digits)) => lines.push(wrapped(&format!(
                "The formulas were evaluated to {digits} digits. One with larger coefficients may exist; \
                 to look for it, give a larger --digits."
            ))),
            _ => {
                lines.push("The digits ran out: one with larger coefficients may exist, and would need more digits.".into());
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

    fn candidate(&self, candidate: &Candidate) -> Vec<String> {
        let (digits, evidence) = (candidate.digits, candidate.evidence as u64);
        let verdict = match (
            candidate.within_errors,
            candidate.evidence >= FINDING_EVIDENCE,
        ) {
            (true, true) => format!(
                "It holds to about {digits} digits, {evidence} of them beyond chance, but the search could \
                 not confirm it. More digits would settle it."
            ),
            (true, false) => format!(
                "It holds to all {digits} digits, but it is weak: {evidence} digits beyond chance, \
                 where a finding needs {FINDING_EVIDENCE}. More digits would settle it."
            ),
            (false, true) => format!(
                "It holds to only {digits} digits, {evidence} of them beyond chance. If the later \
                 digits are right, it is false; if they may be wrong, give --digits {digits}."
            ),
            (false, false) => format!(
                "It holds to only {digits} digits, and is weak: {evidence} digits beyond chance, \
                 where a finding needs {FINDING_EVIDENCE}."
            ),
        };
        let formula = self.formula(&candidate.coefficients);
        let mut lines = vec![
            wrapped_formula(&format!("Candidate, not a finding: {formula}")),
            wrapped(&verdict),
        ];
        lines.extend(meaning_of_evidence(candidate.evidence));
        lines
    }
}
