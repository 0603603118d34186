//! The values of a family's functions at a place T = u, either exact or as names.

use dilog_proof::shared::{Name, Point};
use poly_z::FieldElement;

use crate::equations::{Factor, Family};

/// A number of the field.
pub(super) trait Number: Point {
    fn plus(&self, other: &Self) -> Self;
    fn is_zero(&self) -> bool;
}

impl Number for Name {
    fn plus(&self, other: &Self) -> Self {
        Name::plus(self, other)
    }

    fn is_zero(&self) -> bool {
        self.key() == 0
    }
}

impl Number for FieldElement<'_> {
    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn is_zero(&self) -> bool {
        FieldElement::is_zero(self)
    }
}

/// A number other than 0, and then its reciprocal.
pub(super) type Unit<N> = [N; 2];

/// A family at one s and one place.
pub(super) struct Values<'f, N> {
    family: &'f Family,
    /// Each factor's order of vanishing there, and its leading coefficient.
    factors: Vec<(i32, Unit<N>)>,
    one: N,
}

impl<'f, N: Number> Values<'f, N> {
    /// It takes the first `count` factors. `u` is `None` for ∞. The result is `None` if one is 0 for all T.
    pub(super) fn new(
        family: &'f Family,
        count: usize,
        u: Option<&N>,
        s: &N,
        integer: &impl Fn(i64) -> N,
    ) -> Option<Self> {
        let leading = |factor| leading(factor, u, s, integer);
        let leading: Vec<_> = family.factors[..count]
            .iter()
            .map(leading)
            .collect::<Option<_>>()?;
        // One division serves all of them.
        let mut products = vec![integer(1)];
        for (_, value) in &leading {
            products.push(products[products.len() - 1].times(value));
        }
        let mut over_all = products[count].reciprocal();
        let mut factors = Vec::with_capacity(count);
        for ((order, value), before) in leading.into_iter().zip(&products).rev() {
            let reciprocal = over_all.times(before);
            over_all = over_all.times(&value);
            factors.push((order, [value, reciprocal]));
        }
        factors.reverse();
        Some(Self {
            family,
            factors,
            one: integer(1),
        })
    }

    /// The value of a term's function, unless that is 0 or ∞.
    pub(super) fn of(&self, term: usize) -> Option<Unit<N>> {
        let powers = &self.family.terms[term].function;
        let order: i32 = powers.iter().map(|&(k, e)| self.factors[k].0 * e).sum();
        let product = |side: usize| {
            let mut product = self.one.clone();
            for &(k, exponent) in powers {
                let base = &self.factors[k].1[side ^ usize::from(exponent < 0)];
                (0..exponent.abs()).for_each(|_| product = product.times(base));
            }
            product
        };
        (order == 0).then(|| [0, 1].map(product))
    }
}

/// The order of vanishing of a factor at `u`, and its leading coefficient there. `None` if it is 0 for all T.
pub(super) fn leading<N: Number>(
    factor: &Factor,
    u: Option<&N>,
    s: &N,
    integer: &impl Fn(i64) -> N,
) -> Option<(i32, N)> {
    let degree = factor.monomials.iter().map(|monomial| monomial.t).max()? as usize;
    let mut coefficients = vec![integer(0); degree + 1];
    for monomial in &factor.monomials {
        let value = (0..monomial.s).fold(integer(monomial.coefficient), |c, _| c.times(s));
        coefficients[monomial.t as usize] = coefficients[monomial.t as usize].plus(&value);
    }
    let Some(u) = u else {
        let top = coefficients.iter().rposition(|c| !c.is_zero())?;
        return Some((-(top as i32), coefficients.swap_remove(top)));
    };
    // Each pass of Horner's rule gives one more coefficient of Taylor's expansion.
    for order in 0..=degree {
        for k in (order..degree).rev() {
            coefficients[k] = coefficients[k].plus(&coefficients[k + 1].times(u));
        }
        if !coefficients[order].is_zero() {
            return Some((order as i32, coefficients.swap_remove(order)));
        }
    }
    None
}
