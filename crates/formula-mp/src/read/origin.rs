//! The programs that a text may come from, by the names in it.

use super::names;
use super::own::Own;
use super::program::Programs;
use super::token::{Symbol, Token};

/// Where a text may come from.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    /// The programs that have every name of the text. There are none if it mixes their spellings.
    pub suspects: Programs,
    /// The programs whose names may stand in it without a module's name.
    pub pool: Programs,
}

impl Origin {
    pub(super) const OWN: Self = Self {
        suspects: Programs::OWN,
        pool: Programs::ALL.without(Programs::QUALIFIED),
    };

    /// `marks` are the programs that the layout of the text allows.
    pub(super) fn of(tokens: &[Token], marks: Programs) -> Self {
        let modules = tokens.iter().filter_map(|token| token.module);
        let pool = modules.fold(Self::OWN.pool, |a, b| a | b);
        let is_own = |token: &Token| {
            token.module.is_none() && token.name().is_none_or(|name| Own::named(name).is_some())
        };
        if marks.meets(Programs::OWN) && tokens.iter().all(is_own) {
            return Self::OWN;
        }
        let mut suspects = marks & pool;
        for (position, token) in tokens.iter().enumerate() {
            let next = tokens.get(position + 1).map(|token| &token.symbol);
            suspects = suspects & programs_with(token, next);
        }
        if suspects.meets(Programs::OWN) {
            suspects = Programs::OWN;
        } else if suspects == Programs::MAPLE {
            suspects = suspects | Programs::MAPLE_ALONE;
        } else if suspects.meets(Programs::PYTHON) {
            suspects = suspects | Programs::BUILT_IN;
        }
        Self { suspects, pool }
    }
}

/// The programs that have a token before the symbol `next`. A name of the user's says nothing.
fn programs_with(token: &Token, next: Option<&Symbol>) -> Programs {
    let name = match (&token.symbol, token.module) {
        (_, Some(module)) => return module,
        (Symbol::Command(_), _) => return Programs::PAPER,
        (Symbol::Name(name), _) if !names::is_unclaimed(name) => name,
        _ => return Programs::ALL,
    };
    let has_bracket = matches!(next, Some(Symbol::Open(_)));
    let is_square = next == Some(&Symbol::Open(']'));
    let mut programs = match Own::named(name) {
        // Without a bracket, `gamma` and `im` are other people's constants.
        Some(Own::Function(_)) if !has_bracket => Programs::NONE,
        Some(_) => Programs::OWN | Programs::PAPER,
        None => Programs::NONE,
    };
    for spelling in names::spellings(name) {
        let fits = spelling.is_constant() || has_bracket && spelling.is_square() == is_square;
        if spelling.name == name && fits && spelling.program != Programs::MAPLE_ALONE {
            programs = programs | spelling.program;
        }
    }
    // SymPy has this name only as `S.Pi`.
    if name == "Pi" {
        programs = programs.without(Programs::SYMPY);
    }
    match programs {
        Programs::NONE => Programs::ALL,
        _ if programs.meets(Programs::BUILT_IN) => programs | Programs::PYTHON,
        _ => programs,
    }
}

/// Whether the text calls functions as Mathematica does, and in no other way.
pub(super) fn is_mathematica(tokens: &[Token]) -> bool {
    let calls = |bracket: char| {
        let pairs = tokens.windows(2);
        let before = pairs.filter(move |pair| pair[1].symbol == Symbol::Open(bracket));
        before.filter_map(|pair| pair[0].name())
    };
    let is_listed = |name: &str| names::spellings(name).any(|s| s.is_square() && s.name == name);
    let is_defined = |name: &str| {
        let mut pairs = tokens.windows(2);
        pairs.any(|pair| pair[0].name() == Some(name) && pair[1].symbol == Symbol::Equals)
    };
    let is_function = |name: &str| {
        names::function(name).is_some() && (names::is_known(name) || !is_defined(name))
    };
    calls(']').any(is_listed) && !calls(')').any(is_function)
}
