//! π, the inverse functions and the functions with an order, in terms of logarithms and Li_n.

use rug::{Integer, Rational};

use crate::algebraic::Step;
use crate::derived::Locus;
use crate::fourier;
use crate::tree::{Constant, Formula, Function, LValue, Node, Polylog};

/// The most parts of an exponent that are looked at. Through names it can have exponentially many.
const MAX_VISITS: u32 = 1000;
/// The highest order of a function that is written out.
const MAX_ORDER: i32 = 100;

/// What a transcendental formula is, exactly and on every branch.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Definition {
    /// `factor` times the formula is one of the logarithms of `exponential`.
    Logarithm {
        /// 1, 2, i or 2i.
        factor: Formula,
        /// exp(`factor` · the formula).
        exponential: Formula,
    },
    /// Li_n of this order, which is 2 or more, at this point.
    Polylogarithm(u32, Formula),
    /// It equals this formula.
    Same(Formula),
}

/// `multiple` · `value`, where exp(`value`) = `exponential`.
struct Logarithm {
    multiple: Rational,
    value: Formula,
    exponential: Formula,
}

impl Formula {
    /// The definition of a formula whose last step is π, a logarithm, an argument, an inverse circular
    /// or hyperbolic function, Catalan's constant, or one of Li, L, Cl, D, P, Ti, χ, η, ζ and the L-values, of an order
    /// from 1 to 100.
    ///
    /// ```
    /// use formula_mp::{Definition, Formula};
    ///
    /// let definition = "Cl(2, pi/3)".parse::<Formula>()?.definition();
    /// assert!(matches!(definition, Some(Definition::Same(same)) if same.weight() == Some(2)));
    /// # Ok::<(), formula_mp::ReadError>(())
    /// ```
    pub fn definition(&self) -> Option<Definition> {
        use Definition::{Polylogarithm, Same};
        let (one, i) = (|| Self::from(1), || Self::from(Constant::I));
        let log = |z: Self| z.apply(Function::Log);
        let on_circle = |angle: &Self| (i() * angle.clone()).apply(Function::Exp);
        Some(match self.node() {
            Node::Constant(Constant::Pi) => Definition::Logarithm {
                factor: i(),
                exponential: (-1).into(),
            },
            Node::Constant(Constant::Catalan) => Same(i().polylog(2).apply(Function::Im)),
            Node::Zeta(2) => Same(Self::from(Constant::Pi).pow(2) / 6.into()),
            Node::Zeta(n @ 3..=MAX_ORDER) => Polylogarithm(n.unsigned_abs(), one()),
            Node::Polylog(Polylog::Li, 1, z) => Same(-log(one() - z.clone())),
            Node::Polylog(Polylog::Li, n @ 2..=MAX_ORDER, z) => {
                Polylogarithm(n.unsigned_abs(), z.clone())
            }
            Node::Polylog(Polylog::Rogers, n @ 2..=MAX_ORDER, z) => Same(rogers(*n, z)),
            Node::Polylog(Polylog::Clausen, n @ 1..=MAX_ORDER, t) => {
                let part = if n % 2 == 0 {
                    Function::Im
                } else {
                    Function::Re
                };
                Same(on_circle(t).polylog(*n).apply(part))
            }
            Node::Derived(kind, n @ 1..=MAX_ORDER, z) => Same(kind.expansion(*n, z, z.locus())),
            Node::LValue(LValue::Hurwitz, n @ 2..=MAX_ORDER, a) => {
                Same(fourier::hurwitz(*n, &a.rational()?)?)
            }
            Node::LValue(LValue::Polygamma, m @ 1..MAX_ORDER, a) => {
                let sign = if m % 2 == 0 { -1 } else { 1 };
                let hurwitz = fourier::hurwitz(m + 1, &a.rational()?)?;
                Same(match m {
                    1 => hurwitz,
                    _ => Self::combination([(factorial(*m) * sign, hurwitz)]),
                })
            }
            // It has a value only if the discriminant is fundamental.
            Node::LValue(LValue::Dirichlet, n @ 2..=MAX_ORDER, d)
                if self.enclose_to_places(1).is_ok() =>
            {
                Same(fourier::dirichlet(d.rational()?.numer().to_i32()?, *n))
            }
            Node::Call(Function::Acoth, z) if z.rational().is_some_and(|z| z == 0) => {
                Same(i() * Constant::Pi.into() / 2.into())
            }
            Node::Call(function, z) if let Some(outer) = function.of_reciprocal() => {
                Same((one() / z.clone()).apply(outer))
            }
            Node::Call(Function::Arg, z) => Same(log(z.clone()).apply(Function::Im)),
            Node::Call(Function::Log, size) if let Node::Call(Function::Abs, z) = size.node() => {
                Same(log(z.clone()).apply(Function::Re))
            }
            Node::Call(function, z) => {
                let z = || z.clone();
                let (factor, exponential) = match function {
                    Function::Log => (one(), z()),
                    Function::Atan => (i() * 2.into(), (i() - z()) / (i() + z())),
                    Function::Acot => (i() * 2.into(), (z() + i()) / (z() - i())),
                    Function::Atanh => (2.into(), (one() + z()) / (one() - z())),
                    Function::Asin => (i(), self.apply(Function::Cos) + i() * z()),
                    Function::Acos => (i(), z() + i() * self.apply(Function::Sin)),
                    Function::Asinh => (one(), self.apply(Function::Cosh) + z()),
                    Function::Acosh => (one(), z() + self.apply(Function::Sinh)),
                    _ => return None,
                };
                Definition::Logarithm {
                    factor,
                    exponential,
                }
            }
            _ => return None,
        })
    }

