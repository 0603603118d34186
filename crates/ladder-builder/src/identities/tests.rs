//! The sieves against a plain list of the same points, which is not sifted.

use formula_mp::Formula;
use number_field::balls::value;
use poly_z::Base;
use rand::{Rng, SeedableRng, rngs::SmallRng, seq::IndexedRandom};

use super::{IdentityClimber, Points};
use crate::Rung;

/// Each of `sizes` that is on or inside the unit circle, times each root of unity of order `twist`.
fn unsifted(sizes: impl Iterator<Item = Formula>, twist: u32) -> Points {
    let mut points = Vec::new();
    for size in sizes.filter(|size| *value(size, 64).unwrap().abs().mid() < 1.000_001) {
        points.extend((0..twist).map(|a| Formula::unity(&(2 * a, twist).into()) * size.clone()));
    }
    Points::new(&points).unwrap()
}

/// Returns the number of points that the sieve left out, and of those that are in a relation.
fn compare(sifted: &Points, all: &Points, case: &str) -> [usize; 2] {
    let climb = |points, order| IdentityClimber::new(points).up_to(order).climb().unwrap();
    let counts = |points| {
        let identities = climb(points, 4);
        (identities.relations(), Rung::counts(identities.rungs()))
    };
    assert_eq!(counts(sifted), counts(all), "{case}");

    let kept = Vec::from_iter(sifted.formulas().iter().map(|x| value(x, 128).unwrap()));
    let (relations, mut related) = (climb(all, 1).top, 0);
    for (column, point) in all.points.iter().enumerate() {
        if relations.iter().any(|part| part.identities.uses(column)) {
            let x = value(&point.formula, 128).unwrap();
            let is_kept = kept.iter().any(|y| (&x - y).contains_zero());
            assert!(is_kept, "{case} lost {}", point.formula);
            related += 1;
        }
    }
    [all.points.len() - sifted.points.len(), related]
}

#[test]
fn the_sieve_of_generated_points_loses_nothing() {
    let mut rng = SmallRng::seed_from_u64(1);
    let firsts = ["2", "1 + i", "phi", "1 + sqrt(2)", "2 + sqrt(3)"];
    let seconds = ["3", "5", "7", "3/2"];
    let (mut dropped, mut related) = (0, 0);
    for twist in [1, 2, 3, 4].repeat(3) {
        let texts = [&firsts[..], &seconds].map(|list| list.choose(&mut rng).unwrap());
        let [g, h]: [Formula; 2] = texts.map(|text| text.parse().unwrap());
        let reach = rng.random_range(1..=2);
        let pairs = (-reach..=reach).flat_map(|j| (-reach..=reach).map(move |k| (j, k)));
        let all = unsifted(pairs.map(|(j, k)| g.pow(j) * h.pow(k)), twist);
        let sifted = Points::generated(&[g, h], reach as u32, twist).unwrap();
        let counts = compare(&sifted, &all, &format!("{texts:?} {reach} {twist}"));
        (dropped, related) = (dropped + counts[0], related + counts[1]);
    }
    assert!(dropped > 20 && related > 20, "{dropped} {related}");
}

#[test]
fn generated_points_on_the_unit_circle_are_those_of_a_list() {
    let lehmer = "root(x^10+x^9-x^7-x^6-x^5-x^4-x^3+x+1, 0.46+0.89*i)";
    let mut related = 0;
    for (texts, reach, twist) in [
        (&[lehmer][..], 12, 2),
        (&[lehmer], 6, 1),
        (&["(3 + sqrt(-7))/4"], 6, 2),
        (&["(3 + 4*i)/5"], 3, 4),
        (&["(3 + 4*i)/5", "2"], 2, 2),
        (&["(1 + sqrt(-7))/2", "(1 - sqrt(-7))/2"], 2, 2),
        (&["(1 + sqrt(-15))/4", "exp(i*pi/3)"], 2, 1),
        (&["i", "1 + i"], 2, 1),
        (&["-1", "3"], 2, 2),
        (&["2"], 2, 6),
    ] {
        let generators = Vec::from_iter(texts.iter().map(|t| t.parse::<Formula>().unwrap()));
        let mut products = vec![Formula::from(1)];
        for generator in &generators {
            let times = |x: Formula| (-reach..=reach).map(move |k| x.clone() * generator.pow(k));
            products = products.into_iter().flat_map(times).collect();
        }
        let all = unsifted(products.into_iter(), twist);
        let sifted = Points::generated(&generators, reach as u32, twist).unwrap();
        let [_, own] = compare(&sifted, &all, &format!("{texts:?} {reach} {twist}"));
        related += own;
    }
    assert!(related > 50, "{related}");
}

#[test]
fn the_sieve_of_a_twist_loses_nothing() {
    let mut rng = SmallRng::seed_from_u64(2);
    let polynomials = [
        "x - 2",
        "x - 3",
        "x^2 - 2",
        "x^2 - x - 1",
        "x^2 - 4x + 1",
        "x^3 - x - 1",
    ];
    let (mut dropped, mut related) = (0, 0);
    for twist in [1, 2, 3, 4, 5, 6].repeat(2) {
        let text = polynomials.choose(&mut rng).unwrap();
        let base = Base::new(&text.parse().unwrap(), None).unwrap();
        let alpha: Formula = format!("root({text}, 9)").parse().unwrap();
        let max_index = rng.random_range(6..=12);
        let all = unsifted((1..=max_index).map(|k| alpha.pow(-k)), twist);
        let sifted = Points::twisted(&base, twist, max_index as u32).unwrap();
        let counts = compare(&sifted, &all, &format!("{text} {max_index} {twist}"));
        (dropped, related) = (dropped + counts[0], related + counts[1]);
    }
    assert!(dropped > 20 && related > 20, "{dropped} {related}");
}
