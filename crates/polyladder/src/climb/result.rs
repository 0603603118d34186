//! The result of a climb, and its formats.

use std::collections::BTreeMap;

use formula_mp::{Equation, Formula, Notation};
use ladder_builder::{Factor, Relations, Rung};
use poly_z::Base;
use serde_json::{Value, json};
use verify::{IdentitiesFile, LadderFile};

use super::Summary;
use crate::write::{self, Format, formula, gp, latex};

/// What a [`Request`](super::Request) found. Its identities have passed an independent check with a
/// proven error bound. They are numerical findings, and are not proved exactly.
#[derive(Clone, Debug)]
pub struct Climbed {
    pub(crate) rungs: Vec<Rung>,
    /// The last order that had values to spare, and the bound on any further relation among them.
    pub(crate) bound: Option<(u32, rug::Integer)>,
    pub(crate) verified_places: Option<i64>,
    pub(crate) summary: Option<Summary>,
    pub(crate) found: Found,
}

#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "there is one for a whole climb")]
pub(crate) enum Found {
    InField(InField),
    AtPoints(AtPoints),
}

#[derive(Clone, Debug)]
pub(crate) struct InField {
    pub base: Base,
    pub relations: Relations,
    pub ladders: Vec<LadderFile>,
    /// For each ladder, the factors of the numerator of its `zeta`.
    pub factors: Option<Vec<Vec<Factor>>>,
}

#[derive(Clone, Debug)]
pub(crate) struct AtPoints {
    /// That of a twisted climb.
    pub base: Option<Base>,
    pub points: Vec<Formula>,
    /// The names in the points, with their values.
    pub definitions: Vec<(String, Formula)>,
    /// Of the field of the points.
    pub degree: usize,
    pub relations: usize,
    pub equations: Vec<Equation>,
    /// If there is no other identity, the functional equations of order 2.
    pub functional: Vec<Equation>,
}

impl Climbed {
    /// The rungs from order 2. The last has no identity, unless the climb was told to stop there.
    pub fn rungs(&self) -> &[Rung] {
        &self.rungs
    }

    /// The number of identities at each order that has any.
    pub fn counts(&self) -> BTreeMap<u32, usize> {
        Rung::counts(&self.rungs)
    }

    /// The highest order with an identity, or 1 if there is none.
    pub fn top_order(&self) -> u32 {
        self.counts().into_keys().next_back().unwrap_or(1)
    }

    /// The sides of each identity are proven to differ by less than 10^−places. `None` if there is no
    /// identity.
    pub fn verified_places(&self) -> Option<i64> {
        self.verified_places
    }

    /// The field and the counts in it, if the climb had a base.
    pub fn summary(&self) -> Option<&Summary> {
        self.summary.as_ref()
    }

    /// The base, unless the climb was at given points or generators.
    pub fn base(&self) -> Option<&Base> {
        match &self.found {
            Found::InField(found) => Some(&found.base),
            Found::AtPoints(found) => found.base.as_ref(),
        }
    }

    /// The degree of the field that the points lie in.
    pub fn degree(&self) -> usize {
        match &self.found {
            Found::InField(found) => found.base.degree(),
            Found::AtPoints(found) => found.degree,
        }
    }

    /// The relations that the ladders come from. Only a base without a twist has any.
    pub fn cyclotomic_relations(&self) -> Option<&Relations> {
        match &self.found {
            Found::InField(found) => Some(&found.relations),
            Found::AtPoints(_) => None,
        }
    }

    /// The names in the points, with their values. The ladders of a base have none.
    pub fn definitions(&self) -> &[(String, Formula)] {
        match &self.found {
            Found::InField(_) => &[],
            Found::AtPoints(found) => &found.definitions,
        }
    }

    /// The integers of each ladder. Only a base without a twist has any.
    pub fn ladders(&self) -> &[LadderFile] {
        match &self.found {
            Found::InField(found) => &found.ladders,
            Found::AtPoints(_) => &[],
        }
    }

