//! Formulas and doubles on the command line: `eval`, `verify`, `pslq`, `algdep` and `identify`.

use super::*;
use serde_json::json;

fn answer(arguments: &[&str]) -> Value {
    run(&[arguments, &["--json"]].concat()).json()
}

#[test]
fn eval_and_polylog_take_formulas() {
    assert_eq!(
        json(&["eval", "-log(-1)", "--digits", "6"]),
        json!({"re": "0", "im": "-3.14159", "read_as": "-log(-1)"})
    );
    assert_eq!(
        json(&["polylog", "2.0", "1/phi"])["re"],
        json(&["eval", "pi^2/10 - log(phi)^2"])["re"]
    );
    run(&["eval", "9^9^9^9"]).assert_refused("too large");
    run(&["polylog", "2.5", "0.5"]).assert_refused("the order must be an integer");
    let zero = run(&["eval", "sqrt(2)^2 - 2"]);
    assert!(zero.code == Some(3) && zero.stderr.contains("cannot be told from zero"));
}

#[test]
fn verify_judges_any_equation() {
    let verdict = json(&["verify", "Li(2,1/2) = pi^2/12 - log(2)^2/2"]);
    assert!(verdict["holds"] == true && verdict["places"].as_i64() >= Some(1000));
    for wrong in [
        "pi = 355/113",
        "1 + exp(-3000) = 1",
        "i = i + 10^-900*i",
        "-1 = 1",
    ] {
        assert_eq!(run(&["verify", wrong]).code, Some(1), "{wrong}");
    }
    assert!(
        run(&["verify", "(1 + i)^2 = 2i"])
            .stdout
            .contains("holds exactly")
    );
    let file = pipe(
        &["verify", "-", "--json"],
        "# two\nzeta(2) = pi^2/6\nzeta(3) = pi^3/26\n",
    )
    .json();
    assert_eq!(
        [&file["equations"][0]["holds"], &file["holds"]],
        [true, false]
    );
}

#[test]
fn verify_reads_what_climb_and_relations_print() {
    let printed = |arguments: &[&str]| {
        let text = run(arguments).stdout;
        let block = text
            .lines()
            .skip_while(|line| !line.contains("Result:") && !line.contains("a = root"));
        block
            .filter(|line| line.starts_with("  "))
            .collect::<Vec<_>>()
            .join("\n")
    };
    for (arguments, count) in [
        (&["climb", "golden"][..], 1),
        (
            &["climb", "x^2 - x - 1", "--order", "3", "--form", "rogers"],
            5,
        ),
        (&["relations", "plastic"], 12),
    ] {
        let verdict = pipe(&["verify", "-", "--json"], printed(arguments)).json();
        assert_eq!(verdict["holds"], true, "{arguments:?}");
        assert_eq!(verdict["equations"].as_array().unwrap().len(), count);
    }
}

#[test]
fn a_candidate_is_not_a_finding() {
    let weak = run(&["algdep", "1.414213562", "--degree", "2"]);
    assert!(
        weak.code == Some(1) && weak.stdout.contains("x^2 - 2") && weak.stdout.contains("weak")
    );
    // Li_2(1/2), with twelve wrong digits after the first 56.
    let right = json(&["eval", "Li(2, 1/2)", "--digits", "56"]);
    let quadrature = format!("{}271828182845", right["re"].as_str().unwrap());
    let search = ["pslq", &quadrature, "pi^2", "log(2)^2"];
    let none = answer(&search);
    assert_eq!(
        (&none["status"], &none["candidate"]["digits"]),
        (&json!("none"), &json!(56))
    );
    assert!(run(&search).stdout.contains("--digits 56"));
    let found = json(&[&search[..], &["--digits", "56"]].concat());
    assert_eq!(found["relation"], none["candidate"]["relation"]);
    assert_eq!(found["formula"], "x1 = pi^2/12 - log(2)^2/2");
    // The square of the polynomial has a far smaller value, and is not the candidate.
    let sloppy = answer(&[
        "algdep",
        "1.41421356237309504880777777777777777777",
        "--degree",
        "6",
    ]);
    assert_eq!(sloppy["candidate"]["relation"], json!(["-2", "0", "1"]));
}

