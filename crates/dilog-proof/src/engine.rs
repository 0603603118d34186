//! What the prover asks of a search, and the search for five-term relations in that form.

use std::ops::Range;
use std::sync::OnceLock;

use verify::proof::{Method, Proof};

use crate::Error;
use crate::certificate::certificate;
use crate::goal::Goal;
use crate::search::{FiveTerm, Search};

/// A search that some goals in one field share. A goal is known by its position among them.
pub trait FieldSearch: Sync {
    /// Works for a while, as long as `go_on` agrees. The result says whether another turn can follow.
    fn turn(&mut self, go_on: &(dyn Fn() -> bool + Sync)) -> Result<bool, Error>;
    /// The work so far, by a measure that does not depend on the clock. A thousand takes tenths of a second.
    fn work(&self) -> usize;
    /// How many relations have been met.
    fn relation_count(&self) -> usize;
    /// The order of a sum of the goal that no turn can reach, if that is known from the start.
    fn order_beyond_reach(&self, _goal: usize) -> Option<u32> {
        None
    }
    /// Whether the search for a sum of the goal has ended at a point that is too high for any attempt.
    fn is_hopeless(&self, goal: usize) -> bool;
    /// `proof` with a certificate, if all the sums of the goal have been reached. It is yet to be checked.
    fn certified(&self, goal: usize, proof: &Proof) -> Option<Proof>;
    /// Gives up the other goals.
    fn keep(&mut self, goals: &[usize]);
}

/// Starts a search for some goals, at least one, of the same field. Each attempt makes other random choices.
pub type Start = for<'g> fn(&[&'g Goal], u32) -> Result<Box<dyn FieldSearch + 'g>, Error>;

/// A way to prove the equations above weight 2.
#[derive(Clone, Copy)]
pub struct Engine {
    /// Above this order it has only inversion and distribution.
    pub highest_order: u32,
    /// Its search.
    pub start: Start,
}

/// With more goals than this, less time goes to shortening each certificate.
const FEW_GOALS: usize = 4;

/// The search for the sums of order 2 of some goals.
pub struct FiveTerms<'g> {
    search: Search<'g>,
    /// Each goal, with the positions of its sums in the search.
    goals: Vec<(&'g Goal, Range<usize>)>,
    /// The relations from which the certificates are shortened, until the next turn.
    core: OnceLock<Vec<u32>>,
}

impl<'g> FiveTerms<'g> {
    /// The arguments are those of a [`Start`].
    pub fn new(goals: &[&'g Goal], attempt: u32) -> Result<Self, Error> {
        let mut sums = Vec::new();
        let enter = |&goal: &&'g Goal| {
            let first = sums.len();
            sums.extend(goal.sums());
            (goal, first..sums.len())
        };
        let entered = goals.iter().map(enter).collect();
        Ok(Self {
            search: Search::new(goals[0].field(), &sums, attempt)?,
            goals: entered,
            core: OnceLock::new(),
        })
    }

    /// The five-term relations for each sum of a goal, if all have been reached.
    pub fn relations(&self, goal: usize) -> Option<Vec<Vec<FiveTerm<'g>>>> {
        let (search, targets) = (&self.search, self.goals[goal].1.clone());
        let is_one_of_few = self.goals.len() <= FEW_GOALS;
        let relations = |target| certificate(search, target, is_one_of_few, &self.core);
        (targets.clone().all(|target| search.has_reached(target)))
            .then(|| targets.map(relations).collect())
    }
}

impl FieldSearch for FiveTerms<'_> {
    fn turn(&mut self, go_on: &(dyn Fn() -> bool + Sync)) -> Result<bool, Error> {
        self.core.take();
        self.search.turn(go_on)
    }

    fn work(&self) -> usize {
        self.search.work()
    }

    fn relation_count(&self) -> usize {
        self.search.relation_count()
    }

    fn is_hopeless(&self, goal: usize) -> bool {
        (self.goals[goal].1.clone()).any(|target| self.search.is_hopeless(target))
    }

    fn certified(&self, goal: usize, proof: &Proof) -> Option<Proof> {
        let relations = self.relations(goal)?;
        Some((self.goals[goal].0).certified(proof.clone(), Method::FiveTerm, &relations))
    }

    fn keep(&mut self, goals: &[usize]) {
        let targets = goals.iter().flat_map(|&goal| self.goals[goal].1.clone());
        self.search.keep(&targets.collect());
    }
}