    /// The identities of the top order. Each stands alone.
    ///
    /// # Errors
    /// If the base is past the limits of a formula's `root`.
    pub fn equations(&self) -> Result<Vec<Equation>, crate::Error> {
        match &self.found {
            Found::InField(found) => formula::standalone_ladders(&found.ladders),
            Found::AtPoints(found) => Ok(found.equations.clone()),
        }
    }

    /// Each identity of the top order as a formula of LaTeX, for a notebook. A ladder calls its base α.
    pub fn latex_equations(&self) -> Vec<String> {
        let alpha = Formula::symbol("alpha");
        let equations: Vec<Equation> = match &self.found {
            Found::InField(found) => found
                .ladders
                .iter()
                .map(|file| formula::ladder(file, &alpha))
                .collect(),
            Found::AtPoints(found) => found
                .equations
                .iter()
                .map(Equation::without_names)
                .collect(),
        };
        equations
            .iter()
            .map(|one| one.write(Notation::Latex))
            .collect()
    }

    /// If there is no other identity, the functional equations of order 2 that hold among the points.
    pub fn functional_equations(&self) -> &[Equation] {
        match &self.found {
            Found::InField(_) => &[],
            Found::AtPoints(found) => &found.functional,
        }
    }

    /// The result as the text of a file.
    pub fn write(&self, format: Format) -> String {
        match &self.found {
            Found::InField(found) => self.write_ladders(found, format),
            Found::AtPoints(found) => self.write_identities(found, format),
        }
    }

    fn write_ladders(&self, found: &InField, format: Format) -> String {
        let (base, files) = (&found.base, &found.ladders);
        let (mut lines, comment) = match format {
            Format::Json => return write::json(&self.ladders_json(found)),
            Format::Latex => (latex::ladders(base, files), "%"),
            Format::Gp => (gp::ladders(base, files), "\\\\"),
            Format::Plain => {
                let a = Formula::symbol("a");
                let text = |file| formula::with_base(&formula::ladder(file, &a), base);
                (files.iter().map(text).collect(), "#")
            }
        };
        let factors = found.factors.iter().flatten();
        let factors = factors.flat_map(|factors| write::factor_lines(factors));
        lines.extend(factors.map(|line| format!("{comment} {line}")));
        write::lines(lines)
    }

    fn ladders_json(&self, found: &InField) -> Value {
        let mut json = json!(self.summary);
        json["ladders"] = json!(found.ladders);
        if let Some(factors) = &found.factors {
            let entry = |factor: &Factor| {
                json!({
                    "factor": factor.value.to_string(),
                    "exponent": factor.exponent,
                    "status": write::primality(factor),
                })
            };
            let list = |factors: &Vec<Factor>| Value::from_iter(factors.iter().map(entry));
            json["factors"] = factors.iter().map(list).collect();
        }
        if let Some(places) = self.verified_places {
            json["verified_places"] = places.into();
        }
        json
    }

    fn write_identities(&self, found: &AtPoints, format: Format) -> String {
        let all = [&found.equations[..], &found.functional].concat();
        match format {
            Format::Json => write::json(&self.identities_file(found)),
            Format::Latex => write::lines(latex::identities(&all)),
            Format::Gp => write::lines(gp::identities(&all)),
            Format::Plain => write::lines(all.iter().map(Equation::to_string)),
        }
    }

    fn identities_file(&self, found: &AtPoints) -> IdentitiesFile {
        let mut file = IdentitiesFile::new(self.top_order(), &found.equations, &found.functional);
        if let Some(summary) = &self.summary {
            file.polynomial = Some(summary.polynomial.clone());
            file.root = Some(summary.root.to_string());
            file.twist = summary.twist();
            file.max_index = Some(summary.max_index);
            file.complete = Some(false);
        }
        let plain = |point: &Formula| point.without_names().to_string();
        file.points = found.points.iter().map(plain).collect();
        file.relations = found.relations;
        file.counts = self.counts();
        file.digits = Rung::most_digits(&self.rungs);
        file.bound = self
            .bound
            .as_ref()
            .map(|(order, norm)| (*order, norm).into());
        file.verified_places = self.verified_places;
        file
    }
}
