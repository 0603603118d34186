//! `prove` from order 3 on.

use serde_json::Value;

use crate::{fixture, json, pipe, run};

const LANDEN: &str = "Li(3, 1/2) = 7*zeta(3)/8 - pi^2*log(2)/12 + log(2)^3/6";

fn statuses(file: &Value) -> Vec<&str> {
    let proofs = file["proofs"].as_array().unwrap().iter();
    proofs
        .map(|proof| proof["status"].as_str().unwrap())
        .collect()
}

#[test]
fn a_proof_names_its_equations() {
    let text = run(&["prove", LANDEN]);
    assert!(
        text.code == Some(0) && text.stdout.contains("Landen's equation"),
        "{}",
        text.stdout
    );
    let latex = run(&["prove", LANDEN, "--format", "latex"]).stdout;
    assert!(latex.contains("Landen's equation"));
    assert_eq!(latex.matches("\\textbf{Lemma A.}").count(), 1);
}

#[test]
fn a_stored_name_reaches_no_page() {
    let mut file = json(&["prove", LANDEN]);
    file["proofs"][0]["rational_equations"][0]["name"] = "\\input{secret}".into();
    for format in ["text", "latex", "gp"] {
        let output = pipe(&["prove", "-", "--format", format], file.to_string());
        assert!(
            output.code == Some(0) && !output.stdout.contains("secret"),
            "{format}"
        );
    }
}

#[test]
fn one_list_may_have_every_order_and_every_answer() {
    let equations = [
        (LANDEN, "proved"),
        ("Li(2, 1/2) = pi^2/12 - log(2)^2/2", "proved"),
        (
            "log(3)*Li(2, 1/2) = log(3)*(pi^2/12 - log(2)^2/2)",
            "proved",
        ),
        ("Li(9, 1/4) = 256*(Li(9, 1/2) + Li(9, -1/2))", "proved"),
        (&format!("{LANDEN} + zeta(3)/10^1200"), "false"),
        ("Li(2, 1/2)^2 = (pi^2/12 - log(2)^2/2)^2", "open"),
        (
            "Li(2, 1/2)^2 = (pi^2/12 - log(2)^2/2)^2 + 1/10^300",
            "false",
        ),
    ];
    let output = pipe(
        &["prove", "-", "--json"],
        equations.map(|one| one.0).join("\n"),
    );
    let file: Value = serde_json::from_str(&output.stdout).unwrap();
    assert_eq!(statuses(&file), equations.map(|one| one.1));
    assert_eq!(file["proofs"][0]["method"], "functional-equations");
    assert_eq!(file["proofs"][1]["method"], "five-term");
    for proof in file["proofs"].as_array().unwrap() {
        assert_eq!(proof["reason"].is_string(), proof["status"] == "open");
    }
    assert!(
        pipe(&["verify", "-"], &output.stdout)
            .stdout
            .contains("4 of 7 proved")
    );
}

#[test]
fn an_equation_with_no_method_is_open_with_the_reason() {
    for (source, reason) in [
        (fixture("ladders/golden9.json").as_str(), "at order 9"),
        (fixture("ladders/lehmer17.json").as_str(), "at order 17"),
        (
            "Li(2, 1/2)^2 = (pi^2/12 - log(2)^2/2)^2",
            "two polylogarithms",
        ),
    ] {
        // A search would take all this time.
        let output = run(&["prove", source, "--seconds", "100000"]);
        let text = output.stdout.replace("\n  ", " ");
        assert!(output.code == Some(3) && text.contains(reason), "{text}");
    }
}

#[test]
fn what_a_climb_finds_is_proved() {
    for climb in [
        &["climb", "x - 2", "--order", "4"][..],
        &["climb", "x^2 - x - 1", "--order", "3", "--form", "rogers"],
        &["identities", "1/3", "1/9", "-1/3", "--order", "3"],
    ] {
        assert!(run(climb).stdout.contains("To prove it"), "{climb:?}");
        let output = pipe(&["prove", "-"], json(climb).to_string());
        assert_eq!(output.code, Some(0), "{climb:?}: {}", output.stdout);
    }
}
