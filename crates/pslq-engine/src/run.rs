//! One search in progress: the top level of the iteration, with its relations and its bound.

use crate::echelon::DenseEchelon;
use crate::matrix::{self, Matrix};
use crate::problem::Problem;
use crate::reduction::{Lattice, map_rows, with_threads_awake, words};
use crate::{Relation, lattice};
use rug::Integer;

/// Taken off the logarithm of a bound, for the rounding errors of the profile.
const BOUND_MARGIN: f64 = 0.01;
/// With fewer numbers than this, LLL wastes too few digits for BKZ to be worth its time. The effort
/// was chosen on planted relations among 150 numbers. These limits affect only speed and reach.
const LEAST_STRENGTHENED: usize = 48;
/// With fewer bits for each number, the basis is nearly orthogonal as it is.
const LEAST_BITS_EACH: i64 = 6;
const MAX_BKZ_BLOCK: usize = 26;
const BKZ_PASSES: usize = 12;
const BKZ_TURNS: usize = 4;
const MOST_TURNS_AT: usize = 400;
/// Among fewer numbers, those that are used up cost too little to be left out.
const LEAST_NARROWED: usize = 64;

/// What a vector must pass to count as a relation.
#[derive(Clone, Copy)]
pub(crate) struct Standard<'a> {
    pub min_evidence: f64,
    /// A further test, for numbers whose errors are not independent.
    pub confirm: &'a (dyn Fn(&[Integer]) -> bool + Sync),
}

pub(crate) struct Run<'a> {
    pub problem: &'a Problem,
    standard: Standard<'a>,
    pub last_level: i64,
    pub lattice: Lattice,
    /// Independent relations that span all those seen so far.
    pub relations: Matrix,
    /// log2 of the bound on relations outside their span.
    pub log_bound: f64,
    /// The rows of the lattice that are relations now.
    pub relation_rows: Vec<usize>,
}

/// The level at which the bound peaks, shortly before the errors come into view.
pub(crate) fn peak(problem: &Problem) -> i64 {
    problem.first_onset() - i64::from(problem.numbers.len().ilog2()) - 1
}

impl<'a> Run<'a> {
    pub(crate) fn new(problem: &'a Problem, standard: Standard<'a>, last_level: i64) -> Self {
        let n = problem.numbers.len();
        let identity = (0..n).map(|i| matrix::unit_row(n, i).collect()).collect();
        Self::resume(
            problem,
            standard,
            last_level,
            problem.lattice(identity, 0),
            Vec::new(),
            0.0,
        )
    }

    /// The same, with the first bits fed in machine words if the numbers are few.
    pub(crate) fn with_head_start(
        problem: &'a Problem,
        standard: Standard<'a>,
        last_level: i64,
        ceiling: i64,
    ) -> Self {
        let (n, onset) = (problem.numbers.len(), problem.first_onset());
        let target = peak(problem).min(last_level).min(ceiling);
        if n <= words::MAX_DIMENSION
            && let Some((basis, level)) = words::start(&problem.numbers, problem.top, onset, target)
        {
            let lattice = problem.lattice(basis, level);
            return Self::resume(problem, standard, last_level, lattice, Vec::new(), 0.0);
        }
        Self::new(problem, standard, last_level)
    }

    pub(crate) fn resume(
        problem: &'a Problem,
        standard: Standard<'a>,
        last_level: i64,
        lattice: Lattice,
        relations: Matrix,
        log_bound: f64,
    ) -> Self {
        let mut run = Self {
            problem,
            standard,
            last_level,
            lattice,
            relations,
            log_bound,
            relation_rows: Vec::new(),
        };
        run.inspect();
        run
    }

    pub(crate) fn dimension(&self) -> usize {
        self.problem.numbers.len()
    }

    pub(crate) fn is_exhausted(&self) -> bool {
        self.lattice.level >= self.last_level
    }

    /// Whether the errors are coming into view.
    pub(crate) fn has_peaked(&self) -> bool {
        self.lattice.level >= peak(self.problem)
    }

