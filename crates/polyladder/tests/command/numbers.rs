//! `pslq`, `algdep`, `polylog` and `zeta`.

use super::*;
use serde_json::json;

const GOLDEN: &str = "1.6180339887498948482045868343656";

#[test]
fn a_relation_with_exact_and_short_entries() {
    for one in ["1", "1.0", "3/3"] {
        let output = pipe(
            &["pslq", "--json"],
            format!("{one}\n{GOLDEN}\n2.2360679774997896964091736687313"),
        );
        assert_eq!(
            (output.code, &output.json()["relation"]),
            (Some(0), &json!(["1", "-2", "1"]))
        );
    }
    let tiny = "2.236067977499789696409173668731276235441e-60\n4.472135954999579392818347337462552470881e-60";
    assert_eq!(
        pipe(&["pslq", "--json"], tiny).json()["relation"],
        json!(["2", "-1"])
    );
}

#[test]
fn none_comes_with_a_bound_and_a_reason() {
    let numbers = "1.414213562373095\n1.098612288668110\n0.5772156649015329\n";
    for (options, reason, bounds) in [
        (&[][..], "precision", 10_000..1_000_000),
        (&["--max-norm", "1e2"], "max-norm", 101..10_000),
    ] {
        let output = pipe(&[&["pslq", "--json"], options].concat(), numbers);
        let answer = output.json();
        assert!(output.code == Some(1) && answer["status"] == "none" && answer["reason"] == reason);
        assert!(
            bounds.contains(
                &answer["norm_bound"]
                    .as_str()
                    .unwrap()
                    .parse::<u64>()
                    .unwrap()
            )
        );
    }
}

#[test]
fn algdep_reads_a_file_from_windows() {
    let utf16: Vec<u8> = format!("\u{feff}{}\r\n", GOLDEN.replace('.', ","))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    assert_eq!(
        pipe(&["algdep", "--degree", "5", "--json"], &utf16).json()["relation"],
        json!(["-1", "-1", "1"])
    );
    assert!(
        pipe(&["algdep", "--degree", "5"], &utf16)
            .stdout
            .starts_with("x^2 - x - 1\n")
    );
    assert_eq!(pipe(&["algdep", "--degree", "1"], &utf16).code, Some(1));
}

#[test]
fn values_to_the_digits_asked_for() {
    // Li_2(2) = π²/4 − iπ log 2, and Li_−1(z) = z/(1 − z)².
    assert_eq!(
        json(&["polylog", "2", "2", "--digits", "12"]),
        json!({"re": "2.46740110027", "im": "-2.17758609030"})
    );
    assert_eq!(
        json(&["polylog", "-1", "-i", "--digits", "3"]),
        json!({"re": "-0.500", "im": "0"})
    );
    assert_eq!(
        run(&["zeta", "3", "--digits", "15"]).stdout,
        "1.20205690315959\n"
    );
    assert_eq!(
        pipe(
            &["polylog", "3", "@-", "--digits", "15"],
            "1.0\\\n00 # one\n"
        )
        .stdout,
        "1.20205690315959\n"
    );
}

#[test]
fn the_colours_of_gp_are_dropped() {
    let output = pipe(
        &["identify", "-"],
        "\x1b[0;35m0.27219826128795026631258611227970174341\x1b[0m\n",
    );
    assert!(
        output.stdout.starts_with("pi*log(2)/8\n"),
        "{}",
        output.stderr
    );
}

/// The electron's g − 2 at three loops, as PARI/GP computes it with 250 digits.
const THREE_LOOPS: &str = "1.1812414565872000062747539822128778533687893909321316689572001157864227446616652780\
    978562356576891103157003163930280961820508544896817115142815264437719114580643072516\
    26889200691255176158393802051279364105370803652268085519498756896772422670292942099";

#[test]
fn a_value_from_pari_that_is_off_in_its_last_place_is_found() {
    let basis =
        "1 pi^2 pi^2*log(2) zeta(3) pi^4 pi^2*log(2)^2 log(2)^4 Li(4,1/2) zeta(5) pi^2*zeta(3)";
    let request = Vec::from_iter(["pslq", THREE_LOOPS].into_iter().chain(basis.split(' ')));
    let answer = json(&request);
    assert_eq!(answer["holds_to"], 249);
    assert!(
        answer["formula"]
            .as_str()
            .unwrap()
            .starts_with("x1 = 28259/5184 + 17101*pi^2/810")
    );
    assert!(
        run(&request)
            .stdout
            .contains("It holds to 249 of the 250 digits given")
    );
}

#[test]
fn a_relation_is_written_for_latex_and_gp() {
    let file = "t = 0.5822405264650125\npi^2\nlog(2)^2";
    let [latex, gp] =
        ["latex", "gp"].map(|format| pipe(&["pslq", "--format", format], file).stdout);
    assert!(latex.contains("t = \\frac{\\pi^{2}}{12} - "), "{latex}");
    assert!(
        gp.contains("t = 0.5822405264650125;") && gp.contains("Pi^2/12"),
        "{gp}"
    );
    let none = run(&[
        "algdep", "pi", "--degree", "2", "--digits", "30", "--format", "gp",
    ]);
    assert!(none.code == Some(1) && none.stdout.lines().all(|line| line.starts_with("\\\\")));
}

#[test]
fn a_long_vector_of_mostly_zeros_is_left_out_of_the_text() {
    let numbers = [6, 2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    let file = numbers.map(|n| format!("log({n})\n")).concat();
    let text = pipe(&["pslq", "--digits", "60"], file).stdout;
    assert!(text.starts_with("log(6) = log(2) + log(3)\n"), "{text}");
}
