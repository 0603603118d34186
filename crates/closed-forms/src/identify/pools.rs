//! Long lists of constants, of which a closed form uses only a few.
//!
//! One search cannot take a whole list, since each number in it needs some digits. So a list is cut
//! into groups, and every choice of k groups is searched, which covers every choice of k constants.
//! Constants that come together in formulas are neighbours, so many longer sums are covered too.

use formula_mp::{Formula, Function};

use super::constants::list;

/// The constants that are met most. No rational combination of these and the next is known to vanish.
const COMMON: &str = "pi; log(2); pi^2; zeta(3); \
    1/pi; catalan/pi; 1/pi^2; zeta(3)/pi^2; \
    euler; log(pi); log(3); log(5); \
    sqrt(2); sqrt(3); log(1 + sqrt(2)); log(2 + sqrt(3)); \
    catalan; pi*log(2); log(2)^2; pi*sqrt(2); \
    pi*sqrt(3); sqrt(3)/pi; Cl(2, pi/3); Cl(2, pi/3)/pi; \
    e; 1/e; sqrt(pi); log(2)/pi; \
    sqrt(5); log(phi); sqrt(5)*log(phi); sqrt(2)*log(1 + sqrt(2)); \
    pi^3; pi^4; zeta(5); dirichlet(-3, 2)";
const RARER: &str = "pi^2*log(2); log(2)^3; pi*catalan; pi*zeta(3); \
    zeta(3)/pi; zeta(5)/pi^4; zeta(5)/pi^2; zeta(7)/pi^6; \
    1/pi^3; 1/pi^4; zeta(3)/pi^3; catalan/pi^2; \
    log(2)/pi^2; sqrt(2)/pi; log(3)/pi; log(1 + sqrt(2))/pi; \
    log(7); log(3)^2; log(2)*log(3); pi*log(3); \
    sqrt(3)*log(2); sqrt(3)*log(3); sqrt(3)*log(2 + sqrt(3)); sqrt(2)*log(2); \
    pi*sqrt(5); pi*log(1 + sqrt(2)); pi*log(phi); pi*log(pi); \
    pi^2*sqrt(2); pi^2*sqrt(3); pi^2*sqrt(5); pi^3*sqrt(3); \
    euler^2; euler*log(2); pi*euler; exp(euler); \
    e^2; 1/e^2; sqrt(e); exp(-euler); \
    exp(pi); pi*e; 1/sqrt(pi); sqrt(2*pi); \
    1/log(2); euler/log(2); pi^2/log(2); log(3)/log(2); \
    1/zeta(3); pi^2/zeta(3); zeta(7); zeta(3)^2; \
    log(gamma(1/4)); log(gamma(1/3)); atan(1/2); acos(1/3); \
    Cl(2, pi/3)/pi^2; pi*Cl(2, pi/3); Cl(4, pi/3)/pi^3; Cl(4, pi/2)/pi^3; \
    gamma(1/4)^2/sqrt(pi); gamma(1/4)^2/sqrt(2*pi); pi^(3/2)/gamma(1/4)^2; sqrt(2)*pi^(3/2)/gamma(1/4)^2; \
    gamma(1/4)^4/pi^3; pi/gamma(1/4)^4; 2^(1/3)*gamma(1/3)^6/pi^4; \
    sqrt(6)*gamma(1/24)*gamma(5/24)*gamma(7/24)*gamma(11/24)/pi^3; \
    dirichlet(-7, 2); dirichlet(-8, 2); sqrt(7)*dirichlet(-7, 2)/pi; sqrt(2)*dirichlet(-8, 2)/pi";

/// Those of which a quotient may have two.
const SIMPLEST: &str = "pi; log(2); pi^2; zeta(3); catalan; e; euler; log(3); sqrt(2); sqrt(3); sqrt(5); \
    log(5); log(phi); pi*sqrt(3); zeta(5)";

