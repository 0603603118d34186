//! One target against a reduced basis: its denominator, its numerators, or a bound on them.
//!
//! Let c be the coordinates of the target u in the rows b_i of the lattice, as in `rounder`. A relation
//! q·u = p·x is an integer vector z for which Σ (q c_i − z_i) b_i is no longer than p. Projected
//! orthogonally to all rows but the last k, these vectors, each with q as one more entry, are a lattice of
//! dimension k + 1. Reducing it gives q and the last k of the z_i, and Babai's nearest planes give the rest.
//!
//! A continued fraction is the case k = 1, and needs rows q times as long as p. Here they need be only
//! q^(1/k) times as long. If there is no relation, the same small lattice bounds any.

use crate::matrix::{self, Matrix, log2, log2_sum};
use crate::reduction::{Column, Lattice};
use crate::rounder::Rounder;
use crate::run::Run;
use rug::Integer;

/// The shortest b*_j gets this many bits, and the coordinates this many to spare. Soundness of the bound
/// needs the rounding to be far below `BOUND_MARGIN`.
const SPARE_BITS: u32 = 32;
/// Taken off the logarithm of a bound, for the rounding errors of the two triangular factors.
const BOUND_MARGIN: f64 = 0.05;
/// A denominator may be this many bits longer than the rows, if the target is as much smaller than the basis.
const MAX_LIGHTER: u32 = 256;
/// For fewer bits than these, a lighter denominator gains too little for a second reduction.
const MIN_LIGHTER: u32 = 8;
/// So many of the shortest vectors with a denominator are followed up.
const CANDIDATES: usize = 2;

/// A target on the scale of the basis.
pub(super) struct Target {
    /// Times 2^[`fraction_bits`](Planes::fraction_bits).
    pub number: Integer,
    pub log_error: f64,
}

pub(super) struct Planes<'a> {
    run: &'a Run<'a>,
    rounder: Rounder,
    /// The rows, with the relations first.
    order: Vec<usize>,
    /// Those rows as in [`Lattice::triangular`], in units of 2^`unit`.
    factor: Matrix,
    unit: i64,
    /// No entry of the factor, at its true size, has more bits.
    entry_bits: u32,
    /// The last bits of the basis.
    words: Vec<Vec<i128>>,
    is_accurate: bool,
}

impl<'a> Planes<'a> {
    /// `None` if there is nothing to express a target in. No error of the basis may be in view yet.
    pub(super) fn new(run: &'a Run<'a>) -> Option<Self> {
        let informative = (0..run.dimension()).filter(|i| !run.relation_rows.contains(i));
        let order = Vec::from_iter(run.relation_rows.iter().copied().chain(informative));
        let profile = run.lattice.profile(order.iter().copied());
        let lengths = || profile.lengths.iter().copied();
        let (shortest, longest) = (lengths().reduce(f64::min)?, lengths().reduce(f64::max)?);
        if !shortest.is_finite() || !longest.is_finite() {
            return None;
        }
        let unit = shortest as i64 - i64::from(SPARE_BITS);
        let good_bits = 2 * longest as u32 + MAX_LIGHTER + SPARE_BITS;
        let (factor, rounder) = rayon::join(
            || run.lattice.triangular(&order, unit),
            || Rounder::new(run, Self::most_bits(run), good_bits),
        );
        let rounder = rounder.filter(|_| (0..order.len()).all(|j| factor[j][j] > 0))?;
        let lengths = factor.iter().flatten().map(Integer::significant_bits);
        let words = |row: &Vec<Integer>| row.iter().map(Integer::to_i128_wrapping).collect();
        Some(Self {
            entry_bits: (i64::from(lengths.max()?) + unit).max(0) as u32,
            words: rounder.basis.iter().map(words).collect(),
            run,
            rounder,
            order,
            factor,
            unit,
            is_accurate: profile.accurate,
        })
    }

    /// A target with more bits needs coefficients that are longer than any row.
    pub(super) fn most_bits(run: &Run<'_>) -> u32 {
        (run.problem.top + run.lattice.level) as u32 + SPARE_BITS
    }

    pub(super) fn fraction_bits(&self) -> u32 {
        self.rounder.good_bits
    }

    /// What `accept` makes of the first candidate (−p, q) that it takes. If it takes none, log2 of a bound
    /// on the norm of any relation that has the target. At most `width` rows are reduced anew.
    pub(super) fn round<T>(
        &self,
        target: &Target,
        width: usize,
        accept: impl Fn(Vec<Integer>) -> Option<T>,
    ) -> Result<T, f64> {
        let point = self.fraction_bits();
        let coordinates = self.rounder.coordinates(&target.number, point);
        let coordinates = Vec::from_iter(self.order.iter().map(|&i| coordinates[i].clone()));
        let start = self.order.len() - width.min(self.rounder.informative.len());
        let follow_up = |tail: &Lattice| {
            let rows = tail.rows.iter().filter(|row| row[0] != 0).take(CANDIDATES);
            let rows =
                rows.map(|row| self.nearest(target, &coordinates, row[0].clone(), &row[1..]));
            rows.filter(|row| self.is_near(target, row))
                .find_map(&accept)
        };
        let tail = self.reduced_tail(&coordinates, start, 0);
        let size = target.number.significant_bits().saturating_sub(point);
        let lighter = (self.run.problem.top as u32)
            .saturating_sub(size)
            .min(MAX_LIGHTER);
        let again = || match lighter {
            MIN_LIGHTER.. => follow_up(&self.reduced_tail(&coordinates, start, lighter)),
            _ => None,
        };
        (follow_up(&tail).or_else(again)).ok_or_else(|| self.log_bound(target, &tail))
    }

