//! The commands, braces and spaces of LaTeX.

use poly_z::typography::{self, Command};

use super::{Scanner, Step, Symbol, names};
use crate::error::{ReadErrorKind, is_infinite_process};
use crate::read::own::Own;
use crate::read::token::PRINTED_BRACE;

impl<'a> Scanner<'a> {
    /// What follows a backslash.
    pub(super) fn command(&mut self) -> Step {
        let start = self.offset() - 1;
        let word = self.take_while(|c| c.is_ascii_alphabetic());
        let Some(command) = typography::command(word) else {
            return self.other_command(word);
        };
        match command {
            Command::Times => return Ok(Some(Symbol::Times)),
            Command::Dots => {
                return Err(ReadErrorKind::TwoReadings(
                    "dots may follow the digits of a decimal, but may not stand for terms",
                ));
            }
            Command::Layout => {
                self.gap.is_wide |= word.ends_with("quad");
                self.gap.is_spaced |= word.ends_with("space");
            }
            Command::Font | Command::Switch => {
                self.eat("*");
                self.take_while(|c| c == ' ');
                if self.eat("{") {
                    return Ok(self.open_brace(true));
                }
            }
            Command::Annotation => {
                self.eat("*");
                self.raw_argument()?;
                self.gap.is_wide |= word == "hspace";
            }
            Command::Environment => self.environment(word == "begin")?,
            Command::Fraction => {
                self.push(Symbol::Command("frac".into()), start);
                // In `\frac12` and `\frac i6` each character is an argument.
                if self.push_character(char::is_ascii_alphanumeric) {
                    self.push_character(char::is_ascii_alphanumeric);
                }
            }
        }
        Ok(None)
    }

    fn other_command(&mut self, word: &str) -> Step {
        Ok(Some(match word {
            "" => return self.escape(),
            "div" => Symbol::Slash,
            "pm" | "mp" => Symbol::Signs(word == "mp"),
            "mathcal" | "mathscr" | "mathfrak" | "mathbb" => match self.raw_argument()?.trim() {
                part @ ("Re" | "Im") => Symbol::Command(part.into()),
                // In such a font, a letter is another name: `\mathcal{I}` is not `I`.
                letters
                    if !letters.is_empty() && letters.bytes().all(|b| b.is_ascii_alphabetic()) =>
                {
                    Symbol::Name(format!("{}{letters}", &word["math".len()..]))
                }
                _ => return Err(ReadErrorKind::Unexpected),
            },
            "approx" => Symbol::About,
            "vert" | "lvert" | "rvert" => Symbol::Bar,
            "stackrel" | "overset" => {
                // Any other remark could change what the sign says.
                let is_question = self.raw_argument()?.contains('?');
                match self.raw_argument()?.trim() {
                    "=" if is_question => Symbol::Equals,
                    _ => return Err(ReadErrorKind::Unexpected),
                }
            }
            _ if is_infinite_process(word) => return Err(names::unknown(word)),
            _ => Symbol::Command(word.into()),
        }))
    }

