//! The counts of a climb in one field, and how they compare with the count law.

use std::collections::BTreeMap;

use cyclo_norms::CyclotomicRelation;
use ladder_builder::{Climb, Identities, Points, Relations, Rung};
use poly_z::{Base, Truncated};
use serde::{Deserialize, Serialize};
use verify::NormBound;

use crate::write::ROOT_PLACES;

/// With `serde`, its keys are those of the JSON output and of a survey's stored records.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Summary {
    /// The minimal polynomial of the base.
    pub polynomial: String,
    /// The base, to 20 places.
    #[serde(with = "as_text")]
    pub root: Truncated,
    /// The degree of the field.
    pub degree: usize,
    /// The largest index that was searched.
    pub max_index: u32,
    /// Whether it is proved that no larger index has a relation. An old record may not say.
    pub complete: Option<bool>,
    /// The largest index of each cyclotomic relation. With a twist, the indices that can occur.
    pub relation_indices: Vec<u32>,
    /// The ladders found, at each order that has any.
    pub counts: BTreeMap<u32, usize>,
    /// Those that the count law predicts at the same orders. None is known with a twist.
    pub predicted: BTreeMap<u32, usize>,
    /// How many more ladders than predicted, at the orders that have more.
    pub surplus: BTreeMap<u32, usize>,
    /// The highest order with a ladder, or 1 if there is none.
    pub top_order: u32,
    /// The most digits that any rung used.
    pub digits: u32,
    /// What limits any further ladder, unless every value was used.
    pub bound: Option<NormBound>,
    #[serde(default, flatten)]
    twist: Option<Twist>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Twist {
    #[serde(rename = "twist")]
    order: u32,
    relations: usize,
}

/// A root is stored as its decimal.
mod as_text {
    use poly_z::Truncated;
    use serde::{Deserialize, Deserializer, Serializer, de::Error};

    pub(super) fn serialize<S: Serializer>(root: &Truncated, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(root)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Truncated, D::Error> {
        String::deserialize(from)?.parse().map_err(Error::custom)
    }
}

impl Summary {
    pub(super) fn new(base: &Base, found: &Relations, climb: &Climb) -> Self {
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
            if excess > 0 {
                summary.surplus.insert(order, excess);
            }
        }
        summary
    }

    pub(super) fn twisted(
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
            root: base.as_real_root().truncated(ROOT_PLACES),
            degree: base.degree(),
            max_index,
            complete: Some(false),
            relation_indices: Vec::new(),
            top_order: counts.keys().next_back().copied().unwrap_or(1),
            counts,
            predicted: BTreeMap::new(),
            surplus: BTreeMap::new(),
            digits: Rung::most_digits(rungs),
            bound: bound.map(Into::into),
            twist: None,
        }
    }

    /// The number of multiplicative relations.
    pub fn relations(&self) -> usize {
        self.twist
            .as_ref()
            .map_or(self.relation_indices.len(), |twist| twist.relations)
    }

    /// The order of the roots of unity that the powers of the base were multiplied by.
    pub fn twist(&self) -> Option<u32> {
        self.twist.as_ref().map(|twist| twist.order)
    }
}
