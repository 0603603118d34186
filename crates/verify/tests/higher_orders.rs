//! Certificates from order 3 on, good and damaged, and false equations that come close to having one.

use serde_json::{Value, json};
use verify::proof::{Proof, ProofError, ProofFile, Statement};

const HALF: usize = 0;
const ON_THE_CUT: usize = 1;
const GOLDEN: usize = 2;
const WITH_PARAMETER: usize = 3;

const NOT_ZERO: &str = "the multiple of a power of pi is not zero";
const NOT_ZERO_AT_2: &str = "the multiple of pi^2 is not zero";
const OTHER_TERMS: &str = "the terms are not those of the equation";
const NO_SUM: &str = "the functional equations do not add up to the terms";
const LOGARITHMS: &str = "the logarithms do not cancel";
const SYMBOL: &str = "the symbol of a functional equation is not zero";

fn sample() -> String {
    let root = env!("CARGO_MANIFEST_DIR");
    std::fs::read_to_string(format!("{root}/../../fixtures/formats/proof-2-higher.json")).unwrap()
}

fn stored(position: usize) -> Value {
    serde_json::from_str::<Value>(&sample()).unwrap()["proofs"][position].take()
}

fn check(proof: &Value) -> Result<(), ProofError> {
    let proof: Proof = serde_json::from_value(proof.clone()).unwrap();
    proof.check().map(drop)
}

#[track_caller]
fn failure(proof: &Value) -> &'static str {
    match check(proof) {
        Err(ProofError::Fails(cause) | ProofError::TooLarge(cause)) => cause,
        other => panic!("{other:?}: {proof}"),
    }
}

/// A stored proof with an `error` on its left side, which no evaluation of the sides would show.
fn wrong_by(position: usize, error: &str) -> Value {
    let mut proof = stored(position);
    proof["equation"] = json!(format!(
        "({error})/10^1200 + {}",
        proof["equation"].as_str().unwrap()
    ));
    proof
}

fn push(list: &mut Value, item: Value) {
    list.as_array_mut().unwrap().push(item);
}

/// The paths to all strings and numbers below `path`.
fn paths(value: &Value, path: &str) -> Vec<String> {
    let below = |key: &dyn std::fmt::Display, value| paths(value, &format!("{path}/{key}"));
    match value {
        Value::Array(list) => list
            .iter()
            .enumerate()
            .flat_map(|(k, one)| below(&k, one))
            .collect(),
        Value::Object(map) => map.iter().flat_map(|(key, one)| below(key, one)).collect(),
        _ => vec![path.to_owned()],
    }
}

#[test]
fn the_sample_passes_and_is_written_back() {
    let file = ProofFile::read(&sample()).unwrap();
    let json: Value = serde_json::from_str(&sample()).unwrap();
    assert_eq!(serde_json::to_value(&file).unwrap(), json);
    for proof in &file.proofs {
        let canonical = proof.canonical(&proof.check().unwrap()).unwrap();
        assert!(canonical.sections().eq(proof.sections()) && canonical.check().is_ok());
    }
}

/// Here w = 2. Then N = 2·24·(3!·4!·8) at weight 3, and N = 12·4·2 for the derivative.
#[test]
fn landens_value_has_one_derivative() {
    let theorem = ProofFile::read(&sample()).unwrap().proofs[HALF]
        .check()
        .unwrap();
    let parts = theorem
        .parts
        .iter()
        .map(|(part, n)| (part.weight, n.to_u32().unwrap()));
    assert_eq!(Vec::from_iter(parts), [(3, 55_296), (2, 576)]);
}

#[test]
fn no_part_of_a_certificate_can_be_changed() {
    for position in [HALF, GOLDEN, WITH_PARAMETER] {
        let proof = stored(position);
        for path in paths(&proof, "") {
            let is_parameter = path.contains("specialisations") && path.ends_with("/4");
            // These leave a good certificate: a name, a parameter or generator that nothing uses, and
            // a sum of order 2 that is zero by the symmetries alone.
            let is_harmless = path.ends_with("name")
                || is_parameter && position != WITH_PARAMETER
                || position == HALF && path == "/further/0/terms/0/0";
            if is_harmless || path == "/status" || path == "/method" {
                continue;
            }
            let mut copy = proof.clone();
            let leaf = copy.pointer_mut(&path).unwrap();
            *leaf = leaf
                .as_i64()
                .map_or(json!("17"), |number| json!(number + 1));
            assert!(check(&copy).is_err(), "{position}: {path}");
        }
        for key in [
            "terms",
            "specialisations",
            "rational_equations",
            "relations",
            "further",
        ] {
            for k in 0..proof[key].as_array().map_or(0, Vec::len) {
                let mut copy = proof.clone();
                copy[key].as_array_mut().unwrap().remove(k);
                assert!(check(&copy).is_err(), "{position}: {key} {k}");
            }
        }
        for method in ["five-term", "torsion"] {
            let mut copy = proof.clone();
            copy["method"] = json!(method);
            assert_eq!(failure(&copy), "the method is not that of the certificate");
        }
    }
}