    /// The reduced lattice of the vectors (q, the entries from `start` on of Σ (q c_i − z_i) b_i), in which
    /// q counts 2^`lighter` times less than it should.
    fn reduced_tail(&self, coordinates: &[Integer], start: usize, lighter: u32) -> Lattice {
        let (point, width) = (self.fraction_bits(), self.order.len() - start);
        let padded = |row: &Vec<Integer>| {
            let mut row = [&[Integer::new()], &row[start..]].concat();
            row.resize(width + 1, Integer::new());
            row
        };
        let mut rows = Vec::from_iter(self.factor[start..].iter().map(padded));
        let fraction = |c: &Integer| Integer::from(c.keep_signed_bits_ref(point));
        let fractions = Vec::from_iter(coordinates[start..].iter().map(fraction));
        let mut own = matrix::combine(&fractions, &rows);
        own[0] = Integer::from(1);
        rows.iter_mut().flatten().for_each(|x| *x <<= point);
        rows.push(own);
        // At level 0 all rows are about as long as the last, and so nearly reduced.
        let lengths = rows.iter().flatten().map(Integer::significant_bits);
        let longest = i64::from(lengths.max().unwrap_or(0));
        let exponent = self.unit - i64::from(point) + i64::from(lighter);
        let level = (longest + exponent).max(0);
        let steady = Column {
            exponent: 0,
            onset: Column::NEVER,
        };
        let growing = Column {
            exponent: exponent - level,
            onset: 0,
        };
        let mut lattice = Lattice {
            rows,
            columns: [vec![steady], vec![growing; width]].concat(),
            level: 0,
        };
        (lattice.reduce_up_to(level, &())).expect("nothing cancels it");
        lattice
    }

    /// The row (−p, q) for a vector of that lattice, which has this `denominator` and this `tail`.
    fn nearest(
        &self,
        target: &Target,
        coordinates: &[Integer],
        denominator: Integer,
        tail: &[Integer],
    ) -> Vec<Integer> {
        let (point, n) = (self.fraction_bits(), self.order.len());
        // Σ (q c_i − z_i) b_i over the rows that are done, less the tail that it is to have.
        let mut sums = vec![Integer::new(); n - tail.len()];
        sums.extend(tail.iter().map(|x| -x.clone()));
        // The z_i are long, but p is short. So its last bits, and theirs, are enough.
        let size = i64::from(target.number.significant_bits()) - i64::from(point);
        let bits = self.entry_bits
            + (size - self.run.problem.top).max(0) as u32
            + denominator.significant_bits()
            + SPARE_BITS;
        let mut multiples = vec![Integer::new(); n];
        for (j, row) in self.factor.iter().enumerate().rev() {
            let coordinate = Integer::from(&coordinates[j] * &denominator);
            let mut rest = Integer::from(coordinate.keep_bits_ref(point));
            let along = Integer::from(&rest * &row[j]) + &sums[j];
            rest -= along.div_rem_round(row[j].clone() << point).0 << point;
            for (sum, x) in sums.iter_mut().zip(row) {
                *sum += x * &rest;
            }
            multiples[self.order[j]] = ((coordinate - rest) >> point).keep_bits(bits);
        }
        let numerators = self.last_bits(&multiples, bits).into_iter();
        let numerators = numerators.map(|p| -p.keep_signed_bits(bits));
        let mut row = Vec::from_iter(numerators.chain([denominator]));
        matrix::make_primitive(&mut row);
        if row[n] < 0 {
            matrix::negate(&mut row);
        }
        row
    }

    /// A combination of the rows of the basis, right in its last so many `bits`.
    fn last_bits(&self, multiples: &[Integer], bits: u32) -> Vec<Integer> {
        if bits > i128::BITS {
            return matrix::combine(multiples, &self.rounder.basis);
        }
        let mut sums = vec![0i128; multiples.len()];
        for (multiple, row) in multiples.iter().zip(&self.words) {
            let multiple = multiple.to_i128_wrapping();
            for (sum, x) in sums.iter_mut().zip(row) {
                *sum = sum.wrapping_add(multiple.wrapping_mul(*x));
            }
        }
        sums.into_iter().map(Integer::from).collect()
    }

    /// A quick test that every relation passes.
    fn is_near(&self, target: &Target, row: &[Integer]) -> bool {
        let (problem, point) = (self.run.problem, self.fraction_bits());
        let denominator = &row[self.order.len()];
        let residual = (matrix::dot(row, &problem.numbers) << point) + denominator * &target.number;
        let own = log2(denominator) + target.log_error.max(-f64::from(point));
        log2(&residual) - f64::from(point) <= problem.log_tolerance(row).max(own) + 2.0
    }

    /// For a relation m = (p, q) among numbers with errors e, the residual is at most |m||e|. Its vector
    /// then has a square of at most |m|² (1 + C²|e|² + |e|²/|x|²), and is not zero in the small lattice.
    fn log_bound(&self, target: &Target, tail: &Lattice) -> f64 {
        let (problem, profile) = (self.run.problem, tail.profile(0..tail.rows.len()));
        if !profile.accurate || !self.is_accurate {
            return 0.0;
        }
        let errors = problem.log_errors.iter().chain([&target.log_error]);
        let error = log2_sum(errors.map(|error| 2.0 * error));
        let scale = 2.0 * (self.run.lattice.level - problem.top) as f64;
        let size = log2(&matrix::dot(&problem.numbers, &problem.numbers));
        let stretch = log2_sum([0.0, error + scale, error - size].into_iter()) / 2.0;
        let shortest = profile.lengths.into_iter().fold(f64::INFINITY, f64::min);
        shortest - stretch - BOUND_MARGIN
    }
}