    /// What exact arithmetic and a rough value show of this argument.
    pub(crate) fn locus(&self) -> Locus {
        let is_real = self.enclose_to_places(1).is_ok_and(|z| z.is_real());
        Locus::new(self.rational().as_ref(), is_real)
    }

    /// The last step of exp of this formula, if that is a rational combination of logarithms.
    pub(crate) fn exponential_step(&self) -> Option<Step> {
        let terms = self.logarithms(1.into(), &mut 0)?;
        if let [only] = &terms[..]
            && *only.multiple.numer() == 1
            && !only.multiple.is_integer()
        {
            let degree = only.multiple.denom().to_u32()?;
            return Some(Step::Radical(only.exponential.clone(), degree));
        }
        let power = |term: Logarithm| {
            let (power, degree) = term.multiple.into_numer_denom();
            let base = if degree == 1 {
                term.exponential
            } else {
                (term.value / degree.into()).apply(Function::Exp)
            };
            Some((base, power.to_i32()?))
        };
        terms
            .into_iter()
            .map(power)
            .collect::<Option<_>>()
            .map(Step::Product)
    }

    /// The terms of `scale` times this formula.
    fn logarithms(&self, scale: Self, visits: &mut u32) -> Option<Vec<Logarithm>> {
        *visits += 1;
        if *visits > MAX_VISITS {
            return None;
        }
        match self.definition() {
            Some(Definition::Logarithm {
                factor,
                exponential,
            }) => {
                return Some(vec![Logarithm {
                    multiple: (scale / factor.clone()).rational()?,
                    value: factor * self.clone(),
                    exponential,
                }]);
            }
            Some(Definition::Same(same)) => return same.logarithms(scale, visits),
            _ => {}
        }
        match self.step()? {
            Step::Sum(terms) => {
                let parts = terms
                    .iter()
                    .map(|term| term.logarithms(scale.clone(), visits));
                Some(
                    parts
                        .collect::<Option<Vec<_>>>()?
                        .into_iter()
                        .flatten()
                        .collect(),
                )
            }
            Step::Product(factors) => {
                let (exact, others): (Vec<_>, Vec<_>) = factors
                    .iter()
                    .partition(|(factor, _)| factor.exact().is_some());
                let [(part, 1)] = others[..] else {
                    return None;
                };
                let exact = exact.iter().map(|(factor, power)| factor.pow(*power));
                part.logarithms(Self::product(exact.chain([scale])), visits)
            }
            Step::Conjugate(part) => {
                let conjugate = |term: Logarithm| Logarithm {
                    value: term.value.apply(Function::Conj),
                    exponential: term.exponential.conjugate(),
                    ..term
                };
                let terms = part.logarithms(scale.conjugate(), visits)?;
                Some(terms.into_iter().map(conjugate).collect())
            }
            _ => None,
        }
    }
}

/// L_n(z) = Σ (−log|z|)^k/k! · Li_(n−k)(z) over k < n, where the last term is times (n − 1)/n.
fn rogers(n: i32, z: &Formula) -> Formula {
    if z.rational().is_some_and(|z| z == 0 || z == 1) {
        return z.polylog(n);
    }
    let size = z.apply(Function::Abs).apply(Function::Log);
    let weight = |k: i32| factorial(k).recip() * if k % 2 == 0 { 1 } else { -1 };
    let terms = (0..n - 1).map(|k| (weight(k), size.pow(k) * z.polylog(n - k)));
    let complement = (Formula::from(1) - z.clone()).apply(Function::Log);
    let last = (weight(n) * (n - 1), size.pow(n - 1) * complement);
    Formula::combination(terms.chain([last]))
}

