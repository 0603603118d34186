//! Isolation of real roots by Descartes' rule of signs and bisection, with leaps towards clusters.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{AddMulAssign, CheckedDiv};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;

use crate::limits::Budget;
use crate::{LimitError, Polynomial};

/// Limb additions allowed for one polynomial.
const ISOLATION_WORK: u64 = 10_000_000_000;
/// The fewest bits that a leap towards a cluster of roots tries to gain.
const LEAST_LEAP: i64 = 4;

/// The open interval (`floor`/2^`bits`, (`floor` + 1)/2^`bits`).
#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub(crate) floor: Integer,
    pub(crate) bits: i64,
}

impl Cell {
    /// One of 2^`bits` equal parts.
    fn part(&self, bits: i64, offset: Integer) -> Self {
        Self {
            floor: (&self.floor << bits) + offset,
            bits: self.bits + bits,
        }
    }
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
        floor: Integer::ZERO,
        bits: -top,
    };
    let mut pending = vec![(whole, scaled(polynomial.coefficients(), top), usize::MAX)];
    while let Some((mut cell, mut mapped, before)) = pending.pop().filter(|_| cells.len() < wanted)
    {
        let count = descartes_count(&mapped, budget)?;
        if count <= 1 {
            cells.extend((count == 1).then_some(cell));
            continue;
        }
        // A bisection that separated nothing hints at a cluster. The counts of disjoint parts add
        // up to at most that of the whole, so a part with the whole count has all the roots.
        let mut leap = if count == before { LEAST_LEAP } else { 0 };
        while leap >= LEAST_LEAP {
            let offset = if cell.floor == 0 {
                Integer::ZERO
            } else {
                cluster_position(&mapped, count, leap)
            };
            let part = shifted(scaled(&mapped, -leap), &offset);
            budget.spend(shift_work(&part) * (offset.significant_bits() / 64))?;
            if descartes_count(&part, budget)? == count {
                cell = cell.part(leap, offset);
                (mapped, leap) = (part, 2 * leap);
            } else {
                leap /= 4;
            }
        }
        let lower = scaled(&mapped, -1);
        let upper = shifted(lower.clone(), &Integer::ONE);
        pending.push((cell.part(1, Integer::ZERO), lower, count));
        pending.push((cell.part(1, Integer::ONE), upper, count));
    }
    Ok(cells)
}

/// Which of the 2^`bits` parts of (0, 1) holds a cluster of `count` roots, by Newton's step for a
/// multiple root from 0. It is only a guess.
fn cluster_position(mapped: &[Integer], count: usize, bits: i64) -> Integer {
    let step = ((&mapped[0] * Integer::from(count)) << bits).checked_div(-&mapped[1]);
    step.unwrap_or_default()
        .clamp(Integer::ZERO, (Integer::ONE << bits) - Integer::ONE)
}

/// The limb additions in Q(x + 1).
fn shift_work(coefficients: &[Integer]) -> u64 {
    let limbs = coefficients.iter().map(|c| c.significant_bits() / 64).max();
    (coefficients.len() as u64).pow(2) * (limbs.unwrap_or(0) + 16)
}

/// The sign changes of (x + 1)^d Q(1/(x + 1)): the number of roots of Q in (0, 1), plus an even
/// number.
fn descartes_count(mapped: &[Integer], budget: &mut Budget) -> Result<usize, LimitError> {
    budget.spend(shift_work(mapped))?;
    let transformed = shifted(mapped.iter().rev().cloned().collect(), &Integer::ONE);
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

/// Q(x + `offset`).
fn shifted(mut coefficients: Vec<Integer>, offset: &Integer) -> Vec<Integer> {
    if *offset == 0 {
        return coefficients;
    }
    for start in 1..coefficients.len() {
        for i in (start..coefficients.len()).rev() {
            let (low, high) = coefficients.split_at_mut(i);
            if *offset == 1 {
                low[i - 1] += &high[0];
            } else {
                low[i - 1].add_mul_assign(&high[0], offset);
            }
        }
    }
    coefficients
}
