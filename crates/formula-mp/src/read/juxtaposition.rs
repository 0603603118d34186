//! Things that stand side by side. They are multiplied only where no one would read them otherwise.

use std::collections::HashSet;

use poly_z::typography::is_listed;

use super::names;
use super::own::Own;
use super::parser::{BareArgument, Parser};
use super::token::{PRINTED_BRACE, Symbol, Token};
use crate::error::Failure;
use crate::error::ReadErrorKind::{self, TwoReadings};
use crate::tree::{Constant, Formula, Function, Node};

const POWER_OF_TEN: &str = "write a power of ten as `*10^n`, or the letter with a `*` before it";

/// Functions that are printed side by side as factors, and seldom one inside another.
#[derive(PartialEq)]
enum Family {
    /// Logarithms, inverse functions, polylogarithms and ζ.
    Logarithmic,
    /// The circular and hyperbolic functions.
    Circular,
    /// The real and the imaginary part.
    Part,
    Gamma,
}

fn family(function: Own) -> Option<Family> {
    use Function::*;
    Some(match function {
        Own::Polylog(_) | Own::Derived(_) | Own::Zeta => Family::Logarithmic,
        Own::Function(
            Log | Arg | Asin | Acos | Atan | Acot | Asinh | Acosh | Atanh | Asec | Acsc | Asech
            | Acsch | Acoth,
        ) => Family::Logarithmic,
        Own::Function(Sin | Cos | Tan | Sec | Csc | Cot | Sinh | Cosh | Tanh | Coth) => {
            Family::Circular
        }
        Own::Function(Re | Im) => Family::Part,
        Own::Function(Gamma) => Family::Gamma,
        _ => return None,
    })
}

impl BareArgument {
    /// Whether the function `next` cannot be part of this argument. `\ln 2 \ln 3` and
    /// `\sin\frac\pi5 \ln 2` are products, but `\ln 2\cos x` and `\cos 2\arccos x` may not be.
    fn ends_before(&self, next: Own) -> bool {
        let is_angle = || {
            let is_pi = |node: &Node| *node == Node::Constant(Constant::Pi);
            self.argument.contains(is_pi) && !is_pi(self.argument.node())
        };
        match (family(self.function), family(next)) {
            (_, None) => false,
            (own, next) if own == next || self.is_radical => true,
            (own, _) => own == Some(Family::Circular) && is_angle(),
        }
    }
}

