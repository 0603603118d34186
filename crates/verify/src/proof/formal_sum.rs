//! Formal sums of points of a field, up to the two symmetries.
//!
//! A point z is held as a pair (a, b) with z = a/(a + b), so that nothing is ever divided. The six
//! points of its orbit are the ordered pairs from the triple (a, b, −a − b). Those in cyclic order count
//! as \[z\], and the others as −\[z\].

use poly_z::{FieldElement, StemField};
use polylog_mp::rug::Rational;

use super::ProofError;
use super::elimination::{Combination, add};
use super::error::require;
use super::orbit_index::{OrbitIndex, Triple};

const DEGENERATE: &str = "a point of a five-term relation is 0 or 1";

/// Σ c·[z], where [1/z] and [1 − z] count as −[z].
pub(super) struct FormalSum<'a> {
    field: &'a StemField,
    /// One triple for each orbit that has been met.
    triples: Vec<Triple<'a>>,
    index: OrbitIndex<'a>,
    orbits: Combination<usize>,
}

impl<'a> FormalSum<'a> {
    pub(super) fn new(field: &'a StemField) -> Self {
        Self {
            field,
            triples: Vec::new(),
            index: OrbitIndex::new(field),
            orbits: Combination::new(),
        }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.orbits.is_empty()
    }

    /// Adds c·[z].
    pub(super) fn add_point(
        &mut self,
        c: Rational,
        z: &FieldElement<'a>,
    ) -> Result<(), ProofError> {
        require(!z.is_zero() && !z.is_one(), DEGENERATE)?;
        self.add_pair(c, z, &(&self.field.integer(1) - z));
        Ok(())
    }

    /// Adds c·R(x, y) = c·([x] − [y] + [y/x] − [(1 − 1/x)/(1 − 1/y)] + [(1 − x)/(1 − y)]).
    pub(super) fn add_five_term(
        &mut self,
        c: &Rational,
        x: &FieldElement<'a>,
        y: &FieldElement<'a>,
    ) -> Result<(), ProofError> {
        let one = self.field.integer(1);
        let (x_rest, y_rest, gap) = (&one - x, &one - y, x - y);
        // Each a, b and a + b below is a product of these.
        let factors = [x, y, &x_rest, &y_rest, &gap];
        require(!factors.iter().any(|z| z.is_zero()), DEGENERATE)?;
        for (sign, a, b) in [
            (1, x, &x_rest),
            (-1, y, &y_rest),
            (1, y, &gap),
            (-1, &(y * &x_rest), &gap),
            (1, &x_rest, &gap),
        ] {
            self.add_pair(c.clone() * sign, a, b);
        }
        Ok(())
    }

    /// Adds c·[a/(a + b)], where none of a, b and a + b is 0.
    fn add_pair(&mut self, c: Rational, a: &FieldElement<'a>, b: &FieldElement<'a>) {
        let triples = &mut self.triples;
        let is_same = |&&(orbit, i, j): &&(usize, usize, usize)| {
            let triple: &Triple<'a> = &triples[orbit];
            (a, b) == (&triple[i], &triple[j]) || a * &triple[j] == b * &triple[i]
        };
        let known = self.index.candidates(a, b, triples).iter().find(is_same);
        let (orbit, i, j) = known.copied().unwrap_or_else(|| {
            triples.push([a.clone(), b.clone(), &self.field.integer(0) - &(a + b)]);
            (triples.len() - 1, 0, 1)
        });
        // The orbit of 1/2 is its own negative.
        let [u, v, w] = &triples[orbit];
        if u != v && v != w && w != u {
            add(
                &mut self.orbits,
                orbit,
                if j == (i + 1) % 3 { c } else { -c },
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The five points are worked out by division, and each is then moved within its orbit.
    #[test]
    fn a_five_term_relation_is_the_sum_of_its_points() {
        for (polynomial, x, y) in [
            ("x", "1/2", "-1"),
            ("x", "2/3", "1/3"),
            ("x^2 - x + 1", "x", "-x + 1"),
            ("x^2 - x - 1", "x", "x + 1"),
            ("x^5 - x - 1", "3/7*x^4 - x", "x^3 + 5/2"),
        ] {
            let field = StemField::new(&polynomial.parse().unwrap())
                .unwrap()
                .unwrap();
            let ([x, y], one) = ([x, y].map(|z| field.read(z).unwrap()), field.integer(1));
            let [over_x, over_y] = [&x, &y].map(|z| z.inverse().unwrap());
            let fourth = &(&one - &over_x) * &(&one - &over_y).inverse().unwrap();
            let fifth = &(&one - &x) * &(&one - &y).inverse().unwrap();
            let mut points = [x.clone(), y.clone(), &y * &over_x, fourth, fifth];
            for moves in 0..6 {
                let mut sum = FormalSum::new(&field);
                sum.add_five_term(&(-1).into(), &x, &y).unwrap();
                for (k, z) in points.iter_mut().enumerate() {
                    let sign = if (k + moves) % 2 == 0 { 1 } else { -1 };
                    sum.add_point(sign.into(), z).unwrap();
                    *z = if moves % 2 == 0 {
                        &one - z
                    } else {
                        z.inverse().unwrap()
                    };
                }
                assert!(sum.is_zero(), "{x}, {y}");
                sum.add_point(1.into(), &field.integer(3)).unwrap();
                assert!(!sum.is_zero());
                assert!(sum.add_five_term(&1.into(), &x, &x).is_err());
            }
        }
    }
}
