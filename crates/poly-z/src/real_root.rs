//! Real algebraic numbers, and their refinement to any precision.

use std::cmp::Ordering;
use std::sync::Arc;

use malachite::base::num::arithmetic::traits::{DivRound, Floor};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Rational};

use crate::horner::{evaluate_to, is_positive_at};
use crate::isolate::{Cell, isolate};
use crate::{LimitError, Polynomial, Truncated, places};

/// A real algebraic number, held exactly. Comparisons, with another or with a [`Rational`], are
/// exact too.
#[derive(Clone, Debug)]
pub struct RealRoot {
    polynomial: Arc<Polynomial>,
    /// How many real roots of `polynomial` are larger.
    larger_conjugates: usize,
    location: Location,
}

#[derive(Clone, Debug)]
enum Location {
    Rational(Rational),
    /// A cell that holds no other root of the minimal polynomial.
    Irrational(Cell),
}

impl Polynomial {
    /// The distinct real roots, ascending. A constant, or zero, has none.
    ///
    /// Costs a [factorisation](Self::factor), and O(d²) additions for each bit that it takes to
    /// tell a root from its neighbours, but not much more than the
    /// [complex roots](Self::complex_roots).
    ///
    /// # Errors
    /// The polynomial is past the [limits](crate::limits) on size or work.
    ///
    /// ```
    /// let roots = "(x^2 - 2)(3x - 1)^2".parse::<poly_z::Polynomial>()?.real_roots()?;
    /// let decimals: Vec<_> = roots.iter().map(|root| root.to_decimal(4)).collect();
    /// assert_eq!(decimals, ["-1.4142", "0.3333", "1.4142"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn real_roots(&self) -> Result<Vec<RealRoot>, LimitError> {
        let mut roots = Vec::new();
        for (factor, _) in self.factor()? {
            roots.extend(RealRoot::all_of_irreducible(factor)?);
        }
        roots.sort();
        Ok(roots)
    }
}

impl RealRoot {
    /// The real roots, ascending, of an irreducible polynomial that is its own primitive part.
    pub(crate) fn all_of_irreducible(polynomial: Polynomial) -> Result<Vec<Self>, LimitError> {
        Self::largest_of_irreducible(polynomial, usize::MAX)
    }

    /// The last `wanted` of those, at least one.
    pub(crate) fn largest_of_irreducible(
        polynomial: Polynomial,
        wanted: usize,
    ) -> Result<Vec<Self>, LimitError> {
        let locations = match polynomial.coefficients() {
            [constant, leading] => {
                vec![Location::Rational(-Rational::from_integers_ref(
                    constant, leading,
                ))]
            }
            _ => isolate(&polynomial, wanted)?
                .into_iter()
                .map(Location::Irrational)
                .collect(),
        };
        let polynomial = Arc::new(polynomial);
        let root = |(larger_conjugates, location)| Self {
            polynomial: Arc::clone(&polynomial),
            larger_conjugates,
            location,
        };
        Ok(locations.into_iter().enumerate().rev().map(root).collect())
    }

    /// The minimal polynomial: irreducible and primitive, with a positive leading coefficient.
    pub fn minimal_polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    pub(crate) fn larger_conjugates(&self) -> usize {
        self.larger_conjugates
    }

