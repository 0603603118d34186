//! Every vector of a lattice within a box, by the enumeration of Schnorr and Euchner (1994), with no pruning.
//!
//! The rows are (m, m·x). A vector with every |m_i| ≤ H and |m·x| ≤ T lies in a ball, and the
//! enumeration visits every lattice vector of that ball. Its Gram–Schmidt data is exact until it is
//! rounded to `f64`, and the ball is widened by far more than that rounding.

use super::exact::Gram;
use crate::Error;
use crate::matrix::{self, log2, log2_sum};
use crate::reduction::Lattice;
use rug::{Float, Integer};
use work_observer::{Observer, Progress};

/// The most rows that can have a part in a vector of the ball, and the most steps, which take about a second.
const MAX_ROWS: usize = 128;
const MAX_STEPS: usize = 1 << 24;
/// The steps between two calls of the observer, and those that an exact test counts for.
const REPORT_STEPS: usize = 1 << 18;
const TEST_STEPS: usize = 32;
/// The ball and the box are widened by this factor. Soundness needs it to cover the rounding of sums of
/// `MAX_ROWS` terms with multiples of up to `MAX_STEPS`.
const WIDENING: f64 = 1.0001;
/// An accurate profile is right to this many bits.
const PROFILE_MARGIN: f64 = 0.02;

/// The vectors m that are sought: all that `accept` takes, which must be within the two bounds.
pub(crate) struct Region<'a> {
    /// The bound H on each |m_i|.
    pub height: &'a Integer,
    /// log2 of the bound T on |m·x|.
    pub log_sum: f64,
    /// One of the entries at these positions is not zero.
    pub needed: &'a [usize],
    /// It is given m and m·x.
    pub accept: &'a dyn Fn(&[Integer], &Integer) -> bool,
}

impl Region<'_> {
    /// The power of two by which the sums are scaled to be about as large as the entries.
    pub(crate) fn balance(&self) -> i64 {
        (log2(self.height) - self.log_sum).floor() as i64
    }

    fn contains(&self, row: &[Integer]) -> bool {
        let (m, sum) = (&row[..row.len() - 1], &row[row.len() - 1]);
        matrix::height(m) <= *self.height && self.is_needed(m) && (self.accept)(m, sum)
    }

    fn is_needed(&self, row: &[Integer]) -> bool {
        self.needed.iter().any(|&j| row[j] != 0)
    }

    /// A vector of the region, which is primitive and begins with a positive entry. `None` if there is none.
    /// The [knapsack](Lattice::knapsack) lattice should be reduced, at about the scale of `balance`.
    pub(crate) fn find(
        &self,
        lattice: &Lattice,
        observer: &dyn Observer,
    ) -> Result<Option<Vec<Integer>>, Error> {
        let n = lattice.rows.len();
        let inside = lattice.rows.iter().filter(|row| self.contains(row));
        let found = match inside.min_by_key(|row| matrix::height(&row[..n])) {
            Some(row) => Some(row.clone()),
            None => self.enumerate(lattice, observer)?,
        };
        Ok(found.map(|mut m| {
            m.truncate(n);
            matrix::make_primitive(&mut m);
            matrix::make_first_positive(&mut m);
            m
        }))
    }

    fn enumerate(
        &self,
        lattice: &Lattice,
        observer: &dyn Observer,
    ) -> Result<Option<Vec<Integer>>, Error> {
        let n = lattice.rows.len();
        let scale = lattice.columns[n].scale(lattice.level);
        let log_squares = [
            2.0 * log2(self.height) + (n as f64).log2(),
            2.0 * (self.log_sum + scale as f64),
        ];
        let log_radius = log2_sum(log_squares.into_iter()) / 2.0;
        // A vector is at least as long as b*_j, for the last row j that has a part in it.
        let profile = lattice.profile(0..n);
        let is_long = |length: &&f64| profile.accurate && **length > log_radius + PROFILE_MARGIN;
        let count = n - profile.lengths.iter().rev().take_while(is_long).count();
        let rows = &lattice.rows[..count];
        let Some(first_needed) = rows.iter().position(|row| self.is_needed(row)) else {
            return Ok(None);
        };
        if count > MAX_ROWS {
            return Err(Error::TooManyVectors);
        }
        // The rows as integers, in units of 2^−lift.
        let lift = (-scale).max(0);
        let integral = |row: &Vec<Integer>| {
            let shifts = (0..=n).map(|j| if j < n { lift } else { lift + scale });
            Vec::from_iter(
                row.iter()
                    .zip(shifts)
                    .map(|(x, shift)| x.clone() << shift as usize),
            )
        };
        let Gram { minors, scaled } = Gram::of(&Vec::from_iter(rows.iter().map(integral)));
        let square = |j: usize| {
            let log_square = log2(&minors[j + 1]) - log2(&minors[j]);
            (log_square - 2.0 * (log_radius + lift as f64))
                .min(64.0)
                .exp2()
        };
        let mu = |row: &Vec<Integer>| {
            Vec::from_iter(
                row.iter()
                    .zip(&minors[1..])
                    .map(|(x, minor)| ratio(x, minor)),
            )
        };
        let entries = |j: usize| Vec::from_iter(rows.iter().map(|row| ratio(&row[j], self.height)));
        let mut walk = Walk {
            region: self,
            rows,
            first_needed,
            mu: scaled.iter().map(mu).collect(),
            squares: (0..count).map(square).collect(),
            columns: (0..n).map(entries).collect(),
            multiples: vec![0.0; count],
            steps: 0,
            next_report: REPORT_STEPS,
            observer,
        };
        walk.descend(count, 0.0)
    }
}

