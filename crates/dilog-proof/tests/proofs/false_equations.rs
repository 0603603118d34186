use dilog_proof::Status;

use crate::{prove_within, proved, published};

#[test]
fn a_small_error_is_found() {
    for equation in published("dilogarithms.txt") {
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
        }
    }
}

#[test]
fn an_identity_holds_in_its_own_embedding_only() {
    let loxton = |k: &str| format!("3*L(2, k) + 3*L(2, k^2) - L(2, k^3) = 7*pi^2/18 where k = {k}");
    let at_root = |near: &str| format!("root(x^3 + 3*x^2 - 1, {near})");
    proved(&loxton(&at_root("0.53")));
    let other = loxton(&at_root("-0.65"));
    assert_eq!(prove_within(120, &other).unwrap().status, Status::False);
    proved(&other.replace("7*pi^2/18", "pi^2/18"));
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
}

#[test]
fn equations_of_another_kind_are_refused() {
    for equation in [
        "Li(2, 1/pi) = Li(2, 2/(2*pi))*2 - 1",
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
