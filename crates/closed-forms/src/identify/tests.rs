use rand::{Rng, SeedableRng, rngs::SmallRng};

use super::*;

fn item(text: &str) -> Item {
    text.parse().unwrap()
}

fn decimal(formula: &str, digits: u32) -> String {
    let formula: Formula = formula.parse().unwrap();
    formula.evaluate(digits).unwrap().to_string()
}

/// The decimal with its digit at `place` from the end changed by 5.
fn spoiled(decimal: &str, place: usize) -> Item {
    let mut bytes = decimal.as_bytes().to_vec();
    let at = bytes.len() - place;
    bytes[at] = b'0' + (bytes[at] - b'0' + 5) % 10;
    item(str::from_utf8(&bytes).unwrap())
}

fn identify(item: &Item) -> Identification {
    Identifier::new().identify(item).unwrap()
}

#[track_caller]
fn assert_comes_back(formulas: &[&str]) {
    for formula in formulas {
        let found = identify(&item(&decimal(formula, 50))).found;
        assert_eq!(found.expect(formula).formula.to_string(), *formula);
    }
}

#[test]
fn sums_of_square_roots() {
    assert_comes_back(&["sqrt(3)/4 + sqrt(11)/5", "1/9 - 8*sqrt(22) + 7*sqrt(41)/10"]);
}

#[test]
fn multiples_of_l_values() {
    assert_comes_back(&["3*dirichlet(-8, 2)", "17*sqrt(3)*dirichlet(5, 3)/(19*pi)"]);
}

#[test]
fn rarer_quotients_and_exponentials() {
    assert_comes_back(&["(4 + zeta(3))/(7 - 2*zeta(3))", "phi*exp(-2*pi/5)"]);
}

#[test]
fn products_of_two_constants() {
    assert_comes_back(&["11*exp(euler)*log(2)/13"]);
}

#[test]
fn the_threads_do_not_change_the_answer() {
    let number = item(&decimal("exp(pi/3 - 1)", 90));
    let [one, several] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
        pool.build().unwrap().install(|| identify(&number))
    });
    assert!(one.found.is_some() && one.forms > 10);
    assert_eq!(one, several);
}

#[test]
fn a_seeded_sum_of_three_common_constants() {
    let mut rng = SmallRng::seed_from_u64(3);
    let mut pool = pools::common();
    let chosen = [(); 3].map(|()| pool.remove(rng.random_range(0..pool.len())));
    let mut fraction = || (rng.random_range(1..10), rng.random_range(1..10)).into();
    let sum = Formula::combination(chosen.into_iter().map(|constant| (fraction(), constant)));
    let found = identify(&item(&decimal(&sum.to_string(), 50))).found;
    let difference = found.unwrap().formula - sum;
    assert!(difference.enclose_to_places(200).unwrap().contains_zero());
}

#[test]
fn the_last_three_digits_may_be_wrong() {
    for (formula, place) in [
        ("pi^2/7", 1),
        ("pi^2/7", 3),
        ("1 + 2^(1/3)", 3),
        ("exp(pi/3)", 1),
        ("5*Cl(2, pi/3)/pi", 3),
    ] {
        let number = spoiled(&decimal(formula, 50), place);
        let found = identify(&number).found.expect(formula);
        assert_eq!(found.formula.to_string(), formula);
        assert_eq!(found.agreement.unwrap().digits, 50 - place as u32);
    }
}

#[test]
fn a_near_identity_is_no_finding() {
    let over_pi = Identifier::new().over([item("pi")]);
    let early = spoiled(&decimal("pi^2/7", 80), 5);
    let result = over_pi.identify(&early).unwrap();
    assert_eq!(result.found, None);
    let candidate = result.candidate.unwrap();
    assert_eq!(candidate.formula.to_string(), "pi^2/7");
    assert!(
        candidate.digits == 74 && candidate.evidence > 50.0,
        "{candidate:?}"
    );

    let ramanujan = item(&decimal("exp(pi*sqrt(163))", 32));
    let rational = Identifier::new().over([]).identify(&ramanujan).unwrap();
    assert_eq!(rational.found, None);
    let stated = item(&format!("{} + 10^-48 +/- 10^-50", decimal("pi/7", 60)));
    assert_eq!(over_pi.identify(&stated).unwrap().found, None);
}

#[test]
fn labels_stand_for_constants_and_keep_their_weights() {
    let constants = [("pi", "p"), ("log(2)", "l"), ("zeta(3)", "z[3]")];
    let constants = constants.map(|(formula, label)| item(formula).labelled(label));
    let identifier = Identifier::new().over(constants).weight(3);
    let found = identifier
        .identify(&item("Li(3, 1/2)"))
        .unwrap()
        .found
        .unwrap();
    assert_eq!(found.labelled.to_string(), "-p^2*l/12 + l^3/6 + 7*z[3]/8");
    let difference = found.formula - item("Li(3, 1/2)").formula().clone();
    assert!(difference.enclose_to_places(50).unwrap().contains_zero());
}

#[test]
fn a_short_decimal_serves_as_far_as_it_goes() {
    let search = |formula: &str, digits| {
        let constants = [item(&decimal("sin(1)", digits)).labelled("s"), item("pi")];
        let number = item(&decimal(formula, 50));
        Identifier::new().over(constants).identify(&number).unwrap()
    };
    let served = search("3*sin(1) - pi", 25);
    assert!(served.caveat().unwrap().starts_with("s has only 25 digits"));
    let found = served.found.unwrap();
    assert_eq!(found.labelled.to_string(), "3*s - pi");
    assert!(found.digits <= 26 && found.evidence < 25.0);

    let too_short = search("3*sin(1) - pi", 8);
    assert!(
        too_short
            .shortfall()
            .unwrap()
            .starts_with("s has only 8 digits")
    );
    let unspoiled = search("exp(123*pi/457 - 1)", 8).found.unwrap();
    assert_eq!(unspoiled.digits, 50);
}
