//! A formula as a sum of monomials in logarithms, polylogarithms and algebraic coefficients.
//!
//! Every rule here is an exact identity, whatever the branches are. A *logarithm* is any number whose
//! exponential is algebraic, and it is known by its value.

use std::collections::HashMap;

use formula_mp::{ComplexBall, Constant, Definition, Formula, Function, Step};
use polylog_mp::rug::{Integer, Rational};

use super::ProofError;
use super::disguise::Disguises;
use super::elimination::{Combination, add};
use super::zero::ZeroTest;
use crate::limits::{MAX_MONOMIALS, MAX_PI_POWER, MAX_PROOF_WEIGHT, MAX_SYMBOLS};

/// The position of iπ among the logarithms, and those of 1 and i among the coefficients.
pub(super) const I_PI: usize = 0;
pub(super) const ONE: usize = 0;
pub(super) const I: usize = 1;

/// Why there is no method for an equation past [`MAX_PROOF_WEIGHT`].
pub(super) const TOO_HIGH: ProofError = ProofError::NoMethod("an order above 20");

/// coefficient · factor, times the power of iπ that makes up the weight. The factor has no iπ.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Monomial {
    pub coefficient: usize,
    pub weight: i32,
    pub factor: Factor,
}

/// At most one polylogarithm, times some logarithms.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Factor {
    pub polylog: Option<Polylog>,
    /// In rising order.
    pub logs: Vec<usize>,
}

/// Li_`order`, of order 2 or more, at one of the [points](Expander::points). With none it is ζ(`order`), for an odd order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Polylog {
    pub order: u32,
    pub point: Option<usize>,
}

impl Factor {
    pub(super) fn new(polylog: Option<Polylog>, logs: impl IntoIterator<Item = usize>) -> Self {
        let mut logs = Vec::from_iter(logs);
        logs.sort_unstable();
        Self { polylog, logs }
    }

    pub(super) fn weight(&self) -> u32 {
        self.polylog.map_or(0, |polylog| polylog.order) + self.logs.len() as u32
    }

    fn without_i_pi(mut self) -> Self {
        self.logs.retain(|&log| log != I_PI);
        self
    }
}

pub(super) type Expansion = Combination<Monomial>;

/// A logarithm or a coefficient, which is known by an algebraic number: its exponential, or itself.
#[derive(Clone, Debug)]
pub(super) struct Symbol {
    pub value: Formula,
    pub algebraic: Formula,
    ball: ComplexBall,
}

/// A number z ≠ 0, 1. On the cut it has a side, from which each Li_n(z) and log(1 − z) are limits.
#[derive(Clone, Debug)]
pub(super) struct Point {
    pub z: Formula,
    /// Li_n(z) is the principal value at this number, or else the complex conjugate of that.
    argument: Formula,
    is_conjugate: bool,
    /// A logarithm of ±z, and that of 1 − z.
    pub logs: [usize; 2],
}

impl Point {
    pub(super) fn polylog(&self, order: u32) -> Formula {
        let value = self.argument.polylog(order.cast_signed());
        if self.is_conjugate {
            value.apply(Function::Conj)
        } else {
            value
        }
    }
}

#[derive(Debug)]
pub(super) struct Expander {
    pub logs: Vec<Symbol>,
    pub coefficients: Vec<Symbol>,
    pub points: Vec<Point>,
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
pub(super) const PLAIN: Factor = Factor {
    polylog: None,
    logs: Vec::new(),
};

impl Expander {
    pub(super) fn new() -> Result<Self, ProofError> {
        let mut this = Self {
            logs: Vec::new(),
            coefficients: Vec::new(),
            points: Vec::new(),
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
                let log = monomial(ONE, 1, Factor::new(None, [log]).without_i_pi(), 1);
                let reciprocal = self.number(&factor.pow(-1))?;
                self.multiply(&reciprocal, &log)?.ok_or_else(refusal)?
            }
            (Some(Definition::Polylogarithm(order, point)), _) if point.is_algebraic() => {
                self.polylog(order, point)?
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

    fn polylog(&mut self, order: u32, point: Formula) -> Result<Expansion, ProofError> {
        if order > MAX_PROOF_WEIGHT {
            return Err(TOO_HIGH);
        }
        let weight = order.cast_signed();
        let at = |point| {
            monomial(
                ONE,
                weight,
                Factor::new(Some(Polylog { order, point }), []),
                1,
            )
        };
        if self.zero.are_equal(&point, &0.into())? {
            return Ok(Expansion::new());
        }
        if self.zero.are_equal(&point, &1.into())? {
            if order % 2 == 1 {
                return Ok(at(None));
            }
            // ζ(n) = −B_n·(2πi)^n/(2·n!).
            let multiple = -polylog_mp::bernoulli(order) << (order - 1);
            let factorial = Integer::from(Integer::factorial(order));
            return Ok(monomial(ONE, weight, PLAIN, multiple / factorial));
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
        Ok(at(Some(self.point(Point {
            z: self.disguises.as_written(&point),
            argument: point,
            is_conjugate: false,
            logs,
        }))))
    }

    /// The position of a point. The logarithm of 1 − z settles both z and the side of the cut.
    fn point(&mut self, point: Point) -> usize {
        let is_same = |known: &Point| known.logs[1] == point.logs[1];
        self.points.iter().position(is_same).unwrap_or_else(|| {
            self.points.push(point);
            self.points.len() - 1
        })
    }

    /// `None` if it has too high a power of π, or divides by anything but a number or a power of π.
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

    /// `None` if a product has too high a power of π.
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
            if a.factor.polylog.is_some() && b.factor.polylog.is_some() {
                return Err(ProofError::NoMethod("a product of two polylogarithms"));
            }
            let logs = a.factor.logs.iter().chain(&b.factor.logs).copied();
            let factor = Factor::new(a.factor.polylog.or(b.factor.polylog), logs);
            if factor.weight() > MAX_PROOF_WEIGHT {
                return Err(TOO_HIGH);
            }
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
                        factor: factor.clone(),
                    },
                    e * c * d,
                );
            }
        }
        Ok(Some(product))
    }

    fn conjugate(&mut self, original: Monomial) -> Result<Expansion, ProofError> {
        let mut polylog = original.factor.polylog;
        if let Some(Polylog {
            point: Some(position),
            ..
        }) = &mut polylog
        {
            let point = self.points[*position].clone();
            let conjugate = Point {
                z: self.conjugate_of(&point.z)?,
                argument: point.argument,
                is_conjugate: !point.is_conjugate,
                logs: [
                    self.conjugate_log(point.logs[0])?,
                    self.conjugate_log(point.logs[1])?,
                ],
            };
            *position = self.point(conjugate);
        }
        let logs = original
            .factor
            .logs
            .iter()
            .map(|&log| self.conjugate_log(log));
        let factor = Factor::new(polylog, logs.collect::<Result<Vec<_>, _>>()?).without_i_pi();
        // The rest of the weight is a power of iπ.
        let sign = if (original.weight - original.factor.weight().cast_signed()) % 2 == 0 {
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
