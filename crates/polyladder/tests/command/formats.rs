//! The stored sample of each released format must open for ever.

use super::*;
use std::fs;

fn copy_files(from: impl AsRef<Path>, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for path in files(from) {
        fs::copy(&path, to.join(path.file_name().unwrap())).unwrap();
    }
}

#[test]
fn ladder_files_of_version_one() {
    let ladders = files(fixture("ladders"));
    assert!(
        ladders.len() == 5
            && ladders
                .iter()
                .all(|path| json(&["verify", text(path), "--digits", "2000"])["holds"] == true)
    );
}

#[test]
fn checkpoints_of_version_one() {
    let folder = tempfile::tempdir().unwrap();
    copy_files(fixture("formats/checkpoint-1"), folder.path());
    let (ladder, numbers, number) = (
        fixture("ladders/golden9.json"),
        fixture("formats/numbers.txt"),
        fixture("formats/number.txt"),
    );
    for command in [
        &["climb", "plastic"][..],
        &["verify", &ladder, "--digits", "20000"],
        &["pslq", &numbers],
        &["algdep", &number, "--degree", "4"],
    ] {
        let resumed = run(&[command, &["--json", "--checkpoint", text(folder.path())]].concat());
        assert!(
            resumed.stderr.contains("resuming from"),
            "{command:?}: {}",
            resumed.stderr
        );
        assert_eq!(resumed.json(), json(command));
    }
}

#[test]
fn a_survey_folder_of_version_one() {
    let folder = tempfile::tempdir().unwrap();
    for part in ["fields", "ladders"] {
        copy_files(
            fixture(&format!("formats/survey-1/{part}")),
            &folder.path().join(part),
        );
    }
    let output = pipe(
        &["survey", "-", "--json", "-v", "--out", text(folder.path())],
        "golden\nx^2 - x - 1",
    );
    assert!(!output.stderr.contains("climb{"), "{}", output.stderr);
    let mut expected = read_json(fixture("formats/survey-1/survey.json"));
    for row in expected.as_array_mut().unwrap() {
        row["complete"] = true.into();
    }
    assert_eq!(output.json(), expected);
}

#[test]
fn identities_of_version_one() {
    let verdict = json(&["verify", &fixture("formats/identities-1.json")]);
    assert!(verdict["holds"] == true && verdict["equations"].as_array().unwrap().len() == 1);
}

#[test]
fn a_checkpoint_of_identities() {
    let folder = tempfile::tempdir().unwrap();
    copy_files(fixture("formats/identities-checkpoint-1"), folder.path());
    let command = ["climb", "x^2-2", "--twist", "8"];
    let resumed = run(&[
        &command[..],
        &["--json", "--checkpoint", text(folder.path())],
    ]
    .concat());
    assert!(
        resumed.stderr.contains("resuming from"),
        "{}",
        resumed.stderr
    );
    // The bound is that of the stored rung, whatever digits it would be given today.
    let mut expected = json(&command);
    expected["bound"]["norm"] = "4935720671850321883586101248".into();
    assert_eq!(resumed.json(), expected);
}
