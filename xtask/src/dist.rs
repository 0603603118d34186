//! `cargo xtask dist`

use crate::workspace::{self, Polyladder, argument, root, shell};
use anyhow::Result;
use std::env::consts::{ARCH, OS};
use std::fs;
use xshell::cmd;

/// Prints the path of the archive.
pub(crate) fn run() -> Result<()> {
    let cargo = workspace::cargo()?.arg("rustc");
    let linker = crate::portable::linker_arguments()?;
    let polyladder = Polyladder {
        path: workspace::build_with(cargo, ["--bin", "polyladder"], &linker)?,
    };
    let name = format!("polyladder-{}-{ARCH}-{OS}", env!("CARGO_PKG_VERSION"));
    let dist = workspace::output_folder("dist")?;
    let stage = tempfile::tempdir_in(&dist)?;
    let folder = stage.path().join(&name);
    fs::create_dir_all(folder.join("docs"))?;
    fs::copy(
        &polyladder.path,
        folder.join(format!("polyladder{}", std::env::consts::EXE_SUFFIX)),
    )?;
    for file in [
        "CHANGELOG.md",
        "CITATION.cff",
        "LICENSE",
        "NOTICES",
        "README.md",
    ] {
        fs::copy(root().join(file), folder.join(file))?;
    }
    for page in fs::read_dir(root().join("docs"))? {
        let page = page?;
        fs::copy(page.path(), folder.join("docs").join(page.file_name()))?;
    }
    polyladder.command(&["manual", argument(&folder)?]).read()?;
    let (archive, staged) = (format!("{name}.tar.gz"), stage.path());
    cmd!(shell(), "tar -czf {staged}/{archive} -C {staged} {name}")
        .quiet()
        .run()?;
    fs::rename(stage.path().join(&archive), dist.join(&archive))?;
    println!("{}", dist.join(archive).display());
    Ok(())
}
