//! The constants that a formula's own polylogarithms suggest.

use formula_mp::{Constant, Formula, Function};
use rug::{Integer, Rational};

use super::families::{Family, MAX_WEIGHT};
use super::numerics::Numerics;
use super::radicals::{MAX_DEGREE, length, simplified};
use super::writing::square_root;

/// The most points that are looked at, and the most products in one search.
const MAX_POINTS: usize = 24;
const MAX_PRODUCTS: usize = 120;
/// The primes in the points' norms are taken up to this.
const MAX_PRIME: u32 = 1000;
/// Roots of unity give Clausen values up to this order.
const MAX_UNITY_ORDER: u32 = 30;
/// For the relations among logarithms and among Clausen values: how many there are, and the digits of an integer.
const COUNT: u32 = 24;
const HEIGHT: u32 = 5;

/// Lists of products to try. Those without polylogarithms come first.
pub(super) fn bases(formula: &Formula) -> Vec<Vec<Formula>> {
    let mut polylogs = formula.polylogs();
    polylogs.retain(|(order, point)| *order > 0 && point.is_algebraic());
    let orders = polylogs.iter().map(|polylog| polylog.0);
    let weight = orders
        .max()
        .map(|order| order.max(formula.weight().unwrap_or(0)) as u32);
    let weight = weight.filter(|&weight| weight <= MAX_WEIGHT && polylogs.len() <= MAX_POINTS);
    let (Some(weight), Some(numerics)) = (weight, Numerics::new(COUNT, HEIGHT)) else {
        return Vec::new();
    };
    let mut lesson = Lesson {
        numerics,
        sizes: Vec::new(),
        angles: Vec::new(),
        unity: 1,
    };
    for (order, point) in polylogs {
        lesson.take_in(&(Formula::from(1) - point.clone()));
        if order > 1 {
            lesson.take_in(&point);
        }
    }
    lesson
        .families(weight)
        .iter()
        .flat_map(|family| family.bases(weight, MAX_PRODUCTS))
        .collect()
}

struct Lesson {
    numerics: Numerics,
    /// Positive numbers, whose logarithms are wanted.
    sizes: Vec<Formula>,
    /// Those that are no rational multiples of π.
    angles: Vec<Formula>,
    /// The order of a root of unity that the other angles are made of.
    unity: u32,
}

impl Lesson {
    /// Notes the real and the imaginary part of log u.
    fn take_in(&mut self, u: &Formula) -> Option<()> {
        let ball = self.numerics.ball(u).filter(|ball| !ball.contains_zero())?;
        if ball.im.contains_zero() {
            let u = if ball.is_real() {
                u.clone()
            } else {
                u.apply(Function::Re)
            };
            return self.take_in_size(if ball.re.is_negative() { -u } else { u });
        }
        let turn = Formula::from(2) * Constant::Pi.into();
        let share = self
            .numerics
            .combination(&(u.apply(Function::Arg) / turn), &[1.into()]);
        match share.and_then(|share| share.rational()?.denom().to_u32()) {
            Some(order) => {
                let common = Integer::from(self.unity).lcm_u(order).to_u32();
                self.unity = common
                    .filter(|&n| n <= 2 * MAX_UNITY_ORDER)
                    .unwrap_or(self.unity);
            }
            None => {
                let slope = (u.apply(Function::Im) / u.apply(Function::Re)).apply(Function::Abs);
                let slope = self.tidier(slope)?;
                self.angles.push(slope.apply(Function::Atan));
            }
        }
        self.take_in_size(u.apply(Function::Abs).pow(2))
    }

    fn take_in_size(&mut self, size: Formula) -> Option<()> {
        let size = self.tidier(size)?;
        if let Some(polynomial) = self.numerics.minimal_polynomial(&size, COUNT as usize / 2) {
            let norms = polynomial[0].clone() * polynomial.last()?;
            let is_prime = |p: &u32| (2..=p.isqrt()).all(|q| !p.is_multiple_of(q));
            let primes = (2..MAX_PRIME)
                .filter(|&p| norms.is_divisible_u(p))
                .filter(is_prime);
            self.sizes.extend(primes.map(|p| Formula::from(p as i32)));
        }
        self.sizes
            .push(simplified(&size.apply(Function::Sqrt), MAX_DEGREE));
        self.sizes.push(size);
        Some(())
    }

    /// A positive number or its reciprocal, whichever is the shorter to write; if both are alike, the larger.
    fn tidier(&mut self, x: Formula) -> Option<Formula> {
        let is_large = *self.numerics.ball(&x)?.re.mid() > 1;
        let both = if is_large {
            [x.clone(), x.recip()]
        } else {
            [x.recip(), x]
        };
        both.iter()
            .map(|one| simplified(one, MAX_DEGREE))
            .min_by_key(length)
    }

    fn families(mut self, weight: u32) -> Vec<Family> {
        for list in [&mut self.sizes, &mut self.angles] {
            list.sort_by_cached_key(|one| (length(one), one.to_string()));
            list.dedup();
        }
        let (mut logs, mut angles) = (Vec::new(), vec![Constant::Pi.into()]);
        self.numerics.extend_basis(
            &mut logs,
            self.sizes.iter().map(|size| size.apply(Function::Log)),
        );
        self.numerics.extend_basis(&mut angles, self.angles.clone());
        let is_real = self.unity == 1 && self.angles.is_empty();
        let zetas = (3..=weight as i32).step_by(2).map(Formula::zeta);
        let mut generators = Vec::from_iter(angles.into_iter().chain(logs).chain(zetas));
        let mut families = vec![Family::new(generators.clone())];

        let count = generators.len();
        if self.sizes.contains(&2.into()) {
            generators.extend(
                (4..=weight as i32).map(|n| Formula::from(Rational::from((1, 2))).polylog(n)),
            );
        }
        for order in (2..=weight as i32).filter(|_| !is_real) {
            generators.extend(self.clausen_values(order));
        }
        families.extend((generators.len() > count).then(|| Family::new(generators.clone())));
        // An L-value has a Gauss sum as its factor.
        let roots = (2..=self.unity)
            .filter(|d| self.unity.is_multiple_of(*d))
            .map(|d| square_root(d.into()).1);
        let mut factors = vec![1.into()];
        self.numerics.extend_basis(&mut factors, roots);
        for factor in factors.into_iter().skip(1) {
            families.push(Family::new([factor].into_iter().chain(generators.clone())));
        }
        families
    }

    /// A basis of the values at the roots of unity, less ζ(order) itself. Those of the orders 4 and 6 are always in it.
    fn clausen_values(&mut self, order: i32) -> Vec<Formula> {
        let shares = (1..=self.unity / 2).map(|k| Rational::from((2 * k, self.unity)));
        let mut shares = Vec::from_iter(shares);
        shares.sort_by_key(|share| (share.denom().clone(), share.numer().clone()));
        shares.extend([(1, 2), (1, 3)].map(Rational::from));
        let value = |share: Rational| match (order, *share.denom() == 2) {
            (2, true) => Constant::Catalan.into(),
            _ => Formula::combination([(share, Constant::Pi.into())]).clausen(order),
        };
        let mut basis = vec![Formula::zeta(order)];
        self.numerics
            .extend_basis(&mut basis, shares.into_iter().map(value));
        basis.split_off(1)
    }
}
