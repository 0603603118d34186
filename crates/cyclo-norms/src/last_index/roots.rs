//! The roots β_i, each taken as it is or inverted so that |β_i| ≤ 1, and their arguments.

use malachite::base::num::arithmetic::traits::{DivMod, Floor, Pow, PowerOf2, Square};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural, Rational};
use poly_z::{Base, Truncated};

use super::outward::logs;

/// A real root, or a pair of conjugates. Each part is right to within 3·10^−places.
pub(super) struct Root {
    pub re: Rational,
    pub im: Rational,
    pub count: usize,
    /// A lower bound on 1 − |β|, or `None` if the root is on the circle as far as its places tell.
    pub gap: Option<Rational>,
}

pub(super) struct Roots {
    pub roots: Vec<Root>,
    /// A lower bound on log M.
    pub log_measure: f64,
    /// An upper bound on Σ log(2/(1 − |β|)) over the roots that have a gap.
    pub loss: f64,
    places: usize,
}

impl Roots {
    pub(crate) fn of(base: &Base, places: usize) -> Option<Self> {
        // It covers the error of |β|², and the relative error of the square of a root outside.
        let error = Rational::from(10).pow(1 - places as i64);
        let one = Rational::from(1);
        let (mut roots, mut log_measure, mut loss) = (Vec::new(), 0.0, 0.0);
        for root in base.conjugates(places).ok()? {
            if root.imaginary.as_ref().is_some_and(Truncated::is_negative) {
                continue;
            }
            let (mut re, mut im, count) = (
                root.re(),
                root.im(),
                1 + usize::from(root.imaginary.is_some()),
            );
            let mut square = (&re).square() + (&im).square();
            if square > 1 {
                log_measure += count as f64 * logs(&(&square * (&one - &error)))[0].max(0.0) / 2.0;
                (re, im, square) = (re / &square, im / &square, &one / &square);
            }
            // 1 − |β| ≥ (1 − |β|²)/2.
            let gap = Some((&one - square - &error) >> 1u8).filter(|gap| *gap > error);
            loss += gap
                .as_ref()
                .map_or(0.0, |gap| count as f64 * (1.0 - logs(gap)[0]));
            roots.push(Root { re, im, count, gap });
        }
        (log_measure > 0.0).then_some(Self {
            roots,
            log_measure,
            loss,
            places,
        })
    }

    fn on_circle(&self) -> impl Iterator<Item = &Root> {
        self.roots.iter().filter(|root| root.gap.is_none())
    }

    pub(crate) fn circle_count(&self) -> usize {
        self.on_circle().map(|root| root.count).sum()
    }

    /// The largest partial quotient that follows a denominator of up to `bound_bits` bits, among
    /// the θ with β = |β| e^(2πiθ) on the circle. `None` if the places do not settle them all.
    pub(crate) fn largest_partial_quotient(&self, bound_bits: u32) -> Option<Natural> {
        let bits = self.places as u64 * 33 / 10 - 8;
        let mut largest = Integer::from(0);
        for root in self.on_circle() {
            let turn = turn(root, bits);
            // Euclid's algorithm on both ends of an interval that holds θ.
            let end = |offset: i32| (Integer::power_of_2(bits), &turn + Integer::from(offset));
            let (mut ends, mut denominators) =
                ([end(-1), end(2)], [Integer::from(0), Integer::from(1)]);
            while denominators[1].significant_bits() <= u64::from(bound_bits) {
                let [low, high] = ends.each_mut().map(|(above, below)| {
                    let (quotient, rest) = (*below > 0).then(|| (&*above).div_mod(&*below))?;
                    *above = std::mem::replace(below, rest);
                    Some(quotient)
                });
                let quotient = low.filter(|low| Some(low) == high.as_ref())?;
                denominators[0] += &quotient * &denominators[1];
                denominators.swap(0, 1);
                largest = largest.max(quotient);
            }
        }
        Natural::try_from(largest).ok()
    }
}

/// An integer t with t − 1 < 2^`bits`·θ < t + 2, for a root in the upper half of the circle.
///
/// Squaring doubles θ, so the half plane of each square gives one binary digit. The rounding of the
/// n-th square moves θ by 2^−n times its own error, and never takes a point across the positive axis.
fn turn(root: &Root, bits: u64) -> Integer {
    let length = bits + 8;
    let [mut x, mut y] = [&root.re, &root.im].map(|part| (part << length).floor());
    let mut turn = Integer::from(0);
    for _ in 0..bits {
        turn = (turn << 1u8) + Integer::from(y < 0 || y == 0 && x < 0);
        (x, y) = ((&x + &y) * (&x - &y), (x * y) << 1u8);
        let excess = x.significant_bits().max(y.significant_bits()) - length;
        (x, y) = (x >> excess, y >> excess);
    }
    turn
}
