//! The sparse methods against dense elimination in fractions, on seeded random relations.

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use rug::Rational;

use super::*;

const ORBITS: usize = 30;

fn random_rows(random: &mut SmallRng, count: usize) -> Vec<Row> {
    let mut entry = || {
        (
            random.random_range(0..ORBITS as u32),
            random.random_range(-1..=1),
        )
    };
    Vec::from_iter((0..count).map(|_| std::array::from_fn(|_| entry())))
}

fn combination(rows: &[&Row], multiples: &[(u32, Rational)]) -> Vec<Rational> {
    let mut sum = vec![Rational::new(); ORBITS];
    for (row, c) in multiples {
        for &(orbit, sign) in rows[*row as usize] {
            sum[orbit as usize] += c.clone() * sign;
        }
    }
    sum
}

fn sparse(dense: &[Rational]) -> Vector<Rational> {
    (0..)
        .zip(dense.iter().cloned())
        .filter(|entry| entry.1 != 0)
        .collect()
}

fn rank(rows: &[Row]) -> usize {
    let dense = |row| combination(&[row], &[(0, 1.into())]);
    let mut rest = Vec::from_iter(rows.iter().map(dense));
    for column in 0..ORBITS {
        if let Some(position) = rest.iter().position(|row| row[column] != 0) {
            let pivot = rest.swap_remove(position);
            for row in &mut rest {
                let multiple = row[column].clone() / &pivot[column];
                (row.iter_mut().zip(&pivot)).for_each(|(entry, c)| *entry -= multiple.clone() * c);
            }
        }
    }
    rows.len() - rest.len()
}

#[test]
fn a_relation_is_independent_if_it_raises_the_rank() {
    let mut random = SmallRng::seed_from_u64(1);
    for _ in 0..5 {
        let (rows, mut echelon) = (random_rows(&mut random, 40), Echelon::default());
        for _ in 0..ORBITS {
            echelon.add_orbit(random.random());
        }
        for (position, row) in rows.iter().enumerate() {
            let is_independent = rank(&rows[..=position]) > rank(&rows[..position]);
            assert_eq!(
                echelon.insert(position as u32, row).is_some(),
                is_independent
            );
        }
    }
}

#[test]
fn the_relations_that_reduce_a_sum_to_nothing_span_it() {
    let mut random = SmallRng::seed_from_u64(4);
    for count in 10..40 {
        let (rows, mut echelon) = (random_rows(&mut random, count), Echelon::default());
        for _ in 0..ORBITS {
            echelon.add_orbit(random.random());
        }
        (0..)
            .zip(&rows)
            .for_each(|(number, row)| _ = echelon.insert(number, row));
        let target = combination(
            &Vec::from_iter(&rows),
            &[(9, 3.into()), (count as u32 - 1, (-2).into())],
        );
        let mut rest = echelon.sum(
            sparse(&target)
                .iter()
                .map(|(orbit, c)| (*orbit, Residue::of(c))),
        );
        assert_eq!(echelon.reduce(&mut rest), None);
        let used = Vec::from_iter(
            echelon
                .relations_in(&rest)
                .into_iter()
                .map(|number| &rows[number as usize]),
        );
        let solution = solve(&used, &sparse(&target));
        assert_eq!(
            (solution.len(), combination(&used, &solution)),
            (used.len(), target)
        );
    }
}

#[test]
fn a_solution_adds_up_to_its_target_and_lies_in_the_core() {
    let mut random = SmallRng::seed_from_u64(2);
    for count in 5..45 {
        let rows = random_rows(&mut random, count);
        let rows = Vec::from_iter(&rows);
        let multiples = [(0, Rational::from((2, 3))), (2, (-5).into()), (4, 7.into())];
        let target = combination(&rows, &multiples);
        let wanted = sparse(&target);
        let kept = core(&rows, wanted.iter().map(|entry| entry.0));
        let kept = Vec::from_iter(kept.into_iter().map(|position| rows[position]));
        for rows in [&rows, &kept] {
            let solution = solve(rows, &wanted);
            assert_eq!(combination(rows, &solution), target);
        }
    }
}

#[test]
fn the_relations_of_a_short_solution_come_first() {
    let rows = random_rows(&mut SmallRng::seed_from_u64(3), 60);
    let rows = Vec::from_iter(&rows);
    let target = sparse(&combination(&rows, &[(17, 1.into()), (41, (-2).into())]));
    let target = Vec::from_iter(target.iter().map(|(orbit, c)| (*orbit, c.to_f64())));
    let doubles = |row: &&Row| row.map(|(orbit, sign)| (orbit, f64::from(sign)));
    assert_eq!(
        by_importance(rows.iter().map(doubles).collect(), &target)[..2],
        [41, 17]
    );
}
