//! Fields, relations, climbs and their verification.

use super::*;

#[test]
fn every_reference_field_comes_out() {
    for field in read_json(fixture("fields.json")).as_array().unwrap() {
        let climb = json(&["climb", field["polynomial"].as_str().unwrap()]);
        for key in ["polynomial", "relation_indices", "counts", "top_order"] {
            assert_eq!(climb[key], field[key], "{key} of {}", field["name"]);
        }
        assert_eq!(
            climb["predicted"] == climb["counts"],
            field["name"] != "more than predicted"
        );
    }
}

#[test]
fn the_papers_ladders_are_found_with_any_number_of_threads() {
    for (name, file) in [
        ("lehmer", "lehmer17"),
        ("not", "not13"),
        ("golden", "golden9"),
    ] {
        let climb = json(&["climb", name, "--threads", "1"]);
        assert_eq!(
            climb["ladders"],
            Value::from([read_json(fixture(&format!("ladders/{file}.json")))])
        );
        assert_eq!(json(&["climb", name, "--threads", "5"]), climb);
    }
}

#[test]
fn table_one_is_the_shortest_ladder_of_order_sixteen() {
    let climb = json(&[
        "climb", "lehmer", "--order", "16", "--form", "rogers", "--reduce",
    ]);
    assert_eq!(
        climb["ladders"][0],
        read_json(fixture("ladders/table1.json"))
    );
}

#[test]
fn verify_accepts_every_form_that_climb_writes() {
    let reciprocal_root = ["u^3 + u^2 - 1", "--root", "0.75"];
    for options in [
        &["plastic", "--order", "4"][..],
        &["P4", "--form", "rogers"],
        &["plastic", "--order", "5", "--reduce"],
        &reciprocal_root,
    ] {
        let climb = json(&[&["climb"], options].concat());
        let verdict = pipe(
            &["verify", "-", "--json", "--digits", "1500"],
            climb.to_string(),
        );
        assert!(
            verdict.code == Some(0)
                && verdict.json()["holds"] == true
                && verdict.json()["places"].as_i64() >= Some(1500),
            "{options:?}"
        );
    }
}

#[test]
fn one_false_ladder_among_true_ones_is_a_no() {
    let mut climb = json(&["climb", "plastic", "--order", "3"]);
    climb["ladders"][4]["pi_log"][0] = "12345".into();
    let verdict = pipe(&["verify", "-", "--json"], climb.to_string());
    assert!(verdict.code == Some(1) && verdict.json()["holds"] == false);
    assert!(
        pipe(&["verify", "-"], climb.to_string())
            .stdout
            .lines()
            .nth(4)
            .unwrap()
            .contains("is false")
    );
}

#[test]
fn one_field_under_many_spellings() {
    let expected = json(&["relations", "plastic"]);
    for spelling in [
        &["-x^3+x+1"][..],
        &["-v^3+v+1"],
        &["1 0 -1 -1"],
        &["u^3 = u + 1"],
        &[" Plastic"],
        &["u^3+u^2-1", "--root", "0.75"],
    ] {
        assert_eq!(
            json(&[&["relations"], spelling].concat()),
            expected,
            "{spelling:?}"
        );
    }
    let reducible = run(&["relations", "x^5 - x^4 - 1", "--json"]);
    assert!(
        reducible.json() == expected && reducible.stderr.contains("using its factor x^3 - x - 1")
    );
}

#[test]
fn the_report_marks_a_surplus_and_gives_a_bound() {
    let report = run(&["climb", "x^2 - x - 1"]).stdout;
    assert_eq!(report.matches("surplus of 1").count(), 3);
    assert!(report.contains("has a norm below") && report.contains("Verdict: holds to"));
    assert!(run(&["climb", "lehmer"]).stdout.lines().count() <= 40);
    assert!(
        run(&["climb", "golden", "-v"])
            .stderr
            .contains("rung{order=9}")
    );
}

