//! Linking for old Linux systems.
//!
//! A program needs the newest version of glibc that its linker saw. Zig's linker can stand in for any
//! version, and maturin drives it. Only the last link goes that way, so the machine code is that of every
//! other build.

use crate::workspace::{self, argument, shell};
use anyhow::Result;
use std::env::consts::ARCH;
use std::path::PathBuf;
use xshell::cmd;

/// That of Red Hat Enterprise Linux 8.
pub(crate) const GLIBC: &str = "2.28";
pub(crate) const APPLIES: bool = cfg!(all(target_os = "linux", target_env = "gnu"));

/// The interpreter of an environment with maturin, Zig and auditwheel.
pub(crate) fn tools() -> Result<PathBuf> {
    crate::python::environment("wheel", "xtask/wheel-requirements.txt")
}

/// The last arguments of `cargo rustc` or of `maturin build`.
pub(crate) fn linker_arguments() -> Result<Vec<String>> {
    if !APPLIES {
        return Ok(Vec::new());
    }
    let python = tools()?;
    let script = workspace::output_folder("wheel")?.join(format!("link-for-glibc-{GLIBC}"));
    std::fs::write(
        &script,
        format!(
            "#!/bin/sh\nexport CARGO_ZIGBUILD_PYTHON_PATH='{}'\n\
             exec '{}' zig cc -- -target {ARCH}-linux-gnu.{GLIBC} \"$@\"\n",
            argument(&python)?,
            argument(&python.with_file_name("maturin"))?,
        ),
    )?;
    cmd!(shell(), "chmod +x {script}").quiet().run()?;
    Ok(vec![
        "--".into(),
        format!("-Clinker={}", argument(&script)?),
    ])
}
