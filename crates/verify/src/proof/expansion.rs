//! A formula as a sum of monomials in logarithms, dilogarithms and algebraic coefficients.
//!
//! Every rule here is an exact identity, whatever the branches are. A *logarithm* is any number whose
//! exponential is algebraic, and it is known by its value.

use std::collections::HashMap;

use formula_mp::{ComplexBall, Constant, Definition, Formula, Function, Step};
use polylog_mp::rug::Rational;

use super::ProofError;
use super::disguise::Disguises;
use super::elimination::{Combination, add};
use super::zero::ZeroTest;
use crate::limits::{MAX_MONOMIALS, MAX_PI_POWER, MAX_SYMBOLS};

/// The position of iπ among the logarithms, and those of 1 and i among the coefficients.
pub(super) const I_PI: usize = 0;
pub(super) const ONE: usize = 0;
pub(super) const I: usize = 1;

/// coefficient · (iπ)^(weight − 2) · factor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Monomial {
    pub coefficient: usize,
    pub weight: i32,
    pub factor: Factor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Factor {
    /// The product of two logarithms, the lower first. Either may be iπ.
    Logs(usize, usize),
    Dilog(usize),
}

pub(super) type Expansion = Combination<Monomial>;

/// A logarithm or a coefficient, which is known by an algebraic number: its exponential, or itself.
#[derive(Clone, Debug)]
pub(super) struct Symbol {
    pub value: Formula,
    pub algebraic: Formula,
    ball: ComplexBall,
}

/// Li₂(point) on its principal branch. On the cut, it and log(1 − point) are limits from one side.
#[derive(Clone, Debug)]
pub(super) struct Dilog {
    pub value: Formula,
    pub point: Formula,
    /// A logarithm of ±point, and that of 1 − point.
    pub logs: [usize; 2],
}

#[derive(Debug)]
pub(super) struct Expander {
    pub logs: Vec<Symbol>,
    pub coefficients: Vec<Symbol>,
    pub dilogs: Vec<Dilog>,
    pub zero: ZeroTest,
    pub disguises: Disguises,
    known: HashMap<Formula, Expansion>,
}

fn monomial(coefficient: usize, weight: i32, factor: Factor, c: impl Into<Rational>) -> Expansion {
    let mut expansion = Expansion::new();
    add(
        &mut expansion,
        Monomial {
            coefficient,
            weight,
            factor,
        },
        c.into(),
    );
    expansion
}

/// The factor of a monomial that has no logarithm but iπ.
pub(super) const PLAIN: Factor = Factor::Logs(I_PI, I_PI);

impl Expander {
    pub(super) fn new() -> Result<Self, ProofError> {
        let mut this = Self {
            logs: Vec::new(),
            coefficients: Vec::new(),
            dilogs: Vec::new(),
            zero: ZeroTest::new()?,
            disguises: Disguises::default(),
            known: HashMap::new(),
        };
        let i = Formula::from(Constant::I);
        this.log(i.clone() * Constant::Pi.into(), (-1).into())?;
        for number in [1.into(), i] {
            position(
                &mut this.coefficients,
                number.clone(),
                number,
                &mut this.zero,
            )?;
        }
        Ok(this)
    }

    pub(super) fn expand(&mut self, formula: &Formula) -> Result<Expansion, ProofError> {
        let formula = &self.disguises.remove(formula, &mut self.zero);
        if let Some(known) = self.known.get(formula) {
            return Ok(known.clone());
        }
        let refusal = || ProofError::Kind(formula.excerpt());
        let expansion = match (formula.definition(), formula.step()) {
            (Some(Definition::Same(same)), _) => self.expand(&same)?,
            (
                Some(Definition::Logarithm {
                    factor,
                    exponential,
                }),
                _,
            ) if exponential.is_algebraic() => {
                let log = self.log(factor.clone() * formula.clone(), exponential)?;
                let log = monomial(ONE, 1, Factor::Logs(I_PI, log), 1);
                let reciprocal = self.number(&factor.pow(-1))?;
                self.multiply(&reciprocal, &log)?.ok_or_else(refusal)?
            }
            (Some(Definition::Dilogarithm(point)), _) if point.is_algebraic() => {
                self.dilog(point)?
            }
            _ if formula.is_algebraic() => self.number(formula)?,
            (_, Some(Step::Sum(terms))) => {
                let mut sum = Expansion::new();
                for term in &terms {
                    for (monomial, c) in self.expand(term)? {
                        add(&mut sum, monomial, c);
                    }
                }
                sum
            }
            (_, Some(Step::Product(factors))) => {
                let mut product = monomial(ONE, 0, PLAIN, 1);
                for (factor, exponent) in &factors {
                    let power = self.power(factor, *exponent)?.ok_or_else(refusal)?;
                    product = self.multiply(&product, &power)?.ok_or_else(refusal)?;
                }
                product
            }
            (_, Some(Step::Conjugate(part))) => {
                let mut sum = Expansion::new();
                for (monomial, c) in self.expand(&part)? {
                    for (conjugate, d) in self.conjugate(monomial)? {
                        add(&mut sum, conjugate, d * &c);
                    }
                }
                sum
            }
            _ => return Err(refusal()),
        };
        self.known.insert(formula.clone(), expansion.clone());
        Ok(expansion)
    }

