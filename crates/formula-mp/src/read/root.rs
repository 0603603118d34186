//! Roots of polynomials, by an estimate or by their position.

use poly_z::Polynomial;
use poly_z::typography::is_listed;

use super::domain::integer;
use super::meaning::Call;
use super::names;
use super::parser::{Parser, Roots};
use super::spelling::Spelling;
use super::token::Symbol;
use crate::error::{Failure, ReadErrorKind};
use crate::tree::Formula;

impl Parser<'_> {
    /// The first argument in the bracket that comes next, if `name` takes it for a polynomial, with
    /// the position of the comma after it.
    pub(super) fn polynomial_argument(
        &self,
        name: &str,
    ) -> Result<Option<(Polynomial, usize)>, Failure> {
        let takes_one = name == "root" || names::spellings(name).any(Spelling::takes_polynomial);
        let Some(comma) = self.first_comma().filter(|_| takes_one) else {
            return Ok(None);
        };
        let (mut has_variable, mut has_x, mut has_free_name) = (false, false, false);
        let mut position = self.next + 1;
        while position < comma {
            let Some((variable, length)) = self.variable_at(position) else {
                position += 1;
                continue;
            };
            let word = self.tokens[position].name().unwrap_or("");
            let is_new = !names::is_known(word) && !self.definitions.contains_key(&variable);
            let is_function = names::is_listed_name(word) || is_listed("√ frac", word);
            has_variable |= is_new;
            has_free_name |= is_new && !is_function;
            has_x |= variable == "x";
            position += length;
        }
        if !has_variable && !has_x {
            return Ok(None);
        }
        let start = self.tokens[self.next].span.end;
        let polynomial = self.text[start..self.tokens[comma].span.start].parse::<Polynomial>();
        let polynomial = match polynomial {
            Ok(polynomial) => polynomial,
            Err(_) if !has_free_name => return Ok(None),
            Err(error) => {
                let cause = format!("in the polynomial, {error}");
                return Err((ReadErrorKind::Root(cause), start));
            }
        };
        // Where x has a value, `root(x + 19, 3)` is a cube root.
        let may_be_radical = !has_variable && name == "root";
        if may_be_radical && polynomial.degree() < 2 {
            return Ok(None);
        }
        if may_be_radical && self.may_be_degree(comma + 1) {
            let advice = "x has a value; write (…)^(1/n) for a radical, or give the polynomial \
                another variable";
            return self.fail(ReadErrorKind::TwoReadings(advice));
        }
        Ok(Some((polynomial, comma)))
    }

    /// Whether the argument at `position` is a name, or an integer from 2 on.
    fn may_be_degree(&self, position: usize) -> bool {
        let symbol = |ahead: usize| self.tokens.get(position + ahead).map(|token| &token.symbol);
        match (symbol(0), symbol(1)) {
            (Some(Symbol::Number(n)), Some(Symbol::Close(_))) => n.exponent() == 0 && n.value() > 1,
            (Some(Symbol::Name(name)), _) => self.definitions.contains_key(name),
            _ => false,
        }
    }

    /// The position of the first comma directly within the bracket that comes next.
    pub(super) fn first_comma(&self) -> Option<usize> {
        let mut depth = 0usize;
        for position in self.next..self.end {
            match self.tokens[position].symbol {
                Symbol::Open(_) => depth += 1,
                Symbol::Close(_) if depth > 1 => depth -= 1,
                Symbol::Comma if depth == 1 => return Some(position),
                Symbol::Close(_) => break,
                _ if depth == 0 => break,
                _ => {}
            }
        }
        None
    }

    /// `root(POLY, near)`
    pub(super) fn nearest_root(&mut self, call: &Call<'_>) -> Result<Formula, ReadErrorKind> {
        match (call.polynomial, &call.arguments[..]) {
            (Some(polynomial), [_, near]) => self.roots.nearest(polynomial, near),
            _ => Err(ReadErrorKind::Unexpected),
        }
    }

    /// `realroot(POLY, k)`, which only the table of spellings has.
    pub(super) fn numbered_root(&mut self, call: &Call<'_>) -> Result<Formula, ReadErrorKind> {
        let (Some(polynomial), [_, number]) = (call.polynomial, &call.arguments[..]) else {
            return Err(ReadErrorKind::Unexpected);
        };
        let position = integer(number).and_then(|n| n.to_usize()?.checked_sub(1));
        let key = (polynomial.clone(), position.unwrap_or(usize::MAX));
        if let Some(root) = self.roots.numbered.get(&key) {
            return Ok(root.clone());
        }
        let near = estimate(polynomial, key.1).map_err(ReadErrorKind::Root)?;
        let root = self.roots.nearest(polynomial, &near)?;
        self.roots.numbered.insert(key, root.clone());
        Ok(root)
    }
}

impl Roots {
    fn nearest(
        &mut self,
        polynomial: &Polynomial,
        near: &Formula,
    ) -> Result<Formula, ReadErrorKind> {
        let key = (polynomial.clone(), near.clone());
        if let Some(root) = self.nearest.get(&key) {
            return Ok(root.clone());
        }
        let root = Formula::root(polynomial, near);
        let root = root.map_err(|error| ReadErrorKind::Root(error.to_string()))?;
        self.nearest.insert(key, root.clone());
        Ok(root)
    }
}

/// A decimal that picks out the real root with that position, from 0. Mathematica and SymPy both
/// number the real roots first, ascending.
fn estimate(polynomial: &Polynomial, position: usize) -> Result<Formula, String> {
    let mut places = 6;
    loop {
        let roots = polynomial
            .complex_roots(places)
            .map_err(|error| error.to_string())?;
        let real = roots.iter().filter(|root| root.imaginary.is_none());
        let mut real = real.flat_map(|root| vec![root; root.multiplicity as usize]);
        let root = real.nth(position).ok_or(
            "only a real root can be named by its number; write root(POLY, near) for any other",
        )?;
        let gap =
            |other: &poly_z::ComplexRoot| crate::convert::fraction(&(other.re() - root.re())).abs();
        // The decimal has three places to spare.
        let unit = rug::ops::Pow::pow(rug::Rational::from(10), 3 - places as i32);
        if roots.iter().filter(|other| gap(other) < unit).count() == 1 {
            return Ok(crate::Decimal::from(&root.real).into());
        }
        if places > 1000 {
            return Err("the roots are too close to be named by their number".into());
        }
        places *= 4;
    }
}
