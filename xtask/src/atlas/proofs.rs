//! How many ladders of order 2 are proved in each field. CI does not repeat this run.

use crate::json::{self, Typed};
use crate::workspace::{Polyladder, argument, root};
use anyhow::{Context, Result};
use serde_json::{Map, Value};

const RECORD: &str = "fixtures/atlas-proofs.json";
/// The seconds that a field gets up to this degree, and above it.
const LOW_DEGREE: u64 = 18;
const SECONDS: [&str; 2] = ["60", "10"];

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
        let climb = polyladder.json(&["climb", polynomial, "--order", "2", "--output", ladders])?;
        let seconds = SECONDS[usize::from(climb["degree"].count()? > LOW_DEGREE)];
        let start = std::time::Instant::now();
        let count = count_proved(&polyladder, &[ladders, "--seconds", seconds])?;
        print!("{:5.1} s: ", start.elapsed().as_secs_f64());
        println!("{count} of {} in {polynomial}", field["counts"]["2"]);
        counts.insert(polynomial.into(), count.into());
    }
    Ok(std::fs::write(
        root().join(RECORD),
        format!("{:#}\n", Value::from(counts)),
    )?)
}

/// How many equations `prove` proves with these arguments.
pub(super) fn count_proved(polyladder: &Polyladder, arguments: &[&str]) -> Result<usize> {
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
        let line = |(name, degrees): (&str, std::ops::RangeInclusive<u64>)| {
            let is_in = |row: &&Value| {
                row["degree"]
                    .as_u64()
                    .is_some_and(|degree| degrees.contains(&degree))
            };
            let shares =
                Vec::from_iter(rows.iter().filter(is_in).filter_map(|row| self.share(row)));
            format!(
                "| {name} | {} | {} of {} | {} of {} |\n",
                SECONDS[usize::from(*degrees.start() > LOW_DEGREE)],
                shares.iter().map(|share| share.0).sum::<u64>(),
                shares.iter().map(|share| share.1).sum::<u64>(),
                shares.iter().filter(|share| share.0 == share.1).count(),
                shares.len(),
            )
        };
        let ranges = [
            ("Up to 12", 0..=12),
            ("14 to 18", 13..=LOW_DEGREE),
            ("20 to 26", LOW_DEGREE + 1..=26),
            ("28 to 46", 27..=46),
        ];
        format!(
            "\n## Proofs\n\n\
             [`prove`](proofs.md) was given the basis of each field's ladders of order 2, on two threads.\n\
             `cargo xtask atlas --prove` repeats the run, and the next section has each field's count.\n\n\
             | degree | seconds for a field | ladders proved | fields with all proved |\n\
             | --- | --- | --- | --- |\n{}",
            ranges.map(line).concat()
        )
    }
}
