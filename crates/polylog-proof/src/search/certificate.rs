//! The exact arguments of the relations that make up a sum.

use std::collections::BTreeMap;

use dilog_proof::shared::distribution;
use poly_z::FieldElement;
use rayon::prelude::*;
use rug::Rational;
use verify::proof::{FunctionalEquation, RationalEquation, Specialisation};

use super::Search;
use super::shorten::shortest;
use super::table::{Argument, Origin, Site, Source};
use super::values::Values;
use crate::equations::Family;

/// With more sums than this, less time goes into shortening each certificate.
const FEW_SUMS: usize = 8;

/// c·(Ξ(u) − Ξ(0)), for a functional equation Ξ in T and perhaps in a parameter s.
#[derive(Clone)]
pub struct Difference<'a> {
    /// c.
    pub coefficient: Rational,
    /// The family of Ξ.
    pub family: &'static Family,
    /// The position of Ξ among the family's equations.
    pub equation: usize,
    /// `None` for ∞.
    pub u: Option<FieldElement<'a>>,
    /// It is 0 if the family has no parameter.
    pub s: FieldElement<'a>,
}

/// Specialised functional equations that add up to a formal sum, up to inversion.
#[derive(Clone)]
pub struct Certificate<'a> {
    /// Those of equations with rational constants.
    pub differences: Vec<Difference<'a>>,
    /// The distribution relations that no family has, each with its own differences.
    pub distributions: Vec<FunctionalEquation>,
}

impl<'a> Search<'a> {
    /// That of the sum of this number. `None` unless it has been reached.
    ///
    /// Points are told apart modulo primes, so only an exact check makes this a proof.
    pub fn certificate(&self, target: usize) -> Option<Certificate<'a>> {
        let target = &self.targets[target];
        let basis = &self.basis[..target.reached?];
        let mut rows = shortest(
            &self.table,
            &target.terms,
            basis,
            &self.pool,
            self.sums.len() <= FEW_SUMS,
        );
        rows.sort_by_key(|&(row, _)| self.table.sources[row as usize]);
        let (mut uses, mut distributions) = (Vec::new(), BTreeMap::new());
        for (row, c) in rows {
            match self.table.sources[row as usize] {
                Source::Equation { equation, site } => {
                    uses.push((c, self.table.sites[site as usize], equation as usize))
                }
                Source::Distribution { root, column } => {
                    let (prime, zeta) = (
                        self.table.roots[usize::from(root)].0,
                        &self.roots[usize::from(root)],
                    );
                    let new = || distribution(self.table.order, prime.into(), zeta);
                    let u = self.exact(Argument::Column(column))?;
                    distributions
                        .entry(root)
                        .or_insert_with(new)
                        .differences
                        .push([c.to_string(), u.to_string(), "0".into()]);
                }
            }
        }
        uses.sort_by_key(|(_, site, _)| site.family);
        let difference = |(coefficient, site, equation): (Rational, Site, usize)| {
            Some(Difference {
                coefficient,
                family: &self.table.families.all[site.family],
                equation,
                u: self.exact(site.u),
                s: self.exact(site.s)?,
            })
        };
        Some(Certificate {
            differences: uses
                .into_par_iter()
                .map(difference)
                .collect::<Option<_>>()?,
            distributions: distributions.into_values().collect(),
        })
    }

    /// `None` for ∞.
    fn exact(&self, argument: Argument) -> Option<FieldElement<'a>> {
        let origin = match argument {
            Argument::Infinity => return None,
            Argument::Integer(n) => return Some(self.field.integer(n)),
            Argument::Low(point, form) => return Some(self.low.exact(point as usize, form.into())),
            Argument::Column(column) => self.table.columns[column as usize].1,
        };
        match origin {
            Origin::Given(sum, term) => Some(self.sums[sum as usize][term as usize].1.clone()),
            Origin::Distribution { column, root, k } => {
                let (z, root) = (self.exact(Argument::Column(column))?, usize::from(root));
                Some(match k == self.table.roots[root].0 {
                    true => z.pow(k.into()),
                    false => &z * &self.roots[root].pow(k.into()),
                })
            }
            Origin::Term {
                site,
                term,
                is_at_u,
            } => {
                let (site, families) = (self.table.sites[site as usize], &self.table.families);
                let u = self.exact(if is_at_u {
                    site.u
                } else {
                    Argument::Integer(0)
                });
                let (family, count) = (&families.all[site.family], families.inner[site.family]);
                let values = Values::new(family, count, u.as_ref(), &self.exact(site.s)?, &|n| {
                    self.field.integer(n)
                })?;
                values.of(term as usize).map(|[z, _]| z)
            }
        }
    }
}

impl Certificate<'_> {
    /// The differences as a proof has them. Each equation that is not among the proof's `equations` is appended.
    pub fn specialisations(&self, equations: &mut Vec<RationalEquation>) -> Vec<Specialisation> {
        let is_same = |a: &Difference<'_>, b: &Difference<'_>| {
            std::ptr::eq(a.family, b.family) && a.equation == b.equation
        };
        let mut specialisations = Vec::new();
        for uses in self.differences.chunk_by(is_same) {
            let equation = uses[0].family.combination(&[(uses[0].equation, 1.into())]);
            let position = equations
                .iter()
                .position(|known| *known == equation)
                .unwrap_or_else(|| {
                    equations.push(equation);
                    equations.len() - 1
                });
            specialisations.extend(uses.iter().map(|one| {
                let u = one
                    .u
                    .as_ref()
                    .map_or(FunctionalEquation::INFINITY.into(), ToString::to_string);
                (
                    position,
                    one.coefficient.to_string(),
                    u,
                    "0".into(),
                    one.s.to_string(),
                )
            }));
        }
        specialisations
    }
}
