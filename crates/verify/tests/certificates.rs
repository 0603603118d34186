//! Certificates that are damaged, or moved to another equation, must not pass.

use verify::proof::{Method, Proof, ProofError, ProofFile, Status};
use verify::{formula_mp, rug};

/// The stored proofs of the published identities.
fn stored() -> Vec<Proof> {
    let path = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../fixtures/formats/proof-1.json"
    );
    let proofs = ProofFile::read(&std::fs::read_to_string(path).unwrap())
        .unwrap()
        .proofs;
    assert_eq!(proofs.len(), 8);
    proofs
}

/// A proof whose formal sum is the one point `z`, and which has no five-term relation.
fn forged(method: Method, field: &str, generator: &str, z: &str) -> Proof {
    let mut proof = Proof::new(&"0 = 0".parse().unwrap(), Status::Proved);
    proof.method = Some(method);
    proof.field = Some(field.into());
    proof.generator = Some(generator.into());
    proof.section.terms = vec![["1".into(), z.into()]];
    proof
}

/// Why a certificate fails for another equation.
fn failure(mut proof: Proof, equation: &str) -> &'static str {
    proof.equation = equation.into();
    match proof.check() {
        Err(ProofError::Fails(cause)) => cause,
        other => panic!("{equation}: {other:?}"),
    }
}

/// Copies of a proof, each with one thing changed or left out.
fn damaged(proof: &Proof) -> Vec<Proof> {
    let mut copies = Vec::new();
    let mut damage = |change: &dyn Fn(&mut Proof)| {
        copies.push(proof.clone());
        change(copies.last_mut().unwrap());
    };
    let other_fraction = |c: &String| (c.parse::<rug::Rational>().unwrap() + 1u8).to_string();
    let other_point = |z: &String| format!("{z} + 17");
    damage(&|copy| copy.status = Status::Open);
    damage(&|copy| copy.method = None);
    damage(&|copy| copy.method = Some(Method::Torsion));
    damage(&|copy| copy.field = copy.field.as_ref().map(other_point));
    damage(&|copy| {
        copy.field = copy
            .field
            .as_ref()
            .map(|field| format!("({field})*(x - 9)"))
    });
    damage(&|copy| {
        copy.generator = copy
            .generator
            .as_ref()
            .map(|root| format!("10^-90 + {root}"))
    });
    damage(&|copy| copy.section = Default::default());
    damage(&|copy| copy.further.push(copy.section.clone()));
    damage(&|copy| copy.relations.push("log(2) = log(3)".into()));
    damage(&|copy| copy.relations.push("log(-1) = -i*pi".into()));
    damage(&|copy| copy.relations.clear());
    for (k, [c, z]) in proof.section.terms.iter().enumerate() {
        damage(&|copy| copy.section.terms[k][0] = other_fraction(c));
        damage(&|copy| copy.section.terms[k][1] = other_point(z));
        damage(&|copy| _ = copy.section.terms.remove(k));
    }
    for (k, [c, x, y]) in proof.section.five_term.iter().enumerate() {
        damage(&|copy| copy.section.five_term[k][0] = other_fraction(c));
        damage(&|copy| copy.section.five_term[k][1] = other_point(x));
        damage(&|copy| copy.section.five_term[k][2] = other_point(y));
        damage(&|copy| _ = copy.section.five_term.remove(k));
        for degenerate in ["0", "1", x, "1/0", "y"] {
            damage(&|copy| copy.section.five_term[k][2] = degenerate.into());
        }
    }
    for (k, relation) in proof.relations.iter().enumerate() {
        damage(&|copy| copy.relations[k] = format!("2*i*pi + {relation}"));
    }
    copies
}

#[test]
fn no_damaged_certificate_passes() {
    let proofs = stored();
    for proof in [&proofs[0], &proofs[3], &proofs[5]] {
        assert!(proof.check().is_ok());
        let copies = damaged(proof);
        assert!(copies.len() > 30);
        for copy in copies {
            assert!(copy.check().is_err(), "{copy:#?}");
        }
    }
}

#[test]
fn a_small_error_does_not_pass() {
    for proof in stored() {
        for error in [
            "pi^2/10^1200",
            "2*pi*i*log(2)",
            "pi*log(2)/10^1200",
            "10^-1200",
            "catalan/10^1200",
        ] {
            let wrong = format!("{error} + {}", proof.equation);
            // It is the exact argument that fails, and not the last look at 30 places.
            assert_ne!(failure(proof.clone(), &wrong), "the equation is false");
        }
    }
}

#[test]
fn a_certificate_holds_in_its_own_embedding_only() {
    let loxton = stored().remove(2);
    let k = "k = 1/(2*cos(7*pi/9))";
    let other = format!("3*L(2, k) + 3*L(2, k^2) - L(2, k^3) = 7*pi^2/18 where {k}");
    assert_ne!(failure(loxton.clone(), &other), "the equation is false");

    // The whole certificate, moved to that root, has another multiple of π².
    let mut moved = loxton;
    moved.generator = Some("2*cos(7*pi/9)".into());
    let relations = [
        "log(k) = log(-k) + i*pi",
        "conj(log(k)) = log(-k) - i*pi",
        "log(k^2) = 2*log(-k)",
        "log(-k^3) = 3*log(-k)",
        "log(k^3) = log(-k^3) + i*pi",
        "conj(log(k^3)) = log(-k^3) - i*pi",
        "log(1 - k) + 2*log(1 - k^2) = log(k^2) + log(1 - k^3)",
    ];
    moved.relations = relations
        .map(|relation| format!("{relation} where {k}"))
        .into();
    assert_eq!(
        failure(moved.clone(), &other),
        "the multiple of pi^2 is not zero"
    );
    moved.equation = other.replace("7*pi^2/18", "pi^2/18");
    assert!(moved.check().is_ok());
}

/// At the real root of x³ − x² + 1 the wedge is zero, and the volume at the complex place is that of the
/// Weeks manifold. So the value is no known multiple of π², however near a fraction comes.
#[test]
fn a_zero_wedge_with_a_volume_does_not_pass() {
    let point = "root(x^3 - x^2 + 1, -0.75)";
    let ratio: formula_mp::Formula = format!("L(2, {point})/pi^2").parse().unwrap();
    let ratio = ratio.enclose_to_places(80).unwrap();
    let ratio = ratio.re.mid().to_rational().unwrap();
    let equation = format!("L(2, z) = {ratio}*pi^2 where z = {point}");
    for (method, cause) in [
        (
            Method::FiveTerm,
            "the five-term relations do not add up to the terms",
        ),
        (Method::Torsion, "the field is not totally real"),
    ] {
        let mut proof = forged(method, "x^3 - x^2 + 1", point, "x");
        proof.relations = vec![format!("log(1 - z) = -2*log(-z) where z = {point}")];
        assert_eq!(failure(proof, &equation), cause);
    }
}

#[test]
fn a_proof_by_torsion_needs_a_zero_wedge() {
    let proof = forged(Method::Torsion, "x", "0", "1/3");
    assert_eq!(
        failure(proof, "L(2, 1/3) = pi^2/17"),
        "the logarithms do not cancel"
    );
}