    /// An algebraic number.
    fn number(&mut self, number: &Formula) -> Result<Expansion, ProofError> {
        if let Some((re, im)) = number.exact() {
            let mut sum = monomial(ONE, 0, PLAIN, re);
            sum.extend(monomial(I, 0, PLAIN, im));
            return Ok(sum);
        }
        let symbol = position(
            &mut self.coefficients,
            number.clone(),
            number.clone(),
            &mut self.zero,
        )?;
        Ok(monomial(symbol, 0, PLAIN, 1))
    }

    fn log(&mut self, value: Formula, exponential: Formula) -> Result<usize, ProofError> {
        position(&mut self.logs, value, exponential, &mut self.zero)
    }

    fn dilog(&mut self, point: Formula) -> Result<Expansion, ProofError> {
        if self.zero.are_equal(&point, &0.into())? {
            return Ok(Expansion::new());
        }
        if self.zero.are_equal(&point, &1.into())? {
            return Ok(monomial(ONE, 2, PLAIN, (-1, 6)));
        }
        let complement = Formula::from(1) - point.clone();
        // The logarithm of the point matters only up to iπ, and this one is far from its cut.
        let is_left = self.zero.rough(&point)?.re.is_negative();
        let turned = if is_left {
            -point.clone()
        } else {
            point.clone()
        };
        let logs = [
            self.log(turned.apply(Function::Log), turned)?,
            self.log(complement.apply(Function::Log), complement)?,
        ];
        let (value, point) = (point.polylog(2), self.disguises.as_written(&point));
        Ok(monomial(
            ONE,
            2,
            self.dilog_factor(Dilog { value, point, logs }),
            1,
        ))
    }

    fn dilog_factor(&mut self, dilog: Dilog) -> Factor {
        // The logarithm of 1 − z settles both z and the side of the cut.
        let known = self
            .dilogs
            .iter()
            .position(|known| known.logs[1] == dilog.logs[1]);
        Factor::Dilog(known.unwrap_or_else(|| {
            self.dilogs.push(dilog);
            self.dilogs.len() - 1
        }))
    }

    /// `None` if it has too many logarithms, or divides by anything but a number or a power of π.
    fn power(&mut self, base: &Formula, exponent: i32) -> Result<Option<Expansion>, ProofError> {
        if base.is_algebraic() {
            return self.number(&base.pow(exponent)).map(Some);
        }
        let mut base = self.expand(base)?;
        if exponent < 0 {
            let Some((divisor, c)) = base.pop_first().filter(|_| base.is_empty()) else {
                return Ok(None);
            };
            let number = Formula::from(c) * self.coefficients[divisor.coefficient].value.clone();
            let reciprocal = self.number(&number.pow(-1))?;
            match self.multiply(&reciprocal, &monomial(ONE, -divisor.weight, PLAIN, 1))? {
                Some(reciprocal) if divisor.factor == PLAIN => base = reciprocal,
                _ => return Ok(None),
            }
        }
        let mut power =
            Some(monomial(ONE, 0, PLAIN, 1)).filter(|_| exponent.unsigned_abs() <= MAX_PI_POWER);
        for _ in 0..exponent.unsigned_abs() {
            let Some(lower) = power else { break };
            power = self.multiply(&lower, &base)?;
        }
        Ok(power)
    }

