//! Isolation of real roots by Descartes' rule of signs and bisection.

use malachite::Integer;
use malachite::base::num::logic::traits::SignificantBits;

use crate::limits::Budget;
use crate::{LimitError, Polynomial};

/// Limb additions allowed for one polynomial.
const ISOLATION_WORK: u64 = 10_000_000_000;

/// The open interval (`floor`/2^`bits`, (`floor` + 1)/2^`bits`).
#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub(crate) floor: Integer,
    pub(crate) bits: i64,
}

/// One cell for each real root of an irreducible polynomial of degree 2 or more, largest first,
/// stopping after `wanted` of them.
pub(crate) fn isolate(polynomial: &Polynomial, wanted: usize) -> Result<Vec<Cell>, LimitError> {
    let mut budget = Budget::new(ISOLATION_WORK, LimitError::RootFinding);
    let mut cells = positive_roots(polynomial, wanted, &mut budget)?;
    if cells.len() < wanted {
        let mirrored = positive_roots(&polynomial.negate_variable(), usize::MAX, &mut budget)?;
        let reflect = |cell: Cell| Cell {
            floor: !cell.floor,
            ..cell
        };
        cells.extend(mirrored.into_iter().rev().map(reflect));
        cells.truncate(wanted);
    }
    Ok(cells)
}

fn positive_roots(
    polynomial: &Polynomial,
    wanted: usize,
    budget: &mut Budget,
) -> Result<Vec<Cell>, LimitError> {
    let mut cells = Vec::new();
    let top = root_bound_bits(polynomial);
    // Each cell carries a multiple of P((floor + x)/2^bits), which maps it to (0, 1).
    let whole = Cell {
        floor: Integer::from(0),
        bits: -top,
    };
    let mut pending = vec![(whole, scaled(polynomial.coefficients(), top))];
    while let Some((mut cell, mut mapped)) = pending.pop().filter(|_| cells.len() < wanted) {
        let count = descartes_count(&mapped, budget)?;
        if count <= 1 {
            cells.extend((count == 1).then_some(cell));
            continue;
        }
        // The counts of disjoint parts add up to at most that of the whole. So a part with the
        // whole count has all the roots, and roots far below the bound are reached in leaps.
        let mut leap = 4;
        while cell.floor == 0 && leap >= 4 {
            let part = scaled(&mapped, -leap);
            if descartes_count(&part, budget)? == count {
                (mapped, cell.bits, leap) = (part, cell.bits + leap, 2 * leap);
            } else {
                leap /= 4;
            }
        }
        let half = |side| Cell {
            floor: (&cell.floor << 1u32) + Integer::from(side),
            bits: cell.bits + 1,
        };
        let lower = scaled(&mapped, -1);
        let upper = shifted(lower.clone());
        pending.extend([(half(0), lower), (half(1), upper)]);
    }
    Ok(cells)
}

/// The sign changes of (x + 1)^d Q(1/(x + 1)): the number of roots of Q in (0, 1), plus an even
/// number.
fn descartes_count(mapped: &[Integer], budget: &mut Budget) -> Result<usize, LimitError> {
    let limbs = mapped
        .iter()
        .map(|c| c.significant_bits() / 64)
        .max()
        .unwrap_or(0);
    budget.spend((mapped.len() as u64).pow(2) * (limbs + 16))?;
    let transformed = shifted(mapped.iter().rev().cloned().collect());
    let signs: Vec<bool> = transformed
        .iter()
        .filter(|c| **c != 0)
        .map(|c| *c > 0)
        .collect();
    Ok(signs.windows(2).filter(|pair| pair[0] != pair[1]).count())
}

/// An n ≥ 0 with every root below 2^n in size, from the bound 2·max |a_(d−i)/a_d|^(1/i).
pub(crate) fn root_bound_bits(polynomial: &Polynomial) -> i64 {
    let leading = polynomial.leading_coefficient().significant_bits() - 1;
    let terms = polynomial.coefficients().iter().rev().zip(0..).skip(1);
    let sizes = terms.map(|(c, i)| c.significant_bits().saturating_sub(leading).div_ceil(i));
    sizes.max().unwrap_or(0) as i64 + 1
}

/// Q(2^`shift`·x), times the power of 2 that leaves coprime powers of 2 in its coefficients.
fn scaled(coefficients: &[Integer], shift: i64) -> Vec<Integer> {
    let terms = || coefficients.iter().zip(0i64..);
    let twos = terms().filter_map(|(c, i)| Some(c.trailing_zeros()? as i64 + i * shift));
    let common = twos.min().unwrap_or(0);
    terms().map(|(c, i)| c << (i * shift - common)).collect()
}

/// Q(x + 1).
fn shifted(mut coefficients: Vec<Integer>) -> Vec<Integer> {
    for start in 1..coefficients.len() {
        for i in (start..coefficients.len()).rev() {
            let (low, high) = coefficients.split_at_mut(i);
            low[i - 1] += &high[0];
        }
    }
    coefficients
}