#[test]
fn stated_errors_and_complex_numbers_are_read() {
    for text in [
        "1.41421356237310 +/- 1e-14",
        "[1.414213562373095 +/- 4.89e-17]",
        "1.41421356237309...",
        "1.414213562373095?",
        "1, 4, 1, 4, 2, 1, 3, 5, 6, 2, 3, 7, 3, 0, 9\nOFFSET\n1,2",
        "-1.4142135623730951",
    ] {
        assert_eq!(
            json(&["algdep", text, "--degree", "2"])["formula"],
            "x^2 - 2",
            "{text}"
        );
    }
    for text in [
        "0.5 + 0.866025403784439*I",
        "(0.5000000000000001+0.8660254037844386j)",
        "exp(-i*pi/3)",
    ] {
        assert_eq!(
            json(&["algdep", text, "--degree", "6"])["formula"],
            "x^2 - x + 1",
            "{text}"
        );
    }
    assert_eq!(
        json(&["algdep", "1/2 + 3i", "--degree", "3"])["exact"],
        true
    );
    // The real parts alone have the shorter relation [1, 0, -1].
    assert_eq!(
        json(&["pslq", "log(1+i)", "-i*pi", "log(2)/2"])["relation"],
        json!(["4", "1", "-4"])
    );
}

#[test]
fn further_relations_are_announced() {
    let t = json(&["eval", "pi^4/7 - 3*zeta(3)*log(2)"]);
    let search = [
        "pslq",
        t["re"].as_str().unwrap(),
        "pi^4",
        "zeta(4)",
        "zeta(3)*log(2)",
    ];
    let text = run(&search).stdout;
    assert!(
        text.contains("more than one relation") && text.contains("x1 = "),
        "{text}"
    );
    let all = json(&[&search[..], &["--all"]].concat());
    assert_eq!(all["relations"].as_array().unwrap().len(), 2);
}

#[test]
fn nothing_is_proved_on_a_guess() {
    let long = "1.41421356237309504880168872420969807857";
    let none = answer(&["pslq", "3.14159265", "1.00000000", long]);
    assert!(none["status"] == "none" && none["assumed"].as_array().unwrap().len() == 1);
    assert_eq!(answer(&["pslq", "0.5", "1.0", long])["status"], "none");
    let equal = json(&["pslq", "0.5", "1/2", long]);
    assert!(equal["relation"] == json!(["1", "-1", "0"]) && equal["exact"] == false);
    // A longer decimal may be exact too, if that leads to a relation with evidence.
    let sum = json(&["eval", "sqrt(2) + 1.23457"]);
    let found = json(&["pslq", sum["re"].as_str().unwrap(), "1.23457", "sqrt(2)"]);
    assert_eq!(found["relation"], json!(["1", "-1", "-1"]));
    assert_eq!(json(&["pslq", "1/2", "2^-3"])["exact"], true);
}

#[test]
fn formulas_alone_get_the_precision_that_they_need() {
    let item = "(10^400 + 1)*pi/(10^399 + 3) + e/7^400";
    assert_eq!(json(&["pslq", item, "pi", "e"])["status"], "found");
    assert_eq!(
        answer(&["pslq", item, "pi", "e", "--digits", "900"])["status"],
        "none"
    );
    assert_eq!(
        pipe(&["pslq", "--json"], "pi\natan(1)\n").json()["relation"],
        json!(["1", "-4"])
    );
}

#[test]
fn from_a_pasted_number_to_a_verified_equation() {
    let number = json(&["eval", "Li(3, 1/2)"]);
    let found = json(&["identify", number["re"].as_str().unwrap()]);
    let equation = format!("Li(3, 1/2) = {}", found["formula"].as_str().unwrap());
    assert_eq!(json(&["verify", &equation])["holds"], true);
    assert_eq!(
        run(&["identify", "0.73908513321516064165531208767387340401"]).code,
        Some(1)
    );
    run(&["identify", "1.5", "--over", "pi, e", "--weight", "2"])
        .assert_refused("`e` has no weight");
}
