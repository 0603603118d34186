use std::collections::HashSet;

use poly_z::StemField;
use polylog_proof::{FormalSum, Search};

fn field(polynomial: &str) -> StemField {
    StemField::new(&polynomial.parse().unwrap())
        .unwrap()
        .unwrap()
}

/// Σ c·\[x^k\].
fn ladder<'a>(field: &'a StemField, terms: &[(i32, u32)]) -> FormalSum<'a> {
    let x = field.element(&"x".parse().unwrap());
    terms.iter().map(|&(c, k)| (c.into(), x.pow(k))).collect()
}

/// The top order of the tribonacci ladder in the fixtures.
const TRIBONACCI: [(i32, u32); 4] = [(3, 4), (-16, 3), (-6, 2), (12, 0)];

#[test]
fn a_sum_that_is_no_relation_is_not_reached() {
    let field = field("x^3 - x^2 - x - 1");
    let changed = |position: usize| {
        let mut terms = TRIBONACCI;
        terms[position].0 += 1;
        ladder(&field, &terms)
    };
    let sums = [ladder(&field, &TRIBONACCI), changed(0), changed(3)];
    let mut search = Search::new(&field, 3, &sums, 0).unwrap().unwrap();
    while search.relation_count() < 5000 {
        assert!(search.turn(&|| true).unwrap());
    }
    assert_eq!(
        [0, 1, 2].map(|sum| search.has_reached(sum)),
        [true, false, false]
    );
    assert!(search.certificate(2).is_none());
    assert!(!search.turn(&|| false).unwrap());
    search.keep(&HashSet::from([0]));
    assert!(!search.turn(&|| true).unwrap());
}

#[test]
fn an_order_without_equations_has_no_search() {
    let field = field("x^2 - x - 1");
    let sums = [ladder(&field, &[(1, 1), (-3, 5)])];
    assert!(Search::new(&field, 17, &sums, 0).unwrap().is_none());
}

#[test]
fn the_certificate_does_not_depend_on_the_threads() {
    let field = field("x^3 - x^2 - x - 1");
    let certificate = || {
        let sums = [ladder(&field, &TRIBONACCI)];
        let mut search = Search::new(&field, 3, &sums, 0).unwrap().unwrap();
        while search.turn(&|| true).unwrap() {}
        search
            .certificate(0)
            .unwrap()
            .specialisations(&mut Vec::new())
    };
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.unwrap().install(certificate)
    });
    assert!(!one.is_empty() && one == three);
}
