//! What a search for relations found, as text and as JSON.

use formula_mp::{Equation, Formula};
use pslq_engine::Reason;
use rug::{Float, Integer};
use serde_json::json;

use super::finder::Sought;
use super::{Agreement, Finding, Item};

/// That of a polynomial.
const VARIABLE: &str = "x";

fn strings(coefficients: &[Integer]) -> Vec<String> {
    coefficients.iter().map(Integer::to_string).collect()
}

/// An integer in full if it is short, and otherwise to three digits, rounded towards zero so that
/// a lower bound stays one.
pub fn approximate(number: &Integer) -> String {
    if number.significant_bits() < 30 {
        return number.to_string();
    }
    let toward_zero = rug::float::Round::Zero;
    let (short, _) = Float::with_val_round(64, number, toward_zero);
    short.to_string_radix_round(10, Some(3), toward_zero)
}

impl Finding {
    /// The relation in the user's own terms, or the polynomial in x set equal to 0. `None` if the
    /// coefficients of a relation are all zero.
    pub fn equation(&self, items: &[Item], coefficients: &[Integer]) -> Option<Equation> {
        let Sought::Polynomial(_) = self.sought else {
            return Item::equation(items, coefficients);
        };
        let x = Formula::symbol(VARIABLE);
        let terms = coefficients.iter().enumerate().rev();
        Some(Equation {
            left: Formula::combination(terms.map(|(k, c)| (c.into(), x.pow(k)))),
            right: 0.into(),
        })
    }

    /// For each item, the symbol that stands for it in an [`equation`](Self::equation), unless it
    /// stands for itself.
    pub fn symbols(&self, items: &[Item]) -> Vec<Option<String>> {
        let symbol = |(position, item): (usize, &Item)| match self.sought {
            Sought::Polynomial(_) => (position == 0).then(|| VARIABLE.into()),
            _ => item.digits().map(|_| item.term(position).to_string()),
        };
        items.iter().enumerate().map(symbol).collect()
    }

    /// The polynomial, or the relation in the user's own terms.
    pub fn formula(&self, items: &[Item], coefficients: &[Integer]) -> String {
        match (self.equation(items, coefficients), self.sought) {
            (Some(equation), Sought::Polynomial(_)) => equation.left.to_string(),
            (Some(equation), _) => equation.to_string(),
            (None, _) => String::new(),
        }
    }

    /// The JSON of the commands `pslq` and `algdep`. `items` are those of the search.
    pub fn json(&self, items: &[Item]) -> String {
        let mut answer = match self.relations.first() {
            Some(relation) => json!({
                "status": "found",
                "relation": strings(&relation.coefficients),
                "exact": relation.evidence.is_infinite(),
                "evidence": relation.evidence.is_finite().then_some(relation.evidence as u64),
                "formula": self.formula(items, &relation.coefficients),
            }),
            None => json!({"status": "none"}),
        };
        if let Some(Some(agreement)) = self.agreements.first() {
            answer["holds_to"] = agreement.digits.into();
        }
        if let Some(bound) = &self.bound {
            answer["norm_bound"] = bound.norm.to_string().into();
            let is_limited = bound.reason == Reason::MaxNorm;
            answer["reason"] = if is_limited { "max-norm" } else { "precision" }.into();
        }
        match self.sought {
            Sought::All => {
                let basis = self
                    .relations
                    .iter()
                    .map(|relation| strings(&relation.coefficients));
                answer["relations"] = basis.collect();
                if self.agreements.iter().any(Option::is_some) {
                    let digits = |agreement: &Option<Agreement>| agreement.map(|a| a.digits);
                    answer["each_holds_to"] = self.agreements.iter().map(digits).collect();
                }
            }
            Sought::One if !self.relations.is_empty() => {
                answer["more"] = json!(self.others.as_ref().map(|others| !others.is_empty()));
            }
            Sought::Polynomial(_) if !self.relations.is_empty() => {
                answer["irreducible"] = json!(self.is_irreducible.then_some(true));
            }
            _ => {}
        }
        if let Some(candidate) = &self.candidate {
            answer["candidate"] = json!({
                "relation": strings(&candidate.coefficients),
                "evidence": candidate.evidence as u64,
                "digits": candidate.digits,
                "formula": self.formula(items, &candidate.coefficients),
            });
        }
        answer["assumed"] = json!(self.assumed);
        format!("{answer:#}\n")
    }
}
