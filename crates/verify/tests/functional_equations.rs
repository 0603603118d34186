//! Certificates with functional equations, conjugate sums or arguments in disguise, good and damaged.

use serde_json::{Value, json};
use verify::proof::{Proof, ProofError, ProofFile};

fn sample(version: u32) -> String {
    let root = env!("CARGO_MANIFEST_DIR");
    std::fs::read_to_string(format!(
        "{root}/../../fixtures/formats/proof-{version}.json"
    ))
    .unwrap()
}

/// A stored proof, as JSON.
fn stored(position: usize) -> Value {
    serde_json::from_str::<Value>(&sample(2)).unwrap()["proofs"][position].take()
}

fn check(proof: &Value) -> Result<(), ProofError> {
    serde_json::from_value::<Proof>(proof.clone())
        .unwrap()
        .check()
        .map(drop)
}

#[track_caller]
fn failure(proof: &Value) -> &'static str {
    match check(proof) {
        Err(ProofError::Fails(cause)) => cause,
        other => panic!("{other:?}: {proof}"),
    }
}

/// The duplication formula at 1/3, by the functional equation of the page on formats.
fn duplication() -> Value {
    json!({
        "equation": "Li(2, 1/9) = 2*Li(2, 1/3) + 2*Li(2, -1/3)", "status": "proved", "method": "five-term",
        "field": "x", "generator": "0", "terms": [["1", "1/9"], ["-2", "1/3"], ["-2", "-1/3"]],
        "relations": ["log(1/9) = 2*log(1/3)", "log(8/9) = log(2/3) + log(4/3)"],
        "functional_equations": [{
            "factors": [["-1"], ["0", "1"], ["1", "-1"], ["1", "1"]],
            "terms": [["1", [[1, 2]], [[2, 1], [3, 1]]], ["-2", [[1, 1]], [[2, 1]]], ["-2", [[0, 1], [1, 1]], [[3, 1]]]],
            "differences": [["1", "1/3", "0"]]
        }]
    })
}

/// The paths to all strings and numbers below `path`.
fn leaves(value: &Value, path: String) -> Vec<String> {
    let below = |(key, value)| leaves(value, format!("{path}/{key}"));
    match value {
        Value::Array(list) => (0..)
            .map(|k: u32| k.to_string())
            .zip(list)
            .flat_map(below)
            .collect(),
        Value::Object(map) => map
            .keys()
            .cloned()
            .zip(map.values())
            .flat_map(below)
            .collect(),
        _ => vec![path],
    }
}

#[test]
fn each_sample_passes_and_is_written_back_in_its_own_version() {
    for version in [1, 2] {
        let file = ProofFile::read(&sample(version)).unwrap();
        let json: Value = serde_json::from_str(&sample(version)).unwrap();
        assert_eq!(serde_json::to_value(&file).unwrap(), json);
        for proof in &file.proofs {
            let canonical = proof.canonical(&proof.check().unwrap()).unwrap();
            assert!(canonical.sections().eq(proof.sections()));
        }
    }
    let mut file = ProofFile::read(&sample(2)).unwrap();
    file.proofs.drain(..4);
    assert_eq!(
        serde_json::to_value(&file).unwrap()["format"],
        "polyladder-proof/1"
    );
    assert!(ProofFile::read(&sample(2).replace("proof/2", "proof/3")).is_err());
}

#[test]
fn no_number_of_a_functional_equation_or_a_conjugate_sum_can_be_changed() {
    for (proof, key) in [
        (duplication(), "functional_equations"),
        (stored(1), "conjugate_sum"),
        (stored(2), "conjugate_sum"),
    ] {
        assert_eq!(check(&proof), Ok(()));
        let paths = leaves(&proof[key], format!("/{key}"));
        assert!(paths.len() >= 9);
        for path in paths {
            let mut copy = proof.clone();
            let leaf = copy.pointer_mut(&path).unwrap();
            *leaf = match leaf.as_i64() {
                Some(number) => json!(number + 1),
                None => json!("17"),
            };
            assert!(check(&copy).is_err(), "{path}");
        }
        let mut copy = proof.clone();
        copy.as_object_mut().unwrap().remove(key);
        assert!(check(&copy).is_err());
    }
}

