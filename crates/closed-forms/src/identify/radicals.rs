//! An algebraic number as people write it: by square roots, other radicals or cosines, where it has them.

use formula_mp::convert::to_malachite;
use formula_mp::poly_z::Polynomial;
use formula_mp::{ComplexBall, Constant, Digits, Formula, Function};
use rug::{Integer, Rational};

use super::numerics::Numerics;
use super::writing::{self, power, square_root};

/// The highest degree of a sum of square roots, and the most digits of a coefficient.
pub(super) const MAX_DEGREE: u32 = 16;
const HEIGHT: u32 = 12;
/// Radicals are sought of integers up to this, or in a sum of two of them up to that.
const MAX_RADICAND: i32 = 50;
const MAX_PAIRED_RADICAND: i32 = 7;
/// No polynomial with longer coefficients is looked into.
const MAX_COEFFICIENT_BITS: u32 = 400;

/// The shorter of a formula and its usual form, if it is an algebraic number of up to this `degree`.
pub(super) fn simplified(formula: &Formula, degree: u32) -> Formula {
    if let Some(fraction) = formula.rational() {
        return fraction.into();
    }
    let usual = || {
        let mut numerics = Numerics::new(degree + 1, HEIGHT)?;
        let polynomial = numerics.minimal_polynomial(formula, degree as usize)?;
        let value = numerics.ball(formula)?;
        if degree == 4 && is_nested_square_root(&polynomial, &value) {
            return None;
        }
        let mut roots = writing::roots(&polynomial, &value);
        roots.insert(0, Constant::Phi.into());
        let signed = roots.into_iter().flat_map(|root| [root.clone(), -root]);
        signed
            .into_iter()
            .find(|root| numerics.are_equal(root, formula))
    };
    let usual = (formula.is_algebraic() && formula.exact().is_none())
        .then(usual)
        .flatten();
    shortest(std::iter::once(formula.clone()).chain(usual)).unwrap_or_else(|| formula.clone())
}

/// Whether this is √(a + b√d), and neither a sum of square roots nor a cosine. It saves the search for those.
fn is_nested_square_root(polynomial: &[Integer], value: &ComplexBall) -> bool {
    let [constant, linear, _, cubic, leading] = polynomial else {
        return false;
    };
    let is_cosine = |x: f64| {
        let steps = 120.0 * x.acos() / std::f64::consts::PI;
        (steps - steps.round()).abs() < 1e-9
    };
    let x = value.abs().mid().to_f64();
    let is_sum = Integer::from(constant * leading).is_perfect_square();
    *linear == 0 && *cubic == 0 && !is_sum && ![x, x / 2.0].into_iter().any(is_cosine)
}

pub(super) fn length(formula: &Formula) -> usize {
    formula.to_string().len()
}

fn shortest(formulas: impl IntoIterator<Item = Formula>) -> Option<Formula> {
    formulas.into_iter().min_by_key(length)
}

/// The root of an irreducible polynomial of degree 3 or more that is nearest to `near`.
pub(super) fn readable_root(coefficients: &[Integer], near: &ComplexBall) -> Option<Formula> {
    let polynomial = Polynomial::from_coefficients(coefficients.iter().map(to_malachite));
    let picked_by = |digits| {
        Formula::root(
            &polynomial,
            &Digits::new(near, digits)?.to_string().parse().ok()?,
        )
        .ok()
    };
    let root = (1..=96).rev().find_map(picked_by)?;
    let (degree, bits) = (
        coefficients.len() - 1,
        coefficients.iter().map(Integer::significant_bits).max()?,
    );
    let mut numerics = Numerics::new(
        degree.min(MAX_DEGREE as usize) as u32 + 2,
        HEIGHT + bits / 3,
    )?;
    let is_same = |other: &Formula| numerics.are_equal(other, &root);
    let root = (2..=96).filter_map(picked_by).find(is_same).unwrap_or(root);
    if bits > MAX_COEFFICIENT_BITS {
        return Some(root);
    }

    let conjugates = Formula::roots(&polynomial).ok()?;
    let mut number = Algebraic {
        conjugates: conjugates
            .iter()
            .map(|one| numerics.ball(one))
            .collect::<Option<_>>()?,
        mean: -Rational::from((&coefficients[degree - 1], &coefficients[degree])) / degree,
        leading: coefficients[degree].clone(),
        root,
        numerics,
    };
    if let Some(sum) = number.square_roots() {
        return Some(sum);
    }
    let others = [
        number.unity(),
        number.cosines(),
        number.radicals(),
        number.nested_radical(),
    ];
    let longest = 2 * length(&number.root);
    let readable = shortest(others.into_iter().flatten()).filter(|one| length(one) <= longest);
    Some(readable.unwrap_or(number.root))
}

struct Algebraic {
    root: Formula,
    conjugates: Vec<ComplexBall>,
    mean: Rational,
    /// Times this, the conjugates are algebraic integers.
    leading: Integer,
    numerics: Numerics,
}

impl Algebraic {
    fn degree(&self) -> usize {
        self.conjugates.len()
    }

    /// The number as a rational combination of 1 and the `others`.
    fn over(&mut self, others: impl IntoIterator<Item = Formula>) -> Option<Formula> {
        let basis = Vec::from_iter(std::iter::once(1.into()).chain(others));
        self.numerics.combination(&self.root, &basis)
    }