    /// `None` if a product has too many logarithms, or too high a power of π.
    fn multiply(
        &mut self,
        left: &Expansion,
        right: &Expansion,
    ) -> Result<Option<Expansion>, ProofError> {
        if left.len() * right.len() > MAX_MONOMIALS {
            return Err(ProofError::TooLarge("a product of sums"));
        }
        let mut product = Expansion::new();
        for ((a, c), (b, d)) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
            let factor = match (a.factor, b.factor) {
                (PLAIN, factor) | (factor, PLAIN) => factor,
                (Factor::Logs(I_PI, u), Factor::Logs(I_PI, v)) => Factor::Logs(u.min(v), u.max(v)),
                _ => return Ok(None),
            };
            let weight = a.weight + b.weight;
            if weight.unsigned_abs() > MAX_PI_POWER {
                return Ok(None);
            }
            let number = match (a.coefficient, b.coefficient) {
                (ONE, other) | (other, ONE) => monomial(other, 0, PLAIN, 1),
                (I, I) => monomial(ONE, 0, PLAIN, -1),
                (u, v) => {
                    let [u, v] = [u, v].map(|symbol| self.coefficients[symbol].value.clone());
                    self.number(&(u * v))?
                }
            };
            for (Monomial { coefficient, .. }, e) in number {
                add(
                    &mut product,
                    Monomial {
                        coefficient,
                        weight,
                        factor,
                    },
                    e * c * d,
                );
            }
        }
        Ok(Some(product))
    }

    fn conjugate(&mut self, original: Monomial) -> Result<Expansion, ProofError> {
        let (factor, depth) = match original.factor {
            Factor::Logs(u, v) => {
                let depth = i32::from(u != I_PI) + i32::from(v != I_PI);
                let [u, v] = [u, v].map(|log| {
                    if log == I_PI {
                        Ok(I_PI)
                    } else {
                        self.conjugate_log(log)
                    }
                });
                let (u, v) = (u?, v?);
                (Factor::Logs(u.min(v), u.max(v)), depth)
            }
            Factor::Dilog(dilog) => {
                let Dilog { value, point, logs } = self.dilogs[dilog].clone();
                let conjugate = Dilog {
                    value: value.apply(Function::Conj),
                    point: self.conjugate_of(&point)?,
                    logs: [self.conjugate_log(logs[0])?, self.conjugate_log(logs[1])?],
                };
                (self.dilog_factor(conjugate), 2)
            }
        };
        // The rest of the weight is a power of iπ.
        let sign = if (original.weight - depth) % 2 == 0 {
            1
        } else {
            -1
        };
        let coefficient =
            self.conjugate_of(&self.coefficients[original.coefficient].value.clone())?;
        let coefficient = self.number(&coefficient)?;
        let product = self.multiply(&coefficient, &monomial(ONE, original.weight, factor, sign))?;
        Ok(product.expect("a number times a monomial has its logarithms and its weight"))
    }

    fn conjugate_log(&mut self, log: usize) -> Result<usize, ProofError> {
        let Symbol {
            value, algebraic, ..
        } = self.logs[log].clone();
        let (value, exponential) = (self.conjugate_of(&value)?, self.conjugate_of(&algebraic)?);
        self.log(value, exponential)
    }

    fn conjugate_of(&mut self, formula: &Formula) -> Result<Formula, ProofError> {
        let is_real = self.zero.rough(formula)?.is_real();
        Ok(if is_real {
            formula.clone()
        } else {
            formula.conjugate()
        })
    }
}

/// The position of a symbol, which is added unless one is proved to have the same value. Two
/// logarithms of one number are equal if they are nearer than 2π.
fn position(
    symbols: &mut Vec<Symbol>,
    value: Formula,
    algebraic: Formula,
    zero: &mut ZeroTest,
) -> Result<usize, ProofError> {
    let ball = zero.rough(&value)?;
    for (position, known) in symbols.iter().enumerate() {
        let gap = &known.ball - &ball;
        let is_near = gap.contains_zero() && gap.im.abs_bound() < 6;
        if known.value == value || is_near && zero.are_equal(&known.algebraic, &algebraic)? {
            return Ok(position);
        }
    }
    if symbols.len() == MAX_SYMBOLS {
        return Err(ProofError::TooLarge(
            "the number of logarithms or of coefficients",
        ));
    }
    symbols.push(Symbol {
        value,
        algebraic,
        ball,
    });
    Ok(symbols.len() - 1)
}
