//! Relation searches of record size, as whole processes.

use super::kernels::Sides;
use super::{ALL_CORES, ONE_CORE, Run, duration, fastest, in_settings, measure};
use crate::json::Typed;
use crate::workspace::{self, Polyladder, argument};
use anyhow::{Result, ensure};
use std::path::PathBuf;
use xshell::Cmd;

/// The numbers of a recipe of `peers/kernels.py`, and the second of them alone.
pub(super) struct Numbers {
    pub all: PathBuf,
    base: PathBuf,
}

impl Numbers {
    pub(crate) fn make(sides: &Sides, recipe: [&str; 4]) -> Result<Self> {
        let (folder, text) = (
            workspace::output_folder("bench")?,
            sides.peers(&recipe).read()?,
        );
        let (all, base) = (folder.join("numbers.txt"), folder.join("number.txt"));
        std::fs::write(&base, text.lines().nth(1).unwrap_or_default())?;
        std::fs::write(&all, text)?;
        Ok(Self { all, base })
    }
}

/// Runs a search that must find a relation with `count` coefficients.
fn found(command: Cmd<'static>, count: usize) -> Result<Run> {
    let run = measure(command)?;
    let result: serde_json::Value = serde_json::from_str(&run.output)?;
    ensure!(
        result["relation"].items()?.len() == count,
        "the relation has not {count} coefficients"
    );
    Ok(run)
}

fn algdep(polyladder: &Polyladder, numbers: &Numbers, degree: usize) -> Result<Run> {
    let command = polyladder.command(&[
        "algdep",
        argument(&numbers.base)?,
        "--degree",
        &degree.to_string(),
        "--json",
    ]);
    found(command, degree + 1)
}

/// `targets` are what must be reached and the goal, in the order that says which way is better.
pub(super) fn print_row(work: &str, value: f64, targets: [f64; 2], show: fn(f64) -> String) {
    let passes = |target: f64| (value - target) * (targets[1] - targets[0]) >= 0.0;
    let verdict = match targets.map(passes) {
        [false, _] => "MISS",
        [_, false] => "reached; goal missed",
        _ => "goal reached",
    };
    println!(
        "| {work} | {} | {}, {} | {verdict} |",
        show(value),
        show(targets[0]),
        show(targets[1])
    );
}

fn times(ratio: f64) -> String {
    format!("{ratio:.2}×")
}

pub(super) const HEADING: &str =
    "| work | ours | must reach, goal | verdict |\n| --- | --- | --- | --- |";

pub(crate) fn run(polyladder: &Polyladder) -> Result<()> {
    let sides = Sides::prepare()?;
    let pslq = |numbers: &Numbers, count| {
        let arguments = ["pslq", argument(&numbers.all)?, "--json"];
        in_settings(
            [ALL_CORES, ONE_CORE],
            || polyladder.command(&arguments),
            |command| found(command, count),
        )
    };
    let print_gain = |work: &str, [both, one]: &[Run; 2]| {
        print_row(
            &format!("{work}: all cores, {}, against one", duration(both.seconds)),
            one.seconds / both.seconds,
            [1.7, 1.9],
            times,
        );
    };
    println!("{HEADING}");
    for (count, height, digits, targets) in [
        (256, "5", "3000", [30.0, 5.0]),
        (400, "5", "4500", [600.0, 60.0]),
        (600, "3", "7000", [4.5, 2.1]),
    ] {
        let runs = pslq(
            &Numbers::make(&sides, ["planted", &count.to_string(), height, digits])?,
            count,
        )?;
        let work = format!("{count} numbers, {height}-digit coefficients, {digits} digits");
        print_row(&work, runs[0].seconds, targets, duration);
        print_gain(&format!("{count} numbers"), &runs);
    }
    let problems = [
        ("powers", 144, "12", "4000"),
        ("poisson", 132, "23", "9060"),
        ("poisson", 196, "29", "19388"),
    ];
    for (recipe, degree, size, digits) in problems {
        let numbers = Numbers::make(&sides, [recipe, &(degree + 1).to_string(), size, digits])?;
        let (runs, work) = (
            pslq(&numbers, degree + 1)?,
            format!("{recipe} {size}, degree {degree}"),
        );
        let ours = runs[0].seconds;
        print_gain(&work, &runs);
        let seconds = fastest(|| algdep(polyladder, &numbers, degree))?.seconds;
        print_row(
            &format!("{work}: `algdep`, {}, against `pslq`", duration(seconds)),
            seconds / ours,
            [1.3, 1.1],
            times,
        );
    }
    Ok(())
}

/// The largest published computations, from the digits that were published with them.
pub(crate) fn records(polyladder: &Polyladder) -> Result<()> {
    let sides = Sides::prepare()?;
    println!("{HEADING}");
    for (denominator, degree, digits) in [("37", 324, "51000"), ("64", 512, "64000")] {
        let run = algdep(
            polyladder,
            &Numbers::make(&sides, ["poisson", "2", denominator, digits])?,
            degree,
        )?;
        ensure!(
            run.megabytes < 4096.0,
            "s = {denominator} takes more than 4 GB"
        );
        let work = format!(
            "Poisson s = {denominator}, degree {degree}, {:.0} MB",
            run.megabytes
        );
        print_row(&work, run.seconds, [3600.0, 600.0], duration);
    }
    Ok(())
}
