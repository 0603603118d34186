//! Van Hoeij's recombination of p-adic factors, fed to the lattice a few bits at a time.
//!
//! For a factor G of P over Z, P·G′/G is the sum of P/(x − α) over the roots of G. Its
//! coefficients are integers of size at most B = d·L(P), where L sums the absolute values of the
//! coefficients: divide from the top if |α| ≤ 1, and from the bottom otherwise. It is also the
//! sum of P·F′/F over the r p-adic factors F of G. So the 0–1 vector that selects those is a
//! short solution of one knapsack modulo q = p^a for each coefficient.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::BalancedMod;
use malachite::base::num::conversion::traits::WrappingFrom;
use malachite::base::num::logic::traits::SignificantBits;

use super::hensel::{Lifted, div_rem};
use super::lattice::Lattice;
use crate::limits::Budget;
use crate::{LimitError, Polynomial};

/// Few enough for a reduction in `f64` to keep its accuracy.
const BITS_PER_FEED: u64 = 12;

/// The irreducible factors over Z, or `None` if the modulus is too small to find them.
pub(super) fn recombine(
    polynomial: &Polynomial,
    lifted: &Lifted,
    budget: &mut Budget,
) -> Result<Option<Vec<Polynomial>>, LimitError> {
    let Lifted { factors, modulus } = lifted;
    let (degree, count) = (polynomial.degree(), factors.len());
    let bound = polynomial.length() * malachite::Natural::from(degree);
    let feeds =
        (modulus.significant_bits() - 1).saturating_sub(bound.significant_bits()) / BITS_PER_FEED;
    let derivatives: Vec<_> = factors
        .iter()
        .map(|factor| div_rem(polynomial, factor, modulus).0 * factor.derivative())
        .collect();

    // A row is w·e followed by one entry a knapsack: Σ e_i·round(2^b·c_i/q) modulo 2^b. For a true
    // factor that entry is at most r/2 + 2^b·B/q ≤ r/2 + 1.
    let weight = count.isqrt();
    let mut lattice = Lattice::diagonal(count, weight as i64);
    let mut squared_bound = (weight * weight * count) as u64;
    let mut tried = Vec::new();
    // The outermost coefficients are the smallest, so they alternate from both ends.
    for power in (0..degree).map(|i| {
        if i % 2 == 0 {
            i / 2
        } else {
            degree - 1 - i / 2
        }
    }) {
        let mut remainders: Vec<_> = derivatives
            .iter()
            .map(|d| d.coefficient(power).balanced_mod(modulus))
            .collect();
        lattice.add_dimension();
        squared_bound += (count as u64 / 2 + 2).pow(2);
        for _ in 0..feeds {
            let digits: Vec<_> = remainders
                .iter_mut()
                .map(|r| next_digit(r, modulus))
                .collect();
            lattice.refine_last_column(BITS_PER_FEED, &digits, weight as i64)?;
            lattice.reduce(budget)?;
            lattice.discard_long_rows(squared_bound, budget)?;
            let classes = equal_columns(lattice.rows(), count);
            if classes.len() <= lattice.rows().len() && classes != tried {
                if let Some(factors) = true_factors(polynomial, lifted, &classes) {
                    return Ok(Some(factors));
                }
                tried = classes;
            }
        }
    }
    Ok(None)
}

/// The next signed digit of `remainder`/`modulus`, which lies in [−1/2, 1/2] before and after.
fn next_digit(remainder: &mut Integer, modulus: &Integer) -> i64 {
    let shifted = &*remainder << BITS_PER_FEED;
    *remainder = (&shifted).balanced_mod(modulus);
    i64::wrapping_from(&((shifted - &*remainder) / modulus))
}

/// Groups the p-adic factors that no row tells apart. The lattice holds the vector of every true
/// factor, so each true factor is a union of these classes.
fn equal_columns(rows: &[Vec<i64>], count: usize) -> Vec<Vec<usize>> {
    let mut classes: Vec<Vec<usize>> = Vec::new();
    for column in 0..count {
        let same = |class: &&mut Vec<usize>| rows.iter().all(|row| row[class[0]] == row[column]);
        match classes.iter_mut().find(same) {
            Some(class) => class.push(column),
            None => classes.push(vec![column]),
        }
    }
    classes.sort_by_key(Vec::len);
    classes
}

/// The products of the classes, if each divides the polynomial; they are then irreducible.
fn true_factors(
    polynomial: &Polynomial,
    lifted: &Lifted,
    classes: &[Vec<usize>],
) -> Option<Vec<Polynomial>> {
    let mut rest = polynomial.clone();
    let mut factors = Vec::new();
    for class in &classes[..classes.len() - 1] {
        factors.push(lifted.divide_out(&mut rest, class)?);
    }
    factors.push(rest);
    Some(factors)
}
