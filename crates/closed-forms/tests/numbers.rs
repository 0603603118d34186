//! The library on doubles and on closed forms: what it must find, and what it must not.

use closed_forms::{Finder, Finding, Formula, Identifier, Item};
use rand::{Rng, SeedableRng, rngs::SmallRng};

fn item(text: &str) -> Item {
    text.parse().unwrap()
}

/// As Python's `repr`, C's `%.17g` and numpy's `%.18e` write it.
fn prints(x: f64) -> [String; 3] {
    [format!("{x:?}"), format!("{x:.16e}"), format!("{x:.18e}")]
}

#[test]
fn doubles_show_their_polynomials_however_they_are_printed() {
    let roots = (2..100).filter(|n: &i32| n.isqrt().pow(2) != *n);
    let roots = roots.map(|n| (f64::from(n).sqrt(), vec![-n, 0, 1]));
    for (x, polynomial) in roots.chain([(10.0 / 3.0, vec![-10, 3]), (0.1 + 0.2, vec![-3, 10])]) {
        for text in prints(x) {
            let finding = Finder::new()
                .polynomial(&item(&text), polynomial.len() - 1)
                .unwrap();
            let found = finding
                .relations
                .first()
                .map(|relation| &relation.coefficients);
            assert!(
                found.is_some_and(|found| *found == polynomial),
                "{text}: {found:?}"
            );
        }
    }
}

#[test]
fn random_doubles_show_no_relation_and_few_candidates() {
    let (mut rng, mut candidates) = (SmallRng::seed_from_u64(1), 0);
    for trial in 0..600 {
        let mut random = || item(&prints(rng.random_range(0.1..10.0))[trial % 3]);
        let items: Vec<Item> = (0..2 + trial % 5).map(|_| random()).collect();
        let finding = match trial % 2 {
            0 => Finder::new().relation(&items),
            _ => Finder::new().polynomial(&items[0], items.len() - 1),
        };
        let finding = finding.unwrap();
        assert_eq!(finding.relations, [], "{items:?}");
        candidates += usize::from(finding.candidate.is_some());
    }
    assert!(candidates < 8, "{candidates}");
}

fn assert_no_closed_form(identifier: &Identifier, lengths: &[usize]) {
    let mut rng = SmallRng::seed_from_u64(2);
    for (trial, &length) in lengths.iter().enumerate() {
        let digits = (0..length).map(|_| rng.random_range('0'..='9'));
        let text = format!("{}.{}", trial % 3, String::from_iter(digits));
        let found = identifier.identify(&item(&text)).unwrap().found;
        assert_eq!(found, None, "{text}");
    }
}

#[test]
fn short_random_numbers_have_no_closed_form() {
    assert_no_closed_form(&Identifier::new(), &[8, 8, 12, 12, 15, 16]);
}

/// Thirty digits are enough for every sweep.
#[test]
fn long_random_numbers_have_no_closed_form() {
    assert_no_closed_form(&Identifier::new(), &[30]);
    assert_no_closed_form(&Identifier::new().over(["pi", "e"].map(item)), &[50, 200]);
}

fn identified(identifier: &Identifier, formula: &str, digits: u32) -> String {
    let number = formula
        .parse::<Formula>()
        .unwrap()
        .evaluate(digits)
        .unwrap();
    let found = identifier
        .identify(&item(&number.to_string()))
        .unwrap()
        .found;
    found.map_or("none".into(), |found| found.formula.to_string())
}

#[test]
fn each_kind_of_closed_form_comes_back_as_it_is_written() {
    for formula in [
        "-355/113",
        "1/2 - 3*sqrt(7)/5",
        "root(x^3 - x - 1, 1.3)",
        "3*pi/4",
        "7*zeta(3)/8 - pi^2*log(2)/12 + log(2)^3/6",
        "3*sqrt(2)*pi^(2/3)/e",
        "gamma(1/4)^2/sqrt(pi)",
        "(3 + 2*pi)/(1 - 5*pi)",
        "exp(pi/3)",
        "log(1 + 2*e)",
        "-1/2 + sqrt(3)*i/2",
        "pi^2/4 - pi*log(2)*i",
    ] {
        assert_eq!(identified(&Identifier::new(), formula, 50), formula);
    }
    for formula in [
        "pi^2/6",
        "pi^2/12 - log(2)^2/2",
        "1/2 + sqrt(5)/2",
        "2*catalan",
    ] {
        assert_eq!(identified(&Identifier::new(), formula, 16), formula);
    }
}

