//! The built command, run as a user runs it.

#[cfg(unix)]
mod checkpoints;
mod climb;
#[cfg(target_os = "linux")]
mod files;
mod fit;
mod formats;
mod formulas;
mod higher_proofs;
mod identify;
mod identities;
mod names;
mod numbers;
mod proofs;
mod range;
mod read_as;
mod refusals;
mod survey;
mod verdicts;

use serde_json::Value;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const PROGRAM: &str = env!("CARGO_BIN_EXE_polyladder");

struct Output {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Output {
    #[track_caller]
    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("no JSON: {}", self.stderr))
    }

    #[track_caller]
    fn assert_refused(&self, cause: &str) {
        assert!(
            self.code == Some(2) && self.stderr.contains(cause),
            "expected `{cause}`, got {:?}: {}",
            self.code,
            self.stderr
        );
    }
}

fn finish(command: &mut Command, input: &[u8]) -> Output {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A refusal may come before the input is read.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Output {
        code: output.status.code(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

fn pipe(arguments: &[&str], input: impl AsRef<[u8]>) -> Output {
    finish(Command::new(PROGRAM).args(arguments), input.as_ref())
}

fn run(arguments: &[&str]) -> Output {
    pipe(arguments, "")
}

/// The JSON output of a command that must succeed.
#[track_caller]
fn json(arguments: &[&str]) -> Value {
    let output = run(&[arguments, &["--json"]].concat());
    assert_eq!(output.code, Some(0), "{arguments:?}: {}", output.stderr);
    output.json()
}

/// Runs a shell script in `folder`, with the program on the PATH.
#[cfg(unix)]
fn shell(folder: &Path, script: &str) -> Output {
    let path = format!(
        "{}:{}",
        Path::new(PROGRAM).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    finish(
        Command::new("sh")
            .args(["-c", script])
            .current_dir(folder)
            .env("PATH", path),
        b"",
    )
}

fn fixture(name: &str) -> String {
    format!("{}/../../fixtures/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn read_json(path: impl AsRef<Path>) -> Value {
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

/// The files of a folder by name, without unfinished ones.
fn files(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder)
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap());
    let mut paths: Vec<_> = entries
        .filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'))
        .map(|entry| entry.path())
        .collect();
    paths.sort();
    paths
}

fn text(path: &Path) -> &str {
    path.to_str().unwrap()
}
