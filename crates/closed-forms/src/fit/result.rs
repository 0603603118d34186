//! What a fit found.

use formula_mp::{Equation, Formula};
use rayon::prelude::*;
use rug::{Integer, Rational};
use serde_json::{Value, json};

use crate::Agreement;

/// A number in terms of the basis.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Combination {
    /// One for each number of the basis. That of a dependent one is 0.
    pub coefficients: Vec<Rational>,
    /// The sum of the coefficients times the [terms](Fitting::terms).
    pub formula: Formula,
    /// The digits beyond chance; infinite if it has only exact numbers, and so is proved.
    pub evidence: f64,
    /// How far it holds, if it misses the last digits.
    pub agreement: Option<Agreement>,
}

/// The answer for one number.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// What it is called.
    pub label: String,
    /// A [symbol](Formula::symbol) for its label, or its own formula if it was given no label.
    pub term: Formula,
    /// If there is no combination, a bound: no integer relation between the number and the independent ones
    /// of the basis that involves it has a smaller Euclidean norm. A larger one may exist.
    pub found: Result<Combination, Integer>,
}

/// The answers for all targets.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fitting {
    /// The labels of the basis.
    pub basis: Vec<String>,
    /// How formulas have each number of the basis, as in [`Fit::term`].
    pub terms: Vec<Formula>,
    /// The numbers of the basis that follow from earlier ones, and so are not used.
    pub dependent: Vec<Fit>,
    /// Where those stand in the basis.
    pub dependent_positions: Vec<usize>,
    /// No relation among the others has a smaller Euclidean norm; `None` if there are not two.
    pub basis_bound: Option<Integer>,
    /// One for each target, in order.
    pub fits: Vec<Fit>,
    /// A sentence on each guess about accuracy.
    pub assumed: Vec<String>,
    /// The digits of the basis that the search read. Each fit is judged on all that there are.
    pub digits_read: u64,
}

impl Fit {
    /// The term on the left, and its combination on the right.
    pub fn equation(&self) -> Option<Equation> {
        Some(Equation {
            left: self.term.clone(),
            right: self.found.as_ref().ok()?.formula.clone(),
        })
    }

    fn json(&self) -> Value {
        let found = match &self.found {
            Ok(found) => found,
            Err(norm) => {
                return json!({"label": self.label, "status": "none", "norm_bound": norm.to_string()});
            }
        };
        let mut answer = json!({
            "label": self.label,
            "status": "found",
            "coefficients": Vec::from_iter(found.coefficients.iter().map(Rational::to_string)),
            "formula": found.formula.standalone(),
            "exact": found.evidence.is_infinite(),
            "evidence": found.evidence.is_finite().then_some(found.evidence as u64),
        });
        if let Some(agreement) = found.agreement {
            answer["holds_to"] = agreement.digits.into();
        }
        answer
    }
}

impl Fitting {
    /// How many targets have a combination.
    pub fn found(&self) -> usize {
        self.fits.iter().filter(|fit| fit.found.is_ok()).count()
    }

    /// Whether all have.
    pub fn is_complete(&self) -> bool {
        self.found() == self.fits.len()
    }

    /// The JSON of the command `fit`.
    pub fn json(&self) -> String {
        let answer = json!({
            "basis": self.basis,
            "dependent": Vec::from_iter(self.dependent.iter().map(|fit| &fit.label)),
            "dependencies": Vec::from_iter(self.dependent.iter().map(Fit::json)),
            "basis_norm_bound": self.basis_bound.as_ref().map(Integer::to_string),
            "fits": Vec::from_par_iter(self.fits.par_iter().map(Fit::json)),
            "assumed": self.assumed,
            "digits_read": self.digits_read,
        });
        format!("{answer:#}\n")
    }
}
