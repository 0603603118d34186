//! The formats `polyladder-proof/1` and `polyladder-proof/2`.

use formula_mp::Equation;
use serde::ser::SerializeMap;
use serde::{Deserialize, Serialize, Serializer};

use crate::files::{self, FileError};

/// The second version adds functional equations, conjugate sums and the orders from 3 on.
const FORMATS: [&str; 2] = ["polyladder-proof/1", "polyladder-proof/2"];

/// Keys such as a user's remarks. They mean nothing, and are written back.
type UnknownKeys = serde_json::Map<String, serde_json::Value>;

/// A file of proofs, which `serde` writes with the earliest version of the format that has its keys.
/// Nothing in it is trusted until [`Proof::check`] has passed.
///
/// ```
/// let file = verify::proof::ProofFile::read(r#"{ "format": "polyladder-proof/1", "proofs": [{
///     "equation": "Li(2, 1/2) = pi^2/12 - log(2)^2/2", "status": "proved", "method": "five-term",
///     "field": "x", "generator": "0", "terms": [["1", "1/2"]], "five_term": [],
///     "relations": ["log(1/2) + log(2) = 0"] }] }"#)?;
/// assert!(file.proofs[0].check().is_ok());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct ProofFile {
    format: String,
    /// One for each equation.
    pub proofs: Vec<Proof>,
    #[serde(flatten)]
    unknown: UnknownKeys,
}

/// An equation, what is known of it, and the certificate if it is proved.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Proof {
    /// In the plain notation, with the values of its names.
    pub equation: String,
    /// What is known of it.
    pub status: Status,
    /// Why it is open, if there is no method for it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The other meaning of L under which it holds, if it is false. What a file says of this is not read.
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    pub holds_with: Option<crate::Convention>,
    /// How it is proved.
    pub method: Option<Method>,
    /// A monic irreducible polynomial in `x`.
    pub field: Option<String>,
    /// A formula for the root that `x` stands for.
    pub generator: Option<String>,
    /// The polylogarithms of the left side minus the right side, and their relations.
    #[serde(flatten)]
    pub section: Section,
    /// If the coefficients span more than the rational multiples of one number, a section for each
    /// further [part](super::Part) that has dilogarithms. From order 3 on, the sections span the formal sums
    /// of all the parts.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub further: Vec<Section>,
    /// The functional equations that the sections [specialise](Section::specialisations).
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rational_equations: Vec<RationalEquation>,
    /// Linear relations among the equation's logarithms, or among its coefficients.
    #[serde(default)]
    pub relations: Vec<String>,
    #[serde(flatten)]
    pub(super) unknown: UnknownKeys,
}

/// A formal sum Σ c·\[z\], and a combination of five-term relations R(x, y) and of functional equations
/// that equals it. Each c is a fraction, and each point is a polynomial in `x`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Section {
    /// The order of the polylogarithms that the sum stands for.
    #[serde(rename = "sum_order", skip_serializing_if = "is_two")]
    pub order: u32,
    /// Each `[c, z]`.
    pub terms: Vec<[String; 2]>,
    /// Each `[c, x, y]`.
    pub five_term: Vec<[String; 3]>,
    /// The functional equations, each with the places at which it is used.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub functional_equations: Vec<FunctionalEquation>,
    /// The uses of the proof's [rational equations](Proof::rational_equations).
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub specialisations: Vec<Specialisation>,
    /// A second section for the same part, in which `x` stands for the complex conjugate of the
    /// generator. It has no conjugate sum of its own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conjugate_sum: Option<Box<Section>>,
}

impl Default for Section {
    fn default() -> Self {
        Self {
            order: 2,
            terms: Vec::new(),
            five_term: Vec::new(),
            functional_equations: Vec::new(),
            specialisations: Vec::new(),
            conjugate_sum: None,
        }
    }
}

fn is_two(order: &u32) -> bool {
    *order == 2
}

/// The position of a [`RationalEquation`] Ξ, from 0, and c, u, v and s, for c·(Ξ(u; s) − Ξ(v; s)). Here c is
/// a fraction, s is a point, and u and v are points or [`INFINITY`](FunctionalEquation::INFINITY).
pub type Specialisation = (usize, String, String, String, String);