    /// The text of an argument: a group without its braces, or one character.
    fn raw_argument(&mut self) -> Result<&'a str, ReadErrorKind> {
        let text = self.rest.trim_start();
        let mut depth = 0usize;
        for (at, character) in text.char_indices() {
            depth += usize::from(character == '{');
            depth = depth.saturating_sub(usize::from(character == '}'));
            if depth == 0 {
                let argument;
                (argument, self.rest) = text.split_at(at + character.len_utf8());
                return Ok(if at == 0 { argument } else { &argument[1..at] });
            }
        }
        Err(ReadErrorKind::UnmatchedBracket)
    }

    fn environment(&mut self, begins: bool) -> Result<(), ReadErrorKind> {
        let name = self.raw_argument()?;
        if !typography::is_arrangement(name) {
            return Err(ReadErrorKind::Unexpected);
        }
        if begins && typography::takes_columns(name) {
            self.raw_argument()?;
        }
        self.gap.is_wide = true;
        self.environments = if begins {
            self.environments + 1
        } else {
            self.environments.saturating_sub(1)
        };
        Ok(())
    }

    /// Pushes the next character as a token of its own, if it is `wanted`.
    fn push_character(&mut self, wanted: fn(&char) -> bool) -> bool {
        let rest = self.rest.trim_start();
        let Some(character) = rest.chars().next().filter(wanted) else {
            return false;
        };
        self.rest = &rest[1..];
        let symbol = match rest[..1].parse() {
            Ok(digit) => Symbol::Number(Box::new(digit)),
            Err(_) => Symbol::Name(character.into()),
        };
        self.push(symbol, self.offset() - 1);
        true
    }

    /// After `^` or `_`. On a function they take one digit, since the next starts its argument, as
    /// in `\ln^22`.
    pub(super) fn script(&mut self, operator: Symbol) -> Step {
        if self.rest.starts_with('Z') && !self.latex {
            self.marks = self.marks & super::Programs::MAPLE;
        }
        let function = self.tokens.last().filter(|_| self.latex);
        let name = function.and_then(|token| token.name()).unwrap_or("");
        let takes_digit = match names::function(name).filter(|_| !names::is_constant(name)) {
            Some(Own::Function(_)) => true,
            Some(Own::Polylog(_)) => operator == Symbol::Power,
            _ => false,
        };
        self.push(operator, self.offset() - 1);
        let after_digits = self.rest.trim_start_matches(|c: char| c.is_ascii_digit());
        // In `\log_10 x` or `\log_10(x)`, the braces were forgotten.
        let starts_argument = |c: char| c.is_ascii_alphanumeric() || "({".contains(c);
        let has_argument = after_digits.trim_start().starts_with(starts_argument)
            || after_digits.starts_with(r"\left");
        if takes_digit && !has_argument {
            self.push_character(char::is_ascii_digit);
        }
        Ok(None)
    }

    /// After `{`, which may belong to a command that sets a font.
    pub(super) fn open_brace(&mut self, is_font: bool) -> Option<Symbol> {
        let command = self.rest.trim_start().strip_prefix('\\').unwrap_or("");
        let length = command.bytes().take_while(u8::is_ascii_alphabetic).count();
        let is_switched = typography::command(&command[..length]) == Some(Command::Switch);
        let content = if is_switched {
            &command[length..]
        } else {
            self.rest
        };
        let after_word = content.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == ' ');
        // After `^`, `_` or another group, the braces also hold an argument together.
        let is_argument = match self.last() {
            Some(Symbol::Command(name)) => name == "frac" || name == "sqrt",
            Some(Symbol::Close('}')) => !is_font,
            last => matches!(last, Some(Symbol::Power | Symbol::Subscript)),
        };
        let is_hidden = (is_font || is_switched) && (after_word.starts_with('}') || !is_argument);
        self.braces.push(is_hidden);
        (!is_hidden).then_some(Symbol::Open('}'))
    }

    /// A backslash and a sign.
    fn escape(&mut self) -> Step {
        // Mathematica's \[Pi].
        if let Some(rest) = self.rest.strip_prefix('[')
            && let length = rest.bytes().take_while(u8::is_ascii_alphabetic).count()
            && length > 1
            && let Some(after) = rest[length..].strip_prefix(']')
        {
            self.rest = after;
            return Ok(Some(Symbol::Name(rest[..length].into())));
        }
        let sign = self.rest.chars().next().ok_or(ReadErrorKind::Unexpected)?;
        self.rest = &self.rest[sign.len_utf8()..];
        match sign {
            '{' => return Ok(Some(Symbol::Open(PRINTED_BRACE))),
            '}' => return Ok(Some(Symbol::Close(PRINTED_BRACE))),
            '\\' => {
                (self.gap.breaks_line, self.gap.is_wide) = (true, true);
                self.skip_height();
            }
            '(' | ')' | '[' | ']' => self.gap.is_wide = true,
            _ if typography::is_blank_escape(sign) => self.gap.is_spaced |= sign != '!',
            _ => return Err(ReadErrorKind::Unexpected),
        }
        Ok(None)
    }

    /// The `[2pt]` of `\\[2pt]`.
    fn skip_height(&mut self) {
        let height = self.rest.strip_prefix('[').unwrap_or("");
        let unit = height.trim_start_matches(|c: char| c.is_ascii_digit() || "-. ".contains(c));
        let units = ["pt]", "ex]", "em]", "mm]", "cm]"];
        if let Some(rest) = units.iter().find_map(|end| unit.strip_prefix(end)) {
            self.rest = rest;
        }
    }
}
