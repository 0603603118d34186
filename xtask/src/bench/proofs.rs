//! `prove`, as whole processes. No other program does its work.

use super::large::{HEADING, print_row};
use super::{duration, fastest, measure};
use crate::atlas;
use crate::workspace::{self, Polyladder, argument, root};
use anyhow::Result;

pub(crate) fn run(polyladder: &Polyladder) -> Result<()> {
    println!("{HEADING}");
    let published = root().join("fixtures/dilogarithms.txt");
    // It fails unless all are proved.
    let arguments = ["prove", argument(&published)?, "--json"];
    let seconds = fastest(|| measure(polyladder.command(&arguments)))?.seconds;
    print_row(
        "All of `fixtures/dilogarithms.txt`",
        seconds,
        [1.0, 0.5],
        duration,
    );

    let ladders = workspace::output_folder("bench")?.join("order2.json");
    let ladders = argument(&ladders)?;
    polyladder.json(&["climb", "lehmer", "--order", "2", "--output", ladders])?;
    for (seconds, least) in [("60", 54.0), ("600", 60.0)] {
        let count = atlas::proofs::count_proved(polyladder, &[ladders, "--seconds", seconds])?;
        let work = format!("Lehmer's ladders that are proved in {seconds} s");
        print_row(&work, count as f64, [least, 68.0], |count| {
            count.to_string()
        });
    }
    Ok(())
}
