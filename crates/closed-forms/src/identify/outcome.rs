//! What a search for a closed form gives.

use formula_mp::Formula;
use serde_json::json;

use super::given::Short;
use crate::numbers::Agreement;

/// What [`Identifier::identify`](super::Identifier::identify) found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Identification {
    /// A closed form with at least six digits of evidence. If there is none, that says nothing of
    /// other constants, other forms or larger integers.
    pub found: Option<Match>,
    /// If nothing was found, a form whose evidence is weak or that holds to fewer digits.
    pub candidate: Option<Match>,
    /// How many forms were tried.
    pub forms: usize,
    /// A sentence on each guess about accuracy.
    pub assumed: Vec<String>,
    /// If the products of the given weight were too many to be searched together, about the digits that they need.
    pub digits_wanted: Option<usize>,
    /// The labels of the given constants, with their values.
    pub labels: Vec<(String, Formula)>,
    /// The given constants that have far fewer digits than the number.
    pub short: Vec<Short>,
}

/// A formula that agrees with a number.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Match {
    /// The closed form.
    pub formula: Formula,
    /// The same, with a [symbol](Formula::symbol) for each given constant that has a label.
    pub labelled: Formula,
    /// Digits beyond chance, allowing for the forms that were tried. Infinite if the number is
    /// an exact fraction.
    pub evidence: f64,
    /// The significant digits to which it agrees with the number.
    pub digits: u32,
    /// How far a finding holds, if it misses the last digits of a decimal.
    pub agreement: Option<Agreement>,
}

impl Match {
    pub(super) fn new(formula: Formula, evidence: f64, digits: u32) -> Self {
        Self {
            labelled: formula.clone(),
            formula,
            evidence,
            digits,
            agreement: None,
        }
    }
}

impl Identification {
    /// Why the search is undecided, if it found nothing and lacked the digits for a part of its task.
    pub fn shortfall(&self) -> Option<String> {
        if self.found.is_some() {
            return None;
        }
        if let Some(Short { name, digits }) = self.shortest().filter(|one| one.is_useless()) {
            return Some(format!(
                "{name} has only {digits} digits, too few to tell a formula with it from a \
                 coincidence; give more digits, or a formula for it"
            ));
        }
        let wanted = self.digits_wanted?;
        Some(format!(
            "the products of that weight need about {wanted} digits to be combined; they were tried only \
             one by one, and the lower weights as far as the digits go"
        ))
    }

    fn shortest(&self) -> Option<&Short> {
        self.short.iter().min_by_key(|one| one.digits)
    }

    /// A sentence on the constants that are [`short`](Self::short), unless the
    /// [`shortfall`](Self::shortfall) tells of them.
    pub fn caveat(&self) -> Option<String> {
        let shortest = self.shortest()?;
        if self.found.is_none() && shortest.is_useless() {
            return None;
        }
        let Short { name, digits } = shortest;
        let others = match self.short.len() - 1 {
            0 => String::new(),
            1 => " One more constant is shorter than the number.".into(),
            more => format!(" {more} more constants are shorter than the number."),
        };
        Some(format!(
            "{name} has only {digits} digits, so a formula with it is tested only that far.{others}"
        ))
    }

    /// The JSON of the command `identify`.
    pub fn json(&self) -> String {
        let mut answer = match &self.found {
            Some(found) => json!({
                "status": "found",
                "formula": found.labelled.to_string(),
                "exact": found.evidence.is_infinite(),
                "evidence": found.evidence.is_finite().then_some(found.evidence as u64),
            }),
            None if self.shortfall().is_some() => json!({"status": "undecided"}),
            None => json!({"status": "none"}),
        };
        if let Some(agreement) = self.found.as_ref().and_then(|found| found.agreement) {
            answer["holds_to"] = agreement.digits.into();
        }
        if let Some(candidate) = &self.candidate {
            answer["candidate"] = json!({
                "formula": candidate.labelled.to_string(),
                "evidence": candidate.evidence as u64,
                "digits": candidate.digits,
            });
        }
        if let Some(wanted) = self.digits_wanted {
            answer["digits_wanted"] = wanted.into();
        }
        if !self.short.is_empty() {
            let entry = |one: &Short| json!({"name": one.name, "digits": one.digits});
            answer["short"] = self.short.iter().map(entry).collect();
        }
        answer["forms"] = self.forms.into();
        answer["assumed"] = json!(self.assumed);
        format!("{answer:#}\n")
    }
}
