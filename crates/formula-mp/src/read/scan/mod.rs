//! Text to tokens. The spellings of Unicode end here, and the layout of LaTeX in [`latex`].

mod latex;
mod number;

use poly_z::decimal::is_minus;
use poly_z::typography::{self, SUBSCRIPTS, SUPERSCRIPTS, Sign};

use super::names;
use super::program::Programs;
use super::token::{Gap, Symbol, Token};
use crate::error::{Failure, ReadErrorKind, is_infinite_process};
use crate::limits::{MAX_TEXT_BYTES, MAX_TOKENS};

const LETTERS: [(char, &str); 11] = [
    ('π', "pi"),
    ('ζ', "zeta"),
    ('φ', "phi"),
    ('ϕ', "phi"),
    ('γ', "gamma"),
    ('Γ', "Gamma"),
    ('α', "alpha"),
    ('ⅈ', "i"),
    ('ⅇ', "e"),
    ('√', "√"),
    ('∞', "infty"),
];

/// The tokens of a text, and what its layout shows.
pub(super) struct Scanned {
    pub tokens: Vec<Token>,
    pub is_latex: bool,
    /// The programs that could have written it.
    pub marks: Programs,
}

/// Whether a text has a `$`, or a backslash and a letter that are not part of `\\`.
pub(super) fn is_latex(text: &str) -> bool {
    let has_command = |piece: &str| {
        let mut commands = piece.split('\\').skip(1);
        commands.any(|rest| rest.starts_with(|c: char| c.is_ascii_alphabetic()))
    };
    text.contains('$') || text.contains('\\') && text.split(r"\\").any(has_command)
}

pub(super) fn split(text: &str) -> Result<Scanned, Failure> {
    let latex = is_latex(text);
    let mut scanner = Scanner {
        text,
        rest: text,
        latex,
        marks: if latex {
            Programs::PAPER
        } else {
            Programs::ALL
        },
        tokens: Vec::new(),
        gap: Gap::default(),
        module: None,
        braces: Vec::new(),
        environments: 0,
    };
    while let Some(first) = scanner.rest.chars().next() {
        let start = scanner.offset();
        if text.len() > MAX_TEXT_BYTES || scanner.tokens.len() + scanner.braces.len() > MAX_TOKENS {
            return Err((ReadErrorKind::TooLong, start));
        }
        if let Some(symbol) = scanner.symbol(first).map_err(|kind| (kind, start))? {
            scanner.push(symbol, start);
        }
    }
    Ok(Scanned {
        tokens: scanner.tokens,
        is_latex: latex,
        marks: scanner.marks,
    })
}

struct Scanner<'a> {
    text: &'a str,
    rest: &'a str,
    latex: bool,
    marks: Programs,
    tokens: Vec<Token>,
    /// What has come since the last token.
    gap: Gap,
    module: Option<Programs>,
    /// For each open brace, whether it only sets a font.
    braces: Vec<bool>,
    /// How many of LaTeX's environments are open. In one, only `\\` ends a line.
    environments: usize,
}

/// `None` stands for something without a meaning, or for tokens that have been pushed.
type Step = Result<Option<Symbol>, ReadErrorKind>;

impl<'a> Scanner<'a> {
    fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    fn push(&mut self, symbol: Symbol, start: usize) {
        self.tokens.push(Token {
            symbol,
            span: start..self.offset(),
            module: self.module.take(),
            gap: std::mem::take(&mut self.gap),
        });
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let rest = self.rest.strip_prefix(prefix);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let length = self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len());
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    fn last(&self) -> Option<&Symbol> {
        self.tokens.last().map(|token| &token.symbol)
    }

    /// Reads on from `first`, the next character.
    fn symbol(&mut self, first: char) -> Step {
        let after_point = self.rest.strip_prefix('.').unwrap_or(self.rest);
        if after_point.starts_with(|c: char| c.is_ascii_digit()) {
            return self.number();
        }
        if SUPERSCRIPTS.contains(first) || first == '⁻' {
            return self.small_digits(Symbol::Power, SUPERSCRIPTS);
        }
        if SUBSCRIPTS.contains(first) || first == '₋' {
            return self.small_digits(Symbol::Subscript, SUBSCRIPTS);
        }
        if first.is_ascii_alphabetic() {
            return self.word();
        }
        self.rest = &self.rest[first.len_utf8()..];
        if let Some((_, name)) = LETTERS.iter().find(|(letter, _)| *letter == first) {
            return Ok(Some(Symbol::Command((*name).into())));
        }
        if let Some(sign) = typography::sign(first) {
            return self.operator(sign, first).map(Some);
        }
        if typography::is_blank(first) {
            self.gap.breaks_line |= first == '\n' && self.environments == 0;
            self.gap.starts_column |= first == '&';
            self.gap.is_wide |= "&$".contains(first);
            self.gap.is_spaced |= first == '~';
            return Ok(None);
        }
        Ok(Some(match first {
            '\\' => return self.command(),
            '\'' | '"' if self.may_precede_setting(first) => {
                let advice =
                    "after a string, gmpy2 takes a base or a precision; write p/q or x + y*i";
                return Err(ReadErrorKind::TwoReadings(advice));
            }
            '\'' | '"' if self.is_quote() => return Ok(None),
            '.' if self.is_full_stop() => return Ok(None),
            '±' | '∓' => Symbol::Signs(first == '∓'),
            '^' => return self.script(Symbol::Power),
            '_' => return self.script(Symbol::Subscript),
            '!' if !self.rest.starts_with('=') => Symbol::Factorial,
            '|' => Symbol::Bar,
            '=' | ':' if self.eat("=") => Symbol::Equals,
            '=' | '≟' => Symbol::Equals,
            '≈' => Symbol::About,
            ',' => Symbol::Comma,
            ';' => Symbol::Semicolon,
            // The variable of a pure function in Mathematica.
            '#' => Symbol::Name(format!("#{}", self.take_while(|c| c.is_ascii_digit()))),
            '(' => Symbol::Open(')'),
            '[' => Symbol::Open(']'),
            '{' if self.eat("}") => return Ok(None),
            '{' => return Ok(self.open_brace(false)),
            '}' if self.braces.pop() == Some(true) => return Ok(None),
            ')' | ']' | '}' => Symbol::Close(first),
            '∑' | '∏' | '∫' => return Err(names::unknown(&first.to_string())),
            _ if first.is_alphabetic() => Symbol::Name(first.into()),
            _ => return Err(ReadErrorKind::Unexpected),
        }))
    }

