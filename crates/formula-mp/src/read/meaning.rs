//! What a call means in each program that the text may come from. They must all agree.

use poly_z::Polynomial;

use super::binomial::binomial;
use super::origin::Origin;
use super::own::Own;
use super::parser::{Parsed, Parser};
use super::program::Programs;
use super::spelling::{Condition, Spelling, folded};
use super::{domain, names, scan};
use crate::error::{Failure, ReadErrorKind};
use crate::tree::Formula;

type Read = Result<Formula, ReadErrorKind>;

/// A constant or a function, as it was written.
pub(super) struct Call<'a> {
    /// Maple's `log[2](8)` is `log[]`, with its index as the first argument.
    pub name: String,
    pub module: Option<Programs>,
    pub place: usize,
    /// Whether the arguments stand in square brackets, as in Mathematica.
    pub is_square: bool,
    /// The first argument, if it is a polynomial. A mere symbol then stands for it in `arguments`.
    pub polynomial: Option<&'a Polynomial>,
    pub arguments: Vec<Formula>,
}

impl Spelling {
    fn takes(&self, call: &Call<'_>) -> bool {
        self.parameters.len() == call.arguments.len()
            && self.takes_polynomial() == call.polynomial.is_some()
    }

    /// The error for the first of `conditions` that the call does not meet.
    fn unmet(&self, conditions: &[Condition], call: &Call<'_>) -> Option<ReadErrorKind> {
        let is_unmet = |(at, domain): &&Condition| !(domain.contains)(&call.arguments[*at]);
        let (position, domain) = conditions.iter().find(is_unmet)?;
        Some(ReadErrorKind::Outside {
            call: format!("{}({})", call.name, self.parameters.join(", ")),
            program: self.program.name(),
            condition: format!("{} is {}", self.parameters[*position], domain.description),
        })
    }
}

