//! The points that a search starts from, beside those of its sums.

use std::collections::HashSet;

use poly_z::{FieldElement, StemField};

use super::forms::Point;
use super::names::Name;

/// The least and the most powers of the generator that are taken.
const POWERS: std::ops::RangeInclusive<u32> = 4..=1000;

/// Small integers, the generator γ plus those, ±γ^k, and the negatives of the `points`. Without them
/// some searches have nothing to combine. `name` is that of γ.
pub fn seeds<'a>(
    field: &'a StemField,
    generator: &FieldElement<'a>,
    points: &[&FieldElement<'a>],
    name: &Name,
) -> Vec<FieldElement<'a>> {
    let negative = |z: &FieldElement<'a>| &field.integer(0) - z;
    let mut seeds = Vec::from_iter([2, 3, 4].map(|n| field.integer(n)));
    seeds.extend([1, 2, -2].map(|n| generator + &field.integer(n)));
    seeds.extend(points.iter().map(|z| negative(z)));
    let mut power = generator.clone();
    for _ in 0..highest_power(points, name) {
        seeds.extend([negative(&power), power.clone()]);
        power = &power * generator;
    }
    seeds
}

/// The order of γ, if it is a root of unity. Otherwise half the highest power that is among the points.
fn highest_power(points: &[&FieldElement<'_>], generator: &Name) -> u32 {
    let orbits = HashSet::<u64>::from_iter(
        points
            .iter()
            .filter_map(|z| Some(generator.of(z)?.orbit().0)),
    );
    let (mut power, mut highest) = (*generator, *POWERS.start());
    for k in 1..=*POWERS.end() {
        if !power.is_point() {
            return k;
        }
        if orbits.contains(&power.orbit().0) {
            highest = highest.max(k / 2);
        }
        power = power.times(generator);
    }
    highest
}
