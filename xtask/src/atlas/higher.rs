//! How many identities are proved from order 3 on, in the paper's fields and some others. CI does not repeat this run.

use super::proofs::count_proved;
use crate::json::{self, Typed};
use crate::workspace::{Polyladder, argument, root};
use anyhow::Result;
use serde_json::{Map, Value, json};

const RECORD: &str = "fixtures/atlas-higher-proofs.json";
const SECONDS: &str = "10";
/// Those for which the search has functional equations.
const ORDERS: std::ops::RangeInclusive<u32> = 3..=7;
const COMMANDS: [&str; 12] = [
    "climb x-2",
    "climb x^2-x-1",
    "climb golden",
    "climb plastic",
    "climb x^2-2 --twist 8",
    "identities --generators 2,3 --exponents 8",
    "climb lehmer",
    "climb P2",
    "climb P3",
    "climb P4",
    "climb P5",
    "climb not",
];

/// Runs `prove` at each order until none is proved, and stores how many are, of how many.
pub(crate) fn record() -> Result<()> {
    let polyladder = Polyladder::build()?;
    let file = tempfile::NamedTempFile::new()?;
    let (file, mut record) = (argument(file.path())?, Map::new());
    for command in COMMANDS {
        let mut shares = Vec::new();
        for order in ORDERS.map(|order| order.to_string()) {
            let arguments = command
                .split(' ')
                .chain(["--order", &order, "--output", file]);
            let found = polyladder.json(&Vec::from_iter(arguments))?;
            let Some(all) = found["counts"][&order].as_u64().filter(|&all| all > 0) else {
                break;
            };
            let start = std::time::Instant::now();
            let proved = count_proved(&polyladder, &[file, "--seconds", SECONDS])?;
            let seconds = start.elapsed().as_secs_f64();
            println!("{seconds:5.1} s: {proved} of {all} at order {order} of `{command}`");
            shares.push(json!([proved, all]));
            if proved == 0 {
                break;
            }
        }
        record.insert(command.into(), shares.into());
    }
    let lines = Vec::from_iter(
        record
            .iter()
            .map(|(command, shares)| format!("{}: {shares}", Value::from(&**command))),
    );
    Ok(std::fs::write(
        root().join(RECORD),
        format!("{{\n{}\n}}\n", lines.join(",\n")),
    )?)
}

pub(crate) fn section() -> Result<String> {
    let record = json::read(&root().join(RECORD))?;
    let mut text = format!(
        "\nFrom order 3 on, each basis had {SECONDS} seconds; `cargo xtask atlas --prove-higher` repeats that run. A row ends\n\
         at its top order, or where none is proved. Combinations of those that stay open may still have proofs.\n\n\
         | identities | order 3 | 4 | 5 | 6 | 7 |\n| --- | --- | --- | --- | --- | --- |\n"
    );
    for command in COMMANDS {
        let shares = record[command].items()?;
        let cell = |k: usize| {
            shares.get(k).map_or(String::new(), |share| {
                format!("{} of {}", share[0], share[1])
            })
        };
        let cells = Vec::from_iter((0..ORDERS.count()).map(cell));
        text += &format!("| `{command}` | {} |\n", cells.join(" | "));
    }
    Ok(text)
}
