//! Identities as people write them.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use formula_mp::{Constant, Equation, Formula};
use rug::ops::Pow;
use rug::{Integer, Rational};

use super::result::Identities;
use crate::Error;
use crate::identities::limits::MAX_TERMS;
use crate::identities::logarithms::{Part, SparseRow, entry, primitive};
use crate::identities::points::Points;
use crate::lattice::short_basis;

/// The powers that occur in a product of iπ, which has the place 0, and the variables, which follow it.
/// So written, monomials compare as their full lists of exponents do.
type Monomial = Vec<(Reverse<usize>, u32)>;

/// A polynomial in iπ and the variables, each imaginary one with its factor i.
type Polynomial = BTreeMap<Monomial, Rational>;

/// The same product as `factors`, in which a place may occur twice.
fn monomial(factors: &[(usize, u32)]) -> Monomial {
    let mut powers = BTreeMap::<usize, u32>::new();
    for &(place, power) in factors {
        *powers.entry(place).or_default() += power;
    }
    powers
        .into_iter()
        .map(|(place, power)| (Reverse(place), power))
        .collect()
}

/// Adds Σ w_x λ_x^`degree`/`degree`!, times `factor` and `factors`, to `sum`. The `weights` are pairs of a
/// point and its w_x, and only the variables from `first` on are used.
fn add_powers(
    sum: &mut Polynomial,
    points: &Points,
    weights: &[(usize, Integer)],
    (first, degree): (usize, u32),
    (factor, factors): (&Rational, &mut Vec<(usize, u32)>),
) {
    if degree == 0 {
        let total: Integer = weights.iter().map(|(_, weight)| weight).sum();
        if total != 0 {
            *sum.entry(monomial(factors)).or_default() += factor.clone() * total;
        }
        return;
    }
    let mut columns = BTreeMap::<usize, (SparseRow, Vec<&Integer>)>::new();
    for (x, weight) in weights {
        let exponents = &points.points[*x].logarithm.exponents;
        for (j, exponent) in exponents.iter().filter(|(j, _)| *j >= first) {
            let (weights, exponents) = columns.entry(*j).or_default();
            weights.push((*x, weight.clone()));
            exponents.push(exponent.numer());
        }
    }
    for (j, (mut weights, exponents)) in columns {
        let mut factor = factor.clone();
        for power in 1..=degree {
            for ((_, weight), exponent) in weights.iter_mut().zip(&exponents) {
                *weight *= *exponent;
            }
            factor = factor * &points.scales[j] / power;
            factors.push((j + 1, power));
            let rest = (j + 1, degree - power);
            add_powers(sum, points, &weights, rest, (&factor, factors));
            factors.pop();
        }
    }
}

