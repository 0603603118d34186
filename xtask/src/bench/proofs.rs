//! `prove`, as whole processes. No other program does its work.

use super::large::{HEADING, print_row};
use super::{duration, fastest, measure};
use crate::workspace::{self, Polyladder, argument, root};
use anyhow::Result;

pub(crate) fn run(polyladder: &Polyladder) -> Result<()> {
    println!("{HEADING}");
    let ladders = workspace::output_folder("bench")?.join("order2.json");
    polyladder.json(&[
        "climb",
        "lehmer",
        "--order",
        "2",
        "--output",
        argument(&ladders)?,
    ])?;
    let fixtures = root().join("fixtures");
    for (work, file, targets) in [
        (
            "All of `fixtures/dilogarithms.txt`",
            fixtures.join("dilogarithms.txt"),
            [1.0, 0.5],
        ),
        (
            "All of `fixtures/higher.txt`",
            fixtures.join("higher.txt"),
            [80.0, 3.2],
        ),
        (
            "The ladder of index 630",
            fixtures.join("ladders/dilog630.json"),
            [10.0, 1.0],
        ),
        (
            "All 68 of Lehmer's ladders of order 2",
            ladders,
            [60.0, 10.0],
        ),
    ] {
        // It fails unless all are proved.
        let arguments = ["prove", argument(&file)?, "--json"];
        let seconds = fastest(|| measure(polyladder.command(&arguments)))?.seconds;
        print_row(work, seconds, targets, duration);
    }
    Ok(())
}
