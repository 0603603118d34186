//! Arithmetic in a field and factoring modulo a prime, against plain versions.

use poly_z::malachite::base::num::arithmetic::traits::Mod;
use poly_z::malachite::{Integer, Rational};
use poly_z::{FieldElement, Polynomial, StemField};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

fn field(text: &str) -> StemField {
    StemField::new(&text.parse().unwrap()).unwrap().unwrap()
}

fn integer(rng: &mut SmallRng, bits: u64) -> Integer {
    let limbs = (0..bits.div_ceil(64)).map(|_| rng.random()).collect();
    Integer::from_owned_twos_complement_limbs_asc(limbs) >> (bits.next_multiple_of(64) - bits)
}

fn rationals(z: &FieldElement, degree: usize) -> Vec<Rational> {
    let over = |c: &Integer| Rational::from_integers(c.clone(), z.denominator().into());
    (0..degree)
        .map(|k| over(z.numerator().coefficient(k)))
        .collect()
}

/// The schoolbook product and remainder.
fn plain_product(a: &FieldElement, b: &FieldElement, modulus: &Polynomial) -> Vec<Rational> {
    let degree = modulus.degree();
    let mut product = vec![Integer::from(0); 2 * degree];
    for (i, left) in a.numerator().coefficients().iter().enumerate() {
        for (j, right) in b.numerator().coefficients().iter().enumerate() {
            product[i + j] += left * right;
        }
    }
    for shift in (0..degree).rev() {
        let digit = product.pop().unwrap();
        for (k, target) in product[shift..].iter_mut().enumerate() {
            *target -= &digit * modulus.coefficient(k);
        }
    }
    let below = Integer::from(a.denominator() * b.denominator());
    let over = |c| Rational::from_integers(c, below.clone());
    product.into_iter().map(over).collect()
}

#[test]
fn field_arithmetic_agrees_with_the_schoolbook() {
    let mut rng = SmallRng::seed_from_u64(1);
    for text in [
        "x",
        "x - 3",
        "x^2 - x - 1",
        "x^10 + x^9 - x^7 - x^6 - x^5 - x^4 - x^3 + x + 1",
        "x^26 - x - 1",
        "x^9 - 200*x^8 - 1",
        "x^12 - 10^12*x^11 + 3*x^4 - 1",
        "x^3 - 9223372036854775807*x^2 - 9223372036854775807*x - 1",
        "x^3 - 10^30*x - 1",
    ] {
        let field = field(text);
        let (modulus, degree) = (field.polynomial(), field.polynomial().degree());
        for bits in [2, 5, 31, 63, 64, 65, 100, 128, 200] {
            let [a, b] = [1, bits].map(|below| {
                let above = (0..degree).map(|_| integer(&mut rng, bits));
                let above = Polynomial::from_coefficients(above);
                field.fraction(&above, integer(&mut rng, below) | Integer::from(1))
            });
            let product = &a * &b;
            assert_eq!(rationals(&product, degree), plain_product(&a, &b, modulus));
            for z in [a, b].iter().filter(|z| !z.is_zero()) {
                let inverse = z.inverse().unwrap();
                let one = rationals(&field.integer(1), degree);
                assert_eq!(
                    plain_product(z, &inverse, modulus),
                    one,
                    "1/({z}) in {text}"
                );
                assert_eq!(inverse.inverse().as_ref(), Some(z));
                assert_eq!(field.read(&inverse.to_string()), Some(inverse));
            }
        }
        assert_eq!(field.integer(0).inverse(), None);
    }
}

/// 2^62 − 57 is the first prime that an inverse is taken modulo.
#[test]
fn field_inverses_survive_a_prime_that_divides_the_norm() {
    let field = field("x^2 - (2^62 - 57)");
    for text in ["x", "(2^62 - 57)*x", "(2^62 - 57)*x + 1"] {
        let z = field.element(&text.parse().unwrap());
        assert!((&z * &z.inverse().unwrap()).is_one(), "{text}");
    }
}

#[test]
fn field_elements_are_read_strictly() {
    let field = field("x^3 - 2");
    let read = |text| field.read(text).map(|z| z.to_string());
    assert_eq!(read(" +x - 2/4 + 1/3*x-x^2").unwrap(), "-x^2 + 4/3*x - 1/2");
    assert_eq!(read("-6/3*x + 2*x").unwrap(), "0");
    for text in [
        "", "-", "x +", "x + -1", "+-x", "x^3", "1/0", "2x", "1/", "0x1", "x^-1", "1.5",
    ] {
        assert_eq!(read(text), None, "{text}");
    }
}

#[test]
fn factors_modulo_a_prime_are_irreducible_and_multiply_back() {
    let mut rng = SmallRng::seed_from_u64(2);
    for prime in [2u32, 3, 5, 101, 4_294_967_291] {
        let reduced = |p: &Polynomial| {
            let residues = p.coefficients().iter();
            Polynomial::from_coefficients(residues.map(|c| c.mod_op(Integer::from(prime))))
        };
        for _ in 0..20 {
            let mut product = Polynomial::monomial(1, 0);
            for power in [1, 1, 1, 2, 3] {
                let lower = (0..rng.random_range(0..7)).map(|_| rng.random_range(-9..9));
                product = product * Polynomial::from_coefficients(lower.chain([1])).pow(power);
            }
            let factors = product.factors_modulo(prime).unwrap();
            let mut back = Polynomial::monomial(1, 0);
            for (factor, multiplicity) in &factors {
                let degrees = factor.factor_degrees_modulo(prime, factor.degree());
                assert_eq!(degrees, Some(vec![(factor.degree(), 1)]));
                back = back * factor.pow(*multiplicity);
            }
            assert_eq!(reduced(&back), reduced(&product));
            let keys = factors.iter().map(|(f, _)| (f.degree(), f.coefficients()));
            assert!(keys.is_sorted_by(|a, b| a < b));
        }
    }
    assert_eq!(Polynomial::monomial(3, 2).factors_modulo(3), None);
    assert_eq!(Polynomial::monomial(1, 2).factors_modulo(4), None);
}
