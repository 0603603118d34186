//! What an equation says, once the linear relations among its logarithms and among its coefficients
//! are taken into account.

use std::collections::{BTreeMap, BTreeSet};

use formula_mp::{Equation, Formula};
use polylog_mp::rug::{Integer, Rational};

use super::ProofError;
use super::elimination::{Combination, add, eliminate};
use super::error::require;
use super::expansion::{Expander, Expansion, Factor, I, I_PI, ONE, PLAIN};

/// An equation's left side minus its right side, as a sum of [`Part`]s.
///
/// ```
/// let mut statement = verify::proof::Statement::new(&"Li(2, 1/4) = 2*Li(2, 1/2) + 2*Li(2, -1/2)".parse()?)?;
/// assert!(!statement.parts()[0].is_integrable);
/// for relation in ["log(1/4) = 2*log(1/2)", "log(3/4) = log(1/2) + log(3/2)"] {
///     statement.take_in(&relation.parse()?)?;
/// }
/// assert!(statement.parts()[0].is_integrable);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Statement {
    pub(super) symbols: Expander,
    difference: Expansion,
    among_logs: Vec<Combination<usize>>,
    among_coefficients: Vec<Combination<usize>>,
}

/// `factor` · (Σ c·Li₂(z) + Q), where Q is a quadratic form in logarithms. The c and the coefficients
/// of Q are fractions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Part {
    /// An algebraic number times a power of iπ.
    pub factor: Formula,
    /// Each c and z. No z is 0 or 1.
    pub terms: Vec<(Rational, Formula)>,
    /// Σ c·Li₂(z) + Q.
    pub value: Formula,
    /// Whether the formal derivative of the value is zero. Then Q is written in iπ and logarithms of
    /// the z and the 1 − z alone.
    pub is_integrable: bool,
    /// The common denominator of the c and the coefficients of Q.
    pub denominator: Integer,
}

impl Statement {
    /// # Errors
    /// If the equation is of another kind, or has no value.
    pub fn new(equation: &Equation) -> Result<Self, ProofError> {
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

    /// The points of its dilogarithms, also of those that cancel.
    pub fn points(&self) -> Vec<Formula> {
        let dilogs = self.symbols.dilogs.iter();
        dilogs.map(|dilog| dilog.point.clone()).collect()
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
                    match (monomial.coefficient, monomial.weight, monomial.factor) {
                        (ONE, 1, Factor::Logs(I_PI, log)) => add(&mut logs, log, c),
                        (number, 0, PLAIN) => add(&mut numbers, number, c),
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

    /// One part for each weight, and for each coefficient that the relations leave free.
    pub fn parts(&self) -> Vec<Part> {
        let count = self.symbols.coefficients.len();
        let coefficients = eliminate(count, &self.among_coefficients, |symbol| symbol);
        let mut sums: BTreeMap<_, Combination<Factor>> = BTreeMap::new();
        for (monomial, c) in &self.difference {
            for (&free, d) in &coefficients[monomial.coefficient] {
                let sum = sums.entry((free, monomial.weight)).or_default();
                add(sum, monomial.factor, c.clone() * d);
            }
        }
        let part = |((free, weight), sum): ((usize, i32), Combination<Factor>)| {
            let power = self.symbols.logs[I_PI].value.pow(weight - 2);
            self.part(self.symbols.coefficients[free].value.clone() * power, &sum)
        };
        sums.into_iter()
            .filter(|(_, sum)| !sum.is_empty())
            .map(part)
            .collect()
    }

    fn part(&self, factor: Formula, sum: &Combination<Factor>) -> Part {
        let (logs, dilogs) = (&self.symbols.logs, &self.symbols.dilogs);
        let terms = Vec::from_iter(sum.iter().filter_map(|(factor, c)| match factor {
            Factor::Dilog(dilog) => Some((c, &dilogs[*dilog])),
            Factor::Logs(..) => None,
        }));
        // iπ stays free, and the logarithms of the points are written in terms of each other.
        let own = BTreeSet::from_iter(terms.iter().flat_map(|(_, dilog)| dilog.logs).chain([I_PI]));
        let forms = eliminate(logs.len(), &self.among_logs, |log| {
            (!own.contains(&log), log)
        });
        let tensor = |u: usize, v: usize| {
            let pairs = forms[u]
                .iter()
                .flat_map(|a| forms[v].iter().map(move |b| (a, b)));
            Vec::from_iter(pairs.map(|((&a, c), (&b, d))| ((a, b), c.clone() * d)))
        };

        let mut quadratic = Combination::new();
        for (factor, q) in sum {
            if let Factor::Logs(u, v) = *factor {
                for ((a, b), c) in tensor(u, v) {
                    add(&mut quadratic, (a.min(b), a.max(b)), c * q);
                }
            }
        }
        // The pair (a, b) stands for b·da. Since iπ is constant, the pairs (iπ, b) do not count.
        let mut derivative = Combination::new();
        for (&(a, b), q) in &quadratic {
            add(&mut derivative, (a, b), q.clone());
            add(&mut derivative, (b, a), q.clone());
        }
        for (c, dilog) in &terms {
            for (pair, d) in tensor(dilog.logs[0], dilog.logs[1]) {
                add(&mut derivative, pair, -d * *c);
            }
        }

        let product = |(&(a, b), q): (&(usize, usize), &Rational)| {
            (q.clone(), logs[a].value.clone() * logs[b].value.clone())
        };
        let values = terms
            .iter()
            .map(|(c, dilog)| ((*c).clone(), dilog.value.clone()));
        Part {
            factor,
            value: Formula::combination(values.chain(quadratic.iter().map(product))),
            is_integrable: derivative.keys().all(|&(a, _)| a == I_PI),
            denominator: common_denominator(
                terms.iter().map(|term| term.0).chain(quadratic.values()),
            ),
            terms: terms
                .iter()
                .map(|(c, dilog)| ((*c).clone(), dilog.point.clone()))
                .collect(),
        }
    }
}

pub(super) fn common_denominator<'a>(fractions: impl Iterator<Item = &'a Rational>) -> Integer {
    fractions.fold(Integer::from(1), |lcm, fraction| lcm.lcm(fraction.denom()))
}