    /// Whether a further relation would force every number to be zero.
    pub(crate) fn is_complete(&self) -> bool {
        self.relations.len() + 1 >= self.dimension()
    }

    /// Feeds more bits, but not beyond `ceiling`.
    pub(crate) fn step(&mut self, ceiling: i64) {
        let level = self.lattice.level;
        let peak = peak(self.problem);
        // After the peak, a relation may be among the shortest rows for only a few levels.
        let stop = if level < peak {
            peak
        } else {
            level + ((level - peak) / 16).max(24)
        };
        let stop = stop.min(self.last_level).min(ceiling);
        let work = |lattice: &mut Lattice| {
            lattice.advance(stop);
            if lattice.level == stop {
                lattice.polish();
            }
        };
        if self.dimension() < LEAST_NARROWED {
            work(&mut self.lattice);
        } else {
            self.lattice.without_spent(&self.problem.numbers, work);
        }
        self.inspect();
    }

    /// Feeds all the bits that are left, to a basis that has nothing more to gain from them.
    pub(crate) fn skip_to_end(&mut self) {
        self.lattice.level = self.last_level;
        self.inspect();
    }

    /// How many turns of BKZ are due now. They are for many numbers whose digits have run out, and
    /// together take about as long as the search.
    pub(crate) fn strengthening(&self) -> usize {
        if self.lattice.level == peak(self.problem) {
            self.useful_turns()
        } else {
            0
        }
    }

    /// The same, if no more digits are to be read.
    pub(crate) fn useful_turns(&self) -> usize {
        let is_due = self.dimension() >= LEAST_STRENGTHENED
            && self.lattice.level >= LEAST_BITS_EACH * self.dimension() as i64
            && self.relations.is_empty();
        if is_due {
            BKZ_TURNS + self.dimension().min(MOST_TURNS_AT).pow(2) / 4000
        } else {
            0
        }
    }

    /// One of those turns. The blocks grow from turn to turn.
    pub(crate) fn strengthen(&mut self, turn: usize) {
        self.lattice
            .strengthen((10 + 4 * turn).min(MAX_BKZ_BLOCK), BKZ_PASSES);
        self.inspect();
    }

    pub(crate) fn judge(&self, coefficients: &[Integer], residual: &Integer) -> Option<Relation> {
        let relation = self
            .problem
            .judge(coefficients, residual, self.standard.min_evidence)?;
        (self.standard.confirm)(coefficients).then_some(relation)
    }

    /// Collects the rows that are relations, and raises the bound.
    ///
    /// Put those rows first. A vector outside their span has a last nonzero coordinate j among
    /// the other rows, and so is at least as long as b*_j.
    fn inspect(&mut self) {
        with_threads_awake(self.dimension(), || self.inspect_rows());
    }

    fn inspect_rows(&mut self) {
        let n = self.dimension();
        let rows = &self.lattice.rows;
        let holds = map_rows(n, &|i| self.judge(&rows[i][..n], &rows[i][n]).is_some());
        let (found, others): (Vec<_>, Vec<_>) = (0..n).partition(|&i| holds[i]);
        let new: Matrix = found
            .iter()
            .map(|&i| rows[i][..n].to_vec())
            .filter(|row| !self.relations.contains(row))
            .collect();
        if !new.is_empty() {
            self.relations.extend(new);
            if self.relations.len() > found.len() {
                let rank = DenseEchelon::new(self.relations.iter().cloned()).rank();
                self.relations = if rank == found.len() {
                    found.iter().map(|&i| rows[i][..n].to_vec()).collect()
                } else {
                    lattice::reduced(lattice::saturated(std::mem::take(&mut self.relations)))
                };
            }
        }
        let profile = self.lattice.profile(found.iter().chain(&others).copied());
        if let Some(shortest) = profile.lengths[found.len()..]
            .iter()
            .copied()
            .reduce(f64::min)
            && profile.accurate
        {
            let log_bound = shortest - self.problem.log_stretch(self.lattice.level) - BOUND_MARGIN;
            self.log_bound = self.log_bound.max(log_bound.min(self.problem.log_reach));
        }
        self.relation_rows = found;
    }

