//! Why text is no formula, and why a formula has no value.

use poly_z::decimal::DecimalError;
use poly_z::typography::is_listed;

use crate::limits::{
    MAX_DIGITS, MAX_GAMMA_ARGUMENT, MAX_GAMMA_DIGITS, MAX_NESTING, MAX_TEXT_BYTES, MAX_TOKENS,
};

/// The characters of a text that a message quotes.
const QUOTED_LENGTH: usize = 40;

/// Series, products, integrals and limits, in lower case.
const INFINITE_PROCESSES: &str = "sum nsum suminf sumalt sumnum sumpos summation prod nprod \
    product nproduct prodinf int iint oint integral integrate nintegrate quad quadts quadgl \
    quadosc intnum lim limit limitnum ∑ ∏ ∫";

/// A cause, and the number of bytes before its place.
pub(crate) type Failure = (ReadErrorKind, usize);

/// The start of `text`, made safe for a message.
pub(crate) fn excerpt(text: &str) -> String {
    let safe = |c: char| if c.is_control() { ' ' } else { c };
    let shown = text.chars().take(QUOTED_LENGTH).map(safe);
    shown
        .chain(text.chars().nth(QUOTED_LENGTH).map(|_| '…'))
        .collect()
}

/// Why text is no formula, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{kind} ({})", self.place())]
pub struct ReadError {
    kind: Box<ReadErrorKind>,
    /// From 1, if the text has several lines.
    line: Option<usize>,
    position: usize,
    quoted: String,
}

impl ReadError {
    /// `offset` counts bytes.
    pub(crate) fn new(text: &str, kind: ReadErrorKind, offset: usize) -> Self {
        let (before, rest) = text.split_at(offset);
        let in_line = before.rsplit('\n').next().unwrap_or("");
        Self {
            kind: Box::new(kind),
            line: (text.trim_end().contains('\n')).then(|| before.matches('\n').count() + 1),
            position: in_line.chars().count(),
            quoted: excerpt(rest.lines().next().unwrap_or("")),
        }
    }

    /// The cause.
    pub fn kind(&self) -> &ReadErrorKind {
        &self.kind
    }

    /// How many characters of its line precede the place.
    pub fn position(&self) -> usize {
        self.position
    }

    fn place(&self) -> String {
        let line = self.line.map(|line| format!("line {line}, "));
        let line = line.unwrap_or_default();
        match self.quoted.as_str() {
            "" => format!("{line}at the end"),
            quoted => format!("{line}at character {}, `{quoted}`", self.position + 1),
        }
    }
}

/// The cause of a [`ReadError`]. Each message describes its variant.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum ReadErrorKind {
    #[error("there is no formula")]
    Empty,
    #[error("this has no place here")]
    Unexpected,
    #[error("a number, a name or a bracket is missing")]
    MissingTerm,
    #[error("an operator such as +, - or * is missing")]
    MissingOperator,
    #[error("this bracket has no partner")]
    UnmatchedBracket,
    /// `nearest` is empty if no known name is close.
    #[error("unknown name `{name}`{}", hint(name, nearest))]
    #[non_exhaustive]
    UnknownName { name: String, nearest: &'static str },
    #[error("`{0}` has no value; give it one at the end, as in `where {0} = sqrt(2)`")]
    Undefined(String),
    #[error(
        "this gives `{0}` a value that nothing uses, so it would not be checked; leave it out, or \
         write {meant} in the place of `{0}`",
        meant = if .0 == "G" { "`catalan`" } else { "a formula" }
    )]
    Unused(String),
    #[error("this is not a finite number")]
    NotFinite,
    #[error("this has two readings: {0}")]
    TwoReadings(&'static str),
    #[error("`{name}` takes {expected}")]
    #[non_exhaustive]
    Arguments {
        name: String,
        expected: &'static str,
    },
    #[error(
        "`{call}` may come from {program}, and is then read only where {condition}; write it in \
         polyladder's own notation"
    )]
    #[non_exhaustive]
    Outside {
        call: String,
        program: &'static str,
        condition: String,
    },
    #[error(
        "`{name}` means one thing to {} and another to {}; write it in polyladder's own notation",
        programs[0],
        programs[1]
    )]
    #[non_exhaustive]
    Disagreement {
        name: String,
        programs: [&'static str; 2],
    },
    #[error(
        "{program}'s `{name}` with {count} argument(s) is not among the spellings that are read"
    )]
    #[non_exhaustive]
    NotListed {
        name: String,
        program: &'static str,
        count: usize,
    },
    #[error("a comment is never closed")]
    UnclosedComment,
    #[error("the order of `{0}` must be an integer, of at most 1000000 in size")]
    Order(String),
    #[error("expected one equation, with `=` between its two sides")]
    NotAnEquation,
    #[error("{0}")]
    Root(String),
    #[error(transparent)]
    Number(#[from] DecimalError),
    #[error("the formula is nested deeper than the limit of {MAX_NESTING}")]
    TooDeep,
    #[error("the text is past the limit of {} MiB or {MAX_TOKENS} symbols", MAX_TEXT_BYTES >> 20)]
    TooLong,
}

