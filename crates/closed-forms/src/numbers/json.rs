//! What a search for relations found, as text and as JSON.

use formula_mp::Formula;
use pslq_engine::Reason;
use rug::{Float, Integer};
use serde_json::json;

use super::finder::Sought;
use super::{Agreement, Finding, Item};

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
    /// The polynomial, or the relation in the user's own terms.
    pub fn formula(&self, items: &[Item], coefficients: &[Integer]) -> String {
        if let Sought::Polynomial(_) = self.sought {
            let x = Formula::symbol("x");
            let terms = coefficients.iter().enumerate().rev();
            return Formula::combination(terms.map(|(k, c)| (c.into(), x.pow(k)))).to_string();
        }
        let equation = Item::equation(items, coefficients);
        equation
            .map(|equation| equation.to_string())
            .unwrap_or_default()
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