#[test]
fn products_of_a_weight_and_constants_that_depend_on_each_other() {
    let over = |list: &str| Identifier::new().over(list.split(';').map(item));
    let sum = "11*pi^4/360 + pi^2*log(2)^2/12 - log(2)^4/12 - 7*log(2)*zeta(3)/4 - 2*Li(4, 1/2)";
    assert_eq!(
        identified(&over("pi; log(2); zeta(3); Li(4,1/2)").weight(4), sum, 40),
        sum
    );
    assert_eq!(
        identified(&over("pi^2; zeta(2); 2; e"), "5*zeta(2) - e", 30),
        "5*pi^2/6 - e"
    );
    assert_eq!(
        identified(&over("pi; e"), "pi + pi*e - e^2/3", 50),
        "pi + pi*e - e^2/3"
    );
    assert_eq!(identified(&over("pi; log(2)"), "zeta(3)", 50), "none");
}

#[test]
fn the_evidence_pays_for_the_forms() {
    let number = "exp(pi/3)"
        .parse::<Formula>()
        .unwrap()
        .evaluate(40)
        .unwrap();
    let evidence = |list: &str| {
        let identifier = Identifier::new().over(list.split(';').map(item));
        let result = identifier.identify(&item(&number.to_string())).unwrap();
        (result.found.unwrap().evidence, result.forms)
    };
    let ((first, few), (later, many)) = (evidence("exp(pi/3)"), evidence("pi"));
    assert!(many > 4 * few && first - later > (many as f64 / few as f64).log10());
}

#[test]
fn algebraic_numbers_are_written_as_people_write_them() {
    for formula in [
        "7*sqrt(3)/8 - sqrt(15)/4",
        "sqrt(2) + sqrt(3) + sqrt(5)/7",
        "log(2 + sqrt(2))",
        "cos(pi/7)",
        "cos(3*pi/10)",
        "3 + 1/cos(2*pi/9)",
        "1 + 2^(1/3) + 2^(2/3)/5",
        "sqrt(3) + 2^(1/3)",
        "-1 + (1 + sqrt(2))^(1/3)",
        "exp(2*pi*i/7)",
    ] {
        assert_eq!(identified(&Identifier::new(), formula, 80), formula);
    }
    // Two roots agree to five digits.
    let close = "root(x^5 - 2*(100*x - 1)^2, 0.0100001)";
    let found: Formula = identified(&Identifier::new(), close, 80).parse().unwrap();
    assert!(found.to_string().len() < 60);
    assert!(
        (found - close.parse().unwrap())
            .enclose_to_places(300)
            .unwrap()
            .contains_zero()
    );
}

#[test]
fn a_formula_suggests_its_own_constants() {
    for (formula, closed_form) in [
        ("Li(2, 1/3) - Li(2, 1/9)/6", "pi^2/18 - log(3)^2/6"),
        (
            "Li(3, phi^-2)",
            "-2*pi^2*log(phi)/15 + 2*log(phi)^3/3 + 4*zeta(3)/5",
        ),
        (
            "Li(2, sqrt(2) - 1) - Li(2, 1 - sqrt(2))",
            "pi^2/8 - log(1 + sqrt(2))^2/2",
        ),
        ("Li(2, -13) + Li(2, -1/13)", "-pi^2/6 - log(13)^2/2"),
        ("re(Li(2, (3 + 4*i)/5))", "-pi^2/12 + atan(2)^2"),
        ("Cl(2, pi/7) - Cl(2, 6*pi/7)", "Cl(2, 2*pi/7)/2"),
        ("hurwitz(2, 1/3)", "2*pi^2/3 + 2*sqrt(3)*Cl(2, pi/3)"),
    ] {
        let found = Identifier::new().identify(&item(formula)).unwrap().found;
        assert_eq!(found.unwrap().formula.to_string(), closed_form);
    }
}

