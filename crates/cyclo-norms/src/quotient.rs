//! The ring Z\[α\]/q = F_q\[x\]/P, and the norm from it to F_q.

use poly_z::Base;

use crate::modulus::{Modulus, Residue};

/// The d coefficients of 1, α, …, α^(d−1).
pub(crate) type Element = Vec<Residue>;

/// A residue as a fraction, which puts off the inversion. The denominator is not 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fraction {
    pub(crate) numerator: Residue,
    pub(crate) denominator: Residue,
}

pub(crate) struct Quotient {
    modulus: Modulus,
    /// α^d.
    overflow: Element,
}

/// The coefficient of x^`power` in a product, before reduction.
fn product_coefficient(left: &[Residue], right: &[Residue], power: usize) -> u128 {
    let start = (power + 1).saturating_sub(right.len()).min(left.len());
    let partners = right[..right.len().min(power + 1)].iter().rev();
    left[start..]
        .iter()
        .zip(partners)
        .map(|(a, b)| a.wide_mul(*b))
        .sum()
}

impl Quotient {
    pub(crate) fn new(base: &Base, modulus: Modulus) -> Self {
        let lower = &base.minimal_polynomial().coefficients()[..base.degree()];
        let overflow = lower
            .iter()
            .map(|c| modulus.neg(modulus.integer_residue(c)))
            .collect();
        Self { modulus, overflow }
    }

    pub(crate) fn one(&self) -> Element {
        let mut one = vec![Residue::ZERO; self.overflow.len()];
        one[0] = self.modulus.one;
        one
    }

    pub(crate) fn mul(&self, left: &[Residue], right: &[Residue]) -> Element {
        // From the top down: what stands at x^(d+i) has been replaced by x^i·α^d.
        let degree = self.overflow.len();
        let mut product = vec![Residue::ZERO; 2 * degree - 1];
        for power in (0..product.len()).rev() {
            let folded = product_coefficient(&product[degree..], &self.overflow, power);
            product[power] = self
                .modulus
                .reduce(product_coefficient(left, right, power) + folded);
        }
        product.truncate(degree);
        product
    }

    /// Multiplies by α.
    fn shift(&self, element: &mut [Residue]) {
        let top = element[element.len() - 1];
        let mut carried = Residue::ZERO;
        for (target, &c) in element.iter_mut().zip(&self.overflow) {
            let next = if c == Residue::ZERO {
                carried
            } else {
                self.modulus.add(carried, self.modulus.mul(top, c))
            };
            carried = std::mem::replace(target, next);
        }
    }

    /// α^`exponent`.
    pub(crate) fn power(&self, exponent: u128) -> Element {
        if exponent < 2 * self.overflow.len() as u128 {
            let mut power = self.one();
            (0..exponent).for_each(|_| self.shift(&mut power));
            return power;
        }
        let root = self.power(exponent / 2);
        let mut power = self.mul(&root, &root);
        if exponent % 2 == 1 {
            self.shift(&mut power);
        }
        power
    }

    /// α^j − 1 for each of some ascending indices j.
    pub(crate) fn binomials(
        &self,
        indices: impl IntoIterator<Item = u32>,
    ) -> impl Iterator<Item = Element> {
        let (mut reached, mut power) = (0, self.one());
        indices.into_iter().map(move |index| {
            if (index - reached) as usize <= 6 * power.len() {
                (reached..index).for_each(|_| self.shift(&mut power));
            } else {
                power = self.power(index.into());
            }
            reached = index;
            let mut binomial = power.clone();
            binomial[0] = self.modulus.sub(binomial[0], self.modulus.one);
            binomial
        })
    }

    /// The norm Res(P, A), by Euclid's algorithm without inversions: about 2d² products.
    pub(crate) fn norm(&self, element: Element) -> Fraction {
        let modulus = self.modulus;
        let mut upper: Vec<_> = self.overflow.iter().map(|&c| modulus.neg(c)).collect();
        upper.push(modulus.one);
        let mut lower = element;
        let (mut numerator, mut denominator) = (modulus.one, modulus.one);
        // With m = deg U, n = deg V and c = lc(V): if c^s·U ≡ R modulo V, and R has degree r,
        // then Res(U, V) = (−1)^(mn) c^(m − r − sn) Res(V, R). Here r is counted with leading
        // zeros, as n − 1; each of them, once dropped, multiplies Res(V, R) by c.
        loop {
            while lower.pop_if(|c| *c == Residue::ZERO).is_some() {
                numerator = modulus.mul(numerator, upper[upper.len() - 1]);
            }
            let Some((&leading, rest)) = lower.split_last() else {
                return Fraction {
                    numerator: Residue::ZERO,
                    denominator,
                };
            };
            let (high, low) = (upper.len() as u64 - 1, rest.len() as u64);
            if low == 0 {
                return Fraction {
                    numerator: modulus.mul(numerator, modulus.pow(leading, high)),
                    denominator,
                };
            }
            if high * low % 2 == 1 {
                numerator = modulus.neg(numerator);
            }
            denominator = modulus.mul(
                denominator,
                modulus.pow(leading, (high - low + 1) * (low - 1)),
            );
            while upper.len() > rest.len() {
                let top = modulus.neg(upper[upper.len() - 1]);
                upper.pop();
                let shift = upper.len() - rest.len();
                let (untouched, aligned) = upper.split_at_mut(shift);
                untouched
                    .iter_mut()
                    .for_each(|c| *c = modulus.mul(*c, leading));
                for (target, &c) in aligned.iter_mut().zip(rest) {
                    *target = modulus.reduce(target.wide_mul(leading) + top.wide_mul(c));
                }
            }
            std::mem::swap(&mut upper, &mut lower);
        }
    }
}

#[cfg(test)]
mod tests {
    use poly_z::Polynomial;
    use rand::rngs::SmallRng;
    use rand::{Rng, SeedableRng};

    use super::*;
    use crate::modulus::large_primes;

    /// Small primes make the remainder sequence skip degrees.
    #[test]
    fn products_and_norms_agree_with_exact_arithmetic() {
        let mut rng = SmallRng::seed_from_u64(1);
        for text in ["x - 7", "x^2 - x - 1", "x^7 - 3x^2 - 12", "x^12 - x^8 - 1"] {
            let base = Base::new(&text.parse().unwrap(), None).unwrap();
            for modulus in [Modulus::new(3), Modulus::new(7), large_primes(1)[0]].repeat(50) {
                let ring = Quotient::new(&base, modulus);
                let reduce = |exact: &Polynomial| -> Element {
                    (0..base.degree())
                        .map(|i| modulus.integer_residue(exact.coefficient(i)))
                        .collect()
                };
                let [left, right] = [(); 2].map(|()| {
                    Polynomial::from_coefficients((0..base.degree()).map(|_| rng.random::<i64>()))
                });
                let product = ring.mul(&reduce(&left), &reduce(&right));
                assert_eq!(product, reduce(base.element(&(&left * &right)).numerator()));
                let exact = modulus.integer_residue(&base.minimal_polynomial().resultant(&left));
                let norm = ring.norm(reduce(&left));
                assert_ne!(norm.denominator, Residue::ZERO);
                assert_eq!(norm.numerator, modulus.mul(exact, norm.denominator));
            }
        }
    }
}
