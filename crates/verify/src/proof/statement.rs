//! What an equation says, once the linear relations among its logarithms and among its coefficients
//! are taken into account.

use std::collections::{BTreeMap, BTreeSet};

use formula_mp::{Equation, Formula};
use polylog_mp::rug::{Integer, Rational};

use super::derivatives::Calculus;
use super::elimination::{Combination, Work, add, eliminate};
use super::error::require;
use super::expansion::{Expander, Expansion, Factor, I, I_PI, ONE, TOO_HIGH};
use super::{Part, ProofError};
use crate::limits::MAX_PROOF_WEIGHT;

/// An equation's left side minus its right side, as a sum of [`Part`]s.
///
/// ```
/// let mut statement = verify::proof::Statement::new(&"Li(2, 1/4) = 2*Li(2, 1/2) + 2*Li(2, -1/2)".parse()?)?;
/// assert!(!statement.parts()?[0].is_integrable);
/// for relation in ["log(1/4) = 2*log(1/2)", "log(3/4) = log(1/2) + log(3/2)"] {
///     statement.take_in(&relation.parse()?)?;
/// }
/// assert!(statement.parts()?[0].is_integrable);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Statement {
    pub(super) symbols: Expander,
    difference: Expansion,
    among_logs: Vec<Combination<usize>>,
    among_coefficients: Vec<Combination<usize>>,
}

/// The highest order of a polylogarithm or an L-value in an equation, and at least 2. Nothing is
/// multiplied out or evaluated.
///
/// ```
/// assert_eq!(verify::proof::order(&"Li(17, 1/2) = Cl(3, 1)".parse()?), 17);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn order(equation: &Equation) -> u32 {
    let polylogs = [&equation.left, &equation.right].map(Formula::polylogs);
    let orders = polylogs.iter().flatten().map(|polylog| polylog.0);
    orders.fold(2, i32::max).unsigned_abs()
}

/// The weight to which a part with these factors is brought, by a power of iπ.
fn weight<'a>(factors: impl Iterator<Item = &'a Factor>) -> u32 {
    factors.map(Factor::weight).fold(2, u32::max)
}

impl Statement {
    /// # Errors
    /// If the equation is of another kind, has no value, or is one for which there is no method.
    pub fn new(equation: &Equation) -> Result<Self, ProofError> {
        if order(equation) > MAX_PROOF_WEIGHT {
            return Err(TOO_HIGH);
        }
        let mut symbols = Expander::new()?;
        let mut this = Self {
            difference: symbols.expand(&(equation.left.clone() - equation.right.clone()))?,
            symbols,
            among_logs: Vec::new(),
            among_coefficients: Vec::new(),
        };
        // A relation names a logarithm by its formula, and a few formulas expand to other logarithms:
        // log|z| to (log z + conj log z)/2, and conj log(−1) to −iπ. Such a one is tied to those.
        let mut log = 0;
        while let Some(symbol) = this.symbols.logs.get(log) {
            let itself = Equation {
                left: symbol.value.clone(),
                right: 0.into(),
            };
            let [mut logs, numbers] = this.linear_forms(&itself)?;
            add(&mut logs, log, (-1).into());
            if !logs.is_empty() {
                this.prove(logs, numbers)?;
            }
            log += 1;
        }
        Ok(this)
    }

    /// The highest weight of a term without its power of π, and at least 2. A logarithm has the weight 1,
    /// and Li_n has n. Above 2, a proof takes [functional equations](super::Method::FunctionalEquations).
    pub fn weight(&self) -> u32 {
        weight(self.difference.keys().map(|monomial| &monomial.factor))
    }

    /// Its logarithms, of which iπ is the first.
    pub fn logarithms(&self) -> Vec<Formula> {
        self.symbols
            .logs
            .iter()
            .map(|log| log.value.clone())
            .collect()
    }

    /// Its algebraic coefficients: 1, i, and those others that do not cancel as they stand.
    pub fn coefficients(&self) -> Vec<Formula> {
        let used = self.difference.keys().map(|monomial| monomial.coefficient);
        let used = BTreeSet::from_iter(used.chain([ONE, I]));
        let value = |symbol: usize| self.symbols.coefficients[symbol].value.clone();
        used.into_iter().map(value).collect()
    }

    /// The points of its polylogarithms, also of those that cancel.
    pub fn points(&self) -> Vec<Formula> {
        let points = self.symbols.points.iter();
        points.map(|point| point.z.clone()).collect()
    }

