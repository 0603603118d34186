//! Finding and installing the programs that a task needs.

use crate::workspace::shell;
use anyhow::{Context, Result, bail, ensure};
use std::io::IsTerminal;
use xshell::cmd;

/// Without these, GMP's build script dies in a panic.
pub(crate) const FOR_GMP: [&str; 3] = ["cc", "make", "m4"];

struct Manager {
    program: &'static str,
    /// Run first, on a system that may never have fetched its lists.
    refresh: Option<&'static str>,
    install: &'static str,
    /// The programs whose package has another name.
    packages: &'static [(&'static str, &'static str)],
}

const RPM_PACKAGES: &[(&str, &str)] = &[
    ("cc", "gcc diffutils"),
    ("c++", "gcc-c++"),
    ("gp", "pari-gp"),
    ("pdflatex", "texlive-latex"),
];

const MANAGERS: [Manager; 6] = [
    Manager {
        program: "apt-get",
        refresh: Some("update"),
        install: "install -y --no-install-recommends",
        packages: &[
            ("cc", "gcc libc6-dev"),
            ("c++", "g++"),
            ("gp", "pari-gp"),
            ("pdflatex", "texlive-latex-base"),
            ("python3", "python3-venv"),
        ],
    },
    Manager {
        program: "dnf",
        refresh: None,
        install: "install -y",
        packages: RPM_PACKAGES,
    },
    Manager {
        program: "zypper",
        refresh: None,
        install: "install -y",
        packages: RPM_PACKAGES,
    },
    Manager {
        program: "pacman",
        refresh: None,
        install: "-S --needed --noconfirm",
        packages: &[
            ("cc", "gcc diffutils"),
            ("c++", "gcc"),
            ("gp", "pari"),
            ("pdflatex", "texlive-latex"),
            ("python3", "python"),
        ],
    },
    Manager {
        program: "apk",
        refresh: None,
        install: "add",
        packages: &[
            ("cc", "gcc musl-dev"),
            ("c++", "g++"),
            ("gp", "pari"),
            ("pdflatex", "texlive"),
        ],
    },
    Manager {
        program: "brew",
        refresh: None,
        install: "install",
        packages: &[
            ("cc", "gcc"),
            ("c++", "gcc"),
            ("gp", "pari"),
            ("pdflatex", "texlive"),
            ("time", "gnu-time"),
        ],
    },
];

impl Manager {
    /// The commands that install these programs, each as its words.
    fn commands(&self, programs: &[&str], as_root: bool) -> Vec<Vec<String>> {
        let package = |program: &str| {
            self.packages
                .iter()
                .find(|(name, _)| *name == program)
                .map_or(program, |(_, package)| package)
                .to_owned()
        };
        let install = [self.install.to_owned()]
            .into_iter()
            .chain(programs.iter().map(|program| package(program)))
            .collect::<Vec<_>>()
            .join(" ");
        let sudo = if as_root || self.program == "brew" {
            ""
        } else {
            "sudo"
        };
        let words = |action: &str| {
            format!("{sudo} {} {action}", self.program)
                .split_whitespace()
                .map(str::to_owned)
                .collect()
        };
        self.refresh
            .into_iter()
            .chain([install.as_str()])
            .map(words)
            .collect()
    }
}

/// As root, installs what is missing. Otherwise asks first, or says what to run.
pub(crate) fn ensure(programs: &[&str]) -> Result<()> {
    let missing: Vec<&str> = programs
        .iter()
        .copied()
        .filter(|program| !is_on_path(program))
        .collect();
    if missing.is_empty() {
        Ok(())
    } else {
        install(&missing)
    }
}

/// The name under which GNU's `time` runs. BSD's, which macOS has, lacks its options.
pub(crate) fn gnu_time() -> Result<&'static str> {
    let find = || {
        ["time", "gtime"]
            .into_iter()
            .find(|name| cmd!(shell(), "{name} -f %M true").output().is_ok())
    };
    if find().is_none() {
        install(&["time"])?;
    }
    find().context("GNU time is needed, as `time` or `gtime`")
}

/// Installs the packages of these programs, whether or not some program of that name is there.
pub(crate) fn install(missing: &[&str]) -> Result<()> {
    let names = missing.join(", ");
    let Some(manager) = MANAGERS.iter().find(|manager| is_on_path(manager.program)) else {
        bail!(
            "missing: {names}. No known package manager was found, so please install that by hand"
        );
    };
    let as_root = cmd!(shell(), "id -u").read().is_ok_and(|id| id == "0");
    let commands = manager.commands(missing, as_root);
    let line = commands
        .iter()
        .map(|words| words.join(" "))
        .collect::<Vec<_>>()
        .join(" && ");
    if !as_root && !user_agrees(&format!("Missing: {names}. Run `{line}` now? [y/N] ")) {
        bail!("missing: {names}. Install that with\n\n    {line}");
    }
    eprintln!("Missing: {names}. Installing with `{line}`");
    for (i, words) in commands.iter().enumerate() {
        // The standard output is for the task's own result.
        let to_stderr = r#"exec "$@" >&2"#;
        let result = cmd!(shell(), "sh -c {to_stderr} sh {words...}")
            .env("DEBIAN_FRONTEND", "noninteractive")
            .quiet()
            .run();
        // A refresh fails if any one source is down, and the lists may be good enough as they are.
        if i + 1 == commands.len() {
            result?;
        }
    }
    ensure!(
        missing
            .iter()
            .all(|program| *program == "time" || is_on_path(program)),
        "after `{line}`, one of {names} is still not on the PATH"
    );
    Ok(())
}

fn is_on_path(program: &str) -> bool {
    let name = format!("{program}{}", std::env::consts::EXE_SUFFIX);
    std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default())
        .any(|folder| folder.join(&name).is_file())
}

fn user_agrees(question: &str) -> bool {
    if !std::io::stdin().is_terminal() {
        return false;
    }
    eprint!("{question}");
    let mut answer = String::new();
    std::io::stdin().read_line(&mut answer).is_ok()
        && ["y", "yes"].contains(&answer.trim().to_lowercase().as_str())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_plain_user_is_given_sudo() {
        let lines = |as_root| {
            MANAGERS[0]
                .commands(&["m4", "gp"], as_root)
                .iter()
                .map(|words| words.join(" "))
                .collect::<Vec<_>>()
        };
        assert_eq!(
            lines(true),
            [
                "apt-get update",
                "apt-get install -y --no-install-recommends m4 pari-gp"
            ]
        );
        assert!(
            lines(false)
                .iter()
                .all(|line| line.starts_with("sudo apt-get"))
        );
    }
}