#[test]
fn facts_about_a_field() {
    let norms = json(&["norms", "lehmer", "--max-index", "630"]);
    assert!(norms["norms"]["630"] == "15625" && norms["norms"]["126"] == "15625");
    let field = json(&["field", "plastic", "--digits", "12"]);
    assert!(
        field["pisot"] == true
            && field["salem"] == false
            && field["mahler_measure"] == "1.324717957244"
    );
    assert_eq!(
        json(&["tree", "2", "3", "7"])["polynomial"],
        json(&["field", "lehmer"])["polynomial"]
    );
    assert!(json(&["tree", "2", "3", "6"])["salem_number"].is_null());
    let factors = &json(&["climb", "golden", "--factor", "5"])["factors"][0];
    assert_eq!(
        factors[6],
        serde_json::json!({"factor": "2161", "exponent": 1, "status": "prime"})
    );
}

#[cfg(unix)]
#[test]
fn every_example_in_the_help_runs() {
    let folder = tempfile::tempdir().unwrap();
    let help = run(&["--help"]).stdout;
    let commands = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .map_while(|line| line.split_whitespace().next());
    for command in commands.filter(|command| *command != "help") {
        let help = run(&[command, "--help"]).stdout;
        let examples: Vec<_> = help
            .lines()
            .skip_while(|line| !line.starts_with("Example"))
            .skip(1)
            .collect();
        assert!(!examples.is_empty(), "{command} has no example");
        for example in examples {
            let output = shell(folder.path(), example);
            assert!(
                output.code == Some(0) && !output.stdout.is_empty(),
                "{example}: {}",
                output.stderr
            );
        }
    }
}

#[test]
fn field_answers_for_the_polynomial_that_was_given() {
    let field = |text| json(&["field", text, "--digits", "3"]);
    for (text, measure, factors, has_base) in [
        ("3x^2-3x-3", "4.854", 1, true),
        ("(x^2 - x - 1)^2 (x - 2)", "5.236", 2, true),
        ("2x^2-3x+2", "2.000", 1, false),
        ("x^4 + x^2 + 1", "1.000", 2, false),
        ("-7", "7.000", 0, false),
        (
            "18 1.188368147508 2 1 1 1 1 0 0 -1 -1 -1 -1",
            "1.188",
            1,
            true,
        ),
        ("* 23.) 8 1.280638 1 0 0 -1 -1", "1.280", 1, true),
    ] {
        let (field, input) = (field(text), &field(text)["input"]);
        assert_eq!(input["mahler_measure"], measure, "{text}");
        assert_eq!(
            input["factors"].as_array().unwrap().len(),
            factors,
            "{text}"
        );
        assert_eq!(field["root"].is_string(), has_base, "{text}");
    }
    assert!(
        run(&["field", "3x^2-3x-3"])
            .stdout
            .contains("Mahler measure: 4.854")
    );
    assert_eq!(field("Root[#^2 - 5 # + 5 &, 1]")["root"], "1.381");
    run(&["field", "0"]).assert_refused("zero");
}

#[test]
fn relations_are_a_basis_over_the_integers() {
    // Over Q the exponents at the largest indices are 2, 4, 2 and 1, which generate a subgroup of
    // index 4. PARI's matkerint on the logarithms gives these.
    let relations = json(&["relations", "golden"]);
    let leading = |relation: &Value| relation["exponents"][relation["index"].to_string()].clone();
    let leading: Vec<_> = relations["relations"]
        .as_array()
        .unwrap()
        .iter()
        .map(leading)
        .collect();
    assert_eq!(leading, ["2", "2", "1", "1"]);
}

#[test]
fn every_index_is_covered_unless_a_limit_is_given() {
    let reach = |arguments: &[&str]| {
        let result = json(&[&["relations"], arguments].concat());
        let last = result["relation_indices"]
            .as_array()
            .unwrap()
            .last()
            .cloned();
        (
            last.and_then(|last| last.as_u64()),
            result["complete"] == true,
        )
    };
    let cubed = "x^30 + x^27 - x^21 - x^18 - x^15 - x^12 - x^9 + x^3 + 1";
    assert_eq!(reach(&[cubed]), (Some(1890), true));
    assert_eq!(reach(&["lehmer", "--max-index", "630"]), (Some(630), true));
    assert_eq!(reach(&["lehmer", "--max-index", "629"]), (Some(360), false));
    assert!(
        run(&["relations", "x^201 - 3"])
            .stdout
            .replace("\n ", "")
            .contains("indices are open")
    );
}
