//! Lemma 1 of the argument, tested numerically in Q(i), where numbers can be factored.

use formula_mp::convert::to_rug;
use formula_mp::{Constant, Formula, Function};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::*;
use crate::proof::RationalEquation;

/// The roots of unity in Q(i). It is the least w that the lemma allows.
const W: i32 = 4;

fn number(z: &FieldElement<'_>) -> Formula {
    Formula::polynomial(z.numerator(), &Constant::I.into()) / to_rug(&z.denominator().into()).into()
}

/// The homomorphism ℓ that has the principal logarithm at each Gaussian prime of the first quadrant.
fn homomorphism(z: &FieldElement<'_>) -> Formula {
    let mut terms = Vec::new();
    let above = [0, 1].map(|k| to_rug(z.numerator().coefficient(k)));
    let below = [to_rug(&z.denominator().into()), Integer::new()];
    for (sign, [mut re, mut im]) in [(1, above), (-1, below)] {
        // A divisor of a + bi comes before it, so only primes divide what is left.
        let mut candidates = (1..).flat_map(|most: i32| {
            let mut shell = Vec::from_iter((0..=most).flat_map(|k| [(most, k), (k, most)]));
            shell.retain(|&(a, b)| a > 0 && a + b > 1);
            shell.sort_by_key(|&(a, b)| a * a + b * b);
            shell
        });
        while re.clone().square() + im.clone().square() > 1 {
            let (a, b) = candidates.next().unwrap();
            // What is left is a prime, if its norm is below that of a product of two untried ones.
            if Integer::from(a.max(b)).square().square() > re.clone().square() + im.clone().square()
            {
                while re <= 0 || im < 0 {
                    (re, im) = (-im, re);
                }
                terms.push((sign.into(), format!("log({re} + {im}*i)").parse().unwrap()));
                break;
            }
            loop {
                let product = [
                    re.clone() * a + im.clone() * b,
                    im.clone() * a - re.clone() * b,
                ];
                let norm = Integer::from(a * a + b * b);
                if !product.iter().all(|part| part.is_divisible(&norm)) {
                    break;
                }
                [re, im] = product.map(|part| part / &norm);
                terms.push((sign.into(), format!("log({a} + {b}*i)").parse().unwrap()));
            }
        }
    }
    Formula::combination(terms)
}

/// Λ_r\[z\], with `log` as ℓ.
fn extended(
    order: u32,
    z: &FieldElement<'_>,
    rest: &FieldElement<'_>,
    log: impl Fn(&FieldElement<'_>) -> Formula,
) -> Formula {
    let r = order.cast_signed();
    if z.is_one() {
        return Formula::zeta(r);
    }
    let (minus_a, z) = ((-log(z)).named("a"), number(z));
    let term = |k: u32| {
        (
            factorial(k).recip(),
            minus_a.pow(k) * z.polylog(r - k.cast_signed()),
        )
    };
    let last = (factorial(order).recip(), minus_a.pow(r - 1) * log(rest));
    Formula::combination((0..order).map(term).chain([last]))
}

fn factorial(k: u32) -> Rational {
    Integer::from(Integer::factorial(k)).into()
}

/// Whether Λ_r(Ξ(u) − Ξ(v)) is an integer multiple of η^r/D_r, with `log` as ℓ.
fn is_in_lattice(
    functional: &Functional<'_, '_>,
    order: u32,
    [u, v]: [&str; 2],
    log: impl Fn(&FieldElement<'_>) -> Formula,
) -> bool {
    let d = match order {
        2 => 24.into(),
        _ => factorial(order) * factorial(order + 1) * W.pow(order),
    };
    let mut terms = Vec::new();
    for (sign, place) in [(1i32, u), (-1, v)] {
        for (n, z) in functional.at(place).unwrap() {
            let rest = &functional.arithmetic.field.integer(1) - &z;
            terms.push((d.clone() * n * sign, extended(order, &z, &rest, &log)));
        }
    }
    let eta: Formula = format!("2*pi*i/{W}").parse().unwrap();
    let multiple = Formula::combination(terms) / eta.pow(order);
    let ball = multiple.enclose_to_places(12).unwrap();
    let fraction = ball.re.mid().clone() - ball.re.mid().clone().round();
    fraction.to_f64().hypot(ball.im.mid().to_f64()) < 1e-9
}

type Linear<'a> = [FieldElement<'a>; 2];

fn equation(
    factors: &[Vec<FieldElement<'_>>],
    terms: Vec<(i32, Powers, Powers)>,
) -> FunctionalEquation {
    let texts = |factor: &Vec<FieldElement<'_>>| factor.iter().map(|c| c.to_string()).collect();
    FunctionalEquation {
        factors: factors.iter().map(texts).collect(),
        terms: Vec::from_iter(terms.into_iter().map(|(c, f, g)| (c.to_string(), f, g))),
        differences: Vec::new(),
    }
}

/// a − `multiple`·b, with no leading zero.
fn less<'a>(a: &Linear<'a>, multiple: &FieldElement<'a>, b: &Linear<'a>) -> Vec<FieldElement<'a>> {
    let mut difference = Vec::from_iter((0..2).map(|k| &a[k] - &(multiple * &b[k])));
    while difference.pop_if(|c| c.is_zero()).is_some() {}
    difference
}

