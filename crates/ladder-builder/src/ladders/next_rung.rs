//! One step of the climb: from the ladders that vanish at order n − 1 to the ladders of order n.

use super::count_law::max_rank;
use super::row::{Row, combine_primitive, largest_index, without_zeta};
use crate::constants::{Constants, bits_to_resolve, log2_base};
use crate::rung::{CONFIRMING_DIGITS, Plan, expected_height, height, settle};
use crate::{Climb, Error, Rung};
use poly_z::Base;
use pslq_engine::Dependencies;
use rayon::prelude::*;
use rug::Integer;
use std::f64::consts::LOG10_2;

/// The rung of `order`, the one above those of `climb`, and its ladders.
pub(crate) fn next_rung(base: &Base, climb: &Climb, order: u32) -> Result<(Rung, Vec<Row>), Error> {
    let Climb {
        indices,
        rungs: below,
        ladders,
    } = climb;
    let rows = if order > 2 && order.is_multiple_of(2) {
        without_zeta(ladders)
    } else {
        ladders.to_vec()
    };
    let mut rung = Rung::empty(order);
    if rows.is_empty() {
        return Ok((rung, rows));
    }
    let leading: Vec<Integer> = rows
        .iter()
        .map(|row| row[largest_index(row, indices)].clone().abs())
        .collect();
    let (found, digits) = search(base, indices, below, &rows, &leading)?;

    // Σ m_i · row_i/leading_i + m_0 · (the new constant) = 0, cleared of denominators.
    let width = rows[0].len() + 1;
    let build = |relation: &pslq_engine::Relation| {
        let (constant, multiples) = (&relation.coefficients[0], &relation.coefficients[1..]);
        let used = || {
            multiples
                .iter()
                .zip(&leading)
                .zip(&rows)
                .filter(|((m, _), _)| **m != 0)
        };
        let common = used().fold(Integer::from(1), |lcm, ((_, leading), _)| lcm.lcm(leading));
        let mut unit = vec![Integer::new(); width];
        unit[width - 1] = Integer::from(1);
        let mut terms: Vec<_> = used()
            .map(|((m, leading), row)| (Integer::from(common.div_exact_ref(leading)) * m, row))
            .collect();
        terms.push((common * constant, &unit));
        combine_primitive(terms.iter().map(|(factor, row)| (factor, *row)), width)
    };
    let ladders: Vec<Row> = found.relations.par_iter().map(build).collect();
    rung.ladders = ladders.len();
    rung.digits = digits;
    rung.height = height(&found);
    rung.bound = found.bound.map(|bound| bound.norm);
    Ok((rung, ladders))
}

/// Finds the relations among the new constant and the values of `rows`, with rising precision.
///
/// The count law says how many there are at least, so fewer mean too few digits. More than that
/// are ruled out up to a bound, which must pass the heights that this order has or should have.
fn search(
    base: &Base,
    indices: &[u32],
    below: &[Rung],
    rows: &[Row],
    leading: &[Integer],
) -> Result<(Dependencies, u32), Error> {
    let order = below.len() as u32 + 2;
    let rank = max_rank(base, order);
    let expected = expected_height(below, rank);
    // Where the law promises no relation, there is no height to go by, so look further.
    let (dimension, reach) = if rows.len() < rank {
        (rows.len() + 1, 2.0 * expected)
    } else {
        (rank + 1, expected)
    };
    // The smallest term of a ladder must be seen with digits to spare.
    let largest = f64::from(indices.last().copied().unwrap_or(1));
    let smallest_term = largest * log2_base(base) * LOG10_2 + f64::from(order) * largest.log10();
    let plan = Plan {
        order,
        digits: (dimension as f64 * reach).max(2.0 * smallest_term)
            + f64::from(2 * CONFIRMING_DIGITS + order),
        ranks: rank..=rank,
    };
    let lower = below.last().map_or(0, |rung| rung.height);
    let needed = |height: u32| {
        if rows.len() < rank {
            1.5 * expected
        } else {
            0.9 * f64::from(height.max(lower))
        }
    };
    settle(&plan, needed, |digits| {
        let constants = Constants::at_order(base, indices, order, bits_to_resolve(digits))?;
        let combine = |(row, leading): (&Row, &Integer)| constants.combine(row, leading);
        let values = rows
            .par_iter()
            .zip(leading)
            .map(combine)
            .collect::<Result<Vec<_>, _>>()?;
        Ok([constants.last()?].into_iter().chain(values).collect())
    })
}