#[test]
fn an_error_of_any_weight_is_found_however_small() {
    for (error, cause) in [
        ("pi^3", NOT_ZERO_AT_2),
        ("i*pi^3", NOT_ZERO),
        ("zeta(3)", OTHER_TERMS),
        ("zeta(5)", OTHER_TERMS),
        ("1", NOT_ZERO_AT_2),
        ("pi^2*log(2)", NOT_ZERO),
        ("pi^2*log(5)", NOT_ZERO),
        ("log(2)^3", LOGARITHMS),
        ("log(2)*log(3)*log(5)", LOGARITHMS),
        ("Li(2, 1/2)", LOGARITHMS),
        ("log(2)*Li(2, 1/2)", LOGARITHMS),
        ("i*pi*Li(2, 1/2)", LOGARITHMS),
        ("log(2)*(Li(2, 1/2) + log(2)^2/2)", NOT_ZERO),
        ("log(2)*zeta(3)", OTHER_TERMS),
    ] {
        assert_eq!(failure(&wrong_by(HALF, error)), cause, "{error}");
    }
    let zero = "log(5)*i*pi*(Li(2, 1/2) + log(2)^2/2 - pi^2/12)";
    assert_eq!(check(&wrong_by(HALF, zero)), Ok(()));
}

#[test]
fn zeta_must_cancel_exactly_at_an_odd_order() {
    let mut proof = wrong_by(HALF, "zeta(3)");
    push(
        &mut proof["terms"],
        json!([format!("1/1{}", "0".repeat(1200)), "1"]),
    );
    assert_eq!(failure(&proof), NO_SUM);

    let bare = |equation: &str, order: u32| {
        json!({"equation": equation, "status": "proved", "method": "functional-equations",
            "field": "x", "generator": "0", "sum_order": order, "terms": [["1", "-1"]],
            "relations": ["log(1) = 0"]})
    };
    assert_eq!(check(&bare("Li(4, -1) = -7*zeta(4)/8", 4)), Ok(()));
    assert_eq!(
        failure(&bare("Li(4, -1) = -7*zeta(4)/8 + zeta(4)/10^1200", 4)),
        NOT_ZERO
    );
    assert_eq!(failure(&bare("Li(3, -1)/10^1200 = 0", 3)), NO_SUM);
    // A sum of one order does not serve for another.
    assert_eq!(failure(&bare("Li(3, -1)/10^1200 = 0", 4)), OTHER_TERMS);
}

#[test]
fn the_side_of_a_cut_counts() {
    let with = |left: &str, sign: char| {
        let mut proof = stored(ON_THE_CUT);
        let right = format!("7*zeta(3)/8 + pi^2*log(2)/4 {sign} i*pi*log(2)^2/2");
        proof["equation"] = json!(format!("{left}/10^1200 = ({right})/10^1200"));
        proof
    };
    assert_eq!(check(&with("Li(3, 2)", '-')), Ok(()));
    assert_eq!(check(&with("conj(Li(3, 2))", '+')), Ok(()));
    assert_eq!(failure(&with("Li(3, 2)", '+')), LOGARITHMS);
    assert_eq!(failure(&with("conj(Li(3, 2))", '-')), LOGARITHMS);
    // The formal sum of this is 0.
    assert_eq!(failure(&wrong_by(ON_THE_CUT, "i*im(Li(3, 2))")), LOGARITHMS);
}

#[test]
fn another_embedding_has_another_equation() {
    let at_phi_squared = |right: &str| {
        let mut proof = stored(GOLDEN);
        proof["generator"] = json!("-phi");
        proof["relations"] = json!(["2*log(1 - r) = log(r) + 2*i*pi, where r = phi^2"]);
        proof["equation"] = json!(format!(
            "Li(3, r)/10^1200 = (4*zeta(3)/5 - log(r)^3/12 + {right})/10^1200, where r = phi^2"
        ));
        proof
    };
    assert_eq!(
        check(&at_phi_squared("4*pi^2*log(r)/15 - i*pi*log(r)^2/2")),
        Ok(())
    );
    assert_eq!(failure(&at_phi_squared("pi^2*log(r)/15")), LOGARITHMS);
    assert_eq!(
        failure(&at_phi_squared("pi^2*log(r)/15 - i*pi*log(r)^2/2")),
        NOT_ZERO
    );
    let mut proof = stored(GOLDEN);
    proof["generator"] = json!("-phi");
    assert_eq!(failure(&proof), OTHER_TERMS);
}

