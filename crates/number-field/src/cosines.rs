//! Real points that are rational functions of roots of unity, as polynomials in 2 cos(2π/n).
//!
//! All is exact. The points are worked out in Q(ζ), the order of ζ is lowered prime by prime to the least n, and
//! each Σ c_j ζ^j is then half of Σ c_j V_j(2 cos(2π/n)), where V_j(ζ + 1/ζ) = ζ^j + ζ^−j.

use std::collections::HashSet;

use formula_mp::{Constant, Formula, Function, InField, SimpleFields, Step};
use malachite::Integer;
use malachite::base::num::factorization::traits::Primes;
use poly_z::{Polynomial, StemField};

/// Points with fewer roots of unity than this are quickly placed by their images. They are often the powers of one
/// number, which is then the better generator.
const MANY_ROOTS: usize = 24;

/// The `points` in the least field of a cosine that has them. `None` unless they are real, and are plainly built from
/// many roots of unity.
pub(crate) fn in_cosine(points: &[Formula]) -> Option<InField> {
    if count_roots_of_unity(points) < MANY_ROOTS {
        return None;
    }
    let exact = SimpleFields::default().express(points)?;
    let Step::Unity(half_turns) = exact.generator.step()? else {
        return None;
    };
    let (numerators, denominators): (Vec<_>, Vec<_>) = exact.fractions.into_iter().unzip();
    let mut sums = Sums {
        order: (half_turns / 2u8).denom().to_u16()?,
        field: exact.field,
        numerators,
    };
    for prime in u16::primes_less_than_or_equal_to(&sums.order) {
        while let Some(lower) = sums.lowered(prime) {
            sums = lower;
        }
    }
    if sums.order < 3 || !sums.numerators.iter().all(|sum| sums.is_real(sum)) {
        return None;
    }

    let cyclotomic = sums.field.polynomial().coefficients();
    let (middle, cosines) = (cyclotomic.len() / 2, cosines(cyclotomic.len()));
    let combination = |multiples: &[Integer]| {
        let term = |(c, cosine): (&Integer, _)| &Polynomial::monomial(c.clone(), 0) * cosine;
        let terms = multiples.iter().zip(&cosines).map(term);
        terms.fold(Polynomial::default(), |sum, term| sum + term)
    };
    // V_0 is 2, and so counts the middle coefficient twice.
    let spare = Polynomial::monomial(cyclotomic[middle].clone(), 0);
    let field = StemField::new(&(combination(&cyclotomic[middle..]) - spare)).ok()??;
    let fraction = |(sum, below): (&Polynomial, Integer)| {
        let z = field.fraction(&combination(sum.coefficients()), below << 1);
        (z.numerator().clone(), z.denominator().into())
    };
    let angle = Formula::combination([((2, sums.order).into(), Constant::Pi.into())]);
    Some(InField {
        generator: Formula::from(2) * angle.apply(Function::Cos),
        fractions: (sums.numerators.iter().zip(denominators).map(fraction)).collect(),
        field,
    })
}

fn count_roots_of_unity(points: &[Formula]) -> usize {
    let (mut seen, mut pending, mut count) = (HashSet::new(), points.to_vec(), 0);
    while let Some(formula) = pending.pop() {
        if let Some(step) = seen
            .insert(formula.clone())
            .then(|| formula.step())
            .flatten()
        {
            count += usize::from(matches!(step, Step::Unity(_)));
            pending.extend(step.parts().into_iter().cloned());
        }
    }
    count
}

/// The first `count` of the V_j.
fn cosines(count: usize) -> Vec<Polynomial> {
    let t = Polynomial::monomial(1, 1);
    let mut cosines = vec![Polynomial::monomial(2, 0), t.clone()];
    for j in 2..count {
        cosines.push(&(&t * &cosines[j - 1]) - &cosines[j - 2]);
    }
    cosines
}

/// Some algebraic integers, as reduced polynomials in ζ = e^(2πi/`order`).
struct Sums {
    order: u16,
    field: StemField,
    numerators: Vec<Polynomial>,
}

impl Sums {
    /// The same numbers in ζ^p, if the prime p divides the order and they all lie in that field.
    fn lowered(&self, p: u16) -> Option<Self> {
        let order = self.order.is_multiple_of(p).then_some(self.order / p)?;
        let field = StemField::new(&Polynomial::cyclotomic(order)).ok()??;
        let (p, n) = (usize::from(p), usize::from(order));
        // If p divides n, then 1, ζ, …, ζ^(p−1) are a basis over the smaller field. Otherwise ζ is a p-th root of
        // unity times (ζ^p)^(1/p), and the only relation among the p-th roots is that their sum is 0.
        let reciprocal = (0..n).find(|k| k * p % n == 1 % n);
        let lower = |sum: &Polynomial| {
            let mut classes = vec![vec![Integer::default(); n]; p];
            for (j, c) in sum.coefficients().iter().enumerate() {
                classes[j % p][reciprocal.map_or(j / p, |k| j * k % n)] += c;
            }
            let element = |class| field.element(&Polynomial::from_coefficients(class));
            let classes = Vec::from_iter(classes.into_iter().map(element));
            let is_in = classes[1..].iter().all(|class| *class == classes[1])
                && (reciprocal.is_some() || classes[1].is_zero());
            is_in.then(|| (&classes[0] - &classes[1]).numerator().clone())
        };
        let numerators = self.numerators.iter().map(lower).collect::<Option<_>>()?;
        Some(Self {
            order,
            field,
            numerators,
        })
    }

    fn is_real(&self, sum: &Polynomial) -> bool {
        let conjugate = (0..=self.order.into()).rev().map(|j| sum.coefficient(j));
        let conjugate = Polynomial::from_coefficients(conjugate.cloned());
        self.field.element(&conjugate).numerator() == sum
    }
}
