//! The format `polyladder/1`, as `serde` reads and writes it.

use std::collections::BTreeMap;
use std::fmt;

use polylog_mp::rug::{Integer, Rational};
use serde::de::{self, Deserializer, IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Serialize, Serializer};
use serde_json::value::RawValue;

use super::file::{NamedBase, add_term};
use super::{Function, LadderError, LadderFile};
use crate::files::{self, FileError};
use crate::limits::{MAX_COEFFICIENT_DIGITS, MAX_DENOMINATOR_DIGITS};

const FORMAT: &str = "polyladder/1";

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a ladder")]
struct Ladder {
    format: Format,
    polynomial: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    root: Option<Literal>,
    order: Order,
    function: Function,
    zeta: Coefficient,
    #[serde(deserialize_with = "pi_log")]
    pi_log: Vec<Coefficient>,
    terms: Terms,
}

#[derive(Serialize, Deserialize)]
enum Format {
    #[serde(rename = "polyladder/1")]
    First,
}

/// The keys that tell a climb from a ladder.
#[derive(Deserialize)]
struct Keys {
    ladders: Option<IgnoredAny>,
    terms: Option<IgnoredAny>,
}

#[derive(Deserialize)]
struct Climb {
    ladders: Vec<Ladder>,
}

/// Reads one ladder file, or an object whose key `ladders` has a list of them.
///
/// The second is what `polyladder climb --json` writes; its other keys are passed over, and its
/// list may be empty. A coefficient is a string such as `"-5"` or `"1/3617"`, or a plain JSON
/// integer of any length, which is read exactly.
///
/// ```
/// let error = verify::read_ladders(r#"{ "format": "polyladder/1", "ordre": 2 }"#).unwrap_err();
/// assert!(error.to_string().starts_with("line 1, column 35, at ordre: unknown field"));
/// ```
///
/// # Errors
///
/// If a key is unknown, missing or repeated, a value is malformed, or [`LadderFile::new`] would
/// refuse the ladder.
pub fn read_ladders(text: &str) -> Result<Vec<LadderFile>, FileError> {
    let keys: Keys = files::read(text, &[FORMAT])?;
    // An object with terms of its own is a ladder, and must not pass as an empty list of others.
    let is_climb = keys.ladders.is_some() && keys.terms.is_none();
    let ladders = match is_climb {
        true => files::read::<Climb>(text, &[FORMAT])?.ladders,
        false => vec![files::read(text, &[FORMAT])?],
    };
    let mut last_base = None;
    let checked = |(position, ladder): (usize, Ladder)| {
        ladder.checked(&mut last_base).map_err(|error| {
            let entry = is_climb.then(|| format!("ladders[{position}]"));
            let path = Vec::from_iter(entry.as_deref().into_iter().chain(key_to_blame(&error)));
            let place = if path.is_empty() {
                "the top".into()
            } else {
                path.join(".")
            };
            FileError::Malformed {
                place: format!("at {place}"),
                cause: error.to_string(),
            }
        })
    };
    ladders.into_iter().enumerate().map(checked).collect()
}

impl Ladder {
    /// The ladders of a list mostly have one base, which `last_base` saves finding again.
    fn checked(self, last_base: &mut Option<NamedBase>) -> Result<LadderFile, LadderError> {
        let root = self.root.as_ref().map(|root| root.0.as_str());
        let base = match last_base.take_if(|base| base.is_named(&self.polynomial, root)) {
            Some(base) => base,
            None => NamedBase::new(&self.polynomial, root)?,
        };
        *last_base = Some(base.clone());
        let pi_log = self.pi_log.into_iter().map(|entry| entry.0).collect();
        LadderFile::from_parts(
            base,
            self.order.0,
            self.function,
            self.zeta.0,
            pi_log,
            self.terms.0,
        )
    }
}

fn key_to_blame(error: &LadderError) -> Option<&'static str> {
    use poly_z::BaseError::{AmbiguousRoot, UnreadableRoot, UnusableRoot};
    Some(match error {
        LadderError::Base(cause) => match **cause {
            AmbiguousRoot(..) | UnreadableRoot | UnusableRoot(..) => "root",
            _ => "polynomial",
        },
        LadderError::Polynomial(_) => "polynomial",
        LadderError::Order | LadderError::RogersAtOrderOne => "order",
        LadderError::ZetaAtPole => "zeta",
        LadderError::PiLogLength { .. } => "pi_log",
        _ => return None,
    })
}