#[test]
fn a_symbol_counts_each_constant_that_is_no_root_of_unity() {
    let with = |field: &str, generator: &str, factors: Value, terms: Value| {
        let mut proof = duplication();
        (proof["field"], proof["generator"]) = (json!(field), json!(generator));
        let extra = json!({"factors": factors, "terms": terms, "differences": []});
        proof["functional_equations"]
            .as_array_mut()
            .unwrap()
            .push(extra);
        check(&proof)
    };
    let not_zero = Err(ProofError::Fails(
        "the symbol of a functional equation is not zero",
    ));
    let constant = json!([["1", [[0, 1]], [[1, 1]]]]);
    assert_eq!(
        with("x", "0", json!([["3"], ["-2"]]), constant.clone()),
        not_zero
    );
    assert_eq!(
        with("x^2 + 1", "i", json!([["x"], ["-x + 1"]]), constant.clone()),
        Ok(())
    );
    // Neither a modulus 1 nor being a unit makes a root of unity.
    let on_circle = json!([["4/5*x + 3/5"], ["-4/5*x + 2/5"]]);
    assert_eq!(with("x^2 + 1", "i", on_circle, constant.clone()), not_zero);
    assert_eq!(
        with("x^2 - x - 1", "phi", json!([["x"], ["-x + 1"]]), constant),
        not_zero
    );

    // The five-term relation R(T, 3) without its term [3] has the symbol 3 ∧ 2.
    let factors = json!([["0", "1"], ["1", "-1"], ["-3", "1"], ["3"], ["-2"]]);
    let mut terms = vec![
        json!(["1", [[0, 1]], [[1, 1]]]),
        json!(["1", [[3, 1], [0, -1]], [[2, 1], [0, -1]]]),
        json!([
            "-1",
            [[3, 1], [1, 1], [0, -1], [4, -1]],
            [[2, 1], [0, -1], [4, -1]]
        ]),
        json!(["1", [[1, 1], [4, -1]], [[2, 1], [4, -1]]]),
    ];
    assert_eq!(with("x", "0", factors.clone(), json!(terms)), not_zero);
    terms.push(json!(["-1", [[3, 1]], [[4, 1]]]));
    assert_eq!(with("x", "0", factors, json!(terms)), Ok(()));
}

#[test]
fn a_malformed_functional_equation_is_refused() {
    let changed = |path: &str, value: Value| {
        let mut proof = duplication();
        *proof
            .pointer_mut(&format!("/functional_equations/0/{path}"))
            .unwrap() = value;
        proof
    };
    for (path, value, cause) in [
        (
            "factors/1",
            json!([]),
            "a factor has the leading coefficient 0",
        ),
        (
            "factors/0",
            json!(["0"]),
            "a factor has the leading coefficient 0",
        ),
        ("terms/0/1", json!([[1, 2], [9, 0]]), "a factor is missing"),
        (
            "terms/0/1",
            json!([]),
            "a function and its complement do not add up to 1",
        ),
        (
            "differences/0/1",
            json!("1"),
            "the five-term relations do not add up to the terms",
        ),
    ] {
        assert_eq!(failure(&changed(path, value)), cause);
    }
    assert!(matches!(
        check(&changed("terms/0/0", json!("1/2"))),
        Err(ProofError::Unreadable(_))
    ));
    for place in ["oo", "1", "-1"] {
        assert_eq!(check(&changed("differences/0/2", json!(place))), Ok(()));
    }

    let mut long = changed("factors/0", json!(["7".repeat(100_000)]));
    long["functional_equations"][0]["terms"][0][1] = json!([[0, i32::MIN]]);
    assert!(matches!(check(&long), Err(ProofError::TooLarge(_))));

    let mut by_torsion = duplication();
    by_torsion["method"] = json!("torsion");
    assert_eq!(
        failure(&by_torsion),
        "a proof by torsion has no five-term relations"
    );
}