    /// ⌊α·2^`bits`⌋, exactly.
    ///
    /// Newton's method with doubling precision, each step proved by a change of sign: O(d)
    /// products of `bits`-bit numbers.
    ///
    /// ```
    /// let roots = "x^2 - 2".parse::<poly_z::Polynomial>()?.real_roots()?;
    /// assert_eq!(roots[0].fixed_point(10), -1449);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn fixed_point(&self, bits: u64) -> Integer {
        match &self.location {
            Location::Rational(value) => (value << bits).floor(),
            Location::Irrational(cell) => {
                let cell = self.refine(cell.clone(), bits as i64);
                cell.floor >> (cell.bits - bits as i64)
            }
        }
    }

    /// The decimal expansion, cut off after `places` places. Every digit is right.
    pub fn to_decimal(&self, places: usize) -> String {
        self.truncated(places).to_string()
    }

    /// The number that [`to_decimal`](Self::to_decimal) writes.
    pub fn truncated(&self, places: usize) -> Truncated {
        let scale = places::power_of_ten(places);
        let scaled = self.round_with(places::bits_for(places), |numerator, denominator| {
            (numerator * &scale)
                .div_round(denominator, RoundingMode::Down)
                .0
        });
        Truncated::new(scaled, places)
    }

    /// The nearest `f64`.
    pub fn to_f64(&self) -> f64 {
        self.round_with(64, |numerator, denominator| {
            let value = Rational::from_integers(numerator, denominator);
            f64::rounding_from(value, RoundingMode::Nearest).0
        })
    }

    /// The value at α of a monotone step function of a fraction, whose steps are at rationals.
    fn round_with<T: PartialEq>(&self, mut bits: i64, round: impl Fn(Integer, Integer) -> T) -> T {
        let Location::Irrational(cell) = &self.location else {
            return round(
                -self.polynomial.coefficient(0),
                self.polynomial.coefficient(1).clone(),
            );
        };
        let mut cell = cell.clone();
        loop {
            cell = self.refine(cell, bits);
            let end = |side: u8| {
                round(
                    &cell.floor + Integer::from(side),
                    Integer::from(1) << cell.bits,
                )
            };
            let lower = end(0);
            if lower == end(1) {
                return lower;
            }
            bits *= 2;
        }
    }

    /// Narrows the cell to at least `bits` bits. The gain tried for doubles after each success
    /// of Newton's step and halves after each failure; a gain of one bit is a bisection.
    fn refine(&self, mut cell: Cell, bits: i64) -> Cell {
        let derivative = self.polynomial.derivative();
        let mut gain = 1;
        while cell.bits < bits {
            let step = gain.min(bits - cell.bits);
            let middle = (&cell.floor << step) + (Integer::from(1) << (step - 1));
            let guess = if step == 1 {
                Some(middle)
            } else {
                self.newton_step(&derivative, middle, cell.bits + step, step)
            };
            match guess.and_then(|guess| self.cell_beside(&cell, guess, step)) {
                Some(narrower) => (cell, gain) = (narrower, 2 * step),
                None => gain = step / 2,
            }
        }
        cell
    }

    /// x − P(x)/P′(x) at x = `point`/2^`bits`, to the same scale. Nothing rests on its accuracy.
    fn newton_step(
        &self,
        derivative: &Polynomial,
        point: Integer,
        bits: i64,
        gain: i64,
    ) -> Option<Integer> {
        let (value, value_bits) = evaluate_to(&self.polynomial, &point, bits, gain, bits)?;
        let (slope, slope_bits) = evaluate_to(derivative, &point, bits, gain, gain)?;
        let correction = value << (bits + slope_bits - value_bits);
        Some(point - correction.div_round(slope, RoundingMode::Nearest).0)
    }

    /// The cell, `gain` bits narrower, with `guess` at one end, if the root is in it.
    fn cell_beside(&self, cell: &Cell, guess: Integer, gain: i64) -> Option<Cell> {
        let bits = cell.bits + gain;
        let lowest = &cell.floor << gain;
        let highest = &lowest + (Integer::from(1) << gain);
        let guess = guess.clamp(lowest, highest);
        let is_above_root =
            |point: &Integer| self.is_above_root(is_positive_at(&self.polynomial, point, bits));
        let above = is_above_root(&guess);
        let neighbour = &guess + Integer::from(if above { -1 } else { 1 });
        (is_above_root(&neighbour) != above).then(|| Cell {
            floor: guess.min(neighbour),
            bits,
        })
    }

    /// Whether a point of the cell is above α, given whether P is positive there.
    fn is_above_root(&self, positive: bool) -> bool {
        positive == self.larger_conjugates.is_multiple_of(2)
    }
}

impl PartialEq for RealRoot {
    fn eq(&self, other: &Self) -> bool {
        self.larger_conjugates == other.larger_conjugates && self.polynomial == other.polynomial
    }
}

impl Eq for RealRoot {}

impl PartialOrd for RealRoot {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for RealRoot {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.polynomial == other.polynomial {
            return other.larger_conjugates.cmp(&self.larger_conjugates);
        }
        // Roots of different minimal polynomials differ, so some precision separates them.
        let mut bits = 8;
        loop {
            match self.fixed_point(bits).cmp(&other.fixed_point(bits)) {
                Ordering::Equal => bits *= 4,
                order => return order,
            }
        }
    }
}

impl PartialEq<Rational> for RealRoot {
    fn eq(&self, other: &Rational) -> bool {
        matches!(&self.location, Location::Rational(value) if value == other)
    }
}

impl PartialOrd<Rational> for RealRoot {
    fn partial_cmp(&self, other: &Rational) -> Option<Ordering> {
        // An irrational α is on the same side of `other` as both ends of a narrow enough cell.
        Some(self.round_with(2, |numerator, denominator| {
            Rational::from_integers(numerator, denominator).cmp(other)
        }))
    }
}
