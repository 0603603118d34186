//! What the stored formats share: the key `format`, and errors that name their place.

use formula_mp::Equation;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::limits::{MAX_PROOF_BYTES, MAX_TEXT_BYTES};

/// A message quotes no more of a file than this many characters at a time.
const LONGEST_QUOTE: usize = 200;
/// A file that polyladder has written names its format within this many bytes.
const HEAD_BYTES: usize = 100;

/// Why a text is no file of ladders, of identities or of proofs.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    /// The text is past the limit.
    #[error("the text is longer than {} MiB, which is the limit, or {} MiB for proofs", MAX_TEXT_BYTES >> 20, MAX_PROOF_BYTES >> 20)]
    TooLong,
    /// It is not JSON, a key is unknown, missing or repeated, or a value is wrong.
    #[error("{place}: {cause}")]
    Malformed {
        /// Such as `line 9, column 14, at ladders[2].terms.6`. If several values do not fit together,
        /// it has only the keys that lead to one of them.
        place: String,
        /// What is wrong there.
        cause: String,
    },
    /// It has this format, which is not known.
    #[error("the format `{0}` is unknown, or needs a newer polyladder")]
    Format(String),
    /// It claims nothing.
    #[error("there is no identity to check")]
    Empty,
    /// The equation with this number, from 1, cannot be read.
    #[error("identity {0}: {1}")]
    Equation(usize, formula_mp::ReadError),
}

/// What a JSON file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    /// An [`IdentitiesFile`](crate::IdentitiesFile), of any version.
    Identities,
    /// A [`ProofFile`](crate::proof::ProofFile), of any version.
    Proofs,
    /// Anything else, such as [ladders](crate::read_ladders).
    Other,
}

#[derive(Deserialize)]
#[serde(expecting = "an object")]
struct Head {
    format: Option<String>,
}

impl FileKind {
    /// It is told by the key `format`.
    ///
    /// # Errors
    /// If the text is not JSON, or is past the limit.
    pub fn of(text: &str) -> Result<Self, FileError> {
        let format = format_of(text)?.unwrap_or_default();
        Ok(match format.split_once('/') {
            Some(("polyladder-identities", _)) => Self::Identities,
            Some(("polyladder-proof", _)) => Self::Proofs,
            _ => Self::Other,
        })
    }

    /// Whether the start of a text names the format of proofs. Such a text may have [`MAX_PROOF_BYTES`].
    pub fn opens_with_proofs(text: &[u8]) -> bool {
        String::from_utf8_lossy(&text[..text.len().min(HEAD_BYTES)]).contains("\"polyladder-proof/")
    }
}

fn format_of(text: &str) -> Result<Option<String>, FileError> {
    if is_list(text) {
        return parse::<serde::de::IgnoredAny>(text).map(|_| None);
    }
    Ok(parse::<Head>(text)?.format)
}

fn is_list(text: &str) -> bool {
    text.trim_start().starts_with('[')
}

/// Reads a file that has one of the formats `known`, or names none. A later format may have other keys, so
/// the format is the first thing to complain of.
pub(crate) fn read<T: DeserializeOwned>(text: &str, known: &[&str]) -> Result<T, FileError> {
    match format_of(text)? {
        Some(format) if !known.contains(&format.as_str()) => {
            Err(FileError::Format(quoted(&format)))
        }
        // serde would take the entries of a list for the values of the keys, in their order.
        _ if is_list(text) => Err(FileError::Malformed {
            place: "at the top".into(),
            cause: "expected an object, and found a list".into(),
        }),
        _ => parse(text),
    }
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T, FileError> {
    let has_proofs = FileKind::opens_with_proofs(text.as_bytes());
    let limit = if has_proofs {
        MAX_PROOF_BYTES
    } else {
        MAX_TEXT_BYTES
    };
    if text.len() > limit {
        return Err(FileError::TooLong);
    }
    let mut json = serde_json::Deserializer::from_str(text.trim_start_matches('\u{feff}'));
    let value = serde_path_to_error::deserialize(&mut json).map_err(|error| {
        let has_path = error.path().iter().next().is_some() && error.inner().is_data();
        malformed(error.inner(), has_path.then(|| error.path().to_string()))
    })?;
    json.end().map_err(|error| malformed(&error, None))?;
    Ok(value)
}

fn malformed(error: &serde_json::Error, path: Option<String>) -> FileError {
    let (line, column, message) = (error.line(), error.column(), error.to_string());
    let cause = quoted(message.trim_end_matches(&format!(" at line {line} column {column}")));
    let path = path.map(|path| format!(", at {}", quoted(&path)));
    FileError::Malformed {
        place: format!("line {line}, column {column}{}", path.unwrap_or_default()),
        cause: if error.is_data() {
            cause
        } else {
            format!("not JSON: {cause}")
        },
    }
}

fn quoted(text: &str) -> String {
    let shown = |c: char| if c.is_control() { '\u{fffd}' } else { c };
    text.chars().take(LONGEST_QUOTE).map(shown).collect()
}

/// The equations of a file, which must have one.
pub(crate) fn equations<'a>(
    texts: impl Iterator<Item = &'a String>,
) -> Result<Vec<Equation>, FileError> {
    let read = |(number, text): (usize, &String)| {
        text.parse()
            .map_err(|error| FileError::Equation(number, error))
    };
    let equations: Vec<_> = (1..).zip(texts).map(read).collect::<Result<_, _>>()?;
    if equations.is_empty() {
        return Err(FileError::Empty);
    }
    Ok(equations)
}