fn factorial(n: i32) -> Rational {
    Integer::from(Integer::factorial(n.unsigned_abs())).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_same(left: Formula, right: Formula) {
        let difference = (left.clone() - right).enclose_to_places(40).unwrap();
        assert!(difference.contains_zero(), "{left}");
    }

    #[test]
    fn each_definition_holds_on_and_off_the_cuts() {
        let functions = "log( arg( atan( acot( atanh( asin( acos( asinh( acosh( Li(1, L(2, L(3, L(4, L(7, \
            asec( acsc( asech( acsch( acoth( D( P(1, P(3, P(4, Ti(2, chi(3,";
        let points = [
            "1/3", "-1/3", "3", "-3", "2*i", "-2*i", "i/2", "-i/2", "2 - i", "-2 + i/5",
        ];
        let calls = (functions.split(' ')).flat_map(|name| points.map(|z| format!("{name}{z})")));
        let others = [
            "pi",
            "catalan",
            "zeta(2)",
            "Cl(1, 4)",
            "Cl(2, -7)",
            "Cl(3, 2)",
            "Cl(6, 5)",
            "L(5, 1)",
            "zeta(5)",
            "log(abs(i - 2))",
        ];
        for text in calls.chain(others.map(String::from)) {
            let formula: Formula = text.parse().unwrap();
            match formula.definition().unwrap() {
                Definition::Same(same) => assert_same(formula, same),
                Definition::Logarithm {
                    factor,
                    exponential,
                } => {
                    assert!(exponential.is_algebraic(), "{text}");
                    assert_same((factor * formula).apply(Function::Exp), exponential);
                }
                Definition::Polylogarithm(n, z) => assert_same(formula, z.polylog(n as i32)),
            }
        }
    }

    #[test]
    fn l_values_are_sums_of_clausen_values() {
        let fractions = (1..=12).flat_map(|q| [-25, -1, 1, 2, 5, 7, 31].map(|p| (p, q)));
        let mut cases = Vec::new();
        for (p, q) in fractions {
            let has_value = p > 0 || p % q != 0;
            for n in [2, 3 + q % 3] {
                cases.push((format!("hurwitz({n}, {p}/{q})"), has_value));
                cases.push((format!("polygamma({}, {p}/{q})", n - 1), has_value));
            }
        }
        for d in [-24, -23, -20, -15, -8, -7, -4, -3, 1, 5, 8, 12, 13, 21] {
            cases.extend((2..=4).map(|n| (format!("dirichlet({d}, {n})"), true)));
        }
        for d in [-12, -9, -1, 0, 2, 4, 9, 20] {
            cases.push((format!("dirichlet({d}, 2)"), false));
        }
        for (text, has_value) in cases {
            // Some of those with no value are refused as they are read.
            let formula = text.parse::<Formula>().ok();
            let definition = formula.as_ref().and_then(Formula::definition);
            assert_eq!(definition.is_some(), has_value, "{text}");
            if let Some((formula, Definition::Same(same))) = formula.zip(definition) {
                assert_same(formula, same);
            }
        }
    }

    #[test]
    fn functions_of_angles_are_algebraic() {
        for text in [
            "exp(i*(atan(2)/3 - 5*pi/7))",
            "exp(log(-2)/3)",
            "cos(3*asin(2)/2)",
            "tan(arg(-1 - 2*i)/4)",
            "sin(acos(-3))",
            "exp(-2*acosh(-3) + asinh(2*i))",
        ] {
            let (mut pending, mut count) = (vec![text.parse::<Formula>().unwrap()], 0);
            while let Some(formula) = pending.pop() {
                let step = formula.step().unwrap();
                pending.extend(step.parts().into_iter().cloned());
                count += 1;
                match step {
                    Step::Radical(radicand, n) => assert_same(formula.pow(n), radicand),
                    Step::Product(factors) => {
                        let powers = factors.iter().map(|(base, n)| base.pow(*n));
                        assert_same(formula, Formula::product(Vec::from_iter(powers)));
                    }
                    _ => {}
                }
            }
            assert!(count > 1, "{text}");
        }
        for text in [
            "exp(log(pi))",
            "cos(log(2))",
            "exp(sqrt(2)*log(3))",
            "exp(atan(2))",
        ] {
            assert!(!text.parse::<Formula>().unwrap().is_algebraic(), "{text}");
        }
    }
}
