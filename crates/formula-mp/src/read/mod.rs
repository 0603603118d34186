//! Reading formulas and equations as people type and paste them.
//!
//! `comments`, `list` and `scan` turn text into tokens, and `statement`, `grammar` and `call` turn those into
//! a tree. A name is ours (`own`), or a line of `spellings.txt`; `meaning` decides which.

mod binomial;
mod call;
mod comments;
mod domain;
mod grammar;
mod juxtaposition;
mod list;
mod meaning;
mod names;
mod operator;
mod origin;
mod own;
mod parser;
mod polar;
mod program;
mod root;
mod scan;
mod signs;
mod spelling;
mod statement;
mod token;

use std::str::FromStr;

use crate::equation::Equation;
use crate::error::{Failure, ReadError, ReadErrorKind};
use crate::tree::Formula;
pub(crate) use call::may_be_dirichlet;
pub use comments::without_comments;
use list::without_labels;
pub(crate) use names::is_known;
use origin::Origin;
use parser::Parser;

/// Reads a text that has no comments.
fn read<T>(
    text: &str,
    whole: impl FnOnce(&mut Parser<'_>) -> Result<T, Failure>,
) -> Result<T, ReadError> {
    let read = || {
        let scanned = scan::split(text)?;
        if scanned.tokens.is_empty() {
            return Err((ReadErrorKind::Empty, text.len()));
        }
        let origin = Origin::of(&scanned.tokens, scanned.marks);
        whole(&mut Parser::new(text, &scanned, origin))
    };
    read().map_err(|(kind, offset)| ReadError::new(text, kind, offset))
}

/// The number of digits that the text of a formula asks for, if it is all one such request.
///
/// ```
/// assert_eq!(formula_mp::digits_asked("N[Pi, 100]"), Some(100));
/// assert_eq!(formula_mp::digits_asked("evalf[30](Pi)"), Some(30));
/// assert_eq!(formula_mp::digits_asked("1 + N[Pi, 100]"), None);
/// ```
pub fn digits_asked(text: &str) -> Option<u32> {
    if !text.contains('N') && !text.contains("evalf") {
        return None;
    }
    let asked = read(&without_comments(text).ok()?, |parser| {
        parser.only_formula().map(|_| parser.digits_asked)
    });
    asked.ok()?.map(|(digits, ..)| digits)
}

/// Reads the spellings of PARI/GP, Mathematica, Maple, SymPy and mpmath, and LaTeX.
///
/// ```
/// # use formula_mp::Formula;
/// for text in ["polylog(2, 1/2)", "PolyLog[2, 1/2]", r"\operatorname{Li}_2\left(\frac12\right)"] {
///     assert_eq!(text.parse::<Formula>()?.to_string(), "Li(2, 1/2)");
/// }
/// assert!("1/2pi".parse::<Formula>().is_err());
/// # Ok::<(), formula_mp::ReadError>(())
/// ```
impl FromStr for Formula {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        read(&without_comments(text)?, |parser| parser.only_formula())
    }
}

impl FromStr for Equation {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let text = without_labels(&without_comments(text)?)?;
        read(&text, |parser| parser.only_equation())
    }
}

impl Equation {
    /// Reads equations that stand one on a line, or have `;` between them.
    ///
    /// A line goes on in the next if a bracket is open or an operator stands at the break. A line
    /// such as `a = sqrt(2)`, with a new name on the left, gives that name a value from there on.
    /// `a = b = c` is two equations, and `≈` marks the decimals beside it as rounded. The lines
    /// may have the numbers or bullets of a list. An equation with `±` or `∓` is two: that with the
    /// upper signs, and then that with the lower.
    ///
    /// # Errors
    /// If any line cannot be read, there is no equation, or no equation uses a definition.
    pub fn read_all(text: &str) -> Result<Vec<Self>, ReadError> {
        let text = without_labels(&without_comments(text)?)?;
        read(&text, |parser| parser.equations())
    }
}
