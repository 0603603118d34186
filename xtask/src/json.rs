//! Typed access to fixtures and to the command's output. A missing or malformed value is an error.

use anyhow::{Context, Result, anyhow};
use num_bigint::BigInt;
use num_rational::BigRational;
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::Path;

pub(crate) type Integer = BigInt;
pub(crate) type Rational = BigRational;

pub(crate) fn whole(number: impl Into<Integer>) -> Rational {
    Rational::from_integer(number.into())
}

/// Text such as `-1.25e-3`.
fn decimal(text: &str) -> Option<Rational> {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let places = mantissa
        .split_once('.')
        .map_or(0, |(_, places)| places.len() as i32);
    let digits: Integer = mantissa.replace('.', "").parse().ok()?;
    Some(whole(digits) * whole(10).pow(exponent.parse::<i32>().ok()? - places))
}

pub(crate) fn read(path: &Path) -> Result<Value> {
    let text =
        std::fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    serde_json::from_str(&text).with_context(|| format!("{} is not JSON", path.display()))
}

pub(crate) trait Typed {
    fn text(&self) -> Result<&str>;
    fn items(&self) -> Result<&[Value]>;
    fn count(&self) -> Result<u64>;
    /// An object whose keys are numbers.
    fn by_index(&self) -> Result<BTreeMap<u64, &Value>>;

    fn counts(&self) -> Result<Vec<u64>> {
        self.items()?.iter().map(Typed::count).collect()
    }

    /// From a string that holds an integer, a fraction or a decimal.
    fn rational(&self) -> Result<Rational> {
        let text = self.text()?;
        text.parse()
            .ok()
            .or_else(|| decimal(text))
            .with_context(|| format!("`{text}` is not a number"))
    }

    fn integer(&self) -> Result<Integer> {
        self.text()?
            .parse()
            .map_err(|_| anyhow!("`{}` is not an integer", self.text().unwrap_or_default()))
    }

    /// From a list of factors such as `"2^7"` and `"13"`.
    fn product(&self) -> Result<Integer> {
        let power = |factor: &Value| {
            let (base, exponent) = factor
                .text()?
                .split_once('^')
                .unwrap_or((factor.text()?, "1"));
            Ok(Value::from(base).integer()?.pow(exponent.parse::<u32>()?))
        };
        self.items()?.iter().map(power).product()
    }
}

impl Typed for Value {
    fn text(&self) -> Result<&str> {
        self.as_str()
            .with_context(|| format!("expected a string, found {self}"))
    }

    fn items(&self) -> Result<&[Value]> {
        self.as_array()
            .map(Vec::as_slice)
            .with_context(|| format!("expected a list, found {self}"))
    }

    fn count(&self) -> Result<u64> {
        self.as_u64()
            .with_context(|| format!("expected a whole number, found {self}"))
    }

    fn by_index(&self) -> Result<BTreeMap<u64, &Value>> {
        let object = self
            .as_object()
            .with_context(|| format!("expected an object, found {self}"))?;
        object
            .iter()
            .map(|(key, value)| Ok((key.parse()?, value)))
            .collect()
    }
}

/// The coefficients of a ladder file, under the paper's names a, b_j and c_k.
pub(crate) fn coefficients(ladder: &Value) -> Result<BTreeMap<String, Rational>> {
    let products = ladder["pi_log"]
        .items()?
        .iter()
        .enumerate()
        .map(|(j, b)| (format!("b_{j}"), b));
    let terms = ladder["terms"]
        .by_index()?
        .into_iter()
        .map(|(k, c)| (format!("c_{k}"), c));
    let named = [("a".to_owned(), &ladder["zeta"])]
        .into_iter()
        .chain(products)
        .chain(terms);
    named
        .map(|(name, value)| {
            Ok((
                name.clone(),
                value.rational().with_context(|| format!("in {name}"))?,
            ))
        })
        .collect()
}

/// The names of whatever differs between two ladder files.
pub(crate) fn differences(ours: &Value, theirs: &Value) -> Result<Vec<String>> {
    let keys = ["format", "polynomial", "root", "order", "function"]
        .into_iter()
        .filter(|key| ours[key] != theirs[key])
        .map(str::to_owned);
    let (ours, theirs) = (coefficients(ours)?, coefficients(theirs)?);
    let names = ours
        .keys()
        .chain(theirs.keys().filter(|name| !ours.contains_key(*name)));
    Ok(keys
        .chain(
            names
                .filter(|name| ours.get(*name) != theirs.get(*name))
                .cloned(),
        )
        .collect())
}
