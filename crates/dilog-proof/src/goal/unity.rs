//! The roots of unity that show among the ratios of some points.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use formula_mp::{Evaluator, Formula};
use poly_z::{FieldElement, StemField};
use rug::{Integer, Rational};

use super::placement::value;
use crate::Error;

const DIGITS: u32 = 20;
/// Doubles that agree this far are worth an exact test.
const TOLERANCE: f64 = 1e-11;

/// A group of roots of unity. It has e^(2πit) under the fraction t, with 0 ≤ t < 1.
pub(super) type Roots<'a> = BTreeMap<Rational, FieldElement<'a>>;

/// The group of −1 and of the roots of unity among the `points` and their ratios.
pub fn roots_of_unity<'a>(
    field: &'a StemField,
    generator: &Formula,
    points: &[&FieldElement<'a>],
) -> Result<Roots<'a>, Error> {
    let one = field.integer(1);
    let mut roots = Roots::from([(0.into(), one.clone()), ((1, 2).into(), field.integer(-1))]);
    let degree = field.polynomial().degree() as u32;
    let totient = |n: u32| (1..=n).filter(|&k| Integer::from(k).gcd_u(n) == 1).count() as u32;
    let orders = Vec::from_iter((1..=5 * degree).filter(|&n| degree.is_multiple_of(totient(n))));

    // The logarithm of each modulus, each angle in turns, and the point.
    let (mut evaluator, generator) = (Evaluator::new(DIGITS)?, generator.named("x"));
    let mut polar = vec![(0.0, 0.0, &one)];
    for &z in points {
        let ball = evaluator.enclose(&value(z, &generator))?;
        let (re, im) = (ball.re.mid().clone(), ball.im.mid().clone());
        let size = re.clone().hypot(&im).ln().to_f64();
        polar.push((size, im.atan2(&re).to_f64() / TAU, z));
    }
    for (position, (size, angle, z)) in polar.iter().enumerate() {
        let on_circle = |other: &&(f64, f64, _)| (other.0 - size).abs() < TOLERANCE;
        for (_, other_angle, other) in polar[..position].iter().filter(on_circle) {
            let turns = angle - other_angle;
            let nearest = |n: u32| (turns * f64::from(n)).round();
            let fits = |&&n: &&u32| (nearest(n) / f64::from(n) - turns).abs() < TOLERANCE;
            let Some(&order) = orders.iter().find(fits) else {
                continue;
            };
            let t = Rational::from((nearest(order) as i32, order)).rem_floor();
            if !roots.contains_key(&t) {
                let ratio = *z * &other.inverse().expect("a point is not 0");
                if ratio.pow(order).is_one() {
                    adjoin(&mut roots, &t, &ratio);
                }
            }
        }
    }
    Ok(roots)
}

/// Extends a group by `root`, which is e^(2πit).
fn adjoin<'a>(roots: &mut Roots<'a>, t: &Rational, root: &FieldElement<'a>) {
    let mut pending = Vec::from_iter(roots.clone());
    while let Some((turns, known)) = pending.pop() {
        let turns = (turns + t).rem_floor();
        if !roots.contains_key(&turns) {
            let product = &known * root;
            roots.insert(turns.clone(), product.clone());
            pending.push((turns, product));
        }
    }
}