/// A formal sum Ξ(T; s) = Σ c·\[f(T, s)\] of rational functions over the fractions, whose symbol is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RationalEquation {
    /// What it is called. This is any text, and is not checked.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The order at which it holds.
    pub order: u32,
    /// Polynomials q, in which `q[i][k]` is the coefficient of T^i·s^k.
    pub factors: Vec<Vec<Vec<i64>>>,
    /// Each c, which is an integer, with f and 1 − f.
    pub terms: Vec<(String, Powers, Powers)>,
}

/// A product of powers of [factors](FunctionalEquation::factors): each position, from 0, and its exponent.
pub type Powers = Vec<(usize, i32)>;

/// A formal sum Ξ(T) = Σ c·\[f(T)\] of rational functions over the field, whose symbol is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FunctionalEquation {
    /// Polynomials in T. Each is a list of points, with the constant term first.
    pub factors: Vec<Vec<String>>,
    /// Each c, which is an integer, with f and 1 − f.
    pub terms: Vec<(String, Powers, Powers)>,
    /// Each `[c, u, v]`, for c·(Ξ(u) − Ξ(v)). Here c is a fraction, and u and v are points or
    /// [`INFINITY`](Self::INFINITY).
    pub differences: Vec<[String; 3]>,
}

impl FunctionalEquation {
    /// The place T = ∞, as PARI/GP writes it.
    pub const INFINITY: &str = "oo";
}

/// What is known of an equation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// It is a theorem.
    Proved,
    /// Its sides are proven to differ.
    False,
    /// It holds numerically, and no proof was found.
    Open,
    /// The work ended before it was looked at. It may have a certificate.
    Unchecked,
}

/// Why the polylogarithms add up to a rational multiple of a power of π, with a known denominator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// They are a combination of five-term relations, and perhaps of functional equations.
    FiveTerm,
    /// The field is totally real, and so its Bloch group is finite.
    Torsion,
    /// Those of each order are a combination of functional equations, and at order 2 of five-term relations.
    FunctionalEquations,
}

impl Proof {
    /// An equation with a status, and as yet no certificate.
    pub fn new(equation: &Equation, status: Status) -> Self {
        Self {
            equation: equation.to_string(),
            status,
            reason: None,
            holds_with: None,
            method: None,
            field: None,
            generator: None,
            section: Section::default(),
            further: Vec::new(),
            rational_equations: Vec::new(),
            relations: Vec::new(),
            unknown: UnknownKeys::new(),
        }
    }

    /// Whether it claims to have a certificate, good or bad.
    pub fn has_certificate(&self) -> bool {
        self.status == Status::Proved || (self.status == Status::Unchecked && self.method.is_some())
    }

    /// The same without a verdict. It keeps the certificate that it claims to have, and no other.
    pub fn unchecked(self) -> Self {
        let method = self.method.filter(|_| self.has_certificate());
        let status = Status::Unchecked;
        Self {
            status,
            method,
            ..self
        }
    }

    /// The first section, and then the further ones.
    pub fn sections(&self) -> impl Iterator<Item = &Section> {
        std::iter::once(&self.section).chain(&self.further)
    }
}

/// The earliest version that has the keys of these `proofs`.
fn format_for(proofs: &[Proof]) -> &'static str {
    let is_later = |section: &Section| {
        !section.functional_equations.is_empty() || section.conjugate_sum.is_some()
    };
    let needs_it = |proof: &Proof| {
        proof.method == Some(Method::FunctionalEquations) || proof.sections().any(is_later)
    };
    FORMATS[usize::from(proofs.iter().any(needs_it))]
}

impl Serialize for ProofFile {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("format", format_for(&self.proofs))?;
        map.serialize_entry("proofs", &self.proofs)?;
        for (key, value) in &self.unknown {
            map.serialize_entry(key, value)?;
        }
        map.end()
    }
}

impl ProofFile {
    /// A file of these proofs.
    pub fn new(proofs: Vec<Proof>) -> Self {
        let format = format_for(&proofs).into();
        Self {
            format,
            proofs,
            unknown: UnknownKeys::new(),
        }
    }

    /// Reads the JSON. Keys that it does not know are kept.
    ///
    /// # Errors
    /// If it is not such a file, or is of a later version.
    pub fn read(text: &str) -> Result<Self, FileError> {
        files::read(text, &FORMATS)
    }

    /// The equations, whatever their status.
    ///
    /// # Errors
    /// If there is none, or one cannot be read.
    pub fn equations(&self) -> Result<Vec<Equation>, FileError> {
        files::equations(self.proofs.iter().map(|proof| &proof.equation))
    }
}
