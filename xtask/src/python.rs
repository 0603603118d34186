//! Python environments under `target/`.

use crate::prerequisites;
use crate::workspace::{self, root, shell};
use anyhow::Result;
use std::path::PathBuf;
use xshell::cmd;

/// The interpreter of an environment in `target/NAME/python` that has these requirements. One that
/// was left half made is made again.
pub(crate) fn environment(name: &str, requirements: &str) -> Result<PathBuf> {
    prerequisites::ensure(&["python3"])?;
    let folder = workspace::output_folder(name)?.join("python");
    let (python, stamp) = (folder.join("bin/python"), folder.join("installed.txt"));
    let wanted = std::fs::read(root().join(requirements))?;
    let runs = || cmd!(shell(), "{python} -m pip --version").output().is_ok();
    // The stamp is written last.
    if std::fs::read(&stamp).is_ok_and(|installed| installed == wanted) && runs() {
        return Ok(python);
    }
    let create = || {
        cmd!(shell(), "python3 -m venv --clear {folder}")
            .quiet()
            .run()
    };
    if create().is_err() {
        // Debian ships the venv module apart from Python itself.
        prerequisites::install(&["python3"])?;
        create()?;
    }
    let install = cmd!(
        shell(),
        "{python} -m pip install --quiet --disable-pip-version-check"
    );
    install.args(["-r", requirements]).quiet().run()?;
    std::fs::write(stamp, wanted)?;
    Ok(python)
}
