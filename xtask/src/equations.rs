//! `cargo xtask equations`: the functional equations that `polylog-proof` includes.

use crate::workspace::{self, root, shell};
use anyhow::{Result, ensure};
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::Path;

const STORED: &str = "crates/polylog-proof/src/equations";

pub(crate) fn run(check: bool) -> Result<()> {
    let (stored, fresh) = (root().join(STORED), shell().create_temp_dir()?);
    // With the command's package beside it, the dependencies keep the features that they were built with.
    let cargo = workspace::cargo()?.args(["build", "--package", "polylog-proof"]);
    let program = workspace::build_with(cargo, ["--example", "equations"], &[])?;
    let folder = if check { fresh.path() } else { &stored };
    shell().cmd(program).arg(folder).quiet().run()?;
    ensure!(
        texts(folder)? == texts(&stored)?,
        "{STORED} is out of date; run `cargo xtask equations`"
    );
    Ok(())
}

/// The text files of a folder, by name.
fn texts(folder: &Path) -> Result<BTreeMap<OsString, String>> {
    let mut texts = BTreeMap::new();
    for entry in std::fs::read_dir(folder)? {
        let entry = entry?;
        if entry
            .path()
            .extension()
            .is_some_and(|ending| ending == "txt")
        {
            texts.insert(entry.file_name(), shell().read_file(entry.path())?);
        }
    }
    Ok(texts)
}
