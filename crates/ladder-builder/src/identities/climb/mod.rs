//! A climb at any algebraic points.

mod candidates;
mod equations;
mod functional_equations;
mod next_rung;
mod order_one;
mod precision;
mod result;
mod state;
mod values;

pub use result::Identities;
pub use state::IdentityState;

use std::any::Any;

use work_observer::Observer;

use super::points::Points;
use crate::driver::{self, Ascent};
use crate::{Error, Rung};
use values::Values;

/// A climb on fewer points is too short to gain from the pool.
const PARALLEL_POINTS: usize = 8;

/// A climb at any algebraic points that has yet to run, with its options.
///
/// ```
/// use ladder_builder::{IdentityClimber, Points};
///
/// let points = Points::new(&["1/2".parse()?])?;
/// let identities = IdentityClimber::new(&points).climb()?;
/// assert_eq!(
///     identities.equations()?[0].to_string(),
///     "Li(3, 1/2) = 7*zeta(3)/8 - pi^2*log(2)/12 + log(2)^3/6"
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use]
pub struct IdentityClimber<'p, 'a> {
    points: &'p Points,
    last_order: u32,
    observer: &'a dyn Observer,
    state: Option<IdentityState>,
}

impl<'p, 'a> IdentityClimber<'p, 'a> {
    /// A climb that goes as high as it can.
    pub fn new(points: &'p Points) -> Self {
        Self {
            points,
            last_order: u32::MAX,
            observer: &(),
            state: None,
        }
    }

    /// Goes no higher than `order`.
    pub fn up_to(mut self, order: u32) -> Self {
        self.last_order = order;
        self
    }

    /// Offers `observer` an [`IdentityState`] after each rung. If it breaks, the climb ends with
    /// [`Error::Cancelled`].
    pub fn observe(mut self, observer: &'a dyn Observer) -> Self {
        self.observer = observer;
        self
    }

    /// Goes on from an [`Identities::state`] of the same climb.
    pub fn resume(mut self, state: IdentityState) -> Self {
        self.state = Some(state);
        self
    }

    /// Climbs. The precision is chosen, and raised where needed, for each rung.
    ///
    /// # Errors
    /// [`Error::RungUndecided`] instead of a count that may be short; a multiplicative relation
    /// that is too large to prove; a foreign state, or cancellation.
    pub fn climb(self) -> Result<Identities<'p>, Error> {
        let _span = tracing::info_span!("climb", points = self.points.points.len()).entered();
        let result = match self.state {
            Some(state) => state.restore(self.points, self.last_order)?,
            None => Identities::of_order_one(self.points)?,
        };
        let values = Values::new(self.points);
        let mut under_way = UnderWay { result, values };
        driver::climb(&mut under_way, self.last_order, self.observer)?;
        Ok(under_way.result)
    }
}

/// What has been found, and the values that one rung leaves to the next.
struct UnderWay<'p> {
    result: Identities<'p>,
    values: Values<'p>,
}

impl Ascent for UnderWay<'_> {
    fn rungs(&mut self) -> &mut Vec<Rung> {
        &mut self.result.rungs
    }

    fn next_rung(&mut self, order: u32) -> Result<Rung, Error> {
        self.result.next_rung(&mut self.values, order)
    }

    fn forks_often(&self) -> bool {
        self.result.points.points.len() >= PARALLEL_POINTS
    }

    fn expected_rungs(&self) -> Option<u32> {
        None
    }

    fn state(&self) -> Box<dyn Any> {
        Box::new(self.result.state())
    }
}
