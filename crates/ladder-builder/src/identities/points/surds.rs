//! Exact arithmetic with square roots of fractions, to find the ordinary form of a quadratic number.

use std::collections::{BTreeMap, BTreeSet};

use formula_mp::{Constant, Formula, Function, Step};
use number_field::balls::value;
use rug::{Integer, Rational};

use crate::identities::logarithms::small_primes;

/// A formula with more steps, a higher power or more terms than these is left as it is.
const MAX_STEPS: u32 = 500;
const MAX_POWER: u32 = 200;
const MAX_TERMS: usize = 8;

/// The product of the square roots of these primes. −1 counts as one, and so does a number that is too
/// large to be factored.
type Radical = BTreeSet<Integer>;

/// A sum of radicals, with rational coefficients that are not zero.
#[derive(Clone, Default)]
struct Surd(BTreeMap<Radical, Rational>);

/// The a, b and d of a formula whose steps show that it is a + b√d. No small square divides d.
pub(crate) fn quadratic_parts(formula: &Formula) -> Option<(Rational, Rational, Integer)> {
    let mut terms = Surd::of(formula, &mut 0)?.0;
    let a = terms.remove(&Radical::new()).unwrap_or_default();
    let (radical, b) = terms.pop_first().unwrap_or_default();
    terms.is_empty().then(|| (a, b, radical.iter().product()))
}

/// The formula as a/c or (a + b√d)/c in lowest terms, if its steps show that it has such a form.
pub(super) fn ordinary_form(formula: &Formula) -> Option<Formula> {
    let (a, b, d) = quadratic_parts(formula)?;
    if b == 0 {
        return Some(a.into());
    }
    let root = match d.to_i8() {
        Some(-1) => Constant::I.into(),
        _ => Formula::from(d.clone()).apply(Function::Sqrt),
    };
    if a == 0 {
        return Some(match d > 0 && *b.denom() == d {
            true => Formula::from(b.numer().clone()) / root,
            false => Formula::combination([(b, root)]),
        });
    }
    let c = a.denom().clone().lcm(b.denom());
    let sign: i32 = if a < 0 && b < 0 && c > 1 { -1 } else { 1 };
    let mut terms = [(a * &c * sign, 1.into()), (b * &c * sign, root)];
    // One writes √2 − 1, but −1 + i.
    if d > 0 && terms[0].0 < 0 && terms[1].0 > 0 {
        terms.reverse();
    }
    Some(Formula::combination(terms) / Formula::from(c * sign))
}

impl Surd {
    fn term(coefficient: impl Into<Rational>, primes: &[i32]) -> Self {
        let radical = primes.iter().map(|&p| p.into()).collect();
        Self::sum([(radical, coefficient.into())])
    }

    fn sum(terms: impl IntoIterator<Item = (Radical, Rational)>) -> Self {
        let mut sum = Self::default();
        for (radical, coefficient) in terms {
            *sum.0.entry(radical).or_default() += coefficient;
        }
        sum.0.retain(|_, coefficient| *coefficient != 0);
        sum
    }

    fn plus(self, other: Self) -> Self {
        Self::sum(self.0.into_iter().chain(other.0))
    }

    fn times(&self, other: &Self) -> Option<Self> {
        let pairs = (self.0.iter()).flat_map(|x| other.0.iter().map(move |y| (x, y)));
        let product = Self::sum(pairs.map(|((r, a), (s, b))| {
            let squares: Integer = r.intersection(s).product();
            (r ^ s, a.clone() * b * squares)
        }));
        (product.0.len() <= MAX_TERMS).then_some(product)
    }

    /// With the other sign of √`prime`.
    fn flipped(mut self, prime: &Integer) -> Self {
        for (radical, coefficient) in &mut self.0 {
            if radical.contains(prime) {
                *coefficient *= -1;
            }
        }
        self
    }

