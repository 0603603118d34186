//! The calls that give digits, against Arb's values and exact ones.

use polylog_mp::rug::ops::Pow;
use polylog_mp::rug::{Complex, Float, Rational};
use polylog_mp::{Error, polylog, zeta_digits};

/// A decimal, a fraction, or 1 plus or minus a decimal.
fn exact(text: &str) -> Rational {
    if let Some(offset) = text
        .strip_prefix('1')
        .filter(|rest| rest.starts_with(['+', '-']))
    {
        return exact(offset) + 1;
    }
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let places = mantissa
        .split_once('.')
        .map_or(0, |(_, fraction)| fraction.len() as i32);
    let units: Rational = mantissa.replace('.', "").parse().unwrap();
    units * Rational::from(10).pow(exponent.parse::<i32>().unwrap() - places)
}

fn complex(re: &str, im: &str) -> Complex {
    Complex::with_val(400, (Float::parse(re).unwrap(), Float::parse(im).unwrap()))
}

fn written(order: i32, re: &str, im: &str, digits: u32) -> String {
    polylog(order, &exact(re), &exact(im), digits)
        .unwrap()
        .to_string()
}

#[test]
fn the_digits_are_those_of_arb() {
    let rows = include_str!("arb_values.txt")
        .lines()
        .filter(|line| !line.starts_with('#'));
    assert!(rows.clone().count() > 100);
    for row in rows {
        let [order, re, im, value_re, value_im] = row.split(' ').collect::<Vec<_>>()[..] else {
            panic!("{row}");
        };
        let truth = complex(value_re, value_im);
        for digits in [1, 5, 20, 57, 400] {
            let value = polylog(order.parse().unwrap(), &exact(re), &exact(im), digits).expect(row);
            let error = (complex(&value.re(), &value.im()) / &truth - 1u8).abs();
            let allowed = Float::with_val(53, 10).pow(1 - digits.min(59) as i32) * 0.75;
            assert!(*error.real() < allowed, "{row} gives {value}");
        }
    }
}

#[test]
fn values_are_written_to_the_place_of_the_modulus() {
    assert_eq!(written(0, "0.5", "0", 4), "1.000");
    assert_eq!(written(-1, "0.9", "0", 2), "90");
    assert_eq!(written(-1, "0.99", "0", 3), "9.90e3");
    assert_eq!(written(-1, "0.99", "0", 1), "1e4");
    assert_eq!(written(5, "-1e-6", "0", 3), "-0.00000100");
    assert_eq!(written(5, "1e-40", "-3e-42", 4), "1.000e-40 - 3.0e-42i");
    assert_eq!(written(5, "1e-50", "1e-40", 4), "0 + 1.000e-40i");
    assert_eq!(written(80, "-7", "3", 10), "-7.000000000 + 3.000000000i");
}

#[test]
fn exact_zeros_are_zero() {
    for order in [-1_000_000, -2, 0, 1, 2, 1_000_000] {
        assert_eq!(written(order, "0", "0", 30), "0");
    }
    for order in [-2, -60, -1_000_000] {
        assert_eq!(written(order, "-1", "0", 30), "0");
        assert_eq!(zeta_digits(order, 30).unwrap().re(), "0");
    }
}

#[test]
fn extreme_orders_and_arguments_are_quick() {
    assert_eq!(written(1_000_000, "1e3000", "0", 5), "1.0000e3000");
    assert_eq!(written(1_000_000, "0.6", "-0.8", 5), "0.60000 - 0.80000i");
    assert_eq!(written(2, "1-1e-100000", "0", 5), "1.6449");
    assert_eq!(written(-1, "1+1e-100000", "0", 5), "1.0000e200000");
    assert_eq!(written(-50_000, "1e-100000", "0", 5), "1.0000e-100000");
    // Li_(−n)(−1) = (2^(n+1) − 1) ζ(−n).
    let zeta = zeta_digits(-99_999, 30).unwrap().ball().re.mid().clone() << 100_000u32;
    let value = polylog(-99_999, &exact("-1"), &exact("0"), 30).unwrap();
    assert!((zeta / value.ball().re.mid() - 1u8).abs() < 1e-29);
}

#[test]
fn zeta_has_its_rational_values() {
    let written = |n| zeta_digits(n, 8).unwrap().to_string();
    let expected = [
        "-0.50000000",
        "-0.083333333",
        "0.0083333333",
        "0.021092796",
        "1.6449341",
    ];
    assert_eq!([0, -1, -3, -11, 2].map(written), expected);
}

#[test]
fn poles_and_limits_are_errors() {
    let (one, zero) = (exact("1"), exact("0"));
    for order in [1, 0, -1, -1000] {
        assert_eq!(polylog(order, &one, &zero, 30), Err(Error::Pole));
    }
    assert_eq!(zeta_digits(1, 30), Err(Error::Pole));
    for (order, digits) in [(i32::MIN, 30), (i32::MAX, 30), (2, 0), (2, u32::MAX)] {
        assert!(matches!(
            polylog(order, &one, &one, digits),
            Err(Error::OutOfRange { .. })
        ));
        assert!(matches!(
            zeta_digits(order, digits),
            Err(Error::OutOfRange { .. })
        ));
    }
    assert_eq!(
        polylog(5000, &one, &one, 1_000_000),
        Err(Error::TooMuchWork)
    );
    assert_eq!(
        polylog(-1_000_000, &exact("1+1e-1000"), &zero, 30),
        Err(Error::Unbounded)
    );
}
