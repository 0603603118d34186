//! `fit` as a whole process, beside a loop of our own `pslq` and one of PARI's `lindep`.

use super::ladders::gp_with;
use super::{duration, measure, print_row, row};
use crate::json::Typed;
use crate::workspace::{self, Polyladder, argument};
use anyhow::{Result, ensure};
use serde_json::Value;
use std::fs;

const TARGETS: usize = 100;
/// Numerators and denominators are below this.
const HEIGHT: u32 = 1000;
/// A loop is timed on so many targets, and scaled to all.
const TIMED: usize = 3;
/// The seconds that `lindep` gets for one target.
const PATIENCE: usize = 20;

pub(crate) fn run(polyladder: &Polyladder) -> Result<()> {
    compare(polyladder, 40, 250, &[])?;
    compare(polyladder, 200, 1500, &[20.0, 50.0])
}

fn compare(polyladder: &Polyladder, size: usize, digits: usize, goals: &[f64]) -> Result<()> {
    let folder = workspace::output_folder("bench")?;
    let place = format!("{:?}", argument(&folder)?);
    let plant = format!("plant({place}, {size}, {TARGETS}, {HEIGHT}, {digits})");
    let planted = gp_with("fit.gp", &plant)?.output;
    let [targets, basis, list] =
        ["targets.txt", "basis.txt", "numbers.txt"].map(|name| folder.join(name));

    let arguments = [
        "fit",
        argument(&targets)?,
        "--basis",
        argument(&basis)?,
        "--json",
    ];
    let runs = row(|| polyladder.command(&arguments), measure)?;
    for run in &runs {
        let result: Value = serde_json::from_str(&run.output)?;
        let mut found = Vec::new();
        for fit in result["fits"].items()? {
            let coefficients = fit["coefficients"].items()?.iter();
            found.push(Vec::from_iter(coefficients.filter_map(Value::as_str)).join(" "));
        }
        ensure!(planted.lines().eq(&found), "a fit is not the planted one");
    }

    let (mut seconds, numbers) = (0.0, fs::read_to_string(&basis)?);
    for target in fs::read_to_string(&targets)?.lines().take(TIMED) {
        fs::write(&list, format!("{target}\n{numbers}"))?;
        // It fails unless it finds a relation.
        seconds += measure(polyladder.command(&["pslq", argument(&list)?, "--json"]))?.seconds;
    }
    let work = format!("{TARGETS} targets in a basis of {size}, {digits} digits");
    let peer = format!("our `pslq`, scaled from {TIMED} targets");
    print_row(
        &work,
        (&peer, seconds * TARGETS as f64 / TIMED as f64),
        &runs,
        goals,
    );

    let lindep = format!("lindep_loop({place}, {TIMED}, {digits}, {PATIENCE})");
    match gp_with("fit.gp", &lindep)?.output.trim() {
        "over" => {
            let least = (PATIENCE * TARGETS) as f64;
            println!(
                "| {work} | over {}, PARI's `lindep`, stopped in the first target | {} | over {:.0}× | | | | | |",
                duration(least),
                duration(runs[0].seconds),
                least / runs[0].seconds
            );
        }
        mean => {
            let peer = format!("PARI's `lindep`, scaled from up to {TIMED} targets");
            print_row(
                &work,
                (&peer, mean.parse::<f64>()? * TARGETS as f64),
                &runs,
                &[],
            );
        }
    }
    Ok(())
}
