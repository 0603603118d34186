//! Correctly rounded doubles beside the crate `polylog`, through `polylog-mp`'s own benchmark.

use super::{duration, verdict};
use crate::workspace;
use anyhow::{Context, Result};

/// The ratio that must be reached, and the goal.
const TARGETS: [f64; 2] = [1.0, 2.0];

struct Row {
    work: String,
    peer: f64,
    ours: f64,
}

fn rows(instructions: &str) -> Result<Vec<Row>> {
    let arguments = "bench --quiet --locked --package polylog-mp --features peer --bench doubles";
    let command = workspace::cargo()?.args(arguments.split(' '));
    let output = command.env("POLYLADDER_SIMD", instructions).read()?;
    let row = |line: &str| {
        let mut cells = line.split('\t');
        let mut cell = || cells.next().context("a line has too few cells");
        Ok(Row {
            work: cell()?.to_owned(),
            peer: cell()?.parse()?,
            ours: cell()?.parse()?,
        })
    };
    output.lines().map(row).collect()
}

pub(super) fn run() -> Result<()> {
    let (best, narrow, plain) = (rows("")?, rows("avx2")?, rows("portable")?);
    println!("\n### doubles\n");
    println!("| work | `polylog` | ours | ratio | with AVX2 | portable | verdict on 1×, 2× |");
    println!("| --- | --- | --- | --- | --- | --- | --- |");
    for ((row, narrow), plain) in best.iter().zip(&narrow).zip(&plain) {
        let [ratio, narrow, plain] = [row, narrow, plain].map(|row| row.peer / row.ours);
        println!(
            "| {} | {} | {} | {ratio:.1}× | {narrow:.1}× | {plain:.1}× | {} |",
            row.work,
            duration(row.peer),
            duration(row.ours),
            verdict(ratio.min(narrow), &TARGETS),
        );
    }
    Ok(())
}