impl Parser<'_> {
    /// The argument without brackets that ends before the next token.
    pub(super) fn last_bare_argument(&self) -> Option<&BareArgument> {
        (self.bare_argument.as_ref()).filter(|bare| bare.end == self.next)
    }

    /// Refuses a factor without `*` wherever it could be read in another way.
    pub(super) fn check_juxtaposition(&self, after_divisor: bool) -> Result<(), Failure> {
        let (before, token) = (&self.tokens[self.next - 1].symbol, &self.tokens[self.next]);
        let name = token.name().unwrap_or("");
        let is_number = |ahead| matches!(self.symbol(ahead), Some(Symbol::Number(_)));
        let is_raised = self.symbol(1) == Some(&Symbol::Power);
        let follows_number = matches!(before, Symbol::Number(_));
        let function = || {
            let is_constant = names::is_constant(name) && (self.latex || name == "im");
            names::function(name).filter(|_| !is_constant && self.defined().is_none())
        };
        let may_reach = |bare: &BareArgument| function().is_none_or(|f| !bare.ends_before(f));
        let advice = if token.gap.is_wide {
            "this stands apart; write `*` for a product, or `;` between two equations"
        } else if self.is_equation_number() {
            "this may be the number of the equation; leave it out, or write `*` for a product"
        } else if self.mathematica && (is_raised || !(follows_number && is_number(0))) {
            return Ok(());
        } else if is_number(0) && !matches!(before, Symbol::Close(_)) {
            return self.fail(ReadErrorKind::MissingOperator);
        } else if after_divisor {
            "write `*` to multiply by this, or brackets to divide by it"
        } else if self.last_bare_argument().is_some_and(may_reach) {
            "put brackets around the function's argument"
        } else if self.bare_exponent == Some(self.next) && self.touches() && !self.latex {
            "write `*` to multiply by this, or put brackets around the exponent"
        } else if follows_number && name == "frac" && self.is_mixed_number() {
            "write `+` for a mixed number, or `\\cdot` for a product"
        } else if follows_number && token.symbol == Symbol::Open('}') && self.is_braced_digit() {
            "the braces are not printed; write `\\cdot` for a product"
        } else if follows_number && is_listed("j im", name) && is_raised {
            "put brackets around the base of the power"
        } else if matches!(before, Symbol::Close(_))
            && self.touches()
            && !self.latex
            && is_listed("e E", name)
            && matches!(self.symbol(1), Some(Symbol::Plus | Symbol::Minus))
            && is_number(2)
        {
            POWER_OF_TEN
        } else {
            return Ok(());
        };
        self.fail(TwoReadings(advice))
    }

    /// Whether a number in brackets comes next, stands apart, and ends the line of an equation.
    fn is_equation_number(&self) -> bool {
        let is_bracketed = matches!(
            [0, 1, 2].map(|ahead| self.symbol(ahead)),
            [
                Some(Symbol::Open(')' | ']')),
                Some(Symbol::Number(_)),
                Some(Symbol::Close(_))
            ]
        );
        let ends_line = |next: &Token| next.gap.breaks_line || next.symbol == Symbol::Comma;
        self.has_equations && is_bracketed && !self.touches() && self.token(3).is_none_or(ends_line)
    }

    /// Whether an integer that is no exponent precedes a fraction of two integers.
    fn is_mixed_number(&self) -> bool {
        let is_brace = |symbol: &&Symbol| matches!(symbol, Symbol::Open('}') | Symbol::Close('}'));
        let parts = (1..7).filter_map(|ahead| self.symbol(ahead));
        let numbers = parts
            .filter(|symbol| !is_brace(symbol))
            .take_while(|symbol| matches!(symbol, Symbol::Number(_)));
        let is_whole = self.symbol(6) == Some(&Symbol::Close('}'))
            || self.symbol(1).is_none_or(|symbol| !is_brace(&symbol));
        self.bare_exponent != Some(self.next) && numbers.count() >= 2 && is_whole
    }

    /// Whether the braces that come next hold a number alone, or a fraction `{1 \over 2}`.
    fn is_braced_digit(&self) -> bool {
        let is_number = |ahead| matches!(self.symbol(ahead), Some(Symbol::Number(_)));
        let closes = |ahead| self.symbol(ahead) == Some(&Symbol::Close('}'));
        let is_over = self.token(2).and_then(Token::name) == Some("over");
        self.bare_exponent != Some(self.next)
            && is_number(1)
            && (closes(2) || is_over && is_number(3) && closes(4))
    }

    /// Whether braces come next that LaTeX does not print, with no brackets directly inside.
    pub(super) fn is_unprinted_group(&self) -> bool {
        self.peek() == Some(&Symbol::Open('}')) && !self.is_bracketed_within(self.next)
    }

    /// Whether one pair of brackets fills the pair that opens at a position.
    fn is_bracketed_within(&self, opening: usize) -> bool {
        let mut depth = 0usize;
        for (position, token) in self.tokens.iter().enumerate().skip(opening + 1) {
            match token.symbol {
                Symbol::Open(_) => depth += 1,
                Symbol::Close(_) if depth > 1 => depth -= 1,
                Symbol::Close(closing) if depth == 1 && closing != '}' => {
                    let next = self.tokens.get(position + 1).map(|token| &token.symbol);
                    return matches!(next, Some(Symbol::Close(_)));
                }
                Symbol::Close(_) => break,
                _ if depth == 0 => break,
                _ => {}
            }
        }
        false
    }

    /// Refuses the braces that were just read, from `opening` on, if the printed page says something
    /// else: `2{a + b}` is printed as 2a + b, and `\{x\}` may be the fractional part.
    pub(super) fn check_braces(&self, opening: usize, inside: &Formula) -> Result<(), Failure> {
        use Symbol::*;
        let is_sum = matches!(inside.node(), Node::Sum(terms) if terms.len() > 1);
        let before = opening.checked_sub(1).map(|at| &self.tokens[at].symbol);
        let is_free = |symbol: &Symbol| matches!(symbol, Plus | Equals | About | Comma | Semicolon);
        let stands_free = before.is_none_or(|before| is_free(before) || matches!(before, Open(_)))
            && self.token(0).is_none_or(|next| {
                is_free(&next.symbol)
                    || matches!(next.symbol, Minus | Signs(_) | Close(_))
                    || next.is_where()
            });
        let advice = match self.tokens[opening].symbol {
            Open('}') if self.latex && is_sum && !stands_free => {
                if self.is_bracketed_within(opening) {
                    return Ok(());
                }
                "LaTeX does not print these braces; use brackets"
            }
            Open(PRINTED_BRACE) if !is_sum && self.peek() != Some(&Power) => {
                "these braces may be the fractional part; use round brackets"
            }
            _ => return Ok(()),
        };
        Err((TwoReadings(advice), self.tokens[opening].span.start))
    }

    /// Refuses `2d+1` or `2E+1` where the letter is a name: in Mathematica, or elsewhere in the text.
    pub(super) fn check_exponents(&self) -> Result<(), Failure> {
        let letters = ['d', 'D', 'e', 'E'];
        let (mut used, mut defined) = (HashSet::new(), HashSet::new());
        for (position, token) in self.tokens.iter().enumerate() {
            if let Some(name) = token.name().filter(|name| name.starts_with(letters)) {
                let next = self.tokens.get(position + 1).map(|token| &token.symbol);
                used.insert(name);
                defined.extend((next == Some(&Symbol::Equals)).then_some(name));
            }
        }
        let numbers = self.tokens.iter();
        for token in numbers.filter(|token| matches!(token.symbol, Symbol::Number(_))) {
            let written = &self.text[token.span.clone()];
            let at = written.find(letters).filter(|_| !written.contains('\\'));
            let Some((mantissa, exponent)) = at.map(|at| written.split_at(at)) else {
                continue;
            };
            let is_signed = !exponent[1..].starts_with(|c: char| c.is_ascii_digit());
            let name = if is_signed { &exponent[..1] } else { exponent };
            let is_coefficient = mantissa != "1" && !mantissa.contains('.');
            if defined.contains(name)
                || used.contains(name) && is_coefficient
                || self.mathematica && name == "E"
            {
                return Err((TwoReadings(POWER_OF_TEN), token.span.start));
            }
        }
        Ok(())
    }
}
