//! The numbers, names and signs of a text, and what stands between them.

use std::ops::Range;

use poly_z::decimal::Decimal;

use super::program::Programs;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Symbol {
    Number(Box<Decimal>),
    Name(String),
    /// A name after a backslash, or a Greek letter.
    Command(String),
    Plus,
    Minus,
    /// `+/-`
    PlusMinus,
    /// `±` or `∓`, with whether the upper sign is the minus.
    Signs(bool),
    Times,
    Slash,
    Power,
    Factorial,
    Subscript,
    Bar,
    Equals,
    /// `≈`
    About,
    Comma,
    Semicolon,
    /// An opening bracket, with the character that closes it.
    Open(char),
    Close(char),
}

/// Closes LaTeX's `\{`, which is printed, unlike `{`.
pub(super) const PRINTED_BRACE: char = '⦄';

/// What stands before a token, without a meaning of its own.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Gap {
    /// A space that LaTeX prints, such as `\,`.
    pub is_spaced: bool,
    /// A wide space, a border of a formula or of a column, or LaTeX's `\\`.
    pub is_wide: bool,
    /// The end of a line.
    pub breaks_line: bool,
    /// LaTeX's `&`.
    pub starts_column: bool,
}

#[derive(Debug)]
pub(super) struct Token {
    pub symbol: Symbol,
    /// The bytes that it was read from.
    pub span: Range<usize>,
    /// The module of Python that a name was given with, as in `mp.pi`.
    pub module: Option<Programs>,
    pub gap: Gap,
}

impl Token {
    pub(super) fn name(&self) -> Option<&str> {
        match &self.symbol {
            Symbol::Name(name) | Symbol::Command(name) => Some(name),
            _ => None,
        }
    }

    /// Whether it is the word that the definitions follow.
    pub(super) fn is_where(&self) -> bool {
        matches!(self.name(), Some("where" | "with"))
    }
}
