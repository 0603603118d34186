//! `identify` with the user's own constants, and its formats.

use super::*;

/// 3 ζ(5, 3)/7 − ζ(3) + 2 ζ(5).
const NUMBER: &str = "0.887959038406365943267837718099901165987433254984";
const CONSTANTS: &str = "\
z53 = 0.037707672984847544011304782293659914822601319415278
MZV[3] = 1.2020569031595942853997381615114499907649862923405
z5 = zeta(5)
";
const ANSWER: &str = "3*z53/7 - MZV[3] + 2*z5";

#[test]
fn constants_come_from_a_file_or_a_list_with_their_labels() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("basis.txt");
    std::fs::write(&path, CONSTANTS).unwrap();
    let path = path.to_str().unwrap();
    let list = CONSTANTS.trim().replace('\n', ", ");
    for over in [path, &format!("@{path}"), &format!("pi, @{path}"), &list] {
        let output = run(&["identify", NUMBER, "--over", over]);
        assert_eq!(output.stdout.lines().next(), Some(ANSWER), "{over}");
        assert_eq!(output.stderr, "");
    }
    assert_eq!(
        json(&["identify", NUMBER, "--over", path])["formula"],
        ANSWER
    );
    run(&["identify", NUMBER, "--over", "missing.txt"]).assert_refused("cannot read missing.txt");
    run(&["identify", NUMBER, "--over", "a = pi, a = e"]).assert_refused("two constants");
}

#[test]
fn labels_reach_the_other_formats() {
    for (format, expected) in [
        (
            "latex",
            "x = \\frac{3}{7}\\,z_{53} - \\mathit{MZV}[3] + 2\\,z_{5}",
        ),
        ("gp", "(3*z53/7 - MZV_3 + 2*z5) - x"),
    ] {
        let arguments = ["identify", NUMBER, "--over", "-", "--format", format];
        let written = pipe(&arguments, CONSTANTS).stdout;
        assert!(written.contains(expected), "{written}");
    }
}

#[test]
fn a_constant_that_is_too_short_leaves_the_answer_undecided() {
    let output = run(&["identify", NUMBER, "--over", "0.03770767, zeta(3), zeta(5)"]);
    assert_eq!(output.code, Some(3));
    assert!(output.stdout.contains("constant 1 has only 7 digits"));
}

#[test]
fn wrong_digits_are_told_from_weak_evidence() {
    let start = "0.4487989505128276054946633404685004120281670570535";
    let last_wrong = json(&["identify", &format!("{start}1"), "--over", "pi"]);
    assert_eq!(last_wrong["formula"], "pi/7");
    assert_eq!(last_wrong["holds_to"], 49);
    let output = run(&["identify", &format!("{start}1111111"), "--over", "pi"]);
    assert_eq!(output.code, Some(1));
    assert!(output.stdout.contains("--digits 48") && !output.stdout.contains("weak"));
}
