//! Proving at every order. The time limit and the order of the work are those of `dilog-proof`, which is
//! given a search for the equations above weight 2.

use std::collections::{BTreeMap, HashSet};
use std::time::Duration;

use dilog_proof::engine::{Engine, FieldSearch, FiveTerms};
use dilog_proof::goal::Goal;
use dilog_proof::work_observer::Observer;
use dilog_proof::{Error, Outcome};
use verify::Equation;
use verify::proof::{Method, Proof, Section};

use crate::equations::MAX_ORDER;
use crate::search::{MOST_BYTES, Search};

/// Proves polylogarithm identities.
#[derive(Clone, Copy)]
pub struct Prover<'a>(dilog_proof::Prover<'a>);

impl Default for Prover<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> Prover<'a> {
    /// The time that the work may take, unless another is set.
    pub const DEFAULT_LIMIT: Duration = dilog_proof::Prover::DEFAULT_LIMIT;

    /// A prover with the default limit.
    pub fn new() -> Self {
        let engine = Engine {
            highest_order: MAX_ORDER,
            start,
        };
        Self(dilog_proof::Prover::new().above_weight_2(engine))
    }

    /// The answer comes after at most this much time, or a second if that is more. With zero there is no search.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self(self.0.time_limit(limit))
    }

    /// Calls `observer` often. If it breaks, the work ends as if its time were up.
    pub fn observe(self, observer: &'a dyn Observer) -> Self {
        Self(self.0.observe(observer))
    }

    /// A proof of each equation, or the status false, open or unchecked. An equation for which there is no
    /// method is open at once, and has a [reason](Proof::reason).
    ///
    /// # Errors
    /// If an equation is of another kind, has no value, or is past the limits.
    pub fn prove(&self, equations: &[Equation]) -> Result<Vec<Proof>, Error> {
        self.0.prove(equations)
    }

    /// Checks the certificates that some `proofs` have, and searches for those that they lack. No stored
    /// status is trusted.
    ///
    /// # Errors
    /// As for [`prove`](Self::prove), or if a certificate fails the check.
    pub fn complete(&self, proofs: Vec<Proof>) -> Result<Vec<Outcome>, Error> {
        self.0.complete(proofs)
    }
}

/// This many relations take about as long as a unit of [work](FieldSearch::work) at order 2.
const RELATIONS_A_UNIT: usize = 20;

/// A search for each order of the sums of some goals.
struct Searches<'g> {
    /// Each goal, and for each of its higher sums the order and the position in that order's search.
    goals: Vec<(&'g Goal, Vec<(u32, usize)>)>,
    /// An order has none if there are no equations for it.
    higher: BTreeMap<u32, Search<'g>>,
    five_terms: Option<FiveTerms<'g>>,
    /// The orders whose searches can have another turn.
    running: Vec<u32>,
}

fn start<'g>(goals: &[&'g Goal], attempt: u32) -> Result<Box<dyn FieldSearch + 'g>, Error> {
    let (mut sums, mut entered) = (BTreeMap::<u32, Vec<_>>::new(), Vec::new());
    for &goal in goals {
        let mut targets = Vec::new();
        for (order, sum) in goal.higher_sums() {
            let of_order = sums.entry(order).or_default();
            targets.push((order, of_order.len()));
            of_order.push(sum);
        }
        entered.push((goal, targets));
    }
    let mut searches = Searches {
        goals: entered,
        higher: BTreeMap::new(),
        five_terms: None,
        running: Vec::new(),
    };
    for (&order, sums) in sums.iter().rev() {
        let search = Search::new(goals[0].field(), order, sums, attempt)?;
        searches.higher.extend(search.map(|search| (order, search)));
        if order <= MAX_ORDER {
            searches.running.push(order);
        } else if (0..goals.len()).all(|goal| searches.order_beyond_reach(goal) >= Some(order)) {
            return Ok(Box::new(searches));
        }
    }
    if goals.iter().any(|goal| !goal.sums().is_empty()) {
        searches.five_terms = Some(FiveTerms::new(goals, attempt)?);
        searches.running.push(2);
    }
    Ok(Box::new(searches))
}

impl Searches<'_> {
    fn has_reached(&self, (order, target): (u32, usize)) -> bool {
        self.higher
            .get(&order)
            .is_some_and(|search| search.has_reached(target))
    }

    fn work_at(&self, order: u32) -> usize {
        match self.higher.get(&order) {
            Some(search) => search.relation_count() / RELATIONS_A_UNIT,
            None => self.five_terms.as_ref().map_or(0, FiveTerms::work),
        }
    }
}

impl FieldSearch for Searches<'_> {
    /// The turn goes to the order that has had the least work. The orders share the limit on memory.
    fn turn(&mut self, go_on: &(dyn Fn() -> bool + Sync)) -> Result<bool, Error> {
        let Some(&order) = self
            .running
            .iter()
            .min_by_key(|&&order| self.work_at(order))
        else {
            return Ok(false);
        };
        let has_more = match (self.higher.get_mut(&order), &mut self.five_terms) {
            (Some(search), _) => search.turn(go_on)?,
            (None, Some(search)) => search.turn(go_on)?,
            (None, None) => false,
        };
        self.running.retain(|&other| has_more || other != order);
        let bytes: usize = self.higher.values().map(Search::bytes).sum();
        Ok(!self.running.is_empty() && bytes < MOST_BYTES)
    }

    fn work(&self) -> usize {
        self.higher
            .keys()
            .chain([&2])
            .map(|&order| self.work_at(order))
            .sum()
    }

    fn relation_count(&self) -> usize {
        let higher = self.higher.values().map(Search::relation_count);
        higher
            .chain(self.five_terms.iter().map(FiveTerms::relation_count))
            .sum()
    }

    fn order_beyond_reach(&self, goal: usize) -> Option<u32> {
        let left = self.goals[goal]
            .1
            .iter()
            .filter(|&&sum| !self.has_reached(sum));
        left.map(|sum| sum.0)
            .max()
            .filter(|&order| order > MAX_ORDER)
    }

    fn is_hopeless(&self, goal: usize) -> bool {
        (self.five_terms.as_ref()).is_some_and(|search| search.is_hopeless(goal))
    }

    fn certified(&self, goal: usize, proof: &Proof) -> Option<Proof> {
        let (own, targets) = &self.goals[goal];
        if !targets.iter().all(|&sum| self.has_reached(sum)) {
            return None;
        }
        let five_terms = match &self.five_terms {
            Some(search) => search.relations(goal)?,
            None => Vec::new(),
        };
        let (mut equations, mut sections) = (Vec::new(), Vec::new());
        for (order, target) in targets {
            let certificate = self.higher[order].certificate(*target)?;
            let mut section = Section::default();
            section.specialisations = certificate.specialisations(&mut equations);
            section.functional_equations = certificate.distributions;
            sections.push(section);
        }
        let mut proof = own.certified(proof.clone(), Method::FunctionalEquations, &five_terms);
        own.add_higher(&mut proof, equations, sections);
        Some(proof)
    }

    fn keep(&mut self, goals: &[usize]) {
        for (order, search) in &mut self.higher {
            let sums = goals.iter().flat_map(|&goal| &self.goals[goal].1);
            let wanted = sums.filter(|sum| sum.0 == *order).map(|sum| sum.1);
            search.keep(&HashSet::from_iter(wanted));
        }
        if let Some(search) = &mut self.five_terms {
            search.keep(goals);
        }
    }
}