fn ratio(above: &Integer, below: &Integer) -> f64 {
    (Float::with_val(64, above) / Float::with_val(64, below)).to_f64()
}

struct Walk<'a> {
    region: &'a Region<'a>,
    rows: &'a [Vec<Integer>],
    /// The rows before this one have none of the needed entries.
    first_needed: usize,
    mu: Vec<Vec<f64>>,
    /// |b*_j|², in units of the square of the radius.
    squares: Vec<f64>,
    /// The entries of the rows by column, in units of the height.
    columns: Vec<Vec<f64>>,
    multiples: Vec<f64>,
    steps: usize,
    next_report: usize,
    observer: &'a dyn Observer,
}

impl Walk<'_> {
    /// Tries every multiple of the rows before `fixed`. Those from there on contribute `square`.
    fn descend(&mut self, fixed: usize, square: f64) -> Result<Option<Vec<Integer>>, Error> {
        let is_zero = self.multiples[fixed..].iter().all(|x| *x == 0.0);
        if is_zero && fixed <= self.first_needed {
            return Ok(None);
        }
        let Some(j) = fixed.checked_sub(1) else {
            return Ok(self.vector());
        };
        let shares = (fixed..self.rows.len()).map(|i| self.multiples[i] * self.mu[i][j]);
        let centre = -shares.sum::<f64>();
        let mut multiple = centre.round();
        let mut stride = 1f64.copysign(centre - multiple);
        loop {
            let longer = square + (multiple - centre).powi(2) * self.squares[j];
            if longer > WIDENING {
                return Ok(None);
            }
            self.count_step()?;
            self.multiples[j] = multiple;
            if let Some(found) = self.descend(j, longer)? {
                return Ok(Some(found));
            }
            // Outwards from the centre. Of v and −v, only that with a positive last multiple is visited.
            if is_zero {
                multiple += 1.0;
            } else {
                multiple += stride;
                stride = -stride - stride.signum();
            }
        }
    }

    /// The vector with the present multiples, if it is in the region.
    fn vector(&mut self) -> Option<Vec<Integer>> {
        let is_low = |column: &Vec<f64>| {
            let terms = column.iter().zip(&self.multiples).map(|(x, k)| x * k);
            terms.sum::<f64>().abs() <= WIDENING
        };
        if !self.columns.iter().all(is_low) {
            return None;
        }
        self.steps += TEST_STEPS;
        let multiples = self.multiples.iter().map(|&k| Integer::from(k as i64));
        let vector = matrix::combine(&Vec::from_iter(multiples), self.rows);
        self.region.contains(&vector).then_some(vector)
    }

    fn count_step(&mut self) -> Result<(), Error> {
        self.steps += 1;
        if self.steps > MAX_STEPS {
            return Err(Error::TooManyVectors);
        }
        if self.steps >= self.next_report {
            self.next_report += REPORT_STEPS;
            Progress::new("enumeration", &"").report(self.observer)?;
        }
        Ok(())
    }
}