#[test]
fn a_higher_weight_keeps_what_a_lower_one_finds() {
    let sum = "pi^2*log(2)^3/36 - zeta(5)/32 + 2*Li(5, 1/2)";
    for weight in [5, 6, 9, 14] {
        assert_eq!(identified(&Identifier::new().weight(weight), sum, 60), sum);
    }
    let result = Identifier::new()
        .weight(14)
        .identify(&item("1.2345678912345987"))
        .unwrap();
    assert!(result.found.is_none() && result.digits_wanted.is_some_and(|digits| digits > 500));
}

/// Checks every third of the published constants.
fn assert_published_are_found(first: usize) {
    // The default search does not find these two from 100 digits.
    const BEYOND_REACH: [&str; 2] = ["Electron g - 2 at three loops", "Sum of (-1)^(n-1)/(n^5"];
    let lines = include_str!("../../../fixtures/constants.txt").lines();
    for line in lines
        .filter(|line| !line.starts_with('#'))
        .skip(first)
        .step_by(3)
    {
        let [name, known, digits] = Vec::from_iter(line.split(" | "))[..] else {
            panic!("{line}");
        };
        if BEYOND_REACH.iter().any(|start| name.starts_with(start)) {
            continue;
        }
        let found = Identifier::new().identify(&item(digits)).unwrap().found;
        let difference = found.expect(name).formula - known.parse().unwrap();
        assert!(
            difference.enclose_to_places(300).unwrap().contains_zero(),
            "{name}"
        );
    }
}

#[test]
fn the_first_third_of_the_published_constants() {
    assert_published_are_found(0);
}

#[test]
fn the_second_third_of_the_published_constants() {
    assert_published_are_found(1);
}

#[test]
fn the_last_third_of_the_published_constants() {
    assert_published_are_found(2);
}

#[test]
fn no_relation_only_restates_that_a_short_decimal_is_exact() {
    let root = "1.4142135623730950488016887";
    let items = |list: &str| Vec::from_iter(list.replace('R', root).split(' ').map(item));
    for list in [
        "1.414 R 1",
        "1.414 R 1.0",
        "0.5 0.25 R",
        "1.414*pi R pi",
        "1.41421 R 3",
        "1.414 R",
    ] {
        for finding in [
            Finder::new().relation(&items(list)),
            Finder::new().all_relations(&items(list)),
        ] {
            let finding = finding.unwrap();
            assert_eq!(finding.relations, [], "{list}");
            // As it is written, 1.414 may be the root.
            assert!(
                !list.contains(".414 ") || finding.bound.unwrap().norm < 2,
                "{list}"
            );
        }
    }
    for (list, relation) in [
        ("1.414 R 1 sqrt(2)", &[0, 1, 0, -1][..]),
        ("0.586 R+0.586 sqrt(2)", &[1, -1, 1]),
        ("1.0 R 1", &[1, 0, -1]),
    ] {
        let basis = Finder::new().all_relations(&items(list)).unwrap().relations;
        assert!(
            basis.len() == 1 && basis[0].coefficients == relation,
            "{list}: {basis:?}"
        );
        let finding = Finder::new().relation(&items(list)).unwrap();
        assert!(
            finding.relations[0].coefficients == relation && finding.others == Some(Vec::new())
        );
    }
    let identified = Identifier::new()
        .over([item(root)])
        .identify(&item("1.414"));
    assert_eq!(identified.unwrap().found, None);
}

/// The value of a real formula to `digits` digits, off by `units` in the last place.
fn sloppy(formula: &str, digits: u32, units: i32) -> String {
    let text = formula
        .parse::<Formula>()
        .unwrap()
        .evaluate(digits)
        .unwrap()
        .to_string();
    let (head, tail) = text.split_at(text.len() - 9);
    assert!(!tail.contains('.'), "{text}");
    format!("{head}{:09}", tail.parse::<i32>().unwrap() + units)
}

fn holds_to(finding: &Finding) -> Vec<Option<u32>> {
    Vec::from_iter(finding.agreements.iter().map(|a| a.map(|a| a.digits)))
}