impl Serialize for LadderFile {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = Ladder {
            format: Format::First,
            polynomial: self.polynomial().into(),
            root: self.root().map(|root| Literal(root.into())),
            order: Order(self.order()),
            function: self.function(),
            zeta: Coefficient(self.zeta().clone()),
            pi_log: self.pi_log().iter().cloned().map(Coefficient).collect(),
            terms: Terms(self.terms().clone()),
        };
        stored.serialize(serializer)
    }
}

/// The contents of a string, or the text of any other value, so that no number is rounded.
#[derive(Serialize, Deserialize)]
#[serde(from = "Box<RawValue>")]
struct Literal(String);

impl From<Box<RawValue>> for Literal {
    fn from(value: Box<RawValue>) -> Self {
        Self(serde_json::from_str(value.get()).unwrap_or_else(|_| value.get().into()))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(try_from = "Literal")]
struct Order(u32);

impl TryFrom<Literal> for Order {
    type Error = LadderError;

    fn try_from(Literal(text): Literal) -> Result<Self, LadderError> {
        whole_number(&text).map(Self).ok_or(LadderError::Order)
    }
}

/// An integer or a fraction.
#[derive(Deserialize)]
#[serde(try_from = "Literal")]
struct Coefficient(Rational);

impl TryFrom<Literal> for Coefficient {
    type Error = LadderError;

    /// The lengths are tested before any arithmetic is done.
    fn try_from(Literal(text): Literal) -> Result<Self, LadderError> {
        let (is_negative, unsigned) = poly_z::decimal::sign(text.trim());
        let (above, below) = unsigned.split_once('/').unwrap_or((unsigned, "1"));
        let (above, below) = (above.trim(), below.trim());
        if above.len() > MAX_COEFFICIENT_DIGITS as usize {
            return Err(LadderError::CoefficientsTooLong);
        }
        if below.len() > MAX_DENOMINATOR_DIGITS as usize {
            return Err(LadderError::DenominatorTooLong);
        }
        let integer = |text| whole_number::<Integer>(text).ok_or(LadderError::NoFraction);
        let (above, below) = (integer(above)?, integer(below)?);
        if below.is_zero() {
            return Err(LadderError::ZeroDenominator);
        }
        let size = Rational::from((above, below));
        Ok(Self(if is_negative { -size } else { size }))
    }
}

impl Serialize for Coefficient {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

fn whole_number<T: std::str::FromStr>(text: &str) -> Option<T> {
    let text = text.trim();
    let is_plain = text.bytes().all(|byte| byte.is_ascii_digit());
    text.parse().ok().filter(|_| is_plain)
}

/// The coefficients by index. A plain map would let the later of two equal indices win.
struct Terms(BTreeMap<u32, Rational>);

impl Serialize for Terms {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(index, c)| (index, c.to_string())))
    }
}

impl<'de> Deserialize<'de> for Terms {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(BTreeMap::new()))
    }
}

impl<'de> Visitor<'de> for Terms {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((key, Coefficient(c))) = map.next_entry::<String, _>()? {
            let index = whole_number(&key).ok_or(LadderError::Index);
            (index.and_then(|index| add_term(&mut self.0, index, c))).map_err(de::Error::custom)?;
        }
        Ok(self)
    }
}

/// A list that is refused as soon as it is too long for any order, since an entry takes far more
/// memory than text.
fn pi_log<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Coefficient>, D::Error> {
    struct List;
    impl<'de> Visitor<'de> for List {
        type Value = Vec<Coefficient>;

        fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
            formatter.write_str("a list")
        }

        fn visit_seq<A: de::SeqAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
            let mut list = Vec::new();
            while let Some(entry) = entries.next_element()? {
                if list.len() == crate::limits::MAX_ORDER as usize {
                    return Err(de::Error::custom("the list is too long for any order"));
                }
                list.push(entry);
            }
            Ok(list)
        }
    }
    deserializer.deserialize_seq(List)
}
