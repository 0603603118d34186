//! Equations and definitions, and where one ends and the next begins.

use std::ops::Range;

use poly_z::decimal::Accuracy;

use super::names;
use super::parser::{Parsed, Parser};
use super::token::{Symbol, Token};
use crate::equation::Equation;
use crate::error::{Failure, ReadErrorKind};
use crate::tree::Formula;

/// Reads one statement, which may have several results.
type Reader<P, T> = fn(&mut P) -> Result<Vec<T>, Failure>;

impl Parser<'_> {
    pub(super) fn only_formula(&mut self) -> Parsed {
        let read = |parser: &mut Self| {
            parser.skip_label();
            let (start, formula) = (parser.place(), parser.sum()?);
            let is_whole = |&(_, from, to): &_| (from, to) == (start, parser.next);
            parser.digits_asked = parser.digits_asked.filter(is_whole);
            Ok(vec![formula])
        };
        only(self.statements(false, read)?, ReadErrorKind::Unexpected)
    }

    pub(super) fn only_equation(&mut self) -> Result<Equation, Failure> {
        only(self.claims(false)?, ReadErrorKind::NotAnEquation)
    }

    pub(super) fn equations(&mut self) -> Result<Vec<Equation>, Failure> {
        // The first reading finds the statements that have two signs.
        let first = self.with_signs(false)?;
        if self.signs.statements.is_empty() {
            return Ok(first);
        }
        let pairs = self
            .with_signs(false)?
            .into_iter()
            .zip(self.with_signs(true)?);
        let both = |(upper, lower)| {
            let lower = (lower != upper).then_some(lower);
            std::iter::once(upper).chain(lower)
        };
        Ok(pairs.flat_map(both).collect())
    }

    /// The equations from the start of the text, with the upper or the lower signs.
    fn with_signs(&mut self, takes_lower: bool) -> Result<Vec<Equation>, Failure> {
        self.signs.takes_lower = Some(takes_lower);
        self.definitions.clear();
        self.looked_ahead.clear();
        (self.bare_argument, self.bare_exponent) = (None, None);
        let equations = self.claims(true)?.into_iter();
        Ok(equations.map(|(_, equation)| equation).collect())
    }

    /// Passes the `J =` that may stand before a formula. `I` and `E` are common names for integrals.
    fn skip_label(&mut self) {
        let is_capital = matches!(self.token(0).and_then(Token::name), Some("I" | "E"));
        if let Some(start) = self.start_of_value() {
            self.next = start;
        } else if is_capital && self.symbol(1) == Some(&Symbol::Equals) {
            self.next += 2;
        }
    }

    /// The equations, each with its place. A definition that none of them uses may have been meant as
    /// one more.
    fn claims(&mut self, by_lines: bool) -> Result<Vec<(usize, Equation)>, Failure> {
        self.has_equations = true;
        let equations = self.statements(by_lines, Self::chain)?;
        match self.unused.iter().min_by_key(|(_, place)| **place) {
            Some((name, place)) => Err((ReadErrorKind::Unused(name.excerpt()), *place)),
            None => Ok(equations),
        }
    }

    /// All statements but the definitions, each with its place. There is at least one.
    fn statements<T>(
        &mut self,
        by_lines: bool,
        read: Reader<Self, T>,
    ) -> Result<Vec<(usize, T)>, Failure> {
        self.check_exponents()?;
        let ranges = self.ranges(by_lines);
        let mut found = Vec::new();
        for (number, range) in ranges.iter().enumerate() {
            (self.next, self.end) = (range.start, range.end);
            let clause = range.clone().find(|&i| self.tokens[i].is_where());
            let outer = clause.map(|_| self.definitions.clone());
            if let Some(clause) = clause {
                self.next = clause + 1;
                self.clause()?;
                (self.next, self.end) = (range.start, clause);
            }
            let tokens = self.tokens[self.next..self.end].iter();
            let is_chain = tokens.filter(|token| is_relation(&token.symbol)).count() > 1;
            // As the last statement, a mere definition would say nothing.
            let may_define = is_chain || number + 1 < ranges.len();
            let (mut defined, mut says_more) = (None, true);
            if may_define && let Some(value_start) = self.start_of_value() {
                let (name, value) = self.define()?;
                // `S = a = b` also says that a = b.
                says_more = self.peek().is_some_and(is_relation);
                if says_more {
                    self.next = value_start;
                    self.unused.remove(&value);
                }
                defined = Some((name, value));
            }
            if says_more {
                let place = self.place();
                found.extend(read(self)?.into_iter().map(|result| (place, result)));
            }
            self.finish()?;
            if let Some(outer) = outer {
                self.definitions = outer;
            }
            self.definitions.extend(defined);
        }
        if found.is_empty() {
            return Err((ReadErrorKind::Empty, self.text.len()));
        }
        Ok(found)
    }

    /// `a = b`, or the equations `a = b` and `b = c` of `a = b = c`.
    fn chain(&mut self) -> Result<Vec<Equation>, Failure> {
        let mut equations = Vec::new();
        let (mut left_start, mut left) = (self.next, self.sum()?);
        while let Some(sign) = self.peek().filter(|symbol| is_relation(symbol)) {
            let sign_position = self.next;
            self.next += 1;
            let right = self.sum()?;
            let mut equation = Equation {
                left,
                right: right.clone(),
            };
            if *sign == Symbol::About {
                if let Some(rounded) = self.rounded(sign_position + 1..self.next)? {
                    equation.right = rounded;
                } else if let Some(rounded) = self.rounded(left_start..sign_position)? {
                    equation.left = rounded;
                } else if equation.difference().written_digits().is_none() {
                    let advice = "beside `≈` a decimal must say how near the sides are";
                    let place = self.tokens[sign_position].span.start;
                    return Err((ReadErrorKind::TwoReadings(advice), place));
                }
            }
            equations.push(equation);
            (left_start, left) = (sign_position + 1, right);
        }
        if equations.is_empty() {
            self.finish()?;
            return self.fail(ReadErrorKind::NotAnEquation);
        }
        Ok(equations)
    }

    /// A side of `≈` with its rounded decimals marked, if it has any. Those are all of a side that
    /// is only a number, real or complex, and otherwise the longest: not the 0.5 of `0.5 π + 1.2345`.
    fn rounded(&mut self, side: Range<usize>) -> Result<Option<Formula>, Failure> {
        let tokens = &self.tokens[side.clone()];
        let lengths = tokens.iter().filter_map(|token| match &token.symbol {
            Symbol::Number(n) if n.accuracy() == Accuracy::LastPlace => Some(n.digits().len()),
            _ => None,
        });
        let Some(longest) = lengths.max() else {
            return Ok(None);
        };
        let mut names = tokens.iter().filter_map(Token::name);
        let is_number = names.all(|name| matches!(name, "i" | "I" | "j"));
        self.rounded_from = Some(if is_number { 1 } else { longest });
        let resume = self.next;
        self.next = side.start;
        let formula = self.sum();
        (self.next, self.rounded_from) = (resume, None);
        formula.map(Some)
    }

    /// Only the comma of a sentence may be left.
    fn finish(&mut self) -> Result<(), Failure> {
        if self.next + 1 == self.end {
            self.eat(&Symbol::Comma);
        }
        match self.peek() {
            None => Ok(()),
            Some(Symbol::Close(_)) => self.fail(ReadErrorKind::UnmatchedBracket),
            Some(_) => self.fail(ReadErrorKind::Unexpected),
        }
    }

    /// The name at a position, with any subscript joined to it, and its number of tokens.
    pub(super) fn variable_at(&self, position: usize) -> Option<(String, usize)> {
        let tokens = self.tokens[..self.end].get(position..)?;
        let name = tokens.first()?.name()?.replace('_', "");
        let symbol = |ahead: usize| tokens.get(ahead).map(|token| &token.symbol);
        Some(match (symbol(1), symbol(2), symbol(3), symbol(4)) {
            (Some(Symbol::Subscript), Some(Symbol::Number(n)), ..) => (format!("{name}{n}"), 3),
            (
                Some(Symbol::Subscript),
                Some(Symbol::Open('}')),
                Some(Symbol::Number(n)),
                Some(Symbol::Close('}')),
            ) => (format!("{name}{n}"), 5),
            _ => (name, 1),
        })
    }

    /// The position after `=`, if a name that has no value yet comes next, and then that sign.
    fn start_of_value(&self) -> Option<usize> {
        let (name, length) = self.variable_at(self.next)?;
        let is_free_letter = name.len() == 1 && !names::is_constant(&name);
        let is_definition = self.symbol(length) == Some(&Symbol::Equals)
            && (is_free_letter || !names::is_known(&name))
            && !self.definitions.contains_key(&name);
        is_definition.then_some(self.next + length + 1)
    }

    /// `NAME = VALUE`
    fn define(&mut self) -> Result<(String, Formula), Failure> {
        let Some((name, length)) = self.variable_at(self.next) else {
            return self.fail(ReadErrorKind::MissingTerm);
        };
        let place = self.place();
        self.next += length;
        if !self.eat(&Symbol::Equals) {
            return self.fail(ReadErrorKind::Unexpected);
        }
        let value = self.sum()?.named(&name);
        self.unused.entry(value.clone()).or_insert(place);
        Ok((name, value))
    }

    /// The definitions after `where`.
    fn clause(&mut self) -> Result<(), Failure> {
        loop {
            let (name, value) = self.define()?;
            self.definitions.insert(name, value);
            let has_more = self.eat(&Symbol::Comma) | self.eat(&Symbol::Name("and".into()));
            if !has_more || self.peek().is_none() {
                return self.finish();
            }
        }
    }

    /// The tokens of each statement.
    fn ranges(&self, by_lines: bool) -> Vec<Range<usize>> {
        let (mut ranges, mut start, mut depth) = (Vec::new(), 0, 0usize);
        for (position, token) in self.tokens.iter().enumerate() {
            if by_lines && depth == 0 && position > start && self.starts_statement(position) {
                ranges.push(start..position);
                start = position;
            }
            match token.symbol {
                Symbol::Open(_) => depth += 1,
                Symbol::Close(_) => depth = depth.saturating_sub(1),
                Symbol::Semicolon if depth == 0 => {
                    ranges.push(start..position);
                    start = position + 1;
                }
                _ => {}
            }
        }
        ranges.push(start..self.tokens.len());
        ranges.retain(|range| !range.is_empty());
        ranges
    }

    /// Whether a line starts here that does not go on with the one before. A line that starts
    /// with a minus sign is an equation of its own only if it has `=`, and no `&` before the sign.
    fn starts_statement(&self, position: usize) -> bool {
        use Symbol::*;
        let (before, token) = (&self.tokens[position - 1], &self.tokens[position]);
        let joins = |token: &Token| {
            matches!(token.symbol, Plus | Times | Slash | Power | Equals | About)
                || token.is_where()
                || token.name() == Some("and")
        };
        let is_sign = |token: &Token| matches!(token.symbol, Minus | Signs(_));
        if !token.gap.breaks_line || joins(before) || joins(token) || is_sign(before) {
            return false;
        }
        let line = self.tokens[position + 1..].iter();
        let mut line = line.take_while(|token| !token.gap.breaks_line && !token.is_where());
        !is_sign(token) || !token.gap.starts_column && line.any(|token| is_relation(&token.symbol))
    }
}

fn is_relation(symbol: &Symbol) -> bool {
    matches!(symbol, Symbol::Equals | Symbol::About)
}

/// The one result, or the error `surplus` at the second.
fn only<T>(mut found: Vec<(usize, T)>, surplus: ReadErrorKind) -> Result<T, Failure> {
    match found.get(1) {
        Some((place, _)) => Err((surplus, *place)),
        None => Ok(found.remove(0).1),
    }
}
