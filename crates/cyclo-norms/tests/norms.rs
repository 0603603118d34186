//! Norms and the sieve, against resultants and against values from PARI/GP.

use cyclo_norms::{Error, MAX_INDEX, candidates, norms};
use poly_z::{Base, Polynomial};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

const LEHMER: &str = "x^10 + x^9 - x^7 - x^6 - x^5 - x^4 - x^3 + x + 1";

fn base(text: &str) -> Base {
    Base::new(&text.parse().unwrap(), None).unwrap()
}

/// Units and non-units, some of them polynomials in a power of x.
fn random_bases(count: usize) -> impl Iterator<Item = Base> {
    let mut rng = SmallRng::seed_from_u64(1);
    let draw = move || {
        let (degree, step) = (
            rng.random_range(1..7),
            [1, 1, 1, 2, 3, 4][rng.random_range(0..6)],
        );
        let height = [1, 2, 4, 40][rng.random_range(0..4)];
        let lower =
            (0..degree).map(|i| Polynomial::monomial(rng.random_range(-height..=height), i * step));
        lower.fold(Polynomial::monomial(1, degree * step), |sum, term| {
            sum + term
        })
    };
    std::iter::repeat_with(draw)
        .filter_map(|p| Base::new(&p, None).ok())
        .take(count)
}

#[test]
fn lehmers_norms() {
    let norms = norms(&base(LEHMER), 1800).unwrap();
    assert_eq!(*norms[0].value(), -1);
    assert_eq!(*norms[125].value(), 5i32.pow(6));
    assert_eq!(*norms[629].value(), 5i32.pow(6));
    assert_eq!(
        norms[1798].value().to_string(),
        "943015685431181306937376854076107485174160126618603562898164\
         88558822167393502028531215364167593840596868335649"
    );
    assert_eq!(
        candidates(&base(LEHMER), 100_000).unwrap().last(),
        Some(&630)
    );
}

#[test]
fn candidates_are_those_of_pari() {
    let expected: [(&str, &[u32]); 6] = [
        ("x^3 - 2*x^2 - 5", &[2]),
        ("x^4 - x^2 - 1", &[1, 2, 4, 6, 12, 24, 40, 48]),
        ("x^3 - 2", &[1, 3, 6, 18]),
        ("x - 127", &[2]),
        ("x^2 - 2*x - 2", &[2, 3]),
        ("x^6 - x^3 - 1", &[1, 2, 3, 6, 18, 20, 24, 36, 60, 72]),
    ];
    for (text, indices) in expected {
        assert_eq!(candidates(&base(text), 600).unwrap(), indices, "{text}");
    }
}

#[test]
fn norms_are_resultants() {
    for base in random_bases(40).chain([base("x^2 - 10^40 x + 3")]) {
        for norm in norms(&base, 70).unwrap() {
            let cyclotomic = Polynomial::cyclotomic(norm.index() as u16);
            assert_eq!(
                *norm.value(),
                base.minimal_polynomial().resultant(&cyclotomic)
            );
        }
    }
}

#[test]
fn the_filter_loses_no_survivor() {
    // In these, some Φ_k(α) is a high power of a prime of k, beyond the usual bound.
    let extreme = [
        "x - 2^200 + 1",
        "x^2 - 3^40 x + 1 + x",
        "x^2 - 2^70 x + 1",
        "x^2 - 2^50 x - x + 1",
        "x^4 + x^3 + x^2 + x + 1 - 5^30",
        "x^6 + x^3 + 1 - 3^25 x",
        "x^4 - x^3 + x^2 - x + 1 - 2^20 * 5^20",
    ];
    for base in random_bases(300).chain(extreme.map(base)) {
        let all = norms(&base, 250).unwrap();
        let survivors: Vec<_> = all
            .iter()
            .filter(|n| n.survives())
            .map(|n| n.index())
            .collect();
        assert_eq!(
            candidates(&base, 250).unwrap(),
            survivors,
            "{}",
            base.minimal_polynomial()
        );
    }
}

#[test]
fn requests_past_the_limits_are_refused() {
    let (small, large) = (base("x - 2"), base("x^2 - 10^300"));
    assert_eq!(candidates(&small, 0), Ok(vec![]));
    assert_eq!(norms(&small, 0), Ok(vec![]));
    assert_eq!(
        candidates(&small, u32::MAX),
        Err(Error::IndexTooLarge(u32::MAX))
    );
    assert_eq!(
        norms(&small, MAX_INDEX),
        Err(Error::NormsTooLarge(MAX_INDEX))
    );
    assert_eq!(norms(&large, 20_000), Err(Error::NormsTooLarge(20_000)));
}
