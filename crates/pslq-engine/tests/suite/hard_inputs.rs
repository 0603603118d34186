//! The inputs on which relation finders are known to go wrong.

use super::*;
use pslq_engine::rug::{Rational, float::Constant, ops::Pow};
use pslq_engine::{Error, MAX_DIMENSION, Reason, Search, find_relation};

fn float(x: u32) -> Float {
    Float::with_val(8000, x)
}

#[test]
fn three_constants_to_sixteen_digits_have_only_a_bound() {
    let numbers = [
        float(2).sqrt(),
        float(3).ln(),
        Float::with_val(99, Constant::Euler),
    ];
    let bound = bound(find_relation(&numbers.map(|x| rounded(&x, 16))));
    assert!(bound.reason == Reason::Precision && bound.norm > 10_000 && bound.norm < 1_000_000);
}

#[test]
fn powers_that_span_eighty_orders_of_magnitude() {
    // The root of x^30 − 500 x^29 − 3 x^11 + 7 x − 2 near 500, by a contraction.
    let mut a = float(500);
    for _ in 0..60 {
        a = (a.clone().pow(11u32) * 3u32 - a.clone() * 7u32 + 2u32) / a.pow(29u32) + 500u32;
    }
    let mut expected = vec![0; 31];
    (
        expected[0],
        expected[1],
        expected[11],
        expected[29],
        expected[30],
    ) = (2, -7, 3, 500, -1);
    let powers = |a: &Float, digits| {
        (0..=30)
            .map(|k| rounded(&a.clone().pow(k), digits))
            .collect::<Vec<_>>()
    };
    assert_eq!(found(find_relation(&powers(&a, 300))), expected);

    // (x − 500)^30 − 2, whose coefficients fall as the powers rise.
    let mut expected: Vec<_> = (0..=30)
        .map(|k| Integer::from(30).binomial(k) * Integer::from(-500).pow(30 - k))
        .collect();
    expected[0] -= 2;
    assert_eq!(
        found(find_relation(&powers(&(float(2).root(30) + 500), 1700))),
        expected
    );
}

#[test]
fn tiny_numbers_are_not_zero() {
    let tiny = float(5).sqrt() / float(10).pow(60);
    assert_eq!(
        found(find_relation(&[
            rounded(&tiny, 40),
            rounded(&(tiny.clone() * 2), 40)
        ])),
        [2, -1]
    );
    bound(find_relation(&[
        rounded(&tiny, 40),
        rounded(&float(2).sqrt(), 40),
        Value::exact(1),
    ]));
}

#[test]
fn obvious_relations() {
    let [root, log] = [float(2).sqrt(), float(3).ln()].map(|x| rounded(&x, 30));
    assert_eq!(
        found(find_relation(&[root.clone(), Value::exact(0), log.clone()])),
        [0, 1, 0]
    );
    assert_eq!(
        found(find_relation(&[root.clone(), log.clone(), root.clone()])),
        [1, 0, -1]
    );
    let rough = rounded(&float(2).sqrt(), 4);
    assert_eq!(
        found(find_relation(&[rough.clone(), log.clone(), rough])),
        [1, 0, -1]
    );
    let vanishing = Value::within(0, &Rational::from((1, 10)).pow(30)).unwrap();
    assert_eq!(found(find_relation(&[root, log, vanishing])), [0, 0, 1]);
    assert_eq!(
        Search::new()
            .find_all(&vec![Value::exact(0); 3])
            .unwrap()
            .relations
            .len(),
        3
    );
}

#[test]
fn a_relation_among_exact_numbers_is_proved_however_large() {
    let (a, b) = (Integer::from(3).pow(200), Integer::from(7).pow(100));
    let values = [
        Value::exact(&a),
        rounded(&float(2).sqrt(), 16),
        Value::exact((b.clone(), 5)),
    ];
    let Outcome::Found(relation) = find_relation(&values).unwrap() else {
        panic!()
    };
    assert_eq!(relation.coefficients, [b, Integer::new(), a * -5]);
    assert!(relation.evidence.is_infinite());
}

#[test]
fn a_near_miss_is_no_relation() {
    let almost = (Float::with_val(500, Constant::Pi) * float(163).sqrt()).exp();
    bound(find_relation(&[
        rounded(&almost, 40),
        Value::exact(262_537_412_640_768_744u64),
    ]));
}

