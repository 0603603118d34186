//! Choosing the base. The digits and signatures come from PARI/GP.

use poly_z::malachite::{Natural, Rational};
use poly_z::{Base, BaseError, Polynomial};

const LEHMER: &str = "x^10 + x^9 - x^7 - x^6 - x^5 - x^4 - x^3 + x + 1";

fn base(text: &str, root: Option<&str>) -> Result<Base, BaseError> {
    Base::new(&text.parse().unwrap(), root)
}

#[test]
fn lehmers_number() {
    let base = base(LEHMER, None).unwrap();
    assert_eq!(
        base.to_decimal(48),
        "1.176280818259917506544070338474035050693415806564"
    );
    assert_eq!(base.to_f64(), 1.176_280_818_259_917_6);
    assert_eq!(base.signature(), (2, 4));
    assert_eq!(base.minimal_polynomial().to_string(), LEHMER);
    assert!(base.is_largest_root() && !base.input_was_reducible() && !base.input_was_reversed());
}

#[test]
fn fixed_point_brackets_a_change_of_sign() {
    let close_pair = "x^20 - 2(1000x - 1001)^2";
    let closer_pair = "(x - 2)^20 - 2(10^9 (x - 2) - 1)^2";
    for (text, root) in [
        (LEHMER, None),
        ("x^64 - x - 1", None),
        ("x^2 - 10^300 x - 1", None),
        ("x^3 + 10^40 (x - 1) - 2", None),
        (close_pair, Some("1")),
        (closer_pair, Some("2")),
    ] {
        let base = base(text, root).unwrap();
        for bits in [400, 401, 1777] {
            let floor = base.fixed_point(bits);
            let value = |n: &Natural| {
                base.minimal_polynomial()
                    .evaluate(&(Rational::from(n) >> bits))
            };
            assert!(
                value(&floor) * value(&(&floor + Natural::from(1u8))) < 0,
                "{text}"
            );
            assert_eq!(base.fixed_point(3), floor >> (bits - 3));
        }
    }
    assert_eq!(base("x - 3", None).unwrap().fixed_point(4), 48);
}

/// Each has two roots that agree to over 500 digits: real in the first, complex in the second.
#[test]
fn a_tight_cluster_is_resolved() {
    assert_eq!(
        base("x^64 - 2(10^18 x - 7)^2", None).unwrap().signature(),
        (4, 30)
    );
    assert_eq!(
        base("x^64 - 2(10^18 x - 7)^2 (x - 3)", None)
            .unwrap()
            .signature(),
        (2, 31)
    );
}

#[test]
fn other_factors_are_dropped() {
    let base = base("-6 x^2 (2x - 1)(x^2 - x - 1)^3 (x^4 + 1)(x + 7)", None).unwrap();
    assert_eq!(base.minimal_polynomial().to_string(), "x^2 - x - 1");
    assert!(base.input_was_reducible());
    assert!(
        !self::base("-3x^2 + 3x + 3", None)
            .unwrap()
            .input_was_reducible()
    );
}

#[test]
fn a_root_selects_the_nearest() {
    let smaller = base("x^2 - 10x + 23", Some("4.9")).unwrap();
    assert_eq!(smaller.to_decimal(3), "3.585");
    assert!(!smaller.is_largest_root());
    assert_eq!(smaller.selecting_decimal().to_string(), "3.585786");
    assert!(matches!(
        base("x^2 - 10x + 23", Some("5")),
        Err(BaseError::AmbiguousRoot(..))
    ));
    assert!(matches!(
        base("x^2 - x - 1", Some("-0.6")),
        Err(BaseError::UnusableRoot(..))
    ));
    for text in ["", "one", "1e999999999", "1.2.3", "--1", ".", "1e"] {
        assert_eq!(
            base(LEHMER, Some(text)).unwrap_err(),
            BaseError::UnreadableRoot,
            "{text}"
        );
    }
}

#[test]
fn a_root_below_one_gives_its_reciprocal() {
    for (root, expected) in [("0.28", "3.585"), ("0,15", "6.414")] {
        let base = base("23u^2 - 10u + 1", Some(root)).unwrap();
        assert_eq!(base.minimal_polynomial().to_string(), "x^2 - 10*x + 23");
        assert_eq!(base.to_decimal(3), expected);
        assert!(base.input_was_reversed());
    }
    assert_eq!(base("2u - 1", Some("0.5")).unwrap().to_decimal(1), "2.0");
}

#[test]
fn refusals_suggest_what_works() {
    let message = |text| base(text, None).unwrap_err().to_string();
    assert_eq!(
        message("x^2 + 1"),
        "the polynomial has no real root above 1"
    );
    assert_eq!(
        message("x^2 + x - 1"),
        "the polynomial has no real root above 1; try P(-x), which is x^2 - x - 1, or the root \
         0.618033, whose reciprocal is then the base"
    );
    assert_eq!(
        message("(2x - 5)(x^2 - 2)(3x + 7)"),
        "the base is no algebraic integer: its minimal polynomial 2*x - 5 is not monic; try \
         the root 1.414213"
    );
    assert_eq!(
        Base::new(&Polynomial::default(), None).unwrap_err(),
        BaseError::Constant
    );
}
