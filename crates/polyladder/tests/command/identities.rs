//! Identities at any algebraic points, against the GP oracle and the literature.

use super::*;
use serde_json::json;

#[track_caller]
fn assert_verified(result: &Value) {
    let verdict = pipe(&["verify", "-", "--json"], result.to_string()).json();
    assert_eq!(verdict["holds"], true, "{result}");
}

fn equation(result: &Value) -> &str {
    result["identities"][0]["equation"].as_str().unwrap()
}

#[test]
fn the_counts_are_those_of_the_oracle() {
    for row in read_json(fixture("identities.json")).as_array().unwrap() {
        let points = row["points"].as_array().unwrap().iter();
        let mut arguments = vec!["identities"];
        arguments.extend(points.map(|point| point.as_str().unwrap()));
        if row["name"].as_str().unwrap().contains("order 12") {
            arguments.extend(["--order", "12"]);
        }
        let result = json(&arguments);
        assert_eq!(result["counts"], row["counts"], "{}", row["name"]);
        assert_verified(&result);
    }
}

#[test]
fn classical_identities_come_out_as_they_are_written() {
    for (arguments, expected) in [
        (
            &["1/2", "--order", "2"][..],
            "Li(2, 1/2) = pi^2/12 - log(2)^2/2",
        ),
        (&["2", "--order", "2"], "Li(2, 1/2) = pi^2/12 - log(2)^2/2"),
        (
            &["1/3", "1/9"],
            "12*Li(3, 1/3) - Li(3, 1/9) = 26*zeta(3)/3 - 2*pi^2*log(3)/3 + 2*log(3)^3/3",
        ),
    ] {
        assert_eq!(
            equation(&json(&[&["identities"], arguments].concat())),
            expected
        );
    }
}

#[test]
fn what_is_done_to_the_points_is_said() {
    let output = run(&["identities", "1+i", "1/2", "i"]);
    for said in ["are inverted", "conjugates", "roots of unity"] {
        assert!(output.stderr.contains(said), "{}", output.stderr);
    }
    assert!(
        output.stdout.contains("Verdict: holds"),
        "{}",
        output.stdout
    );
}

#[test]
fn functional_equations_do_not_keep_the_climb_going() {
    // Li_n(1/49) is a sum over its square roots at every order, and nothing else holds here.
    let result = json(&["identities", "1/7", "-1/7", "1/49", "7"]);
    assert_eq!(
        (&result["counts"], &result["top_order"]),
        (&json!({}), &json!(1))
    );
}

#[test]
fn generators_reach_the_order_of_zagier() {
    let result = json(&[
        "identities",
        "--generators",
        "2,3",
        "--exponents",
        "8",
        "--reduce",
    ]);
    assert_eq!(result["top_order"], 7);
    assert_verified(&result);
}

/// The counts are those of the GP oracle on the same points.
#[test]
fn three_generators() {
    let result = json(&["identities", "--generators", "2,3,5", "--exponents", "1"]);
    assert_eq!(result["counts"], json!({"2": 13, "3": 7}));
    assert_verified(&result);
}

#[test]
fn a_twist_finds_the_unique_ladders_of_orders_11_and_13() {
    for (polynomial, twist, order) in [("x^2-2", "8", 11), ("x^2-x-1", "10", 13)] {
        let result = json(&["climb", polynomial, "--twist", twist]);
        assert_eq!(result["top_order"], order);
        assert_eq!(result["counts"][order.to_string()], 1);
        assert_verified(&result);
    }
}

#[test]
fn the_twist_1_gives_the_counts_of_the_plain_climb() {
    for name in ["golden", "plastic", "x-2", "P5"] {
        let twisted = json(&["climb", name, "--twist", "1"]);
        assert_eq!(
            twisted["counts"],
            json(&["climb", name])["counts"],
            "{name}"
        );
    }
}

#[test]
fn a_survey_takes_a_twist_for_each_field() {
    let orders = |arguments: &[&str], list: &str| {
        let rows = pipe(&[&["survey", "-", "--json"], arguments].concat(), list).json();
        Value::from_iter(
            rows.as_array()
                .unwrap()
                .iter()
                .map(|row| row["top_order"].clone()),
        )
    };
    assert_eq!(orders(&[], "golden\nx^2-x-1 twist 10"), json!([9, 13]));
    assert_eq!(
        orders(&[], "polynomial,twist\nx^2-2,8\nx^2-2,"),
        json!([11, 5])
    );
    assert_eq!(orders(&["--twist", "8"], "x^2-2"), json!([11]));
}

#[test]
fn bad_points_are_refused_with_the_cause() {
    for (arguments, cause) in [
        (&["1/2", "1/pi"][..], "not seen to be algebraic"),
        (&["1/2", "sqrt(2)^2 - 2"], "zero"),
        (
            &["--generators", "2,3,5,7", "--exponents", "20"],
            "more points than the limit",
        ),
        (&["2^(-1/1000)"], "past the limits"),
        (
            &["--generators", "2", "--exponents", "2", "--twist", "0"],
            "twist",
        ),
    ] {
        run(&[&["identities"], arguments].concat()).assert_refused(cause);
    }
}

/// The counts are the oracle's. The base has degree 50, and its angles are fractions of π that take
/// long proofs.
#[test]
fn a_base_among_the_roots_of_unity_may_have_a_high_degree() {
    // 2 cos(π/101) is a root of U_50(x/2) − U_49(x/2).
    let term = |k: u32| {
        let size = rug::Integer::from(rug::Integer::binomial_u(50 - k.div_ceil(2), k / 2));
        format!(
            "{}{size}*x^{}",
            ["+", "-", "-", "+"][k as usize % 4],
            50 - k
        )
    };
    let polynomial: String = (0..=50).map(term).collect();
    let result = json(&["climb", &polynomial, "--twist", "202"]);
    assert_eq!(result["counts"], json!({"2": 4, "3": 2, "4": 1}));
    assert_verified(&result);
}
