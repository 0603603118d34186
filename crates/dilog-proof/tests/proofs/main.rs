//! Identities that must be proved, and equations that must not be.

mod descent;
mod false_equations;
mod kinds;
mod literature;
mod stored;

use std::time::Duration;

use dilog_proof::{Equation, Error, Proof, Prover, Status};

fn prove_within(seconds: u64, equation: &str) -> Result<Proof, Error> {
    let prover = Prover::new().time_limit(Duration::from_secs(seconds));
    let equation: Equation = equation.parse().unwrap();
    Ok(prover.prove(&[equation])?.remove(0))
}

#[track_caller]
fn proved(equation: &str) -> Proof {
    let proof = prove_within(120, equation).unwrap_or_else(|error| panic!("{equation}: {error}"));
    assert_eq!(proof.status, Status::Proved, "{equation}");
    assert!(proof.check().is_ok(), "{equation}");
    proof
}

/// The equations of a file among the fixtures.
fn published(name: &str) -> Vec<String> {
    let path = format!("{}/../../fixtures/{name}", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(path).unwrap();
    let lines = text
        .lines()
        .filter(|line| line.contains('=') && !line.starts_with('#'));
    lines.map(String::from).collect()
}
