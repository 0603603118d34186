//! `cargo xtask wheel` and `sdist`: one abi3 wheel, with GMP inside, and the source archive.

use crate::workspace::{self, shell};
use crate::{portable, prerequisites};
use anyhow::{Context, Result};
use std::path::PathBuf;
use xshell::cmd;

/// Builds the wheel, and returns its path.
pub(crate) fn build() -> Result<PathBuf> {
    prerequisites::ensure(&prerequisites::FOR_GMP)?;
    let mut arguments = vec!["--release".to_owned(), "--locked".to_owned()];
    if portable::APPLIES {
        let tag = portable::GLIBC.replace('.', "_");
        arguments.push(format!("--compatibility=manylinux_{tag}"));
    }
    arguments.extend(portable::linker_arguments()?);
    maturin("build", "wheels", &arguments)
}

/// Packs the source archive, and returns its path.
pub(crate) fn source() -> Result<PathBuf> {
    maturin("sdist", "sdist", &[])
}

fn maturin(task: &str, folder: &str, arguments: &[String]) -> Result<PathBuf> {
    let folder = workspace::output_folder(folder)?;
    std::fs::remove_dir_all(&folder)?;
    let maturin = portable::tools()?.with_file_name("maturin");
    let _package = shell().push_dir("crates/polyladder-py");
    let command = cmd!(shell(), "{maturin} {task} --out {folder} {arguments...}");
    workspace::without_xtask(command).quiet().run()?;
    let file = std::fs::read_dir(folder)?.next();
    Ok(file.context("maturin made no file")??.path())
}