#[test]
fn thirty_independent_constants_get_the_bound_of_their_digits() {
    let primes = (2..).filter(|&p| (2..p).all(|d| p % d != 0));
    let values: Vec<_> = primes
        .take(30)
        .map(|p| rounded(&float(p).ln(), 300))
        .collect();
    let norm = bound(find_relation(&values)).norm;
    assert!(
        norm > 2_000_000_000u64 && norm < 20_000_000_000u64,
        "{norm}"
    );
    let limited = bound(Search::new().max_norm(1000).find(&values));
    assert!(limited.reason == Reason::MaxNorm && limited.norm > 1000 && limited.norm < 1_000_000);
}

#[test]
fn a_norm_limit_is_respected_to_the_unit() {
    let values = [Value::exact(300), Value::exact(401)];
    assert_eq!(
        found(Search::new().max_norm(501).find(&values)),
        [401, -300]
    );
    assert_eq!(
        bound(Search::new().max_norm(500).find(&values)).reason,
        Reason::MaxNorm
    );
}

#[test]
fn minimal_polynomials() {
    let algdep =
        |x: &Float, digits, degree| Search::new().minimal_polynomial(&rounded(x, digits), degree);
    let sum = float(2).sqrt() + float(3).sqrt();
    for degree in 4..=12 {
        assert_eq!(found(algdep(&sum, 60, degree)), [1, 0, -10, 0, 1]);
    }
    assert!(bound(algdep(&sum, 60, 3)).norm > 1_000_000_000_000u64);
    assert_eq!(
        found(Search::new().minimal_polynomial(&Value::exact((-3, 7)), 5)),
        [3, 7]
    );
    assert_eq!(
        found(Search::new().minimal_polynomial(&Value::exact(0), 5)),
        [0, 1]
    );
    assert_eq!(found(algdep(&(float(1) / 3), 30, 5)), [-1, 3]);
    // A multiple of a polynomial may well be shorter than the polynomial.
    assert_eq!(
        found(algdep(&(float(2).root(5) + 1), 150, 14)),
        [-3, 5, -10, 10, -5, 1]
    );
    // High powers of x − 1 vanish within the errors here, but have no root there.
    bound(algdep(&(float(2).ln() / 100_000 + 1), 40, 10));
    let difference = float(3).root(5) - float(2).root(5);
    assert_eq!(found(algdep(&difference, 200, 25)).len(), 26);
}

#[test]
fn bad_input_is_an_error() {
    assert_eq!(find_relation(&[Value::exact(1)]), Err(Error::TooFewValues));
    assert_eq!(
        find_relation(&vec![Value::exact(1); MAX_DIMENSION + 1]),
        Err(Error::TooManyValues(MAX_DIMENSION + 1))
    );
    assert_eq!(
        Value::from_float(&Float::with_val(53, f64::NAN)),
        Err(Error::NotFinite)
    );
    assert_eq!(
        Value::from_float(&(float(1) << 1_000_000_000)),
        Err(Error::TooManyDigits)
    );
    let long = Value::within(Rational::from((3, 2)), &(Rational::from(1) >> 1_000_000)).unwrap();
    assert_eq!(
        Search::new().minimal_polynomial(&long, 1000),
        Err(Error::TooManyDigitsInAll)
    );
    let unknown = Value::within(1, &Rational::from(1000)).unwrap();
    assert_eq!(
        bound(find_relation(&[unknown, rounded(&float(2).ln(), 20)])).norm,
        1
    );
}

/// The digits are far too few for all the powers. The polynomial shows only once most are used up.
#[test]
fn a_low_degree_shows_among_many_powers_of_a_small_or_large_number() {
    let (long, longer) = (Integer::from(3).pow(63), Integer::from(2).pow(130));
    for (numerator, denominator) in [(long.clone(), longer.clone()), (longer, long)] {
        let cube = Float::with_val(bits(1000), &numerator) / &denominator;
        let number = rounded(&cube.cbrt(), 600);
        let expected: [Integer; 4] = [-numerator, 0.into(), 0.into(), denominator];
        let polynomial = found(Search::new().minimal_polynomial(&number, 120));
        assert_eq!(polynomial, expected);
    }
}
