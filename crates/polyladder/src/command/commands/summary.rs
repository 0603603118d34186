//! What `climb` and `survey` both say about a field.

use super::ROOT_PLACES;
use crate::Ladders;
use crate::command::failure::Failure;
use cyclo_norms::CyclotomicRelation;
use ladder_builder::{Climb, Identities, Points, Relations, Rung};
use poly_z::Base;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use std::collections::BTreeMap;
use verify::Verdict;

/// These keys are part of the JSON output and of a survey's stored records.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Summary {
    pub polynomial: String,
    pub root: String,
    pub degree: usize,
    pub max_index: u32,
    /// Missing from the records of a release that had no such proof.
    pub complete: Option<bool>,
    pub relation_indices: Vec<u32>,
    pub counts: BTreeMap<u32, usize>,
    pub predicted: BTreeMap<u32, usize>,
    /// How many more ladders than predicted, at the orders that have more.
    pub surplus: BTreeMap<u32, usize>,
    pub top_order: u32,
    /// The most digits that any rung used.
    pub digits: u32,
    pub bound: Option<Bound>,
    /// With a twist, `relation_indices` are the indices of the points that can occur.
    #[serde(default, flatten)]
    pub twist: Option<Twist>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Twist {
    #[serde(rename = "twist")]
    pub order: u32,
    pub relations: usize,
}

/// What the result of a climb with a twist says of its field.
pub fn twist_keys(base: &Base, twist: u32, max_index: u32) -> Map<String, Value> {
    Map::from_iter([
        (
            "polynomial".into(),
            base.minimal_polynomial().to_string().into(),
        ),
        ("root".into(), base.to_decimal(ROOT_PLACES).into()),
        ("twist".into(), twist.into()),
        ("max_index".into(), max_index.into()),
        ("complete".into(), false.into()),
    ])
}

/// A further ladder of this order would need a relation of at least this norm.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Bound {
    pub order: u32,
    pub norm: String,
}

impl Summary {
    pub fn new(base: &Base, found: &Relations, climb: &Climb) -> Self {
        let mut summary = Self::of_rungs(base, found.max_index, climb.rungs(), climb.bound());
        let relations = &found.basis;
        summary.complete = Some(found.is_complete);
        summary.relation_indices = relations.iter().map(CyclotomicRelation::index).collect();
        summary.predicted = ladder_builder::predicted_counts(base, relations.len());
        summary
            .predicted
            .retain(|order, _| summary.counts.contains_key(order));
        for (&order, count) in &summary.counts {
            let excess = count.saturating_sub(summary.predicted.get(&order).copied().unwrap_or(0));
            summary
                .surplus
                .extend((excess > 0).then_some((order, excess)));
        }
        summary
    }

    /// No count law is known with a twist, so nothing is predicted.
    pub fn twisted(
        base: &Base,
        max_index: u32,
        twist: u32,
        points: &Points,
        found: &Identities<'_>,
    ) -> Self {
        Self {
            relation_indices: points.indices(),
            twist: Some(Twist {
                order: twist,
                relations: found.relations(),
            }),
            ..Self::of_rungs(base, max_index, found.rungs(), found.bound())
        }
    }

    fn of_rungs(
        base: &Base,
        max_index: u32,
        rungs: &[Rung],
        bound: Option<(u32, &rug::Integer)>,
    ) -> Self {
        let counts = Rung::counts(rungs);
        Self {
            polynomial: base.minimal_polynomial().to_string(),
            root: base.to_decimal(ROOT_PLACES),
            degree: base.degree(),
            max_index,
            complete: Some(false),
            relation_indices: Vec::new(),
            top_order: counts.keys().next_back().copied().unwrap_or(1),
            counts,
            predicted: BTreeMap::new(),
            surplus: BTreeMap::new(),
            digits: Rung::most_digits(rungs),
            bound: bound.map(|(order, norm)| Bound {
                order,
                norm: norm.to_string(),
            }),
            twist: None,
        }
    }

    pub fn relations(&self) -> usize {
        self.twist
            .as_ref()
            .map_or(self.relation_indices.len(), |twist| twist.relations)
    }

    /// The root, roughly, and small enough to be drawn.
    pub fn root_value(&self) -> f64 {
        self.root.parse().unwrap_or(1.0f64).min(1e15)
    }

    pub fn top_count(&self) -> usize {
        self.counts.get(&self.top_order).copied().unwrap_or(0)
    }
}

/// Has the judge check each ladder, and returns the fewest places proven.
pub fn confirm(ladders: &Ladders) -> Result<Option<i64>, Failure> {
    let verdicts = ladders.verify()?;
    match verdicts.iter().find(|verdict| !verdict.holds()) {
        None => Ok(verdicts.iter().map(Verdict::places).min()),
        Some(verdict) => Err(Failure::undecided(format!(
            "a ladder that the search found fails after {} places",
            verdict.places()
        ))),
    }
}
