//! The climb, rung by rung, and its result.

use super::ladder::LadderVector;
use super::next_rung::next_rung;
use super::reduce::reduce;
use super::row::{Row, indices_of, row_of};
use crate::driver::{self, Ascent};
use crate::{Error, Form, Ladder, Reduction, Rung, State, rung};
use cyclo_norms::CyclotomicRelation;
use poly_z::Base;
use rayon::prelude::*;
use rug::Integer;
use std::any::Any;
use work_observer::Observer;

/// A climb that has yet to run, with its options.
#[must_use]
pub struct Climber<'a> {
    base: &'a Base,
    relations: &'a [CyclotomicRelation],
    last_order: u32,
    observer: &'a dyn Observer,
    state: Option<State>,
}

/// A climb under way.
struct UnderWay<'a> {
    base: &'a Base,
    relations: &'a [Row],
    climb: Climb,
}

impl Ascent for UnderWay<'_> {
    fn rungs(&mut self) -> &mut Vec<Rung> {
        &mut self.climb.rungs
    }

    fn next_rung(&mut self, order: u32) -> Result<Rung, Error> {
        let (rung, ladders) = next_rung(self.base, &self.climb, order)?;
        if !ladders.is_empty() {
            self.climb.ladders = ladders;
        }
        Ok(rung)
    }

    fn forks_often(&self) -> bool {
        false
    }

    fn expected_rungs(&self) -> Option<u32> {
        Some(crate::predicted_counts(self.base, self.relations.len()).len() as u32 + 1)
    }

    fn state(&self) -> Box<dyn Any> {
        Box::new(State::of(&self.climb, self.relations))
    }
}

impl<'a> Climber<'a> {
    /// A climb from `relations` of `base`, as [`cyclotomic_relations`](crate::cyclotomic_relations)
    /// gives them, that goes as high as it can.
    pub fn new(base: &'a Base, relations: &'a [CyclotomicRelation]) -> Self {
        Self {
            base,
            relations,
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

    /// Offers `observer` a [`State`] after each rung. If it breaks, the climb ends with
    /// [`Error::Cancelled`].
    pub fn observe(mut self, observer: &'a dyn Observer) -> Self {
        self.observer = observer;
        self
    }

    /// Goes on from a state of the same climb.
    pub fn resume(mut self, state: State) -> Self {
        self.state = Some(state);
        self
    }

    /// Climbs. The precision is chosen, and raised where needed, for each rung.
    ///
    /// # Errors
    /// [`Error::RungUndecided`] instead of a count that may be short; a base too close to 1;
    /// unordered relations or those of another base, a foreign state, or cancellation.
    pub fn climb(self) -> Result<Climb, Error> {
        let _span = tracing::info_span!("climb", relations = self.relations.len()).entered();
        if !self.relations.is_sorted_by(|a, b| a.index() < b.index()) {
            return Err(Error::UnorderedRelations);
        }
        // A relation does not record its base, and one of another base would be searched in vain.
        let prove = |relation: &CyclotomicRelation| {
            CyclotomicRelation::prove(self.base, relation.product().clone()).map(drop)
        };
        self.relations.par_iter().try_for_each(prove)?;
        // The logarithm of α^p Π (1 − α^−k)^e_k = 1 is Σ e_k Li_1(α^−k) + p (−log α) = 0.
        let products = || self.relations.iter().map(CyclotomicRelation::product);
        let indices = indices_of(products());
        let relations: Vec<Row> = products()
            .map(|product| row_of(product, &indices))
            .collect();
        let climb = match self.state {
            Some(state) => state.restore(self.base, indices, &relations, self.last_order)?,
            None => Climb {
                indices,
                rungs: Vec::new(),
                ladders: relations.clone(),
            },
        };
        let mut under_way = UnderWay {
            base: self.base,
            relations: &relations,
            climb,
        };
        driver::climb(&mut under_way, self.last_order, self.observer)?;
        Ok(under_way.climb)
    }
}

/// The result of a climb. Its ladders are numerical findings, confirmed on digits that the search
/// did not see; they are not proved.
#[derive(Clone, Debug)]
pub struct Climb {
    pub(crate) indices: Vec<u32>,
    pub(crate) rungs: Vec<Rung>,
    /// Those of the top order.
    pub(crate) ladders: Vec<Row>,
}

impl Climb {
    /// The rungs from order 2. The last has no ladder, unless the climb was told to stop there.
    pub fn rungs(&self) -> &[Rung] {
        &self.rungs
    }

    /// The highest order with a ladder, or 1 if there is none.
    pub fn top_order(&self) -> u32 {
        rung::top_order(&self.rungs)
    }

    /// The last [`Rung::bound`] of the climb, and its order: what limits any further ladder.
    pub fn bound(&self) -> Option<(u32, &Integer)> {
        rung::last_bound(&self.rungs)
    }

    /// A basis over Q of the top order's ladders, by ascending largest index. Each has coprime
    /// integer coefficients.
    pub fn ladders(&self, form: Form) -> Vec<Ladder> {
        self.vectors()
            .into_iter()
            .map(|vector| vector.with_coprime_integers(form))
            .collect()
    }

    /// An LLL-reduced basis of all the top order's ladders that are integral in the sense of
    /// `reduction`, shortest first.
    ///
    /// # Errors
    /// More ladders than [`pslq_engine::MAX_DIMENSION`].
    pub fn reduced_ladders(&self, form: Form, reduction: Reduction) -> Result<Vec<Ladder>, Error> {
        let _span = tracing::info_span!("reduce").entered();
        Ok(reduce(&self.vectors(), reduction)?
            .into_iter()
            .map(|vector| vector.into_ladder(form))
            .collect())
    }

    fn vectors(&self) -> Vec<LadderVector<'_>> {
        let order = self.top_order();
        self.ladders
            .iter()
            .filter(|_| order > 1)
            .map(|row| LadderVector::from_row(order, &self.indices, row))
            .collect()
    }
}
