//! A polynomial or the name of a field, and the base that it defines.

mod description;
mod generator;
mod names;
mod published_row;
mod relations;

use formula_mp::Formula;
use poly_z::{Base, BaseError, Polynomial};

use crate::observer::Observer;
use crate::read::excerpt;
use crate::{Error, write};
pub use description::Description;
use names::named;
pub(crate) use names::names;
use published_row::PublishedRow;
pub use relations::CyclotomicBasis;

/// The base that a polynomial defines, or a name such as `lehmer`. It is short for [`Field::read`]
/// and [`Field::base`].
///
/// # Errors
/// The text is no polynomial, or that has no such root; see [`Base::new`].
pub fn base(polynomial: &str, root: Option<&str>) -> Result<Base, Error> {
    Ok(Field::read(polynomial, root)?.base(&())?)
}

/// A field may be followed by a comment, as in the lines that `salem` prints.
pub(crate) fn without_comment(text: &str) -> &str {
    // In Mathematica's `Root[…]`, `#` is the variable.
    let is_in_root = |before: &str| {
        let tail = &before[before.ceil_char_boundary(before.len().saturating_sub(10_000))..];
        (tail.rsplit_once("Root[")).is_some_and(|(_, inside)| !inside.contains(']'))
    };
    let mut signs = text.match_indices('#').map(|(at, _)| at);
    signs
        .find(|&at| !is_in_root(&text[..at]))
        .map_or(text, |at| &text[..at])
}

pub(crate) fn parse(text: &str) -> Result<Polynomial, Error> {
    let text = without_comment(text);
    let (name, named) = (text.trim(), named(text));
    let result = named.unwrap_or(text).parse();
    let is_word = name.len() > 1
        && name.starts_with(char::is_alphabetic)
        && name.chars().all(char::is_alphanumeric);
    if named.is_none()
        && is_word
        && result
            .as_ref()
            .ok()
            .is_none_or(|p: &Polynomial| p.degree() < 2)
    {
        let names = write::list(names());
        return Err(Error::Input(format!(
            "{} is neither a polynomial nor one of the names {names}",
            excerpt(text)
        )));
    }
    Ok(result?)
}

/// A polynomial as it was given, with what else says which of its roots is meant.
#[derive(Clone, Debug)]
pub struct Field {
    pub(crate) polynomial: Polynomial,
    pub(crate) root: Option<String>,
    /// Whether `root` was given beside the text, and not in it.
    has_given_root: bool,
    /// Published lists give P(x) or P(−x), whichever comes first in their order.
    is_published: bool,
}

impl Field {
    /// Reads a polynomial, a name, Mathematica's `Root[…]` or a row of a published list. The base
    /// is the largest real root, or the one nearest to `root`.
    ///
    /// # Errors
    /// If the text is none of those.
    pub fn read(text: &str, root: Option<&str>) -> Result<Self, Error> {
        let has_given_root = root.is_some();
        let (text, mut root) = (without_comment(text), root.map(str::to_owned));
        let (polynomial, is_published) = match (parse(text), PublishedRow::parse(text)) {
            (Err(_), Some(row)) => {
                let polynomial = row.polynomial()?;
                row.check(&polynomial)?;
                (polynomial, true)
            }
            (polynomial, _) => (polynomial?, false),
        };
        if let Some(start) = text.find("Root[").filter(|_| root.is_none()) {
            let formula: Formula = text[start..].parse()?;
            root = Some(formula.evaluate(300)?.re());
        }
        Ok(Self {
            polynomial,
            root,
            has_given_root,
            is_published,
        })
    }

    /// The base. The observer gets a note if the polynomial had to be factored, reversed or reflected.
    ///
    /// # Errors
    /// As for [`Base::new`] and [`Base::check_digits`].
    pub fn base(&self, observer: &dyn Observer) -> Result<Base, BaseError> {
        let (base, remarks) = self.base_with_remarks()?;
        remarks.iter().for_each(|remark| observer.note(remark));
        Ok(base)
    }

    pub(crate) fn base_with_remarks(&self) -> Result<(Base, Vec<String>), BaseError> {
        let plain = Base::new(&self.polynomial, self.root.as_deref());
        let flipped = (self.is_published && self.root.is_none())
            .then(|| Base::new(&self.polynomial.negate_variable(), None).ok())
            .flatten()
            .filter(|flipped| {
                !plain
                    .as_ref()
                    .is_ok_and(|plain| plain.as_real_root() >= flipped.as_real_root())
            });
        let sign = flipped
            .as_ref()
            .map(|_| "the large real root is negative, so the sign of x was changed".to_owned());
        let base = flipped.map_or(plain, Ok)?;
        if let Some(root) = self.root.as_deref().filter(|_| self.has_given_root) {
            base.check_digits(root)?;
        }
        let remarks = sign.into_iter().chain(remarks(&base)).collect();
        Ok((base, remarks))
    }
}

fn remarks(base: &Base) -> Vec<String> {
    let polynomial = base.minimal_polynomial();
    let reversed = base.input_was_reversed().then(|| {
        format!("the base is the reciprocal of the root given, and a root of {polynomial}")
    });
    let reducible = base
        .input_was_reducible()
        .then(|| format!("the polynomial is reducible; using its factor {polynomial}"));
    reducible.into_iter().chain(reversed).collect()
}
