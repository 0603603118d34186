//! How a constant or a function is written: its subscript, its power and its arguments.

use poly_z::typography::is_listed;

use super::domain::integer;
use super::meaning::Call;
use super::names;
use super::own::{Own, quotient, surd};
use super::parser::{BareArgument, Parsed, Parser};
use super::program::Programs;
use super::token::{Symbol, Token};
use crate::error::Failure;
use crate::error::ReadErrorKind::{self, TwoReadings};
use crate::limits::MAX_NESTING;
use crate::tree::{Constant, Derived, Formula, Function, LValue, Node, Polylog};

/// The commands of LaTeX that take their arguments without brackets.
const COMMANDS: &str = "frac binom tbinom dbinom sqrt overline bar";

impl<'a> Parser<'a> {
    /// What starts with a name.
    pub(super) fn named(&mut self) -> Parsed {
        let token = &self.tokens[self.next];
        if let Some(value) = self.defined().filter(|_| token.module.is_none()) {
            return self.use_definition(value);
        }
        let name = token.name().unwrap_or("");
        let is_command = matches!(token.symbol, Symbol::Command(_));
        let mut call = Call {
            name: name.into(),
            module: token.module,
            place: self.place(),
            is_square: false,
            polynomial: None,
            arguments: Vec::new(),
        };
        self.next += 1;
        self.leave_operator();
        let has_bracket = matches!(self.peek(), Some(Symbol::Open(_)));
        if is_command && is_listed(COMMANDS, name) {
            return self.command(call);
        }
        if name == "√" {
            call.name = "sqrt".into();
            return self.function(call, None);
        }
        if call.module.is_none()
            && let Some((letters, number)) = names::with_number(name)
        {
            return self.numbered(call, letters, number);
        }
        if has_bracket
            && call.module.is_none()
            && let Some((letters, order)) = names::with_order(name)
        {
            call.name = letters.into();
            return self.function(call, Some(rug::Integer::from(order).into()));
        }
        if name == "L"
            && let Some(value) = self.l_of_character(call.place)
        {
            return value;
        }
        if name == "D" && self.peek() == Some(&Symbol::Open(']')) && !self.latex {
            let advice =
                "in Mathematica this is a derivative; write D(z) for the Bloch-Wigner function";
            return Err((TwoReadings(advice), call.place));
        }
        // `gamma` and `im` are constants and functions.
        let is_applied = has_bracket && !is_command && names::function(name).is_some();
        if names::is_constant(name) && !is_applied {
            return self.constant(&call, is_command);
        }
        let is_letter = name.chars().count() == 1 && name != "G" || name == "alpha";
        let is_derived = matches!(names::function(name), Some(Own::Derived(_)));
        let has_argument = has_bracket || is_derived && self.has_argument_after_order();
        let kind = if (is_letter && name != "L" || is_derived) && !has_argument {
            ReadErrorKind::Undefined(name.into())
        } else if names::is_listed_name(name) || self.is_meaning {
            return self.function(call, None);
        } else if names::is_not_finite(name) {
            ReadErrorKind::NotFinite
        } else if name.eq_ignore_ascii_case("dilog") {
            TwoReadings("dilog(z) is Li(2, z) in PARI/GP, but Li(2, 1 - z) in Maple")
        } else {
            names::unknown(name)
        };
        Err((kind, call.place))
    }

    /// Whether a subscript comes next, and then what may be an argument. A mere `chi_2` is a variable.
    fn has_argument_after_order(&self) -> bool {
        use Symbol::*;
        let goes_on = |length| {
            matches!(
                self.symbol(length),
                Some(Open(_) | Close('}') | Number(_) | Name(_) | Command(_) | Power)
            )
        };
        self.peek() == Some(&Subscript) && self.script_length(0).is_none_or(goes_on)
    }

    /// The value of the user's name that comes next, and its number of tokens.
    pub(super) fn defined(&self) -> Option<(Formula, usize)> {
        let (name, length) = self.variable_at(self.next)?;
        Some((self.definitions.get(&name)?.clone(), length))
    }

    fn use_definition(&mut self, (value, length): (Formula, usize)) -> Parsed {
        // Through names, a tree could be nested without end.
        if value.depth() > 4 * MAX_NESTING {
            return self.fail(ReadErrorKind::TooDeep);
        }
        self.next += length;
        self.refuse_index()?;
        self.unused.remove(&value);
        Ok(value)
    }

