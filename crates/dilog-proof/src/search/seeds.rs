//! The points that a search starts from, beside those of its sums.

use std::collections::{BTreeSet, HashSet};

use poly_z::{FieldElement, StemField};

use super::forms::{Point, variable};
use super::names::Name;

/// The highest power of the generator that is looked for among the points.
const HIGHEST_POWER: u32 = 4000;
/// All powers are taken up to half of the highest that is a point, within these bounds.
const LOW_POWERS: std::ops::RangeInclusive<u32> = 4..=100;

/// Small integers, the generator γ plus those, some ±γ^k, and the negatives of the `points`. Without them
/// some searches have nothing to combine. `name` is that of γ.
pub(super) fn seeds<'a>(
    field: &'a StemField,
    points: &[FieldElement<'a>],
    name: &Name,
) -> Vec<FieldElement<'a>> {
    let generator = &field.element(&variable());
    let negative = |z: &FieldElement<'a>| &field.integer(0) - z;
    let mut seeds = Vec::from_iter([2, 3, 4].map(|n| field.integer(n)));
    seeds.extend([1, 2, -2].map(|n| generator + &field.integer(n)));
    seeds.extend(points.iter().map(negative));
    for power in exponents(points, name)
        .into_iter()
        .map(|k| generator.pow(k))
    {
        seeds.extend([negative(&power), power]);
    }
    seeds
}

/// All up to the order of γ, if it is a root of unity. Otherwise the low ones, and the divisors of each k for
/// which γ^k is a point: those are the partners of a point that is too high for the lattices.
fn exponents(points: &[FieldElement<'_>], generator: &Name) -> BTreeSet<u32> {
    let key = |z| Some(generator.of(z)?.orbit().key);
    let orbits = HashSet::<u64>::from_iter(points.iter().filter_map(key));
    let powers = std::iter::successors(Some(*generator), |power| Some(power.times(generator)));
    let powers = Vec::from_iter(
        powers
            .take(HIGHEST_POWER as usize)
            .take_while(Name::is_point),
    );
    if powers.len() < HIGHEST_POWER as usize {
        return (1..=powers.len() as u32).collect();
    }
    let own = (1..)
        .zip(Name::orbits(&powers))
        .filter(|power| orbits.contains(&power.1.key));
    let own = Vec::from_iter(own.map(|power| power.0));
    let low = own
        .last()
        .map_or(0, |k| k / 2)
        .clamp(*LOW_POWERS.start(), *LOW_POWERS.end());
    let divisors = |k: u32| (1..k).filter(move |j| k.is_multiple_of(*j));
    (1..=low)
        .chain(own.into_iter().flat_map(divisors))
        .collect()
}
