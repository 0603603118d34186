//! A climb at any algebraic points, and its result.

use std::ops::ControlFlow;

use rug::{Integer, Rational};

use super::points::Points;
use super::state::IdentityState;
use super::subspace::{Subspace, primitive};
use super::values::{Completion, Values};
use crate::{Error, Rung};

/// A climb on fewer points is too short to gain from the pool.
const PARALLEL_POINTS: usize = 8;

type Observer<'a> = Box<dyn FnMut(&Identities<'_>) -> ControlFlow<()> + 'a>;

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
    observer: Option<Observer<'a>>,
    state: Option<IdentityState>,
}

/// The result of a climb at any algebraic points. Its identities are numerical findings, confirmed
/// on digits that the search did not see; they are not proved.
#[derive(Clone)]
pub struct Identities<'a> {
    pub(super) points: &'a Points,
    pub(super) relations: usize,
    pub(super) rungs: Vec<Rung>,
    pub(super) completions: Vec<Completion>,
    /// Those of the top order, for each part.
    pub(super) top: [Found; 2],
}

/// The identities of one order and one part: the d with Σ d_x Λ_n(x)/k_x^(n−1) = constants.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Found {
    pub identities: Subspace,
    /// For each constant such as ζ(n), its coefficient as a linear form in d.
    pub constants: Vec<Vec<(usize, Rational)>>,
    /// The most values that were independent, at this order or below.
    pub rank: usize,
}

impl Found {
    /// Those without a constant, which alone can be integrated.
    pub fn vanishing(&self) -> Subspace {
        let mut space = self.identities.clone();
        for form in &self.constants {
            space.impose(primitive(form.clone()));
        }
        space
    }
}

impl<'p, 'a> IdentityClimber<'p, 'a> {
    /// A climb that goes as high as it can.
    pub fn new(points: &'p Points) -> Self {
        Self {
            points,
            last_order: u32::MAX,
            observer: None,
            state: None,
        }
    }

    /// Goes no higher than `order`.
    pub fn up_to(mut self, order: u32) -> Self {
        self.last_order = order;
        self
    }

    /// Shows `observer` the result so far after each rung. If it breaks, the climb ends with
    /// [`Error::Cancelled`].
    pub fn observe(
        mut self,
        observer: impl FnMut(&Identities<'_>) -> ControlFlow<()> + 'a,
    ) -> Self {
        self.observer = Some(Box::new(observer));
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
    pub fn climb(mut self) -> Result<Identities<'p>, Error> {
        let _span = tracing::info_span!("climb", points = self.points.points.len()).entered();
        let mut result = match self.state.take() {
            Some(state) => state.restore(self.points, self.last_order)?,
            None => Identities::of_order_one(self.points)?,
        };
        let mut values = Values::new(self.points);
        let (last_order, is_observed) = (self.last_order, self.observer.is_some());
        let goes_on = |result: &Identities<'_>| {
            result.top_order() < last_order
                && result.rungs.last().is_none_or(|rung| rung.ladders > 0)
        };
        while goes_on(&result) {
            let mut rungs = || {
                result.next_rung(&mut values)?;
                while !is_observed && goes_on(&result) {
                    result.next_rung(&mut values)?;
                }
                Ok::<_, Error>(())
            };
            // On a thread of the pool, a fork costs no wake-up. The observer must stay on this one.
            match self.points.points.len() < PARALLEL_POINTS {
                true => rungs()?,
                false => rayon::scope(|_| rungs())?,
            }
            if self
                .observer
                .as_mut()
                .is_some_and(|observer| observer(&result).is_break())
            {
                return Err(Error::Cancelled);
            }
        }
        Ok(result)
    }
}

impl Identities<'_> {
    /// The number of independent multiplicative relations among the 1 − x and the points, with those
    /// of the moduli and those of the arguments counted apart. Each is proved.
    pub fn relations(&self) -> usize {
        self.relations
    }

    /// The rungs from order 2. Their counts are dimensions over Q, of the real and the imaginary
    /// identities together, without the functional equations that hold at every order.
    pub fn rungs(&self) -> &[Rung] {
        &self.rungs
    }

    /// The highest order with an identity, or 1 if there is none.
    pub fn top_order(&self) -> u32 {
        crate::rung::top_order(&self.rungs)
    }

    /// The last [`Rung::bound`] of the climb, and its order: what limits any further identity.
    pub fn bound(&self) -> Option<(u32, &Integer)> {
        crate::rung::last_bound(&self.rungs)
    }
}