    /// In programs, `a[2]` is an entry of a list.
    fn refuse_index(&self) -> Result<(), Failure> {
        if self.peek() == Some(&Symbol::Open(']')) && self.touches() && !self.latex {
            return self.fail(TwoReadings("this is no list; write `*` for a product"));
        }
        Ok(())
    }

    /// `Li2(z)` and `log10(z)` are functions; `sqrt2`, `log2` and `zeta3` are numbers.
    fn numbered(&mut self, mut call: Call<'a>, letters: &str, number: u32) -> Parsed {
        let number = Formula::from(rug::Integer::from(number));
        let is_applied = matches!(self.peek(), Some(Symbol::Open(_))) && self.touches();
        let is_logarithm = letters.eq_ignore_ascii_case("log");
        if is_applied && is_logarithm && names::is_listed_name(&call.name) {
            return self.function(call, None);
        }
        call.name = letters.into();
        let is_polylog = matches!(names::function(letters), Some(Own::Polylog(_)));
        if is_polylog || is_applied && is_logarithm {
            return self.function(call, Some(number));
        }
        if is_applied || is_logarithm && self.starts_factor() {
            let advice = "write `*` for a product, or log(z, b) for a logarithm to the base b";
            return self.fail(TwoReadings(advice));
        }
        call.arguments.push(number);
        self.meaning(&call)
    }

    fn constant(&mut self, call: &Call<'_>, is_command: bool) -> Parsed {
        let constant = self.meaning(call)?;
        self.refuse_index()?;
        let bracket = self
            .token(0)
            .filter(|next| next.symbol == Symbol::Open(')'));
        if bracket.is_none_or(|bracket| bracket.gap.is_spaced) {
            return Ok(constant);
        }
        let is_empty = self.symbol(1) == Some(&Symbol::Close(')'));
        let is_unit = *constant.node() == Node::Constant(Constant::I);
        let may_be_function = if is_command || self.latex {
            self.may_be_argument_of(&constant)?
        } else if is_empty && !is_unit && call.module.is_none_or(|m| m == Programs::MPMATH) {
            // As in PARI/GP and mpmath.
            self.next += 2;
            false
        } else {
            self.touches() && !is_unit
        };
        if may_be_function {
            let advice = "this constant is no function; write `*` for a product";
            return self.fail(TwoReadings(advice));
        }
        Ok(constant)
    }

    /// Whether the bracket that comes next may hold the argument of a function that is printed like
    /// `constant`: Γ, Euler's φ(n), the count of primes π(n), e(x) = e^(2πix) or an elliptic E(k).
    fn may_be_argument_of(&mut self, constant: &Formula) -> Result<bool, Failure> {
        let &Node::Constant(constant) = constant.node() else {
            return Ok(false);
        };
        if let Some(&known) = self.looked_ahead.get(&self.next) {
            return Ok(known);
        }
        let start = self.next;
        let inside = self.atom()?;
        let is_raised = self.peek() == Some(&Symbol::Power);
        self.next = start;
        let is_sum = matches!(inside.node(), Node::Sum(terms) if terms.len() > 1);
        let may_be = match constant {
            Constant::I | Constant::Catalan => false,
            Constant::Euler => inside.rational().is_some() || !is_sum && !is_raised,
            Constant::E => inside.rational().is_some() && !is_sum,
            Constant::Pi | Constant::Phi => integer(&inside).is_some_and(|n| n > 0) && !is_sum,
        };
        self.looked_ahead.insert(start, may_be);
        Ok(may_be)
    }

    /// One argument in LaTeX's sense: a group or a character.
    fn latex_argument(&mut self) -> Parsed {
        self.check_one_character()?;
        self.argument_atom()
    }

    /// One of [`COMMANDS`].
    fn command(&mut self, mut call: Call<'a>) -> Parsed {
        if call.name == "sqrt" && self.peek() == Some(&Symbol::Open(']')) {
            let degree = self.atom()?;
            return Ok(surd(&self.latex_argument()?, &degree));
        }
        call.arguments.push(self.latex_argument()?);
        match call.name.as_str() {
            "frac" => return Ok(quotient(&call.arguments[0], &self.latex_argument()?)),
            "bar" | "overline" if call.arguments[0].is_real() => {
                let advice = "a bar over a real number may mark an alternating sum or an \
                    algebraic conjugate; leave it out, or write conj(z)";
                return Err((TwoReadings(advice), call.place));
            }
            name if name.ends_with("binom") => call.arguments.push(self.latex_argument()?),
            _ => {}
        }
        self.meaning(&call)
    }

