//! The user's files: none is lost or misread, and none commands the terminal.

use super::*;
use std::fs;

const EQUATION: &str = "Li(2,-1) = -pi^2/12\n";

#[test]
fn no_output_replaces_an_input_under_any_name() {
    let folder = tempfile::tempdir().unwrap();
    let inputs = [
        ("eq", EQUATION),
        ("points", "1/2\n"),
        ("survey.csv", "polynomial\ngolden\n"),
    ];
    for (name, content) in inputs {
        fs::write(folder.path().join(name), content).unwrap();
    }
    let links =
        "mkdir sub; ln -s eq soft; ln eq hard; ln -s . here; ln -s ../points sub/survey.json";
    shell(folder.path(), links);
    let before = files(folder.path());
    for command in [
        "prove eq --output eq",
        "prove eq --output sub/../eq",
        "prove eq --output soft",
        "prove soft --output here/eq",
        "prove eq --output hard",
        "prove - --output eq < eq",
        "identities points --output ./points",
        "identities 1/3 @points --output points",
        "identities --output points < points",
        "survey survey.csv --out .",
        "survey - --out here --shard 1/2 < survey.csv",
        "survey points --out sub",
        "survey survey.csv --plot survey.csv",
    ] {
        shell(folder.path(), &format!("polyladder {command}")).assert_refused("it is the input");
    }
    for (name, content) in inputs {
        assert_eq!(
            fs::read_to_string(folder.path().join(name)).unwrap(),
            content
        );
    }
    assert_eq!(files(folder.path()), before);
}

#[test]
fn a_file_of_proofs_may_replace_itself() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("eq"), EQUATION).unwrap();
    let script =
        "polyladder prove eq --output p && polyladder prove p --output p && polyladder verify p";
    assert_eq!(shell(folder.path(), script).code, Some(0));
}

#[test]
fn a_read_only_file_stays_and_two_results_share_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let kept = "echo kept > survey.json; chmod a-w survey.json; ln -s new link";
    shell(folder.path(), kept);
    for (command, cause) in [
        ("climb golden --output survey.json", "read-only"),
        ("climb golden --plot survey.json", "read-only"),
        ("survey - --out .", "read-only"),
        ("climb golden --output new --plot ./link", "same file"),
        ("survey - --out d --plot d/../d/survey.csv", "same file"),
        ("climb golden --output new/", "a folder"),
    ] {
        shell(
            folder.path(),
            &format!("echo golden | polyladder {command}"),
        )
        .assert_refused(cause);
    }
    assert_eq!(shell(folder.path(), "cat survey.json new").stdout, "kept\n");
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    let line = "x\u{8}\u{7}\u{9b}2J\u{7f}\u{202e} = 1";
    let key = r#"{"format": "polyladder/1", "\u001b]0;title\u0007": 1}"#;
    for (arguments, input) in [
        (&["verify", "-"][..], line),
        (&["verify", "-"], key),
        (&["eval", "@-"], line),
        (&["pslq"], "1\n2\u{9b}\u{7}"),
        (&["survey", "-"], line),
        (&["survey", "-", "--format", "csv"], line),
        (&["survey", "-", "--json"], line),
    ] {
        let output = pipe(arguments, input);
        let shown = output.stdout + &output.stderr;
        let is_command = |c: char| c.is_control() && c != '\n' || c == '\u{202e}';
        assert!(
            output.code == Some(2) && !shown.contains(is_command),
            "{shown:?}"
        );
    }
    assert_eq!(
        pipe(&["survey", "-", "--json"], line).json()[0]["input"],
        line
    );
}

#[test]
fn a_label_or_an_index_changes_no_answer() {
    let labelled = pipe(
        &["pslq", "--json"],
        "result: 1.2020569031595942853997\nzeta(3)\npi^3",
    );
    assert_eq!(
        labelled.json()["relation"],
        serde_json::json!(["1", "-1", "0"])
    );
    for (arguments, column) in [
        (
            &["pslq", "--json"][..],
            [
                "0.5822405264650125",
                "9.869604401089358",
                "0.4804530139182014",
            ],
        ),
        (
            &["identities", "--order", "2", "--format", "gp"],
            ["1/2", "1/3", "1/9"],
        ),
    ] {
        let bare = pipe(arguments, column.join("\n"));
        assert_eq!(bare.code, Some(0));
        let [a, b, c] = column;
        for table in [
            format!(",value\n0,{a}\n1,{b}\n2,{c}\n"),
            format!("\"\",\"x\"\r\n\"1\",\"{a}\"\r\n\"2\",\"{b}\"\r\n\"3\",\"{c}\"\r\n"),
        ] {
            assert_eq!(pipe(arguments, table).stdout, bare.stdout);
        }
    }
}