/// Those of which a product may have any two.
const PLAIN_FACTORS: &str = "pi; pi^2; sqrt(pi); 1/pi; 1/pi^2; e; 1/e; euler; exp(euler); exp(-euler); \
    log(2); 1/log(2); log(2)^2; log(3); log(5); log(10); log(pi); log(phi); log(1 + sqrt(2)); \
    log(2 + sqrt(3)); catalan; Cl(2, pi/3); zeta(3); 1/zeta(3); zeta(5)";

/// Constants that come together in longer sums.
const COMPANIES: [&str; 10] = [
    // Derivatives of Γ and of L-functions, and integrals of log log.
    "pi; log(2); log(3); log(pi); euler; log(gamma(1/4)); log(gamma(1/3))",
    "pi; pi*log(2); pi*log(pi); pi*euler; pi*log(gamma(1/4))",
    "pi*sqrt(3)*log(2); pi*sqrt(3)*log(3); pi*sqrt(3)*log(pi); pi*sqrt(3)*euler; \
        pi*sqrt(3)*log(gamma(1/3))",
    "euler; log(2); euler^2; euler*log(2); log(2)^2; pi^2; euler^3; euler*pi^2; zeta(3)",
    "sqrt(pi); sqrt(pi)*euler; sqrt(pi)*log(2); sqrt(pi)*euler^2; sqrt(pi)*euler*log(2); \
        sqrt(pi)*log(2)^2; pi^(5/2)",
    // Probabilities on the square and the triangular lattice.
    "1/pi; 1/pi^2; 1/pi^3; 1/pi^4; 1/pi^5; 1/pi^6",
    "sqrt(3)/pi; 1/pi^2; sqrt(3)/pi^3; 1/pi^4; sqrt(3)/pi^5",
    // Mahler measures, and series of zeta values.
    "log(2); log(pi); catalan/pi; zeta(3)/pi^2; Cl(4, pi/2)/pi^3; zeta(5)/pi^4; zeta(7)/pi^6",
    "log(2); log(3); log(pi); Cl(2, pi/3)/pi; zeta(3)/pi^2; Cl(4, pi/3)/pi^3; zeta(5)/pi^4",
    // Waiting times.
    "e; e^2; e^3; e^4; 1/e; 1/e^2; sqrt(e)",
];

/// Factors of products of powers, beside the first primes. The values of Γ are the periods of
/// elliptic curves with complex multiplication, with the units that they come with.
const FACTORS: [&str; 8] = [
    "pi; log(2); log(3); log(5); log(10); log(phi); log(1 + sqrt(2))",
    "pi; e; exp(euler); euler; catalan; zeta(3); zeta(5)",
    "pi; e; exp(pi); exp(catalan/pi); exp(Cl(2, pi/3)/pi); exp(zeta(3)/pi^2); gamma(1/4)",
    "pi; 11; 13; 1 + sqrt(2); 2 + sqrt(3); gamma(1/3); gamma(1/4)",
    "pi; 1 + sqrt(2); gamma(1/8); gamma(1/4); phi; exp(pi); exp(pi*sqrt(2))",
    "pi; phi; gamma(1/5); gamma(2/5); gamma(1/3); exp(pi*sqrt(3))",
    "pi; gamma(1/7)*gamma(2/7)*gamma(4/7); gamma(1/15)*gamma(2/15)*gamma(4/15)*gamma(8/15); phi",
    "pi; gamma(1/24)*gamma(5/24)*gamma(7/24)*gamma(11/24); 1 + sqrt(2); 2 + sqrt(3)",
];

/// L-values are taken for discriminants up to this size, at these integers.
const MAX_DISCRIMINANT: i32 = 40;
const L_ARGUMENTS: std::ops::RangeInclusive<i32> = 2..=5;

pub(super) fn simplest() -> Vec<Formula> {
    list(SIMPLEST)
}

pub(super) fn plain_factors() -> Vec<Formula> {
    list(PLAIN_FACTORS)
}

pub(super) fn common() -> Vec<Formula> {
    list(COMMON)
}

/// The common constants, and then the rarer ones.
pub(super) fn all() -> Vec<Formula> {
    [common(), list(RARER)].concat()
}