    fn function(&mut self, mut call: Call<'a>, mut subscript: Option<Formula>) -> Parsed {
        let is_radical = self.tokens[self.next - 1].name() == Some("√");
        if is_listed("psi ψ", &call.name) && subscript.is_none() {
            subscript = self.derivative()?;
        }
        self.invert(&mut call);
        self.leave_operator();
        let mut exponent = self.function_power()?;
        if subscript.is_none() && self.eat(&Symbol::Subscript) {
            subscript = Some(self.latex_argument()?);
        }
        self.leave_operator();
        if exponent.is_none() {
            exponent = self.function_power()?;
        }
        self.leave_operator();
        let polynomial = self.polynomial_argument(&call.name)?;
        let mut call = Call {
            polynomial: polynomial.as_ref().map(|(polynomial, _)| polynomial),
            ..call
        };
        let function = names::function(&call.name);
        let takes_bare = match function {
            Some(Own::Polylog(_) | Own::Derived(_)) => subscript.is_some(),
            function => matches!(function, Some(Own::Function(_))) && call.module.is_none(),
        };
        let mut is_bare = false;
        match self.peek() {
            Some(Symbol::Open(_)) if let Some((_, comma)) = polynomial => {
                call.is_square = self.peek() == Some(&Symbol::Open(']')) && !self.latex;
                call.arguments = self.bracketed(|parser| {
                    parser.next = comma + 1;
                    parser.arguments()
                })?;
                call.arguments.insert(0, Formula::symbol("POLY"));
            }
            Some(Symbol::Open(_)) if takes_bare && self.braced_operator().is_some() => {
                is_bare = true;
                call.arguments.push(self.power()?);
            }
            Some(Symbol::Open(_)) => {
                // LaTeX does not print the braces of `\cos{\pi}/5`.
                is_bare = self.latex && self.is_unprinted_group();
                self.arguments_on_one_sheet(&mut call)?;
                if is_bare && self.peek() == Some(&Symbol::Power) {
                    return self.fail(TwoReadings("put brackets around the function's argument"));
                }
            }
            Some(Symbol::Number(_) | Symbol::Name(_) | Symbol::Command(_) | Symbol::Bar)
                if takes_bare =>
            {
                is_bare = true;
                let argument = if is_radical {
                    self.atom()
                } else {
                    self.power()
                };
                call.arguments.push(argument?);
            }
            Some(Symbol::Minus) if is_radical => {
                is_bare = true;
                self.next += 1;
                call.arguments.push(-self.atom()?);
            }
            _ => {}
        }
        if is_bare && let (Some(function), Some(argument)) = (function, call.arguments.last()) {
            self.bare_argument = Some(BareArgument {
                end: self.next,
                function,
                argument: argument.clone(),
                is_radical,
            });
        }
        if self.is_meaning && is_listed("root realroot", &call.name) {
            call.polynomial = self.polynomial;
        }
        let value = match subscript {
            Some(subscript) => self.with_subscript(call, function, subscript)?,
            None => self.meaning_on_any_sheet(&call)?,
        };
        Ok(match exponent {
            Some(exponent) => Node::Power(value, exponent).into(),
            None => value,
        })
    }

    /// The 2 of `\psi^{(2)}`.
    fn derivative(&mut self) -> Result<Option<Formula>, Failure> {
        let is_braced = self.symbol(1) == Some(&Symbol::Open('}'));
        let has_bracket = self.symbol(1 + usize::from(is_braced)) == Some(&Symbol::Open(')'));
        if has_bracket && self.eat(&Symbol::Power) {
            return self.atom().map(Some);
        }
        Ok(None)
    }

    /// The 2 of `\log^2 x`.
    fn function_power(&mut self) -> Result<Option<Formula>, Failure> {
        if !self.eat(&Symbol::Power) {
            return Ok(None);
        }
        let place = self.place();
        let is_braced = self.peek() == Some(&Symbol::Open('}'));
        if self.symbol(usize::from(is_braced)) == Some(&Symbol::Open(')')) {
            let advice = "this may be a derivative; put a power after the argument";
            return Err((TwoReadings(advice), place));
        }
        let power = self.latex_argument().ok();
        let power = power.filter(|n| n.rational().is_some_and(|n| n > 0));
        let advice = "name the inverse function, or put the power after the argument";
        power.map(Some).ok_or((TwoReadings(advice), place))
    }