#[test]
fn a_symbol_counts_its_constants_and_its_parameter() {
    // Landen's equation and [3], or [s].
    for (f, complement) in [
        (json!([[3]]), json!([[-2]])),
        (json!([[0, 1]]), json!([[1, -1]])),
    ] {
        let mut proof = stored(HALF);
        let landen = &mut proof["rational_equations"][0];
        push(&mut landen["factors"], f);
        push(&mut landen["factors"], complement);
        push(&mut landen["terms"], json!(["1", [[3, 1]], [[4, 1]]]));
        assert_eq!(failure(&proof), SYMBOL);
    }
    // The five-term relation R(T, s) without its term [s].
    let mut proof = stored(WITH_PARAMETER);
    proof["rational_equations"][0]["terms"]
        .as_array_mut()
        .unwrap()
        .remove(1);
    assert_eq!(failure(&proof), SYMBOL);
}

#[test]
fn a_parameter_may_not_make_a_factor_zero() {
    for s in ["0", "1"] {
        let mut proof = stored(WITH_PARAMETER);
        push(&mut proof["specialisations"], json!([0, "0", "2", "3", s]));
        assert_eq!(
            failure(&proof),
            "a functional equation degenerates at its parameter"
        );
    }
}

#[test]
fn relations_serve_their_own_order_only() {
    let mut proof = stored(GOLDEN);
    push(
        &mut proof["specialisations"],
        json!([2, "0", "x", "0", "0"]),
    );
    assert_eq!(
        failure(&proof),
        "a functional equation of the sum's order is missing"
    );
    let mut proof = stored(HALF);
    push(&mut proof["five_term"], json!(["0", "2", "3"]));
    assert_eq!(failure(&proof), "five-term relations hold at order 2 only");
    let cube = json!({"equation": "log(2)^3 = log(4)^3/8 + log(2)^3/10^1200", "status": "proved",
        "method": "torsion", "field": "x", "generator": "0", "relations": ["log(4) = 2*log(2)"]});
    assert_eq!(failure(&cube), LOGARITHMS);
}

#[test]
fn there_is_no_method_for_a_product_of_polylogarithms_or_a_high_order() {
    for text in [
        "Li(2, 1/2)*Li(3, 1/2) = 0",
        "zeta(3)^2 = 0",
        "Li(21, 1/2) = 0",
        "L(4000, 1/2) = 0",
        "log(2)^20*Li(2, 1/2) = 0",
    ] {
        let error = Statement::new(&text.parse().unwrap()).unwrap_err();
        assert!(matches!(error, ProofError::NoMethod(_)), "{text}");
    }
}

#[test]
fn huge_certificates_are_refused() {
    let with_terms = |order: u32, factors: Value, terms: Value| {
        let mut proof = stored(HALF);
        push(
            &mut proof["rational_equations"],
            json!({"order": order, "factors": factors, "terms": terms}),
        );
        proof
    };
    let factors = json!([[[0], [1]], [[1], [-1]]]);
    for exponent in [i32::MIN, 100_000, i32::MAX] {
        let proof = with_terms(
            3,
            factors.clone(),
            json!([["1", [[0, exponent]], [[1, 1]]]]),
        );
        assert_eq!(failure(&proof), "the work on functional equations");
    }
    assert_eq!(
        failure(&with_terms(u32::MAX, factors.clone(), json!([]))),
        "a functional equation has no such order"
    );
    assert_eq!(
        failure(&with_terms(3, json!([[]]), json!([]))),
        "a factor is 0"
    );
    assert_eq!(
        failure(&with_terms(3, factors, json!([["1", [[2, 1]], []]]))),
        "a factor is missing"
    );

    let mut proof = stored(HALF);
    proof["further"] = json!(vec![json!({}); 10_000]);
    assert_eq!(failure(&proof), "the number of formal sums");
    let logs = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43].map(|p| format!("log({p})"));
    assert_eq!(
        failure(&wrong_by(HALF, &logs.join("*"))),
        "the number of derivatives"
    );
}
