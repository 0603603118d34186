//! Some numbers in terms of the first independent ones among them.

use cyclo_norms::coprime_base;
use formula_mp::convert::{to_malachite, to_rug};
use formula_mp::{Ball, Formula};
use malachite::base::num::arithmetic::traits::UnsignedAbs;
use pslq_engine::{Bound, Dependencies, Value};
use rug::{Integer, Rational};

use super::part::Part;
use super::proof::Numbers;
use super::quadratic::Quadratics;
use super::subspace::{Fractions, SparseRow, Subspace};
use crate::Error;
use crate::constants::{Constants, bits_to_resolve};
use crate::identities::limits::{check_list, check_search};
use crate::rung::{Plan, decimal_length, settle, settle_at};

/// Logarithms count as independent if they have no relation with up to this many digits, or more.
const LEAST_BOUND: f64 = 12.0;
/// While their rank is sought, which takes many searches, they get only so many digits each.
const ROUGH_DIGITS_EACH: f64 = 6.0;

pub(crate) struct Span {
    /// The positions of the numbers that are no combination of earlier ones.
    pub independent: Vec<usize>,
    /// For each of those, its share in each number that has any, by ascending position.
    pub(super) shares: Vec<Fractions>,
}

impl From<&Dependencies> for Span {
    fn from(found: &Dependencies) -> Self {
        let shares = |&i: &usize| {
            let share = |relation: &pslq_engine::Relation| {
                let row = Some(&relation.coefficients).filter(|row| row[i] != 0)?;
                let own = row.iter().rposition(|m| *m != 0)?;
                Some((own, -Rational::from((&row[i], &row[own]))))
            };
            let others = found.relations.iter().filter_map(share);
            [(i, 1.into())].into_iter().chain(others).collect()
        };
        Self {
            independent: found.independent.clone(),
            shares: found.independent.iter().map(shares).collect(),
        }
    }
}

impl Span {
    /// As [`of_logarithms`](Self::of_logarithms), if the `formulas` are of a kind that needs no search.
    pub(crate) fn exactly(part: Part, formulas: &[Formula]) -> Result<Option<Self>, Error> {
        let fractions: Option<Vec<_>> = formulas.iter().map(Formula::rational).collect();
        match fractions {
            Some(fractions) if part == Part::Re => Self::of_fractions(&fractions).map(Some),
            _ => Quadratics::new(formulas).map_or(Ok(None), |numbers| numbers.span(part)),
        }
    }

    /// Of the log|x| of fractions other than zero. That is exact: over pairwise coprime integers,
    /// they are vectors of exponents.
    pub(super) fn of_fractions(fractions: &[Rational]) -> Result<Self, Error> {
        let parts = fractions.iter().flat_map(|x| [x.numer(), x.denom()]);
        let mut rows = Vec::new();
        let mut rests = Vec::from_iter(parts.map(|part| part.clone().abs()));
        let sizes = rests.iter().map(|rest| to_malachite(rest).unsigned_abs());
        for factor in coprime_base(sizes) {
            let factor = to_rug(&factor.into());
            let exponent = |(position, pair): (usize, &mut [Integer])| {
                let [above, below] = [0, 1].map(|i| i64::from(pair[i].remove_factor_mut(&factor)));
                (above != below).then(|| (position, Integer::from(above - below)))
            };
            let pairs = rests.chunks_mut(2).enumerate();
            rows.push(pairs.filter_map(exponent).collect());
        }
        Self::of_exponents(fractions.len(), rows)
    }

    /// Of `count` vectors, each of whose coordinates is one of the `rows`.
    pub(super) fn of_exponents(
        count: usize,
        rows: impl IntoIterator<Item = SparseRow>,
    ) -> Result<Self, Error> {
        let space = Subspace::kernel(count, rows)?;
        let shares = |row: &SparseRow| {
            let share = |(position, x): &(usize, Integer)| (*position, (x, &row[0].1).into());
            row.iter().map(share).collect()
        };
        Ok(Self {
            independent: space.conditions().map(|row| row[0].0).collect(),
            shares: space.conditions().map(shares).collect(),
        })
    }