    pub(super) fn bracketed_arguments(&mut self, call: &mut Call<'_>) -> Result<(), Failure> {
        call.is_square = self.peek() == Some(&Symbol::Open(']')) && !self.latex;
        call.arguments = self.bracketed(Self::arguments)?;
        // Maple's `log[2](8)`. In Mathematica, whose names have capitals, that is a product.
        let has_index = call.is_square
            && call.name.starts_with(char::is_lowercase)
            && self.peek() == Some(&Symbol::Open(')'));
        if has_index {
            if !names::is_listed_name(&format!("{}[]", call.name)) {
                return self.fail(TwoReadings("this may be an index; write `*` for a product"));
            }
            call.name += "[]";
            call.is_square = false;
            call.arguments.extend(self.bracketed(Self::arguments)?);
        }
        Ok(())
    }

    fn arguments(&mut self) -> Result<Vec<Formula>, Failure> {
        let mut arguments = Vec::new();
        while arguments.is_empty() || self.eat(&Symbol::Comma) {
            let keyword = self.token(0).and_then(Token::name);
            let expected = if arguments.is_empty() {
                "real"
            } else {
                "imag precision dps"
            };
            if keyword.is_some_and(|keyword| is_listed(expected, keyword))
                && self.symbol(1) == Some(&Symbol::Equals)
            {
                self.next += 2;
            }
            arguments.push(self.group()?);
        }
        Ok(arguments)
    }

    fn with_subscript(
        &mut self,
        mut call: Call<'_>,
        function: Option<Own>,
        subscript: Formula,
    ) -> Parsed {
        let log = |z: &Formula| z.apply(Function::Log);
        let kind = match (function, &call.arguments[..]) {
            (_, [a]) if is_listed("psi ψ", &call.name) => {
                let value =
                    Own::LValue(LValue::Polygamma).apply(&call.name, &[subscript, a.clone()]);
                return value.map_err(|kind| (kind, call.place));
            }
            // Rogers' function has no negative order.
            (_, [n]) if call.name == "L" && integer(&subscript).is_some_and(|d| d < 0) => {
                let value =
                    Own::LValue(LValue::Dirichlet).apply(&call.name, &[subscript, n.clone()]);
                return value.map_err(|kind| (kind, call.place));
            }
            (Some(Own::Polylog(Polylog::Rogers)), [z])
                if call.name == "L" && may_be_dirichlet(&subscript, z) =>
            {
                TwoReadings(
                    "this may be Dirichlet's L-function; write dirichlet(D, n) for that, or L(n, z) for Rogers'",
                )
            }
            (Some(Own::Derived(Derived::Zagier)), _) => TwoReadings(
                "this may be Legendre's polynomial; write P(n, z) for Zagier's function",
            ),
            (Some(Own::Derived(Derived::Chi)), [z]) if may_be_dirichlet(&subscript, z) => {
                TwoReadings("this may be a character; write chi(n, z) for Legendre's function")
            }
            (Some(Own::Polylog(_) | Own::Derived(Derived::Ti | Derived::Chi)), [_]) => {
                call.arguments.insert(0, subscript);
                return self.meaning(&call);
            }
            (Some(own @ Own::Polylog(_)), _) => ReadErrorKind::Arguments {
                name: call.name,
                expected: own.expected(),
            },
            (Some(Own::Function(Function::Log)), [z]) if call.name.eq_ignore_ascii_case("log") => {
                return Ok(quotient(&log(z), &log(&subscript)));
            }
            (Some(Own::Zeta), _) => {
                TwoReadings("write zeta(n), or exp(2*pi*i/n) for the root of unity")
            }
            _ => ReadErrorKind::Arguments {
                name: call.name,
                expected: "no subscript",
            },
        };
        Err((kind, call.place))
    }
}

/// Whether L_n(z) may be the L-function of a character with the conductor n.
pub(crate) fn may_be_dirichlet(n: &Formula, z: &Formula) -> bool {
    integer(n).is_some_and(|n| n != 2) && integer(z).is_some()
}
