//! `cargo xtask notices`: the notices of all that is linked into the program or the wheel.

use crate::json::Typed;
use crate::workspace::{self, root};
use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

const HEADING: &str = "\
polyladder is under the GNU Lesser General Public License, version 3. The file LICENSE has its text, and
that of the GNU General Public License on which it builds.

The program and the Python package contain the libraries below, unchanged. To change one, build
polyladder again from its source with your version; Cargo.lock names the source of each. Where a library
offers several licences, the MIT licence is taken. Rust's standard library, copyright The Rust Project
Contributors, is under that licence too. `cargo xtask notices` writes this file.
";

/// The C libraries in `gmp-mpfr-sys`: the start of each one's folder, and a file with its copyright.
const C_LIBRARIES: [(&str, &str); 3] = [
    ("gmp-", "gmp-h.in"),
    ("mpfr-", "src/mpfr.h"),
    ("mpc-", "src/mpc.h"),
];

pub(crate) fn run(check: bool) -> Result<()> {
    let (path, text) = (root().join("NOTICES"), text()?);
    if check {
        ensure!(
            fs::read_to_string(path)? == text,
            "NOTICES is out of date; run `cargo xtask notices`"
        );
        return Ok(());
    }
    Ok(fs::write(path, text)?)
}

fn text() -> Result<String> {
    let linked = linked()?;
    let metadata = ["metadata", "--locked", "--format-version", "1"];
    let metadata: Value = serde_json::from_str(&workspace::cargo()?.args(metadata).read()?)?;
    let mut names_by_notice: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for package in metadata["packages"].items()? {
        let name = format!(
            "{} v{}",
            package["name"].text()?,
            package["version"].text()?
        );
        if !linked.contains(&name) || package["source"].is_null() {
            continue;
        }
        let folder = Path::new(package["manifest_path"].text()?).with_file_name("");
        let notice = notice(&folder, package["license"].text()?).context(name.clone())?;
        names_by_notice.entry(notice).or_default().insert(name);
        if package["name"] == "gmp-mpfr-sys" {
            for (name, notice) in c_libraries(&folder)? {
                names_by_notice.entry(notice).or_default().insert(name);
            }
        }
    }
    let sections = names_by_notice.into_iter().map(|(notice, names)| {
        format!("\n==== {}\n\n{notice}\n", Vec::from_iter(names).join(", "))
    });
    Ok(HEADING.to_owned() + &Vec::from_iter(BTreeSet::from_iter(sections)).concat())
}

/// The wheel has every library that the program has.
fn linked() -> Result<BTreeSet<String>> {
    let arguments = "tree --locked --package polyladder-py --edges normal,no-proc-macro --prefix none \
                     --no-dedupe --target x86_64-unknown-linux-gnu --target aarch64-unknown-linux-gnu";
    let tree = workspace::cargo()?
        .args(arguments.split_whitespace())
        .read()?;
    Ok(tree.lines().map(str::to_owned).collect())
}

/// What a crate asks to be passed on. A licence that is not known here is an error.
fn notice(folder: &Path, licence: &str) -> Result<String> {
    let files = |is_wanted: fn(&str) -> bool| -> Result<Vec<String>> {
        let paths = entries(folder)?
            .into_iter()
            .filter(|(name, _)| is_wanted(name));
        paths.map(|(_, path)| read(&path)).collect()
    };
    let mut parts = Vec::new();
    if licence.starts_with("LGPL-3.0") {
        parts.push(format!("Under {licence}; see LICENSE."));
        let source = read(&folder.join("src/lib.rs"))?;
        let copyright = source.lines().find(|line| line.starts_with("// Copyright"));
        parts.extend(copyright.map(|line| line["// ".len()..].to_owned()));
        // Code that the crate has taken from elsewhere.
        parts.extend(files(|name| {
            name.starts_with("LICENSE-") && !name.contains("GPL")
        })?);
    } else if licence == "(Apache-2.0 OR MIT) AND BSD-3-Clause" {
        // `encoding_rs`, whose tables are the WHATWG's.
        parts = files(|name| name == "LICENSE-MIT" || name == "LICENSE-WHATWG")?;
        ensure!(parts.len() == 2, "it lacks a file with a licence");
    } else if ["MIT", "Zlib", "BSL-1.0"]
        .iter()
        .any(|known| licence.contains(known))
        && !licence.contains(" AND ")
    {
        parts = files(|name| name.starts_with("LICENSE-MIT") || name == "LICENSE-BOOST")?;
        if parts.is_empty() {
            parts = files(|name| name == "LICENSE" || name.starts_with("LICENSE."))?;
        }
        ensure!(!parts.is_empty(), "it has no file with its licence");
    } else {
        bail!("its licence, {licence}, is not one whose terms are known here");
    }
    parts.extend(files(|name| name.starts_with("NOTICE"))?);
    Ok(parts.join("\n\n"))
}

/// Each one's name, and the comment at the top of its header.
fn c_libraries(folder: &Path) -> Result<Vec<(String, String)>> {
    let folders = entries(folder)?;
    let library = |(start, header): (&str, &str)| {
        let (name, path) = folders
            .iter()
            .find(|(name, _)| name.starts_with(start))
            .with_context(|| format!("gmp-mpfr-sys has no folder {start}…"))?;
        let header = read(&path.join(header))?;
        let comment = header.find("Copyright").zip(header.find("*/"));
        let (from, to) = comment.with_context(|| format!("{name} has no copyright"))?;
        let name = name
            .trim_end_matches("-c")
            .to_uppercase()
            .replace('-', " v");
        Ok((name, header[from..to].trim().to_owned()))
    };
    C_LIBRARIES.into_iter().map(library).collect()
}

/// The paths in a folder, by name.
fn entries(folder: &Path) -> Result<BTreeMap<String, PathBuf>> {
    fs::read_dir(folder)?
        .map(|entry| {
            let entry = entry?;
            Ok((
                entry.file_name().to_string_lossy().into_owned(),
                entry.path(),
            ))
        })
        .collect()
}

fn read(path: &Path) -> Result<String> {
    let text =
        fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(Vec::from_iter(text.trim().lines().map(str::trim_end)).join("\n"))
}
