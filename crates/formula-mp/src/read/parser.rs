//! The state of a reading: the place in the tokens, and what is known so far.

use std::collections::HashMap;

use poly_z::Polynomial;

use super::origin::{Origin, is_mathematica};
use super::own::Own;
use super::polar::OffSheet;
use super::scan::Scanned;
use super::signs::Signs;
use super::token::{Symbol, Token};
use crate::error::{Failure, ReadErrorKind};
use crate::limits::MAX_NESTING;
use crate::tree::Formula;

pub(super) type Parsed = Result<Formula, Failure>;

/// The argument of a function that has no brackets on the printed page, as in `\log 2`.
pub(super) struct BareArgument {
    /// The position of the token after it.
    pub end: usize,
    pub function: Own,
    pub argument: Formula,
    /// Whether the function is `√`.
    pub is_radical: bool,
}

/// The roots found so far, since locating one is slow.
#[derive(Default)]
pub(super) struct Roots {
    pub nearest: HashMap<(Polynomial, Formula), Formula>,
    pub numbered: HashMap<(Polynomial, usize), Formula>,
}

pub(super) struct Parser<'a> {
    pub text: &'a str,
    pub tokens: &'a [Token],
    /// The position of the next token, and the one at which the present statement ends.
    pub next: usize,
    pub end: usize,
    pub latex: bool,
    /// Mathematica multiplies from left to right, whether or not `*` is written.
    pub mathematica: bool,
    pub origin: Origin,
    /// Whether the text is a meaning in the table of spellings, and what `POLY` stands for in it.
    pub is_meaning: bool,
    pub polynomial: Option<&'a Polynomial>,
    depth: usize,
    /// Whether a bar would close an absolute value.
    pub in_bars: bool,
    /// The last argument without brackets.
    pub bare_argument: Option<BareArgument>,
    /// Where the last exponent without brackets ended.
    pub bare_exponent: Option<usize>,
    /// Beside `≈`, decimals with at least this many digits are rounded ones.
    pub rounded_from: Option<usize>,
    /// For the brackets that were read ahead, whether each may hold an argument.
    pub looked_ahead: HashMap<usize, bool>,
    /// The digits that the last `N[…]` asked for, the offset of its start and the position of its end.
    pub digits_asked: Option<(u32, usize, usize)>,
    pub definitions: HashMap<String, Formula>,
    /// The definitions that nothing has used yet, each with its place.
    pub unused: HashMap<Formula, usize>,
    /// Whether the text is to be equations, rather than a formula.
    pub has_equations: bool,
    /// The position of the brace that closes round the name of the function that is being read.
    pub operator_end: Option<usize>,
    /// `None` unless the innermost call is `polylog`.
    pub off_sheet: Option<OffSheet>,
    pub signs: Signs,
    pub roots: Roots,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str, scanned: &'a Scanned, origin: Origin) -> Self {
        Self {
            text,
            tokens: &scanned.tokens,
            next: 0,
            end: scanned.tokens.len(),
            latex: scanned.is_latex,
            mathematica: !scanned.is_latex && is_mathematica(&scanned.tokens),
            origin,
            is_meaning: false,
            polynomial: None,
            depth: 0,
            in_bars: false,
            bare_argument: None,
            bare_exponent: None,
            rounded_from: None,
            looked_ahead: HashMap::new(),
            digits_asked: None,
            definitions: HashMap::new(),
            unused: HashMap::new(),
            has_equations: false,
            operator_end: None,
            off_sheet: None,
            signs: Signs::default(),
            roots: Roots::default(),
        }
    }

    pub(super) fn token(&self, ahead: usize) -> Option<&'a Token> {
        self.tokens[..self.end].get(self.next + ahead)
    }

    pub(super) fn symbol(&self, ahead: usize) -> Option<&'a Symbol> {
        self.token(ahead).map(|token| &token.symbol)
    }

    pub(super) fn peek(&self) -> Option<&'a Symbol> {
        self.symbol(0)
    }

    /// The offset of the next token, or of the end of the last.
    pub(super) fn place(&self) -> usize {
        let after_last = || {
            self.tokens[..self.end]
                .last()
                .map_or(0, |last| last.span.end)
        };
        self.token(0)
            .map_or_else(after_last, |token| token.span.start)
    }

    pub(super) fn fail<T>(&self, kind: ReadErrorKind) -> Result<T, Failure> {
        Err((kind, self.place()))
    }

    pub(super) fn eat(&mut self, symbol: &Symbol) -> bool {
        let found = self.peek() == Some(symbol);
        self.next += usize::from(found);
        found
    }

    /// Whether nothing stands between the next token and the one before.
    pub(super) fn touches(&self) -> bool {
        self.next > 0 && self.tokens[self.next - 1].span.end == self.place()
    }

    pub(super) fn nested<T>(
        &mut self,
        inner: impl FnOnce(&mut Self) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        if self.depth == MAX_NESTING {
            return self.fail(ReadErrorKind::TooDeep);
        }
        self.depth += 1;
        let result = inner(self);
        self.depth -= 1;
        result
    }
}
