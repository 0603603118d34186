//! The parts of an equation as polynomials in the free logarithms, and their formal derivatives.
//!
//! For each free logarithm λ other than iπ there is a derivation ∂. If a = log(±z) and b = log(1 − z), as
//! linear forms, then ∂Li_r(z) = (∂a/∂λ)·Li_(r−1)(z), where Li₁(z) = −b. It takes ζ(r) to 0.

use std::collections::{BTreeMap, BTreeSet};

use formula_mp::Formula;
use polylog_mp::rug::{Integer, Rational};

use super::ProofError;
use super::elimination::{Combination, Span, Work, eliminate};
use super::expansion::{Expander, Factor, I_PI, Polylog};
use super::statement::common_denominator;
use crate::limits::MAX_DERIVATIVES;

/// `factor` · Δ, where Δ = Σ m·Σ c·Li_r(z) + Q has one weight throughout. Each m is a product of
/// logarithms, and Q is a polynomial in them. The c and the coefficients of Q are fractions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Part {
    /// An algebraic number times a power of iπ. It is 1 for a derivative.
    pub factor: Formula,
    /// The weight n of Δ, which is 2 or more.
    pub weight: u32,
    /// Each c and z of the Li_n. No z is 0, and z = 1 only for ζ(n) at an odd n.
    pub terms: Vec<(Rational, Formula)>,
    /// The polylogarithms of lower order.
    pub products: Vec<Product>,
    /// Δ.
    pub value: Formula,
    /// At weight 2, whether the formal derivatives of Δ are zero. Above that it is `true`, since the
    /// derivatives are combinations of other parts.
    pub is_integrable: bool,
    /// The common denominator of the c and the coefficients of Q.
    pub denominator: Integer,
    /// If it is a derivative: of the part at which position, and by which logarithm.
    pub origin: Option<(usize, Formula)>,
}

/// m·Σ c·Li_r(z).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Product {
    /// m, a product of free logarithms. One of those is iπ.
    pub logarithms: Formula,
    /// r.
    pub order: u32,
    /// Each c and z.
    pub terms: Vec<(Rational, Formula)>,
}

impl Part {
    /// Its formal sums, each with its order: the `terms` if there are any, and then those of the `products`.
    pub fn sums(&self) -> impl Iterator<Item = (u32, &[(Rational, Formula)])> {
        let own = (!self.terms.is_empty()).then_some((self.weight, &self.terms[..]));
        let products = self.products.iter();
        own.into_iter()
            .chain(products.map(|product| (product.order, &product.terms[..])))
    }
}

/// A homogeneous polynomial in polylogarithms and free logarithms. Its factors have their iπ.
type Delta = Combination<Factor>;

/// The free logarithms of one part and of its derivatives.
pub(super) struct Calculus<'a> {
    symbols: &'a Expander,
    /// Each logarithm in terms of the free ones.
    forms: Vec<Combination<usize>>,
    work: &'a Work,
}

impl<'a> Calculus<'a> {
    /// Also gives `sum` in the free logarithms, with the powers of iπ that bring each term to the `weight`.
    ///
    /// iπ stays free. Soundness needs the logarithms of the points *that are left* to be written in terms of
    /// each other, since only those points are shown to lie in the field. A point can cancel through
    /// a relation, as in (log 4 − 2 log 2)·Li₂(z). The second round is then without it.
    pub(super) fn new(
        symbols: &'a Expander,
        relations: &[Combination<usize>],
        sum: &Combination<Factor>,
        weight: u32,
        work: &'a Work,
    ) -> Result<(Self, Delta), ProofError> {
        let own_logs = |sum: &Combination<Factor>| {
            let points = sum.keys().filter_map(|factor| factor.polylog?.point);
            let logs = points.flat_map(|point| symbols.points[point].logs);
            BTreeSet::from_iter(logs.chain([I_PI]))
        };
        let mut own = own_logs(sum);
        loop {
            let rank = |log| (!own.contains(&log), log);
            let forms = eliminate(symbols.logs.len(), relations, rank);
            let this = Self {
                symbols,
                forms,
                work,
            };
            let mut delta = Delta::new();
            for (factor, c) in sum {
                let padding = (factor.weight()..weight).map(|_| I_PI);
                let start = Factor::new(factor.polylog, padding);
                this.add_product(&mut delta, c.clone(), start, &factor.logs)?;
            }
            let left = own_logs(&delta);
            if left == own {
                return Ok((this, delta));
            }
            own = left;
        }
    }

