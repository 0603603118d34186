//! One point, which stands for its conjugate too.

use formula_mp::Formula;
use rug::{Integer, Rational};

use crate::identities::logarithms::{Logarithm, Part};
use crate::lattice::content;

#[derive(Clone)]
pub(crate) struct Point {
    pub formula: Formula,
    /// How its conjugate was written, if that was given too.
    pub conjugate: Option<Formula>,
    /// It is the product of these powers of the generators.
    pub exponents: Vec<(usize, i32)>,
    /// Its exponents are integers.
    pub logarithm: Logarithm,
    /// Their gcd, which is the k of a point α^−k.
    pub index: Integer,
    /// A bound on the degree times the logarithmic height, in bits.
    pub height: f64,
    pub is_real: bool,
    pub is_on_circle: bool,
    /// Whether its real and its imaginary part take part in the climb.
    pub has_part: [bool; 2],
}

/// Makes the exponents of each of so many `variables` coprime integers, and sets each point's index.
/// Returns what they were divided by.
pub(crate) fn rescale(points: &mut [Point], variables: usize) -> Vec<Rational> {
    let mut columns = vec![Vec::new(); variables];
    for (j, exponent) in points.iter().flat_map(|point| &point.logarithm.exponents) {
        columns[*j].push(exponent);
    }
    let scale = |column: Vec<&Rational>| {
        if column.is_empty() {
            1.into()
        } else {
            content(column)
        }
    };
    let scales: Vec<Rational> = columns.into_iter().map(scale).collect();
    for point in points {
        let exponents = &mut point.logarithm.exponents;
        for (j, exponent) in exponents.iter_mut() {
            *exponent /= &scales[*j];
        }
        point.index = content(exponents.iter().map(|(_, e)| e))
            .into_numer_denom()
            .0;
    }
    scales
}

impl Point {
    /// How many points it stands for.
    pub(crate) fn count(&self) -> usize {
        2 - usize::from(self.is_real)
    }

    /// Whether this part of Li_n at the point takes part in the climb.
    pub(crate) fn has(&self, part: Part, order: u32) -> bool {
        self.has_part[part as usize] && !(self.is_on_circle && part == Part::of_constant(order))
    }
}