    /// Σ q √d. Each √d shows as a sum of the conjugates, half of them subtracted, whose square is a fraction.
    fn square_roots(&mut self) -> Option<Formula> {
        let degree = Some(self.degree()).filter(|degree| matches!(degree, 4 | 8 | 16))?;
        let bits = self.conjugates[0].re.mid().prec();
        let fraction = |n: &Integer| ComplexBall::from_rationals(&n.into(), &0.into(), bits);
        let integral = Vec::from_iter(self.conjugates.iter().map(|z| z * &fraction(&self.leading)));
        let mut roots = Vec::new();
        for signs in
            (0..1u32 << (degree - 1)).filter(|signs| signs.count_ones() as usize == degree / 2)
        {
            let add = |sum: ComplexBall, (k, z): (usize, &ComplexBall)| {
                if (signs >> k) & 1 == 1 {
                    sum - z
                } else {
                    sum + z
                }
            };
            let square = integral
                .iter()
                .enumerate()
                .fold(fraction(&Integer::ZERO), add)
                .pow(2);
            let nearest = square.re.mid().to_integer()?;
            if nearest != 0 && (square - &fraction(&nearest)).contains_zero() {
                let common = self.leading.clone().square().gcd(&nearest);
                let reduced = (nearest / &common) * (self.leading.clone().square() / common);
                let root = square_root(reduced).1;
                roots.extend((!roots.contains(&root)).then_some(root));
            }
        }
        roots.sort_by_cached_key(|root| (length(root), root.to_string()));
        (1..degree)
            .contains(&roots.len())
            .then(|| self.over(roots))?
    }

    /// A root of unity.
    fn unity(&mut self) -> Option<Formula> {
        let share = self.root.apply(Function::Arg) / Constant::Pi.into();
        self.numerics.ball(&self.root).filter(|z| !z.is_real())?;
        let unity = Formula::unity(&self.numerics.combination(&share, &[1.into()])?.rational()?);
        self.numerics.are_equal(&unity, &self.root).then_some(unity)
    }

    /// a + b cos(2πk/m), the same with a reciprocal, or a sum of such cosines.
    fn cosines(&mut self) -> Option<Formula> {
        self.conjugates
            .iter()
            .all(ComplexBall::is_real)
            .then_some(())?;
        let (degree, mut found) = (self.degree(), Vec::new());
        // An m with φ(m) ≤ 48 is below 5φ(m). A sum of cosines may lie in a subfield.
        for m in 7..=10 * degree.max(6) as u32 {
            let units = Vec::from_iter((1..=m / 2).filter(|&k| Integer::from(k).gcd_u(m) == 1));
            let cosine = |&k: &u32| {
                Formula::combination([((2 * k, m).into(), Constant::Pi.into())])
                    .apply(Function::Cos)
            };
            if units.len() == degree {
                for cosine in units.iter().map(cosine) {
                    found.extend(self.over([cosine.clone()]));
                    found.extend(self.over([Formula::from(1) / cosine]));
                }
            }
            if units.len() % degree == 0 && units.len() <= 9 && m % 4 != 2 {
                let multiples = Vec::from_iter(1..units.len() as u32);
                found.extend(self.over(multiples.iter().map(cosine)));
            }
        }
        shortest(found)
    }

    /// A polynomial in r^(1/n), or a + b r^(1/m) + c s^(1/n).
    fn radicals(&mut self) -> Option<Formula> {
        let degree = self.degree();
        let is_free = |r: &i32| !Integer::from(*r).is_perfect_power();
        let radical = |r: i32, k: usize, n: usize| power(&r.into(), (k, n).into());
        let real = self.conjugates.iter().filter(|z| z.is_real()).count();
        if degree <= 8 && (1..=2).contains(&real) {
            let mut radicands = (2..=MAX_RADICAND).filter(is_free);
            let pure =
                radicands.find_map(|r| self.over((1..degree).map(|k| radical(r, k, degree))));
            if pure.is_some() {
                return pure;
            }
        }
        let small = || (2..=MAX_PAIRED_RADICAND).filter(is_free);
        let splittings =
            (2..=degree.isqrt()).filter(|m| degree.is_multiple_of(*m) && (1..=4).contains(&real));
        let pairs =
            splittings.flat_map(|m| small().flat_map(move |r| small().map(move |s| (m, r, s))));
        pairs
            .into_iter()
            .find_map(|(m, r, s)| self.over([radical(r, 1, m), radical(s, 1, degree / m)]))
    }

    /// a ± b^(1/n), where b is a fraction or a quadratic irrational.
    fn nested_radical(&mut self) -> Option<Formula> {
        let (degree, mean) = (self.degree(), Formula::from(self.mean.clone()));
        let rest = self.root.clone() - mean.clone();
        let is_negative = self
            .numerics
            .ball(&rest)
            .filter(ComplexBall::is_real)?
            .re
            .is_negative();
        let signed = |x: Formula| if is_negative { -x } else { x };
        [1, 2]
            .into_iter()
            .filter(|inner| degree.is_multiple_of(*inner))
            .find_map(|inner| {
                let radicand = signed(rest.clone()).pow(degree / inner);
                let polynomial = self.numerics.minimal_polynomial(&radicand, inner)?;
                let mut roots =
                    writing::roots(&polynomial, &self.numerics.ball(&radicand)?).into_iter();
                let radicand = roots.find(|root| self.numerics.are_equal(root, &radicand))?;
                Some(mean.clone() + signed(power(&radicand, (inner, degree).into())))
            })
    }
}
