//! How many ladders of order 2 are proved in each field. CI does not repeat this run.

use crate::json::{self, Typed};
use crate::workspace::{Polyladder, argument, root};
use anyhow::{Context, Result};
use serde_json::{Map, Value};

const RECORD: &str = "fixtures/atlas-proofs.json";
const SECONDS: &str = "3";

/// Runs `prove` in each field, and stores the counts by root.
pub(crate) fn record() -> Result<()> {
    let polyladder = Polyladder::build()?;
    let ladders = tempfile::NamedTempFile::new()?;
    let (ladders, mut counts) = (argument(ladders.path())?, Map::new());
    for field in json::read(&root().join("fixtures/atlas.json"))?.items()? {
        if field["counts"]["2"].is_null() {
            continue;
        }
        let polynomial = field["polynomial"].text()?;
        polyladder.json(&["climb", polynomial, "--order", "2", "--output", ladders])?;
        let count = count_proved(
            &polyladder,
            &[ladders, "--threads", "1", "--seconds", SECONDS],
        )?;
        println!("{count} of {} in {polynomial}", field["counts"]["2"]);
        counts.insert(polynomial.into(), count.into());
    }
    Ok(std::fs::write(
        root().join(RECORD),
        format!("{:#}\n", Value::from(counts)),
    )?)
}

/// How many equations `prove` proves with these arguments.
pub(crate) fn count_proved(polyladder: &Polyladder, arguments: &[&str]) -> Result<usize> {
    // The exit code is 3 if any is left open.
    let output = polyladder
        .command(&["prove", "--json"])
        .args(arguments)
        .ignore_status()
        .output()?;
    let file: Value = serde_json::from_slice(&output.stdout)
        .with_context(|| String::from_utf8_lossy(&output.stderr).into_owned())?;
    let proofs = file["proofs"].items()?.iter();
    Ok(proofs.filter(|proof| proof["status"] == "proved").count())
}

/// The stored counts, by polynomial.
pub(crate) struct Proved(Value);

impl Proved {
    pub(crate) fn read() -> Result<Self> {
        json::read(&root().join(RECORD)).map(Self)
    }

    /// The ladders of order 2 that are proved in the field of a row of the survey, and all of them.
    fn share(&self, row: &Value) -> Option<(u64, u64)> {
        let proved = self.0[row["polynomial"].as_str()?].as_u64();
        proved.zip(row["counts"]["2"].as_u64())
    }

    pub(crate) fn cell(&self, row: &Value) -> String {
        self.share(row)
            .map_or(String::new(), |(proved, all)| format!("{proved} of {all}"))
    }

    pub(crate) fn section(&self, rows: &[Value]) -> String {
        let shares = Vec::from_iter(rows.iter().filter_map(|row| self.share(row)));
        format!(
            "\n## Proofs\n\n\
             [`prove`](proofs.md) was given the basis of each field's ladders of order 2, with {SECONDS} seconds on one\n\
             thread. It proved {} of the {}, and all of them in {} of the {} fields that have any. The table below\n\
             has each field's count. More time proves more, as [in Lehmer's field](benchmarks.md#proofs).\n\
             `cargo xtask atlas --prove` repeats the run.\n",
            shares.iter().map(|share| share.0).sum::<u64>(),
            shares.iter().map(|share| share.1).sum::<u64>(),
            shares.iter().filter(|share| share.0 == share.1).count(),
            shares.len(),
        )
    }
}
