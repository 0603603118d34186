//! The independent logarithms in which those of the points are written.

mod part;
mod proof;
mod quadratic;
mod span;
mod subspace;

pub(crate) use part::Part;
pub(crate) use proof::Numbers;
pub(crate) use span::Span;
pub(crate) use subspace::{Fractions, SparseRow, Subspace, entry, primitive};

use std::collections::BTreeMap;
use std::sync::Arc;

use formula_mp::{Ball, ComplexBall, Formula, Function, Step};
use number_field::balls::{self, number, value};
use number_field::{Conjugates, Embeddings};
use rug::{Integer, Rational};

use crate::Error;
use crate::identities::points::tidied;

/// Primes up to this are split off an integer.
const MAX_PRIME: u32 = 10_000;
/// At most so many simple numbers are tried.
const MAX_HINTS: usize = 40;

/// log|y| for the real part, and arg y for the imaginary part.
pub(crate) struct Variable {
    pub part: Part,
    pub number: Arc<Conjugates>,
    pub formula: Formula,
}

/// log x = Σ exponents·(real variables) + i Σ exponents·(imaginary variables) + iπ·half_turns.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Logarithm {
    /// Those that are not zero, by ascending variable.
    pub exponents: Fractions,
    pub half_turns: Rational,
}

impl Variable {
    pub(crate) fn value(&self, bits: u32) -> Result<Ball, Error> {
        Ok(logarithm(self.part, &value(&self.formula, bits)?))
    }

    /// As it is written in an identity, where its number is `shown` so: a formula, and its divisor.
    pub(crate) fn written(&self, shown: &Formula) -> Result<(Formula, u32), Error> {
        Ok(match self.part {
            Part::Im => (shown.apply(Function::Arg), 1),
            Part::Re if value(&self.formula, 64)?.is_real() => (shown.apply(Function::Log), 1),
            Part::Re => match tidied(&(shown.clone() * shown.apply(Function::Conj))) {
                norm if norm.rational().is_some() => (norm.apply(Function::Log), 2),
                _ => (shown.apply(Function::Abs).apply(Function::Log), 1),
            },
        })
    }
}

pub(crate) fn logarithm(part: Part, z: &ComplexBall) -> Ball {
    match part {
        Part::Re => z.abs().ln(),
        Part::Im => z.arg(),
    }
}

/// The variables, and the logarithm of each generator. The relations behind those are proved.
pub(crate) fn variables(
    field: &mut Embeddings,
    generators: &[Formula],
) -> Result<(Vec<Variable>, Vec<Logarithm>), Error> {
    // A generator is turned to the right of the cut, and made large, so as to be a good variable.
    let (mut turned, mut large, mut logarithms) = (Vec::new(), Vec::new(), Vec::new());
    let mut is_real = true;
    for generator in generators {
        if let Some(Step::Unity(half_turns)) = generator.step() {
            turned.push(1.into());
            logarithms.push(Logarithm {
                exponents: Vec::new(),
                half_turns,
            });
            continue;
        }
        let rough = field.rough.enclose(generator)?;
        let is_left = rough.re.mid().is_sign_negative();
        let right = if is_left {
            -generator.clone()
        } else {
            generator.clone()
        };
        large.push(if *rough.abs().mid() < 1 {
            right.recip()
        } else {
            right.clone()
        });
        turned.push(right);
        logarithms.push(Logarithm {
            exponents: Vec::new(),
            half_turns: i32::from(is_left).into(),
        });
        is_real &= rough.is_real();
    }
    let mut simple = Vec::new();
    for generator in generators {
        if simple.len() < MAX_HINTS {
            add_simple_factors(generator, &mut simple)?;
        }
    }
    simple.truncate(MAX_HINTS);

    // Simple numbers serve only if they span no more than the generators do.
    let mut sizes = Basis::find(field, Part::Re, &simple, &turned)?;
    let rows = sizes.rows.iter().cloned().map(primitive);
    if Subspace::kernel(sizes.variables.len(), rows)?.dimension() > 0 {
        sizes = Basis::find(field, Part::Re, &large, &turned)?;
    }
    let mut variables = sizes.variables;
    for (logarithm, row) in logarithms.iter_mut().zip(sizes.rows) {
        logarithm.exponents = row;
    }
    if !is_real {
        let angles = Basis::find(field, Part::Im, &[], &turned)?;
        let first = variables.len();
        variables.extend(angles.variables);
        let rows = angles.rows.into_iter().zip(angles.half_turns);
        for (logarithm, (row, half_turns)) in logarithms.iter_mut().zip(rows) {
            logarithm
                .exponents
                .extend(row.into_iter().map(|(j, e)| (first + j, e)));
            logarithm.half_turns += half_turns;
        }
    }
    Ok((variables, logarithms))
}

/// The primes, roots and other positive real numbers above 1 of whose powers a formula is made.
fn add_simple_factors(formula: &Formula, found: &mut Vec<Formula>) -> Result<(), Error> {
    let mut add = |formula: Formula| found.extend((!found.contains(&formula)).then_some(formula));
    if let Some((re, im)) = formula.exact() {
        let (above, below) = (re.square() + im.square()).into_numer_denom();
        for (prime, _) in small_primes(above * below).0 {
            add(Integer::from(prime).into());
        }
        return Ok(());
    }
    match formula.step() {
        Some(Step::Product(factors)) if factors.len() > 1 || factors[0].1 != 1 => {
            for (factor, _) in &factors {
                add_simple_factors(factor, found)?;
            }
        }
        Some(Step::Radical(part, _) | Step::Conjugate(part)) => add_simple_factors(&part, found)?,
        _ => match value(formula, 64)? {
            z if z.is_real() && z.re.is_positive() && *z.re.mid() > 1 => add(formula.clone()),
            z if z.is_real() && z.re.is_positive() => add(formula.recip()),
            _ => {}
        },
    }
    Ok(())
}

