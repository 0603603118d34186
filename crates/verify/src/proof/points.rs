//! The terms that a section lists, as complex numbers, and whether they are those of a part.

use formula_mp::{ComplexBall, Formula};
use polylog_mp::rug::Rational;

use super::ProofError;
use super::zero::ZeroTest;
use crate::limits::MAX_SYMBOLS;

/// A formal sum of different algebraic numbers. A coefficient may be 0.
#[derive(Default)]
pub(super) struct Points {
    points: Vec<(Formula, ComplexBall)>,
    coefficients: Vec<Rational>,
}

impl Points {
    pub(super) fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// Adds c·[z].
    pub(super) fn add(
        &mut self,
        c: Rational,
        z: Formula,
        zero: &mut ZeroTest,
    ) -> Result<(), ProofError> {
        let ball = zero.rough(&z)?;
        if let Some(known) = self.position(&z, &ball, zero)? {
            self.coefficients[known] += c;
        } else if self.points.len() == 2 * MAX_SYMBOLS {
            return Err(ProofError::TooLarge("the number of terms"));
        } else {
            self.points.push((z, ball));
            self.coefficients.push(c);
        }
        Ok(())
    }

    /// Whether the `terms` add up to this sum. Each of their points must be among these, even one that
    /// cancels, since that is how it is known to lie in the field.
    pub(super) fn is_sum_of(
        &self,
        terms: &[(Rational, Formula)],
        zero: &mut ZeroTest,
    ) -> Result<bool, ProofError> {
        let mut rest = self.coefficients.clone();
        for (c, z) in terms {
            let Some(known) = self.position(z, &zero.rough(z)?, zero)? else {
                return Ok(false);
            };
            rest[known] -= c;
        }
        Ok(rest.iter().all(|c| *c == 0))
    }

    fn position(
        &self,
        z: &Formula,
        ball: &ComplexBall,
        zero: &mut ZeroTest,
    ) -> Result<Option<usize>, ProofError> {
        for (position, (point, around)) in self.points.iter().enumerate() {
            if (around - ball).contains_zero() && zero.are_equal(point, z)? {
                return Ok(Some(position));
            }
        }
        Ok(None)
    }
}