    /// Adds to the `parts` `factor`·Δ, and then a basis of its iterated derivatives of each weight from 2 on.
    pub(super) fn add_parts(
        &self,
        delta: Delta,
        factor: Formula,
        weight: u32,
        parts: &mut Vec<Part>,
    ) -> Result<(), ProofError> {
        let most = parts.len() + MAX_DERIVATIVES;
        let mut level = vec![(delta, factor, None)];
        for weight in (2..=weight).rev() {
            let (mut span, mut next) = (Span::new(self.work), Vec::new());
            for (delta, factor, origin) in level {
                let mut derivatives = self.derivatives(&delta)?;
                derivatives.retain(|_, derivative| !derivative.is_empty());
                let position = parts.len();
                let is_integrable = weight > 2 || derivatives.is_empty();
                parts.push(self.part(&delta, factor, weight, is_integrable, origin));
                for (log, derivative) in derivatives.into_iter().filter(|_| weight > 2) {
                    if span.insert(next.len(), derivative.clone())? {
                        let origin = (position, self.symbols.logs[log].value.clone());
                        next.push((derivative, 1.into(), Some(origin)));
                    }
                    if position + next.len() > most {
                        return Err(ProofError::TooLarge("the number of derivatives"));
                    }
                }
            }
            level = next;
        }
        Ok(())
    }

    /// ∂Δ for each free logarithm but iπ. Those that are left out are 0.
    fn derivatives(&self, delta: &Delta) -> Result<BTreeMap<usize, Delta>, ProofError> {
        let mut derivatives = BTreeMap::<usize, Delta>::new();
        for (factor, c) in delta {
            for (position, &log) in factor.logs.iter().enumerate().filter(|one| *one.1 != I_PI) {
                let mut rest = factor.clone();
                rest.logs.remove(position);
                self.work
                    .add(derivatives.entry(log).or_default(), rest, c.clone())?;
            }
            let Some(Polylog {
                order,
                point: Some(point),
            }) = factor.polylog
            else {
                continue;
            };
            let [a, b] = self.symbols.points[point].logs;
            for (&log, slope) in self.forms[a].iter().filter(|one| *one.0 != I_PI) {
                let (derivative, c) = (derivatives.entry(log).or_default(), c.clone() * slope);
                let mut lower = factor.clone();
                if order == 2 {
                    lower.polylog = None;
                    self.add_product(derivative, -c, lower, &[b])?;
                } else {
                    lower.polylog = Some(Polylog {
                        order: order - 1,
                        point: Some(point),
                    });
                    self.work.add(derivative, lower, c)?;
                }
            }
        }
        Ok(derivatives)
    }

    /// Adds c·`start` times some `logs`, each of which is written in the free ones.
    fn add_product(
        &self,
        sum: &mut Delta,
        c: Rational,
        start: Factor,
        logs: &[usize],
    ) -> Result<(), ProofError> {
        let mut product = Delta::from([(start, c)]);
        for &log in logs {
            for (factor, c) in std::mem::take(&mut product) {
                for (&free, d) in &self.forms[log] {
                    let logs = factor.logs.iter().copied().chain([free]);
                    self.work.add(
                        &mut product,
                        Factor::new(factor.polylog, logs),
                        c.clone() * d,
                    )?;
                }
            }
        }
        product
            .into_iter()
            .try_for_each(|(factor, c)| self.work.add(sum, factor, c))
    }

    fn part(
        &self,
        delta: &Delta,
        factor: Formula,
        weight: u32,
        is_integrable: bool,
        origin: Option<(usize, Formula)>,
    ) -> Part {
        let Expander { logs, points, .. } = self.symbols;
        let product = |factors: &[usize]| {
            Formula::product(Vec::from_iter(
                factors.iter().map(|&log| logs[log].value.clone()),
            ))
        };
        // The sums by their logarithms, so that the highest order comes first.
        let (mut sums, mut polynomial) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for (term, c) in delta {
            let Some(Polylog { order, point }) = term.polylog else {
                polynomial.push((c.clone(), product(&term.logs)));
                continue;
            };
            let (z, value) = match point {
                Some(point) => (points[point].z.clone(), points[point].polylog(order)),
                None => (1.into(), Formula::zeta(order.cast_signed())),
            };
            let sum = sums.entry((term.logs.len(), &term.logs)).or_default();
            sum.push((c.clone(), z, value));
        }
        let (mut terms, mut products, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for ((degree, factors), sum) in sums {
            let logarithms = product(factors);
            let mut own = Vec::new();
            for (c, z, value) in sum {
                values.push((c.clone(), logarithms.clone() * value));
                own.push((c, z));
            }
            match degree as u32 {
                0 => terms = own,
                degree => products.push(Product {
                    logarithms,
                    order: weight - degree,
                    terms: own,
                }),
            }
        }
        Part {
            factor,
            weight,
            terms,
            products,
            value: Formula::combination(values.into_iter().chain(polynomial)),
            is_integrable,
            denominator: common_denominator(delta.values()),
            origin,
        }
    }
}

#[cfg(test)]
mod tests;
