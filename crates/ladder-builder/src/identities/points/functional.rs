//! Dividing out the functional equations that hold at every order.
//!
//! They are the inversion formula, which is met by keeping the points in the unit disc, and the
//! distribution relations, such as Li_n(t²) = 2^(n−1) (Li_n(t) + Li_n(−t)). Those join points
//! x = ζ t^k of one ray, for a free t and roots of unity ζ. Comparing the series in t shows that
//! Σ d_x Li_n(x)/k^(n−1) vanishes at one order just if it does at order 1, that is, if
//! ∏ (1 − ζ t^k)^(d_x) = 1. So the question is whether the sets of zeros of the 1 − ζ t^k are
//! linearly independent, which the sizes of their intersections decide.

use std::collections::HashMap;

use rug::{Assign, Integer};

use super::point::Point;
use crate::Error;
use crate::identities::logarithms::{Fractions, Logarithm, Part, Subspace, Variable};

/// ζ t^k, for the t of a ray and ζ = e^(2πi·residue/modulus).
struct Power {
    ray: usize,
    index: Integer,
    residue: Integer,
}

/// The number of common zeros of 1 − x and 1 − y, as polynomials in t, if they have any.
fn common_zeros(
    x: &Power,
    y: &Power,
    modulus: &Integer,
    scratch: &mut [Integer; 2],
) -> Option<Integer> {
    let [common, turns] = scratch;
    common.assign(x.index.gcd_ref(&y.index));
    turns.assign(&x.residue * &y.index);
    *turns -= &y.residue * &x.index;
    turns.div_exact_mut(common);
    (x.ray == y.ray && turns.is_divisible(modulus)).then(|| common.clone())
}

/// The positions of the points of a ray, and for each part the d that give a relation among them.
type Ray = (Vec<usize>, [Subspace; 2]);

/// Marks each part of a point that follows from those of earlier points. Returns each ray that has
/// several points.
pub(crate) fn mark_redundant(
    points: &mut [Point],
    variables: &[Variable],
) -> Result<Vec<Ray>, Error> {
    let mut rays: HashMap<Fractions, Vec<usize>> = HashMap::new();
    for (position, point) in points.iter().enumerate() {
        let exponents = point.logarithm.exponents.iter();
        let direction = exponents.map(|(j, e)| (*j, e.clone().abs() / &point.index));
        rays.entry(direction.collect()).or_default().push(position);
    }
    let mut relations = Vec::new();
    for members in rays.into_values().filter(|members| members.len() > 1) {
        let denominators = members
            .iter()
            .map(|&i| points[i].logarithm.half_turns.denom());
        let half = denominators.fold(Integer::from(1), |lcm, denominator| lcm.lcm(denominator));
        let (modulus, mut signs) = (half.clone() * 2, HashMap::new());
        let mut power = |logarithm: &Logarithm, index: &Integer| {
            let next = signs.len();
            let own = Vec::from_iter(logarithm.exponents.iter().map(|(_, e)| e.cmp0()));
            Power {
                ray: *signs.entry(own).or_insert(next),
                index: index.clone(),
                residue: (logarithm.half_turns.clone() * &half).into_numer_denom().0,
            }
        };
        let pair = |&i: &usize| {
            let (own, index) = (&points[i].logarithm, &points[i].index);
            [power(own, index), power(&own.conjugate(variables), index)]
        };
        let pairs: Vec<[Power; 2]> = members.iter().map(pair).collect();
        let mut independent = Part::BOTH.map(|_| Subspace::whole(members.len()));
        let mut scratch = Default::default();
        for (&i, [x, _]) in members.iter().zip(&pairs) {
            let mut rows = [Vec::new(), Vec::new()];
            for (column, pair) in pairs.iter().enumerate() {
                let [direct, mirrored] = (pair.each_ref())
                    .map(|y| common_zeros(x, y, &modulus, &mut scratch).unwrap_or_default());
                let sizes = [(&direct + &mirrored).into(), direct - mirrored];
                for (row, size) in rows.iter_mut().zip::<[Integer; 2]>(sizes) {
                    row.extend((size != 0).then_some((column, size)));
                }
            }
            for (part, row) in rows.into_iter().enumerate() {
                let is_new = independent[part].try_impose(row)?;
                points[i].has_part[part] &= is_new;
            }
        }
        relations.push((members, independent));
    }
    relations.sort_by_key(|(members, _)| members[0]);
    Ok(relations)
}