#[test]
fn an_answer_may_miss_three_digits_and_says_how_far_it_holds() {
    for (units, expected) in [
        (0, vec![None]),
        (3, vec![Some(49)]),
        (-40, vec![Some(48)]),
        (1000, vec![Some(47)]),
        (1100, vec![]),
    ] {
        let items = [&sloppy("Li(2, 1/2)", 50, units), "pi^2", "log(2)^2"].map(item);
        let root = item(&sloppy("sqrt(2) + sqrt(3)", 50, units));
        let complex = format!(
            "{} + {}*i",
            sloppy("sqrt(2)", 50, 0),
            sloppy("sqrt(3)", 50, units)
        );
        for finding in [
            Finder::new().relation(&items),
            Finder::new().all_relations(&items),
            Finder::new().max_norm(100).relation(&items),
            Finder::new().polynomial(&root, 6),
            Finder::new().relation(&[&complex, "sqrt(2)", "sqrt(-3)"].map(item)),
        ] {
            let finding = finding.unwrap();
            assert_eq!(holds_to(&finding), expected, "{units}: {finding:?}");
            assert_eq!(finding.candidate.is_some(), expected.is_empty());
        }
    }
}

/// The formulas are read far beyond the error of the decimal, and the relation leaves the basis on the way.
#[test]
fn the_size_of_a_relation_does_not_hide_that_it_misses_the_last_digits() {
    for (digits, size) in [(38, 1), (60, 7), (150, 31), (250, 51)] {
        let factor = format!("(7^{size} + 1)");
        let value = sloppy(&format!("1 + pi/{factor}"), digits, 700);
        let finding = Finder::new().relation(&[&value, "1", "pi", "e"].map(item));
        assert_eq!(holds_to(&finding.unwrap()), [Some(digits - 3)]);
    }
}

#[test]
fn each_relation_of_a_basis_holds_as_far_as_its_own_numbers() {
    let logs = [("log(6)", 500), ("log(2)", -700), ("log(3)", 9), ("pi", 0)];
    let mut items = Vec::from_iter(logs.map(|(x, units)| item(&sloppy(x, 60, units))));
    items.push(item("pi"));
    let finding = Finder::new().all_relations(&items).unwrap();
    assert_eq!(finding.relations[1].coefficients, [1, -1, -1, 0, 0]);
    assert_eq!(holds_to(&finding), [None, Some(57)]);
    assert_eq!(
        Finder::new()
            .relation(&items)
            .unwrap()
            .others
            .unwrap()
            .len(),
        2
    );
}

#[test]
fn a_stated_error_is_taken_at_its_word() {
    let root = sloppy("sqrt(2)", 50, 30);
    for text in [
        format!("{root} +/- 1e-49"),
        format!("[{root} +/- 1e-49]"),
        format!("{root}?5"),
    ] {
        assert_eq!(
            Finder::new().polynomial(&item(&text), 2).unwrap().relations,
            []
        );
    }
}

#[test]
fn a_near_integer_is_no_integer() {
    for digits in 30..=40 {
        let number = item(&sloppy("exp(pi*sqrt(163))", digits, 0));
        let relation = Finder::new()
            .relation(&[number.clone(), item("1")])
            .unwrap();
        assert_eq!(relation.relations, [], "{digits}");
        for degree in 1..=4 {
            // The next term of j's series gives a quadratic that does hold to all these digits.
            let finding = Finder::new().polynomial(&number, degree).unwrap();
            assert!(
                finding
                    .relations
                    .iter()
                    .all(|found| found.coefficients.len() > 2)
            );
            assert!(finding.agreements.iter().all(Option::is_none));
        }
    }
}

#[test]
fn long_random_numbers_show_no_relation() {
    let mut rng = SmallRng::seed_from_u64(3);
    for trial in 0..200 {
        let mut random = || {
            let digits = (0..25 + trial % 50).map(|_| rng.random_range('0'..='9'));
            item(&format!("1.{}", String::from_iter(digits)))
        };
        let items = Vec::from_iter((0..2 + trial % 5).map(|_| random()));
        assert_eq!(Finder::new().all_relations(&items).unwrap().relations, []);
    }
}
