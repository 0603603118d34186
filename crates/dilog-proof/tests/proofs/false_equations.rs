use dilog_proof::{Method, Proof, Status};
use verify::proof::ProofError;

use crate::{prove_within, proved, published};

/// Why a certificate fails for another equation.
fn failure(mut proof: Proof, equation: &str) -> &'static str {
    proof.equation = equation.into();
    match proof.check() {
        Err(ProofError::Fails(cause)) => cause,
        other => panic!("{equation}: {other:?}"),
    }
}

#[test]
fn a_small_error_is_neither_proved_nor_passed() {
    for equation in published("dilogarithms.txt") {
        let proof = proved(&equation);
        for error in [
            "pi^2/10^1200",
            "2*pi*i*log(2)",
            "pi*log(2)/10^1200",
            "10^-1200",
            "catalan/10^1200",
        ] {
            let wrong = format!("{error} + {equation}");
            assert_eq!(
                prove_within(120, &wrong).unwrap().status,
                Status::False,
                "{wrong}"
            );
            // It is the exact argument that fails, and not the last look at 30 places.
            assert_ne!(failure(proof.clone(), &wrong), "the equation is false");
        }
    }
}

#[test]
fn an_identity_holds_in_its_own_embedding_only() {
    let loxton = |k: &str| format!("3*L(2, k) + 3*L(2, k^2) - L(2, k^3) = 7*pi^2/18 where k = {k}");
    let at_root = |near: &str| format!("root(x^3 + 3*x^2 - 1, {near})");
    let proof = proved(&loxton(&at_root("0.53")));
    let other = loxton(&at_root("-0.65"));
    assert_eq!(prove_within(120, &other).unwrap().status, Status::False);
    assert_ne!(failure(proof.clone(), &other), "the equation is false");

    // The whole certificate, moved to the other root, has the wrong multiple of π².
    let mut moved = proof.clone();
    moved.generator = Some(at_root("-0.65"));
    moved.relations = proved(&loxton(&at_root("-0.65")).replace("7*pi^2/18", "pi^2/18")).relations;
    assert_eq!(proof.field.as_deref(), Some("x^3 + 3*x^2 - 1"));
    assert_eq!(failure(moved, &other), "the multiple of pi^2 is not zero");
}

/// At the real root of x³ − x² + 1 the wedge is zero, and the volume at the complex place is that of the
/// Weeks manifold. So the value is no known multiple of π², however near a fraction comes.
#[test]
fn a_zero_wedge_with_a_volume_has_no_proof() {
    let point = "root(x^3 - x^2 + 1, -0.75)";
    let ratio = format!("L(2, {point})/pi^2")
        .parse::<formula_mp::Formula>()
        .unwrap();
    let ratio = ratio
        .enclose_to_places(80)
        .unwrap()
        .re
        .mid()
        .to_rational()
        .unwrap();
    let equation = format!("L(2, z) = {ratio}*pi^2 where z = {point}");
    assert_eq!(prove_within(120, &equation).unwrap().status, Status::False);

    let mut forged = proved("Li(2, 1/2) = pi^2/12 - log(2)^2/2");
    forged.field = Some("x^3 - x^2 + 1".into());
    forged.generator = Some(point.into());
    forged.section.terms = vec![["1".into(), "x".into()]];
    forged.relations = vec![format!("log(1 - z) = -2*log(-z) where z = {point}")];
    assert_eq!(
        failure(forged.clone(), &equation),
        "the five-term relations do not add up to the terms"
    );
    forged.method = Some(Method::Torsion);
    assert_eq!(failure(forged, &equation), "the field is not totally real");
}

#[test]
fn a_proof_by_torsion_needs_a_zero_wedge() {
    let mut forged = proved("Li(2, 1/2) = pi^2/12 - log(2)^2/2");
    forged.method = Some(Method::Torsion);
    forged.section.terms = vec![["1".into(), "1/3".into()]];
    assert_eq!(
        failure(forged, "L(2, 1/3) = pi^2/17"),
        "the logarithms do not cancel"
    );
}

#[test]
fn equations_of_another_kind_are_refused() {
    for equation in [
        "Li(3, 1) = zeta(3)",
        "log(2)^3 = log(4)^3/8",
        "Li(2, 1/pi) = Li(2, 2/(2*pi))*2 - 1",
        "Li(2, 1/2)^2 = (pi^2/12 - log(2)^2/2)^2",
        "Li(2, 1/2)/log(2) = pi^2/(12*log(2)) - log(2)/2",
        "Cl(2, 1) = 1",
        "Li(2, 1/2) = 0.58224052...",
        "euler = 1",
    ] {
        let error = prove_within(120, equation).unwrap_err().to_string();
        assert!(
            error.contains("outside the identities that can be proved"),
            "{equation}: {error}"
        );
    }
}
