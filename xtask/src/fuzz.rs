//! `cargo xtask fuzz`: libFuzzer on the targets in `crates/polyladder/src/command/fuzz.rs`.

use crate::json::{self, Typed};
use crate::prerequisites;
use crate::workspace::{self, argument, root, shell};
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::Path;

const READERS: [&str; 7] = [
    "polynomial",
    "numbers",
    "formula",
    "fields",
    "ladder",
    "proof",
    "checkpoint",
];

/// The instrumentation that libFuzzer needs, all of which a stable compiler has.
const FLAGS: &str = "--cfg fuzzing -C debug-assertions -C passes=sancov-module \
    -C llvm-args=-sanitizer-coverage-level=4 \
    -C llvm-args=-sanitizer-coverage-inline-8bit-counters \
    -C llvm-args=-sanitizer-coverage-pc-table \
    -C llvm-args=-sanitizer-coverage-trace-compares";

/// Gives each of `readers`, or each there is, that many seconds. It stops at the first finding.
pub(crate) fn run(seconds: &str, readers: &[&str]) -> Result<()> {
    let seconds: std::num::NonZeroU32 = seconds.parse().context("expected a number of seconds")?;
    ensure!(
        readers.iter().all(|reader| READERS.contains(reader)),
        "the readers are {}",
        READERS.join(", ")
    );
    prerequisites::ensure(&["c++"])?;
    let folder = workspace::output_folder("fuzz")?;
    // Naming the target keeps the flags away from build scripts.
    let cargo = workspace::cargo()?
        .env("RUSTFLAGS", FLAGS)
        .env("CARGO_BUILD_TARGET", "host-tuple")
        .env("CARGO_TARGET_DIR", &folder);
    let program = workspace::build(cargo, "--bin", "polyladder")?;
    for reader in if readers.is_empty() {
        &READERS
    } else {
        readers
    } {
        let corpus = workspace::output_folder(&format!("fuzz/corpus/{reader}"))?;
        sow(reader, &corpus)?;
        let fuzzer = shell()
            .cmd(&program)
            .quiet()
            .env("FUZZ_READER", reader)
            .env("RAYON_NUM_THREADS", "1")
            .arg(format!("-max_total_time={seconds}"))
            .arg(format!("-artifact_prefix={}/{reader}-", argument(&folder)?))
            .args([
                "-timeout=10",
                "-close_fd_mask=2",
                "-verbosity=0",
                "-print_funcs=0",
                "-print_final_stats=1",
            ])
            .arg(corpus);
        println!("Fuzzing the reader `{reader}`");
        fuzzer
            .run()
            .context("mend the fault, and add its input to the tests")?;
    }
    Ok(())
}

/// Puts the seeds into a corpus, which keeps what earlier runs have added.
fn sow(reader: &str, corpus: &Path) -> Result<()> {
    let mut seeds = Vec::new();
    if reader == "checkpoint" {
        for entry in fs::read_dir(root().join("fixtures/formats/checkpoint-1"))? {
            seeds.push(fs::read(entry?.path())?);
        }
    } else {
        let cases = json::read(&root().join("fixtures/fuzz.json"))?;
        for list in ["accepted", "refused"] {
            for text in cases[reader][list].items()? {
                seeds.push(text.text()?.into());
            }
        }
    }
    for (number, seed) in seeds.iter().enumerate() {
        fs::write(corpus.join(format!("seed-{number}")), seed)?;
    }
    Ok(())
}
