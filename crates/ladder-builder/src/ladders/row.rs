//! Relations and ladders as rows of integers.
//!
//! A ladder is a row of coprime integers over the numbers of `Constants::at_order`, whose sum with
//! them is zero. The same row then has a value at the next order. The rows of an order have
//! distinct, ascending largest indices.

use cyclo_norms::CyclotomicProduct;
use rayon::prelude::*;
use rug::Integer;

pub(crate) type Row = Vec<Integer>;

/// Every index that occurs, ascending.
pub(crate) fn indices_of<'a>(
    products: impl IntoIterator<Item = &'a CyclotomicProduct>,
) -> Vec<u32> {
    let mut indices: Vec<u32> = products
        .into_iter()
        .flat_map(|product| product.exponents().iter().map(|&(k, _)| k))
        .collect();
    indices.sort_unstable();
    indices.dedup();
    indices
}

/// The exponent of 1 − α^−k for each index k, and then that of α.
pub(crate) fn row_of(product: &CyclotomicProduct, indices: &[u32]) -> Row {
    let mut row = vec![Integer::new(); indices.len()];
    for &(k, exponent) in product.exponents() {
        row[indices.partition_point(|&index| index < k)] = exponent.into();
    }
    row.push(product.power().into());
    row
}

/// The inverse of `row_of`, with a positive exponent at the largest index.
pub(crate) fn product_of(row: &[Integer], indices: &[u32]) -> Option<CyclotomicProduct> {
    let mut exponents = row
        .iter()
        .map(|exponent| exponent.to_i64().filter(|&e| e != i64::MIN))
        .collect::<Option<Vec<_>>>()?;
    if *exponents[..indices.len()].iter().rfind(|&&e| e != 0)? < 0 {
        exponents.iter_mut().for_each(|e| *e = -*e);
    }
    CyclotomicProduct::new(
        exponents[indices.len()],
        indices.iter().copied().zip(exponents),
    )
    .ok()
}

/// The position of the largest index that a row uses.
pub(crate) fn largest_index(row: &[Integer], indices: &[u32]) -> usize {
    row[..indices.len()]
        .iter()
        .rposition(|entry| *entry != 0)
        .unwrap_or(0)
}

/// Spends the first ladder of an odd order that has a ζ on removing ζ from the others.
pub(crate) fn without_zeta(ladders: &[Row]) -> Vec<Row> {
    let zeta = |row: &Row| row[row.len() - 1].clone();
    let spent = ladders.iter().position(|row| zeta(row) != 0);
    let kept = ladders
        .par_iter()
        .enumerate()
        .filter(|(i, _)| Some(*i) != spent);
    kept.map(|(_, row)| match spent.map(|i| &ladders[i]) {
        Some(spent) => {
            combine_primitive([(&zeta(spent), row), (&-zeta(row), spent)], row.len() - 1)
        }
        None => row[..row.len() - 1].to_vec(),
    })
    .collect()
}

/// The first `width` entries of Σ factor · row, divided by their gcd.
pub(crate) fn combine_primitive<'a>(
    terms: impl IntoIterator<Item = (&'a Integer, &'a Row)>,
    width: usize,
) -> Row {
    let mut sums = vec![Integer::new(); width];
    for (factor, row) in terms.into_iter().filter(|(factor, _)| **factor != 0) {
        sums.iter_mut()
            .zip(row)
            .for_each(|(sum, entry)| *sum += factor * entry);
    }
    pslq_engine::make_primitive(&mut sums);
    sums
}

/// The basis of the same lattice whose rows end in distinct, ascending columns, each in a positive
/// entry. The other entries of such a column lie above −1/2 of that one, and up to 1/2 of it.
pub(crate) fn hermite_form(mut rows: Vec<Row>) -> Vec<Row> {
    let subtract = |row: &mut Row, other: &Row, column: usize| {
        let multiple = (2u8 * row[column].clone() - &other[column])
            .div_rem_ceil(2u8 * other[column].clone())
            .0;
        if multiple != 0 {
            row.iter_mut()
                .zip(other)
                .for_each(|(entry, x)| *entry -= &multiple * x);
        }
    };
    let mut done: Vec<Row> = Vec::new();
    for column in (0..rows.first().map_or(0, Vec::len)).rev() {
        // Euclid's algorithm on the column.
        while let Some(least) = (0..rows.len())
            .filter(|&i| rows[i][column] != 0)
            .min_by(|&i, &j| rows[i][column].cmp_abs(&rows[j][column]))
        {
            let mut pivot = rows.swap_remove(least);
            if pivot[column] < 0 {
                pivot.iter_mut().for_each(|entry| *entry *= -1);
            }
            rows.iter_mut()
                .for_each(|row| subtract(row, &pivot, column));
            if rows.iter().all(|row| row[column] == 0) {
                done.iter_mut()
                    .for_each(|row| subtract(row, &pivot, column));
                done.push(pivot);
            } else {
                rows.push(pivot);
            }
        }
    }
    done.reverse();
    done
}