/// R(A/C, B/C), and the distribution relation of order 4 at A/C.
fn equations<'a>(field: &'a StemField, [a, b, c]: &[Linear<'a>; 3]) -> [FunctionalEquation; 2] {
    let (zero, one, i) = (field.integer(0), field.integer(1), field.read("x").unwrap());
    let itself = |p: &Linear<'a>| less(p, &zero, p);
    let over = |above: &[usize], below: &[usize]| {
        let powers = above.iter().map(|&j| (j, 1));
        powers.chain(below.iter().map(|&j| (j, -1))).collect()
    };
    let five_term = equation(
        &[
            itself(a),
            itself(b),
            itself(c),
            less(c, &one, a),
            less(c, &one, b),
            less(a, &one, b),
        ],
        vec![
            (1, over(&[0], &[2]), over(&[3], &[2])),
            (-1, over(&[1], &[2]), over(&[4], &[2])),
            (1, over(&[1], &[0]), over(&[5], &[0])),
            (-1, over(&[1, 3], &[0, 4]), over(&[2, 5], &[0, 4])),
            (1, over(&[3], &[4]), over(&[5], &[4])),
        ],
    );
    let mut factors = vec![vec![i.clone()], itself(a), itself(c)];
    factors.extend((0..4).map(|k| less(c, &i.pow(k), a)));
    let mut terms = vec![(1, vec![(1, 4), (2, -4)], over(&[3, 4, 5, 6], &[2; 4]))];
    terms.extend((0..4).map(|k| {
        (
            -4,
            vec![(0, k), (1, 1), (2, -1)],
            over(&[3 + k as usize], &[2]),
        )
    }));
    [five_term, equation(&factors, terms)]
}

#[test]
fn a_difference_is_in_the_lattice_if_the_logarithm_is_a_homomorphism() {
    let field = StemField::new(&"x^2 + 1".parse().unwrap())
        .unwrap()
        .unwrap();
    let arithmetic = Arithmetic::new(&field, &|| Ok(()));
    let mut random = SmallRng::seed_from_u64(630);
    let (mut cases, mut principal_failures) = (0, 0);
    while cases < 120 {
        let mut gaussian = || {
            let parts = [(); 2].map(|()| random.random_range(-2..=2));
            field.element(&poly_z::Polynomial::from_coefficients(parts))
        };
        let linear = [(); 3].map(|()| [gaussian(), gaussian()]);
        for equation in equations(&field, &linear) {
            if equation.factors.iter().any(Vec::is_empty) {
                continue;
            }
            let functional = Functional::new(&equation, 2, &arithmetic).unwrap();
            // At ∞ and at the root of a factor, some terms are 0, 1 or ∞.
            let mut places = vec!["oo".to_owned(), gaussian().to_string()];
            for factor in functional.factors.iter().filter(|factor| factor.len() == 2) {
                let root = &(&field.integer(0) - &factor[0]) * &factor[1].inverse().unwrap();
                places.push(root.to_string());
            }
            let start = gaussian().to_string();
            for place in &places {
                let ends = [place.as_str(), &start];
                assert!(
                    is_in_lattice(&functional, 2, ends, homomorphism),
                    "{equation:?} {ends:?}"
                );
                let principal = |z: &FieldElement<'_>| number(z).apply(Function::Log);
                principal_failures += usize::from(!is_in_lattice(&functional, 2, ends, principal));
                cases += 1;
            }
        }
    }
    assert!(principal_failures > 30);
}

