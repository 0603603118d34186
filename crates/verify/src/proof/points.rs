//! The points that the sections list, as complex numbers.

use std::collections::HashMap;

use formula_mp::{ComplexBall, Formula};
use polylog_mp::rug::Rational;

use super::ProofError;
use super::elimination::{Combination, add};
use super::zero::ZeroTest;
use crate::limits::MAX_SYMBOLS;

/// Different algebraic numbers, each of which is known to lie in the field or in its complex conjugate.
#[derive(Default)]
pub(super) struct Points {
    points: Vec<(Formula, ComplexBall)>,
    positions: HashMap<Formula, usize>,
}

impl Points {
    /// The position of z, which is added if it is new.
    pub(super) fn insert(&mut self, z: Formula, zero: &mut ZeroTest) -> Result<usize, ProofError> {
        if let Some(known) = self.position(&z, zero)? {
            return Ok(known);
        }
        if self.points.len() == 2 * MAX_SYMBOLS {
            return Err(ProofError::TooLarge("the number of terms"));
        }
        self.positions.insert(z.clone(), self.points.len());
        self.points.push((z.clone(), zero.rough(&z)?));
        Ok(self.points.len() - 1)
    }

    /// The sum of some `terms`, if each of their points is among these. That goes for one that cancels
    /// too, since this is how it is known to lie in the field.
    pub(super) fn sum(
        &mut self,
        terms: &[(Rational, Formula)],
        zero: &mut ZeroTest,
    ) -> Result<Option<Combination<usize>>, ProofError> {
        let mut sum = Combination::new();
        for (c, z) in terms {
            let Some(known) = self.position(z, zero)? else {
                return Ok(None);
            };
            add(&mut sum, known, c.clone());
        }
        Ok(Some(sum))
    }

    fn position(&mut self, z: &Formula, zero: &mut ZeroTest) -> Result<Option<usize>, ProofError> {
        if let Some(&known) = self.positions.get(z) {
            return Ok(Some(known));
        }
        let ball = zero.rough(z)?;
        for (position, (point, around)) in self.points.iter().enumerate() {
            if (around - &ball).contains_zero() && zero.are_equal(point, z)? {
                self.positions.insert(z.clone(), position);
                return Ok(Some(position));
            }
        }
        Ok(None)
    }
}
