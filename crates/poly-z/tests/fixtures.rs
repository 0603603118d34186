//! The workspace's list of small Salem numbers. This file is not packaged, as the list is not.

use poly_z::malachite::Rational;
use poly_z::{Base, salem_numbers};

fn listed() -> impl Iterator<Item = (Base, &'static str)> {
    let lines = include_str!("../../../fixtures/salem47.txt").lines();
    lines.filter(|line| !line.starts_with('#')).map(|line| {
        let (polynomial, root) = line.split_once("# ").unwrap();
        (Base::new(&polynomial.parse().unwrap(), None).unwrap(), root)
    })
}

#[test]
fn the_listed_numbers_are_salem_numbers_with_the_listed_digits() {
    assert_eq!(listed().count(), 47);
    for (base, root) in listed() {
        assert_eq!((base.is_salem(), base.is_pisot()), (Ok(true), Ok(false)));
        assert_eq!(base.to_decimal(12), root);
        assert_eq!(
            base.minimal_polynomial()
                .mahler_measure(12)
                .unwrap()
                .to_string(),
            root
        );
    }
}

#[test]
fn the_search_finds_exactly_the_list_up_to_degree_24() {
    let found = salem_numbers(24, Rational::from_signeds(13, 10), &()).unwrap();
    let found: Vec<_> = found.iter().map(|base| base.to_decimal(12)).collect();
    let expected: Vec<_> = listed()
        .filter(|(base, _)| base.degree() <= 24)
        .map(|(_, root)| root)
        .collect();
    assert_eq!(found, expected);
}
