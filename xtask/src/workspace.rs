//! Paths, cargo, and the built command.

use crate::prerequisites;
use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::path::{Path, PathBuf};
use xshell::{Cmd, Shell, cmd};

pub(crate) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .expect("xtask lies in the workspace")
}

/// Its commands run at the top of the workspace.
pub(crate) fn shell() -> &'static Shell {
    thread_local! {
        static SHELL: &'static Shell = {
            let shell = Shell::new().expect("the current folder exists");
            shell.change_dir(root());
            Box::leak(Box::new(shell))
        };
    }
    SHELL.with(|shell| *shell)
}

/// A folder under `target/`, created if need be.
pub(crate) fn output_folder(name: &str) -> Result<PathBuf> {
    Ok(shell().create_dir(root().join("target").join(name))?)
}

/// GMP's `configure` would fail with a message that does not name the cause.
fn check_build_folder(folder: &Path) -> Result<()> {
    ensure!(
        !folder.to_string_lossy().contains(char::is_whitespace),
        "GMP cannot be built in {}, because the path has a space in it. Move the checkout, or set \
         CARGO_TARGET_DIR to a folder without one.",
        folder.display()
    );
    Ok(())
}

/// Cargo in the workspace, once it has all that it needs to build GMP.
pub(crate) fn cargo() -> Result<Cmd<'static>> {
    let target =
        std::env::var_os("CARGO_TARGET_DIR").map_or(root().join("target"), |to| root().join(to));
    check_build_folder(&target)?;
    prerequisites::ensure(&prerequisites::FOR_GMP)?;
    let cargo = std::env::var_os("CARGO").unwrap_or("cargo".into());
    Ok(without_xtask(shell().cmd(cargo).quiet()))
}

/// Removes the variables that describe xtask. Left set, they make build scripts run again.
pub(crate) fn without_xtask(command: Cmd<'_>) -> Cmd<'_> {
    let describes_xtask = |name: &std::ffi::OsString| {
        let name = name.to_string_lossy();
        name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_")
    };
    let names = std::env::vars_os().map(|(name, _)| name);
    names.filter(describes_xtask).fold(command, Cmd::env_remove)
}

/// Builds one target of the command's package in release mode, and returns its path.
pub(crate) fn build(cargo: Cmd<'_>, kind: &str, name: &str) -> Result<PathBuf> {
    build_with(cargo.arg("build"), [kind, name], &[])
}

/// The same for a `cargo build` or a `cargo rustc`, with `last` at the end of its arguments.
pub(crate) fn build_with(
    cargo: Cmd<'_>,
    [kind, name]: [&str; 2],
    last: &[String],
) -> Result<PathBuf> {
    let messages = cargo
        .args(["--release", "--locked", "--package", "polyladder"])
        .args(["--message-format=json-render-diagnostics", kind, name])
        .args(last)
        .read()?;
    let mut messages = messages
        .lines()
        .filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let executable = messages.find_map(|message| {
        message["executable"]
            .as_str()
            .filter(|_| message["target"]["name"] == name)
            .map(PathBuf::from)
    });
    executable.with_context(|| format!("cargo built no `{name}`"))
}

/// The `polyladder` program.
pub(crate) struct Polyladder {
    pub path: PathBuf,
}

/// For the first build and for the tests.
const QUICK_BUILD: [&str; 3] = [
    // It takes as long to optimise as all else takes to compile.
    "profile.release.package.ecm.opt-level=0",
    // Inlining between the parts of each crate is a fifth of the build.
    "profile.release.lto='off'",
    // Its kernels need that inlining, so it is one part.
    "profile.release.package.polylog-mp.codegen-units=1",
];

fn quick_cargo() -> Result<Cmd<'static>> {
    let settings = QUICK_BUILD.iter().flat_map(|setting| ["--config", setting]);
    Ok(cargo()?.args(settings))
}

/// Our crates in which a climb and its check spend no time.
const BESIDE_THE_CLIMB: [&str; 6] = [
    "closed-forms",
    "dilog-proof",
    "formula-mp",
    "number-field",
    "polyladder",
    "polylog-proof",
];

/// Crates with vector kernels. Debug assertions would check the alignment of every load in them, and halve their speed.
const WITH_KERNELS: [&str; 3] = ["polylog-mp", "pslq-engine", "simd-lanes"];

/// Runs the tests in the release profile, with the checks of the debug profile in our own crates.
pub(crate) fn test(arguments: &[&str]) -> Result<()> {
    let mut checked = quick_cargo()?;
    for entry in std::fs::read_dir(root().join("crates"))? {
        let name = entry?.file_name().display().to_string();
        for setting in [
            format!("debug-assertions={}", !WITH_KERNELS.contains(&&*name)),
            "overflow-checks=true".to_owned(),
            // The command only passes work on to the libraries.
            format!("opt-level={}", u8::from(name != "polyladder")),
        ] {
            let setting = format!("profile.release.package.{name}.{setting}");
            checked = checked.args(["--config", &setting]);
        }
    }
    // The Python package's tests are in Python. Those of xtask stand apart, since its dependencies
    // would change the features of `ecm`'s, and so have that compiled again.
    checked
        .args(["test", "--release", "--workspace", "--locked"])
        .args(["--exclude", "polyladder-py", "--exclude", "xtask"])
        .args(arguments)
        .run()?;
    if arguments.is_empty() {
        let own = [
            "test",
            "--locked",
            "--profile",
            "xtask",
            "--package",
            "xtask",
        ];
        cargo()?.args(own).run()?;
    }
    Ok(())
}

impl Polyladder {
    /// The same program, with the climb and the check at nearly full speed, and all else slower.
    pub(crate) fn build_quickly() -> Result<Self> {
        let mut cargo = quick_cargo()?;
        for package in BESIDE_THE_CLIMB {
            let setting = format!("profile.release.package.{package}.opt-level=0");
            cargo = cargo.args(["--config", &setting]);
        }
        Ok(Self {
            path: build(cargo, "--bin", "polyladder")?,
        })
    }

    pub(crate) fn build() -> Result<Self> {
        Ok(Self {
            path: build(cargo()?, "--bin", "polyladder")?,
        })
    }

    pub(crate) fn command(&self, arguments: &[&str]) -> Cmd<'static> {
        let program = &self.path;
        cmd!(shell(), "{program} {arguments...}").quiet()
    }

    pub(crate) fn json(&self, arguments: &[&str]) -> Result<Value> {
        let text = self.command(arguments).arg("--json").read()?;
        Ok(serde_json::from_str(&text)?)
    }
}

/// A path as an argument.
pub(crate) fn argument(path: &Path) -> Result<&str> {
    path.to_str()
        .with_context(|| format!("{} is not valid Unicode", path.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_space_in_the_path_is_named() {
        let error = check_build_folder(Path::new("/My Projects/target")).unwrap_err();
        assert!(error.to_string().contains("has a space"));
        assert!(check_build_folder(Path::new("/projects/target")).is_ok());
    }
}
