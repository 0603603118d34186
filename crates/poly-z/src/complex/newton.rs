//! Newton's method for one root, or for a cluster of roots, that is far from all others.

use super::point::Point;
use super::start::circle;
use crate::Polynomial;

/// Some roots that are within 2^`log_radius` of `centre`.
pub(super) struct Cluster<'a> {
    pub(super) centre: &'a Point,
    pub(super) count: usize,
    pub(super) log_radius: f64,
    /// log₂ of P/∏(x − α) there, over the roots α of the cluster.
    pub(super) log_cofactor: f64,
}

impl Cluster<'_> {
    /// Points up to `gain` bits nearer to the roots, or `None` if those are too far apart for
    /// that. Nothing rests on their accuracy.
    ///
    /// Near a cluster of m roots, P^(m−1) has one simple root. The Taylor coefficients t_k there
    /// put the roots within about max |t_k/t_m|^(1/(m−k)) of it.
    pub(super) fn narrow(&self, polynomial: &Polynomial, gain: i64) -> Option<Vec<Point>> {
        let derivatives: Vec<_> =
            std::iter::successors(Some(polynomial.clone()), |p| Some(p.derivative()))
                .take(self.count + 1)
                .collect();
        let log_factorial = |k: usize| (1..=k).map(|i| (i as f64).log2()).sum::<f64>();
        let value = |order: usize, at: &Point, log_distance: f64, accuracy| {
            let expected = self.log_cofactor + (self.count - order) as f64 * log_distance;
            at.substitute_in(&derivatives[order], accuracy, expected - 32.0)
        };
        let [upper, lower] = [self.count - 1, self.count]
            .map(|order| value(order, self.centre, self.log_radius, gain + 16));
        let bits = gain - self.log_radius as i64;
        let centre = self.centre.minus(&upper.over(&lower, bits + 32)?);
        let centre = centre.with_bits(bits + 32);
        if self.count == 1 {
            return Some(vec![centre]);
        }

        let top = lower.to_rough().log_size() - log_factorial(self.count);
        let reach = |order: usize| {
            let size = value(order, &centre, -bits as f64, 8).to_rough().log_size();
            (size - log_factorial(order) - top) / (self.count - order) as f64
        };
        let log_radius = (0..self.count).map(reach).fold(-bits as f64, f64::max);
        (log_radius < self.log_radius - 40.0)
            .then(|| circle(&centre, log_radius, self.count, 0).collect())
    }
}
