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

#[test]
fn powers_on_the_unit_circle_are_points() {
    let root = "root(x^10+x^9-x^7-x^6-x^5-x^4-x^3+x+1, 0.46+0.89*i)";
    let result = json(&["identities", "--generators", root, "--exponents", "12"]);
    assert_eq!(result["counts"], json!({"2": 7, "3": 3}));
    assert_verified(&result);
}

/// With one logarithm for each prime, dense rows would take gigabytes.
#[cfg(target_os = "linux")]
#[test]
fn many_fractions_take_little_memory() {
    let folder = tempfile::tempdir().unwrap();
    let script = "seq 2 3000 | sed 's|^|1/|' > points; ulimit -d 200000; \
                  RAYON_NUM_THREADS=2 polyladder identities points --json";
    let result = shell(folder.path(), script).json();
    assert_eq!(result["top_order"], 5);
    assert!(equation(&result).contains("Li(5, 1/64)"));
}

#[test]
fn a_decimal_that_is_plainly_a_fraction_is_a_point() {
    let decimals = json(&["identities", "0.50", "-0.125", "0.03", "0.28 + 0.96*i"]);
    let fractions = json(&["identities", "1/2", "-1/8", "3/100", "(7 + 24*i)/25"]);
    assert_eq!(decimals["counts"], fractions["counts"]);
    assert!(decimals["top_order"].as_u64() >= Some(3));
}

#[test]
fn a_long_root_must_be_a_root_of_the_polynomial() {
    for root in ["1.1762808", "1.247", "-0.6623"] {
        run(&["field", "x^3 - x - 1", "--root", root]).assert_refused("is no root of");
    }
    for root in ["1.3247", "0.7549", "1.2", "100.0", "1.32471795724474580"] {
        assert_eq!(
            json(&["field", "x^3 - x - 1", "--root", root])["pisot"],
            true
        );
    }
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
        (&["1/2", "0.618"], "`0.618` may be rounded"),
        (&["0.46 + 0.89*i"], "may be rounded"),
        (&["0.5..."], "may be rounded"),
        (
            &["--generators", "2^0.333", "--exponents", "2"],
            "may be rounded",
        ),
        (
            &["--generators", "10^300", "--exponents", "9999"],
            "past the limits",
        ),
        (
            &["--generators", "10^25", "--exponents", "9999"],
            "limit on memory",
        ),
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

#[test]
fn every_format_has_been_judged() {
    for request in [
        &["climb", "plastic"][..],
        &["climb", "x^2 - 2", "--twist", "4"],
        &["identities", "1/2"],
    ] {
        assert!(json(request)["verified_places"].as_i64() >= Some(1000));
        for format in ["latex", "gp"] {
            let log = run(&[request, &["--format", format, "-v"]].concat()).stderr;
            assert!(log.contains("check{") || log.contains("equation"), "{log}");
        }
    }
    assert_eq!(json(&["identities", "2/7"]).get("verified_places"), None);
}

#[test]
fn functional_equations_are_shown_where_no_other_holds() {
    let request = ["identities", "exp(i*pi/6)", "exp(5*i*pi/6)", "i"];
    let text = run(&request).stdout;
    assert!(text.contains("Only functional equations hold"), "{text}");
    assert!(
        text.contains("Cl(2, 5*pi/6)") && text.contains("catalan"),
        "{text}"
    );
    let file = run(&[&request[..], &["--json"]].concat()).stdout;
    assert_eq!(pipe(&["verify", "-"], file).code, Some(0));
}

#[test]
fn a_long_root_is_written_once() {
    let generator = "root(x^10 + x^8 + x^7 + x^5 + x^3 + x^2 + 1, 0.5 + 1.0i)";
    let text = run(&["identities", "--generators", generator, "--exponents", "2"]).stdout;
    let points = text.split("multiplicative").next().unwrap();
    assert_eq!(points.matches("root(").count(), 1, "{text}");
}

#[test]
fn a_number_that_is_no_base_gets_the_command_for_its_powers() {
    for (polynomial, generator) in [("x^2 - x + 2", "0.5"), ("2x^2 - 2x - 1", "1.36")] {
        let refusal = run(&["climb", polynomial]).stderr;
        let command = refusal.lines().last().unwrap().trim();
        let [start, root, rest] = command.split('\'').collect::<Vec<_>>()[..] else {
            panic!("{refusal}");
        };
        assert_eq!(start, "polyladder identities --generators ");
        assert!(root.contains(generator), "{refusal}");
        let options = Vec::from_iter(rest.split_whitespace());
        let result = json(&[&["identities", "--generators", root], &options[..]].concat());
        assert!(result["top_order"].as_u64() >= Some(2));
    }
}

#[test]
fn quadratic_points_are_in_lowest_terms_and_can_be_proved() {
    let generators = "(1+sqrt(-7))/2,(1-sqrt(-7))/2";
    let request = ["identities", "--generators", generators, "--exponents"];
    let text = run(&[&request[..], &["3"]].concat()).stdout;
    assert!(
        text.contains("126*Li(5, 1/2) + 162*Li(5, -1/2) - Li(5, -1/8) ="),
        "{text}"
    );
    assert!(
        text.lines().nth(1).unwrap().contains("multiplicative"),
        "{text}"
    );
    let file = json(&[&request[..], &["1", "--order", "2"]].concat());
    assert_eq!(file["points"][0], "(1 + sqrt(-7))/4");
    assert_eq!(pipe(&["prove", "-"], file.to_string()).code, Some(0));
}