#[test]
fn the_bound_on_the_constant_grows_with_the_certificate() {
    let theorem = |proof: Value| {
        serde_json::from_value::<Proof>(proof)
            .unwrap()
            .check()
            .unwrap()
    };
    let mut proof = duplication();
    assert_eq!(theorem(proof.clone()).parts[0].1, 48);
    proof["functional_equations"][0]["differences"] =
        json!([["1/7", "1/3", "0"], ["6/7", "1/3", "oo"]]);
    assert_eq!(theorem(proof).parts[0].1, 48 * 7);

    // A field of degree 7 has only ±1, but with its conjugate it may have degree 28 or 42, and ζ₂₉ or ζ₄₉.
    let w = theorem(stored(1)).roots_of_unity;
    assert!(w.is_divisible_u(29 * 43 * 49));
}

#[test]
fn a_conjugate_sum_is_at_the_conjugate_and_nowhere_else() {
    let mut swapped = stored(1);
    for key in ["terms", "five_term"] {
        let own = swapped[key].take();
        swapped[key] = std::mem::replace(&mut swapped["conjugate_sum"][key], own);
    }
    assert_eq!(failure(&swapped), "the terms are not those of the equation");

    let mut nested = stored(1);
    nested["conjugate_sum"]["conjugate_sum"] = json!({});
    assert_eq!(failure(&nested), "a conjugate sum is out of place");
    let mut by_torsion = stored(1);
    by_torsion["method"] = json!("torsion");
    assert_eq!(failure(&by_torsion), "a conjugate sum is out of place");
}

#[test]
fn a_point_that_cancels_must_still_be_in_the_field() {
    let mut proof = json!({
        "equation": "conj(Li(2, sqrt(5))) - Li(2, sqrt(5)) = 2*i*pi*log(sqrt(5))", "status": "proved",
        "method": "five-term", "field": "x^2 - 5", "generator": "sqrt(5)", "terms": [["0", "x"]],
        "relations": ["conj(log(1 - sqrt(5))) = log(1 - sqrt(5)) - 2*i*pi"]
    });
    assert_eq!(check(&proof), Ok(()));
    proof["terms"] = json!([]);
    assert_eq!(failure(&proof), "the terms are not those of the equation");
}

#[test]
fn a_small_error_does_not_pass_with_these_keys() {
    for position in 0..5 {
        for error in ["pi^2/10^1200", "i*pi^2/10^1200", "catalan/10^1200"] {
            let mut proof = stored(position);
            proof["equation"] = json!(format!("{error} + {}", proof["equation"].as_str().unwrap()));
            assert_ne!(failure(&proof), "the equation is false");
        }
    }
}

#[test]
fn an_argument_that_is_only_near_a_fraction_or_a_cut_is_not_replaced() {
    for (exact, near) in [
        ("phi^2 - phi", "phi^2 - phi - 10^-60"),
        ("-2*u - 2*u^2", "-2*u - 2*u^2 + i/10^60"),
    ] {
        let mut proof = stored(4);
        proof["equation"] = json!(proof["equation"].as_str().unwrap().replace(exact, near));
        assert_ne!(failure(&proof), "the equation is false");
    }
    let holds = |equation: &str| {
        let equation = format!("{equation} where u = exp(2*pi*i/5)")
            .parse()
            .unwrap();
        verify::verify_equation(&equation, 100).unwrap().holds()
    };
    assert!(holds("log(u^2 + u^3) = log(phi) + i*pi"));
    assert!(!holds("log(u^2 + u^3) = log(phi) - i*pi"));
    assert!(holds(
        "log(u^2 + u^3) - log(u^2 + u^3 - i/10^300) = 2*i*pi + log(phi) - log(phi + i/10^300)"
    ));
    assert!(holds("atan(u^6 - 1/u) = atan(2*i*sin(2*pi/5))"));
}
