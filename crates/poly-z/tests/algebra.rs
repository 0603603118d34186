//! Ring algorithms against their definitions, on seeded random input.

use poly_z::malachite::{Integer, Rational};
use poly_z::{Base, Polynomial};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

fn parse(text: &str) -> Polynomial {
    text.parse().unwrap()
}

/// Half the coefficients are 0, so that remainder sequences skip degrees.
fn random(rng: &mut SmallRng, degree: usize) -> Polynomial {
    let mut coefficients: Vec<i64> = (0..degree)
        .map(|_| rng.random_range(-9..10) * rng.random_range(0..2))
        .collect();
    coefficients.push([-3, -1, 1, 2][rng.random_range(0..4)]);
    Polynomial::from_coefficients(coefficients)
}

fn sylvester_determinant(left: &Polynomial, right: &Polynomial) -> Rational {
    let size = left.degree() + right.degree();
    let mut rows: Vec<Vec<Rational>> = Vec::new();
    for (polynomial, count) in [(left, right.degree()), (right, left.degree())] {
        for shift in (0..count).rev() {
            let shifted = polynomial * &Polynomial::monomial(1, shift);
            rows.push(
                (0..size)
                    .rev()
                    .map(|i| shifted.coefficient(i).into())
                    .collect(),
            );
        }
    }
    let mut determinant = Rational::from(1);
    for column in 0..size {
        let Some(found) = rows.iter().position(|row| row[column] != 0) else {
            return Rational::from(0);
        };
        let pivot = rows.remove(found);
        determinant *= &pivot[column] * Rational::from(if found % 2 == 0 { 1 } else { -1 });
        for row in &mut rows {
            let multiple = &row[column] / &pivot[column];
            row.iter_mut()
                .zip(&pivot)
                .for_each(|(entry, p)| *entry -= &multiple * p);
        }
    }
    determinant
}

#[test]
fn resultant_is_sylvesters_determinant() {
    let mut rng = SmallRng::seed_from_u64(1);
    for case in 0..640 {
        let (left, right) = (random(&mut rng, case % 8), random(&mut rng, case / 8 % 8));
        assert_eq!(
            left.resultant(&right),
            sylvester_determinant(&left, &right),
            "{left}, {right}"
        );
    }
    assert_eq!(parse("x + 1").resultant(&Polynomial::default()), 0);
}

#[test]
fn cyclotomic_polynomials_multiply_to_binomials() {
    for index in 1..=210u16 {
        let divisors = (1..=index).filter(|j| index % j == 0);
        let product = divisors.fold(parse("1"), |all, j| all * Polynomial::cyclotomic(j));
        assert_eq!(product, parse(&format!("x^{index} - 1")));
    }
}

/// Irreducible by Eisenstein's criterion at 5.
fn random_irreducible(rng: &mut SmallRng) -> Polynomial {
    let degree = rng.random_range(1..9);
    let middle = random(rng, degree - 1) * parse("5x");
    (middle + parse("5") + Polynomial::monomial(rng.random_range(1..5), degree)).primitive_part()
}

#[test]
fn factoring_recovers_planted_factors() {
    let mut rng = SmallRng::seed_from_u64(2);
    for case in 0..200 {
        let mut planted: Vec<(Polynomial, u32)> = Vec::new();
        for _ in 0..=case % 9 {
            let factor = random_irreducible(&mut rng);
            if planted.iter().all(|(known, _)| *known != factor) {
                planted.push((factor, rng.random_range(1..3)));
            }
        }
        let product = planted
            .iter()
            .fold(parse("-6"), |all, (f, power)| all * f.pow(*power));
        let found = product.factor().unwrap();
        assert_eq!(found.len(), planted.len(), "{product}");
        assert!(planted.iter().all(|pair| found.contains(pair)), "{product}");
    }
}

