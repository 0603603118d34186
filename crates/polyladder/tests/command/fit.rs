//! `fit`

use super::*;
use serde_json::json;
use std::fs;

/// Li_2(1/2), Li_2(−1) with two wrong digits, and e; from PARI.
const TARGETS: &str =
    "Z(2,-1) = 0.58224052646501250590265632015968010874419847480612642543434704787
I = -0.82246703342411321823620758332301259460947495060339921886777911432
2.7182818284590452353602874713526624977572470936999595749669676277";
const BASIS: &str = "z_2 = zeta(2)\nlog(2)^2\nsum = pi^2";

fn fit(options: &[&str]) -> Output {
    pipe(
        &[&["fit", "-", "--basis", BASIS], options].concat(),
        TARGETS,
    )
}

#[test]
fn each_target_has_its_own_answer() {
    let output = fit(&["--json"]);
    let (result, shown) = (output.json(), fit(&[]).stdout);
    assert_eq!(output.code, Some(1));
    assert_eq!(result["basis"], json!(["z_2", "log(2)^2", "sum"]));
    assert_eq!(result["dependent"], json!(["sum"]));
    let fits = &result["fits"];
    assert_eq!(fits[0]["coefficients"], json!(["1/2", "-1/2", "0"]));
    assert!(fits[0]["holds_to"].is_null() && fits[1]["holds_to"] == 63);
    assert!(fits[2]["label"] == "t3" && fits[2]["norm_bound"].as_str().unwrap().len() > 18);
    assert!(shown.contains("sum = 6*z_2\n") && shown.contains("Z(2,-1) = z_2/2 - log(2)^2/2\n"));
}

#[test]
fn labels_go_through_to_every_format() {
    for (format, expected) in [
        ("latex", "\\[ Z(2,-1) = \\frac{z_{2}}{2} - "),
        ("gp", "(z_2/2 - log(2)^2/2) - Z_2_m1"),
        (
            "mathematica",
            "Z[2, -1] -> z2/2 - Log[2]^2/2,\n  i -> -z2/2\n}",
        ),
    ] {
        let written = fit(&["--format", format]).stdout;
        assert!(written.contains(expected), "{written}");
        assert!(written.contains("t3: None found."), "{written}");
    }
}

#[test]
fn an_output_never_replaces_an_input() {
    let folder = tempfile::tempdir().unwrap();
    let [basis, result] = ["basis.txt", "fits.json"].map(|name| folder.path().join(name));
    fs::write(&basis, BASIS).unwrap();
    let to = |output| {
        run(&[
            "fit",
            "pi^2",
            "--basis",
            text(&basis),
            "--output",
            text(output),
        ])
    };
    to(&basis).assert_refused("it is the input");
    assert_eq!(to(&result).code, Some(0));
    assert_eq!(read_json(&result)["fits"][0]["formula"], "6*z_2");
    run(&["fit", "pi", "--basis", "a = pi\na = e"]).assert_refused("have the label `a`");
}

#[test]
fn a_checkpoint_of_version_one() {
    let folder = tempfile::tempdir().unwrap();
    for path in files(fixture("formats/fit-checkpoint-1")) {
        fs::copy(&path, folder.path().join(path.file_name().unwrap())).unwrap();
    }
    let resumed = fit(&["--json", "--checkpoint", text(folder.path())]);
    assert!(
        resumed.stderr.contains("resuming from"),
        "{}",
        resumed.stderr
    );
    assert_eq!(
        resumed.json()["fits"][0],
        fit(&["--json"]).json()["fits"][0]
    );
}

#[test]
fn a_spreadsheet_keeps_its_names() {
    let table = "sum;value\n\"Z(2,-1)\";0,58224052646501250590265632\n";
    let basis = "{z2 -> zeta(2), l2 -> log(2)^2}";
    let output = pipe(&["fit", "-", "--basis", basis], table);
    assert!(output.stdout.starts_with("Z(2,-1) = z2/2 - l2/2\n"));
    assert!(!output.stderr.contains("read as"), "{}", output.stderr);
}