pub(super) fn companies() -> impl Iterator<Item = Vec<Formula>> {
    COMPANIES.into_iter().map(list)
}

pub(super) fn factor_lists() -> impl Iterator<Item = Vec<Formula>> {
    FACTORS.into_iter().map(list)
}

fn is_square_free(n: i32) -> bool {
    (2..=n.abs().isqrt()).all(|root| n % (root * root) != 0)
}

/// √n for the square-free n from 2 to `most`.
pub(super) fn square_roots(most: i32) -> Vec<Formula> {
    let radicands = (2..=most).filter(|&n| is_square_free(n));
    radicands
        .map(|n| Formula::from(n).apply(Function::Sqrt))
        .collect()
}

/// log p for the primes up to `most`.
pub(super) fn logarithms(most: i32) -> Vec<Formula> {
    let primes = (2..=most).filter(|&n| (2..=n.isqrt()).all(|divisor| n % divisor != 0));
    primes
        .map(|p| Formula::from(p).apply(Function::Log))
        .collect()
}

fn is_fundamental(discriminant: i32) -> bool {
    match discriminant.rem_euclid(16) {
        1 | 5 | 9 | 13 => discriminant != 1 && is_square_free(discriminant),
        8 | 12 => is_square_free(discriminant / 4),
        _ => false,
    }
}

/// The values of ζ and of the L-functions of quadratic characters that are no algebraic multiples
/// of powers of π: odd characters at even integers, and even ones at odd integers.
pub(super) fn l_values() -> Vec<Formula> {
    let mut texts = vec!["zeta(3); zeta(5); zeta(7); catalan".to_owned()];
    for n in L_ARGUMENTS {
        let sign = if n % 2 == 0 { -1 } else { 1 };
        let discriminants = (3..=MAX_DISCRIMINANT).map(|size| sign * size);
        let wanted = discriminants.filter(|&d| is_fundamental(d) && (d, n) != (-4, 2));
        texts.extend(wanted.map(|d| format!("dirichlet({d}, {n})")));
    }
    list(&texts.join(";"))
}

/// Lists of at most `size` constants, such that any `terms` of the `pool` are together in one.
/// Those from the start of the pool come first.
pub(super) fn covering(pool: &[Formula], terms: usize, size: usize) -> Vec<Vec<Formula>> {
    let groups = Vec::from_iter(pool.chunks((size / terms).max(1)));
    let joined = |choice: Vec<usize>| {
        let chosen = choice.into_iter().flat_map(|group| groups[group]);
        chosen.cloned().collect()
    };
    choices(groups.len(), terms.min(groups.len()))
        .into_iter()
        .map(joined)
        .collect()
}

/// The increasing lists of `count` integers below `end`, in the order of their last.
fn choices(end: usize, count: usize) -> Vec<Vec<usize>> {
    if count == 0 {
        return vec![Vec::new()];
    }
    let ending_in = |last: usize| {
        let starts = choices(last, count - 1).into_iter();
        starts.map(move |start| [start, vec![last]].concat())
    };
    (0..end).flat_map(ending_in).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_covering_has_every_triple() {
        let pool = square_roots(30);
        let lists = covering(&pool, 3, 12);
        assert_eq!((pool.len(), lists.len()), (18, 10));
        assert!(lists.iter().all(|list| list.len() <= 12));
        let triples = choices(pool.len(), 3);
        assert_eq!(triples.len(), 18 * 17 * 16 / 6);
        for triple in triples {
            let has_all = |list: &Vec<Formula>| triple.iter().all(|&i| list.contains(&pool[i]));
            assert!(lists.iter().any(has_all), "{triple:?}");
        }
    }

    #[test]
    fn the_fundamental_discriminants() {
        let found = Vec::from_iter((-24..=24).filter(|&d| is_fundamental(d)));
        let negative = [-24, -23, -20, -19, -15, -11, -8, -7, -4, -3];
        assert_eq!(found, [&negative[..], &[5, 8, 12, 13, 17, 21, 24]].concat());
    }
}
