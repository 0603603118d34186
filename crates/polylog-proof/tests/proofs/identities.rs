use std::time::Duration;

use polylog_proof::{Equation, Proof, Prover, Status};

#[track_caller]
fn proved(text: &str) -> Proof {
    let equation: Equation = text.parse().unwrap();
    let prover = Prover::new().time_limit(Duration::from_secs(120));
    let proof = prover.prove(&[equation]).unwrap().remove(0);
    assert_eq!(proof.status, Status::Proved, "{text}");
    assert!(proof.check().is_ok(), "{text}");
    proof
}

fn equations(text: &str) -> Vec<&str> {
    let is_equation = |line: &&str| line.contains('=') && !line.starts_with('#');
    text.lines().filter(is_equation).collect()
}

fn names(proof: &Proof) -> Vec<&str> {
    let equations = proof.rational_equations.iter();
    equations
        .map(|equation| equation.name.as_deref().unwrap_or("none"))
        .collect()
}

#[test]
fn published_identities_have_short_proofs() {
    let equations = equations(include_str!("../../../../fixtures/higher.txt"));
    assert_eq!(equations.len(), 16);
    for equation in equations {
        let section = proved(equation).section;
        assert!(section.specialisations.len() <= 60, "{equation}");
    }
}

#[test]
fn identities_that_the_searches_find_are_proved() {
    let equations = equations(include_str!("found.txt"));
    assert_eq!(equations.len(), 8);
    equations
        .into_iter()
        .for_each(|equation| _ = proved(equation));
}

#[test]
fn landens_values_take_only_his_equation_and_duplication() {
    for equation in [
        "Li(3, 1/2) = 7*zeta(3)/8 - pi^2*log(2)/12 + log(2)^3/6",
        "Li(3, phi^-2) = 4*zeta(3)/5 - 2*pi^2*log(phi)/15 + 2*log(phi)^3/3",
    ] {
        let proof = proved(equation);
        assert_eq!(names(&proof), ["duplication", "Landen"]);
        assert_eq!(proof.section.specialisations.len(), 2);
    }
}

#[test]
fn distribution_serves_at_every_order() {
    for equation in [
        "re(Li(3, exp(2*pi*i/3))) = -4*zeta(3)/9",
        "re(Li(5, exp(pi*i/3))) = 25*zeta(5)/54",
        "re(Li(3, exp(2*pi*i/5))) + re(Li(3, exp(4*pi*i/5))) = -12*zeta(3)/25",
        "Li(4, 1/8) = 27*(Li(4, 1/2) + 2*re(Li(4, exp(2*pi*i/3)/2)))",
        "Li(9, 1/4) = 256*(Li(9, 1/2) + Li(9, -1/2))",
        "re(Li(11, i)) = -1023*zeta(11)/2097152",
    ] {
        assert!(!proved(equation).section.functional_equations.is_empty());
    }
}

#[test]
fn inversion_needs_no_equation() {
    let proof = proved("Li(3, -5) - Li(3, -1/5) = -log(5)^3/6 - pi^2*log(5)/6");
    assert!(proof.rational_equations.is_empty());
}