/// The minimal polynomial of the sum of the square roots, which splits into factors of degree at
/// most 2 modulo every prime.
fn swinnerton_dyer(primes: &[i64]) -> Polynomial {
    primes.iter().fold(parse("x"), |polynomial, &prime| {
        // P(x + √p) = A + B√p, by Horner's rule.
        let (x, prime) = (parse("x"), Polynomial::monomial(prime, 0));
        let (mut even, mut odd) = (parse("0"), parse("0"));
        for c in polynomial.coefficients().iter().rev() {
            let constant = Polynomial::monomial(c.clone(), 0);
            (even, odd) = (&even * &x + &odd * &prime + constant, &odd * &x + even);
        }
        even.pow(2) - odd.pow(2) * prime
    })
}

#[test]
fn factoring_survives_many_modular_factors() {
    let (small, large) = (
        swinnerton_dyer(&[3, 5, 7, 11, 13]),
        swinnerton_dyer(&[2, 3, 5, 7, 11, 13]),
    );
    assert_eq!(
        (&small * &large).factor().unwrap(),
        [(small, 1), (large.clone(), 1)]
    );
    assert_eq!(Base::new(&large, None).unwrap().signature(), (64, 0));
    // The counts are PARI's.
    assert_eq!(parse("x^480 - 1").factor().unwrap().len(), 24);
    let quadratic = |(i, j): (i32, i32)| Polynomial::from_coefficients([-i, j, 1]);
    let quadratics = (1..=15).flat_map(|i| (-5..=6).map(move |j| (i, j)));
    let product = quadratics.map(quadratic).reduce(|a, b| a * b).unwrap();
    assert_eq!(product.factor().unwrap().len(), 166);
    assert_eq!(parse("x^120 - 2^120").factor().unwrap().len(), 16);
}

#[test]
fn real_roots_are_the_planted_ones() {
    let product = parse("(x^2 - 2)(x^2 + 1)(10^30 x^2 - 2*10^30 - 1)(2x + 1)^2 x (x^3 - 2)");
    let roots: Vec<_> = product
        .real_roots()
        .unwrap()
        .iter()
        .map(|r| r.to_decimal(31))
        .collect();
    let expected = [
        "-1.4142135623730950488016887242100",
        "-1.4142135623730950488016887242096",
        "-0.5000000000000000000000000000000",
        "0.0000000000000000000000000000000",
        "1.2599210498948731647672106072782",
        "1.4142135623730950488016887242096",
        "1.4142135623730950488016887242100",
    ];
    assert_eq!(roots, expected);
}

#[test]
fn roots_modulo_a_prime_are_those_found_by_trial() {
    let mut rng = SmallRng::seed_from_u64(3);
    for case in 0..200 {
        let (polynomial, prime) = (random(&mut rng, case % 10), [5, 7, 101][case % 3]);
        let vanishes = |&point: &u32| {
            let value = Integer::try_from(polynomial.evaluate(&point.into())).unwrap();
            value % Integer::from(prime) == 0
        };
        assert_eq!(
            polynomial.roots_modulo(prime),
            Some((0..prime).filter(vanishes).collect())
        );
    }
    let largest = u32::MAX - 4;
    assert_eq!(
        parse("x^3 - 4x").roots_modulo(largest),
        Some(vec![0, 2, largest - 2])
    );
    assert_eq!(parse("x").roots_modulo(9), None);
    assert_eq!(parse("3x").roots_modulo(3), None);
}

#[test]
fn field_elements_obey_the_field_laws() {
    let mut rng = SmallRng::seed_from_u64(4);
    for text in ["x - 3", "x^3 - x - 1", "x^8 - 6", "x^9 - 4x^5 + x - 12"] {
        let base = Base::new(&parse(text), None).unwrap();
        assert_eq!(base.element(&parse(text)).inverse(), None);
        for degree in 0..20 {
            let [left, right] = [(); 2].map(|()| base.element(&random(&mut rng, degree)));
            let Some(inverse) = left.inverse() else {
                continue;
            };
            assert!((&left * &inverse).is_one());
            assert!((&(&(&left + &right) * &inverse) - &(&right * &inverse)).is_one());
            assert_eq!((&right * &inverse).norm(), right.norm() / left.norm());
        }
    }
}