    /// Of one part of the `logarithms` of `numbers`, of which about `rank` are independent. Each relation
    /// is proved.
    /// For the imaginary part π comes first, and each number counts only up to its sign.
    pub(crate) fn of_logarithms(
        part: Part,
        numbers: &Numbers<'_>,
        logarithms: impl Fn(u32) -> Result<Vec<Ball>, Error>,
        rank: usize,
    ) -> Result<Self, Error> {
        let count = numbers.heights.len() + part as usize;
        check_search(count)?;
        // The logarithm of an algebraic number of height H is 0, or at least about 2^−H.
        let smallest = numbers.heights.iter().copied().fold(0.0, f64::max) / numbers.degree as f64;
        let values = |digits| {
            let bits = bits_to_resolve(digits);
            check_list("the logarithms of the points", count, bits.into())?;
            let pi = (part == Part::Im).then(|| Ball::pi(bits + 8));
            let logarithms = logarithms(bits + 16)?;
            Constants::new(&Vec::from_iter(pi.into_iter().chain(logarithms)), bits)?.values()
        };
        let digits_for = |rank: usize| LEAST_BOUND * (rank + 1) as f64 + 50.0 + 0.7 * smallest;
        let mut plan = Plan {
            order: 1,
            digits: digits_for(rank.min(count)),
            ranks: rank..=count.max(rank),
        };
        loop {
            let needed = |height| 1.5 * f64::from(height);
            let (found, digits) = settle_at(&plan, ROUGH_DIGITS_EACH, needed, values)?;
            if are_independent(&found, digits_for(found.independent.len()), values)? {
                let span = Self::from(&found);
                let rows = found.relations.into_iter().map(|row| row.coefficients);
                if numbers.prove(part, &Vec::from_iter(rows))? {
                    return Ok(span);
                }
            }
            plan.digits = 2.0 * f64::from(digits);
            if digits >= crate::MAX_DIGITS {
                return Err(Error::RungUndecided(1));
            }
        }
    }

    /// For each independent number, its position and its share in each candidate. The candidates
    /// stand at the positions from `first` on, and are named by their `columns`.
    pub(crate) fn into_forms(
        self,
        first: usize,
        columns: &[usize],
    ) -> impl Iterator<Item = (usize, Fractions)> {
        let form = move |shares: Fractions| {
            let named =
                |(position, x): (usize, _)| Some((columns[position.checked_sub(first)?], x));
            shares.into_iter().filter_map(named).collect()
        };
        self.independent
            .into_iter()
            .zip(self.shares.into_iter().map(form))
    }
}

/// Whether the numbers that were `found` independent are so up to `LEAST_BOUND`. If that is still open, they
/// are searched on their own, from so many `digits` on.
fn are_independent(
    found: &Dependencies,
    digits: f64,
    values: impl Fn(u32) -> Result<Vec<Value>, Error>,
) -> Result<bool, Error> {
    let is_enough = |bound: &Bound| f64::from(decimal_length(&bound.norm)) >= LEAST_BOUND;
    if found.bound.as_ref().is_none_or(is_enough) {
        return Ok(true);
    }
    let rank = found.independent.len();
    let plan = Plan {
        order: 1,
        digits,
        ranks: rank..=rank,
    };
    let own = |digits| {
        let all = values(digits)?;
        Ok(found.independent.iter().map(|&i| all[i].clone()).collect())
    };
    Ok(settle(&plan, |_| LEAST_BOUND, own)?.0.relations.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;
    use formula_mp::ComplexBall;
    use rand::{Rng, SeedableRng, rngs::SmallRng};
    use rug::ops::Pow;

    /// The rough search has too few digits for this relation, and the one after it must see it.
    #[test]
    fn a_long_relation_among_many_logarithms_is_not_missed() {
        let primes =
            std::iter::successors(Some(Integer::from(2)), |p| Some(p.clone().next_prime()));
        let primes = Vec::from_iter(primes.take(50));
        let mut rng = SmallRng::seed_from_u64(1);
        let planted = Vec::from_iter((0..50).map(|_| rng.random_range(1..1i64 << 32)));
        let values = |digits| {
            let bits = bits_to_resolve(digits);
            let ball = |n: Integer| Ball::from_rational(&n.into(), bits + 64);
            let mut logs = Vec::from_iter(primes.iter().map(|p| ball(p.clone()).ln()));
            let terms = logs.iter().zip(&planted);
            let sum = terms.fold(ball(0.into()), |sum, (log, &m)| {
                sum + &(log * &ball(m.into()))
            });
            logs.push(sum);
            Constants::new(&logs, bits)?.values()
        };
        let search =
            |count| pslq_engine::Search::new().dependencies(&values(350).unwrap()[..count], 51);
        for (count, expected) in [(50, true), (51, false)] {
            let rough = search(count).unwrap();
            assert_eq!(rough.independent.len(), count);
            assert_eq!(are_independent(&rough, 700.0, values).unwrap(), expected);
        }
    }

    #[test]
    fn exponents_and_the_search_agree_on_fractions() {
        let mut rng = SmallRng::seed_from_u64(1);
        for _ in 0..30 {
            let fraction = |_| {
                let power = |base| Rational::from(base).pow(rng.random_range(-2..=2));
                [-12, 18, 35, 1001].map(power).into_iter().product()
            };
            let fractions: Vec<Rational> = (0..7).map(fraction).collect();
            let values = |bits| {
                let value = |x| ComplexBall::from_rationals(x, Rational::ZERO, bits);
                Ok(fractions.iter().map(value).collect())
            };
            let numbers = Numbers {
                degree: 1,
                heights: vec![50.0; 7],
                values: &values,
            };
            let logarithms = |bits| Ok(values(bits)?.iter().map(|z| z.abs().ln()).collect());
            let searched = Span::of_logarithms(Part::Re, &numbers, logarithms, 4).unwrap();
            let exact = Span::of_fractions(&fractions).unwrap();
            assert_eq!(
                (exact.independent, exact.shares),
                (searched.independent, searched.shares)
            );
        }
    }
}
