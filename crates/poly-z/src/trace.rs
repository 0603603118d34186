//! The substitution t = x + 1/x, between a reciprocal polynomial and one of half its degree.

use malachite::Integer;

use crate::Polynomial;

impl Polynomial {
    /// The Q with P(x) = x^n Q(x + 1/x), for a reciprocal P of degree 2n.
    pub(crate) fn trace_polynomial(&self) -> Self {
        // V_k(t) = x^k + x^−k obeys V_(k+1) = t·V_k − V_(k−1).
        let half = self.degree() / 2;
        let variable = Self::monomial(1, 1);
        let (mut before, mut chebyshev) = (Self::constant(2), variable.clone());
        let mut trace = Self::constant(self.coefficient(half).clone());
        for coefficient in &self.coefficients()[half + 1..] {
            trace = trace + chebyshev.map(|c| c * coefficient);
            let next = &variable * &chebyshev - before;
            before = std::mem::replace(&mut chebyshev, next);
        }
        trace
    }

    /// x^n Q(x + 1/x), for Q of degree n.
    pub(crate) fn expand_trace(&self) -> Self {
        let numerator = Self::from_coefficients([1, 0, 1]);
        let step = |sum: Self, (shift, c): (usize, &Integer)| {
            &sum * &numerator + Self::monomial(c.clone(), shift)
        };
        self.coefficients()
            .iter()
            .rev()
            .enumerate()
            .fold(Self::default(), step)
    }
}
