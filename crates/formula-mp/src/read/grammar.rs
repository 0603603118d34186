//! Sums, products and powers, by recursive descent.
//!
//! ```text
//! sum     = product {("+" | "-" | "±" | "∓") product} ["+/-" product]
//! product = signed {("*" | "/") signed | power}
//! signed  = ("+" | "-") signed | power
//! power   = atom ["!"] ["^" signed]
//! atom    = number | name | call | "(" sum ")" | "|" sum "|"
//! ```
//!
//! Programs and papers disagree on how far a product without `*` reaches. Where that matters,
//! `juxtaposition.rs` refuses the text.

use poly_z::decimal::{Accuracy, Decimal};
use poly_z::typography::is_listed;

use super::parser::{Parsed, Parser};
use super::token::{Symbol, Token};
use crate::error::Failure;
use crate::error::ReadErrorKind::{self, TwoReadings};
use crate::tree::{Formula, Function, Node};

fn sum_of(terms: Vec<(bool, Formula)>) -> Formula {
    match &terms[..] {
        [] => 0.into(),
        [(false, only)] => only.clone(),
        _ => Node::Sum(terms).into(),
    }
}

/// `mid +/- error`, with its sign at `place`.
fn interval(mid: Formula, error: Formula, place: usize) -> Parsed {
    if mid.exact().is_none() || error.rational().is_none_or(|error| error < 0) {
        let advice = "`+/-` stands only between a number and its error; choose a sign";
        return Err((TwoReadings(advice), place));
    }
    Ok(Node::Interval(mid, error).into())
}