pub(crate) fn is_infinite_process(name: &str) -> bool {
    is_listed(INFINITE_PROCESSES, &name.to_lowercase())
}

/// What to say after a name that is unknown.
fn hint(name: &str, nearest: &str) -> String {
    if is_infinite_process(name) {
        "; polyladder evaluates no series, integral or limit. Get its digits from mpmath (nsum, \
         quad) or PARI/GP (sumnum, intnum), and give them in its place, as in \
         `echo 'intnum(x = 0, 1, log(1 + x)/x)' | gp -q | polyladder identify -`"
            .into()
    } else if nearest.is_empty() {
        String::new()
    } else {
        format!("; the nearest known one is `{nearest}`")
    }
}

/// Why a formula has no value. A variant's text is the start of the part that is at fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A division by zero, or a function at its pole.
    #[error("`{0}` is infinite: it is at a pole or a logarithmic singularity")]
    Pole(String),
    /// An argument is outside the function's domain.
    #[error("`{0}` is not defined: {1}")]
    Domain(String, &'static str),
    /// A value is beyond the range of MPFR.
    #[error("`{0}` is too large: the limit is about 10^(3*10^8)")]
    TooLarge(String),
    /// No precision that was tried tells an argument from a singularity.
    #[error("in `{0}`, the argument cannot be told from {1}")]
    Indistinct(String, &'static str),
    /// No precision that was tried tells the value from zero. It is below 10^−places.
    #[error("the value cannot be told from zero: it is proven to be below 10^{}", -.0)]
    NearZero(i64),
    /// The formula's numbers are marked as inexact, and give only this many digits.
    #[error("the stated errors of the numbers leave only {0} digits of the value")]
    Inexact(u32),
    /// The precision would have to pass the limit on work.
    #[error("so many digits cancel that the value is past the limit on work")]
    Cancellation,
    /// The value cannot be told from zero with this many digits, which are too few to show each of
    /// its terms.
    #[error(
        "no difference shows with {0} digits, but a term is too small to show there, and enough \
         digits are past the limit on work"
    )]
    Unseen(u32),
    /// The number of digits is 0, or past the limit.
    #[error("the number of digits must be from 1 to {MAX_DIGITS}")]
    Digits,
    /// Past a limit of the gamma function.
    #[error(
        "`{0}` is past the limits of gamma: {MAX_GAMMA_DIGITS} digits (50 times as many at a fraction), \
         and a complex argument of \
         modulus {MAX_GAMMA_ARGUMENT}"
    )]
    Gamma(String),
    /// No root of a polynomial is singled out.
    #[error("{0}")]
    Root(String),
    /// A polylogarithm or a zeta value is past a limit.
    #[error("in `{0}`, {1}")]
    Polylog(String, polylog_mp::Error),
}

impl Error {
    /// Whether the formula may well have a value, which the precision tried did not find.
    pub fn is_undecided(&self) -> bool {
        matches!(
            self,
            Self::Indistinct(..)
                | Self::NearZero(_)
                | Self::Inexact(_)
                | Self::Cancellation
                | Self::Unseen(_)
        )
    }
}