    fn rational(&self) -> Option<Rational> {
        let only = self.0.get(&Radical::new()).filter(|_| self.0.len() == 1);
        only.cloned()
    }

    /// Each conjugate that is multiplied in takes one prime out of the denominator.
    fn recip(&self) -> Option<Self> {
        let (mut above, mut below) = (Self::term(1, &[]), self.clone());
        while let Some(prime) = below.0.keys().flatten().next() {
            let conjugate = below.clone().flipped(prime);
            (above, below) = (above.times(&conjugate)?, below.times(&conjugate)?);
        }
        above.times(&Self::term(below.rational()?.recip(), &[]))
    }

    fn pow(self, exponent: i32) -> Option<Self> {
        let base = if exponent < 0 { self.recip()? } else { self };
        let count = Some(exponent.unsigned_abs()).filter(|&count| count <= MAX_POWER)?;
        match count {
            0 => Some(Self::term(1, &[])),
            _ => (1..count).try_fold(base.clone(), |power, _| power.times(&base)),
        }
    }

    /// The square root that is positive, or i times a positive number.
    fn sqrt(square: Rational) -> Self {
        let mut radical = Radical::from_iter((square < 0).then_some((-1).into()));
        let (above, below) = square.abs().into_numer_denom();
        let (primes, rest) = small_primes(above * &below);
        let mut coefficient = Rational::from((1, below));
        for (prime, power) in primes {
            coefficient *= Integer::from(Integer::u_pow_u(prime, power / 2));
            radical.extend((power % 2 == 1).then(|| prime.into()));
        }
        if rest.is_perfect_square() {
            coefficient *= rest.sqrt();
        } else {
            radical.insert(rest);
        }
        Self::sum([(radical, coefficient)])
    }

    /// e^(iπ·`half_turns`), if it is a power of e^(iπ/12) = (1 + i)(√6 − i√2)/4.
    fn unity(half_turns: Rational) -> Option<Self> {
        let twelfths = Some(half_turns * 12u8).filter(Rational::is_integer)?;
        let twelfths = twelfths.numer().mod_u(24) as i32;
        let quarter_turns = Self::term(1, &[-1]).pow(twelfths / 6)?;
        if twelfths % 6 == 0 {
            return Some(quarter_turns);
        }
        let one_plus_i = Self::term(1, &[]).plus(Self::term(1, &[-1]));
        let rest = Self::term((1, 4), &[2, 3]).plus(Self::term((-1, 4), &[-1, 2]));
        let root = one_plus_i.times(&rest)?;
        root.pow(twelfths % 6)?.times(&quarter_turns)
    }

    fn of(formula: &Formula, steps: &mut u32) -> Option<Self> {
        *steps += 1;
        if *formula == Constant::Phi.into() {
            return Some(Self::term((1, 2), &[]).plus(Self::term((1, 2), &[5])));
        }
        match formula.step().filter(|_| *steps <= MAX_STEPS)? {
            Step::Rational(fraction) => Some(Self::term(fraction, &[])),
            Step::Unity(half_turns) => Self::unity(half_turns),
            Step::Conjugate(z) => Some(Self::of(&z, steps)?.flipped(&(-1).into())),
            Step::Sum(terms) => (terms.iter()).try_fold(Self::default(), |sum, term| {
                Some(sum.plus(Self::of(term, steps)?))
            }),
            Step::Product(factors) => factors
                .iter()
                .try_fold(Self::term(1, &[]), |product, (base, exponent)| {
                    product.times(&Self::of(base, steps)?.pow(*exponent)?)
                }),
            Step::Radical(square, 2) => {
                let root = Self::sqrt(Self::of(&square, steps)?.rational()?);
                // The step does not say which root it is.
                let ball = value(formula, 64).ok()?;
                match ball.re + &ball.im {
                    size if size.is_positive() => Some(root),
                    size if size.is_negative() => root.times(&Self::term(-1, &[])),
                    _ => None,
                }
            }
            _ => None,
        }
    }
}