/// What the lines of one program say of a call.
enum Choice {
    Line(&'static Spelling),
    /// The program has no value there.
    Undefined(Option<ReadErrorKind>),
    /// Its value is not known to be ours.
    Unequal(ReadErrorKind),
}

fn choose(lines: &[&'static Spelling], call: &Call<'_>) -> Choice {
    let (mut undefined, mut unequal) = (None, None);
    for line in lines {
        if let Some(cause) = line.unmet(&line.defined, call) {
            undefined = Some(cause);
        } else if let Some(cause) = line.unmet(&line.equal, call) {
            unequal.get_or_insert(cause);
        } else {
            return Choice::Line(line);
        }
    }
    unequal.map_or(Choice::Undefined(undefined), Choice::Unequal)
}

impl Parser<'_> {
    pub(super) fn meaning(&mut self, call: &Call<'_>) -> Parsed {
        self.agreed(call).map_err(|kind| (kind, call.place))
    }

    /// Refuses a root of a negative number that numpy, cmath or gmpy2 may have worked out: there, the
    /// sign of a zero would choose the side of the cut, or the result would be NaN.
    pub(super) fn check_power(&self, base: &Formula, exponent: &Formula) -> Result<(), Failure> {
        let is_safe = !self.origin.pool.meets(Programs::QUALIFIED)
            || domain::integer(exponent).is_some()
            || domain::is_off_negative_axis(base)
            || domain::is_plain(base) && !self.origin.pool.meets(Programs::NUMPY | Programs::GMPY2);
        if is_safe {
            return Ok(());
        }
        self.fail(ReadErrorKind::Outside {
            call: "z**w".into(),
            program: "Python",
            condition: "z is off the negative axis".into(),
        })
    }

    fn agreed(&mut self, call: &Call<'_>) -> Read {
        if self.is_meaning && call.name == "realroot" {
            return self.numbered_root(call);
        }
        if let ("choose", true, [n, k]) = (&*call.name, self.is_meaning, &call.arguments[..]) {
            return binomial(n, k);
        }
        let (own, spellings) = self.candidates(call);
        let mut readings = Vec::new();
        if let Some(own) = own {
            readings.push((Programs::OWN, self.own(own, call)?));
        }
        // Why the call has no value in one of the programs.
        let mut undefined = None;
        for lines in spellings.chunk_by(|a, b| a.program == b.program) {
            match choose(lines, call) {
                Choice::Line(line) => readings.push((line.program, self.translated(line, call)?)),
                Choice::Undefined(cause) => undefined = cause,
                Choice::Unequal(cause) => return Err(cause),
            }
        }
        let Some(((program, formula), others)) = readings.split_first() else {
            return Err(undefined.unwrap_or_else(|| misuse(call)));
        };
        match others.iter().find(|other| other.1 != *formula) {
            Some((other, _)) => Err(ReadErrorKind::Disagreement {
                name: call.name.clone(),
                programs: [program.name(), other.name()],
            }),
            None => Ok(formula.clone()),
        }
    }

    /// Our own name and the spellings that a call may stand for.
    fn candidates(&self, call: &Call<'_>) -> (Option<Own>, Vec<&'static Spelling>) {
        let Origin { suspects, pool } = self.origin;
        let takes = |own: &Own| own.takes(call.arguments.len(), call.polynomial.is_some());
        let own = Own::named(&call.name).filter(|own| takes(own) && !call.is_square);
        if call.module.is_none() && own.is_some() && suspects == Programs::OWN {
            return (own, Vec::new());
        }
        let like = || names::spellings(&call.name);
        let is_exact = |spelling: &&Spelling| {
            spelling.name == call.name && spelling.is_square() == call.is_square
        };
        let among = |programs: Programs, exact: bool| {
            let listed = like().filter(|spelling| !exact || is_exact(spelling));
            let fitting = listed.filter(|line| line.program.meets(programs) && line.takes(call));
            fitting.collect::<Vec<_>>()
        };
        let first_among = |choices: &[Programs], exact: bool| {
            let mut lists = choices.iter().map(|&programs| among(programs, exact));
            lists.find(|list| !list.is_empty()).unwrap_or_default()
        };
        let everyone = Programs::ALL.without(Programs::MAPLE_ALONE);
        if let Some(module) = call.module {
            (None, among(module, true))
        } else if own.is_some() {
            let lines = among(suspects, true);
            let is_possible = lines.is_empty() || suspects.meets(Programs::PAPER);
            (own.filter(|_| is_possible), lines)
        } else if like().any(|spelling| is_exact(&spelling)) {
            let choices = [suspects, pool & everyone, everyone];
            (None, first_among(&choices, true))
        } else {
            // With other capitals or brackets than any program has, it may be meant as any one's.
            let own = names::own_like(&call.name).filter(takes);
            (own, first_among(&[pool & everyone, everyone], false))
        }
    }

    fn own(&mut self, own: Own, call: &Call<'_>) -> Read {
        match own {
            Own::Root => self.nearest_root(call),
            _ => own.apply(&call.name, &call.arguments),
        }
    }

    /// The meaning of a line of the table, at the arguments of a call.
    fn translated(&mut self, line: &Spelling, call: &Call<'_>) -> Read {
        let Some(meaning) = line.meaning else {
            let own = Own::named(line.name).ok_or_else(|| misuse(call))?;
            return self.own(own, call);
        };
        let text = scan::split(meaning).map_err(|(kind, _)| kind)?;
        let mut parser = Parser::new(meaning, &text, Origin::OWN);
        parser.is_meaning = true;
        parser.polynomial = call.polynomial;
        for (name, argument) in line.parameters.iter().zip(&call.arguments) {
            parser.definitions.insert((*name).into(), argument.clone());
        }
        std::mem::swap(&mut parser.roots, &mut self.roots);
        let formula = parser.sum();
        self.roots = parser.roots;
        if let Some(digits) = parser.definitions.get("digits") {
            let digits = domain::integer(digits).map(|n| n.to_u32().unwrap_or(u32::MAX));
            self.digits_asked = digits.map(|digits| (digits, call.place, self.next));
        }
        formula.map_err(|(kind, _)| match kind {
            ReadErrorKind::Order(_) => ReadErrorKind::Order(call.name.clone()),
            kind => kind,
        })
    }
}

/// The error for a call that no program has with these arguments.
fn misuse(call: &Call<'_>) -> ReadErrorKind {
    let name = call.name.clone();
    if let Some(module) = call.module {
        return ReadErrorKind::NotListed {
            name,
            program: module.name(),
            count: call.arguments.len(),
        };
    }
    let first = names::spellings(&name).find(|spelling| !spelling.is_constant());
    let expected = match (names::own_like(&name), first) {
        (Some(own), _) => own.expected(),
        (_, Some(first)) if first.takes_polynomial() => Own::Root.expected(),
        (_, Some(first)) if first.parameters.len() == 1 => "one argument, in brackets",
        (_, Some(_)) if folded(&name) == "polylog" => "an order and an argument, as in Li(2, 1/2)",
        (_, Some(_)) => "two arguments",
        (None, None) => return names::unknown(&name),
    };
    ReadErrorKind::Arguments { name, expected }
}