impl Identities<'_> {
    /// A basis over Q of the identities of the top order, the real ones first. The polylogarithms
    /// stand on the left, with coprime integers.
    ///
    /// # Errors
    /// If their terms are past the limit on memory.
    pub fn equations(&self) -> Result<Vec<Equation>, Error> {
        self.written(Ok)
    }

    /// The same, but each part has an LLL-reduced basis of all its identities whose polylogarithms
    /// have integer coefficients.
    ///
    /// # Errors
    /// More identities than [`pslq_engine::MAX_DIMENSION`].
    pub fn reduced_equations(&self) -> Result<Vec<Equation>, Error> {
        self.written(|rows| {
            if rows.len() > pslq_engine::MAX_DIMENSION {
                return Err(pslq_engine::Error::TooManyValues(rows.len()).into());
            }
            let dense = |row: SparseRow| {
                let mut dense = vec![Integer::new(); self.points.points.len()];
                for (column, entry) in row {
                    dense[column] = entry;
                }
                dense
            };
            let short = short_basis(&Vec::from_iter(rows.into_iter().map(dense)))?;
            let sparse = |row: Vec<Integer>| {
                let entries = row.into_iter().enumerate();
                entries.filter(|(_, entry)| *entry != 0).collect()
            };
            Ok(short.into_iter().map(sparse).collect())
        })
    }

    fn written(
        &self,
        choose: impl Fn(Vec<SparseRow>) -> Result<Vec<SparseRow>, Error>,
    ) -> Result<Vec<Equation>, Error> {
        let (order, points) = (self.top_order(), self.points);
        let (mut equations, mut terms) = (Vec::new(), 0);
        let mut variables = vec![(Constant::Pi.into(), 1)];
        for variable in &points.variables {
            variables.push(variable.written(&points.shown(&variable.formula))?);
        }
        for part in Part::BOTH.into_iter().filter(|_| order > 1) {
            let identities = &self.top[part as usize].identities;
            let coefficients = |free: usize| {
                let vector = identities.vector(free).into_iter();
                primitive(vector.map(|(x, d)| (x, d / self.weight(x))))
            };
            let basis = identities.free_columns().into_iter().map(coefficients);
            for mut row in choose(basis.collect())? {
                if row[0].1.is_negative() {
                    row.iter_mut().for_each(|(_, c)| *c *= -1);
                }
                let equation = self.equation(part, &row, &variables);
                terms += row.len() + equation.right.terms().len();
                if terms > MAX_TERMS {
                    return Err(Error::Memory("the text of the identities"));
                }
                equations.push(equation);
            }
        }
        Ok(equations)
    }

    /// k^(n−1), by which the search divides the polylogarithm at a point.
    fn weight(&self, point: usize) -> Integer {
        self.points.points[point]
            .index
            .clone()
            .pow(self.top_order() - 1)
    }

    /// Σ c_x (Li_n(x) − Λ_n(x)), with the constant of order n.
    fn completion(&self, row: &SparseRow) -> Polynomial {
        let (order, mut sum) = (self.top_order(), Polynomial::new());
        let shares = row.iter().flat_map(|(x, _)| &self.completions[*x].mu);
        let used = BTreeSet::from_iter(shares.map(|(j, _)| *j));
        // μ_j stands with the j-th variable, and β_m with (iπ)^m.
        let mus = used.into_iter().map(|j| (j + 1, 1, order));
        for (place, power, divisor) in mus.chain((1..=order).map(|m| (0, m, 1))) {
            let share = |x: usize| match place {
                0 => &self.completions[x].betas[power as usize - 1],
                _ => entry(&self.completions[x].mu, place - 1).unwrap_or(Rational::ZERO),
            };
            let terms = row.iter().filter(|(x, _)| *share(*x) != 0);
            let common =
                (terms.clone()).fold(Integer::from(1), |lcm, (x, _)| lcm.lcm(share(*x).denom()));
            let weight = |(x, c): &(usize, Integer)| {
                let cofactor = common.clone().div_exact(share(*x).denom());
                (*x, cofactor * share(*x).numer() * c)
            };
            let weights = Vec::from_iter(terms.map(weight));
            let factor = Rational::from((-1, common * divisor));
            let term = (&factor, &mut vec![(place, power)]);
            add_powers(&mut sum, self.points, &weights, (0, order - power), term);
        }
        sum
    }

    fn equation(&self, part: Part, row: &SparseRow, variables: &[(Formula, u32)]) -> Equation {
        let (order, points) = (self.top_order(), self.points);
        let polylog = |(x, c): &(usize, Integer)| {
            let point = &points.points[*x];
            let x = points.shown(&point.formula);
            (c.into(), part.polylog(&x, point.is_real, order))
        };
        let coefficient = |form: &Vec<(usize, Rational)>| {
            let term =
                |(x, c): &(usize, Integer)| Some(entry(form, *x)?.clone() * c * self.weight(*x));
            row.iter().filter_map(term).sum::<Rational>()
        };
        let constants = self.top[part as usize]
            .constants
            .iter()
            .map(coefficient)
            .zip(points.constants(part, order));
        let sum = self.completion(row);
        let product = |(monomial, coefficient): (Monomial, Rational)| {
            let has_i = |place: usize| place == 0 || points.variables[place - 1].part == Part::Im;
            let imaginary = monomial.iter().filter(|(place, _)| has_i(place.0));
            let power_of_i: u32 = imaginary.map(|(_, power)| power).sum();
            let factors = monomial
                .iter()
                .map(|(place, power)| variables[place.0].0.pow(*power));
            let divisors = monomial
                .iter()
                .map(|(place, power)| Integer::from(variables[place.0].1).pow(*power));
            let coefficient = coefficient / divisors.product::<Integer>();
            let signed = if power_of_i % 4 < 2 {
                coefficient
            } else {
                -coefficient
            };
            (Part::of_constant(power_of_i) == part).then(|| (signed, Formula::product(factors)))
        };
        Equation {
            left: Formula::combination(row.iter().map(polylog)),
            right: Formula::combination(constants.chain(sum.into_iter().rev().filter_map(product))),
        }
    }
}
