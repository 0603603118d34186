//! Which relations a short certificate is likely to use.
//!
//! A solution with a small Σ|c| has few terms. Iteratively reweighted least squares approaches one
//! (Chartrand and Yin, *Iteratively reweighted algorithms for compressive sensing*, 2008), with each
//! step solved by conjugate gradients. It only orders the relations, so doubles will do.

use std::collections::HashMap;

use super::Vector;

/// More of either made no certificate of the published identities in the fixtures shorter.
const REWEIGHTINGS: i32 = 14;
const GRADIENT_STEPS: usize = 60;

/// The positions of the `rows`, the most useful for `target` first. A row that is given
/// as a smaller multiple counts as dearer.
pub fn by_importance<R>(mut rows: Vec<R>, target: &Vector<f64>) -> Vec<usize>
where
    R: AsRef<Entries> + AsMut<Entries>,
{
    let mut numbers = HashMap::new();
    let mut number = |orbit: u32| {
        let next = numbers.len() as u32;
        *numbers.entry(orbit).or_insert(next)
    };
    for entry in rows.iter_mut().flat_map(R::as_mut) {
        entry.0 = number(entry.0);
    }
    let target = Vec::from_iter(target.iter().map(|&(orbit, c)| (number(orbit), c)));
    let largest = target.iter().map(|entry| entry.1.abs()).fold(0.0, f64::max);
    let mut wanted = vec![0.0; numbers.len()];
    target
        .iter()
        .for_each(|&(orbit, c)| wanted[orbit as usize] += c / largest);

    let (mut weights, mut dual) = (vec![1.0; rows.len()], vec![0.0; wanted.len()]);
    for round in 0..REWEIGHTINGS {
        conjugate_gradients(&rows, &weights, &wanted, &mut dual);
        let (floor, exponent) = (0.02 * 0.7f64.powi(round), 1.0 + 0.06 * f64::from(round));
        for (weight, row) in weights.iter_mut().zip(&rows) {
            *weight = (*weight * product(row.as_ref(), &dual))
                .hypot(floor)
                .powf(exponent);
        }
    }
    let mut order = Vec::from_iter(0..rows.len());
    order.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
    order
}

type Entries = [(u32, f64)];

fn product(row: &Entries, vector: &[f64]) -> f64 {
    row.iter()
        .map(|&(orbit, c)| c * vector[orbit as usize])
        .sum()
}

/// Improves y in Aᵀ·W·A·y = `wanted`, with the diagonal as the preconditioner.
fn conjugate_gradients(
    rows: &[impl AsRef<Entries>],
    weights: &[f64],
    wanted: &[f64],
    y: &mut [f64],
) {
    let apply = |vector: &[f64]| {
        let mut image = vec![0.0; vector.len()];
        for (row, weight) in rows.iter().zip(weights) {
            let c = weight * product(row.as_ref(), vector);
            row.as_ref()
                .iter()
                .for_each(|&(orbit, d)| image[orbit as usize] += d * c);
        }
        image
    };
    let mut diagonal = vec![f64::EPSILON; wanted.len()];
    for (row, weight) in rows.iter().zip(weights) {
        row.as_ref()
            .iter()
            .for_each(|&(orbit, c)| diagonal[orbit as usize] += weight * (c * c).max(f64::EPSILON));
    }
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let mut residual = Vec::from_iter(wanted.iter().zip(apply(y)).map(|(b, image)| b - image));
    let (mut direction, mut before) = (vec![0.0; wanted.len()], f64::INFINITY);
    for _ in 0..GRADIENT_STEPS {
        let scaled = Vec::from_iter(residual.iter().zip(&diagonal).map(|(r, d)| r / d));
        let size = dot(&residual, &scaled);
        direction
            .iter_mut()
            .zip(scaled)
            .for_each(|(p, z)| *p = z + size / before * *p);
        let image = apply(&direction);
        let step = size / dot(&direction, &image);
        if size < 1e-16 || !step.is_finite() {
            return;
        }
        y.iter_mut()
            .zip(&direction)
            .for_each(|(y, p)| *y += step * p);
        residual
            .iter_mut()
            .zip(image)
            .for_each(|(r, q)| *r -= step * q);
        before = size;
    }
}
