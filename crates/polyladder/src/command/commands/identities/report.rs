//! A climb at any algebraic points, as text and as JSON.

use crate::command::failure::Failure;
use crate::command::output::table::table;
use crate::command::output::{approximate, counted, list, wrapped, wrapped_formula};
use formula_mp::{Equation, Formula};
use ladder_builder::{Identities, Points, Rung};
use rayon::prelude::*;
use rug::Integer;
use serde_json::{Map, Value, json};

pub const FORMAT: &str = "polyladder-identities/1";

/// The most points and identities that the text lists, and the longest that it writes out.
const MAX_POINTS: usize = 60;
const MAX_LISTED: usize = 6;
const MAX_FORMULA: usize = 4000;

pub struct Report {
    /// Lines above the text, and keys beside the usual ones.
    pub heading: Vec<String>,
    pub keys: Map<String, Value>,
    pub equations: Vec<Equation>,
    points: Vec<Formula>,
    degree: usize,
    relations: usize,
    rungs: Vec<Rung>,
    top_order: u32,
    bound: Option<(u32, Integer)>,
}

impl Report {
    pub fn new(
        points: &Points,
        identities: &Identities<'_>,
        reduce: bool,
    ) -> Result<Self, Failure> {
        Ok(Self {
            heading: Vec::new(),
            keys: Map::new(),
            equations: if reduce {
                identities.reduced_equations()?
            } else {
                identities.equations()?
            },
            points: points.formulas(),
            degree: points.degree(),
            relations: identities.relations(),
            rungs: identities.rungs().to_vec(),
            top_order: identities.top_order(),
            bound: identities
                .bound()
                .map(|(order, norm)| (order, norm.clone())),
        })
    }

    /// Each equation stands alone, with no name in it.
    pub fn json(&self) -> Value {
        let identity = |equation: &Equation| json!({"order": self.top_order, "equation": equation.without_names().to_string()});
        let mut keys = Map::from_iter([("format".to_owned(), FORMAT.into())]);
        keys.extend(self.keys.clone());
        let usual = [
            (
                "points",
                self.points
                    .iter()
                    .map(|point| point.without_names().to_string())
                    .collect(),
            ),
            ("relations", self.relations.into()),
            ("counts", json!(Rung::counts(&self.rungs))),
            ("top_order", self.top_order.into()),
            ("digits", Rung::most_digits(&self.rungs).into()),
            (
                "bound",
                self.bound
                    .as_ref()
                    .map(|(order, norm)| json!({"order": order, "norm": norm.to_string()}))
                    .into(),
            ),
            ("identities", self.equations.iter().map(identity).collect()),
        ];
        keys.extend(usual.map(|(key, value)| (key.to_owned(), value)));
        keys.into()
    }

    /// Has the judge check each identity from its text, to twice the digits that the climb used and
    /// at least 1000. Returns the fewest places proven.
    pub fn confirm(&self) -> Result<Option<i64>, Failure> {
        let digits = (2 * Rung::most_digits(&self.rungs)).max(verify::EQUATION_DIGITS);
        let places = |equation: &Equation| {
            let written = equation.to_string().parse().map_err(Failure::undecided)?;
            match verify::verify_equation(&written, digits)? {
                verdict if verdict.holds() => Ok(verdict.places()),
                verdict => Err(Failure::undecided(format!(
                    "an identity that the search found fails after {} places",
                    verdict.places()
                ))),
            }
        };
        Ok(self
            .equations
            .par_iter()
            .map(places)
            .collect::<Result<Vec<_>, _>>()?
            .into_iter()
            .min())
    }

    pub fn text(&self) -> Result<Vec<String>, Failure> {
        let mut lines = self.heading.clone();
        let more = if self.points.len() > MAX_POINTS {
            ", ..."
        } else {
            ""
        };
        lines.push(wrapped(&format!(
            "{} in a field of degree {}: {}{more}",
            counted(self.points.len(), "point"),
            self.degree,
            list(self.points.iter().take(MAX_POINTS))
        )));
        lines.push(format!(
            "{} among the 1 - x and the points, proved.",
            counted(self.relations, "multiplicative relation")
        ));
        let row = |rung: &Rung| {
            let searched = |text: String| if rung.digits > 0 { text } else { "-".into() };
            let time = format!("{:.1} ms", rung.time.as_secs_f64() * 1e3);
            [
                rung.order.to_string(),
                rung.ladders.to_string(),
                searched(rung.digits.to_string()),
                searched(time),
            ]
        };
        lines.push(String::new());
        lines.extend(table(
            ["order", "found", "digits", "time"],
            self.rungs.iter().map(row),
        ));
        lines.extend([String::new(), wrapped(&self.ending())]);
        let Some(places) = self.confirm()? else {
            return Ok(lines);
        };
        let count = self.equations.len();
        lines.push(format!(
            "Result: {count} identit{} of order {}.",
            if count == 1 { "y" } else { "ies" },
            self.top_order
        ));
        let texts = self
            .equations
            .iter()
            .take(MAX_LISTED)
            .map(Equation::to_string);
        let short: Vec<String> = texts.filter(|text| text.len() <= MAX_FORMULA).collect();
        lines.extend(
            short
                .iter()
                .map(|text| format!("  {}", wrapped_formula(text).replace('\n', "\n  "))),
        );
        if short.len() < count {
            lines.push("For all of them in full, add --json, --format or --output FILE.".into());
        }
        lines.push(format!("Verdict: holds to {places} places, with a proven error bound. It is not proved exactly."));
        Ok(lines)
    }

    fn ending(&self) -> String {
        let stop = match self.rungs.last() {
            Some(rung) if rung.ladders > 0 => {
                format!("The climb was told to stop at order {}.", rung.order)
            }
            _ => format!("No identity of order {} was found.", self.top_order + 1),
        };
        let bound = self.bound.as_ref().map(|(order, norm)| {
            format!(
                " No further relation at order {order} has a norm below {}.",
                approximate(norm)
            )
        });
        format!(
            "{stop}{} That every identity is found by such a climb is a conjecture.",
            bound.unwrap_or_default()
        )
    }
}
