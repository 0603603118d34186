//! A look for a palindromic polynomial, whose coefficients read the same from both ends.
//!
//! Such a polynomial of degree 2m has the root x just if there is a relation among the m + 1 numbers
//! x^m and x^(m+k) + x^(m−k). Half the numbers need half the digits, and far less time.

use crate::matrix::log2_sum;
use crate::problem::Problem;
use crate::{Error, Outcome, Relation, Search, Value};
use rug::Integer;

/// Below this degree, digits are too cheap for the look to be worth its time.
const LEAST_DEGREE: usize = 16;
/// From this degree on, the look comes before the whole search. If it fails, it adds about a sixth.
const FIRST_DEGREE: usize = 200;

type Confirm<'a> = &'a (dyn Fn(&[Integer]) -> bool + Sync);

impl Search<'_> {
    /// A relation among the `powers` of a number. A bound is that of the whole search.
    pub(crate) fn among_powers(
        &mut self,
        powers: &[Value],
        confirm: Confirm<'_>,
    ) -> Result<Outcome, Error> {
        let degree = powers.len() - 1;
        // With a limit on the norm, the whole search may stop long before the digits run out.
        if degree < LEAST_DEGREE || !powers[1].is_real() || self.max_norm.is_some() {
            return self.find_confirmed(powers, confirm);
        }
        if degree >= FIRST_DEGREE
            && let Some(relation) = self.palindromic(powers, confirm)?
        {
            return Ok(Outcome::Found(relation));
        }
        Ok(match self.find_confirmed(powers, confirm)? {
            none @ Outcome::None(_) if degree < FIRST_DEGREE => {
                (self.palindromic(powers, confirm)?).map_or(none, Outcome::Found)
            }
            outcome => outcome,
        })
    }

    fn palindromic(
        &mut self,
        powers: &[Value],
        confirm: Confirm<'_>,
    ) -> Result<Option<Relation>, Error> {
        let middle = (powers.len() - 1) / 2;
        let pair = |k: usize| {
            let [above, below] = [&powers[middle + k], &powers[middle - k]];
            let log_error = log2_sum([above.log_error, below.log_error].into_iter());
            Value::new(above.mid.clone() + &below.mid, log_error + 1e-9)
        };
        let mut pairs = vec![powers[middle].clone()];
        pairs.extend((1..=middle).map(pair));
        let problem = Problem::new(&pairs)?;
        // A saved state of the whole search shows that the look has failed before.
        if self
            .state
            .as_ref()
            .is_some_and(|state| !state.is_of(&problem))
        {
            return Ok(None);
        }
        let unfolded =
            |half: &[Integer]| Vec::from_iter(half[1..].iter().rev().chain(half).cloned());
        let found = self.glance(&problem, problem.first_onset(), &|half| {
            confirm(&unfolded(half))
        })?;
        Ok(found.map(|relation| Relation {
            coefficients: unfolded(&relation.coefficients),
            ..relation
        }))
    }
}
