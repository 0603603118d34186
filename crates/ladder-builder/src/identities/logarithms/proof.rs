//! Exact proof of relations among logarithms, by Liouville's inequality.
//!
//! Let γ ≠ 1 lie in a field of degree d, and let H be d times its absolute logarithmic height, in
//! bits. Then |γ − 1| ≥ 2^(−H−d). So a ball around γ that is closer to 1 proves γ = 1. For
//! z = ∏ α^m, take γ = z·conj z if the relation is among the log|α|, and γ = z/conj z if it is among
//! their arguments. The field is closed under conjugation, so H ≤ 2 Σ |m| H(α).

use formula_mp::ComplexBall;
use number_field::balls::number;
use rayon::prelude::*;
use rug::{Float, Integer};

use super::part::Part;
use crate::Error;
use crate::identities::limits::check_list;
use crate::lattice::short_basis;

/// Relations that need more bits are first replaced by a reduced basis of their span.
const QUICK_BITS: f64 = 30_000.0;
const MAX_BITS: f64 = 4e6;

/// Numbers of the field, by their heights H and their values at a given precision.
pub(crate) struct Numbers<'a> {
    pub degree: usize,
    pub heights: Vec<f64>,
    pub values: &'a (dyn Fn(u32) -> Result<Vec<ComplexBall>, Error> + Sync),
}

impl Numbers<'_> {
    fn bits(&self, relation: &[Integer]) -> f64 {
        let terms = relation
            .iter()
            .zip(&self.heights)
            .map(|(m, height)| m.to_f64().abs() * height);
        2.001 * terms.sum::<f64>() + self.degree as f64 + 4.0
    }

    /// Proves that each Σ m·log α has no real part, or an imaginary part that is a multiple of π.
    /// `false` if one of them is not so. For the imaginary part, each row starts with the coefficient of π.
    pub(crate) fn prove(&self, part: Part, rows: &[Vec<Integer>]) -> Result<bool, Error> {
        let first = part as usize;
        let most = |rows: &[Vec<Integer>]| {
            let bits = rows.iter().map(|row| self.bits(&row[first..]));
            bits.fold(0.0, f64::max)
        };
        let reduced;
        let relations = if most(rows) > QUICK_BITS {
            // A row may be divided only if its multiple of π can be too.
            reduced = short_basis(rows)?;
            &reduced
        } else {
            rows
        };
        if relations.is_empty() {
            return Ok(true);
        }
        let fits = |row: &Vec<Integer>| row[first..].iter().all(|m| m.to_i32().is_some());
        if most(relations) > MAX_BITS || !relations.iter().all(fits) {
            return Err(Error::ProofTooLarge);
        }
        // 1 − x may be as small as 2^−H, and so lose that many bits.
        let spare = self.heights.iter().copied().fold(0.0, f64::max) + 128.0;
        let precision = most(relations) + spare;
        check_list(
            "the proof of the multiplicative relations",
            self.heights.len(),
            precision,
        )?;
        let values = (self.values)(precision as u32)?;
        let holds = |row: &Vec<Integer>| {
            let relation = &row[first..];
            let bits = self.bits(relation) as u32;
            let one = number(1, bits + 64);
            let mut sides = [(); 2].map(|()| ComplexBall::from(one.clone()));
            for (m, value) in relation.iter().zip(&values).filter(|(m, _)| **m != 0) {
                let side = &mut sides[usize::from(m.is_negative())];
                *side = &*side * &value.pow(m.to_i32_wrapping().unsigned_abs());
            }
            let z = &sides[0] * &sides[1].recip();
            let distance = match part {
                Part::Re => z.abs().pow(2) - &one,
                Part::Im => (&z.im + &z.im) / &z.abs(),
            };
            distance.is_finite() && distance.abs_bound() < Float::with_val(2, 1) >> bits
        };
        Ok(relations.par_iter().with_min_len(8).all(holds))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rug::Rational;

    #[test]
    fn a_near_miss_is_refuted_however_near() {
        let tiny: Rational = Rational::from(1) >> 3000;
        for (shift, holds) in [(Rational::new(), true), (tiny, false)] {
            // |3 + 4i| = 5, and arg(3 + 4i) = 2 arg(2 + i).
            let parts = [(shift + 3, 4), (5.into(), 0), (2.into(), 1)];
            let value = |(re, im): &(Rational, i32), bits| {
                ComplexBall::from_rationals(re, &(*im).into(), bits)
            };
            let numbers = Numbers {
                degree: 2,
                heights: vec![6010.0, 5.0, 3.0],
                values: &|bits| Ok(parts.iter().map(|parts| value(parts, bits)).collect()),
            };
            for (part, row) in [(Part::Re, &[1, -1, 0][..]), (Part::Im, &[0, 1, 0, -2])] {
                let row = row.iter().map(|&m| m.into()).collect();
                assert_eq!(numbers.prove(part, &[row]).unwrap(), holds);
            }
        }
    }

    #[test]
    fn a_long_proof_keeps_its_fraction_of_pi() {
        // 4 arg(1 + i) = π. Any bound on the height will do.
        let one = Rational::ONE;
        let numbers = Numbers {
            degree: 2,
            heights: vec![QUICK_BITS],
            values: &|bits| Ok(vec![ComplexBall::from_rationals(one, one, bits)]),
        };
        let prove = |row: [i32; 2]| numbers.prove(Part::Im, &[row.map(Integer::from).to_vec()]);
        assert!(prove([-2, 8]).unwrap());
        assert!(!prove([-1, 2]).unwrap());
    }
}
