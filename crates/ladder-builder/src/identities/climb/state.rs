//! A climb at any algebraic points, in a form that can be stored.

use rug::{Integer, Rational};
use serde::{Deserialize, Serialize};

use super::result::{Found, Identities};
use super::values::Completion;
use crate::Error;
use crate::identities::logarithms::{Part, Subspace};
use crate::identities::points::Points;
use crate::rung::StoredRung;

/// Where a climb stands, for any `serde` format.
/// [`IdentityClimber::resume`](crate::IdentityClimber::resume) goes on from it to the same result as
/// an unbroken climb.
///
/// Its shape is checked when it is resumed, but not its numbers: store it with a checksum.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct IdentityState {
    version: u32,
    /// The points and the variables, as formulas. All numbers are decimal strings.
    formulas: Vec<String>,
    relations: usize,
    rungs: Vec<StoredRung>,
    /// μ and the β of each point.
    completions: Vec<[StoredList; 2]>,
    /// For each part: the conditions, the constants and the rank.
    top: [(Vec<Row>, Vec<Row>, usize); 2],
}

type Row = Vec<(usize, String)>;

/// A list of fractions. It is stored in full, and held without its zeros.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Vec<String>", into = "Vec<String>")]
struct StoredList {
    length: usize,
    entries: Row,
}

impl From<Vec<String>> for StoredList {
    fn from(list: Vec<String>) -> Self {
        Self {
            length: list.len(),
            entries: list
                .into_iter()
                .enumerate()
                .filter(|(_, x)| x != "0")
                .collect(),
        }
    }
}

impl From<StoredList> for Vec<String> {
    fn from(stored: StoredList) -> Self {
        let mut list = vec!["0".to_owned(); stored.length];
        for (position, entry) in stored.entries {
            list[position] = entry;
        }
        list
    }
}

fn formulas(points: &Points) -> Vec<String> {
    let variables = points.variables.iter().map(|variable| &variable.formula);
    let points = points.points.iter().map(|point| &point.formula);
    points.chain(variables).map(ToString::to_string).collect()
}

fn store<T: ToString>(row: &[(usize, T)]) -> Row {
    row.iter()
        .map(|(column, entry)| (*column, entry.to_string()))
        .collect()
}

impl Identities<'_> {
    /// A copy of the climb, to be resumed later.
    pub fn state(&self) -> IdentityState {
        let completion = |Completion { mu, betas }: &Completion| {
            let mu = StoredList {
                length: self.points.variables.len(),
                entries: store(mu),
            };
            [
                mu,
                Vec::from_iter(betas.iter().map(Rational::to_string)).into(),
            ]
        };
        let found = |found: &Found| {
            let conditions = found.identities.conditions().map(|row| store(row));
            let constants = found.constants.iter().map(|row| store(row));
            (conditions.collect(), constants.collect(), found.rank)
        };
        IdentityState {
            version: IdentityState::VERSION,
            formulas: formulas(self.points),
            relations: self.relations,
            rungs: self.rungs.iter().map(StoredRung::of).collect(),
            completions: self.completions.iter().map(completion).collect(),
            top: self.top.each_ref().map(found),
        }
    }
}

impl IdentityState {
    const VERSION: u32 = 1;

    pub(crate) fn restore(self, points: &Points, last_order: u32) -> Result<Identities<'_>, Error> {
        self.checked(points, last_order).ok_or(Error::ForeignState)
    }

    fn checked(self, points: &Points, last_order: u32) -> Option<Identities<'_>> {
        let (width, rungs) = (points.points.len(), StoredRung::restore(&self.rungs).ok()?);
        let order = crate::rung::top_order(&rungs);
        let completion = |[mu, betas]: &[StoredList; 2]| {
            if (mu.length, betas.length) != (points.variables.len(), order as usize) {
                return None;
            }
            let betas = Vec::from(betas.clone());
            Some(Completion {
                mu: load(&mu.entries, mu.length)?,
                betas: betas
                    .iter()
                    .map(|text| text.parse().ok())
                    .collect::<Option<_>>()?,
            })
        };
        let found = |part: Part| {
            let (conditions, constants, rank) = &self.top[part as usize];
            let mut identities = Subspace::whole(width);
            for row in conditions {
                let row = load::<Integer>(row, width)
                    .filter(|row| row.iter().all(|(_, entry)| *entry != 0))?;
                identities.impose(row);
            }
            let constants = constants
                .iter()
                .map(|row| load(row, width))
                .collect::<Option<Vec<_>>>()?;
            let count = if order > 1 {
                points.constants(part, order).len()
            } else {
                0
            };
            (constants.len() == count && *rank <= pslq_engine::MAX_DIMENSION).then_some(Found {
                identities,
                constants,
                rank: *rank,
            })
        };
        let fits = self.version == Self::VERSION
            && self.formulas == formulas(points)
            && self.completions.len() == width
            && order <= last_order.max(1);
        if !fits {
            return None;
        }
        let completions = self.completions.iter().map(completion);
        Some(Identities {
            points,
            relations: self.relations,
            rungs,
            completions: completions.collect::<Option<_>>()?,
            top: [found(Part::Re)?, found(Part::Im)?],
        })
    }
}

fn load<T: std::str::FromStr>(row: &Row, width: usize) -> Option<Vec<(usize, T)>> {
    if !row.is_sorted_by(|a, b| a.0 < b.0) || row.iter().any(|entry| entry.0 >= width) {
        return None;
    }
    let entry = |(column, text): &(usize, String)| Some((*column, text.parse().ok()?));
    row.iter().map(entry).collect()
}
