//! Many points are mostly written with few numbers, as in `exp(i*pi/5)/phi^3`. Those numbers then serve
//! as the generators, and the field and the variables cost no more than for them alone.

use std::collections::{BTreeMap, HashMap};

use formula_mp::{Formula, Step};
use rug::{Integer, Rational};

use crate::identities::limits::MAX_TWIST;
use crate::identities::logarithms::{Subspace, small_primes};

/// A product of powers of the generators, as pairs of a position and an exponent.
pub(crate) type Exponents = Vec<(usize, i32)>;

/// e^(iπ·half_turns) times powers of the generators after the first.
struct Factor {
    half_turns: Rational,
    exponents: Exponents,
}

#[derive(Default)]
struct Bases(HashMap<Formula, usize>);

impl Bases {
    fn position(&mut self, base: Formula) -> usize {
        let next = self.0.len() + 1;
        *self.0.entry(base).or_insert(next)
    }

    fn factor(&mut self, base: &Formula) -> Option<Factor> {
        let (mut half_turns, mut exponents) = (Rational::new(), Vec::new());
        match base.step()? {
            Step::Unity(t) => half_turns = t,
            Step::Rational(fraction) if fraction != 0 => {
                half_turns += u8::from(fraction < 0);
                let (above, below) = fraction.abs().into_numer_denom();
                for (integer, sign) in [(above, 1), (below, -1)] {
                    let (primes, rest) = small_primes(integer);
                    let powers = primes.into_iter().map(|(p, e)| (p.into(), e as i32));
                    for (base, power) in powers.chain((rest > 1).then_some((rest, 1))) {
                        exponents.push((self.position(Formula::from(base)), power * sign));
                    }
                }
            }
            _ => exponents.push((self.position(base.clone()), 1)),
        }
        Some(Factor {
            half_turns,
            exponents,
        })
    }
}

/// Generators, of which the first is a root of unity, and the exponents of each point. `None` unless
/// the points span as much as the generators do, which keeps needless logarithms out of the result.
pub(crate) fn common_factors(points: &[Formula]) -> Option<(Vec<Formula>, Vec<Exponents>)> {
    let products: Vec<_> = points.iter().map(Formula::factors).collect();
    let (mut bases, mut factors) = (Bases::default(), HashMap::new());
    let mut twist = Integer::from(1);
    for (base, _) in products.iter().flatten() {
        if !factors.contains_key(base) {
            let factor = bases
                .factor(base)
                .filter(|_| bases.0.len() < points.len())?;
            twist.lcm_mut((factor.half_turns.clone() / 2u8).denom());
            factors.insert(base, factor);
        }
    }
    let twist = twist.to_u32().filter(|&twist| twist <= MAX_TWIST)?;
    let mut rows = Vec::new();
    let mut exponents = |product: &Vec<(Formula, i32)>| {
        let mut sums = BTreeMap::<usize, i32>::new();
        let mut residue = 0;
        for (base, power) in product {
            let factor = &factors[base];
            if factor.half_turns != 0 {
                let own = factor.half_turns.clone() * twist / 2u8 * power;
                residue = (residue + own.numer().mod_u(twist)) % twist;
            }
            for (position, exponent) in &factor.exponents {
                let sum = sums.entry(*position).or_default();
                *sum = sum.checked_add(exponent.checked_mul(*power)?)?;
                sum.checked_neg()?;
            }
        }
        sums.retain(|_, sum| *sum != 0);
        rows.push(sums.iter().map(|(g, &e)| (g - 1, e.into())).collect());
        let unit = (residue > 0).then_some((0, residue as i32));
        Some(unit.into_iter().chain(sums).collect())
    };
    let exponents = products.iter().map(&mut exponents).collect::<Option<_>>()?;
    let unspanned = Subspace::kernel(bases.0.len(), rows).ok()?;
    let mut generators = vec![Formula::unity(&(2, twist).into()); bases.0.len() + 1];
    for (base, position) in bases.0 {
        generators[position] = base;
    }
    (unspanned.dimension() == 0).then_some((generators, exponents))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_are_split_only_into_what_they_span() {
        let split = |texts: &[&str]| {
            let points = Vec::from_iter(texts.iter().map(|text| text.parse().unwrap()));
            let (generators, exponents) = common_factors(&points)?;
            let names = Vec::from_iter(generators.iter().map(Formula::to_string));
            Some((names.join(" "), exponents))
        };
        let (names, exponents) = split(&["-0.75", "1/(i*3)^3", "(2/3)^-2"]).unwrap();
        assert_eq!(names, "i 3 2");
        assert_eq!(exponents[0], [(0, 2), (1, 1), (2, -2)]);
        assert_eq!(exponents[1], [(0, 1), (1, -3)]);
        assert_eq!(exponents[2], [(1, 2), (2, -2)]);
        assert_eq!(split(&["2/3", "4/9", "-2/3"]), None);
        assert_eq!(split(&["1/2", "1/4", "pi/pi"]), None);
    }
}