/// The file has Kummer's equations, and one in a single variable of each order but 5.
#[test]
fn a_difference_of_each_order_up_to_7_is_in_its_lattice() {
    let field = StemField::new(&"x^2 + 1".parse().unwrap())
        .unwrap()
        .unwrap();
    let arithmetic = Arithmetic::new(&field, &|| Ok(()));
    let equations: Vec<RationalEquation> =
        serde_json::from_str(include_str!("equations.json")).unwrap();
    let mut random = SmallRng::seed_from_u64(17);
    let mut pick = |texts: &[&'static str]| texts[random.random_range(0..texts.len())];
    let points = [
        "-1",
        "2",
        "1/2",
        "-2",
        "x",
        "-x",
        "x + 1",
        "-x + 1",
        "x - 1",
        "1/2*x + 1/2",
    ];
    for equation in &equations {
        let (order, mut principal_failures) = (equation.order, 0);
        let family = Family::new(equation, &arithmetic).unwrap();
        // At 0, 1 and ∞, some terms are 0, 1 or ∞.
        let special = ["0", "1", "oo"].map(Some).into_iter();
        for start in special.chain([None; 2]) {
            let s = pick(&points);
            let functional = family.at(&field.read(s).unwrap(), &arithmetic).unwrap();
            let ends = [pick(&points), start.unwrap_or_else(|| pick(&points))];
            assert!(
                is_in_lattice(&functional, order, ends, homomorphism),
                "order {order}, s = {s}: {ends:?}"
            );
            let principal = |z: &FieldElement<'_>| number(z).apply(Function::Log);
            if principal_failures == 0 {
                principal_failures +=
                    usize::from(!is_in_lattice(&functional, order, ends, principal));
            }
        }
        assert!(principal_failures > 0, "order {order}");
        for order in [order - 1, order + 1] {
            let mut other = equation.clone();
            other.order = order;
            assert!(Family::new(&other, &arithmetic).is_err());
        }
    }
}

/// At T = 1 both factors of (T² − 1)/(T − 1) vanish, and its value is 2.
#[test]
fn a_value_is_a_limit() {
    let field = StemField::new(&"x".parse().unwrap()).unwrap().unwrap();
    let arithmetic = Arithmetic::new(&field, &|| Ok(()));
    let factors = [&[-1, 0, 1][..], &[-1, 1], &[-2, 2], &[1, -2, 1]];
    let factors = factors.map(|factor| Vec::from_iter(factor.iter().map(|&c| field.integer(c))));
    let functions = [0, 3].map(|above| [1, 2].map(|below| vec![(above, 1), (below, -1)]));
    let constant = vec![(2, 1), (1, -1)];
    let functions = functions.iter().flatten().chain([&constant]);
    let functional = Functional {
        arithmetic: &arithmetic,
        factors: factors.into(),
        terms: (1..).map(Integer::from).zip(functions).collect(),
        length: 0,
    };
    let at = |place| {
        let terms = functional.at(place).unwrap();
        Vec::from_iter(terms.iter().map(|(c, z)| format!("{c}[{z}]"))).join(" ")
    };
    assert_eq!(at("1"), "1[2] 2[1] 5[2]");
    assert_eq!(at("oo"), "5[2]");
    assert_eq!(at("3"), "1[4] 2[2] 3[2] 4[1] 5[2]");
}