    /// Proves a rational linear relation among logarithms, or among algebraic numbers, and uses it
    /// from now on.
    ///
    /// # Errors
    /// If it is false, or is no such relation.
    pub fn take_in(&mut self, relation: &Equation) -> Result<(), ProofError> {
        let [logs, numbers] = self.linear_forms(relation)?;
        self.prove(logs, numbers)
    }

    /// The left side minus the right side, as a form in the logarithms plus one in the coefficients.
    fn linear_forms(&mut self, relation: &Equation) -> Result<[Combination<usize>; 2], ProofError> {
        let (mut logs, mut numbers) = (Combination::new(), Combination::new());
        // Term by term, since an algebraic sum would be expanded as a single number.
        for (sign, side) in [(1, &relation.left), (-1, &relation.right)] {
            for (multiple, term) in side.linear_terms() {
                for (monomial, c) in self.symbols.expand(&term)? {
                    let c = c * &multiple * sign;
                    let Factor {
                        polylog,
                        logs: factors,
                    } = monomial.factor;
                    match (monomial.coefficient, monomial.weight, polylog, &factors[..]) {
                        (ONE, 1, None, []) => add(&mut logs, I_PI, c),
                        (ONE, 1, None, &[log]) => add(&mut logs, log, c),
                        (number, 0, None, []) => add(&mut numbers, number, c),
                        _ => return Err(ProofError::Fails("a relation is not linear")),
                    }
                }
            }
        }
        Ok([logs, numbers])
    }

    /// Proves that both forms are zero, and keeps them.
    fn prove(
        &mut self,
        logs: Combination<usize>,
        numbers: Combination<usize>,
    ) -> Result<(), ProofError> {
        let symbols = &mut self.symbols;

        let term = |(&number, c): (&usize, &Rational)| {
            (c.clone(), symbols.coefficients[number].value.clone())
        };
        let sum = Formula::combination(numbers.iter().map(term));
        require(
            symbols.zero.are_equal(&sum, &0.into())?,
            "a relation among numbers is false",
        )?;

        // Σ n·log u is zero if ∏ u^n = 1 and it is nearer to zero than 2π.
        let scale = common_denominator(logs.values());
        let (mut sum, mut sides) = (Vec::new(), [Vec::new(), Vec::new()]);
        for (&log, c) in &logs {
            let (log, n) = (&symbols.logs[log], c.clone() * &scale);
            let power = n
                .numer()
                .to_i32()
                .ok_or(ProofError::TooLarge("an exponent"))?;
            sides[usize::from(power < 0)].push(log.algebraic.pow(power.unsigned_abs()));
            sum.push((n, log.value.clone()));
        }
        let [above, below] = sides.map(Formula::product);
        let is_small = Formula::combination(sum)
            .enclose_to_places(1)?
            .im
            .abs_bound()
            < 6;
        require(
            is_small && symbols.zero.are_equal(&above, &below)?,
            "a relation among logarithms is false",
        )?;

        self.among_coefficients.push(numbers);
        self.among_logs.push(logs);
        Ok(())
    }

    /// One part for each weight, and for each coefficient that the relations leave free. After each
    /// comes a basis of its derivatives of each weight down to 2.
    ///
    /// # Errors
    /// If they are past the limits.
    pub fn parts(&self) -> Result<Vec<Part>, ProofError> {
        let count = self.symbols.coefficients.len();
        let coefficients = eliminate(count, &self.among_coefficients, |symbol| symbol);
        let mut sums: BTreeMap<_, Combination<Factor>> = BTreeMap::new();
        for (monomial, c) in &self.difference {
            for (&free, d) in &coefficients[monomial.coefficient] {
                let sum = sums.entry((free, monomial.weight)).or_default();
                add(sum, monomial.factor.clone(), c.clone() * d);
            }
        }
        let (mut parts, work) = (Vec::new(), Work::default());
        for ((free, total), sum) in sums.into_iter().filter(|(_, sum)| !sum.is_empty()) {
            let weight = weight(sum.keys());
            let power = self.symbols.logs[I_PI]
                .value
                .pow(total - weight.cast_signed());
            let factor = self.symbols.coefficients[free].value.clone() * power;
            let (calculus, delta) =
                Calculus::new(&self.symbols, &self.among_logs, &sum, weight, &work)?;
            calculus.add_parts(delta, factor, weight, &mut parts)?;
        }
        Ok(parts)
    }
}

pub(super) fn common_denominator<'a>(fractions: impl Iterator<Item = &'a Rational>) -> Integer {
    fractions.fold(Integer::from(1), |lcm, fraction| lcm.lcm(fraction.denom()))
}
