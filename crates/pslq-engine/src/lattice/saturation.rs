//! All the integer vectors in a rational span.

use crate::echelon::DenseEchelon;
use crate::matrix::{self, Matrix};
use rug::Integer;

/// In echelon form the span is that of the rows of N/q, which is the identity at the pivots. So
/// its integer vectors are c·N/q for the integer vectors c with c·N ≡ 0 (mod q).
pub(crate) fn saturated(rows: Matrix) -> Matrix {
    let width = rows.first().map_or(0, Vec::len);
    let mut echelon = Vec::from_iter(DenseEchelon::new(rows).rows(width));
    let modulus = echelon
        .iter()
        .fold(Integer::from(1), |lcm, (pivot, row)| lcm.lcm(&row[*pivot]));
    for (pivot, row) in &mut echelon {
        let factor = Integer::from(modulus.div_exact_ref(&row[*pivot]));
        row.iter_mut().for_each(|entry| *entry *= &factor);
    }
    let numerators: Matrix = echelon.into_iter().map(|(_, row)| row).collect();
    let rank = numerators.len();
    let mut solutions: Matrix = (0..rank)
        .map(|i| matrix::unit_row(i + 1, i).collect())
        .collect();
    for column in 0..width {
        let entries: Vec<Integer> = numerators
            .iter()
            .map(|row| Integer::from(&row[column] % &modulus))
            .collect();
        impose(&mut solutions, &entries, &modulus);
    }
    let mut basis = matrix::product(&solutions, &numerators);
    basis
        .iter_mut()
        .flatten()
        .for_each(|entry| entry.div_exact_mut(&modulus));
    basis
}

/// Restricts a lower triangular basis to the vectors c with c·entries ≡ 0 (mod modulus). The
/// lattice contains every multiple of the modulus, so what is off the diagonal is kept below it.
fn impose(basis: &mut Matrix, entries: &[Integer], modulus: &Integer) {
    // The residues of the rows so far are the multiples of `reach`, which is that of `witness`.
    let mut reach = modulus.clone();
    let mut witness = vec![Integer::new(); basis.len()];
    for (i, row) in basis.iter_mut().enumerate() {
        let residue = matrix::dot(row, entries) % modulus;
        if residue == 0 {
            continue;
        }
        let (gcd, s, t) = reach.clone().extended_gcd(residue.clone(), Integer::new());
        let (keep, remove) = (reach.div_exact(&gcd), residue.div_exact(&gcd));
        for (j, (entry, w)) in row.iter_mut().zip(&mut witness).enumerate() {
            let restricted = Integer::from(&keep * &*entry) - &remove * &*w;
            *w = (Integer::from(&s * &*w) + &t * &*entry) % modulus;
            *entry = if j < i {
                restricted % modulus
            } else {
                restricted
            };
        }
        reach = gcd;
    }
}