    /// The relations as they were found, shortest first.
    pub(crate) fn found_relations(&self) -> Vec<Relation> {
        self.presented(&self.relations)
    }

    /// A reduced basis of the relations, shortest first.
    pub(crate) fn reduced_relations(&self) -> Vec<Relation> {
        let reduced = self.presented(&lattice::reduced(self.relations.clone()));
        // A combination of true relations is one. Should it miss, the rows are kept as found.
        if reduced.len() == self.relations.len() {
            reduced
        } else {
            self.found_relations()
        }
    }

    /// The rows that hold within the errors, each with its first nonzero entry positive.
    fn presented(&self, rows: &Matrix) -> Vec<Relation> {
        let judge = |mut row: Vec<Integer>| {
            matrix::make_first_positive(&mut row);
            self.problem.judge(
                &row,
                &matrix::dot(&row, &self.problem.numbers),
                f64::NEG_INFINITY,
            )
        };
        let mut relations: Vec<_> = rows.iter().cloned().filter_map(judge).collect();
        relations.sort_by_cached_key(Relation::norm_squared);
        relations
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Value;
    use rand::{Rng, SeedableRng, rngs::SmallRng};
    use rug::Float;
    use rug::integer::Order;

    /// log2 of the least Gram–Schmidt length, from the leading minors of the exact Gram matrix.
    fn least_length(lattice: &Lattice) -> f64 {
        let scales = lattice
            .columns
            .iter()
            .map(|column| column.scale(lattice.level));
        let unit = scales.clone().min().unwrap();
        let scaled = |row: &Vec<Integer>| {
            let entries = row.iter().zip(scales.clone());
            entries
                .map(|(x, scale)| x.clone() << (scale - unit) as usize)
                .collect()
        };
        let rows: Matrix = lattice.rows.iter().map(scaled).collect();
        let products = |a: &Vec<Integer>| rows.iter().map(|b| matrix::dot(a, b)).collect();
        let mut gram: Matrix = rows.iter().map(products).collect();
        let (mut previous, mut least) = (Integer::from(1), f64::INFINITY);
        for k in 0..gram.len() {
            let pivot = gram[k].clone();
            least = least.min((matrix::log2(&pivot[k]) - matrix::log2(&previous)) / 2.0);
            for row in &mut gram[k + 1..] {
                for j in k + 1..pivot.len() {
                    row[j] = (row[j].clone() * &pivot[k] - &row[k] * &pivot[j]) / &previous;
                }
            }
            previous.clone_from(&pivot[k]);
        }
        least + unit as f64
    }

    /// The bound must stay below the exact one by most of its margin, and so fails without it.
    #[test]
    fn the_margin_covers_the_rounding_of_the_bound() {
        let mut rng = SmallRng::seed_from_u64(1);
        for (n, limbs) in [(2, 3), (3, 20), (7, 6), (20, 10), (48, 8), (90, 6)] {
            let random = |_| {
                let limbs: Vec<u64> = (0..limbs).map(|_| rng.random()).collect();
                let number = Integer::from_digits(&limbs, Order::Lsf);
                Value::from_float(&Float::with_val(64 * limbs.len() as u32, number)).unwrap()
            };
            let problem = Problem::new(&Vec::from_iter((0..n).map(random))).unwrap();
            let standard = Standard {
                min_evidence: 6.0,
                confirm: &|_| true,
            };
            let mut run = Run::new(&problem, standard, problem.last_level());
            let mut exact = 0f64;
            while !run.is_exhausted() {
                run.step(i64::MAX);
                exact =
                    exact.max(least_length(&run.lattice) - problem.log_stretch(run.lattice.level));
                assert!((0.009..0.011).contains(&(exact - run.log_bound)), "{n}");
            }
        }
    }
}
