//! Proofs of the relations that Bailey and Broadhurst print, and the products that hold them.

use cyclo_norms::{CyclotomicProduct, CyclotomicRelation, Error};
use cyclo_norms::{candidates, independent_rank, unit_norm_products};
use poly_z::malachite::Rational;
use poly_z::malachite::base::num::arithmetic::traits::{Abs, Pow};
use poly_z::{Base, Polynomial};

const LEHMER: &str = "x^10 + x^9 - x^7 - x^6 - x^5 - x^4 - x^3 + x + 1";

/// The relation of index 630, as α^68 ∏ (α^j − 1)^e_j = 1.
const INDEX_630: [(u32, i64); 12] = [
    (630, 1),
    (315, -1),
    (210, -1),
    (126, -2),
    (90, -1),
    (3, -3),
    (2, -5),
    (1, -3),
    (35, 1),
    (15, 2),
    (14, 2),
    (5, 6),
];

fn base(text: &str) -> Base {
    Base::new(&text.parse().unwrap(), None).unwrap()
}

/// (α^`power` ∏ (α^j − 1)^e_j)^`scale`.
fn from_binomials(power: i64, exponents: &[(u32, i64)], scale: i64) -> CyclotomicProduct {
    let degree: i64 = exponents.iter().map(|&(j, e)| i64::from(j) * e).sum();
    let scaled = exponents.iter().map(|&(j, e)| (j, e * scale));
    CyclotomicProduct::new((power + degree) * scale, scaled).unwrap()
}

/// Φ_k^`sign` as a product of binomials.
fn cyclotomic(index: u32, primes: &[u32], sign: i64) -> Vec<(u32, i64)> {
    primes.iter().fold(vec![(index, sign)], |terms, prime| {
        terms
            .iter()
            .flat_map(|&(j, e)| [(j, e), (j / prime, -e)])
            .collect()
    })
}

#[test]
fn the_relation_of_index_630_and_its_powers_are_proved() {
    for scale in [1, -1, 37, 5000, -(1 << 50)] {
        let product = from_binomials(68, &INDEX_630, scale);
        let relation = CyclotomicRelation::prove(&base(LEHMER), product.clone()).unwrap();
        assert_eq!((relation.index(), relation.product()), (630, &product));
    }
}

/// Φ_630(α)/Φ_126(α) = (α^58 − α^55)/(α − 1)^5.
#[test]
fn the_simple_form_is_proved() {
    let sides = [
        cyclotomic(630, &[2, 3, 5, 7], 1),
        cyclotomic(126, &[2, 3, 7], -1),
        vec![(3, -1), (1, 5)],
    ];
    let prove =
        |power| CyclotomicRelation::prove(&base(LEHMER), from_binomials(power, &sides.concat(), 1));
    assert!(prove(-55).is_ok());
    assert_eq!(prove(-54), Err(Error::FalseRelation(630)));
}

#[test]
fn any_changed_exponent_is_refuted() {
    let lehmer = base(LEHMER);
    for scale in [1, 1 << 40] {
        let truth = from_binomials(68, &INDEX_630, scale);
        for (index, _) in INDEX_630 {
            let exponents = truth.exponents().iter().copied().chain([(index, 1)]);
            let product = CyclotomicProduct::new(truth.power(), exponents).unwrap();
            assert_eq!(
                CyclotomicRelation::prove(&lehmer, product),
                Err(Error::FalseRelation(630))
            );
        }
    }
}

#[test]
fn relations_of_a_non_unit_are_proved() {
    // 2^6 − 1 = (2^2 − 1)² (2^3 − 1).
    for scale in [1, 1 << 55] {
        let product = from_binomials(0, &[(6, 1), (3, -1), (2, -2)], scale);
        assert!(CyclotomicRelation::prove(&base("x - 2"), product.clone()).is_ok());
        assert!(CyclotomicRelation::prove(&base("x - 3"), product).is_err());
    }
}

#[test]
fn senseless_products_are_refused() {
    let prove = |power, exponents: &[(u32, i64)]| {
        CyclotomicRelation::prove(
            &base(LEHMER),
            CyclotomicProduct::new(power, exponents.to_vec())?,
        )
    };
    assert_eq!(prove(0, &[(3, 1), (3, -1)]), Err(Error::EmptyProduct));
    assert_eq!(prove(1, &[]), Err(Error::FalseRelation(0)));
    assert_eq!(prove(0, &[(0, 1)]), Err(Error::ZeroIndex));
    assert_eq!(
        prove(0, &[(u32::MAX, 1)]),
        Err(Error::IndexTooLarge(u32::MAX))
    );
    assert_eq!(
        prove(0, &[(1, i64::MAX), (1, 1)]),
        Err(Error::ExponentTooLarge)
    );
    let absurd = [(999_999, i64::MAX), (1_000_000, i64::MIN)];
    assert_eq!(
        prove(i64::MIN, &absurd),
        Err(Error::FalseRelation(1_000_000))
    );
}

#[test]
fn unit_norm_products_have_unit_norm_and_ascending_indices() {
    for text in [
        LEHMER,
        "x - 2",
        "x - 3",
        "x^3 - 2",
        "x^2 - 2x - 2",
        "x^4 - x^2 - 1",
        "x^2 - 6",
    ] {
        let base = base(text);
        let products = unit_norm_products(&base, &candidates(&base, 700).unwrap()).unwrap();
        assert!(products.is_sorted_by(|a, b| a.index() < b.index()));
        let norm = |index: u32| {
            base.element(&Polynomial::monomial(1, index as usize))
                .norm()
        };
        for product in products {
            let factors = product.exponents().iter().map(|&(j, e)| {
                let binomial = Polynomial::monomial(1, j as usize) - Polynomial::monomial(1, 0);
                (base.element(&binomial).norm() / norm(j)).pow(e)
            });
            let total = factors.product::<Rational>() * norm(1).pow(product.power());
            assert_eq!(total.abs(), 1, "{text}: {product}");
        }
    }
}

#[test]
fn rank_is_short_only_for_the_attempt_whose_prime_gives_a_root() {
    let alpha = [CyclotomicProduct::new(1, []).unwrap()];
    assert_eq!(independent_rank(&base("x - 2^257"), &alpha, 0), 0);
    assert_eq!(independent_rank(&base("x - 2^257"), &alpha, 1), 1);
    assert_eq!(independent_rank(&base("x - 2"), &alpha, u32::MAX), 1);
    assert_eq!(independent_rank(&base("x - 2"), &[], 0), 0);
    assert_eq!(
        independent_rank(&base(LEHMER), &[from_binomials(68, &INDEX_630, 1)], 0),
        0
    );
}