/// The variables of one part, and for each generator its exponents and its multiple of π.
struct Basis {
    variables: Vec<Variable>,
    rows: Vec<Fractions>,
    half_turns: Vec<Rational>,
}

impl Basis {
    /// Takes the variables from `preferred` where it can, and otherwise from the `generators`.
    fn find(
        field: &mut Embeddings,
        part: Part,
        preferred: &[Formula],
        generators: &[Formula],
    ) -> Result<Self, Error> {
        let formulas = [preferred, generators].concat();
        let numbers = formulas.iter().map(|formula| field.conjugates(formula));
        let numbers = numbers.collect::<Result<Vec<_>, _>>()?;
        let values = |bits| Ok(balls::values(&formulas, bits)?);
        let proof = Numbers {
            degree: field.degree(),
            heights: numbers.iter().map(|number| number.height()).collect(),
            values: &values,
        };
        let logarithms = |bits| Ok(values(bits)?.iter().map(|z| logarithm(part, z)).collect());
        let found = match Span::exactly(part, &formulas)? {
            Some(span) => span,
            None => Span::of_logarithms(part, &proof, logarithms, preferred.len().max(2))?,
        };
        // With the imaginary part, π comes first.
        let offset = part as usize;
        let mut basis = Self {
            variables: Vec::new(),
            rows: vec![Vec::new(); generators.len()],
            half_turns: vec![Rational::new(); generators.len()],
        };
        let columns = Vec::from_iter(0..generators.len());
        for (position, shares) in found.into_forms(offset + preferred.len(), &columns) {
            if position < offset {
                for (generator, share) in shares {
                    basis.half_turns[generator] = share;
                }
            } else if !shares.is_empty() {
                for (generator, share) in shares {
                    basis.rows[generator].push((basis.variables.len(), share));
                }
                basis.variables.push(Variable {
                    part,
                    number: numbers[position - offset].clone(),
                    formula: formulas[position - offset].clone(),
                });
            }
        }
        Ok(basis)
    }
}

impl Logarithm {
    /// That of ∏ generators[g]^e, with the argument between −π and π if the variables were zero.
    pub(crate) fn of_product(generators: &[Self], exponents: &[(usize, i32)]) -> Self {
        let (mut sums, mut half_turns) = (BTreeMap::<usize, Rational>::new(), Rational::new());
        for &(generator, power) in exponents {
            let term = &generators[generator];
            for (j, exponent) in &term.exponents {
                *sums.entry(*j).or_default() += exponent.clone() * power;
            }
            half_turns += term.half_turns.clone() * power;
        }
        let exponents = sums.into_iter().filter(|(_, sum)| *sum != 0).collect();
        Self {
            exponents,
            half_turns,
        }
        .reduced()
    }

    /// With the multiple of π from 0 to below 2.
    fn reduced(mut self) -> Self {
        self.half_turns = (self.half_turns / 2u8).rem_floor() * 2u8;
        self
    }

    pub(crate) fn conjugate(&self, variables: &[Variable]) -> Self {
        let flip = |(j, e): &(usize, Rational)| match variables[*j].part {
            Part::Re => (*j, e.clone()),
            Part::Im => (*j, -e.clone()),
        };
        let exponents = self.exponents.iter().map(flip).collect();
        Self {
            exponents,
            half_turns: -self.half_turns.clone(),
        }
        .reduced()
    }

    /// Whether no variable of this part occurs.
    pub(crate) fn lacks(&self, part: Part, variables: &[Variable]) -> bool {
        self.exponents
            .iter()
            .all(|(j, _)| variables[*j].part != part)
    }

    /// Whether its first exponent is negative. Of a number and its inverse, that holds for just one.
    pub(crate) fn is_backward(&self) -> bool {
        self.exponents.first().is_some_and(|(_, e)| *e < 0)
    }

    /// The logarithm without its multiple of iπ, given the values of the variables.
    pub(crate) fn lambda(
        exponents: &[(usize, Rational)],
        variables: &[Variable],
        values: &[Ball],
        bits: u32,
    ) -> ComplexBall {
        let mut parts = [number(0, bits), number(0, bits)];
        for (j, e) in exponents {
            let sum = &mut parts[variables[*j].part as usize];
            *sum += &values[*j] * number(e, bits);
        }
        let [re, im] = parts;
        ComplexBall { re, im }
    }
}

/// The small primes of a positive integer with their exponents, and what is left.
pub(crate) fn small_primes(mut rest: Integer) -> (Vec<(u32, u32)>, Integer) {
    let mut primes = Vec::new();
    for prime in 2..MAX_PRIME {
        if rest < prime * prime {
            // What is left is 1 or a prime.
            if let Some(last @ 2..MAX_PRIME) = rest.to_u32() {
                primes.push((last, 1));
                rest = 1.into();
            }
            break;
        }
        if rest.is_divisible_u(prime) {
            primes.push((prime, rest.remove_factor_mut(&prime.into())));
        }
    }
    (primes, rest)
}
