//! Complex roots, Mahler measures, and the Salem and Pisot tests. Digits come from PARI/GP.

use poly_z::malachite::Rational;
use poly_z::malachite::base::num::arithmetic::traits::{Abs, Pow};
use poly_z::{Base, LimitError, Polynomial};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

const LEHMER: &str = "x^10 + x^9 - x^7 - x^6 - x^5 - x^4 - x^3 + x + 1";

fn parse(text: &str) -> Polynomial {
    text.parse().unwrap()
}

fn roots(text: &str, places: usize) -> Vec<String> {
    parse(text)
        .complex_roots(places)
        .unwrap()
        .iter()
        .map(ToString::to_string)
        .collect()
}

#[test]
fn lehmers_roots() {
    let roots = roots(LEHMER, 48);
    assert_eq!(roots.len(), 10);
    assert_eq!(
        roots[1],
        "1.176280818259917506544070338474035050693415806564"
    );
    assert_eq!(
        roots[2],
        "-0.943304822575030594259099248093254748905622092790 + \
         0.331927720605992850759564166994610671594209377006i"
    );
}

#[test]
fn parts_that_terminate_are_exact() {
    assert_eq!(
        roots("x (x^2 + 1)^2 (x^2 + x + 1)(25x^2 - 30x + 25)", 3),
        [
            "0.000",
            "-0.500 + 0.866i",
            "-0.500 - 0.866i",
            "0.000 + 1.000i",
            "0.000 - 1.000i",
            "0.600 + 0.800i",
            "0.600 - 0.800i"
        ]
    );
    assert_eq!(roots("x^2 + 4", 0), ["0 + 2i", "0 - 2i"]);
}

#[test]
fn a_pair_that_nearly_touches_the_axis_is_not_real() {
    let reals = |text| {
        parse(text)
            .complex_roots(5)
            .unwrap()
            .iter()
            .filter(|r| r.imaginary.is_none())
            .count()
    };
    assert_eq!(reals("x^20 - 2(1000x - 1)^2"), 4);
    assert_eq!(reals("x^20 + 2(1000x - 1)^2"), 0);
    assert_eq!(reals("x^20 + 2(10^30 x - 1)^2"), 0);
}

#[test]
fn clusters_and_ill_conditioned_roots() {
    // The two real roots near 10^−100 agree to 3100 places.
    let close = parse("x^60 - 2(10^100 x - 1)^2");
    let real = close.real_roots().unwrap();
    let nines = format!("0.{}{}", "0".repeat(100), "9".repeat(2900));
    assert!(real.len() == 4 && real[1].to_decimal(3000) == nines);
    assert_eq!(real[2].to_decimal(100), format!("0.{}1", "0".repeat(99)));
    assert_eq!(close.complex_roots(5).unwrap().len(), 60);
    // The measure is 5.9·10^−5799 short of an integer.
    assert_eq!(
        close.mahler_measure(3).unwrap().to_string(),
        format!("1{}.999", "9".repeat(200))
    );
    // Two pairs that agree to every place shown.
    let double = roots("x^40 - 2(10^40 x^2 + 1)^2", 25);
    let upper = "0.0000000000000000000000000 + 0.0000000000000000000100000i";
    assert_eq!(double.iter().filter(|root| *root == upper).count(), 2);
    // Doubles see nothing of this polynomial near its roots.
    assert_eq!(
        parse("(x - 1)^150 - 2")
            .mahler_measure(5)
            .unwrap()
            .to_string(),
        "1395665440626526692911.02185"
    );
}

#[test]
fn roots_multiply_back_to_the_polynomial() {
    let mut rng = SmallRng::seed_from_u64(1);
    for case in 0..60 {
        let height = [1i64, 5, 1 << 40][case % 3];
        let lower = (0..=case % 11).map(|_| rng.random_range(-height..=height));
        let polynomial = Polynomial::from_coefficients(lower.chain([1])).pow(1 + case as u32 % 2);
        let point = Rational::from_signeds(3, 7);
        let (mut value, mut measure) = (Rational::from(1), Rational::from(1));
        // Each root gives its squared distance, so both products come out squared.
        for root in polynomial.complex_roots(60).unwrap() {
            let [real, imaginary] = [root.re(), root.im()];
            let squared = |real: Rational| {
                (real.pow(2u64) + (&imaginary).pow(2u64)).pow(u64::from(root.multiplicity))
            };
            value *= squared(&real - &point);
            measure *= squared(real).max(Rational::from(1));
        }
        let stated = polynomial.mahler_measure(60).unwrap().value();
        for (found, expected) in [(value, polynomial.evaluate(&point)), (measure, stated)] {
            assert!(
                (found / expected.pow(2u64) - Rational::from(1)).abs() < 1e-55,
                "{polynomial}"
            );
        }
    }
}

#[test]
fn mahler_measures_at_and_beside_integers() {
    for (text, expected) in [
        ("0", "0.000000"),
        ("-6", "6.000000"),
        ("x^12 - 1", "1.000000"),
        ("x^5 - 2", "2.000000"),
        ("5x^2 - 6x + 5", "5.000000"),
        ("-2(3x^3 - 1)(2x + 7)^2", "294.000000"),
        ("x^2 - 1000000000000x + 1", "999999999999.999999"),
        ("x^2 - 10^90 x - 1", &format!("1{}.000000", "0".repeat(90))),
        (LEHMER, "1.176280"),
    ] {
        assert_eq!(
            parse(text).mahler_measure(6).unwrap().to_string(),
            expected,
            "{text}"
        );
    }
    assert_eq!(
        parse("x - 2").mahler_measure(usize::MAX),
        Err(LimitError::Places)
    );
    assert_eq!(
        parse("x - 2").complex_roots(usize::MAX),
        Err(LimitError::Places)
    );
}

#[test]
fn salem_and_pisot_numbers_are_told_from_their_neighbours() {
    for (text, salem, pisot) in [
        (LEHMER, true, false),
        ("x^4 - 7x^3 + 13x^2 - 7x + 1", false, false),
        ("x^8 - x^6 - x^4 - x^2 + 1", false, false),
        ("x^4 + x^3 - x^2 + x + 1", false, false),
        ("(x^4 - x^3 - x^2 - x + 1)(x + 1)", false, false),
        ("x^2 - 3x + 1", false, true),
        ("x - 2", false, true),
        ("x - 1", false, false),
        ("x^3 - x^2 - 1", false, true),
        ("x^2 - 2", false, false),
        // The second root of each is within 10^−80 of −1, inside and outside.
        ("x^2 - 10^80 x - 10^80", false, true),
        ("x^2 - 10^80 x - 10^80 - 2", false, false),
    ] {
        assert_eq!(
            (parse(text).is_salem(), parse(text).is_pisot()),
            (Ok(salem), Ok(pisot)),
            "{text}"
        );
    }
    let smaller_root = Base::new(&parse("x^2 - 10x + 23"), Some("3.6")).unwrap();
    assert_eq!(smaller_root.is_pisot(), Ok(false));
}
