//! Searches up to a height, beside brute force; and numbers of vastly different sizes.

use super::*;
use pslq_engine::{Error, Search, plausible_polynomial, plausible_relation, within_tolerance};
use rand::SeedableRng;
use rug::Rational;

/// Whether some vector of `n` entries up to `height`, not all zero, passes the test.
fn brute_force(n: usize, height: i64, test: impl Fn(&[i64]) -> bool) -> bool {
    let width = 2 * height + 1;
    (0..width.pow(n as u32) / 2).any(|code| {
        test(&Vec::from_iter(
            (0..n).map(|i| code / width.pow(i as u32) % width - height),
        ))
    })
}

fn sum(m: &[i64], numbers: &[i64]) -> i64 {
    m.iter().zip(numbers).map(|(m, x)| m * x).sum()
}

/// Integers, and a height up to which they have a relation about half of the time.
fn small_case(rng: &mut SmallRng, spare: i64) -> (Vec<i64>, i64) {
    let (n, height) = (rng.random_range(2..=5), rng.random_range(1..=4i64));
    let size = (2 * height + 1).pow(n - 1) * spare;
    (
        (0..n).map(|_| rng.random_range(-size..=size)).collect(),
        height,
    )
}

fn checked(found: &[Integer], height: i64) -> Vec<i64> {
    let found = Vec::from_iter(found.iter().map(|m| m.to_i64().unwrap()));
    assert!((1..=height).contains(&found.iter().map(|m| m.abs()).max().unwrap()));
    found
}

#[test]
fn within_the_errors_none_means_that_there_is_none() {
    let (mut rng, mut nones) = (SmallRng::seed_from_u64(1), 0);
    for trial in 0..1500 {
        let (numbers, height) = small_case(&mut rng, [1, 20, 500][trial % 3]);
        let error = |_| [0, rng.random_range(0..3), 1 << rng.random_range(0..8)][trial % 3];
        let errors = Vec::from_iter(numbers.iter().map(error));
        let values = numbers
            .iter()
            .zip(&errors)
            .map(|(x, e)| Value::within(*x, &(*e).into()).unwrap());
        let allowed = |m: &[i64]| m.iter().zip(&errors).map(|(m, e)| m.abs() * e).sum::<i64>();
        // The engine rounds errors up a little.
        let fits = |m: &[i64]| sum(m, &numbers).abs() as f64 <= allowed(m) as f64 * 1.002;
        match plausible_relation(&Vec::from_iter(values), Some(&height.into()), &()) {
            Ok(Some(found)) => assert!(fits(&checked(&found.coefficients, height))),
            Ok(None) => {
                nones += 1;
                let fits = |m: &[i64]| sum(m, &numbers).abs() <= allowed(m);
                assert!(
                    !brute_force(numbers.len(), height, fits),
                    "{numbers:?} {errors:?}"
                );
            }
            Err(Error::FitsByChance) => {
                assert!(trial % 3 > 0 && brute_force(numbers.len(), height, fits));
            }
            Err(error) => panic!("{error}"),
        }
    }
    assert!((300..1200).contains(&nones), "{nones}");
}

#[test]
fn within_a_tolerance_none_means_that_there_is_none() {
    let (mut rng, mut nones) = (SmallRng::seed_from_u64(2), 0);
    for _ in 0..1000 {
        let (numbers, height) = small_case(&mut rng, 30);
        let square = sum(&numbers, &numbers);
        let fineness = square.isqrt() / rng.random_range(1..30) + 1;
        let fits = |m: &[i64]| i128::from(sum(m, &numbers) * fineness).pow(2) <= i128::from(square);
        let exact = Vec::from_iter(numbers.iter().copied().map(Rational::from));
        let tolerance = (1, fineness).into();
        let found = within_tolerance(&exact, &tolerance, Some(&height.into()), &());
        match found.unwrap() {
            Some(found) => assert!(fits(&checked(&found, height))),
            None => {
                nones += 1;
                assert!(
                    !brute_force(numbers.len(), height, fits),
                    "{numbers:?} {fineness}"
                );
            }
        }
    }
    assert!((200..800).contains(&nones), "{nones}");
}

#[test]
fn a_multiple_of_the_minimal_polynomial_may_be_lower() {
    let number = Value::complex(Value::exact(1), Value::exact((1, 3)));
    let within = |degree| plausible_polynomial(&number, degree, Some(&10.into()), &());
    // (9x² − 18x + 10)(x + 1)
    assert_eq!(within(5).unwrap().unwrap().coefficients, [10, -8, -9, 9]);
    assert_eq!(within(2), Ok(None));
}

#[test]
fn an_enumeration_beyond_reach_is_an_error() {
    let mut rng = SmallRng::seed_from_u64(3);
    let numbers = Vec::from_iter((0..130).map(|_| Value::exact(random_integer(&mut rng, 250))));
    let result = plausible_relation(&numbers, Some(&1.into()), &());
    assert_eq!(result, Err(Error::TooManyVectors));
}

#[test]
fn a_number_far_from_one_is_searched_only_as_far_as_its_digits_show() {
    let power = |exponent: i32| rounded(&Float::with_val(400, exponent).exp(), 100);
    for exponent in [-1_000_000, 1_000_000, -100, 100] {
        let outcome = Search::new().minimal_polynomial(&power(exponent), 1000);
        let Ok(Outcome::None(bound)) = outcome else {
            panic!("{outcome:?}")
        };
        let log_norm = Float::with_val(53, bound.norm).ln().to_f64();
        assert!((log_norm - f64::from(exponent.abs())).abs() < 0.01);
    }
    let root = rounded(&(Float::with_val(400, 2).sqrt() >> 30), 100);
    let polynomial = found(Search::new().minimal_polynomial(&root, 1000));
    assert_eq!(polynomial, [-1, 0, 1i64 << 59]);
}

#[test]
fn relations_show_on_both_sides_of_a_vast_gap() {
    let mut rng = SmallRng::seed_from_u64(4);
    let [x, y, z] = [3_000_000i32, -2_000_000, -6_000_000].map(|k| random_float(&mut rng, 60) << k);
    let numbers = [x.clone(), y, x * 7 / 3, z.clone(), z * 5];
    let mut values = Vec::from_iter(
        numbers
            .iter()
            .map(|x| Value::from_float(&Float::with_val(150, x)).unwrap()),
    );
    values.push(Value::exact(1));
    let basis = Search::new().find_all(&values).unwrap().relations;
    let basis = Vec::from_iter(basis.into_iter().map(|relation| relation.coefficients));
    assert_eq!(basis, [[0, 0, 0, 5, -1, 0], [7, 0, -3, 0, 0, 0]]);
}
