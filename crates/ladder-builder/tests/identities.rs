//! How points and functional equations are written.

use ladder_builder::{Equation, Formula, IdentityClimber, Points};

fn parsed(texts: &[&str]) -> Vec<Formula> {
    texts.iter().map(|text| text.parse().unwrap()).collect()
}

#[track_caller]
fn assert_true(equation: &Equation) {
    let read: Equation = equation.to_string().parse().unwrap();
    let difference = read.difference().enclose_to_places(40).unwrap();
    assert!(difference.contains_zero(), "{equation}");
}

fn functional_equations(texts: &[&str]) -> Vec<String> {
    let points = Points::new(&parsed(texts)).unwrap();
    let identities = IdentityClimber::new(&points).up_to(1).climb().unwrap();
    let equations = identities.functional_equations().unwrap();
    equations.iter().for_each(assert_true);
    equations.iter().map(Equation::to_string).collect()
}

#[test]
fn functional_equations_are_written_as_people_do() {
    assert_eq!(
        functional_equations(&["exp(i*pi/6)", "exp(5*i*pi/6)", "i"])[..2],
        [
            "Cl(2, pi/6) + Cl(2, 5*pi/6) = 4*catalan/3",
            "Cl(2, pi/2) = catalan"
        ]
    );
    assert_eq!(
        functional_equations(&["1/7", "-1/7", "1/49", "7", "-1"]),
        [
            "2*Li(2, 1/7) + 2*Li(2, -1/7) - Li(2, 1/49) = 0",
            "Li(2, -1) = -pi^2/12",
            "Li(2, 7) + Li(2, 1/7) = -pi^2/6 - log(-7)^2/2"
        ]
    );
}

#[test]
fn functional_equations_are_true_and_none_is_missing() {
    for (texts, count) in [
        (&["1/7", "1/11"][..], 0),
        (&["(1+2*i)/7", "-(1+2*i)/7", "(1+2*i)^2/49", "(1-2*i)/7"], 3),
        (&["(3+4*i)/5", "-(3+4*i)/5", "(3-4*i)^2/25"], 5),
        (&["1/5", "exp(2*pi*i/3)/5", "1/125", "3+i", "-4", "1"], 4),
        (&["exp(-i*pi/3)", "exp(2*i*pi/3)"], 3),
    ] {
        assert_eq!(functional_equations(texts).len(), count, "{texts:?}");
    }
    // The 29 values of Cl_2 span φ(60)/2 dimensions, and one of them is Catalan's constant.
    let roots = Vec::from_iter((0..60).map(|k| format!("exp({k}*i*pi/30)")));
    let equations = functional_equations(&Vec::from_iter(roots.iter().map(String::as_str)));
    assert_eq!(equations.len(), (29 - 8 + 1) + 31);
}

#[test]
fn a_long_root_is_written_once() {
    let root = "root(x^3 - x^2 + 1, 0.9 + 0.7*i)";
    let texts = ["1/R", "-1/(3*R^2)", "1 - R"].map(|text| text.replace('R', root));
    let given = parsed(&texts.each_ref().map(String::as_str));
    let listed = Points::new(&given).unwrap();
    let spelled = Vec::from_iter(listed.formulas().iter().map(Formula::without_names));
    assert!(given.iter().all(|point| spelled.contains(point)));
    for points in [listed, Points::generated(&parsed(&[root]), 6, 2).unwrap()] {
        assert_eq!(points.definitions(), [("a".into(), root.parse().unwrap())]);
        assert!(
            !points
                .formulas()
                .iter()
                .any(|x| x.to_string().contains("root"))
        );
        let identities = IdentityClimber::new(&points).up_to(2).climb().unwrap();
        let equations = identities.equations().unwrap();
        assert!(!equations.is_empty());
        for equation in &equations {
            assert_eq!(equation.to_string().matches("root").count(), 1);
            assert_true(equation);
        }
    }
}
