//! LLL and saturation, against Gram–Schmidt in rational numbers.

use super::*;
use pslq_engine::rug::Rational;
use pslq_engine::{Error, lll, saturate};
use rand::SeedableRng;

type Matrix = Vec<Vec<Integer>>;

/// The Gram determinant, and whether the rows are LLL-reduced.
fn gram_schmidt(rows: &Matrix) -> (Rational, bool) {
    let mut orthogonal: Vec<(Vec<Rational>, Rational)> = Vec::new();
    let mut reduced = true;
    for row in rows {
        let mut rest: Vec<Rational> = row.iter().map(Rational::from).collect();
        let mut mu = Rational::new();
        for (other, square) in &orthogonal {
            mu = rest
                .iter()
                .zip(other)
                .map(|(x, y)| x.clone() * y)
                .sum::<Rational>()
                / square;
            rest.iter_mut()
                .zip(other)
                .for_each(|(x, y)| *x -= mu.clone() * y);
            reduced &= mu.clone().abs() <= Rational::from((1, 2));
        }
        let square: Rational = rest.iter().map(|x| x.clone().square()).sum();
        reduced &= orthogonal
            .last()
            .is_none_or(|(_, before)| square >= (Rational::from((99, 100)) - mu.square()) * before);
        orthogonal.push((rest, square));
    }
    (
        orthogonal.into_iter().map(|(_, square)| square).product(),
        reduced,
    )
}

fn random_matrix(rng: &mut SmallRng, rows: usize, width: usize, bits: u32) -> Matrix {
    let mut row = || {
        let size = rng.random_range(4..=bits);
        (0..width).map(|_| random_integer(rng, size)).collect()
    };
    (0..rows).map(|_| row()).collect()
}

fn product(left: &Matrix, right: &Matrix) -> Matrix {
    let entry =
        |row: &Vec<Integer>, j: usize| row.iter().zip(right).map(|(x, other)| x * &other[j]).sum();
    left.iter()
        .map(|row| (0..right[0].len()).map(|j| entry(row, j)).collect())
        .collect()
}

#[test]
fn lll_keeps_the_lattice_and_reduces_it() {
    let mut rng = SmallRng::seed_from_u64(1);
    for _ in 0..100 {
        let n = rng.random_range(1..=7);
        let basis = random_matrix(&mut rng, n, n + 2, 300);
        let mut mixed = basis.clone();
        for _ in 0..20 {
            let (i, j, factor) = (
                rng.random_range(0..n),
                rng.random_range(0..n),
                random_integer(&mut rng, 60),
            );
            if i != j {
                mixed[i] = mixed[i]
                    .iter()
                    .zip(&mixed[j])
                    .map(|(x, y)| y.clone() * &factor + x)
                    .collect();
            }
        }
        assert!(n == 1 || !gram_schmidt(&mixed).1);
        mixed.extend(product(&random_matrix(&mut rng, 2, n, 30), &basis));
        assert_eq!(
            gram_schmidt(&lll(&mixed).unwrap()),
            (gram_schmidt(&basis).0, true)
        );
    }
}

#[test]
fn saturation_undoes_any_sublattice() {
    let mut rng = SmallRng::seed_from_u64(2);
    for _ in 0..100 {
        let n = rng.random_range(1..=6);
        // With an identity matrix among its columns, a lattice is saturated.
        let mut basis = random_matrix(&mut rng, n, 4, 80);
        basis
            .iter_mut()
            .enumerate()
            .for_each(|(i, row)| drop(row.splice(0..0, (0..n).map(|j| Integer::from(i == j)))));
        let saturated = saturate(&product(&random_matrix(&mut rng, n + 2, n, 40), &basis)).unwrap();
        assert_eq!(gram_schmidt(&saturated).0, gram_schmidt(&basis).0);
    }
}

#[test]
fn degenerate_matrices() {
    assert_eq!(lll(&[]), Ok(vec![]));
    assert_eq!(lll(&[vec![Integer::new(); 3]]), Ok(vec![]));
    assert_eq!(saturate(&[vec![Integer::new(); 3]]), Ok(vec![]));
    assert_eq!(
        lll(&[vec![Integer::from(1)], vec![]]),
        Err(Error::RaggedRows)
    );
}
