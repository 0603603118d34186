//! How large a point is at each place, and from that how high the points of a five-term relation are.
//!
//! Write the coordinates of x as a triple of coprime ideals (A, B, C), and those of y as (A′, B′, C′).
//! The points of R(x, y) are made of these and of one more ideal, Δ = (x − y)·C·C′. The relation's
//! *novelty* is the norm of Δ over those of gcd(A, A′), gcd(B, B′) and gcd(C, C′).
//!
//! Every R(x, y) is true, so all this is only a guide, and doubles will do.

use poly_z::FieldElement;

use super::forms::Point;
use super::ideals::{Factor, Ideals};
use super::places::{Complex, Places, difference, square, times};
use crate::Error;

/// The two coordinates from which each of the last three points of R(x, y) is made.
pub(super) const PAIRS: [[usize; 2]; 3] = [[0, 2], [0, 1], [1, 2]];

/// The sizes of one point.
pub(super) struct Sizes {
    /// The coordinates at each place, over the largest of them.
    pub coordinates: Vec<[Complex; 3]>,
    /// The logarithmic height times the degree. It is the same for all six forms.
    pub height: f64,
    pub factors: Vec<Factor>,
}

/// The logarithm of a relation's novelty, and the heights of its last three points.
pub(super) struct Outlook {
    pub novelty: f64,
    pub heights: [f64; 3],
}

impl Sizes {
    /// `None` if the point is too large or too small for doubles somewhere.
    pub(super) fn new(
        z: &FieldElement<'_>,
        places: &Places,
        ideals: &Ideals<'_>,
    ) -> Result<Option<Self>, Error> {
        let rest = z.complement();
        let values = [places.values(z)?, places.values(&rest)?];
        let log_norms = [0, 1].map(|k| places.log_norm(|place| square(values[k][place])));
        let largest = |place: usize| {
            square(values[0][place])
                .max(square(values[1][place]))
                .max(1.0)
        };
        let infinite = places.log_norm(largest);
        if !(infinite + log_norms[0] + log_norms[1]).is_finite() {
            return Ok(None);
        }
        let scaled = |place: usize| {
            let size = largest(place).sqrt();
            [values[0][place], values[1][place], [-1.0, 0.0]].map(|t| t.map(|part| part / size))
        };
        let factors = ideals.factors([z, &rest], log_norms);
        let poles = factors.iter().filter(|factor| factor.coordinate == 2);
        let finite: f64 = poles
            .map(|pole| pole.log_norm * f64::from(pole.exponent))
            .sum();
        Ok(Some(Self {
            coordinates: (0..places.count()).map(scaled).collect(),
            height: infinite + finite,
            factors,
        }))
    }

    /// That of R(x, y), for this x and the form y of `other` whose coordinates have this `order`.
    pub(super) fn pair(&self, other: &Self, order: [usize; 3], places: &Places) -> Outlook {
        let mut common = [0.0; 3];
        for own in &self.factors {
            let is_same = |factor: &&Factor| {
                factor.key == own.key && factor.coordinate == order[own.coordinate]
            };
            if let Some(same) = other.factors.iter().find(is_same) {
                common[own.coordinate] += own.log_norm * f64::from(own.exponent.min(same.exponent));
            }
        }
        let y = |place: usize| order.map(|k| other.coordinates[place][k]);
        self.outlook(y, other.height, common, places)
    }

    /// That of R(x, y), for this x. The coordinates `y` at each place are to be multiplied by a number
    /// whose norm has the logarithm `scale`. Those of the three gcds are `common`.
    pub(super) fn outlook(
        &self,
        y: impl Fn(usize) -> [Complex; 3],
        scale: f64,
        common: [f64; 3],
        places: &Places,
    ) -> Outlook {
        let mut norms = [1.0f64; 4];
        for (place, x) in self.coordinates.iter().enumerate() {
            let (y, [u, v]) = (y(place), least_and_largest(x));
            let gap = square(difference(times(x[u], y[v]), times(x[v], y[u])));
            let (x, y) = (x.map(square), y.map(square));
            // The coordinates of the third point, y/x, are A′C, Δ and AC′, over their common factors.
            for (norm, [u, v]) in norms.iter_mut().zip(PAIRS) {
                *norm *= gap.max(x[u] * y[v]).max(x[v] * y[u]);
            }
            norms[3] *= gap;
            if place + 1 == places.real {
                norms = norms.map(f64::sqrt);
            }
        }
        let logs = norms.map(|norm| norm.ln() + self.height + scale);
        Outlook {
            novelty: logs[3] - common.iter().sum::<f64>(),
            heights: [0, 1, 2].map(|k| logs[k] - common[PAIRS[k][0]] - common[PAIRS[k][1]]),
        }
    }
}

/// The positions of the least and the largest coordinate. Any two give Δ, and it cancels least with these.
pub(super) fn least_and_largest(coordinates: &[Complex; 3]) -> [usize; 2] {
    let [a, b, c] = coordinates.map(square);
    match (a <= b, b <= c, a <= c) {
        (true, true, _) => [0, 2],
        (true, false, true) => [0, 1],
        (true, false, false) => [2, 1],
        (false, true, true) => [1, 2],
        (false, true, false) => [1, 0],
        (false, false, _) => [2, 0],
    }
}
