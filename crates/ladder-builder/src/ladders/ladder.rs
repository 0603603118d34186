//! A ladder as mathematicians write it.

use crate::lattice::content;
use polylog_mp::bernoulli;
use rug::ops::Pow;
use rug::{Integer, Rational};
use std::collections::BTreeMap;

/// The function that a ladder is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// Li_n, with products of powers of π and log α.
    #[default]
    Li,
    /// Rogers' L_n, which absorbs those products and leaves the other coefficients as they are.
    Rogers,
}

/// The identity zeta · ζ(n) = Σ_j pi_log\[j\] · π^2j (log α)^(n−2j) + Σ_k terms\[k\] · Li_n(α^−k).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ladder {
    /// The order n.
    pub order: u32,
    /// Whether L_n stands in place of Li_n.
    pub form: Form,
    /// Never negative. If it is zero, the term of largest index is positive.
    pub zeta: Rational,
    /// One entry for each j with 2j < n, or none in Rogers' form.
    pub pi_log: Vec<Rational>,
    /// The coefficients that are not zero, by index.
    pub terms: BTreeMap<u32, Rational>,
}

/// A ladder as one vector: a term for each index, then the `pi_log`, then `zeta`.
pub(crate) struct LadderVector<'a> {
    pub order: u32,
    pub indices: &'a [u32],
    pub entries: Vec<Rational>,
}

impl<'a> LadderVector<'a> {
    /// From a row over the numbers of `Constants::at_order`.
    pub(crate) fn from_row(order: u32, indices: &'a [u32], row: &[Integer]) -> Self {
        let factorial = |m: u32| Integer::from(Integer::factorial(m));
        let polylogs = indices
            .iter()
            .map(|&k| Rational::from((1, Integer::from(k).pow(order - 1))));
        let sign = if order.is_multiple_of(2) { 1 } else { -1 };
        let products = (0..order).step_by(2).map(|m| {
            Rational::from((
                Integer::from(sign) << m,
                factorial(m) * factorial(order - m),
            ))
        });
        // At an even order, (2π)^n/n! = 2 ζ(n)/|B_n|.
        let zeta = if order.is_multiple_of(2) {
            -2 / bernoulli(order).abs()
        } else {
            Rational::from(-1)
        };
        let entries = polylogs
            .chain(products)
            .chain([zeta])
            .zip(row)
            .map(|(unit, entry)| unit * entry)
            .collect();
        Self {
            order,
            indices,
            entries,
        }
    }

    pub(crate) fn terms(&self) -> &[Rational] {
        &self.entries[..self.indices.len()]
    }

    pub(crate) fn zeta(&self) -> &Rational {
        &self.entries[self.entries.len() - 1]
    }

    pub(crate) fn with_coprime_integers(mut self, form: Form) -> Ladder {
        let shown: Vec<&Rational> = match form {
            Form::Li => self.entries.iter().collect(),
            Form::Rogers => self.terms().iter().chain([self.zeta()]).collect(),
        };
        let content = content(shown);
        self.entries.iter_mut().for_each(|entry| *entry /= &content);
        self.into_ladder(form)
    }

    pub(crate) fn into_ladder(mut self, form: Form) -> Ladder {
        if self
            .terms()
            .iter()
            .chain([self.zeta()])
            .rfind(|entry| **entry != 0)
            .is_some_and(|entry| *entry < 0)
        {
            self.entries.iter_mut().for_each(|entry| *entry *= -1);
        }
        let zeta = self.entries.pop().unwrap_or_default();
        let mut pi_log = self.entries.split_off(self.indices.len());
        if form == Form::Rogers {
            pi_log.clear();
        }
        let terms = self
            .indices
            .iter()
            .copied()
            .zip(self.entries)
            .filter(|(_, entry)| *entry != 0)
            .collect();
        Ladder {
            order: self.order,
            form,
            zeta,
            pi_log,
            terms,
        }
    }
}
