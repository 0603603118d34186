use std::sync::atomic::AtomicBool;

use dilog_proof::{Proof, Prover, Status};

use crate::{proved, published};

#[test]
fn a_certificate_is_proved_only_once_it_is_checked() {
    // This check takes far longer than the look at the findings that follows a break.
    let stored = proved(&published("dilogarithms.txt")[5]);
    let many = vec![stored.clone(); 200];
    let stop = AtomicBool::new(true);
    let outcomes = Prover::new().observe(&stop).complete(many).unwrap();
    let mut unchecked = outcomes.into_iter().filter(|one| one.theorem.is_none());
    let kept: Proof = unchecked.next_back().unwrap().proof;
    assert_eq!(kept.status, Status::Unchecked);

    let again = Prover::new().complete(vec![kept]).unwrap().remove(0);
    assert!(again.proof == stored && again.theorem.is_some());
}

#[test]
fn a_stored_status_is_not_trusted() {
    let claim = |equation: &str, status| Proof::new(&equation.parse().unwrap(), status);
    let claims = vec![
        claim("L(1/2) = pi^2/12", Status::False),
        claim("L(1/2) = pi^2/13", Status::Open),
    ];
    let outcomes = Prover::new().complete(claims).unwrap();
    let found = Vec::from_iter(outcomes.iter().map(|one| one.proof.status));
    assert_eq!(found, [Status::Proved, Status::False]);

    let bare = claim("L(1/2) = pi^2/12", Status::Proved);
    let error = Prover::new().complete(vec![bare]).unwrap_err();
    assert!(error.to_string().contains("there is no certificate"));
}