    fn operator(&mut self, sign: Sign, written: char) -> Result<Symbol, ReadErrorKind> {
        Ok(match sign {
            Sign::Plus if self.eat("/-") || self.eat("/−") => Symbol::PlusMinus,
            Sign::Plus
                if matches!(self.last(), Some(Symbol::Number(_)))
                    && let Some(rest) = self.rest.strip_prefix(is_minus)
                    && rest.trim_start().starts_with(|c: char| c.is_ascii_digit()) =>
            {
                let advice = "write `+/-` for an error, or `-` for a difference";
                return Err(ReadErrorKind::TwoReadings(advice));
            }
            Sign::Plus => Symbol::Plus,
            Sign::Minus => Symbol::Minus,
            Sign::Times if written == '*' && self.eat("*") => Symbol::Power,
            Sign::Times => Symbol::Times,
            Sign::Slash => Symbol::Slash,
        })
    }

    /// A quotation mark stands around an argument or the whole text. Elsewhere it may be a prime.
    fn is_quote(&mut self) -> bool {
        if matches!(self.last(), Some(Symbol::Open(_) | Symbol::Comma)) {
            self.marks = self.marks & Programs::PYTHON;
            return true;
        }
        let next = self.rest.trim_start().chars().next();
        matches!(self.last(), None | Some(Symbol::Equals)) || next.is_none_or(|c| ",)".contains(c))
    }

    /// Whether `quote` opens a string as in gmpy2's `mpq('10', 2)` or `mpc('0.1', 100)`.
    fn may_precede_setting(&self, quote: char) -> bool {
        let [.., function, bracket] = &self.tokens[..] else {
            return false;
        };
        let second = self
            .rest
            .split_once(quote)
            .and_then(|(_, after)| after.trim_start().strip_prefix(','))
            .map(str::trim_start);
        bracket.symbol == Symbol::Open(')')
            && matches!(function.name(), Some("mpq" | "mpc"))
            && function.module != Some(Programs::MPMATH)
            && second.is_some_and(|second| !second.starts_with(['\'', '"']))
    }

    /// The end of the sentence that the formula was copied from.
    fn is_full_stop(&self) -> bool {
        let rest = self.rest.trim_start_matches([' ', '$', '}']);
        let ends = [
            "\n", r"\]", r"\)", r"\\", r"\end", r"\label", r"\tag", r"\no",
        ];
        rest.is_empty() || ends.iter().any(|end| rest.starts_with(end))
    }

    /// Raised or lowered digits, as `operator` and a bracketed number.
    fn small_digits(&mut self, operator: Symbol, alphabet: &str) -> Step {
        let start = self.offset();
        self.push(operator, start);
        self.push(Symbol::Open('}'), start);
        if self.eat("⁻") || self.eat("₋") {
            self.push(Symbol::Minus, start);
        }
        let digits = self.take_while(|c| alphabet.contains(c));
        let number = typography::plain_digits(digits, alphabet).parse()?;
        self.push(Symbol::Number(Box::new(number)), start);
        Ok(Some(Symbol::Close('}')))
    }

    /// A name, with the modules before it.
    fn word(&mut self) -> Step {
        let goes_on = |rest: &str, joint: char| {
            let next = rest.strip_prefix(joint).unwrap_or("");
            next.starts_with(|c: char| c.is_ascii_alphabetic())
        };
        loop {
            let mut word = self.take_while(|c| c.is_ascii_alphanumeric()).to_owned();
            while word.len() > 2 && !self.latex && goes_on(self.rest, '_') && self.eat("_") {
                word += "_";
                word += self.take_while(|c| c.is_ascii_alphanumeric());
            }
            if goes_on(self.rest, '.')
                && let Some(module) = Programs::with_module(&word)
                && self.module.is_none_or(|outer| outer == module)
            {
                self.eat(".");
                self.module = Some(module);
            } else if self.rest.starts_with(['(', '[']) && is_infinite_process(&word) {
                // Its arguments have signs that would get a less helpful error.
                return Err(names::unknown(&word));
            } else {
                return Ok(Some(Symbol::Name(word)));
            }
        }
    }
}
