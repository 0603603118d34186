//! The prime ideals of a point: those at which it is near 0, near 1 or near ∞.

use std::collections::HashMap;
use std::sync::{Arc, RwLock};

use formula_mp::convert::{fraction, to_rug};
use malachite::base::num::factorization::traits::Primes;
use number_field::{Order, Prime};
use poly_z::{FieldElement, StemField};
use rug::ops::Pow;
use rug::{Integer, Rational};

/// The ring is made maximal at the primes below this. A larger prime of its index is a fault of the guide only.
const INDEX_PRIMES: u32 = 1000;
/// Norms are divided by the primes below this. What is left is a prime if it has at most 32 bits.
const TRIAL_PRIMES: u32 = 1 << 16;
/// A norm up to this is known from its double, whose last dozen bits are in doubt.
const LARGEST_ROUNDED: f64 = (1u64 << 36) as f64;

/// A power of an ideal that divides one of the three coordinates of a point.
#[derive(Clone)]
pub(super) struct Factor {
    /// The same for the same ideal in any point.
    pub key: u64,
    /// `None` for what could not be factored. That is known by its norm alone.
    pub prime: Option<Arc<Prime>>,
    pub log_norm: f64,
    pub coordinate: usize,
    pub exponent: u32,
}

pub(super) struct Ideals<'a> {
    pub order: Order<'a>,
    trial_primes: Vec<u32>,
    above: RwLock<HashMap<u32, Vec<Arc<Prime>>>>,
}

impl<'a> Ideals<'a> {
    pub(super) fn new(field: &'a StemField) -> Self {
        Self {
            order: Order::maximal_at(field, u32::primes_less_than(&INDEX_PRIMES)),
            trial_primes: u32::primes_less_than(&TRIAL_PRIMES).collect(),
            above: RwLock::default(),
        }
    }

    /// The factors of a point. It is given as z and 1 − z, with the logarithms of their norms.
    pub(super) fn factors(&self, both: [&FieldElement<'_>; 2], log_norms: [f64; 2]) -> Vec<Factor> {
        let numerators = both.map(|z| self.order.numerator(z));
        let below = to_rug(&both[0].denominator().into());
        let at = |p: &u32| self.factors_at(*p, &numerators, &below);
        let mut primes = self.primes_in(below.clone());
        let mut factors = Vec::from_iter(primes.iter().flat_map(at));

        let poles = norm(&factors, 2);
        let norms = [0, 1].map(|k| {
            let zeros = log_norms[k].exp() * poles.to_f64();
            let is_sure =
                (0.5..LARGEST_ROUNDED).contains(&zeros) && (zeros - zeros.round()).abs() < 0.01;
            match is_sure {
                true => Rational::from((zeros.round() as u64, poles.clone())),
                false => fraction(&both[k].norm()).abs(),
            }
        });
        let unexplained =
            |k: usize, factors: &[Factor]| norms[k].clone() * &poles / norm(factors, k);
        for k in [0, 1] {
            let mut new = self.primes_in(unexplained(k, &factors).into_numer_denom().0);
            new.retain(|p| !primes.contains(p));
            factors.extend(new.iter().flat_map(at));
            primes.extend(new);
        }

        let [first, second] = [0, 1].map(|k| unexplained(k, &factors));
        let third = Rational::from(first.denom().clone().lcm(second.denom()));
        let rests = [first * &third, second * &third, third]
            .into_iter()
            .enumerate();
        let unfactored = |(coordinate, rest): (usize, Rational)| {
            let (root, exponent) = as_power(rest.into_numer_denom().0);
            let (mantissa, shift) = root.to_f64_exp();
            Factor {
                key: root.to_u64_wrapping() | 1 << 63,
                prime: None,
                log_norm: mantissa.ln() + f64::from(shift) * std::f64::consts::LN_2,
                coordinate,
                exponent,
            }
        };
        factors.extend(rests.filter(|rest| rest.1 != 1).map(unfactored));
        factors
    }

    /// The factors above `p` of the point whose z and 1 − z are these `numerators` over `below`.
    fn factors_at(
        &self,
        p: u32,
        numerators: &[Vec<malachite::Integer>; 2],
        below: &Integer,
    ) -> Vec<Factor> {
        let power = below.clone().remove_factor(&p.into()).1;
        let factor = |(number, prime): (u64, Arc<Prime>)| {
            let [first, second] = numerators.each_ref().map(|z| prime.valuation(z));
            let valuations = [first, second, power * prime.ramification()];
            let coordinate = (0..3).max_by_key(|&k| valuations[k])?;
            let exponent = valuations[coordinate] - valuations.iter().min()?;
            (exponent > 0).then(|| Factor {
                key: u64::from(p) << 16 | number,
                log_norm: f64::from(prime.degree()) * f64::from(p).ln(),
                prime: Some(prime),
                coordinate,
                exponent,
            })
        };
        (0..).zip(self.primes_above(p)).filter_map(factor).collect()
    }

    fn primes_above(&self, p: u32) -> Vec<Arc<Prime>> {
        if let Some(known) = self.above.read().expect("no holder panics").get(&p) {
            return known.clone();
        }
        let primes = Vec::from_iter(self.order.primes_above(p).into_iter().map(Arc::new));
        (self.above.write().expect("no holder panics")).insert(p, primes.clone());
        primes
    }

    /// The prime factors of `n` that are easily found.
    fn primes_in(&self, mut n: Integer) -> Vec<u32> {
        let mut primes = Vec::new();
        for &p in &self.trial_primes {
            if n < u64::from(p).pow(2) {
                break;
            }
            if n.is_divisible_u(p) {
                n.remove_factor_mut(&p.into());
                primes.push(p);
            }
        }
        primes.extend(as_power(n).0.to_u32().filter(|&rest| rest > 1));
        primes
    }
}

/// The norm of the primes in one coordinate.
fn norm(factors: &[Factor], coordinate: usize) -> Integer {
    let own = factors
        .iter()
        .filter(|factor| factor.coordinate == coordinate);
    let power = |factor: &Factor| {
        let prime = factor.prime.as_ref()?;
        Some(Integer::from(prime.p()).pow(prime.degree() * factor.exponent))
    };
    own.filter_map(power).product()
}

/// n as r^(2^k), and that exponent. In a reciprocal field most norms are squares.
fn as_power(mut n: Integer) -> (Integer, u32) {
    let mut exponent = 1;
    while n > 1 && n.is_perfect_square() {
        (n, exponent) = (n.sqrt(), 2 * exponent);
    }
    (n, exponent)
}
