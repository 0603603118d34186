//! The file of identities at any algebraic points.

use std::collections::BTreeMap;

use formula_mp::Equation;
use polylog_mp::rug::Integer;
use serde::{Deserialize, Serialize};

use crate::files::{self, FileError};

const FORMAT: &str = "polyladder-identities/1";

/// The format `polyladder-identities/1`, which `serde` writes. Only its equations are claims; the
/// other keys say how they were found.
///
/// ```
/// use verify::IdentitiesFile;
///
/// let equations = ["Li(2, 1/2) = pi^2/12 - log(2)^2/2".parse()?];
/// let text = serde_json::to_string(&IdentitiesFile::new(2, &equations, &[]))?;
/// assert_eq!(IdentitiesFile::read(&text)?.equations()?, equations);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct IdentitiesFile {
    format: String,
    /// If the points are the powers of a base times roots of unity, its minimal polynomial.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub polynomial: Option<String>,
    /// That base, as a decimal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub root: Option<String>,
    /// The order of those roots of unity.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub twist: Option<u32>,
    /// The largest power that was searched.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_index: Option<u32>,
    /// Whether it is proved that no larger power can occur.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub complete: Option<bool>,
    /// The points, as formulas.
    pub points: Vec<String>,
    /// The number of multiplicative relations among the points x and the 1 − x.
    pub relations: usize,
    /// The number of identities at each order that has any.
    pub counts: BTreeMap<u32, usize>,
    top_order: u32,
    /// The most digits that the search used.
    pub digits: u32,
    /// What limits any further identity.
    pub bound: Option<NormBound>,
    identities: Vec<Identity>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    functional_equations: Vec<Identity>,
    /// The places to which the equations were checked before they were written.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verified_places: Option<i64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Identity {
    #[serde(default)]
    order: u32,
    equation: String,
}

/// A further identity of this order would need an integer relation of at least this norm.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NormBound {
    /// The order.
    pub order: u32,
    /// The norm, in decimal.
    pub norm: String,
}

impl From<(u32, &Integer)> for NormBound {
    fn from((order, norm): (u32, &Integer)) -> Self {
        let norm = norm.to_string();
        Self { order, norm }
    }
}

impl IdentitiesFile {
    /// A file with the `identities` of the top order, and with `functional` equations of order 2.
    /// Each is written with the values of its names in their place.
    pub fn new(top_order: u32, identities: &[Equation], functional: &[Equation]) -> Self {
        let entries = |order: u32, equations: &[Equation]| {
            let texts = equations.iter().map(|one| one.without_names().to_string());
            texts.map(|equation| Identity { order, equation }).collect()
        };
        Self {
            format: FORMAT.into(),
            top_order,
            identities: entries(top_order, identities),
            functional_equations: entries(2, functional),
            ..Self::default()
        }
    }

    /// Reads the JSON. Keys that it does not know are passed over.
    ///
    /// # Errors
    /// If it is not such a file, or is of a later version.
    pub fn read(text: &str) -> Result<Self, FileError> {
        files::read(text, &[FORMAT])
    }

    /// The identities, and then the functional equations.
    ///
    /// # Errors
    /// If there is none, or one cannot be read.
    pub fn equations(&self) -> Result<Vec<Equation>, FileError> {
        let all = self.identities.iter().chain(&self.functional_equations);
        files::equations(all.map(|identity| &identity.equation))
    }
}
