//! The ways in which papers dress a function: braces round its name, the power −1, and a character
//! as its argument.

use poly_z::typography::is_listed;

use super::domain::integer;
use super::meaning::Call;
use super::names;
use super::own::Own;
use super::parser::{Parsed, Parser};
use super::token::{Symbol, Token};
use crate::error::ReadErrorKind::TwoReadings;
use crate::tree::{Formula, LValue};

/// The functions whose power −1 is the inverse function.
const INVERTIBLE: &str = "sin cos tan cot sec csc sinh cosh tanh coth sech csch";

impl Parser<'_> {
    /// The number of tokens of the subscript or exponent that starts so far `ahead`, if it is an integer.
    pub(super) fn script_length(&self, ahead: usize) -> Option<usize> {
        use Symbol::*;
        match [0, 1, 2, 3, 4].map(|more| self.symbol(ahead + more)) {
            [sign, ..] if !matches!(sign, Some(Subscript | Power)) => None,
            [_, Some(Number(_)), ..] => Some(2),
            [_, Some(Minus), Some(Number(_)), ..] => Some(3),
            [_, Some(Open('}')), Some(Number(_)), Some(Close('}')), _] => Some(4),
            [
                _,
                Some(Open('}')),
                Some(Minus),
                Some(Number(_)),
                Some(Close('}')),
            ] => Some(5),
            _ => None,
        }
    }

    /// The position of the closing brace, if braces come next that hold only the name of a function
    /// and its scripts, as in Maple's `{\operatorname{Li}_3}`.
    pub(super) fn braced_operator(&self) -> Option<usize> {
        let name = self.token(1).and_then(Token::name)?;
        let (variable, _) = self.variable_at(self.next + 1)?;
        let mut ahead = 2;
        while let Some(length) = self.script_length(ahead) {
            ahead += length;
        }
        let is_operator = self.peek() == Some(&Symbol::Open('}'))
            && self.symbol(ahead) == Some(&Symbol::Close('}'))
            && !self.definitions.contains_key(&variable)
            && names::is_listed_name(name)
            && !names::is_constant(name);
        is_operator.then_some(self.next + ahead)
    }

    /// Passes the closing brace of a [braced operator](Self::braced_operator), if that comes next.
    pub(super) fn leave_operator(&mut self) {
        if self.operator_end.take_if(|end| *end == self.next).is_some() {
            self.next += 1;
        }
    }

    /// Reads the `^{-1}` of `\sinh^{-1}`, and gives the call the name of the inverse function.
    pub(super) fn invert(&mut self, call: &mut Call<'_>) {
        let is_one = matches!(self.symbol(3), Some(Symbol::Number(n)) if n.to_string() == "1");
        if is_listed(INVERTIBLE, &call.name)
            && call.module.is_none()
            && self.peek() == Some(&Symbol::Power)
            && self.script_length(0) == Some(5)
            && is_one
        {
            self.next += 5;
            call.name.insert_str(0, "arc");
        }
    }

    /// Dirichlet's `L(n, \chi_d)`, if the bracket that comes next ends with such a character.
    pub(super) fn l_of_character(&mut self, place: usize) -> Option<Parsed> {
        let letter = self.first_comma()? + 1;
        let ahead = letter - self.next;
        let (variable, _) = self.variable_at(letter)?;
        let is_character = is_listed("chi χ", self.token(ahead)?.name()?)
            && !self.definitions.contains_key(&variable)
            && self.symbol(ahead + 1) == Some(&Symbol::Subscript)
            && matches!(
                self.symbol(ahead + 1 + self.script_length(ahead + 1)?),
                Some(Symbol::Close(_))
            );
        is_character.then(|| {
            let (order, index) = self.bracketed(|parser| {
                let order = parser.group()?;
                parser.next = letter + 2;
                let is_negative = parser.eat(&Symbol::Minus);
                let size = parser.argument_atom()?;
                Ok((order, if is_negative { -size } else { size }))
            })?;
            let discriminant = match integer(&index).and_then(|d| d.to_i32()) {
                // To these moduli there is only one character but the principal one.
                Some(modulus @ (3 | 4)) => Formula::from(-modulus),
                Some(0..=2) => {
                    let advice = "this index may count the characters; write dirichlet(D, n)";
                    return Err((TwoReadings(advice), place));
                }
                _ => index,
            };
            let value = Own::LValue(LValue::Dirichlet).apply("L", &[discriminant, order]);
            value.map_err(|kind| (kind, place))
        })
    }
}