impl Parser<'_> {
    pub(super) fn sum(&mut self) -> Parsed {
        let mut terms = Vec::new();
        loop {
            let (place, sign) = (self.place(), self.peek());
            let has_sign = matches!(
                sign,
                Some(Symbol::Plus | Symbol::Minus | Symbol::PlusMinus | Symbol::Signs(_))
            );
            if !has_sign && !terms.is_empty() {
                return Ok(sum_of(terms));
            }
            self.next += usize::from(has_sign);
            let term = self.product()?;
            let before = || (!terms.is_empty()).then(|| sum_of(terms.clone()));
            let subtracted = match sign {
                Some(Symbol::PlusMinus) => return interval(sum_of(terms), term, place),
                Some(Symbol::Signs(false)) if self.is_error(before().as_ref(), &term) => {
                    return interval(sum_of(terms), term, place);
                }
                Some(&Symbol::Signs(is_upper_minus)) => self.choose_sign(is_upper_minus, place)?,
                _ => sign == Some(&Symbol::Minus),
            };
            terms.push((subtracted, term));
        }
    }

    fn product(&mut self) -> Parsed {
        let mut factors = vec![(false, self.signed()?)];
        loop {
            if self.eat(&Symbol::Times) {
                factors.push((false, self.signed()?));
            } else if self.peek() == Some(&Symbol::Slash) {
                if self
                    .last_bare_argument()
                    .is_some_and(|bare| !bare.is_radical)
                {
                    return self.fail(TwoReadings("put brackets around the function's argument"));
                }
                self.next += 1;
                factors.push((true, self.signed()?));
            } else if self.starts_factor() {
                self.check_juxtaposition(factors.last().is_some_and(|last| last.0))?;
                factors.push((false, self.power()?));
            } else if let [(_, only)] = &factors[..] {
                return Ok(only.clone());
            } else {
                return Ok(Node::Product(factors).into());
            }
        }
    }

    pub(super) fn starts_factor(&self) -> bool {
        match self.peek() {
            Some(Symbol::Name(name) | Symbol::Command(name)) => {
                !is_listed("where with and over", name)
            }
            Some(Symbol::Bar) => !self.in_bars,
            symbol => matches!(symbol, Some(Symbol::Number(_) | Symbol::Open(_))),
        }
    }

    fn signed(&mut self) -> Parsed {
        if self.eat(&Symbol::Minus) {
            Ok(Node::Sum(vec![(true, self.nested(Self::signed)?)]).into())
        } else if self.eat(&Symbol::Plus) {
            self.nested(Self::signed)
        } else if let Some(&Symbol::Signs(is_upper_minus)) = self.peek() {
            let is_minus = self.choose_sign(is_upper_minus, self.place())?;
            self.next += 1;
            Ok(sum_of(vec![(is_minus, self.nested(Self::signed)?)]))
        } else {
            self.power()
        }
    }

    pub(super) fn power(&mut self) -> Parsed {
        let mut base = self.atom()?;
        if self.eat(&Symbol::Factorial) {
            if self.peek() == Some(&Symbol::Factorial) {
                return self.fail(TwoReadings(
                    "write `(n!)!`, or the double factorial as a product",
                ));
            }
            base = Node::Factorial(base).into();
        }
        if !self.eat(&Symbol::Power) {
            return Ok(base);
        }
        let is_group = matches!(self.peek(), Some(Symbol::Open(_)));
        self.check_one_character()?;
        let exponent = if self.latex && self.peek() == Some(&Symbol::Open('}')) {
            self.argument_atom()?
        } else {
            self.nested(Self::signed)?
        };
        if !is_group {
            self.bare_exponent = Some(self.next);
        }
        self.check_power(&base, &exponent)?;
        Ok(Node::Power(base, exponent).into())
    }

    /// To LaTeX, `x^23` is x²·3.
    pub(super) fn check_one_character(&self) -> Result<(), Failure> {
        match self.token(0) {
            Some(Token {
                symbol: Symbol::Number(_),
                span,
                ..
            }) if self.latex && span.len() > 1 => self.fail(TwoReadings(
                "LaTeX takes only the first digit here; add braces",
            )),
            _ => Ok(()),
        }
    }

    /// An atom whose braces, if it has any, hold it together as an argument.
    pub(super) fn argument_atom(&mut self) -> Parsed {
        match self.peek() {
            Some(Symbol::Open(_)) => self.bracketed(Self::group),
            _ => self.atom(),
        }
    }

    fn number(&self, number: &Decimal) -> Node {
        let is_rounded = self
            .rounded_from
            .is_some_and(|n| number.digits().len() >= n);
        match (number.accuracy(), number.exponent()) {
            (Accuracy::Exact, 0) => Node::Integer(number.digits().parse().unwrap_or_default()),
            (Accuracy::LastPlace, _) if is_rounded => Node::Decimal(number.marked()),
            _ => Node::Decimal(number.clone()),
        }
    }

    pub(super) fn atom(&mut self) -> Parsed {
        match self.peek() {
            Some(Symbol::Number(number)) => {
                self.next += 1;
                Ok(self.number(number).into())
            }
            Some(Symbol::Name(_) | Symbol::Command(_)) => self.nested(Self::named),
            Some(Symbol::Open(_)) if let Some(end) = self.braced_operator() => {
                self.next += 1;
                self.operator_end = Some(end);
                self.nested(Self::named)
            }
            Some(Symbol::Open(_)) => {
                let opening = self.next;
                let inside = self.bracketed(Self::group)?;
                self.check_braces(opening, &inside)?;
                Ok(inside)
            }
            Some(Symbol::Bar) => {
                let opening = self.place();
                self.next += 1;
                let outer = std::mem::replace(&mut self.in_bars, true);
                let inside = self.nested(Self::sum)?;
                self.in_bars = outer;
                if !self.eat(&Symbol::Bar) {
                    return Err((ReadErrorKind::UnmatchedBracket, opening));
                }
                Ok(inside.apply(Function::Abs))
            }
            _ => self.fail(ReadErrorKind::MissingTerm),
        }
    }

    /// A sum, or TeX's `a \over b`.
    pub(super) fn group(&mut self) -> Parsed {
        let above = self.sum()?;
        if self.eat(&Symbol::Command("over".into())) {
            return Ok(Node::Product(vec![(false, above), (true, self.sum()?)]).into());
        }
        Ok(above)
    }

    /// What `inner` reads between the bracket that comes next and its partner.
    pub(super) fn bracketed<T>(
        &mut self,
        inner: impl FnOnce(&mut Self) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let (opening, Some(&Symbol::Open(closing))) = (self.place(), self.peek()) else {
            return self.fail(ReadErrorKind::MissingTerm);
        };
        self.next += 1;
        let outer = std::mem::replace(&mut self.in_bars, false);
        let inside = self.nested(inner)?;
        self.in_bars = outer;
        match self.peek() {
            Some(symbol) if *symbol == Symbol::Close(closing) => {
                self.next += 1;
                Ok(inside)
            }
            None | Some(Symbol::Close(_)) => Err((ReadErrorKind::UnmatchedBracket, opening)),
            Some(_) => self.fail(ReadErrorKind::Unexpected),
        }
    }
}
